//! The disjoint union of two systems, on which they are compared.

use std::collections::BTreeMap;

use super::adjacency::Adjacency;
use super::holders::Holders;
use super::label::LabelId;
use super::state::StateId;
use super::step::Step;
use super::system::{Lts, Proposition};

impl Lts {
    /// Both systems side by side, with the states of `other` last. It has the initial states of
    /// both, those of `other` last. Labels and propositions are matched by name.
    pub(crate) fn union(&self, other: &Lts) -> Lts {
        let offset = self.state_count();

        let mut labels = self.labels.without_aliases();
        let renamed: Vec<LabelId> = other
            .labels
            .ids()
            .map(|label| labels.intern(other.labels.name(label)))
            .collect();
        let outgoing = united_steps(&self.outgoing, &other.outgoing, &renamed);

        let mut initial = self.initial.clone();
        initial.extend(other.initial.iter().map(|&state| shift(state, offset)));

        Lts {
            propositions: united_propositions(self, other),
            names: self.names.followed_by(offset, &other.names),
            ..Lts::new(labels, outgoing, initial)
        }
    }
}

#[inline]
fn shift(state: StateId, offset: usize) -> StateId {
    StateId::new(state.index() + offset)
}

#[inline]
fn shift_step(step: Step, offset: usize) -> Step {
    step.with_state(shift(step.state(), offset))
}

/// The rows of `left`, and then those of `right` with their labels `renamed`.
fn united_steps(left: &Adjacency, right: &Adjacency, renamed: &[LabelId]) -> Adjacency {
    let offset = left.len();

    // If the labels keep their order, the rows need not be sorted again.
    if renamed.is_sorted_by(|first, second| first < second) {
        return left.followed_by(right, |step| shift_step(step.relabelled(renamed), offset));
    }
    left.followed_by(&right.relabelled(renamed), |step| shift_step(step, offset))
}

/// The propositions of both systems, in the order of their names.
fn united_propositions(left: &Lts, right: &Lts) -> Vec<Proposition> {
    let mut holders: BTreeMap<&str, Vec<StateId>> = BTreeMap::new();
    for (lts, offset) in [(left, 0), (right, left.state_count())] {
        for proposition in &lts.propositions {
            let states = proposition.states.iter().map(|state| shift(state, offset));
            holders.entry(&proposition.name).or_default().extend(states);
        }
    }

    let size = left.state_count() + right.state_count();
    holders
        .into_iter()
        .map(|(name, states)| Proposition {
            name: name.into(),
            states: Holders::of(size, states),
        })
        .collect()
}
