//! Macro calls of commit 9578a15. Later releases may warn of them.
#![allow(deprecated, non_camel_case_types)]

use stlc::{Context, Term, stlc};

const FOUR: Term = stlc!(let two = λs z. s (s z); λf x. two (two f) x);

stlc! {
    use prelude;

    /// A role.
    #[derive(PartialOrd, Default)]
    pub enum Role { #[default] Guest, Member, Admin }
    pub enum Plan { Free, Team(nat) }
    pub struct Request { pub role: Role, pub owner: bool, pub size: nat }
    pub struct Both<A, B> { pub left: A, pub right: B }
    type Test<A> = A -> bool;
    type u64_pair = (nat, nat);

    pub const N: nat = 1;
    pub const B: bool = true;
    pub const PAIR: u64_pair = (1, 2);
    pub const SUFFIXED = 3u64;

    let either<A>: Test<A> -> Test<A> -> Test<A> = |p, q| |x| p(x) || q(x);
    let admin = |r: Request| r.role == Role::Admin;
    let quota = |plan| match plan { Plan::Free | Plan::Team(0) => 100, Plan::Team(seats) => seats * 500 };

    pub fn may_read(r: Request) -> bool { r.role != Role::Guest || r.owner }
    pub fn may_write(r: Request) -> bool { either(admin, |r| r.owner && r.size <= 4096)(r) }
    pub const fn less(a: nat, b: nat) -> nat { a - b }
    pub fn cube(x: nat) -> nat { three(|y| y * x, 1) }
    pub fn fibonacci(n: nat) -> nat { iter(n, |p| (p.1, p.0 + p.1), (0, 1)).0 }
    pub fn compose<A, B, C>(f: B -> C, g: A -> B) -> A -> C { |x| f(g(x)) }
    pub fn flipped<A, B>(both: Both<A, B>) -> Both<B, A> { Both { left: both.right, right: both.left } }

    assert!(|r| !may_write(r) || may_read(r));
    assert!(|seats| quota(Plan::Team(seats)) >= quota(Plan::Free), "a team has no less");
    assert_eq!(|a, b| !(a && b), |a, b| !a || !b);
    assert_ne!(|f: bool -> bool, b| f(f(b)), |f, b| f(b));
}

mod own_names {
    stlc::stlc! {
        type u8;
        pub struct i32 { pub min: nat -> nat, pub max: nat }
        pub enum usize { Small, Large }
        type f64 = nat;
        type u64 = nat;
        let min = |a, b| if a < b { a } else { b };
        let lambda = |x| x;
        let matches = |b| !b;
        pub const KEEP = |x: u8| lambda(x);
        pub const CALL = |x: i32, y| x.min(y) + x.max;
        pub const ALIASED: u64 = 2;
        pub fn smaller(a: f64, b: u64) -> nat { min(a - b, b) }
        pub fn is_small(size: usize) -> bool { matches(size == usize::Large) }
    }
}

#[test]
fn constants_are_terms() {
    let terms: [&'static Term; 6] = [&FOUR, &N, &B, &PAIR, &SUFFIXED, &own_names::ALIASED];
    let shown = terms.map(|term| format!("{term} : {}", term.ty()));
    let four = "|f, x| f(f(f(f(x)))) : (A -> A) -> A -> A";
    assert_eq!(shown, [four, "1 : nat", "true : bool", "(1, 2) : (nat, nat)", "3 : nat", "2 : nat"]);
}

#[test]
fn a_literal_that_nothing_constrains_is_a_nat() {
    let types =
        [stlc!(3u64), stlc!(|a, b| a + b), stlc!(|a| !a), stlc!(|a, b| a < b)].map(|term| term.ty().to_string());
    assert_eq!(types, ["nat", "nat -> nat -> nat", "bool -> bool", "nat -> nat -> bool"]);
    assert_eq!((stlc!(2 - 5), stlc!(2u64 - 5u64), less(2, 5)), (Term::from(0), Term::from(0), 0));
}

#[test]
fn the_users_own_names_win() {
    assert_eq!(own_names::KEEP.ty().to_string(), "u8 -> u8");
    assert_eq!(own_names::CALL.to_string(), "|x: i32, y| x.min(y) + x.max");
    assert!(own_names::smaller(2, 5) == 0 && own_names::is_small(own_names::usize::Small));
}

#[test]
fn functions_and_types_are_plain_rust() -> Result<(), stlc::Error> {
    const REQUEST: Request = Request { role: Role::Member, owner: true, size: 100 };
    const ANSWERS: (bool, bool, u64, u64) = (may_read(REQUEST), may_write(REQUEST), cube(2), fibonacci(10));
    assert_eq!(ANSWERS, (true, true, 8, 55));
    assert_eq!(compose(|n: u64| n.to_string(), fibonacci)(10), "55");
    assert_eq!(flipped(Both { left: "a".to_owned(), right: 1 }).right, "a");
    assert!(Role::default() < Role::Admin && std::collections::HashSet::from([Plan::Team(1), Plan::Free]).len() == 2);
    assert_eq!(format!("{REQUEST:?}"), "Request { role: Member, owner: true, size: 100 }");
    assert_eq!(Request::try_from(Term::from(REQUEST))?, REQUEST);

    let mut context = Context::new();
    context.declare::<Request>()?;
    assert!(context.parse("|r: Request| r.size - 200 == 0")?.prepare::<Request, bool>()?.call(&REQUEST)?);
    Ok(())
}

#[test]
fn a_call_takes_a_string_limits_and_files() {
    assert_eq!(stlc!(r"\f x' -> f · x' -- apply"), stlc!(|f, x| f(x)));
    assert_eq!(stlc!(#![limits(steps = 100_000_000)] iter(1000, |n| n + 1, 0)), Term::from(1000));
    assert_eq!(stlc!(use "tests/released/files/rules.stlc"; answer), Term::from(42));
}
