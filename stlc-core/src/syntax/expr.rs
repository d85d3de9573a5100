//! Terms as they are written.

use super::name::{Ident, Name};
use super::pattern::Pattern;
use super::type_expr::TypeExpr;
use crate::numbers::operation::Primitive;
use crate::source::Span;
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
pub struct Expr(Shared<(ExprKind, Span)>);

pub(crate) enum ExprKind {
    Var(Name),
    /// `_`, which asks the checker what belongs here.
    Hole,
    Bool(bool),
    Nat(u64),
    Lam {
        param: Pattern,
        ty: Option<TypeExpr>,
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
    Struct {
        name: Ident,
        fields: Vec<(Ident, Expr)>,
    },
    Variant {
        of: Ident,
        variant: Ident,
    },
    Match {
        scrutinee: Expr,
        arms: Vec<(Pattern, Expr)>,
    },
    Binary {
        operator: Operator,
        /// Where the operator is.
        at: Span,
        left: Expr,
        right: Expr,
    },
    /// Text that Rust and a textbook read differently: each reading, and what it does.
    Ambiguous(Box<[(Expr, &'static str); 2]>),
    /// A `λ` whose names could also be read letter by letter, as in `λxy.yx`.
    Lettered {
        whole: Expr,
        letters: Expr,
        /// Whether a parameter looks like several with no space between.
        is_run_together: bool,
    },
}

/// What stands between `let` and `;` or `in`.
#[derive(Clone)]
pub struct Binding {
    pub(crate) pattern: Pattern,
    pub(crate) generics: Vec<Ident>,
    pub(crate) ty: Option<TypeExpr>,
    pub(crate) value: Expr,
}

/// How an `if` was written. It affects printing and the wording of errors, never meaning.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum IfStyle {
    If,
    /// `!c` is `if c { false } else { true }`.
    Not,
    /// `c && b` is `if c { b } else { false }`.
    And,
    /// `c || b` is `if c { true } else { b }`.
    Or,
}

/// An operator on two numbers, or `==` or `!=` on two values of one type.
///
/// ```
/// # use stlc_runtime::{Expr, Operator};
/// assert_eq!(Expr::binary(Operator::Add, Expr::nat(1), Expr::nat(2)).to_string(), "1 + 2");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// `+`
    Add,
    /// `-`, which stops at zero.
    Sub,
    /// `*`
    Mul,
    /// `<`
    Lt,
    /// `<=`
    Le,
    /// `>`
    Gt,
    /// `>=`
    Ge,
    /// `==`
    Eq,
    /// `!=`
    Ne,
    /// `/`, which rounds toward zero.
    Div,
    /// `%`
    Rem,
}

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Any,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Not,
    Application,
    Atom,
}

impl Precedence {
    /// What the left and the right operand of an operator at this level must be. Comparisons do not chain.
    pub(crate) fn operands(self) -> (Precedence, Precedence) {
        match self {
            Precedence::Or => (self, Precedence::And),
            Precedence::And => (self, Precedence::Comparison),
            Precedence::Comparison => (Precedence::Sum, Precedence::Sum),
            Precedence::Sum => (self, Precedence::Product),
            _ => (self, Precedence::Not),
        }
    }
}

impl Operator {
    /// In order of declaration.
    pub(crate) const ALL: [Operator; 11] = [
        Self::Add,
        Self::Sub,
        Self::Mul,
        Self::Lt,
        Self::Le,
        Self::Gt,
        Self::Ge,
        Self::Eq,
        Self::Ne,
        Self::Div,
        Self::Rem,
    ];

    pub(crate) fn symbol(self) -> &'static str {
        ["+", "-", "*", "<", "<=", ">", ">=", "==", "!=", "/", "%"][self as usize]
    }

    pub(crate) fn precedence(self) -> Precedence {
        match self {
            Operator::Add | Operator::Sub => Precedence::Sum,
            Operator::Mul | Operator::Div | Operator::Rem => Precedence::Product,
            _ => Precedence::Comparison,
        }
    }

    /// What it computes on numbers. `==` and `!=` are for any data, and have none.
    pub(crate) fn primitive(self) -> Option<Primitive> {
        Primitive::ALL.into_iter().find(|primitive| primitive.symbol() == self.symbol())
    }

    pub(crate) fn of(primitive: Primitive) -> Option<Operator> {
        Operator::ALL.into_iter().find(|operator| operator.primitive() == Some(primitive))
    }
}

impl std::fmt::Display for Operator {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.symbol())
    }
}

impl Expr {
    pub(crate) fn new(kind: ExprKind, span: Span) -> Expr {
        Expr(Shared::new((kind, span)))
    }

    pub(crate) fn nowhere(kind: ExprKind) -> Expr {
        Expr::new(kind, Span::NOWHERE)
    }

    pub(crate) fn kind(&self) -> &ExprKind {
        &self.0.0
    }

    pub(crate) fn span(&self) -> Span {
        self.0.1
    }

    pub(crate) fn is_same_allocation(&self, other: &Expr) -> bool {
        self.0.address() == other.0.address()
    }

    /// This term and all those within it, from left to right.
    fn subterms(&self) -> impl Iterator<Item = &Expr> {
        let mut todo = vec![self];
        std::iter::from_fn(move || {
            let (expr, start) = (todo.pop()?, todo.len());
            match expr.kind() {
                ExprKind::Lam { body: part, .. }
                | ExprKind::Ascribe { term: part, .. }
                | ExprKind::Lettered { whole: part, .. }
                | ExprKind::Field { of: part, .. } => todo.push(part),
                ExprKind::App { function: a, argument: b } | ExprKind::Binary { left: a, right: b, .. } => {
                    todo.extend([a, b])
                }
                ExprKind::If { condition, yes, no, .. } => todo.extend([condition, yes, no]),
                ExprKind::Let { binding, body } => todo.extend([&binding.value, body]),
                ExprKind::Tuple(parts) => todo.extend(parts),
                ExprKind::Struct { fields, .. } => todo.extend(fields.iter().map(|(_, value)| value)),
                ExprKind::Match { scrutinee, arms } => {
                    todo.extend([scrutinee].into_iter().chain(arms.iter().map(|(_, body)| body)))
                }
                ExprKind::Ambiguous(readings) => todo.push(&readings[0].0),
                ExprKind::Var(_) | ExprKind::Hole | ExprKind::Bool(_) | ExprKind::Nat(_) | ExprKind::Variant { .. } => {
                }
            }
            todo[start..].reverse();
            Some(expr)
        })
    }

    /// The number of terms within this one, counted no further than `most`.
    pub(crate) fn size_up_to(&self, most: usize) -> usize {
        self.subterms().take(most).count()
    }

    /// Each use of a name, bound or not.
    #[doc(hidden)]
    pub fn mentions(&self) -> impl Iterator<Item = (&Name, Span)> {
        self.subterms()
            .filter_map(|expr| if let ExprKind::Var(name) = expr.kind() { Some((name, expr.span())) } else { None })
    }

    pub(crate) fn is_function(&self) -> bool {
        matches!(self.kind(), ExprKind::Lam { .. } | ExprKind::Lettered { .. })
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
