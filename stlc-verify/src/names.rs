//! What a path means, by Rust's rules: the scopes from the innermost, and then the prelude.

use std::collections::{HashMap, HashSet};

use syn::ext::IdentExt;
use syn::{Ident, ItemUse, Path, UseTree};

use crate::attributes::is_skipped;
use crate::report::{Result, refuse};
use crate::ty::{Head, Ty};

#[derive(Clone, PartialEq)]
pub(crate) enum Meaning {
    /// A struct or an enum of the module. As a value it is the struct's constructor.
    Data(usize),
    Alias(usize),
    Function(usize),
    /// A trait of the module. A plain one has no generics, and hides no type behind `impl`.
    Trait {
        is_plain: bool,
    },
    /// A constant's number, and its value if that is written as a literal.
    Constant(usize, Option<usize>),
    Variant(Head, usize),
    /// A path within `core`, such as `cmp::Ordering`. It need not exist, or be modelled.
    Library(String),
    Skipped,
    /// What is defined outside the module.
    Outside,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Namespace {
    Type,
    Value,
    Macro,
}

/// The items of the module, or of a block.
#[derive(Default)]
pub(crate) struct Scope {
    items: [HashMap<String, Meaning>; 3],
    /// An import counts in every namespace, since nothing says which it is in.
    imports: HashMap<String, Meaning>,
    globs: HashMap<String, Meaning>,
    has_outside_import: bool,
    pub(crate) imported_paths: Vec<Vec<String>>,
}

/// The modules of `core` that hold the prelude's names, with those names.
const PRELUDE: [(&str, &[&str]); 9] = [
    ("option", &["Option"]),
    ("result", &["Result"]),
    ("clone", &["Clone"]),
    ("marker", &["Copy", "Send", "Sized", "Sync"]),
    ("cmp", &["Eq", "Ord", "PartialEq", "PartialOrd"]),
    ("convert", &["From", "Into", "TryFrom", "TryInto"]),
    ("default", &["Default"]),
    ("ops", &["Drop"]),
    ("iter", &["IntoIterator", "Iterator"]),
];

pub(crate) fn word(ident: &Ident) -> String {
    ident.unraw().to_string()
}

/// The segments of `path`. A leading `::` is an empty one.
pub(crate) fn words(path: &Path) -> Vec<String> {
    let root = path.leading_colon.as_ref().map(|_| String::new());
    root.into_iter().chain(path.segments.iter().map(|segment| word(&segment.ident))).collect()
}

impl Scope {
    pub(crate) fn define(&mut self, namespace: Namespace, name: &Ident, meaning: Meaning) {
        self.items[namespace as usize].insert(word(name), meaning);
    }

    pub(crate) fn get(&self, namespace: Namespace, name: &str) -> Option<&Meaning> {
        self.items[namespace as usize].get(name).or_else(|| self.imports.get(name)).or_else(|| self.globs.get(name))
    }

    /// Each meaning that the value `name` may have here. An import hides a glob's name only if it is a value too.
    pub(crate) fn values<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Meaning> + use<'a> {
        [&self.items[Namespace::Value as usize], &self.imports, &self.globs]
            .map(|names| names.get(name))
            .into_iter()
            .flatten()
    }

    /// Whether it declares a trait, or imports something that may be one of any kind.
    pub(crate) fn imports_from_outside(&self) -> bool {
        self.has_outside_import
            || self.items[Namespace::Type as usize]
                .values()
                .any(|it| matches!(it, Meaning::Skipped | Meaning::Trait { .. }))
    }

    /// Adds the names of `uses`. `outer` are the scopes around this one, and `variants` lists those of an enum.
    pub(crate) fn import(
        &mut self,
        uses: &[&ItemUse],
        outer: &[&Scope],
        variants: &dyn Fn(Head) -> Vec<String>,
    ) -> Result<()> {
        let mut leaves = Vec::new();
        for item in uses {
            let first = leaves.len();
            flatten(&item.tree, item.leading_colon.iter().map(|_| String::new()).collect(), &mut leaves);
            if is_skipped(&item.attrs) {
                // Its names are in scope in some builds, so they can be relied on in none.
                leaves[first..].iter_mut().for_each(|leaf| leaf.path.clear());
            }
        }
        self.imports.extend(leaves.iter().filter_map(|leaf| Some((leaf.name.clone()?, Meaning::Outside))));
        self.imported_paths.extend(leaves.iter().filter(|leaf| !leaf.path.is_empty()).map(|leaf| leaf.path.clone()));
        // Two imports of one name are in two namespaces, and nothing says which is in which.
        let mut seen = HashSet::new();
        let repeated: HashSet<_> =
            leaves.iter().filter_map(|leaf| leaf.name.as_ref()).filter(|&name| !seen.insert(name)).collect();
        // One import may start with another. A longer chain than this stays unknown, and is refused where it is used.
        for is_last in [false, false, true] {
            for Leaf { path, name, tree } in &leaves {
                let scopes = [outer, &[&*self]].concat();
                let (meaning, rest) = resolve(&scopes, path, Namespace::Type);
                self.has_outside_import |= is_last && meaning == Meaning::Outside;
                // The imported item may lack the namespace in which the name already has a meaning. Rust then keeps that one.
                let is_taken = |name: &String| {
                    (Ty::of_library(name, 64).is_some() && path.last().is_some_and(|last| last != name))
                        || outer.iter().any(|scope| scope.items[Namespace::Value as usize].contains_key(name))
                };
                if rest.is_empty() && name.as_ref().is_some_and(is_taken) {
                    return refuse(tree, "a `use` whose name has another meaning too", "import it under another name");
                }
                let head = match &meaning {
                    Meaning::Data(id) => Some(Head::Data(*id)),
                    Meaning::Library(path) => Ty::of_library(path, 64).map(|ty| ty.head),
                    _ => None,
                };
                let members = head.map_or_else(Vec::new, variants).into_iter().enumerate();
                let mut members = members.filter_map(|(index, name)| Some((name, Meaning::Variant(head?, index))));
                match (name, rest) {
                    (Some(name), _) if repeated.contains(name) => {}
                    (Some(name), []) => _ = self.imports.insert(name.clone(), meaning),
                    (Some(name), [member]) => {
                        let variant = members.find(|(variant, _)| variant == member);
                        self.imports.insert(name.clone(), variant.map_or(Meaning::Outside, |(_, meaning)| meaning));
                    }
                    (None, []) if head.is_some_and(|head| !variants(head).is_empty()) => self.globs.extend(members),
                    (None, _) if is_last => {
                        return refuse(tree, "a glob from outside, which may hide any name", "list the names");
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }
}

/// One path of a `use`, with the name that it binds unless it is a glob.
struct Leaf<'a> {
    path: Vec<String>,
    name: Option<String>,
    tree: &'a UseTree,
}

fn flatten<'a>(tree: &'a UseTree, mut path: Vec<String>, leaves: &mut Vec<Leaf<'a>>) {
    let (last, rename) = match tree {
        UseTree::Path(inner) => {
            path.push(word(&inner.ident));
            return flatten(&inner.tree, path, leaves);
        }
        UseTree::Group(group) => return group.items.iter().for_each(|tree| flatten(tree, path.clone(), leaves)),
        UseTree::Glob(_) => return leaves.push(Leaf { path, name: None, tree }),
        UseTree::Name(name) => (&name.ident, None),
        UseTree::Rename(rename) => (&rename.ident, Some(word(&rename.rename))),
    };
    path.extend((last != "self").then(|| word(last)));
    leaves.push(Leaf { name: rename.or_else(|| path.last().cloned()), path, tree });
}

/// The meaning of the start of `path`, and the segments after it, which name a member of a type or a trait.
pub(crate) fn resolve<'a>(scopes: &[&Scope], path: &'a [String], namespace: Namespace) -> (Meaning, &'a [String]) {
    let (scopes, path, sees_prelude) = match path {
        [root, rest @ ..] if root.is_empty() => {
            (&[][..], rest, rest.first().is_some_and(|it| it == "core" || it == "std"))
        }
        [root, rest @ ..] if root == "self" && !rest.is_empty() => (&scopes[..1], rest, false),
        _ => (scopes, path, true),
    };
    let Some((first, mut rest)) = path.split_first() else { return (Meaning::Outside, path) };
    let namespace = if rest.is_empty() { namespace } else { Namespace::Type };
    let found = scopes.iter().rev().find_map(|scope| scope.get(namespace, first));
    let mut meaning =
        found.cloned().or_else(|| sees_prelude.then(|| in_prelude(first, namespace))).unwrap_or(Meaning::Outside);
    while let (Meaning::Library(within), [next, after @ ..]) = (&meaning, rest) {
        let is_module = !within.contains(|letter: char| letter.is_uppercase()) && Ty::of_library(within, 64).is_none();
        if !is_module {
            break;
        }
        let inner = if within.is_empty() || within == "primitive" { next.clone() } else { format!("{within}::{next}") };
        (meaning, rest) = (Meaning::Library(inner), after);
    }
    (meaning, rest)
}

pub(crate) fn in_prelude(name: &str, namespace: Namespace) -> Meaning {
    match (name, namespace) {
        (_, Namespace::Macro) => Meaning::Library(name.to_owned()),
        ("None", Namespace::Value) => Meaning::Variant(Head::Option, 0),
        ("Some", Namespace::Value) => Meaning::Variant(Head::Option, 1),
        ("Ok", Namespace::Value) => Meaning::Variant(Head::Result, 0),
        ("Err", Namespace::Value) => Meaning::Variant(Head::Result, 1),
        (_, Namespace::Value) => Meaning::Outside,
        ("core" | "std", _) => Meaning::Library(String::new()),
        ("str" | "f32" | "f64", _) => Meaning::Library(name.to_owned()),
        _ if Ty::of_library(name, 64).is_some() => Meaning::Library(name.to_owned()),
        _ => match PRELUDE.iter().find(|(_, names)| names.contains(&name)) {
            Some((module, _)) => Meaning::Library(format!("{module}::{name}")),
            None => Meaning::Outside,
        },
    }
}
