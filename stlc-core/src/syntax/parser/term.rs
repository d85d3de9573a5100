//! The grammar of terms, apart from application.

use std::mem;

use super::Parser;
use crate::error::{Error, Result};
use crate::source::Span;
use crate::syntax::expr::{Binding, Expr, ExprKind, IfStyle, Operator, Precedence};
use crate::syntax::name::Ident;
use crate::syntax::pattern::{Pattern, PatternKind};
use crate::syntax::token::{INVISIBLE, Kind};
use crate::syntax::type_expr::TypeExpr;

type Param = (Pattern, Option<TypeExpr>);

/// The error for the word that starts a function in another language, if `word` is one.
pub(crate) fn foreign_function_keyword(word: &str, span: Span) -> Option<Error> {
    matches!(word, "lambda" | "fun" | "fn" | "function").then(|| {
        Error::syntax(span, format!("`{word}` does not start a function here")).help("write `|x| body` or `λx. body`")
    })
}

/// `body` inside one function for each parameter.
fn curry(params: Vec<Param>, body: Expr, span: Span) -> Expr {
    params.into_iter().enumerate().rev().fold(body, |body, (index, (param, ty))| {
        let span = if index == 0 { span } else { param.span().to(span) };
        Expr::new(ExprKind::Lam { param, ty, body }, span)
    })
}

/// `body` inside the definitions.
pub(super) fn within(bindings: Vec<Binding>, body: Expr, span: Span) -> Expr {
    let define = |body, binding| Expr::new(ExprKind::Let { binding: Box::new(binding), body }, span);
    bindings.into_iter().rev().fold(body, define)
}

impl Parser {
    /// A term that reaches as far right as it can.
    pub(super) fn term(&mut self) -> Result<Expr> {
        self.nested(|parser| parser.operation(Precedence::Any))
    }

    /// A term that some token will close.
    fn enclosed_term(&mut self, before_block: bool) -> Result<Expr> {
        let outer = mem::replace(&mut self.before_block, before_block);
        let term = self.term();
        self.before_block = outer;
        term
    }

    /// A term between brackets or commas, where it may have an ascription.
    pub(super) fn ascribed_term(&mut self) -> Result<Expr> {
        let start = self.span();
        let term = self.term()?;
        Ok(match self.annotation()? {
            Some(ty) => Expr::new(ExprKind::Ascribe { term, ty }, self.since(start)),
            None => term,
        })
    }

    fn operation(&mut self, loosest: Precedence) -> Result<Expr> {
        let start = self.span();
        let first = self.negation()?;
        self.operators(first, start, loosest)
    }

    /// Precedence climbing: takes each operator after `left` that binds at least as tightly as `loosest`.
    fn operators(&mut self, mut left: Expr, start: Span, loosest: Precedence) -> Result<Expr> {
        while let Some((level, operator)) = self.next_operator().filter(|&(level, _)| level >= loosest) {
            let at = self.advance();
            let right = self.operation(level.operands().1)?;
            let span = self.since(start);
            left = match operator {
                Some(operator) => Expr::new(ExprKind::Binary { operator, at, left, right }, span),
                None if level == Precedence::And => Expr::conjunction(left, right, span),
                None => Expr::disjunction(left, right, span),
            };
            if level == Precedence::Comparison && self.next_operator().is_some_and(|(next, _)| next == level) {
                let error = Error::syntax(self.span(), "comparisons cannot be chained");
                return Err(error.help("join two comparisons with `&&`, or put one in brackets"));
            }
        }
        Ok(left)
    }

    fn next_operator(&self) -> Option<(Precedence, Option<Operator>)> {
        match self.next() {
            "" | ")" | "," | ";" | "}" => None,
            "||" => Some((Precedence::Or, None)),
            "&&" => Some((Precedence::And, None)),
            symbol => {
                let operator = Operator::ALL.into_iter().find(|operator| operator.symbol() == symbol)?;
                Some((operator.precedence(), Some(operator)))
            }
        }
    }

    fn negation(&mut self) -> Result<Expr> {
        if self.next() != "!" {
            return self.application();
        }
        let start = self.advance();
        let operand = self.nested(Parser::negation)?;
        Ok(Expr::negation(operand, self.since(start)))
    }

    /// A term that no operator or argument is part of, unless it ends in a body.
    pub(super) fn primary(&mut self) -> Result<Expr> {
        let kind = match self.peek().kind {
            Kind::Name(_) => return self.named_term(),
            Kind::Number(_) if self.peek_ahead(1).fixed() == "." => return Err(self.fractional_number()),
            Kind::Number(number) => ExprKind::Nat(number),
            _ => match self.next() {
                word @ ("true" | "false") => ExprKind::Bool(word == "true"),
                "_" => ExprKind::Hole,
                "|" | "||" => return self.closure(),
                "λ" => return self.lambda_or_letters(),
                "if" => return self.conditional(),
                "match" => return self.matching(),
                "let" => return self.let_in(Vec::new(), self.span()),
                "{" => return self.block(),
                _ => return self.group(),
            },
        };
        Ok(Expr::new(kind, self.advance()))
    }

    fn group(&mut self) -> Result<Expr> {
        let start = self.span();
        let Some(close) = self.open_group() else { return Err(self.no_term()) };
        Ok(match self.list(close, Parser::ascribed_term)? {
            (mut only, false) if only.len() == 1 => only.remove(0),
            (parts, _) => Expr::new(ExprKind::Tuple(parts), self.since(start)),
        })
    }

    fn no_term(&self) -> Error {
        match self.next() {
            "-" => self.negative_number(),
            word => foreign_function_keyword(word, self.span()).unwrap_or_else(|| self.expected("a term")),
        }
    }

    pub(super) fn negative_number(&self) -> Error {
        Error::syntax(self.span().to(self.peek_ahead(1).span), "there are no negative numbers")
            .note("`nat` starts at 0, and `a - b` stops there")
    }

    fn fractional_number(&self) -> Error {
        let last = self.peek_ahead(if matches!(self.peek_ahead(2).kind, Kind::Number(_)) { 2 } else { 1 });
        Error::syntax(self.span().to(last.span), "there are no fractional numbers")
            .note("`nat` holds whole numbers only")
    }

    fn named_term(&mut self) -> Result<Expr> {
        let name = self.name("a name")?;
        let start = name.span;
        let kind = if self.eat("::") {
            ExprKind::Variant { of: name, variant: self.name("a variant")? }
        } else if self.next() == "{" && self.at_struct_literal(start)? {
            self.advance();
            ExprKind::Struct { name, fields: self.list("}", Parser::struct_field)?.0 }
        } else {
            ExprKind::Var(name.name)
        };
        Ok(Expr::new(kind, self.since(start)))
    }

    /// Whether the `{` after a name starts a struct's fields.
    fn at_struct_literal(&self, name: Span) -> Result<bool> {
        let starts_with_name = matches!(self.peek_ahead(1).kind, Kind::Name(_));
        if self.before_block && starts_with_name && self.peek_ahead(2).fixed() == ":" {
            return Err(Error::syntax(name, "a struct literal needs brackets here").help("write `(Name { … })`"));
        }
        Ok(!self.before_block)
    }

    fn struct_field(&mut self) -> Result<(Ident, Expr)> {
        if self.next() == ".." {
            return Err(Error::syntax(self.span(), "there is no `..` in a struct literal").help("give every field"));
        }
        let field = self.name("a field")?;
        let value = if self.eat(":") { self.term()? } else { Expr::new(ExprKind::Var(field.name.clone()), field.span) };
        Ok((field, value))
    }

    /// `|x, y: T| body`
    fn closure(&mut self) -> Result<Expr> {
        let start = self.span();
        self.eat_half("|");
        let (mut params, _) = self.list("|", |parser| Ok((parser.single_pattern()?, parser.annotation()?)))?;
        if params.is_empty() {
            params.push((Pattern::new(PatternKind::Tuple(Vec::new()), self.since(start)), None));
        }
        let body = if self.eat("->") {
            let (ty, term) = (self.ty()?, self.block()?);
            let span = term.span();
            Expr::new(ExprKind::Ascribe { term, ty }, span)
        } else {
            self.term()?
        };
        Ok(curry(params, body, self.since(start)))
    }

    /// `λx (y: T). body`
    pub(super) fn lambda(&mut self) -> Result<Expr> {
        let start = self.advance();
        let mut params = vec![self.lambda_param()?];
        if params[0].1.is_none() {
            params[0].1 = self.annotation()?;
        }
        while !matches!(self.next(), "." | "->" | "=>" | "⇒") {
            if !self.at_name() && !matches!(self.next(), "_" | "(") {
                let error = self.expected("`.` after the parameters");
                return Err(if self.next() == ":" {
                    error.help("annotate one of several as `λx (y: T). body`")
                } else {
                    error
                });
            }
            params.push(self.lambda_param()?);
        }
        self.advance();
        let body = self.term()?;
        Ok(curry(params, body, self.since(start)))
    }

    fn lambda_param(&mut self) -> Result<Param> {
        let start = self.span();
        if self.eat("_") {
            return Ok((Pattern::new(PatternKind::Wildcard, start), None));
        }
        if !self.eat("(") {
            return Ok((Pattern::new(PatternKind::Name(self.name("a parameter")?.name), start), None));
        }
        match self.list(")", |parser| Ok((parser.pattern()?, parser.annotation()?)))? {
            (mut only, false) if only.len() == 1 => Ok(only.remove(0)),
            (parts, _) => match parts.iter().find_map(|(_, ty)| ty.as_ref()) {
                Some(ty) => Err(Error::syntax(ty.span(), "a part of a tuple pattern takes no type")
                    .help("write `λ(x: A) (y: B). body` for two parameters, or `λ(x, y): (A, B). body` for a pair")),
                None => {
                    let fields = parts.into_iter().map(|(pattern, _)| pattern).collect();
                    Ok((Pattern::new(PatternKind::Tuple(fields), self.since(start)), None))
                }
            },
        }
    }

    fn conditional(&mut self) -> Result<Expr> {
        let start = self.advance();
        if self.next() == "let" && !self.let_has_body() {
            return Err(Error::syntax(start.to(self.advance()), "there is no `if let`").help("use `match`"));
        }
        let condition = self.enclosed_term(true)?;
        let is_textbook = self.eat("then");
        let yes = match self.next() {
            _ if is_textbook => self.enclosed_term(false)?,
            "{" => self.block()?,
            _ => return Err(self.expected("`{` or `then` after the condition")),
        };
        if !self.eat("else") {
            let error = Error::syntax(self.since(start), "this `if` has no `else`");
            let unreadable = matches!(self.peek().kind, Kind::Invalid(_));
            return Err(if unreadable {
                self.expected("`else`")
            } else {
                error.help("add one: an `if` always gives a value")
            });
        }
        let no = match self.next() {
            _ if is_textbook => self.term()?,
            "if" => self.nested(Parser::conditional)?,
            _ => self.block()?,
        };
        Ok(Expr::new(ExprKind::If { style: IfStyle::If, condition, yes, no }, self.since(start)))
    }

    /// Whether the `let` in a condition might be a `let … in`, which is a term. Rust's `if let` takes a variant apart.
    fn let_has_body(&self) -> bool {
        !(matches!(self.peek_ahead(1).kind, Kind::Name(_)) && matches!(self.peek_ahead(2).fixed(), "(" | "::"))
    }

    fn matching(&mut self) -> Result<Expr> {
        let start = self.advance();
        let scrutinee = self.enclosed_term(true)?;
        self.expect("{")?;
        let outer = mem::replace(&mut self.before_block, false);
        let mut arms = Vec::new();
        while !self.eat("}") {
            arms.push(self.arm()?);
        }
        self.before_block = outer;
        Ok(Expr::new(ExprKind::Match { scrutinee, arms }, self.since(start)))
    }

    fn arm(&mut self) -> Result<(Pattern, Expr)> {
        let pattern = self.pattern()?;
        if self.next() == "if" {
            return Err(Error::syntax(self.span(), "an arm takes no guard").help("move the `if` into the arm's body"));
        }
        if !self.eat("⇒") {
            self.expect("=>")?;
        }
        // As in Rust, a body that is a block needs no comma, and the next pattern is not its argument.
        let (start, is_block) = (self.span(), matches!(self.next(), "{" | "if" | "match"));
        let body = if is_block {
            let mut body = self.nested(Parser::primary)?;
            if self.next() == "." {
                body = self.arguments(body, start)?;
            }
            self.operators(body, start, Precedence::Any)?
        } else {
            self.term()?
        };
        if self.eat(",") || is_block || self.next() == "}" { Ok((pattern, body)) } else { Err(self.unclosed("}")) }
    }

    /// What follows `let`, up to its `;` or `in`.
    pub(super) fn binding(&mut self) -> Result<Binding> {
        let pattern = self.single_pattern()?;
        let (generics, ty) = (self.generics()?, self.annotation()?);
        if self.at_name() || (matches!(pattern.kind(), PatternKind::Variant { of: None, .. }) && self.next() != "=") {
            return Err(self.expected("`=`").help("a function is defined as `let f = |x| body`"));
        }
        self.expect("=")?;
        Ok(Binding { pattern, generics, ty, value: self.enclosed_term(false)? })
    }

    /// `let x = a in b`, after the definitions that were read already. A chain is a list, so it counts as no nesting.
    pub(super) fn let_in(&mut self, mut bindings: Vec<Binding>, start: Span) -> Result<Expr> {
        while self.eat("let") {
            bindings.push(self.binding()?);
            if !self.eat("in") {
                return Err(self.expected("`in`").help("write `let x = a in b`, or `{ let x = a; b }` with braces"));
            }
        }
        let body = self.term()?;
        Ok(within(bindings, body, self.since(start)))
    }

    /// `{ let x = a; b }`
    pub(super) fn block(&mut self) -> Result<Expr> {
        let start = self.span();
        self.expect("{")?;
        let mut bindings = Vec::new();
        while self.eat("let") {
            bindings.push(self.binding()?);
            if !self.eat(";") && !self.eat("in") {
                return Err(self.expected("`;`"));
            }
        }
        let body = match self.next() {
            "}" => Expr::new(ExprKind::Tuple(Vec::new()), start.to(self.span())),
            _ => self.enclosed_term(false)?,
        };
        if self.next() == ";" {
            return Err(self.expected("`}`").help("a block ends with its value, and no `;` follows that"));
        }
        self.expect("}")?;
        Ok(within(bindings, body, self.since(start)))
    }

    /// Whether the next token starts an argument that has no round brackets.
    pub(super) fn at_bare_argument(&self) -> bool {
        match self.peek().kind {
            // `assert` is no keyword, so a `;` that is missing before it is noticed here.
            Kind::Name(_) => !self.at_assertion(),
            Kind::Number(_) => true,
            _ => matches!(self.next(), "true" | "false" | "_" | "λ") || self.next() == INVISIBLE[0],
        }
    }
}
