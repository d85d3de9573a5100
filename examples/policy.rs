//! Access rules: built in as native code and proved when the crate compiles, or loaded at run time and proved then.
//!
//! `cargo run --example policy [FILE]` reads the rule `allow` from the file, by default `examples/policy.stlc`.

use std::process::ExitCode;

use stlc::{Context, Error, Term, Verdict, stlc};

stlc! {
    enum Role { Guest, Member, Admin }
    struct Request { role: Role, owner: bool, size: nat }

    let either = |p, q| |x| p(x) || q(x);
    let both = |p, q| |x| p(x) && q(x);
    let has_role = |role, r: Request| r.role == role;
    let owns = |r: Request| r.owner;
    let at_most = |limit, r: Request| r.size <= limit;

    fn may_read(r: Request) -> bool { !has_role(Role::Guest, r) || owns(r) }
    fn may_write(r: Request) -> bool { either(has_role(Role::Admin), both(owns, at_most(4096)))(r) }

    // The same rule as a term, for proofs at run time.
    const MAY_WRITE = may_write;

    assert!(|r| !may_write(r) || may_read(r), "whoever may write may read");
    assert!(|r| !has_role(Role::Admin, r) || may_write(r), "an admin is never locked out");
}

const REQUESTS: [Request; 3] = [
    Request { role: Role::Guest, owner: true, size: 10 },
    Request { role: Role::Member, owner: true, size: 2000 },
    Request { role: Role::Admin, owner: false, size: 1 << 20 },
];

/// Whether `rule` allows nothing that the built-in rule forbids, and if it does, what.
fn within_built_in(rule: &Term) -> Result<Verdict, Error> {
    let narrowed = stlc!(|limit, rule, r| rule(r) && limit(r)).apply(&MAY_WRITE)?.apply(rule)?;
    rule.equivalent(&narrowed)
}

fn run(path: &str) -> Result<bool, Error> {
    let mut context = Context::new();
    context.declare::<Request>()?;
    context.load_file(path)?;
    let rule = context.parse("(allow: Request -> bool)")?;

    match within_built_in(&rule)? {
        Verdict::Equal => println!("The loaded rule allows nothing that the built-in one forbids."),
        Verdict::Different(difference) => {
            let request: Request = difference.arguments()[0].extract()?;
            println!("Refused: the loaded rule would allow {request:?}.");
            return Ok(false);
        }
        _ => {
            println!("Refused: the loaded rule cannot be proved safe.");
            return Ok(false);
        }
    }

    let mut allow = rule.prepare::<Request, bool>()?;
    for request in REQUESTS {
        let (read, write, loaded) = (may_read(request), may_write(request), allow.call(&request)?);
        println!("{request:?}: read {read}, write {write}, write by the loaded rule {loaded}");
    }
    Ok(true)
}

fn main() -> ExitCode {
    let default = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/policy.stlc");
    match run(&std::env::args().nth(1).unwrap_or(default.to_owned())) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("{}", error.report());
            ExitCode::FAILURE
        }
    }
}
