//! Terms of any type. Each is closed by brackets or is a postfix expression, so it can be an operand or a receiver, and
//! its type needs no context.

use super::Generator;
use super::items::ordering;
use super::numbers::cast;
use crate::types::{COMPARISONS, LEVEL, Type, VARIANTS};

impl Generator {
    pub(super) fn term(&mut self, ty: &Type, depth: usize) -> String {
        if depth == 0 || self.one_in(6) || !self.spend() {
            return self.leaf(ty);
        }
        loop {
            let made = match ty {
                _ if self.one_in(4) => self.call_giving(ty, depth - 1),
                _ if self.one_in(2) => self.form_of_any_type(ty, depth - 1),
                Type::Bool if self.one_in(6) => Some(self.character_test(depth - 1)),
                Type::Bool => self.boolean(depth - 1),
                Type::Char => Some(self.character(depth - 1)),
                Type::Integer(name) if self.one_in(8) => Some(self.character_number(name, depth - 1)),
                Type::Integer(name) => self.integer(name, depth - 1),
                Type::Option(inner) if self.one_in(2) => self.option(inner, depth - 1),
                Type::Result(inner) if self.one_in(2) => {
                    Some(format!("{}.ok_or({})", self.term(&inner.optional(), depth - 1), self.term(&LEVEL, depth - 1)))
                }
                Type::Data("Ordering", _) => {
                    let (ty, then) = (self.integer_type(), self.pick(&["", ".reverse()"]));
                    Some(format!("{}.cmp(&{}){then}", self.copy(&ty, depth - 1), self.term(&ty, depth - 1)))
                }
                _ => Some(self.construct(ty, depth - 1)),
            };
            if let Some(made) = made {
                return made;
            }
        }
    }

    fn leaf(&mut self, ty: &Type) -> String {
        if let Type::Integer(name) = ty
            && let Some(tick) = self.tick()
        {
            return cast(&tick, name);
        }
        match (self.find_place(false, &|it| it == ty), ty) {
            (_, Type::Bool) if self.one_in(2) => self.test(),
            (Some(place), _) if !self.one_in(8) => self.spell_place(&place, 0),
            (_, Type::Integer(name)) => self.integer_leaf(name),
            (_, Type::Char) if !self.one_in(4) => self.character(0),
            // A constant would make the branches on it dead code.
            (_, Type::Bool) if !self.one_in(8) => self.test(),
            (_, Type::Option(inner)) if !self.one_in(4) => {
                format!("(!{}).then_some({})", self.rare(), self.leaf(inner))
            }
            (_, Type::Result(inner)) if !self.one_in(4) => {
                format!("{}.ok_or({})", self.leaf(&inner.optional()), self.construct(&LEVEL, 0))
            }
            (_, Type::Enum(_)) if self.one_in(2) => {
                format!("(if {} {{ {} }} else {{ {} }})", self.test(), self.construct(ty, 0), self.construct(ty, 0))
            }
            _ => self.construct(ty, 0),
        }
    }

    /// A term that is no place, so that a borrow of it holds no variable.
    pub(super) fn copy(&mut self, ty: &Type, depth: usize) -> String {
        format!("({{ {} }})", self.term(ty, depth))
    }

    /// An expression where the context gives the type, and so may have to decide it.
    pub(super) fn expected(&mut self, ty: &Type, depth: usize) -> String {
        match (self.random.below(8), ty) {
            (0, Type::Option(_)) => "None".into(),
            (1, Type::Option(inner)) => format!("Some({})", self.expected(inner, depth)),
            (0 | 1, Type::Integer(name)) => self.literal(name, ""),
            (0 | 1, Type::Array(element, length)) => {
                format!("[{}]", Vec::from_iter((0..*length).map(|_| self.expected(element, 0))).join(", "))
            }
            (2, _) if self.one_in(4) && self.implements(ty, "Default") => "Default::default()".into(),
            (3, _) => self.conversion_into(ty, depth).unwrap_or_else(|| self.term(ty, depth)),
            _ => self.interfering(|this| this.term(ty, depth)),
        }
    }

    /// A literal, or a constructor with parts of this depth.
    pub(super) fn construct(&mut self, ty: &Type, depth: usize) -> String {
        match ty {
            Type::Unit => "()".into(),
            Type::Char => self.character_literal(),
            Type::Bool => self.pick(&["true", "false"]).into(),
            Type::Integer(name) => self.literal(name, name),
            Type::Enum(name) => format!("{name}::{}", self.pick(&VARIANTS)),
            Type::Option(inner) if self.one_in(6) => format!("None::<{}>", inner.text()),
            Type::Option(inner) => format!("Some({})", self.term(inner, depth)),
            Type::Result(inner) if self.one_in(6) => {
                format!("Err::<{}, _>({})", inner.text(), self.term(&LEVEL, depth))
            }
            Type::Result(inner) => format!("Ok::<_, Level>({})", self.term(inner, depth)),
            Type::Pair(first, second) => format!("({}, {})", self.term(first, depth), self.term(second, depth)),
            Type::Array(element, length) if self.one_in(4) => format!("[{}; {length}]", self.term(element, depth)),
            Type::Array(element, length) => {
                format!("[{}]", Vec::from_iter((0..*length).map(|_| self.term(element, depth))).join(", "))
            }
            // The base is read after the field is computed.
            Type::Data(name, variants) if variants.len() == 1 && self.one_in(2) && self.spend() => {
                let (field, part) = self.pick(&variants[0].fields);
                let base = self.term(ty, depth);
                format!("({name} {{ {field}: {}, ..{base} }})", self.interfering(|this| this.expected(&part, depth)))
            }
            Type::Data(_, variants) => {
                let mut variant = self.pick(variants);
                // Fields are computed in the order of the text.
                if variant.fields.first().is_some_and(|(name, _)| *name != "0") && self.one_in(3) {
                    variant.fields.reverse();
                }
                format!("({})", variant.spell(|ty| self.expected(ty, depth)))
            }
            Type::Struct(_) | Type::Function(..) => unreachable!("no term is a {}", ty.text()),
        }
    }

    fn form_of_any_type(&mut self, ty: &Type, depth: usize) -> Option<String> {
        Some(match self.random.below(16) {
            0 | 1 => {
                let (condition, yes) = self.scoped(|this| (this.condition(depth), this.term(ty, depth)));
                let no = self.jump(depth).filter(|_| self.one_in(3)).unwrap_or_else(|| self.term(ty, depth));
                format!("(if {condition} {{ {yes} }} else {{ {no} }})")
            }
            2 => format!("({})", self.cases(depth, &mut |this| this.term(ty, depth))),
            3..6 => format!("({})", self.with_effect(|this| this.term(ty, depth))),
            6 => format!("({})", self.labelled_block(ty, depth)),
            7 if self.has_room_for_a_loop() => format!("({})", self.bare_loop(ty, depth)),
            8 | 9 => self.question_mark(ty, depth)?,
            10 if !matches!(ty, Type::Option(_)) => {
                let option = self.term(&ty.optional(), depth);
                match self.risks() {
                    true => format!("{option}.{}", self.pick(&["unwrap()", "expect(\"a value\")"])),
                    false => format!("{option}.unwrap_or({})", self.expected(ty, depth)),
                }
            }
            11 => self.exchange(ty, depth)?,
            12 => {
                let gives = |it: &Type| matches!(it, Type::Function(_, to) if **to == *ty);
                let closure = self.scope.variables.iter().rfind(|it| gives(&it.ty))?.clone();
                let Type::Function(from, _) = &closure.ty else { return None };
                format!("{}({})", closure.name, self.expected(from, depth))
            }
            13 if self.has_room_for_a_loop() => self.iteration(ty),
            _ => {
                let place = self.find_place(false, &|it| it == ty)?;
                self.spell_place(&place, depth + 1)
            }
        })
    }

    /// A block whose one statement changes a variable, which the operands around it may well read.
    pub(super) fn with_effect(&mut self, value: impl FnOnce(&mut Self) -> String) -> String {
        let effect = self.interference().or_else(|| self.assignment(0)).unwrap_or_default();
        format!("{{ {effect} {} }}", value(self))
    }

    pub(super) fn question_mark(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let converts = self.callees.iter().any(|callee| callee.path == "<Level as From<bool>>::from");
        Some(match self.scope.result.clone()? {
            Type::Option(_) => format!("{}?", self.term(&ty.optional(), depth)),
            Type::Result(_) if converts && self.one_in(2) => {
                format!("{}.ok_or({})?", self.term(&ty.optional(), depth), self.term(&Type::Bool, 0))
            }
            Type::Result(_) => format!("{}?", self.term(&ty.fallible(), depth)),
            _ => return None,
        })
    }

    /// A call that gives the value of a place, and leaves another there.
    fn exchange(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let place = self.find_place(true, &|it| it == ty)?;
        let text = self.spell_place(&place, depth);
        Some(self.scoped(|this| {
            this.hide(&place.root.name);
            match (this.random.below(4), ty) {
                (0, Type::Option(_)) => format!("{text}.take()"),
                (1, Type::Option(inner)) => format!("{text}.replace({})", this.expected(inner, depth)),
                (2, _) if this.implements(ty, "Default") => format!("mem::take(&mut {text})"),
                _ => format!("mem::replace(&mut {text}, {})", this.expected(ty, depth)),
            }
        }))
    }

    fn boolean(&mut self, depth: usize) -> Option<String> {
        let (ty, operator) = (self.any_type(), self.pick(&COMPARISONS));
        Some(match self.random.below(10) {
            0 | 1 => {
                let operator = self.pick(&["&&", "||", "&&", "||", "&", "|", "^"]);
                format!("({} {operator} {})", self.term(&Type::Bool, depth), self.term(&Type::Bool, depth))
            }
            2 => format!("(!{})", self.term(&Type::Bool, depth)),
            3 => format!("matches!({}, {})", self.term(&ty, depth), self.scoped(|this| this.guarded_pattern(&ty))),
            4 => {
                let Type::Array(element, _) = &ty else { return Some(self.test()) };
                self.implements(element, "PartialEq")
                    .then(|| format!("{}.contains(&{})", self.copy(&ty, depth), self.term(element, depth)))?
            }
            _ if matches!(ty, Type::Integer(_) | Type::Bool) => {
                format!("({} {operator} {})", self.term(&ty, depth), self.operand(&ty, depth))
            }
            _ => {
                let is_ordered = self.implements(&ty, "PartialOrd");
                let can_compare = self.implements(&ty, "PartialEq") && (is_ordered || ["==", "!="].contains(&operator));
                // The comparison borrows its left side.
                can_compare.then(|| {
                    format!("({} {operator} {})", self.term(&ty, depth), self.pure(|it| it.term(&ty, depth)))
                })?
            }
        })
    }

    fn option(&mut self, inner: &Type, depth: usize) -> Option<String> {
        Some(match (self.random.below(6), inner) {
            (0, _) => format!("{}.then_some({})", self.term(&Type::Bool, depth), self.term(inner, depth)),
            (1, _) => {
                let (from, name) = (self.small_type(), self.name());
                let option = self.term(&from.optional(), depth);
                let body = self.pure(|this| {
                    this.declare(name, &from, false);
                    this.term(inner, depth)
                });
                format!("{option}.map(|{name}| {body})")
            }
            (2, _) => {
                let place =
                    self.find_place(false, &|it| matches!(it, Type::Array(element, _) if **element == *inner))?;
                let (array, index) = (self.spell_place(&place, depth), self.pure(|this| this.index(5, depth)));
                format!("{array}.{}.copied()", self.pick(&[&format!("get({index})"), "first()", "last()"]))
            }
            (3, _) => format!("{}.ok()", self.term(&inner.fallible(), depth)),
            (_, Type::Integer(name)) => self.checked(name, depth),
            _ if *inner == ordering() => {
                let ty = self.integer_type();
                format!("{}.partial_cmp(&{})", self.copy(&ty, depth), self.term(&ty, depth))
            }
            _ => return None,
        })
    }
}
