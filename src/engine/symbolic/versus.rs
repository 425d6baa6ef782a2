//! A huge network beside a small listed system, with their labels and propositions matched by name.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::space::{Set, State, StateSpace};
use crate::lts::{LabelId, LabelSet, Lts, StateId, Strength};

/// One of the two systems, by its size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Party {
    Huge,
    Small,
}

pub(crate) struct Versus<'a> {
    pub space: &'a StateSpace,
    /// The small system, with the labels and propositions of both. The network's labels have their
    /// own numbers.
    pub small: Lts,
    /// For each of those propositions, the network's states that have it, once they are asked for.
    holders: RefCell<FxHashMap<usize, Set>>,
}

impl<'a> Versus<'a> {
    pub fn new(space: &'a StateSpace, small: &Lts) -> Self {
        let mut signature = space.signature().clone();
        signature.initial.clear();
        Versus {
            space,
            small: signature.union(small).reachable_part(),
            holders: RefCell::default(),
        }
    }

    /// The network's states that have a proposition of [`Versus::small`].
    pub fn holders(&self, proposition: usize) -> Set {
        let mut holders = self.holders.borrow_mut();
        let found = holders.entry(proposition).or_insert_with(|| {
            let name = &self.small.propositions[proposition].name;
            let mut own = self.space.signature().propositions.iter();
            match own.position(|candidate| candidate.name == *name) {
                Some(index) => self.space.having(index, self.space.reachable()),
                None => self.space.nothing(),
            }
        });
        found.clone()
    }

    /// The states of `among` in which a proposition has this truth.
    pub fn with_literal(&self, among: &Set, proposition: usize, truth: bool) -> Set {
        if truth {
            self.space.intersection(among, &self.holders(proposition))
        } else {
            self.space.minus(among, &self.holders(proposition))
        }
    }

    /// For each proposition, whether a state of the small system has it.
    pub fn small_valuation(&self, state: StateId) -> Vec<bool> {
        let propositions = self.small.propositions.iter();
        propositions
            .map(|held| held.states.contains(state))
            .collect()
    }

    /// The same for a state of the network.
    pub fn huge_valuation(&self, state: &State) -> Vec<bool> {
        let indices = 0..self.small.propositions.len();
        indices
            .map(|index| self.space.contains(&self.holders(index), state))
            .collect()
    }

    /// The states of `among` that have a step with `label`.
    pub fn enabling(&self, label: LabelId, among: &Set) -> Set {
        self.space
            .before(self.space.reachable(), &LabelSet::of([label]), among)
    }
}

impl StateSpace {
    /// Where one step with `label` leads. A weak step may have silent ones around it, and a weak
    /// `tau` may be no step at all.
    pub fn after_step(&self, sources: &Set, label: LabelId, strength: Strength) -> Set {
        let labels = LabelSet::of([label]);
        if strength == Strength::Strong {
            return self.after(sources, &labels);
        }

        let silent = LabelSet::of([LabelId::TAU]);
        let before = self.onward(sources, &silent, self.reachable());
        if label == LabelId::TAU {
            return before;
        }
        self.onward(&self.after(&before, &labels), &silent, self.reachable())
    }

    /// The states of `sources` with such a step into `targets`. All such steps from `sources` must
    /// end in `landing`, and for a weak step both must be closed under silent ones.
    pub fn before_step(
        &self,
        targets: &Set,
        label: LabelId,
        strength: Strength,
        [sources, landing]: [&Set; 2],
    ) -> Set {
        let labels = LabelSet::of([label]);
        let targets = self.intersection(targets, landing);
        if strength == Strength::Strong {
            return self.before(&targets, &labels, sources);
        }

        let silent = LabelSet::of([LabelId::TAU]);
        let after = self.backward(&targets, &silent, landing);
        if label == LabelId::TAU {
            return self.intersection(&after, sources);
        }
        self.backward(&self.before(&after, &labels, sources), &silent, sources)
    }
}
