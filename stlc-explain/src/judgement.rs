//! What an entry asks, before anything is checked.

use std::fmt::{self, Display};

use stlc_runtime::__private::Unchecked;
use stlc_runtime::{Context, Entry, Expr, Spelling, Term, Type};

use crate::bounds::Error;

/// `Γ ⊢ t : T`, which may not hold. Only `t` must be given.
///
/// ```
/// # use stlc_explain::Judgement;
/// let context = stlc_runtime::Context::textbook();
/// let judgement = Judgement::read(&context, &context.entries("λx. x x")?[0])?.unwrap();
/// assert!(judgement.assumptions.is_none() && judgement.ty.is_none());
/// # Ok::<(), stlc_explain::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judgement {
    /// `Γ`. If it is given, the term may have no other free variable.
    pub assumptions: Option<Vec<(String, Type)>>,
    /// `t`
    pub term: Expr,
    /// `T`
    pub ty: Option<Type>,
}

impl From<Expr> for Judgement {
    fn from(term: Expr) -> Judgement {
        Judgement { assumptions: None, term, ty: None }
    }
}

impl Judgement {
    /// The term or the judgement that `entry` is, or `None` for a declaration.
    ///
    /// # Errors
    /// A syntax error, or a mistake in one of the judgement's types.
    pub fn read(context: &Context, entry: &Entry) -> Result<Option<Judgement>, Error> {
        Ok(Judgement::of(context.__read(entry, &|_| false)?))
    }

    /// For [`find`](crate::find()): `Γ ⊢ _ : T`, which may be written as `T` alone. `None` for a declaration.
    #[cfg(feature = "sheet")]
    pub(crate) fn read_goal(context: &Context, entry: &Entry) -> Result<Option<Judgement>, Error> {
        Ok(Judgement::of(context.__read_goal(entry)?))
    }

    fn of(entry: Unchecked) -> Option<Judgement> {
        let Unchecked::Judgment { assumptions, term, ty } = entry else { return None };
        Some(Judgement { assumptions, term, ty })
    }

    /// What the real checker says.
    pub(crate) fn check(&self, context: &Context) -> Result<Term, stlc_runtime::Error> {
        context.__check_judgment(self.assumptions.as_deref().unwrap_or_default(), &self.term, self.ty.as_ref())
    }
}

/// Displays `Γ ⊢ `, or nothing for an empty `Γ`.
pub(crate) struct Turnstile<'a>(pub(crate) &'a [(String, Type)], pub(crate) Spelling);

impl Display for Turnstile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let taken: Vec<_> = self.0.iter().flat_map(|(_, ty)| ty.decls()).map(|decl| decl.name().clone()).collect();
        for (index, (name, ty)) in self.0.iter().enumerate() {
            let ty = ty.clone().avoiding(if ty.variable_count() > 0 { &taken } else { &[] });
            let generic: Vec<_> = ty.variable_names().take(ty.variable_count()).collect();
            let quantifier = if generic.is_empty() { String::new() } else { format!("∀{}. ", generic.join(" ")) };
            write!(
                f,
                "{name}: {quantifier}{}{}",
                ty.spelled(self.1),
                if index + 1 < self.0.len() { ", " } else { " ⊢ " }
            )?;
        }
        Ok(())
    }
}
