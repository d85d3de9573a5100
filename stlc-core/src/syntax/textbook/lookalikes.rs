//! The characters that a PDF or a word processor puts in the place of plain ones.

use crate::error::{Error, quoted};
use crate::source::Span;
use crate::support::hash::{HashMap, HashSet};
use crate::support::loops::CollectVec;
use crate::syntax::name::{Name, is_name};
use crate::syntax::refusals;
use crate::syntax::token::{Kind, Token, Tokens};

/// The token that `symbol` is, or looks like.
pub(super) fn token(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '∶' | '：' | '꞉' | '﹕' | '⦂' | '∈' => ":",
        '⟶' | '➝' | '➞' | '➔' | '➜' | '⭢' | '⇾' | '🡒' | '⊃' => "->",
        '⟹' | '↦' | '⟼' => "⇒",
        '−' | '–' | '‐' | '‑' | '‒' | '—' => "-",
        '×' | '∗' | '⋆' | '⁎' | '✱' | '＊' | '✕' | '⨯' => "*",
        '⟨' | '\u{2329}' | '\u{3008}' | '‹' => "⟨",
        '⟩' | '\u{232a}' | '\u{3009}' | '›' => "⟩",
        '⊢' | '⊦' | '⟝' => "⊢",
        '∅' | '⌀' => "∅",
        '⋅' | '∙' | '•' => "·",
        '∣' => "|",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '∧' => "∧",
        '∨' => "∨",
        '¬' => "¬",
        '∀' => "∀",
        _ => return None,
    })
}

/// The Greek letters of each mathematical alphabet, in Unicode's order.
const GREEK: &str = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΘΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";

/// The plain letter or prime that `c` looks like, or else `c`. Script, Fraktur and `𝔹` are letters of their own. So are
/// `𝜇` and `𝛬`, since no name can start with the plain ones.
pub(super) fn plain(c: char) -> char {
    Some(unstyled(c)).filter(|letter| !matches!(letter, 'μ' | 'Λ')).unwrap_or(c)
}

/// The `μ` or `Λ` that `c` looks like and is not.
fn foreign_binder(c: char) -> Option<&'static str> {
    match unstyled(c) {
        'µ' => Some("μ"),
        'μ' if c != 'μ' => Some("μ"),
        'Λ' if c != 'Λ' => Some("Λ"),
        _ => None,
    }
}

fn unstyled(c: char) -> char {
    let from = |first: u32, letters: u32| (u32::from(c) - first) % letters;
    match c {
        '’' | '′' | 'ʹ' | 'ʼ' | '´' => '\'',
        'ℎ' => 'h',
        '∆' => 'Δ',
        // Bold, italic and both; then sans-serif in each of those styles, and typewriter.
        '\u{1d400}'..='\u{1d49b}' | '\u{1d5a0}'..='\u{1d6a3}' => {
            let letter = from(0x1d400, 52) as u8;
            char::from(if letter < 26 { b'A' + letter } else { b'a' + letter - 26 })
        }
        '\u{1d6a8}'..='\u{1d7c9}' => GREEK.chars().nth(from(0x1d6a8, 58) as usize).unwrap_or(c),
        _ => c,
    }
}

/// Adds `c` to a name, in plain letters.
pub(super) fn push_plain(name: &mut String, c: char) {
    match c {
        'ﬀ'..='ﬆ' => name.push_str(["ff", "fi", "fl", "ffi", "ffl", "st", "st"][c as usize - 'ﬀ' as usize]),
        '″' => name.push_str("''"),
        _ => name.push(plain(c)),
    }
}

fn name_of(token: &Token) -> &str {
    if let Kind::Name(name) = &token.kind { name } else { "" }
}

/// For each token, whether it stands where names are bound or defined. This errs towards yes.
fn binding_places(tokens: &[Token]) -> Vec<bool> {
    let fits_pattern = |token: &Token| matches!(token.fixed(), "" | "(" | ")" | "," | "_") && name_of(token) != "of";
    let (mut binds, mut follows_binder, mut precedes_arm) = (vec![false; tokens.len()], false, false);
    for (at, token) in tokens.iter().enumerate() {
        binds[at] = follows_binder || tokens.get(at + 1).is_some_and(|next| matches!(next.fixed(), ":" | "="));
        follows_binder = matches!(token.fixed(), "λ" | "fn" | "|" | "let")
            || matches!(name_of(token), "lambda" | "fun" | "of")
            || (follows_binder && fits_pattern(token));
    }
    for (at, token) in tokens.iter().enumerate().rev() {
        binds[at] |= precedes_arm;
        precedes_arm = matches!(token.fixed(), "=>" | "⇒") || (precedes_arm && fits_pattern(token));
    }
    binds
}

/// The part of `text` that spells the name or keyword `token`, unless LaTeX does. One Rust identifier, such as `λ𝑥`, may
/// hold several tokens.
fn spelling(token: &Token, text: &str) -> Option<Name> {
    let word = if token.fixed().is_empty() { name_of(token) } else { token.fixed() };
    let spells_word = |written: &&str| {
        let mut in_plain_letters = String::new();
        written.chars().for_each(|c| push_plain(&mut in_plain_letters, c));
        in_plain_letters == word
    };
    text.split(['λ', '𝜆', 'ƛ']).find(spells_word).map(Name::from)
}

/// Whether `token` is a word that a pattern compares with, and does not bind.
fn is_value(token: &Token) -> bool {
    matches!(token.fixed(), "true" | "false") || matches!(name_of(token), "None" | "Some" | "Ok" | "Err")
}

/// The name that `token` would be, if only its look-alike letters make it a keyword or a value, as in `𝑖𝑓`.
fn styled_keyword(token: &Token, spelling: Option<&Name>) -> Option<Name> {
    let is_keyword = is_value(token) || !token.fixed().is_empty();
    spelling.filter(|written| is_keyword && !written.is_ascii() && is_name(written)).cloned()
}

/// Whether `text` has a character that [`push_plain`] changes.
fn has_lookalike(text: &str) -> bool {
    !text.is_ascii() && text.chars().any(|c| plain(c) != c || matches!(c, 'ﬀ'..='ﬆ' | '″'))
}

impl Tokens {
    /// Settles what the look-alike letters mean, once all tokens are there. `text` has every name, and `text_at` gives
    /// what is written at a token's span.
    pub fn settle_lookalikes(&mut self, text: &str, text_at: &dyn Fn(Span) -> String) {
        if !self.dialect.is_textbook {
            return;
        }
        if has_lookalike(text) {
            let spellings = self.tokens.iter().map(|token| spelling(token, &text_at(token.span))).collect_vec();
            self.keep_styled_names(&spellings);
            self.part_lookalikes(&spellings);
        }
        if text.chars().any(|c| foreign_binder(c).is_some()) {
            self.refuse_foreign_binders();
        }
    }

    /// Makes a name of each keyword in look-alike letters that an earlier text has defined.
    pub(crate) fn keep_defined_names(&mut self, text: &str, is_defined: &dyn Fn(&str) -> bool) {
        for token in &mut self.tokens {
            let written = text.get(token.span.range()).filter(|written| has_lookalike(written));
            if let Some(name) = styled_keyword(token, written.and_then(|written| spelling(token, written)).as_ref())
                && is_defined(&name)
            {
                token.kind = Kind::Name(name);
            }
        }
    }

    /// A keyword in look-alike letters is a name throughout a text that has it where only a name can stand, as in `λ𝑖𝑓. 𝑖𝑓`.
    fn keep_styled_names(&mut self, spellings: &[Option<Name>]) {
        let (mut names, mut is_parameter) = (HashSet::<Name>::new(), false);
        let fixed = |at: usize| self.tokens.get(at).map_or("", Token::fixed);
        for (at, token) in self.tokens.iter().enumerate() {
            let styled = styled_keyword(token, spellings[at].as_ref());
            let stands_as_name = match fixed(at + 1) {
                // `λx 𝛌y. t` is two functions.
                _ if is_parameter && token.fixed() != "λ" => true,
                "=" if is_value(token) => matches!(fixed(at.wrapping_sub(1)), "" | ";" | ")" | "let"),
                ":" if is_value(token) => fixed(at + 2) == "=",
                "=" | ":" | "." | "," | ")" | "⟩" | "=>" | "⇒" => !is_value(token),
                _ => false,
            };
            is_parameter =
                token.fixed() == "λ" || (is_parameter && (styled.is_some() || matches!(token.fixed(), "" | "(" | "_")));
            names.extend(styled.filter(|_| stands_as_name));
        }
        for (token, written) in self.tokens.iter_mut().zip(spellings) {
            if let Some(name) = written.as_ref().filter(|written| names.contains(*written)) {
                token.kind = Kind::Name(name.clone());
            }
        }
    }

    /// Refuses `µx. t` with the micro sign or an italic `𝜇`, as with the Greek letter, and `𝛬X. t` likewise. Anywhere else,
    /// or if it is bound, such a sign is a letter.
    fn refuse_foreign_binders(&mut self) {
        let mut bound = HashSet::<Name>::new();
        for (at, binds) in binding_places(&self.tokens).into_iter().enumerate() {
            let name = name_of(&self.tokens[at]);
            if binds {
                bound.insert(name.into());
            }
            let Some(binder) = name.chars().next().and_then(foreign_binder) else { continue };
            let after_variable = match &self.tokens[at + 1..] {
                rest if name.chars().nth(1).is_some() => rest,
                [variable, rest @ ..] if !name_of(variable).is_empty() => rest,
                _ => continue,
            };
            let has_body = matches!(after_variable, [dot, body, ..] if dot.fixed() == "." && !matches!(body.kind, Kind::Number(_)));
            if has_body
                && !bound.contains(name)
                && let Some(error) = refusals::beyond_simple_types(binder, self.tokens[at].span)
            {
                self.tokens[at].kind = Kind::Invalid(error);
            }
        }
    }

    /// Where the text binds or defines a name in two spellings, such as `x′` and `x'`, makes each spelling a name, and warns
    /// once. A spelling that can be no name by itself, such as `x’`, stays the plain one.
    fn part_lookalikes(&mut self, spellings: &[Option<Name>]) {
        let (mut first_spellings, mut parted) = (HashMap::<Name, &str>::new(), HashSet::<Name>::new());
        let binds = binding_places(&self.tokens);
        for (at, token) in self.tokens.iter_mut().enumerate() {
            let (Kind::Name(name), Some(written), true) = (&token.kind, spellings[at].as_deref(), binds[at]) else {
                continue;
            };
            let first = *first_spellings.get_or_insert(name.clone(), written);
            if first != written && parted.insert(name.clone()) {
                let [one, other] = [first, written].map(|own| if is_name(own) { own } else { &**name });
                let reading = if one == other { "are read as one name" } else { "look alike, but are two names" };
                let message = format!("{} and {} {reading}", quoted(&first), quoted(&written));
                token.doubt = Some(Error::syntax(token.span, message).help("spell them alike, or rename one"));
            }
        }
        for (token, written) in self.tokens.iter_mut().zip(spellings) {
            if let Some(written) =
                written.as_ref().filter(|written| parted.contains(name_of(token)) && is_name(written))
            {
                token.kind = Kind::Name(written.clone());
            }
        }
    }
}
