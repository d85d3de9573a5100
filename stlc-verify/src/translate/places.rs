//! Variables, and the places within them that can be read and assigned.
//!
//! A `&mut` parameter is a variable whose last value goes back to the caller. A `let` of a `&mut` is another name for a
//! place. A `&mut` that a pattern binds is a copy of a part, which each assignment also writes back to the scrutinee.
//!
//! That is exact as long as each `&mut` is known by its name, so one can be followed or lent on, and never moved.

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Expr, Ident, Member, Pat, PatIdent, UnOp};

use super::Translator;
use super::control::NEVER;
use super::flow::{Atom, Old};
use crate::names::word;
use crate::program::Question;
use crate::report::{Result, refuse};
use crate::ty::{construct, numbered};

/// The most steps from a variable that holds a value to a place within it, through each `&mut` on the way.
const MOST_STEPS: usize = 200;

#[derive(Clone)]
pub(super) struct Variable {
    pub(super) name: String,
    /// The text calls the third `v3`.
    pub(super) id: usize,
    pub(super) kind: Kind,
    /// Whether it was declared with no value. It then holds an `Option`.
    pub(super) is_late: bool,
    /// The place that it is a `&mut` to, if `let` or `for` made it one.
    borrows: Option<Box<Place>>,
    /// The part of a scrutinee that it is a `&mut` to, if a pattern may have made it one.
    pub(super) origin: Option<Box<Place>>,
    hygiene: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Immutable,
    Mutable,
    /// A `&mut` parameter, or a variable with an `origin`.
    Lent,
    /// Bound by a pattern on a `&mut`, and so perhaps a `&mut` to a part that is not known. It can only be read.
    Aliased,
    /// A `&mut` parameter in an `ensures`. The text calls its value on entry `old3`.
    Returned,
}

#[derive(Clone)]
pub(super) struct Place {
    root: Root,
    steps: Vec<Step>,
    /// Whether the expression is the variable alone, with no `*`.
    is_bare: bool,
    /// Whether the expression's value may be a `&mut`.
    pub(super) is_exclusive: bool,
}

#[derive(Clone)]
enum Root {
    Variable(Variable, Span),
    Temporary(Atom),
}

#[derive(Clone)]
pub(super) enum Step {
    Field(String, Span),
    /// The field at `position` of the variant that a pattern has matched, which has `count` fields.
    Payload {
        constructor: String,
        count: usize,
        position: usize,
        span: Span,
    },
    Index(Atom, Span),
}

pub(super) fn member_name(member: &Member) -> String {
    match member {
        Member::Named(name) => word(name),
        Member::Unnamed(index) => index.index.to_string(),
    }
}

/// The expansion that `name` comes from. Stable Rust shows it only in the `Debug` text of a span, as `#7 bytes(…)`.
fn hygiene(name: &Ident) -> Option<String> {
    format!("{:?}", name.span()).strip_prefix('#')?.split(' ').next().map(str::to_owned)
}

impl Variable {
    pub(super) fn has_hygiene_of(&self, other: &Variable) -> bool {
        self.hygiene == other.hygiene
    }
}

impl Place {
    pub(super) fn variable(&self) -> Option<&Variable> {
        if let Root::Variable(variable, _) = &self.root { Some(variable) } else { None }
    }

    pub(super) fn element(&self, index: Atom, span: Span) -> Place {
        self.part(Step::Index(index, span))
    }

    pub(super) fn part(&self, step: Step) -> Place {
        let mut part = self.clone();
        part.steps.push(step);
        part
    }

    /// Fails if the place, which is `written` somehow, is too deep to be given a name. Each use of one takes all the steps.
    pub(super) fn admit_name(&self, written: &dyn quote::ToTokens) -> Result<()> {
        let chain = std::iter::successors(Some(self), |place| place.variable()?.origin.as_deref());
        match chain.map(|place| 1 + place.steps.len()).sum::<usize>() > MOST_STEPS {
            true => refuse(written, "a `&mut` that is borrowed through so many others", "use an earlier one"),
            false => Ok(()),
        }
    }

    pub(super) fn indices(&self) -> impl Iterator<Item = &Atom> {
        self.steps.iter().filter_map(|step| if let Step::Index(index, _) = step { Some(index) } else { None })
    }

    pub(super) fn has_index(&self) -> bool {
        self.indices().next().is_some()
    }
}

impl Translator<'_> {
    /// A variable that is not in scope yet.
    pub(super) fn new_variable(&mut self, name: Option<&Ident>, kind: Kind) -> Variable {
        let (text, hygiene) = (name.map(word).unwrap_or_default(), name.and_then(hygiene));
        Variable { name: text, id: self.fresh(), kind, is_late: false, borrows: None, origin: None, hygiene }
    }

    pub(super) fn find_variable(&self, name: &Ident) -> Result<Option<Variable>> {
        let text = word(name);
        match self.body.variables.iter().rfind(|variable| variable.name == text) {
            Some(variable) if variable.hygiene != hygiene(name) => {
                refuse(name, "a name that two macro expansions use", "give one of the variables another name")
            }
            found => Ok(found.cloned()),
        }
    }

    /// Computes the indices in `expr`, and its start if that is no variable.
    pub(super) fn place(&mut self, expr: &Expr) -> Result<Place> {
        let (mut place, step) = match expr {
            Expr::Paren(inner) => return self.place(&inner.expr),
            Expr::Group(group) => return self.place(super::expressions::ungrouped(group)?),
            Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => (self.place(&unary.expr)?, None),
            Expr::Field(field) => {
                (self.place(&field.base)?, Some(Step::Field(member_name(&field.member), field.member.span())))
            }
            Expr::Index(index) if matches!(*index.index, Expr::Range(_)) => {
                return refuse(&index.index, "a slice of an array", "index each element, or use a pattern");
            }
            Expr::Index(index) => {
                let place = self.place(&index.expr)?;
                if place.has_index() {
                    // Rust checks the bounds of one index before it computes the next.
                    self.read(&place);
                }
                self.program.depends_on_width = true;
                (place, Some(Step::Index(self.expression(&index.index)?, index.bracket_token.span.join())))
            }
            _ => {
                let name = if let Expr::Path(path) = expr {
                    path.path.get_ident().filter(|_| path.qself.is_none())
                } else {
                    None
                };
                let (is_exclusive, root) =
                    match name.map(|name| self.find_variable(name)).transpose()?.flatten().zip(name) {
                        Some((Variable { borrows: Some(place), .. }, _)) => return Ok(*place),
                        Some((it, name)) => {
                            (matches!(it.kind, Kind::Lent | Kind::Aliased), Root::Variable(it, name.span()))
                        }
                        None => (false, Root::Temporary(self.expression(expr)?)),
                    };
                return Ok(Place { root, steps: Vec::new(), is_bare: true, is_exclusive });
            }
        };
        place.steps.extend(step);
        Ok(Place { is_bare: false, is_exclusive: false, ..place })
    }

    /// The place `expr`, which is to be changed through a `&mut`. Its indices are checked now.
    pub(super) fn borrow(&mut self, expr: &Expr) -> Result<Place> {
        let place = Place { is_bare: false, is_exclusive: true, ..self.place(expr)? };
        self.admit_assignment(&place, expr)?;
        self.read(&place);
        Ok(place)
    }

    /// The value of the place `expr`, which the caller gets a `&mut` to. It then takes the `assigned` value, if that is `Some`.
    pub(super) fn lend(&mut self, expr: &Expr, assigned: Option<Atom>) -> Result<Atom> {
        let place = self.place(expr)?;
        let value = self.read(&place);
        if let (Some(assigned), Some(_)) = (assigned, place.variable()) {
            self.admit_assignment(&place, expr)?;
            let last = self.bind(expr.span(), &format!("{assigned}.unwrap_or({value})"));
            self.write(&place, last);
        }
        Ok(value)
    }

    /// Makes `pat` a name for `place`. rustc sees to it that no other name is used while this one is.
    pub(super) fn name_place(&mut self, pat: &Pat, place: Place) -> Result<()> {
        let is_plain =
            matches!(pat, Pat::Wild(_) | Pat::Ident(PatIdent { by_ref: None, mutability: None, subpat: None, .. }));
        if !is_plain {
            return refuse(pat, "this pattern for a `&mut`", "give it a plain name, with no `mut` and no type");
        }
        place.admit_name(pat)?;
        let variables = self.pattern(pat, None)?.variables.into_iter();
        self.body.variables.extend(variables.map(|it| Variable { borrows: Some(Box::new(place.clone())), ..it }));
        Ok(())
    }

    /// The value of `expr`, where it is only looked at. So it may be a `&mut`.
    pub(super) fn operand(&mut self, expr: &Expr) -> Result<Atom> {
        self.place(expr).map(|place| self.read(&place))
    }

    pub(super) fn read(&mut self, place: &Place) -> Atom {
        self.item.old_reads.extend(place.variable().filter(|_| self.body.old == Old::Entered).map(|it| it.id));
        self.read_along(&place.root, &place.steps).pop().expect("the root is read")
    }

    /// The value of `root`, and the value after each of `steps`.
    fn read_along(&mut self, root: &Root, steps: &[Step]) -> Vec<Atom> {
        let mut values = vec![match root {
            Root::Temporary(atom) => atom.clone(),
            Root::Variable(Variable { id, is_late: true, .. }, span) => {
                self.bind(*span, &format!("(v{id}: Option<_>).unwrap()"))
            }
            Root::Variable(Variable { id, kind: Kind::Returned, .. }, _) if self.body.old == Old::Entered => {
                format!("old{id}")
            }
            // A later assignment must not change what was read.
            Root::Variable(Variable { id, kind: Kind::Mutable | Kind::Lent, .. }, span) => {
                self.bind(*span, &format!("v{id}"))
            }
            Root::Variable(Variable { id, .. }, _) => format!("v{id}"),
        }];
        for step in steps {
            let whole = &values[values.len() - 1];
            let (term, span) = match step {
                Step::Field(name, span) => (format!("{}({whole})", self.ask(Question::Field(name.clone()))), span),
                Step::Payload { constructor, count, position, span } => {
                    let pattern = construct(constructor, &numbered("field", *count));
                    (format!("match {whole} {{ {pattern} => field{position}, _ => {NEVER} }}"), span)
                }
                Step::Index(index, span) => (format!("Host::index(({whole}, {index}))"), span),
            };
            values.push(self.bind(*span, &term));
        }
        values
    }

    /// Whether a change to `place` can be modelled. One to a temporary is lost, as in Rust.
    pub(super) fn can_write(&self, place: &Place) -> bool {
        place.variable().is_none_or(|it| it.id >= self.body.floor && matches!(it.kind, Kind::Mutable | Kind::Lent))
    }

    /// Fails unless `place`, which is written as `expr`, can be assigned.
    pub(super) fn admit_assignment(&self, place: &Place, expr: &Expr) -> Result<()> {
        match place.variable() {
            Some(variable) if variable.id < self.body.floor => refuse(
                expr,
                "a closure that changes a variable which it captures",
                "let the closure give the new value",
            ),
            Some(Variable { kind: Kind::Aliased, .. }) => refuse(
                expr,
                "a change through a pattern on a `&mut` that has a `mut`, a `|`, a `@`, an array or a tuple's `..`",
                "write the pattern without that, or match on `*value` and assign a whole new value",
            ),
            Some(Variable { is_late: true, .. }) if place.is_bare => Ok(()),
            Some(_) if self.can_write(place) => Ok(()),
            _ => refuse(
                expr,
                "an assignment to this",
                "assign to a `let mut` variable, to a `&mut` parameter, or to a part of one",
            ),
        }
    }

    pub(super) fn write(&mut self, place: &Place, mut value: Atom) {
        let Root::Variable(variable, span) = &place.root else { return };
        if let Some((_, outer)) = place.steps.split_last() {
            let wholes = self.read_along(&place.root, outer);
            for (step, whole) in place.steps.iter().zip(wholes).rev() {
                value = match step {
                    Step::Field(name, span) => {
                        let set = self.ask(Question::SetField(name.clone()));
                        self.bind(*span, &format!("{set}(({whole}, {value}))"))
                    }
                    Step::Payload { constructor, count, position, span } => {
                        let mut fields = numbered("field", *count);
                        let pattern = construct(constructor, &fields);
                        fields[*position] = value;
                        let changed = construct(constructor, &fields);
                        self.bind(*span, &format!("match {whole} {{ {pattern} => {changed}, _ => {whole} }}"))
                    }
                    Step::Index(index, span) => {
                        self.bind(*span, &format!("Host::set_index(({whole}, {index}, {value}))"))
                    }
                };
            }
        }
        let value = if variable.is_late { format!("Some({value})") } else { value };
        self.assign(*span, variable.id, &value);
        if let Some(origin) = &variable.origin {
            self.write(origin, format!("v{}", variable.id));
        }
    }

    /// Gives variable `id` a new value, which must have the type of the old one.
    pub(super) fn assign(&mut self, span: Span, id: usize, term: &str) {
        self.bind_to([span; 2], &format!("v{id}"), &format!("alike(v{id}, {term}).1"));
        self.body.block.assigned.insert(id);
        self.body.effects.push(Some(id));
    }
}
