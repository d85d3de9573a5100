//! A text as a series of entries, each of which stands or falls by itself.

mod modules;

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::files::{Directory, read_source};
use super::unchecked::{IsDefined, Reader, Unchecked};
use super::{Loaded, Loader};
use crate::check::scope::{Scope, TypeMeaning, ValueMeaning};
use crate::error::{Error, Result, Severity};
use crate::limits::Limits;
use crate::source::Source;
use crate::support::loops::CollectVec;
use crate::syntax::item::{ItemKind, Program, TypeItem};
use crate::syntax::lexer;
use crate::syntax::name::Ident;
use crate::syntax::parser::{LimitsAttribute, parse_program};
use crate::syntax::spelling::Spelling;
use crate::syntax::textbook::reread::doubt_alias;
use crate::syntax::token::{Attribute, Dialect, Kind, Token, Tokens};
use crate::warning::Warning;

/// A declaration or a term in a longer text, for `Context::run`.
///
/// An entry ends at `;`, or before a line that starts at the margin if it is complete by then. A text with a `mod` is one
/// entry, as it is one macro call.
///
/// ```
/// # use stlc_runtime::Context;
/// let entries = Context::new().entries("let id = |x|\n  x\nid(1); id(")?;
/// let texts: Vec<&str> = entries.iter().map(|entry| entry.text()).collect();
/// assert_eq!(texts, ["let id = |x|\n  x", "id(1);", "id("]);
/// assert!(!entries[2].is_complete());
/// # Ok::<(), stlc_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Entry {
    text: Arc<Text>,
    tokens: Range<usize>,
}

struct Text {
    source: Arc<Source>,
    tokens: Tokens,
    directory: Directory,
    limits: Limits,
}

impl Entry {
    /// The entry's text, from its first token to its last.
    #[must_use]
    pub fn text(&self) -> &str {
        &self.text.source.text()[self.span()]
    }

    /// The bytes of the whole text that [`text`](Self::text) gives.
    #[doc(hidden)]
    pub fn span(&self) -> Range<usize> {
        let tokens = &self.text.tokens.tokens[self.tokens.clone()];
        tokens[0].span.to(tokens[tokens.len() - 1].span).range()
    }

    /// Whether the entry is finished, rather than cut off in the middle. It may still have mistakes.
    #[must_use]
    pub fn is_complete(&self) -> bool {
        let braces =
            |brace| self.text.tokens.tokens[self.tokens.clone()].iter().filter(|token| token.fixed() == brace).count();
        braces("{") <= braces("}") && !self.errors().first().is_some_and(Error::is_incomplete)
    }

    fn errors(&self) -> Vec<Error> {
        parse_program(self.own_tokens(), self.text.limits, LimitsAttribute::Ignore).errors
    }

    fn own_tokens(&self) -> Tokens {
        let (Tokens { tokens, attributes, dialect }, Range { start, end }) = (&self.text.tokens, self.tokens.clone());
        let own = &attributes[attributes.partition_point(|attribute| attribute.before < start)..];
        let own = own.iter().take_while(|attribute| attribute.before < end);
        let attributes =
            own.map(|attribute| Attribute { before: attribute.before - start, ..attribute.clone() }).collect_vec();
        Tokens { tokens: tokens[start..end].to_vec(), attributes, dialect: *dialect }
    }

    #[doc(hidden)]
    pub fn read(&self, reader: Reader<'_>, is_defined: IsDefined<'_>) -> Result<Unchecked> {
        if modules::has_module(&self.text.tokens.tokens[self.tokens.clone()]) {
            return Ok(Unchecked::Other);
        }
        reader.entry(self.own_tokens(), &self.text.source, is_defined)
    }

    #[doc(hidden)]
    pub fn read_goal(&self, reader: Reader<'_>) -> Result<Unchecked> {
        reader.goal(self.own_tokens(), &self.text.source)
    }

    /// What the parser doubts, for a task that does not load the entry.
    #[doc(hidden)]
    #[must_use]
    pub fn doubts(&self, is_defined: IsDefined<'_>) -> Vec<Warning> {
        let mut program = parse_program(self.own_tokens(), self.text.limits, LimitsAttribute::Ignore);
        doubt_aliases(&mut program, is_defined);
        let warning = |doubt: Error| Warning(doubt.with_severity(Severity::Warning).within(Some(&self.text.source)));
        program.doubts.into_iter().map(warning).collect_vec()
    }

    /// The values that the entry declares, or would if it had no mistake.
    #[doc(hidden)]
    #[must_use]
    pub fn declared_names(&self) -> Vec<String> {
        let items = parse_program(self.own_tokens(), self.text.limits, LimitsAttribute::Ignore).items;
        items.iter().flat_map(super::values::value_names).map(|name| name.name.to_string()).collect_vec()
    }

    /// Marks in `scope` what the entry would have declared, so that no later entry takes those names for free variables.
    /// A meaning that a name has already is replaced unless `keeps_earlier`.
    #[doc(hidden)]
    pub fn mark_as_failed(&self, scope: &mut Scope, keeps_earlier: bool) {
        for item in parse_program(self.own_tokens(), self.text.limits, LimitsAttribute::Ignore).items {
            for Ident { name, .. } in super::values::value_names(&item) {
                if !(keeps_earlier && scope.values.contains_key(&name)) {
                    scope.values.insert(name, ValueMeaning::Failed(None));
                }
            }
            // A declared type cannot be replaced, so the failure may be that the entry tried to.
            if let ItemKind::Type(TypeItem { name: Ident { name, .. }, .. }) = item.kind
                && scope.types.get(&name).is_none_or(|old| !keeps_earlier && matches!(old, TypeMeaning::Alias { .. }))
            {
                scope.types.insert(name, TypeMeaning::Failed);
            }
        }
    }

    #[doc(hidden)]
    pub fn load(&self, loader: Loader<'_>) -> Result<Loaded> {
        let _spelling = match self.text.tokens.dialect.is_textbook {
            true => Spelling::enter_text(self.text(), true),
            false => Some(Spelling::default().enter()),
        };
        if modules::has_module(&self.text.tokens.tokens[self.tokens.clone()]) {
            return modules::load(&self.text, self.tokens.clone(), loader);
        }
        let tokens = super::earlier::read_after(self.own_tokens(), &self.text.source, loader.base, &|_| false);
        let mut program = parse_program(tokens, loader.limits, LimitsAttribute::Ignore);
        let Scope { values, types, .. } = loader.base;
        let is_declared = |name: &str| types.get(name).is_some_and(|ty| !matches!(ty, TypeMeaning::Alias { .. }));
        doubt_aliases(&mut program, &|name| values.contains_key(name) && !is_declared(name));
        loader.load_strictly(program, &self.text.source, Some(&self.text.directory))
    }
}

fn doubt_aliases(program: &mut Program, is_term: IsDefined<'_>) {
    for item in &program.items {
        program.doubts.extend(doubt_alias(item, is_term));
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Entry({:?})", self.text())
    }
}

pub fn of_text(text: &str, limits: Limits, dialect: Dialect) -> Result<Vec<Entry>> {
    let directory = Directory { path: PathBuf::new(), shown: PathBuf::new() };
    lexed(Source::new(None, text), directory, limits, dialect).map(|text| split(&text))
}

/// The entries of a file. A `.stlc` file is in Rust's notation unless it says otherwise, and is one entry if it parses whole.
pub fn of_file(path: &Path, limits: Limits, dialect: Dialect) -> Result<Vec<Entry>> {
    let is_stlc = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("stlc"));
    let source = read_source(path, &path.display().to_string(), &limits)?;
    let text = lexed(source, Directory::of(path, path), limits, if is_stlc { Dialect::default() } else { dialect })?;
    let whole = Entry { tokens: 0..text.tokens.tokens.len(), text: text.clone() };
    let is_program =
        is_stlc && !text.tokens.dialect.is_textbook && !whole.tokens.is_empty() && whole.errors().is_empty();
    Ok(if is_program { vec![whole] } else { split(&text) })
}

fn lexed(source: Arc<Source>, directory: Directory, limits: Limits, dialect: Dialect) -> Result<Arc<Text>> {
    let dialect = Dialect { is_entry: true, ..dialect };
    let tokens = lexer::lex(source.text(), &limits, dialect).map_err(|error| error.within(Some(&source)))?;
    Ok(Arc::new(Text { source, tokens, directory, limits }))
}

/// Each try to end an entry parses it. After so many, the tries become ever rarer, and the time stays linear.
const MOST_FAILED_CUTS: usize = 128;

fn split(text: &Arc<Text>) -> Vec<Entry> {
    let (tokens, mut entries) = (&text.tokens.tokens, Vec::<Entry>::new());
    if modules::has_module(tokens) {
        return vec![Entry { text: text.clone(), tokens: 0..tokens.len() }];
    }
    let (mut start, mut braces, mut brackets) = (0, 0_usize, 0_usize);
    let (is_sequencing, mut has_turnstile) = (sequencing_semicolons(&text.tokens), false);
    let (mut next_mark, mut failed_cuts) = (0, 0_usize);
    for (at, token) in tokens.iter().enumerate() {
        match token.fixed() {
            "⊢" => has_turnstile = true,
            "{" => braces += 1,
            "}" => braces = braces.saturating_sub(1),
            "(" | "⟨" | "[" => brackets += 1,
            ")" | "⟩" | "]" => brackets = brackets.saturating_sub(1),
            _ => {}
        }
        let entry = Entry { text: text.clone(), tokens: start..at + 1 };
        let may_end = matches!(token.fixed(), "" | ")" | "}" | "]" | "⟩" | ">" | ">>" | "true" | "false" | "_" | "?");
        let is_over = match tokens.get(at + 1) {
            None => true,
            _ if braces > 0 => false,
            _ if token.fixed() == ";" => !is_sequencing[at],
            Some(next) => {
                may_end
                    && brackets == 0
                    && (starts_line(text, at + 1) || (has_turnstile && starts_premise(text, at + 1, &mut next_mark)))
                    && may_start(next, tokens.get(at + 2))
                    && {
                        failed_cuts += 1;
                        (failed_cuts <= MOST_FAILED_CUTS || failed_cuts.is_power_of_two()) && entry.is_complete()
                    }
            }
        };
        if is_over {
            (start, brackets, has_turnstile, failed_cuts) = (at + 1, 0, false, 0);
            match entries.last_mut() {
                // Rust's items may use each other in any order.
                Some(last)
                    if [&*last, &entry].into_iter().all(is_item) && entry.errors().is_empty() && is_sound(last) =>
                {
                    last.tokens.end = at + 1
                }
                _ if entry.tokens.len() == 1 && token.fixed() == ";" => {}
                _ => entries.push(entry),
            }
        }
    }
    entries
}

/// Whether the entry parses. A long one is not parsed again: only entries that parse are joined into one.
fn is_sound(entry: &Entry) -> bool {
    entry.tokens.len() > 2_000 || entry.errors().is_empty()
}

fn is_item(entry: &Entry) -> bool {
    let fixed = |at: usize| entry.text.tokens.tokens.get(entry.tokens.start + at).map_or("", Token::fixed);
    match fixed(0) {
        // `fn x => x` is a term.
        "fn" => fixed(1).is_empty() && matches!(fixed(2), "(" | "<"),
        keyword => matches!(keyword, "pub" | "const" | "struct" | "enum" | "impl"),
    }
}

/// For each token, whether it is the `;` of a textbook's `(a; b)`. One after a bracket that is never closed ends its entry.
fn sequencing_semicolons(text: &Tokens) -> Vec<bool> {
    let (mut is_sequencing, mut open) = (vec![false; text.tokens.len()], Vec::new());
    for (at, token) in text.tokens.iter().enumerate().filter(|_| text.dialect.is_textbook) {
        match token.fixed() {
            "(" => open.push(None),
            ";" if !open.is_empty() => open.push(Some(at)),
            ")" => {
                while let Some(Some(semicolon)) = open.pop() {
                    is_sequencing[semicolon] = true;
                }
            }
            _ => {}
        }
    }
    is_sequencing
}

/// Whether the token at `at` starts one more judgement in a derivation: it follows a wide gap, and a `⊢` is in its line.
/// `next_mark` keeps the place of the next `⊢`, `λ` or line break, so that a long line is searched once.
fn starts_premise(text: &Text, at: usize, next_mark: &mut usize) -> bool {
    let (whole, start) = (text.source.text(), text.tokens.tokens[at].span.range().start);
    if *next_mark < start {
        *next_mark = whole[start..].find(['⊢', 'λ', '\n']).map_or(whole.len(), |length| start + length);
    }
    (whole[..start].ends_with("  ") || whole[..start].ends_with("\n ")) && whole[*next_mark..].starts_with('⊢')
}

fn starts_line(text: &Text, at: usize) -> bool {
    let start = text.tokens.tokens[at].span.range().start;
    let attributes = &text.tokens.attributes;
    let own = attributes
        .get(attributes.partition_point(|attribute| attribute.before < at))
        .filter(|attribute| attribute.before == at);
    let is_at_margin = |start: usize| text.source.text()[..start].ends_with('\n');
    // A formula's `$`, a command of LaTeX's and a comment are no tokens, but an entry may start with one.
    let gap = text.source.text().get(text.tokens.tokens[at - 1].span.range().end..start).unwrap_or_default();
    let follows_markup = gap.rsplit_once('\n').is_some_and(|(_, line)| line.starts_with(['$', '\\', '{', '(']));
    is_at_margin(start) || follows_markup || own.is_some_and(|attribute| is_at_margin(attribute.span.range().start))
}

fn may_start(token: &Token, after: Option<&Token>) -> bool {
    let is_word = |token: &Token, words: &[&str]| matches!(&token.kind, Kind::Name(name) if words.contains(&&**name));
    match token.fixed() {
        "|" => !after.is_some_and(|after| is_word(after, &["inl", "inr"]) || after.fixed() == "<"),
        "then" | "else" | "in" | "as" | "." | ":" | "," | "+" | "*" | "/" | "&&" | "∧" | "∨" | "==" | "->" | "=>"
        | "=" | ";" => false,
        _ => !is_word(token, &["of"]),
    }
}
