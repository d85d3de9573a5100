//! Text to tokens.

use super::literal::Literal;
use super::name::{self, Name, continues_name, starts_name};
use super::refusals;
use super::textbook::lexer::Memory;
use super::token::{Dialect, Gap, HIDDEN_GAP, INVISIBLE, Kind, Tokens, UNKNOWN_GAP};
use crate::error::{Error, Result};
use crate::limits::{Limit, Limits};
use crate::source::Span;

/// An estimate of what a token costs, with the syntax that is made of it.
const BYTES_PER_TOKEN: usize = 160;

/// Punctuation of two characters.
const PAIRS: [&str; 12] = ["->", "=>", "==", "!=", "<=", ">=", "&&", "||", "::", "..", "<<", ">>"];
const SINGLES: &str = "(){}[],;:.|!=<>+-*/%&^#@?~$";

pub(crate) fn lex(text: &str, limits: &Limits, dialect: Dialect) -> Result<Tokens> {
    limits.admit(Limit::InputSize, text.len())?;
    let mut tokens = Tokens { dialect, ..Tokens::default() };
    let mut lexer = Lexer { text, ..Lexer::default() };
    let mut gap = Gap::Space;
    while lexer.at < text.len() {
        let start = lexer.at;
        lexer.is_textbook = tokens.dialect.is_textbook;
        let piece = dialect.is_module.then(|| lexer.macro_mark()).flatten().unwrap_or_else(|| lexer.piece());
        let span = Span::new(start..lexer.at);
        gap = match piece {
            Piece::Blank => Gap::Space,
            Piece::Gap(gap) => gap,
            Piece::Doubtful(doubt) => {
                tokens.doubt_comment(doubt.at(span), text[..start].ends_with('\n'));
                Gap::Space
            }
            Piece::Defines => {
                tokens.push(Kind::Fixed(":"), span, gap);
                tokens.push(Kind::Fixed("="), span, Gap::None);
                Gap::None
            }
            Piece::Attribute(words) => {
                tokens.push_attribute(span, words);
                Gap::Space
            }
            Piece::Token(kind) => {
                tokens.push(place(kind, span), span, gap);
                limits.admit(Limit::Memory, tokens.tokens.len() * BYTES_PER_TOKEN).map_err(|error| error.at(span))?;
                Gap::None
            }
        };
    }
    tokens.settle_lookalikes(text, &|span| text.get(span.range()).unwrap_or_default().to_owned());
    Ok(tokens)
}

impl Tokens {
    /// Adds the tokens in one Rust identifier, literal or operator. There can be several: rustc takes `λx` for one
    /// identifier, and the end of `p.0.1` for one number.
    pub fn push_text(&mut self, text: &str, span: Span) {
        let mut lexer = Lexer { text, is_textbook: self.dialect.is_textbook, ..Lexer::default() };
        while lexer.at < text.len() {
            if let Piece::Token(kind) = lexer.piece() {
                self.push(place(kind, span), span, Gap::Space);
            }
        }
    }

    /// Whether `text` reads as these tokens.
    pub fn is_spelled(&self, text: &str) -> bool {
        lex(text, &Limits::NONE, Dialect::default()).is_ok_and(|other| other.to_text() == self.to_text())
    }

    /// Whether two characters of punctuation are one token when they touch.
    #[must_use]
    pub fn is_pair(first: char, second: char) -> bool {
        PAIRS.iter().any(|pair| pair.chars().eq([first, second]))
    }
}

fn place(kind: Kind, span: Span) -> Kind {
    if let Kind::Invalid(error) = kind { Kind::Invalid(error.at(span)) } else { kind }
}

pub(super) fn invalid(message: impl Into<String>) -> Error {
    Error::syntax(Span::NOWHERE, message)
}

pub(crate) enum Piece {
    Blank,
    /// A comment that may have been meant as part of a term, with what to say if it stands in one.
    Doubtful(Error),
    /// One sign for the two tokens of `:=`.
    Defines,
    Gap(Gap),
    Attribute(Vec<Name>),
    Token(Kind),
}

#[derive(Default)]
pub(super) struct Lexer<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    is_textbook: bool,
    pub(super) memory: Memory,
}

impl<'a> Lexer<'a> {
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn take_while(&mut self, keep: fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !keep(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub(super) fn take_line(&mut self) {
        self.take_while(|c| c != '\n' && c != '\r');
    }

    /// Whether a byte such as `b'+'` is next. One such as `b'a'` is a name too, and is read as that.
    pub(super) fn at_byte(&self) -> bool {
        matches!(self.rest().as_bytes(), [b'b', b'\'', inside, ..] if !continues_name(char::from(*inside)))
            && Literal::leading_byte(self.rest()).is_some()
    }

    pub(super) fn take_char(&mut self) -> Option<char> {
        let c = self.rest().chars().next()?;
        self.at += c.len_utf8();
        Some(c)
    }

    fn piece(&mut self) -> Piece {
        let rest = self.rest();
        if let Some(piece) = self.is_textbook.then(|| self.textbook_piece()).flatten() {
            return piece;
        }
        let token = match rest.as_bytes() {
            [b'/', b'/', ..] | [b'-', b'-', ..] => {
                self.take_line();
                let is_doc = rest.starts_with("///") && !rest.starts_with("////");
                return if is_doc { Piece::Attribute(vec!["doc".into()]) } else { Piece::Blank };
            }
            [b'/', b'*', ..] => return self.block_comment().unwrap_or_else(|error| Piece::Token(Kind::Invalid(error))),
            [b'#', b'[', ..] => return self.attribute().unwrap_or_else(|error| Piece::Token(Kind::Invalid(error))),
            [b'0'..=b'9', ..] => self.number(),
            [b'\'', ..] => Err(self.quote()),
            [b'b', b'\'', inside, ..] if !continues_name(char::from(*inside)) => match Literal::leading_byte(rest) {
                Some((byte, length)) => {
                    self.at += length;
                    Ok(Kind::Number(byte))
                }
                None => self.word(),
            },
            _ if self.at_string() => self.string().map(|value| Kind::Text(value.into())),
            _ if rest.starts_with(starts_name) => self.word(),
            _ if rest.starts_with(is_blank) => {
                self.take_while(is_blank);
                return Piece::Blank;
            }
            _ => self.punctuation().map(Kind::Fixed),
        };
        Piece::Token(token.unwrap_or_else(Kind::Invalid))
    }

    /// Reads a mark by which [`Tokens::to_text`] records the grouping and spacing of another macro's tokens.
    fn macro_mark(&mut self) -> Option<Piece> {
        let piece = match self.rest().chars().next()? {
            '⟦' => Piece::Token(Kind::Fixed(INVISIBLE[0])),
            '⟧' => Piece::Token(Kind::Fixed(INVISIBLE[1])),
            UNKNOWN_GAP => Piece::Gap(Gap::Unknown),
            HIDDEN_GAP => Piece::Gap(Gap::Hidden),
            _ => return None,
        };
        self.take_char();
        Some(piece)
    }

    fn block_comment(&mut self) -> Result<Piece> {
        let rest = self.rest().as_bytes();
        let is_doc = rest.starts_with(b"/**") && !matches!(rest.get(3), Some(b'*' | b'/'));
        let (mut depth, mut length) = (0_usize, 0);
        while length < rest.len() {
            match rest[length..] {
                [b'/', b'*', ..] => (depth, length) = (depth + 1, length + 2),
                [b'*', b'/', ..] => (depth, length) = (depth - 1, length + 2),
                _ => length += 1,
            }
            if depth == 0 {
                self.at += length;
                return Ok(if is_doc { Piece::Attribute(vec!["doc".into()]) } else { Piece::Blank });
            }
        }
        self.at = self.text.len();
        Err(invalid("this comment is never closed").help("end it with `*/`").incomplete())
    }

    fn attribute(&mut self) -> Result<Piece> {
        let (mut depth, mut words) = (0_usize, Vec::new());
        loop {
            if self.at_string() {
                // Only its end matters here. Its escapes are Rust's concern.
                drop(self.string());
                continue;
            }
            if self.rest().starts_with(starts_name) {
                words.push(self.take_while(continues_name).into());
                continue;
            }
            match self.take_char() {
                Some('[') => depth += 1,
                Some(']') if depth == 1 => return Ok(Piece::Attribute(words)),
                Some(']') => depth -= 1,
                Some(_) => {}
                None => return Err(invalid("this attribute is never closed").help("end it with `]`")),
            }
        }
    }

    fn at_string(&self) -> bool {
        let rest = self.rest();
        rest.strip_prefix('r').map_or(rest, |raw| raw.trim_start_matches('#')).starts_with('"')
    }

    fn string(&mut self) -> Result<String> {
        let unclosed = || invalid("this string is never closed");
        if self.take_char() == Some('r') {
            let end = format!("\"{}", self.take_while(|c| c == '#'));
            let body = &self.rest()[1..];
            let length = body.find(&end);
            self.at += 1 + length.map_or(body.len(), |length| length + end.len());
            return Ok(body[..length.ok_or_else(unclosed)?].to_owned());
        }
        let mut value = String::new();
        let mut escapes_known = true;
        loop {
            match self.take_char().ok_or_else(unclosed)? {
                '"' if escapes_known => return Ok(value),
                '"' => return Err(invalid("unknown escape in a string").help("separate the parts of a path with `/`")),
                '\\' => {
                    let escaped = self.take_char().ok_or_else(unclosed)?;
                    escapes_known &= matches!(escaped, '\\' | '"');
                    value.push(escaped);
                }
                c => value.push(c),
            }
        }
    }

    fn word(&mut self) -> Result<Kind> {
        let is_raw = self.rest().strip_prefix("r#").is_some_and(|rest| rest.starts_with(starts_name));
        self.at += if is_raw { 2 } else { 0 };
        let word = self.take_while(continues_name);
        match name::keyword(word) {
            // Only edition 2024 reserves it, and the grammar has no use for it.
            Some("gen") => Ok(Kind::Name(word.into())),
            Some(keyword) if !is_raw => Ok(Kind::Fixed(keyword)),
            Some(_) if !name::is_name(word) => Err(invalid(format!("`{word}` cannot be a name, even with `r#`"))),
            _ => Ok(Kind::Name(word.into())),
        }
    }

    /// Reads a number. A `.` is never part of one, since `p.0.1` is two fields. The parser refuses fractions.
    fn number(&mut self) -> Result<Kind> {
        Literal::parse(self.take_while(|c| c.is_ascii_alphanumeric() || c == '_')).map(Kind::Number)
    }

    /// Skips a `char` or a lifetime, and returns its refusal.
    fn quote(&mut self) -> Error {
        let inside = &self.rest()[1..];
        let first =
            inside.char_indices().nth(if inside.starts_with('\\') { 2 } else { 1 }).map_or(inside.len(), |(at, _)| at);
        let is_escape = inside.starts_with('\\');
        match inside[first..].bytes().take(if is_escape { 9 } else { 1 }).position(|byte| byte == b'\'') {
            Some(more) => {
                self.at += first + more + 2;
                refusals::character(Span::NOWHERE)
            }
            None => {
                self.at += 1;
                refusals::lifetime(Span::NOWHERE)
            }
        }
    }

    fn punctuation(&mut self) -> Result<&'static str> {
        if self.rest().starts_with("..=") {
            self.at += 3;
            return Ok("..=");
        }
        let start = self.rest().get(..2);
        if let Some(pair) = PAIRS.into_iter().find(|&pair| start == Some(pair)) {
            self.at += 2;
            return Ok(pair);
        }
        match self.take_char().unwrap_or_default() {
            'λ' | 'ƛ' | '\\' => Ok("λ"),
            '→' => Ok("->"),
            '⇒' => Ok("⇒"),
            '·' => Ok("·"),
            c => SINGLES
                .find(c)
                .map(|index| &SINGLES[index..=index])
                .ok_or_else(|| invalid(format!("unexpected character {c:?} (U+{:04X})", u32::from(c)))),
        }
    }
}

/// White space, with the invisible characters that editors and web pages leave: a byte-order mark, a zero-width
/// space, the marks of direction and the end-of-file mark of DOS.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{1a}')
}
