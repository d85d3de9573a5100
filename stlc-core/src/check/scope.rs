//! What the declared names mean.

use std::collections::HashMap;
use std::sync::Arc;

use crate::error::Result;
use crate::flat::symbol::{Assumption, Definition};
use crate::passes::declarations::{Declarations, conflicting_assumptions, conflicting_types};
use crate::support::shared::Shared;
use crate::syntax::name::Name;
use crate::types::decl::{Decl, DeclKind};
use crate::types::ty::{Type, variable_name};

#[derive(Clone)]
pub enum ValueMeaning {
    Definition(Shared<Definition>),
    Assumption(Arc<Assumption>),
    /// Its declaration has a mistake. The type is there if the declaration gave a sound one.
    Failed(Option<Type>),
    /// A `fn` whose body is being checked.
    Unfinished,
}

#[derive(Clone)]
pub enum TypeMeaning {
    Declared(Decl),
    /// Variable `i` of the type is parameter `i`.
    Alias {
        params: usize,
        ty: Type,
    },
    Failed,
}

#[derive(Clone, Default)]
pub struct Scope {
    pub values: HashMap<Name, ValueMeaning>,
    pub types: HashMap<Name, TypeMeaning>,
    /// For the name of each variant, an enum that has it.
    variants: HashMap<Name, Name>,
    /// Whether a type has a name that a type variable could be printed with.
    has_variable_name: bool,
    /// Whether a `use` failed, so that any unknown name may be one that it would have brought.
    pub(crate) is_incomplete: bool,
}

impl Scope {
    /// The scope in which a term with these declarations can be checked.
    pub fn of(declarations: &Declarations) -> Scope {
        let mut scope = Scope::default();
        for decl in declarations.types.iter().filter(|decl| !decl.is_built_in()) {
            scope.add_type(decl.name().clone(), TypeMeaning::Declared(decl.clone()));
        }
        for (name, assumption) in &declarations.assumptions {
            scope.values.insert(name.clone(), ValueMeaning::Assumption(assumption.clone()));
        }
        scope
    }

    pub(crate) fn add_type(&mut self, name: Name, meaning: TypeMeaning) {
        if let TypeMeaning::Declared(decl) = &meaning
            && decl.kind() == DeclKind::Enum
        {
            for variant in decl.variants() {
                // The least name, so that the order of a hash map never shows in a message.
                let known = self.variants.entry(variant.name.clone()).or_insert_with(|| name.clone());
                *known = name.clone().min(known.clone());
            }
        }
        self.has_variable_name |= Type::could_name_variable(&name);
        self.types.insert(name, meaning);
    }

    /// Adds the names of `other`, in the place of any that are here.
    pub fn extend(&mut self, other: &Scope) {
        self.values.extend(other.values.iter().map(|(name, meaning)| (name.clone(), meaning.clone())));
        for (name, meaning) in &other.types {
            self.add_type(name.clone(), meaning.clone());
        }
        self.is_incomplete |= other.is_incomplete;
    }
}

/// The declarations of the text being read, in front of those that were there before. Keeping the two apart is how a
/// context stays as it was after an error.
#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub(crate) layers: [&'a Scope; 2],
    /// The values that the text declares anywhere, for a better message when one is used too early.
    pub(crate) upcoming: &'a [Name],
}

impl<'a> Names<'a> {
    pub fn of(scope: &'a Scope) -> Names<'a> {
        Names { layers: [scope, scope], upcoming: &[] }
    }

    pub(crate) fn value(&self, name: &str) -> Option<&'a ValueMeaning> {
        self.layers.iter().find_map(|scope| scope.values.get(name))
    }

    pub(crate) fn ty(&self, name: &str) -> Option<&'a TypeMeaning> {
        self.layers.iter().find_map(|scope| scope.types.get(name))
    }

    pub fn enum_with_variant(&self, variant: &str) -> Option<&'a Name> {
        self.layers.iter().find_map(|scope| scope.variants.get(variant))
    }

    pub(crate) fn value_names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.layers.into_iter().flat_map(|scope| scope.values.keys()).map(|name| &**name)
    }

    pub(crate) fn type_names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.layers.into_iter().flat_map(|scope| scope.types.keys()).map(|name| &**name)
    }

    /// The declared names that a type with about so many variables must skip. The margin is for those that it gains
    /// when terms are combined.
    pub(crate) fn taken(&self, variables: usize) -> Vec<Name> {
        if !self.layers.iter().any(|scope| scope.has_variable_name) {
            return Vec::new();
        }
        (0..26 + 2 * variables).map(variable_name).filter(|name| self.ty(name).is_some()).map(Name::from).collect()
    }

    pub(crate) fn is_incomplete(&self) -> bool {
        self.layers.iter().any(|scope| scope.is_incomplete)
    }

    /// Fails if `name` is a declared type and `meaning` is not that one. An alias has no identity, and can be replaced.
    pub(crate) fn admit_type(&self, name: &str, meaning: &TypeMeaning) -> Result<()> {
        match (self.ty(name), meaning) {
            (Some(TypeMeaning::Declared(old)), TypeMeaning::Declared(new)) if old == new => Ok(()),
            (Some(TypeMeaning::Declared(_)), TypeMeaning::Declared(_) | TypeMeaning::Alias { .. }) => {
                Err(conflicting_types(name))
            }
            _ => Ok(()),
        }
    }

    /// Fails if the name is assumed at another type.
    pub(crate) fn admit_assumption(&self, new: &Assumption) -> Result<()> {
        match self.value(&new.name) {
            Some(ValueMeaning::Assumption(old)) if **old != *new => Err(conflicting_assumptions(old, new)),
            _ => Ok(()),
        }
    }

    /// Fails if a type or an assumption of `other` means something else here.
    pub fn admit_scope(&self, other: &Scope) -> Result<()> {
        let mut conflicts = Vec::new();
        for (name, meaning) in &other.types {
            conflicts.extend(self.admit_type(name, meaning).err().map(|error| (name, error)));
        }
        for (name, meaning) in &other.values {
            if let ValueMeaning::Assumption(assumption) = meaning {
                conflicts.extend(self.admit_assumption(assumption).err().map(|error| (name, error)));
            }
        }
        conflicts.into_iter().min_by_key(|&(name, _)| name).map_or(Ok(()), |(_, error)| Err(error))
    }
}
