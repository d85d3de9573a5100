//! Functions emitted as Rust. `generated/rustc_oracle.rs` checks hundreds more.

mod common;

use std::cell::Cell;

use common::hostile::{doubling_chain, lines};
use common::scratch::Scratch;
use common::size::scaled;
use stlc::stlc;

stlc! {
    enum Shape { Dot, Line(nat), Tagged(bool, Option<nat>) }
    struct Both<A, B> { left: A, right: B }

    fn answer() -> nat { 42 }
    fn pick(c: bool, n: nat) -> nat { (if c { |x| x + 1 } else { |x| x * 2 })(n) }
    fn through_data(c: bool, n: nat) -> nat {
        match if c { Some(|x| x - 3) } else { None } { Some(f) => f(n), None => n }
    }
    fn same(a: Shape, b: Shape) -> bool { a == b }
    fn sum((a, b): (nat, nat), _: bool, a: nat) -> nat { a + b }
    fn fibonacci(n: nat) -> nat { iter(n, |p| (p.1, p.0 + p.1), (0, 1)).0 }
    fn guarded(a: bool, b: bool, n: nat) -> nat {
        let square = n * n;
        (if a { square } else { 0 }) + (if b { square } else { 0 })
    }

    fn swap<A, B>(both: Both<A, B>) -> Both<B, A> { Both { left: both.right, right: both.left } }
    fn or_else<A>(option: Option<A>, other: A) -> (A, A) { match option { Some(a) => (a, a), None => (other, other) } }
    fn compose<A, B, C>(f: B -> C, g: A -> B) -> A -> C { |x| f(g(x)) }
    fn add_to(n: nat) -> nat -> (nat -> nat) -> nat { |m, f| f(n + m) }
    fn third_order(h: ((nat -> nat) -> nat) -> nat, n: nat) -> nat { h(|f| f(f(n))) }

    fn on_demand(f: nat -> nat, a: bool, b: bool) -> nat {
        let shared = f(1);
        (if a { shared } else { 0 }) + (if b { shared } else { 0 })
    }
    fn in_a_loop(f: nat -> nat, n: nat) -> nat { let step = f(1); iter(n, |k| k + step, 0) }
    fn in_a_closure(f: nat -> nat, h: (nat -> nat) -> nat) -> nat { let step = f(1); h(|k| k + step) }
    fn shared_loop(f: nat -> nat, n: nat) -> (nat, nat) { let last = iter(n, f, 0); (last, last) }
}

#[test]
fn first_order_functions_are_const() {
    const NUMBERS: [u64; 7] = [
        answer(),
        pick(true, 5),
        pick(false, 5),
        through_data(true, 2),
        sum((1, 2), true, 10),
        fibonacci(50),
        guarded(true, true, 3),
    ];
    const SAME: [bool; 2] =
        [same(Shape::Line(1), Shape::Line(1)), same(Shape::Tagged(true, None), Shape::Tagged(true, Some(0)))];
    assert_eq!((NUMBERS, SAME), ([42, 6, 10, 0, 12, 12_586_269_025, 18], [true, false]));
}

#[test]
fn a_generic_needs_only_clone() {
    #[derive(Clone)]
    struct Plain(String);
    assert_eq!(swap(Both { left: Plain("a".into()), right: 1 }).right.0, "a");
    assert_eq!(or_else(Some(Plain("a".into())), Plain("b".into())).1.0, "a");
}

#[test]
fn functions_are_parameters_and_results() {
    assert_eq!(compose(|text: String| text.len(), |n: u8| n.to_string())(200), 3);
    assert_eq!(add_to(1)(2, &|n| n * 10), 30);
    assert_eq!(third_order(|with| with(&|n| n * 3), 2), 18);
}

#[test]
fn a_shared_value_is_computed_once_and_only_where_it_is_needed() {
    let count = Cell::new(0);
    let f = |n| {
        count.set(count.get() + 1);
        n + 1
    };
    let counted = |result: u64| (result, count.take());
    assert_eq!(
        [counted(on_demand(f, true, true)), counted(on_demand(f, false, true)), counted(on_demand(f, false, false))],
        [(4, 1), (2, 1), (0, 0)]
    );
    assert_eq!([counted(in_a_loop(f, 10)), counted(in_a_loop(f, 0))], [(20, 1), (0, 0)]);
    assert_eq!([counted(in_a_closure(f, |g| g(g(0)))), counted(in_a_closure(f, |_| 0))], [(4, 1), (0, 0)]);
    assert_eq!(counted(shared_loop(f, 5).1), (5, 5));
    assert_eq!(guarded(false, false, u64::MAX), 0);
}

#[test]
fn an_overflow_panics_also_with_overflow_checks_off() {
    let scratch = Scratch::new("overflow");
    let manifest = std::fs::read_to_string(scratch.root.join("Cargo.toml")).unwrap();
    scratch.write(
        "Cargo.toml",
        manifest + "[profile.dev.package.overflow]\noverflow-checks = false\ndebug-assertions = false\n",
    );
    scratch.write("src/main.rs", "stlc::stlc! { fn next(n: nat) -> nat { n + 1 } } fn main() { next(u64::MAX); }");
    scratch.assert_reports(&["run"], &["attempt to add with overflow"]);
}

#[test]
fn sharing_deep_chains_and_wide_ones_compile() {
    let conditional = |a: &str| format!("if x < 5 {{ {a} + 1 }} else if x < 9 {{ {a} + 2 }} else {{ 0 }}");
    let (additions, variables, rows) = (scaled(10_000), scaled(4_900), scaled(2_000));
    let functions = [
        format!(
            "fn calls(x: bool, f: bool -> bool -> bool) -> bool {}",
            doubling_chain("f(x, x)", |a| format!("f({a}, {a})"))
        ),
        format!("fn ands(x: bool) -> bool {}", doubling_chain("!x", |a| format!("{a} && {a}"))),
        format!("fn lazy(x: nat) -> nat {}", doubling_chain("x * x", conditional)),
        format!("fn lazy_call(x: nat, f: nat -> nat) -> nat {}", doubling_chain("f(x)", conditional)),
        format!("fn long(x: nat) -> nat {{ iter({additions}, |y| y + x, 0) }}"),
        format!("fn many_variables(x: nat) -> nat {{ iter({variables}, |y| y + y - y, x) }}"),
        format!(
            "fn table(n: nat) -> nat {{ {} {{ 0 }} }}",
            lines(rows, |i| format!("if n == {i} {{ {i} * n }} else "))
        ),
    ];
    let main = "let count = std::cell::Cell::new(0);
        let last = calls(true, |a, b| { count.set(count.get() + 1); a != b });
        print!(\"{last} {} {} {} {} {} {}\", count.get(), ands(false), lazy(6), lazy_call(1, |x| x), long(many_variables(2)), table(last_row));";
    let program = format!("stlc::stlc! {{ {} }} fn main() {{ let last_row = {rows}; {main} }}", functions.join("\n"));
    assert_eq!(
        Scratch::new("large_functions").run(&program),
        format!("false 60 true 154 60 {} {}", 2 * additions, rows * rows)
    );
}

#[test]
fn a_function_past_the_stated_size_is_refused() {
    let scratch = Scratch::new("too_large");
    let block = "fn long(x: nat) -> nat { iter(100_000, |y| y + x, 0) }
        fn deep(h: (nat -> nat) -> nat) -> nat { iter(500, |f, x| h(|y| f(x + y)), |x| x)(0) }";
    scratch.write("src/main.rs", format!("stlc::stlc! {{ {block} }} fn main() {{ long(deep(|f| f(0))); }}"));
    scratch.assert_reports(&["build"], &["more than 50000 operations", "nest more than 100 deep", "2 previous errors"]);
}
