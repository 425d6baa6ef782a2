//! The fast paths of the reader against the plain ones.

use std::collections::BTreeSet;
use std::io::{self, Cursor, Read};

use fastrand::Rng;

use super::fast_line::{self, Middle};
use super::line::Line;
use super::reader::read_in_chunks;
use crate::base::limits::Budget;
use crate::base::{Input, Result};
use crate::lts::Lts;
use crate::testing::{for_seeds, pick};

const LABELS: [&str; 4] = [
    "a",
    "\"get(1, 2)\"",
    "\"é\"x\",3)\"",
    "\"a rather long label, really\"",
];

fn read(stream: impl Read + Send + 'static, chunk_bytes: usize) -> Result<Lts> {
    let input = Input::new("m.aut", stream, None).unwrap();
    read_in_chunks(input, chunk_bytes, &Budget::default(), &mut Vec::new())
}

#[test]
fn chunk_size_changes_neither_the_system_nor_the_line_of_an_error() {
    for_seeds(100, |rng| {
        let mut lines = Vec::new();
        for _ in 0..80 {
            let source = rng.u32(0..9);
            let action = rng.u32(0..30);
            let target = rng.u32(0..9);
            lines.push(format!("({source},\"a{action}\",{target})\n"));
        }
        let text = format!("\ndes (0,80,9)\n{}", lines.concat());
        let chunk_bytes = rng.usize(1..60);

        let whole = read(Cursor::new(text.clone()), 1 << 12).unwrap();
        let pieced = read(Cursor::new(text.clone()), chunk_bytes).unwrap();
        assert_eq!(format!("{whole:?}"), format!("{pieced:?}"));

        let distinct: BTreeSet<&String> = lines.iter().collect();
        assert_eq!(whole.transition_count(), distinct.len());

        let spoilt = text + "\n(1,\"a\",x)\n";
        let error = read(Cursor::new(spoilt), chunk_bytes).unwrap_err();
        assert_eq!(error.diagnostic().position(), Some(("m.aut", 84, 8)));
    });
}

/// A stream that fails once, and then ends.
#[derive(Default)]
struct Hiccup {
    has_failed: bool,
}

impl Read for Hiccup {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        if self.has_failed {
            return Ok(0);
        }
        self.has_failed = true;
        Err(io::Error::other("hiccup"))
    }
}

#[test]
fn the_first_fault_is_reported_whichever_thread_meets_it() {
    let good = "(0,a,0)\n".repeat(2000);
    let cases = [("", "hiccup"), ("0,a,0)\n", "must start with")];

    for (bad_line, expected) in cases.repeat(100) {
        // After its failure the stream goes on in the middle of a line.
        let before = format!("des (0,1,1)\n{good}{bad_line}{}", &good[..600]);
        let after: &[u8] = b"a,0)\n";
        let stream = Cursor::new(before).chain(Hiccup::default()).chain(after);

        let error = read(stream, 512).unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn a_line_ends_at_its_first_line_feed() {
    for_seeds(2000, |rng| {
        let mut text = Vec::new();
        for _ in 0..rng.usize(1..150) {
            let is_break = rng.u8(..40) == 0;
            text.push(if is_break { b'\n' } else { rng.u8(..) });
        }
        let start = rng.usize(..text.len());

        let line_feed = (start..text.len()).find(|&at| text[at] == b'\n');
        let expected = line_feed.unwrap_or(text.len());
        assert_eq!(fast_line::end(&text, start), expected);
    });
}

/// A number of up to ten digits.
fn random_state(rng: &mut Rng) -> u64 {
    rng.u64(..) % 10u64.pow(rng.u32(1..11))
}

/// A line with one of the [`LABELS`]. Half of the time one byte is overwritten.
fn random_line(rng: &mut Rng) -> Vec<u8> {
    const MISLEADING: &[u8] = b"(),\" 0/:\xC3\xB9\0";

    let source = random_state(rng);
    let target = random_state(rng);
    let label = pick(rng, &LABELS);
    let comma = pick(rng, &[",", ", "]);
    let ending = pick(rng, &["\r", ""]);
    let mut line = format!("({source}{comma}{label}{comma}{target}){ending}").into_bytes();

    if rng.bool() {
        let at = rng.usize(..line.len());
        line[at] = MISLEADING[rng.usize(..MISLEADING.len())];
    }
    line
}

/// The one of the [`LABELS`] that has this middle.
fn label_in(middle: Middle) -> Option<&'static [u8]> {
    let mut labels = LABELS.into_iter().map(str::as_bytes);
    labels.find(|label| fast_line::middles(label).any(|known| known == middle))
}

#[test]
fn the_fast_reader_agrees_with_the_plain_one_wherever_it_answers() {
    const BEFORE: &[u8] = b"(0,z,123)\n";

    let mut answered = 0;
    for_seeds(5000, |rng| {
        let line = random_line(rng);
        let text = [BEFORE, &line, &[b'\n'; 40]].concat();

        if let Some(split) = fast_line::split(&text, BEFORE.len(), BEFORE.len() + line.len())
            && let Some(label) = label_in(split.middle)
        {
            let fast = Line {
                source: split.source,
                label,
                target: split.target,
            };
            assert_eq!(Line::parse(&line), Ok(fast));
            answered += 1;
        }
    });
    assert!(answered > 1000);
}
