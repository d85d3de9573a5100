//! `assert!` and its kin: checked here, and decided by whichever prover the loader was given.

use super::Unit;
use crate::error::{Error, ErrorKind, Result, quoted};
use crate::source::Span;
use crate::syntax::expr::Expr;
use crate::syntax::item::{Claim, Relation};
use crate::typed::TypedTerm;
use crate::types::table::Table;
use crate::types::ty::Type;
use crate::warning::Warning;

/// Succeeds if the claim is proved.
pub(crate) type Prover = fn(&Claim<TypedTerm>) -> Result<Option<Warning>>;

impl Unit<'_, '_> {
    fn side(&mut self, expr: &Expr, expected: Option<&Type>) -> Option<TypedTerm> {
        let (flat, ty) = self.term(expr, expected)?;
        self.attempt(TypedTerm::link_reduced(&flat, ty, self.loader.limits), expr.span())
    }

    pub(super) fn assert(&mut self, claim: &Claim, span: Span) {
        if self.loader.within.is_some() {
            // It was proved where it was written.
            return;
        }
        let left = self.side(&claim.left, None);
        let ty = left.as_ref().map(|left| &left.ty);
        let relation = match &claim.relation {
            Relation::Holds => left.as_ref().and_then(|left| self.attempt(property(left), claim.left.span())),
            Relation::IsTotal => Some(Relation::IsTotal),
            Relation::Equals(right) => self.side(right, ty).map(Relation::Equals),
            Relation::DiffersFrom(right) => self.side(right, ty).map(Relation::DiffersFrom),
        };
        if let (Some(left), Some(relation)) = (left, relation) {
            let proof = (self.loader.prover)(&Claim { relation, left, message: claim.message.clone() });
            // An error that points at an operation must still say which claim it is about.
            let proof = proof.map_err(|error| match error.site() {
                Some(site) if !site.is_within(&self.origin, span) => {
                    error.note(format!("the claim is about {}", quoted(&claim.left)))
                }
                _ => error,
            });
            if let Some(warning) = self.attempt(proof, span).flatten() {
                self.warn(warning.at(span));
            }
        }
    }
}

/// Fails unless `term` can give a `bool`.
fn property(term: &TypedTerm) -> Result<Relation<TypedTerm>> {
    let mut table = term.table();
    let ty = table.import(&term.ty)?;
    if table.unify(table.uncurry(ty).1, Table::BOOL)?.is_none() {
        return Ok(Relation::Holds);
    }
    let message =
        format!("`assert!` takes a `bool` or a function that gives one, but this has type {}", quoted(&term.ty));
    Err(Error::new(ErrorKind::Type, message).help("to compare two terms, use `assert_eq!(a, b)`"))
}
