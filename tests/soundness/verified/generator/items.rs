//! The types, the constants, the `impl`s and the functions of a module, with the contracts that are not pins.

use super::{Callee, Generator, Scope, Sugar, TRACE, U16};
use crate::types::{COMPARISONS, I8, LEVEL, Type, U8, USIZE, Variant};
use crate::verified::module::{Declaration, Function, Mode, Parameter};

const IMPORTS: &str = "use core::cmp::Ordering::{self, Equal, Greater, Less};\nuse core::{mem, ops};\nuse Level::*;\n";
const OPERATORS: [(&str, &str); 6] =
    [("+", "Add"), ("-", "Sub"), ("*", "Mul"), ("%", "Rem"), ("^", "BitXor"), ("<<", "Shl")];

pub(super) fn ordering() -> Type {
    Type::Data("Ordering", ["Less", "Equal", "Greater"].map(|path| Variant::new(path, &[])).into())
}

pub(super) fn parameter(name: &'static str, mode: Mode, ty: &Type) -> Parameter {
    Parameter { name, mode, ty: ty.clone() }
}

impl Generator {
    pub(super) fn add_items(&mut self) {
        let table = [(); 3].map(|()| self.literal("u8", "")).join(", ");
        self.module.preamble = format!("{IMPORTS}const TABLE: [u8; 3] = [{table}];\n");
        self.choose_derives();
        self.add_types();
        self.add_comparisons_and_default();
        if self.one_in(2) {
            self.add_operator_or_conversion();
        }
        for _ in 0..self.pick(&[0, 1, 1, 2]) {
            self.add_function(true);
        }
        self.add_function(false);
        self.add_conflicts();
        self.add_lapse();
        self.add_lapse();
    }

    /// Each module has only some traits, since derives are much of what rustc spends its time on.
    fn choose_derives(&mut self) {
        self.derives = ["PartialEq", "Default"].into_iter().filter(|_| self.one_in(2)).collect();
        self.traits = self.derives.clone().into_iter().filter(|_| !self.one_in(3)).collect();
        // An order is derived throughout, or not at all.
        if self.traits.contains(&"PartialEq") {
            let orders = self.pick(&[&[][..], &["PartialOrd"], &["PartialOrd", "Eq", "Ord"]]);
            self.derives.extend(orders);
            self.traits.extend(orders);
        }
    }

    fn add_types(&mut self) {
        let default = if self.derives.contains(&"Default") { "#[default] " } else { "" };
        let variants = self.pick(&["#Low, Mid, High", "High = 5, #Low = -2, Mid"]).replace('#', default);
        let text = format!("enum Level {{ {variants} }}");
        self.module.types.push(Declaration { ty: LEVEL, derives: self.derives.clone(), text, invariant: None });

        let (invariant, breach) = self.pick(&[
            ("self.n != 7", "#.n = 7;"),
            ("self.n < 250", "#.n |= 248;"),
            ("self.on || self.n < 200", "#.on = false;"),
            ("self.n > 0", "#.n /= 2;"),
        ]);
        let meter = Variant::new("Meter", &[("n", U8), ("on", Type::Bool)]);
        self.add_type("Meter", vec![meter], self.traits.clone(), invariant, Some(breach));

        if self.one_in(3) {
            let (cell, length) = (self.pick(&[U8, I8, Type::Bool, Type::Bool]), 2 + self.random.below(2));
            let (len, extra) = ([USIZE, U8, LEVEL], [self.meter(), Type::Bool.optional(), Type::Bool]);
            let fields = [("cells", cell.array(length)), ("len", self.pick(&len)), ("extra", self.pick(&extra))];
            let invariants = ["self.len as u8 <= 200", "self.len as u8 != 2 || self.cells[0] == self.cells[1]"];
            let invariant = self.pick(&invariants);
            self.add_type("Store", vec![Variant::new("Store", &fields)], self.derives.clone(), invariant, None);
        }
        if self.one_in(3) {
            let line = Variant::new("Line", &[("0", self.small_type())]);
            let tile = Variant::new("Tile", &[("side", I8), ("level", LEVEL)]);
            let invariant = "!matches!(self, Tile { side: ..-100, .. })";
            let breach = Some("if let Tile { side, .. } = &mut # { *side = -101; }");
            self.add_type("Shape", vec![Variant::new("Dot", &[]), line, tile], self.derives.clone(), invariant, breach);
            self.module.preamble += "use Shape::*;\n";
        }
    }

    /// The type has the `invariant` only at times. `breach` breaks it for some values.
    fn add_type(
        &mut self,
        name: &'static str,
        variants: Vec<Variant>,
        derives: Vec<&'static str>,
        invariant: &str,
        breach: Option<&'static str>,
    ) {
        let text = match &Vec::from_iter(variants.iter().map(|variant| variant.spell(Type::text)))[..] {
            [only] => format!("struct {only}"),
            all if derives.contains(&"Default") => format!("enum {name} {{ #[default] {} }}", all.join(", ")),
            all => format!("enum {name} {{ {} }}", all.join(", ")),
        };
        let (ty, invariant) = (Type::Data(name, variants), self.one_in(3).then(|| invariant.into()));
        self.breaches.extend(breach.filter(|_| invariant.is_some()).map(|breach| (ty.clone(), breach)));
        self.data.push(ty.clone());
        self.module.types.push(Declaration { ty, derives, text, invariant });
    }

    /// Writes what `Meter` does not derive.
    fn add_comparisons_and_default(&mut self) {
        let meter = self.meter();
        let both = vec![parameter("self", Mode::Shared, &meter), parameter("b", Mode::Shared, &meter)];
        if self.derives.contains(&"Default") && !self.traits.contains(&"Default") {
            self.add_impl(
                &meter,
                "Default",
                "",
                ("default", Vec::new(), meter.clone()),
                Sugar::Path("Meter::default".into()),
            );
            self.traits.push("Default");
        }
        if self.derives.contains(&"PartialEq") && !self.traits.contains(&"PartialEq") {
            self.add_impl(&meter, "PartialEq", "", ("eq", both.clone(), Type::Bool), Sugar::Infix("=="));
            self.traits.push("PartialEq");
        }
        if self.traits.contains(&"PartialEq") && !self.traits.contains(&"PartialOrd") && self.one_in(2) {
            let signature = ("partial_cmp", both, ordering().optional());
            self.add_impl(&meter, "PartialOrd", "", signature, Sugar::Method("partial_cmp".into()));
            for _ in 0..2 {
                let (sugar, method) =
                    (Sugar::Infix(self.pick(&COMPARISONS[2..])), self.callees.last().unwrap().clone());
                self.callees.push(Callee { sugar, result: Type::Bool, ..method });
            }
        }
    }

    fn add_operator_or_conversion(&mut self) {
        let (meter, (symbol, name)) = (self.meter(), self.pick(&OPERATORS));
        let (other, output) = (self.pick(&[U8, I8, Type::Bool, meter.clone()]), self.pick(&[U8, meter.clone()]));
        let (function, declared) = (name.to_lowercase(), format!("type Output = {};", output.text()));
        let (mode, argument) = (self.pick(&[Mode::Value, Mode::Mutable]), other.text());
        let [this, right] = [parameter("self", mode, &meter), parameter("b", Mode::Value, &other)];
        match self.random.below(8) {
            0 => {
                let signature = (&*function, vec![this, right], output);
                self.add_impl(&meter, &format!("ops::{name}<{argument}>"), &declared, signature, Sugar::Infix(symbol));
            }
            1 => {
                let signature = (&*function, vec![parameter("self", mode, &U8), parameter("b", mode, &meter)], output);
                self.add_impl(&U8, &format!("ops::{name}<Meter>"), &declared, signature, Sugar::Infix(symbol));
            }
            2 | 3 => {
                let this = parameter("self", Mode::Lent, &meter);
                let signature = (&*format!("{function}_assign"), vec![this, right], Type::Unit);
                self.add_impl(
                    &meter,
                    &format!("ops::{name}Assign<{argument}>"),
                    "",
                    signature,
                    Sugar::Assignment(symbol),
                );
            }
            4 => {
                let (symbol, name, function) = self.pick(&[("-", "ops::Neg", "neg"), ("!", "ops::Not", "not")]);
                let signature = (function, vec![this], meter.clone());
                self.add_impl(&meter, name, "type Output = Meter;", signature, Sugar::Prefix(symbol));
            }
            5 => {
                let signature = ("try_from", vec![parameter("a", mode, &I8)], meter.fallible());
                self.add_impl(
                    &meter,
                    "TryFrom<i8>",
                    "type Error = Level;",
                    signature,
                    Sugar::Path("Meter::try_from".into()),
                );
            }
            _ => {
                let (from, to) = self.pick(&[(U8, meter.clone()), (meter, U8), (Type::Bool, LEVEL)]);
                let signature = ("from", vec![parameter("a", mode, &from)], to.clone());
                self.add_impl(
                    &to,
                    &format!("From<{}>", from.text()),
                    "",
                    signature,
                    Sugar::Path(format!("{}::from", to.text())),
                );
            }
        }
    }

    /// Implements the trait `name` for `owner`. `declared` is its associated type.
    fn add_impl(
        &mut self,
        owner: &Type,
        name: &str,
        declared: &str,
        signature: (&str, Vec<Parameter>, Type),
        sugar: Sugar,
    ) {
        let (function, parameters, result) = signature;
        let path = format!("<{} as {name}>::{function}", owner.text());
        let within = format!("impl {name} for {} {{ {declared}", owner.text());
        self.define(Some(within), function, Callee { path, sugar, parameters, result }, 3, true);
    }

    /// A function or a method. If others may call it, it is small and cautious.
    fn add_function(&mut self, is_callable: bool) {
        let (name, owner) = (self.fresh("f"), self.one_in(3).then(|| self.random.pick(&self.data)));
        // Mostly few enough inputs that all can be tried.
        let mut room: u64 = self.pick(&[1 << 10, 1 << 10, 1 << 12, 1 << 12, 1 << 16, u64::MAX]);
        let mut parameters = Vec::new();
        for name in &["a", "b", "c"][..1 + self.random.below(3)] {
            let receiver = owner.clone().filter(|_| parameters.is_empty());
            let (name, mode) = (receiver.as_ref().map_or(*name, |_| "self"), self.random.below(6));
            let mode = [Mode::Value, Mode::Value, Mode::Mutable, Mode::Shared, Mode::Lent, Mode::Lent][mode];
            let fits = |ty: &Type| room == u64::MAX || (ty.size() <= room && !ty.is_sampled());
            let Some(ty) = receiver.or_else(|| (0..20).map(|_| self.new_type()).find(fits)) else { break };
            room = if room == u64::MAX { room } else { room / ty.size() };
            parameters.push(parameter(name, mode, &ty));
        }
        let value = match self.random.below(4) {
            0 if is_callable && parameters.iter().any(|it| it.mode == Mode::Lent) => Type::Unit,
            _ if is_callable => self.small_type(),
            0 => self.new_type().and(&U16),
            _ => U16,
        };
        let result = self.pick(&[value.clone(), value.clone(), value.optional(), value.fallible()]);
        let (path, sugar) = match &owner {
            Some(owner) => (format!("{}::{name}", owner.text()), Sugar::Method(name.clone())),
            None => (name.clone(), Sugar::None),
        };
        let (within, fuel) = (owner.map(|owner| format!("impl {} {{", owner.text())), if is_callable { 5 } else { 18 });
        self.define(within, &name, Callee { path, sugar, parameters, result }, fuel, is_callable);
    }

    pub(super) fn define(
        &mut self,
        within: Option<String>,
        name: &str,
        callee: Callee,
        fuel: usize,
        is_callable: bool,
    ) {
        let Callee { path, parameters, result, .. } = callee.clone();
        let requires = (!callee.is_in_trait() && self.one_in(4)).then(|| self.contract(&parameters, None));
        let ensures = self.one_in(10).then(|| self.contract(&parameters, Some(&result)));

        self.recent.clear();
        self.scope = Scope { result: Some(result.clone()), ..Scope::default() };
        (self.fuel, self.caution) = (fuel, self.pick(if is_callable { &[8, 50, 1000] } else { &[3, 6, 20] }));
        if self.one_in(4) {
            self.declare("TABLE", &U8.array(3), false);
        }
        for it in &parameters {
            self.declare_as(it.name, &it.value(), &it.ty, matches!(it.mode, Mode::Mutable | Mode::Lent));
        }
        // A number that depends on every parameter, for the conditions to test.
        let mut body = String::new();
        if !is_callable || self.find_place(false, &|ty| matches!(ty, Type::Integer(_))).is_none() {
            body += &format!("let mut z = ({} ^ 90) as u8;\n", self.trace_with(|it| it.name != "TABLE"));
            self.declare("z", &U8, true);
        }
        if is_callable {
            body += &self.statements(2, 2);
        } else {
            self.declare(TRACE, &U16, true);
            body += &format!("let mut {TRACE} = 1u16;\n{}\n{}\n", self.let_mut("x", 0), self.let_mut("y", 0));
            body += &self.statements(2, 2);
            if self.one_in(4) {
                body += &self.conflict();
            }
            if self.one_in(3) {
                body += &self.let_iteration();
            }
            if self.one_in(2) {
                body += &self.any_loop(1).unwrap_or_default();
            }
            body += &(self.call_statement(1).unwrap_or_default() + "\n" + &self.statements(2, 3));
        }
        self.fuel += 2;
        let body = format!("{{\n{body}{} }}", self.result(&result, 2));

        let (name, requires, ensures) = (name.into(), Vec::from_iter(requires), Vec::from_iter(ensures));
        let function = Function { within, name, path, parameters, result, body, requires, ensures, is_callable };
        self.module.functions.push(function);
        self.callees.extend(is_callable.then_some(callee));
    }

    /// A function that no other calls, and that has no contract but its pins.
    pub(super) fn add_uncalled(&mut self, parameters: Vec<Parameter>, result: Type, body: String) {
        let (name, requires, ensures) = (self.fresh("f"), Vec::new(), Vec::new());
        let (path, is_callable) = (name.clone(), false);
        let function = Function { within: None, name, path, parameters, result, body, requires, ensures, is_callable };
        self.module.functions.push(function);
    }

    /// A `requires`, or an `ensures` if there is a `result`. It is true more often than not.
    fn contract(&mut self, parameters: &[Parameter], result: Option<&Type>) -> String {
        (self.scope, self.fuel, self.caution) = (Scope { is_contract: true, ..Scope::default() }, 6, 30);
        let declare = |this: &mut Self, letter: &str| {
            for (at, it) in parameters.iter().enumerate() {
                let letter = if it.mode == Mode::Lent { letter } else { "p" };
                this.declare_as(it.name, &format!("«{}¦{letter}{at}»", it.value()), &it.ty, false);
            }
        };
        declare(self, "p");
        let Some(result) = result else { return format!("{} || {}", self.term(&Type::Bool, 2), self.test()) };
        let ty = self.integer_type();
        let old = self.term(&ty, 1);
        // An `old` that reads no parameter is refused.
        let old = if old.contains('«') { format!("«old¦»({old})") } else { old };
        declare(self, "q");
        self.declare_as("result", "«(*result)¦result»", result, false);
        format!("{old} {} {} || {}", self.pick(&["==", "<=", "!="]), self.term(&ty, 1), self.test())
    }
}
