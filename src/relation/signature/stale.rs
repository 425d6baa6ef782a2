//! The states whose signatures a split may have changed.
//!
//! A state is stale if it can take a step that is not inert into a state that moved, perhaps after
//! inert ones, and is not alone in its block. Such states are found by a sweep over all states, or
//! by a search from the moved ones along predecessors.

use super::round::{Round, Silence};
use crate::base::Threshold;
use crate::lts::{LabelId, Lts, StateId, StateSet};

/// When to give up sweeping. A sweep needs no predecessors, which take as long to list as several
/// sweeps, and double the memory.
#[derive(Clone, Copy)]
struct Patience {
    /// A round is small if fewer than one in so many states moved.
    share: Threshold,
    /// So many small rounds are swept all the same.
    small_rounds: Threshold,
}

const PATIENCE: Patience = Patience {
    share: Threshold::new(8, 1),
    small_rounds: Threshold::new(2, 0),
};
const PATIENCE_WHEN_LARGE: Patience = Patience {
    share: Threshold::new(24, 2),
    small_rounds: Threshold::new(5, 1),
};
/// From this many transitions, a system is large.
const LARGE_TRANSITIONS: Threshold = Threshold::new(1 << 21, 24);
/// If more than one in so many states are stale, they are read off the marks and not sorted.
const DENSE_SHARE: Threshold = Threshold::new(512, 2);

/// What the search for stale states keeps from round to round.
pub(super) struct StaleSearch {
    patience: Patience,
    /// How many rounds have been small.
    small_rounds: usize,
    /// The states that a search along predecessors has found. Between searches it is empty.
    marks: StateSet,
}

impl StaleSearch {
    pub fn new(lts: &Lts) -> Self {
        let is_large = lts.transition_count() >= LARGE_TRANSITIONS.get();
        StaleSearch {
            patience: if is_large {
                PATIENCE_WHEN_LARGE
            } else {
                PATIENCE
            },
            small_rounds: 0,
            marks: StateSet::empty(lts.state_count()),
        }
    }

    /// The states that are stale after some have `moved`, in order.
    pub fn find(&mut self, round: &Round, moved: &[StateId]) -> Vec<StateId> {
        if moved.is_empty() {
            return Vec::new();
        }

        let is_small = moved.len() * self.patience.share.get() < round.lts.state_count();
        if is_small {
            self.small_rounds += 1;
            if self.small_rounds > self.patience.small_rounds.get() || round.lts.has_incoming() {
                return by_predecessors(round, moved, &mut self.marks);
            }
        }
        by_sweep(round, moved)
    }
}

/// Asks each state whether it is stale. O(n + m), on all cores.
fn by_sweep(round: &Round, moved: &[StateId]) -> Vec<StateId> {
    let lts = round.lts;
    let moved = StateSet::of(lts.state_count(), moved.iter().copied());

    let mut stale = StateSet::from_fn(lts.state_count(), |state| {
        let enters_moved = lts.steps(state).any(|step| {
            moved.contains(step.state()) && !round.is_inert(state, step.label(), step.state())
        });
        enters_moved && !round.partition.is_alone(state)
    });

    // Inert steps lead to lower numbers, so one pass upwards follows all their chains.
    if round.silence == Silence::Inert {
        for state in lts.states() {
            if !stale.contains(state) && has_inert_step_into(round, state, &stale) {
                stale.insert(state);
            }
        }
    }
    stale.iter().collect()
}

#[inline]
fn has_inert_step_into(round: &Round, state: StateId, targets: &StateSet) -> bool {
    let mut successors = round.lts.silent(state);
    successors.any(|next| targets.contains(next) && round.is_inert(state, LabelId::TAU, next))
}

/// Searches back from the moved states, in time for the states found alone. `marks` is empty before
/// and after.
fn by_predecessors(round: &Round, moved: &[StateId], marks: &mut StateSet) -> Vec<StateId> {
    let mut stale = mark_sources(round, moved, marks);
    if round.silence == Silence::Inert {
        add_inert_sources(round, &mut stale, marks);
    }

    if stale.len() * DENSE_SHARE.get() > round.lts.state_count() {
        stale.clear();
        stale.extend(marks.iter());
    } else {
        stale.sort_unstable();
    }

    for &state in &stale {
        marks.remove(state);
    }
    stale.retain(|&state| !round.partition.is_alone(state));
    stale
}

/// Marks and lists the states with a step into `targets` that is not inert.
fn mark_sources(round: &Round, targets: &[StateId], marks: &mut StateSet) -> Vec<StateId> {
    let incoming = round.lts.incoming();
    let mut sources = Vec::new();
    for &target in targets {
        for step in incoming.row(target) {
            let source = step.state();
            if round.is_inert(source, step.label(), target) {
                continue;
            }

            // Whether a state is new cannot be foreseen, so there is no branch on it.
            sources.push(source);
            let is_repeat = !marks.insert(source);
            sources.truncate(sources.len() - usize::from(is_repeat));
        }
    }
    sources
}

/// Marks and adds the states that reach one of `stale` by inert steps.
fn add_inert_sources(round: &Round, stale: &mut Vec<StateId>, marks: &mut StateSet) {
    let incoming = round.lts.incoming();
    let mut next = 0;
    while let Some(&target) = stale.get(next) {
        next += 1;
        for step in incoming.row(target) {
            let source = step.state();
            if round.is_inert(source, step.label(), target) && marks.insert(source) {
                stale.push(source);
            }
        }
    }
}
