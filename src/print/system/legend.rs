//! The names of a picture's states, below it, when they are too long for their boxes.
//!
//! A legend is no wider and no higher than its picture, unless that is tiny. Names are cut to fit,
//! and each state shows its whole name under the pointer.

use super::canvas::Bounds;
use crate::base::{abridged, escape_xml};
use crate::explain::actor_in_words;
use crate::lts::{Lts, StateId};

const INDENT: f64 = 14.0;
const LINE_HEIGHT: f64 = 17.0;
/// The width of a character.
const LETTER: f64 = 7.3;
/// Even the smallest picture has room for so much.
const LEAST_LETTERS: usize = 44;
const LEAST_LINES: usize = 5;

/// The elements of the legend. `bounds` grow to hold it.
pub(super) fn legend(lts: &Lts, bounds: &mut Bounds) -> String {
    let width = bounds.right - bounds.left - 2.0 * INDENT;
    let letters = LEAST_LETTERS.max((width / LETTER) as usize);
    let most_lines = LEAST_LINES.max(((bounds.bottom - bounds.top) / LINE_HEIGHT) as usize);

    let mut lines: Vec<String> = lts.states().map(|it| entry(lts, it, letters)).collect();
    if lines.len() > most_lines {
        lines.truncate(most_lines - 1);
        lines.push("… point at a state to see its name".into());
    }

    let mut text = String::new();
    for line in &lines {
        let x = bounds.left + INDENT;
        let y = bounds.bottom + 6.0;
        let entry = escape_xml(line);
        text += &format!(r#"<text class="legend" x="{x:.0}" y="{y:.0}">{entry}</text>"#);
        text.push('\n');

        let line_end = x + line.chars().count() as f64 * LETTER + INDENT;
        bounds.right = bounds.right.max(line_end);
        bounds.bottom += LINE_HEIGHT;
    }
    text
}

/// A state's number and name. Of a long state of a network, only how it differs from the first.
fn entry(lts: &Lts, state: StateId, letters: usize) -> String {
    let number = state.0;
    let whole = format!("{number}: {}", lts.state_name(state));
    let titles = lts.titles(state);
    let first = StateId(0);
    if whole.chars().count() <= letters || titles.len() == 1 || state == first {
        return abridged(&whole, letters);
    }

    let mut changes = Vec::new();
    for actor in lts.changes(first, state) {
        changes.push(actor_in_words(&actor, &titles, letters));
    }
    abridged(&format!("{number}: 0 with {}", changes.join(", ")), letters)
}
