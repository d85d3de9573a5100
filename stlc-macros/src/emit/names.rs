//! The language's names as Rust identifiers.

use proc_macro2::{Ident, Span};
use stlc_core::error::Error;
use stlc_core::syntax::name;
use stlc_core::syntax::name::Written;

use super::{Item, Refusal};
use crate::expand::not_rust;

/// `name` as Rust spells it.
pub(super) fn spelled(name: &str) -> Result<String, Error> {
    if name.contains(['\'', '′']) {
        return Err(not_rust(format!("`{name}` cannot be a name in Rust"), "rename it without the prime"));
    }
    Ok(Written(name).to_string())
}

pub(super) fn ident_at(name: &str, span: Span) -> Result<Ident, Error> {
    let spelled = spelled(name)?;
    Ok(spelled.strip_prefix("r#").map_or_else(|| Ident::new(name, span), |name| Ident::new_raw(name, span)))
}

impl Item<'_> {
    /// The identifier, with the user's own span, so that go-to-definition leads to it.
    pub(super) fn ident(self, ident: &name::Ident) -> Result<Ident, Refusal> {
        let span = if self.rust.source().is_some() {
            Span::call_site()
        } else {
            self.site.originals.ends(Some(ident.span))[0]
        };
        ident_at(&ident.name, span).map_err(|error| (error, ident.span))
    }

    pub(super) fn generics(self) -> Result<Vec<Ident>, Refusal> {
        self.rust.generics.iter().map(|generic| self.ident(generic)).collect()
    }

    /// Blames the item's name.
    pub(super) fn refuse(self, error: Error) -> Refusal {
        (error, self.rust.name.span)
    }
}
