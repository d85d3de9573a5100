//! The one parser: recursive descent over [`Tokens`]. This file holds the cursor; the grammar is in its neighbours.

mod application;
pub(crate) mod function;
mod pattern;
mod program;
mod term;
mod ty;

use std::sync::Arc;

use super::item::{Hypothesis, Owner, Sides};
use super::name::{self, Ident, Name};
use super::pattern::Pattern;
use super::textbook::labelled;
use super::token::{Attribute, Dialect, Gap, INVISIBLE, Kind, Token, Tokens};
use super::type_expr::TypeExpr;
use super::{lexer, refusals};
use crate::error::{Error, Result, quoted};
use crate::limits::{Limit, Limits};
use crate::source::{Source, Span};
use crate::support::hash::{HashMap, HashSet};
use crate::support::loops::{CollectVec, PushAll};
use crate::support::sort::sort;
use crate::support::stack;

pub(crate) use function::foreign_function_keyword;
pub use program::{LimitsAttribute, parse_program};

/// The [`revisits`](Parser::revisits) that even a short text has.
const SPARE_REVISITS: usize = 2_000_000;

pub(crate) fn parse_type(text: &str) -> Result<TypeExpr> {
    parse_fragment(text, Parser::ty)
}

/// A type that is all of `tokens`, but perhaps for a `;`.
pub(crate) fn whole_type(tokens: Tokens, limits: Limits) -> Result<TypeExpr> {
    let mut parser = Parser::new(tokens, limits);
    let ty = stack::with_room(parser.tokens.len(), || parser.ty())?;
    parser.eat(";");
    if parser.at_end() { Ok(ty) } else { Err(parser.expected("the end of the type")) }
}

pub(crate) fn parse_pattern(text: &str) -> Result<Pattern> {
    parse_fragment(text, Parser::pattern)
}

fn parse_fragment<T: Send>(text: &str, rule: fn(&mut Parser) -> Result<T>) -> Result<T> {
    let (source, limits) = (Source::new(None, text), Limits::default());
    let parsed = lexer::lex(source.text(), &limits, Dialect::default()).and_then(|tokens| {
        let mut parser = Parser::new(tokens, limits);
        let fragment = stack::with_room(parser.tokens.len(), || rule(&mut parser))?;
        if parser.at_end() { Ok(fragment) } else { Err(parser.expected("the end of the input")) }
    });
    parsed.map_err(|error| error.within(Some(&source)))
}

/// The sorted indices of the `let` tokens that have an `in`.
fn lets_with_body(tokens: &[Token]) -> Vec<usize> {
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        match token.fixed() {
            // Rust's `if let` takes a variant apart, and must not claim the `in` of a `let` around it.
            "let"
                if at > 0
                    && tokens[at - 1].fixed() == "if"
                    && tokens.get(at + 2).is_some_and(|after| {
                        matches!(tokens[at + 1].kind, Kind::Name(_)) && matches!(after.fixed(), "(" | "::")
                    }) => {}
            "let" => open.push(Some(at)),
            "in" => found.push_all(open.pop_if(|last| last.is_some()).flatten()),
            "(" | "{" | "[" => open.push(None),
            ")" | "}" | "]" => while open.pop().flatten().is_some() {},
            ";" => while open.pop_if(|last| last.is_some()).is_some() {},
            _ => {}
        }
    }
    sort(&mut found);
    found
}

#[derive(Default)]
pub(super) struct Parser {
    /// Ends with [`Kind::End`], which is never passed.
    pub(super) tokens: Vec<Token>,
    pub(super) at: usize,
    pub(super) attributes: Vec<Attribute>,
    /// The tokens that may have attributes before them, in order.
    pub(super) attribute_sites: Vec<usize>,
    pub(super) limits: Limits,
    pub(super) dialect: Dialect,
    /// How many `case`s wait for their `of`, and where the last `of` is.
    pub(super) open_cases: usize,
    pub(super) last_of: usize,
    pub(super) qualifiers: HashSet<Name>,
    pub(super) sides: Sides,
    pub(super) contexts: Vec<(Ident, Vec<Hypothesis>)>,
    pub(super) depth: usize,
    /// Whether `{` ends the term being read, as in a condition, instead of starting a struct literal.
    pub(super) before_block: bool,
    pub(super) is_in_lambda: bool,
    pub(super) equals_compares: bool,
    /// The index of the `>` that ends the `<a, b>` being read.
    pub(super) closing_angle: Option<usize>,
    pub(super) doubts: Vec<Error>,
    pub(super) lets_with_body: Vec<usize>,
    /// What each `{` holds, in the textbook's notation.
    pub(super) braces: HashMap<usize, labelled::Braces>,
    /// The names that patterns have bound or compared with so far.
    pub(super) pattern_names: Vec<Ident>,
    /// The last `a || b` that was read, unless brackets have closed around it.
    pub(super) bare_disjunction: Option<Span>,
    /// Within a function, whether it has a `return` or a `?` so far.
    pub(super) has_exit: Option<bool>,
    /// The work that rewriting statements may still do. It is in proportion to the text.
    pub(super) allowance: usize,
    /// The terms that may still be visited more than once: those in a block's `const`, and in a guard that is copied.
    pub(super) revisits: usize,
    /// The `impl` being read.
    pub(super) owner: Option<Arc<Owner>>,
}

impl Parser {
    pub(super) fn new(mut input: Tokens, limits: Limits) -> Parser {
        // A token that is missing at the end is reported at the last token, which a reader can see.
        let end = input.tokens.last().map_or(Span::new(0..0), |last| last.span);
        input.push(Kind::End, end, Gap::Space);
        let Tokens { tokens, attributes, dialect } = input;
        let doubts = tokens.iter().filter_map(|token| token.doubt.clone()).collect_vec();
        let last_of = tokens.iter().rposition(|token| matches!(&token.kind, Kind::Name(name) if &**name == "of"));
        let (lets_with_body, allowance, last_of) = (lets_with_body(&tokens), 4 * tokens.len(), last_of.unwrap_or(0));
        let revisits = SPARE_REVISITS + 32 * tokens.len();
        Parser {
            braces: labelled::braces(&tokens, dialect),
            tokens,
            attributes,
            doubts,
            limits,
            dialect,
            last_of,
            lets_with_body,
            allowance,
            revisits,
            ..Parser::default()
        }
    }

    pub(super) fn peek(&self) -> &Token {
        &self.tokens[self.at]
    }

    pub(super) fn peek_ahead(&self, distance: usize) -> &Token {
        &self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    /// The next token, if it is a keyword or punctuation.
    pub(super) fn next(&self) -> &'static str {
        self.peek().fixed()
    }

    pub(super) fn at_end(&self) -> bool {
        matches!(self.peek().kind, Kind::End)
    }

    pub(super) fn at_name(&self) -> bool {
        matches!(self.peek().kind, Kind::Name(_))
    }

    pub(super) fn span(&self) -> Span {
        self.peek().span
    }

    /// From `start` to the last token that was taken.
    pub(super) fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].span)
    }

    pub(super) fn advance(&mut self) -> Span {
        let span = self.span();
        self.at += usize::from(!self.at_end());
        span
    }

    #[inline(never)]
    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.next() == text;
        self.at += usize::from(found);
        found
    }

    /// Takes `text` even if it is half of a token: the bars in `|x||y| x`, the `>` in `let x: Option<nat>= …`.
    pub(super) fn eat_half(&mut self, text: &str) -> bool {
        match (text, self.next()) {
            ("|", "||") => self.tokens[self.at].kind = Kind::Fixed("|"),
            ("<", "<<") => self.tokens[self.at].kind = Kind::Fixed("<"),
            (">", ">>") => self.tokens[self.at].kind = Kind::Fixed(">"),
            ("&", "&&") => self.tokens[self.at].kind = Kind::Fixed("&"),
            (">", ">=") => self.tokens[self.at].kind = Kind::Fixed("="),
            _ => return self.eat(text),
        }
        true
    }

    #[inline(never)]
    pub(super) fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&quoted(&text))) }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn expected(&self, what: &str) -> Error {
        let token = self.peek();
        if let Kind::Invalid(error) = &token.kind {
            return error.clone();
        }
        let error = refusals::started_by(token.fixed(), token.span)
            .unwrap_or_else(|| Error::syntax(token.span, format!("expected {what}, found {}", token.describe())));
        if self.at_end() { error.incomplete() } else { error }
    }

    fn at_range(&self) -> bool {
        matches!(self.next(), ".." | "..=")
    }

    /// Takes the `;` that ends a declaration.
    pub(super) fn end_of_item(&mut self) -> Result<()> {
        if self.at_end() && self.dialect.may_omit_last_semicolon() { Ok(()) } else { self.expect(";") }
    }

    /// Whether the next token is a name with this spelling.
    pub(super) fn at_word(&self, word: &str) -> bool {
        matches!(&self.peek().kind, Kind::Name(name) if **name == *word)
    }

    /// Takes the `&`s that are next, and says whether there were any.
    pub(super) fn references(&mut self) -> Result<bool> {
        let (start, mut found) = (self.span(), false);
        while self.eat_half("&") {
            found = true;
        }
        if found && self.next() == "mut" {
            return Err(refusals::mutation(start.to(self.span()), "`&mut`"));
        }
        Ok(found)
    }

    pub(super) fn name(&mut self, what: &str) -> Result<Ident> {
        match self.peek().kind.clone() {
            Kind::Name(name) => Ok(Ident { name, span: self.advance() }),
            Kind::Fixed(word) if name::is_name(word) && word != "mut" => {
                let error = Error::syntax(self.span(), format!("expected {what}, found the keyword `{word}`"));
                Err(error.help(format!("choose another name, or write `r#{word}`")))
            }
            _ => Err(self.expected(what)),
        }
    }

    /// Reads items with commas between them, up to and including `close`. Says too whether there was any comma.
    pub(super) fn list<T>(&mut self, close: &str, item: fn(&mut Parser) -> Result<T>) -> Result<(Vec<T>, bool)> {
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

    pub(super) fn unclosed(&self, close: &str) -> Error {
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

    /// Applies a recursive rule of the grammar, within the limit on nesting.
    pub(super) fn nested<T: Send>(&mut self, rule: fn(&mut Parser) -> Result<T>) -> Result<T> {
        self.depth += 1;
        self.limits.admit(Limit::Nesting, self.depth).map_err(|error| error.at(self.span()))?;
        let result = stack::descend(|| rule(self));
        self.depth -= 1;
        result
    }
}
