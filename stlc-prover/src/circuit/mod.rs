//! A normal form as a first-order graph of operations, which [`native`](crate::native) schedules as Rust code and
//! [`equivalence`](crate::equivalence) hands to a SAT solver.
//!
//! A normal form can still pass a function or data through a stuck branch, as in `(if c { f } else { g })(x)`.
//! [`lower`] moves each use into the branches, until only numbers, booleans and unknown data flow through an `if`.

pub(crate) mod lower;
pub mod symbolic;

use rustc_hash::FxHashMap;
use stlc_core::syntax::expr::Operator;
use stlc_core::types::decl::Constructor;
use stlc_core::types::table::{Table, TypeId};

/// The result of an operation. Each comes after those that it uses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wire(pub usize);

/// An operation. Only `If`, `Lambda` and `Iter` leave an operand uncomputed.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Op {
    /// A parameter.
    Input,
    /// A literal.
    Bool(bool),
    /// A literal.
    Nat(u64),
    /// Condition, then, else.
    If([Wire; 3]),
    /// An operator on two numbers.
    Binary(Operator, [Wire; 2]),
    /// Data, from its fields.
    Construct(Constructor, Vec<Wire>),
    /// Whether an enum is this variant.
    Is(Constructor, Wire),
    /// A field of data that this constructor is known to have made.
    Part(Constructor, usize, Wire),
    /// A function that is an `Input`, then all its arguments.
    Call(Vec<Wire>),
    /// Parameters and body.
    Lambda(Vec<Wire>, Wire),
    /// The `Input` for the state; then the count, the first state and the next state.
    Iter(Wire, [Wire; 3]),
}

impl Op {
    /// The wires that it uses.
    #[must_use]
    pub fn operands(&self) -> &[Wire] {
        match self {
            Op::Input | Op::Bool(_) | Op::Nat(_) => &[],
            Op::If(operands) | Op::Iter(_, operands) => operands,
            Op::Binary(_, operands) => operands,
            Op::Construct(_, operands) | Op::Call(operands) => operands,
            Op::Is(_, operand) | Op::Part(_, _, operand) | Op::Lambda(_, operand) => std::slice::from_ref(operand),
        }
    }

    /// The inputs that the last operand is a function of.
    #[must_use]
    pub fn params(&self) -> &[Wire] {
        match self {
            Op::Lambda(params, _) => params,
            Op::Iter(state, _) => std::slice::from_ref(state),
            _ => &[],
        }
    }
}

/// Equal operations are one wire.
pub struct Circuit {
    pub ops: Vec<Op>,
    pub types: Vec<TypeId>,
    known: FxHashMap<(Op, TypeId), Wire>,
}

impl Circuit {
    pub(crate) const FALSE: Wire = Wire(0);
    pub(crate) const TRUE: Wire = Wire(1);

    pub(crate) fn new() -> Circuit {
        Circuit { ops: vec![Op::Bool(false), Op::Bool(true)], types: vec![Table::BOOL; 2], known: FxHashMap::default() }
    }

    pub(crate) fn bool(value: bool) -> Wire {
        if value { Circuit::TRUE } else { Circuit::FALSE }
    }

    pub fn input(&mut self, ty: TypeId) -> Wire {
        self.ops.push(Op::Input);
        self.types.push(ty);
        Wire(self.ops.len() - 1)
    }

    pub fn add(&mut self, op: Op, ty: TypeId) -> Wire {
        *self.known.entry((op, ty)).or_insert_with_key(|(op, _)| {
            self.ops.push(op.clone());
            self.types.push(ty);
            Wire(self.ops.len() - 1)
        })
    }

    pub(crate) fn nat(&mut self, number: u64) -> Wire {
        self.add(Op::Nat(number), Table::NAT)
    }

    pub fn branch(&mut self, condition: Wire, yes: Wire, no: Wire) -> Wire {
        match (condition, yes, no) {
            (Circuit::TRUE, ..) => yes,
            (Circuit::FALSE, ..) => no,
            (_, Circuit::TRUE, Circuit::FALSE) => condition,
            _ if yes == no => yes,
            _ => match self.ops[condition.0] {
                Op::If([negated, Circuit::FALSE, Circuit::TRUE]) => self.branch(negated, no, yes),
                _ => self.add(Op::If([condition, yes, no]), self.types[yes.0]),
            },
        }
    }

    pub(crate) fn not(&mut self, a: Wire) -> Wire {
        self.branch(a, Circuit::FALSE, Circuit::TRUE)
    }

    pub(crate) fn and(&mut self, a: Wire, b: Wire) -> Wire {
        self.branch(a, b, Circuit::FALSE)
    }

    pub(crate) fn or(&mut self, a: Wire, b: Wire) -> Wire {
        self.branch(a, Circuit::TRUE, b)
    }

    pub(crate) fn binary(&mut self, operator: Operator, mut operands: [Wire; 2]) -> Wire {
        if let [Op::Nat(a), Op::Nat(b)] = operands.map(|operand| &self.ops[operand.0])
            && let Some(result) = operator.compute(*a, *b)
        {
            return if operator.is_comparison() { Circuit::bool(result == 1) } else { self.nat(result) };
        }
        if matches!(operator, Operator::Add | Operator::Mul | Operator::Eq) {
            operands.sort_unstable();
        }
        self.add(Op::Binary(operator, operands), if operator.is_comparison() { Table::BOOL } else { Table::NAT })
    }

    /// Which wires `roots` depend on.
    pub fn needed_by(&self, roots: &[Wire]) -> Vec<bool> {
        let mut needed = vec![false; self.ops.len()];
        roots.iter().for_each(|root| needed[root.0] = true);
        for (wire, op) in self.ops.iter().enumerate().rev() {
            if needed[wire] {
                op.operands().iter().for_each(|operand| needed[operand.0] = true);
            }
        }
        needed
    }
}
