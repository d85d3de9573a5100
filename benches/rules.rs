//! One access rule, called a million times: emitted as Rust, written by hand, and read at run time by three crates.

mod common;

use std::hint::black_box;

use common::race;
use evalexpr::ContextWithMutableVariables;
use stlc::{Context, stlc};

stlc! {
    enum Role { Guest, Member, Admin }
    struct Request { role: Role, owner: bool, size: nat }

    let either = |p, q| |x| p(x) || q(x);
    let both = |p, q| |x| p(x) && q(x);
    let has_role = |role, r: Request| r.role == role;
    let at_most = |limit, r: Request| r.size <= limit;

    fn from_combinators(r: Request) -> bool {
        either(has_role(Role::Admin), both(|r: Request| r.owner, at_most(4096)))(r)
    }
}

fn by_hand(r: Request) -> bool {
    r.role == Role::Admin || r.owner && r.size <= 4096
}

const CALLS: usize = 1_000_000;

fn requests() -> Vec<Request> {
    let request = |index: u64| {
        let bits = index.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        Request {
            role: [Role::Guest, Role::Member, Role::Admin][bits as usize % 3],
            owner: bits & 256 != 0,
            size: bits >> 19,
        }
    };
    (0..1000).map(request).collect()
}

/// A contestant that calls `rule`, and checks its answers.
fn calls(requests: &[Request], mut rule: impl FnMut(Request) -> bool) -> impl FnMut() {
    let rounds = CALLS / requests.len();
    let expected = rounds * requests.iter().filter(|&&request| by_hand(request)).count();
    move || {
        assert_eq!(
            (0..rounds).map(|_| black_box(requests).iter().filter(|&&request| rule(request)).count()).sum::<usize>(),
            expected
        )
    }
}

fn main() {
    // All read the same memory, since at under a nanosecond a call its placement shows.
    let requests = requests();
    let nanoseconds = |seconds: f64| seconds * 1e9 / CALLS as f64;
    let [emitted, written] =
        race(301, [&mut calls(&requests, from_combinators), &mut calls(&requests, by_hand)]).map(nanoseconds);
    println!("Emitted {emitted:.2} ns a call, by hand {written:.2} ns: {:.2}× the time.", emitted / written);

    let mut context = Context::new();
    context.declare::<Request>().unwrap();
    let rule = context.parse("|r: Request| r.role == Role::Admin || r.owner && r.size <= 4096").unwrap();
    let mut prepared = rule.prepare::<Request, bool>().unwrap();
    let mut ours = calls(&requests, |request| prepared.call(&request).unwrap());

    // The others get their best case: a context that is made once, and a role that is a number.
    const TEXT: &str = "role == 2 || owner && size <= 4096";
    let (tree, mut variables) = (
        evalexpr::build_operator_tree::<evalexpr::DefaultNumericTypes>(TEXT).unwrap(),
        evalexpr::HashMapContext::new(),
    );
    let mut evalexpr = calls(&requests, |request| {
        variables.set_value("role".into(), evalexpr::Value::Int(request.role as i64)).unwrap();
        variables.set_value("owner".into(), evalexpr::Value::Boolean(request.owner)).unwrap();
        variables.set_value("size".into(), evalexpr::Value::Int(request.size as i64)).unwrap();
        tree.eval_boolean_with_context(&variables).unwrap()
    });
    let environment = std::sync::Arc::new(cel::Env::stdlib());
    let (program, mut activation) = (environment.compile(TEXT).unwrap(), cel::Context::with_env(environment));
    let mut cel = calls(&requests, |request| {
        activation.add_variable_from_value("role", request.role as i64);
        activation.add_variable_from_value("owner", request.owner);
        activation.add_variable_from_value("size", request.size as i64);
        program.execute(&activation).unwrap() == cel::Value::Bool(true)
    });

    let [ours, evalexpr, cel] = race(7, [&mut ours, &mut evalexpr, &mut cel]).map(nanoseconds);
    println!("\n| | a call | over `Prepared` |\n|---|---|---|");
    for (name, time) in [("Prepared::call", ours), ("evalexpr", evalexpr), ("cel", cel)] {
        println!("| `{name}` | {time:.0} ns | {:.1}× |", time / ours);
    }
}
