//! The run-time API of commit 9578a15.

use stlc::{
    Context, Data, Difference, Error, ErrorKind, Expr, ExprView, Limits, Operator, Pattern, Prepared, Term, Type,
    Value, Verdict,
};

#[test]
fn a_bare_integer_is_a_u64() -> Result<(), Error> {
    assert_eq!(Term::from(3).ty().to_string(), "nat");
    assert_eq!(Term::from(3).ty(), Term::parse("3")?.ty());
    assert_eq!(Term::from((true, 5_000_000_000)).to_string(), "(true, 5000000000)");
    assert!(Term::parse("|n| n < 10")?.prepare::<_, bool>()?.call(&4)?);
    assert_eq!(Term::parse("|n| n - 5")?.apply(&Term::from(3))?.extract::<u64>()?, 0);
    Ok(())
}

#[test]
fn every_operation_on_a_term_is_there() -> Result<(), Error> {
    let term: Term = "(|f, y| f(y))(|x| x)".parse()?;
    let (ty, value): (Type, Value) = (term.ty(), term.eval()?);
    assert_eq!(format!("{ty} {value:?}"), "A -> A Value(|y| (|x| x)(y))");
    assert_eq!(value.read_back()?, term.normalize()?);
    assert_eq!(format!("{:#} {}", term.weak_head()?, term.eta_long()?.de_bruijn()), "λy. (λx. x) y λ 0");
    assert!(!term.is_normal() && term.convertible(&Term::parse("|z| z")?)?);
    let mut prepared: Prepared<(bool, u64), (bool, u64)> = term.with_limits(Limits::NONE).prepare()?;
    assert_eq!(prepared.call(&(true, 1))?, (true, 1));
    Ok(())
}

#[test]
fn a_context_loads_defines_and_declares() -> Result<(), Error> {
    fn declare<T: Data>(context: &mut Context) -> Result<(), Error> {
        context.declare::<T>()
    }
    const LIMITS: Limits = Limits::NONE.with_input_size(999).with_nesting(99).with_type_size(99).with_steps(9999);
    let mut context = Context::with_limits(LIMITS.with_memory(1 << 20).with_solver_effort(99_999));
    let (): () = context.load("use prelude; let six = mul(two, three);")?;
    context.define("quota", &Term::from(4096))?;
    declare::<Option<(bool, Result<u64, ()>)>>(&mut context)?;
    assert_eq!(context.parse("quota + to_nat(six)")?.extract::<u64>()?, 4102);
    Ok(())
}

#[test]
fn errors_have_their_kinds_and_places() {
    let kind = |text| Term::parse(text).and_then(|term| term.normalize()).unwrap_err().kind();
    let texts = ["(", "x", "1(2)", "18446744073709551615 + 1", "assert!(false); 1", "use \"a\"; 1"];
    use ErrorKind::*;
    assert_eq!(texts.map(kind), [Syntax, Scope, Type, Overflow, Assertion, Io]);
    let error = Term::parse("|x| oops").unwrap_err();
    assert!(error.span() == Some(4..8) && error.report().contains("oops"));
}

#[test]
fn a_verdict_comes_with_its_difference() -> Result<(), Error> {
    let Verdict::Different(why) = Term::parse("|n| n < 7")?.equivalent(&Term::parse("|n| n <= 7")?)? else { panic!() };
    let why: Difference = why;
    assert!(why.arguments() == [Term::from(7)] && why.assumptions().is_empty());
    assert_eq!(Term::parse("|a| a + 1 > a")?.equivalent(&Term::parse("|_| true")?)?, Verdict::Equal);
    Ok(())
}

#[test]
fn syntax_is_built_and_viewed() -> Result<(), Error> {
    let arms: [(Pattern, Expr); 2] = [("0".parse()?, Expr::bool(true)), ("_".parse()?, Expr::bool(false))];
    let sum = Expr::binary(Operator::Add, Expr::field(Expr::ascribe(Expr::var("p"), "(nat,)")?, "0"), Expr::nat(1));
    let body = Expr::let_in("n", sum, Expr::cond(Expr::match_on(Expr::var("n"), arms), Expr::nat(1), Expr::nat(2)));
    let term = Context::new().check(&Expr::app(Expr::lam("p", body), Expr::tuple([Expr::nat(4)])))?;
    assert!(matches!(term.normalize()?.to_expr().view(), ExprView::Nat(2)));
    let not = Term::parse("|a| !a")?.to_expr();
    let ExprView::Lam { param, body, .. } = not.view() else { panic!() };
    assert!(param.name() == Some("a") && matches!(body.view(), ExprView::Cond(..)));
    let data = Expr::structure("S", [("e", Expr::variant("E", "X"))]);
    assert!(matches!(data.view(), ExprView::Struct("S", fields) if fields.len() == 1));
    Ok(())
}
