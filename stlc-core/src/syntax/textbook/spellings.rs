//! The other ways in which courses write the same terms and types. Each is read as a form that the tree has already.

use std::mem;

use super::{Constant, TextbookForm};
use crate::error::{Error, Result};
use crate::source::Span;
use crate::syntax::expr::{Expr, ExprKind, IfStyle};
use crate::syntax::literal::Literal;
use crate::syntax::name::Ident;
use crate::syntax::operator::Operator;
use crate::syntax::parser::Parser;
use crate::syntax::pattern::{Pattern, PatternKind};
use crate::syntax::refusals;
use crate::syntax::rust::RustForm;
use crate::syntax::token::{Gap, Kind, Tokens};
use crate::syntax::type_expr::{TypeExpr, TypeKind};

/// How many tokens ahead the end of a form is looked for, where only its end shows what it is.
const LONGEST_LOOK: usize = 256;

const CONNECTIVES: [&str; 6] = ["->", "+", "*", "∧", "∨", "¬"];
/// The connectives that join terms too.
const OPERATORS: [&str; 2] = ["+", "*"];

/// `if0 number then yes else no`
pub(super) fn if_zero([number, yes, no]: [Expr; 3], span: Span) -> Expr {
    let (at, right) = (number.span(), Expr::new(ExprKind::Number(Literal::plain(0)), number.span()));
    let condition = Expr::rust(RustForm::Binary { operator: Operator::Eq, at, left: number, right }, at);
    Expr::new(ExprKind::If { style: IfStyle::If, condition, yes, no }, span)
}

/// The sum that `inl other t` or `inr other t` is of.
pub(super) fn sum_with(injection: Constant, other: TypeExpr) -> TypeExpr {
    let (span, own) = (other.span(), TypeExpr::new(TypeKind::Inferred, other.span()));
    let parts = if injection == Constant::Inl { vec![own, other] } else { vec![other, own] };
    TypeExpr::new(TypeKind::Named(Ident { name: "Result".into(), span }, parts), span)
}

/// The type that `1` or `0` stands for.
pub(super) fn numeral_type(literal: Literal, span: Span) -> Option<TypeExpr> {
    let name = match literal.as_nat()? {
        0 => "⊥",
        1 => "⊤",
        _ => return None,
    };
    Some(TypeExpr::new(TypeKind::Named(Ident { name: name.into(), span }, Vec::new()), span))
}

impl Tokens {
    /// Closes the gap in each `, p. 0` and `, p. a` that takes a field or calls a method, so that `p` is not taken for a
    /// parameter. `has_member` is asked about `p`, the `a` if it is no number, and whether a call follows.
    pub(crate) fn join_fields(&mut self, has_member: &dyn Fn(&str, Option<&str>, bool) -> bool) {
        for at in 3..self.tokens.len() {
            let is_called = self.tokens.get(at + 1).is_some_and(|next| next.fixed() == "(" && next.gap == Gap::None);
            if let [comma, name, dot, field] = &mut self.tokens[at - 3..=at]
                && let (",", Kind::Name(name), ".") = (comma.fixed(), &name.kind, dot.fixed())
                && match &field.kind {
                    Kind::Number(_) => has_member(name, None, is_called),
                    Kind::Name(member) => has_member(name, Some(member), is_called),
                    _ => false,
                }
            {
                field.gap = Gap::None;
            }
        }
    }
}

impl Parser {
    /// A term in one of these spellings, if one is next.
    pub(super) fn other_spelling(&mut self) -> Result<Option<Expr>> {
        match (self.next(), self.word_ahead(0)) {
            ("fn", _) => self.lambda().map(Some),
            ("[", _) => self.marked_redex().map(Some),
            ("<" | "<<", _) => self.angle_tuple(),
            (_, "if0" | "ifz") if self.has_then() => self.zero_test().map(Some),
            (_, "inl") => self.typed_injection(Constant::Inl),
            (_, "inr") => self.typed_injection(Constant::Inr),
            _ => Ok(None),
        }
    }

    /// Whether the `fn` that is next starts a term. An item has a name, and then its parameters in brackets.
    pub(crate) fn at_ml_function(&self) -> bool {
        self.dialect.is_textbook && (self.word_ahead(1).is_empty() || !matches!(self.peek_ahead(2).fixed(), "(" | "<"))
    }

    /// Whether `[…]` or `<a, b>` is next, as an argument.
    pub(crate) fn at_bracketed_argument(&self) -> bool {
        match self.next() {
            _ if !self.dialect.is_textbook => false,
            "[" => self.peek().gap != Gap::None,
            "<" | "<<" => self.angle_tuple_end().is_some_and(|end| {
                // In `(a < b, c > d)` both signs compare.
                let is_term = |at: usize| match self.tokens[at].kind {
                    Kind::Fixed(token) => matches!(token, "(" | "{" | "-" | "!" | "*" | "&" | "true" | "false" | "if"),
                    _ => at + 1 < self.tokens.len(),
                };
                let is_hugged = self.peek().gap != Gap::None
                    && self.peek_ahead(1).gap == Gap::None
                    && self.tokens[end].gap == Gap::None;
                is_hugged || !is_term(end + 1)
            }),
            _ => false,
        }
    }

    /// The index of the `>` that closes the `<` that is next, if there is a comma between them and no label.
    pub(super) fn angle_tuple_end(&self) -> Option<usize> {
        let (mut angles, mut brackets, mut has_comma) = (0_usize, 0_usize, false);
        if !matches!(self.next(), "<" | "<<") || (self.next() == "<" && matches!(self.peek_ahead(2).fixed(), "=" | ":"))
        {
            return None;
        }
        for at in self.at..self.tokens.len().min(self.at + LONGEST_LOOK) {
            match (self.tokens[at].fixed(), brackets) {
                ("(" | "{" | "[" | "⟨", _) => brackets += 1,
                (")" | "}" | "]" | "⟩", _) => brackets = brackets.checked_sub(1)?,
                (";", 0) => break,
                (",", 0) => has_comma |= angles == 1,
                (open @ ("<" | "<<"), 0) => angles += open.len(),
                (close @ (">" | ">>"), 0) if angles <= close.len() => return has_comma.then_some(at),
                (close @ (">" | ">>"), 0) => angles -= close.len(),
                _ => {}
            }
        }
        None
    }

    /// `<a, b>`
    fn angle_tuple(&mut self) -> Result<Option<Expr>> {
        let (start, Some(end)) = (self.span(), self.angle_tuple_end()) else { return Ok(None) };
        self.eat_half("<");
        let outer = self.closing_angle.replace(end);
        let parts = self.list(">", Parser::ascribed_term);
        self.closing_angle = outer;
        Ok(Some(Expr::new(ExprKind::Tuple(parts?.0), start.to(self.tokens[end].span))))
    }

    /// `[t]`, which is how `stlc steps` marks a redex. Lists, substitutions and type arguments look like that too.
    fn marked_redex(&mut self) -> Result<Expr> {
        let (open, is_type) = (self.at, self.word_ahead(1).starts_with(char::is_uppercase));
        let is_redex =
            self.peek_ahead(2).fixed() != "]" && !(is_type && matches!(self.peek_ahead(2).fixed(), "+" | "*"));
        if is_redex && !self.at_substitution() {
            self.advance();
            match self.enclosed_term(false) {
                Ok(term) if self.eat("]") => return Ok(term),
                Err(error) if self.at > open + 1 => return Err(error),
                _ => self.at = open,
            }
        }
        Err(self.expected("a term"))
    }

    /// Whether `[x := s]`, `[x ↦ s]` or `[s/x]` is next.
    pub(super) fn at_substitution(&self) -> bool {
        let close = (1..LONGEST_LOOK).find(|&at| self.peek_ahead(at).fixed() == "]").unwrap_or(0);
        (self.word_ahead(1).starts_with(|c: char| c.is_ascii_lowercase())
            && matches!(self.peek_ahead(2).fixed(), ":" | "⇒" | "->" | "|"))
            || (!self.word_ahead(1).is_empty()
                && self.peek_ahead(2).fixed() == "<"
                && self.peek_ahead(3).fixed() == "-"
                && self.peek_ahead(3).gap == Gap::None)
            || (close > 3 && self.peek_ahead(close - 2).fixed() == "/" && !self.word_ahead(close - 1).is_empty())
    }

    /// Whether the `if0` that is next has a `then` of its own. Otherwise it is a name.
    fn has_then(&self) -> bool {
        let (mut brackets, mut open_ifs) = (0_usize, 0_usize);
        for distance in (1..LONGEST_LOOK).filter(|_| !self.before_block) {
            match (self.peek_ahead(distance).fixed(), brackets) {
                (")" | "}" | "]" | "⟩" | ";", 0) => break,
                ("(" | "{" | "[" | "⟨", _) => brackets += 1,
                (")" | "}" | "]" | "⟩", _) => brackets -= 1,
                ("if", 0) => open_ifs += 1,
                ("then", 0) if open_ifs == 0 => return distance > 1,
                ("then", 0) => open_ifs -= 1,
                ("else", 0) if distance == 1 => break,
                _ => {}
            }
        }
        false
    }

    fn zero_test(&mut self) -> Result<Expr> {
        let (start, number) = (self.advance(), self.enclosed_term(true)?);
        self.expect("then")?;
        let yes = self.enclosed_term(false)?;
        self.expect("else")?;
        Ok(if_zero([number, yes, self.term()?], self.since(start)))
    }

    /// `inl (A → B) t`, where the type is that of the other side, or `inl_{A + B} t` and `inl[A + B] t`, where a sum is the
    /// whole type. Whether `inl A t` has a type in it depends on what `inl` is bound to: see [`reread`](super::reread).
    fn typed_injection(&mut self, injection: Constant) -> Result<Option<Expr>> {
        let (first, start, word) = (self.at, self.span(), self.word_ahead(0).into());
        let has_mark = matches!(self.peek_ahead(1).fixed(), "_" | "^") && self.peek_ahead(2).fixed() == "{";
        let close = match self.peek_ahead(1 + usize::from(has_mark)).fixed() {
            "{" if has_mark => "}",
            "[" if self.at_compound_type(2, "]", &CONNECTIVES) || self.peek_ahead(3).fixed() == "]" => "]",
            "(" if self.at_compound_type(2, ")", &CONNECTIVES) && !self.at_compound_type(2, ")", &OPERATORS) => ")",
            _ => return Ok(None),
        };
        self.at += 2 + usize::from(has_mark);
        let ty = self.ty()?;
        self.expect(close)?;
        if !self.at_bare_argument() && self.next() != "(" {
            self.at = first;
            return Ok(None);
        }
        let is_whole = close != ")" && matches!(ty.kind(), TypeKind::Named(name, _) if &*name.name == "Result");
        let (function, argument) = (Expr::new(self.variable(word), start), self.nested(Parser::primary)?);
        let term = Expr::new(ExprKind::App { function, argument }, self.since(start));
        let ty = if is_whole { ty } else { sum_with(injection, ty) };
        Ok(Some(Expr::new(ExprKind::Ascribe { term, ty }, self.since(start))))
    }

    /// Both readings of the `(A + B)` that is next, if it stands between `function`, which is `inl` or `inr`, and an argument.
    pub(crate) fn term_or_type(&mut self, function: &Expr) -> Result<Option<Expr>> {
        let is_injection =
            matches!(function.kind(), ExprKind::Textbook(TextbookForm::Constant(Constant::Inl | Constant::Inr, _)));
        if !is_injection || self.next() != "(" || !self.at_compound_type(1, ")", &OPERATORS) {
            return Ok(None);
        }
        let (open, start) = (self.at, self.advance());
        let ty = self.ty().ok().filter(|_| self.eat(")") && (self.at_bare_argument() || self.next() == "("));
        self.at = open;
        let Some(ty) = ty else { return Ok(None) };
        let term = self.nested(Parser::primary)?;
        Ok(Some(Expr::new(ExprKind::Textbook(TextbookForm::TermOrType(term, ty)), self.since(start))))
    }

    /// Whether the tokens from `first` ahead up to `close` join names of types with `connectives`.
    fn at_compound_type(&self, first: usize, close: &str, connectives: &[&str]) -> bool {
        let (mut brackets, mut has_connective, mut has_name) = (0_usize, false, false);
        for distance in first..LONGEST_LOOK {
            match &self.peek_ahead(distance).kind {
                Kind::Fixed(token) if *token == close && brackets == 0 => return has_connective && has_name,
                Kind::Fixed("(") => brackets += 1,
                Kind::Fixed(")") if brackets > 0 => brackets -= 1,
                Kind::Fixed(token) if connectives.contains(token) => has_connective = true,
                Kind::Name(name) if super::reread::could_name_type(name) => has_name = true,
                Kind::Number(number) if number.as_nat().is_some_and(|number| number <= 1) => {}
                _ => break,
            }
        }
        false
    }

    /// The rest of `(a; b)` after `a`, without the bracket. As in TAPL, it is `(λ_:Unit. b) a`.
    pub(crate) fn sequence(&mut self, argument: Expr) -> Result<Expr> {
        if !self.dialect.is_textbook || !self.eat(";") {
            return Ok(argument);
        }
        let (at, body) = (argument.span(), self.nested(|parser| parser.term().and_then(|next| parser.sequence(next)))?);
        let (param, ty) = (Pattern::new(PatternKind::Wildcard, at), TypeExpr::new(TypeKind::Tuple(Vec::new()), at));
        let function = Expr::new(ExprKind::Lam { param, ty: Some(ty), keeps_type: true, body }, self.since(at));
        Ok(Expr::new(ExprKind::App { function, argument }, self.since(at)))
    }

    /// Runs `rule` on the condition of an `if`, in which a textbook's `=` compares.
    pub(crate) fn in_condition<T>(&mut self, rule: fn(&mut Parser) -> Result<T>) -> Result<T> {
        let outer = mem::replace(&mut self.equals_compares, self.dialect.is_textbook);
        let condition = rule(self);
        self.equals_compares = outer;
        condition
    }

    /// Warns of `x^2`, if the `^` is next.
    pub(crate) fn doubt_power(&mut self) {
        let (sign, exponent) = (self.peek(), self.peek_ahead(1));
        let is_exponent =
            exponent.gap == Gap::None && (matches!(exponent.kind, Kind::Number(_)) || exponent.fixed() == "{");
        if self.dialect.is_textbook && sign.fixed() == "^" && sign.gap == Gap::None && is_exponent {
            let doubt = Error::syntax(sign.span, "`^` is read as exclusive or, and not as a power");
            self.doubts.push(doubt.help("write a power as `x.pow(2)`, and exclusive or with spaces around the `^`"));
        }
    }

    /// `of.field`
    pub(crate) fn projection(&self, of: Expr, field: Ident) -> ExprKind {
        let is_called = self.next() == "(" && self.peek().gap == Gap::None;
        let is_textbooks = match &*field.name {
            "fst" | "snd" => !is_called,
            "1" => !self.dialect.has_field_zero,
            _ => false,
        };
        match is_textbooks && self.dialect.is_textbook {
            true => ExprKind::Textbook(TextbookForm::Projection { of, field }),
            false => ExprKind::Field { of, field },
        }
    }

    /// Whether the comma that is next stands between parameters, as in `λx, y : A. t`, and not before the body.
    pub(super) fn at_more_parameters(&self) -> bool {
        if self.next() != "," || self.word_ahead(1).is_empty() || !matches!(self.peek_ahead(2).fixed(), "," | ":" | ".")
        {
            return false;
        }
        if self.peek_ahead(2).fixed() == "." && self.at_field_of_bound_name() {
            return false;
        }
        let (mut brackets, mut has_type) = (0_usize, false);
        for distance in 2..LONGEST_LOOK {
            match &self.peek_ahead(distance).kind {
                // `\p, p.0` takes a field.
                Kind::Fixed(".") => return has_type || self.peek_ahead(distance + 1).gap != Gap::None,
                Kind::Fixed(":") => has_type = true,
                Kind::Fixed("(") if has_type => brackets += 1,
                Kind::Fixed(")") if brackets > 0 => brackets -= 1,
                Kind::Fixed("->" | "+" | "*" | "∧" | "∨" | "¬") if has_type => {}
                Kind::Name(_) | Kind::Fixed(",") => {}
                _ => break,
            }
        }
        false
    }

    /// Whether the `, p. 0` that is next takes a field: `p` is a parameter of this function already, or the entry has given it
    /// a type or a value.
    fn at_field_of_bound_name(&self) -> bool {
        let (name, mut closed, mut is_same_function) = (self.word_ahead(1), 0_usize, true);
        let has_field = matches!(self.peek_ahead(3).kind, Kind::Name(_) | Kind::Number(_));
        for at in (self.at.saturating_sub(LONGEST_LOOK)..self.at).rev().filter(|_| has_field) {
            match &self.tokens[at].kind {
                Kind::Name(word) if **word == *name => {
                    let is_declared = closed == 0 && matches!(self.tokens[at + 1].fixed(), ":" | "=");
                    if is_same_function || is_declared {
                        return true;
                    }
                }
                Kind::Name(word) if matches!(&**word, "lambda" | "fun") => is_same_function = false,
                Kind::Fixed("λ" | "fn") => is_same_function = false,
                Kind::Fixed(")" | "}" | "]" | "⟩") => closed += 1,
                Kind::Fixed("(" | "{" | "[" | "⟨") => closed = closed.saturating_sub(1),
                _ => {}
            }
        }
        false
    }

    /// The type after the `^` of a parameter, where braces only group.
    pub(super) fn superscript_type(&mut self) -> Result<TypeExpr> {
        if self.next() != "{" || matches!(self.peek_ahead(2).fixed(), ":" | ",") {
            return self.ty();
        }
        self.advance();
        let ty = self.ty()?;
        self.expect("}").map(|()| ty)
    }

    /// `1`, `0` or `¬A`, if one is next.
    pub(crate) fn textbook_type_atom(&mut self) -> Result<Option<TypeExpr>> {
        let start = self.span();
        match self.peek().kind.clone() {
            _ if !self.dialect.is_textbook => Ok(None),
            Kind::Number(literal) => Ok(numeral_type(literal, start).inspect(|_| self.at += 1)),
            Kind::Fixed("¬" | "~") => {
                self.advance();
                let (from, falsity) = (self.nested(Parser::type_atom)?, numeral_type(Literal::plain(0), start));
                Ok(falsity.map(|to| TypeExpr::new(TypeKind::Arrow(from, to), self.since(start))))
            }
            Kind::Fixed("*") => refusals::beyond_simple_types("∗", start).map_or(Ok(None), Err),
            Kind::Name(name) if name.starts_with('Π') && (1..3).any(|at| self.peek_ahead(at).fixed() == ":") => {
                refusals::beyond_simple_types("Π", start).map_or(Ok(None), Err)
            }
            _ => Ok(None),
        }
    }
}
