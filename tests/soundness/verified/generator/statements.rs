//! Blocks, `let`s, assignments and assertions.

use std::slice;

use super::patterns::Match;
use super::{Generator, TRACE, U16};
use crate::types::Type;

impl Generator {
    /// Up to `most` statements, whose variables stay in scope.
    pub(super) fn statements(&mut self, most: usize, depth: usize) -> String {
        let mut text = String::new();
        for _ in 0..1 + self.random.below(most) {
            let depth = if self.spend() { depth } else { 0 };
            text += &(0..8).find_map(|_| self.statement(depth)).map_or(String::new(), |it| it + "\n");
        }
        text
    }

    /// A block of statements, which ends by folding its own variables and those `also` named into the trace.
    pub(super) fn block(&mut self, also: &[String], depth: usize) -> String {
        self.scoped(|this| {
            let outer = this.names_in_scope();
            let text = this.statements(2, depth);
            let mut own = this.names_in_scope();
            own.retain(|name| !outer.contains(name) || also.contains(name));
            format!("{{\n{text}{}}}", this.note(&own))
        })
    }

    pub(super) fn names_in_scope(&self) -> Vec<String> {
        self.scope.variables.iter().map(|variable| variable.name.clone()).collect()
    }

    fn statement(&mut self, depth: usize) -> Option<String> {
        let Some(inner) = depth.checked_sub(1) else {
            return if self.scope.is_in_loop && self.one_in(4) { self.conditional_jump(0) } else { self.assignment(0) };
        };
        Some(match self.random.below(29) {
            0..4 => self.local(inner)?,
            4..8 => self.assignment(depth.min(2))?,
            8..12 if self.has_room_for_a_loop() => self.any_loop(inner)?,
            12 | 13 => {
                let outer = self.names_in_scope();
                let (condition, yes) = self.scoped(|this| {
                    let (condition, mut bound) = (this.condition(inner), this.names_in_scope());
                    bound.retain(|name| !outer.contains(name));
                    (condition, this.block(&bound, inner))
                });
                let no = if self.one_in(2) { format!(" else {}", self.block(&[], inner)) } else { String::new() };
                format!("if {condition} {yes}{no}")
            }
            14 => self.cases(inner, &mut |this| this.block(&["x", "y", "z", "w"].map(String::from), inner)),
            15 | 16 => self.conditional_jump(inner)?,
            17..20 | 24 | 25 => self.call_statement(inner)?,
            20 => self.alias(inner)?,
            21 => self.array_statement(inner)?,
            22 if self.one_in(3) => self.labelled_block(&Type::Unit, inner),
            26..29 => self.change_through_pattern(inner)?,
            _ if self.risks() => self.assertion(inner),
            _ => {
                let ty = self.small_type();
                format!("let _ = {};", self.question_mark(&ty, inner)?)
            }
        })
    }

    pub(super) fn let_mut(&mut self, name: &str, depth: usize) -> String {
        // Often a place that a callee can borrow.
        let parameters = self.callees.iter().flat_map(|callee| &callee.parameters);
        let ty = match self.random.choose(&Vec::from_iter(parameters.map(|it| it.ty.clone()))) {
            Some(ty) if self.one_in(4) => ty,
            Some(ty) if self.one_in(3) && ty.size() <= 512 => ty.array(2),
            _ if self.one_in(3) => self.small_type().array(2 + self.random.below(2)),
            _ => self.new_type(),
        };
        let text = match &ty {
            // Only the second statement decides the type.
            Type::Integer(integer) if self.one_in(3) => {
                self.hide(name);
                format!("let mut {name} = {}; {name} ^= {};", self.literal(integer, ""), self.term(&ty, depth))
            }
            _ if self.one_in(2) => format!("let mut {name}: {} = {};", ty.text(), self.expected(&ty, depth)),
            _ => format!("let mut {name} = {};", self.term(&ty, depth)),
        };
        self.declare(name, &ty, true);
        text
    }

    fn local(&mut self, depth: usize) -> Option<String> {
        let (ty, name) = (self.any_type(), self.name());
        Some(match self.random.below(8) {
            0..3 => self.let_mut(name, depth),
            3 | 4 => {
                let value = self.term(&ty, depth);
                format!("let {} = {value};", self.pattern(&ty, Match::Always))
            }
            5 => {
                let (value, jump) = (self.term(&ty, depth), self.jump(0)?);
                format!("let {} = {value} else {{ {jump} }};", self.pattern(&ty, Match::Maybe))
            }
            6 => {
                self.hide(name);
                let (test, yes, no) = (self.test(), self.term(&ty, depth), self.term(&ty, depth));
                self.declare(name, &ty, true);
                format!("let mut {name}; if {test} {{ {name} = {yes} }} else {{ {name} = {no} }}")
            }
            // The closure has copies of the variables as they are now.
            _ => {
                let (from, to) = (self.small_type(), self.small_type());
                let body = self.pure(|this| {
                    this.scope.variables.retain(|variable| !variable.text.starts_with("(*"));
                    this.declare(name, &from, false);
                    this.term(&to, depth)
                });
                let text = format!("let g = move |{name}: {}| {body};", from.text());
                self.declare("g", &Type::Function(Box::new(from), Box::new(to)), false);
                text
            }
        })
    }

    pub(super) fn assignment(&mut self, depth: usize) -> Option<String> {
        let number = self.find_place(true, &|ty| matches!(ty, Type::Integer(_))).filter(|_| self.one_in(2));
        let place = number.or_else(|| self.find_place(true, &|_| true))?;
        Some(match (self.random.below(8), &place.ty) {
            (0, _) => {
                let other = self.find_place(true, &|_| true)?;
                let (left, right) = (self.spell_place(&place, depth), self.spell_place(&other, depth));
                let (right, value) =
                    (self.pick(&[&right, &right, &right, "_"]), self.term(&place.ty.and(&other.ty), depth));
                format!("({left}, {right}) = {value};")
            }
            (1..6, Type::Integer(name)) => {
                // The verifier refuses two sides that may affect each other, so those are rare.
                let is_free = self.one_in(60);
                let spell = |this: &mut Self| this.spell_place(&place, depth);
                let left = if is_free { spell(self) } else { self.pure(spell) };
                let (operator, right) = match place.has_index() && !is_free {
                    true => self.pure(|this| this.operation(name, depth)),
                    false => self.operation(name, depth),
                };
                format!("{left} {operator}= {right};")
            }
            (1..6, Type::Bool) => {
                format!("{} ^= {};", self.spell_place(&place, 0), self.pure(|it| it.term(&place.ty, depth)))
            }
            _ => {
                let (left, right) = (self.spell_place(&place, depth), self.expected(&place.ty, depth));
                format!("{left} = {};", if left == right { self.construct(&place.ty, 0) } else { right })
            }
        })
    }

    /// A block in which a `&mut` or a `&` names a place.
    fn alias(&mut self, depth: usize) -> Option<String> {
        let (place, name, is_exclusive) = (self.find_place(true, &|_| true)?, self.fresh("r"), !self.one_in(4));
        let text = self.spell_place(&place, depth);
        Some(self.scoped(|this| {
            if is_exclusive {
                this.hide(&place.root.name)
            } else {
                this.freeze(&place.root.name)
            }
            this.declare_as(&name, &format!("(*{name})"), &place.ty, is_exclusive);
            let (borrow, body) = (if is_exclusive { "&mut " } else { "&" }, this.block(slice::from_ref(&name), depth));
            let last = if is_exclusive { format!("*{name} = {};", this.term(&place.ty, 1)) } else { String::new() };
            format!("{{ let {name} = {borrow}{text}; {body} {} }}", this.pick(&[&last, ""]))
        }))
    }

    pub(super) fn array_statement(&mut self, depth: usize) -> Option<String> {
        let place = self.find_place(true, &|_| true)?;
        let text = self.spell_place(&place, depth);
        self.scoped(|this| {
            this.hide(&place.root.name);
            Some(match &place.ty {
                Type::Array(element, _) if this.one_in(3) => format!("{text}.fill({});", this.expected(element, depth)),
                Type::Array(_, length) => {
                    format!("{text}.swap({}, {});", this.index(*length, depth), this.index(*length, depth))
                }
                ty => {
                    let other = this.find_place(true, &|it| it == ty)?;
                    format!("mem::swap(&mut {text}, &mut {});", this.spell_place(&other, depth))
                }
            })
        })
    }

    fn assertion(&mut self, depth: usize) -> String {
        let ty = self.integer_type();
        match self.random.below(5) {
            0 => format!("assert!({} || {});", self.term(&Type::Bool, depth), self.test()),
            1 => self
                .pure(|this| format!("debug_assert!({} || {}, \"no\");", this.term(&Type::Bool, depth), this.test())),
            2 => format!("assert_ne!({}, {});", self.copy(&ty, depth), self.operand(&ty, depth)),
            3 => format!("if {} && {} {{ unreachable!() }}", self.test(), self.term(&Type::Bool, depth)),
            // An operation counts even if its value is dropped.
            _ => {
                let ty = self.any_type();
                format!("let _ = {};", self.term(&ty, depth + 1))
            }
        }
    }

    /// What the function returns. Where its type has room for the trace, that is the last thing to be computed.
    pub(super) fn result(&mut self, ty: &Type, depth: usize) -> String {
        let trace = |this: &Self| this.trace_with(|it| it.is_writable && !it.text.starts_with("(*"));
        match ty {
            _ if !self.scope.variables.iter().any(|variable| variable.name == TRACE) => self.expected(ty, depth),
            Type::Option(_) | Type::Result(_) if self.one_in(10) => self.expected(ty, depth),
            Type::Option(inner) => format!("Some({})", self.result(inner, depth)),
            Type::Result(inner) => format!("Ok({})", self.result(inner, depth)),
            Type::Pair(first, second) if **second == U16 => {
                format!("({}, {})", self.expected(first, depth), trace(self))
            }
            _ => trace(self),
        }
    }
}
