//! Terms of type `char`, and what is computed from one.

use super::Generator;
use super::numbers::cast;
use crate::types::{CHARACTERS, Type, U8, U32};

const ASCII_CLASSES: &str =
    "alphabetic alphanumeric control digit graphic hexdigit lowercase punctuation uppercase whitespace";

impl Generator {
    pub(super) fn character_literal(&mut self) -> String {
        format!("'{}'", self.pick(&CHARACTERS).escape_default())
    }

    pub(super) fn character(&mut self, depth: usize) -> String {
        let otherwise = self.character_literal();
        match self.random.below(5) {
            0 => format!("({} as char)", self.term(&U8, depth)),
            1 => format!("char::from({})", self.term(&U8, depth)),
            // Around the limits of the encodings, the surrogates and the last `char`.
            2 => {
                let start = self.pick(&[0x780, 0xD780, 0xDF80, 0xFF80, 0x10_FF80]);
                format!("char::from_u32({start} + {} as u32).unwrap_or({otherwise})", self.term(&U8, depth))
            }
            3 => format!("char::from_digit({} % 40, {}).unwrap_or({otherwise})", self.term(&U32, depth), self.radix()),
            _ => format!("{}.to_ascii_{}case()", self.copy(&Type::Char, depth), self.pick(&["lower", "upper"])),
        }
    }

    fn radix(&mut self) -> u32 {
        if self.risks() { self.pick(&[1, 37]) } else { self.pick(&[2, 10, 16, 36]) }
    }

    pub(super) fn character_test(&mut self, depth: usize) -> String {
        let character = self.copy(&Type::Char, depth);
        match self.random.below(8) {
            0 => format!("{character}.{}()", self.pick(&["is_ascii", "is_control"])),
            1 => format!("{character}.is_digit({})", self.radix()),
            2 => format!("{character}.eq_ignore_ascii_case(&{})", self.copy(&Type::Char, depth)),
            _ => format!("{character}.is_ascii_{}()", self.pick(&Vec::from_iter(ASCII_CLASSES.split(' ')))),
        }
    }

    /// A number of the integer type `name`.
    pub(super) fn character_number(&mut self, name: &str, depth: usize) -> String {
        let character = self.term(&Type::Char, depth);
        let number = match self.random.below(4) {
            0 => format!("{character}.len_utf{}()", self.pick(&[8, 16])),
            1 => format!("{character}.to_digit({}).unwrap_or(99)", self.radix()),
            2 => format!("u32::from({character})"),
            _ => character,
        };
        cast(&number, name)
    }
}
