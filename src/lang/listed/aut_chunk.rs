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
            self.middles
                .extend(aut_line::middles(spelling).map(|middle| (middle, label)));
        }
    }
}

/// Marks a label that is numbered within its chunk only.
pub(super) const PROVISIONAL: u32 = 1 << 31;

/// Transitions that are read before they are put in rows. They fit in the first cache.
const BATCH: usize = 1024;

type Transition = (u32, LabelId, u32);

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
    /// Two loops: in one, a wrong guess at the end of a row would waste the work on a whole line.
    pub fn parse(&mut self, text: &[u8], known: &Spellings) {
        self.rows.clear();
        (self.lines, self.transitions, self.highest) = (0, 0, 0);
        let (mut start, mut current, mut batch) = (0, 0, Vec::with_capacity(BATCH));
        while start < text.len() && self.fault.is_none() {
            start = self.read_lines(text, start, known, &mut batch);
            self.transitions += batch.len();
            for (source, label, target) in batch.drain(..) {
                if source != current {
                    self.rows
                        .close(StateId(std::mem::replace(&mut current, source)));
                }
                self.rows.steps.push(Step::new(label, StateId(target)));
                self.highest = self.highest.max(source).max(target);
            }
        }
        self.rows.close(StateId(current));
    }

    /// Fills `batch` from the line at `start`, and tells where the next line starts.
    fn read_lines(
        &mut self,
        text: &[u8],
        mut start: usize,
        known: &Spellings,
        batch: &mut Vec<Transition>,
    ) -> usize {
        while start < text.len() && batch.len() < BATCH {
            let end = aut_line::end(text, start);
            if let Some((source, middle, target)) = aut_line::fast(text, start, end)
                && let Some(&label) = known
                    .middles
                    .get(&middle)
                    .or_else(|| self.new_labels.middles.get(&middle))
            {
                batch.push((source, label, target));
            } else {
                match unusual(&text[start..end], known, &mut self.new_labels) {
                    Ok(transition) => batch.extend(transition),
                    Err(fault) => {
                        self.fault = Some((text[start..end].into(), fault));
                        break;
                    }
                }
            }
            (start, self.lines) = (end + 1, self.lines + 1);
        }
        start
    }
}

/// `None` for a blank line.
#[inline(never)]
fn unusual(
    line: &[u8],
    known: &Spellings,
    new_labels: &mut Spellings,
) -> Result<Option<Transition>, Fault> {
    if line
        .iter()
        .all(|byte| byte.is_ascii_whitespace() || matches!(byte, 4 | 0x1A))
    {
        return Ok(None);
    }
    let line = aut_line::plain(line)?;
    let label = known
        .labels
        .get(line.label)
        .or_else(|| new_labels.labels.get(line.label))
        .copied()
        .unwrap_or_else(|| {
            let label = LabelId(PROVISIONAL | new_labels.labels.len() as u32);
            new_labels.insert(line.label, label);
            label
        });
    Ok(Some((line.source, label, line.target)))
}
