//! `Type::name`, and the names that stand for a variant or a struct.

use super::mentions::Target;
use super::methods::BuiltIn;
use super::mismatch::Why;
use super::scope::{TypeMeaning, ValueMeaning};
use super::types::TypeSite;
use super::{Checker, textbook};
use crate::error::{Error, Result, quoted};
use crate::numbers::{Number, Numeric};
use crate::syntax::expr::Expr;
use crate::syntax::item::{UsePath, member_name};
use crate::syntax::name::{Ident, Name};
use crate::types::class::Class;
use crate::types::decl::{Constructor, Decl, DeclKind};
use crate::types::table::{Table, TypeId};
use crate::types::ty::Head;

/// A number that each type of numbers has.
type Constant = fn(Numeric) -> Number;

/// What `Type::name` can be.
pub(super) enum Member {
    Variant(Constructor),
    /// An item of an `impl`, by its name in the scope.
    Value(Name),
    /// `MIN`, `MAX` or `BITS` of a type of numbers.
    Constant {
        of: TypeId,
        value: Constant,
        ty: TypeId,
    },
    BuiltIn(&'static BuiltIn, TypeId),
}

pub(crate) enum Import {
    All(Decl),
    One(Name, Constructor),
}

impl Checker<'_> {
    /// Without one, a mistake has been reported.
    pub(super) fn member_of(&mut self, of: &Ident, name: &Ident) -> Result<Option<Member>> {
        if self.names.ty(&of.name).is_none() {
            let qualified = member_name(&of.name, &name.name);
            if let Some(constructor) = self.constructor_named(&qualified) {
                return Ok(Some(Member::Variant(constructor)));
            }
            if self.names.value(&qualified).is_some() && self.inlined.is_none() {
                return Ok(Some(Member::Value(qualified)));
            }
            if &*of.name == "Ord"
                && let Some(method) = BuiltIn::of_any_type(&name.name)
            {
                return Ok(Some(Member::BuiltIn(method, self.table.fresh())));
            }
        }
        let Some(ty) = self.type_before_path(of)? else { return Ok(None) };
        let decl = if let Some(Head::Declared(decl)) = self.table.head(ty) { Some(decl.clone()) } else { None };
        if let Some(decl) = &decl {
            if let Some(index) = decl.member(&name.name).filter(|_| decl.kind() == DeclKind::Enum) {
                let variant = Constructor::Variant(decl.clone(), index);
                self.mention(name.span, &name.name, || Target::Variant(variant.clone()));
                return Ok(Some(Member::Variant(variant)));
            }
            if let Some(member) = self.own_member(ty, &name.name) {
                return Ok(Some(Member::Value(member)));
            }
        }
        let constant: Option<(Constant, TypeId)> = match &*name.name {
            "MIN" => Some((Numeric::min, ty)),
            "MAX" => Some((Numeric::max, ty)),
            "BITS" => Some((|ty| Number::new(Numeric::U32, ty.bits().into()), Table::number(Numeric::U32))),
            _ => None,
        };
        if let Some((value, own)) = constant
            && self.restrict(ty, Class::NUMBER)?
        {
            return Ok(Some(Member::Constant { of: ty, value, ty: own }));
        }
        if let Some(method) = self.built_in(ty, &name.name) {
            return Ok(Some(Member::BuiltIn(method, ty)));
        }
        match decl.filter(|decl| decl.kind() == DeclKind::Enum) {
            Some(decl) => _ = self.member(&decl, name),
            None => self.no_member(ty, name, "function or constant")?,
        }
        Ok(None)
    }

    /// The name in scope of an item of the `impl`s of `ty`.
    pub(super) fn own_member(&self, ty: TypeId, name: &str) -> Option<Name> {
        let Some(Head::Declared(decl)) = self.table.head(ty) else { return None };
        Some(member_name(decl.name(), name)).filter(|member| self.names.value(member).is_some())
    }

    /// The type that `name` is, with any arguments left to infer.
    fn type_before_path(&mut self, name: &Ident) -> Result<Option<TypeId>> {
        let is_generic = self.generics.iter().any(|(generic, _)| *generic == name.name);
        if matches!(&*name.name, "bool" | "nat") || (is_generic && self.names.ty(&name.name).is_none()) {
            return self.named_type(name, Vec::new(), TypeSite::Definition).map(Some);
        }
        match self.type_meaning(name, TypeSite::Definition) {
            TypeMeaning::Declared(decl) => {
                let arguments = self.table.fresh_list(decl.params());
                Ok(Some(self.table.applied(Head::Declared(decl), &arguments)))
            }
            TypeMeaning::Alias { ty, .. } => self.table.import(&ty).map(Some),
            TypeMeaning::Failed => Ok(None),
        }
    }

    /// The variant, or the struct with no curly brackets, that a bare name stands for.
    pub(super) fn constructor_named(&self, name: &str) -> Option<Constructor> {
        let imported = |import: &Import| match import {
            Import::All(decl) => decl.member(name).map(|index| Constructor::Variant(decl.clone(), index)),
            Import::One(alias, constructor) => (**alias == *name).then(|| constructor.clone()),
        };
        if let Some(found) = self.imports.iter().rev().find_map(imported).or_else(|| Constructor::built_in(name)) {
            return Some(found);
        }
        if name == textbook::EMPTY {
            return textbook::type_named(&name.into())?
                .decls()
                .next()
                .map(|decl| Constructor::Variant(decl.clone(), 0));
        }
        match (self.innermost.contains_key(name), self.names.value(name), self.names.ty(name)) {
            (false, Some(ValueMeaning::Variant(constructor)), _) => Some(constructor.clone()),
            (false, None, Some(TypeMeaning::Declared(decl))) if decl.kind() == DeclKind::Struct => {
                Some(Constructor::Variant(decl.clone(), 0)).filter(|only| !only.is_curly())
            }
            _ => None,
        }
    }

    /// What `of::name { … }` or `name { … }` makes. Without it, a mistake has been reported.
    pub(super) fn curly_constructor(&mut self, of: Option<&Ident>, name: &Ident) -> Result<Option<Constructor>> {
        match (of, self.constructor_named(&name.name).filter(|_| self.names.ty(&name.name).is_none())) {
            (Some(of), _) if self.names.ty(&member_name(&of.name, &name.name)).is_some() => {
                self.curly_constructor(None, &Ident { name: member_name(&of.name, &name.name), span: name.span })
            }
            (Some(of), _) => self.variant(of, name),
            (None, Some(imported)) => Ok(Some(imported)),
            (None, None) => Ok(self.data_type(name, DeclKind::Struct)?.map(|decl| Constructor::Variant(decl, 0))),
        }
    }

    /// `use Enum::*` or `use Enum::Variant`. Without one, a mistake has been reported.
    pub(crate) fn import(&mut self, path: &UsePath) -> Result<Option<Import>> {
        match (path.without_self(), &path.alias) {
            ([of], None) => Ok(self.data_type(of, DeclKind::Enum)?.map(Import::All)),
            ([of, name], Some(alias)) => {
                Ok(self.variant(of, name)?.map(|variant| Import::One(alias.name.clone(), variant)))
            }
            _ => {
                let error =
                    Error::scope(path.span(), format!("{} does not name the variants of an enum", quoted(path)));
                self.fail(error.help("write `use Enum::*;`, or move a `use` of anything else out to the top level"));
                Ok(None)
            }
        }
    }

    pub(super) fn with_import(&mut self, path: &UsePath, body: &Expr, expected: TypeId, why: Why<'_>) -> Result<()> {
        let Some(import) = self.import(path)? else { return Ok(()) };
        self.imports.push(import);
        self.check(body, expected, why)?;
        self.imports.pop();
        Ok(())
    }
}
