//! Some whole lines of an `.aut` file, parsed by one thread.

use rustc_hash::FxHashMap;

use super::aut_line::{self, Fault, Middle};
use crate::lts::{LabelId, Rows, StateId, Step};

#[derive(Default)]
pub(super) struct Spellings {
    /// Labels by their bytes in the file.
    pub labels: FxHashMap<Box<[u8]>, LabelId>,
    middles: FxHashMap<Middle, LabelId>,
}

impl Spellings {
    pub fn insert(&mut self, spelling: &[u8], label: LabelId) {
        // A file with very many labels uses each too seldom to gain from a second table.
        if self.labels.insert(spelling.into(), label).is_none() && self.labels.len() < 10_000 {
            self.middles.extend(aut_line::middles(spelling).map(|middle| (middle, label)));
        }
    }
}

/// Marks a label that is numbered within its chunk only.
pub(super) const PROVISIONAL: u32 = 1 << 31;

#[derive(Default)]
pub(super) struct Chunk {
    pub rows: Rows,
    pub new_labels: Spellings,
    pub lines: usize,
    pub transitions: usize,
    pub highest: u32,
    /// The first bad line, and its fault.
    pub fault: Option<(Vec<u8>, Fault)>,
}

impl Chunk {
    /// Line ends come from `memchr`, which uses the vector instructions that the machine has.
    pub fn parse(&mut self, text: &[u8], known: &Spellings) {
        let Chunk { rows, new_labels, .. } = self;
        rows.clear();
        let (mut next, mut current, mut highest, mut lines, mut blank_lines) = (0, 0, 0, 0, 0);
        let unfinished = text.last().filter(|&&last| last != b'\n').map(|_| text.len());
        for end in memchr::memchr_iter(b'\n', text).chain(unfinished) {
            let start = std::mem::replace(&mut next, end + 1);
            let usual = aut_line::fast(text, start, end).and_then(|(source, middle, target)| {
                Some((
                    source,
                    *known.middles.get(&middle).or_else(|| new_labels.middles.get(&middle))?,
                    target,
                ))
            });
            let transition =
                usual.map_or_else(|| unusual(&text[start..end], known, new_labels), |found| Ok(Some(found)));
            match transition {
                Ok(Some((source, label, target))) => {
                    if source != current {
                        rows.close(StateId(std::mem::replace(&mut current, source)));
                    }
                    rows.steps.push(Step::new(label, StateId(target)));
                    highest = highest.max(source).max(target);
                }
                Ok(None) => blank_lines += 1,
                Err(fault) => {
                    self.fault = Some((text[start..end].into(), fault));
                    break;
                }
            }
            lines += 1;
        }
        rows.close(StateId(current));
        (self.lines, self.transitions, self.highest) = (lines, lines - blank_lines, highest);
    }
}

/// `None` for a blank line.
#[inline(never)]
fn unusual(
    line: &[u8],
    known: &Spellings,
    new_labels: &mut Spellings,
) -> Result<Option<(u32, LabelId, u32)>, Fault> {
    if line.iter().all(|byte| byte.is_ascii_whitespace() || matches!(byte, 4 | 0x1A)) {
        return Ok(None);
    }
    let line = aut_line::plain(line)?;
    let label =
        known.labels.get(line.label).or_else(|| new_labels.labels.get(line.label)).copied().unwrap_or_else(
            || {
                let label = LabelId(PROVISIONAL | new_labels.labels.len() as u32);
                new_labels.insert(line.label, label);
                label
            },
        );
    Ok(Some((line.source, label, line.target)))
}
