//! Whether two terms have the same normal form, without writing either.
//!
//! The two values are compared from the outside in, so a function's body is not even evaluated once a difference is
//! found. Terms that are compared tend to build the same neutrals in the same order. So the right side is evaluated
//! with the left side's new applications *expected*: each that it builds again is reused, takes no memory, and is
//! seen to be equal at a glance.

use super::machine::Machine;
use super::spare::with_machine;
use super::value::{Kind, Value};
use crate::error::Result;
use crate::flat::FlatTerm;
use crate::flat::node::Level;
use crate::limits::Limits;
use crate::support::hash::FxHashSet;

/// Whether two terms are β-convertible. `both` holds the nodes of one, followed by those of the other.
pub fn convertible(both: &FlatTerm, limits: Limits) -> Result<bool> {
    with_machine(both, limits, |machine| compare(machine, both))
}

fn compare(machine: &mut Machine, both: &FlatTerm) -> Result<bool> {
    let mut met = Met::default();
    let (mut pair, mut depth) = (in_turn(machine, [0, 1], Machine::evaluate)?, Level(0));
    loop {
        let [left, right] = pair;
        if left != right {
            machine.count_step()?;
            let heap = &machine.heap;
            match (left.kind(), right.kind()) {
                (Kind::Application(x), Kind::Application(y)) if !met.before(left, right) => {
                    let ([f, a], [g, b]) = (heap.applied(x), heap.applied(y));
                    if f != g {
                        machine.to_compare.push(([a, b], depth));
                    }
                    pair = if f != g { [f, g] } else { [a, b] };
                    continue;
                }
                (Kind::Closure(_), Kind::Closure(_)) if !met.before(left, right) => {
                    let variable = Value::new(Kind::Variable(depth));
                    machine.held = right;
                    pair = in_turn(machine, pair, |machine, function| machine.call(function, variable))?;
                    depth = depth.next();
                    continue;
                }
                (Kind::Stuck(x), Kind::Stuck(y)) | (Kind::Data(x), Kind::Data(y)) if !met.before(left, right) => {
                    if both.symbols.label(heap.node(x)) != both.symbols.label(heap.node(y)) {
                        return Ok(false);
                    }
                    machine
                        .to_compare
                        .extend(heap.parts(x).iter().zip(heap.parts(y)).rev().map(|(&a, &b)| ([a, b], depth)));
                }
                (Kind::Application(_), Kind::Application(_))
                | (Kind::Closure(_), Kind::Closure(_))
                | (Kind::Stuck(_), Kind::Stuck(_))
                | (Kind::Data(_), Kind::Data(_)) => machine.count_steps(8)?,
                (Kind::LargeNat(_) | Kind::LargeInt(_), _) if heap.as_number(left) == heap.as_number(right) => {}
                _ => return Ok(false),
            }
        }
        let Some(next) = machine.to_compare.pop() else { return Ok(true) };
        (pair, depth) = next;
    }
}

/// Computes the left side, then the right.
#[inline(always)]
fn in_turn<T>(
    machine: &mut Machine,
    [left, right]: [T; 2],
    compute: impl Fn(&mut Machine, T) -> Result<Value>,
) -> Result<[Value; 2]> {
    let start = machine.heap.applications.len();
    machine.heap.expected = 0..0;
    let left = compute(machine, left)?;
    machine.held = left;
    machine.heap.expected = start..machine.heap.applications.len();
    Ok([left, compute(machine, right)?])
}

/// The pairs that were compared already. Most values are met once, so a pair is stored only when its left value
/// comes up again, and each pair is compared twice at most.
#[derive(Default)]
struct Met {
    /// One bit for each application, each closure, and each word of the forms.
    left: Vec<u64>,
    pairs: FxHashSet<(Value, Value)>,
}

impl Met {
    #[inline(always)]
    fn before(&mut self, left: Value, right: Value) -> bool {
        let bit = match left.kind() {
            Kind::Application(place) => 3 * place,
            Kind::Closure(place) => 3 * place + 1,
            _ => 3 * left.place() + 2,
        };
        if self.left.len() <= bit / 64 {
            self.left.resize(bit / 64 + 1, 0);
        }
        let word = &mut self.left[bit / 64];
        let is_new = *word & 1 << (bit % 64) == 0;
        *word |= 1 << (bit % 64);
        !is_new && !self.pairs.insert((left, right))
    }
}
