//! What a redex becomes.
//!
//! The rules for functions, `let`, `if` and `iter` are written out. For arithmetic and for taking data apart, the evaluator is
//! asked about that one node, so there is no second account of what they mean.

use stlc_runtime::{Context, ErrorKind, Expr, ExprView, Form, Part, Subterm};

use super::substitute::instantiate;
use crate::bounds::Error;

/// The rule and the result, if `term` is a redex.
pub(super) fn contract(term: &Subterm, context: &Context) -> Result<Option<(&'static str, Subterm)>, Error> {
    let (parts, Some(Part { term: first, .. })) = (term.parts(), term.parts().first()) else { return Ok(None) };
    let part = |index: usize| parts[index].term.clone();
    Ok(match (term.form(), first.form(), first.expr().view()) {
        (Form::App, Form::Lam, _) => Some(("β", instantiate(&first.parts()[0], &[part(1)]))),
        (Form::Let, ..) => Some(("let", instantiate(&parts[1], &[part(0)]))),
        (Form::If, _, ExprView::Bool(true)) => Some(("if-true", part(1))),
        (Form::If, _, ExprView::Bool(false)) => Some(("if-false", part(2))),
        (Form::Iter, _, ExprView::Nat(0)) => Some(("iter-zero", part(2))),
        (Form::Iter, _, ExprView::Nat(count)) => Some(("iter-step", unroll(count, [part(1), part(2)], context)?)),
        // A pattern can only name a function.
        (Form::Match, Form::Lam, _) => Some(("case", instantiate(&parts[1], &vec![part(0); parts[1].binds.len()]))),
        (Form::Match, Form::Data | Form::Literal, _) => choose_arm(term, context)?.map(|result| ("case", result)),
        (Form::Field, Form::Data, _) => {
            let mut holes = Vec::new();
            let outline = term.map_parts(|_, part| outline(part, &mut holes));
            ask(outline.expr().clone(), &holes, context)?.map(|result| ("projection", result))
        }
        (Form::Operation, ..) if parts.iter().all(|part| is_plain(&part.term)) => {
            ask(term.expr().clone(), &[], context)?.map(|result| ("δ", result))
        }
        _ => None,
    })
}

fn is_plain(term: &Subterm) -> bool {
    matches!(term.form(), Form::Literal | Form::Data) && term.parts().iter().all(|part| is_plain(&part.term))
}

fn hole(index: usize) -> String {
    format!("hole′{index}")
}

/// The data in `part`, with a variable in the place of all else. What those stand for is added to `holes`.
fn outline(part: &Part, holes: &mut Vec<Subterm>) -> Part {
    let term = if matches!(part.term.form(), Form::Literal | Form::Data) {
        part.term.map_parts(|_, part| outline(part, holes))
    } else {
        holes.push(part.term.clone());
        part.term.named(&hole(holes.len() - 1))
    };
    Part { binds: Vec::new(), term }
}

/// One function of all the holes.
fn over_holes(body: Expr, count: usize) -> Expr {
    (0..count).rev().fold(body, |body, index| Expr::lam(hole(index), body))
}

/// The body of `function`, with `holes` for its parameters.
fn filled(mut function: Subterm, holes: &[Subterm]) -> Subterm {
    let mut binds = Vec::new();
    while binds.len() < holes.len() {
        binds.extend_from_slice(&function.parts()[0].binds);
        function = function.parts()[0].term.clone();
    }
    // A large normal form shares its parts.
    while function.form() == Form::Let {
        function = instantiate(&function.parts()[1], &[function.parts()[0].term.clone()]);
    }
    instantiate(&Part { binds, term: function }, holes)
}

/// The normal form of `expr`, unless it fails.
fn ask(expr: Expr, holes: &[Subterm], context: &Context) -> Result<Option<Subterm>, Error> {
    match context.check(&over_holes(expr, holes.len()))?.normalize() {
        Err(error) if error.kind() == ErrorKind::Overflow => Ok(None),
        normal => Ok(Some(filled(normal?.subterm()?, holes))),
    }
}

/// `f(iter(count - 1, f, x))`
fn unroll(count: u64, holes: [Subterm; 2], context: &Context) -> Result<Subterm, Error> {
    let [step, start] = [0, 1].map(|index| holes[index].named(&hole(index)).expr().clone());
    let rest = [Expr::nat(count - 1), step.clone(), start].into_iter().fold(Expr::var("iter"), Expr::app);
    Ok(filled(context.check(&over_holes(Expr::app(step, rest), 2))?.subterm()?, &holes))
}

/// The first arm that matches, unless one before it asks about a part that is not data yet.
fn choose_arm(term: &Subterm, context: &Context) -> Result<Option<Subterm>, Error> {
    let (ExprView::Match(_, arms), mut holes) = (term.expr().view(), Vec::new()) else { return Ok(None) };
    let subject = outline(&term.parts()[0], &mut holes).term;
    for ((pattern, _), arm) in arms.iter().zip(&term.parts()[1..]) {
        let variables = Expr::tuple(arm.binds.iter().map(|(name, _)| Expr::var(name)));
        let cases = [(pattern.clone(), Expr::app(Expr::var("Some"), variables)), ("_".parse()?, Expr::var("None"))];
        let answer = ask(Expr::match_on(subject.expr().clone(), cases), &holes, context)?;
        match answer.as_ref().filter(|answer| answer.form() == Form::Data).map(Subterm::parts) {
            Some([found]) => {
                let values: Vec<Subterm> = found.term.parts().iter().map(|part| part.term.clone()).collect();
                return Ok(Some(instantiate(arm, &values)));
            }
            Some(_) => {}
            None => break,
        }
    }
    Ok(None)
}
