//! The form of a checked term.
//!
//! A term is a list of 32-bit [`Node`]s in prefix order: each node is followed by its children, so `λf. λx. f x` is
//! `Lam Lam App Var(1) Var(0)`. What does not fit in a node stands in a table of [`Symbols`]. A flat term can borrow
//! the bytes of a constant, is dropped and cloned without recursion, and is written by readback in one pass.

pub mod node;
pub mod outline;
pub mod pattern;
pub mod symbol;

use std::ops::Deref;
use std::sync::Arc;

use crate::support::arena::Arena;
use node::{Node, Word};
use symbol::{Symbol, Symbols};

/// A term without its type. It may refer to the definitions of a context. A
/// [`TypedTerm`](crate::typed::TypedTerm) is one that stands by itself.
#[derive(Clone)]
pub struct FlatTerm {
    pub(crate) words: Words,
    /// A normal form shares the table of its source, so some symbols may be unused.
    pub symbols: Arc<Symbols>,
}

#[derive(Clone)]
pub(crate) enum Words {
    Static(&'static [Word]),
    Shared(Arc<[Word]>),
    /// The words in the arena that readback wrote them to.
    Large(Arc<Arena<4>>),
}

impl Deref for Words {
    type Target = [Word];

    #[inline]
    fn deref(&self) -> &[Word] {
        match self {
            Words::Static(words) => words,
            Words::Shared(words) => words,
            Words::Large(words) => words,
        }
    }
}

/// The ways in which evaluating a term can go wrong.
#[derive(Clone, Copy, Default)]
pub struct Failures {
    pub panics: bool,
    /// A `nat` passes `u64::MAX`.
    pub outgrows: bool,
    /// A `nat` does so within a `fn` that has no `nat` in its signature, and so looks to its callers like plain Rust.
    pub outgrows_unseen: bool,
}

impl FlatTerm {
    /// What the nodes of the term, and of the definitions that it uses, can do.
    pub fn failures(&self) -> Failures {
        let mut all = Failures::default();
        for node in self.nodes() {
            let own = self.failures_of(node);
            all.panics |= own.panics;
            all.outgrows |= own.outgrows;
            all.outgrows_unseen |= own.outgrows_unseen;
        }
        all
    }

    pub(crate) fn failures_of(&self, node: Node) -> Failures {
        let none = Failures::default();
        let (Node::Compute(id) | Node::Panic(id) | Node::Free(id)) = node else { return none };
        match self.symbols.get(id) {
            Symbol::Operation(operation, _) if operation.can_fail() => {
                Failures { panics: !operation.only_outgrows(), outgrows: operation.can_outgrow(), ..none }
            }
            Symbol::Panic(..) => Failures { panics: true, ..none },
            Symbol::Definition(definition, _) => definition.failures,
            _ => none,
        }
    }

    pub fn new(words: Vec<Word>, symbols: impl Into<Arc<Symbols>>) -> FlatTerm {
        FlatTerm { words: Words::Shared(words.into()), symbols: symbols.into() }
    }

    #[expect(clippy::len_without_is_empty, reason = "a term has at least one node")]
    pub fn len(&self) -> usize {
        self.words.len()
    }

    #[inline(always)]
    pub fn node(&self, at: usize) -> Node {
        Node::unpack(self.words[at])
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        self.words.iter().map(|&word| Node::unpack(word))
    }

    /// How many children follow `node`.
    #[inline]
    pub(crate) fn arity(&self, node: Node) -> usize {
        match node {
            Node::Var(_) | Node::Bool(_) | Node::Number(_) | Node::Free(_) | Node::Panic(_) | Node::Again(_) => 0,
            Node::Lam(_) | Node::Field(_) => 1,
            Node::App | Node::Let(_) | Node::Equal(_) => 2,
            Node::If(_) | Node::Iter => 3,
            Node::Compute(symbol) => self.symbols.operation(symbol).0.primitive.arity(),
            Node::Construct(symbol) => self.symbols.constructor(symbol).arity(),
            Node::Match(symbol) => 1 + self.symbols.patterns(symbol).len(),
        }
    }
}
