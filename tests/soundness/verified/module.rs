//! A generated module, and its two spellings: for `#[stlc::verify]`, and as plain Rust that checks the contracts as it
//! runs.
//!
//! A function's body is the same text in both. A contract is an expression in which `«a¦b»` is `a` in the attribute and
//! `b` in the check, where `p0` is the first argument on entry, `q0` is its last value, and `result` is the result.

use std::fmt::Write;

use crate::program::{Side, spell};
use crate::types::{Type, Variant};

/// How an argument is passed.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Value,
    /// By value, to a `mut` parameter.
    Mutable,
    Shared,
    Lent,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: &'static str,
    pub mode: Mode,
    pub ty: Type,
}

#[derive(Clone)]
pub struct Function {
    /// The head of its `impl`, up to where the function starts. Each function has an `impl` to itself.
    pub within: Option<String>,
    pub name: String,
    /// The path by which it is called.
    pub path: String,
    pub parameters: Vec<Parameter>,
    pub result: Type,
    pub body: String,
    pub requires: Vec<String>,
    pub ensures: Vec<String>,
    /// Whether other functions may call it. If not, a `requires` can be added with no effect on them.
    pub is_callable: bool,
}

pub struct Declaration {
    pub ty: Type,
    pub derives: Vec<&'static str>,
    /// The `struct` or the `enum`.
    pub text: String,
    pub invariant: Option<String>,
}

#[derive(Default)]
pub struct Module {
    pub seed: u64,
    /// The imports and the constants.
    pub preamble: String,
    pub types: Vec<Declaration>,
    pub functions: Vec<Function>,
}

/// A tuple of `parts`, which may be one or none.
pub fn tuple(parts: impl IntoIterator<Item = String>) -> String {
    format!("({})", parts.into_iter().map(|part| part + ",").collect::<Vec<_>>().join(" "))
}

impl Mode {
    /// What stands before the type, and before an argument.
    pub fn prefix(self) -> &'static str {
        match self {
            Mode::Value | Mode::Mutable => "",
            Mode::Shared => "&",
            Mode::Lent => "&mut ",
        }
    }
}

impl Parameter {
    /// The expression for its value, behind any reference.
    pub fn value(&self) -> String {
        if self.mode.prefix().is_empty() { self.name.into() } else { format!("(*{})", self.name) }
    }

    fn declaration(&self) -> String {
        let (Parameter { name, mode, ty }, mutable) = (self, if self.mode == Mode::Mutable { "mut " } else { "" });
        match *name {
            "self" => format!("{mutable}{}self", mode.prefix()),
            _ => format!("{mutable}{name}: {}{}", mode.prefix(), ty.text()),
        }
    }
}

impl Function {
    /// The parameters that are `&mut`, with their positions.
    pub fn lent(&self) -> impl Iterator<Item = (usize, &Parameter)> {
        self.parameters.iter().enumerate().filter(|(_, parameter)| parameter.mode == Mode::Lent)
    }

    fn each(&self, text: impl Fn(usize, &Parameter) -> String) -> Vec<String> {
        self.parameters.iter().enumerate().map(|(at, parameter)| text(at, parameter)).collect()
    }

    fn item(&self, attributes: &str, body: &str) -> String {
        let parameters = self.each(|_, parameter| parameter.declaration()).join(", ");
        let result = if self.result == Type::Unit { String::new() } else { format!(" -> {}", self.result.text()) };
        let text = format!("{attributes}fn {}({parameters}){result} {body}\n", self.name);
        self.within.as_ref().map_or(text.clone(), |head| format!("{head}\n{text}}}\n"))
    }

    /// `run{id}(numbers, show)` calls the function on the input with these numbers, if the function admits that input.
    /// It shows the input, and then the result together with what was lent.
    pub fn runner(&self, id: usize) -> String {
        let values = tuple(self.each(|at, parameter| parameter.ty.value(&format!("n[{at}]"))));
        let names = tuple(self.each(|at, _| format!("mut p{at}")));
        let arguments = self.each(|at, parameter| format!("{}p{at}", parameter.mode.prefix())).join(", ");
        let outcome = tuple(["result".into()].into_iter().chain(self.lent().map(|(at, _)| format!("p{at}"))));
        format!(
            "pub fn run{id}(n: &[u64], show: crate::Show) {{ let entry: Entry{id} = {values}; show(&entry); \
             if admits{id}(entry) {{ let {names} = entry; let result = {}({arguments}); show(&{outcome}) }} }}\n",
            self.path
        )
    }
}

impl Module {
    /// The module that is verified.
    pub fn with_contracts(&self) -> String {
        let mut text = self.declarations(|invariant| format!("#[invariant({invariant})]\n"));
        for function in &self.functions {
            let requires = function.requires.iter().map(|it| format!("#[requires({it})]\n"));
            let ensures = function.ensures.iter().map(|it| format!("#[ensures(|result| {it})]\n"));
            text += &function.item(&requires.chain(ensures).collect::<String>(), &function.body);
        }
        format!("pub mod m{} {{\n{}}}\n", self.seed, spell(&text, Side::Emitted))
    }

    /// The module that rustc compiles, with the `extra` items.
    pub fn with_checks(&self, extra: &str) -> String {
        let mut text = self.declarations(|_| String::new());
        for Declaration { ty, invariant, .. } in &self.types {
            if let Some(invariant) = invariant {
                writeln!(text, "impl {} {{ fn is_valid(self) -> bool {{ {invariant} }} }}", ty.text()).unwrap();
            }
        }
        text.extend(self.functions.iter().enumerate().map(|(id, function)| self.checked(id, function)));
        format!("pub mod m{} {{\n{}{extra}}}\n", self.seed, spell(&text, Side::Plain))
    }

    fn declarations(&self, attribute: impl Fn(&str) -> String) -> String {
        let each = self.types.iter().map(|Declaration { derives, text, invariant, .. }| {
            let invariant = invariant.as_deref().map(&attribute).unwrap_or_default();
            format!(
                "#[derive({})]\n{invariant}{text}\n",
                [&["Clone", "Copy", "Debug"], &derives[..]].concat().join(", ")
            )
        });
        self.preamble.clone() + &each.collect::<String>()
    }

    /// The function with its body in a closure, between the checks. Every call checks what the function assumes. Only
    /// the outermost call checks what it promises, since a broken promise is no fault of the caller's.
    fn checked(&self, id: usize, function: &Function) -> String {
        let (types, result) = (tuple(function.each(|_, it| it.ty.text())), function.result.text());
        let [entry, exit] = ["p", "q"].map(|letter| tuple(function.each(|at, _| format!("{letter}{at}"))));
        let mut assumed = function.each(|at, it| self.validity(&it.ty, &format!("p{at}")));
        assumed.extend(function.requires.iter().cloned());
        let mut promised = vec![self.validity(&function.result, "result")];
        promised.extend(function.lent().map(|(at, it)| self.validity(&it.ty, &format!("q{at}"))));
        promised.extend(function.ensures.iter().cloned());
        let (assumed, promised, values) = (all(assumed), all(promised), tuple(function.each(|_, it| it.value())));
        let body = format!(
            "{{ let entry = {values}; crate::enter(admits{id}(entry)); let result = (|| -> {result} {})();\n\
             if crate::leave() {{ crate::check(keeps{id}(entry, {values}, result)) }} result }}",
            function.body
        );
        format!(
            "type Entry{id} = {types};\nfn admits{id}({entry}: Entry{id}) -> bool {{ {assumed} }}\n\
             fn keeps{id}({entry}: Entry{id}, {exit}: Entry{id}, result: {result}) -> bool {{ {promised} }}\n{}",
            function.item("", &body)
        )
    }

    /// The condition that `value` keeps every invariant within its type.
    pub fn validity(&self, ty: &Type, value: &str) -> String {
        let has_invariant = |ty: &Type| self.types.iter().any(|it| it.ty == *ty && it.invariant.is_some());
        if !ty.holds(&has_invariant) {
            return "true".into();
        }
        let arm = |variant: &Variant| {
            let mut parts = Vec::new();
            let pattern = variant.spell(|ty| {
                let name = format!("field{}", parts.len());
                parts.push(self.validity(ty, &name));
                name
            });
            format!("{pattern} => {},", all(parts))
        };
        let parts = match ty {
            Type::Option(inner) => format!("match {value} {{ Some(it) => {}, _ => true }}", self.validity(inner, "it")),
            Type::Result(inner) => format!("match {value} {{ Ok(it) => {}, _ => true }}", self.validity(inner, "it")),
            Type::Pair(first, second) => {
                all([self.validity(first, &format!("{value}.0")), self.validity(second, &format!("{value}.1"))])
            }
            Type::Array(element, length) => {
                all((0..*length).map(|at| self.validity(element, &format!("{value}[{at}]"))))
            }
            Type::Data(_, variants) => format!("match {value} {{ {} }}", variants.iter().map(arm).collect::<String>()),
            _ => unreachable!("a {} has no invariant", ty.text()),
        };
        all([parts].into_iter().chain(has_invariant(ty).then(|| format!("{value}.is_valid()"))))
    }
}

fn all(conditions: impl IntoIterator<Item = String>) -> String {
    conditions.into_iter().filter(|it| it != "true").map(|it| format!("({it}) && ")).collect::<String>() + "true"
}
