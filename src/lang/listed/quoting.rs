//! Slips in the quoting of a label that would otherwise become part of its name.

use crate::base::typography::{CURLY_DOUBLE_QUOTES, between_curly_quotes};

/// One of these at the start of a label marks a co-action, and at its end a prime.
const CURLY_SINGLE_QUOTES: [char; 3] = ['‘', '’', '‚'];
const ZERO_WIDTH: [char; 5] = ['\u{200b}', '\u{200c}', '\u{200d}', '\u{2060}', '\u{feff}'];

pub(super) const SECOND_LABEL: &str = "this transition has more than one label";

/// What a word processor or a web page left at the ends of `label`, as the file spells it.
pub(super) fn typographic_fault(label: &str) -> Option<&'static str> {
    if label.starts_with(is_blank) || label.ends_with(is_blank) {
        return Some("a non-breaking or other unusual space stands beside this label");
    }
    if let Some(inside) = between_curly_quotes(label) {
        if inside.is_empty() {
            return Some("this label is empty");
        }
        return inside.contains(CURLY_DOUBLE_QUOTES).then_some(SECOND_LABEL);
    }
    if label.starts_with(CURLY_DOUBLE_QUOTES) || label.ends_with(CURLY_DOUBLE_QUOTES) {
        return Some("this label has a curly quote at only one end");
    }
    if label.starts_with(CURLY_SINGLE_QUOTES) && label.ends_with(CURLY_SINGLE_QUOTES) {
        return Some("this label has single curly quotes in place of double ones");
    }
    None
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || ZERO_WIDTH.contains(&character)
}

/// Whether the text between a line's outermost quotes is several labels, as in `"coin" "tea"`.
/// One label may hold quotes too, as in `"send !"hi""` and `"f("a", "b")"`.
pub(super) fn has_second_label(quoted: &[u8]) -> bool {
    if memchr::memchr(b'"', quoted).is_none() {
        return false;
    }

    let mut pieces = quoted.split(|&byte| byte == b'"');
    let (Some(first), Some(gap), Some(second)) = (pieces.next(), pieces.next(), pieces.next())
    else {
        return false;
    };
    could_part_labels(gap) && !expects_a_string(first) && !second.is_empty()
}

/// Whether `gap`, which lies between two quotes, is empty or has a blank or a comma at each end.
fn could_part_labels(gap: &[u8]) -> bool {
    gap.first().is_none_or(is_separator) && gap.last().is_none_or(is_separator)
}

fn is_separator(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || *byte == b','
}

/// Whether a quote after `text`, the start of a label, opens a string inside that label.
fn expects_a_string(text: &[u8]) -> bool {
    let opened = memchr::memchr_iter(b'(', text).count();
    let closed = memchr::memchr_iter(b')', text).count();
    opened > closed || matches!(text.last(), None | Some(b'\\' | b'!'))
}
