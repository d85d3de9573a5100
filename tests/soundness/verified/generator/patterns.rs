//! Patterns, and the forms that match on them.

use super::Generator;
use crate::types::{LEVEL, Type, VARIANTS};

/// Whether a pattern may fail to match.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Match {
    Always,
    Maybe,
}

impl Generator {
    /// A pattern for `ty`, whose variables are in scope afterwards.
    pub(super) fn pattern(&mut self, ty: &Type, matches: Match) -> String {
        let mut names = vec!["x", "y", "z", "w"];
        names.rotate_left(self.random.below(4));
        self.shape(ty, matches, &mut names)
    }

    pub(super) fn guarded_pattern(&mut self, ty: &Type) -> String {
        let pattern = self.pattern(ty, Match::Maybe);
        if self.one_in(4) { format!("{pattern} if {}", self.pure(|this| this.term(&Type::Bool, 1))) } else { pattern }
    }

    fn binding(&mut self, ty: &Type, names: &mut Vec<&str>) -> String {
        let Some(name) = names.pop().filter(|_| !self.one_in(5)) else { return "_".into() };
        let is_mutable = self.one_in(3);
        self.declare(name, ty, is_mutable);
        format!("{}{name}", if is_mutable { "mut " } else { "" })
    }

    fn part(&mut self, ty: &Type, matches: Match, names: &mut Vec<&str>) -> String {
        if self.one_in(3) { self.shape(ty, matches, names) } else { self.binding(ty, names) }
    }

    fn shape(&mut self, ty: &Type, matches: Match, names: &mut Vec<&str>) -> String {
        match ty {
            Type::Pair(first, second) => {
                format!("({}, {})", self.part(first, matches, names), self.part(second, matches, names))
            }
            Type::Array(element, length) => {
                let count = if self.one_in(2) { *length } else { self.random.below(length + 1) };
                let mut parts: Vec<String> = (0..count).map(|_| self.part(element, matches, names)).collect();
                if count < *length || self.one_in(6) {
                    parts.insert(self.random.below(count + 1), "..".into());
                }
                format!("[{}]", parts.join(", "))
            }
            Type::Data(_, variants) if variants.len() == 1 || matches == Match::Maybe => {
                self.pick(variants).spell(|ty| self.part(ty, matches, names))
            }
            _ if matches == Match::Always => self.binding(ty, names),
            Type::Bool => self.pick(&["true", "false"]).into(),
            Type::Integer(name) => {
                let tests = if name.starts_with('i') {
                    ["..0", "-5..=5", "-1 | 1", "3.."]
                } else {
                    ["0", "1..=99", "0 | 2 | 3", "2.."]
                };
                match (self.pick(&tests), self.one_in(3).then(|| self.binding(ty, names))) {
                    (test, Some(name)) if name != "_" => format!("{name} @ ({test})"),
                    (test, _) => format!("({test})"),
                }
            }
            Type::Enum(name) if self.one_in(3) => format!("({name}::Low | {name}::High)"),
            Type::Enum(name) => format!("{name}::{}", self.pick(&VARIANTS)),
            Type::Option(_) if self.one_in(5) => "None".into(),
            Type::Option(inner) => format!("Some({})", self.part(inner, matches, names)),
            Type::Result(_) if self.one_in(3) => format!("Err({})", self.part(&LEVEL, matches, names)),
            Type::Result(inner) => format!("Ok({})", self.part(inner, matches, names)),
            _ => "_".into(),
        }
    }

    /// A `match`, whose arms `body` writes.
    pub(super) fn cases(&mut self, depth: usize, body: &mut dyn FnMut(&mut Self) -> String) -> String {
        let ty = self.any_type();
        let mut text = format!("match {} {{\n", self.term(&ty, depth));
        for _ in 0..1 + self.random.below(2) {
            text += &self.scoped(|this| format!("{} => {},\n", this.guarded_pattern(&ty), body(this)));
        }
        text + &self.scoped(|this| format!("{} => {} }}", this.pattern(&ty, Match::Always), body(this)))
    }

    /// What follows an `if` or a `while`. The variables of its `let`s are in scope afterwards.
    pub(super) fn condition(&mut self, depth: usize) -> String {
        let count = if self.one_in(5) { 2 } else { 1 };
        let conjunct = |_| match self.one_in(3) {
            true => {
                let ty = self.any_type();
                let value = self.term(&ty, depth);
                format!("let {} = {value}", self.pattern(&ty, Match::Maybe))
            }
            false => self.term(&Type::Bool, depth),
        };
        Vec::from_iter((0..count).map(conjunct)).join(" && ")
    }
}
