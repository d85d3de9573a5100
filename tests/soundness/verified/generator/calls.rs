//! Calls of the module's functions, by their paths, as methods and as operators.

use super::{Callee, Generator, Sugar};
use crate::types::Type;
use crate::verified::module::{Mode, Parameter};

impl Generator {
    fn callee(&mut self, fits: impl Fn(&Callee) -> bool) -> Option<Callee> {
        let fitting: Vec<Callee> =
            self.callees.iter().filter(|it| fits(it) && !self.scope.is_contract).cloned().collect();
        self.random.choose(&fitting)
    }

    pub(super) fn call_giving(&mut self, ty: &Type, depth: usize) -> Option<String> {
        self.callee(|callee| callee.result == *ty).and_then(|callee| self.call(&callee, depth))
    }

    /// A call of any function, with a name for its result.
    pub(super) fn call_statement(&mut self, depth: usize) -> Option<String> {
        let (callee, name) = (self.callee(|_| true)?, self.name());
        let call = self.call(&callee, depth)?;
        if callee.result == Type::Unit {
            return Some(call + ";");
        }
        self.declare(name, &callee.result, true);
        Some(format!("let mut {name} = {call};"))
    }

    /// An `into` or a `try_into`, which only the context gives the type `ty`.
    pub(super) fn conversion_into(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let callee = self.callee(|callee| callee.result == *ty && callee.path.ends_with("from"))?;
        let method = if callee.path.ends_with("try_from") { "try_into" } else { "into" };
        Some(format!("{}.{method}()", self.term(&callee.parameters[0].ty, depth)))
    }

    /// `None` if the callee is an assignment operator, and there is no place for it to assign.
    pub(super) fn call(&mut self, callee: &Callee, depth: usize) -> Option<String> {
        self.scoped(|this| {
            let sugar = if !callee.is_in_trait() && this.one_in(4) { &Sugar::None } else { &callee.sugar };
            if let (Sugar::Assignment(operator), [left, right]) = (sugar, &callee.parameters[..]) {
                let place = this.find_place(true, &|ty| *ty == left.ty)?;
                let left = this.pure(|this| this.spell_place(&place, depth));
                this.hide(&place.root.name);
                let right = |this: &mut Self| this.term(&right.ty, depth);
                let right = if place.has_index() { this.pure(right) } else { right(this) };
                return Some(format!("({left} {operator}= {right})"));
            }
            let is_implicit = |at| matches!((sugar, at), (Sugar::Method(_), 0) | (Sugar::Infix(_), _));
            let each = callee.parameters.iter().enumerate();
            let arguments = Vec::from_iter(each.map(|(at, it)| this.argument(callee, it, is_implicit(at), depth)));
            Some(match sugar {
                Sugar::Method(name) => format!("{}.{name}({})", arguments[0], arguments[1..].join(", ")),
                Sugar::Prefix(operator) => format!("({operator}{})", arguments[0]),
                Sugar::Infix(operator) => format!("({} {operator} {})", arguments[0], arguments[1]),
                Sugar::Path(path) => format!("{path}({})", arguments.join(", ")),
                Sugar::None | Sugar::Assignment(_) => format!("{}({})", callee.path, arguments.join(", ")),
            })
        })
    }

    /// Also keeps the later arguments from what this one borrows. A receiver's or an operand's borrow `is_implicit`.
    fn argument(&mut self, callee: &Callee, parameter: &Parameter, is_implicit: bool, depth: usize) -> String {
        let (Parameter { mode, ty, .. }, prefix) = (parameter, if is_implicit { "" } else { parameter.mode.prefix() });
        // The types of the arguments choose among a trait's `impl`s, so they must be exact.
        let is_exact = callee.is_in_trait();
        if matches!(mode, Mode::Value | Mode::Mutable) {
            return if is_implicit || is_exact { self.term(ty, depth) } else { self.expected(ty, depth) };
        }
        let Some(place) = self.find_place(*mode == Mode::Lent, &|it| it == ty) else {
            return format!("{prefix}{}", self.copy(ty, depth));
        };
        let (text, root) = (self.spell_place(&place, depth), &place.root.name);
        if *mode == Mode::Lent {
            self.hide(root)
        } else {
            self.freeze(root)
        }
        // A reference can be passed on by its name.
        if text == format!("(*{root})") && !is_exact && self.one_in(2) {
            root.clone()
        } else {
            format!("{prefix}{text}")
        }
    }
}

impl Callee {
    pub(super) fn is_in_trait(&self) -> bool {
        self.path.starts_with('<')
    }
}
