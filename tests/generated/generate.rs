//! Well-typed terms, made from a list of choices. When the list runs out, each choice is the simplest.

use crate::model::{Pat, Tm, Ty, app, arrow, cond, not};

pub struct Choices(std::vec::IntoIter<u8>);

impl Choices {
    pub fn new(bytes: Vec<u8>) -> Choices {
        Choices(bytes.into_iter())
    }

    pub fn below(&mut self, bound: usize) -> usize {
        usize::from(self.0.next().unwrap_or(0)) % bound
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}

/// The part of the language to stay within.
#[derive(Clone, Copy, PartialEq)]
pub enum Fragment {
    /// Everything, with the free variables of [`assumptions`].
    Open,
    /// No free variable and no opaque type.
    Closed,
    /// No numbers either, so every type is finite.
    Finite,
    /// Closed, with functions only where plain Rust closures can stand.
    Rust,
}

pub fn assumptions() -> Vec<(String, Ty)> {
    let all = [("o", Ty::Base), ("p", Ty::Bool), ("n", Ty::Nat), ("g", arrow(Ty::Base, arrow(Ty::Bool, Ty::Base)))];
    all.into_iter().map(|(name, ty)| (name.to_owned(), ty)).collect()
}

/// Few, so that they shadow one another and capture is tried. Some are those of free variables, but never `o`.
const NAMES: [&str; 7] = ["x", "y", "f", "g", "p", "x1", "v1"];

pub struct Generator {
    pub choices: Choices,
    fragment: Fragment,
    pub scope: Vec<(String, Ty)>,
    /// Whether the generic `same` and `again` are in scope.
    has_generics: bool,
}

impl Generator {
    pub fn new(choices: Choices, fragment: Fragment) -> Generator {
        let scope = if fragment == Fragment::Open { assumptions() } else { Vec::new() };
        Generator { choices, fragment, scope, has_generics: false }
    }

    pub fn ty(&mut self, depth: usize) -> Ty {
        self.ty_with(depth, self.fragment != Fragment::Rust)
    }

    pub fn plain_ty(&mut self, depth: usize) -> Ty {
        self.ty_with(depth, false)
    }

    fn ty_with(&mut self, depth: usize, higher: bool) -> Ty {
        let has_numbers = self.fragment != Fragment::Finite;
        let (name, parts) = match self.choices.below(if depth == 0 { 8 } else { 20 }) {
            2 | 3 if has_numbers => return Ty::Nat,
            4 if higher && self.fragment == Fragment::Open => return Ty::Base,
            5 => ("Role", 0),
            6 if has_numbers => (self.choices.pick(&["Shape", "Point"]), 0),
            8..=10 => ("", self.choices.pick(&[2, 2, 2, 3, 0, 1])),
            11 => ("Option", 1),
            12 => (self.choices.pick(&["Result", "Both"]), 2),
            13.. if higher => return arrow(self.ty(depth - 1), self.ty(depth - 1)),
            _ => return Ty::Bool,
        };
        Ty::Data(name, (0..parts).map(|_| self.ty_with(depth - 1, higher)).collect())
    }

    fn under<T>(&mut self, variables: Vec<(String, Ty)>, generate: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        self.scope.extend(variables);
        let result = generate(self);
        self.scope.truncate(outer);
        result
    }

    fn name(&mut self) -> String {
        self.choices.pick(&NAMES).to_owned()
    }

    pub fn term(&mut self, ty: &Ty, size: usize) -> Tm {
        if size == 0 {
            return self.use_of_variable(ty, 0).unwrap_or_else(|| self.introduction(ty, 0));
        }
        if self.fragment == Fragment::Rust && matches!(ty, Ty::Arrow(..)) {
            return self.introduction(ty, size);
        }
        let (half, third) = (size / 2, size / 3);
        match self.choices.below(20) {
            0..=5 => self.introduction(ty, size),
            6..=10 => self.use_of_variable(ty, size - 1).unwrap_or_else(|| self.introduction(ty, size)),
            11 | 12 => cond("if", [self.term(&Ty::Bool, third), self.term(ty, third), self.term(ty, third)]),
            13 => {
                let param = self.ty(1);
                app(self.term(&arrow(param.clone(), ty.clone()), half), self.term(&param, half))
            }
            14 | 15 => self.definition(ty, half),
            16 | 17 => self.matching(ty, third),
            18 if self.fragment != Fragment::Finite && self.choices.below(2) == 0 => self.repetition(ty, third),
            18 => {
                let pair = Ty::Data(self.choices.pick(&["", "Both"]), vec![self.ty(1), ty.clone()]);
                Tm::Field(Box::new(self.term(&pair, size - 1)), Some(pair), 1)
            }
            _ if self.fragment == Fragment::Rust => self.introduction(ty, size),
            _ => self.generic(ty, size - 1),
        }
    }

    fn introduction(&mut self, ty: &Ty, size: usize) -> Tm {
        match ty {
            Ty::Base => Tm::Var("o".into()),
            Ty::Bool => self.boolean(size),
            Ty::Nat if size > 0 => {
                let symbol = self.choices.pick(&["+", "*", "-", "+"]);
                self.operation(symbol, Ty::Nat, size)
            }
            Ty::Nat if self.choices.below(40) == 39 => Tm::Nat(self.choices.pick(&[u64::MAX, 1 << 32, 1 << 28])),
            Ty::Nat => Tm::Nat(self.choices.below(7) as u64),
            Ty::Arrow(from, to) => {
                let mut name = self.name();
                // Rust refuses `|x, x|`.
                if self.fragment == Fragment::Rust && self.scope.last().is_some_and(|(last, _)| *last == name) {
                    name.push('2');
                }
                let body = self.under(vec![(name.clone(), *from.clone())], |this| this.term(to, size));
                Tm::Lam(name, Some(*from.clone()), Box::new(body))
            }
            Ty::Data(..) => {
                let (path, fields) = self.choices.pick(&ty.constructors());
                let share = size.saturating_sub(1) / fields.len().max(1);
                Tm::Con(path, fields.iter().map(|field| self.term(field, share)).collect(), Some(ty.clone()))
            }
        }
    }

    fn boolean(&mut self, size: usize) -> Tm {
        let half = size / 2;
        match self.choices.below(6) {
            choice if size == 0 => Tm::Bool(choice % 2 == 1),
            0 => not(self.term(&Ty::Bool, size - 1)),
            1 => cond("&&", [self.term(&Ty::Bool, half), self.term(&Ty::Bool, half), Tm::Bool(false)]),
            2 => cond("||", [self.term(&Ty::Bool, half), Tm::Bool(true), self.term(&Ty::Bool, half)]),
            3 if self.fragment != Fragment::Finite => {
                let symbol = self.choices.pick(&["<", "<=", ">", ">="]);
                self.operation(symbol, Ty::Nat, size)
            }
            _ => {
                let (symbol, ty) = (self.choices.pick(&["==", "!="]), self.plain_ty(1));
                self.operation(symbol, ty, size)
            }
        }
    }

    fn operation(&mut self, symbol: &str, ty: Ty, size: usize) -> Tm {
        let operands = [self.term(&ty, size / 2), self.term(&ty, size / 2)];
        Tm::Op(symbol.into(), Some(ty), Box::new(operands))
    }

    /// A variable, applied and taken apart until it has type `ty`.
    fn use_of_variable(&mut self, ty: &Ty, size: usize) -> Option<Tm> {
        let mut routes = Vec::new();
        for (index, (name, own)) in self.scope.iter().enumerate() {
            if self.scope[index + 1..].iter().all(|(later, _)| later != name) {
                routes.extend(routes_to(own, ty, size > 0).into_iter().map(|route| (name.clone(), route)));
            }
        }
        // A Rust closure takes all its arguments at once, and cannot be passed on.
        if routes.is_empty() || (self.fragment == Fragment::Rust && matches!(ty, Ty::Arrow(..))) {
            return None;
        }
        // Where there is room, calls are preferred. They make large normal forms.
        let (first, second) = (self.choices.pick(&routes), self.choices.pick(&routes));
        let (name, route) = if first.1.len() >= second.1.len() { first } else { second };
        let share = size / route.iter().filter(|(ty, _)| matches!(ty, Ty::Arrow(..))).count().max(1);
        Some(route.into_iter().fold(Tm::Var(name), |term, (ty, index)| match &ty {
            Ty::Arrow(from, _) => app(term, self.term(from, share)),
            _ => Tm::Field(Box::new(term), Some(ty), index),
        }))
    }

    fn definition(&mut self, ty: &Ty, size: usize) -> Tm {
        let (name, mut own) = (self.name(), self.ty(2));
        if self.choices.below(3) == 1 {
            own = (0..=self.choices.below(2)).fold(own, |result, _| arrow(self.ty(0), result));
        }
        let value = Box::new(self.term(&own, size));
        match &own {
            Ty::Data("", parts) if parts.len() == 2 && self.choices.below(2) == 1 => {
                let names = [name, "z".to_owned()];
                let body =
                    self.under(names.clone().into_iter().zip(parts.clone()).collect(), |this| this.term(ty, size));
                Tm::Split(names, own, value, Box::new(body))
            }
            _ => {
                let body = self.under(vec![(name.clone(), own.clone())], |this| this.term(ty, size));
                Tm::Let(name, Some(own), value, Box::new(body))
            }
        }
    }

    /// Defines two generic functions, or uses them at whatever type is wanted.
    fn generic(&mut self, ty: &Ty, size: usize) -> Tm {
        let var = |name: &str| Tm::Var(name.into());
        if self.has_generics && self.choices.below(2) == 0 {
            return app(var("same"), self.term(ty, size));
        }
        if self.has_generics {
            return app(
                app(var("again"), self.term(&arrow(ty.clone(), ty.clone()), size / 2)),
                self.term(ty, size / 2),
            );
        }
        self.has_generics = true;
        let body = self.generic(ty, size);
        self.has_generics = false;
        let lam = |name: &str, body| Tm::Lam(name.into(), None, Box::new(body));
        let define = |name: &str, value, body| Tm::Let(name.into(), None, Box::new(value), Box::new(body));
        let again = lam("f", lam("x", app(var("f"), app(var("f"), var("x")))));
        define("same", lam("x", var("x")), define("again", again, body))
    }

    /// An `iter` whose count is at most 3, whatever its variables become.
    fn repetition(&mut self, ty: &Ty, size: usize) -> Tm {
        let count = match self.use_of_variable(&Ty::Nat, 0).filter(|_| self.choices.below(2) == 1) {
            Some(count) => {
                cond("if", [Tm::Op("<".into(), None, Box::new([count.clone(), Tm::Nat(3)])), count, Tm::Nat(3)])
            }
            None => Tm::Nat(self.choices.below(4) as u64),
        };
        Tm::Iter(Box::new([count, self.term(&arrow(ty.clone(), ty.clone()), size), self.term(ty, size)]))
    }

    fn matching(&mut self, ty: &Ty, size: usize) -> Tm {
        let mut known: Vec<Ty> =
            self.scope.iter().map(|(_, ty)| ty.clone()).filter(|ty| matches!(ty, Ty::Data(..))).collect();
        known.push(self.ty(2));
        let matched = self.choices.pick(&known);
        let scrutinee = self.term(&matched, size);
        // Some nested patterns, and then one for each constructor.
        let mut shapes: Vec<Option<(String, Vec<Ty>)>> = vec![None; self.choices.below(3)];
        let tries = shapes.len();
        shapes.extend(matched.constructors().into_iter().map(Some));
        shapes.extend((shapes.len() == tries).then_some(None));
        let share = 2 * size / shapes.len();
        let arms = shapes.into_iter().enumerate().map(|(index, shape)| {
            let mut variables = Vec::new();
            let pattern = match shape {
                Some((path, fields)) => {
                    Pat::Con(path, fields.iter().map(|field| self.pattern(field, 0, &mut variables)).collect())
                }
                None => self.pattern(&matched, if index < tries { 3 } else { 0 }, &mut variables),
            };
            (pattern, self.under(variables, |this| this.term(ty, share)))
        });
        Tm::Match(Box::new(scrutinee), arms.collect())
    }

    fn pattern(&mut self, ty: &Ty, depth: usize, variables: &mut Vec<(String, Ty)>) -> Pat {
        let name = self.name();
        match (ty, self.choices.below(8)) {
            (_, 7) if depth > 0 => {
                // The alternatives bind one variable in different places, or none.
                if let Ty::Data("", parts) = ty
                    && matches!(&parts[..], [Ty::Bool, Ty::Bool] | [Ty::Nat, Ty::Nat])
                    && variables.iter().all(|(other, _)| *other != name)
                {
                    variables.push((name.clone(), parts[0].clone()));
                    let literal = if parts[0] == Ty::Bool { Pat::Bool(true) } else { Pat::Nat(1) };
                    let pair = |a: &Pat, b: &Pat| Pat::Con(String::new(), vec![a.clone(), b.clone()]);
                    return Pat::Or(vec![pair(&Pat::Bind(name.clone()), &literal), pair(&literal, &Pat::Bind(name))]);
                }
                let mut all_taken: Vec<(String, Ty)> = NAMES.iter().map(|&name| (name.into(), Ty::Bool)).collect();
                Pat::Or((0..2).map(|_| self.pattern(ty, depth - 1, &mut all_taken)).collect())
            }
            (Ty::Bool, choice @ 2..) if depth > 0 => Pat::Bool(choice % 2 == 0),
            (Ty::Nat, choice @ 2..) if depth > 0 => Pat::Nat(choice as u64 - 2),
            (Ty::Data(..), 1..) if depth > 0 => {
                let (path, fields) = self.choices.pick(&ty.constructors());
                Pat::Con(path, fields.iter().map(|field| self.pattern(field, depth - 1, variables)).collect())
            }
            (_, choice) if choice == 6 || variables.iter().any(|(other, _)| *other == name) => Pat::Any,
            _ => {
                variables.push((name.clone(), ty.clone()));
                Pat::Bind(name)
            }
        }
    }
}

/// The ways from `from` to `to`. Each step is a function type to apply, or a type and one of its fields.
fn routes_to(from: &Ty, to: &Ty, may_call: bool) -> Vec<Vec<(Ty, usize)>> {
    let parts = match (from, &from.constructors()[..]) {
        (Ty::Arrow(_, result), _) if may_call => vec![*result.clone()],
        (_, [(_, fields)]) => fields.clone(),
        _ => Vec::new(),
    };
    let mut routes = if from == to { vec![Vec::new()] } else { Vec::new() };
    for (index, part) in parts.iter().enumerate() {
        routes
            .extend(routes_to(part, to, may_call).into_iter().map(|rest| [vec![(from.clone(), index)], rest].concat()));
    }
    routes
}
