//! Finds inputs that make a wire true, by turning the circuit into gates.

use batsat::Lit;
use stlc_core::error::Result;
use stlc_core::limits::Budget;
use stlc_core::syntax::expr::Operator;
use stlc_core::types::table::Table;

use super::gates::Gates;
use crate::circuit::{Circuit, Op, Wire};

/// The bits that an input may use in [`Search::SmallInputs`].
const SMALL_BITS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Search {
    /// With arithmetic, among small numbers only. That is quick, and gives examples that are easy to read.
    SmallInputs,
    WithoutOverflow,
    Wrapping,
}

/// The value of each wire under one choice of inputs. Booleans are 0 and 1.
pub(super) struct Model {
    inputs: Vec<u64>,
    values: Vec<u64>,
}

impl Model {
    pub(super) fn value(&mut self, circuit: &Circuit, wire: Wire) -> u64 {
        for index in self.values.len()..=wire.0 {
            self.values.push(match circuit.ops[index] {
                Op::Bool(value) => u64::from(value),
                Op::Nat(value) => value,
                Op::If([condition, yes, no]) => self.values[if self.values[condition.0] == 1 { yes.0 } else { no.0 }],
                Op::Binary(operator, [a, b]) => match (operator, self.values[a.0], self.values[b.0]) {
                    (Operator::Add, a, b) => a.wrapping_add(b),
                    (Operator::Mul, a, b) => a.wrapping_mul(b),
                    (_, a, b) => operator.compute(a, b).unwrap_or_default(),
                },
                _ => self.inputs.get(index).copied().unwrap_or(0),
            });
        }
        self.values[wire.0]
    }
}

/// Small codes for numbers that are only compared.
///
/// All that matters then is the order of the inputs and the literals. So a gap between two literals can shrink until
/// it just holds every input, and a few bits do the work of 64.
struct Codes {
    /// Each literal with its code, in order. 0 and `u64::MAX` are among them.
    literals: Vec<(u64, u64)>,
}

impl Codes {
    fn new(mut literals: Vec<u64>, inputs: u64) -> Codes {
        literals.extend([0, u64::MAX]);
        literals.sort_unstable();
        literals.dedup();
        let mut last = (0, 0);
        let code = |literal: u64| {
            last = (literal, last.1 + (literal - last.0).min(inputs + 1));
            last
        };
        Codes { literals: literals.into_iter().map(code).collect() }
    }

    fn encode(&self, literal: u64) -> u64 {
        self.literals[self.literals.partition_point(|&(other, _)| other < literal)].1
    }

    fn decode(&self, code: u64) -> u64 {
        let (literal, base) = self.literals[self.literals.partition_point(|&(_, other)| other <= code) - 1];
        literal + (code - base)
    }
}

pub(super) struct Solver {
    gates: Gates,
    /// `None` if there is arithmetic.
    codes: Option<Codes>,
    width: usize,
    /// For each wire: its bits, and whether it is computed without overflow.
    wires: Vec<(Vec<Lit>, Lit)>,
    inputs: Vec<Wire>,
    goal: Wire,
    /// Whether the inputs are codes of numbers.
    in_range: Lit,
}

impl Solver {
    pub(super) fn new(circuit: &Circuit, goal: Wire, budget: Budget) -> Result<Solver> {
        let needed = circuit.needed_by(&[goal]);
        let (mut literals, mut numbers, mut has_arithmetic) = (Vec::new(), 0, false);
        for (index, op) in circuit.ops.iter().enumerate().filter(|&(index, _)| needed[index]) {
            match op {
                Op::Nat(literal) => literals.push(*literal),
                Op::Input => numbers += u64::from(circuit.types[index] == Table::NAT),
                Op::Binary(operator, _) => has_arithmetic |= !operator.is_comparison(),
                _ => {}
            }
        }
        let codes = (!has_arithmetic).then(|| Codes::new(literals, numbers));
        let largest = codes.as_ref().map_or(u64::MAX, |codes| codes.encode(u64::MAX));
        let (gates, width) = (Gates::new(budget), largest.ilog2() as usize + 1);
        let mut solver =
            Solver { in_range: gates.truth, gates, codes, width, wires: Vec::new(), inputs: Vec::new(), goal };
        for (index, op) in circuit.ops.iter().enumerate() {
            let wire = match op {
                _ if !needed[index] => (Vec::new(), solver.gates.truth),
                Op::Input => solver.input(Wire(index), circuit.types[index] == Table::NAT),
                _ => solver.operation(op),
            };
            solver.wires.push(wire);
            solver.gates.pay()?;
        }
        Ok(solver)
    }

    fn literal(&self, number: u64) -> Vec<Lit> {
        let code = self.codes.as_ref().map_or(number, |codes| codes.encode(number));
        (0..self.width).map(|bit| self.gates.constant(code >> bit & 1 == 1)).collect()
    }

    fn input(&mut self, wire: Wire, is_number: bool) -> (Vec<Lit>, Lit) {
        let bits: Vec<Lit> = (0..if is_number { self.width } else { 1 }).map(|_| self.gates.input()).collect();
        if is_number {
            let is_too_large = self.gates.less(&self.literal(u64::MAX), &bits);
            self.in_range = self.gates.and(self.in_range, !is_too_large);
        }
        self.inputs.push(wire);
        (bits, self.gates.truth)
    }

    fn operation(&mut self, op: &Op) -> (Vec<Lit>, Lit) {
        let (gates, wires) = (&mut self.gates, &self.wires);
        match *op {
            Op::Bool(value) => (vec![gates.constant(value)], gates.truth),
            Op::Nat(number) => (self.literal(number), self.gates.truth),
            Op::If(operands) => {
                let [(condition, condition_fits), (yes, yes_fits), (no, no_fits)] =
                    operands.map(|operand| &wires[operand.0]);
                let branch_fits = gates.select(condition[0], *yes_fits, *no_fits);
                let bits = yes.iter().zip(no).map(|(&yes, &no)| gates.select(condition[0], yes, no)).collect();
                (bits, gates.and(*condition_fits, branch_fits))
            }
            Op::Binary(operator, operands) => {
                let ([(a, a_fits), (b, b_fits)], no) = (operands.map(|operand| &wires[operand.0]), !gates.truth);
                let (bits, overflows) = match operator {
                    Operator::Add => gates.add(a, b, no),
                    Operator::Mul => gates.multiply(a, b),
                    Operator::Sub => (gates.subtract(a, b), no),
                    Operator::Lt => (vec![gates.less(a, b)], no),
                    Operator::Gt => (vec![gates.less(b, a)], no),
                    Operator::Le => (vec![!gates.less(b, a)], no),
                    Operator::Ge => (vec![!gates.less(a, b)], no),
                    Operator::Eq => (vec![gates.equal(a, b)], no),
                    _ => (vec![!gates.equal(a, b)], no),
                };
                let operands_fit = gates.and(*a_fits, *b_fits);
                (bits, gates.and(operands_fit, !overflows))
            }
            _ => unreachable!("the prover's circuits hold only booleans and numbers"),
        }
    }

    pub(super) fn search(&mut self, search: Search) -> Result<Option<Model>> {
        let (goal, fits) = &self.wires[self.goal.0];
        let mut wanted = vec![self.in_range, goal[0]];
        if search != Search::Wrapping {
            wanted.push(*fits);
        }
        if search == Search::SmallInputs {
            if self.codes.is_some() {
                return Ok(None);
            }
            let high_bits = self.inputs.iter().flat_map(|input| self.wires[input.0].0.iter().skip(SMALL_BITS));
            wanted.insert(0, high_bits.fold(self.gates.truth, |all, &bit| self.gates.and(all, !bit)));
        }
        if !self.gates.solve(&wanted)? {
            return Ok(None);
        }
        let mut inputs = vec![0; self.wires.len()];
        for input in &self.inputs {
            let bits = &self.wires[input.0].0;
            let code = bits.iter().rev().fold(0, |code, &bit| code << 1 | u64::from(self.gates.value(bit)));
            // A number has more than one bit, since there is room for it between 0 and `u64::MAX`.
            inputs[input.0] = self.codes.as_ref().filter(|_| bits.len() > 1).map_or(code, |codes| codes.decode(code));
        }
        Ok(Some(Model { inputs, values: Vec::new() }))
    }
}
