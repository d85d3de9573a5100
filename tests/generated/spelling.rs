//! Model terms as text, with few brackets, so that the parser's grouping is put to the test; and back from an `Expr`.

use std::fmt::{self, Display};

use stlc::{Expr, ExprView};

use crate::model::{Pat, Tm, Ty, app, cond, field_names};

fn joined<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn data(path: &str, fields: Vec<String>) -> String {
    match (path, field_names(path)) {
        ("", _) if fields.len() == 1 => format!("({},)", fields[0]),
        (_, []) if fields.is_empty() && !path.is_empty() => path.to_owned(),
        (_, []) => format!("{path}({})", fields.join(", ")),
        // Out of order, which must not matter.
        (_, names) => format!("({path} {{ {}: {}, {}: {} }})", names[1], fields[1], names[0], fields[0]),
    }
}

impl Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ty::Bool => f.write_str("bool"),
            Ty::Nat => f.write_str("nat"),
            Ty::Base => f.write_str("base"),
            Ty::Arrow(from, to) => write!(f, "({from} -> {to})"),
            Ty::Data("", parts) => f.write_str(&data("", parts.iter().map(Ty::to_string).collect())),
            Ty::Data(name, parts) if parts.is_empty() => f.write_str(name),
            Ty::Data(name, parts) => write!(f, "{name}<{}>", joined(parts, ", ", Ty::to_string)),
        }
    }
}

impl Display for Pat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Pat::Any => "_".to_owned(),
            Pat::Bind(name) => name.clone(),
            Pat::Bool(value) => value.to_string(),
            Pat::Nat(value) => value.to_string(),
            Pat::Con(path, fields) => data(path, fields.iter().map(Pat::to_string).collect()),
            Pat::Or(alternatives) => joined(alternatives, " | ", Pat::to_string),
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    /// Every binder has its type, and the text is Rust too if the term is first-order.
    Annotated,
    /// Types stand only where `.field` and `==` need them.
    Inferred,
}

const POSTFIX: u8 = 7;

impl Spelling {
    pub fn of(self, term: &Tm) -> String {
        self.at(term, 0)
    }

    fn annotation(self, ty: &Option<Ty>) -> String {
        ty.iter().filter(|_| self == Spelling::Annotated).map(|ty| format!(": {ty}")).collect()
    }

    fn known(self, term: &Tm, ty: &Option<Ty>, level: u8) -> String {
        match ty {
            Some(ty) if self == Spelling::Inferred && *ty != Ty::Nat => format!("({}: {ty})", self.of(term)),
            _ => self.at(term, level),
        }
    }

    /// `term`, in brackets if it binds less tightly than `level`.
    fn at(self, term: &Tm, level: u8) -> String {
        let (own, text) = self.bare(term);
        if own < level { format!("({text})") } else { text }
    }

    fn bare(self, term: &Tm) -> (u8, String) {
        match term {
            Tm::Var(name) => (POSTFIX, name.clone()),
            Tm::Bool(value) => (POSTFIX, value.to_string()),
            Tm::Nat(value) => (6, if self == Spelling::Annotated { format!("{value}u64") } else { value.to_string() }),
            Tm::Lam(name, ty, body) => match self.of(body) {
                inner if matches!(**body, Tm::Lam(..)) => {
                    (0, format!("|{name}{}, {}", self.annotation(ty), &inner[1..]))
                }
                inner => (0, format!("|{name}{}| {inner}", self.annotation(ty))),
            },
            Tm::App(function, argument) => match (self.at(function, POSTFIX), self.of(argument)) {
                (call, argument) if matches!(**function, Tm::App(..)) => {
                    (POSTFIX, format!("{}, {argument})", &call[..call.len() - 1]))
                }
                (function, argument) => (POSTFIX, format!("{function}({argument})")),
            },
            Tm::If(style, parts) => match (*style, &**parts) {
                ("!", [c, ..]) => (6, format!("!{}", self.at(c, 6))),
                ("&&", [a, b, _]) => (2, format!("{} && {}", self.at(a, 2), self.at(b, 3))),
                ("||", [a, _, b]) => (1, format!("{} || {}", self.at(a, 1), self.at(b, 2))),
                (_, [c, a, b @ Tm::If("if", _)]) => {
                    (0, format!("if {} {{ {} }} else {}", self.at(c, 1), self.of(a), self.of(b)))
                }
                (_, [c, a, b]) => (0, format!("if {} {{ {} }} else {{ {} }}", self.at(c, 1), self.of(a), self.of(b))),
            },
            Tm::Let(name, ty, value, body) => {
                let annotation = if let Some(Ty::Arrow(..)) = ty { String::new() } else { self.annotation(ty) };
                (0, format!("{{ let {name}{annotation} = {}; {} }}", self.of(value), self.of(body)))
            }
            Tm::Split([a, b], _, value, body) => {
                (0, format!("{{ let ({a}, {b}) = {}; {} }}", self.of(value), self.of(body)))
            }
            Tm::Con(path, fields, ty) => match data(path, fields.iter().map(|field| self.of(field)).collect()) {
                // These leave a part of their type open.
                text if self == Spelling::Annotated && matches!(&**path, "None" | "Ok" | "Err") => {
                    (0, format!("{{ let typed{} = {text}; typed }}", self.annotation(ty)))
                }
                text => (POSTFIX, text),
            },
            Tm::Field(of, ty, index) => {
                let name = if let Some(Ty::Data(name, _)) = ty { field_names(name).get(*index) } else { None };
                (
                    POSTFIX,
                    format!(
                        "{}.{}",
                        self.known(of, ty, POSTFIX),
                        name.map_or(index.to_string(), |name| name.to_string())
                    ),
                )
            }
            Tm::Match(of, arms) => (
                0,
                format!(
                    "match {} {{ {} }}",
                    self.at(of, 1),
                    joined(arms, ", ", |(pat, body)| format!("{pat} => {}", self.of(body)))
                ),
            ),
            Tm::Op(symbol, ty, operands) => {
                let (own, left) = match &**symbol {
                    "*" => (5, 5),
                    "+" | "-" => (4, 4),
                    _ => (3, 4),
                };
                let ty = ty.clone().filter(|_| matches!(&**symbol, "==" | "!="));
                let first = match ty {
                    Some(Ty::Nat) if self == Spelling::Inferred => format!("({}: nat)", self.of(&operands[0])),
                    _ => self.known(&operands[0], &ty, left),
                };
                (own, format!("{first} {symbol} {}", self.at(&operands[1], own + 1)))
            }
            Tm::Iter(parts) => (POSTFIX, format!("iter({})", joined(&parts[..], ", ", |part| self.of(part)))),
        }
    }
}

/// What the product says a term is, without its types.
pub fn from_expr(expr: &Expr) -> Tm {
    let boxed = |expr| Box::new(from_expr(expr));
    match expr.view() {
        ExprView::Var(path @ ("None" | "Some" | "Ok" | "Err")) => Tm::Con(path.into(), Vec::new(), None),
        ExprView::Variant(of, variant) => Tm::Con(format!("{of}::{variant}"), Vec::new(), None),
        ExprView::Var(name) => Tm::Var(name.into()),
        ExprView::Bool(value) => Tm::Bool(value),
        ExprView::Nat(value) => Tm::Nat(value),
        ExprView::Lam { param, body, .. } => Tm::Lam(param.to_string(), None, boxed(body)),
        ExprView::App(function, argument) => match from_expr(function) {
            Tm::Con(path, fields, _) => Tm::Con(path, [fields, vec![from_expr(argument)]].concat(), None),
            Tm::App(counted, step) if matches!(&*counted, Tm::App(iter, _) if **iter == Tm::Var("iter".into())) => {
                let Tm::App(_, count) = *counted else { unreachable!() };
                Tm::Iter(Box::new([*count, *step, from_expr(argument)]))
            }
            function => app(function, from_expr(argument)),
        },
        ExprView::Cond(c, a, b) => cond("if", [c, a, b].map(from_expr)),
        ExprView::Let { pattern, value, body, .. } => Tm::Let(pattern.to_string(), None, boxed(value), boxed(body)),
        ExprView::Tuple(parts) => Tm::Con(String::new(), parts.iter().map(from_expr).collect(), None),
        ExprView::Struct(name, fields) => {
            Tm::Con(name.into(), fields.into_iter().map(|(_, field)| from_expr(field)).collect(), None)
        }
        ExprView::Field(of, name) => {
            Tm::Field(boxed(of), None, name.parse().unwrap_or(usize::from(matches!(name, "flag" | "right"))))
        }
        ExprView::Binary(operator, a, b) => Tm::Op(operator.to_string(), None, Box::new([a, b].map(from_expr))),
        ExprView::Match(of, arms) => Tm::Match(
            boxed(of),
            arms.iter().map(|(pat, body)| (read_pattern(&mut pat.to_string().as_str()), from_expr(body))).collect(),
        ),
        other => panic!("an unknown form: {other:?}"),
    }
}

fn eat(text: &mut &str, prefix: &str) -> bool {
    text.strip_prefix(prefix).map(|rest| *text = rest).is_some()
}

fn read_pattern(text: &mut &str) -> Pat {
    let (word, rest) = text.split_at(text.find([' ', '(', ')', ',']).unwrap_or(text.len()));
    *text = rest;
    let mut fields = Vec::new();
    let first = if eat(text, " {") {
        for name in field_names(word) {
            fields.push(if eat(text, &format!(" {name}: ")) { read_pattern(text) } else { Pat::Any });
            eat(text, ",");
        }
        assert!(eat(text, " .. }") || eat(text, " }"));
        Pat::Con(word.into(), fields)
    } else if eat(text, "(") {
        let mut has_comma = false;
        while !eat(text, ")") {
            fields.push(read_pattern(text));
            has_comma |= eat(text, ", ") || eat(text, ",");
        }
        if word.is_empty() && fields.len() == 1 && !has_comma {
            fields.remove(0)
        } else {
            Pat::Con(word.into(), fields)
        }
    } else {
        match word {
            "_" => Pat::Any,
            _ if word.starts_with(char::is_uppercase) => Pat::Con(word.into(), fields),
            _ => word
                .parse()
                .map(Pat::Bool)
                .or_else(|_| word.parse().map(Pat::Nat))
                .unwrap_or_else(|_| Pat::Bind(word.into())),
        }
    };
    if eat(text, " | ") { Pat::Or(vec![first, read_pattern(text)]) } else { first }
}
