//! Replay changes no result, so only a count can show that it happens. The terms are written as nodes, in prefix order.

use stlc_core::eval::machine::Machine;
use stlc_core::flat::FlatTerm;
use stlc_core::flat::node::{Index, Node};
use stlc_core::flat::symbol::{Symbol, SymbolId, Symbols};
use stlc_core::limits::Limits;
use stlc_core::numbers::Number;

/// Evaluation looks at neither a parameter's name nor an assumption's.
const LAM: Node = Node::Lam(SymbolId(0));
const ASSUMED: Node = Node::Free(SymbolId(0));

const fn var(index: u32) -> Node {
    Node::Var(Index(index))
}

/// How many calls are replayed in `(λf. iter(1000, λx. iter(rounds, λy. step, x), f))(assumed)`.
fn replays(rounds: u64, step: &[Node]) -> usize {
    let mut symbols = Symbols::default();
    let [outer, inner] = [1000, rounds].map(|count| Node::Number(symbols.add(Symbol::Number(Number::nat(count)))));
    let nodes = [&[Node::App, LAM, Node::Iter, outer, LAM, Node::Iter, inner, LAM], step, &[var(0), var(0), ASSUMED]];
    let flat = FlatTerm::new(nodes.concat().into_iter().map(Node::pack).collect(), symbols);
    let mut machine = Machine::new(&flat, Limits::default()).unwrap();
    machine.evaluate(0).unwrap();
    machine.replays()
}

#[test]
fn a_call_that_builds_many_applications_is_replayed() {
    let f_y = [Node::App, var(2), var(0)];
    assert!(replays(100, &f_y) > 900);
}

#[test]
fn a_call_that_builds_little_is_run() {
    assert_eq!(replays(3, &[Node::App, var(2), var(0)]), 0);
}

#[test]
fn a_call_that_builds_functions_and_stuck_forms_is_replayed() {
    let f_of_a_closure = [Node::App, var(2), LAM, var(1)];
    let f_of_a_stuck_iter = [Node::App, var(2), Node::Iter, var(2), var(2), var(0)];
    assert!(replays(100, &f_of_a_closure) > 900);
    assert!(replays(100, &f_of_a_stuck_iter) > 900);
}
