//! Compressed rows: the steps of all states in one list, with the place where each state's start.

use super::packed::{PackedSteps, Row};
use super::state::StateId;
use super::step::Step;
use crate::base::Threshold;

/// How many steps are unpacked at a time, when they are copied from one list to another.
const COPIED_STEPS: Threshold = Threshold::new(1024, 3);

/// A row of steps for each state.
#[derive(Clone)]
pub(crate) struct Adjacency {
    /// Row `s` is the steps from `starts[s]` to `starts[s + 1]`.
    starts: Vec<u32>,
    steps: PackedSteps,
}

impl Adjacency {
    /// `starts` has an entry for each state, and then the number of steps.
    pub(super) fn new(starts: Vec<u32>, steps: PackedSteps) -> Self {
        debug_assert_eq!(starts.last(), Some(&(steps.len() as u32)));
        Adjacency { starts, steps }
    }

    /// How many states there are.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    #[inline(always)]
    pub fn row(&self, state: StateId) -> Row<'_> {
        let start = self.starts[state.index()];
        let end = self.starts[state.index() + 1];
        self.steps.range(start, end)
    }

    /// These rows and then those of `other`, with its steps changed in a way that keeps their
    /// order.
    pub(super) fn followed_by(
        &self,
        other: &Adjacency,
        change: impl Fn(Step) -> Step,
    ) -> Adjacency {
        let offset = self.step_count() as u32;
        let mut starts = Vec::with_capacity(self.len() + other.starts.len());
        starts.extend(&self.starts[..self.len()]);
        starts.extend(other.starts.iter().map(|start| start + offset));

        let count = other.step_count() as u32;
        let mut steps = self.steps.clone_with_room_for(&other.steps);
        let mut piece = Vec::new();
        for start in (0..count).step_by(COPIED_STEPS.get()) {
            let end = count.min(start + COPIED_STEPS.get() as u32);
            piece.clear();
            piece.extend(other.steps.range(start, end).map(&change));
            steps.extend(&piece);
        }
        Adjacency::new(starts, steps)
    }

    /// The same steps, filed under their targets in the order of their sources. O(n + m).
    pub fn reversed(&self) -> Adjacency {
        let counts = self.steps.iter().map(|step| (step.state(), 1));
        let mut sort = CountingSort::new(self.len(), self.steps.width(), counts);

        for source in (0..self.len()).map(StateId::new) {
            for step in self.row(source) {
                sort.file(step.state(), step.with_state(source));
            }
        }
        sort.finish()
    }
}

/// Files steps under their states, when it is known in advance how many each state gets.
pub(super) struct CountingSort {
    /// Entry `s + 1` is the next free place of row `s`, and ends up as the start of the next row.
    cursors: Vec<u32>,
    steps: PackedSteps,
}

impl CountingSort {
    /// Makes room for steps of `width` bytes. The `counts` of one state add up.
    #[inline]
    pub fn new(states: usize, width: usize, counts: impl Iterator<Item = (StateId, u32)>) -> Self {
        let mut cursors = vec![0u32; states + 1];
        for (state, count) in counts {
            cursors[state.index() + 1] += count;
        }

        let mut total = 0;
        for cursor in &mut cursors {
            let count = *cursor;
            *cursor = total;
            total += count;
        }

        let steps = PackedSteps::zeroed(total as usize, width);
        CountingSort { cursors, steps }
    }

    /// Adds `step` to the end of the row of `state`.
    #[inline]
    pub fn file(&mut self, state: StateId, step: Step) {
        let cursor = &mut self.cursors[state.index() + 1];
        self.steps.put(*cursor as usize, step);
        *cursor += 1;
    }

    /// The rows, once all the steps that were counted are filed.
    #[inline]
    pub fn finish(self) -> Adjacency {
        Adjacency::new(self.cursors, self.steps)
    }
}
