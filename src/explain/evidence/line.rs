//! One play of the model-checking game, and the run of the model that it takes.

use crate::engine::explicit::{Move, Position};
use crate::lts::{LabelId, StateId};

/// A play that ends, or that loops for ever.
pub(crate) struct Line {
    pub start: Position,
    pub stem: Vec<Move>,
    /// Empty unless it is a lasso.
    pub cycle: Vec<Move>,
    /// Whether the rest of the strategy takes no more steps.
    pub complete: bool,
    /// Whether a shorter one may have been missed, since the search for it was given up.
    pub may_be_long: bool,
}

/// The steps of the model along a line, each as its label and its target.
pub(crate) struct Steps {
    pub stem: Vec<(LabelId, StateId)>,
    /// Empty unless the run loops.
    pub cycle: Vec<(LabelId, StateId)>,
}

impl Line {
    /// Whether it is worth showing as a path.
    pub fn is_path(&self) -> bool {
        self.complete || self.stem.iter().any(|next| next.label.is_some())
    }

    /// The positions after its last step, if its loop takes none. There is at least one.
    pub fn in_last_state(&self) -> Vec<Position> {
        let last_step = self.stem.iter().rposition(|next| next.label.is_some());
        let mut positions = Vec::new();
        if last_step.is_none() {
            positions.push(self.start);
        }
        let moves = self.stem[last_step.unwrap_or(0)..]
            .iter()
            .chain(&self.cycle);
        positions.extend(moves.map(|next| next.to));
        positions
    }

    /// The steps before the loop and those of the loop, which starts as early as it can.
    pub fn steps(&self) -> Steps {
        let mut stem = steps(&self.stem);
        let mut cycle = steps(&self.cycle);
        if cycle.is_empty() {
            return Steps { stem, cycle };
        }

        // The game may go round a loop of the model several times before a position repeats.
        cycle.truncate(period(&cycle));

        let shared = overlap(self.start.state, &stem, &cycle);
        stem.truncate(stem.len() - shared);
        let turn = shared % cycle.len();
        cycle.rotate_right(turn);
        Steps { stem, cycle }
    }
}

/// The steps of the model among `moves`, each as its label and its target.
pub(crate) fn steps(moves: &[Move]) -> Vec<(LabelId, StateId)> {
    moves
        .iter()
        .filter_map(|next| Some((next.label?, next.to.state)))
        .collect()
}

/// The length of the shortest run of which `cycle` is a repetition.
fn period(cycle: &[(LabelId, StateId)]) -> usize {
    let length = cycle.len();
    for period in 1..length {
        if length.is_multiple_of(period) && cycle[period..] == cycle[..length - period] {
            return period;
        }
    }
    length
}

/// How many of the last steps of `stem`, which begins in `start`, already run along `cycle`.
fn overlap(start: StateId, stem: &[(LabelId, StateId)], cycle: &[(LabelId, StateId)]) -> usize {
    let mut on_cycle = cycle.len() - 1;
    for (shared, on_stem) in (0..stem.len()).rev().enumerate() {
        let before = (on_cycle + cycle.len() - 1) % cycle.len();
        let source = if on_stem == 0 {
            start
        } else {
            stem[on_stem - 1].1
        };
        if stem[on_stem] != cycle[on_cycle] || source != cycle[before].1 {
            return shared;
        }
        on_cycle = before;
    }
    stem.len()
}
