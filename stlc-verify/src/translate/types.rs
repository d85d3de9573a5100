//! Types as they are written, and the lengths of arrays.

use std::mem;

use quote::ToTokens;
use syn::{
    Expr, GenericArgument, GenericParam, Generics, ImplItem, Path, PathArguments, PredicateType, Type, TypeParamBound,
    WherePredicate,
};

use super::Translator;
use crate::arrays::LONGEST;
use crate::module::{library_name, literal_length};
use crate::names::{self, Meaning, Namespace, word, words};
use crate::report::{Result, SKIP, ends, refuse};
use crate::ty::{Head, LARGEST, Ty};

/// The bounds that every integer meets, so that they cannot decide the type of a literal.
const NEUTRAL_BOUNDS: [&str; 12] =
    ["Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd", "Send", "Sized", "Sync"];
/// How many aliases one item may expand, and how many within each other.
const MOST_ALIASES: usize = 10_000;
const DEEPEST_ALIAS: usize = 8;

fn occurrences(ty: &Ty, head: Head) -> usize {
    usize::from(ty.head == head) + ty.parts.iter().map(|part| occurrences(part, head)).sum::<usize>()
}

impl Translator<'_> {
    pub(super) fn resolve<'p>(&self, path: &'p [String], namespace: Namespace) -> (Meaning, &'p [String]) {
        let scopes: Vec<_> = [&self.module.scope].into_iter().chain(&self.item.scopes).collect();
        names::resolve(&scopes, path, namespace)
    }

    pub(super) fn declare_generics(&mut self, generics: &Generics) -> Result<()> {
        for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
            match predicate {
                WherePredicate::Lifetime(_) => {}
                WherePredicate::Type(PredicateType { bounded_ty: Type::Path(ty), bounds, .. })
                    if ty.qself.is_none() && ty.path.get_ident().is_some() =>
                {
                    self.admit_bounds(bounds)?
                }
                _ => {
                    return refuse(
                        predicate,
                        "a bound on a type that is not a plain name",
                        "put it on a type parameter",
                    );
                }
            }
        }
        for param in &generics.params {
            match param {
                GenericParam::Lifetime(_) => {}
                GenericParam::Type(param) if param.default.is_none() => {
                    self.admit_bounds(&param.bounds)?;
                    self.item.generics.push(word(&param.ident));
                }
                _ => return refuse(param, "a constant generic, or one with a default", "write the item for one value"),
            }
        }
        Ok(())
    }

    fn admit_bounds<'b>(&self, bounds: impl IntoIterator<Item = &'b TypeParamBound>) -> Result<()> {
        let is_neutral = |bound: &&TypeParamBound| match bound {
            TypeParamBound::Trait(bound) => {
                let name = library_name(&self.module.scope, &bound.path, Namespace::Type);
                name.is_some_and(|name| NEUTRAL_BOUNDS.contains(&&*name))
                    && bound.path.segments.iter().all(|segment| segment.arguments.is_none())
            }
            bound => matches!(bound, TypeParamBound::Lifetime(_)),
        };
        match bounds.into_iter().find(|bound| !is_neutral(bound)) {
            Some(bound) => refuse(bound, "this bound, since any code may implement it", "write the item for one type"),
            None => Ok(()),
        }
    }

    /// `<G0, G1>`, for the generics in scope.
    pub(super) fn generics(&self) -> String {
        let names = crate::ty::numbered("G", self.item.generics.len());
        if names.is_empty() { String::new() } else { format!("<{}>", names.join(", ")) }
    }

    pub(super) fn ty(&mut self, written: &Type) -> Result<Ty> {
        // An `impl` for a `&mut` that is left out is still a rival of the one for the type itself.
        let is_left_out = self.item.function.is_some_and(|id| self.module.functions[id].is_skipped);
        let ty = match written {
            Type::Paren(inner) => self.ty(&inner.elem)?,
            Type::Group(inner) => self.ty(&inner.elem)?,
            Type::Infer(_) => Head::Unknown.into(),
            Type::Tuple(tuple) => {
                Ty::new(Head::Tuple, tuple.elems.iter().map(|it| self.ty(it)).collect::<Result<_>>()?)
            }
            Type::Array(array) => Ty::new(Head::Array(self.length(&array.len)?), vec![self.ty(&array.elem)?]),
            Type::Reference(reference) if reference.mutability.is_none() && self.is_str(&reference.elem) => {
                self.program.note_path(&["str".to_owned()]);
                Head::Str.into()
            }
            Type::Reference(reference) if reference.mutability.is_none() || is_left_out => {
                Ty::new(Head::Reference, vec![self.ty(&reference.elem)?])
            }
            Type::Reference(_) => {
                return refuse(
                    written,
                    "a `&mut` that is not a whole parameter",
                    "take the value, and give back a new one",
                );
            }
            Type::Path(path) if path.qself.is_none() => match self.type_at(&path.path)? {
                (ty, rest) if rest.is_empty() => ty,
                (_, rest) => self.associated_type(&path.path, &rest)?,
            },
            Type::Slice(_) => return refuse(written, "a slice, whose length has no bound", "use an array"),
            Type::Never(_) => return refuse(written, "a function that never returns", SKIP),
            Type::ImplTrait(_) | Type::TraitObject(_) | Type::FnPtr(_) => {
                return refuse(written, "a type that stands for any code", "name a type of the module");
            }
            _ => return refuse(written, "this kind of type", SKIP),
        };
        if ty.size() > LARGEST { refuse(written, "a type this large", "make a struct of a part of it") } else { Ok(ty) }
    }

    fn is_str(&self, written: &Type) -> bool {
        let name = ["str".to_owned()];
        matches!(written, Type::Path(it) if it.qself.is_none() && words(&it.path) == name)
            && !self.item.generics.contains(&name[0])
            && self.resolve(&name, Namespace::Type).0 == Meaning::Library("str".to_owned())
    }

    /// The type that `path` starts with, and the segments after it.
    pub(super) fn type_at(&mut self, path: &Path) -> Result<(Ty, Vec<String>)> {
        let segments = words(path);
        if let Some(index) = self.item.generics.iter().rposition(|generic| *generic == segments[0]) {
            return Ok((Head::Generic(index).into(), segments[1..].to_vec()));
        }
        if let Some(ty) = self.item.self_type.clone().filter(|_| segments[0] == "Self") {
            return Ok((ty, segments[1..].to_vec()));
        }
        self.program.note_path(&segments);
        let (meaning, rest) = self.resolve(&segments, Namespace::Type);
        let last = path.segments.len().checked_sub(rest.len() + 1).map(|last| &path.segments[last].arguments);
        let mut arguments = last.map_or(Ok(Vec::new()), |last| self.type_arguments(last))?;
        let ty = match meaning {
            Meaning::Data(id) => {
                arguments.resize(self.module.types[id].generics.type_params().count(), Head::Unknown.into());
                Ty::new(Head::Data(id), arguments)
            }
            Meaning::Alias(id) => {
                let ty = self.alias(path, id)?;
                // Each `_` in the text is inferred by itself, so two copies of one could differ.
                let is_open = |index| arguments.get(index).is_none_or(|it: &Ty| !it.is_inferred());
                let mut generics = 0..self.module.aliases[id].generics.type_params().count();
                if generics.any(|index| is_open(index) && occurrences(&ty, Head::Generic(index)) > 1) {
                    return refuse(
                        path,
                        "an alias that repeats a type which is left to inference",
                        "write its arguments out",
                    );
                }
                ty.substituted(&arguments)
            }
            Meaning::Library(name) => match Ty::of_library(&name, self.program.model.width) {
                Some(ty) if arguments.is_empty() => ty,
                Some(ty) if ty.parts.len() == arguments.len() => Ty::new(ty.head, arguments),
                _ => {
                    return refuse(
                        path,
                        &format!("the type `{name}`"),
                        &format!("use integers, `bool` and arrays, or {SKIP}"),
                    );
                }
            },
            meaning => return self.unknown(path, &meaning),
        };
        self.program.depends_on_width |= ty.holds(&|head| matches!(head, Head::Size(_)));
        Ok((ty, rest.to_vec()))
    }

    pub(super) fn type_arguments(&mut self, arguments: &PathArguments) -> Result<Vec<Ty>> {
        let mut types = Vec::new();
        if let PathArguments::AngleBracketed(arguments) = arguments {
            for argument in &arguments.args {
                match argument {
                    GenericArgument::Lifetime(_) => {}
                    GenericArgument::Type(ty) => types.push(self.ty(ty)?),
                    _ => return refuse(argument, "this kind of generic argument", SKIP),
                }
            }
        }
        Ok(types)
    }

    /// The error for a path that leads to nothing that is modelled.
    pub(super) fn unknown<T>(&self, path: &Path, meaning: &Meaning) -> Result<T> {
        let name = words(path).join("::");
        match meaning {
            Meaning::Skipped => {
                refuse(path, &format!("a use of `{name}`, which is left out"), "leave out this item too")
            }
            Meaning::Outside => refuse(
                path,
                &format!("`{name}`, which is not defined in the verified code"),
                &format!("define it in a module that has `#[stlc::verify]`, with this item, or {SKIP}"),
            ),
            _ => refuse(path, &format!("`{name}`, which is not modelled"), SKIP),
        }
    }

    /// The right side of an alias, with the alias's generics in it.
    fn alias(&mut self, path: &Path, id: usize) -> Result<Ty> {
        let alias = self.module.aliases[id];
        let outer = (mem::take(&mut self.item.generics), mem::take(&mut self.item.scopes), self.item.self_type.take());
        self.declare_generics(&alias.generics)?;
        let ty = self.expand(path, &alias.ty)?;
        (self.item.generics, self.item.scopes, self.item.self_type) = outer;
        Ok(ty)
    }

    /// `Self::Output` or `Self::Error`, within the `impl` that defines it.
    fn associated_type(&mut self, path: &Path, rest: &[String]) -> Result<Ty> {
        let owner = self.item.owner.filter(|_| words(path)[0] == "Self").map(|id| self.module.impls[id].item);
        let found = owner.into_iter().flat_map(|owner| &owner.items).find_map(|member| match member {
            ImplItem::Type(ty) if [word(&ty.ident)] == rest => Some(&ty.ty),
            _ => None,
        });
        let Some(written) = found else {
            return refuse(path, "this associated type", "write the type that it stands for");
        };
        let scopes = mem::take(&mut self.item.scopes);
        let ty = self.expand(path, written)?;
        self.item.scopes = scopes;
        Ok(ty)
    }

    /// The type `written`, for which `path` is another name.
    fn expand(&mut self, path: &Path, written: &Type) -> Result<Ty> {
        (self.item.alias_depth, self.item.alias_count) = (self.item.alias_depth + 1, self.item.alias_count + 1);
        if self.item.alias_depth > DEEPEST_ALIAS || self.item.alias_count > MOST_ALIASES {
            return refuse(path, "so many aliases within each other", "write the type that it stands for");
        }
        let ty = self.ty(written)?;
        self.item.alias_depth -= 1;
        Ok(ty)
    }

    /// The value of an array's length. One that is no literal is computed by the evaluator, for the next translation.
    pub(super) fn length(&mut self, expr: &Expr) -> Result<usize> {
        let named = match expr {
            Expr::Path(path) if path.qself.is_none() => match self.resolve(&words(&path.path), Namespace::Value) {
                (Meaning::Constant(_, literal), []) => literal,
                _ => None,
            },
            _ => None,
        };
        let length = literal_length(expr).or(named).map_or_else(|| self.computed_length(expr), Ok)?;
        self.admit_array(expr, length).map(|()| length)
    }

    /// Declares the arrays of this length, which is `written` somehow.
    pub(super) fn admit_array(&mut self, written: &dyn ToTokens, length: usize) -> Result<()> {
        if !(1..=LONGEST).contains(&length) {
            return refuse(
                written,
                &format!("an array of {length} elements"),
                &format!("use 1 to {LONGEST}, or {SKIP}"),
            );
        }
        self.program.arrays.insert(length);
        Ok(())
    }

    fn computed_length(&mut self, expr: &Expr) -> Result<usize> {
        let (key, size) = (self.item.key, self.program.model.size());
        self.item.key.1 += 1;
        self.program.depends_on_width = true;
        let name = format!("length{}_{}_", key.0, key.1);
        self.define_constant(&name, expr, |_| Ok(size.into()))?;
        self.lengths.get(&key).cloned().unwrap_or_else(|| {
            self.program.lengths.push((key, ends(expr)));
            self.item.is_waiting = true;
            Ok(1)
        })
    }
}
