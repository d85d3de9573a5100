//! The types of generated programs, and a numbering of each type's values, by which the driver visits every input.

/// Every enum has these variants, in an order of its own. So any enum can be mistaken for any other.
pub const VARIANTS: [&str; 3] = ["Low", "Mid", "High"];

pub const COMPARISONS: [&str; 6] = ["==", "!=", "<", "<=", ">", ">="];
/// The values that are tried for an integer of more than 8 bits. `#` stands for its type.
const WIDE_SAMPLES: &str =
    "0, 1, 2, 3, 4, 7, 100, 255, 256, 1000, #::MAX / 2, #::MAX - 1, #::MAX, #::MIN, #::MIN + 1, !0";
/// Those for a `usize`, which mean the same at both of its widths.
const SIZE_SAMPLES: &str = "0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 100, 255, 256, 1000";
/// Those for a `char`: the ends of ASCII's classes, of the encodings' lengths and of the surrogates.
pub const CHARACTERS: [char; 16] = [
    '\0',
    ' ',
    '0',
    '9',
    'A',
    'Z',
    'a',
    'f',
    'z',
    '\x7f',
    '\u{80}',
    '\u{800}',
    '\u{d7ff}',
    '\u{e000}',
    '\u{10000}',
    char::MAX,
];

#[derive(Clone, PartialEq)]
pub enum Type {
    Bool,
    Integer(&'static str),
    Enum(&'static str),
    /// Every struct has the fields `n: u8` and `on: bool`.
    Struct(&'static str),
    Option(Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Function(Box<Type>, Box<Type>),
    // Only verified modules have the rest.
    Unit,
    Char,
    Array(Box<Type>, usize),
    /// Its error is a [`LEVEL`].
    Result(Box<Type>),
    /// An enum, or a struct if there is one variant.
    Data(&'static str, Vec<Variant>),
}

#[derive(Clone, PartialEq)]
pub struct Variant {
    pub path: String,
    /// The fields of a tuple variant are named `0`, `1` and so on.
    pub fields: Vec<(&'static str, Type)>,
}

impl Variant {
    pub fn new(path: &str, fields: &[(&'static str, Type)]) -> Variant {
        Variant { path: path.into(), fields: fields.into() }
    }

    /// A value, a pattern or a declaration, with the text that `part` gives for each field.
    pub fn spell(&self, mut part: impl FnMut(&Type) -> String) -> String {
        let is_tuple = matches!(self.fields[..], [("0", _), ..]);
        let each =
            self.fields.iter().map(|(name, ty)| if is_tuple { part(ty) } else { format!("{name}: {}", part(ty)) });
        match each.collect::<Vec<_>>().join(", ") {
            parts if parts.is_empty() => self.path.clone(),
            parts if is_tuple => format!("{}({parts})", self.path),
            parts => format!("{} {{ {parts} }}", self.path),
        }
    }

    fn size(&self) -> u64 {
        self.fields.iter().map(|(_, ty)| ty.size()).product()
    }

    fn value(&self, n: &str) -> String {
        let mut stride = 1;
        self.spell(|ty| {
            let digit = format!("({n} / {stride} % {})", ty.size());
            stride *= ty.size();
            ty.value(&digit)
        })
    }
}

pub const U8: Type = Type::Integer("u8");
pub const I8: Type = Type::Integer("i8");
pub const U32: Type = Type::Integer("u32");
pub const USIZE: Type = Type::Integer("usize");
pub const LEVEL: Type = Type::Enum("Level");

impl Type {
    pub fn optional(&self) -> Type {
        Type::Option(Box::new(self.clone()))
    }

    pub fn array(&self, length: usize) -> Type {
        Type::Array(Box::new(self.clone()), length)
    }

    pub fn fallible(&self) -> Type {
        Type::Result(Box::new(self.clone()))
    }

    pub fn and(&self, second: &Type) -> Type {
        Type::Pair(Box::new(self.clone()), Box::new(second.clone()))
    }

    /// Whether `test` is true of this type or of one within it.
    pub fn holds(&self, test: &dyn Fn(&Type) -> bool) -> bool {
        test(self)
            || match self {
                Type::Option(inner) | Type::Array(inner, _) | Type::Result(inner) => inner.holds(test),
                Type::Pair(first, second) => first.holds(test) || second.holds(test),
                Type::Data(_, variants) => variants.iter().flat_map(|it| &it.fields).any(|(_, ty)| ty.holds(test)),
                _ => false,
            }
    }

    /// Whether the numbering leaves values out, as it does for a `char` and for an integer of more than 8 bits.
    pub fn is_sampled(&self) -> bool {
        self.holds(&|ty| *ty == Type::Char || matches!(ty, Type::Integer(name) if !name.ends_with('8')))
    }

    pub fn text(&self) -> String {
        match self {
            Type::Bool => "bool".into(),
            Type::Integer(name) | Type::Enum(name) | Type::Struct(name) | Type::Data(name, _) => (*name).into(),
            Type::Option(inner) => format!("Option<{}>", inner.text()),
            Type::Pair(first, second) => format!("({}, {})", first.text(), second.text()),
            Type::Function(from, to) => format!("«{0} -> {1}¦impl Copy + Fn({0}) -> {1}»", from.text(), to.text()),
            Type::Unit => "()".into(),
            Type::Char => "char".into(),
            Type::Array(element, length) => format!("[{}; {length}]", element.text()),
            Type::Result(inner) => format!("Result<{}, Level>", inner.text()),
        }
    }

    /// How many values an input of this type takes.
    pub fn size(&self) -> u64 {
        match self {
            Type::Bool => 2,
            Type::Integer(_) if self.is_sampled() => 16,
            Type::Integer(_) => 256,
            Type::Enum(_) => 3,
            Type::Struct(_) => 512,
            Type::Option(inner) => inner.size() + 1,
            Type::Pair(first, second) => first.size() * second.size(),
            Type::Function(from, to) => to.size().pow(from.rows()),
            Type::Unit => 1,
            Type::Char => CHARACTERS.len() as u64,
            Type::Array(element, length) => element.size().pow(*length as u32),
            Type::Result(inner) => inner.size() + LEVEL.size(),
            Type::Data(_, variants) => variants.iter().map(Variant::size).sum(),
        }
    }

    /// The Rust expression for the value whose number is `n`, itself an expression.
    pub fn value(&self, n: &str) -> String {
        match self {
            Type::Bool => format!("({n} == 1)"),
            Type::Integer("usize") => format!("[{SIZE_SAMPLES}][{n} as usize]"),
            Type::Integer(name) if self.is_sampled() => format!("[{}][{n} as usize]", WIDE_SAMPLES.replace('#', name)),
            Type::Integer(name) => format!("({n} as {name})"),
            Type::Enum(name) => format!("match {n} {{ 0 => {name}::Low, 1 => {name}::Mid, _ => {name}::High }}"),
            Type::Struct(name) => format!("{name} {{ n: {n} as u8, on: {n} > 255 }}"),
            Type::Option(inner) => {
                format!("if {n} == 0 {{ None }} else {{ Some({}) }}", inner.value(&format!("({n} - 1)")))
            }
            Type::Pair(first, second) => {
                let [low, high] = ['%', '/'].map(|operator| format!("({n} {operator} {})", first.size()));
                format!("({}, {})", first.value(&low), second.value(&high))
            }
            Type::Function(from, to) => {
                let (row, size, result) = (from.row("key"), to.size(), to.value("cell"));
                let cell = format!("{n} / {size}u64.pow({row}) % {size}");
                format!("move |key: {}| -> {} {{ let cell = {cell}; {result} }}", from.text(), to.text())
            }
            Type::Unit => "()".into(),
            Type::Char => format!("{CHARACTERS:?}[{n} as usize]"),
            Type::Array(element, length) => {
                let size = element.size();
                let each = (0..*length as u32).map(|at| element.value(&format!("({n} / {} % {size})", size.pow(at))));
                format!("[{}]", each.collect::<Vec<_>>().join(", "))
            }
            Type::Result(inner) => {
                let (error, value) = (LEVEL.value(n), inner.value(&format!("({n} - 3)")));
                format!("if {n} < 3 {{ Err({error}) }} else {{ Ok({value}) }}")
            }
            Type::Data(_, variants) => {
                let (mut arms, mut start) = (String::new(), 0);
                for variant in variants {
                    let value = variant.value(&format!("({n} - {start})"));
                    start += variant.size();
                    arms += &format!("..{start} => {value}, ");
                }
                format!("match {n} {{ {arms}_ => unreachable!() }}")
            }
        }
    }

    /// The value whose number is `n`, for a reader.
    pub fn show(&self, n: u64) -> String {
        match self {
            Type::Bool => (n == 1).to_string(),
            Type::Integer("i8") => (n as i8).to_string(),
            Type::Integer(_) => n.to_string(),
            Type::Enum(name) => format!("{name}::{}", VARIANTS[n as usize]),
            Type::Struct(name) => format!("{name} {{ n: {}, on: {} }}", n % 256, n > 255),
            Type::Option(_) if n == 0 => "None".into(),
            Type::Option(inner) => format!("Some({})", inner.show(n - 1)),
            Type::Pair(first, second) => {
                format!("({}, {})", first.show(n % first.size()), second.show(n / first.size()))
            }
            Type::Function(from, to) => {
                let cell =
                    |row| format!("{} => {}", from.show(row as u64), to.show(n / to.size().pow(row) % to.size()));
                format!("{{ {} }}", (0..from.rows()).map(cell).collect::<Vec<_>>().join(", "))
            }
            _ => unreachable!("no claim takes a {}", self.text()),
        }
    }

    /// The rows in the table of an unknown function from this type. No run could visit all tables of 256 rows, so an
    /// integer selects a row by its two low bits.
    fn rows(&self) -> u32 {
        match self {
            Type::Integer(_) => 4,
            Type::Option(inner) => inner.rows() + 1,
            _ => self.size() as u32,
        }
    }

    /// The Rust expression for the row that `key` selects.
    fn row(&self, key: &str) -> String {
        match self {
            Type::Bool => format!("{key} as u32"),
            Type::Integer(_) => format!("{key} as u32 % 4"),
            Type::Enum(name) => format!("match {key} {{ {name}::Low => 0, {name}::Mid => 1, {name}::High => 2 }}"),
            Type::Option(inner) => format!("match {key} {{ None => 0, Some(key) => 1 + {} }}", inner.row("key")),
            _ => unreachable!("no unknown function takes a {}", self.text()),
        }
    }
}
