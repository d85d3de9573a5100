//! The terms directly within a term, for passes that treat most forms alike.

use super::expr::{Expr, ExprKind};

/// One list of the parts serves both reading and writing.
macro_rules! parts {
    ($kind:expr, $iter:ident $(, $mutable:tt)?) => {
        match $kind {
            ExprKind::Lam { body: part, .. }
            | ExprKind::Ascribe { term: part, .. }
            | ExprKind::Cast { term: part, .. }
            | ExprKind::Negate { operand: part, .. }
            | ExprKind::Lettered { whole: part, .. }
            | ExprKind::Use { body: part, .. }
            | ExprKind::Return(part)
            | ExprKind::Try(part)
            | ExprKind::Field { of: part, .. } => vec![part],
            ExprKind::App { function: a, argument: b }
            | ExprKind::Binary { left: a, right: b, .. }
            | ExprKind::Then { first: a, rest: b }
            | ExprKind::Guarded { scrutinee: a, body: b, .. }
            | ExprKind::Propagate { value: a, rest: b, .. } => vec![a, b],
            ExprKind::If { condition, yes, no, .. } => vec![condition, yes, no],
            ExprKind::Let { binding, body } => vec![&$($mutable)? binding.value, body],
            ExprKind::Tuple(parts) => parts.$iter().collect(),
            ExprKind::Struct { fields, base, .. } => fields.$iter().map(|(_, value)| value).chain(base).collect(),
            ExprKind::Match { scrutinee, arms, .. } => {
                [scrutinee].into_iter().chain(arms.$iter().map(|(_, body)| body)).collect()
            }
            ExprKind::Ambiguous(readings) => readings.$iter().map(|(reading, _)| reading).take(1).collect(),
            ExprKind::Var(_)
            | ExprKind::Hole
            | ExprKind::Bool(_)
            | ExprKind::Number(_)
            | ExprKind::Panic(_)
            | ExprKind::NoElse
            | ExprKind::Variant { .. } => Vec::new(),
        }
    };
}

impl Expr {
    /// From left to right.
    pub(crate) fn children(&self) -> Vec<&Expr> {
        parts!(self.kind(), iter)
    }

    /// The same form, with these in the place of its [`children`](Self::children).
    pub(crate) fn with_children(&self, children: Vec<Expr>) -> Expr {
        let mut kind = self.kind().clone();
        let places: Vec<&mut Expr> = parts!(&mut kind, iter_mut, mut);
        places.into_iter().zip(children).for_each(|(place, child)| *place = child);
        Expr::new(kind, self.span())
    }
}
