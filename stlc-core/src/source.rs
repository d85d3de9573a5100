//! Text, and places in it.

use std::ops::Range;
use std::sync::Arc;

/// A stretch of input: bytes of a text, or tokens of a macro call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
