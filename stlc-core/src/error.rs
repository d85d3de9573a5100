//! What goes wrong, and how it is shown.
//!
//! Errors are made in hundreds of places. The functions that make them are not inlined there, which shortens a user's build.

use std::fmt::{self, Display};
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::source::{Site, Source, Span};
use crate::support::loops::PushAll;
use crate::support::text::cut;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// After this many mistakes the input is probably no program at all, and the rest goes unreported.
pub(crate) const MAX_ERRORS: usize = 200;
/// How many characters of a name, type or term a message quotes.
const QUOTE_LENGTH: usize = 200;
/// How many bytes of source an excerpt may take on either side of the start of a mistake.
const EXCERPT_REACH: usize = 400;
/// How many further mistakes a report shows.
const OTHERS_SHOWN: usize = 20;

/// The sort of an [`Error`].
///
/// ```
/// # use stlc_runtime::{ErrorKind, Term};
/// assert_eq!(Term::parse("|x| y").unwrap_err().kind(), ErrorKind::Scope);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text does not follow the grammar.
    Syntax,
    /// A name is not in scope, or is declared twice.
    Scope,
    /// Types do not fit, or a `match` misses a case.
    Type,
    /// One of the [`Limits`](crate::limits::Limits) was reached.
    Limit,
    /// Arithmetic had no result: it was past its type's range, divided by zero, or shifted too far.
    Overflow,
    /// An `assert!`, `assert_eq!` or `assert_ne!` was not proved.
    Assertion,
    /// A file could not be read, or may not be.
    Io,
    /// A `panic!`, an `unreachable!` or a false `assert!` was reached.
    Panic,
}

/// A mistake in a program, or a limit that it reached.
///
/// `Display` gives the message with its line and column. [`report`](Error::report) and `Debug` add an excerpt.
///
/// ```
/// # use stlc_runtime::Term;
/// let error = Term::parse("true(false)").unwrap_err();
/// assert!(error.to_string().starts_with("line 1, column 1: expected a function, found `bool`"));
/// ```
pub struct Error(Box<Details>);

// A derived `clone` is `#[inline]`, and would be compiled again in each crate that calls it.
impl Clone for Error {
    fn clone(&self) -> Error {
        Error(self.0.clone())
    }
}

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    severity: Severity,
    is_unknown_name: bool,
    /// Whether more input might mend the mistake.
    is_incomplete: bool,
    message: String,
    remarks: Vec<(Remark, String)>,
    span: Option<Span>,
    /// The text that `span` indexes. Without one, it indexes the tokens of a macro call.
    source: Option<Arc<Source>>,
    /// The operation that failed, for an error in evaluation.
    site: Option<Site>,
    /// The message to use where the excerpt shows the operation at `site`.
    at_site: Option<String>,
    /// The assumed variable that the error is about.
    variable: Option<Arc<str>>,
    /// Further, independent mistakes in the same input.
    others: Vec<Error>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Copy)]
enum Remark {
    Note,
    Help,
    /// Help on how to raise the limit of this name.
    Raise(&'static str),
}

/// How the `stlc` command wants a report.
#[derive(Clone, Copy, Default)]
pub struct Style<'a> {
    pub has_colour: bool,
    /// Gives the advice on how to raise the limit of a name, in place of that for Rust code.
    pub raise: Option<&'a dyn Fn(&str) -> String>,
}

impl Error {
    /// The sort of mistake.
    ///
    /// ```
    /// # use stlc_runtime::{ErrorKind, Term};
    /// assert_eq!(Term::parse("|x| x(x)").unwrap_err().kind(), ErrorKind::Type);
    /// ```
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the text or file that hold the mistake. Errors in evaluating a term or in checking an
    /// [`Expr`](crate::syntax::expr::Expr) have no text, and quote the part that is wrong instead.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// assert_eq!(Term::parse("|x| oops").unwrap_err().span(), Some(4..8));
    /// ```
    #[must_use]
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.map(Span::range)
    }

    /// The message with an excerpt of the source, followed by the other mistakes in the same input.
    ///
    /// ```
    /// # use stlc_runtime::Term;
    /// let report = Term::parse("|x| oops").unwrap_err().report();
    /// assert!(report.contains("1 | |x| oops\n  |     ^^^^"));
    /// ```
    #[must_use]
    pub fn report(&self) -> String {
        self.report_in(Style::default())
    }

    #[doc(hidden)]
    pub fn report_in(&self, style: Style<'_>) -> String {
        let mut report = self.render(style);
        for other in self.0.others.iter().take(OTHERS_SHOWN) {
            report += &format!("\n\n{}", other.render(style));
        }
        if self.0.others.len() > OTHERS_SHOWN {
            report += &format!("\n\n… and {} more", self.0.others.len() - OTHERS_SHOWN);
        }
        report
    }

    #[doc(hidden)]
    #[cold]
    #[inline(never)]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        let message = message.into();
        let (remarks, span, source, site, at_site, others) = Default::default();
        Error(Box::new(Details {
            kind,
            severity: Severity::Error,
            is_unknown_name: false,
            is_incomplete: false,
            message,
            remarks,
            span,
            source,
            site,
            at_site,
            variable: None,
            others,
        }))
    }

    #[doc(hidden)]
    #[cold]
    #[inline(never)]
    pub fn syntax(span: Span, message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Syntax, message).at(span)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn scope(span: Span, message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Scope, message).at(span)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn typing(span: Span, message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Type, message).at(span)
    }

    /// Gives the error a place, unless it has one.
    #[doc(hidden)]
    #[inline(never)]
    pub fn at(mut self, span: Span) -> Error {
        self.0.span = self.0.span.or((span != Span::NOWHERE).then_some(span));
        self
    }

    /// Forgets a place that indexes no text that the reader has.
    pub(crate) fn nowhere(mut self) -> Error {
        self.0.span = None;
        self
    }

    pub(crate) fn without_remarks(mut self) -> Error {
        self.0.remarks.clear();
        self
    }

    pub(crate) fn with_severity(mut self, severity: Severity) -> Error {
        self.0.severity = severity;
        self
    }

    /// Records the operation that failed. Its site is in the text that made the term, which may have been loaded long before.
    #[doc(hidden)]
    pub fn blaming(mut self, site: &Site) -> Error {
        self.0.site = Some(site.clone()).filter(|site| site.span != Span::NOWHERE);
        self
    }

    #[doc(hidden)]
    pub fn site(&self) -> Option<&Site> {
        self.0.site.as_ref()
    }

    /// Names the assumed variable that the error is about, so that a caller who has the text can point at it.
    #[doc(hidden)]
    pub fn about_variable(mut self, name: &Arc<str>) -> Error {
        self.0.variable = Some(name.clone());
        self
    }

    #[doc(hidden)]
    pub fn variable(&self) -> Option<&str> {
        self.0.variable.as_deref()
    }

    pub(crate) fn saying_at_site(mut self, message: String) -> Error {
        self.0.at_site = Some(message);
        self
    }

    /// Adds the `failure` of an evaluation as a note, and takes over its remarks and its site.
    #[doc(hidden)]
    pub fn because_of(self, failure: &Error) -> Error {
        let mut error =
            self.note(failure.0.at_site.as_deref().filter(|_| failure.site().is_some()).unwrap_or(failure.headline()));
        error.0.remarks.extend_from_slice(&failure.0.remarks);
        error.0.site.clone_from(&failure.0.site);
        error
    }

    /// Makes the operation that failed the place of the error.
    pub(crate) fn moved_to(mut self, site: &Site) -> Error {
        (self.0.span, self.0.source) = (Some(site.span), site.origin.source.clone());
        self
    }

    /// The message alone, with no place and no remarks.
    #[doc(hidden)]
    pub fn headline(&self) -> &str {
        &self.0.message
    }

    /// Whether this error is a duplicate of `earlier`: the same message, at the same place or about an unknown name.
    pub(crate) fn repeats(&self, earlier: &Error) -> bool {
        let text = |error: &Error| error.0.source.as_ref().map(Arc::as_ptr);
        let is_same_place = self.0.span.is_some() && self.0.span == earlier.0.span && text(self) == text(earlier);
        (self.0.is_unknown_name || is_same_place) && self.0.message == earlier.0.message
    }

    /// The error for a name that is not in scope. `what` is the name in backticks, after any word for its kind.
    pub(crate) fn unknown_name(span: Span, what: &str) -> Error {
        Error::scope(span, format!("cannot find {what} in this scope")).once()
    }

    pub(crate) fn incomplete(mut self) -> Error {
        self.0.is_incomplete = true;
        self
    }

    pub(crate) fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    #[doc(hidden)]
    pub fn is_note(&self) -> bool {
        self.0.severity == Severity::Note
    }

    /// Adds a line of help, unless the error has that line already.
    pub(crate) fn help_once(self, help: &str) -> Error {
        if self.0.remarks.iter().any(|(_, text)| text == help) { self } else { self.help(help) }
    }

    /// Marks the error to be reported only once, however many places give the same message.
    pub(crate) fn once(mut self) -> Error {
        self.0.is_unknown_name = true;
        self
    }

    /// Sets the source that the error's span indexes, unless it has one.
    #[doc(hidden)]
    #[inline(never)]
    pub fn within(mut self, source: Option<&Arc<Source>>) -> Error {
        self.0.source = self.0.source.take().or(source.cloned());
        self
    }

    #[doc(hidden)]
    #[cold]
    #[inline(never)]
    pub fn note(mut self, note: impl Into<String>) -> Error {
        self.0.remarks.push((Remark::Note, note.into()));
        self
    }

    #[doc(hidden)]
    #[cold]
    #[inline(never)]
    pub fn help(mut self, help: impl Into<String>) -> Error {
        self.0.remarks.push((Remark::Help, help.into()));
        self
    }

    /// Adds the advice to raise the limit of this name, or else to do `otherwise`.
    pub(crate) fn help_to_raise(mut self, limit: &'static str, otherwise: &str) -> Error {
        self.0.remarks.push((Remark::Raise(limit), format!("raise it with `Limits::with_{limit}`, or {otherwise}")));
        self
    }

    /// Fails with the first of `errors`, which carries the rest.
    pub(crate) fn first_of(errors: Vec<Error>) -> Result<()> {
        let mut errors = errors.into_iter();
        let Some(mut first) = errors.next() else { return Ok(()) };
        first.0.others.push_all(errors);
        Err(first)
    }

    /// The text for `compile_error!`. For a mistake in a macro call's own tokens rustc draws the excerpt.
    #[doc(hidden)]
    pub fn for_rustc(&self) -> String {
        match self.0.source {
            Some(_) => {
                self.render(Style::default()).trim_start_matches("error: ").trim_start_matches("warning: ").to_owned()
            }
            None => self.to_string(),
        }
    }

    /// The name of the text that the error is in, and the place there.
    #[doc(hidden)]
    pub fn position(&self) -> (Option<String>, Option<Span>) {
        (self.0.source.as_ref().and_then(|source| source.name.clone()), self.0.span)
    }

    #[doc(hidden)]
    pub fn is_in_text(&self) -> bool {
        self.0.source.is_some()
    }

    /// The bytes that the report marks, of this mistake and of the others, if they are in a text that has no name.
    #[doc(hidden)]
    pub fn marks(&self) -> Vec<Range<usize>> {
        let mut marks = Vec::new();
        for error in std::iter::once(self).chain(&self.0.others) {
            marks.extend(error.shown_place().filter(|(source, _)| source.name.is_none()).map(|(_, span)| span));
        }
        marks
    }

    /// The error's own place, or else that of the operation that failed.
    fn shown_place(&self) -> Option<(&Source, Range<usize>)> {
        self.place().or_else(|| self.site().and_then(|site| Some((site.origin.source.as_deref()?, site.span.range()))))
    }

    fn place(&self) -> Option<(&Source, Range<usize>)> {
        Some((self.0.source.as_deref()?, self.span()?))
    }

    fn render(&self, style: Style<'_>) -> String {
        let level = match self.0.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let mut group = Group::with_title(level.primary_title(&self.0.message));
        if let Some((source, span)) = self.shown_place() {
            let (line, column) = source.line_and_column(span.start);
            let name = source.name.as_deref().unwrap_or("<text>");
            let shown = excerpt(source, &span);
            let marked = span.start - shown.start..span.end.min(shown.end) - shown.start;
            let snippet = Snippet::source(&source.text()[shown.clone()])
                .line_start(line)
                .annotation(AnnotationKind::Primary.span(marked));
            group = if shown.start == source.line_start(span.start) {
                group.element(snippet.path(name))
            } else {
                // The renderer would count columns from where the excerpt is cut.
                group.element(snippet).element(Level::NOTE.message(format!("at {name}:{line}:{column}")))
            };
        }
        for (remark, text) in &self.0.remarks {
            group = group.element(match remark {
                Remark::Note => Level::NOTE.message(text),
                Remark::Help => Level::HELP.message(text),
                Remark::Raise(limit) => {
                    Level::HELP.message(style.raise.map_or_else(|| text.clone(), |raise| raise(limit)))
                }
            });
        }
        if style.has_colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

/// The lines that `span` touches, cut short where they are very long.
fn excerpt(source: &Source, span: &Range<usize>) -> Range<usize> {
    let text = source.text();
    let line_end = text[span.end..].find('\n').map_or(text.len(), |length| span.end + length);
    let start = source.line_start(span.start).max(span.start.saturating_sub(EXCERPT_REACH));
    boundary(text, start)..boundary(text, line_end.min(span.start + EXCERPT_REACH))
}

fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset).rev().find(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((source, span)) = self.place() {
            let (line, column) = source.line_and_column(span.start);
            match &source.name {
                Some(name) => write!(f, "{name}:{line}:{column}: ")?,
                None => write!(f, "line {line}, column {column}: ")?,
            }
        }
        f.write_str(&self.0.message)?;
        self.0.remarks.iter().try_for_each(|(remark, text)| match remark {
            Remark::Note => write!(f, "\nnote: {text}"),
            Remark::Help | Remark::Raise(_) => write!(f, "\nhelp: {text}"),
        })
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {}", self.kind(), self.report())
    }
}

impl std::error::Error for Error {}

/// The start of what `value` displays, ending in `…` if there is more. The rest is never computed.
#[inline(never)]
pub fn brief(value: &dyn Display) -> String {
    cut(value, QUOTE_LENGTH).0
}

/// `value` as a message shows it: brief, and in backticks.
#[inline(never)]
pub fn quoted(value: &dyn Display) -> String {
    format!("`{}`", brief(value))
}

/// "1 field", "2 fields".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
