//! Text, and places in it.

use std::ops::Range;
use std::sync::Arc;

/// A stretch of input: bytes of a text, or tokens of a macro call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The place of syntax that was built in code.
    pub const NOWHERE: Span = Span { start: u32::MAX, end: u32::MAX };

    /// Positions fit in 32 bits, because the `input_size` limit does.
    pub fn new(range: Range<usize>) -> Span {
        Span { start: range.start as u32, end: range.end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// The positions covered.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A text, with the name that errors give it.
pub struct Source {
    pub(crate) name: Option<String>,
    text: String,
}

impl Source {
    pub fn new(name: Option<String>, text: &str) -> Arc<Source> {
        // A lone carriage return ends a line too. Replacing it moves no byte.
        let mut lines = text.split('\r');
        let mut text = lines.next().unwrap_or_default().to_owned();
        for line in lines {
            text.push(if line.starts_with('\n') { '\r' } else { '\n' });
            text.push_str(line);
        }
        Arc::new(Source { name, text })
    }

    /// The text that spans index.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where the line that holds `offset` starts. A byte-order mark is no part of the first line.
    pub(crate) fn line_start(&self, offset: usize) -> usize {
        let before = &self.text[..offset];
        before.rfind('\n').map_or(before.len() - before.trim_start_matches('\u{feff}').len(), |end| end + 1)
    }

    /// The line and the column of `offset`, counted in characters from 1.
    pub(crate) fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let start = self.line_start(offset);
        (self.text[..start].matches('\n').count() + 1, self.text[start..offset].chars().count() + 1)
    }
}

/// Where syntax comes from.
#[derive(Clone, Default)]
pub struct Origin {
    /// `None` for the tokens of a macro call.
    pub source: Option<Arc<Source>>,
    /// For a file, the `use` in the outermost text that led to it.
    pub through: Option<Span>,
}

/// Where an operation was written, for when it fails.
#[derive(Clone)]
pub struct Site {
    pub origin: Origin,
    pub span: Span,
}

impl Site {
    /// For what was built in code, comes from the prelude, or was kept in a constant.
    pub const NOWHERE: Site = Site { origin: Origin { source: None, through: None }, span: Span::NOWHERE };

    pub(crate) fn is_within(&self, origin: &Origin, span: Span) -> bool {
        let text = |origin: &Origin| origin.source.as_ref().map(Arc::as_ptr);
        text(&self.origin) == text(origin) && span.contains(self.span)
    }

    /// `name:line:column`, if it is in a text.
    pub fn position(&self) -> Option<String> {
        let source = self.origin.source.as_ref().filter(|_| self.span != Span::NOWHERE)?;
        let (line, column) = source.line_and_column(self.span.range().start);
        Some(format!("{}:{line}:{column}", source.name.as_deref().unwrap_or("<text>")))
    }
}
