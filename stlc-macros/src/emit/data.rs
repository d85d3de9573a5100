//! Structs and enums, with their conversions.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use stlc_runtime::__private::{Decl, DeclKind, RustMember, WIDEST_TUPLE, not_rust};

use super::attributes::derive;
use super::types::{Position, rust_type};
use super::{Item, Refusal};

impl Item<'_> {
    pub(super) fn data(self, decl: &Decl, members: &[RustMember], bytes: &[u8]) -> Result<TokenStream, Refusal> {
        let is_struct = decl.kind() == DeclKind::Struct;
        let (is_narrow, attributes) = (decl.widest_tuple() <= WIDEST_TUPLE, self.attributes(&self.rust.preamble)?);
        let is_comparable = is_narrow && !decl.holds_function();
        let traits = [
            ("clone", "Clone", true),
            ("marker", "Copy", !decl.holds_opaque()),
            ("fmt", "Debug", is_narrow),
            ("cmp", "PartialEq", is_comparable),
            ("cmp", "Eq", is_comparable),
            ("hash", "Hash", is_comparable),
        ];
        let derives = traits
            .iter()
            .filter(|(.., is_allowed)| *is_allowed)
            .map(|(module, name, _)| derive(module, name, &attributes));
        let (head, name, generics) = (self.head(&derives.collect())?, self.ident(&self.rust.name)?, self.generics()?);
        let keyword = if is_struct { quote!(struct) } else { quote!(enum) };
        let definitions = members.iter().map(|member| self.member(member, is_struct)).collect::<Result<Vec<_>, _>>()?;
        let conversions =
            (is_comparable && !decl.holds_opaque()).then(|| self.conversions(members, is_struct, bytes)).transpose()?;
        Ok(quote!(#head #keyword #name<#(#generics),*> { #(#definitions,)* } #conversions))
    }

    fn member(self, member: &RustMember, is_field: bool) -> Result<TokenStream, Refusal> {
        let (attributes, name) = (self.attributes(&member.preamble)?, self.ident(&member.name)?);
        if let Some(place) = attributes.iter().position(|attribute| attribute.is_condition()) {
            let message = "a field or a variant takes no `cfg`: it would still be there when terms are checked".into();
            return Err((not_rust(message, "put the `cfg` on a whole macro call"), member.preamble.attributes[place]));
        }
        let types = member.types.iter().map(|ty| rust_type(ty, Position::Field(&self.site.stlc)));
        let types = types.collect::<Result<Vec<_>, _>>().map_err(|error| (error, member.name.span))?;
        let visibility = self.visibility(&member.preamble)?;
        Ok(match &types[..] {
            [ty] if is_field => quote!(#(#attributes)* #visibility #name: #ty),
            [] => quote!(#(#attributes)* #name),
            _ => quote!(#(#attributes)* #name(#(#types),*)),
        })
    }

    /// `Data`, which gives `From<T> for Term`, and `TryFrom<Term>`.
    fn conversions(self, members: &[RustMember], is_struct: bool, bytes: &[u8]) -> Result<TokenStream, Refusal> {
        let (stlc, bytes) = (&self.site.stlc, Literal::byte_string(bytes));
        let [writer, reader, term] =
            ["__writer", "__reader", "__term"].map(|name| Ident::new(name, Span::mixed_site()));
        // Braces take any variant apart, as in `Self::Pair { 0: a, 1: b }`.
        let mut variants: Vec<(TokenStream, Vec<TokenStream>)> = Vec::new();
        if is_struct {
            let fields = members.iter().map(|member| self.ident(&member.name).map(|name| quote!(#name)));
            variants.push((quote!(Self), fields.collect::<Result<_, _>>()?));
        } else {
            for member in members {
                let (name, numbers) =
                    (self.ident(&member.name)?, (0..member.types.len()).map(Literal::usize_unsuffixed));
                variants.push((quote!(Self::#name), numbers.map(|number| quote!(#number)).collect()));
            }
        }
        let writes = variants.iter().zip(0_u32..).map(|((path, fields), index)| {
            let (count, values) =
                (fields.len() as u32, (0..fields.len()).map(|at| format_ident!("__{at}")).collect::<Vec<_>>());
            quote!(#path { #(#fields: #values),* } => {
                #writer.variant(#index, #count);
                #(#stlc::Data::__write(#values, #writer);)*
            })
        });
        let reads = variants
            .iter()
            .zip(0_u32..)
            .map(|((path, fields), index)| quote!(#index => #path { #(#fields: #stlc::Data::__read(#reader)),* },));
        let (name, generics, conditions) = (self.ident(&self.rust.name)?, self.generics()?, self.conditions()?);
        let start = quote!(#conditions #[automatically_derived] #[allow(deprecated)] impl<#(#generics: #stlc::Data),*>);
        let try_from = [quote!(#stlc::Term), quote!(&#stlc::Term)].map(|source| {
            quote!(#start ::core::convert::TryFrom<#source> for #name<#(#generics),*> {
                type Error = #stlc::Error;

                fn try_from(#term: #source) -> ::core::result::Result<Self, #stlc::Error> {
                    #term.extract()
                }
            })
        });
        Ok(quote! {
            #start #stlc::Data for #name<#(#generics),*> {
                fn __type() -> #stlc::Type {
                    static DECL: #stlc::__private::StaticDecl = #stlc::__private::StaticDecl::new(#bytes);
                    DECL.applied(&[#(<#generics as #stlc::Data>::__type()),*])
                }

                fn __write(&self, #writer: &mut #stlc::__private::Writer) {
                    match self { #(#writes)* }
                }

                fn __read(#reader: &mut #stlc::__private::Reader<'_>) -> Self {
                    match #reader.variant() { #(#reads)* _ => ::core::unreachable!() }
                }
            }

            #(#try_from)*
        })
    }
}
