//! The plain reader of a line `(FROM, LABEL, TO)`. It defines which lines are valid.

use std::borrow::Cow;
use std::ops::Range;

use crate::base::decode;
use crate::lang::listed::quoting::{SECOND_LABEL, has_second_label, typographic_fault};
use crate::lang::listed::refusals::PROBABILISTIC;

/// A transition, its label as the bytes between the commas, quotes included.
#[derive(Debug, PartialEq)]
pub(super) struct Line<'a> {
    pub source: u32,
    pub label: &'a [u8],
    pub target: u32,
}

/// What is wrong with a line.
#[derive(Debug, PartialEq)]
pub(super) struct Fault {
    /// The bytes of the line that are at fault.
    pub marked: Range<usize>,
    pub message: &'static str,
}

impl Fault {
    /// A fault in `part`, a slice of `line`.
    fn new(line: &[u8], part: &[u8], message: &'static str) -> Self {
        let start = part.as_ptr().addr() - line.as_ptr().addr();
        Fault {
            marked: start..start + part.len(),
            message,
        }
    }
}

impl<'a> Line<'a> {
    /// The label lies between the first comma and the last, so it may hold commas and quotes.
    #[inline]
    pub fn parse(line: &'a [u8]) -> Result<Self, Fault> {
        let inside = between_brackets(line)?;
        let Some((first_comma, last_comma)) = outer_commas(inside) else {
            return Err(Fault::new(line, inside, "a transition needs two commas"));
        };

        let source = state(line, inside[..first_comma].trim_ascii())?;
        let target = state(line, inside[last_comma + 1..].trim_ascii())?;

        let label = inside[first_comma + 1..last_comma].trim_ascii();
        if matches!(label, b"" | b"\"\"") {
            let with_commas = &inside[first_comma..=last_comma];
            return Err(Fault::new(line, with_commas, "this label is empty"));
        }
        if let Some(message) = label_fault(label) {
            return Err(Fault::new(line, label, message));
        }

        Ok(Line {
            source,
            label,
            target,
        })
    }
}

#[inline]
fn between_brackets(line: &[u8]) -> Result<&[u8], Fault> {
    let text = line.trim_ascii();
    match text {
        [b'(', inside @ .., b')'] => Ok(inside),
        [b'(', ..] => Err(Fault::new(line, text, "this transition has no closing `)`")),
        _ => Err(Fault::new(line, text, "a transition must start with `(`")),
    }
}

/// Where the first comma and the last are, if they are two.
#[inline]
fn outer_commas(text: &[u8]) -> Option<(usize, usize)> {
    let first = memchr::memchr(b',', text)?;
    let last = memchr::memrchr(b',', text)?;
    (first < last).then_some((first, last))
}

/// The state that `digits`, a slice of `line`, spell.
#[inline]
fn state(line: &[u8], digits: &[u8]) -> Result<u32, Fault> {
    if let Ok(text) = str::from_utf8(digits)
        && let Ok(number) = text.parse()
        && !text.starts_with('+')
    {
        return Ok(number);
    }

    let message = if digits.contains(&b'/') {
        PROBABILISTIC
    } else if digits.len() > 9 && digits.iter().all(u8::is_ascii_digit) {
        "this state number does not fit in 32 bits"
    } else {
        "expected the number of a state"
    };
    Err(Fault::new(line, digits, message))
}

/// What is wrong with the quoting of `label`.
#[inline]
fn label_fault(label: &[u8]) -> Option<&'static str> {
    let has_plain_ends = label.first()?.is_ascii() && label.last()?.is_ascii();
    if !has_plain_ends {
        // Decoding would drop a leading byte-order mark, which is one of the faults.
        let text = match str::from_utf8(label) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) => decode(label),
        };
        if let Some(message) = typographic_fault(&text) {
            return Some(message);
        }
    }

    match label {
        [b'"', quoted @ .., b'"'] if has_second_label(quoted) => Some(SECOND_LABEL),
        [b'"', .., b'"'] => None,
        [b'"', ..] => Some("this label has no closing quote"),
        _ => None,
    }
}
