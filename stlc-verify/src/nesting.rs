//! A bound on how deeply the input nests.
//!
//! `syn` and the translation recurse, and cannot move to a larger stack, since a macro's tokens belong to its thread.

use std::mem;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::report::{Result, refuse};

/// The most levels. Unoptimized, one takes up to some 10 KB of stack.
const DEEPEST: usize = 160;
/// The path of a `use` is a tree, so each colon of a path past these is a level.
const FREE_COLONS: usize = 8;

/// What is known of the statement, or the element of a list, that is being read.
#[derive(Default)]
struct Run {
    /// The `<`s that no `>` has closed. A comma ends nothing between those, or once a closure has begun.
    angles: usize,
    has_closure: bool,
    /// The `<<`s since the last `>`. Each is two `<`s if a `>` follows, as in `A<<B as C>::D, E>`.
    shifts: usize,
    /// The colons of the current path.
    colons: usize,
}

/// Whether a `|` after `tree` is sure to begin no closure.
fn ends_an_operand(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Literal(_) => true,
        TokenTree::Group(group) => group.delimiter() == Delimiter::Parenthesis,
        TokenTree::Ident(_) => syn::parse2::<syn::Ident>(tree.clone().into()).is_ok(),
        TokenTree::Punct(_) => false,
    }
}

/// Fails if the tree of `tokens` may be too deep. Each bracket is a level, and so is each operator or keyword that can
/// nest, until its statement or its element of a list ends.
pub(crate) fn admit(tokens: &TokenStream) -> Result<()> {
    let mut todo = vec![(tokens.clone(), 0)];
    while let Some((tokens, outer)) = todo.pop() {
        let mut trees = tokens.into_iter().peekable();
        let (mut depth, mut run, mut previous) = (outer, Run::default(), None);
        let mut groups = Vec::new();
        let mut end_run =
            |groups: &mut Vec<TokenStream>, depth| todo.extend(groups.drain(..).map(|it| (it, depth + 2)));
        while let Some(tree) = trees.next() {
            let mut has_ended = false;
            match &tree {
                TokenTree::Group(group) => {
                    groups.push(group.stream());
                    let starts_anew = match trees.peek() {
                        Some(TokenTree::Ident(word)) => word != "else" && word != "as" && word != "in",
                        Some(TokenTree::Punct(punct)) => punct.as_char() == '#',
                        Some(TokenTree::Literal(_)) => true,
                        _ => false,
                    };
                    has_ended = group.delimiter() == Delimiter::Brace && starts_anew;
                    depth += usize::from(group.delimiter() != Delimiter::Brace);
                }
                TokenTree::Punct(punct) => match punct.as_char() {
                    ';' => has_ended = true,
                    ',' if run.angles == 0 && !run.has_closure => has_ended = true,
                    // An attribute nests nothing, however many there are.
                    '#' => {
                        trees.next_if(|next| matches!(next, TokenTree::Punct(bang) if bang.as_char() == '!'));
                        if let Some(TokenTree::Group(group)) = trees.next_if(|it| matches!(it, TokenTree::Group(_))) {
                            groups.push(group.stream());
                        }
                    }
                    '=' if trees.next_if(|it| matches!(it, TokenTree::Punct(it) if it.as_char() == '>')).is_some() => {
                        has_ended = true;
                    }
                    '<' if trees.next_if(|it| matches!(it, TokenTree::Punct(it) if it.as_char() == '<')).is_some() => {
                        (depth, run.shifts) = (depth + 2, run.shifts + 1);
                    }
                    '-' if trees.next_if(|it| matches!(it, TokenTree::Punct(it) if it.as_char() == '>')).is_some() => {
                        depth += 2;
                    }
                    '<' => (depth, run.angles) = (depth + 1, run.angles + 1),
                    '>' => {
                        depth += 1;
                        run.angles = (run.angles + 2 * mem::take(&mut run.shifts)).saturating_sub(1);
                    }
                    '|' => {
                        depth += 1;
                        run.has_closure |= !previous.as_ref().is_some_and(ends_an_operand);
                    }
                    ':' => {
                        run.colons += 1;
                        depth += usize::from(run.colons > FREE_COLONS);
                    }
                    // The name of a label is no operand.
                    '\'' => _ = trees.next(),
                    ',' => {}
                    _ => depth += 1,
                },
                TokenTree::Ident(word) => {
                    const NESTING: [&str; 11] =
                        ["as", "become", "break", "dyn", "for", "if", "impl", "match", "return", "while", "yield"];
                    depth += usize::from(NESTING.iter().any(|nesting| word == nesting));
                }
                TokenTree::Literal(_) => {}
            }
            if !matches!(&tree, TokenTree::Ident(_)) && !matches!(&tree, TokenTree::Punct(it) if it.as_char() == ':') {
                run.colons = 0;
            }
            if depth > DEEPEST {
                return refuse(&tree, "code that is nested this deeply", "name some of its parts with `let`");
            }
            if has_ended {
                end_run(&mut groups, depth);
                (depth, run) = (outer, Run::default());
            }
            previous = Some(tree);
        }
        if depth > DEEPEST {
            return refuse(&groups.first(), "code that is nested this deeply", "name some of its parts with `let`");
        }
        end_run(&mut groups, depth);
    }
    Ok(())
}
