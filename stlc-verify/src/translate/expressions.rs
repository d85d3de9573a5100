//! Expressions: one arm for each form, with the operators and the literals.

use proc_macro2::Span;
use quote::ToTokens;
use stlc_core::numbers::Numeric;
use syn::spanned::Spanned;
use syn::{
    BinOp, Expr, ExprBinary, ExprCast, ExprClosure, ExprGroup, ExprRange, ExprStruct, Lit, LitInt, RangeLimits,
    ReturnType, Stmt, UnOp,
};

use super::Translator;
use super::flow::{Atom, UNIT};
use super::patterns::field_position;
use crate::report::{Result, SKIP, refuse};
use crate::ty::{Head, Ty, construct, tuple};

/// Each operator, with the function of its trait.
pub(crate) const OPERATORS: [(&str, &str); 16] = [
    ("+", "add"),
    ("-", "sub"),
    ("*", "mul"),
    ("/", "div"),
    ("%", "rem"),
    ("&", "bitand"),
    ("|", "bitor"),
    ("^", "bitxor"),
    ("<<", "shl"),
    (">>", "shr"),
    ("==", "eq"),
    ("!=", "ne"),
    ("<", "lt"),
    ("<=", "le"),
    (">", "gt"),
    (">=", "ge"),
];

fn is_comparison(function: &str) -> bool {
    matches!(function, "eq" | "ne" | "lt" | "le" | "gt" | "ge")
}

/// What a `macro_rules!` passed on as `$e:expr`. When a procedural macro gives such a fragment back, rustc may read it
/// without its invisible brackets, so it must not need them.
pub(super) fn ungrouped(group: &ExprGroup) -> Result<&Expr> {
    use Expr::{Array, Call, Field, Index, Lit, Macro, MethodCall, Paren, Path, Repeat, Tuple};
    match &*group.expr {
        Expr::Group(inner) => ungrouped(inner),
        Array(_) | Call(_) | Field(_) | Index(_) | Lit(_) | Macro(_) | MethodCall(_) | Paren(_) | Path(_)
        | Repeat(_) | Tuple(_) => Ok(&group.expr),
        _ => refuse(group, "a macro fragment that has an operator", "put it in brackets where it is passed"),
    }
}

/// A `char`, as a term or as a pattern.
pub(super) fn character(letter: char) -> String {
    format!("Char({})", u32::from(letter))
}

pub(super) fn without_brackets(expr: &Expr) -> &Expr {
    if let Expr::Paren(inner) = expr { without_brackets(&inner.expr) } else { expr }
}

/// The literal that takes its type from a cast of `expr`. rustc passes that expectation through these forms alone.
fn cast_literal(expr: &Expr) -> Option<&Lit> {
    match expr {
        Expr::Lit(literal) => Some(&literal.lit),
        Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(ExprGroup { expr, .. }) => cast_literal(expr),
        Expr::Unary(unary) if !matches!(unary.op, UnOp::Deref(_)) => cast_literal(&unary.expr),
        Expr::Block(syn::ExprBlock { block, .. }) | Expr::Const(syn::ExprConst { block, .. }) => {
            match block.stmts.last() {
                Some(Stmt::Expr(last, None)) => cast_literal(last),
                _ => None,
            }
        }
        _ => None,
    }
}

impl Translator<'_> {
    pub(super) fn expression(&mut self, expr: &Expr) -> Result<Atom> {
        if let Some((_, assigned)) = self.body.lent_result.take_if(|it| it.0 == std::ptr::from_ref(expr).addr()) {
            return self.lend(if let Expr::Reference(reference) = expr { &reference.expr } else { expr }, assigned);
        }
        match expr {
            Expr::Paren(inner) => self.expression(&inner.expr),
            Expr::Group(group) => self.expression(ungrouped(group)?),
            Expr::Lit(literal) => self.bound_literal(&literal.lit, false),
            Expr::Path(path) => self.path(expr, path),
            Expr::Field(_) | Expr::Index(_) => self.operand(expr),
            Expr::Reference(reference) if reference.mutability.is_none() => self.operand(&reference.expr),
            Expr::Unary(unary) => self.unary(expr, unary),
            Expr::Binary(binary) => self.binary(binary),
            Expr::Assign(assign) => self.assignment(assign),
            Expr::Cast(cast) => self.cast(cast),
            Expr::Tuple(_) | Expr::Array(_) | Expr::Repeat(_) => self.sequence(expr),
            Expr::Range(ExprRange { start: Some(start), limits, end: Some(end), .. }) => {
                let head = if matches!(limits, RangeLimits::Closed(_)) { Head::RangeInclusive } else { Head::Range };
                let ends = self.expressions([&**start, end])?;
                Ok(self.bind(limits.span(), &construct(&head.to_string(), &ends)))
            }
            Expr::Struct(data) => self.structure(data),
            Expr::Closure(closure) => self.bound_closure(closure),
            Expr::Call(call) => self.call(call),
            Expr::MethodCall(call) => self.method_call(call),
            Expr::Macro(call) => self.macro_call(&call.mac),
            Expr::Block(block) if block.label.is_none() => self.block(&block.block),
            Expr::Const(block) => self.block(&block.block),
            Expr::If(choice) => self.if_else(choice),
            Expr::Match(choice) => self.match_arms(choice),
            Expr::Try(attempt) => self.question_mark(attempt),
            Expr::Return(exit) => self.return_from(exit),
            Expr::Block(_) | Expr::Loop(_) | Expr::While(_) | Expr::ForLoop(_) => self.target(expr),
            Expr::Break(exit) => self.break_out(exit),
            Expr::Continue(exit) => self.continue_loop(exit),
            _ => not_modelled(expr),
        }
    }

    pub(super) fn optional(&mut self, expr: Option<&Expr>) -> Result<Atom> {
        expr.map_or(Ok(UNIT.to_owned()), |expr| self.expression(expr))
    }

    fn bound_literal(&mut self, literal: &Lit, is_negated: bool) -> Result<Atom> {
        self.literal(literal, is_negated).map(|term| self.bind(literal.span(), &term))
    }

    pub(super) fn literal(&mut self, literal: &Lit, is_negated: bool) -> Result<String> {
        match literal {
            Lit::Bool(value) => Ok(value.value.to_string()),
            Lit::Byte(byte) => Ok(format!("{}u8", byte.value())),
            Lit::ByteStr(bytes) => {
                self.array(bytes, &bytes.value().iter().map(|it| format!("{it}u8")).collect::<Vec<_>>())
            }
            Lit::Int(number) => {
                let cast =
                    self.body.cast_literal.take_if(|(address, _)| *address == std::ptr::from_ref(literal).addr());
                let ty = self.suffix(number)?.or(cast.map(|(_, ty)| ty)).unwrap_or(Head::Unknown.into());
                Ok(format!("({}{}: {ty})", if is_negated { "-" } else { "" }, number.base10_digits()))
            }
            Lit::Char(letter) => Ok(character(letter.value())),
            Lit::Float(_) => refuse(literal, "a floating-point number", "count in whole units of a smaller size"),
            Lit::Str(text) => Ok(self.program.model.string(&text.value())),
            _ => refuse(literal, "this kind of literal", SKIP),
        }
    }

    pub(super) fn suffix(&mut self, number: &LitInt) -> Result<Option<Ty>> {
        self.program.depends_on_width |= number.suffix().ends_with("size");
        match (number.suffix(), Ty::of_library(number.suffix(), self.program.model.width)) {
            ("", _) => Ok(None),
            (_, Some(ty)) => Ok(Some(ty)),
            _ => refuse(number, "a floating-point number", "count in whole units of a smaller size"),
        }
    }

    fn unary(&mut self, expr: &Expr, unary: &syn::ExprUnary) -> Result<Atom> {
        let name = match (&unary.op, without_brackets(&unary.expr)) {
            (UnOp::Neg(_), Expr::Lit(syn::ExprLit { lit: lit @ Lit::Int(it), .. }))
                if !it.base10_digits().starts_with('-') =>
            {
                return self.bound_literal(lit, true);
            }
            (UnOp::Neg(_), _) => "neg",
            (UnOp::Not(_), _) => "not",
            (UnOp::Deref(_), _) => return self.operand(expr),
            _ => return not_modelled(expr),
        };
        let operand = self.expression(&unary.expr)?;
        Ok(self.bind(unary.op.span(), &format!("Host::{name}({operand})")))
    }

    fn binary(&mut self, binary: &ExprBinary) -> Result<Atom> {
        let (symbol, span) = (binary.op.to_token_stream().to_string(), binary.op.span());
        let name_of = |symbol: &str| OPERATORS.iter().find(|(known, _)| *known == symbol).map(|(_, name)| *name);
        if let BinOp::And(_) | BinOp::Or(_) = binary.op {
            return self.short_circuit(binary);
        }
        if let Some(name) = name_of(&symbol) {
            // A comparison borrows its operands. Another operator takes them, and a generic `impl` could give one back.
            let operand = if is_comparison(name) { Self::operand } else { Self::expression };
            let (left, right) = (operand(self, &binary.left)?, operand(self, &binary.right)?);
            return Ok(self.operator(span, name, &left, &right));
        }
        match symbol.strip_suffix('=').and_then(name_of) {
            Some(name) => self.compound_assignment(binary, name),
            None => refuse(&binary.op, "this operator", SKIP),
        }
    }

    /// Applies the operator whose trait has the function `name`.
    pub(super) fn operator(&mut self, span: Span, name: &str, left: &str, right: &str) -> Atom {
        let pair = if is_comparison(name) { "alike" } else { "" };
        self.bind(span, &format!("Host::{name}({pair}({left}, {right}))"))
    }

    fn compound_assignment(&mut self, binary: &ExprBinary, name: &str) -> Result<Atom> {
        let (right, right_acts) = self.watching(|this| this.expression(&binary.right))?;
        let (place, left_acts) = self.watching(|this| this.place(&binary.left))?;
        self.admit_assignment(&place, &binary.left)?;
        // Rust computes the right side first for integers, and the left side first for other types and for references.
        if left_acts || (right_acts && place.has_index()) {
            return refuse(
                binary,
                "an assignment whose two sides may affect each other",
                "name one side with `let` first",
            );
        }
        let left = self.read(&place);
        let value = self.bind(binary.op.span(), &format!("Host::{name}_assign(({left}, {right}))"));
        self.write(&place, value);
        Ok(UNIT.to_owned())
    }

    fn assignment(&mut self, assign: &syn::ExprAssign) -> Result<Atom> {
        let value = self.expression(&assign.right)?;
        self.assign_to(&assign.left, value).map(|()| UNIT.to_owned())
    }

    fn assign_to(&mut self, left: &Expr, value: Atom) -> Result<()> {
        match without_brackets(left) {
            Expr::Infer(_) => Ok(()),
            Expr::Tuple(parts) => {
                let names: Vec<_> = parts.elems.iter().map(|_| format!("t{}", self.fresh())).collect();
                self.bind_to([parts.paren_token.span.join(); 2], &tuple(&names), &value);
                parts.elems.iter().zip(names).try_for_each(|(part, name)| self.assign_to(part, name))
            }
            _ => {
                let place = self.place(left)?;
                self.admit_assignment(&place, left).map(|()| self.write(&place, value))
            }
        }
    }

    fn cast(&mut self, cast: &ExprCast) -> Result<Atom> {
        let ty = self.ty(&cast.ty)?.erased();
        let expected = if ty.head == Head::Char { Head::Integer(Numeric::U8).into() } else { ty.clone() };
        let literal = cast_literal(&cast.expr).map(|literal| (std::ptr::from_ref(literal).addr(), expected));
        let outer = std::mem::replace(&mut self.body.cast_literal, literal);
        let value = self.expression(&cast.expr)?;
        self.body.cast_literal = outer;
        Ok(self.bind(cast.as_token.span, &format!("(Host::cast({value}): {ty})")))
    }

    /// A tuple or an array.
    fn sequence(&mut self, expr: &Expr) -> Result<Atom> {
        let (span, term) = match expr {
            Expr::Tuple(parts) => (parts.paren_token.span, tuple(&self.expressions(&parts.elems)?)),
            Expr::Array(array) => {
                let elements = self.expressions(&array.elems)?;
                (array.bracket_token.span, self.array(array, &elements)?)
            }
            Expr::Repeat(it) => {
                let element = self.expression(&it.expr)?;
                (it.bracket_token.span, format!("fill{}({element})", self.length(&it.len)?))
            }
            _ => unreachable!("it is a tuple or an array"),
        };
        Ok(self.bind(span.join(), &term))
    }

    pub(super) fn expressions<'e>(&mut self, all: impl IntoIterator<Item = &'e Expr>) -> Result<Vec<Atom>> {
        all.into_iter().map(|expr| self.expression(expr)).collect()
    }

    fn structure(&mut self, data: &ExprStruct) -> Result<Atom> {
        let ((ty, index), span) = (self.braced(data.qself.as_ref(), &data.path)?, data.brace_token.span.join());
        let (name, names) = self.constructor(ty.head, index);
        let mut fields = vec![None; names.len()];
        for field in &data.fields {
            fields[field_position(&names, &field.member)?] = Some(self.expression(&field.expr)?);
        }
        let base = data.rest.as_ref().map(|base| self.expression(base)).transpose()?;
        let base = base.map(|base| self.bind(span, &format!("({base}: {ty})")));
        let fields = fields
            .into_iter()
            .enumerate()
            .map(|(at, field)| field.or(base.as_ref().map(|base| format!("{base}.{at}"))));
        let Some(fields) = fields.collect::<Option<Vec<_>>>() else {
            return refuse(&data.path, "a value that lacks a field", "give each field a value");
        };
        let value = format!("({}: {ty})", construct(&name, &fields));
        Ok(self.bind(span, &base.map_or(value.clone(), |base| format!("alike({base}, {value}).1"))))
    }

    fn bound_closure(&mut self, closure: &ExprClosure) -> Result<Atom> {
        self.closure(closure).map(|term| self.bind(closure.inputs_begin.span, &term))
    }

    /// The term for a closure. What it captures cannot change while it lives, unless it has its own copy.
    pub(super) fn closure(&mut self, closure: &ExprClosure) -> Result<String> {
        if closure.asyncness.is_some() || closure.constness.is_some() {
            return refuse(closure, "this kind of closure", SKIP);
        }
        let result = if let ReturnType::Type(_, ty) = &closure.output { Some(self.ty(ty)?) } else { None };
        let params: Vec<_> = closure.inputs.iter().map(|_| format!("t{}", self.fresh())).collect();
        let body = self.closed([closure.inputs_begin.span; 2], result, |this| {
            closure.inputs.iter().zip(&params).try_for_each(|(pat, param)| this.destructure(pat, param, None))?;
            this.expression(&closure.body)
        })?;
        Ok(format!("(|{}| {body})", if params.is_empty() { UNIT.to_owned() } else { params.join(", ") }))
    }
}

fn not_modelled(expr: &Expr) -> Result<Atom> {
    match expr {
        Expr::Reference(_) => {
            refuse(expr, "a `&mut` here", "pass it directly to a call, or bind it to a plain name with `let`")
        }
        Expr::Range(_) => {
            refuse(expr, "a range that lacks an end, as a value", "use it directly after `in`, or before `.contains`")
        }
        Expr::Unsafe(block) => refuse(&block.unsafe_token, "`unsafe` code", SKIP),
        Expr::Async(_) | Expr::Await(_) => refuse(expr, "`async` code", SKIP),
        _ => refuse(expr, "this kind of expression", SKIP),
    }
}
