//! The tests' own syntax of the language.

/// What generated programs may mention. It is Rust too.
pub const DATA: &str = "
    enum Role { Guest, Member, Admin }
    enum Shape { Dot, Line(nat), Tagged(bool, Option<Role>) }
    struct Point { x: nat, flag: bool }
    struct Both<A, B> { left: A, right: B }
";

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    Bool,
    Nat,
    Base,
    Arrow(Box<Ty>, Box<Ty>),
    /// A tuple has an empty name.
    Data(&'static str, Vec<Ty>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Tm {
    Var(String),
    Bool(bool),
    Nat(u64),
    Lam(String, Option<Ty>, Box<Tm>),
    App(Box<Tm>, Box<Tm>),
    /// `if`, or the `!`, `&&` or `||` that it is written with.
    If(&'static str, Box<[Tm; 3]>),
    Let(String, Option<Ty>, Box<Tm>, Box<Tm>),
    /// `let (a, b) = value; body`
    Split([String; 2], Ty, Box<Tm>, Box<Tm>),
    /// A constructor's path and fields, and the type where that is known.
    Con(String, Vec<Tm>, Option<Ty>),
    Field(Box<Tm>, Option<Ty>, usize),
    Match(Box<Tm>, Vec<(Pat, Tm)>),
    /// With the type of the operands.
    Op(String, Option<Ty>, Box<[Tm; 2]>),
    Iter(Box<[Tm; 3]>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pat {
    Any,
    Bind(String),
    Bool(bool),
    Nat(u64),
    Con(String, Vec<Pat>),
    Or(Vec<Pat>),
}

pub fn arrow(from: Ty, to: Ty) -> Ty {
    Ty::Arrow(Box::new(from), Box::new(to))
}

pub fn app(function: Tm, argument: Tm) -> Tm {
    Tm::App(Box::new(function), Box::new(argument))
}

pub fn cond(style: &'static str, parts: [Tm; 3]) -> Tm {
    Tm::If(style, Box::new(parts))
}

pub fn not(term: Tm) -> Tm {
    cond("!", [term, Tm::Bool(false), Tm::Bool(true)])
}

/// The names of a struct's fields. Other constructors have none.
pub fn field_names(constructor: &str) -> &'static [&'static str] {
    match constructor {
        "Point" => &["x", "flag"],
        "Both" => &["left", "right"],
        _ => &[],
    }
}

impl Ty {
    /// Each constructor's path, with the types of its fields.
    pub fn constructors(&self) -> Vec<(String, Vec<Ty>)> {
        let Ty::Data(name, parts) = self else { return Vec::new() };
        let all = match *name {
            "Option" => vec![("None", vec![]), ("Some", parts.clone())],
            "Result" => vec![("Ok", vec![parts[0].clone()]), ("Err", vec![parts[1].clone()])],
            "Role" => vec![("Role::Guest", vec![]), ("Role::Member", vec![]), ("Role::Admin", vec![])],
            "Shape" => {
                let tagged = vec![Ty::Bool, Ty::Data("Option", vec![Ty::Data("Role", vec![])])];
                vec![("Shape::Dot", vec![]), ("Shape::Line", vec![Ty::Nat]), ("Shape::Tagged", tagged)]
            }
            "Point" => vec![("Point", vec![Ty::Nat, Ty::Bool])],
            name => vec![(name, parts.clone())],
        };
        all.into_iter().map(|(path, fields)| (path.to_owned(), fields)).collect()
    }
}

impl Pat {
    pub fn variables(&self) -> Vec<String> {
        match self {
            Pat::Bind(name) => vec![name.clone()],
            Pat::Con(_, parts) => parts.iter().flat_map(Pat::variables).collect(),
            Pat::Or(alternatives) => alternatives[0].variables(),
            _ => Vec::new(),
        }
    }

    pub fn renamed(&self, rename: &dyn Fn(&str) -> String) -> Pat {
        let all = |parts: &[Pat]| parts.iter().map(|part| part.renamed(rename)).collect();
        match self {
            Pat::Bind(name) => Pat::Bind(rename(name)),
            Pat::Con(path, parts) => Pat::Con(path.clone(), all(parts)),
            Pat::Or(alternatives) => Pat::Or(all(alternatives)),
            other => other.clone(),
        }
    }
}

impl Tm {
    /// The term with `change` applied to each of its children.
    pub fn map(&self, change: &mut dyn FnMut(&Tm) -> Tm) -> Tm {
        let mut boxed = |child: &Tm| Box::new(change(child));
        match self {
            Tm::Var(_) | Tm::Bool(_) | Tm::Nat(_) => self.clone(),
            Tm::Lam(name, ty, body) => Tm::Lam(name.clone(), ty.clone(), boxed(body)),
            Tm::App(function, argument) => Tm::App(boxed(function), boxed(argument)),
            Tm::Let(name, ty, value, body) => Tm::Let(name.clone(), ty.clone(), boxed(value), boxed(body)),
            Tm::Split(names, ty, value, body) => Tm::Split(names.clone(), ty.clone(), boxed(value), boxed(body)),
            Tm::Field(of, ty, index) => Tm::Field(boxed(of), ty.clone(), *index),
            Tm::Match(of, arms) => {
                Tm::Match(boxed(of), arms.iter().map(|(pat, body)| (pat.clone(), change(body))).collect())
            }
            Tm::If(style, parts) => cond(style, parts.each_ref().map(change)),
            Tm::Con(path, fields, ty) => Tm::Con(path.clone(), fields.iter().map(change).collect(), ty.clone()),
            Tm::Op(symbol, ty, operands) => {
                Tm::Op(symbol.clone(), ty.clone(), Box::new(operands.each_ref().map(change)))
            }
            Tm::Iter(parts) => Tm::Iter(Box::new(parts.each_ref().map(change))),
        }
    }
}
