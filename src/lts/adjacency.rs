//! Compressed rows of steps.
//!
//! A step takes four bytes for its state and as many as the labels need: five in all for up to 256
//! labels. It is read as one unaligned word and masked, so no loop branches on the width.

use rayon::prelude::*;

use super::{AdjacencyBuilder, LabelId, Rows, StateId};
use crate::base::limits::PARALLEL_WORK;

/// A label and the state at the other end. Steps order by label, then by state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Step(u64);

impl Step {
    /// Sorts after every other.
    pub(super) const LAST: Step = Step(u64::MAX);

    #[inline]
    pub fn new(label: LabelId, state: StateId) -> Self {
        Step(u64::from(label.0) << 32 | u64::from(state.0))
    }

    #[inline]
    pub fn label(self) -> LabelId {
        LabelId((self.0 >> 32) as u32)
    }

    #[inline]
    pub fn state(self) -> StateId {
        StateId(self.0 as u32)
    }

    fn width(self) -> usize {
        (8 - self.0.leading_zeros() as usize / 8).max(NARROW)
    }
}

const NARROW: usize = 5;
/// Spare bytes at the end, so that the last step too can be read as a word.
const PADDING: usize = 8;

/// The steps of one state.
#[derive(Clone)]
pub(crate) struct Row<'a> {
    bytes: &'a [u8],
    width: u32,
    len: u32,
}

impl Row<'_> {
    #[inline]
    pub fn get(&self, index: usize) -> Step {
        let word = self.bytes[index * self.width as usize..]
            .first_chunk()
            .expect("rows are padded");
        Step(u64::from_le_bytes(*word) & u64::MAX >> (64 - 8 * self.width))
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The steps with this label, in a sorted row.
    pub fn labelled(mut self, label: LabelId) -> Self {
        self.advance(self.count_before(label) as usize);
        self.len = self.count_while(|found| found == label) as u32;
        self
    }

    /// How many steps of a sorted row have a lesser label.
    pub fn count_before(&self, label: LabelId) -> u32 {
        self.count_while(|found| found < label) as u32
    }

    fn count_while(&self, test: impl Fn(LabelId) -> bool) -> usize {
        let (mut low, mut high) = (0, self.len as usize);
        while low < high {
            let middle = low.midpoint(high);
            if test(self.get(middle).label()) {
                low = middle + 1
            } else {
                high = middle
            }
        }
        low
    }

    #[inline]
    fn advance(&mut self, steps: usize) {
        self.bytes = &self.bytes[steps * self.width as usize..];
        self.len -= steps as u32;
    }
}

impl Iterator for Row<'_> {
    type Item = Step;

    #[inline(always)]
    fn next(&mut self) -> Option<Step> {
        self.len = self.len.checked_sub(1)?;
        // With the width known to be at most 8, one bounds check serves for the read and for the advance.
        let (word, width) = (self.bytes.first_chunk()?, self.width.min(8));
        let step = Step(u64::from_le_bytes(*word) & u64::MAX >> (64 - 8 * width));
        self.bytes = &self.bytes[width as usize..];
        Some(step)
    }

    fn nth(&mut self, index: usize) -> Option<Step> {
        self.advance(index.min(self.len as usize));
        self.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len as usize, Some(self.len as usize))
    }
}

impl ExactSizeIterator for Row<'_> {}

#[derive(Clone)]
pub(super) struct PackedSteps {
    bytes: Vec<u8>,
    pub width: usize,
}

impl Default for PackedSteps {
    fn default() -> Self {
        PackedSteps::zeroed(0, NARROW)
    }
}

impl PackedSteps {
    fn zeroed(len: usize, width: usize) -> Self {
        PackedSteps {
            bytes: vec![0; len * width + PADDING],
            width,
        }
    }

    pub fn len(&self) -> usize {
        (self.bytes.len() - PADDING) / self.width
    }

    #[inline]
    pub fn range(&self, start: u32, end: u32) -> Row<'_> {
        Row {
            bytes: &self.bytes[start as usize * self.width..],
            width: self.width as u32,
            len: end - start,
        }
    }

    pub fn reserve(&mut self, steps: usize) {
        self.bytes.reserve(steps * self.width);
    }

    pub fn truncate(&mut self, steps: usize) {
        self.bytes.truncate(steps * self.width + PADDING);
    }

    pub fn extend(&mut self, steps: &[Step]) {
        let width = Step(steps.iter().fold(0, |bits, step| bits | step.0)).width();
        if width > self.width {
            let mut wider = PackedSteps::zeroed(self.len(), width);
            let old = self.range(0, self.len() as u32).enumerate();
            old.for_each(|(index, step)| put(&mut wider.bytes, width, index, step));
            *self = wider;
        }
        let mut at = self.bytes.len() - PADDING;
        self.bytes
            .resize(at + steps.len() * self.width + PADDING, 0);
        for step in steps {
            self.bytes[at..at + 8].copy_from_slice(&step.0.to_le_bytes());
            at += self.width;
        }
    }
}

/// Writes one step and leaves its neighbours alone.
#[inline]
fn put(bytes: &mut [u8], width: usize, index: usize, step: Step) {
    let (at, word) = (index * width, step.0.to_le_bytes());
    if width == NARROW {
        bytes[at..at + NARROW].copy_from_slice(&word[..NARROW]);
    } else {
        bytes[at..at + width].copy_from_slice(&word[..width]);
    }
}

#[derive(Clone)]
pub(crate) struct Adjacency {
    /// Row `s` is the steps from `starts[s]` to `starts[s + 1]`.
    pub(super) starts: Vec<u32>,
    pub(super) steps: PackedSteps,
}

impl Adjacency {
    /// The system whose state `s` has the steps that `fill` pushes for it, in any order.
    pub fn from_fn(states: usize, fill: impl Fn(StateId, &mut Vec<Step>) + Sync) -> Self {
        const PIECE: usize = 4096;
        let piece = |first: usize| {
            let mut rows = Rows::default();
            for state in (first..states.min(first + PIECE)).map(StateId::new) {
                fill(state, &mut rows.steps);
                rows.close(state);
            }
            rows
        };
        let mut builder = AdjacencyBuilder::for_states(states);
        let firsts: Vec<usize> = (0..states).step_by(PIECE).collect();
        if states < PARALLEL_WORK / 4 {
            firsts
                .iter()
                .for_each(|&first| builder.append(&piece(first)));
        } else {
            for batch in firsts.chunks(16) {
                let pieces: Vec<Rows> = batch.par_iter().map(|&first| piece(first)).collect();
                pieces.iter().for_each(|rows| builder.append(rows));
            }
        }
        builder.finish(states)
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    #[inline(always)]
    pub fn row(&self, state: StateId) -> Row<'_> {
        self.steps
            .range(self.starts[state.index()], self.starts[state.index() + 1])
    }

    /// These rows and then those of `other`, with its steps changed in a way that keeps their order.
    pub(super) fn followed_by(
        &self,
        other: &Adjacency,
        change: impl Fn(Step) -> Step,
    ) -> Adjacency {
        let (offset, count) = (self.step_count() as u32, other.step_count() as u32);
        let mut starts = Vec::with_capacity(self.len() + other.starts.len());
        starts.extend(&self.starts[..self.len()]);
        starts.extend(other.starts.iter().map(|start| start + offset));
        let mut bytes = Vec::with_capacity(self.steps.bytes.len() + other.steps.bytes.len());
        bytes.extend(&self.steps.bytes);
        let (mut steps, mut piece) = (
            PackedSteps {
                bytes,
                width: self.steps.width,
            },
            Vec::new(),
        );
        for first in (0..count).step_by(1024) {
            piece.clear();
            piece.extend(
                other
                    .steps
                    .range(first, count.min(first + 1024))
                    .map(&change),
            );
            steps.extend(&piece);
        }
        Adjacency { starts, steps }
    }

    /// The same steps, filed under their targets: a counting sort, O(n + m).
    pub fn reversed(&self) -> Adjacency {
        let all = self.steps.range(0, self.step_count() as u32);
        let filed = (0..self.len()).map(StateId::new).flat_map(|source| {
            self.row(source)
                .map(move |step| (step.state(), Step::new(step.label(), source)))
        });
        Adjacency::scattered(
            self.len(),
            self.steps.width,
            all.map(|step| (step.state(), 1)),
            filed,
        )
    }

    /// Files `steps` under their states, of which `counts` tells how many each gets.
    pub(super) fn scattered(
        states: usize,
        width: usize,
        counts: impl Iterator<Item = (StateId, u32)>,
        steps: impl Iterator<Item = (StateId, Step)>,
    ) -> Adjacency {
        // Entry `s + 1` is the cursor of row `s`, and ends up as the start of the next row.
        let mut starts = vec![0u32; states + 1];
        counts.for_each(|(state, count)| starts[state.index() + 1] += count);
        let mut total = 0;
        starts
            .iter_mut()
            .for_each(|entry| total += std::mem::replace(entry, total));
        let mut packed = PackedSteps::zeroed(total as usize, width);
        steps.for_each(|(state, step)| {
            let cursor = &mut starts[state.index() + 1];
            put(&mut packed.bytes, width, *cursor as usize, step);
            *cursor += 1;
        });
        Adjacency {
            starts,
            steps: packed,
        }
    }
}
