//! `Context`, `Term` and `Data` as a program uses them.

mod common;

use common::{hash, term};
use stlc::{Context, Error, ErrorKind, Expr, Limits, Prepared, Term, Type, Value, Verdict, stlc};

stlc! {
    enum Role { Guest, Member(nat), Admin }
    struct Request { role: Role, owner: bool }
    struct Tagged<A> { value: Option<A>, r#type: (nat, ()) }
    struct Hooks { on_change: nat -> bool -> bool }
    struct Secret { key: base }

    const IS_ADMIN = |r: Request| r.role == Role::Admin;
}

mod elsewhere {
    stlc::stlc! {
        pub enum Role { Admin, Guest }
        pub const GUEST = Role::Guest;
    }
}

const REQUEST: Request = Request { role: Role::Member(3), owner: true };

fn kind<T: std::fmt::Debug>(result: Result<T, Error>) -> ErrorKind {
    result.unwrap_err().kind()
}

#[test]
fn public_types_can_be_sent_and_shared() {
    fn check<T: Clone + Send + Sync + std::fmt::Debug + std::panic::UnwindSafe + 'static>() {}
    check::<(Term, Type, Value, Expr, Context, Error, Limits, Verdict, Prepared<bool, bool>)>();
    let constant: &'static Term = &IS_ADMIN;
    assert_eq!(format!("{constant:?}"), "Term(|r: Request| r.role == Role::Admin : Request -> bool)");
}

#[test]
fn equality_ignores_names_types_and_lets_and_reduces_nothing() {
    for (a, b) in
        [("|x| x", "|y: bool| y"), ("{ let a = |x| x; |y| (a, a) }", "|y| (|x| x, |z| z)"), ("let unused = 1; 2", "2")]
    {
        assert!(term(a) == term(b) && hash(&term(a)) == hash(&term(b)), "{a} and {b}");
    }
    for (a, b) in
        [("|x, y| x", "|x, y| y"), ("(|x| x)(1)", "1"), ("|y| { let a = |x| y; a }", "|y, x| x"), ("None", "()")]
    {
        assert!(term(a) != term(b) && hash(&term(a)) != hash(&term(b)), "{a} and {b}");
    }
}

#[test]
fn values_become_terms_and_come_back() {
    let value = (REQUEST, Tagged { value: Some(Err::<bool, u64>(u64::MAX)), r#type: (1, ()) });
    let term = Term::from(value);
    assert_eq!(term.ty().to_string(), "(Request, Tagged<Result<bool, nat>>)");
    assert_eq!(term.extract::<(Request, Tagged<Result<bool, u64>>)>().unwrap(), value);
    assert_eq!(Term::from(REQUEST).to_string(), "Request { role: Role::Member(3), owner: true }");
    assert_eq!(Request::try_from(Term::from(REQUEST)).unwrap(), REQUEST);
}

#[test]
fn a_value_of_the_wrong_type_converts_to_an_error() {
    assert_eq!(kind(Role::try_from(&Term::from(REQUEST))), ErrorKind::Type);
    assert_eq!(kind(term("|x| x").extract::<bool>()), ErrorKind::Type);
    assert_eq!(kind(term("assume p: bool; Some(p)").extract::<Option<bool>>()), ErrorKind::Type);
    assert_eq!(kind(IS_ADMIN.prepare::<Role, bool>()), ErrorKind::Type);
    assert_eq!(kind(IS_ADMIN.apply(&Term::from(true))), ErrorKind::Type);
    assert_eq!(kind(Term::from(true).apply(&Term::from(true))), ErrorKind::Type);
}

#[test]
fn functions_and_opaque_types_in_a_struct_have_rust_types() {
    let hooks = Hooks { on_change: |n, b| b && n > 0 };
    assert!((hooks.on_change)(1, true));
    let secret = Secret { key: term("assume k: base; k") };
    assert_eq!(secret.clone(), secret);
}

#[test]
fn a_rule_read_at_run_time_uses_the_programs_own_types() {
    let mut context = Context::new();
    context.declare::<Request>().unwrap();
    let rule = context.parse("|r: Request| match r.role { Role::Member(n) => n * 2, _ => 0 }").unwrap();
    assert_eq!(rule.apply(&REQUEST.into()).unwrap().extract::<u64>().unwrap(), 6);
    let mut prepared = rule.prepare::<Request, u64>().unwrap();
    assert_eq!(kind(prepared.call(&Request { role: Role::Member(u64::MAX), ..REQUEST })), ErrorKind::Overflow);
    assert_eq!(prepared.call(&REQUEST).unwrap(), 6);
}

#[test]
fn equal_declarations_combine_and_namesakes_do_not() {
    let same = term(
        "enum Role { Guest, Member(nat), Admin } struct Request { role: Role, owner: bool } Request { role: Role::Admin, owner: false }",
    );
    assert!(IS_ADMIN.apply(&same).unwrap().extract::<bool>().unwrap());

    let mut context = Context::new();
    context.declare::<Role>().unwrap();
    assert_eq!(kind(context.declare::<elsewhere::Role>()), ErrorKind::Type);
    assert_eq!(kind(context.define("guest", &elsewhere::GUEST)), ErrorKind::Type);
    assert_eq!(kind(context.load("enum Role { Other }")), ErrorKind::Type);
    assert!(elsewhere::GUEST.extract::<Role>().unwrap_err().to_string().contains("both named `Role`"));
    assert_ne!(elsewhere::GUEST, Term::from(Role::Guest));

    let (a, b) = (term("assume x: bool; |_| x"), term("assume x: nat; x"));
    assert_eq!(
        (kind(a.apply(&b)), kind(a.convertible(&b)), kind(a.equivalent(&b))),
        (ErrorKind::Type, ErrorKind::Type, ErrorKind::Type)
    );
}

#[test]
fn after_an_error_a_context_is_as_it_was() {
    let mut context = Context::new();
    context.load("let a = 1;").unwrap();
    for text in ["let a = true; type T; let b = oops;", "let a = true; assert!(|b| b);", "let a = true; let"] {
        context.load(text).unwrap_err();
        assert_eq!(context.parse("a").unwrap().ty().to_string(), "nat");
        assert_eq!(kind(context.parse("|t: T| t")), ErrorKind::Scope);
    }
}

#[test]
fn a_definition_keeps_what_its_names_meant() {
    let mut context = Context::new();
    context.load("let a = 1; let b = a;").unwrap();
    context.define("a", &IS_ADMIN).unwrap();
    assert_eq!(
        context.parse("(a(Request { role: Role::Admin, owner: true }), b)").unwrap().extract::<(bool, u64)>().unwrap(),
        (true, 1)
    );
    assert_eq!(kind(context.define("not a name", &IS_ADMIN)), ErrorKind::Syntax);
}

#[test]
fn the_text_of_a_block_loads_at_run_time() {
    let mut context = Context::new();
    let block = "/// Docs.\n#[derive(Default)] pub(crate) struct S { #[doc = \"]\"] pub n: nat }
        pub const fn get(s: S) -> nat { s.n } #[cfg(any())] pub const ONE: nat = get(S { n: 1 }); fn unit() {}";
    context.load(block).unwrap();
    assert_eq!(context.parse("(ONE, unit())").unwrap().extract::<(u64, ())>().unwrap(), (1, ()));
}

#[test]
fn an_error_in_an_expr_quotes_the_part_that_is_wrong() {
    let error =
        Context::new().check(&Expr::lam("x", Expr::cond(Expr::nat(1), Expr::var("x"), Expr::var("x")))).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Type, None));
    assert!(error.report().contains("in `1`"), "{error:?}");
    assert_eq!(kind(Context::new().check(&Expr::match_on(Expr::nat(1), []))), ErrorKind::Type);
}

#[test]
fn limits_are_handed_on_and_text_cannot_raise_them() {
    let context = Context::with_limits(Limits::default().with_steps(1_000));
    let repeat = context.parse("#![limits(steps = 1_000_000)] |n| iter(n, |b| !b, true)").unwrap();
    for derived in [repeat.normalize(), repeat.weak_head(), repeat.eta_long(), repeat.eval().unwrap().read_back()] {
        let applied = derived.unwrap().apply(&Term::from(5_000)).unwrap();
        assert_eq!(kind(applied.normalize()), ErrorKind::Limit);
        assert!(applied.with_limits(Limits::default()).extract::<bool>().unwrap());
    }
}
