//! Readings that depend on which names are bound, and so wait until that is known: `SKK`, `inl A t` and `if0 n a b`.

use super::TextbookForm;
use super::labelled::{is_position, is_record};
use super::letters::letters;
use super::spellings::{if_zero, numeral_type, sum_with};
use crate::error::{Error, quoted};
use crate::syntax::expr::{Binding, Expr, ExprKind};
use crate::syntax::item::{Item, ItemKind, TypeBody, TypeItem};
use crate::syntax::name::{Ident, Name, starts_name};
use crate::syntax::pattern::{Pattern, PatternKind};
use crate::syntax::rust::RustForm;
use crate::syntax::type_expr::{TypeExpr, TypeKind};

/// The names that mean something where a term stands.
#[derive(Clone, Copy)]
pub(crate) struct Known<'a> {
    pub(crate) is_bound: &'a dyn Fn(&str) -> bool,
    /// Whether an unbound name is split even if some of its letters are unbound too.
    pub(crate) splits_all: bool,
}

impl Known<'_> {
    /// Whether `name` is several variables with no space between them.
    pub(crate) fn splits(self, name: &str) -> bool {
        let is_built_in = matches!(name, "iter" | "Some" | "None" | "Ok" | "Err") || name.starts_with("b'");
        if is_built_in || !name.starts_with(starts_name) || name.contains(['_', ':']) || (self.is_bound)(name) {
            return false;
        }
        let letters = letters(name);
        letters.len() > 1 && (self.splits_all || letters.iter().all(|letter| (self.is_bound)(letter)))
    }
}

/// Whether `name` looks more like a type's than a variable's.
pub(super) fn could_name_type(name: &str) -> bool {
    !name.starts_with(|c: char| c.is_ascii_lowercase())
        || matches!(name, "bool" | "boolean" | "nat" | "int" | "num" | "unit" | "void")
}

/// The name or application `expr`, with each name that [splits](Known::splits) written out: `S KK` is `S K K`.
pub(crate) fn with_letters_apart(expr: &Expr, known: Known<'_>) -> Option<Expr> {
    let splits = |part: &Expr| matches!(part.kind(), ExprKind::Var(name) if known.splits(name));
    // Each argument, last first, with the place of its application and whether it is to be split.
    let (mut head, mut parts) = (expr, Vec::new());
    while let ExprKind::App { function, argument } = head.kind() {
        let has_brackets = argument.span().range().end != head.span().range().end;
        parts.push((argument, head.span(), !has_brackets && splits(argument)));
        head = function;
    }
    parts.push((head, head.span(), splits(head)));
    if !parts.iter().any(|&(_, _, is_split)| is_split) {
        return None;
    }
    let mut whole = None;
    while let Some((part, span, is_split)) = parts.pop() {
        let mut apply = |argument: Expr| {
            whole = Some(match whole.take() {
                Some(function) => Expr::new(ExprKind::App { function, argument }, span),
                None => argument,
            });
        };
        match part.as_name().filter(|_| is_split) {
            Some(name) => {
                for letter in letters(name) {
                    apply(Expr::new(ExprKind::Var(letter.into()), part.span()));
                }
            }
            None => apply(part.clone()),
        }
    }
    whole
}

/// What the application `expr` means, if it is `inl A t` or `if0 n a b` and nothing binds that word.
pub(crate) fn built_in_call(expr: &Expr, known: Known<'_>) -> Option<Expr> {
    let word =
        expr.head().as_name().filter(|word| matches!(&***word, "inl" | "inr" | "if0") && !(known.is_bound)(word))?;
    let ((head, arguments), span) = (expr.spine(), expr.span());
    let apply = |function, argument: &&Expr| Expr::new(ExprKind::App { function, argument: (*argument).clone() }, span);
    match (head.kind(), &arguments[..]) {
        (ExprKind::Textbook(TextbookForm::Constant(injection, _)), [other, value]) => {
            let other = match (other.kind(), other.as_name()) {
                (ExprKind::Textbook(TextbookForm::TermOrType(_, ty)), _) => ty.clone(),
                (ExprKind::Number(literal), _) => numeral_type(*literal, other.span())?,
                (_, Some(name)) if could_name_type(name) => {
                    let name = Ident { name: name.clone(), span: other.span() };
                    TypeExpr::new(TypeKind::Named(name, Vec::new()), other.span())
                }
                _ => return None,
            };
            Some(Expr::new(
                ExprKind::Ascribe { term: apply(head.clone(), value), ty: sum_with(*injection, other) },
                span,
            ))
        }
        (_, [number, yes, no, rest @ ..]) if &**word == "if0" => {
            Some(rest.iter().fold(if_zero([(*number).clone(), (*yes).clone(), (*no).clone()], span), apply))
        }
        _ => None,
    }
}

/// `point { x, y }` parses as a function and a tuple. This is the application `expr` with each such pair as the struct that
/// it is, if an earlier text declared `point`.
pub(crate) fn as_struct(expr: &Expr, is_struct: &dyn Fn(&str) -> bool) -> Option<Expr> {
    let ((head, arguments), mut has_struct) = (expr.spine(), false);
    let mut parts = vec![head.clone()];
    for argument in arguments {
        let literal = parts.last().and_then(|name| struct_literal(name, argument, is_struct));
        if literal.is_some() {
            has_struct = true;
            parts.pop();
        }
        parts.push(literal.unwrap_or_else(|| argument.clone()));
    }
    let apply = |function, argument| Expr::new(ExprKind::App { function, argument }, expr.span());
    if has_struct { parts.into_iter().reduce(apply) } else { None }
}

/// The struct that `name` and the tuple in `argument` spell, with the fields that `argument` takes: `point { x, y }.x`.
fn struct_literal(name: &Expr, argument: &Expr, is_struct: &dyn Fn(&str) -> bool) -> Option<Expr> {
    let name = Ident { name: name.as_name()?.clone(), span: name.span() };
    let (mut tuple, mut taken) = (argument, Vec::new());
    while let ExprKind::Field { of, field } | ExprKind::Textbook(TextbookForm::Projection { of, field }) = tuple.kind()
    {
        taken.push((field, tuple));
        tuple = of;
    }
    let ExprKind::Rust(RustForm::Struct { name: labels, fields: parts, .. }) = tuple.kind() else { return None };
    if !is_record(&labels.name) || !is_struct(&name.name) {
        return None;
    }
    let (start, mut fields) = (name.span, Vec::new());
    for (index, (label, part)) in parts.iter().enumerate() {
        let field = part.as_name().filter(|_| is_position(&label.name, index))?;
        fields.push((Ident { name: field.clone(), span: part.span() }, part.clone()));
    }
    let mut of = Expr::rust(RustForm::Struct { of: None, name, fields, base: None }, start.to(tuple.span()));
    while let Some((field, written)) = taken.pop() {
        let kind = match written.kind() {
            ExprKind::Field { .. } => ExprKind::Field { of, field: field.clone() },
            _ => ExprKind::Textbook(TextbookForm::Projection { of, field: field.clone() }),
        };
        of = Expr::new(kind, start.to(written.span()));
    }
    Some(of)
}

/// `I = SKK` parses as a type's definition. This is the term's definition that it is, with its right side, if that
/// names terms.
pub(crate) fn as_definition(item: &Item, known: Known<'_>, is_type: &dyn Fn(&str) -> bool) -> Option<(ItemKind, Name)> {
    let ItemKind::Type(TypeItem { name, body: TypeBody::Alias(ty), .. }) = &item.kind else { return None };
    let TypeKind::Named(right, arguments) = ty.kind() else { return None };
    let has_no_keyword = item.span.range().start == name.span.range().start;
    let is_term = (known.is_bound)(&right.name) || known.splits(&right.name);
    (has_no_keyword && arguments.is_empty() && is_term && !is_type(&right.name)).then(|| {
        let pattern = Pattern::new(PatternKind::Name(name.name.clone()), name.span);
        let value = Expr::new(ExprKind::Var(right.name.clone()), right.span);
        (ItemKind::Let(Binding { pattern, generics: Vec::new(), ty: None, value }), right.name.clone())
    })
}

/// The warning for `P = (T, F)`, which defines a type, if each name on its right side `is_term`.
pub(crate) fn doubt_alias(item: &Item, is_term: &dyn Fn(&str) -> bool) -> Option<Error> {
    let ItemKind::Type(TypeItem { name, body: TypeBody::Alias(ty), .. }) = &item.kind else { return None };
    let has_no_keyword = item.span.range().start == name.span.range().start;
    let mut names = ty.names();
    names.retain(|part| &*part.name != "Result" && !is_record(&part.name));
    // A name alone is the term's definition: see `as_definition`.
    let is_compound = !matches!(ty.kind(), TypeKind::Named(_, parts) if parts.is_empty());
    let is_doubtful = is_compound
        && has_no_keyword
        && !matches!(ty.kind(), TypeKind::Arrow(..))
        && names.iter().all(|part| is_term(&part.name));
    let first = names.first().filter(|_| is_doubtful)?;
    let doubt = Error::syntax(name.span, format!("this defines a type, though {} is a term", quoted(first)));
    Some(doubt.help(format!("write `{name} := …` for a term, or `type {name} = …` for a type")))
}
