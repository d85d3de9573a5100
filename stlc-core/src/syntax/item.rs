//! Declarations as they are written.

use super::expr::{Binding, Expr};
use super::name::{Ident, Name};
use super::pattern::Pattern;
use super::token::Attribute;
use super::type_expr::TypeExpr;
use crate::error::Error;
use crate::limits::Limits;
use crate::source::Span;

/// Declarations, then perhaps one term.
pub struct Program {
    pub items: Vec<Item>,
    pub ending: Ending,
    pub errors: Vec<Error>,
    pub limits: Limits,
    /// The number of tokens.
    pub size: usize,
}

pub enum Ending {
    /// No final term. The span is the end of the input.
    Nothing(Span),
    Term(Expr),
    /// A final term with a syntax error.
    Broken,
}

/// What stands before a declaration, a field or a variant, and passes through to the Rust that is emitted.
#[derive(Clone, Default)]
pub struct Preamble {
    /// Attributes and doc comments.
    pub attributes: Vec<Attribute>,
    /// `pub` with its restriction.
    pub visibility: Option<Span>,
}

impl Preamble {
    /// The place of a `cfg`, if there is one.
    pub fn condition(&self) -> Option<Span> {
        self.attributes.iter().find(|attribute| attribute.is_condition()).map(|attribute| attribute.span)
    }
}

pub struct Item {
    pub preamble: Preamble,
    pub kind: ItemKind,
    pub(crate) span: Span,
}

pub enum ItemKind {
    Type(TypeItem),
    Assume {
        name: Ident,
        ty: TypeExpr,
    },
    Let(Binding),
    Const {
        name: Ident,
        binding: Binding,
    },
    Function(FunctionItem),
    Assert(Claim),
    Use {
        import: Import,
        span: Span,
    },
    /// A declaration with a syntax error. Its name still counts as declared, so that its uses give no error.
    Broken {
        keyword: &'static str,
        name: Option<Ident>,
        generics: Vec<Ident>,
    },
}

pub struct TypeItem {
    pub(crate) name: Ident,
    pub generics: Vec<Ident>,
    pub body: TypeBody,
}

pub enum TypeBody {
    Opaque,
    Alias(TypeExpr),
    /// Each member has one type.
    Struct(Vec<Member>),
    Enum(Vec<Member>),
}

/// A field of a struct, or a variant of an enum.
pub struct Member {
    pub preamble: Preamble,
    pub name: Ident,
    pub types: Vec<TypeExpr>,
}

pub struct FunctionItem {
    pub(crate) name: Ident,
    pub generics: Vec<Ident>,
    pub params: Vec<(Pattern, TypeExpr)>,
    pub(crate) result: TypeExpr,
    pub(crate) body: Expr,
}

/// About terms as they are written, or once they are checked.
pub struct Claim<T = Expr> {
    pub relation: Relation<T>,
    pub left: T,
    /// The user's own words, for when the claim fails.
    pub message: Option<Name>,
}

pub enum Relation<T> {
    Holds,
    IsTotal,
    Equals(T),
    DiffersFrom(T),
}

pub enum Import {
    Prelude,
    File(Name),
}

impl Item {
    /// The term that a definition stands for.
    pub fn value(&self) -> Option<&Expr> {
        match &self.kind {
            ItemKind::Let(binding) | ItemKind::Const { binding, .. } => Some(&binding.value),
            ItemKind::Function(function) => Some(&function.body),
            _ => None,
        }
    }

    /// The keyword, the name and the type parameters of a declaration that Rust has too.
    pub fn signature(&self) -> Option<(&'static str, &Ident, &[Ident])> {
        match &self.kind {
            ItemKind::Const { name, .. } => Some(("const", name, &[])),
            ItemKind::Function(FunctionItem { name, generics, .. }) => Some(("fn", name, generics)),
            ItemKind::Type(TypeItem { name, generics, body: TypeBody::Struct(_) }) => Some(("struct", name, generics)),
            ItemKind::Type(TypeItem { name, generics, body: TypeBody::Enum(_) }) => Some(("enum", name, generics)),
            ItemKind::Broken {
                keyword: keyword @ ("const" | "fn" | "struct" | "enum"),
                name: Some(name),
                generics,
            } => Some((keyword, name, generics)),
            _ => None,
        }
    }
}

impl TypeBody {
    pub fn members(&self) -> &[Member] {
        match self {
            TypeBody::Struct(members) | TypeBody::Enum(members) => members,
            TypeBody::Opaque | TypeBody::Alias(_) => &[],
        }
    }

    /// Every name that the definition mentions.
    pub(crate) fn names(&self) -> Vec<&Ident> {
        match self {
            TypeBody::Alias(ty) => ty.names(),
            _ => self.members().iter().flat_map(|member| &member.types).flat_map(TypeExpr::names).collect(),
        }
    }
}
