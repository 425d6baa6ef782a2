//! An action's label: its number, and how its text is read.
//!
//! A label is one action or a multi-action, such as `a(1) | 'b`. An action is a channel, perhaps
//! with a co-action mark before it and arguments after it.

use std::borrow::Cow;

use crate::base::split_outside_brackets;
use crate::base::typography::{plain, without_overbar};

/// A label's number in the table of one system.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LabelId(pub u32);

impl LabelId {
    /// The least label, so that silent steps come first in a sorted row.
    pub const TAU: LabelId = LabelId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The actions of a multi-action. A label such as `a || b` or `|` is one opaque action.
pub(crate) fn parts(label: &str) -> Vec<&str> {
    let parts: Vec<&str> = split_outside_brackets(label, '|').collect();
    if parts.contains(&"") {
        return vec![label];
    }
    parts
}

/// An action's name without its co-action mark and its arguments.
pub(crate) fn channel(action: &str) -> &str {
    let action = action.strip_prefix('\'').unwrap_or(action);
    action.split(['(', ' ']).next().unwrap_or(action)
}

/// Whether two actions are on one channel, however they are spelt.
pub(crate) fn share_channel(one: &str, other: &str) -> bool {
    channel(&as_typed(one)) == channel(&as_typed(other))
}

/// What stands before the time in a label such as mCRL2's `a(1) @ 3` or `b @ 1 / 2`.
pub(super) fn without_time(label: &str) -> Option<&str> {
    let (actions, time) = label.rsplit_once('@')?;
    if !is_number(time) {
        return None;
    }
    actions.strip_suffix(' ')
}

/// Whether `text` looks like an integer, a decimal or a fraction.
fn is_number(text: &str) -> bool {
    let has_digit = text.contains(|c: char| c.is_ascii_digit());
    has_digit
        && text
            .chars()
            .all(|c| c.is_ascii_digit() || " /.()".contains(c))
}

/// The spelling by which labels are compared: parts sorted and as typed, no blanks between
/// arguments, and `\"` as `"`.
pub(super) fn canonical(label: &str) -> Cow<'_, str> {
    if label.is_ascii() && !label.contains([' ', '\t', '|', '\\']) {
        return label.into();
    }

    let mut actions: Vec<String> = parts(&plain(label))
        .into_iter()
        .map(|action| without_argument_blanks(&as_typed(action)))
        .collect();
    actions.sort();
    actions.join("|").replace("\\\"", "\"").into()
}

/// `action` in plain forms, with `tau` for `τ` and `'a` for `ā`.
pub(super) fn as_typed(action: &str) -> Cow<'_, str> {
    if action.is_ascii() {
        return action.into();
    }

    let action = plain(action);
    if action == "τ" {
        return "tau".into();
    }
    let name = channel(&action);
    match without_overbar(name) {
        Some(bare) if !action.starts_with('\'') => {
            format!("'{bare}{}", &action[name.len()..]).into()
        }
        _ => action,
    }
}

/// Drops the blanks beside punctuation within an action's arguments, except in quotes.
fn without_argument_blanks(action: &str) -> String {
    let mut text = String::with_capacity(action.len());
    // These are held back until the next character shows whether they part two words.
    let mut blanks = String::new();
    let mut depth = 0usize;
    let mut quoted = false;

    for character in action.chars() {
        if depth > 0 && !quoted && character.is_whitespace() {
            blanks.push(character);
            continue;
        }

        if !is_punctuation(character) && !text.ends_with(is_punctuation) {
            text.push_str(&blanks);
        }
        blanks.clear();
        text.push(character);

        match character {
            '"' => quoted = !quoted,
            '(' if !quoted => depth += 1,
            ')' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    text
}

fn is_punctuation(character: char) -> bool {
    "(),[]{}".contains(character)
}
