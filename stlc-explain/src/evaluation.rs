//! Runs the [`paper`]'s evaluator on a term, and writes down what it does.

use std::fmt::{self, Display};
use std::rc::Rc;

use stlc_runtime::{ExprView, Form, Subterm};

use crate::bounds::{Bounds, Error, cut, with_stack};
use crate::derivation::{Builder, Derivation};
use crate::paper::{self, Judgment, Observer, Term, Value};

const RULES_PER_NODE: usize = 10;

/// The derivation of `γ ⊢ t ⇓ v`, and then that of reading `v` back. Terms are written with indices, and `ℓ0` is a level. A
/// free variable is a level in `γ`, and a `let` is a function that is applied at once.
///
/// ```
/// # use stlc_explain::{Bounds, evaluation};
/// let [value, normal] = evaluation(&stlc_runtime::Term::parse("(λx y. x) true")?, Bounds::default())?;
/// assert_eq!(value.conclusion, "[] ⊢ (λ λ 1) true ⇓ ⟨λ 1, [true]⟩");
/// assert_eq!(normal.conclusion, "read(0, ⟨λ 1, [true]⟩) = λ true");
/// # Ok::<(), stlc_explain::Error>(())
/// ```
///
/// # Errors
/// If the term has more than functions and booleans, or takes too long.
pub fn evaluation(term: &stlc_runtime::Term, bounds: Bounds) -> Result<[Derivation; 2], Error> {
    run(term, bounds).map(|(derivations, _)| derivations)
}

/// What the paper's evaluator gives, in the notation of `Term::de_bruijn`.
///
/// # Errors
/// As for [`evaluation`].
pub fn normal_form_by_the_paper(term: &stlc_runtime::Term, bounds: Bounds) -> Result<String, Error> {
    run(term, Bounds { rules: 1, length: 1, ..bounds }).map(|(_, normal)| normal)
}

fn run(term: &stlc_runtime::Term, bounds: Bounds) -> Result<([Derivation; 2], String), Error> {
    let (whole, mut names): (_, Vec<String>) =
        (term.subterm()?, term.free_variables().into_iter().map(|(name, _)| name).collect());
    let depth = crate::bounds::depth(&whole, bounds)?;
    // Few terms need the room that the longest run would.
    let mut attempt = |rules: usize| {
        with_stack(depth + rules / 2, || {
            let environment: Vec<Rc<Value>> = (0..names.len()).map(|level| Value::Level(level).into()).collect();
            let (term, mut recorder) =
                (translate(&whole, &mut names)?, Recorder { builder: Builder::new(bounds), left: rules });
            let value = paper::eval(&environment, &term, &mut recorder).ok_or(Error::TooLarge)?;
            let first = recorder.builder.finish();
            let normal = paper::read(environment.len(), &value, &mut recorder).ok_or(Error::TooLarge)?;
            Ok(([first, recorder.builder.finish()], Shown(&*normal, Place::Free).to_string()))
        })
    };
    let most = bounds.nodes.saturating_mul(RULES_PER_NODE);
    attempt(most.min(2_000)).or_else(|_| attempt(most))
}

fn translate(term: &Subterm, names: &mut Vec<String>) -> Result<Rc<Term>, Error> {
    let mut part = |index: usize| {
        let (part, outer) = (&term.parts()[index], names.len());
        names.extend(part.binds.iter().map(|(name, _)| name.clone()));
        let part = translate(&part.term, names);
        names.truncate(outer);
        part
    };
    Ok(Rc::new(match (term.form(), term.expr().view()) {
        (Form::Lam, _) => Term::Lam(part(0)?),
        (Form::App, _) => Term::App(part(0)?, part(1)?),
        (Form::Let, _) => Term::App(Term::Lam(part(1)?).into(), part(0)?),
        (Form::If, _) => Term::If(part(0)?, part(1)?, part(2)?),
        (Form::Literal, ExprView::Bool(value)) => Term::Bool(value),
        (Form::Var, ExprView::Var(name)) => {
            Term::Var(names.iter().rev().position(|bound| bound == name).expect("the term was checked"))
        }
        _ => return Err(Error::NotInPaper(cut(&format_args!("{:#}", term.expr()), 60).0)),
    }))
}

struct Recorder {
    builder: Builder,
    left: usize,
}

impl Observer for Recorder {
    fn start(&mut self) -> Option<()> {
        self.left = self.left.checked_sub(1)?;
        self.builder.start();
        Some(())
    }

    fn conclude(&mut self, rule: &'static str, judgment: Judgment<'_>) {
        self.builder.conclude(rule, &judgment);
    }
}

impl Display for Judgment<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Judgment::Evaluates(environment, term, value) => {
                write!(
                    f,
                    "{} ⊢ {} ⇓ {}",
                    Shown(environment, Place::Free),
                    Shown(term, Place::Free),
                    Shown(value, Place::Free)
                )
            }
            Judgment::Applies(function, argument, value) => {
                write!(
                    f,
                    "{} · {} ⇓ {}",
                    Shown(function, Place::Argument),
                    Shown(argument, Place::Argument),
                    Shown(value, Place::Free)
                )
            }
            Judgment::Reads(depth, value, term) => {
                write!(f, "read({depth}, {}) = {}", Shown(value, Place::Free), Shown(term, Place::Free))
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Free,
    Function,
    Argument,
}

struct Shown<'a, T: ?Sized>(&'a T, Place);

impl Display for Shown<'_, Term> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let free = |term| Shown::<Term>(term, Place::Free);
        match (self.0, self.1) {
            (Term::Var(index), _) => write!(f, "{index}"),
            (Term::Bool(value), _) => write!(f, "{value}"),
            (Term::Lam(body), Place::Free) => write!(f, "λ {}", free(body)),
            (Term::If(condition, yes, no), Place::Free) => {
                write!(f, "if {} then {} else {}", free(condition), free(yes), free(no))
            }
            (Term::App(function, argument), Place::Free | Place::Function) => {
                write!(f, "{} {}", Shown(&**function, Place::Function), Shown(&**argument, Place::Argument))
            }
            (term, _) => write!(f, "({})", free(term)),
        }
    }
}

impl Display for Shown<'_, Value> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let free = |value| Shown::<Value>(value, Place::Free);
        match (self.0, self.1) {
            (Value::Level(level), _) => write!(f, "ℓ{level}"),
            (Value::Bool(value), _) => write!(f, "{value}"),
            (Value::Closure(body, outer), _) => {
                write!(f, "⟨λ {}, {}⟩", Shown(&**body, Place::Free), Shown(&outer[..], Place::Free))
            }
            (Value::If(condition, yes, no), Place::Free) => {
                write!(f, "if {} then {} else {}", free(condition), free(yes), free(no))
            }
            (Value::App(function, argument), Place::Free | Place::Function) => {
                write!(f, "{} {}", Shown(&**function, Place::Function), Shown(&**argument, Place::Argument))
            }
            (value, _) => write!(f, "({})", free(value)),
        }
    }
}

impl Display for Shown<'_, [Rc<Value>]> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        for (index, value) in self.0.iter().enumerate() {
            write!(f, "{}{}", if index == 0 { "" } else { ", " }, Shown(&**value, Place::Free))?;
        }
        f.write_str("]")
    }
}
