//! [`Term`].

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

use stlc_core::delaborate::de_bruijn::DeBruijn;
use stlc_core::delaborate::subterm::Subterm;
use stlc_core::error::Error;
use stlc_core::limits::Limits;
use stlc_core::load::Loaded;
use stlc_core::passes::bytes;
use stlc_core::passes::declarations::Declarations;
use stlc_core::passes::link::{Linker, pruned};
use stlc_core::passes::sharing::Sharing;
use stlc_core::passes::{alpha, normal};
use stlc_core::support::loops::CollectVec;
use stlc_core::syntax::expr::Expr;
use stlc_core::typed::TypedTerm;
use stlc_core::types::ty::Type;
use stlc_core::warning::Warning;
use stlc_core::{eta, eval};
use stlc_prover::equivalence;

use crate::context::Context;
use crate::data::Data;
use crate::prepared::{self, Prepared};
use crate::value::Value;
use crate::verdict::Verdict;

/// A well-typed term, with its principal type.
///
/// - `==` and `Hash` are α-equivalence: names and types are ignored, `let`s are unfolded, and nothing is reduced.
/// - `{}` prints the Rust spelling and `{:#}` the textbook one. Both parse back to an equal term in the same context.
/// - A term keeps the [`Limits`] of the context that made it, and every operation obeys them and hands them on.
/// - Cloning is cheap.
///
/// ```
/// # use stlc_runtime::Term;
/// let term = Term::parse("(λf x. f (f x)) (λb. !b)")?;
/// assert_eq!(term.ty().to_string(), "bool -> bool");
/// assert_eq!(term.normalize()?.to_string(), "|x| !!x");
/// # Ok::<(), stlc_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Term {
    /// Not public API. A constant is written as a struct literal, since `&CONSTANT` would not be `'static` if it were
    /// the result of a call.
    #[doc(hidden)]
    pub __repr: Repr,
}

/// Where a term is kept.
#[derive(Clone)]
pub enum Repr {
    /// In the program's own bytes, as the macro encoded it.
    Static(&'static [u8]),
    /// On the heap.
    Shared(Arc<Held>),
}

pub struct Held {
    term: TypedTerm,
    text: Option<Box<FromText>>,
}

/// What only a term that was read from a text has.
struct FromText {
    warnings: Vec<Warning>,
    /// The `Γ` of the judgement that the term was read from.
    context: Option<Vec<(String, Type)>>,
}

impl Term {
    /// Reads and checks any declarations and a final term. It does not normalize.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// assert_eq!(Term::parse(r"\x. x")?, Term::parse("|y| y")?);
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Context::parse`].
    pub fn parse(text: &str) -> Result<Term, Error> {
        Context::new().parse(text)
    }

    /// The type. Normalizing keeps it, though the normal form by itself may have a more general one.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// assert_eq!(Term::parse("|x, y| x")?.ty().to_string(), "A -> B -> A");
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn ty(&self) -> Type {
        self.typed().ty.clone()
    }

    /// What was suspicious in the text that this term was read from. A term that is made from another has none.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// assert_eq!(Term::parse("|b| match b { _ => 1, true => 2 }")?.warnings().len(), 1);
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn warnings(&self) -> &[Warning] {
        self.text().map_or(&[], |text| &text.warnings)
    }

    /// Evaluates the term, by value and not under any λ.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// assert_eq!(Term::parse("1 + 2")?.eval()?.read_back()?.to_string(), "3");
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Limit`, or `Overflow` if a number that the result needs is past `u64::MAX`.
    pub fn eval(&self) -> Result<Value, Error> {
        Value::of(self.typed().into_owned())
    }

    /// The β-normal form: [`eval`](Self::eval), then [`Value::read_back`]. A large result keeps what evaluation shared
    /// as `let`s.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// assert_eq!(Term::parse("|y| (|x| x)(y)")?.normalize()?.to_string(), "|y| y");
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`eval`](Self::eval). An overflow under a λ or in a stuck branch is left as it is, and is no error yet.
    pub fn normalize(&self) -> Result<Term, Error> {
        self.typed().normalize(Sharing::WhereLarge).map(Term::new)
    }

    /// The value as a term: a closure becomes its λ, with what it captured filled in. Nothing under a λ is reduced.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// assert_eq!(Term::parse("(|f, y| f(y))(|x| x)")?.weak_head()?.to_string(), "|y| (|x| x)(y)");
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`eval`](Self::eval).
    pub fn weak_head(&self) -> Result<Term, Error> {
        let term = self.typed();
        Ok(Term::new(term.with_flat(eval::weak_head(&term.flat, term.limits)?)))
    }

    /// The β-normal form, η-expanded at the term's type: every function is a λ, and every tuple has its brackets.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// assert_eq!(Term::parse("|f: bool -> bool| f")?.eta_long()?.to_string(), "|f, x| f(x)");
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`normalize`](Self::normalize).
    pub fn eta_long(&self) -> Result<Term, Error> {
        eta::eta_long(&self.typed().normalize(Sharing::WhereLarge)?).map(Term::new)
    }

    /// This term applied to `argument`, checked but not normalized. The result has this term's limits.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// assert_eq!(Term::parse("|n| n * 2")?.apply(&Term::from(21))?.extract::<u64>()?, 42);
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Type` if the types do not fit, or if the two terms give one name different declarations; or `Limit`.
    pub fn apply(&self, argument: &Term) -> Result<Term, Error> {
        self.typed().apply(&argument.typed()).map(Term::new)
    }

    /// Whether [`normalize`](Self::normalize) would give an equal term.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// assert!(Term::parse("|f, x| f(x)")?.is_normal());
    /// assert!(!Term::parse("(|x| x)(true)")?.is_normal());
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn is_normal(&self) -> bool {
        normal::is_normal(&self.typed().flat)
    }

    /// Normalizes, and converts to a Rust value. `Term::from(value)` goes the other way.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// assert_eq!(Term::parse("(1 < 2, Some(3))")?.extract::<(bool, Option<u64>)>()?, (true, Some(3)));
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Type` if the term's type is not that of `T`, or its value depends on an assumed variable; or as for
    /// [`eval`](Self::eval).
    pub fn extract<T: Data>(&self) -> Result<T, Error> {
        prepared::extract(&self.typed())
    }

    /// Checks once that this is a function from `A` to `R`, so that it can be called on Rust values many times.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// let mut fits = Term::parse("|(size, limit)| size <= limit")?.prepare::<(u64, u64), bool>()?;
    /// assert!(fits.call(&(3, 10))?);
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Type` if it is no such function; or `Limit`.
    pub fn prepare<A: Data, R: Data>(&self) -> Result<Prepared<A, R>, Error> {
        Prepared::new(&self.typed())
    }

    /// The same term, with other limits.
    ///
    /// ```
    /// # use stlc_runtime::{Limits, Term};
    /// let trusted = Term::parse("iter(1000, |n| n + 2, 0)")?.with_limits(Limits::NONE);
    /// assert_eq!(trusted.extract::<u64>()?, 2000);
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Term {
        Term::new(TypedTerm { limits, ..self.typed().into_owned() })
    }

    /// Displays the term with de Bruijn indices, free variables by name, and numbers as `#3`. `let`s are unfolded, so
    /// the text can be exponentially longer than the term.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// assert_eq!(Term::parse("|f, x| f(f(x))")?.de_bruijn().to_string(), "λ λ 1 (1 0)");
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn de_bruijn(&self) -> impl Display + use<> {
        DeBruijn(self.typed().flat.clone())
    }

    /// Whether the two have the same β-normal form. It builds neither, and stops at the first difference.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// assert!(Term::parse("|x| (|y| y)(x)")?.convertible(&Term::parse("|z| z")?)?);
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Type` if the two give one name different declarations; or as for [`eval`](Self::eval).
    pub fn convertible(&self, other: &Term) -> Result<bool, Error> {
        let term = self.typed();
        eval::convert::convertible(&term.join(&other.typed(), Linker::default())?.0, term.limits)
    }

    /// Whether the two give the same answer for all arguments and all values of assumed variables. `nat` is judged in
    /// exact arithmetic, and two terms that both panic on an input agree there. They are compared at the type that both
    /// can have.
    ///
    /// This is decided over finite types, higher-order ones too, and over linear arithmetic. Elsewhere the verdict may
    /// be [`Verdict::Unknown`].
    ///
    /// ```
    /// # use stlc_runtime::{Term, Verdict};
    /// let thrice = Term::parse("|f: bool -> bool, b| f(f(f(b)))")?;
    /// assert!(matches!(thrice.equivalent(&Term::parse("|f, b| f(b)")?)?, Verdict::Equal));
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// `Type` if the types cannot be unified, `Limit` if the solver's effort runs out, or as for [`eval`](Self::eval).
    pub fn equivalent(&self, other: &Term) -> Result<Verdict, Error> {
        equivalence::equivalent(&self.typed(), &other.typed()).map(Verdict::new)
    }

    /// The term as syntax, to look inside it or to build on it.
    ///
    /// ```
    /// # use stlc_runtime::{Context, Expr, Term};
    /// let applied = Expr::app(Term::parse("|b| !b")?.to_expr(), Expr::bool(true));
    /// assert!(!Context::new().check(&applied)?.extract::<bool>()?);
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn to_expr(&self) -> Expr {
        self.typed().to_expr()
    }

    /// Like [`to_expr`](Self::to_expr), with the type of every parameter. Its text reads back with this term's type,
    /// where the plain text may get a more general one.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// let term = Term::parse("λx: bool. x")?;
    /// assert_eq!(format!("{term:#} and {:#}", term.annotated()), "λx. x and λx: bool. x");
    /// assert_eq!(Term::parse("|x| x")?.annotated().to_string(), "{ let term<A> = |x: A| x; term }");
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// Type variables are named by a `let`, as above. Where the parameters' types would be past the term's limits, the
    /// whole term is given its type instead.
    #[must_use]
    pub fn annotated(&self) -> Expr {
        self.typed().annotated()
    }

    /// The term as a tree, with the type of every part.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// let pair = Term::parse("(1, |b| !b)")?.subterm()?;
    /// assert_eq!(pair.parts()[1].term.ty().to_string(), "bool -> bool");
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    /// A `Limit` error if the types within it are too many or too large.
    pub fn subterm(&self) -> Result<Subterm, Error> {
        self.typed().subterm()
    }

    /// The variables that are assumed, or that a textbook's term leaves free, in alphabetical order.
    ///
    /// ```
    /// # use stlc_runtime::Context;
    /// let (name, ty) = Context::textbook().parse("f true")?.free_variables().remove(0);
    /// assert_eq!(format!("{name} : {ty}"), "f : bool -> A");
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn free_variables(&self) -> Vec<(String, Type)> {
        let term = self.typed();
        let assumptions = Declarations::of(&pruned(&term.flat).symbols, &term.ty).unwrap_or_default().assumptions;
        assumptions.iter().map(|assumed| (assumed.name.to_string(), assumed.ty.clone())).collect_vec()
    }

    /// All of `Γ`, in its order, if the term was read from a judgement `Γ ⊢ t`. Otherwise its
    /// [free variables](Self::free_variables).
    ///
    /// ```
    /// # use stlc_runtime::Context;
    /// let term = Context::textbook().parse("y: B, x: A ⊢ x")?;
    /// assert_eq!((term.context().len(), term.free_variables().len()), (2, 1));
    /// # Ok::<(), stlc_runtime::Error>(())
    /// ```
    #[must_use]
    pub fn context(&self) -> Vec<(String, Type)> {
        self.text().and_then(|text| text.context.clone()).unwrap_or_else(|| self.free_variables())
    }

    fn text(&self) -> Option<&FromText> {
        if let Repr::Shared(held) = &self.__repr { held.text.as_deref() } else { None }
    }

    pub(crate) fn new(term: TypedTerm) -> Term {
        Term { __repr: Repr::Shared(Arc::new(Held { term, text: None })) }
    }

    /// The final term of a text, if it has one.
    pub(crate) fn loaded(Loaded { term, warnings, context, .. }: Loaded) -> Option<Term> {
        let held = Held { term: term?.0, text: Some(Box::new(FromText { warnings, context })) };
        Some(Term { __repr: Repr::Shared(Arc::new(held)) })
    }

    pub(crate) fn typed(&self) -> Cow<'_, TypedTerm> {
        match &self.__repr {
            Repr::Shared(held) => Cow::Borrowed(&held.term),
            Repr::Static(bytes) => {
                let (flat, ty) = bytes::decode(bytes);
                Cow::Owned(TypedTerm { flat, ty, limits: Limits::default() })
            }
        }
    }
}

impl FromStr for Term {
    type Err = Error;

    fn from_str(text: &str) -> Result<Term, Error> {
        Term::parse(text)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        alpha::equal(&self.typed().flat, &other.typed().flat)
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(alpha::hash(&self.typed().flat));
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_expr().fmt(f)
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Term({self} : {})", self.ty())
    }
}
