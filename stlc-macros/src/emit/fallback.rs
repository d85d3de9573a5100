//! What stands in for an item that failed, so that the Rust code which uses it raises no further error.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use stlc_core::types::decl::DeclKind;

use super::data::{Layout, Traits};
use super::{Item, Refusal, constant};
use crate::expand::{RustItemKind, RustMember};

/// Reports `errors`, and stands in for the `failed` items.
///
/// The first error is put inside a type. That type is then in error too, and rustc accepts every use of it in silence.
pub(super) fn with_stand_ins(errors: &[TokenStream], failed: &[Item<'_>]) -> TokenStream {
    // Two calls in one module that both fail must not give the type one name.
    let Some(name) = failed.iter().find_map(|item| item.ident(&item.rust.name).ok()) else {
        return quote!(#(#errors)*);
    };
    let (any, first, others) = (failed[0].call.names.beside("any", &name), &errors[0], &errors[1..]);
    let stand_ins = failed.iter().filter_map(|item| item.stand_in(&any).ok());
    quote! {
        #[allow(dead_code, nonstandard_style)]
        type #any = <[(); #first] as ::core::ops::Deref>::Target;
        #(#others)*
        #(#stand_ins)*
    }
}

impl Item<'_> {
    fn stand_in(self, any: &Ident) -> Result<TokenStream, Refusal> {
        let (conditions, visibility) = (self.conditions()?, self.visibility(&self.rust.preamble)?);
        let (name, generics, stlc) =
            (self.ident(&self.rust.name)?, self.generics().unwrap_or_default(), &self.call.stlc);
        let start = quote!(#conditions #[allow(dead_code, nonstandard_style)] #visibility);
        let empty = constant::expression(&[], self.call);
        let (is_struct, members) = match &self.rust.kind {
            RustItemKind::Constant(_) | RustItemKind::Failed("const", _) => {
                return Ok(quote!(#start const #name: #stlc::Term = #empty;));
            }
            RustItemKind::Function(..) | RustItemKind::Failed("fn", _) => {
                return Ok(quote!(#start const #name: #any = loop {};));
            }
            RustItemKind::Data(decl, members, _) => (decl.kind() == DeclKind::Struct, Some(members)),
            RustItemKind::Failed(keyword, members) => (*keyword == "struct", members.as_ref()),
        };
        // A real type is better where its members can be had, since the user may have written an `impl` for it.
        let (alias, any) =
            (self.call.names.beside("failed", &name), quote!(<(#(#generics,)* #any,) as ::core::ops::Deref>::Target));
        let field_type = quote!(#alias<#(#generics),*>);
        let is_distinct = |members: &&Vec<RustMember>| {
            members.iter().map(|member| &member.name.name).collect::<BTreeSet<_>>().len() == members.len()
        };
        let layout =
            members.filter(is_distinct).map(|members| Layout { is_struct, members, field_type: Some(&field_type) });
        Ok(match layout.and_then(|layout| self.definition(layout, Traits::ALL, &[]).ok()) {
            Some(definition) => quote!(#start type #field_type = #any; #definition),
            None => quote!(#start type #name<#(#generics),*> = #any;),
        })
    }
}
