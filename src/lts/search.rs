//! The states that can be reached: by any steps, by silent ones, or by one action.

use rustc_hash::FxHashSet;

use super::label::LabelId;
use super::state::StateId;
use super::state_set::StateSet;
use super::step::{Step, Strength};
use super::system::Lts;

impl Lts {
    /// The states that the initial ones reach. O(n + m).
    ///
    /// It is one pass in the order of the states, which is the order in memory. Only a step back to
    /// a new state breaks that order.
    pub(crate) fn reachable(&self) -> StateSet {
        let mut seen = vec![false; self.state_count()];
        for state in &self.initial {
            seen[state.index()] = true;
        }

        // States that were first seen after the pass had gone by them.
        let mut behind = Vec::new();
        for current in self.states() {
            if !seen[current.index()] {
                continue;
            }

            let mut next = Some(current);
            while let Some(source) = next {
                for target in self.steps(source).map(Step::state) {
                    let is_new = !std::mem::replace(&mut seen[target.index()], true);
                    // `&` makes one branch that is seldom taken, where `&&` would make two.
                    if is_new & (target < current) {
                        behind.push(target);
                    }
                }
                next = behind.pop();
            }
        }
        StateSet::from_fn(seen.len(), |state| seen[state.index()])
    }

    /// The states that `starts` reach by silent steps, themselves included, in order. A step is
    /// taken if its source and target pass `allowed`.
    pub(crate) fn closure(
        &self,
        starts: impl IntoIterator<Item = StateId>,
        allowed: impl Fn(StateId, StateId) -> bool,
    ) -> Vec<StateId> {
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        for state in starts {
            if seen.insert(state) {
                found.push(state);
            }
        }

        let mut next = 0;
        while let Some(&source) = found.get(next) {
            next += 1;
            for target in self.silent(source) {
                if allowed(source, target) && seen.insert(target) {
                    found.push(target);
                }
            }
        }

        found.sort_unstable();
        found
    }

    /// The states that `starts` reach by one step with `label`, in order. A weak step may have
    /// silent ones around it, and a weak `tau` may be no step at all.
    pub(crate) fn after(
        &self,
        starts: &[StateId],
        label: LabelId,
        strength: Strength,
    ) -> Vec<StateId> {
        if strength == Strength::Strong {
            let mut targets = self.targets(starts, label);
            targets.sort_unstable();
            targets.dedup();
            return targets;
        }

        let before = self.closure(starts.iter().copied(), |_, _| true);
        if label == LabelId::TAU {
            return before;
        }
        self.closure(self.targets(&before, label), |_, _| true)
    }

    /// The target of each step with `label` from one of `sources`.
    fn targets(&self, sources: &[StateId], label: LabelId) -> Vec<StateId> {
        sources
            .iter()
            .flat_map(|&source| self.steps(source).labelled(label))
            .map(Step::state)
            .collect()
    }
}
