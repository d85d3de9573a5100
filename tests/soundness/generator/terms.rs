//! Terms of any type. Each is closed by brackets or is a postfix expression, so it can be an operand or a receiver.

use super::{Feature, Function, Generator};
use crate::types::{COMPARISONS, Type, U8, VARIANTS};

impl Generator {
    pub(super) fn term(&mut self, ty: &Type, depth: usize) -> String {
        if depth == 0 || self.one_in(12) {
            return self.leaf(ty);
        }
        loop {
            let made = match ty {
                Type::Function(from, to) => Some(self.callback(ty, from, to, depth - 1)),
                Type::Integer(name) if self.one_in(2) => self.featured(name, depth - 1),
                Type::Option(_) | Type::Pair(..) | Type::Struct(_) if self.one_in(3) => Some(self.construct(ty, depth)),
                _ if self.random.below(5) < 2 => self.form_of_any_type(ty, depth - 1),
                Type::Bool => self.boolean(depth - 1),
                Type::Integer(name) => self.integer(name, depth - 1),
                Type::Option(inner) if self.one_in(2) => self.option(inner, depth - 1),
                Type::Enum(_) if self.one_in(2) => {
                    let (left, right) = (self.term(ty, depth - 1), self.term(ty, depth - 1));
                    Some(format!("{left}.{}({right})", self.vary(&["min", "max"])))
                }
                _ => Some(self.construct(ty, depth)),
            };
            if let Some(made) = made {
                return made;
            }
        }
    }

    pub(super) fn leaf(&mut self, ty: &Type) -> String {
        match self.variable(|known| known == ty) {
            Some((name, _)) if !self.one_in(5) => name,
            _ => match ty {
                Type::Integer(name) => self.integer_leaf(name),
                _ => self.construct(ty, 1),
            },
        }
    }

    /// A literal, or a constructor with parts of less depth.
    pub(super) fn construct(&mut self, ty: &Type, depth: usize) -> String {
        match ty {
            Type::Bool => self.vary(&["true", "false"]).into(),
            Type::Integer(name) => self.literal(name, name),
            Type::Enum(name) => format!("{name}::{}", self.vary(&VARIANTS)),
            Type::Struct(name) => {
                format!("({name} {{ n: {}, on: {} }})", self.term(&U8, depth - 1), self.term(&Type::Bool, depth - 1))
            }
            Type::Option(_) if self.one_in(4) => format!("({{ let §q: {} = None; §q }})", self.written(ty)),
            Type::Option(inner) => format!("Some({})", self.term(inner, depth - 1)),
            Type::Pair(first, second) => format!("({}, {})", self.term(first, depth - 1), self.term(second, depth - 1)),
            Type::Function(from, to) => self.closure(from, to, depth - 1),
            _ => unreachable!("no program has a {}", ty.text()),
        }
    }

    fn callback(&mut self, ty: &Type, from: &Type, to: &Type, depth: usize) -> String {
        match self.variable(|known| known == ty) {
            Some((name, _)) if self.one_in(2) => name,
            _ => self.closure(from, to, depth),
        }
    }

    /// A closure that stands where the type of its parameter is known. It may well ignore that parameter.
    pub(super) fn closure(&mut self, from: &Type, to: &Type, depth: usize) -> String {
        self.scoped(|this| {
            this.place.result = None;
            let parameter = if this.one_in(3) { "_".into() } else { this.bind(from) };
            format!("|{parameter}| {}", this.term(to, depth))
        })
    }

    pub(super) fn call(&mut self, function: &Function, depth: usize) -> String {
        let arguments: Vec<String> = function.parameters.iter().map(|(_, ty)| self.term(ty, depth)).collect();
        let name = self.alter(&function.name, function.twin.as_ref().unwrap_or(&function.name));
        format!("{name}({})", arguments.join(", "))
    }

    fn is_eager(&self) -> bool {
        self.place.is_in_fn && self.has(Feature::EagerOperands)
    }

    pub(super) fn may_panic(&self) -> bool {
        self.place.is_in_fn && self.has(Feature::Panics)
    }

    /// `None` if the form that was drawn cannot stand here. So for the other productions.
    fn form_of_any_type(&mut self, ty: &Type, depth: usize) -> Option<String> {
        Some(match self.random.below(16) {
            0 => {
                let [condition, yes, no] = [&Type::Bool, ty, ty].map(|ty| self.term(ty, depth));
                format!("(if {condition} {{ {yes} }} else {{ {no} }})")
            }
            1 => format!("({})", self.block(ty, depth + 1)),
            2 => self.selection(ty, depth)?,
            3..=5 => {
                let fitting: Vec<Function> = self.items.functions.iter().filter(|f| f.result == *ty).cloned().collect();
                let function = self.choose(&fitting)?;
                self.call(&function, depth)
            }
            6..=9 => {
                let (name, Type::Function(from, _)) =
                    self.variable(|f| matches!(f, Type::Function(_, to) if **to == *ty))?
                else {
                    return None;
                };
                format!("{name}({})", self.term(&from, depth.max(1)))
            }
            10 => {
                let other = self.any_type();
                format!("({}, {}).0", self.term(ty, depth), self.term(&other, depth))
            }
            11 => {
                let option = self.term(&ty.optional(), depth);
                match self.place.result.clone() {
                    Some(Type::Option(_)) if self.one_in(2) => format!("{option}?"),
                    _ if self.may_panic() && self.one_in(4) => format!("{option}.unwrap()"),
                    _ => format!("{option}.unwrap_or({})", self.term(ty, depth)),
                }
            }
            12 => {
                let inner = self.any_type();
                let (option, otherwise) = (self.term(&inner.optional(), depth), self.term(ty, depth));
                format!("{option}.map_or({otherwise}, {})", self.closure(&inner, ty, depth))
            }
            _ => {
                let (guard, risk) = self.guarded(ty)?;
                let otherwise = self.term(ty, depth);
                match self.random.below(3) {
                    0 if self.is_eager() => format!("{guard}.then_some({risk}).unwrap_or({otherwise})"),
                    1 if self.is_eager() => {
                        format!("({{ let §q = {risk}; if {guard} {{ §q }} else {{ {otherwise} }} }})")
                    }
                    _ => format!("(if {guard} {{ {risk} }} else {{ {otherwise} }})"),
                }
            }
        })
    }

    fn selection(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let subject = self.any_type();
        let (value, otherwise) = (self.term(&subject, depth), self.term(ty, depth));
        self.scoped(|this| {
            let pattern = match &subject {
                Type::Enum(_) | Type::Bool => this.construct(&subject, 1),
                Type::Integer("u8" | "i8") => format!("{} @ 0..={}", this.bind(&subject), this.vary(&[1, 9, 100])),
                Type::Option(inner) => format!("Some({})", this.bind(inner)),
                Type::Pair(first, _) => format!("({}, _)", this.bind(first)),
                Type::Struct(name) => format!("{name} {{ n: {}, on: true }}", this.bind(&U8)),
                _ => return None,
            };
            let is_guarded = matches!(subject, Type::Pair(..)) || this.one_in(4);
            let guard = if is_guarded { format!(" if {}", this.term(&Type::Bool, depth)) } else { String::new() };
            Some(format!("(match {value} {{ {pattern}{guard} => {}, _ => {otherwise} }})", this.term(ty, depth)))
        })
    }

    /// A condition, and a term that can panic, but not where the condition holds. In a `fn` it may just miss.
    pub(super) fn guarded(&mut self, ty: &Type) -> Option<(String, String)> {
        match (self.variable(|known| *known == ty.optional()), ty) {
            (Some((option, _)), _) => Some((format!("{option}.is_some()"), format!("{option}.unwrap()"))),
            (None, Type::Integer(name)) if self.place.is_in_fn => self.guarded_arithmetic(name),
            _ => None,
        }
    }

    pub(super) fn block(&mut self, ty: &Type, depth: usize) -> String {
        self.scoped(|this| {
            let count = this.random.below(if this.is_eager() { 3 } else { 2 });
            let statements: String = (0..count).filter_map(|_| this.statement(depth - 1)).collect();
            format!("{{ {statements}{} }}", this.term(ty, depth))
        })
    }

    fn statement(&mut self, depth: usize) -> Option<String> {
        let ty = self.any_type();
        Some(match (self.random.below(7), self.place.result.clone()) {
            (0, Some(result)) => {
                format!("if {} {{ return {}; }} ", self.term(&Type::Bool, depth), self.term(&result, 0))
            }
            (1, Some(result)) => {
                let (option, otherwise) = (self.term(&ty.optional(), depth), self.term(&result, 0));
                format!("let Some({}) = {option} else {{ return {otherwise}; }}; ", self.bind(&ty))
            }
            (2, Some(result)) if self.is_eager() => {
                let ((guard, risk), otherwise) = (self.guarded(&ty)?, self.term(&result, 0));
                format!("let §q = {risk}; if !{guard} {{ return {otherwise}; }} let {} = §q; ", self.bind(&ty))
            }
            (3, _) if self.is_eager() => {
                let value = self.guarded(&ty).map_or_else(|| self.term(&ty, depth), |(_, risk)| risk);
                format!("let _ = {value}; ")
            }
            (4, _) if self.may_panic() => format!("assert!({}); ", self.term(&Type::Bool, depth)),
            _ => {
                let (value, written) = (self.term(&ty, depth), self.written(&ty));
                let annotation = if self.one_in(2) { format!(": {written}") } else { String::new() };
                format!("let {}{annotation} = {value}; ", self.bind(&ty))
            }
        })
    }

    pub(super) fn comparison(&mut self) -> &'static str {
        self.vary(&COMPARISONS)
    }

    fn boolean(&mut self, depth: usize) -> Option<String> {
        Some(match self.random.below(12) {
            0 => format!("(!{})", self.term(&Type::Bool, depth)),
            1 | 2 => {
                let operator = self.vary(&["&&", "||", "&", "|", "^"]);
                format!("({} {operator} {})", self.term(&Type::Bool, depth), self.term(&Type::Bool, depth))
            }
            3..=5 => {
                let ty = self.any_type();
                format!("({} {} {})", self.term(&ty, depth.max(1)), self.comparison(), self.operand(&ty, depth))
            }
            6 => {
                let ty = self.any_type();
                let whole = self.term(&ty, depth);
                self.test_of_part(&whole, &ty)
            }
            7 | 8 if self.is_eager() => {
                let ty = self.any_type();
                let ((guard, risk), operator) = (self.guarded(&ty)?, self.vary(&["&", "&&"]));
                format!("({guard} {operator} ({risk} {} {}))", self.comparison(), self.operand(&ty, 0))
            }
            9..=11 if self.takes_undecided() => {
                format!("({} {} {})", self.undecided(depth + 1), self.comparison(), self.random.below(3))
            }
            _ => return None,
        })
    }

    /// A condition on `whole` that leaves some of it unread, if it has parts.
    pub(super) fn test_of_part(&mut self, whole: &str, ty: &Type) -> String {
        match ty {
            Type::Bool => whole.into(),
            Type::Option(inner) if self.one_in(3) => {
                format!("{whole}.is_none_or({})", self.closure(inner, &Type::Bool, 1))
            }
            Type::Option(_) => format!("{whole}.{}()", self.vary(&["is_some", "is_some", "is_none"])),
            Type::Pair(first, _) if self.one_in(3) => self.test_of_part(&format!("{whole}.0"), first),
            Type::Pair(_, second) => self.test_of_part(&format!("{whole}.1"), second),
            Type::Struct(_) => format!("{whole}.on"),
            _ => format!("({whole} {} {})", self.comparison(), self.operand(ty, 0)),
        }
    }

    fn option(&mut self, inner: &Type, depth: usize) -> Option<String> {
        Some(match (self.random.below(6), inner) {
            (0, _) => format!("{}.then_some({})", self.term(&Type::Bool, depth), self.term(inner, depth)),
            (1, _) if self.is_eager() => {
                self.guarded(inner).map(|(guard, risk)| format!("{guard}.then_some({risk})"))?
            }
            (2, _) => {
                let from = self.any_type();
                format!("{}.map({})", self.term(&from.optional(), depth), self.closure(&from, inner, depth))
            }
            (3, _) => {
                let [left, right] = [(); 2].map(|()| self.term(&inner.optional(), depth));
                format!("{left}.{}({right})", self.vary(&["or", "and", "xor"]))
            }
            (4 | 5, Type::Integer(name)) => self.checked(name, depth),
            _ => return None,
        })
    }
}
