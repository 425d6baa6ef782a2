//! One line of an `.aut` file: a plain reader for every valid line, and a fast one for the usual shape.

use std::ops::Range;

use super::PROBABILISTIC;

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
    let inside = text.strip_prefix(b"(").ok_or_else(|| fault(text, "a transition must start with `(`"))?;
    let inside =
        inside.strip_suffix(b")").ok_or_else(|| fault(text, "this transition has no closing `)`"))?;
    let commas = memchr::memchr(b',', inside).zip(memchr::memrchr(b',', inside));
    let Some((first, last)) = commas.filter(|(first, last)| first < last) else {
        return Err(fault(inside, "a transition needs two commas"));
    };
    let state = |digits: &[u8]| {
        let digits = digits.trim_ascii();
        match str::from_utf8(digits).ok().and_then(|text| text.parse().ok()) {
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
    match label {
        [] | b"\"\"" => Err(fault(&inside[first..=last], "this label is empty")),
        [b'"', .., b'"'] => Ok(Line { source, label, target }),
        [b'"', ..] => Err(fault(label, "this label has no closing quote")),
        _ => Ok(Line { source, label, target }),
    }
}

const ONES: u64 = 0x0101_0101_0101_0101;

#[inline(always)]
fn word(bytes: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// One to eight digits at `at`, and where they end. All are converted at once, in three multiplications.
#[inline(always)]
fn number(bytes: &[u8], at: usize) -> Option<(u32, usize)> {
    let values = word(bytes, at)? ^ (ONES * 0x30);
    let others = (values.wrapping_add(ONES * 0x76) | values) & (ONES * 0x80);
    let length = others.trailing_zeros() / 8;
    let digits = values.checked_shl(64 - 8 * length)?;
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let quads = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    Some(((quads.wrapping_mul(10_000 << 32 | 1) >> 32) as u32, at + length as usize))
}

/// Reads `(1,"a",2)` or `(1, "a", 2)` and its line end at `at`, and tells where the next line starts.
/// Any other shape is left to [`plain`]. So is a label never seen before: it might hold a line end.
#[inline(always)]
pub(super) fn fast(bytes: &[u8], at: usize) -> Option<(Line<'_>, usize)> {
    let after_comma = |at: usize| match bytes.get(at..at + 2)? {
        [b',', b' '] => Some(at + 2),
        [b',', _] => Some(at + 1),
        _ => None,
    };
    bytes.get(at).filter(|&&byte| byte == b'(')?;
    let (source, at) = number(bytes, at + 1)?;
    let start = after_comma(at)?;
    bytes.get(start).filter(|&&byte| byte == b'"')?;
    let mut at = start + 1;
    let end = loop {
        let zeroed = word(bytes, at)? ^ (ONES * u64::from(b'"'));
        match zeroed.wrapping_sub(ONES) & !zeroed & (ONES * 0x80) {
            0 if at > start + 1024 => return None,
            0 => at += 8,
            quotes => break at + quotes.trailing_zeros() as usize / 8 + 1,
        }
    };
    let (target, at) = number(bytes, after_comma(end)?)?;
    let next = match bytes.get(at..at + 3)? {
        [b')', b'\n', _] => at + 2,
        [b')', b'\r', b'\n'] => at + 3,
        _ => return None,
    };
    Some((Line { source, label: &bytes[start..end], target }, next))
}

#[cfg(test)]
mod tests {
    use super::{fast, plain};

    #[test]
    fn the_fast_reader_agrees_with_the_plain_one_wherever_it_answers() {
        let mut answered = 0;
        crate::testing::for_seeds(5000, |rng| {
            let mut state = || rng.u64(..) % 10u64.pow(rng.u32(1..11));
            let (source, target) = (state(), state());
            let label = ["a", "get(1, 2)", "é\"x\",3)", "a rather long label, really"][rng.usize(0..4)];
            let blank = ["", " "][rng.usize(0..2)];
            let mut line = format!("({source},{blank}\"{label}\",{blank}{target})").into_bytes();
            if rng.bool() {
                let at = rng.usize(0..line.len());
                line[at] = b"(),\" 0/:\xC3\xB9"[rng.usize(0..10)];
            }
            let text = [&line[..], b"\r\n(0,\"z\",0)\n"].concat();
            if let Some((found, next)) = fast(&text, 0).filter(|(found, _)| !found.label.contains(&b'\n')) {
                assert_eq!((Ok(found), next), (plain(&line), line.len() + 2));
                answered += 1;
            }
        });
        assert!(answered > 1000);
    }
}
