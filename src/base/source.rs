//! Decoded text, and places in it.

use std::sync::OnceLock;

use super::diagnostic::{Diagnostic, Error, Result};
use super::place::Place;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start, end }
    }
}

/// Decoded text, with the name that messages call it by.
#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// For a long text, the lines before each of its stretches, once a place in it is asked for.
    /// From then on, the text may only grow, and its line breaks must stay.
    lines: OnceLock<Vec<usize>>,
}

/// The bytes of a stretch.
const STRETCH: usize = 1 << 14;

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Source {
            name: name.into(),
            text: text.into(),
            lines: OnceLock::new(),
        }
    }

    pub fn whole(&self) -> Span {
        Span::new(0, self.text.len())
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }

    /// Where `part`, a slice of this text, lies.
    pub fn span_of(&self, part: &str) -> Span {
        let start = part.as_ptr() as usize - self.text.as_ptr() as usize;
        Span::new(start, start + part.len())
    }

    /// The line and column where `span` starts, for a message.
    pub fn place(&self, span: Span) -> Place {
        let start = self.text.floor_char_boundary(span.start);
        let end = span.end.max(start);

        let before = &self.text[..start];
        let line_number = self.lines_before(start) + 1;
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        let line = self.text[line_start..].lines().next().unwrap_or("");

        let marked = start - line_start..end - line_start;
        Place::new(&self.name, line_number, line, marked)
    }

    /// The line breaks before a byte. A file may get a warning for each line, so they are not
    /// counted from its start each time.
    fn lines_before(&self, end: usize) -> usize {
        let bytes = self.text.as_bytes();
        if end < STRETCH {
            return line_breaks(&bytes[..end]);
        }

        let lines = self.lines.get_or_init(|| {
            let mut lines = vec![0];
            for stretch in bytes.chunks_exact(STRETCH) {
                lines.push(lines[lines.len() - 1] + line_breaks(stretch));
            }
            lines
        });
        let whole = (end / STRETCH).min(lines.len() - 1);
        lines[whole] + line_breaks(&bytes[whole * STRETCH..end])
    }

    /// An error in the input at `span`.
    pub fn error(&self, span: Span, message: impl Into<String>) -> Error {
        Error::input(message).at(self.place(span))
    }

    /// An error about `part`, a slice of this text.
    pub fn error_in(&self, part: &str, message: impl Into<String>) -> Error {
        self.error(self.span_of(part), message)
    }

    /// The number that `digits`, a slice of this text, spell.
    pub fn integer(&self, digits: &str) -> Result<i64> {
        digits
            .parse()
            .map_err(|_| self.error_in(digits, "this number does not fit in 64 bits"))
    }

    /// The JSON parser's complaint as an error. `wanted` says what this text should have been.
    pub fn json_error(&self, wanted: &str, error: &serde_json::Error) -> Error {
        let line_number = error.line().max(1);
        let line = self.text.lines().nth(line_number - 1).unwrap_or_default();
        let marked = error.column().saturating_sub(1)..error.column();

        let place = Place::new(&self.name, line_number, line, marked);
        Error::input(format!("this is not {wanted}: {error}")).at(place)
    }

    /// A warning about the input at `span`.
    pub fn warning(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(message).at(self.place(span))
    }
}

fn line_breaks(bytes: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', bytes).count()
}
