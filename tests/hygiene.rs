//! No name that the product makes up meets one of the user's, from tokens, a string or a file.

mod common;

use common::scratch::Scratch;
use stlc::stlc;

stlc!("fn sub(__v3: nat, __v2: nat) -> nat { __v3 - __v2 }");

const OUTSIDE: u64 = 1;

stlc! {
    const N = 3;
    fn parameter(N: nat, OUTSIDE: nat) -> nat { N + OUTSIDE }

    struct T { n: nat }
    type Outer = T;
    let count = |n| iter(n, |t: T| T { n: t.n + 1 }, T { n: 0 }).n;
    fn tag<T>(value: T, n: nat) -> (T, nat) { (value, count(n)) }
    struct Holder<T> { own: T, outer: Outer }
}

#[test]
fn a_parameter_can_have_any_name() {
    assert_eq!((sub(10, 3), parameter(5, OUTSIDE)), (7, 6));
}

#[test]
fn a_type_parameter_hides_no_type() {
    assert_eq!(tag("a", 3), ("a", 3));
    let holder = Holder { own: true, outer: T { n: 1 } };
    assert_eq!(stlc::Term::from(holder).extract::<Holder<bool>>().unwrap(), holder);
}

/// Whatever names one build made up, the next gives to the user's items, fields and parameters.
#[test]
fn names_that_were_made_up_can_be_the_users() {
    let block = "pub struct S { pub n: nat }
        pub fn f((a, _): (bool, bool), s: S) -> nat { let q = s.n * s.n; (if a { q } else { 0 }) + iter(s.n, |k| k + q, 0) }";
    let main = "fn main() { print!(\"{}\", f((true, true), S { n: 2 })); }";
    let scratch = Scratch::new("made_up");
    scratch.write("src/main.rs", format!("stlc::stlc! {{ {block} }} {main}"));
    let mir = scratch.root.join("main.mir");
    scratch.succeed(&["rustc", "--", &format!("--emit=mir={}", mir.display())]);
    let mir = std::fs::read_to_string(mir).unwrap();
    let words = mir.split(|c: char| !c.is_alphanumeric() && c != '_');
    let names: std::collections::BTreeSet<&str> = words.filter(|word| word.starts_with("__")).collect();
    assert!(names.len() >= 10, "{names:?}");
    let items: String = names.iter().map(|name| format!("pub const {name} = 1; pub struct {name} {{}}\n")).collect();
    scratch.write("all.stlc", format!("{items} {block}"));
    for call in [format!("{items} {block}"), format!("{:?}", items.clone() + block), "pub use \"all.stlc\";".to_owned()]
    {
        assert_eq!(scratch.run(&format!("#![allow(nonstandard_style)] stlc::stlc! {{ {call} }} {main}")), "12");
    }
}
