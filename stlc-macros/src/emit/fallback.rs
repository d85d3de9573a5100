//! What stands in for an item that failed, so that the Rust code which uses it raises no further error.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use stlc_core::syntax::item::ItemKind;
use stlc_core::syntax::name::Name;

use super::{Item, Refusal};
use crate::expand::RustItemKind;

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
        type #any = <[(); #first] as ::core::ops::Deref>::Target;
        #(#others)*
        #(#stand_ins)*
    }
}

impl Item<'_> {
    fn stand_in(self, any: &Ident) -> Result<TokenStream, Refusal> {
        let (conditions, visibility) = (self.conditions()?, self.visibility(&self.rust.item.preamble)?);
        let (name, generics) = (self.ident(&self.rust.name)?, self.generics().unwrap_or_default());
        let start = quote!(#conditions #[allow(nonstandard_style)] #visibility);
        match &self.rust.kind {
            RustItemKind::Data(..) | RustItemKind::Alias(_) | RustItemKind::Failed("struct" | "enum") => {}
            // rustc would not take a constant for a method.
            RustItemKind::Function(_) | RustItemKind::Failed("fn") if self.rust.item.owner.is_some() => {
                return self.method_stand_in(any, &start);
            }
            _ => return self.within_impl(quote!(#start const #name: #any = loop {};)),
        }
        // A real type is better where its members can be had, since the user may have written an `impl` for it.
        let (alias, any) =
            (self.call.names.beside("failed", &name), quote!(<(#(#generics,)* #any,) as ::core::ops::Deref>::Target));
        let field_type = quote!(#alias<#(#generics),*>);
        let is_distinct = |names: Vec<&Name>| names.iter().collect::<BTreeSet<_>>().len() == names.len();
        let variants = self.variants();
        let is_sound = !variants.is_empty()
            && is_distinct(variants.iter().map(|variant| &variant.name.name).collect())
            && variants.iter().all(|variant| {
                is_distinct(variant.fields.iter().flat_map(|field| &field.name).map(|name| &name.name).collect())
            });
        let types: Vec<_> = variants.iter().map(|variant| vec![field_type.clone(); variant.fields.len()]).collect();
        Ok(match is_sound.then(|| self.definition(&types, &[], &|_| true).ok()).flatten() {
            Some(definition) => {
                let conversions = self.conversions_in_error(&name, &generics, &conditions);
                quote!(#start type #field_type = #any; #definition #conversions)
            }
            None => quote!(#start type #name<#(#generics),*> = #any;),
        })
    }

    fn method_stand_in(self, any: &Ident, start: &TokenStream) -> Result<TokenStream, Refusal> {
        let (name, ItemKind::Function(function)) = (self.ident(&self.rust.name)?, &self.rust.item.kind) else {
            return Ok(TokenStream::new());
        };
        let params = function
            .params
            .iter()
            .map(|(param, _)| if param.name() == Some("self") { quote!(&self) } else { quote!(_: #any) });
        self.within_impl(quote!(#start fn #name(#(#params),*) -> #any { loop {} }))
    }

    fn conversions_in_error(self, name: &Ident, generics: &[Ident], conditions: &TokenStream) -> Option<TokenStream> {
        let stlc = Some(self.call.stlc).filter(|stlc| !stlc.is_empty())?;
        let start = quote!(#conditions impl<#(#generics),*>);
        let ty = quote!(#name<#(#generics),*>);
        Some(quote! {
            #start #stlc::Data for #ty { fn __type() -> #stlc::Type { loop {} } }
            #start #stlc::__private::Field for #ty {
                fn __write(&self, _: &mut #stlc::__private::Writer) {}
                fn __read(_: &mut #stlc::__private::Reader<'_>) -> Self { loop {} }
            }
            #start ::core::convert::TryFrom<#stlc::Term> for #ty {
                type Error = #stlc::Error;
                fn try_from(_: #stlc::Term) -> ::core::result::Result<Self, #stlc::Error> { loop {} }
            }
        })
    }
}
