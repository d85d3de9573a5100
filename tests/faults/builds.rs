//! What rustc must accept, refuse, or warn of.

use crate::common::scratch::Scratch;

#[test]
fn a_rust_type_must_be_the_one_that_was_proved_about() {
    let scratch = Scratch::new("twins");
    scratch.write("types.stlc", "enum Role { Guest, Admin(nat) } struct User { id: nat, paid: bool }");
    let block = "stlc::stlc! { use \"types.stlc\"; pub fn may(r: Role, u: User) -> bool { r != Role::Guest && u.paid } } fn main() {}";
    let with = |role: &str, user: &str| {
        scratch.messages(&format!("#[derive(Clone, Copy)] pub enum Role {{ {role} }} #[derive(Clone, Copy)] pub struct User {{ {user} }} {block}"))
    };
    let (role, user) = ("Guest, Admin(u64)", "pub id: u64, pub paid: bool");
    assert_eq!(with(role, user), "");
    for wrong in ["Guest, Admin(u64), Banned", "Guest(bool), Admin(u64)", "Guest, Admin(u32)", "Guest, Admin(u64, u64)"]
    {
        assert!(with(wrong, user).contains("error"), "{wrong}");
    }
    for wrong in
        ["pub id: u64, pub paid: bool, pub more: u64", "pub id: u8, pub paid: bool", "pub id: u64, pub paid: u8"]
    {
        assert!(with(role, wrong).contains("error"), "{wrong}");
    }
}

#[test]
fn warnings_are_rustcs_own() {
    let scratch = Scratch::new("warned");
    let function = "pub fn f(n: u8) -> u8 {\nmatch n { _ => 1,\n7 => 2 } }";
    let messages = scratch.messages(&format!("stlc::stlc! {{ {function} }} fn main() {{}}"));
    assert!(
        messages.starts_with("warning") && messages.contains("never reached") && messages.contains("main.rs:3:1"),
        "{messages}"
    );
    assert_eq!(scratch.messages(&format!("stlc::stlc! {{ #[allow(deprecated)] {function} }} fn main() {{}}")), "");
    assert!(scratch.messages("stlc::stlc! { #[cfg(test)] let x = 1; } fn main() {}").contains("no effect"));
    assert!(
        scratch
            .messages("fn main() { let _ = stlc::stlc!(|n| match n { _ => 1, 0 => 2 }); }")
            .contains("never reached")
    );
}

#[test]
fn calls_compile_wherever_they_stand() {
    let scratch = Scratch::new("placed");
    scratch.write("limit.stlc", "let limit = 9;");
    let main = r#"#![forbid(dead_code, deprecated, warnings)]
        macro_rules! item { ($i:item) => { stlc::stlc! { let f = true; $i } } }
        macro_rules! statement { ($s:stmt) => { stlc::stlc! { let f = true; $s; } } }
        item!(assert!(f););
        statement!(assert!(f));

        struct Holder;
        impl Holder {
            stlc::stlc! { use "limit.stlc"; fn fits(n: nat) -> bool { n <= limit } }
            stlc::stlc! { use "limit.stlc"; assert!(limit > 1); }
            stlc::stlc! { use "limit.stlc"; assert!(limit > 1); }
        }

        stlc::stlc! {
            const ONLY_INLINED: u8 = 1;
            enum Inner { Unused, Used { value: u8 } }
            fn helper(n: u8) -> u8 { match (Inner::Used { value: n }) { Inner::Used { value } => value + ONLY_INLINED, _ => 0 } }
            pub(crate) fn unused(n: u8) -> u8 { n }
            #[stlc(no_derive(Debug, Copy))]
            struct Secret(u8);
            fn pair(s: Secret) -> (Secret, Secret) { (s, Secret(helper(s.0))) }
        }

        impl std::fmt::Debug for Secret {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { write!(f, "<{}>", self.0) }
        }

        fn main() { print!("{} {:?}", Holder::fits(9), pair(Secret(1))); }"#;
    assert_eq!(scratch.run(main), "true (<1>, <2>)");
}

#[test]
fn a_refusal_points_at_its_cause() {
    let scratch = Scratch::new("blamed");
    for (block, words) in [
        ("type N;\nfn f(a: bool,\nn: N) -> bool { a }", "main.rs:3:4"),
        ("assume q: bool;\nfn f(a: bool) -> bool {\na && q }", "main.rs:3:6"),
        ("fn f(a: Outside) {}", "#[derive(stlc::Data)]"),
        ("fn f() -> bool { outside() }", "does not see Rust's items"),
    ] {
        let messages = scratch.messages(&format!("stlc::stlc! {{ {block} }} fn main() {{}}"));
        assert!(messages.contains(words), "{messages}");
    }
    // Which letters rustc knows depends on its version.
    assert!(!scratch.messages("stlc::stlc!(\"fn \\u{558}() {}\"); fn main() {}").contains("panicked"));
}
