//! Terms of integer types. A `usize` is only ever small, or taken from the input, so that its width does not show.

use super::{Generator, U16};
use crate::types::{COMPARISONS, LEVEL, Type, U8};

const TOTAL: [&str; 6] = ["wrapping_add", "wrapping_sub", "saturating_add", "saturating_sub", "min", "max"];

impl Generator {
    pub(super) fn literal(&mut self, name: &str, suffix: &str) -> String {
        let value = match name {
            "usize" => self.random.below(4) as i32,
            _ if !self.one_in(3) => self.pick(&[0, 1, 1, 2, 3, 5, 7, 12, 100]),
            _ if name.starts_with('i') => self.pick(&[-128, -100, -5, -1, 127]),
            _ => self.pick(&[63, 127, 128, 200, 255]),
        };
        if value < 0 { format!("({value}{suffix})") } else { format!("{value}{suffix}") }
    }

    pub(super) fn integer_leaf(&mut self, name: &str) -> String {
        let is_scalar = |ty: &Type| matches!(ty, Type::Integer(_) | Type::Bool | Type::Enum(_));
        match self.find_place(false, &is_scalar) {
            Some(place) if !self.one_in(4) => cast(&self.spell_place(&place, 0), name),
            _ => self.literal(name, name),
        }
    }

    /// A `u8` that is no constant, if there is an integer in scope.
    fn byte(&mut self) -> String {
        if let Some(tick) = self.tick() {
            return tick;
        }
        match self.find_place(false, &|ty| matches!(ty, Type::Integer(_))) {
            Some(place) if place.ty == U8 => self.spell_place(&place, 0),
            Some(place) => cast(&self.spell_place(&place, 0), "u8"),
            None => self.integer_leaf("u8"),
        }
    }

    /// A small condition that is mostly false.
    pub(super) fn rare(&mut self) -> String {
        format!("({} & 7 == {})", self.byte(), self.random.below(8))
    }

    /// The right side of an operator, where a literal needs no suffix.
    pub(super) fn operand(&mut self, ty: &Type, depth: usize) -> String {
        match ty {
            Type::Integer(name) if self.one_in(3) => self.literal(name, ""),
            _ => self.interfering(|this| this.term(ty, depth)),
        }
    }

    /// A small condition that goes both ways.
    pub(super) fn test(&mut self) -> String {
        let (number, operator) = (self.byte(), self.pick(&COMPARISONS));
        match self.random.below(3) {
            0 => format!("({number} & {} == 0)", self.pick(&[1, 2, 3, 6])),
            1 => format!("({number} % 4 {operator} {})", 1 + self.random.below(2)),
            _ => format!("({number} {operator} {})", self.pick(&[1, 2, 50, 128])),
        }
    }

    /// A binary operator and its right side.
    pub(super) fn operation(&mut self, name: &'static str, depth: usize) -> (&'static str, String) {
        let ty = Type::Integer(name);
        match (self.risks(), self.random.below(6)) {
            (true, 0) => (self.pick(&["/", "%"]), self.term(&ty, depth)),
            (true, 1) if name != "usize" => (self.pick(&["<<", ">>"]), format!("({} % 10)", self.term(&U8, depth))),
            (true, 2) if name != "usize" => ("*", self.literal(name, "")),
            (true, _) => (self.pick(&["+", "-"]), self.operand(&ty, depth)),
            (false, 0) => (self.pick(&["/", "%"]), self.pick(&[2, 3, 7]).to_string()),
            (false, 1) if name != "usize" => (self.pick(&["<<", ">>"]), self.random.below(8).to_string()),
            (false, _) => (self.pick(&["^", "^", "^", "|", "&"]), self.operand(&ty, depth)),
        }
    }

    pub(super) fn integer(&mut self, name: &'static str, depth: usize) -> Option<String> {
        let ty = Type::Integer(name);
        Some(match self.random.below(12) {
            0..4 => {
                let (left, (operator, right)) = (self.term(&ty, depth), self.operation(name, depth));
                format!("({left} {operator} {right})")
            }
            4 => {
                let from = [self.integer_type(), self.integer_type(), Type::Bool, LEVEL];
                let from = self.pick(&from);
                cast(&self.term(&from, depth), name)
            }
            _ if name == "usize" => {
                let array = self.find_place(false, &|ty| matches!(ty, Type::Array(..)))?;
                format!("{}.len()", self.spell_place(&array, depth))
            }
            5..8 => format!("{}.{}({})", self.term(&ty, depth), self.pick(&TOTAL), self.operand(&ty, depth)),
            8 => {
                format!("({}{})", if name.starts_with('i') && self.risks() { '-' } else { '!' }, self.term(&ty, depth))
            }
            9 => format!("({} as {name})", self.undecided(depth + 1)),
            10 if ty == U8 => {
                format!("{}.to_{}_bytes()[{}]", self.term(&U16, depth), self.pick(&["be", "le"]), self.index(2, depth))
            }
            10 if name.ends_with("16") => {
                format!("{name}::from_{}_bytes({})", self.pick(&["be", "le"]), self.term(&U8.array(2), depth))
            }
            _ => format!("{name}::from({})", self.term(&Type::Bool, depth)),
        })
    }

    /// An `Option` of the integer type `name`.
    pub(super) fn checked(&mut self, name: &'static str, depth: usize) -> String {
        let (ty, from) = (Type::Integer(name), self.integer_type());
        match self.pick(&["checked_add", "checked_sub", "checked_div", "try_from"]) {
            _ if name == "usize" => format!("{}.checked_sub({})", self.term(&ty, depth), self.operand(&ty, depth)),
            "try_from" if from != ty && from.text() != "usize" && ty.size() == 256 => {
                format!("{name}::try_from({}).ok()", self.term(&from, depth))
            }
            "try_from" => format!("Some({})", self.term(&ty, depth)),
            method => format!("{}.{method}({})", self.term(&ty, depth), self.operand(&ty, depth)),
        }
    }

    /// A number whose literals have no suffix. It is an `i32`, unless a cast around it decides otherwise.
    fn undecided(&mut self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.pick(&[0, 1, 3, 100, 127]).to_string() };
        let (first, second) = (self.undecided(depth), self.undecided(0));
        match self.random.below(7) {
            0 => format!("(!{first})"),
            1 => format!("({first} {} {second})", self.pick(&["+", "-", "*"])),
            2 => format!("({first} {} ({} % 12))", self.pick(&["<<", ">>"]), self.term(&U8, 0)),
            3 => format!("(if {} {{ {first} }} else {{ !{second} }})", self.test()),
            4 => format!("({{ let mut k = {first}; k *= 3; k -= {second}; k / 2 }})"),
            5 => format!("(loop {{ break {first} }})"),
            _ => format!("({{ {first} }})"),
        }
    }
}

pub(super) fn cast(term: &str, name: &str) -> String {
    if name == "usize" { format!("({term} as u8 as usize)") } else { format!("({term} as {name})") }
}
