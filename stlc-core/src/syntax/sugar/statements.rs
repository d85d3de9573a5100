//! Statements: what stands in a block before its value, and is there only to leave it early.

use super::{anything, conditional, matching};
use crate::source::Span;
use crate::syntax::expr::{Binding, Expr, ExprKind, IfStyle};
use crate::syntax::name::{Ident, Name};

/// The terms that may give `expr` its value.
fn endings(expr: &Expr) -> impl Iterator<Item = &Expr> {
    let mut todo = vec![expr];
    std::iter::from_fn(move || {
        loop {
            let expr = todo.pop()?;
            match expr.kind() {
                ExprKind::Use { body, .. } => todo.push(body),
                ExprKind::If { style: IfStyle::If, .. }
                | ExprKind::Match { .. }
                | ExprKind::Let { .. }
                | ExprKind::Then { .. }
                | ExprKind::Guarded { .. } => todo.extend(&expr.children()[1..]),
                _ => return Some(expr),
            }
        }
    })
}

/// Whether it never gives a value where it stands.
pub(crate) fn diverges(expr: &Expr) -> bool {
    endings(expr).all(|ending| matches!(ending.kind(), ExprKind::Return(_) | ExprKind::Panic(_)))
}

/// Whether it is plain from its form that it has no value but `()`.
pub(crate) fn is_statement(expr: &Expr) -> bool {
    endings(expr).any(Expr::is_unit) || diverges(expr)
}

/// `first; rest`. So `if c { return x; } rest` is `if c { return x } else { rest }`.
pub(crate) fn sequence(first: Expr, rest: Expr, span: Span) -> Expr {
    let (mut path, mut end) = (Vec::new(), &first);
    while let Some(branch) = only_way_on(end) {
        path.push((end, branch));
        end = end.children()[branch];
    }
    if !end.is_unit() {
        return Expr::new(ExprKind::Then { first, rest }, span);
    }
    path.into_iter().rev().fold(rest, |rest, (expr, branch)| {
        let mut children: Vec<Expr> = expr.children().into_iter().cloned().collect();
        children[branch] = rest;
        expr.with_children(children)
    })
}

/// Which child of `expr` is the only branch that goes on, if there is one and it has no variables of its own.
fn only_way_on(expr: &Expr) -> Option<usize> {
    let children = expr.children();
    let mut open = (1..children.len()).filter(|&branch| !diverges(children[branch]));
    match expr.kind() {
        ExprKind::If { style: IfStyle::If, .. } => open.next().filter(|_| open.next().is_none()),
        ExprKind::Match { arms, .. } => {
            open.next().filter(|&branch| open.next().is_none() && arms[branch - 1].0.variables().is_empty())
        }
        _ => None,
    }
}

/// `let pattern = value else { otherwise }; rest`
pub(crate) fn let_else(Binding { pattern, ty, value, .. }: Binding, otherwise: Expr, rest: Expr, span: Span) -> Expr {
    let value = ty.into_iter().fold(value, |term, ty| Expr::new(ExprKind::Ascribe { term, ty }, span));
    matching(value, vec![(pattern, rest), (anything(), otherwise)], span)
}

/// `assert!(condition)` in a body.
pub(crate) fn assertion(condition: Expr, message: Name, span: Span) -> Expr {
    let [unit, panic] = [ExprKind::Tuple(Vec::new()), ExprKind::Panic(message)].map(|kind| Expr::new(kind, span));
    conditional(condition, unit, panic, span)
}

/// `value.expect("message")`, whose argument is no term.
pub(crate) fn expectation(value: Expr, message: Name, at: Span, span: Span) -> Expr {
    let method =
        Expr::new(ExprKind::Field { of: value, field: Ident { name: "unwrap_or_else".into(), span: at } }, span);
    let panic =
        Expr::new(ExprKind::Lam { param: anything(), ty: None, body: Expr::new(ExprKind::Panic(message), at) }, at);
    Expr::new(ExprKind::App { function: method, argument: panic }, span)
}
