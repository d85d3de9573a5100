//! Calls of functions, methods, constructors and closures.

use proc_macro2::Span;
use syn::{Expr, ExprCall, ExprMethodCall, ExprPath, ExprRange, RangeLimits};

use super::Translator;
use super::expressions::without_brackets;
use super::flow::{Atom, Old, UNIT};
use super::paths::Value;
use super::places::{Kind, Place, Variable};
use crate::names::{word, words};
use crate::program::{Call, Callee, Question};
use crate::report::{Result, refuse};
use crate::ty::{construct, numbered, tuple};

/// The methods of `core` that take `&mut self`.
const MUTATORS: [&str; 6] = ["copy_from_slice", "fill", "replace", "reverse", "swap", "take"];

/// The way round a method of `core` that gives back a `&mut`.
fn instead_of_lending(method: &str) -> Option<&'static str> {
    Some(match method {
        "as_mut" => "match on `&mut value`",
        "first_mut" | "get_mut" | "last_mut" => "index the array",
        "get_or_insert" | "get_or_insert_default" | "get_or_insert_with" => "assign a `Some`",
        "iter_mut" => "write a `for` loop",
        _ => return None,
    })
}

fn last_span(path: &ExprPath) -> Span {
    path.path.segments.last().expect("a path has a segment").ident.span()
}

impl Translator<'_> {
    pub(super) fn path(&mut self, expr: &Expr, path: &ExprPath) -> Result<Atom> {
        if self.is_variable(path)? {
            let place = self.place(expr)?;
            if place.is_exclusive {
                let help = "read it with `*`, or pass it directly to a function of the module";
                return refuse(path, "a `&mut` that is moved or stored", help);
            }
            return Ok(self.read(&place));
        }
        let term = match self.value(path.qself.as_ref(), &path.path)? {
            Value::Constant(text) => text,
            Value::Constructor(ty, index) => {
                let (name, fields) = self.constructor(ty.head, index);
                let params = numbered("field", fields.len());
                let value = format!("({}: {ty})", construct(&name, &params));
                if params.is_empty() { value } else { format!("|{}| {value}", params.join(", ")) }
            }
            value => {
                let (callee, key) = self.callee(value);
                format!("{}({key})", self.ask_call(callee, None, &[], Vec::new()))
            }
        };
        Ok(self.bind(last_span(path), &term))
    }

    fn is_variable(&self, path: &ExprPath) -> Result<bool> {
        let name = path.path.get_ident().filter(|_| path.qself.is_none());
        name.map_or(Ok(false), |name| self.find_variable(name).map(|variable| variable.is_some()))
    }

    /// The function that a path names, and the term by whose type it is chosen.
    fn callee(&mut self, value: Value) -> (Callee, String) {
        match value {
            Value::Function(id) => (Callee::Function(id), UNIT.to_owned()),
            Value::Library(path) => (Callee::Library(path), UNIT.to_owned()),
            Value::Associated(ty, name) => {
                self.note_method(&name);
                (Callee::Associated(name), format!("(None: Option<{ty}>)"))
            }
            Value::Constant(_) | Value::Constructor(..) => unreachable!("it is a function"),
        }
    }

    /// Records what a call of a method of `core` with this name would need.
    fn note_method(&mut self, name: &str) {
        self.program.depends_on_width |= matches!(name, "len" | "len_utf8" | "len_utf16" | "get" | "swap");
        self.program.arrays.extend(name.ends_with("_bytes").then_some(16));
    }

    fn ask_call(
        &mut self,
        callee: Callee,
        arity: Option<usize>,
        lent: &[(usize, Place, usize)],
        exclusive: Vec<usize>,
    ) -> String {
        let matched =
            lent.iter().filter(|it| it.1.variable().is_some_and(|it| it.origin.is_some())).map(|it| it.0).collect();
        let lent = lent.iter().map(|it| it.0).collect();
        self.ask(Question::Call(Call {
            callee,
            arity,
            lent,
            matched,
            exclusive,
            checks_invariants: !self.item.is_invariant,
        }))
    }

    pub(super) fn call(&mut self, call: &ExprCall) -> Result<Atom> {
        let (span, arguments) = (call.paren_token.span.join(), Vec::from_iter(&call.args));
        let function = match without_brackets(&call.func) {
            Expr::Path(path) if !self.is_variable(path)? => {
                if let ([argument], true) =
                    (&arguments[..], self.body.old != Old::Unknown && words(&path.path) == ["old"])
                {
                    return self.on_entry(argument);
                }
                match self.value(path.qself.as_ref(), &path.path)? {
                    Value::Constructor(ty, index) => {
                        let value = construct(&self.constructor(ty.head, index).0, &self.expressions(arguments)?);
                        return Ok(self.bind(last_span(path), &format!("({value}: {ty})")));
                    }
                    Value::Constant(text) => text,
                    value => {
                        let (callee, key) = self.callee(value);
                        return self.invoke(last_span(path), callee, Some(key), &arguments);
                    }
                }
            }
            function => self.expression(function)?,
        };
        let arguments = self.expressions(arguments)?.join(", ");
        Ok(self.bind(span, &format!("{function}({arguments})")))
    }

    /// `old(expr)`. Only a parameter has a value on entry, so a variable of the `ensures` keeps its own.
    fn on_entry(&mut self, expr: &Expr) -> Result<Atom> {
        let (outer, first) = (std::mem::replace(&mut self.body.old, Old::Entered), self.item.old_reads.len());
        let value = self.expression(expr)?;
        self.body.old = outer;
        let is_read = |variable: &Variable| self.item.old_reads[first..].contains(&variable.id);
        let (parameters, own): (Vec<_>, Vec<_>) =
            self.body.variables.iter().partition(|it| it.id <= self.item.last_parameter);
        if !parameters.iter().copied().any(is_read) {
            return refuse(
                expr,
                "an `old` that reads no parameter",
                "name a parameter here, and let no variable hide it",
            );
        }
        // Such an `old` changes nothing, though the variable may be a part of what a `&mut` holds on return.
        let lent: Vec<_> = parameters.into_iter().filter(|it| it.kind == Kind::Returned).collect();
        if let Some(variable) =
            own.into_iter().find(|it| is_read(it)).filter(|_| !lent.is_empty() && !lent.into_iter().any(is_read))
        {
            return refuse(
                expr,
                &format!("an `old` of `{}`, which has no value on entry", variable.name),
                "start from the `&mut` parameter, as in `old(self.cells[i])`, or remove the `old`",
            );
        }
        Ok(value)
    }

    pub(super) fn method_call(&mut self, call: &ExprMethodCall) -> Result<Atom> {
        if let Some(value) = self.consume(call)? {
            return Ok(value);
        }
        let (mut name, mut arguments) = (word(&call.method), vec![&*call.receiver]);
        arguments.extend(&call.args);
        if let Some(turbofish) = &call.turbofish {
            return refuse(turbofish, "a method's generic arguments", "annotate the result instead");
        }
        match (&*name, &arguments[..]) {
            ("contains", [range, item]) => {
                if let Expr::Range(range) = without_brackets(range) {
                    return self.contains(call.method.span(), range, item);
                }
            }
            _ => self.note_method(&name),
        }
        if let Some(help) = instead_of_lending(&name).filter(|_| self.module.methods(&name).next().is_none()) {
            return refuse(&call.method, &format!("this `{name}`, which gives back a `&mut`"), help);
        }
        if name == "iter" && self.module.methods(&name).next().is_none() {
            return refuse(&call.method, "an iterator that is used in this way", "write a `for` loop");
        }
        self.invoke(call.method.span(), Callee::Method(std::mem::take(&mut name)), None, &arguments)
    }

    fn contains(&mut self, span: Span, range: &ExprRange, item: &Expr) -> Result<Atom> {
        if range.start.is_none() && range.end.is_none() {
            return refuse(range, "`contains` on a range with no end", "write `true`");
        }
        self.program.tests_a_range = true;
        let below = if matches!(range.limits, RangeLimits::Closed(_)) { "le" } else { "lt" };
        let start = range.start.as_ref().map(|start| self.expression(start)).transpose()?;
        let end = range.end.as_ref().map(|end| self.expression(end)).transpose()?;
        let item = self.expression(item)?;
        let above = start.map_or("true".to_owned(), |start| format!("Host::le(alike({start}, {item}))"));
        let under = end.map_or("true".to_owned(), |end| format!("Host::{below}(alike({item}, {end}))"));
        Ok(self.bind(span, &format!("{above} && {under}")))
    }

    /// Whether some function that `callee` may turn out to be takes a `&mut` at `position`.
    fn may_lend(&self, callee: &Callee, position: usize) -> bool {
        match callee {
            Callee::Function(id) => self.module.functions[*id].is_lent(position),
            Callee::Method(name) | Callee::Associated(name) => {
                self.module.methods(name).any(|method| method.is_lent(position))
                    || (position == 0 && MUTATORS.contains(&&**name))
            }
            Callee::Library(path) => path.starts_with("mem::"),
        }
    }

    /// Computes the arguments, makes the call, and writes back what was lent. With no `key`, the first argument is the receiver.
    fn invoke(&mut self, span: Span, callee: Callee, key: Option<String>, arguments: &[&Expr]) -> Result<Atom> {
        let (mut atoms, mut exclusive) = (Vec::new(), Vec::new());
        let mut lent: Vec<(usize, Place, usize)> = Vec::new();
        let mut closure_at = None;
        for (position, &argument) in arguments.iter().enumerate() {
            let is_receiver = position == 0 && key.is_none();
            let (place, is_borrowed) = match without_brackets(argument) {
                // It stays in the call, so that the types of its parameters are known when it is checked.
                Expr::Closure(closure) if !is_receiver => {
                    atoms.push(self.closure(closure)?);
                    closure_at = closure_at.or(Some(self.body.effects.len()));
                    continue;
                }
                Expr::Reference(reference) if reference.mutability.is_some() => (self.place(&reference.expr)?, true),
                _ => (self.place(argument)?, false),
            };
            atoms.push(self.read(&place));
            let is_exclusive = is_borrowed || place.is_exclusive;
            exclusive.extend(is_exclusive.then_some(position));
            if (is_exclusive || is_receiver) && self.may_lend(&callee, position) && self.can_write(&place) {
                lent.push((position, place, self.body.effects.len()));
            }
        }
        let is_assigned = |since: usize, id: Option<usize>| {
            self.body.effects[since..].iter().flatten().any(|&assigned| id.is_none_or(|id| id == assigned))
        };
        let is_stale = |(_, place, since): &(usize, Place, usize)| {
            place.variable().is_some_and(|it| is_assigned(*since, Some(it.id)))
        };
        if lent.iter().any(is_stale) || closure_at.is_some_and(|since| is_assigned(since, None)) {
            let last = arguments[arguments.len() - 1];
            return refuse(last, "an argument that may change what an earlier one borrows", "name it with `let` first");
        }
        let question = self.ask_call(callee, Some(atoms.len()), &lent, exclusive);
        let unit = atoms.is_empty().then(|| UNIT.to_owned());
        let applied: String = key.into_iter().chain(atoms).chain(unit).map(|atom| format!("({atom})")).collect();
        let outcome: Vec<_> = (0..=lent.len()).map(|_| format!("t{}", self.fresh())).collect();
        let pattern = if lent.is_empty() { outcome[0].clone() } else { tuple(&outcome) };
        self.bind_to([span; 2], &pattern, &(question + &applied));
        lent.iter().zip(&outcome[1..]).for_each(|((_, place, _), value)| self.write(place, value.clone()));
        Ok(outcome[0].clone())
    }
}
