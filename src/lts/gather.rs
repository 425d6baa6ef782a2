//! Gathering steps into an [`Adjacency`].

use super::adjacency::PackedSteps;
use super::{Adjacency, StateId, Step, sort_distinct};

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
        sort_distinct(&mut self.steps, start);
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
            rows.steps.extend(
                self.steps[start..end as usize]
                    .iter()
                    .map(|&step| change(step)),
            );
            rows.close(source);
            start = end as usize;
        }
        rows
    }
}

/// A row that comes in pieces is merged at once while it is no longer than this.
const MERGED_ROW: usize = 1 << 12;

/// Takes rows in any order, a state's steps in one row or many. In order of states they are not copied again.
#[derive(Clone, Default)]
pub(crate) struct AdjacencyBuilder {
    steps: PackedSteps,
    /// Where each state's row starts, for the rows that came in order.
    starts: Vec<u32>,
    /// From the first that did not: each row's state, and where it starts.
    late: Vec<(StateId, u32)>,
    /// How many states there are known to be.
    states: usize,
}

impl AdjacencyBuilder {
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

    pub fn append(&mut self, rows: &Rows) {
        let Some(&(first, mut done)) = rows.ends.first() else {
            return;
        };
        self.add_row(first, &rows.steps[..done as usize]);
        let base = (self.steps.len() as u32).wrapping_sub(done);
        self.steps.extend(&rows.steps[done as usize..]);
        for &(source, end) in &rows.ends[1..] {
            self.open_row(source, base.wrapping_add(std::mem::replace(&mut done, end)));
        }
    }

    pub fn push(&mut self, source: StateId, step: Step) {
        self.late.push((source, self.steps.len() as u32));
        self.steps.extend(&[step]);
    }

    fn add_row(&mut self, source: StateId, steps: &[Step]) {
        let end = self.steps.len() as u32;
        match self.starts.last() {
            Some(&start)
                if self.late.is_empty()
                    && source.index() + 1 == self.starts.len()
                    && ((end - start) as usize) < MERGED_ROW =>
            {
                let mut merged =
                    Vec::from_iter(self.steps.range(start, end).chain(steps.iter().copied()));
                sort_distinct(&mut merged, 0);
                self.steps.truncate(start as usize);
                self.steps.extend(&merged);
            }
            _ => {
                self.open_row(source, end);
                self.steps.extend(steps);
            }
        }
    }

    /// A state number far ahead of the steps is not yet known to be honest, so it gets no memory.
    #[inline]
    fn open_row(&mut self, source: StateId, start: u32) {
        if self.late.is_empty()
            && (self.starts.len()..2 * start as usize + self.states.max(1 << 20))
                .contains(&source.index())
        {
            self.starts.resize(source.index() + 1, start);
        } else {
            self.late.push((source, start));
        }
    }

    pub fn finish(self, states: usize) -> Adjacency {
        let AdjacencyBuilder {
            steps,
            mut starts,
            late,
            ..
        } = self;
        if late.is_empty() {
            starts.resize(states + 1, steps.len() as u32);
            return Adjacency { starts, steps };
        }
        let openings = (0..)
            .map(StateId)
            .zip(starts.iter().copied())
            .chain(late.iter().copied());
        let ends = openings
            .clone()
            .skip(1)
            .map(|(_, start)| start)
            .chain([steps.len() as u32]);
        let rows = openings
            .zip(ends)
            .map(|((source, start), end)| (source, steps.range(start, end)));
        let counts = rows.clone().map(|(source, row)| (source, row.len() as u32));
        let unsorted = Adjacency::scattered(
            states,
            steps.width,
            counts,
            rows.flat_map(|(source, row)| row.map(move |step| (source, step))),
        );
        drop((steps, starts, late));
        Adjacency::from_fn(states, |state, steps| steps.extend(unsorted.row(state)))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::lts::LabelId;

    #[test]
    fn rows_far_apart_are_gathered() {
        let (mut builder, step) = (
            AdjacencyBuilder::default(),
            Step::new(LabelId(1), StateId(0)),
        );
        builder.push(StateId(1_100_000), step);
        assert!(builder.finish(1_100_001).row(StateId(1_100_000)).eq([step]));
    }

    #[test]
    fn rows_hold_exactly_the_steps_given_at_every_width_and_order() {
        crate::testing::for_seeds(200, |rng| {
            let labels = [3, 300, 70_000, 20_000_000][rng.usize(0..4)];
            let mut triples: Vec<_> = (0..rng.usize(0..40))
                .map(|_| (rng.u32(0..6), rng.u32(0..labels), rng.u32(0..6)))
                .collect();
            if rng.bool() {
                triples.sort_by_key(|triple| triple.0);
            }
            let mut builder = AdjacencyBuilder::default();
            for piece in triples.chunks(rng.usize(1..20)) {
                let mut rows = Rows::default();
                for row in piece.chunk_by(|a, b| a.0 == b.0) {
                    rows.steps.extend(
                        row.iter()
                            .map(|&(_, a, t)| Step::new(LabelId(a), StateId(t))),
                    );
                    rows.close(StateId(row[0].0));
                }
                builder.append(&rows);
            }
            let forward = builder.finish(6);
            let listed = |rows: &Adjacency| -> Vec<(u32, u32, u32)> {
                (0..6)
                    .flat_map(|s| {
                        rows.row(StateId(s))
                            .map(move |e| (s, e.label().0, e.state().0))
                    })
                    .collect()
            };
            let wanted: BTreeSet<_> = triples.into_iter().collect();
            assert!(listed(&forward).iter().eq(&wanted));
            assert_eq!(
                wanted,
                listed(&forward.reversed())
                    .into_iter()
                    .map(|(t, a, s)| (s, a, t))
                    .collect()
            );
        });
    }
}
