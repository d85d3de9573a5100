//! Paths in expressions and in patterns.

use syn::{Fields, Path, PathArguments, QSelf, Type};

use super::Translator;
use super::expressions::character;
use crate::names::{self, Meaning, Namespace, word, words};
use crate::report::{Result, refuse};
use crate::ty::{Head, Ty};

/// What a path means, other than a variable.
pub(super) enum Value {
    /// A term that is also a pattern.
    Constant(String),
    /// A struct, or a variant by its number.
    Constructor(Ty, usize),
    Function(usize),
    Associated(Ty, String),
    Library(String),
}

impl Translator<'_> {
    /// The struct or enum that an `impl` is for, if it names one.
    pub(super) fn owner_of(&self, id: usize) -> Option<usize> {
        let mut ty = &*self.module.impls[id].item.self_ty;
        while let Type::Group(syn::TypeGroup { elem, .. }) | Type::Paren(syn::TypeParen { elem, .. }) = ty {
            ty = elem;
        }
        let Type::Path(path) = ty else { return None };
        match names::resolve(&[&self.module.scope], &words(&path.path), Namespace::Type) {
            (Meaning::Data(data), []) => Some(data),
            _ => None,
        }
    }

    /// A type of the module, with `_` for its generics.
    pub(super) fn any_instance(&self, id: usize) -> Ty {
        Ty::new(Head::Data(id), vec![Head::Unknown.into(); self.module.types[id].generics.type_params().count()])
    }

    pub(super) fn value(&mut self, qualifier: Option<&QSelf>, path: &Path) -> Result<Value> {
        let segments = words(path);
        self.program.note_path(&segments);
        let last = &path.segments.last().expect("a path has a segment").arguments;
        let value = match (qualifier, self.resolve(&segments, Namespace::Value)) {
            (Some(qualifier), _) if qualifier.position == 0 && path.segments.len() == 1 => {
                let ty = self.ty(&qualifier.ty)?;
                self.member(path, ty, &segments[segments.len() - 1])?
            }
            (Some(_), _) => return refuse(path, "a path through `<Type as Trait>`", "write `Type::name`"),
            _ if segments[0] == "Self" || (segments.len() > 1 && self.item.generics.contains(&segments[0])) => {
                self.type_or_member(path)?
            }
            (_, (Meaning::Constant(id, _), [])) => Value::Constant(format!("constant{id}_")),
            (_, (Meaning::Function(id), [])) => Value::Function(id),
            (_, (Meaning::Data(id), [])) if !self.module.types[id].is_value() => {
                return refuse(path, "the name of a type in the place of a value", "give the value another name");
            }
            (_, (Meaning::Data(id), [])) => Value::Constructor(self.any_instance(id), 0),
            (_, (Meaning::Variant(Head::Data(id), index), []))
                if matches!(self.module.types[id].variants[index].fields, Fields::Named(_)) =>
            {
                return refuse(path, "the name of a variant without its braces", "add them, or use another name");
            }
            (_, (Meaning::Variant(Head::Data(id), index), [])) => Value::Constructor(self.any_instance(id), index),
            (_, (Meaning::Variant(head, index), [])) => Value::Constructor(head.into(), index),
            (_, (Meaning::Library(name), [])) if name == "mem::size_of" => return self.size_of(path, last),
            (_, (Meaning::Library(name), rest)) if Ty::of_library(&name, 64).is_none() => {
                if let Some(generic) = path.segments.iter().find(|segment| !segment.arguments.is_none()) {
                    let what = "the generic arguments of a trait or a function";
                    return refuse(&generic.arguments, what, "annotate the result or an argument instead");
                }
                Value::Library([&[name], rest].concat().join("::"))
            }
            (_, (Meaning::Data(_) | Meaning::Alias(_) | Meaning::Library(_), [_])) => self.type_or_member(path)?,
            (_, (meaning, _)) => return self.unknown(path, &meaning),
        };
        match (value, last) {
            (value, PathArguments::None) => Ok(value),
            (Value::Constructor(ty, index), _) => {
                Ok(Value::Constructor(Ty::new(ty.head, self.type_arguments(last)?), index))
            }
            _ => refuse(last, "a function's generic arguments", "annotate the result or an argument instead"),
        }
    }

    /// The function `size_of::<T>`, for a type whose layout Rust fixes.
    fn size_of(&mut self, path: &Path, arguments: &PathArguments) -> Result<Value> {
        fn bytes(ty: &Ty) -> Option<u32> {
            match ty.head {
                Head::Bool => Some(1),
                Head::Char => Some(4),
                Head::Integer(number) | Head::Size(number) => Some(number.bits() / 8),
                Head::Array(length) => bytes(&ty.parts[0])?.checked_mul(length as u32),
                _ => None,
            }
        }
        self.program.depends_on_width = true;
        match self.type_arguments(arguments)?.first().and_then(bytes) {
            Some(bytes) => Ok(Value::Constant(format!("(|()| ({bytes}: {}))", self.program.model.size()))),
            None => refuse(path, "the size of this type, which the compiler may choose", "write the number"),
        }
    }

    /// The struct or the variant that `path` names before braces.
    pub(super) fn braced(&mut self, qualifier: Option<&QSelf>, path: &Path) -> Result<(Ty, usize)> {
        let value = match self.resolve(&words(path), Namespace::Type) {
            _ if qualifier.is_some() => self.value(qualifier, path)?,
            (Meaning::Variant(Head::Data(id), index), []) => Value::Constructor(self.any_instance(id), index),
            (Meaning::Variant(head, index), []) => Value::Constructor(head.into(), index),
            _ => self.type_or_member(path)?,
        };
        let last = &path.segments.last().expect("a path has a segment").arguments;
        match value {
            // `Enum::Variant::<T>` is `Enum::<T>::Variant`.
            Value::Constructor(Ty { head: head @ Head::Data(id), .. }, index)
                if self.module.types[id].is_enum && !last.is_none() =>
            {
                Ok((Ty::new(head, self.type_arguments(last)?), index))
            }
            Value::Constructor(ty, index) if matches!(ty.head, Head::Data(_)) => Ok((ty, index)),
            _ => refuse(path, "braces after this path", "use round brackets"),
        }
    }

    fn type_or_member(&mut self, path: &Path) -> Result<Value> {
        let (ty, rest) = self.type_at(path)?;
        let is_last_generic = path.segments.last().is_some_and(|last| !last.arguments.is_none());
        match (&rest[..], ty.head) {
            ([], Head::Data(id)) if !self.module.types[id].is_enum => Ok(Value::Constructor(ty, 0)),
            ([_], _) if is_last_generic && words(path)[0] == "Self" => {
                self.unknown(path, &Meaning::Library(String::new()))
            }
            ([name], _) => self.member(path, ty, name),
            _ => self.unknown(path, &Meaning::Library(String::new())),
        }
    }

    /// `ty::name`
    fn member(&mut self, path: &Path, ty: Ty, name: &str) -> Result<Value> {
        if let Some(index) = self.module.variant_names(ty.head).iter().position(|variant| variant == name) {
            return Ok(Value::Constructor(ty, index));
        }
        let mut constants = self.module.constants.iter().enumerate().filter(|(_, constant)| {
            let owner = constant.owner.filter(|&owner| self.module.impls[owner].item.trait_.is_none());
            word(constant.name) == name && owner.and_then(|owner| self.owner_of(owner)).map(Head::Data) == Some(ty.head)
        });
        if let Some((id, constant)) = constants.next() {
            return match (constant.is_skipped, ty.parts.is_empty()) {
                (true, _) => self.unknown(path, &Meaning::Skipped),
                (_, false) => refuse(path, "a constant of a generic type", "move it out of the `impl`"),
                _ => Ok(Value::Constant(format!("constant{id}_"))),
            };
        }
        Ok(match (ty.head, ty.parts.first().map(|part| part.erased().head), name) {
            (Head::Integer(_) | Head::Size(_), _, "MIN" | "MAX" | "BITS") => Value::Constant(format!("{ty}::{name}")),
            (Head::NonZero, Some(Head::Integer(number)), "MIN" | "MAX") => {
                let is_one = name == "MIN" && !number.is_signed();
                let value = if is_one { format!("1{}", number.name()) } else { format!("{}::{name}", number.name()) };
                Value::Constant(format!("NonZero({value})"))
            }
            (Head::Duration, _, "ZERO") => Value::Constant("Duration(0, 0)".to_owned()),
            (Head::Duration, _, "MAX") => {
                Value::Constant(format!("Duration({}, {})", u64::MAX, std::time::Duration::MAX.subsec_nanos()))
            }
            (Head::Char, _, "MIN") => Value::Constant(character(char::MIN)),
            (Head::Char, _, "MAX") => Value::Constant(character(char::MAX)),
            (Head::Char, _, "REPLACEMENT_CHARACTER") => Value::Constant(character(char::REPLACEMENT_CHARACTER)),
            _ => Value::Associated(ty, name.to_owned()),
        })
    }

    /// A constructor's name in the calculus, and the names of its fields.
    pub(super) fn constructor(&self, head: Head, index: usize) -> (String, Vec<String>) {
        let Head::Data(id) = head else {
            let has_field = head == Head::Result || (head, index) == (Head::Option, 1);
            return (head.variant(index), Vec::from_iter(has_field.then(|| "0".to_owned())));
        };
        let data = &self.module.types[id];
        let fields = data.variants[index].fields.iter().enumerate();
        let names = fields.map(|(position, field)| field.ident.as_ref().map_or(position.to_string(), word));
        (if data.is_enum { head.variant(index) } else { head.to_string() }, names.collect())
    }
}
