//! The grammar of types.

use super::Parser;
use crate::error::Result;
use crate::syntax::name::Ident;
use crate::syntax::type_expr::{TypeExpr, TypeKind};

impl Parser {
    pub(super) fn ty(&mut self) -> Result<TypeExpr> {
        self.nested(|parser| {
            let start = parser.span();
            let from = parser.type_atom()?;
            if !parser.eat("->") && !parser.eat("⇒") {
                return Ok(from);
            }
            let to = parser.ty()?;
            Ok(TypeExpr::new(TypeKind::Arrow(from, to), parser.since(start)))
        })
    }

    /// `: T`, if it is there.
    pub(super) fn annotation(&mut self) -> Result<Option<TypeExpr>> {
        if self.eat(":") { self.ty().map(Some) } else { Ok(None) }
    }

    /// `<A, B>`, if it is there.
    pub(super) fn generics(&mut self) -> Result<Vec<Ident>> {
        if !self.eat("<") {
            return Ok(Vec::new());
        }
        let generic = |parser: &mut Parser| {
            let name = parser.name("the name of a type parameter")?;
            if parser.next() == ":" {
                return Err(parser.expected("`,` or `>`").note("type parameters have no bounds"));
            }
            Ok(name)
        };
        Ok(self.list(">", generic)?.0)
    }

    fn type_atom(&mut self) -> Result<TypeExpr> {
        let start = self.span();
        let kind = if let Some(close) = self.open_group() {
            match self.list(close, Parser::ty)? {
                (mut only, false) if only.len() == 1 => return Ok(only.remove(0)),
                (fields, _) => TypeKind::Tuple(fields),
            }
        } else if self.eat("_") {
            TypeKind::Inferred
        } else if self.at_name() {
            let name = self.name("a type")?;
            TypeKind::Named(name, if self.eat("<") { self.list(">", Parser::ty)?.0 } else { Vec::new() })
        } else if matches!(self.next(), "fn" | "impl" | "dyn") {
            return Err(self.expected("a type").help("a function type is written `A -> B`"));
        } else {
            return Err(self.expected("a type"));
        };
        Ok(TypeExpr::new(kind, self.since(start)))
    }
}
