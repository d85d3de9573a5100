//! Attributes: the contracts, those that change nothing, and the rest, which are refused.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Ident, LitInt, Meta, Path, Token};

use crate::report::{Result, SKIP, ends, refuse};

/// The attributes that only this crate reads. They are removed before rustc sees them.
const OURS: [&str; 6] = ["requires", "ensures", "invariant", "unwind", "stlc::skip", "stlc_macros::skip"];
/// The attributes that have no effect on what code computes.
const INERT: [&str; 14] = [
    "allow",
    "automatically_derived",
    "cold",
    "deny",
    "deprecated",
    "doc",
    "expect",
    "forbid",
    "inline",
    "must_use",
    "non_exhaustive",
    "rustfmt::skip",
    "track_caller",
    "warn",
];

/// The attributes that would change what a type means in some builds, and the words that no macro can be named.
const NO_HELPERS: [&str; 7] = ["default", "derive", "repr", "crate", "self", "Self", "super"];
/// The derives of `core`. None has an attribute that stands on the type.
const DERIVES: [&str; 9] = ["Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];

/// What an attribute stands on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bearer {
    Function,
    Type,
    /// A field or a variant. No macro can stand there, so an unknown attribute belongs to a derive.
    Member,
    Other,
}

pub(crate) struct Contract {
    pub(crate) condition: Expr,
    pub(crate) place: [Span; 2],
    /// The attribute as it was written, without its brackets.
    pub(crate) text: String,
}

#[derive(Default)]
pub(crate) struct Attributes {
    pub(crate) requires: Vec<Contract>,
    pub(crate) ensures: Vec<Contract>,
    pub(crate) invariants: Vec<Contract>,
    pub(crate) unwind: Option<u32>,
    pub(crate) derives: Vec<Path>,
    /// Whether a `cfg_attr` may derive `Clone`.
    pub(crate) may_derive_clone: bool,
    /// The unknown attributes of a type, which are taken to belong to a derive. A guard confirms that none is a macro.
    pub(crate) helpers: Vec<Ident>,
    /// The words of each `repr`.
    pub(crate) representation: Vec<String>,
}

fn name_of(path: &Path) -> String {
    path.segments.iter().map(|segment| segment.ident.unraw().to_string()).collect::<Vec<_>>().join("::")
}

/// Whether the tokens between an attribute's brackets are one of [`OURS`].
pub(crate) fn is_ours(tokens: TokenStream) -> bool {
    // A `$name:meta` of a `macro_rules!` is in invisible brackets.
    if let Some(TokenTree::Group(group)) = tokens.clone().into_iter().next() {
        return group.delimiter() == Delimiter::None && is_ours(group.stream());
    }
    let path = tokens.into_iter().take_while(|tree| !matches!(tree, TokenTree::Group(_)));
    OURS.contains(&path.map(|tree| tree.to_string()).collect::<String>().trim_start_matches("::"))
}

/// Whether an item is left out, by `#[stlc::skip]` or `#[cfg(test)]`.
pub(crate) fn is_skipped(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| match (name_of(attribute.path()).as_str(), &attribute.meta) {
        ("stlc::skip" | "stlc_macros::skip", _) => true,
        ("cfg", Meta::List(list)) => list.tokens.to_string() == "test",
        _ => false,
    })
}

/// The first attribute that is `word`, or is a `cfg_attr` that holds `word`.
pub(crate) fn find<'a>(attributes: &'a [Attribute], word: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|attribute| match (name_of(attribute.path()), &attribute.meta) {
        (name, Meta::List(list)) if name == "cfg_attr" => list
            .tokens
            .to_string()
            .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
            .any(|it| it == word),
        (name, _) => name == word,
    })
}

impl Attributes {
    pub(crate) fn read(attributes: &[Attribute], bearer: Bearer) -> Result<Attributes> {
        let mut read = Attributes { may_derive_clone: find(attributes, "Clone").is_some(), ..Attributes::default() };
        for attribute in attributes {
            match (name_of(attribute.path()).as_str(), bearer) {
                ("requires", Bearer::Function) => read.requires.push(contract(attribute)?),
                ("ensures", Bearer::Function) => read.ensures.push(contract(attribute)?),
                ("invariant", Bearer::Type) => read.invariants.push(contract(attribute)?),
                ("unwind", Bearer::Function) => read.unwind = Some(attribute.parse_args::<LitInt>()?.base10_parse()?),
                ("derive", Bearer::Type) => {
                    read.derives.extend(attribute.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)?);
                }
                ("repr", Bearer::Type) => {
                    let words = attribute.meta.require_list()?.tokens.clone().into_iter();
                    read.representation.extend(words.map(|word| word.to_string().replace("r#", "")));
                }
                _ => admit(&attribute.meta, bearer, &mut read.helpers)?,
            }
        }
        if let Some(unknown) =
            read.helpers.first().filter(|_| bearer == Bearer::Type && !has_foreign_derive(attributes))
        {
            return may_rewrite(unknown, &unknown.to_string());
        }
        if let Some(derive) = find(attributes, "Default").filter(|_| !read.invariants.is_empty()) {
            return refuse(
                &derive.meta,
                "a `Default` under a `cfg`, which may break the `invariant`",
                "derive it in every build",
            );
        }
        Ok(read)
    }
}

fn contract(attribute: &Attribute) -> Result<Contract> {
    let list = attribute.meta.require_list()?;
    admit_within(&list.tokens)?;
    let written = list.delimiter.span().join().source_text().unwrap_or_else(|| format!("({})", list.tokens));
    let text = name_of(&list.path) + &written.split_whitespace().collect::<Vec<_>>().join(" ");
    Ok(Contract { condition: attribute.parse_args()?, place: ends(&list.tokens), text })
}

/// Whether a type derives, in some build, a trait that is not `core`'s.
fn has_foreign_derive(attributes: &[Attribute]) -> bool {
    fn is_foreign(meta: &Meta) -> bool {
        let parts =
            meta.require_list().and_then(|it| it.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated));
        let mut parts = parts.iter().flatten();
        match name_of(meta.path()).as_str() {
            "derive" => parts.any(|part| !DERIVES.contains(&&*name_of(part.path()))),
            "cfg_attr" => parts.any(is_foreign),
            _ => false,
        }
    }
    attributes.iter().any(|attribute| is_foreign(&attribute.meta))
}

fn may_rewrite<T>(attribute: &dyn ToTokens, name: &str) -> Result<T> {
    refuse(attribute, &format!("the attribute `{name}`, which may rewrite the code"), &format!("remove it, or {SKIP}"))
}

/// Fails unless the attribute leaves the meaning of its bearer as it is, or may be one of a derive's `helpers`.
fn admit(meta: &Meta, bearer: Bearer, helpers: &mut Vec<Ident>) -> Result<()> {
    match (name_of(meta.path()).as_str(), bearer) {
        ("cfg", _) => refuse(meta, "code under a `cfg`", &format!("put the `cfg` on the whole module, or {SKIP}")),
        ("cfg_attr", _) => {
            let parts = meta.require_list()?.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated)?;
            // What such a derive gives is taken to be absent, so nothing can rely on it.
            let mut others = parts.iter().skip(1).filter(|part| !part.path().is_ident("derive"));
            others
                .try_for_each(|part| admit(part, if bearer == Bearer::Member { Bearer::Type } else { bearer }, helpers))
        }
        ("invariant", _) => refuse(meta, "an `invariant` here", "put it directly on a struct or an enum"),
        (name, _) if OURS.contains(&name) => {
            refuse(meta, &format!("`{name}` here"), "put it directly on a function of the module")
        }
        (_, Bearer::Member) => Ok(()),
        (name, _) if INERT.contains(&name) || name.starts_with("clippy::") => Ok(()),
        ("repr", Bearer::Type) if matches!(&*meta.require_list()?.tokens.to_string(), "C" | "transparent") => Ok(()),
        (name, Bearer::Type) if !NO_HELPERS.contains(&name) && meta.path().get_ident().is_some() => {
            helpers.extend(meta.path().get_ident().map(Ident::unraw));
            Ok(())
        }
        (name, _) => may_rewrite(meta, name),
    }
}

/// Checks each attribute within a body, a signature or an expression.
pub(crate) fn admit_within(node: &dyn ToTokens) -> Result<()> {
    let mut follows_hash = false;
    for tree in node.to_token_stream() {
        match &tree {
            TokenTree::Group(group) if follows_hash && group.delimiter() == Delimiter::Bracket => {
                admit(&syn::parse2(group.stream())?, Bearer::Other, &mut Vec::new())?;
            }
            TokenTree::Group(group) => admit_within(&group.stream())?,
            _ => {}
        }
        follows_hash =
            matches!(&tree, TokenTree::Punct(it) if it.as_char() == '#' || (follows_hash && it.as_char() == '!'));
    }
    Ok(())
}
