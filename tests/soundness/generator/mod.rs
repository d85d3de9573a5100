//! Random programs with claims, from a typed grammar.
//!
//! Each program has a random few of the [`Feature`]s. Those few then occur often enough to combine, and the warning
//! that one feature earns seldom hides the silence of another.

mod claims;
mod items;
mod numbers;
mod terms;

use std::mem;

use crate::common::random::Random;
use crate::program::{Program, Variable};
use crate::types::{I8, Type, U8};

#[derive(Clone, Copy, PartialEq)]
enum Feature {
    /// Operations that can panic, with no guard.
    Panics,
    /// Operands that Rust computes and a normal form drops.
    EagerOperands,
    /// Parameters that are functions.
    Callbacks,
    /// Parameters with no annotation.
    LateTypes,
    /// Numbers whose type nothing decides.
    UndecidedLiterals,
    WideIntegers,
    /// Few integers, so that some functions have none.
    Logic,
    OwnTypes,
    DerivedTypes,
    /// Two modules that define the same names.
    Modules,
    Globs,
    Fragments,
}

const FEATURES: [Feature; 12] = {
    use Feature::*;
    [
        Panics,
        EagerOperands,
        Callbacks,
        LateTypes,
        UndecidedLiterals,
        WideIntegers,
        Logic,
        OwnTypes,
        DerivedTypes,
        Modules,
        Globs,
        Fragments,
    ]
};

#[derive(Clone)]
struct Function {
    name: String,
    parameters: Vec<Variable>,
    result: Type,
    /// A function with the same signature and nearly the same body.
    twin: Option<String>,
}

/// The items that a term can name.
#[derive(Default)]
struct Items {
    enums: Vec<&'static str>,
    structs: Vec<&'static str>,
    /// The types that have a constant `MAX` and a method `quota`.
    owners: Vec<Type>,
    /// Expressions of type `u8`.
    constants: Vec<&'static str>,
    functions: Vec<Function>,
}

/// Where a term stands.
#[derive(Clone, Default)]
struct Place {
    variables: Vec<Variable>,
    /// Only in a `fn` must a dropped operation or an undecided number be warned of, so a claim's own text has neither.
    is_in_fn: bool,
    is_in_fragment: bool,
    /// The type that `return` takes, where it can stand.
    result: Option<Type>,
}

pub struct Generator {
    random: Random,
    features: Vec<Feature>,
    program: Program,
    items: Items,
    place: Place,
    /// How many times `alter` was called for this text, and at which call it is to take the alternative.
    sites: usize,
    altered_site: Option<usize>,
}

pub fn generate(seed: u64) -> Program {
    let mut random = Random::new(seed);
    let mut features: Vec<Feature> = (0..2 + random.below(3)).map(|_| random.pick(&FEATURES)).collect();
    // A panic is what most of the other features can lose.
    features.extend((random.below(6) == 0).then_some(Feature::Panics));
    let (program, items, place) = (Program { seed, ..Program::default() }, Items::default(), Place::default());
    let mut generator = Generator { random, features, program, items, place, sites: 0, altered_site: None };
    generator.add_items();
    generator.add_claims();
    generator.program
}

impl Generator {
    fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    fn one_in(&mut self, n: usize) -> bool {
        self.random.one_in(n)
    }

    fn choose<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        self.random.choose(options)
    }

    /// Two texts that differ in at most one of the choices that `make` passes through `alter`.
    fn twins(&mut self, make: impl Fn(&mut Self) -> String) -> [String; 2] {
        let (seed, site) = (self.random.bits(), self.random.bits() as usize);
        let replay = |this: &mut Self, altered_site| {
            (this.random, this.sites, this.altered_site) = (Random::new(seed), 0, altered_site);
            make(this)
        };
        let original = replay(self, None);
        let twin = replay(self, Some(site % (self.sites + 1)));
        self.altered_site = None;
        [original, twin]
    }

    /// `usual`, except at one place in a twin. What is generated next must not depend on the result.
    fn alter<T>(&mut self, usual: T, alternative: T) -> T {
        self.sites += 1;
        if self.altered_site == Some(self.sites - 1) { alternative } else { usual }
    }

    /// One of `options`, for which a twin may have another.
    fn vary<T: Clone>(&mut self, options: &[T]) -> T {
        let [usual, alternative] = [(); 2].map(|()| self.random.pick(options));
        self.alter(usual, alternative)
    }

    /// Runs `make`, and then undoes what it did to the place.
    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.place.clone();
        let made = make(self);
        self.place = outer;
        made
    }

    /// Runs `make` with no items in scope, as in a new module.
    fn apart<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::take(&mut self.items);
        let made = make(self);
        self.items = outer;
        made
    }

    /// A new local variable. There are few names, so that they shadow one another.
    fn bind(&mut self, ty: &Type) -> String {
        let name = self.random.pick(&["x", "y", "z"]);
        self.place.variables.retain(|(known, _)| *known != name);
        self.place.variables.push((name, ty.clone()));
        format!("§{name}")
    }

    fn variable(&mut self, fits: impl Fn(&Type) -> bool) -> Option<(String, Type)> {
        let fitting: Vec<Variable> = self.place.variables.iter().filter(|(_, ty)| fits(ty)).cloned().collect();
        self.choose(&fitting).map(|(name, ty)| (format!("§{name}"), ty))
    }

    fn takes_fragments(&self) -> bool {
        self.has(Feature::Fragments) && !self.place.is_in_fragment
    }

    /// Makes `text` an argument of the program's `macro_rules!`, and returns the metavariable.
    fn fragment(&mut self, kind: &'static str, text: String) -> String {
        self.program.fragments.push((kind, text));
        format!("$m{}", self.program.fragments.len() - 1)
    }

    /// A type as an annotation or a cast writes it.
    fn written(&mut self, ty: &Type) -> String {
        let is_fragment = self.takes_fragments() && !matches!(ty, Type::Function(..)) && self.one_in(4);
        if is_fragment { self.fragment("ty", ty.text()) } else { ty.text() }
    }

    fn integer_type(&mut self) -> Type {
        if self.has(Feature::WideIntegers) && self.one_in(2) {
            return Type::Integer(self.random.pick(&numbers::WIDE));
        }
        self.random.pick(&[U8, I8])
    }

    /// A type with at most four values.
    fn tiny_type(&mut self) -> Type {
        match self.choose(&self.items.enums.clone()) {
            Some(name) if self.one_in(2) => Type::Enum(name),
            _ if self.one_in(4) => Type::Bool.optional(),
            _ => Type::Bool,
        }
    }

    /// A type that an input or a result can have.
    fn data_type(&mut self) -> Type {
        let part = |this: &mut Self| {
            let is_tiny = this.has(Feature::Logic) || this.one_in(4);
            if is_tiny { this.tiny_type() } else { this.random.pick(&[U8, I8]) }
        };
        match (self.random.below(8), self.choose(&self.items.structs.clone())) {
            (0 | 1, _) => part(self).optional(),
            (2, _) => Type::Pair(Box::new(part(self)), Box::new(self.tiny_type())),
            (3, Some(name)) => Type::Struct(name),
            _ => part(self),
        }
    }

    /// The type of a subterm: often that of a variable, so that the inputs matter.
    fn any_type(&mut self) -> Type {
        match self.variable(|ty| !matches!(ty, Type::Function(..))) {
            Some((_, ty)) if self.one_in(2) => ty,
            _ if self.has(Feature::Logic) || self.one_in(2) => self.data_type(),
            _ => self.integer_type(),
        }
    }

    /// Parameters whose values make at most 2¹⁶ combinations, and mostly far fewer.
    fn parameters(&mut self) -> Vec<Variable> {
        let mut room: u64 = if self.one_in(5) { 1 << 16 } else { 1 << 12 };
        let (mut parameters, mut argument) = (Vec::new(), None);
        if self.has(Feature::Callbacks) && !self.one_in(4) {
            let from = [self.tiny_type(), self.tiny_type().optional(), U8, U8.optional(), I8.optional()];
            let (from, to) = (self.random.pick(&from), if self.one_in(4) { self.tiny_type() } else { Type::Bool });
            argument = Some(from.optional());
            let ty = Type::Function(Box::new(from), Box::new(to));
            room = (1 << 14) / ty.size();
            parameters.push(("f", ty));
        }
        for name in &["a", "b", "c"][..1 + self.random.below(3)] {
            let ty = argument.take().filter(|_| self.one_in(2)).unwrap_or_else(|| self.data_type());
            if let Some(ty) = [ty, self.tiny_type()].into_iter().find(|ty| ty.size() <= room) {
                room /= ty.size();
                parameters.push((name, ty));
            }
        }
        parameters
    }
}
