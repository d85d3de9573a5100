//! The type checker as a textbook has it: the twin of [`paper`](crate::paper), for `Γ ⊢ t : T`.
//!
//! Each form of term has one rule, and each parameter says its type. So a type is computed from the types of the parts,
//! and nothing is ever guessed. The checker of `stlc` infers what is left out; where nothing is, the two agree.
//!
//! [`Term`] and [`Type`] are this module's own, and not those of `stlc`. They will gain no variant, so a `match` on one needs no `_`.
//!
//! ```
//! use stlc_explain::checker::{Term, Type, TypeError, type_of};
//!
//! let identity = Term::Lam("x".into(), Type::Bool, Term::Var("x".into()).into());
//! let applied = Term::App(identity.into(), Term::Unit.into());
//! assert_eq!(type_of(&[], &applied), Err(TypeError::Mismatch { expected: Type::Bool, found: Type::Unit }));
//! ```

/// `T ::= Bool | Unit | T → T | T × T | T + T`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Type {
    Bool,
    Unit,
    Arrow(Box<Type>, Box<Type>),
    Product(Box<Type>, Box<Type>),
    Sum(Box<Type>, Box<Type>),
}

/// `t ::= x | λx:T. t | t t | let x = t in t | true | false | if t then t else t | unit | ⟨t, t⟩ | fst t | snd t |
/// inl t as T | inr t as T | case t of inl x ⇒ t | inr x ⇒ t`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Term {
    Var(String),
    Lam(String, Type, Box<Term>),
    App(Box<Term>, Box<Term>),
    Let(String, Box<Term>, Box<Term>),
    Bool(bool),
    If(Box<Term>, Box<Term>, Box<Term>),
    Unit,
    Pair(Box<Term>, Box<Term>),
    Fst(Box<Term>),
    Snd(Box<Term>),
    Inl(Box<Term>, Type),
    Inr(Box<Term>, Type),
    Case(Box<Term>, (String, Box<Term>), (String, Box<Term>)),
}

/// The premise that does not hold.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum TypeError {
    Unbound(String),
    Mismatch { expected: Type, found: Type },
    NotAFunction(Type),
    NotAProduct(Type),
    NotASum(Type),
}

/// The `T` for which `Γ ⊢ t : T`. The innermost variable of `context` is last.
///
/// # Errors
/// If there is no such `T`.
pub fn type_of(context: &[(&str, &Type)], term: &Term) -> Result<Type, TypeError> {
    // The two sorts of premise: `Γ ⊢ t : T`, and `Γ, x:S ⊢ t : T`.
    let of = |term| type_of(context, term);
    let under = |name: &str, ty: &Type, term| type_of(&[context, &[(name, ty)]].concat(), term);
    match term {
        // T-Var     x:T ∈ Γ  ⟹  Γ ⊢ x : T
        Term::Var(name) => match context.iter().rfind(|(bound, _)| bound == name) {
            Some(&(_, ty)) => Ok(ty.clone()),
            None => Err(TypeError::Unbound(name.clone())),
        },
        // T-Abs     Γ, x:S ⊢ t : T  ⟹  Γ ⊢ λx:S. t : S → T
        Term::Lam(name, from, body) => Ok(Type::Arrow(from.clone().into(), under(name, from, body)?.into())),
        // T-App     Γ ⊢ f : S → T  and  Γ ⊢ a : S  ⟹  Γ ⊢ f a : T
        Term::App(function, argument) => match of(function)? {
            Type::Arrow(from, to) => same(*from, of(argument)?).and(Ok(*to)),
            other => Err(TypeError::NotAFunction(other)),
        },
        // T-Let     Γ ⊢ s : S  and  Γ, x:S ⊢ t : T  ⟹  Γ ⊢ let x = s in t : T
        Term::Let(name, value, body) => under(name, &of(value)?, body),
        // T-True, T-False
        Term::Bool(_) => Ok(Type::Bool),
        // T-If      Γ ⊢ c : Bool  and  Γ ⊢ a : T  and  Γ ⊢ b : T  ⟹  Γ ⊢ if c then a else b : T
        Term::If(condition, yes, no) => {
            same(Type::Bool, of(condition)?)?;
            same(of(yes)?, of(no)?)
        }
        // T-Unit
        Term::Unit => Ok(Type::Unit),
        // T-Pair    Γ ⊢ a : S  and  Γ ⊢ b : T  ⟹  Γ ⊢ ⟨a, b⟩ : S × T
        Term::Pair(first, second) => Ok(Type::Product(of(first)?.into(), of(second)?.into())),
        // T-Proj1   Γ ⊢ p : S × T  ⟹  Γ ⊢ fst p : S
        Term::Fst(pair) => Ok(factors(of(pair)?)?.0),
        // T-Proj2   Γ ⊢ p : S × T  ⟹  Γ ⊢ snd p : T
        Term::Snd(pair) => Ok(factors(of(pair)?)?.1),
        // T-Inl     Γ ⊢ a : S  ⟹  Γ ⊢ inl a as S + T : S + T
        Term::Inl(value, sum) => same(summands(sum.clone())?.0, of(value)?).and(Ok(sum.clone())),
        // T-Inr     Γ ⊢ b : T  ⟹  Γ ⊢ inr b as S + T : S + T
        Term::Inr(value, sum) => same(summands(sum.clone())?.1, of(value)?).and(Ok(sum.clone())),
        // T-Case    Γ ⊢ s : S + T  and  Γ, x:S ⊢ a : U  and  Γ, y:T ⊢ b : U  ⟹  Γ ⊢ case s of inl x ⇒ a | inr y ⇒ b : U
        Term::Case(subject, (x, if_left), (y, if_right)) => {
            let (left, right) = summands(of(subject)?)?;
            same(under(x, &left, if_left)?, under(y, &right, if_right)?)
        }
    }
}

/// Where a rule has one letter twice, the two types must be equal.
fn same(expected: Type, found: Type) -> Result<Type, TypeError> {
    if expected == found { Ok(found) } else { Err(TypeError::Mismatch { expected, found }) }
}

fn factors(ty: Type) -> Result<(Type, Type), TypeError> {
    if let Type::Product(first, second) = ty { Ok((*first, *second)) } else { Err(TypeError::NotAProduct(ty)) }
}

fn summands(ty: Type) -> Result<(Type, Type), TypeError> {
    if let Type::Sum(left, right) = ty { Ok((*left, *right)) } else { Err(TypeError::NotASum(ty)) }
}
