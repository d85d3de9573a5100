//! The first pass: lists the items of a module, and gives each name its meaning.

use std::collections::HashSet;

use proc_macro2::Span;
use quote::ToTokens;
use syn::{
    Attribute, Block, Expr, Fields, FnArg, GenericParam, Generics, Ident, ImplItem, Item, ItemConst, ItemImpl,
    ItemStatic, ItemTrait, ItemType, Lit, Path, ReceiverKind, ReturnType, Signature, StaticMutability, TraitItem, Type,
};

use crate::attributes::{self, Attributes, Bearer, is_skipped};
use crate::names::{self, Meaning, Namespace, Scope, word, words};
use crate::report::{Problem, Result, SKIP, refusal, refuse};
use crate::ty::Head;

#[derive(Default)]
pub(crate) struct Module<'a> {
    /// Whether it is a function, which sees the names around it.
    pub(crate) is_alone: bool,
    pub(crate) scope: Scope,
    pub(crate) types: Vec<Data<'a>>,
    pub(crate) aliases: Vec<&'a ItemType>,
    pub(crate) constants: Vec<Constant<'a>>,
    pub(crate) functions: Vec<Function<'a>>,
    pub(crate) impls: Vec<Impl<'a>>,
    /// The functions that its traits declare.
    trait_methods: Vec<&'a Signature>,
    pub(crate) problems: Vec<Problem>,
}

/// A struct or an enum.
pub(crate) struct Data<'a> {
    pub(crate) name: &'a Ident,
    pub(crate) generics: &'a Generics,
    pub(crate) is_enum: bool,
    /// A struct has one.
    pub(crate) variants: Vec<Variant<'a>>,
    pub(crate) attributes: Result<Attributes>,
    /// The traits of `core` that it derives.
    pub(crate) derives: HashSet<String>,
}

pub(crate) struct Variant<'a> {
    pub(crate) name: &'a Ident,
    pub(crate) fields: &'a Fields,
    pub(crate) discriminant: Option<&'a Expr>,
    pub(crate) is_default: bool,
}

pub(crate) struct Constant<'a> {
    pub(crate) name: &'a Ident,
    pub(crate) owner: Option<usize>,
    pub(crate) ty: &'a Type,
    pub(crate) value: &'a Expr,
    pub(crate) is_skipped: bool,
}

pub(crate) struct Function<'a> {
    pub(crate) signature: &'a Signature,
    pub(crate) body: &'a Block,
    /// The `impl` that it is in.
    pub(crate) owner: Option<usize>,
    pub(crate) attributes: Result<Attributes>,
    pub(crate) is_skipped: bool,
}

pub(crate) struct Impl<'a> {
    pub(crate) item: &'a ItemImpl,
    pub(crate) is_skipped: bool,
}

impl Data<'_> {
    /// Whether its name is also a constructor.
    pub(crate) fn is_value(&self) -> bool {
        !self.is_enum && !matches!(self.variants[0].fields, Fields::Named(_))
    }
}

impl Function<'_> {
    /// The `T` of a result that is a `&mut T`.
    pub(crate) fn lent_result(&self) -> Option<&Type> {
        let ReturnType::Type(_, ty) = &self.signature.output else { return None };
        if let Type::Reference(it) = &**ty { it.mutability.as_ref().map(|_| &*it.elem) } else { None }
    }

    /// Whether the parameter at `position` is a `&mut`.
    pub(crate) fn is_lent(&self, position: usize) -> bool {
        match self.signature.inputs.iter().nth(position) {
            Some(FnArg::Receiver(receiver)) => matches!(receiver.kind, ReceiverKind::Reference(_, _, Some(_))),
            Some(FnArg::Typed(typed)) => matches!(&*typed.ty, Type::Reference(it) if it.mutability.is_some()),
            None => false,
        }
    }
}

/// The value of `expr`, if it is a literal that can be an array's length.
pub(crate) fn literal_length(expr: &Expr) -> Option<usize> {
    match expr {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) => number.base10_parse().ok(),
        _ => None,
    }
}

impl<'a> Module<'a> {
    /// Fails if nothing can be verified. A mistake within one item is kept in `problems`, or with the item.
    pub(crate) fn read(item: &'a Item) -> Result<Module<'a>> {
        let items = match item {
            Item::Mod(syn::ItemMod { content: Some((_, items)), attrs, .. }) => {
                Attributes::read(attrs, Bearer::Other)?;
                items.as_slice()
            }
            Item::Fn(_) => std::slice::from_ref(item),
            _ => {
                let mut problem = refusal(item, "this item", "put `#[stlc::verify]` on an inline `mod`, or on a `fn`");
                problem.place = [Span::call_site(); 2];
                return Err(problem);
            }
        };
        let mut module = Module { is_alone: matches!(item, Item::Fn(_)), ..Module::default() };
        for item in items {
            if let Err(problem) = module.add(item) {
                module.problems.push(*problem);
            }
        }
        let uses = items.iter().filter_map(|item| if let Item::Use(item) = item { Some(item) } else { None });
        let mut scope = std::mem::take(&mut module.scope);
        scope.import(&uses.collect::<Vec<_>>(), &[], &|head| module.variant_names(head))?;
        for data in &mut module.types {
            let derives = data.attributes.iter().flat_map(|attributes| &attributes.derives);
            data.derives = derives.filter_map(|path| library_name(&scope, path, Namespace::Macro)).collect();
        }
        module.scope = scope;
        let traits = items.iter().filter_map(|item| if let Item::Trait(item) = item { Some(item) } else { None });
        traits.filter(|item| !is_skipped(&item.attrs)).for_each(|item| module.add_default_constants(item));
        Ok(module)
    }

    pub(crate) fn has_invariants(&self) -> bool {
        self.types.iter().any(|data| data.attributes.as_ref().is_ok_and(|it| !it.invariants.is_empty()))
    }

    /// Whether `value` names a function that has a `requires`. One that has none is proved to meet those of its callees.
    pub(crate) fn may_break_a_requires(&self, value: &Expr) -> bool {
        let text = value.to_token_stream().to_string();
        let names: HashSet<_> = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').collect();
        let has_requires = |it: &&Function<'_>| it.attributes.as_ref().is_ok_and(|it| !it.requires.is_empty());
        let mut guarded = self.functions.iter().filter(has_requires).map(|it| word(&it.signature.ident));
        // An import may give the function another name.
        guarded.any(|name| names.contains(&*name) || self.scope.imported_paths.iter().any(|path| path.contains(&name)))
    }

    /// Adds the constants to which a trait gives a value. No path to one is modelled, but it must keep the contracts.
    fn add_default_constants(&mut self, item: &'a ItemTrait) {
        for member in &item.items {
            let TraitItem::Const(syn::TraitItemConst { attrs, ident: name, ty, default: Some((_, value)), .. }) =
                member
            else {
                continue;
            };
            let is_generic = item.generics.params.iter().any(|it| !matches!(it, GenericParam::Lifetime(_)));
            let is_scalar = matches!(ty, Type::Path(it) if it.qself.is_none()
                && it.path.get_ident().is_some_and(|it| item.generics.type_params().all(|param| param.ident != *it))
                && library_name(&self.scope, &it.path, Namespace::Type).is_some());
            let is_harmless = (is_scalar || !self.has_invariants()) && !self.may_break_a_requires(value);
            match (is_skipped(attrs) || is_harmless, is_generic) {
                (true, _) => {}
                (_, true) => {
                    let what = "a generic trait's default constant, which may break a contract";
                    self.problems.push(*refusal(name, what, &format!("write it in each `impl`, or {SKIP}")));
                }
                _ => match attributes::admit_within(ty).and_then(|()| attributes::admit_within(value)) {
                    Ok(()) => self.constants.push(Constant { name, owner: None, ty, value, is_skipped: false }),
                    Err(problem) => self.problems.push(*problem),
                },
            }
        }
    }

    pub(crate) fn variant_names(&self, head: Head) -> Vec<String> {
        match head {
            Head::Data(id) if self.types[id].is_enum => {
                self.types[id].variants.iter().map(|it| word(it.name)).collect()
            }
            _ => head.library_variants().iter().map(|&name| name.to_owned()).collect(),
        }
    }

    /// Whether the `impl` with this number is of a [plain](Meaning::Trait) trait of the module.
    pub(crate) fn is_of_plain_trait(&self, id: usize) -> bool {
        self.impls[id].item.trait_.as_ref().is_some_and(|(path, _)| {
            matches!(
                names::resolve(&[&self.scope], &words(path), Namespace::Type),
                (Meaning::Trait { is_plain: true }, [])
            )
        })
    }

    /// Whether a trait may declare `function` with a bound that its `impl` lacks. rustc types a call by the trait's bounds,
    /// which can decide the type of a literal.
    pub(crate) fn may_drop_a_bound(&self, function: &Signature) -> bool {
        let text = |it: &Generics| format!("{} {}", it.to_token_stream(), it.where_clause.to_token_stream());
        let declared = self.trait_methods.iter().filter(|it| word(&it.ident) == word(&function.ident));
        declared.map(|it| &it.generics).any(|generics| {
            generics.type_params().any(|param| !param.bounds.is_empty() || generics.where_clause.is_some())
                && text(generics) != text(&function.generics)
        })
    }

    /// The functions of this name in any `impl`.
    pub(crate) fn methods(&self, name: &str) -> impl Iterator<Item = &Function<'a>> {
        self.functions.iter().filter(move |it| it.owner.is_some() && word(&it.signature.ident) == name)
    }

    /// Whether an `impl` of a trait has a function of this name. Only such an `impl` can be for one of `core`'s iterators.
    pub(crate) fn has_trait_method(&self, name: &str) -> bool {
        self.methods(name).any(|method| method.owner.is_some_and(|id| self.impls[id].item.trait_.is_some()))
    }

    fn define(&mut self, namespace: Namespace, name: &Ident, attributes: &[Attribute], meaning: Meaning) {
        let is_skipped = is_skipped(attributes);
        self.scope.define(namespace, name, if is_skipped { Meaning::Skipped } else { meaning });
    }

    fn add(&mut self, item: &'a Item) -> Result<()> {
        match item {
            Item::Fn(item) => {
                self.define(Namespace::Value, &item.sig.ident, &item.attrs, Meaning::Function(self.functions.len()));
                self.add_function(&item.attrs, &item.sig, &item.block, None);
                Ok(())
            }
            // No type that is modelled can change behind a `&`, so a `static` is a constant.
            Item::Const(ItemConst { attrs, ident: name, ty, expr: value, .. })
            | Item::Static(ItemStatic {
                attrs,
                ident: name,
                ty,
                expr: value,
                mutability: StaticMutability::None,
                ..
            }) => {
                self.define(
                    Namespace::Value,
                    name,
                    attrs,
                    Meaning::Constant(self.constants.len(), literal_length(value)),
                );
                self.constants.push(Constant { name, owner: None, ty, value, is_skipped: is_skipped(attrs) });
                plain(attrs, &[ty, value])
            }
            Item::Struct(item) => {
                if !matches!(item.fields, Fields::Named(_)) {
                    self.define(Namespace::Value, &item.ident, &item.attrs, Meaning::Data(self.types.len()));
                }
                let variant = Variant { name: &item.ident, fields: &item.fields, discriminant: None, is_default: true };
                self.add_data(&item.attrs, &item.ident, &item.generics, false, vec![variant]);
                Ok(())
            }
            Item::Enum(item) => {
                let variants = item.variants.iter().map(|variant| Variant {
                    name: &variant.ident,
                    fields: &variant.fields,
                    discriminant: variant.discriminant.as_ref().map(|(_, value)| value),
                    is_default: variant.attrs.iter().any(|attribute| attribute.path().is_ident("default")),
                });
                self.add_data(&item.attrs, &item.ident, &item.generics, true, variants.collect());
                let mut variants = item.variants.iter().filter(|_| !is_skipped(&item.attrs));
                variants.try_for_each(|variant| Attributes::read(&variant.attrs, Bearer::Member).map(drop))
            }
            Item::Type(item) => {
                self.define(Namespace::Type, &item.ident, &item.attrs, Meaning::Alias(self.aliases.len()));
                self.aliases.push(item);
                plain(&item.attrs, &[&item.generics, &item.ty])
            }
            Item::Impl(item) => self.add_impl(item),
            Item::Use(item) => plain(&item.attrs, &[]),
            Item::Mod(item) => {
                self.leave_out(&item.attrs, Namespace::Type, &item.ident, "a module within a module")?;
                attributes::find(&item.attrs, "macro_use").map_or(Ok(()), |it| {
                    refuse(&it.meta, "a `macro_use`, which may hide any macro", "move this module out")
                })
            }
            Item::Static(item) => self.leave_out(&item.attrs, Namespace::Value, &item.ident, "a `static mut`"),
            Item::Trait(item) => self.add_trait(item),
            Item::Union(item) => self.leave_out(&item.attrs, Namespace::Type, &item.ident, "a union"),
            Item::Macro(syn::ItemMacro { attrs, ident: Some(name), .. }) => {
                self.leave_out(attrs, Namespace::Macro, name, "a macro's definition")
            }
            Item::Macro(item) => refuse(
                &item.mac.path,
                "a macro among the items, which may define any name",
                "move it out of the module",
            ),
            _ => refuse(item, "this kind of item", "move it out of the module"),
        }
    }

    /// Records an item that is not modelled, and fails unless it is skipped.
    fn leave_out(&mut self, attributes: &[Attribute], namespace: Namespace, name: &Ident, what: &str) -> Result<()> {
        self.scope.define(namespace, name, Meaning::Skipped);
        if is_skipped(attributes) { Ok(()) } else { refuse(name, what, SKIP) }
    }

    fn add_data(
        &mut self,
        attributes: &[Attribute],
        name: &'a Ident,
        generics: &'a Generics,
        is_enum: bool,
        variants: Vec<Variant<'a>>,
    ) {
        self.define(Namespace::Type, name, attributes, Meaning::Data(self.types.len()));
        if !is_skipped(attributes) {
            let attributes = Attributes::read(attributes, Bearer::Type).and_then(|read| {
                for field in variants.iter().flat_map(|variant| variant.fields) {
                    Attributes::read(&field.attrs, Bearer::Member)?;
                    attributes::admit_within(&field.ty)?;
                }
                attributes::admit_within(generics)?;
                variants.iter().try_for_each(|variant| attributes::admit_within(&variant.discriminant)).map(|()| read)
            });
            self.types.push(Data { name, generics, is_enum, variants, attributes, derives: HashSet::new() });
        }
    }

    fn add_function(&mut self, written: &[Attribute], signature: &'a Signature, body: &'a Block, owner: Option<usize>) {
        let is_skipped = is_skipped(written) || owner.is_some_and(|owner| self.impls[owner].is_skipped);
        let attributes = Attributes::read(written, Bearer::Function).and_then(|read| {
            attributes::admit_within(signature).and_then(|()| attributes::admit_within(body)).map(|()| read)
        });
        self.functions.push(Function { signature, body, owner, attributes, is_skipped });
    }

    /// A trait has no code of its own to prove. That of each `impl` is proved for its type.
    fn add_trait(&mut self, item: &'a ItemTrait) -> Result<()> {
        let hides_a_type = item
            .items
            .iter()
            .any(|it| matches!(it, TraitItem::Fn(it) if it.sig.output.to_token_stream().to_string().contains("impl ")));
        let is_plain = item.generics.params.is_empty() && !hides_a_type;
        let methods = item.items.iter().filter_map(|it| if let TraitItem::Fn(it) = it { Some(&it.sig) } else { None });
        self.trait_methods.extend(methods);
        self.define(Namespace::Type, &item.ident, &item.attrs, Meaning::Trait { is_plain });
        plain(&item.attrs, &[])?;
        item.items.iter().filter(|_| !is_skipped(&item.attrs)).try_for_each(|member| match member {
            TraitItem::Fn(it) if it.default.is_some() && !is_skipped(&it.attrs) => refuse(
                &it.sig.ident,
                "a trait's default method, which runs on any type",
                &format!("write it in each `impl`, or {SKIP}"),
            ),
            TraitItem::Fn(it) => plain(&it.attrs, &[]),
            TraitItem::Const(it) => plain(&it.attrs, &[]),
            TraitItem::Type(it) => plain(&it.attrs, &[]),
            _ => refuse(member, "this kind of item", "leave the trait out with `#[stlc::skip]`"),
        })
    }

    fn add_impl(&mut self, item: &'a ItemImpl) -> Result<()> {
        let (owner, is_left_out) = (Some(self.impls.len()), is_skipped(&item.attrs));
        self.impls.push(Impl { item, is_skipped: is_left_out });
        let implemented = item.trait_.as_ref().map(|(path, _)| path);
        let mut outcome = plain(&item.attrs, &[&item.generics, &implemented, &item.self_ty]);
        for member in &item.items {
            let own = match member {
                ImplItem::Fn(function) => {
                    self.add_function(&function.attrs, &function.sig, &function.block, owner);
                    Ok(())
                }
                ImplItem::Const(syn::ImplItemConst { attrs, ident: name, ty, expr: value, .. }) => {
                    self.constants.push(Constant {
                        name,
                        owner,
                        ty,
                        value,
                        is_skipped: is_left_out || is_skipped(attrs),
                    });
                    plain(attrs, &[ty, value])
                }
                ImplItem::Type(ty) => plain(&ty.attrs, &[&ty.ty]),
                _ => refuse(member, "this kind of item", "move it to an `impl` that has `#[stlc::skip]`"),
            };
            outcome = outcome.and(own);
        }
        if is_left_out { Ok(()) } else { outcome }
    }
}

/// Checks the attributes on and within an item that takes no contract.
fn plain(attributes: &[Attribute], contents: &[&dyn ToTokens]) -> Result<()> {
    if is_skipped(attributes) {
        return Ok(());
    }
    Attributes::read(attributes, Bearer::Other)
        .and_then(|_| contents.iter().try_for_each(|part| attributes::admit_within(part)))
}

/// The last segment of `path`, if the path leads into `core`.
pub(crate) fn library_name(scope: &Scope, path: &Path, namespace: Namespace) -> Option<String> {
    match names::resolve(&[scope], &words(path), namespace) {
        (Meaning::Library(path), []) => path.rsplit("::").next().map(str::to_owned),
        _ => None,
    }
}
