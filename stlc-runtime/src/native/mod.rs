//! A `fn` as a plan for straight-line Rust: the paper's denotational semantics, in which a term means a function of
//! the host language. This module decides what is computed where. The macro crate spells it.

pub(crate) mod schedule;
pub(crate) mod shape;

use std::sync::Arc;

use crate::circuit::symbolic::{Form, Lowering, Points, Question, Symbolic, World, function_in_loop};
use crate::circuit::{Op, Wire};
use crate::error::{Error, ErrorKind, Result, quoted};
use crate::flat::outline::Outline;
use crate::flat::symbol::Assumption;
use crate::limits::{Budget, Limit};
use crate::passes::sharing::Sharing;
use crate::support::stack;
use crate::syntax::name::Ident;
use crate::typed::TypedTerm;
use crate::types::decl::Constructor;
use crate::types::table::{Table, TypeId};
use crate::types::ty::{Head, Type};
use schedule::Schedule;
use shape::{Shape, Shapes};

/// The most operations in one function. rustc's time grows faster than their number.
const MAX_OPERATIONS: usize = 50_000;

/// A function, ready to be written in Rust.
pub struct NativeFunction {
    /// The declared parameters.
    pub params: Vec<Wire>,
    /// The declared result.
    pub result: Arc<Shape>,
    /// If the result is a function, its parameters. The body computes what that returns.
    pub result_params: Vec<Wire>,
    /// The operation of each wire.
    pub ops: Vec<Op>,
    /// The type of each wire that is used.
    pub types: Vec<Option<Arc<Shape>>>,
    /// Where each wire is computed.
    pub schedule: Schedule,
}

/// The error for a function that is past one of the sizes that rustc is known to survive.
#[must_use]
pub fn too_large(what: &str) -> Error {
    Error::new(ErrorKind::Limit, format!("this is too large to emit as Rust: {what}"))
        .note("the bound is fixed, and keeps rustc from running out of stack or time")
        .help("simplify it, or make it a `const` and call it with `Term::prepare`")
}

/// `signature` has variable `i` for `generics[i]`, and an arrow for each of `params` declared parameters, or from `()`
/// if there are none.
pub(crate) fn plan(
    function: &TypedTerm,
    generics: &[Ident],
    signature: &Type,
    params: usize,
) -> Result<NativeFunction> {
    let normal = function.normalize(Sharing::Always)?;
    let outline = Outline::new(&normal.flat);
    let mut lowering = Lowering::new(Rust, &outline, Budget::new(normal.limits, Limit::Steps));
    let mut variables = generics.iter().map(|generic| lowering.table.rigid(generic.name.clone())).collect();
    let mut ty = lowering.table.import_with(signature, &mut variables)?;
    let mut shapes = Shapes::default();
    stack::with_room(usize::MAX, || {
        admit_signature(&mut lowering.table, ty)?;
        let mut value = lowering.root()?;
        if params == 0 {
            let unit = lowering.make(Form::Data(Constructor::Tuple(0), Vec::new()));
            (value, ty) = (lowering.apply(value, unit)?, lowering.table.parts(ty)[1]);
        }
        let result = (0..params).fold(ty, |ty, _| lowering.table.parts(ty)[1]);
        let (mut inputs, body) = lowering.function_body(value, ty)?;
        let mut needed = lowering.circuit.needed_by(&[body]);
        if needed.iter().filter(|&&is_needed| is_needed).count() > MAX_OPERATIONS {
            return Err(too_large(&format!("it has more than {MAX_OPERATIONS} operations")));
        }
        let Lowering { circuit, table, budget, .. } = &mut lowering;
        inputs.iter().for_each(|input| needed[input.0] = true);
        for (wire, op) in circuit.ops.iter().enumerate() {
            if needed[wire] {
                op.params().iter().for_each(|param| needed[param.0] = true);
                admit_loop(op, table, circuit.types[wire])?;
            }
        }
        let types = circuit
            .types
            .iter()
            .zip(needed)
            .map(|(&ty, is_needed)| is_needed.then(|| shapes.of(table, ty)).transpose());
        let types = types.collect::<Result<_>>()?;
        let (schedule, result_params) = (schedule::schedule(&circuit.ops, body, budget)?, inputs.split_off(params));
        let (result, ops) = (shapes.of(table, result)?, std::mem::take(&mut circuit.ops));
        Ok(NativeFunction { params: inputs, result, result_params, ops, types, schedule })
    })
}

fn admit_signature(table: &mut Table, ty: TypeId) -> Result<()> {
    let mut todo = vec![ty];
    while let Some(ty) = todo.pop() {
        if let Some((from, to)) = table.as_arrow(ty) {
            todo.extend([to, from]);
            continue;
        }
        let finished = table.export(ty)?;
        let (problem, reason) = if finished.holds_opaque() {
            ("an opaque type", "it has no values in Rust; use a generic, as in `fn f<A>(x: A)`")
        } else if finished.holds_function() {
            ("a function inside data", "Rust could not name its type; pass the function as a parameter of its own")
        } else {
            continue;
        };
        let shown = table.describe_all(&[ty], &[])?.remove(0);
        return Err(
            Error::new(ErrorKind::Type, format!("the signature of a `fn` cannot have {problem}: {shown}")).note(reason)
        );
    }
    Ok(())
}

fn admit_loop(op: &Op, table: &mut Table, state: TypeId) -> Result<()> {
    if let Op::Iter(..) = op {
        let state = table.export(state)?;
        if state.holds_function() {
            return Err(function_in_loop());
        }
        if state.holds_opaque() {
            return Err(Error::new(
                ErrorKind::Type,
                format!("an `iter` has an opaque type in its state, {}", quoted(&state)),
            ));
        }
    }
    Ok(())
}

/// The world of a Rust function: its foreign functions are the wires of its parameters.
struct Rust;

impl World for Rust {
    fn assumption(_: &mut Lowering<'_, Rust>, assumption: &Assumption) -> Result<Symbolic> {
        let message = format!("this `fn` depends on the assumed variable {}", quoted(&assumption.name));
        Err(Error::new(ErrorKind::Type, message).note("an assumption has no value in Rust").help("make it a parameter"))
    }

    fn call(lowering: &mut Lowering<'_, Rust>, function: usize, arguments: &[Symbolic]) -> Result<Option<Symbolic>> {
        let (params, result) = lowering.table.uncurry(lowering.circuit.types[function]);
        if arguments.len() < params.len() {
            return Ok(None);
        }
        let mut operands = vec![Wire(function)];
        for (&argument, param) in arguments.iter().zip(params) {
            operands.push(lowering.reify(argument, param)?);
        }
        let call = lowering.circuit.add(Op::Call(operands), result);
        Ok(Some(lowering.make(Form::Wire(call))))
    }

    fn repeat(lowering: &mut Lowering<'_, Rust>, count: Wire, step: Symbolic, start: Symbolic) -> Result<Symbolic> {
        let ty = lowering.table.fresh();
        let first = lowering.reify(start, ty)?;
        let (state, value) = lowering.parameter(ty);
        let next = lowering.apply(step, value).and_then(|next| lowering.reify(next, ty))?;
        let last = lowering.circuit.add(Op::Iter(state, [count, first, next]), ty);
        Ok(lowering.make(Form::Wire(last)))
    }

    fn points(_: &mut Lowering<'_, Rust>, _: TypeId, _: Points) -> Result<Vec<Symbolic>> {
        unreachable!("`==` takes no functions")
    }
}

impl Lowering<'_, Rust> {
    fn parameter(&mut self, ty: TypeId) -> (Wire, Symbolic) {
        let wire = self.circuit.input(ty);
        let form = if self.table.as_arrow(ty).is_some() { Form::Foreign(wire.0, Vec::new()) } else { Form::Wire(wire) };
        (wire, self.make(form))
    }

    /// Applies `function` to a new parameter for each arrow of its type. Returns those, and the result.
    fn function_body(&mut self, mut function: Symbolic, ty: TypeId) -> Result<(Vec<Wire>, Wire)> {
        let (types, result) = self.table.uncurry(ty);
        let (params, values): (Vec<Wire>, Vec<Symbolic>) = types.into_iter().map(|ty| self.parameter(ty)).unzip();
        for value in values {
            function = self.apply(function, value)?;
        }
        Ok((params, self.reify(function, result)?))
    }

    /// The wire that computes `value` as a Rust value of type `ty`.
    fn reify(&mut self, value: Symbolic, ty: TypeId) -> Result<Wire> {
        let ty = self.table.resolve(ty);
        self.remember_wire(value, Question::AtType(ty), &|lowering, form| match form {
            _ if lowering.table.head(ty) == Some(&Head::Arrow) => {
                let (params, body) = lowering.function_body(value, ty)?;
                Ok(lowering.circuit.add(Op::Lambda(params, body), ty))
            }
            Form::Wire(wire) => lowering.constrain(wire, ty),
            Form::Choice(condition, yes, no) => {
                let (yes, no) = (lowering.reify(yes, ty)?, lowering.reify(no, ty)?);
                Ok(lowering.circuit.branch(condition, yes, no))
            }
            Form::Data(constructor, fields) => {
                if lowering.table.is_unknown(ty) {
                    let data = lowering.table.fresh_data(&constructor);
                    lowering.table.unify(ty, data)?;
                }
                let types = lowering.fields(ty, &constructor)?;
                let fields = fields
                    .into_iter()
                    .zip(types)
                    .map(|(field, ty)| lowering.reify(field, ty))
                    .collect::<Result<_>>()?;
                Ok(lowering.circuit.add(Op::Construct(constructor, fields), ty))
            }
            Form::Closure(..) | Form::Foreign(..) => Err(function_in_loop()),
        })
    }
}
