//! Attributes, doc comments and visibility, which pass through to what is emitted.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use stlc_core::source::{Source, Span};
use stlc_core::syntax::item::Preamble;

use super::{Item, Refusal};
use crate::expand::not_rust;
use crate::tokens::opened;

/// One `#[…]`.
pub(super) struct Attribute(TokenStream);

impl ToTokens for Attribute {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    opened(stream, &|_| true)
}

/// The parts between commas, if `meta` is `name(…)`.
fn arguments(meta: &[TokenTree], name: &str) -> Option<Vec<Vec<TokenTree>>> {
    let [TokenTree::Ident(ident), TokenTree::Group(group)] = meta else { return None };
    let is_comma = |tree: &TokenTree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == ',');
    (ident == name).then(|| flatten(group.stream()).split(is_comma).map(<[TokenTree]>::to_vec).collect())
}

/// The conditions under which `meta` derives the trait `name`.
fn derive_conditions(meta: &[TokenTree], name: &str) -> Vec<TokenStream> {
    let names_trait = |path: &Vec<TokenTree>| matches!(path.last(), Some(TokenTree::Ident(last)) if last == name);
    if arguments(meta, "derive").is_some_and(|paths| paths.iter().any(names_trait)) {
        return vec![quote!(all())];
    }
    let parts = arguments(meta, "cfg_attr").unwrap_or_default();
    let Some((condition, metas)) = parts.split_first() else { return Vec::new() };
    metas
        .iter()
        .flat_map(|meta| derive_conditions(meta, name))
        .map(|inner| quote!(all(#(#condition)*, #inner)))
        .collect()
}

impl Attribute {
    fn meta(&self) -> Vec<TokenTree> {
        match self.0.clone().into_iter().last() {
            Some(TokenTree::Group(group)) => flatten(group.stream()),
            _ => Vec::new(),
        }
    }

    pub(super) fn is_condition(&self) -> bool {
        arguments(&self.meta(), "cfg").is_some()
    }

    /// Whether it surely has no say in how a function is compiled.
    pub(super) fn leaves_code_alone(&self) -> bool {
        let names = ["doc", "cfg", "must_use", "allow", "expect", "deprecated"];
        matches!(self.meta().first(), Some(TokenTree::Ident(first)) if names.iter().any(|name| first == name))
    }
}

/// Derives the trait `name` from `::core::module`, wherever `attributes` do not.
pub(super) fn derive(module: &str, name: &str, attributes: &[Attribute]) -> TokenStream {
    let [module, ident] = [module, name].map(|word| proc_macro2::Ident::new(word, proc_macro2::Span::call_site()));
    let conditions: Vec<TokenStream> =
        attributes.iter().flat_map(|attribute| derive_conditions(&attribute.meta(), name)).collect();
    if conditions.is_empty() {
        return quote!(#[derive(::core::#module::#ident)]);
    }
    quote!(#[cfg_attr(not(any(#(#conditions),*)), derive(::core::#module::#ident))])
}

impl Item<'_> {
    /// The user's tokens at `span`, which are in `source` if they came as text.
    fn original(self, source: Option<&Source>, span: Span) -> Result<TokenStream, Refusal> {
        let Some(source) = source else { return Ok(self.call.originals.tokens(span)) };
        let text = &source.text()[span.range()];
        let doc = text.strip_prefix("///").or_else(|| text.strip_prefix("/**")?.strip_suffix("*/"));
        if let Some(doc) = doc.map(|doc| doc.replace("\r\n", "\n")) {
            return Ok(quote!(#[doc = #doc]));
        }
        // rustc knows fewer kinds of white space.
        let text = if text.contains('"') { text.replace("\r\n", "\n") } else { text.replace(char::is_whitespace, " ") };
        text.parse()
            .map_err(|_| (not_rust("this attribute is not valid Rust".into(), "check its brackets and quotes"), span))
    }

    pub(super) fn attributes(self, preamble: &Preamble) -> Result<Vec<Attribute>, Refusal> {
        preamble
            .attributes
            .iter()
            .filter(|attribute| !attribute.is("stlc"))
            .map(|attribute| self.original(self.rust.source(), attribute.span).map(Attribute))
            .collect()
    }

    pub(super) fn visibility(self, preamble: &Preamble) -> Result<TokenStream, Refusal> {
        preamble.visibility.map_or_else(|| Ok(TokenStream::new()), |span| self.original(self.rust.source(), span))
    }

    /// The `cfg`s on the `pub use`s that brought the item.
    pub(super) fn inherited_conditions(self) -> Result<Vec<Attribute>, Refusal> {
        let mut conditions = Vec::new();
        for (source, span) in &self.rust.inherited {
            let tokens = self.original(source.as_deref(), *span).map_err(|(error, _)| (error, self.rust.name.span))?;
            conditions.extend(Some(Attribute(tokens)).filter(Attribute::is_condition));
        }
        Ok(conditions)
    }

    /// Every `cfg` on the item, for the other things that it emits.
    pub(super) fn conditions(self) -> Result<TokenStream, Refusal> {
        let own = self.attributes(&self.rust.item.preamble)?.into_iter().filter(Attribute::is_condition);
        let all = self.inherited_conditions()?.into_iter().chain(own);
        Ok(quote!(#(#all)*))
    }
}
