//! Types as they are written.

use super::name::Ident;
use crate::source::Span;
use crate::support::shared::Shared;

#[derive(Clone)]
pub struct TypeExpr(Shared<(TypeKind, Span)>);

pub(crate) enum TypeKind {
    /// `_`
    Inferred,
    Named(Ident, Vec<TypeExpr>),
    Arrow(TypeExpr, TypeExpr),
    Tuple(Vec<TypeExpr>),
}

impl TypeExpr {
    pub(crate) fn new(kind: TypeKind, span: Span) -> TypeExpr {
        TypeExpr(Shared::new((kind, span)))
    }

    pub(crate) fn nowhere(kind: TypeKind) -> TypeExpr {
        TypeExpr::new(kind, Span::NOWHERE)
    }

    pub(crate) fn kind(&self) -> &TypeKind {
        &self.0.0
    }

    pub(crate) fn span(&self) -> Span {
        self.0.1
    }

    /// Every name in the type, from left to right.
    pub(crate) fn names(&self) -> Vec<&Ident> {
        let (mut found, mut todo) = (Vec::new(), vec![self]);
        while let Some(ty) = todo.pop() {
            match ty.kind() {
                TypeKind::Inferred => {}
                TypeKind::Named(name, arguments) => {
                    found.push(name);
                    todo.extend(arguments.iter().rev());
                }
                TypeKind::Arrow(from, to) => todo.extend([to, from]),
                TypeKind::Tuple(fields) => todo.extend(fields.iter().rev()),
            }
        }
        found
    }
}
