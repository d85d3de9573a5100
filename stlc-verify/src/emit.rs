//! The item that rustc compiles. It is made of the user's own tokens, so it need not be valid Rust, as it is not while it is
//! being typed in an editor.

use std::collections::HashMap;

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;

use crate::attributes::is_ours;
use crate::prove::Findings;
use crate::report::Verdict;

/// How deep within brackets a contract is looked for. One that is in its place is at most two deep.
const DEEPEST: usize = 8;

/// `written` without the contracts, with what was proved in the documentation, and with `guards` at the start of its body.
pub(crate) fn item(written: TokenStream, findings: &Findings, guards: TokenStream) -> TokenStream {
    let proved = findings.names.iter().zip(&findings.verdicts).filter(|(_, verdict)| verdict.is_proved);
    let documentation = proved.map(|(name, verdict)| (identity(name), documentation(verdict))).collect();
    guarded(rewritten(&written, &documentation, 0).unwrap_or(written), &guards)
}

fn guarded(item: TokenStream, guards: &TokenStream) -> TokenStream {
    let mut trees = Vec::from_iter(item);
    if let Some(TokenTree::Group(body)) = trees.last_mut().filter(|_| !guards.is_empty()) {
        // A `$body:block` of a `macro_rules!` is in invisible brackets.
        if body.delimiter() == Delimiter::None {
            *body = refilled(body, guarded(body.stream(), guards));
            return trees.into_iter().collect();
        }
        let inner = Vec::from_iter(body.stream());
        let attributes =
            inner.chunks(3).take_while(|it| matches!(it, [hash, bang, _] if is(hash, '#') && is(bang, '!'))).count();
        let (attributes, rest) = inner.split_at(3 * attributes);
        *body = refilled(body, quote!(#(#attributes)* #guards #(#rest)*));
    }
    trees.into_iter().collect()
}

/// Tells two functions of one name apart. A span can be compared only by its `Debug` text.
fn identity(name: &Ident) -> String {
    format!("{name} {:?}", name.span())
}

fn is(tree: &TokenTree, symbol: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == symbol)
}

fn is_word(tree: &TokenTree, words: &[&str]) -> bool {
    matches!(tree, TokenTree::Ident(ident) if words.iter().any(|word| ident == word))
}

fn refilled(group: &Group, tokens: TokenStream) -> Group {
    let mut refilled = Group::new(group.delimiter(), tokens);
    refilled.set_span(group.span());
    refilled
}

fn documentation(verdict: &Verdict) -> TokenStream {
    let mut lines = vec![String::new()];
    if verdict.contracts.is_empty() {
        lines
            .push(" Proved while compiling: on all valid arguments, this function ends and does not panic.".to_owned());
    } else {
        lines.push(" Proved while compiling: on all valid arguments, this function ends, does not panic, and keeps this contract.".to_owned());
        lines.push(" ```text".to_owned());
        lines.extend(verdict.contracts.iter().map(|contract| format!(" #[{contract}]")));
        lines.push(" ```".to_owned());
    }
    quote!(#(#[doc = #lines])*)
}

/// `None` if nothing changes, so that rustc gets the very tokens back.
fn rewritten(tokens: &TokenStream, documentation: &HashMap<String, TokenStream>, depth: usize) -> Option<TokenStream> {
    let (mut trees, mut has_changed) = (Vec::<TokenTree>::new(), false);
    for tree in tokens.clone() {
        match (&trees[..], &tree) {
            ([.., hash], TokenTree::Group(group)) if is(hash, '#') && is_ours(group.stream()) => {
                trees.pop();
                has_changed = true;
                continue;
            }
            // A macro's input is its own, and a module within may be verified by itself.
            ([.., bang], TokenTree::Group(_)) if is(bang, '!') => {}
            ([.., keyword, _], TokenTree::Group(_))
                if is(keyword, '!') || (depth > 0 && is_word(keyword, &["mod"])) => {}
            (_, TokenTree::Group(group)) if depth < DEEPEST => {
                if let Some(inner) = rewritten(&group.stream(), documentation, depth + 1) {
                    trees.push(refilled(group, inner).into());
                    has_changed = true;
                    continue;
                }
            }
            ([.., keyword], TokenTree::Ident(name)) if is_word(keyword, &["fn"]) => {
                if let Some(lines) = documentation.get(&identity(name)) {
                    let is_qualifier = |tree: &&TokenTree| match tree {
                        TokenTree::Group(group) => {
                            matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None)
                        }
                        tree => {
                            matches!(tree, TokenTree::Literal(_)) || is_word(tree, &["fn", "pub", "const", "extern"])
                        }
                    };
                    let start = trees.len() - trees.iter().rev().take_while(is_qualifier).count();
                    trees.splice(start..start, lines.clone());
                    has_changed = true;
                }
            }
            _ => {}
        }
        trees.push(tree);
    }
    has_changed.then(|| trees.into_iter().collect())
}
