//! `#[derive(Data)]`: the declaration is read as a block of its own, with a `use` for each type that its fields name.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use stlc_core::numbers::Numeric;

use super::{Block, Home, Role};
use crate::tokens::opened;

/// Types that the checker knows, or refuses with a reason of its own.
const KNOWN: [&str; 11] = ["bool", "Option", "Result", "usize", "isize", "f32", "f64", "char", "str", "String", "Vec"];
/// Types of the standard library. Were they looked up, rustc would say only that it finds no macro.
const STANDARD: [&str; 18] = [
    "Arc",
    "BTreeMap",
    "BTreeSet",
    "Box",
    "Cell",
    "Cow",
    "Duration",
    "HashMap",
    "HashSet",
    "Instant",
    "Mutex",
    "NonZero",
    "PathBuf",
    "PhantomData",
    "Rc",
    "RefCell",
    "SystemTime",
    "VecDeque",
];

/// What an `impl` for the type must repeat.
pub(crate) struct Bounds {
    pub(crate) name: Ident,
    /// Each followed by a comma.
    pub(crate) predicates: TokenStream,
}

impl Bounds {
    pub(super) fn written(&self) -> TokenStream {
        let Bounds { name, predicates } = self;
        quote!(: #name #predicates)
    }

    pub(super) fn read(written: TokenStream) -> Bounds {
        let mut trees = written.into_iter().skip(1);
        let Some(TokenTree::Ident(name)) = trees.next() else { unreachable!("`written` starts with the name") };
        Bounds { name, predicates: trees.collect() }
    }
}

type Refusal = (Span, String);

pub(crate) fn derive(input: TokenStream) -> TokenStream {
    match read(opened(input, &|_| true)) {
        Ok((bounds, body)) => {
            Block { home: Home::of_derive(), role: Role::Derive(bounds), body, answers: TokenStream::new() }.advance()
        }
        Err((span, message)) => quote_spanned!(span=> ::core::compile_error! { #message }),
    }
}

fn mark(tree: &TokenTree) -> Option<char> {
    if let TokenTree::Punct(punct) = tree { Some(punct.as_char()) } else { None }
}

/// Where the first of `marks` is that no `<` encloses, or else the end.
fn find(trees: &[TokenTree], marks: &[char]) -> usize {
    let (mut depth, mut is_after_dash) = (0_usize, false);
    let position = trees.iter().position(|tree| {
        let found = mark(tree).filter(|&found| !(found == '>' && is_after_dash));
        is_after_dash =
            matches!(tree, TokenTree::Punct(punct) if punct.as_char() == '-' && punct.spacing() == Spacing::Joint);
        let is_it = depth == 0 && found.is_some_and(|found| marks.contains(&found));
        depth = (depth + usize::from(found == Some('<'))).saturating_sub(usize::from(found == Some('>')));
        is_it
    });
    position.unwrap_or(trees.len())
}

fn split(mut trees: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    std::iter::from_fn(move || {
        let (part, rest) = trees.split_at(find(trees, &[',']));
        trees = rest.get(1..).unwrap_or_default();
        Some(part).filter(|part| !part.is_empty())
    })
}

fn read(trees: Vec<TokenTree>) -> Result<(Bounds, TokenStream), Refusal> {
    let keyword =
        trees.iter().position(|tree| matches!(tree, TokenTree::Ident(word) if word == "struct" || word == "enum"));
    let Some((head @ [.., keyword, TokenTree::Ident(name)], mut rest)) =
        keyword.and_then(|at| trees.split_at_checked(at + 2))
    else {
        return Err((Span::call_site(), "`Data` can be derived for a struct or an enum".into()));
    };
    let (mut fields, mut predicates) = (Fields { own: vec![name.clone()], uses: Vec::new() }, TokenStream::new());
    if rest.first().and_then(mark) == Some('<') {
        let params;
        (params, rest) = rest[1..].split_at(find(&rest[1..], &['>']));
        rest = &rest[1..];
        for param in split(params) {
            match &param[..find(param, &['='])] {
                [TokenTree::Ident(name), bounds @ ..] if name != "const" => {
                    fields.own.push(name.clone());
                    predicates.extend((!bounds.is_empty()).then(|| quote!(#name #(#bounds)*,)));
                }
                _ => {
                    return Err((param[0].span(), "a type with `Data` takes no lifetime or `const` parameters".into()));
                }
            }
        }
    }
    let (body, clause) = match rest {
        [clause @ .., TokenTree::Group(body)] => (Some(body), clause),
        [TokenTree::Group(body), clause @ .., _] => (Some(body), clause),
        _ => (None, &[][..]),
    };
    predicates.extend(split(clause.get(1..).unwrap_or_default()).map(|predicate| quote!(#(#predicate)*,)));
    let end = body.is_none_or(|body| body.delimiter() != Delimiter::Brace).then(|| quote!(;));
    let body = body
        .map(|body| if keyword.to_string() == "enum" { fields.variants(body) } else { fields.list(body) })
        .transpose()?;
    let (uses, generics) = (&fields.uses, &fields.own[1..]);
    Ok((Bounds { name: name.clone(), predicates }, quote!(#(use #uses;)* #(#head)* <#(#generics),*> #body #end)))
}

struct Fields {
    /// The type's name, and then its parameters.
    own: Vec<Ident>,
    uses: Vec<TokenStream>,
}

impl Fields {
    fn variants(&mut self, body: &Group) -> Result<TokenTree, Refusal> {
        let (mut output, mut is_after_name) = (Vec::new(), false);
        for tree in opened(body.stream(), &|_| true) {
            output.push(match &tree {
                TokenTree::Group(fields) if is_after_name => self.list(fields)?,
                _ => tree.clone(),
            });
            is_after_name = matches!(tree, TokenTree::Ident(_));
        }
        Ok(regrouped(body, output.into_iter().collect()))
    }

    /// Fields or types between commas. Each path in them is cut to its last name.
    fn list(&mut self, group: &Group) -> Result<TokenTree, Refusal> {
        let trees = opened(group.stream(), &|_| true);
        let (mut output, mut at) = (Vec::new(), 0);
        let is_path_mark = |at: usize| matches!(trees.get(at..at + 2), Some([TokenTree::Punct(first), second]) if first.as_char() == ':' && first.spacing() == Spacing::Joint && mark(second) == Some(':'));
        while let Some(tree) = trees.get(at) {
            let start = at;
            while is_path_mark(at)
                || (matches!(&trees[at], TokenTree::Ident(name) if name != "pub") && is_path_mark(at + 1))
            {
                at += if is_path_mark(at) { 2 } else { 3 };
            }
            let is_field_name = trees.get(at + 1).and_then(mark) == Some(':');
            let is_restriction = start > 0 && trees[start - 1].to_string() == "pub" && is_restriction(tree);
            output.push(match &trees[at] {
                TokenTree::Group(inner) if inner.delimiter() == Delimiter::Parenthesis && !is_restriction => {
                    self.list(inner)?
                }
                TokenTree::Ident(name) if !is_field_name => self.ty(name, &trees[start..=at])?,
                tree => tree.clone(),
            });
            at += 1;
        }
        Ok(regrouped(group, output.into_iter().collect()))
    }

    fn ty(&mut self, name: &Ident, path: &[TokenTree]) -> Result<TokenTree, Refusal> {
        let text = name.to_string();
        let is_integer = Numeric::ALL[1..].iter().any(|ty| ty.name() == text);
        if STANDARD.iter().any(|standard| *standard == text || text.starts_with("NonZero")) {
            let holds = "a field holds `bool`, integers, tuples, `Option`, `Result`, and types that derive `Data`";
            return Err((name.span(), format!("a term cannot hold a `{text}`\nnote: {holds}")));
        }
        let path: TokenStream = path.iter().cloned().collect();
        let is_known = is_integer
            || KNOWN.contains(&&*text)
            || self.own.contains(name)
            || stlc_core::syntax::name::keyword(&text).is_some();
        if !is_known && self.uses.iter().all(|known| known.to_string() != path.to_string()) {
            self.uses.push(path);
        }
        Ok(name.clone().into())
    }
}

/// Whether it is the `(crate)` of a `pub(crate)`, and not a tuple.
fn is_restriction(tree: &TokenTree) -> bool {
    let TokenTree::Group(group) = tree else { return false };
    let words: Vec<String> = group.stream().into_iter().map(|tree| tree.to_string()).collect();
    matches!(&words[..], [only] if ["crate", "self", "super"].contains(&&**only))
        || words.first().is_some_and(|first| first == "in")
}

fn regrouped(like: &Group, stream: TokenStream) -> TokenTree {
    let mut group = Group::new(like.delimiter(), stream);
    group.set_span(like.span());
    group.into()
}
