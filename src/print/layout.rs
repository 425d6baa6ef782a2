//! Colours, indents, tables and quotes.

use anstyle::{AnsiColor, Style};

/// The most characters in a line of a reason. With its indents it then fits 100 columns.
pub(crate) const WIDTH: usize = 94;

/// A column is no wider than this, however long one of its cells.
const WIDEST_COLUMN: usize = 70;
const GUTTER: usize = 2;

/// Whether a text has a terminal's colours.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Palette {
    Plain,
    #[cfg(feature = "cli")]
    Coloured,
}

impl Palette {
    /// `text` in the colour of a yes or a no.
    pub fn paint(self, holds: bool, text: &str) -> String {
        if self == Palette::Plain {
            return text.into();
        }
        let colour = if holds {
            AnsiColor::Green
        } else {
            AnsiColor::Red
        };
        let style = Style::new().bold().fg_color(Some(colour.into()));
        format!("{style}{text}{style:#}")
    }
}

/// A verdict in one word.
pub(crate) fn holds_or_fails(holds: bool) -> &'static str {
    if holds { "holds" } else { "fails" }
}

/// Each line that is not blank, moved right by two.
pub(crate) fn indented(text: &str) -> String {
    let mut moved = String::new();
    for line in text.lines() {
        if !line.is_empty() {
            moved += "  ";
        }
        moved += line;
        moved += "\n";
    }
    moved
}

/// `text` with no line longer than `width`. A long one goes on below, a little further in.
pub(crate) fn wrapped(text: &str, width: usize) -> String {
    let mut folded = String::new();
    for line in text.lines() {
        let depth = line.len() - line.trim_start_matches(' ').len();
        let indent = " ".repeat((depth + 2).min(width / 2));

        let mut rest = line;
        let mut room = width;
        while let Some((end, _)) = rest.char_indices().nth(room) {
            let cut = place_to_break(rest, end);
            folded += rest[..cut].trim_end();
            folded += "\n";
            folded += &indent;
            rest = rest[cut..].trim_start();
            room = width - indent.len();
        }
        folded += rest;
        folded += "\n";
    }
    folded
}

/// After the last blank that is not far before `end`, or else after some other mark there.
fn place_to_break(line: &str, end: usize) -> usize {
    for marks in [" ", ",.>]|"] {
        if let Some(place) = line[..end].rfind(|next| marks.contains(next))
            && place > end / 2
        {
            return place + 1;
        }
    }
    end
}

/// Rows with their columns lined up. The first row says how many columns there are.
pub(crate) fn table(rows: &[Vec<String>]) -> String {
    let mut widths = vec![0; rows.first().map_or(0, Vec::len)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = visible_width(cell).clamp(*width, WIDEST_COLUMN);
        }
    }

    let mut text = String::new();
    for row in rows {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(&widths) {
            line += cell;
            line += &" ".repeat(width.saturating_sub(visible_width(cell)) + GUTTER);
        }
        text += line.trim_end();
        text += "\n";
    }
    text
}

/// The characters of `cell`, not counting its colours, each of which runs from an escape to an `m`.
fn visible_width(cell: &str) -> usize {
    let mut width = 0;
    let mut in_colour = false;
    for character in cell.chars() {
        match character {
            '\x1b' => in_colour = true,
            'm' if in_colour => in_colour = false,
            _ if in_colour => {}
            _ => width += 1,
        }
    }
    width
}

/// A word as a shell needs it.
pub(crate) fn quoted(word: &str) -> String {
    let is_plain = word
        .chars()
        .all(|c| c.is_alphanumeric() || "-_./:=,".contains(c));
    if is_plain && !word.is_empty() {
        return word.into();
    }
    shlex::try_quote(word).map_or(word.into(), Into::into)
}

/// The words as one line of a shell.
#[cfg(feature = "cli")]
pub(crate) fn command_line(words: &[String]) -> String {
    let words: Vec<String> = words.iter().map(|word| quoted(word)).collect();
    words.join(" ")
}
