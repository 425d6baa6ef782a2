//! The fast reader of a line of the usual shape, such as `(12,"send(1)",345)`.
//!
//! It reads the two numbers from the two ends of the line, eight bytes at a time, and does not look
//! at what lies between them. That *middle*, `,"send(1)",`, is a key of fixed size. The result
//! counts only if the key is one of the [`middles`] of a label that the plain reader has read, and
//! then the two readers agree.

use std::hash::{Hash, Hasher};

use wide::u8x16;

/// Where the line at `start` ends.
#[inline(always)]
pub(super) fn end(text: &[u8], start: usize) -> usize {
    // A short line takes only the vectors that every machine of its family has, since a call would
    // cost more.
    let rest = &text[start..];
    let near = rest.first_chunk().map_or(0, line_feeds);
    if near != 0 {
        return start + near.trailing_zeros() as usize;
    }
    start + memchr::memchr(b'\n', rest).unwrap_or(rest.len())
}

/// A bit for each byte that is `\n`, the lowest for the first byte.
#[inline(always)]
fn line_feeds(bytes: &[u8; 48]) -> u64 {
    let (vectors, _) = bytes.as_chunks::<16>();
    let mut bits = 0;
    for &vector in vectors.iter().rev() {
        let matches = u8x16::from_array(vector).simd_eq(u8x16::splat(b'\n'));
        bits = bits << 16 | u64::from(matches.to_bitmask());
    }
    bits
}

/// A line cut into its two numbers and what lies between them.
pub(super) struct Split {
    pub source: u32,
    pub middle: Middle,
    pub target: u32,
}

/// Cuts the line `text[start..end]`. Bytes around it are loaded too, so this gives up near the ends
/// of `text`, as it does on a line of another shape.
#[inline(always)]
pub(super) fn split(text: &[u8], start: usize, end: usize) -> Option<Split> {
    let has_return = *text.get(end.wrapping_sub(1))? == b'\r';
    let close = end.checked_sub(1 + usize::from(has_return))?;
    if text[start] != b'(' || text[close] != b')' {
        return None;
    }

    let front = Digits::of(text[start + 1..].first_chunk()?);
    let back = Digits::of(text[..close].last_chunk()?);
    let source_length = front.leading();
    let target_length = back.trailing();
    let source = front.number_in_first(source_length)?;
    let target = back.number_in_last(target_length)?;

    let middle_start = start + 1 + source_length as usize;
    let middle_length = (close - target_length as usize).checked_sub(middle_start)?;
    let middle = Middle::of(&text[middle_start..], middle_length)?;
    // Padding must not be mistaken for zeros in the text.
    if text[middle_start + middle_length - 1] == 0 {
        return None;
    }

    Some(Split {
        source,
        middle,
        target,
    })
}

/// Times a byte, this repeats that byte through a word.
const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// Eight bytes of text taken as digits. The first is the lowest byte of each word.
#[derive(Clone, Copy)]
struct Digits {
    /// In each byte that is a digit, its value.
    values: u64,
    /// The high bit of each byte that is no digit.
    others: u64,
}

impl Digits {
    #[inline(always)]
    fn of(bytes: &[u8; 8]) -> Self {
        let values = u64::from_le_bytes(*bytes) ^ (EACH_BYTE * b'0' as u64);
        // Adding 0x76 carries into the high bit just when the low seven bits make 10 or more.
        let above_nine = (values & (EACH_BYTE * 0x7F)) + EACH_BYTE * 0x76;
        let others = (above_nine | values) & (EACH_BYTE * 0x80);
        Digits { values, others }
    }

    /// How many digits the text starts with.
    #[inline(always)]
    fn leading(self) -> u32 {
        self.others.trailing_zeros() / 8
    }

    /// How many digits the text ends with.
    #[inline(always)]
    fn trailing(self) -> u32 {
        self.others.leading_zeros() / 8
    }

    /// The number that the first `length` digits spell, if there are any.
    #[inline(always)]
    fn number_in_first(self, length: u32) -> Option<u32> {
        let zero_padded = self.values.checked_shl(64 - 8 * length)?;
        Some(decimal(zero_padded))
    }

    /// The number that the last `length` digits spell, if there are any.
    #[inline(always)]
    fn number_in_last(self, length: u32) -> Option<u32> {
        let kept = u64::MAX.checked_shl(64 - 8 * length)?;
        Some(decimal(self.values & kept))
    }
}

/// The number with these eight digits, in three multiplications. Each joins neighbours: digits to
/// pairs, pairs to fours, and fours to the whole.
#[inline(always)]
fn decimal(digits: u64) -> u32 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32
}

const MIDDLE_BYTES: usize = 32;

/// What lies between the two numbers of a line, commas included, padded with zeros.
#[derive(Clone, Copy, Eq)]
pub(super) struct Middle([u64; 4]);

impl Middle {
    /// The first `length` of `bytes`, if they fit and there are enough bytes to load.
    #[inline(always)]
    fn of(bytes: &[u8], length: usize) -> Option<Self> {
        let (words, _) = bytes.first_chunk::<MIDDLE_BYTES>()?.as_chunks::<8>();
        let mask = MASKS.get(length)?;
        Some(Middle([
            u64::from_le_bytes(words[0]) & mask[0],
            u64::from_le_bytes(words[1]) & mask[1],
            u64::from_le_bytes(words[2]) & mask[2],
            u64::from_le_bytes(words[3]) & mask[3],
        ]))
    }
}

// Word by word: an array would be hashed and compared as bytes, which takes a call for each line.
impl Hash for Middle {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        for &word in &self.0 {
            hasher.write_u64(word);
        }
    }
}

impl PartialEq for Middle {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        let mut differences = 0;
        for (ours, theirs) in self.0.iter().zip(&other.0) {
            differences |= ours ^ theirs;
        }
        differences == 0
    }
}

/// For each length, the mask that keeps that many bytes.
static MASKS: [[u64; 4]; MIDDLE_BYTES + 1] = {
    let mut masks = [[0; 4]; MIDDLE_BYTES + 1];
    let mut byte = 0;
    while byte < MIDDLE_BYTES {
        masks[byte + 1] = masks[byte];
        masks[byte + 1][byte / 8] |= 0xFF << (byte % 8 * 8);
        byte += 1;
    }
    masks
};

/// The usual middles of lines with this label, if it is short enough: with a blank after each
/// comma, and without.
pub(super) fn middles(label: &[u8]) -> impl Iterator<Item = Middle> {
    let commas: [&[u8]; 2] = [b",", b", "];
    commas.into_iter().filter_map(move |comma| {
        let padded = [comma, label, comma, &[0; MIDDLE_BYTES]].concat();
        Middle::of(&padded, padded.len() - MIDDLE_BYTES)
    })
}
