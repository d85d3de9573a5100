//! A generated program, and its two spellings: in `stlc!`, and as plain Rust.
//!
//! Generated text has two marks. `«a¦b»` is `a` in `stlc!` and `b` in Rust, for the few places where Rust needs more
//! words. `§` precedes each variable: a `macro_rules!` must be handed the names that its fragments mention.

use std::fmt::Write;

use crate::types::Type;

/// All the names that variables have.
const VARIABLES: [&str; 9] = ["a", "b", "c", "f", "k", "q", "x", "y", "z"];
/// A claim that is hard to decide would only cost time.
const LIMITS: &str = "#![limits(solver_effort = 100_000)]";

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Emitted,
    Plain,
}

pub type Variable = (&'static str, Type);

#[derive(Default)]
pub struct Program {
    pub seed: u64,
    /// The modules and derived types that the block uses.
    pub neighbours: String,
    pub imports: String,
    pub items: String,
    /// The names that `items` defines.
    pub names: Vec<String>,
    pub claims: Vec<Claim>,
    /// The kind and text of `$m0`, `$m1` and so on. If there are any, the program is the body of a `macro_rules!`.
    pub fragments: Vec<(&'static str, String)>,
    /// The warnings that the macro gave.
    pub warnings: Vec<String>,
}

pub struct Claim {
    /// Its number within the program. It is the assertion's message, so an error names its claim wherever it points.
    pub id: usize,
    pub inputs: Vec<Variable>,
    /// Whether the integer inputs have no annotation, so that their types are known only from the body.
    pub is_late: bool,
    pub relation: Relation,
}

pub enum Relation {
    Holds(String),
    Equal(String, String),
    /// A closed term and a guess at its value. A refutation shows the prover's value, which then replaces the guess.
    Guess(String, String),
    Total(String),
}

pub fn spell(text: &str, side: Side) -> String {
    let mut parts = text.split(['«', '¦', '»']);
    let mut spelled = parts.next().unwrap().to_owned();
    while let (Some(ours), Some(plain), Some(rest)) = (parts.next(), parts.next(), parts.next()) {
        spelled.extend([if side == Side::Emitted { ours } else { plain }, rest]);
    }
    spelled
}

impl Program {
    /// The module `p{seed}`. With `has_runners`, its `run::claim{id}(n)` tries a claim on the input whose number is `n`.
    pub fn text(&self, side: Side, has_runners: bool) -> String {
        let Program { seed, neighbours, imports, items, .. } = self;
        let claims: String = self.claims.iter().map(|claim| claim.assertion() + "\n").collect();
        let mut text = spell(neighbours, side);
        text += &match side {
            Side::Emitted => {
                spell(&format!("pub mod rules {{ stlc::stlc! {{ {LIMITS}\n{imports}{items}{claims}}} }}\n"), side)
            }
            Side::Plain => spell(&format!("pub mod rules {{\n{imports}{items}}}\n"), side),
        };
        if has_runners {
            let runners: String = self.claims.iter().map(Claim::runner).collect();
            let names = self.names.join(", ");
            writeln!(text, "pub mod run {{ use super::rules::{{{names}}};\n{imports}{runners}}}").unwrap();
        }
        if self.fragments.is_empty() {
            return format!("pub mod p{seed} {{\n{}}}\n", text.replace('§', ""));
        }
        let (mut patterns, mut arguments) =
            (VARIABLES.map(|name| format!("${name}:ident")).join(" "), VARIABLES.join(" "));
        for (index, (kind, fragment)) in self.fragments.iter().enumerate() {
            write!(patterns, ", $m{index}:{kind}").unwrap();
            write!(arguments, ", /* m{index} */ {}", fragment.replace('§', "")).unwrap();
        }
        let body = text.replace('§', "$");
        format!(
            "pub mod p{seed} {{ macro_rules! program {{ ({patterns}) => {{\n{body}}} }}\nprogram!({arguments}); }}\n"
        )
    }
}

impl Claim {
    pub fn assertion(&self) -> String {
        let parameter = |(name, ty): &Variable| match ty {
            Type::Integer(_) if self.is_late => format!("§{name}"),
            _ => format!("§{name}: {}", ty.text()),
        };
        let parameters = self.inputs.iter().map(parameter).collect::<Vec<_>>().join(", ");
        let (given, id) = (if parameters.is_empty() { parameters } else { format!("|{parameters}| ") }, self.id);
        match &self.relation {
            Relation::Holds(body) => format!("assert!({given}{body}, \"claim {id}\");"),
            Relation::Total(body) => format!("assert_total!({given}{body}, \"claim {id}\");"),
            Relation::Equal(left, right) | Relation::Guess(left, right) => {
                format!("assert_eq!({given}{left}, {given}{right}, \"claim {id}\");")
            }
        }
    }

    fn runner(&self) -> String {
        let (mut inputs, mut stride) = (String::new(), 1);
        for (name, ty) in &self.inputs {
            let annotation = if matches!(ty, Type::Function(..)) { String::new() } else { format!(": {}", ty.text()) };
            write!(inputs, "let i = n / {stride} % {}; let §{name}{annotation} = {}; ", ty.size(), ty.value("i"))
                .unwrap();
            stride *= ty.size();
        }
        let test = match &self.relation {
            Relation::Holds(body) => body.clone(),
            Relation::Total(body) => format!("let _ = {body}; true"),
            Relation::Equal(left, right) | Relation::Guess(left, right) => format!("{left} == {right}"),
        };
        spell(&format!("pub fn claim{}(n: u64) -> bool {{ {inputs}{test} }}\n", self.id), Side::Plain)
    }

    /// How many inputs there are.
    pub fn size(&self) -> u64 {
        self.inputs.iter().map(|(_, ty)| ty.size()).product()
    }

    /// The input whose number is `n`, for a reader.
    pub fn show(&self, mut n: u64) -> String {
        let mut parts = Vec::new();
        for (name, ty) in &self.inputs {
            parts.push(format!("{name} = {}", ty.show(n % ty.size())));
            n /= ty.size();
        }
        format!("({})", parts.join(", "))
    }
}
