//! Rust tokens to the parser's tokens, and the way back from a span to what the user wrote.

mod fragment;
mod spacing;

use proc_macro2::{Delimiter, Group, Punct, Spacing, Span, TokenStream, TokenTree};
use stlc_core::source;
use stlc_core::syntax::name::Name;
use stlc_core::syntax::token::{Gap, INVISIBLE, Tokens};

use crate::expand::Input;

/// The user's tokens, with groups opened. The runtime's spans are ranges of these.
pub(crate) struct Originals {
    entries: Vec<Original>,
    /// Where to point when no token is to blame.
    whole: Span,
    /// Every name, with spaces between.
    pub(crate) words: String,
}

struct Original {
    span: Span,
    /// The token. A group stands at its opening bracket, and the entries inside it follow.
    tree: Option<TokenTree>,
    depth: usize,
}

impl Originals {
    /// The first and the last token of `span`.
    pub(crate) fn ends(&self, span: Option<source::Span>) -> [Span; 2] {
        match span.and_then(|span| self.entries.get(span.range())) {
            Some(entries @ [first, ..]) => [first.span, entries[entries.len() - 1].span],
            _ => [self.whole; 2],
        }
    }

    /// The tokens of `span`, as they came.
    pub(crate) fn tokens(&self, span: source::Span) -> TokenStream {
        let entries = &self.entries[span.range()];
        entries.iter().filter(|entry| entry.depth == entries[0].depth).filter_map(|entry| entry.tree.clone()).collect()
    }
}

pub(crate) fn read(trees: Vec<TokenTree>) -> (Input, Originals) {
    // The settings of a call can stand before its string too.
    let is_setting = |trees: &[TokenTree]| matches!(trees, [hash, bang, TokenTree::Group(_)] if hash.to_string() == "#" && bang.to_string() == "!");
    if let [settings @ .., only] = &trees[..]
        && let Some(text) = string_value(only)
        && settings.chunks(3).all(is_setting)
    {
        return (
            Input::Text(settings.iter().map(TokenTree::to_string).collect::<String>() + &text),
            Originals { entries: Vec::new(), whole: only.span(), words: String::new() },
        );
    }
    let mut reader =
        Reader { tokens: Tokens::default(), entries: Vec::new(), words: String::new(), todo: Vec::new(), depth: 0 };
    reader.todo.extend(trees.into_iter().rev().map(Pending::Tree));
    while let Some(pending) = reader.todo.pop() {
        match pending {
            Pending::Tree(tree) => reader.tree(tree),
            Pending::Close(bracket, span) => {
                let place = reader.record(span, None);
                reader.tokens.push_bracket(bracket, place, Gap::Space);
                reader.depth -= 1;
            }
        }
    }
    reader.tokens.settle_lookalikes(&reader.words, &|span| match &reader.entries[span.range().start].tree {
        Some(TokenTree::Ident(ident)) => ident.to_string(),
        _ => String::new(),
    });
    (Input::Tokens(reader.tokens), Originals { entries: reader.entries, whole: Span::call_site(), words: reader.words })
}

/// The value of a string literal, which may be a `macro_rules!` fragment.
pub(crate) fn string_value(tree: &TokenTree) -> Option<String> {
    match tree {
        TokenTree::Literal(literal) => match syn::Lit::new(literal.clone()) {
            syn::Lit::Str(string) => Some(string.value()),
            _ => None,
        },
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            syn::parse2::<syn::LitStr>(group.stream()).ok().map(|string| string.value())
        }
        _ => None,
    }
}

/// The trees of `stream`, with those invisible groups opened whose contents `is_wanted`.
pub(crate) fn opened(stream: TokenStream, is_wanted: &dyn Fn(&[TokenTree]) -> bool) -> Vec<TokenTree> {
    let open = |tree| match &tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            Some(opened(group.stream(), is_wanted)).filter(|inside| is_wanted(inside)).unwrap_or_else(|| vec![tree])
        }
        _ => vec![tree],
    };
    stream.into_iter().flat_map(open).collect()
}

/// The names within `group`, in order.
fn words(group: &Group) -> Vec<Name> {
    let (mut words, mut todo) = (Vec::new(), vec![group.stream().into_iter()]);
    while let Some(trees) = todo.last_mut() {
        match trees.next() {
            Some(TokenTree::Ident(ident)) => words.push(ident.to_string().into()),
            Some(TokenTree::Group(group)) => todo.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(todo.pop()),
        }
    }
    words
}

enum Pending {
    Tree(TokenTree),
    Close(&'static str, Span),
}

struct Reader {
    tokens: Tokens,
    entries: Vec<Original>,
    words: String,
    /// What is still to be read, last first.
    todo: Vec<Pending>,
    depth: usize,
}

impl Reader {
    fn record(&mut self, span: Span, tree: Option<TokenTree>) -> source::Span {
        self.entries.push(Original { span, tree, depth: self.depth });
        source::Span::new(self.entries.len() - 1..self.entries.len())
    }

    /// Takes the next tree, if `wanted` says so.
    fn take_next(&mut self, wanted: impl Fn(&TokenTree) -> bool) -> Option<TokenTree> {
        match self.todo.pop_if(|next| matches!(next, Pending::Tree(tree) if wanted(tree)))? {
            Pending::Tree(tree) => {
                self.record(tree.span(), Some(tree.clone()));
                Some(tree)
            }
            Pending::Close(..) => None,
        }
    }

    fn tree(&mut self, tree: TokenTree) {
        if let TokenTree::Group(group) = &tree {
            return self.group(group);
        }
        let (start, mut text) = (self.entries.len(), tree.to_string());
        let place = self.record(tree.span(), Some(tree.clone()));
        if let TokenTree::Ident(_) = tree {
            self.words.extend([&text, " "]);
        }
        if let TokenTree::Punct(punct) = &tree {
            let is_brackets =
                |next: &TokenTree| matches!(next, TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket);
            let is_partner = |next: &TokenTree| matches!(next, TokenTree::Punct(next) if Tokens::is_pair(punct.as_char(), next.as_char()));
            if punct.as_char() == '#'
                && let Some(TokenTree::Group(body)) = self.take_next(is_brackets)
            {
                return self.tokens.push_attribute(source::Span::new(start..start + 2), words(&body));
            }
            if punct.spacing() == Spacing::Joint {
                let partner = self.take_next(is_partner);
                text.extend(partner.iter().map(TokenTree::to_string));
                if text == ".." && matches!(partner, Some(TokenTree::Punct(dot)) if dot.spacing() == Spacing::Joint) {
                    text.extend(
                        self.take_next(|next| matches!(next, TokenTree::Punct(next) if next.as_char() == '='))
                            .map(|_| '='),
                    );
                }
            }
        }
        match string_value(&tree) {
            Some(value) => self.tokens.push_string(&value, place),
            None => self.tokens.push_text(&text, source::Span::new(start..self.entries.len())),
        }
    }

    fn group(&mut self, group: &Group) {
        let mut inside: Vec<TokenTree> = group.stream().into_iter().collect();
        let brackets = match group.delimiter() {
            Delimiter::Parenthesis => Some(["(", ")"]),
            Delimiter::Brace => Some(["{", "}"]),
            Delimiter::Bracket => Some(["[", "]"]),
            Delimiter::None => fragment::needs_brackets(&inside).then_some(INVISIBLE),
        };
        if let Some([open, close]) = brackets {
            let before = self.entries.last().filter(|_| open == "(");
            let gap = before.map_or(Gap::Space, |before| spacing::gap(before.span, group.span_open()));
            let place = self.record(group.span_open(), Some(group.clone().into()));
            self.tokens.push_bracket(open, place, gap);
            self.todo.push(Pending::Close(close, group.span_close()));
            self.depth += 1;
        } else if fragment::is_open_statement(&inside) && !self.is_next_word("in") {
            // Without a `;`, what follows the statement would become part of its value.
            let mut end = Punct::new(';', Spacing::Alone);
            end.set_span(group.span_close());
            inside.push(end.into());
        }
        self.todo.extend(inside.into_iter().rev().map(Pending::Tree));
    }

    fn is_next_word(&self, word: &str) -> bool {
        matches!(self.todo.last(), Some(Pending::Tree(TokenTree::Ident(next))) if next == word)
    }
}
