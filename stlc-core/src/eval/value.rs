//! Values, as 32-bit handles.
//!
//! ```text
//! value   ::= true | false | number | ⟨λt, γ⟩ | data | neutral
//! neutral ::= level k | neutral · value | any other form that is stuck
//! ```

use super::environment::Environment;
use crate::flat::node::Level;
use crate::numbers::operation::Primitive;
use crate::numbers::{Number, Numeric};

/// The bound on what a handle holds beside its tag.
pub(super) const MAX_PAYLOAD: usize = 1 << 28;

/// A packed [`Kind`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Value(pub u32);

/// What a value is. A `usize` is a place in the [`Heap`](super::heap::Heap).
#[derive(Clone, Copy)]
pub(super) enum Kind {
    /// The neutral `function · argument`.
    Application(usize),
    /// A neutral variable.
    Variable(Level),
    /// Any other neutral: an assumption, or an `if`, a `match`, a field or an operator that cannot go on. A
    /// [failure](super::failure) is one too.
    Stuck(usize),
    Bool(bool),
    SmallNat(u32),
    LargeNat(usize),
    /// A small value of one of Rust's integers other than `u64`, with its type in the low four bits.
    SmallInt(u32),
    LargeInt(usize),
    /// A `nat` past `u64::MAX`, by its index in the heap's list of big numbers. Only exact evaluation makes one.
    HugeNat(usize),
    /// A λ with its environment.
    Closure(usize),
    /// What a `let` is bound to until it is computed: the address at which its definition starts. Looking it up
    /// runs the definition, so no term evaluates to one.
    Suspended(usize),
    /// The binding of a `let` whose definition is running. Only the stack holds one.
    Forced(Environment),
    /// A tuple, a struct or a variant.
    Data(usize),
}

impl Value {
    /// No value.
    pub(super) const NONE: Value = Value(u32::MAX);

    #[inline(always)]
    pub(super) const fn new(kind: Kind) -> Value {
        let (tag, payload) = match kind {
            Kind::Application(place) => (0, place as u32),
            Kind::Variable(level) => (1, level.0),
            Kind::Stuck(place) => (2, place as u32),
            Kind::Bool(value) => (3, value as u32),
            Kind::SmallNat(number) => (4, number),
            Kind::LargeNat(place) => (5, place as u32),
            Kind::Closure(place) => (6, place as u32),
            Kind::Suspended(at) => (7, at as u32),
            Kind::Data(place) => (8, place as u32),
            Kind::SmallInt(both) => (9, both),
            Kind::LargeInt(place) => (10, place as u32),
            Kind::HugeNat(place) => (11, place as u32),
            Kind::Forced(binding) => (12, binding.0),
        };
        Value(payload << 4 | tag)
    }

    #[inline(always)]
    pub(super) fn kind(self) -> Kind {
        let payload = self.0 >> 4;
        match self.0 & 15 {
            0 => Kind::Application(payload as usize),
            1 => Kind::Variable(Level(payload)),
            2 => Kind::Stuck(payload as usize),
            3 => Kind::Bool(payload != 0),
            4 => Kind::SmallNat(payload),
            5 => Kind::LargeNat(payload as usize),
            6 => Kind::Closure(payload as usize),
            7 => Kind::Suspended(payload as usize),
            8 => Kind::Data(payload as usize),
            9 => Kind::SmallInt(payload),
            10 => Kind::LargeInt(payload as usize),
            12 => Kind::Forced(Environment(payload)),
            _ => Kind::HugeNat(payload as usize),
        }
    }

    /// The value of a number that needs no cell.
    #[inline]
    pub(super) fn small(number: Number) -> Option<Value> {
        let bits = u32::try_from(number.bits()).ok()?;
        match number.ty() {
            Numeric::Nat => (bits < MAX_PAYLOAD as u32).then(|| Value::new(Kind::SmallNat(bits))),
            ty => (bits < MAX_PAYLOAD as u32 >> 4).then(|| Value::new(Kind::SmallInt(bits << 4 | ty as u32))),
        }
    }

    /// The result of a comparison of two numbers of one type, if neither needs a cell. Those are never negative.
    #[inline(always)]
    pub(super) fn compare_small(self, primitive: Primitive, other: Value) -> Option<Value> {
        (primitive.is_comparison() && self.is_immediate() && other.is_immediate())
            .then(|| Value::new(Kind::Bool(primitive.holds_for(self.0.cmp(&other.0)))))
    }

    #[inline(always)]
    pub(super) fn is_neutral(self) -> bool {
        self.0 & 15 <= 2
    }

    #[inline(always)]
    pub(super) fn is_application(self) -> bool {
        self.0 & 15 == 0
    }

    #[inline(always)]
    pub(super) fn is_suspended(self) -> bool {
        self.0 & 15 == 7
    }

    #[inline(always)]
    pub(super) fn is_false(self) -> bool {
        self.0 == const { Value::new(Kind::Bool(false)).0 }
    }

    #[inline(always)]
    pub(super) fn is_data(self) -> bool {
        self.0 & 15 == 8
    }

    /// Whether the value is a `bool`, or a number that needs no cell.
    #[inline(always)]
    pub(super) fn is_immediate(self) -> bool {
        matches!(self.0 & 15, 3 | 4 | 9)
    }

    /// The value of the same kind that lives `distance` further on in its arena.
    #[inline(always)]
    pub(super) fn further(self, distance: u32) -> Value {
        Value(self.0 + (distance << 4))
    }

    /// The index in the heap of a value that is known to live there.
    #[inline(always)]
    pub(super) fn place(self) -> usize {
        (self.0 >> 4) as usize
    }
}
