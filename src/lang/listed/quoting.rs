//! Slips in the quoting of a label that would otherwise become part of its name.

const CURLY_DOUBLE_QUOTES: [char; 6] = ['“', '”', '„', '‟', '«', '»'];
/// At the end of a label one of these may be a prime.
const CURLY_SINGLE_QUOTES: [char; 3] = ['‘', '’', '‚'];
const ZERO_WIDTH: [char; 5] = ['\u{200b}', '\u{200c}', '\u{200d}', '\u{2060}', '\u{feff}'];

pub(super) const SECOND_LABEL: &str = "this transition has more than one label";

/// What a word processor or a web page left at the ends of `label`, as the file spells it.
pub(super) fn typographic_fault(label: &str) -> Option<&'static str> {
    if label.starts_with(is_blank) || label.ends_with(is_blank) {
        return Some("a non-breaking or other unusual space stands beside this label");
    }
    if label.starts_with(CURLY_DOUBLE_QUOTES)
        || label.starts_with(CURLY_SINGLE_QUOTES)
        || label.ends_with(CURLY_DOUBLE_QUOTES)
    {
        return Some("this label has curly quotes in place of plain ones");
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
