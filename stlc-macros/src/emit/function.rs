//! The signature of a native function.

use proc_macro2::TokenStream;
use quote::quote;
use stlc_core::syntax::name;
use stlc_prover::circuit::Wire;

use super::body::{self, variable};
use super::operation::Panics;
use super::types::{Position, is_plain, rust_type};
use super::{Item, Refusal};
use crate::native::NativeFunction;

impl Item<'_> {
    pub(super) fn function(
        self,
        function: &NativeFunction,
        names: &[Option<name::Ident>],
    ) -> Result<TokenStream, Refusal> {
        // These two look inside macros too, and would fault what the user wrote or what normalizing left.
        let lints = quote!(#[allow(clippy::too_many_arguments, clippy::unused_unit)]);
        let (head, name, generics) = (self.head(&lints)?, self.ident(&self.rust.name)?, self.generics()?);
        let local = |wire: Wire| variable(wire, self.call);
        let typed = |wire: Wire, position| {
            rust_type(body::shape(function, wire), position, self.call).map_err(|error| self.refuse(error))
        };
        let (mut params, mut renamings) = (Vec::new(), Vec::new());
        for (index, (&wire, written)) in function.params.iter().zip(names).enumerate() {
            // The documentation shows the user's name, if Rust can take it. A later parameter may shadow it.
            let is_last =
                |name: &&name::Ident| names[index + 1..].iter().flatten().all(|later| later.name != name.name);
            let own = written
                .as_ref()
                .filter(|name| is_last(name) && self.call.names.suits_parameter(&name.name))
                .and_then(|name| self.ident(name).ok());
            let (param, local) =
                (own.unwrap_or_else(|| self.call.names.made_up(format_args!("arg{index}"))), local(wire));
            let ty = typed(wire, Position::Signature)?;
            params.push(quote!(#param: #ty));
            renamings.push(quote!(let #local = #param;));
        }
        let is_const = generics.is_empty()
            && is_plain(&function.result)
            && function.params.iter().all(|&wire| is_plain(body::shape(function, wire)));
        let panics = Panics { causes: &function.causes, call: self.call, fallback: name.span() };
        let mut body = body::write(function, is_const, panics).map_err(|error| self.refuse(error))?;
        if !function.result_params.is_empty() {
            let types = function
                .result_params
                .iter()
                .map(|&wire| typed(wire, Position::Nested))
                .collect::<Result<Vec<_>, _>>()?;
            let locals = function.result_params.iter().map(|&wire| local(wire));
            body = quote!(move |#(#locals: #types),*| { #body });
        }
        let (constness, result) =
            (is_const.then(|| quote!(const)), rust_type(&function.result, Position::Signature, self.call));
        let result = result.map_err(|error| self.refuse(error))?;
        Ok(
            quote!(#head #constness fn #name<#(#generics: ::core::clone::Clone),*>(#(#params),*) -> #result { #(#renamings)* #body }),
        )
    }
}
