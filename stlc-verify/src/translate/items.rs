//! Structs, enums, constants, and the heads of `impl`s.

use std::collections::HashSet;
use std::mem;

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, Fields, Path};

use super::places::Kind;
use super::{Translator, broken_value};
use crate::attributes::Attributes;
use crate::module::{Data, library_name, literal_length};
use crate::names::{Meaning, Namespace, word, words};
use crate::program::{Cause, DataType, Variant};
use crate::report::{Result, SKIP, ends, refuse};
use crate::ty::{Head, Ty, construct};

/// Each trait of `core` whose `impl`s are chosen as Rust chooses them, with its one function.
pub(crate) const TRAITS: [(&str, &str); 29] = [
    ("Add", "add"),
    ("Sub", "sub"),
    ("Mul", "mul"),
    ("Div", "div"),
    ("Rem", "rem"),
    ("BitAnd", "bitand"),
    ("BitOr", "bitor"),
    ("BitXor", "bitxor"),
    ("Shl", "shl"),
    ("Shr", "shr"),
    ("AddAssign", "add_assign"),
    ("SubAssign", "sub_assign"),
    ("MulAssign", "mul_assign"),
    ("DivAssign", "div_assign"),
    ("RemAssign", "rem_assign"),
    ("BitAndAssign", "bitand_assign"),
    ("BitOrAssign", "bitor_assign"),
    ("BitXorAssign", "bitxor_assign"),
    ("ShlAssign", "shl_assign"),
    ("ShrAssign", "shr_assign"),
    ("Neg", "neg"),
    ("Not", "not"),
    ("From", "from"),
    ("TryFrom", "try_from"),
    ("Default", "default"),
    ("Clone", "clone"),
    ("PartialEq", "eq"),
    ("PartialOrd", "partial_cmp"),
    ("Ord", "cmp"),
];

/// Whether `name` is one of [`TRAITS`].
pub(crate) fn is_modelled(name: &str) -> bool {
    TRAITS.iter().any(|(known, _)| *known == name)
}

impl Translator<'_> {
    pub(super) fn data(&mut self, id: usize) {
        let (data, head) = (&self.module.types[id], Head::Data(id));
        let (name, first) = (word(data.name), self.program.invariants.len());
        let invariants = data.attributes.as_ref().map_or(&[][..], |attributes| &attributes.invariants);
        self.program.invariants.extend(invariants.iter().map(|contract| (contract.place, name.clone())));
        let default_variant = data.variants.iter().position(|variant| variant.is_default);
        self.program.model.types.push(DataType {
            name,
            is_enum: data.is_enum,
            variants: Vec::new(),
            default_variant,
            derives: data.derives.clone(),
            invariants: first..first + invariants.len(),
        });
        self.add_item(&format!("struct {head}(Missing);"), |this| this.declaration(id));
        if data.is_enum {
            self.add_item(&broken_value(&format!("discriminant{id}_")), |this| this.discriminants(id));
        }
        for (number, invariant) in (first..).zip(invariants) {
            self.add_item(&broken_value(&format!("invariant{number}_")), |this| {
                let ty = this.enter_data(id)?;
                this.item.is_invariant = true;
                let receiver = this.new_variable(Some(&syn::Ident::new("self", invariant.place[0])), Kind::Immutable);
                let head = format!("fn invariant{number}_{}(v{}: {ty}) -> bool", this.generics(), receiver.id);
                this.body.variables.push(receiver);
                Ok(format!("{}{head} {{ {} }}", this.mark(invariant.place), this.condition(invariant)?))
            });
        }
        if !invariants.is_empty() && data.derives.contains("Default") {
            self.add_item("", |this| {
                let (ty, mark) = (this.enter_data(id)?, this.mark([data.name.span(); 2]));
                let value = format!("(Host::default(()): {ty})");
                Ok(format!("{mark}fn default{id}_{}(_: ()) -> bool {{ Host::returns({value}) }}", this.generics()))
            });
        }
    }

    /// Refuses a derived `Clone` that could break the type's invariant, since it calls one that is written.
    pub(super) fn derived_clone(&mut self, id: usize) {
        let types = &self.module.types;
        let is_derived = |id: usize| {
            types[id].derives.contains("Clone") || types[id].attributes.as_ref().is_ok_and(|it| it.may_derive_clone)
        };
        if self.program.model.types[id].invariants.is_empty() || !is_derived(id) {
            return;
        }
        self.add_item("", |this| {
            let (whole, mut seen) = (Ty::from(Head::Data(id)), HashSet::new());
            let mut todo = vec![&whole];
            while let Some(ty) = todo.pop() {
                match ty.head {
                    Head::Reference => continue,
                    Head::Data(part) if !is_derived(part) => {
                        let what = format!(
                            "a derived `Clone` that may break the `invariant`, since that of `{}` is not derived",
                            types[part].name
                        );
                        return refuse(types[id].name, &what, "derive `Clone` for each type in it");
                    }
                    Head::Data(part) if seen.insert(part) => {
                        let fields = this.program.model.types[part].variants.iter().flat_map(|variant| &variant.fields);
                        todo.extend(fields.map(|(_, field)| field));
                    }
                    _ => {}
                }
                todo.extend(&ty.parts);
            }
            Ok(String::new())
        });
    }

    /// Brings the generics of a type into scope, and makes it `Self`.
    fn enter_data(&mut self, id: usize) -> Result<Ty> {
        self.declare_generics(self.module.types[id].generics)?;
        let ty = Ty::new(Head::Data(id), (0..self.item.generics.len()).map(|it| Head::Generic(it).into()).collect());
        self.item.self_type = Some(ty.clone());
        Ok(ty)
    }

    fn declaration(&mut self, id: usize) -> Result<String> {
        let (Data { name, is_enum, variants, attributes, .. }, head) = (&self.module.types[id], Head::Data(id));
        attributes.as_ref().map_err(Clone::clone)?;
        self.enter_data(id)?;
        if variants.is_empty() {
            return refuse(name, "an enum with no variant", SKIP);
        }
        let mut cases = Vec::new();
        for (index, variant) in variants.iter().enumerate() {
            let mut fields = Vec::new();
            for (position, field) in variant.fields.iter().enumerate() {
                if field.default.is_some() {
                    return refuse(field, "a field with a default value", "implement `Default`");
                }
                fields.push((field.ident.as_ref().map_or(position.to_string(), word), self.ty(&field.ty)?));
            }
            let name = if *is_enum { format!("Case{index}") } else { format!("{head}{}", self.generics()) };
            cases.push(construct(&name, &fields.iter().map(|(_, ty)| ty.to_string()).collect::<Vec<_>>()));
            let (has_braces, is_unit) =
                (matches!(variant.fields, Fields::Named(_)), matches!(variant.fields, Fields::Unit));
            self.program.model.types[id].variants.push(Variant {
                name: word(variant.name),
                fields,
                has_braces,
                is_unit,
            });
        }
        let mark = self.mark([name.span(); 2]);
        Ok(match is_enum {
            true => format!("{mark}enum {head}{} {{ {} }}", self.generics(), cases.join(", ")),
            false => format!("{mark}struct {};", cases[0]),
        })
    }

    /// The function from an enum to its discriminant, by which it is cast and ordered.
    fn discriminants(&mut self, id: usize) -> Result<String> {
        let (data, ty) = (&self.module.types[id], self.enter_data(id)?);
        let words = data.attributes.iter().flat_map(|attributes: &Attributes| &attributes.representation);
        let mut names = words.map(String::as_str).chain(["isize"]);
        let integer = names.find_map(|name| Ty::of_library(name, self.program.model.width)).expect("`isize` is a type");
        let (mut start, mut offset, mut arms) = ("0".to_owned(), 0, String::new());
        for (index, variant) in data.variants.iter().enumerate() {
            if let Some(value) = variant.discriminant {
                self.program.depends_on_width |=
                    matches!(integer.head, Head::Size(_)) && literal_length(value).is_none();
                let constant = self.new_constant();
                (start, offset) = (format!("constant{constant}_"), 0);
                self.define_constant(&start, value, |_| Ok(integer.clone()))?;
                if literal_length(value).is_none() {
                    self.claim_constant(constant, variant.name, value);
                }
            }
            let pattern = construct(&ty.head.variant(index), &vec!["_".to_owned(); variant.fields.len()]);
            // From a negative start the offset may be past the type's range, though the sum is not.
            arms += &format!("{pattern} => ({start}: {integer}).wrapping_add(({offset}: u32) as {integer}), ");
            offset += 1;
        }
        let (mark, generics) = (self.mark([data.name.span(); 2]), self.generics());
        Ok(match data.variants.is_empty() {
            true => String::new(),
            false => {
                format!("{mark}fn discriminant{id}_{generics}(value: {ty}) -> {integer} {{ match value {{ {arms} }} }}")
            }
        })
    }

    /// Brings the generics of an `impl` into scope, and makes its type `Self`. Gives its trait, with the trait's argument.
    pub(super) fn enter_impl(&mut self, id: usize) -> Result<Option<(String, Ty)>> {
        let item = self.module.impls[id].item;
        self.item.owner = Some(id);
        self.declare_generics(&item.generics)?;
        let ty = self.ty(&item.self_ty)?;
        self.item.self_type = Some(ty.clone());
        let Some((path, _)) = &item.trait_ else { return Ok(None) };
        let name = library_name(&self.module.scope, path, Namespace::Type);
        let Some(name) = name.filter(|name| is_modelled(name)) else {
            return self.other_trait(path).map(|name| Some((name, ty)));
        };
        let arguments = &path.segments.last().expect("a path has a segment").arguments;
        let argument = self.type_arguments(arguments)?.pop().unwrap_or(ty.clone());
        if matches!(&*name, "PartialEq" | "PartialOrd") && argument != ty && !self.module.impls[id].is_skipped {
            return match argument.erased().substituted(&[]).may_be(&ty.erased().substituted(&[])) {
                true => refuse(path, "a comparison of two types that may differ only in a `&`, or in `usize`", SKIP),
                false => self.other_trait(path).map(|name| Some((name, ty))),
            };
        }
        Ok(Some((name, argument)))
    }

    /// How to name a trait that no operator uses. The name is none of [`TRAITS`].
    fn other_trait(&self, path: &Path) -> Result<String> {
        if matches!(self.resolve(&words(path), Namespace::Type).0, Meaning::Library(it) if it.starts_with("fmt::")) {
            return refuse(path, "code that formats", "leave the `impl` out with `#[stlc::skip]`");
        }
        let written = self.outside_the_impl(path.to_token_stream()).to_string();
        let written = written.replace(" :: ", "::").replace(" < ", "<").replace(" >", ">").replace("& ", "&");
        Ok(if is_modelled(&written) { format!("self::{written}") } else { written })
    }

    /// `tokens` without the names that only the current `impl` has: `Self`, its generics and its lifetimes.
    fn outside_the_impl(&self, tokens: TokenStream) -> TokenStream {
        let item = self.module.impls[self.item.owner.expect("it is in an `impl`")].item;
        let mut is_lifetime = false;
        let each = tokens.into_iter().map(|tree| {
            let follows_quote =
                mem::replace(&mut is_lifetime, matches!(&tree, TokenTree::Punct(it) if it.as_char() == '\''));
            match tree {
                TokenTree::Ident(name) if follows_quote || self.item.generics.contains(&word(&name)) => {
                    Ident::new("_", name.span()).into_token_stream()
                }
                TokenTree::Ident(name) if name == "Self" => {
                    let own = item.self_ty.to_token_stream();
                    // `Self` within the type itself is an error of rustc's, and must not recurse here.
                    if own.to_string().contains("Self") { own } else { self.outside_the_impl(own) }
                }
                TokenTree::Group(group) => {
                    Group::new(group.delimiter(), self.outside_the_impl(group.stream())).into_token_stream()
                }
                tree => tree.into(),
            }
        });
        each.collect()
    }

    /// Refuses the `impl`s that change what other code means, also where they are left out.
    pub(super) fn impl_header(&mut self, id: usize) {
        let item = self.module.impls[id].item;
        let Some((path, _)) = &item.trait_ else { return };
        self.add_item("", |this| match library_name(&this.module.scope, path, Namespace::Type).as_deref() {
            Some(name @ ("Drop" | "Deref")) if this.owner_of(id).is_some() => {
                let what = format!("a type that implements `{name}`, whose code runs where no call is written");
                refuse(path, &what, "leave the type out too, with `#[stlc::skip]`")
            }
            _ => Ok(String::new()),
        });
    }

    pub(super) fn constant(&mut self, id: usize) {
        let (constant, name) = (&self.module.constants[id], format!("constant{id}_"));
        if constant.is_skipped || (constant.name == "_" && !self.module.may_break_a_requires(constant.value)) {
            return;
        }
        self.add_item("", |this| {
            let ty = |this: &mut Self| {
                constant.owner.map(|owner| this.enter_impl(owner)).transpose()?;
                match this.item.generics.is_empty() {
                    true => this.ty(constant.ty),
                    false => refuse(constant.name, "a constant in a generic `impl`", "move it out of the `impl`"),
                }
            };
            this.define_constant(&name, constant.value, ty)?;
            this.claim_constant(id, constant.name, constant.value);
            Ok(String::new())
        });
    }

    /// Claims that a constant keeps the contracts, whether or not it is used. rustc sees to it that it does not panic.
    pub(super) fn claim_constant(&mut self, id: usize, name: &Ident, value: &Expr) {
        if self.module.has_invariants() || self.module.may_break_a_requires(value) {
            let mark = self.mark([name.span(); 2]);
            self.program.text += &format!("{mark}fn valid{id}_(_: ()) -> bool {{ Host::returns(constant{id}_) }}\n");
            self.program.claimed_constants.insert(id, (word(name), name.span()));
        }
    }

    pub(super) fn new_constant(&mut self) -> usize {
        self.constants += 1;
        self.constants - 1
    }

    /// Declares a constant. It sees the items in scope, and no variable.
    pub(super) fn define_constant(
        &mut self,
        name: &str,
        value: &Expr,
        ty: impl FnOnce(&mut Self) -> Result<Ty>,
    ) -> Result<()> {
        let outer = mem::take(&mut self.body);
        self.add_text(&broken_value(name), |this| {
            let (ty, place) = (ty(this)?, ends(value));
            let term = this.closed(place, Some(ty.clone()), |this| this.expression(value))?;
            Ok(format!("{}const {name}: {ty} = {term};", this.mark(place)))
        })?;
        self.body = outer;
        Ok(())
    }

    /// The term that panics with this message.
    pub(super) fn saying(&mut self, message: String) -> Cause {
        self.program.messages.push(message);
        Cause::Said(self.program.messages.len() - 1)
    }
}
