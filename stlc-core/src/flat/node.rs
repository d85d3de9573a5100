//! The forms of a checked term, and their 32-bit encoding.

use super::symbol::SymbolId;
use crate::syntax::expr::IfStyle;

/// A packed [`Node`]. Bytes, so that a constant can be a byte string on any target.
pub type Word = [u8; 4];

/// The bound on what a node holds beside its tag, and so on the nodes and symbols of a term.
pub(crate) const MAX_PAYLOAD: usize = 1 << 28;

/// A variable in a term: how many binders lie between it and its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Index(pub u32);

/// A variable in a value: how many binders lie outside its own. Unlike an index, it stays the same under more binders.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Level(pub u32);

impl Level {
    pub(crate) fn next(self) -> Level {
        Level(self.0 + 1)
    }

    /// The index of this variable under `depth` binders.
    #[inline]
    pub(crate) fn index_at(self, depth: Level) -> Index {
        Index(depth.0 - self.0 - 1)
    }
}

/// A form of term. Each variant's comment lists the node's children, and then says what its symbol is.
#[derive(Clone, Copy, PartialEq, Eq)]
// With the tag in a word of its own, a `match` on what `unpack` gives is compiled to one jump, not two.
#[repr(u32)]
pub enum Node {
    Var(Index),
    /// Child: the body. Symbol: the parameter's name.
    Lam(SymbolId),
    /// Children: the function and the argument.
    App,
    /// Children: the definition and the body. Symbol: the variable's name.
    Let(SymbolId),
    Bool(bool),
    /// Children: the condition and the two branches.
    If(IfStyle),
    /// Symbol: the number.
    Number(SymbolId),
    /// Symbol: an assumption, or, in a term that is not linked yet, a definition.
    Free(SymbolId),
    /// Children: the fields. Symbol: the constructor.
    Construct(SymbolId),
    /// Child: a struct or a tuple. Symbol: the field to project.
    Field(SymbolId),
    /// Children: the scrutinee, then each arm inside one `Lam` for each variable of its pattern. Symbol: the patterns.
    Match(SymbolId),
    /// Children: one or two numbers. Symbol: the operation.
    Compute(SymbolId),
    /// Children: the two values to compare. Symbol: their type.
    Equal(SymbolId),
    /// Children: the count, the function and the start value.
    Iter,
    /// Symbol: the message.
    Panic(SymbolId),
    /// The subterm at an earlier position, once more. It exists only until [`sharing`](crate::passes::sharing) makes it a `let`.
    Again(u32),
}

impl Node {
    #[inline(always)]
    pub fn pack(self) -> Word {
        let (tag, payload) = match self {
            Node::Var(Index(index)) => (0, index),
            Node::Lam(SymbolId(symbol)) => (1, symbol),
            Node::App => (2, 0),
            Node::Let(SymbolId(symbol)) => (3, symbol),
            Node::Bool(value) => (4, value as u32),
            Node::If(style) => (5, style as u32),
            Node::Number(SymbolId(symbol)) => (6, symbol),
            Node::Free(SymbolId(symbol)) => (7, symbol),
            Node::Construct(SymbolId(symbol)) => (8, symbol),
            Node::Field(SymbolId(symbol)) => (9, symbol),
            Node::Match(SymbolId(symbol)) => (10, symbol),
            Node::Compute(SymbolId(symbol)) => (11, symbol),
            Node::Equal(SymbolId(symbol)) => (12, symbol),
            Node::Iter => (13, 0),
            Node::Panic(SymbolId(symbol)) => (14, symbol),
            Node::Again(position) => (15, position),
        };
        (payload << 4 | tag).to_le_bytes()
    }

    #[inline(always)]
    pub fn unpack(word: Word) -> Node {
        let bits = u32::from_le_bytes(word);
        let payload = bits >> 4;
        match bits & 15 {
            0 => Node::Var(Index(payload)),
            1 => Node::Lam(SymbolId(payload)),
            2 => Node::App,
            3 => Node::Let(SymbolId(payload)),
            4 => Node::Bool(payload != 0),
            5 => Node::If(IfStyle::from_index(payload)),
            6 => Node::Number(SymbolId(payload)),
            7 => Node::Free(SymbolId(payload)),
            8 => Node::Construct(SymbolId(payload)),
            9 => Node::Field(SymbolId(payload)),
            10 => Node::Match(SymbolId(payload)),
            11 => Node::Compute(SymbolId(payload)),
            12 => Node::Equal(SymbolId(payload)),
            13 => Node::Iter,
            14 => Node::Panic(SymbolId(payload)),
            _ => Node::Again(payload),
        }
    }

    #[inline]
    pub(crate) fn symbol_mut(&mut self) -> Option<&mut SymbolId> {
        match self {
            Node::Lam(symbol)
            | Node::Let(symbol)
            | Node::Number(symbol)
            | Node::Free(symbol)
            | Node::Construct(symbol)
            | Node::Field(symbol)
            | Node::Match(symbol)
            | Node::Compute(symbol)
            | Node::Panic(symbol)
            | Node::Equal(symbol) => Some(symbol),
            _ => None,
        }
    }
}
