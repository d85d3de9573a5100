//! The grammar of patterns.

use super::Parser;
use crate::error::{Error, Result};
use crate::syntax::name::Ident;
use crate::syntax::pattern::{Pattern, PatternKind};
use crate::syntax::token::Kind;

impl Parser {
    /// A pattern, with any `|` between alternatives.
    pub(super) fn pattern(&mut self) -> Result<Pattern> {
        let start = self.span();
        self.eat("|");
        let mut alternatives = vec![self.single_pattern()?];
        while self.eat("|") {
            alternatives.push(self.single_pattern()?);
        }
        if alternatives.len() == 1 {
            return Ok(alternatives.remove(0));
        }
        Ok(Pattern::new(PatternKind::Or(alternatives), self.since(start)))
    }

    pub(super) fn single_pattern(&mut self) -> Result<Pattern> {
        let pattern = self.nested(Parser::pattern_atom)?;
        match self.next() {
            ".." => Err(Error::syntax(self.span(), "there are no range patterns").help("compare with `if` and `<=`")),
            "@" => Err(Error::syntax(self.span(), "there are no `@` patterns").help("name the whole with `let`")),
            _ => Ok(pattern),
        }
    }

    fn pattern_atom(&mut self) -> Result<Pattern> {
        let start = self.span();
        let kind = if let Some(close) = self.open_group() {
            match self.list(close, Parser::field_pattern)? {
                (mut only, false) if only.len() == 1 && !matches!(only[0].kind(), PatternKind::Rest) => {
                    return Ok(only.remove(0));
                }
                (fields, _) => PatternKind::Tuple(fields),
            }
        } else {
            let literal = match self.peek().kind {
                Kind::Fixed("_") => PatternKind::Wildcard,
                Kind::Fixed(word @ ("true" | "false")) => PatternKind::Bool(word == "true"),
                Kind::Number(number) => PatternKind::Nat(number),
                Kind::Fixed("-") => return Err(self.negative_number()),
                _ => return Ok(Pattern::new(self.named_pattern()?, self.since(start))),
            };
            self.advance();
            literal
        };
        Ok(Pattern::new(kind, self.since(start)))
    }

    fn named_pattern(&mut self) -> Result<PatternKind> {
        let name = self.name("a name or a pattern")?;
        if self.eat("{") {
            let (fields, _) = self.list("}", Parser::struct_field_pattern)?;
            let has_rest = fields.iter().any(Option::is_none);
            return Ok(PatternKind::Struct { name, fields: fields.into_iter().flatten().collect(), has_rest });
        }
        let (of, variant) = if self.eat("::") { (Some(name), self.name("a variant")?) } else { (None, name) };
        Ok(match (of, self.eat("(")) {
            (None, false) => PatternKind::Name(variant.name),
            (of, false) => PatternKind::Variant { of, variant, fields: Vec::new() },
            (of, true) => PatternKind::Variant { of, variant, fields: self.list(")", Parser::field_pattern)?.0 },
        })
    }

    fn field_pattern(&mut self) -> Result<Pattern> {
        if self.next() == ".." { Ok(Pattern::new(PatternKind::Rest, self.advance())) } else { self.pattern() }
    }

    /// `field`, `field: pattern`, or `None` for `..`.
    fn struct_field_pattern(&mut self) -> Result<Option<(Ident, Pattern)>> {
        if self.eat("..") {
            return if self.next() == "}" { Ok(None) } else { Err(self.expected("`}` after `..`")) };
        }
        let field = self.name("a field")?;
        let pattern = match self.eat(":") {
            true => self.pattern()?,
            false => Pattern::new(PatternKind::Name(field.name.clone()), field.span),
        };
        Ok(Some((field, pattern)))
    }
}
