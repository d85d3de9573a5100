//! What a node refers to when it does not fit in 32 bits.

use std::sync::Arc;

use super::FlatTerm;
use super::node::{Level, Node};
use super::pattern::FlatPattern;
use crate::support::shared::Shared;
use crate::syntax::expr::Operator;
use crate::syntax::name::Name;
use crate::types::decl::Constructor;
use crate::types::ty::Type;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SymbolId(pub u32);

#[derive(Clone)]
pub enum Symbol {
    Name(Name),
    Nat(u64),
    Assumption(Arc<Assumption>),
    /// One use of a definition, under this many binders. [`link`](crate::passes::link) makes it a variable.
    Definition(Shared<Definition>, Level),
    Constructor(Constructor),
    Field(Constructor, usize),
    Patterns(Arc<[FlatPattern]>),
    Type(Type),
}

/// A free variable. Its type has no variables.
#[derive(PartialEq, Eq, Hash)]
pub struct Assumption {
    pub name: Name,
    pub ty: Type,
}

/// A `let`, `const` or `fn` of a context. Its code is not linked, so a library takes space in proportion to its text.
pub struct Definition {
    pub name: Name,
    pub flat: FlatTerm,
    pub ty: Type,
}

/// Each sort of node refers to one sort of symbol, which the accessors rely on.
#[derive(Clone, Default)]
pub struct Symbols(pub Vec<Symbol>);

/// What a node means, apart from its children and its spelling.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Label<'a> {
    Var(u32),
    Lam,
    App,
    Let,
    Bool(bool),
    If,
    Nat(u64),
    Free(&'a Assumption),
    Construct(&'a Constructor),
    Field(&'a Constructor, usize),
    Match(&'a [FlatPattern]),
    Binary(Operator),
    Equal,
    Iter,
}

impl Symbols {
    pub(crate) fn add(&mut self, symbol: Symbol) -> SymbolId {
        self.0.push(symbol);
        SymbolId(self.0.len() as u32 - 1)
    }

    pub(crate) fn get(&self, id: SymbolId) -> &Symbol {
        &self.0[id.0 as usize]
    }

    pub fn name(&self, id: SymbolId) -> &Name {
        let Symbol::Name(name) = self.get(id) else { unreachable!("a binder has a name") };
        name
    }

    pub fn nat(&self, id: SymbolId) -> u64 {
        let Symbol::Nat(number) = self.get(id) else { unreachable!("`Nat` has a number") };
        *number
    }

    pub fn assumption(&self, id: SymbolId) -> &Arc<Assumption> {
        let Symbol::Assumption(assumption) = self.get(id) else { unreachable!("definitions were linked") };
        assumption
    }

    pub fn constructor(&self, id: SymbolId) -> &Constructor {
        let Symbol::Constructor(constructor) = self.get(id) else { unreachable!("`Construct` has a constructor") };
        constructor
    }

    pub fn field(&self, id: SymbolId) -> (&Constructor, usize) {
        let Symbol::Field(constructor, field) = self.get(id) else { unreachable!("`Field` has a field") };
        (constructor, *field)
    }

    pub fn patterns(&self, id: SymbolId) -> &[FlatPattern] {
        let Symbol::Patterns(patterns) = self.get(id) else { unreachable!("`Match` has patterns") };
        patterns
    }

    pub fn ty(&self, id: SymbolId) -> &Type {
        let Symbol::Type(ty) = self.get(id) else { unreachable!("`Equal` has a type") };
        ty
    }

    pub(crate) fn label(&self, node: Node) -> Label<'_> {
        match node {
            Node::Var(index) => Label::Var(index.0),
            Node::Lam(_) => Label::Lam,
            Node::App => Label::App,
            Node::Let(_) | Node::Again(_) => Label::Let,
            Node::Bool(value) => Label::Bool(value),
            Node::If(_) => Label::If,
            Node::Nat(id) => Label::Nat(self.nat(id)),
            Node::Free(id) => Label::Free(self.assumption(id)),
            Node::Construct(id) => Label::Construct(self.constructor(id)),
            Node::Field(id) => Label::Field(self.field(id).0, self.field(id).1),
            Node::Match(id) => Label::Match(self.patterns(id)),
            Node::Binary(operator) => Label::Binary(operator),
            Node::Equal(_) => Label::Equal,
            Node::Iter => Label::Iter,
        }
    }
}
