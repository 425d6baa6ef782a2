//! Gathering steps into an [`Adjacency`] whose rows are sorted and have no repeats.
//!
//! Rows that come in the order of their states are stored where they will stay. If any comes out of
//! order, all are sorted at the end.

use std::ops::Range;

use rayon::prelude::*;

use super::adjacency::{Adjacency, CountingSort};
use super::label::LabelId;
use super::packed::{PackedSteps, Row};
use super::sort::sort_distinct;
use super::state::StateId;
use super::step::Step;
use crate::base::Threshold;
use crate::base::limits::PARALLEL_WORK;

/// A row that comes in pieces is merged at once while it is shorter than this.
const MERGED_ROW: Threshold = Threshold::new(1 << 12, 3);
/// So many states are believed to exist before any step vouches for them.
const TRUSTED_STATES: Threshold = Threshold::new(1 << 20, 2);
/// From this many states, rows are worked out on all cores.
const PARALLEL_STATES: Threshold = Threshold::new(PARALLEL_WORK / 4, 3);
/// The states of a piece, whose rows one task works out.
const PIECE_STATES: Threshold = Threshold::new(4096, 2);
/// The pieces of a batch, which are all held unpacked at the same time.
const BATCH_PIECES: Threshold = Threshold::new(16, 2);

/// Sorted rows without repeats, as one thread gathers them for an [`AdjacencyBuilder`].
#[derive(Default)]
pub(crate) struct Rows {
    /// The steps of the closed rows, and then those of the row that is being gathered.
    pub steps: Vec<Step>,
    /// The closed rows. None is empty.
    closed: Vec<RowEnd>,
}

#[derive(Clone, Copy)]
struct RowEnd {
    source: StateId,
    end: u32,
}

impl Rows {
    /// The rows that `fill` pushes for `states`.
    fn of(states: Range<usize>, fill: &impl Fn(StateId, &mut Vec<Step>)) -> Rows {
        let mut rows = Rows::default();
        for state in states.map(StateId::new) {
            fill(state, &mut rows.steps);
            rows.close(state);
        }
        rows
    }

    /// Makes a row of the steps pushed since the last one.
    #[inline]
    pub fn close(&mut self, source: StateId) {
        let start = self.closed.last().map_or(0, |row| row.end as usize);
        sort_distinct(&mut self.steps, start);
        if self.steps.len() > start {
            let end = self.steps.len() as u32;
            self.closed.push(RowEnd { source, end });
        }
    }

    pub fn clear(&mut self) {
        self.steps.clear();
        self.closed.clear();
    }

    /// The same rows with each step changed, and sorted again.
    pub fn mapped(&self, mut change: impl FnMut(Step) -> Step) -> Rows {
        let mut mapped = Rows::default();
        let mut start = 0;
        for row in &self.closed {
            let steps = &self.steps[start..row.end as usize];
            mapped.steps.extend(steps.iter().map(|&step| change(step)));
            mapped.close(row.source);
            start = row.end as usize;
        }
        mapped
    }
}

/// Takes rows in any order, and a state's steps in one row or many.
#[derive(Clone, Default)]
pub(crate) struct AdjacencyBuilder {
    steps: PackedSteps,
    /// Where each state's row starts, for the rows that came in order.
    starts: Vec<u32>,
    /// The first row that did not come in order, and all after it.
    late: Vec<RowStart>,
    /// How many states there are known to be.
    states: usize,
}

#[derive(Clone, Copy)]
struct RowStart {
    source: StateId,
    start: u32,
}

impl AdjacencyBuilder {
    /// A builder for a system that is known to have so many states.
    pub fn for_states(states: usize) -> Self {
        AdjacencyBuilder {
            states,
            ..AdjacencyBuilder::default()
        }
    }

    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    pub fn reserve(&mut self, steps: usize) {
        self.steps.reserve(steps);
    }

    /// Adds one step, which is sorted into its row at the end.
    pub fn push(&mut self, source: StateId, step: Step) {
        let start = self.steps.len() as u32;
        self.late.push(RowStart { source, start });
        self.steps.extend(&[step]);
    }

    pub fn append(&mut self, rows: &Rows) {
        let Some((first, others)) = rows.closed.split_first() else {
            return;
        };

        // The first row may be the rest of the last one that was appended.
        let (first_steps, other_steps) = rows.steps.split_at(first.end as usize);
        self.add_row(first.source, first_steps);

        let offset = self.steps.len() as u32;
        self.steps.extend(other_steps);
        let mut start = offset;
        for row in others {
            self.open_row(row.source, start);
            start = offset + (row.end - first.end);
        }
    }

    /// Adds a sorted row, or merges it with the last one.
    fn add_row(&mut self, source: StateId, steps: &[Step]) {
        let end = self.steps.len() as u32;
        let Some(start) = self.start_of_mergeable_row(source, end) else {
            self.open_row(source, end);
            self.steps.extend(steps);
            return;
        };

        let earlier = self.steps.range(start, end);
        let mut merged: Vec<Step> = earlier.chain(steps.iter().copied()).collect();
        sort_distinct(&mut merged, 0);
        self.steps.truncate(start as usize);
        self.steps.extend(&merged);
    }

    /// Where the last row starts, if it is a short one of `source` that came in order.
    fn start_of_mergeable_row(&self, source: StateId, end: u32) -> Option<u32> {
        if !self.late.is_empty() || source.index() + 1 != self.starts.len() {
            return None;
        }
        let start = self.starts[source.index()];
        if (end - start) as usize >= MERGED_ROW.get() {
            return None;
        }
        Some(start)
    }

    /// Notes that a row of `source` starts at `start`.
    #[inline]
    fn open_row(&mut self, source: StateId, start: u32) {
        // A state number far ahead of the steps is not yet known to be honest, so it gets no
        // memory.
        let plausible_states = 2 * start as usize + self.states.max(TRUSTED_STATES.get());
        let in_order = self.starts.len()..plausible_states;

        if self.late.is_empty() && in_order.contains(&source.index()) {
            self.starts.resize(source.index() + 1, start);
        } else {
            self.late.push(RowStart { source, start });
        }
    }

    /// The rows of a system with so many states.
    pub fn finish(mut self, states: usize) -> Adjacency {
        if self.late.is_empty() {
            self.starts.resize(states + 1, self.steps.len() as u32);
            return Adjacency::new(self.starts, self.steps);
        }

        let unsorted = self.into_unsorted_rows(states);
        Adjacency::from_fn(states, |state, steps| steps.extend(unsorted.row(state)))
    }

    /// One row for each state, with its steps as they came. The builder's memory is given back.
    fn into_unsorted_rows(self, states: usize) -> Adjacency {
        let counts = self.rows().map(|(source, row)| (source, row.len() as u32));
        let mut sort = CountingSort::new(states, self.steps.width(), counts);

        for (source, row) in self.rows() {
            for step in row {
                sort.file(source, step);
            }
        }
        sort.finish()
    }

    /// Each row with its source, as they came.
    #[inline]
    fn rows(&self) -> impl Iterator<Item = (StateId, Row<'_>)> {
        let in_order = self
            .starts
            .iter()
            .enumerate()
            .map(|(index, &start)| RowStart {
                source: StateId::new(index),
                start,
            });
        let rows = in_order.chain(self.late.iter().copied());

        // A row ends where the next one starts.
        let next_starts = rows.clone().skip(1).map(|next| next.start);
        let ends = next_starts.chain([self.steps.len() as u32]);
        rows.zip(ends)
            .map(|(row, end)| (row.source, self.steps.range(row.start, end)))
    }
}

impl Adjacency {
    /// The system whose state `s` has the steps that `fill` pushes for it, in any order.
    pub fn from_fn(states: usize, fill: impl Fn(StateId, &mut Vec<Step>) + Sync) -> Self {
        let pieces: Vec<Range<usize>> = (0..states)
            .step_by(PIECE_STATES.get())
            .map(|first| first..states.min(first + PIECE_STATES.get()))
            .collect();
        let mut builder = AdjacencyBuilder::for_states(states);

        if states < PARALLEL_STATES.get() {
            for piece in pieces {
                builder.append(&Rows::of(piece, &fill));
            }
            return builder.finish(states);
        }

        for batch in pieces.chunks(BATCH_PIECES.get()) {
            let gathered: Vec<Rows> = batch
                .par_iter()
                .map(|piece| Rows::of(piece.clone(), &fill))
                .collect();
            for rows in &gathered {
                builder.append(rows);
            }
        }
        builder.finish(states)
    }

    /// The same rows after each label has been `renamed`, and sorted again.
    pub(super) fn relabelled(&self, renamed: &[LabelId]) -> Adjacency {
        Adjacency::from_fn(self.len(), |state, steps| {
            steps.extend(self.row(state).map(|step| step.relabelled(renamed)));
        })
    }
}
