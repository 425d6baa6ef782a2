//! "Some silent run through certain states leads to a goal", worked out once for each state.

use rustc_hash::FxHashMap;

use crate::lts::{Lts, StateId};

/// What is known of one such question.
#[derive(Default)]
pub(super) struct SilentRuns {
    known: FxHashMap<StateId, bool>,
}

/// What a state is to a run.
pub(super) enum Waypoint {
    Goal,
    Passable,
    Blocked,
}

impl SilentRuns {
    /// Whether a run from `start` leads to a goal. `classify` is asked once about each state.
    pub fn lead_to_goal(
        &mut self,
        lts: &Lts,
        start: StateId,
        mut classify: impl FnMut(StateId) -> Waypoint,
    ) -> bool {
        // Each new state counts as false, until it is found to lead to a true one.
        let mut sources: FxHashMap<StateId, Vec<StateId>> = FxHashMap::default();
        let mut successful = Vec::new();
        let mut pending = vec![start];
        while let Some(state) = pending.pop() {
            if let Some(&truth) = self.known.get(&state) {
                if truth {
                    successful.push(state);
                }
                continue;
            }

            self.known.insert(state, false);
            match classify(state) {
                Waypoint::Goal => successful.push(state),
                Waypoint::Blocked => {}
                Waypoint::Passable => {
                    for next in lts.silent(state) {
                        sources.entry(next).or_default().push(state);
                        pending.push(next);
                    }
                }
            }
        }

        while let Some(state) = successful.pop() {
            self.known.insert(state, true);
            successful.extend(sources.remove(&state).unwrap_or_default());
        }
        self.known[&start]
    }
}
