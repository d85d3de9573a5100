//! Declarations of types, each after those that it mentions.

use std::collections::HashMap;
use std::sync::Arc;

use super::order::condition_cannot_choose;
use super::{Exported, Unit};
use crate::check::scope::TypeMeaning;
use crate::check::{Checker, TypeSite};
use crate::error::{Error, Result, brief, quoted};
use crate::syntax::item::{Item, ItemKind, TypeBody, TypeItem};
use crate::syntax::name::{Ident, Name};
use crate::types::decl::{Decl, DeclKind, Variant};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Waiting,
    /// It waits for a type that it mentions.
    Open,
    /// Open, and on a cycle.
    Recursive,
    Done,
}

impl Unit<'_, '_> {
    pub(super) fn types(&mut self, items: &[Arc<Item>]) {
        let mut declared: Vec<(&Arc<Item>, &Ident, Option<&TypeItem>)> = Vec::new();
        let mut places: HashMap<Name, usize> = HashMap::new();
        for item in items {
            let (name, definition) = match &item.kind {
                ItemKind::Type(definition) => (&definition.name, Some(definition)),
                ItemKind::Broken { keyword: "type" | "struct" | "enum", name: Some(name), .. } => (name, None),
                _ => continue,
            };
            if *places.entry(name.name.clone()).or_insert(declared.len()) < declared.len() {
                self.report(match item.preamble.condition() {
                    Some(condition) => condition_cannot_choose(&name.name).at(condition),
                    None => Error::scope(name.span, format!("the type {} is declared twice", quoted(name)))
                        .help("rename one"),
                });
            } else {
                declared.push((item, name, definition));
            }
        }
        let mentions = |place: usize| declared[place].2.map_or_else(Vec::new, mentioned_names).into_iter();
        let mut states = vec![State::Waiting; declared.len()];
        for root in 0..declared.len() {
            let mut path = Vec::new();
            path.extend((states[root] == State::Waiting).then(|| (root, mentions(root))));
            while let Some((place, rest)) = path.last_mut() {
                let place = *place;
                if states[place] == State::Waiting {
                    states[place] = State::Open;
                }
                let Some(mention) = rest.next() else {
                    let (item, name, definition) = declared[place];
                    self.declare_type(item, name, definition.filter(|_| states[place] == State::Open));
                    states[place] = State::Done;
                    path.pop();
                    continue;
                };
                match places.get(&mention.name).map(|&other| (other, states[other])) {
                    Some((other, State::Waiting)) => path.push((other, mentions(other))),
                    Some((other, State::Open)) if !self.loader.has_given_up() => {
                        let cycle = path.iter().map(|&(place, _)| place).skip_while(|&place| place != other);
                        let names: Vec<&Ident> = cycle
                            .inspect(|&place| states[place] = State::Recursive)
                            .map(|place| declared[place].1)
                            .collect();
                        self.report(recursive_type(&names, mention));
                    }
                    Some((_, State::Recursive)) => states[place] = State::Recursive,
                    _ => {}
                }
            }
        }
    }

    fn declare_type(&mut self, item: &Arc<Item>, name: &Ident, definition: Option<&TypeItem>) {
        if self.check(name.span, |checker| Ok(Some(checker.admit_type_name(name)))).is_none()
            && !self.loader.has_given_up()
        {
            return;
        }
        if let (Some(condition), Some(TypeMeaning::Alias { .. })) =
            (item.preamble.condition(), self.loaded.scope.types.get(&name.name))
        {
            self.report(condition_cannot_choose(&name.name).at(condition));
        }
        self.loader.type_items.insert(name.name.clone(), item.clone());
        let meaning =
            definition.and_then(|definition| self.check(name.span, |checker| meaning_of(checker, definition)));
        let meaning = meaning.and_then(|meaning| {
            self.attempt(self.names().admit_type(&name.name, &meaning).map(|()| meaning), name.span)
        });
        if item.signature().is_some() {
            self.export(
                item,
                if let Some(TypeMeaning::Declared(decl)) = &meaning {
                    Exported::Data(decl.clone())
                } else {
                    Exported::Failed
                },
            );
        }
        self.loaded.scope.add_type(name.name.clone(), meaning.unwrap_or(TypeMeaning::Failed));
    }
}

fn mentioned_names(definition: &TypeItem) -> Vec<&Ident> {
    let mut generics: Vec<&Name> = definition.generics.iter().map(|generic| &generic.name).collect();
    generics.sort_unstable();
    definition.body.names().into_iter().filter(|name| generics.binary_search(&&name.name).is_err()).collect()
}

fn recursive_type(cycle: &[&Ident], mention: &Ident) -> Error {
    let mut error = Error::typing(mention.span, format!("the type {} is recursive", quoted(mention)));
    if cycle.len() > 1 {
        let names: Vec<String> = cycle.iter().chain([&mention]).map(|name| format!("`{name}`")).collect();
        error = error.note(brief(&names.join(" holds ")));
    }
    error
        .note("with recursive types a function can be applied to itself, so programs would no longer end")
        .help("use a tuple of fixed size, or the Church lists of the prelude")
}

fn meaning_of(checker: &mut Checker<'_>, definition: &TypeItem) -> Result<Option<TypeMeaning>> {
    let (name, params) = (definition.name.name.clone(), checker.declare_generics(&definition.generics));
    let resolve = |checker: &mut Checker<'_>, ty| {
        checker.resolve_type(ty, TypeSite::Definition).and_then(|ty| checker.table.export_with(ty, &params))
    };
    let (kind, what) = match &definition.body {
        TypeBody::Opaque => return Ok(Some(TypeMeaning::Declared(Decl::opaque(name)))),
        TypeBody::Alias(ty) => return Ok(Some(TypeMeaning::Alias { params: params.len(), ty: resolve(checker, ty)? })),
        TypeBody::Struct(_) => (DeclKind::Struct, "field"),
        TypeBody::Enum(_) => (DeclKind::Enum, "variant"),
    };
    let members = definition.body.members();
    checker.require_distinct(&mut members.iter().map(|member| &member.name), what);
    let mut variants = Vec::new();
    for member in members {
        let label = if kind == DeclKind::Struct { member.name.name.clone() } else { "".into() };
        let fields =
            member.types.iter().map(|ty| Ok((label.clone(), resolve(checker, ty)?))).collect::<Result<Vec<_>>>()?;
        variants.push(Variant { name: member.name.name.clone(), fields });
    }
    if kind == DeclKind::Struct {
        variants =
            vec![Variant { name: name.clone(), fields: variants.into_iter().flat_map(|field| field.fields).collect() }];
    }
    if !checker.has_failed() {
        let mut is_used = vec![false; params.len()];
        variants
            .iter()
            .flat_map(|variant| &variant.fields)
            .flat_map(|(_, ty)| ty.variables())
            .for_each(|number| is_used[number] = true);
        for (generic, _) in definition.generics.iter().zip(is_used).filter(|(_, is_used)| !is_used) {
            checker.fail(
                Error::typing(generic.span, format!("the type parameter {} is never used", quoted(generic)))
                    .help("remove it"),
            );
        }
    }
    Ok(Some(TypeMeaning::Declared(Decl::new(name, params.len(), kind, variants))))
}
