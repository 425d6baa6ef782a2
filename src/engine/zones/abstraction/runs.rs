//! The maximal runs of a time-abstract system, as UPPAAL has them: endless actions, an unbounded
//! delay, or a deadlock.
//!
//! The classes that a delay leads to lie in a chain, in the order in which time meets them. A run
//! that waits takes one link of the chain at a time. Linear in the number of steps.

use std::sync::Arc;

use super::partition::ClassId;
use crate::lang::timed::DELAY;
use crate::lts::{Adjacency, LabelId, Lts, StateId, Step, Timing};

/// What the zones say of one state of the system.
#[derive(Clone, Copy)]
pub(super) struct Class {
    /// Its class before divergence was told apart.
    pub coarse: ClassId,
    /// Whether time can pass without bound. It counts only where the chain ends and an action is
    /// possible.
    pub diverges: bool,
}

/// The timing of `lts`, whose states are `classes`.
pub(super) fn timing(lts: &Lts, classes: &[Class], defines_deadlock: bool) -> Timing {
    let delay = lts
        .labels
        .find(DELAY)
        .expect("every class can delay by zero");
    Timing {
        delay,
        runs: Arc::new(steps_of_runs(lts, classes, delay)),
        coarse: coarse_states(classes),
        defines_deadlock,
        marked: Default::default(),
    }
}

/// The actions, the delay to the next class, and the delay without bound.
fn steps_of_runs(lts: &Lts, classes: &[Class], delay: LabelId) -> Adjacency {
    let chain_lengths: Vec<usize> = lts
        .states()
        .map(|state| later(lts, state, delay).count())
        .collect();

    Adjacency::from_fn(lts.state_count(), |state, steps| {
        steps.extend(lts.steps(state).filter(|step| step.label() != delay));
        let has_action = lts.steps(state).any(|step| step.label() != delay);

        // The next class is the one with most of the chain still ahead of it.
        let next = later(lts, state, delay).max_by_key(|class| chain_lengths[class.index()]);
        if let Some(next) = next {
            steps.push(Step::new(delay, next));
        } else if has_action && classes[state.index()].diverges {
            steps.push(Step::new(delay, state));
        }
    })
}

/// The other classes that a delay leads to.
fn later(lts: &Lts, state: StateId, delay: LabelId) -> impl Iterator<Item = StateId> {
    lts.steps(state)
        .labelled(delay)
        .map(Step::state)
        .filter(move |&class| class != state)
}

/// The coarse classes, numbered in their order without gaps.
fn coarse_states(classes: &[Class]) -> Arc<[StateId]> {
    let mut present: Vec<ClassId> = classes.iter().map(|class| class.coarse).collect();
    present.sort_unstable();
    present.dedup();

    classes
        .iter()
        .map(|class| StateId::new(present.partition_point(|&other| other < class.coarse)))
        .collect()
}
