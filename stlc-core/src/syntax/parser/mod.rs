//! The one parser: recursive descent over [`Tokens`]. This file holds the cursor; the grammar is in its neighbours.

mod application;
mod item;
mod letters;
mod pattern;
mod program;
mod term;
mod ty;

use super::lexer;
use super::name::{self, Ident};
use super::pattern::Pattern;
use super::token::{Attribute, Gap, INVISIBLE, Kind, Token, Tokens};
use super::type_expr::TypeExpr;
use crate::error::{Error, Result, quoted};
use crate::limits::{Limit, Limits};
use crate::source::{Source, Span};
use crate::support::stack;

pub use program::{LimitsAttribute, parse_program};
pub(crate) use term::foreign_function_keyword;

pub(crate) fn parse_type(text: &str) -> Result<TypeExpr> {
    parse_fragment(text, Parser::ty)
}

pub(crate) fn parse_pattern(text: &str) -> Result<Pattern> {
    parse_fragment(text, Parser::pattern)
}

fn parse_fragment<T: Send>(text: &str, rule: fn(&mut Parser) -> Result<T>) -> Result<T> {
    let (source, limits) = (Source::new(None, text), Limits::default());
    let parsed = lexer::lex(source.text(), &limits).and_then(|tokens| {
        let mut parser = Parser::new(tokens, limits);
        let fragment = stack::with_room(parser.tokens.len(), || rule(&mut parser))?;
        if parser.at_end() { Ok(fragment) } else { Err(parser.expected("the end of the input")) }
    });
    parsed.map_err(|error| error.within(Some(&source)))
}

struct Parser {
    /// Ends with [`Kind::End`], which is never passed.
    tokens: Vec<Token>,
    at: usize,
    attributes: Vec<Attribute>,
    /// The tokens that may have attributes before them, in order.
    attribute_sites: Vec<usize>,
    limits: Limits,
    depth: usize,
    /// Whether `{` ends the term being read, as in a condition, instead of starting a struct literal.
    before_block: bool,
    is_in_lambda: bool,
}

impl Parser {
    fn new(mut input: Tokens, limits: Limits) -> Parser {
        // What is missing at the end is reported on the last token, which a reader can see.
        let end = input.tokens.last().map_or(Span::new(0..0), |last| last.span);
        input.push(Kind::End, end, Gap::Space);
        let Tokens { tokens, attributes } = input;
        Parser {
            tokens,
            at: 0,
            attributes,
            attribute_sites: Vec::new(),
            limits,
            depth: 0,
            before_block: false,
            is_in_lambda: false,
        }
    }

    fn peek(&self) -> &Token {
        &self.tokens[self.at]
    }

    fn peek_ahead(&self, distance: usize) -> &Token {
        &self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    /// The next token, if it is a keyword or punctuation.
    fn next(&self) -> &'static str {
        self.peek().fixed()
    }

    fn at_end(&self) -> bool {
        matches!(self.peek().kind, Kind::End)
    }

    fn at_name(&self) -> bool {
        matches!(self.peek().kind, Kind::Name(_))
    }

    fn span(&self) -> Span {
        self.peek().span
    }

    /// From `start` to the last token that was taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].span)
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.at += usize::from(!self.at_end());
        span
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.next() == text;
        self.at += usize::from(found);
        found
    }

    /// Takes `text` even if it is half of a token: the bars in `|x||y| x`, the `>` in `let x: Option<nat>= …`.
    fn eat_half(&mut self, text: &str) -> bool {
        match (text, self.next()) {
            ("|", "||") => self.tokens[self.at].kind = Kind::Fixed("|"),
            (">", ">=") => self.tokens[self.at].kind = Kind::Fixed("="),
            _ => return self.eat(text),
        }
        true
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&quoted(&text))) }
    }

    fn expected(&self, what: &str) -> Error {
        let token = self.peek();
        if let Kind::Invalid(error) = &token.kind {
            return error.clone();
        }
        let error = Error::syntax(token.span, format!("expected {what}, found {}", token.describe()));
        match token.fixed() {
            "^" | "&" => error.note("the operators are `!`, `&&`, `||`, `+`, `-`, `*`, `/`, `%` and the comparisons"),
            "loop" | "while" | "for" => error.help("every program ends, so the only loop is `iter(n, f, x)`"),
            "mut" => error.note("nothing changes its value here; a second `let` can shadow the first"),
            "[" => error.note("there are no arrays; a tuple is written `(a, b)`"),
            _ => error,
        }
    }

    fn name(&mut self, what: &str) -> Result<Ident> {
        match self.peek().kind.clone() {
            Kind::Name(name) => Ok(Ident { name, span: self.advance() }),
            Kind::Fixed(word) if name::is_name(word) && word != "mut" => {
                Err(self.expected(what).help(format!("choose another name, or write `r#{word}`")))
            }
            _ => Err(self.expected(what)),
        }
    }

    /// Reads items with commas between them, up to and including `close`. Says too whether there was any comma.
    fn list<T>(&mut self, close: &str, item: fn(&mut Parser) -> Result<T>) -> Result<(Vec<T>, bool)> {
        let outer = std::mem::replace(&mut self.before_block, false);
        let (mut items, mut has_comma) = (Vec::new(), false);
        while !self.eat_half(close) {
            items.push(item(self)?);
            if self.eat(",") {
                has_comma = true;
            } else if self.eat_half(close) {
                break;
            } else {
                return Err(self.unclosed(close));
            }
        }
        self.before_block = outer;
        Ok((items, has_comma))
    }

    fn unclosed(&self, close: &str) -> Error {
        self.expected(&if close == INVISIBLE[1] {
            "the end of the fragment".into()
        } else {
            format!("`,` or `{close}`")
        })
    }

    /// Takes an opening round or invisible bracket, and returns the one that closes it.
    fn open_group(&mut self) -> Option<&'static str> {
        if self.eat("(") { Some(")") } else { self.eat(INVISIBLE[0]).then_some(INVISIBLE[1]) }
    }

    /// Applies a rule that may come back to itself.
    fn nested<T: Send>(&mut self, rule: fn(&mut Parser) -> Result<T>) -> Result<T> {
        self.depth += 1;
        self.limits.admit(Limit::Nesting, self.depth).map_err(|error| error.at(self.span()))?;
        let result = stack::descend(|| rule(self));
        self.depth -= 1;
        result
    }
}
