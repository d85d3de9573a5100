//! Tuples, structs, variants, `.field` and `==`.

use super::Checker;
use super::mismatch::Why;
use super::suggest::{listed, suggest};
use crate::error::{Error, Result, brief, quoted};
use crate::flat::node::Node;
use crate::flat::symbol::Symbol;
use crate::source::Span;
use crate::syntax::expr::{Expr, Operator};
use crate::syntax::name::Ident;
use crate::types::decl::{Constructor, Decl, DeclKind};
use crate::types::table::TypeId;
use crate::types::ty::Head;

/// What names the fields of a struct.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FieldList {
    Literal,
    Pattern,
    /// A pattern that ends in `..`.
    PatternWithRest,
}

impl Checker<'_> {
    /// The type of data that `constructor` makes where `expected` is wanted. If the two clash, the caller reports it
    /// once the fields have told what they know.
    pub(super) fn data_for(&mut self, expected: TypeId, constructor: &Constructor) -> Result<TypeId> {
        if self.table.is_made_by(expected, constructor) {
            return Ok(expected);
        }
        let data = self.table.fresh_data(constructor);
        self.table.unify(expected, data)?;
        Ok(data)
    }

    pub(super) fn tuple(&mut self, expr: &Expr, parts: &[Expr], expected: TypeId, why: Why<'_>) -> Result<()> {
        let constructor = Constructor::Tuple(parts.len());
        let ty = self.data_for(expected, &constructor)?;
        self.flat.push_with(Node::Construct, Symbol::Constructor(constructor));
        for (index, part) in parts.iter().enumerate() {
            self.check(part, self.table.parts(ty)[index], why)?;
        }
        self.expect(expr.span(), expected, ty, why)
    }

    pub(super) fn structure(
        &mut self,
        expr: &Expr,
        name: &Ident,
        fields: &[(Ident, Expr)],
        expected: TypeId,
        why: Why<'_>,
    ) -> Result<()> {
        let Some(decl) = self.data_type(name, DeclKind::Struct)? else {
            return fields.iter().try_for_each(|(_, value)| self.infer(value).map(drop));
        };
        let constructor = Constructor::Variant(decl.clone(), 0);
        let ty = self.data_for(expected, &constructor)?;
        self.flat.push_with(Node::Construct, Symbol::Constructor(constructor.clone()));
        // The fields are checked as they are written, and stored as they are declared.
        let places: Vec<_> = (0..constructor.arity()).map(|_| self.flat.reserve()).collect();
        let end = self.flat.reserve();
        let indices = self.field_indices(
            name,
            &decl,
            &fields.iter().map(|(field, _)| field).collect::<Vec<_>>(),
            FieldList::Literal,
        );
        for ((_, value), index) in fields.iter().zip(indices) {
            let field_type = match index {
                Some(index) => self.table.field(ty, &constructor, index)?,
                None => self.table.fresh(),
            };
            self.flat.move_to(index.map_or(end, |index| places[index]));
            self.check(value, field_type, Why::Plain)?;
        }
        self.flat.move_to(end);
        self.expect(expr.span(), expected, ty, why)
    }

    /// Where each of `fields` is in a struct. Reports unknown and repeated ones, and missing ones where the
    /// `list` must be whole.
    pub(super) fn field_indices(
        &mut self,
        name: &Ident,
        decl: &Decl,
        fields: &[&Ident],
        list: FieldList,
    ) -> Vec<Option<usize>> {
        self.require_distinct(&mut fields.iter().copied(), "field");
        let indices: Vec<Option<usize>> = fields.iter().map(|field| self.member(decl, field)).collect();
        let mut missing: Vec<Option<&str>> = decl.variants()[0].fields.iter().map(|(name, _)| Some(&**name)).collect();
        indices.iter().flatten().for_each(|&index| missing[index] = None);
        let count = missing.iter().flatten().count();
        // A field that is misspelt is missing too, but that is the same mistake.
        if count > 0 && list != FieldList::PatternWithRest && !indices.contains(&None) {
            let (noun, names) =
                (if count == 1 { "field" } else { "fields" }, listed(&mut missing.into_iter().flatten()));
            let error = Error::typing(name.span, format!("missing {noun} {names} of {}", quoted(decl.name())));
            self.fail(if list == FieldList::Pattern {
                error.help("to ignore the other fields, end the pattern with `..`")
            } else {
                error
            });
        }
        indices
    }

    /// Where a field or a variant is in its declaration. Without it, a mistake has been reported.
    fn member(&mut self, decl: &Decl, member: &Ident) -> Option<usize> {
        let index = decl.member(&member.name);
        if index.is_none() {
            let noun = if decl.kind() == DeclKind::Struct { "field" } else { "variant" };
            let error = Error::typing(member.span, format!("{} has no {noun} {}", quoted(decl.name()), quoted(member)));
            let list = |error: Error| error.note(format!("it has {}", listed(&mut decl.member_names())));
            let has_members = decl.member_names().next().is_some();
            self.fail(if has_members { suggest(error, &member.name, &mut decl.member_names(), &list) } else { error });
        }
        index
    }

    pub(super) fn variant(&mut self, of: &Ident, variant: &Ident) -> Result<Option<Constructor>> {
        let Some(decl) = self.data_type(of, DeclKind::Enum)? else { return Ok(None) };
        Ok(self.member(&decl, variant).map(|index| Constructor::Variant(decl, index)))
    }

    pub(super) fn field(
        &mut self,
        expr: &Expr,
        of: &Expr,
        field: &Ident,
        expected: TypeId,
        why: Why<'_>,
    ) -> Result<()> {
        let place = self.flat.reserve();
        let ty = self.infer(of)?;
        let Some((constructor, index)) = self.find_field(of, ty, field)? else { return Ok(()) };
        let found = self.table.field(ty, &constructor, index)?;
        self.flat.fill(place, Node::Field, Symbol::Field(constructor, index));
        self.expect(expr.span(), expected, found, why)
    }

    fn find_field(&mut self, of: &Expr, ty: TypeId, field: &Ident) -> Result<Option<(Constructor, usize)>> {
        let arity = self.table.parts(ty).len();
        match (self.table.head(ty).cloned(), field.name.parse::<usize>()) {
            (Some(Head::Tuple), Ok(index)) if index < arity => return Ok(Some((Constructor::Tuple(arity), index))),
            (Some(Head::Declared(decl)), _) if decl.kind() == DeclKind::Struct => {
                return Ok(self.member(&decl, field).map(|index| (Constructor::Variant(decl, 0), index)));
            }
            _ if self.table.is_unknown(ty) => {
                let message = format!("the type of {} must be known before `.{}`", quoted(of), brief(field));
                self.not_yet_known(of.span(), message);
            }
            (head, _) => {
                let error = Error::typing(field.span, format!("{} has no field {}", self.describe(ty)?, quoted(field)));
                self.fail(match head {
                    Some(Head::Tuple) => error.note("the fields of a tuple are numbered from 0"),
                    Some(Head::Declared(decl)) if decl.kind() == DeclKind::Enum => {
                        error.help("take an enum apart with `match`")
                    }
                    _ => error,
                });
            }
        }
        Ok(None)
    }

    fn not_yet_known(&mut self, span: Span, message: String) {
        if !self.findings.has_failed {
            self.fail(
                Error::typing(span, message).help("annotate the parameter, as in `|x: Type|`, or write `(term: Type)`"),
            );
        }
    }

    /// Emits `left == right`.
    pub(super) fn equality(&mut self, expr: &Expr, operator: Operator, [left, right]: [&Expr; 2]) -> Result<()> {
        let place = self.flat.reserve();
        let ty = self.infer(left)?;
        self.check(right, ty, Why::Compared)?;
        let (operands, symbol) = (self.table.export(ty)?, operator.symbol());
        let obstacle = if operands.holds_function() {
            "a function can only be called; to compare two for all arguments, use `assert_eq!`"
        } else if operands.holds_opaque() {
            "nothing is known of the values of an opaque type"
        } else if self.table.holds_rigid(ty)? {
            "a generic may stand for a function, which cannot be compared"
        } else {
            if operands.has_variable() {
                self.not_yet_known(expr.span(), format!("the type of what `{symbol}` compares must be known by here"));
            }
            self.flat.fill(place, Node::Equal, Symbol::Type(operands));
            return Ok(());
        };
        let message = format!("`{symbol}` cannot compare values of type {}", self.describe(ty)?);
        self.fail(Error::typing(expr.span(), message).note(obstacle));
        Ok(())
    }
}
