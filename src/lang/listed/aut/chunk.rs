//! Some whole lines of an `.aut` file, parsed by one thread.
//!
//! A label that the thread does not know yet gets a provisional number, which holds in this chunk
//! only. It is replaced when the chunk's turn comes to be filed.

use rustc_hash::FxHashMap;

use super::fast_line::{self, Middle};
use super::line::{Fault, Line};
use crate::lts::{LabelId, Rows, StateId, Step};

/// Marks a label that is numbered within its chunk only.
const PROVISIONAL: u32 = 1 << 31;
/// Transitions that are read before they are put in rows. They fit in the first cache.
const BATCH: usize = 1024;
/// A file with more labels uses each too seldom to gain from a table of middles.
const MOST_FAST_LABELS: usize = 10_000;

/// Labels by their bytes in the file.
#[derive(Default)]
pub(super) struct Spellings {
    labels: FxHashMap<Box<[u8]>, LabelId>,
    /// The short ones again, as the fast reader finds them.
    middles: FxHashMap<Middle, LabelId>,
}

impl Spellings {
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    pub fn insert(&mut self, spelling: &[u8], label: LabelId) {
        let is_new = self.labels.insert(spelling.into(), label).is_none();
        if is_new && self.labels.len() < MOST_FAST_LABELS {
            for middle in fast_line::middles(spelling) {
                self.middles.insert(middle, label);
            }
        }
    }
}

struct Transition {
    source: u32,
    label: LabelId,
    target: u32,
}

/// A line that is no transition.
pub(super) struct BadLine {
    pub text: Vec<u8>,
    pub fault: Fault,
}

/// The transitions of some lines, up to the first bad one.
#[derive(Default)]
pub(super) struct Chunk {
    pub rows: Rows,
    /// The labels with provisional numbers.
    new_labels: Spellings,
    /// Blank lines count too. A bad line does not.
    pub lines: usize,
    pub transitions: usize,
    pub highest_state: u32,
    pub bad_line: Option<BadLine>,
}

impl Chunk {
    /// Replaces the contents by those of `text`. The labels in `known` have their final numbers.
    pub fn parse(&mut self, text: &[u8], known: &Spellings) {
        debug_assert!(self.new_labels.labels.is_empty() && self.bad_line.is_none());
        self.rows.clear();
        self.lines = 0;
        self.transitions = 0;
        self.highest_state = 0;

        // Two loops: in one, a wrong guess at the end of a row would waste a whole line's work.
        let mut start = 0;
        let mut open_row = 0;
        let mut batch = Vec::with_capacity(BATCH);
        while start < text.len() && self.bad_line.is_none() {
            start = self.read_batch(text, start, known, &mut batch);
            open_row = self.store_batch(&mut batch, open_row);
        }
        self.rows.close(StateId(open_row));
    }

    /// Fills `batch` from the line at `start`, and tells where the next line starts.
    fn read_batch(
        &mut self,
        text: &[u8],
        mut start: usize,
        known: &Spellings,
        batch: &mut Vec<Transition>,
    ) -> usize {
        while start < text.len() && batch.len() < BATCH {
            let end = fast_line::end(text, start);
            if let Some(line) = fast_line::split(text, start, end)
                && let Some(&label) = self.label_in(&line.middle, known)
            {
                batch.push(Transition {
                    source: line.source,
                    label,
                    target: line.target,
                });
            } else {
                match read_unusual(&text[start..end], known, &mut self.new_labels) {
                    Ok(Some(transition)) => batch.push(transition),
                    Ok(None) => {}
                    Err(fault) => {
                        let text = text[start..end].to_vec();
                        self.bad_line = Some(BadLine { text, fault });
                        break;
                    }
                }
            }
            start = end + 1;
            self.lines += 1;
        }
        start
    }

    /// The label between the commas of `middle`, if it has been read before.
    #[inline(always)]
    fn label_in<'a>(&'a self, middle: &Middle, known: &'a Spellings) -> Option<&'a LabelId> {
        if let Some(label) = known.middles.get(middle) {
            return Some(label);
        }
        self.new_labels.middles.get(middle)
    }

    /// Empties `batch` into the rows. `open_row` is the source of the last transition before it,
    /// and the result is that of its own last.
    #[inline(always)]
    fn store_batch(&mut self, batch: &mut Vec<Transition>, mut open_row: u32) -> u32 {
        self.transitions += batch.len();
        for transition in batch.drain(..) {
            let Transition {
                source,
                label,
                target,
            } = transition;
            if source != open_row {
                self.rows.close(StateId(open_row));
                open_row = source;
            }
            self.rows.steps.push(Step::new(label, StateId(target)));
            self.highest_state = self.highest_state.max(source).max(target);
        }
        open_row
    }

    /// Replaces the provisional labels by those that `intern` gives for their spellings. It is
    /// asked in the order of first mention.
    pub fn settle_labels(&mut self, mut intern: impl FnMut(Box<[u8]>) -> LabelId) {
        let new_labels = std::mem::take(&mut self.new_labels).labels;
        if new_labels.is_empty() {
            return;
        }

        let mut in_order: Vec<_> = new_labels.into_iter().collect();
        in_order.sort_unstable_by_key(|&(_, provisional)| provisional);
        let mut settled = Vec::with_capacity(in_order.len());
        for (spelling, _) in in_order {
            settled.push(intern(spelling));
        }

        self.rows = self.rows.mapped(|step| settled_step(step, &settled));
    }
}

/// `step` with its final label. `settled` has that of each provisional one.
#[inline]
fn settled_step(step: Step, settled: &[LabelId]) -> Step {
    match step.label().0.checked_sub(PROVISIONAL) {
        Some(index) => Step::new(settled[index as usize], step.state()),
        None => step,
    }
}

/// Reads a line that the fast reader could not. A blank one gives `None`.
#[inline(never)]
fn read_unusual(
    text: &[u8],
    known: &Spellings,
    new_labels: &mut Spellings,
) -> Result<Option<Transition>, Fault> {
    if text.iter().all(is_blank) {
        return Ok(None);
    }

    let line = Line::parse(text)?;
    Ok(Some(Transition {
        source: line.source,
        label: label_of(line.label, known, new_labels),
        target: line.target,
    }))
}

/// White space, or the Ctrl-D or Ctrl-Z that ends a file on some systems.
fn is_blank(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, 0x04 | 0x1A)
}

/// The number of the label with this spelling. A new one gets the next provisional number.
fn label_of(spelling: &[u8], known: &Spellings, new_labels: &mut Spellings) -> LabelId {
    if let Some(&label) = known.labels.get(spelling) {
        return label;
    }
    if let Some(&label) = new_labels.labels.get(spelling) {
        return label;
    }

    let label = LabelId(PROVISIONAL | new_labels.len() as u32);
    new_labels.insert(spelling, label);
    label
}
