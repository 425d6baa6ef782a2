//! The place in a text that a message is about.

use std::ops::Range;

/// Bytes of a line that are shown before the marked part. Generated files have lines of megabytes.
const SHOWN_BEFORE: usize = 90;
/// Bytes that are marked at most.
const MOST_MARKED: usize = 180;
/// Bytes that are shown after the marked part.
const SHOWN_AFTER: usize = 45;

/// A position in a named text, with enough of its line to show.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize)]
pub(crate) struct Place {
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    /// In characters.
    pub width: usize,
    /// The part of the line that is shown.
    #[serde(skip)]
    pub(super) excerpt: String,
    /// The bytes of the excerpt that are underlined.
    #[serde(skip)]
    pub(super) marked: Range<usize>,
}

impl Place {
    /// `marked` is a range of bytes in `text`, the whole line.
    pub fn new(file: &str, line: usize, text: &str, marked: Range<usize>) -> Self {
        let start = text.floor_char_boundary(marked.start);
        let end = text.floor_char_boundary(marked.end.clamp(start, start + MOST_MARKED));

        let shown_start = text.floor_char_boundary(start.saturating_sub(SHOWN_BEFORE));
        let shown_end = text.floor_char_boundary(end + SHOWN_AFTER);
        let mut excerpt = text[shown_start..shown_end].replace(|c: char| c.is_ascii_control(), " ");
        // A mark at the end of the line needs something to stand under.
        excerpt.push(' ');

        Place {
            file: file.to_owned(),
            line,
            column: text[..start].chars().count() + 1,
            width: text[start..end].chars().count(),
            excerpt,
            marked: start - shown_start..end - shown_start,
        }
    }

    /// The column, if it is counted from the start of the excerpt and not of the line.
    pub(super) fn column_in_excerpt(&self) -> usize {
        self.excerpt[..self.marked.start].chars().count() + 1
    }
}
