//! Patterns, and the forms that match on them.

use super::Generator;
use crate::types::{LEVEL, Type, VARIANTS};

/// Whether a pattern may fail to match.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Match {
    Always,
    Maybe,
}

/// Whether a pattern can change a part of this type. The verifier refuses a change through an array's pattern.
fn has_parts(ty: &Type) -> bool {
    matches!(ty, Type::Pair(..) | Type::Option(_) | Type::Result(_) | Type::Data(..))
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
            Type::Char => self.pick(&["'a'", "('0'..='9' | 'A'..'[')", "('\\u{80}'..)", "(..='Z')"]).into(),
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

    /// A `match`, an `if let` or a `let` whose pattern borrows parts of a place, and a block that changes them.
    pub(super) fn change_through_pattern(&mut self, depth: usize) -> Option<String> {
        let place = self.find_place(true, &has_parts)?;
        let (text, root) = (self.spell_place(&place, 0), &place.root.name);
        let (scrutinee, mode) = match self.random.below(3) {
            0 => (text, "ref mut "),
            1 if text == format!("(*{root})") => (root.clone(), ""),
            _ => (format!("&mut {text}"), ""),
        };
        let arm = |this: &mut Self, may_have_guard: bool| {
            this.scoped(|this| {
                this.hide(root);
                let mut parts = Vec::new();
                let mut pattern = this.borrowing_pattern(&place.ty, mode, &mut parts);
                if may_have_guard && this.one_in(3) {
                    pattern += &format!(" if {}", this.pure(Self::test));
                }
                let (names, types): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
                let each = names.iter().zip(&types).map(|(name, ty)| format!("*{name} = {}; ", this.term(ty, 1)));
                let changes: String = each.collect();
                (pattern, format!("{{ {changes}{} }}", this.block(&names, depth)))
            })
        };
        let form = self.random.below(3);
        let (pattern, body) = arm(self, form == 0);
        Some(match (form, self.jump(0)) {
            (0, _) => {
                let (second, other) = arm(self, false);
                format!("match {scrutinee} {{\n{pattern} => {body}\n{second} => {other}\n_ => {{}} }}")
            }
            (1, Some(jump)) => format!("{{ let {pattern} = {scrutinee} else {{ {jump} }}; {body} }}"),
            _ => format!("if let {pattern} = {scrutinee} {body}"),
        })
    }

    /// A pattern for a type that [`has_parts`]. It adds its variables, each written after `mode`, to `parts`.
    fn borrowing_pattern(&mut self, ty: &Type, mode: &str, parts: &mut Vec<(String, Type)>) -> String {
        let (choice, mut part) = (self.random.below(12), |ty: &Type| match self.random.below(6) {
            0 => "_".into(),
            1 if *ty == Type::Bool => "true".into(),
            1..4 if has_parts(ty) => self.borrowing_pattern(ty, mode, parts),
            _ => {
                let name = self.fresh("r");
                self.declare_as(&name, &format!("(*{name})"), ty, true);
                parts.push((name.clone(), ty.clone()));
                format!("{mode}{name}")
            }
        });
        match ty {
            Type::Pair(first, second) => format!("({}, {})", part(first), part(second)),
            Type::Option(inner) => format!("Some({})", part(inner)),
            Type::Result(_) if choice < 4 => format!("Err({})", part(&LEVEL)),
            Type::Result(inner) => format!("Ok({})", part(inner)),
            Type::Data(_, variants) => variants[choice % variants.len()].spell(part),
            _ => unreachable!("a {} has no parts", ty.text()),
        }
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
