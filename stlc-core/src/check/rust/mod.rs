//! The typing rules of Rust's forms. The calculus calls [`Checker::rust_rule`] for terms, and [`Checker::rust_pattern`]
//! for patterns.

pub mod host;
pub(crate) mod imports;
pub mod inspections;
mod lacking;
pub(crate) mod methods;
mod operators;
mod order;
pub(super) mod paths;
pub(super) mod ranges;
pub(crate) mod references;
pub(crate) mod rivals;
mod statements;
pub(super) mod structs;
pub(super) mod undecided;
pub(super) mod unlike;

use super::Checker;
use super::application::Call;
use super::messages::mismatch::Why;
use super::pattern::Draft;
use crate::error::Result;
use crate::flat::node::Node;
use crate::flat::symbol::Symbol;
use crate::support::loops::MapBoth;
use crate::syntax::expr::{Expr, ExprKind, IfStyle};
use crate::syntax::literal::Literal;
use crate::syntax::pattern::{Pattern, PatternKind};
use crate::syntax::rust::RustForm;
use crate::types::table::TypeId;
use paths::Member;

/// Whether `expr` is a form of Rust's, the call of a path or of a method, or an operator that the tree holds as an `if`.
pub(super) fn has_rule_for(expr: &Expr) -> bool {
    match expr.kind() {
        ExprKind::App { .. } => {
            matches!(expr.head().kind(), ExprKind::Field { .. } | ExprKind::Rust(RustForm::Path { .. }))
        }
        ExprKind::If { style, .. } => *style != IfStyle::If,
        ExprKind::Field { of, field } => methods::overflow_test(of, field).is_some(),
        kind => matches!(kind, ExprKind::Rust(_)),
    }
}

impl Checker<'_> {
    pub(super) fn rust_rule(&mut self, expr: &Expr, expected: TypeId, why: Why<'_>) -> Result<()> {
        let ((head, arguments), span) = (expr.spine(), expr.span());
        // The type that is still to be compared with `expected`. There is none after an error.
        let found = match head.kind() {
            ExprKind::Field { of, field } if arguments.is_empty() => self.overflow_flag(of, field)?,
            ExprKind::Field { of, field } => {
                let receiver = self.receiver(of)?;
                self.method_call(head, receiver, field, &arguments, expected)?
            }
            ExprKind::If { style: IfStyle::Not, condition, .. } => Some(self.complement(expr, condition)?),
            ExprKind::If { style, condition, yes, no } => Some(self.connective(*style, [condition, yes, no])?),
            ExprKind::Rust(form) => match form {
                RustForm::Path { of, variant }
                    if self.host.is_some() && &*of.name == host::HOST && !arguments.is_empty() =>
                {
                    self.host_call(head, variant, &arguments, expected)?
                }
                RustForm::Path { of, variant } => {
                    let head_type = self.path(of, variant, arguments.len(), head.span())?;
                    self.arguments(&Call { head, head_type, arguments: &arguments }, expected)?
                }
                RustForm::Binary { operator, at, left, right } => {
                    Some(self.binary(expr, *operator, *at, [left, right])?)
                }
                RustForm::Negate { at, operand } => Some(self.negation(*at, operand)?),
                RustForm::Cast { term, ty } => self.cast(expr, term, ty)?,
                RustForm::Panic(message) => {
                    self.flat.push_with(Node::Panic, Symbol::Panic(message.clone(), self.site(span)));
                    return Ok(());
                }
                RustForm::Struct { .. } => return self.structure(expr, expected, why),
                RustForm::Then { first, rest } => return self.sequence(first, rest, expected, why),
                RustForm::NoElse => return self.missing_else(span, expected),
                RustForm::Use { items, body } => return self.with_items(items, body, expected, why),
                RustForm::Guarded { .. } => return self.guarded(expr, expected, why),
                RustForm::Propagate { .. } => return self.propagation(expr, expected, why),
                RustForm::Return(_) | RustForm::Try(_) => {
                    self.exit_as_written(span);
                    return Ok(());
                }
            },
            _ => unreachable!("there is no rule for it here"),
        };
        found.map_or(Ok(()), |found| self.expect(span, expected, found, why))
    }

    /// Checks a number, a range, a path, a struct, or a name that is a byte or a `const`.
    pub(super) fn rust_pattern(&mut self, pattern: &Pattern, ty: TypeId, draft: &mut Draft) -> Result<()> {
        let span = pattern.span();
        match pattern.kind() {
            PatternKind::Range { ends, is_inclusive } => {
                self.range_pattern(span, ends.each_ref().map_both(Option::as_ref), *is_inclusive, ty, draft)
            }
            PatternKind::Name(name) if Literal::spelled_by(name).is_none() => {
                self.constant_pattern(name, span, ty, draft)
            }
            PatternKind::Variant { of: Some(of), variant, fields } => match self.member_of(of, variant)? {
                Some(Member::Variant(constructor)) => self.positional(span, Some(constructor), fields, ty, draft),
                Some(Member::Value(name)) if fields.is_empty() && self.is_constant(&name) => {
                    self.constant_pattern(&name, span, ty, draft)
                }
                Some(_) => self.range_pattern(span, [Some(pattern); 2], true, ty, draft),
                None => self.stray_fields(&mut fields.iter(), draft),
            },
            PatternKind::Struct { of, name, fields, has_rest } => {
                self.struct_pattern((of.as_ref(), name), fields, *has_rest, ty, draft)
            }
            _ => self.range_pattern(span, [Some(pattern); 2], true, ty, draft),
        }
    }
}
