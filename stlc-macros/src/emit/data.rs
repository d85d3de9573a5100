//! Structs and enums, with their conversions.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use stlc_core::types::decl::{Decl, DeclKind};
use stlc_core::types::ty::WIDEST_TUPLE;

use super::attributes::derive;
use super::types::{Position, rust_type};
use super::{Item, Refusal};
use crate::expand::{RustMember, not_rust};

/// The members of a struct or an enum.
#[derive(Clone, Copy)]
pub(super) struct Layout<'a> {
    pub(super) is_struct: bool,
    pub(super) members: &'a [RustMember],
    /// For a type that failed, what every field has in the place of its own type.
    pub(super) field_type: Option<&'a TokenStream>,
}

/// The traits that a type has beside `Clone`.
#[derive(Clone, Copy)]
pub(super) struct Traits {
    is_copy: bool,
    is_debug: bool,
    is_eq: bool,
}

impl Traits {
    pub(super) const ALL: Traits = Traits { is_copy: true, is_debug: true, is_eq: true };

    fn allowed_by(decl: &Decl) -> Traits {
        let is_narrow = decl.widest_tuple() <= WIDEST_TUPLE;
        Traits { is_copy: !decl.holds_opaque(), is_debug: is_narrow, is_eq: is_narrow && !decl.holds_function() }
    }
}

impl Item<'_> {
    pub(super) fn data(self, decl: &Decl, members: &[RustMember], bytes: &[u8]) -> Result<TokenStream, Refusal> {
        let layout = Layout { is_struct: decl.kind() == DeclKind::Struct, members, field_type: None };
        self.definition(layout, Traits::allowed_by(decl), bytes)
    }

    pub(super) fn definition(
        self,
        layout: Layout<'_>,
        Traits { is_copy, is_debug, is_eq }: Traits,
        bytes: &[u8],
    ) -> Result<TokenStream, Refusal> {
        let traits = [
            ("clone", "Clone", true),
            ("marker", "Copy", is_copy),
            ("fmt", "Debug", is_debug),
            ("cmp", "PartialEq", is_eq),
            ("cmp", "Eq", is_eq),
            ("hash", "Hash", is_eq),
        ];
        let attributes = self.attributes(&self.rust.preamble)?;
        let derives = traits
            .iter()
            .filter(|(.., is_allowed)| *is_allowed)
            .map(|(module, name, _)| derive(module, name, &attributes));
        let (head, name, generics) = (self.head(&derives.collect())?, self.ident(&self.rust.name)?, self.generics()?);
        let keyword = if layout.is_struct { quote!(struct) } else { quote!(enum) };
        let members = layout.members.iter().map(|member| self.member(member, layout)).collect::<Result<Vec<_>, _>>()?;
        let conversions = (is_copy && is_eq).then(|| self.conversions(layout, bytes)).transpose()?;
        Ok(quote!(#head #keyword #name<#(#generics),*> { #(#members,)* } #conversions))
    }

    fn member(self, member: &RustMember, layout: Layout<'_>) -> Result<TokenStream, Refusal> {
        let (attributes, name) = (self.attributes(&member.preamble)?, self.ident(&member.name)?);
        if let Some(condition) = member.preamble.condition() {
            let message = "a field or a variant takes no `cfg`: it would still be there when terms are checked".into();
            return Err((not_rust(message, "put the `cfg` on a whole macro call"), condition));
        }
        let types = member
            .types
            .iter()
            .map(|ty| layout.field_type.cloned().map_or_else(|| rust_type(ty, Position::Field, self.call), Ok));
        let types = types.collect::<Result<Vec<_>, _>>().map_err(|error| (error, member.name.span))?;
        let visibility = self.visibility(&member.preamble)?;
        Ok(match &types[..] {
            [ty] if layout.is_struct => quote!(#(#attributes)* #visibility #name: #ty),
            [] => quote!(#(#attributes)* #name),
            _ => quote!(#(#attributes)* #name(#(#types),*)),
        })
    }

    /// `Data`, which gives `From<T> for Term`, and `TryFrom<Term>`.
    fn conversions(self, Layout { is_struct, members, .. }: Layout<'_>, bytes: &[u8]) -> Result<TokenStream, Refusal> {
        let (stlc, bytes) = (&self.call.stlc, Literal::byte_string(bytes));
        let names = &self.call.names;
        let [writer, reader, term, decl] = ["writer", "reader", "term", "DECL"].map(|role| names.made_up(role));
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
                (fields.len() as u32, (0..fields.len()).map(|at| names.made_up(at)).collect::<Vec<_>>());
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
                    static #decl: #stlc::__private::StaticDecl = #stlc::__private::StaticDecl::new(#bytes);
                    #decl.applied(&[#(<#generics as #stlc::Data>::__type()),*])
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
