//! Random programs in the part of Rust that the language has.

use crate::common::random::Random;

const INTEGERS: [&str; 10] = ["u8", "u16", "u32", "u64", "u128", "i8", "i16", "i32", "i64", "i128"];

/// What every program may use.
pub const ITEMS: &str = "
const LIMIT: u8 = 100;
const LOW: i32 = -(1 << 4);
type Small = i16;
#[derive(Clone, Copy, PartialEq, PartialOrd)] struct Id(u16, bool);
#[derive(Clone, Copy, PartialEq, PartialOrd)] struct Point { x: i32, y: u8 }
#[derive(Clone, Copy, PartialEq, PartialOrd)] struct Nothing;
#[derive(Clone, Copy, PartialEq, PartialOrd)] enum Level { Low = 5, Middle = -2, High }
#[derive(Clone, Copy, PartialEq, PartialOrd)] enum Shape { Dot(Nothing), Line(u8, Id), Box { corner: Point, side: Small } }
impl Point {
    const ORIGIN: Self = Self { x: 0, y: 0 };
    fn shifted(self, by: &i32) -> Self { Self { x: self.x.wrapping_add(*by), ..self } }
    const fn height(&self) -> u8 { half(self.y) }
}
const fn half(n: u8) -> u8 { if n > LIMIT { return n / 2; } n }
fn checked(n: i32) -> Result<u8, bool> { let n = u8::try_from(n).map_err(|_| n < 0)?; Ok(n ^ b'a') }
";

pub struct Generator<'a> {
    random: &'a mut Random,
    variables: Vec<(String, &'static str)>,
    /// Whether `return None` and `?` can stand here.
    can_leave: bool,
}

impl Generator<'_> {
    /// `fn name(x: u64, y: u64, z: u64) -> Option<u64>`
    pub fn function(random: &mut Random, name: &str) -> String {
        let variables = ["x", "y", "z"].map(|name| (name.to_owned(), "u64")).to_vec();
        let body = Generator { random, variables, can_leave: true }.block("Option<u64>", 4);
        format!("pub fn {name}(x: u64, y: u64, z: u64) -> Option<u64> {body}\n")
    }

    fn integer(&mut self) -> &'static str {
        self.random.pick(&INTEGERS)
    }

    fn any(&mut self) -> &'static str {
        if self.random.below(2) == 0 {
            self.integer()
        } else {
            self.random.pick(&["bool", "Point", "Shape", "Level", "Id", "Option<u64>", "(u8, bool)"])
        }
    }

    fn bind(&mut self, ty: &'static str) -> String {
        // Few names, so that they shadow one another.
        let name = format!("v{}", self.random.below(12));
        self.variables.retain(|(known, _)| *known != name);
        self.variables.push((name.clone(), ty));
        name
    }

    fn scoped(&mut self, make: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.variables.clone();
        let text = make(self);
        self.variables = outer;
        text
    }

    fn block(&mut self, ty: &'static str, depth: usize) -> String {
        self.scoped(|this| {
            let statements: String = (0..this.random.below(depth + 1)).map(|_| this.statement(depth - 1)).collect();
            format!("{{ {statements}{} }}", this.term(ty, depth))
        })
    }

    fn statement(&mut self, depth: usize) -> String {
        let ty = self.any();
        match self.random.below(if self.can_leave { 8 } else { 4 }) {
            0 => format!("assert!({} || x % 8 != 1, \"no\"); ", self.term("bool", depth)),
            4 => format!("if {} {{ return {}; }} ", self.term("bool", depth), self.term("Option<u64>", depth)),
            5 => self.scoped(|this| {
                format!(
                    "if {} {{ {} return {}; }} ",
                    this.chain(depth),
                    this.statement(0),
                    this.term("Option<u64>", depth)
                )
            }),
            6 => {
                let (value, otherwise) = (self.term(ty, depth), self.term("Option<u64>", 0));
                format!("let ({}) = ({value}) else {{ return {otherwise}; }}; ", self.pattern(ty))
            }
            7 => format!(
                "if {} {{ if {} {{ return None; }} }} else {{ {}?; }} ",
                self.term("bool", depth),
                self.term("bool", depth),
                self.term("Option<u64>", depth)
            ),
            _ => {
                let value = self.term(ty, depth);
                format!("let {}: {ty} = {value}; ", self.bind(ty))
            }
        }
    }

    fn chain(&mut self, depth: usize) -> String {
        let link = |_| {
            let ty = self.any();
            if self.random.below(3) == 0 {
                return self.term("bool", depth);
            }
            let value = self.term(ty, depth);
            format!("let {} = {value}", self.pattern(ty))
        };
        (0..=depth % 3).map(link).collect::<Vec<_>>().join(" && ")
    }

    /// It binds at most one variable.
    fn pattern(&mut self, ty: &'static str) -> String {
        match (ty, self.random.below(4)) {
            ("bool", choice) => (choice < 2).to_string(),
            ("Level", choice) => ["Level::Low", "Level::Middle | Level::High", "Level::High", "_"][choice].into(),
            ("Id", _) => format!("Id({}, _)", self.pattern("u16")),
            ("Point", 0) => "Point::ORIGIN".into(),
            ("Point", 1) => format!("Point {{ x: LOW..=9, y: {} }}", self.pattern("u8")),
            ("Point", _) => format!("Point {{ x: {}, .. }}", self.pattern("i32")),
            ("Shape", 0) => "Shape::Dot(Nothing)".into(),
            ("Shape", 1) => {
                format!("Shape::Line({0}, ..) | Shape::Box {{ corner: Point {{ y: {0}, .. }}, .. }}", self.bind("u8"))
            }
            ("Shape", _) => format!("Shape::Box {{ side: {}, .. }}", self.pattern("i16")),
            ("Option<u64>", 0) => "None".into(),
            ("Option<u64>", _) => format!("Some({})", self.pattern("u64")),
            ("(u8, bool)", _) => format!("({}, true)", self.pattern("u8")),
            (_, 0) => self.bind(ty),
            (_, 1) => format!("{} @ (0 | 3..=20 | {ty}::MAX)", self.bind(ty)),
            ("u8", 2) => "b'0'..LIMIT".into(),
            _ if ty.starts_with('i') => self.random.pick(&["..0", "-9..=9", "1..", "-1"]).into(),
            _ => self.random.pick(&["..=9", "1..", "0", "2..100"]).into(),
        }
    }

    /// It can stand as an operand, and its type is known without its context.
    fn term(&mut self, ty: &'static str, depth: usize) -> String {
        let known: Vec<String> =
            self.variables.iter().filter(|(_, own)| *own == ty).map(|(name, _)| name.clone()).collect();
        if !known.is_empty() && self.random.below(depth + 1) == 0 {
            return self.random.pick(&known);
        }
        let below = depth.saturating_sub(1);
        let text = match self.random.below(if depth == 0 { 1 } else { 12 }) {
            1 => format!("if {} {} else {}", self.term("bool", below), self.block(ty, below), self.block(ty, below)),
            2 => {
                let first = self.scoped(|this| format!("if {} {}", this.chain(below), this.block(ty, below)));
                format!("{first} else {}", self.block(ty, below))
            }
            3 => {
                let of = self.any();
                let (subject, mut arms) = (self.term(of, below), String::new());
                for _ in 0..=self.random.below(3) {
                    arms += &self.scoped(|this| {
                        let (pattern, has_guard) = (this.pattern(of), this.random.below(2) == 0);
                        let guard =
                            if has_guard { format!(" if {}", this.term("bool", below.min(1))) } else { String::new() };
                        format!("{pattern}{guard} => {}, ", this.term(ty, below))
                    });
                }
                format!("match {subject} {{ {arms}_ => {} }}", self.term(ty, below))
            }
            4 if self.can_leave => format!(
                "if {} {{ {} }} else {{ return {} }}",
                self.term("bool", below),
                self.term(ty, below),
                self.term("Option<u64>", below)
            ),
            _ if INTEGERS.contains(&ty) => self.number(ty, depth),
            _ => self.data(ty, depth),
        };
        format!("({text})")
    }

    fn number(&mut self, ty: &'static str, depth: usize) -> String {
        if depth == 0 {
            let edge = self.random.pick(&["MAX", "MIN"]);
            return match self.random.below(8) {
                0 => format!("{ty}::{edge}"),
                1 | 2 => format!("{}{ty}", self.random.below(100) + 1),
                _ => format!("{} as {ty}", self.random.pick(&["x", "y", "z"])),
            };
        }
        let (a, below, other) = (self.term(ty, depth - 1), depth - 1, self.integer());
        match self.random.below(12) {
            0 => format!("{a} {} {}", self.random.pick(&["+", "-", "*", "/", "%"]), self.term(ty, below)),
            1 => format!("{a} {} {}", self.random.pick(&["+", "/", "%", "&", "^"]), self.random.below(100) + 1),
            2 => format!("{a} {} !{}", self.random.pick(&["&", "|", "^"]), self.term(ty, below)),
            3 => format!("{a} {} ({} & 7)", self.random.pick(&["<<", ">>"]), self.term(other, below)),
            4 => format!("{} as {ty}", {
                let from = self.random.pick(&[other, "bool", "Level"]);
                self.term(from, below)
            }),
            5 => format!("{ty}::try_from({}).ok().unwrap_or({a})", self.term(other, below)),
            6 if self.can_leave => {
                format!("{a}.checked_{}({})?", self.random.pick(&["add", "sub", "mul", "div"]), self.term(ty, below))
            }
            7 => format!("{}.{} as {ty}", self.term("Point", below), self.random.pick(&["x", "height()"])),
            8 => format!("checked({}).map_or_else(|e| e as {ty}, |n| n as {ty})", self.term("i32", below)),
            9 if ty.starts_with('i') => {
                format!("{}{a}{}", self.random.pick(&["-", ""]), self.random.pick(&[".abs()", ".signum()", ".pow(2)"]))
            }
            _ => {
                let methods = [
                    "min",
                    "max",
                    "wrapping_add",
                    "wrapping_mul",
                    "wrapping_sub",
                    "saturating_add",
                    "saturating_sub",
                    "saturating_mul",
                    "rem_euclid",
                ];
                format!("{a}.{}({})", self.random.pick(&methods), self.term(ty, below))
            }
        }
    }

    fn closure(&mut self, result: &'static str, depth: usize) -> String {
        let could_leave = std::mem::replace(&mut self.can_leave, result == "Option<u64>");
        let text = self.scoped(|this| format!("|{}| -> {result} {}", this.bind("u64"), this.block(result, depth)));
        self.can_leave = could_leave;
        text
    }

    fn data(&mut self, ty: &'static str, depth: usize) -> String {
        let (below, any) = (depth.saturating_sub(1), self.any());
        match (ty, self.random.below(if depth == 0 { 2 } else { 6 })) {
            ("bool", 0 | 1) if depth == 0 => format!("{} % 3 == 0", self.random.pick(&["x", "y", "z"])),
            ("bool", 0 | 1) => format!(
                "{} {} {}",
                self.term(any, below),
                self.random.pick(&["<", "<=", ">", ">=", "==", "!="]),
                self.term(any, below)
            ),
            ("bool", 2) => format!(
                "!{} {} {}",
                self.term(ty, below),
                self.random.pick(&["&&", "||", "&", "|", "^"]),
                self.term(ty, below)
            ),
            ("bool", 3) => {
                let value = self.term(any, below);
                self.scoped(|this| format!("matches!({value}, ({}) if {})", this.pattern(any), this.term(ty, 0)))
            }
            ("bool", 4) => format!("(1..={}).contains(&{})", self.term("i16", below), self.term("i16", below)),
            ("bool", _) => format!(
                "{}.{}({})",
                self.term("Option<u64>", below),
                self.random.pick(&["is_some_and", "is_none_or"]),
                self.closure("bool", below)
            ),
            ("Level", _) => format!(
                "{{ use Level::*; match {} % 3 {{ 0 => Low, 1 => Middle, _ => High }} }}",
                self.term("u8", below)
            ),
            ("Id", _) => format!("Id({}, {})", self.term("u16", below), self.term("bool", below)),
            ("(u8, bool)", _) => format!("{}.overflowing_add({})", self.term("u8", below), self.term("u8", below)),
            ("Point", 0 | 1) => format!("Point {{ y: {}, x: {} }}", self.term("u8", below), self.term("i32", below)),
            ("Point", 2) => format!("Point {{ y: {}, ..{} }}", self.term("u8", below), self.term(ty, below)),
            ("Point", _) => format!("{}.shifted(&{})", self.term(ty, below), self.term("i32", below)),
            ("Shape", 0 | 2) => format!("Shape::Line({}, {})", self.term("u8", below), self.term("Id", below)),
            ("Shape", 3) => "Shape::Dot(Nothing)".into(),
            ("Shape", _) => {
                format!("Shape::Box {{ corner: {}, side: {} }}", self.term("Point", below), self.term("i16", below))
            }
            (_, 0 | 1) => format!("Some({} as u64)", {
                let from = self.integer();
                self.term(from, below)
            }),
            (_, 2) => format!("{}.then_some({})", self.term("bool", below), self.term("u64", below)),
            (_, 3) => format!("{}.and_then({})", self.term(ty, below), self.closure(ty, below)),
            (_, 4) => format!(
                "{}.filter(|&n| n > 9).{}({})",
                self.term(ty, below),
                self.random.pick(&["or", "xor", "and", "max"]),
                self.term(ty, below)
            ),
            _ => format!("{}.map({})", self.term(ty, below), self.closure("u64", below)),
        }
    }
}
