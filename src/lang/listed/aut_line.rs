//! One line of an `.aut` file: a plain reader for every valid line, and a fast one for the usual shape.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use wide::u8x16;

use super::PROBABILISTIC;
use super::quoting::{SECOND_LABEL, has_second_label, typographic_fault};
use crate::base::decode;

/// A transition, its label as the bytes between the commas, quotes included.
#[derive(Debug, PartialEq)]
pub(super) struct Line<'a> {
    pub source: u32,
    pub label: &'a [u8],
    pub target: u32,
}

/// What is wrong, and at which bytes of the line.
pub(super) type Fault = (Range<usize>, &'static str);

/// The label lies between the first comma and the last, so it may hold commas and quotes.
pub(super) fn plain(line: &[u8]) -> Result<Line<'_>, Fault> {
    let fault = |part: &[u8], message| {
        let start = part.as_ptr() as usize - line.as_ptr() as usize;
        (start..start + part.len(), message)
    };
    let text = line.trim_ascii();
    let inside = text
        .strip_prefix(b"(")
        .ok_or_else(|| fault(text, "a transition must start with `(`"))?;
    let inside = inside
        .strip_suffix(b")")
        .ok_or_else(|| fault(text, "this transition has no closing `)`"))?;
    let commas = memchr::memchr(b',', inside).zip(memchr::memrchr(b',', inside));
    let Some((first, last)) = commas.filter(|(first, last)| first < last) else {
        return Err(fault(inside, "a transition needs two commas"));
    };
    let state = |digits: &[u8]| {
        let digits = digits.trim_ascii();
        match str::from_utf8(digits)
            .ok()
            .and_then(|text| text.parse().ok())
        {
            Some(number) if digits[0] != b'+' => Ok(number),
            _ if digits.contains(&b'/') => Err(fault(digits, PROBABILISTIC)),
            _ if digits.len() > 9 && digits.iter().all(u8::is_ascii_digit) => {
                Err(fault(digits, "this state number does not fit in 32 bits"))
            }
            _ => Err(fault(digits, "expected the number of a state")),
        }
    };
    let label = inside[first + 1..last].trim_ascii();
    let (source, target) = (state(&inside[..first])?, state(&inside[last + 1..])?);
    if let [first, .., last] | [first @ last] = label
        && !(first.is_ascii() && last.is_ascii())
    {
        let text = str::from_utf8(label).map_or_else(|_| decode(label), Into::into);
        if let Some(message) = typographic_fault(&text) {
            return Err(fault(label, message));
        }
    }
    match label {
        [] | b"\"\"" => Err(fault(&inside[first..=last], "this label is empty")),
        [b'"', quoted @ .., b'"'] if has_second_label(quoted) => Err(fault(label, SECOND_LABEL)),
        [b'"', .., b'"'] => Ok(Line {
            source,
            label,
            target,
        }),
        [b'"', ..] => Err(fault(label, "this label has no closing quote")),
        _ => Ok(Line {
            source,
            label,
            target,
        }),
    }
}

/// Where the line at `start` ends.
#[inline(always)]
pub(super) fn end(text: &[u8], start: usize) -> usize {
    // A short line takes only the vectors that every machine of its family has, since a call would cost more.
    let rest = &text[start..];
    let near = rest.first_chunk::<48>().map_or(0, |bytes| {
        let mask = |part: &[u8; 16]| {
            u64::from(
                u8x16::from_array(*part)
                    .simd_eq(u8x16::splat(b'\n'))
                    .to_bitmask(),
            )
        };
        bytes
            .as_chunks()
            .0
            .iter()
            .rfold(0, |later, part| later << 16 | mask(part))
    });
    match near {
        0 => start + memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
        _ => start + near.trailing_zeros() as usize,
    }
}

const ONES: u64 = 0x0101_0101_0101_0101;

/// What lies between the two numbers of a line, commas included, padded with zeros.
#[derive(Clone, Copy, Eq)]
pub(super) struct Middle([u64; 4]);

// Word by word: an array would be hashed and compared as bytes, which takes a call for each line.
impl Hash for Middle {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.iter().for_each(|&word| hasher.write_u64(word));
    }
}

impl PartialEq for Middle {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.0
            .iter()
            .zip(other.0)
            .fold(0, |differences, (ours, theirs)| {
                differences | (ours ^ theirs)
            })
            == 0
    }
}

const MIDDLE_BYTES: usize = 32;

/// For each length, the mask that keeps that many bytes.
static MASKS: [[u64; 4]; MIDDLE_BYTES + 1] = {
    let (mut masks, mut bit) = ([[0; 4]; MIDDLE_BYTES + 1], 0);
    while bit < (MIDDLE_BYTES + 1) * MIDDLE_BYTES {
        let (length, byte) = (bit / MIDDLE_BYTES, bit % MIDDLE_BYTES);
        masks[length][byte / 8] |= if byte < length {
            0xFF << (byte % 8 * 8)
        } else {
            0
        };
        bit += 1;
    }
    masks
};

#[inline(always)]
fn middle(bytes: &[u8], length: usize) -> Option<Middle> {
    let (words, masks) = (
        bytes.first_chunk::<MIDDLE_BYTES>()?.as_chunks().0,
        MASKS.get(length)?,
    );
    let word = |index: usize| u64::from_le_bytes(words[index]) & masks[index];
    Some(Middle([word(0), word(1), word(2), word(3)]))
}

/// The usual middles of lines with this label, if it is short enough.
pub(super) fn middles(label: &[u8]) -> impl Iterator<Item = Middle> {
    [&b","[..], b", "].into_iter().filter_map(move |comma| {
        middle(
            &[comma, label, comma, &[0; MIDDLE_BYTES]].concat(),
            label.len() + 2 * comma.len(),
        )
    })
}

/// Eight bytes as digit values, and a high bit in each byte that is no digit.
#[inline(always)]
fn digits(bytes: &[u8; 8]) -> (u64, u64) {
    let values = u64::from_le_bytes(*bytes) ^ (ONES * 0x30);
    (
        values,
        (((values & (ONES * 0x7F)) + ONES * 0x76) | values) & (ONES * 0x80),
    )
}

/// All eight digits at once, in three multiplications.
#[inline(always)]
fn number(digits: u64) -> u32 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let quads = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    (quads.wrapping_mul(10_000 << 32 | 1) >> 32) as u32
}

/// Reads the two numbers of the line `text[start..end]` from its two ends, without a look at the rest.
/// The result counts only if the middle is one of the [`middles`] of a label that [`plain`] has read.
#[inline(always)]
pub(super) fn fast(text: &[u8], start: usize, end: usize) -> Option<(u32, Middle, u32)> {
    let close = end.checked_sub(1 + usize::from(*text.get(end.wrapping_sub(1))? == b'\r'))?;
    (text[start] == b'(' && text[close] == b')').then_some(())?;
    let ((first, after), (last, before)) = (
        digits(text[start + 1..].first_chunk()?),
        digits(text[..close].last_chunk()?),
    );
    let (leading, trailing) = (after.trailing_zeros() / 8, before.leading_zeros() / 8);
    let source = number(first.checked_shl(64 - 8 * leading)?);
    let target = number(last & u64::MAX.checked_shl(64 - 8 * trailing)?);
    let from = start + 1 + leading as usize;
    let length = (close - trailing as usize).checked_sub(from)?;
    // Padding must not be mistaken for zeros in the text.
    (text[from + length - 1] != 0).then_some((source, middle(&text[from..], length)?, target))
}

#[cfg(test)]
mod tests {
    use super::{Line, end, fast, middles, plain};

    #[test]
    fn a_line_ends_at_its_first_line_feed() {
        crate::testing::for_seeds(2000, |rng| {
            let text = Vec::from_iter(
                (0..rng.usize(1..150)).map(|_| if rng.u8(..40) == 0 { b'\n' } else { rng.u8(..) }),
            );
            let start = rng.usize(..text.len());
            assert_eq!(
                end(&text, start),
                (start..text.len())
                    .find(|&at| text[at] == b'\n')
                    .unwrap_or(text.len())
            );
        });
    }

    #[test]
    fn the_fast_reader_agrees_with_the_plain_one_wherever_it_answers() {
        let labels = [
            "a",
            "\"get(1, 2)\"",
            "\"é\"x\",3)\"",
            "\"a rather long label, really\"",
        ]
        .map(str::as_bytes);
        let mut answered = 0;
        crate::testing::for_seeds(5000, |rng| {
            let mut state = || rng.u64(..) % 10u64.pow(rng.u32(1..11));
            let (source, target) = (state(), state());
            let (label, comma) = (labels[rng.usize(0..4)], [",", ", "][rng.usize(0..2)]);
            let mut line = [
                format!("({source}{comma}").as_bytes(),
                label,
                format!("{comma}{target})\r").as_bytes(),
            ]
            .concat();
            line.truncate(line.len() - rng.usize(0..2));
            if rng.bool() {
                let at = rng.usize(0..line.len());
                line[at] = b"(),\" 0/:\xC3\xB9\0"[rng.usize(0..11)];
            }
            let text = [b"(0,z,123)\n", &line[..], &[b'\n'; 40]].concat();
            let Some((source, middle, target)) = fast(&text, 10, 10 + line.len()) else {
                return;
            };
            if let Some(label) = labels
                .into_iter()
                .find(|label| middles(label).any(|known| known == middle))
            {
                assert_eq!(
                    plain(&line),
                    Ok(Line {
                        source,
                        label,
                        target
                    })
                );
                answered += 1;
            }
        });
        assert!(answered > 1000);
    }
}
