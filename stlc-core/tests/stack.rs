//! The machine sees its stack grow in time. The term is written as nodes, in prefix order.

use stlc_core::error::ErrorKind;
use stlc_core::eval::machine::Machine;
use stlc_core::flat::FlatTerm;
use stlc_core::flat::node::{Index, Node};
use stlc_core::flat::symbol::{Symbol, SymbolId, Symbols};
use stlc_core::limits::Limits;
use stlc_core::numbers::Number;

/// `iter(2000, λf y. y y y y (y y y y (… (f y))), assumed) assumed`. Each call leaves 80,000 operands on the stack, and takes
/// two steps before it makes the next. Evaluation does not look at types.
#[test]
fn operands_that_wait_for_a_call_do_not_run_far_past_the_memory_limit() {
    let mut symbols = Symbols::default();
    let count = Node::Number(symbols.add(Symbol::Number(Number::nat(2000))));
    let (app, lam, assumed) = (Node::App, Node::Lam(SymbolId(0)), Node::Free(SymbolId(0)));
    let (f, y) = (Node::Var(Index(1)), Node::Var(Index(0)));
    let waiting = [app, app, app, app, y, y, y, y].repeat(20_000);
    let nodes = [&[app, Node::Iter, count, lam, lam], &waiting[..], &[app, f, y, assumed, assumed]].concat();
    let flat = FlatTerm::new(nodes.into_iter().map(Node::pack).collect(), symbols);
    let mut machine = Machine::new(&flat, Limits::default().with_memory(16 << 20)).unwrap();
    assert_eq!(machine.evaluate(0).err().map(|error| error.kind()), Some(ErrorKind::Limit));
    assert!(machine.bytes() <= 32 << 20, "{}", machine.bytes());
}
