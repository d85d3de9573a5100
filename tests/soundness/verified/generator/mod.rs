//! Random modules of plain Rust, from a typed grammar.
//!
//! Every type is `Copy`, so only borrows restrict what may be written. While a variable is borrowed, the [`Scope`]
//! hides it or makes it read-only. Every loop ends by construction. No value depends on the width of `usize`.
//!
//! The last function folds its variables into a `trace`, which is part of its result. A wrong value
//! anywhere is then likely to show in a pin.

mod calls;
mod characters;
mod invariants;
mod items;
mod iterators;
mod loops;
mod numbers;
mod order;
mod patterns;
mod places;
mod statements;
mod terms;

use super::module::{Module, Parameter};
use crate::common::random::Random;
use crate::types::{I8, LEVEL, Type, U8, USIZE};

const TRACE: &str = "trace";
const U16: Type = Type::Integer("u16");

#[derive(Clone)]
struct Variable {
    name: String,
    /// The expression for its value, such as `x` or `(*x)`.
    text: String,
    ty: Type,
    is_writable: bool,
}

/// A loop or a labelled block.
#[derive(Clone)]
struct Target {
    label: Option<String>,
    is_loop: bool,
    /// The type that its `break` takes.
    value: Type,
}

/// What code can use where it stands.
#[derive(Clone, Default)]
struct Scope {
    variables: Vec<Variable>,
    /// The innermost is last.
    targets: Vec<Target>,
    /// Whether a `break` with no label is allowed.
    is_in_loop: bool,
    /// The type that `return` takes, where it can stand.
    result: Option<Type>,
    /// The number of loops around, including those that no jump can reach.
    loops: usize,
    /// A contract calls no function of the module.
    is_contract: bool,
    /// The variable that operands and indices change, within a [`conflict`](Generator::conflict).
    clock: Option<String>,
}

/// A function that is written already, and so can be called with no recursion.
#[derive(Clone)]
struct Callee {
    path: String,
    sugar: Sugar,
    parameters: Vec<Parameter>,
    result: Type,
}

/// How a callee is called, other than by its full path.
#[derive(Clone)]
enum Sugar {
    None,
    /// The type and the name, with no trait.
    Path(String),
    Method(String),
    Prefix(&'static str),
    Infix(&'static str),
    Assignment(&'static str),
}

struct Generator {
    random: Random,
    module: Module,
    /// The module's structs, and its enum with fields. The first is `Meter`, which has the written `impl`s.
    data: Vec<Type>,
    /// The traits that the types other than `Meter` derive.
    derives: Vec<&'static str>,
    /// The traits that `Meter` has so far.
    traits: Vec<&'static str>,
    /// The types whose invariant is known to be broken by these statements, in which `#` is the place.
    breaches: Vec<(Type, &'static str)>,
    callees: Vec<Callee>,
    scope: Scope,
    /// The places that were spelled, the latest last.
    recent: Vec<places::Place>,
    /// How many more compound forms the function may have.
    fuel: usize,
    /// One operation in this many has no guard against a panic.
    caution: usize,
    /// How many labels and counters there are.
    names: usize,
}

pub fn generate(seed: u64) -> Module {
    let mut generator = Generator {
        random: Random::new(seed),
        module: Module { seed, ..Module::default() },
        data: Vec::new(),
        derives: Vec::new(),
        traits: Vec::new(),
        breaches: Vec::new(),
        callees: Vec::new(),
        scope: Scope::default(),
        recent: Vec::new(),
        fuel: 0,
        caution: 1,
        names: 0,
    };
    generator.add_items();
    generator.module
}

impl Generator {
    fn one_in(&mut self, n: usize) -> bool {
        self.random.one_in(n)
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        self.random.pick(options)
    }

    fn risks(&mut self) -> bool {
        self.one_in(self.caution)
    }

    /// Whether there is fuel for a compound form, which then uses it.
    fn spend(&mut self) -> bool {
        self.fuel.checked_sub(1).map(|rest| self.fuel = rest).is_some()
    }

    fn fresh(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// Runs `make`, and then undoes what it did to the scope.
    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.clone();
        let made = make(self);
        self.scope = outer;
        made
    }

    /// Runs `make` where it can neither assign to an outer variable nor jump, as in a guard or a closure.
    fn pure<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|this| {
            this.scope.variables.iter_mut().for_each(|variable| variable.is_writable = false);
            (this.scope.targets, this.scope.is_in_loop, this.scope.result) = (Vec::new(), false, None);
            this.scope.clock = None;
            make(this)
        })
    }

    /// There are few names, so that they shadow one another.
    fn name(&mut self) -> &'static str {
        self.pick(&["x", "y", "z", "w", "x", "y", "z", "w", "a"])
    }

    fn declare(&mut self, name: &str, ty: &Type, is_writable: bool) {
        self.declare_as(name, name, ty, is_writable);
    }

    fn declare_as(&mut self, name: &str, text: &str, ty: &Type, is_writable: bool) {
        self.hide(name);
        self.scope.variables.push(Variable { name: name.into(), text: text.into(), ty: ty.clone(), is_writable });
    }

    fn hide(&mut self, name: &str) {
        self.scope.variables.retain(|variable| variable.name != name);
    }

    fn freeze(&mut self, name: &str) {
        self.scope.variables.iter_mut().filter(|it| it.name == name).for_each(|it| it.is_writable = false);
    }

    fn meter(&self) -> Type {
        self.data[0].clone()
    }

    /// Whether `ty` has the trait `name`, by a derive or by an `impl` that is written already.
    fn implements(&self, ty: &Type, name: &str) -> bool {
        !ty.holds(&|part| match part {
            Type::Data("Meter", _) => self.scope.is_contract || !self.traits.contains(&name),
            Type::Data("Ordering", _) => name == "Default",
            Type::Result(_) if name == "Default" => true,
            Type::Result(_) | Type::Enum(_) | Type::Data(..) => !self.derives.contains(&name),
            _ => false,
        })
    }

    fn integer_type(&mut self) -> Type {
        match self.random.below(10) {
            0 => Type::Integer(self.pick(&["u16", "i16", "i32", "u32", "i64"])),
            1 => USIZE,
            2 | 3 => I8,
            _ => U8,
        }
    }

    /// A type that is a part of others.
    fn small_type(&mut self) -> Type {
        match self.random.below(11) {
            0 | 1 => Type::Bool,
            2 => LEVEL,
            3 => self.meter(),
            4 => Type::Char,
            _ => self.integer_type(),
        }
    }

    fn new_type(&mut self) -> Type {
        let (part, length) = (self.small_type(), 1 + self.random.below(4));
        match self.random.below(16) {
            0..3 => part.array(length),
            3 => self.pick(&[U8, Type::Bool]).array(2).array(length.min(3)),
            4 | 5 => part.optional(),
            6 => part.fallible(),
            7 => part.and(&self.small_type()),
            8..11 => self.random.pick(&self.data),
            _ => part,
        }
    }

    /// The type of a subterm: mostly that of a place, so that the variables matter.
    fn any_type(&mut self) -> Type {
        match self.find_place(false, &|_| true) {
            Some(place) if !self.one_in(4) => place.ty,
            _ => self.new_type(),
        }
    }
}
