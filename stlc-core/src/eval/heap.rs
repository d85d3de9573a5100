//! Where values live: in arenas that grow, and are emptied at once when the operation ends. Only bindings are ever
//! [collected](super::collect) before that.
//!
//! There is one arena for each of: neutral applications, closures, the bindings of [environments](super::environment),
//! forms, and large numbers. The last two hold cells of several words:
//!
//! ```text
//! form: data or stuck   mark  node  variant  count  parts…
//! large nat             low   high
//! large integer         type  and four words, the lowest first
//! ```
//!
//! A mark is readback's note of where it wrote the value.

use std::ops::Range;

use num_bigint::BigUint;

use super::code::Address;
use super::environment::{Bindings, Environment};
use super::spare::bytes_of;
use super::value::{Kind, MAX_PAYLOAD, Value};
use crate::flat::node::{Node, Word};
use crate::flat::pattern::{Seen, Subjects};
use crate::numbers::{Number, Numeric};
use crate::support::arena::Arena;

// Where each word is in a form.
const NODE: usize = 1;
const VARIANT: usize = 2;
pub(super) const PART_COUNT: usize = 3;
pub(super) const PARTS: usize = 4;

/// The mark of a value that readback has not written.
const UNMARKED: u32 = Value::NONE.0;

/// `⟨λt, γ⟩`
#[derive(Clone, Copy)]
pub(super) struct Closure {
    mark: u32,
    pub(super) lam: Address,
    pub(super) environment: Environment,
}

/// Two values, as an [`Arena`] holds them.
pub(super) type Pair = [u8; 8];

#[inline(always)]
pub(super) fn pair([first, second]: [Value; 2]) -> Pair {
    (u64::from(first.0) | u64::from(second.0) << 32).to_le_bytes()
}

#[inline(always)]
pub(super) fn halves(pair: Pair) -> [Value; 2] {
    let bits = u64::from_le_bytes(pair);
    [Value(bits as u32), Value((bits >> 32) as u32)]
}

#[derive(Clone, Default)]
pub(crate) struct Heap {
    pub(super) applications: Arena<8>,
    pub(super) closures: Vec<Closure>,
    pub(super) bindings: Bindings,
    /// Words that are not handles are wrapped in `Value` all the same, so that parts can be lent as slices.
    pub(super) forms: Vec<Value>,
    digits: Vec<u32>,
    /// How many words of `forms` and of `digits` hold the constants of the code.
    constants: [usize; 2],
    /// Applications that are likely to be built again, in this order. See [`convert`](super::convert).
    pub(super) expected: Range<usize>,
    /// The first value that is stuck because it failed.
    pub(super) first_failure: Option<Value>,
    /// The numbers past `u64::MAX`, if `nat` is exact.
    pub(super) huge: Option<Vec<BigUint>>,
}

impl Heap {
    pub(super) fn bytes(&self) -> usize {
        let functions = size_of_val(&self.closures[..]) + size_of_val(&self.bindings.0[..]);
        self.applications.len() * size_of::<Pair>()
            + functions
            + size_of_val(&self.forms[..])
            + size_of_val(&self.digits[..])
    }

    pub(super) fn footprint(&self) -> usize {
        let functions = bytes_of(&self.closures) + bytes_of(&self.bindings.0);
        self.applications.footprint() + functions + bytes_of(&self.forms) + bytes_of(&self.digits)
    }

    /// Whether handles could run out within `margin` more items.
    pub(super) fn is_nearly_full(&self, margin: usize) -> bool {
        let functions = self.closures.len().max(self.bindings.0.len());
        self.applications.len().max(functions).max(self.forms.len()).max(self.digits.len()) + margin >= MAX_PAYLOAD
    }

    /// Forgets every value, and keeps the space.
    pub(super) fn clear(&mut self) {
        self.constants = [0; 2];
        self.clear_all_but_constants();
    }

    /// Takes all that the heap holds now as the constants of the code.
    pub(super) fn keep_as_constants(&mut self) {
        self.constants = [self.forms.len(), self.digits.len()];
    }

    #[inline]
    pub(super) fn clear_all_but_constants(&mut self) {
        self.applications.clear();
        self.closures.clear();
        self.bindings.clear();
        self.forms.truncate(self.constants[0]);
        self.digits.truncate(self.constants[1]);
        (self.first_failure, self.expected) = (None, 0..0);
    }

    #[inline(always)]
    pub(super) fn application(&mut self, function: Value, argument: Value) -> Value {
        let (mut place, new) = (self.expected.start, pair([function, argument]));
        if place < self.expected.end && self.applications.room()[place] == new {
            self.expected.start += 1;
        } else {
            place = self.applications.len();
            self.applications.push(new);
        }
        Value::new(Kind::Application(place))
    }

    /// The function and the argument of a neutral application.
    #[inline(always)]
    pub(super) fn applied(&self, place: usize) -> [Value; 2] {
        halves(self.applications[place])
    }

    #[inline]
    pub(super) fn nat(&mut self, number: u64) -> Value {
        if number < MAX_PAYLOAD as u64 {
            return Value::new(Kind::SmallNat(number as u32));
        }
        self.digits.extend_from_slice(&[number as u32, (number >> 32) as u32]);
        Value::new(Kind::LargeNat(self.digits.len() - 2))
    }

    #[inline]
    pub(super) fn as_nat(&self, value: Value) -> Option<u64> {
        match value.kind() {
            Kind::SmallNat(number) => Some(number as u64),
            Kind::LargeNat(place) => Some(self.digits[place] as u64 | (self.digits[place + 1] as u64) << 32),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn number(&mut self, number: Number) -> Value {
        let (ty, bits) = (number.ty(), number.bits());
        if ty == Numeric::Nat {
            return self.nat(bits as u64);
        }
        if let Some(small) = Value::small(number) {
            return small;
        }
        let place = self.digits.len();
        self.digits.push(ty as u32);
        self.digits.extend([0, 32, 64, 96].map(|shift| (bits >> shift) as u32));
        Value::new(Kind::LargeInt(place))
    }

    #[inline]
    pub(super) fn as_number(&self, value: Value) -> Option<Number> {
        match value.kind() {
            Kind::SmallInt(both) => Some(Number::new(Numeric::ALL[both as usize & 15], u128::from(both >> 4))),
            Kind::LargeInt(place) => {
                let bits =
                    self.digits[place + 1..place + 5].iter().rfold(0, |bits, &word| bits << 32 | u128::from(word));
                Some(Number::new(Numeric::ALL[self.digits[place] as usize], bits))
            }
            _ => self.as_nat(value).map(Number::nat),
        }
    }

    /// The result of `==`, if neither side has parts.
    #[inline(always)]
    pub(super) fn equal_atoms(&self, left: Value, right: Value) -> Option<Value> {
        Some(Value::new(Kind::Bool(self.as_atom(left)? == self.as_atom(right)?)))
    }

    /// A key that tells a value with no parts from the others of its type.
    #[inline(always)]
    fn as_atom(&self, value: Value) -> Option<u32> {
        if !value.is_data() {
            return value.is_immediate().then_some(value.0);
        }
        let cell = &self.forms[value.place()..][..PARTS];
        (cell[PART_COUNT].0 == 0).then_some(cell[VARIANT].0)
    }

    pub(super) fn as_huge(&self, value: Value) -> Option<&BigUint> {
        if let Kind::HugeNat(place) = value.kind() { Some(&self.huge.as_ref()?[place]) } else { None }
    }

    /// `⟨λt, γ⟩`, for the λ at `lam`.
    #[inline(always)]
    pub(super) fn closure(&mut self, lam: Address, environment: Environment) -> Value {
        self.closures.push(Closure { mark: UNMARKED, lam, environment });
        Value::new(Kind::Closure(self.closures.len() - 1))
    }

    /// The position of a closure's λ, and its environment.
    #[inline(always)]
    pub(super) fn opened(&self, closure: Value) -> (Address, Environment) {
        let Closure { lam, environment, .. } = self.closures[closure.place()];
        (lam, environment)
    }

    /// Data or a stuck form, according to `node`.
    #[inline(always)]
    pub(super) fn form(&mut self, node: Word, variant: u32, parts: &[Value]) -> Value {
        let place = self.forms.len();
        self.forms.extend_from_slice(&[UNMARKED, u32::from_le_bytes(node), variant, parts.len() as u32].map(Value));
        if !parts.is_empty() {
            self.forms.extend_from_slice(parts);
        }
        Value::new(if let Node::Construct(_) = Node::unpack(node) { Kind::Data(place) } else { Kind::Stuck(place) })
    }

    pub(super) fn stuck(&mut self, node: Word, parts: &[Value]) -> Value {
        self.form(node, 0, parts)
    }

    #[inline]
    pub(super) fn word(&self, form: usize) -> Word {
        self.forms[form + NODE].0.to_le_bytes()
    }

    pub(super) fn node(&self, form: usize) -> Node {
        Node::unpack(self.word(form))
    }

    #[inline]
    pub(super) fn variant(&self, form: usize) -> usize {
        self.forms[form + VARIANT].0 as usize
    }

    #[inline]
    pub(super) fn parts(&self, form: usize) -> &[Value] {
        &self.forms[form + PARTS..form + PARTS + self.forms[form + PART_COUNT].0 as usize]
    }

    /// A field of `data`, unless that is neutral.
    #[inline(always)]
    pub(super) fn field(&self, data: Value, field: usize) -> Option<Value> {
        (!data.is_neutral()).then(|| self.forms[data.place() + PARTS + field])
    }

    /// The position at which readback wrote a closure or a form before. If it has not, the value is marked with `position`.
    #[inline(always)]
    pub(super) fn mark(&mut self, value: Value, position: usize) -> Option<u32> {
        let mark = match value.kind() {
            Kind::Closure(place) => &mut self.closures[place].mark,
            _ => &mut self.forms[value.place()].0,
        };
        if *mark != UNMARKED {
            return Some(*mark);
        }
        *mark = position as u32;
        None
    }
}

impl Subjects for Heap {
    type Subject = Value;

    #[inline]
    fn see(&self, value: Value) -> Seen {
        match value.kind() {
            Kind::Bool(value) => Seen::Bool(value),
            Kind::Data(form) => Seen::Variant(self.variant(form)),
            Kind::HugeNat(_) => Seen::Number(u128::MAX),
            _ => self.as_number(value).map_or(Seen::Nothing, |number| Seen::Number(number.rank())),
        }
    }

    fn fields(&self, data: Value) -> impl Iterator<Item = Value> {
        self.parts(data.place()).iter().copied()
    }
}
