//! Types that are parsed, built and taken apart, and terms that are not checked.

use stlc::{Context, ErrorKind, Expr, ExprView, Form, Term, Type, TypeView};

fn rebuilt(ty: &Type) -> Type {
    let view: TypeView<'_> = ty.view();
    match view {
        TypeView::Var(number) => Type::var(number),
        TypeView::Base(name) => Type::base(name),
        TypeView::Bool => Type::bool(),
        TypeView::Nat => Type::nat(),
        TypeView::Empty => Type::empty(),
        TypeView::Arrow(from, to) => Type::arrow(rebuilt(&from), rebuilt(&to)),
        TypeView::Tuple(parts) => Type::tuple(parts.iter().map(rebuilt)),
        TypeView::Sum(left, right) => Type::sum(rebuilt(&left), rebuilt(&right)),
        other => panic!("{other:?}"),
    }
}

#[test]
fn types_are_parsed_built_and_taken_apart() {
    let ty = Context::textbook().parse_type("σ × _ → Bool + Nat → ⊥").unwrap();
    assert_eq!(rebuilt(&ty), ty);
    let general: Type = "A -> Option<B>".parse().unwrap();
    let instance = general.substitute(|number: usize| (number == 1).then(Type::nat));
    let TypeView::Arrow(from, to) = instance.view() else { panic!("a function") };
    assert_eq!((from, to.view().clone()), (Type::var(0), TypeView::Named("Option", vec![Type::nat()])));
    assert_eq!("u8".parse::<Type>().unwrap().view(), TypeView::Named("u8", Vec::new()));
    assert_eq!("(".parse::<Type>().unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn terms_are_parsed_with_no_check() {
    let (context, usual) = (Context::textbook(), "(|x| x(x))(1)".parse::<Expr>().unwrap());
    for expr in [usual, context.parse_expr("(λx. x x) 1").unwrap()] {
        assert!(matches!(expr.view(), ExprView::App(..)));
        assert_eq!(context.check(&expr).unwrap_err().kind(), ErrorKind::Type);
    }
}

#[test]
fn a_term_keeps_its_context_and_its_constants() {
    let term = Context::textbook().parse("y: B, x: A ⊢ x").unwrap();
    assert_eq!(term.context(), [("y".to_owned(), Type::base("B")), ("x".to_owned(), Type::base("A"))]);
    let constant = Context::textbook().parse("succ").unwrap().subterm().unwrap();
    assert!(matches!(constant.form(), Form::Constant));
}

#[test]
fn an_ordering_is_data() {
    let ordering = Term::parse("1u8.cmp(&2)").unwrap().extract::<std::cmp::Ordering>().unwrap();
    assert_eq!(ordering, std::cmp::Ordering::Less);
}
