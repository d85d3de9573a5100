//! No input hangs or crashes anything. Every test here runs on a stack of 2 MiB.

mod common;

use common::hostile::{self, doubling_chain, lines};
use common::size::{is_full, scaled};
use common::{error, hash, on_small_stack, term};
use stlc::{Context, ErrorKind, Expr, Limits, Term, Verdict, stlc};

const NUMERAL: Term = stlc!(use prelude; let ten = from_nat(10); mul(ten, mul(mul(ten, ten), mul(ten, ten))));

#[test]
fn a_numeral_of_100_000_is_a_constant() {
    on_small_stack(|| {
        let text = format!("|s, z| {}z{}", "s(".repeat(100_000), ")".repeat(100_000));
        assert_eq!(NUMERAL.to_string(), text);
        assert_eq!(NUMERAL.de_bruijn().to_string().matches('1').count(), 100_000);
        let parsed = term(&text);
        assert!(parsed == NUMERAL && hash(&parsed) == hash(&NUMERAL) && NUMERAL.is_normal());
        assert_ne!(NUMERAL, term("|s, z| iter(99_999, s, z)").normalize().unwrap());
    });
}

#[test]
fn hostile_programs_end_in_a_short_limit_error() {
    on_small_stack(|| {
        let low = Limits::default().with_steps(2_000_000).with_solver_effort(500_000);
        let context = Context::with_limits(if is_full() { Limits::default() } else { low });
        for (name, program) in hostile::all() {
            let error = context.parse(&program).and_then(|term| term.normalize()).expect_err(name);
            assert_eq!(error.kind(), ErrorKind::Limit, "{name}");
            assert!(
                error.report().len() < 2_000 && error.to_string().contains("raise it with `Limits::with_"),
                "{name}: {error:?}"
            );
        }
    });
}

#[test]
fn messages_stay_short_when_types_and_terms_are_huge() {
    let wide = format!("{{ let d = |x| (x, x); !{}true{} }}", "d(".repeat(200), ")".repeat(200));
    for text in [
        wide,
        format!("({} true) + 1", "|x| ".repeat(5_000)),
        "x".repeat(100_000),
        format!("true({})", lines(9_000, |i| format!("{i},"))),
    ] {
        assert!(error(&text).report().len() < 2_000, "{}", error(&text).report());
    }
}

/// Does everything that can be done with a term.
fn exercise(term: &Term) {
    let normal = term.normalize().unwrap();
    assert!(
        normal.is_normal()
            && term.convertible(&normal).unwrap()
            && term.weak_head().unwrap().convertible(term).unwrap()
    );
    assert_eq!(term.equivalent(&term.eta_long().unwrap()).unwrap(), Verdict::Equal);
    for text in [format!("{normal}"), format!("{normal:#}")] {
        let parsed = common::term(&text);
        assert!(parsed == normal && hash(&parsed) == hash(&normal));
    }
    let (ty, expr) = (term.ty(), term.to_expr());
    assert!(
        ty == normal.ty()
            && hash(&ty) == hash(&normal.ty())
            && !format!("{ty:?} {:?}", term.eval().unwrap()).is_empty()
    );
    assert!(Context::new().check(&expr).unwrap() == *term && hash(&expr) == hash(&expr.clone()));
}

#[test]
fn ten_thousand_levels_of_anything_are_fine() {
    on_small_stack(|| {
        let depth = scaled(10_000);
        let nested =
            |open: &str, middle: &str, close: &str| format!("{}{middle}{}", open.repeat(depth), close.repeat(depth));
        hostile::FAMILIES.iter().for_each(|(_, family)| exercise(&term(&family(depth))));
        for text in [
            nested("(", "true", ")"),
            nested("{ let a = ", "1", "; a }"),
            format!("|b| {}", nested("!", "b", " && b")),
            format!("|x: {}| true", nested("Option<", "bool", ">")),
            format!("|f: {}| true", nested("bool -> ", "bool", "")),
            format!("|o| match o {{ {} => 1, _ => 0 }}", nested("Some(", "1", ")")),
            format!("{}{}", nested("(", "1", ",)"), ".0".repeat(depth)),
        ] {
            exercise(&term(&text));
        }
    });
}

#[test]
fn a_hundred_thousand_definitions_and_a_long_chain_of_types_are_fine() {
    on_small_stack(|| {
        let (mut context, count, depth) = (Context::new(), scaled(100_000), scaled(10_000));
        context.load(&format!("let d0 = 0; {}", lines(count, |i| format!("let d{i} = d{} + 1;", i - 1)))).unwrap();
        assert_eq!(context.parse(&format!("d{count}")).unwrap().extract::<u64>().unwrap(), count as u64);
        let chain = lines(depth, |i| format!("struct S{i} {{ next: S{} }}", i + 1));
        context.load(&format!("{chain} struct S{} {{}}", depth + 1)).unwrap();
        assert_eq!(context.parse("|s: S1| s.next").unwrap().ty().to_string(), "S1 -> S2");
    });
}

#[test]
fn a_normal_form_of_two_million_nodes_is_within_the_defaults() {
    on_small_stack(|| {
        let calls = scaled(1_000_000);
        let normal = term(&format!("|s, z| iter({calls}, s, z)")).normalize().unwrap();
        assert_eq!(normal.to_string().len(), "|s, z| z".len() + 3 * calls);
    });
}

#[test]
fn an_expr_of_any_depth_or_width_is_safe() {
    on_small_stack(|| {
        let depth = scaled(1_000_000);
        let deep = (0..depth).fold(Expr::bool(true), |inner, _| Expr::tuple([inner]));
        assert_eq!(deep.clone().to_string().len(), 3 * depth + 4);
        assert_eq!(Context::new().check(&deep).unwrap_err().kind(), ErrorKind::Limit);
        let shared = (0..60).fold(Expr::bool(true), |inner, _| Expr::cond(inner.clone(), inner.clone(), inner));
        assert_eq!(
            Context::with_limits(Limits::default().with_steps(1_000_000)).check(&shared).unwrap_err().kind(),
            ErrorKind::Limit
        );
    });
}

const CHAIN: Term = stlc!(use prelude; |x: bool, f: bool -> bool -> bool| iter(60, W(f), x));

#[test]
fn what_evaluation_shares_stays_shared() {
    on_small_stack(|| {
        let calls = term(&format!(
            "|x: bool, f: bool -> bool -> bool| {}",
            doubling_chain("f(x, x)", |a| format!("f({a}, {a})"))
        ));
        assert!(CHAIN == calls && hash(&CHAIN) == hash(&calls));
        assert!(CHAIN.to_string().starts_with("|x, f| { let v1 = f(x, x); let v2 = f(v1, v1); "));
        assert_ne!(
            CHAIN,
            term("use prelude; |x: bool, f: bool -> bool -> bool| iter(61, W(f), x)").normalize().unwrap()
        );
        let ands = term(&format!("|x| {}", doubling_chain("x && x", |a| format!("{a} && {a}"))));
        let under_binders = term(&format!(
            "|x, f: bool -> (bool -> bool) -> bool| {}",
            doubling_chain("!x", |a| format!("f({a}, |y| {a})"))
        ));
        let closures = term(&format!(
            "|f: (nat -> nat) -> (nat -> nat) -> nat| {}",
            doubling_chain("|y| y", |a| format!("{{ let r = f({a}, {a}); |y| r }}"))
        ));
        for term in [calls, ands, under_binders, closures] {
            assert!(term.normalize().unwrap().to_string().len() < 4_000);
            exercise(&term);
        }
    });
}

#[test]
fn a_shared_generic_value_is_expanded_at_each_of_its_types() {
    let big = lines(150, |_| "id, ".to_owned());
    let shared = term(&format!(
        "|f: (bool -> bool) -> nat, g: ((nat -> nat) -> nat -> nat) -> nat| {{ let id = |x| (|y| y)(x); (f(id), g(id), ({big})) }}"
    ));
    assert!(shared.eta_long().unwrap().de_bruijn().to_string().starts_with("λ λ (1 (λ 0), 0 (λ λ 1 0), "));
}

#[test]
fn a_large_type_is_not_copied_for_each_node() {
    on_small_stack(|| {
        let (declarations, text) = hostile::wide_comparisons(2_000);
        let mut context = Context::with_limits(Limits::default().with_memory(64 << 20));
        context.load(&declarations).unwrap();
        let normal = context.parse(&text).unwrap().normalize().unwrap();
        assert_eq!(normal.to_string(), format!("{}true{}", "f(".repeat(2_000), ") == z".repeat(2_000)));
        assert_eq!((normal.eta_long().unwrap(), normal.annotated()), (normal.clone(), normal.to_expr()));
        let error = context.load(&format!("assert!({text});")).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Limit | ErrorKind::Assertion), "{error}");
    });
}

#[test]
fn parameters_whose_types_are_too_large_to_write_leave_the_whole_term_annotated() {
    let large = term(&format!("{{ let d = |x| (x, x); (|_| true)({}1{}) }}", "d(".repeat(40), ")".repeat(40)));
    assert_eq!(large.annotated().to_string(), format!("({large}: bool)"));
}
