//! The derivation of `Γ ⊢ t : T`. The checker has found each type, so this only lays them out.

use std::fmt;

use stlc_runtime::{ExprView, Form, Spelling, Subterm, Term, Type};

use crate::bounds::{Bounds, Error, depth, with_stack};
use crate::derivation::{Builder, Derivation};

/// Why `term` has its type. Each use of a generic `let` at a type of its own is a `T-Inst`.
///
/// ```
/// # use stlc_explain::{Bounds, typing};
/// # use stlc_runtime::{Spelling, Term};
/// let derivation = typing(&Term::parse("|b: bool| b")?, Spelling::default(), Bounds::default())?;
/// assert_eq!((derivation.rule, derivation.premises[0].conclusion.as_str()), ("T-Abs", "b: bool ⊢ b : bool"));
/// # Ok::<(), stlc_explain::Error>(())
/// ```
///
/// # Errors
/// If the term or its types are too large.
pub fn typing(term: &Term, spelling: Spelling, bounds: Bounds) -> Result<Derivation, Error> {
    let (whole, mut context, mut builder) = (term.subterm()?, term.free_variables(), Builder::new(bounds));
    with_stack(depth(&whole, bounds)?, || {
        derive(&whole, &mut context, spelling.with_types(), &mut builder);
        Ok(builder.finish())
    })
}

fn derive(term: &Subterm, context: &mut Vec<(String, Type)>, spelling: Spelling, builder: &mut Builder) {
    for part in if builder.start() { term.parts() } else { &[] } {
        context.extend_from_slice(&part.binds);
        derive(&part.term, context, spelling, builder);
        context.truncate(context.len() - part.binds.len());
    }
    builder.conclude(rule(term, context), &Judgment { context, term, spelling });
}

fn rule(term: &Subterm, context: &[(String, Type)]) -> &'static str {
    match (term.form(), term.expr().view()) {
        (Form::Var, ExprView::Var(name)) => match context.iter().rfind(|(bound, _)| bound == name) {
            Some((_, ty)) if ty != term.ty() => "T-Inst",
            _ => "T-Var",
        },
        (Form::Literal, ExprView::Bool(true)) => "T-True",
        (Form::Literal, ExprView::Bool(false)) => "T-False",
        (Form::Literal, _) => "T-Num",
        (Form::Lam, _) => "T-Abs",
        (Form::App, _) => "T-App",
        (Form::Let, _) => "T-Let",
        (Form::If, _) => "T-If",
        (Form::Match, _) => "T-Case",
        (Form::Data, ExprView::Tuple([])) => "T-Unit",
        (Form::Data, ExprView::Tuple(_)) => "T-Tuple",
        (Form::Data, _) => "T-Con",
        (Form::Field, _) => "T-Proj",
        (Form::Iter, _) => "T-Iter",
        (Form::Panic, _) => "T-Panic",
        _ => "T-Op",
    }
}

struct Judgment<'a> {
    context: &'a [(String, Type)],
    term: &'a Subterm,
    spelling: Spelling,
}

impl fmt::Display for Judgment<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (name, ty)) in self.context.iter().enumerate() {
            write!(
                f,
                "{name}: {}{}",
                ty.spelled(self.spelling),
                if index + 1 < self.context.len() { ", " } else { " " }
            )?;
        }
        write!(f, "⊢ {} : {}", self.term.expr().spelled(self.spelling), self.term.ty().spelled(self.spelling))
    }
}
