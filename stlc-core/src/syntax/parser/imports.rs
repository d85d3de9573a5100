//! The grammar of `use`.

use super::Parser;
use crate::error::Result;
use crate::limits::Limit;
use crate::syntax::item::{Import, ItemKind, UsePath};
use crate::syntax::name::Ident;
use crate::syntax::token::Kind;

impl Parser {
    pub(super) fn import(&mut self) -> Result<ItemKind> {
        let start = self.span();
        let import = match &self.peek().kind {
            Kind::Name(name) if &**name == "prelude" && self.peek_ahead(1).fixed() != "::" => Import::Prelude,
            Kind::Text(path) => Import::File(path.clone()),
            _ => return Ok(ItemKind::Use { import: Import::Paths(self.use_paths()?), span: self.since(start) }),
        };
        Ok(ItemKind::Use { import, span: self.advance() })
    }

    /// The leaves of a tree of paths.
    pub(super) fn use_paths(&mut self) -> Result<Vec<UsePath>> {
        let mut segments = Vec::new();
        segments.extend((self.next() == "::").then(|| Ident { name: "".into(), span: self.advance() }));
        loop {
            if self.eat("*") {
                return Ok(vec![UsePath { segments, alias: None }]);
            }
            if self.eat("{") {
                let (groups, _) = self.list("}", |parser| parser.nested(Parser::use_paths))?;
                let inner: Vec<UsePath> = groups.into_iter().flatten().collect();
                self.limits.admit(Limit::Memory, inner.len().saturating_mul(segments.len() * size_of::<Ident>()))?;
                return Ok(inner.into_iter().map(|path| prefixed(&segments, path)).collect());
            }
            self.eat("$");
            let last = match self.next() {
                word @ ("crate" | "self" | "super") => Ident { name: word.into(), span: self.advance() },
                _ => self.name_or_self("`prelude`, a path, or a file's name in quotes")?,
            };
            segments.push(last.clone());
            if !self.eat("::") {
                let alias = if self.eat("as") { self.name("a name")? } else { last };
                return Ok(vec![UsePath { segments, alias: Some(alias) }]);
            }
        }
    }
}

/// `prefix::{path}`, where `path` may be `self`.
fn prefixed(prefix: &[Ident], UsePath { mut segments, mut alias }: UsePath) -> UsePath {
    if let (Some(last), [only]) = (prefix.last(), &segments[..])
        && &*only.name == "self"
    {
        alias = alias.map(|alias| if &*alias.name == "self" { last.clone() } else { alias });
        segments.clear();
    }
    UsePath { segments: [prefix, &segments].concat(), alias }
}
