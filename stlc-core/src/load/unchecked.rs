//! Terms and types that are parsed and handed out with no check.

use std::str::FromStr;
use std::sync::{Arc, LazyLock};

use crate::check::scope::{Names, Scope, TypeMeaning, ValueMeaning};
use crate::check::{Checker, TypeSite, textbook};
use crate::error::{Error, Result};
use crate::flat::symbol::Assumption;
use crate::limits::{Budget, Limit, Limits};
use crate::source::{Source, Span};
use crate::support::hash::{HashMap, HashSet};
use crate::support::loops::{CollectVec, PushAll};
use crate::support::stack;
use crate::syntax::expr::{Binding, Expr, ExprKind};
use crate::syntax::item::{Ending, Hypothesis, Item, ItemKind, Program, TypeBody};
use crate::syntax::lexer;
use crate::syntax::name::{Ident, Name};
use crate::syntax::parser::{self, LimitsAttribute, parse_program};
use crate::syntax::pattern::Pattern;
use crate::syntax::rust::RustForm;
use crate::syntax::textbook::reread::{Known, as_definition, built_in_call, with_letters_apart};
use crate::syntax::textbook::{Constant, TextbookForm};
use crate::syntax::token::{Dialect, Tokens};
use crate::syntax::type_expr::TypeExpr;
use crate::typed::TypedTerm;
use crate::types::ty::{Head, Type};

/// What an entry says.
pub enum Unchecked {
    /// `Γ ⊢ t : T`, of which only `t` must be written.
    Judgment {
        assumptions: Option<Vec<(String, Type)>>,
        term: Expr,
        ty: Option<Type>,
    },
    Definition(String, Expr),
    /// Any other declaration.
    Other,
}

/// The declarations, the notation and the limits of a context.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub scope: &'a Scope,
    pub dialect: Dialect,
    pub limits: Limits,
}

impl<'a> Reader<'a> {
    fn names(self) -> Names<'a> {
        // The scope is from earlier texts, so the use of a declaration that failed there is an error here.
        static NOTHING: LazyLock<Scope> = LazyLock::new(Scope::default);
        let names = Names { layers: [&NOTHING, self.scope], ..Names::of(self.scope) };
        Names { undeclared: super::undeclared(self.dialect), ..names }
    }

    /// Checks `term` with more assumptions, and against `ty` if that is given.
    pub fn check(self, assumptions: &[(String, Type)], term: &Expr, ty: Option<&Type>) -> Result<TypedTerm> {
        let mut assumed = Scope::default();
        for (name, ty) in assumptions {
            let assumption = Assumption::new(name.as_str().into(), ty.clone());
            assumed.values.insert(name.as_str().into(), ValueMeaning::Assumption(assumption.into()));
        }
        TypedTerm::from_expr(term, ty, Names { layers: [&assumed, self.scope], ..self.names() }, self.limits)
    }

    pub fn parse_expr(self, text: &str) -> Result<Expr> {
        let source = Source::new(None, text);
        let program = super::parse_after(self.scope, &source, self.limits, LimitsAttribute::Ignore, self.dialect)?;
        let term = Error::first_of(program.errors).and_then(|()| match (program.items.first(), program.ending) {
            (Some(item), _) => Err(Error::syntax(item.span, "expected a term, found a declaration")
                .help("load declarations into the context, or write `let … in …`")),
            (None, Ending::Term(term)) if program.sides.context.is_some() => {
                Err(Error::syntax(term.span(), "expected a term, found a judgement")
                    .help("assume its context, and leave out the `⊢`"))
            }
            (None, Ending::Term(term)) => {
                let ascribed =
                    program.sides.ty.map(|ty| Expr::new(ExprKind::Ascribe { term: term.clone(), ty }, term.span()));
                self.settled(&ascribed.unwrap_or(term), program.size, &|_| false)
            }
            (None, _) => Err(Error::syntax(Span::new(0..0), "expected a term, found the end of the input")),
        });
        term.map_err(|error| error.within(Some(&source)))
    }

    pub fn parse_type(self, text: &str) -> Result<Type> {
        let source = Source::new(None, text);
        let written = lexer::lex(source.text(), &self.limits, self.dialect)
            .and_then(|tokens| parser::whole_type(tokens, self.limits));
        written.and_then(|written| self.resolve(&written, true)).map_err(|error| error.within(Some(&source)))
    }

    /// `is_defined` tells of definitions that the scope does not have.
    pub(super) fn entry(self, tokens: Tokens, source: &Arc<Source>, is_defined: IsDefined<'_>) -> Result<Unchecked> {
        let tokens = super::earlier::read_after(tokens, source, self.scope, is_defined);
        let mut program = parse_program(tokens, self.limits, LimitsAttribute::Ignore);
        settle_definitions(&mut program, self.scope, is_defined);
        let reader = Reader { dialect: program.dialect, ..self };
        let settled = |term| reader.settled(term, program.size, is_defined);
        let entry = Error::first_of(program.errors).and_then(|()| match (&program.items[..], &program.ending) {
            ([], Ending::Term(term)) => {
                let assumptions =
                    program.sides.context.as_ref().map(|written| reader.context(written, program.size)).transpose()?;
                let ty = program.sides.ty.as_ref().map(|written| reader.resolve(written, false)).transpose()?;
                let is_assumed = |name: &str| assumptions.iter().flatten().any(|(assumed, _)| assumed == name);
                let term = reader.settled(term, program.size, &|name| is_assumed(name) || is_defined(name))?;
                Ok(Unchecked::Judgment { assumptions, term, ty })
            }
            // `B = A` may have become two items.
            ([.., item], Ending::Nothing(_)) if program.items[0].span == item.span => match &item.kind {
                ItemKind::Let(Binding { pattern, value, .. }) if pattern.name().is_some() => {
                    Ok(Unchecked::Definition(pattern.to_string(), settled(value)?))
                }
                _ => Ok(Unchecked::Other),
            },
            _ => Ok(Unchecked::Other),
        });
        entry.map_err(|error| error.within(Some(source)))
    }

    /// As [`entry`](Self::entry), where a type alone stands for `⊢ _ : T`.
    pub(super) fn goal(self, tokens: Tokens, source: &Arc<Source>) -> Result<Unchecked> {
        let goal = match parser::whole_type(tokens.clone(), self.limits) {
            Ok(written) => self.resolve(&written, true).map(|ty| Unchecked::Judgment {
                assumptions: None,
                term: Expr::nowhere(ExprKind::Hole),
                ty: Some(ty),
            }),
            Err(error) => match self.entry(tokens.clone(), source, &|_| false) {
                Err(mistake) if tokens.tokens.iter().any(|token| token.fixed() == "⊢") => Err(mistake),
                Ok(Unchecked::Judgment { assumptions: None, ty: None, .. }) | Err(_) => Err(error),
                Ok(Unchecked::Judgment { term, ty, .. }) if ty.is_none() || !matches!(term.kind(), ExprKind::Hole) => {
                    Err(Error::syntax(term.span(), "expected `_ : T`, with `_` for the term to find")
                        .help("write a type alone, or as in `x : A ⊢ _ : B → A`"))
                }
                entry => entry,
            },
        };
        // A `_` before a `:` is a term. In a type it would be taken for a base type, of which there is no term.
        let is_in_type = |at: &usize| {
            tokens.tokens[*at].fixed() == "_" && tokens.tokens.get(at + 1).is_none_or(|next| next.fixed() != ":")
        };
        match (goal, (0..tokens.tokens.len()).find(is_in_type)) {
            (Ok(Unchecked::Judgment { .. }), Some(at)) => {
                Err(Error::typing(tokens.tokens[at].span, "`_` cannot be inferred here").help("write the type out"))
            }
            (goal, _) => goal,
        }
        .map_err(|error| error.within(Some(source)))
    }

    fn context(self, written: &[Hypothesis], size: usize) -> Result<Vec<(String, Type)>> {
        let mut checker = Checker::new(self.names(), Budget::new(self.limits, Limit::Steps));
        let context = stack::with_room(size, || checker.context(written))?;
        Error::first_of(checker.findings.errors).map(|()| super::judgement::listed(&context))
    }

    /// The type that `written` means. Each `_` is a variable. With `has_variables`, so is a name such as `A` that means nothing else.
    pub fn resolve(self, written: &TypeExpr, has_variables: bool) -> Result<Type> {
        let (names, mut mentioned) = (self.names(), written.names());
        let size = mentioned.len();
        let mut seen = HashSet::new();
        mentioned.retain(|Ident { name, .. }| {
            has_variables
                && !self.dialect.is_textbook
                && Type::could_name_variable(name)
                && names.ty(name).is_none()
                && seen.insert(name.clone())
        });
        let mut checker = Checker::new(names, Budget::new(self.limits, Limit::Steps));
        checker.declare_generics(&mentioned.into_iter().cloned().collect_vec());
        let ty = stack::with_room(size, || {
            checker.resolve_type(written, TypeSite::Term).and_then(|ty| checker.table.export(ty))
        });
        Error::first_of(checker.findings.errors)?;
        ty.map(|ty| {
            let taken = names.taken(ty.variable_count());
            ty.avoiding(&taken)
        })
    }

    /// `term` in the forms that an `ExprView` has.
    fn settled(self, term: &Expr, size: usize, is_defined: IsDefined<'_>) -> Result<Expr> {
        let is_defined = |name: &str| is_defined(name) || self.scope.values.contains_key(name);
        stack::with_room(size, || settle(term, &mut Vec::new(), &is_defined, self.dialect))
    }
}

pub type IsDefined<'a> = &'a (dyn Fn(&str) -> bool + Sync);

/// Makes each `I = SKK` the definition of a term, if its right side names terms that are defined above it. Where the right
/// side is a type too, as in `B = A`, the item defines both.
pub(super) fn settle_definitions(program: &mut Program, scope: &Scope, is_defined: IsDefined<'_>) {
    if !program.dialect.is_textbook {
        return;
    }
    // The value of each type is whether it is an alias.
    let (mut values, mut types) = (HashSet::new(), HashMap::<Name, bool>::new());
    for item in std::mem::take(&mut program.items) {
        let is_bound = |name: &str| values.contains(name) || scope.values.contains_key(name) || is_defined(name);
        let is_alias = |name: &str| {
            let earlier = || scope.types.get(name).map(|meaning| matches!(meaning, TypeMeaning::Alias { .. }));
            types.get(name).copied().or_else(earlier)
        };
        let known = Known { is_bound: &is_bound, splits_all: false };
        let items = match as_definition(&item, known, &|name| is_alias(name) == Some(false)) {
            Some((kind, right)) => {
                let is_type = is_alias(&right).is_some() || textbook::type_named(&right).is_some();
                let definition = Item { kind, preamble: item.preamble.clone(), owner: None, ..item };
                [is_type.then_some(item), Some(definition)]
            }
            None => [Some(item), None],
        };
        for item in items.into_iter().flatten() {
            match &item.kind {
                ItemKind::Type(declared) => {
                    types.insert(declared.name.name.clone(), matches!(declared.body, TypeBody::Alias(_)));
                }
                _ => super::values::value_names(&item).into_iter().for_each(|name| _ = values.insert(name.name)),
            }
            program.items.push(item);
        }
    }
}

fn settle(term: &Expr, bound: &mut Vec<String>, is_defined: IsDefined<'_>, dialect: Dialect) -> Result<Expr> {
    let is_bound = |name: &str| bound.iter().any(|own| own == name) || is_defined(name);
    let known = Known { is_bound: &is_bound, splits_all: dialect.has_letters };
    let reading = dialect.is_textbook.then(|| built_in_call(term, known).or_else(|| with_letters_apart(term, known)));
    if let Some(reading) = reading.flatten() {
        return stack::descend(|| settle(&reading, bound, is_defined, dialect));
    }
    let refuse = |message: &str, help: &str| Err(Error::syntax(term.span(), message).help(help));
    let plain = match term.kind() {
        ExprKind::Textbook(TextbookForm::Lettered { whole, letters, may_split, .. }) => {
            let mut is_open = |term| is_open(term, bound, is_defined);
            if *may_split && is_open(whole) && !is_open(letters) { letters.clone() } else { whole.clone() }
        }
        ExprKind::Textbook(TextbookForm::Ambiguous(readings)) => {
            let [(first, _), (second, _)] = &**readings;
            return refuse(
                "this means one thing in Rust and another in a textbook",
                &format!("write `{first}` or `{second}`"),
            );
        }
        ExprKind::Textbook(TextbookForm::Projection { of, field })
            if matches!(of.kind(), ExprKind::Rust(RustForm::Struct { .. })) =>
        {
            Expr::new(ExprKind::Field { of: of.clone(), field: field.clone() }, term.span())
        }
        ExprKind::Textbook(TextbookForm::Projection { of, field }) => {
            // `p.fst` is the constant under a name that nothing hides, or else a field.
            let (part, words, position): (_, &[&str], _) = match Constant::named(&field.name) {
                Some(Constant::Fst) => (Constant::Fst, &["fst", "π₁", "π1"], "0"),
                Some(_) => (Constant::Snd, &["snd", "π₂", "π2"], "1"),
                None => (Constant::Snd, &[], "1"),
            };
            match words.iter().find(|word| !is_bound(word)) {
                Some(&word) => {
                    let constant = ExprKind::Textbook(TextbookForm::Constant(part, word.into()));
                    Expr::app(Expr::new(constant, field.span), of.clone())
                }
                None => {
                    let field = Ident { name: position.into(), span: field.span };
                    Expr::new(ExprKind::Field { of: of.clone(), field }, term.span())
                }
            }
        }
        ExprKind::Textbook(TextbookForm::TermOrType(term, _)) => term.clone(),
        ExprKind::Rust(RustForm::NoElse) => Expr::tuple([]),
        ExprKind::Rust(RustForm::Then { first, rest }) => {
            let binding =
                Binding { pattern: Pattern::named("_".into()), generics: Vec::new(), ty: None, value: first.clone() };
            Expr::new(ExprKind::Let { binding: Box::new(binding), body: rest.clone() }, term.span())
        }
        ExprKind::Rust(
            RustForm::Use { .. }
            | RustForm::Guarded { .. }
            | RustForm::Return(_)
            | RustForm::Try(_)
            | RustForm::Propagate { .. }
            | RustForm::Struct { base: Some(_), .. },
        ) => {
            return refuse(
                "this form has a meaning only once it is checked",
                "do without guards, `?`, `..` and the items of a block",
            );
        }
        // Only the whole of a long application, or its first two arguments as in `inl A t`, has another reading.
        ExprKind::App { .. } if term.spine().1.len() > 2 => {
            let (mut start, mut calls) = (term, Vec::new());
            for _ in 2..term.spine().1.len() {
                calls.push(start);
                start = start.children()[0];
            }
            let mut settled = stack::descend(|| settle(start, bound, is_defined, dialect))?;
            while let Some(call) = calls.pop() {
                let argument = stack::descend(|| settle(call.children()[1], bound, is_defined, dialect))?;
                settled = call.with_children(vec![settled, argument]);
            }
            return Ok(settled);
        }
        _ => {
            let mut parts = Vec::new();
            for (index, part) in term.children().into_iter().enumerate() {
                let outer = bound.len();
                bound.push_all(term.binders(index));
                parts.push(stack::descend(|| settle(part, bound, is_defined, dialect))?);
                bound.truncate(outer);
            }
            return Ok(term.with_children(parts));
        }
    };
    stack::descend(|| settle(&plain, bound, is_defined, dialect))
}

/// Whether `term` has a variable that nothing binds or defines.
fn is_open(term: &Expr, bound: &mut Vec<String>, is_defined: IsDefined<'_>) -> bool {
    let (outer, mut todo, mut is_open) = (bound.len(), vec![(term, bound.len(), Vec::new())], false);
    while let Some((term, depth, binders)) = todo.pop() {
        bound.truncate(depth);
        bound.push_all(binders);
        if let ExprKind::Var(name) = term.kind() {
            is_open |= !bound.iter().rev().any(|own| **own == **name) && !is_defined(name);
        }
        todo.push_all(
            term.children().into_iter().enumerate().map(|(index, part)| (part, bound.len(), term.binders(index))),
        );
    }
    bound.truncate(outer);
    is_open
}

impl Type {
    /// The record type or the variant type of this name, such as `{a,b}`, with one of `parts` for each label.
    #[doc(hidden)]
    pub fn labelled(name: &str, parts: &[Type]) -> Type {
        Type::applied(textbook::labelled::declaration(&name.into()).map_or(Head::Tuple, Head::Declared), parts)
    }
}

fn with_no_declarations<T>(read: impl FnOnce(Reader<'_>) -> T) -> T {
    read(Reader { scope: &Scope::default(), dialect: Dialect::default(), limits: Limits::default() })
}

/// As `Context::new().parse_expr(text)`.
///
/// ```
/// # use stlc_runtime::Expr;
/// assert_eq!("|x| x(x)".parse::<Expr>()?, Expr::lam("x", Expr::app(Expr::var("x"), Expr::var("x"))));
/// # Ok::<(), stlc_runtime::Error>(())
/// ```
impl FromStr for Expr {
    type Err = Error;

    fn from_str(text: &str) -> Result<Expr> {
        with_no_declarations(|reader| reader.parse_expr(text))
    }
}

/// As `Context::new().parse_type(text)`.
///
/// ```
/// # use stlc_runtime::{Term, Type};
/// assert_eq!("T -> U -> T".parse::<Type>()?, Term::parse("|x, y| x")?.ty());
/// # Ok::<(), stlc_runtime::Error>(())
/// ```
impl FromStr for Type {
    type Err = Error;

    fn from_str(text: &str) -> Result<Type> {
        with_no_declarations(|reader| reader.parse_type(text))
    }
}
