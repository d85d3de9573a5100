//! From the solver's bits to terms, which the evaluator must find to tell the two sides apart.

use std::collections::HashSet;

use stlc_core::check::scope::{Names, Scope};
use stlc_core::error::{ErrorKind, Result};
use stlc_core::flat::node::Node;
use stlc_core::flat::pattern::data_pattern;
use stlc_core::passes::declarations::Declarations;
use stlc_core::passes::link::Linker;
use stlc_core::passes::sharing::Sharing;
use stlc_core::print::to_expr::data_expr;
use stlc_core::source::Span;
use stlc_core::support::stack;
use stlc_core::syntax::builders::ExprView;
use stlc_core::syntax::expr::{Expr, Operator};
use stlc_core::syntax::name::Name;
use stlc_core::syntax::pattern::Pattern;
use stlc_core::typed::TypedTerm;
use stlc_core::types::table::{Table, TypeId};
use stlc_core::types::ty::Head;

use super::Counterexample;
use super::inputs::{FunctionTable, Inputs};
use super::solver::Model;
use crate::circuit::symbolic::{Form, Lowering, Points, Symbolic, World};

/// What was asked of the solver.
pub(super) struct Question<'a> {
    pub(super) sides: &'a [TypedTerm; 2],
    pub(super) declarations: &'a Declarations,
    pub(super) arguments: Vec<(Symbolic, TypeId)>,
    /// What the left side gives for those arguments, and its type.
    pub(super) left: (Symbolic, TypeId),
}

/// A value in a message. An input is shown whole, unless it is very large.
pub(super) fn shown(value: &TypedTerm) -> String {
    const LARGEST_WHOLE: usize = 300;
    if value.flat.len() <= LARGEST_WHOLE { format!("`{}`", value.to_expr()) } else { value.quoted() }
}

/// The counterexample in `model`, or why it is none.
pub(super) fn confirm(
    lowering: &mut Lowering<'_, Inputs>,
    question: &Question<'_>,
    model: Model,
) -> Result<Result<Box<Counterexample>, &'static str>> {
    let sides = question.sides;
    if sides[0].ty.holds_opaque() || question.declarations.assumptions.values().any(|assumed| assumed.ty.holds_opaque())
    {
        return Ok(Err("they may differ on values of an opaque type, and no such value can be written"));
    }
    let mut witness = Witness { lowering, model, scope: Scope::of(question.declarations), names: 0 };
    // This test comes first: it may call unknown functions, whose tables must be final when they are written.
    let test =
        Expr::lam("result", witness.is_value(&Expr::var("result"), question.left.0, question.left.1, Points::Any)?);
    let mut found = Counterexample::without_inputs(sides.clone());
    for (name, value, ty) in witness.lowering.world.assumptions.clone() {
        found.assumptions.push((name, witness.term(value, ty)?));
    }
    let names = [param_names(&sides[0]), param_names(&sides[1])];
    for (index, &(value, ty)) in question.arguments.iter().enumerate() {
        let name = names.iter().find_map(|names| names.get(index).filter(|&name| &**name != "_")).cloned();
        found.arguments.push((name, witness.term(value, ty)?));
    }
    let test_type = witness.lowering.table.arrow(question.left.1, Table::BOOL);
    let test = witness.check(&test, test_type)?;
    match run(&mut found, &test) {
        Ok([true, false]) => Ok(Ok(found)),
        Err(error) if error.kind() != ErrorKind::Overflow => Err(error),
        Err(_) => Ok(Err("the only difference that was found lies where the arithmetic overflows")),
        Ok(_) => Ok(Err(witness.lowering.world.doubt.unwrap_or("the difference that was found did not hold up"))),
    }
}

/// Replaces each side by what it gives for the inputs. Returns what `test` says of each.
fn run(found: &mut Counterexample, test: &TypedTerm) -> Result<[bool; 2]> {
    let mut passes = [false; 2];
    for (side, passes) in found.results.iter_mut().zip(&mut passes) {
        let mut linker = Linker::default();
        let value_of =
            |name: &str| found.assumptions.iter().find(|(other, _)| **other == *name).map(|(_, value)| &value.flat);
        found.arguments.iter().for_each(|_| linker.push(Node::App));
        linker.append_replacing(&side.flat, &value_of);
        found.arguments.iter().for_each(|(_, argument)| linker.append(&argument.flat));
        let mut table = side.table();
        let result_type = table.import(&test.ty).and_then(|ty| table.export(table.parts(ty)[0]))?;
        *side = TypedTerm { flat: linker.finish(&side.limits)?, ty: result_type, limits: side.limits }
            .normalize(Sharing::WhereLarge)?;
        *passes = test.apply(side)?.normalize(Sharing::WhereLarge)?.flat.node(0) == Node::Bool(true);
    }
    Ok(passes)
}

fn param_names(side: &TypedTerm) -> Vec<Name> {
    let name = |node| if let Node::Lam(name) = node { Some(side.flat.symbols.name(name).clone()) } else { None };
    side.flat.nodes().map_while(name).collect()
}

struct Witness<'a, 'b> {
    lowering: &'a mut Lowering<'b, Inputs>,
    model: Model,
    scope: Scope,
    /// How many variables the current term has.
    names: usize,
}

impl Witness<'_, '_> {
    fn check(&mut self, expr: &Expr, ty: TypeId) -> Result<TypedTerm> {
        let (ty, limits) = (self.lowering.table.export(ty)?, self.lowering.budget.limits);
        TypedTerm::from_expr(expr, Some(&ty), Names::of(&self.scope), limits)
    }

    fn term(&mut self, value: Symbolic, ty: TypeId) -> Result<TypedTerm> {
        self.names = 0;
        self.value(value, ty).and_then(|expr| self.check(&expr, ty))
    }

    fn new_name(&mut self) -> String {
        self.names += 1;
        let name =
            ["x", "y", "z"].get(self.names - 1).map_or_else(|| format!("x{}", self.names), |&name| name.to_owned());
        if Names::of(&self.scope).enum_with_variant(&name).is_some() { self.new_name() } else { name }
    }

    /// What `value` is in the model, which is never a choice.
    fn form(&mut self, mut value: Symbolic) -> Result<Form> {
        while let Form::Choice(condition, yes, no) = *self.lowering.form(value) {
            self.lowering.budget.spend(1)?;
            value = if self.model.value(&self.lowering.circuit, condition) == 1 { yes } else { no };
        }
        self.lowering.spend(1).map(|()| self.lowering.form(value).clone())
    }

    fn nested<T: Send>(&mut self, work: impl FnOnce(&mut Self) -> Result<T> + Send) -> Result<T> {
        stack::descend(|| work(self))
    }

    /// An input, as syntax.
    fn value(&mut self, value: Symbolic, ty: TypeId) -> Result<Expr> {
        self.nested(|witness| match witness.form(value)? {
            Form::Wire(wire) => {
                let number = witness.model.value(&witness.lowering.circuit, wire);
                Ok(if witness.lowering.table.head(ty) == Some(&Head::Bool) {
                    Expr::bool(number == 1)
                } else {
                    Expr::nat(number)
                })
            }
            Form::Data(constructor, fields) => {
                let types = witness.lowering.fields(ty, &constructor)?;
                let fields = fields.into_iter().zip(types).map(|(field, ty)| witness.value(field, ty));
                Ok(data_expr(&constructor, fields.collect::<Result<_>>()?))
            }
            Form::Foreign(function, _) => witness.function(witness.lowering.world.functions[function].clone()),
            Form::Closure(..) | Form::Choice(..) => unreachable!("an input is a wire, data or a table"),
        })
    }

    /// A table as a chain of `if`s, without the rows that change nothing.
    fn function(&mut self, FunctionTable { params, result, rows, .. }: FunctionTable) -> Result<Expr> {
        let names: Vec<String> = params.iter().map(|_| self.new_name()).collect();
        let (mut cases, mut seen): (Vec<(Expr, Expr)>, HashSet<String>) = Default::default();
        let first_free = self.names;
        for (arguments, value) in rows {
            self.names = first_free;
            let mut tests = Vec::new();
            for ((name, argument), &ty) in names.iter().zip(arguments).zip(&params) {
                tests.push(self.is_value(&Expr::var(name), argument, ty, Points::All)?);
            }
            let test = all(tests);
            if seen.insert(test.to_string()) {
                cases.push((test, self.value(value, result)?));
            }
        }
        let otherwise = match cases.pop() {
            Some((_, value)) => value,
            None => self.lowering.unknown(result).and_then(|any| self.value(any, result))?,
        };
        // The tests that are left exclude one another, so their order no longer matters.
        cases.retain(|(_, value)| *value != otherwise);
        let is_constant = cases.is_empty();
        let body = cases.into_iter().rev().fold(otherwise, |rest, (test, value)| Expr::cond(test, value, rest));
        Ok(names.iter().rev().fold(body, |body, name| Expr::lam(if is_constant { "_" } else { name }, body)))
    }

    /// A test of whether `subject` is what `value` is in the model.
    fn is_value(&mut self, subject: &Expr, value: Symbolic, ty: TypeId, points: Points) -> Result<Expr> {
        self.nested(|witness| {
            let mut tests = Vec::new();
            if let Some((from, to)) = witness.lowering.table.as_arrow(ty) {
                for point in Inputs::points(witness.lowering, ty, points)? {
                    let result = witness.lowering.apply(value, point)?;
                    let call = Expr::app(subject.clone(), witness.value(point, from)?);
                    tests.push(witness.is_value(&call, result, to, points)?);
                }
                return Ok(all(tests));
            }
            let has_function = witness.lowering.table.export(ty)?.holds_function();
            let (Form::Data(constructor, fields), true) = (witness.form(value)?, has_function) else {
                let wanted = witness.value(value, ty)?;
                return Ok(match wanted.view() {
                    ExprView::Bool(true) => subject.clone(),
                    ExprView::Bool(false) => Expr::negation(subject.clone(), Span::NOWHERE),
                    _ => Expr::binary(Operator::Eq, subject.clone(), wanted),
                });
            };
            let names: Vec<String> = fields.iter().map(|_| witness.new_name()).collect();
            for ((name, field), ty) in names.iter().zip(fields).zip(witness.lowering.fields(ty, &constructor)?) {
                tests.push(witness.is_value(&Expr::var(name), field, ty, points)?);
            }
            let pattern =
                data_pattern(&constructor, names.iter().map(|name| Pattern::named(name.as_str().into())).collect());
            let other = (constructor.siblings() > 1).then(|| (Pattern::named("_".into()), Expr::bool(false)));
            Ok(Expr::match_on(subject.clone(), [(pattern, all(tests))].into_iter().chain(other)))
        })
    }
}

fn all(tests: Vec<Expr>) -> Expr {
    tests.into_iter().reduce(|a, b| Expr::conjunction(a, b, Span::NOWHERE)).unwrap_or_else(|| Expr::bool(true))
}
