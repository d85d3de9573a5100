//! Terms as they are written.

use std::any::Any;
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::literal::Literal;
use super::name::{Ident, Name};
use super::pattern::Pattern;
use super::rust::RustForm;
use super::rust::sugar::Endings;
use super::textbook::TextbookForm;
use super::type_expr::TypeExpr;
use crate::source::Span;
use crate::support::hash::FxHashSet;
use crate::support::loops::PushAll;
use crate::support::shared::Shared;

/// Unchecked syntax with names, for terms built in code.
///
/// `Context::check` makes a `Term` of it, and
/// `Term::to_expr` goes back. Cloning is cheap. `{}` prints the Rust spelling and `{:#}` the
/// textbook one; two expressions are equal if they print alike.
///
/// ```
/// # use stlc_runtime::{Context, Expr};
/// let not = Expr::lam("b", Expr::cond(Expr::var("b"), Expr::bool(false), Expr::bool(true)));
/// assert_eq!(Context::new().check(&not)?.ty().to_string(), "bool -> bool");
/// # Ok::<(), stlc_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Expr(Shared<Inner>);

struct Inner {
    kind: ExprKind,
    span: Span,
    known_type: Option<Box<dyn KnownType>>,
    endings: Endings,
    borrows: i8,
}

/// The type that a checked subterm remembers. Types are a later stage, so this is all that the syntax knows of one.
pub(crate) trait KnownType: Any + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn is_pair(&self) -> bool;

    fn holds_record(&self) -> bool;
}

/// The forms of the calculus, and one variant for each notation's own.
#[derive(Clone)]
pub(crate) enum ExprKind {
    Var(Name),
    /// `_`, which asks the checker what belongs here.
    Hole,
    Bool(bool),
    Number(Literal),
    Lam {
        param: Pattern,
        ty: Option<TypeExpr>,
        /// Whether `ty` stays in the checked term, as in Church's calculus. Otherwise it only guides inference.
        keeps_type: bool,
        body: Expr,
    },
    App {
        function: Expr,
        argument: Expr,
    },
    If {
        style: IfStyle,
        condition: Expr,
        yes: Expr,
        no: Expr,
    },
    Let {
        binding: Box<Binding>,
        body: Expr,
    },
    Ascribe {
        term: Expr,
        ty: TypeExpr,
    },
    Tuple(Vec<Expr>),
    /// A tuple's fields are named by their numbers.
    Field {
        of: Expr,
        field: Ident,
    },
    Match {
        scrutinee: Expr,
        arms: Vec<(Pattern, Expr)>,
        /// Whether the user wrote it. A `match` that a rewriting made need not be exhaustive, and may have dead arms.
        is_written: bool,
    },
    Rust(RustForm),
    Textbook(TextbookForm),
}

/// What stands between `let` and `;` or `in`.
#[derive(Clone)]
pub struct Binding {
    pub(crate) pattern: Pattern,
    pub(crate) generics: Vec<Ident>,
    pub(crate) ty: Option<TypeExpr>,
    pub(crate) value: Expr,
}

/// How an `if` was written. The style never affects its value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum IfStyle {
    If,
    /// `!c` is `if c { false } else { true }`.
    Not,
    /// `c && b` is `if c { b } else { false }`.
    And,
    /// `c || b` is `if c { true } else { b }`.
    Or,
    /// `c & b` on `bool`. It is `c && b`, except that Rust computes `b` whatever `c` is.
    BitAnd,
    /// `c | b` on `bool`, likewise.
    BitOr,
}

impl IfStyle {
    /// The inverse of `as u32`.
    #[inline(always)]
    pub(crate) const fn from_index(index: u32) -> IfStyle {
        match index {
            0 => IfStyle::If,
            1 => IfStyle::Not,
            2 => IfStyle::And,
            3 => IfStyle::Or,
            4 => IfStyle::BitAnd,
            _ => IfStyle::BitOr,
        }
    }
}

impl Expr {
    pub(crate) fn new(kind: ExprKind, span: Span) -> Expr {
        Expr(Shared::new(Inner { endings: Endings::of(&kind), kind, span, known_type: None, borrows: 0 }))
    }

    /// The syntax of a [`Subterm`](crate::delaborate::subterm::Subterm). It is checked against its type, with new variables.
    pub(crate) fn of_type(kind: ExprKind, ty: impl KnownType) -> Expr {
        Expr(Shared::new(Inner {
            endings: Endings::of(&kind),
            kind,
            span: Span::NOWHERE,
            known_type: Some(Box::new(ty)),
            borrows: 0,
        }))
    }

    pub(crate) fn known_type(&self) -> Option<&dyn KnownType> {
        self.0.known_type.as_deref()
    }

    /// The `&`s that stood before the term, less the `*`s. They change no value, but Rust chooses a method by them.
    pub(crate) fn borrows(&self) -> i8 {
        self.0.borrows
    }

    /// The term behind `count` more `&`s.
    pub(crate) fn borrowed(self, count: i8) -> Expr {
        if count == 0 {
            return self;
        }
        let (kind, borrows) = (self.kind().clone(), self.borrows().saturating_add(count));
        Expr(Shared::new(Inner { kind, span: self.span(), known_type: None, endings: self.endings(), borrows }))
    }

    pub(crate) fn endings(&self) -> Endings {
        self.0.endings
    }

    pub(crate) fn nowhere(kind: ExprKind) -> Expr {
        Expr::new(kind, Span::NOWHERE)
    }

    pub(crate) fn rust(form: RustForm, span: Span) -> Expr {
        Expr::new(ExprKind::Rust(form), span)
    }

    pub(crate) fn kind(&self) -> &ExprKind {
        &self.0.kind
    }

    #[doc(hidden)]
    pub fn span(&self) -> Span {
        self.0.span
    }

    pub(crate) fn is_same_allocation(&self, other: &Expr) -> bool {
        self.0.address() == other.0.address()
    }

    /// This term and its subterms, from left to right. A term that `admits` refuses is skipped, with its parts.
    fn subterms(&self, mut admits: impl FnMut(&Expr) -> bool) -> impl Iterator<Item = &Expr> {
        let mut todo = vec![self];
        std::iter::from_fn(move || {
            let expr = std::iter::from_fn(|| todo.pop()).find(|expr| admits(expr))?;
            todo.push_all(expr.children().into_iter().rev());
            Some(expr)
        })
    }

    pub(crate) fn address(&self) -> usize {
        self.0.address()
    }

    pub(crate) fn is_unit(&self) -> bool {
        matches!(self.kind(), ExprKind::Rust(RustForm::NoElse))
            || matches!(self.kind(), ExprKind::Tuple(parts) if parts.is_empty())
    }

    /// The number of terms within this one, with sharing unfolded, counted no further than `most`.
    pub(crate) fn size_up_to(&self, most: usize) -> usize {
        self.subterms(|_| true).take(most).count()
    }

    /// Each use of a name, bound or not. A part that is shared is visited once.
    #[doc(hidden)]
    pub fn mentions(&self) -> impl Iterator<Item = (&Name, Span)> {
        let mut seen = FxHashSet::default();
        self.subterms(move |expr| seen.insert(expr.address())).filter_map(|expr| Some((expr.as_name()?, expr.span())))
    }

    pub(crate) fn is_function(&self) -> bool {
        matches!(self.kind(), ExprKind::Lam { .. } | ExprKind::Textbook(TextbookForm::Lettered { .. }))
    }

    /// The name, if the term is one. A constant of the textbook's counts, since a binder may hide it.
    pub(crate) fn as_name(&self) -> Option<&Name> {
        match self.kind() {
            ExprKind::Var(name) | ExprKind::Textbook(TextbookForm::Constant(_, name)) => Some(name),
            _ => None,
        }
    }

    /// The `f` of `f(a)(b)`. A term that is no application is its own head.
    pub(crate) fn head(&self) -> &Expr {
        let mut head = self;
        while let ExprKind::App { function, .. } = head.kind() {
            head = function;
        }
        head
    }

    /// `f(a)(b)` as `f` and `[a, b]`.
    pub(crate) fn spine(&self) -> (&Expr, Vec<&Expr>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let ExprKind::App { function, argument } = head.kind() {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    #[doc(hidden)]
    pub fn negation(condition: Expr, span: Span) -> Expr {
        Expr::new(ExprKind::If { style: IfStyle::Not, condition, yes: Expr::bool(false), no: Expr::bool(true) }, span)
    }

    #[doc(hidden)]
    pub fn conjunction(condition: Expr, yes: Expr, span: Span) -> Expr {
        Expr::new(ExprKind::If { style: IfStyle::And, condition, yes, no: Expr::bool(false) }, span)
    }

    pub(crate) fn disjunction(condition: Expr, no: Expr, span: Span) -> Expr {
        Expr::new(ExprKind::If { style: IfStyle::Or, condition, yes: Expr::bool(true), no }, span)
    }
}
