//! Rust's types, as far as they are modelled, and how the calculus spells them.

use std::fmt;

use stlc_core::numbers::Numeric;
use stlc_core::types::table::{Table, TypeId, View};
use stlc_core::types::ty::Head as CoreHead;

/// The most nodes in a type.
pub(crate) const LARGEST: usize = 1_000;

/// The structs and enums of `core`, each with its module, its name, and the number of its generics.
const LIBRARY: [(Head, &str, &str, usize); 8] = [
    (Head::Option, "option", "Option", 1),
    (Head::Result, "result", "Result", 2),
    (Head::Ordering, "cmp", "Ordering", 0),
    (Head::NonZero, "num", "NonZero", 1),
    (Head::TryFromIntError, "num", "TryFromIntError", 0),
    (Head::Duration, "time", "Duration", 0),
    (Head::Range, "ops", "Range", 1),
    (Head::RangeInclusive, "ops", "RangeInclusive", 1),
];

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Ty {
    pub(crate) head: Head,
    pub(crate) parts: Vec<Ty>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    /// `_`
    Unknown,
    /// An integer whose type is not inferred yet.
    SomeInteger,
    Bool,
    /// The calculus sees a struct around the code point.
    Char,
    /// `&str`. The calculus sees a struct around a number that stands for the text, so it can only test for equality.
    Str,
    Integer(Numeric),
    /// `usize` or `isize`. The calculus sees the integer of the same width.
    Size(Numeric),
    /// `&T`. The calculus sees `T`: no value changes while it is borrowed.
    Reference,
    Tuple,
    Array(usize),
    Option,
    Result,
    Ordering,
    NonZero,
    TryFromIntError,
    Duration,
    Range,
    /// One that has not been run as an iterator, which would set a hidden flag.
    RangeInclusive,
    /// A struct or an enum of the module.
    Data(usize),
    Generic(usize),
    Closure,
}

impl From<Head> for Ty {
    fn from(head: Head) -> Ty {
        let count = LIBRARY.iter().find(|it| it.0 == head).map_or(0, |it| it.3);
        Ty::new(head, vec![Ty::new(Head::Unknown, Vec::new()); count])
    }
}

impl Ty {
    pub(crate) fn new(head: Head, parts: Vec<Ty>) -> Ty {
        Ty { head, parts }
    }

    /// The type at `path` within `core`, where `usize` has `width` bits.
    pub(crate) fn of_library(path: &str, width: u32) -> Option<Ty> {
        let integer = |name: &str| Numeric::ALL[1..].iter().copied().find(|ty| ty.name() == name);
        if let Some(&(head, ..)) = LIBRARY.iter().find(|it| path.split_once("::") == Some((it.1, it.2))) {
            return Some(head.into());
        }
        Some(Ty::from(match path {
            "bool" => Head::Bool,
            "char" => Head::Char,
            "usize" | "isize" => Head::Size(integer(&format!("{}{width}", &path[..1]))?),

            _ => match path.strip_prefix("num::NonZero") {
                Some(name) => return Some(Ty::new(Head::NonZero, vec![Ty::of_library(&name.to_lowercase(), width)?])),
                None => Head::Integer(integer(path)?),
            },
        }))
    }

    /// What the checker knows of `ty` so far. `None` if it has more nodes than are `left`.
    pub(crate) fn inferred(table: &Table, ty: TypeId, left: &mut usize) -> Option<Ty> {
        *left = left.checked_sub(1)?;
        let head = match table.view(ty) {
            View::Unknown => Head::Unknown,
            View::Pending(_) => Head::SomeInteger,
            View::Rigid(name) => Head::Generic(name.strip_prefix('G')?.parse().ok()?),
            View::Applied(CoreHead::Bool, _) => Head::Bool,
            View::Applied(CoreHead::Number(number), _) => Head::Integer(*number),
            View::Applied(CoreHead::Arrow, _) => return Some(Head::Closure.into()),
            View::Applied(CoreHead::Tuple, _) => Head::Tuple,
            View::Applied(CoreHead::Declared(decl), _) => Head::named(decl.name())?,
        };
        let parts = table.parts(ty).iter().map(|&part| Ty::inferred(table, part, left));
        Some(Ty::new(head, parts.collect::<Option<_>>()?))
    }

    /// The type as the calculus sees it.
    pub(crate) fn erased(&self) -> Ty {
        match self.head {
            Head::Reference => self.parts[0].erased(),
            Head::Size(number) => Head::Integer(number).into(),
            head => Ty::new(head, self.parts.iter().map(Ty::erased).collect()),
        }
    }

    pub(crate) fn unborrowed(&self) -> &Ty {
        if self.head == Head::Reference { self.parts[0].unborrowed() } else { self }
    }

    /// The type with `arguments` in the place of its generics.
    pub(crate) fn substituted(&self, arguments: &[Ty]) -> Ty {
        match self.head {
            Head::Generic(index) => arguments.get(index).cloned().unwrap_or(Head::Unknown.into()),
            head => Ty::new(head, self.parts.iter().map(|part| part.substituted(arguments)).collect()),
        }
    }

    pub(crate) fn size(&self) -> usize {
        1 + self.parts.iter().map(Ty::size).sum::<usize>()
    }

    pub(crate) fn holds(&self, test: &dyn Fn(Head) -> bool) -> bool {
        test(self.head) || self.parts.iter().any(|part| part.holds(test))
    }

    pub(crate) fn is_integer(&self) -> bool {
        matches!(self.head, Head::Integer(_) | Head::SomeInteger)
    }

    pub(crate) fn is_scalar(&self) -> bool {
        self.is_integer() || self.head == Head::Bool
    }

    pub(crate) fn is_inferred(&self) -> bool {
        !self.holds(&|head| matches!(head, Head::Unknown | Head::SomeInteger))
    }

    /// Whether inference may yet make two erased types equal.
    pub(crate) fn may_be(&self, other: &Ty) -> bool {
        match (self.head, other.head) {
            (Head::Unknown, _) | (_, Head::Unknown) => true,
            (Head::SomeInteger, _) | (_, Head::SomeInteger) => self.is_integer() && other.is_integer(),
            (left, right) => {
                left == right
                    && self.parts.len() == other.parts.len()
                    && self.parts.iter().zip(&other.parts).all(|(left, right)| left.may_be(right))
            }
        }
    }

    /// The type as Rust spells it. `name_of` gives the name of a struct, an enum, or what has no name.
    pub(crate) fn in_rust(&self, name_of: &dyn Fn(Head) -> String) -> String {
        let parts: Vec<_> = self.parts.iter().map(|part| part.in_rust(name_of)).collect();
        let name = match self.head {
            Head::Size(number) => format!("{}size", &number.name()[..1]),
            Head::Char => "char".to_owned(),
            Head::Str => "&str".to_owned(),
            Head::Reference => return format!("&{}", parts[0]),
            Head::Tuple => return tuple(&parts),
            Head::Array(length) => return format!("[{}; {length}]", parts[0]),
            Head::Bool | Head::Integer(_) => self.head.to_string(),
            head => name_of(head),
        };
        if parts.is_empty() { name } else { format!("{name}<{}>", parts.join(", ")) }
    }
}

impl Head {
    /// The inverse of `Display`, for a declared type.
    pub(crate) fn named(name: &str) -> Option<Head> {
        let number = |prefix| name.strip_prefix(prefix)?.strip_suffix('_')?.parse().ok();
        (number("Data").map(Head::Data).or_else(|| number("Array").map(Head::Array)))
            .or_else(|| LIBRARY.iter().find(|it| it.2 == name).map(|it| it.0))
            .or_else(|| [Head::Char, Head::Str].into_iter().find(|head| head.to_string() == name))
    }

    /// The path of one of `core`'s structs or enums.
    pub(crate) fn library_path(self) -> Option<String> {
        LIBRARY.iter().find(|it| it.0 == self).map(|(_, module, name, _)| format!("core::{module}::{name}"))
    }

    /// The variants of one of `core`'s enums, in Rust's order.
    pub(crate) fn library_variants(self) -> &'static [&'static str] {
        match self {
            Head::Option => &["None", "Some"],
            Head::Result => &["Ok", "Err"],
            Head::Ordering => &["Less", "Equal", "Greater"],
            _ => &[],
        }
    }

    /// How the calculus names a variant of this enum.
    pub(crate) fn variant(self, index: usize) -> String {
        match self.library_variants().get(index) {
            Some(name) => format!("{self}::{name}"),
            None => format!("{self}::Case{index}"),
        }
    }
}

/// The name in the calculus.
impl fmt::Display for Head {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Head::Array(length) => return write!(f, "Array{length}_"),
            Head::Data(id) => return write!(f, "Data{id}_"),
            Head::Generic(index) => return write!(f, "G{index}"),
            Head::Integer(number) | Head::Size(number) => number.name(),
            Head::Bool => "bool",
            Head::Char => "Char",
            Head::Str => "Str",
            head => LIBRARY.iter().find(|it| it.0 == *head).map_or("_", |it| it.2),
        })
    }
}

/// The type in the calculus.
impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts: Vec<_> = self.parts.iter().map(Ty::to_string).collect();
        match self.head {
            Head::Reference => f.write_str(&parts[0]),
            Head::Tuple => f.write_str(&tuple(&parts)),
            head if parts.is_empty() => head.fmt(f),
            head => write!(f, "{head}<{}>", parts.join(", ")),
        }
    }
}

/// A tuple of terms, patterns or types.
pub(crate) fn tuple(parts: &[String]) -> String {
    format!("({}{})", parts.join(", "), if parts.len() == 1 { "," } else { "" })
}

/// A constructor with its fields, as a term or as a pattern. A tuple's constructor has an empty name.
pub(crate) fn construct(name: &str, fields: &[String]) -> String {
    match (name, fields) {
        ("", _) => tuple(fields),
        (_, []) => name.to_owned(),
        _ => format!("{name}({})", fields.join(", ")),
    }
}

/// The names `{prefix}0`, `{prefix}1`, and so on.
pub(crate) fn numbered(prefix: &str, count: usize) -> Vec<String> {
    (0..count).map(|index| format!("{prefix}{index}")).collect()
}
