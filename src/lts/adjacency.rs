//! Compressed rows of steps.
//!
//! A step takes four bytes for its state and as many as the labels need: five in all for up to 256
//! labels. It is read as one unaligned word and masked, so no loop branches on the width.

use rayon::prelude::*;

use super::{LabelId, StateId};
use crate::limits::PARALLEL_WORK;

/// A label and the state at the other end. Steps order by label, then by state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Step(u64);

impl Step {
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
        let word = self.bytes[index * self.width as usize..].first_chunk().expect("rows are padded");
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
            if test(self.get(middle).label()) { low = middle + 1 } else { high = middle }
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

    #[inline]
    fn next(&mut self) -> Option<Step> {
        let step = (self.len > 0).then(|| self.get(0))?;
        self.advance(1);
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
struct PackedSteps {
    bytes: Vec<u8>,
    width: usize,
}

impl Default for PackedSteps {
    fn default() -> Self {
        PackedSteps::zeroed(0, NARROW)
    }
}

impl PackedSteps {
    fn zeroed(len: usize, width: usize) -> Self {
        PackedSteps { bytes: vec![0; len * width + PADDING], width }
    }

    fn len(&self) -> usize {
        (self.bytes.len() - PADDING) / self.width
    }

    #[inline]
    fn range(&self, start: u32, end: u32) -> Row<'_> {
        Row { bytes: &self.bytes[start as usize * self.width..], width: self.width as u32, len: end - start }
    }

    fn extend(&mut self, steps: &[Step]) {
        let width = Step(steps.iter().fold(0, |bits, step| bits | step.0)).width();
        if width > self.width {
            let mut wider = PackedSteps::zeroed(self.len(), width);
            let old = self.range(0, self.len() as u32).enumerate();
            old.for_each(|(index, step)| put(&mut wider.bytes, width, index, step));
            *self = wider;
        }
        let mut at = self.bytes.len() - PADDING;
        self.bytes.resize(at + steps.len() * self.width + PADDING, 0);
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
    starts: Vec<u32>,
    steps: PackedSteps,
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
        let mut builder = AdjacencyBuilder::default();
        let firsts: Vec<usize> = (0..states).step_by(PIECE).collect();
        if states < PARALLEL_WORK / 4 {
            firsts.iter().for_each(|&first| builder.append(&piece(first)));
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

    #[inline]
    pub fn row(&self, state: StateId) -> Row<'_> {
        self.steps.range(self.starts[state.index()], self.starts[state.index() + 1])
    }

    /// The same steps, filed under their targets: a counting sort, O(n + m).
    pub fn reversed(&self) -> Adjacency {
        let all = self.steps.range(0, self.step_count() as u32);
        let filed = (0..self.len()).map(StateId::new).flat_map(|source| {
            self.row(source).map(move |step| (step.state(), Step::new(step.label(), source)))
        });
        Adjacency::scattered(self.len(), self.steps.width, all.map(|step| (step.state(), 1)), filed)
    }

    /// Files `steps` under their states, of which `counts` tells how many each gets.
    fn scattered(
        states: usize,
        width: usize,
        counts: impl Iterator<Item = (StateId, u32)>,
        steps: impl Iterator<Item = (StateId, Step)>,
    ) -> Adjacency {
        // Entry `s + 1` is the cursor of row `s`, and ends up as the start of the next row.
        let mut starts = vec![0u32; states + 1];
        counts.for_each(|(state, count)| starts[state.index() + 1] += count);
        let mut total = 0;
        starts.iter_mut().for_each(|entry| total += std::mem::replace(entry, total));
        let mut packed = PackedSteps::zeroed(total as usize, width);
        steps.for_each(|(state, step)| {
            let cursor = &mut starts[state.index() + 1];
            put(&mut packed.bytes, width, *cursor as usize, step);
            *cursor += 1;
        });
        Adjacency { starts, steps: packed }
    }

    /// Sorts one row in place. Fails, and leaves it, if it has a step twice.
    fn sort_row(&mut self, state: StateId) -> bool {
        let mut steps: Vec<Step> = self.row(state).collect();
        steps.sort_unstable();
        let distinct = steps.is_sorted_by(|a, b| a < b);
        for (index, &step) in (self.starts[state.index()] as usize..).zip(&steps).filter(|_| distinct) {
            put(&mut self.steps.bytes, self.steps.width, index, step);
        }
        distinct
    }
}

/// Sorted rows without repeats, as one thread gathers them for an [`AdjacencyBuilder`].
#[derive(Default)]
pub(crate) struct Rows {
    pub steps: Vec<Step>,
    /// The source of each row, and where the row ends in `steps`.
    ends: Vec<(StateId, u32)>,
}

impl Rows {
    /// Makes a row of the steps pushed since the last one.
    #[inline]
    pub fn close(&mut self, source: StateId) {
        let start = self.ends.last().map_or(0, |&(_, end)| end as usize);
        if !self.steps[start..].is_sorted_by(|a, b| a < b) {
            let length = sort_distinct(&mut self.steps[start..]);
            self.steps.truncate(start + length);
        }
        if self.steps.len() > start {
            self.ends.push((source, self.steps.len() as u32));
        }
    }

    pub fn clear(&mut self) {
        self.steps.clear();
        self.ends.clear();
    }

    /// The same rows with each step changed, and sorted again.
    pub fn mapped(&self, mut change: impl FnMut(Step) -> Step) -> Rows {
        let (mut rows, mut start) = (Rows::default(), 0);
        for &(source, end) in &self.ends {
            rows.steps.extend(self.steps[start..end as usize].iter().map(|&step| change(step)));
            rows.close(source);
            start = end as usize;
        }
        rows
    }
}

/// Sorts `steps`, moves the distinct ones to the front and counts them.
#[inline]
pub(crate) fn sort_distinct(steps: &mut [Step]) -> usize {
    steps.sort_unstable();
    let mut kept = steps.len().min(1);
    for index in 1..steps.len() {
        steps[kept] = steps[index];
        kept += usize::from(steps[kept] != steps[kept - 1]);
    }
    kept
}

/// Takes rows in any order, a state's steps in one row or many. In order of states they are not copied again.
#[derive(Clone, Default)]
pub(crate) struct AdjacencyBuilder {
    steps: PackedSteps,
    ends: Vec<(StateId, u32)>,
}

impl AdjacencyBuilder {
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    pub fn reserve(&mut self, steps: usize) {
        self.steps.bytes.reserve(steps * self.steps.width);
    }

    pub fn append(&mut self, rows: &Rows) {
        let base = self.steps.len() as u32;
        self.steps.extend(&rows.steps);
        self.ends.extend(rows.ends.iter().map(|&(source, end)| (source, base + end)));
    }

    pub fn push(&mut self, source: StateId, step: Step) {
        self.steps.extend(&[step]);
        self.ends.push((source, self.steps.len() as u32));
    }

    pub fn finish(self, states: usize) -> Adjacency {
        let AdjacencyBuilder { steps, ends } = self;
        let unsorted = if ends.is_sorted_by_key(|&(source, _)| source) {
            let mut starts = Vec::with_capacity(states + 1);
            let (mut pieced, mut start) = (Vec::new(), 0);
            for &(source, end) in &ends {
                if source.index() < starts.len() && pieced.last() != Some(&source) {
                    pieced.push(source);
                }
                starts.resize(source.index() + 1, start);
                start = end;
            }
            starts.resize(states + 1, start);
            let mut adjacency = Adjacency { starts, steps };
            if pieced.into_iter().all(|source| adjacency.sort_row(source)) {
                return adjacency;
            }
            adjacency
        } else {
            let starts = std::iter::once(0).chain(ends.iter().map(|&(_, end)| end));
            let rows =
                ends.iter().zip(starts).map(|(&(source, end), start)| (source, steps.range(start, end)));
            let counts = rows.clone().map(|(source, row)| (source, row.len));
            let filed = rows.flat_map(|(source, row)| row.map(move |step| (source, step)));
            let scattered = Adjacency::scattered(states, steps.width, counts, filed);
            drop(steps);
            scattered
        };
        drop(ends);
        Adjacency::from_fn(states, |state, steps| steps.extend(unsorted.row(state)))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn rows_hold_exactly_the_steps_given_at_every_width_and_order() {
        crate::testing::for_seeds(200, |rng| {
            let labels = [3, 300, 70_000, 20_000_000][rng.usize(0..4)];
            let mut triples: Vec<_> =
                (0..rng.usize(0..40)).map(|_| (rng.u32(0..6), rng.u32(0..labels), rng.u32(0..6))).collect();
            if rng.bool() {
                triples.sort_by_key(|triple| triple.0);
            }
            let mut builder = AdjacencyBuilder::default();
            triples.iter().for_each(|&(s, a, t)| builder.push(StateId(s), Step::new(LabelId(a), StateId(t))));
            let forward = builder.finish(6);
            let listed = |rows: &Adjacency| -> Vec<(u32, u32, u32)> {
                (0..6)
                    .flat_map(|s| rows.row(StateId(s)).map(move |e| (s, e.label().0, e.state().0)))
                    .collect()
            };
            let wanted: BTreeSet<_> = triples.into_iter().collect();
            assert!(listed(&forward).iter().eq(&wanted));
            assert_eq!(wanted, listed(&forward.reversed()).into_iter().map(|(t, a, s)| (s, a, t)).collect());
        });
    }
}
