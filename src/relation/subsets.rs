//! The sets of states that a system can be in after a trace.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::base::Result;
use crate::base::graph::Components;
use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::lts::{AdjacencyBuilder, LabelId, Lts, Names, StateId, StateSet, Step, Strength};

/// What a trace records of a step: its label, and the number of its target's propositions.
pub(crate) type Letter = (LabelId, u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct SetId(pub u32);

pub(crate) struct Subsets<'a> {
    pub lts: &'a Lts,
    strength: Strength,
    pub valuations: Vec<u32>,
    sets: Interner<Vec<StateId>>,
    successors: FxHashMap<(SetId, Letter), SetId>,
    stored: usize,
    budget: &'a Budget,
}

impl<'a> Subsets<'a> {
    pub fn new(lts: &'a Lts, strength: Strength, budget: &'a Budget) -> Self {
        let (sets, successors, stored) = Default::default();
        Subsets {
            lts,
            strength,
            valuations: lts.valuations(),
            sets,
            successors,
            stored,
            budget,
        }
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    pub fn members(&self, set: SetId) -> &[StateId] {
        &self.sets[set.0]
    }

    /// `None` for a step that traces skip.
    pub fn letter(&self, source: StateId, step: Step) -> Option<Letter> {
        let valuation = self.valuations[step.state().index()];
        let skipped = self.strength == Strength::Weak
            && step.label() == LabelId::TAU
            && valuation == self.valuations[source.index()];
        (!skipped).then_some((step.label(), valuation))
    }

    fn skips(&self, source: StateId, target: StateId) -> bool {
        self.letter(source, Step::new(LabelId::TAU, target))
            .is_none()
    }

    /// Those of `states` that have this valuation, and all that they reach unseen.
    pub fn close(&mut self, states: &[StateId], valuation: u32) -> Result<SetId> {
        let matching = states
            .iter()
            .copied()
            .filter(|state| self.valuations[state.index()] == valuation);
        let members = self
            .lts
            .closure(matching, |source, target| self.skips(source, target));
        let (size, known) = (members.len(), self.sets.len());
        let set = SetId(self.sets.intern(members));
        self.stored += 2 + if self.sets.len() > known { size } else { 0 };
        self.budget.afford(self.stored, 100, "states in subsets")?;
        self.budget.afford(self.sets.len(), 1, "subsets")?;
        Ok(set)
    }

    pub fn after(&mut self, set: SetId, letter: Letter) -> Result<SetId> {
        if let Some(&known) = self.successors.get(&(set, letter)) {
            return Ok(known);
        }
        let next = self.close(
            &self
                .lts
                .after(self.members(set), letter.0, Strength::Strong),
            letter.1,
        )?;
        self.successors.insert((set, letter), next);
        Ok(next)
    }

    pub fn letters(&self, set: SetId) -> BTreeSet<Letter> {
        let of = |&state: &StateId| {
            self.lts
                .steps(state)
                .filter_map(move |step| self.letter(state, step))
        };
        self.members(set).iter().flat_map(of).collect()
    }

    /// The states on a cycle of steps that traces skip.
    pub fn divergent(&self) -> StateSet {
        let size = self.lts.state_count();
        let skipped = |state: u32| {
            self.lts
                .silent(StateId(state))
                .filter(move |&next| self.skips(StateId(state), next))
                .map(|s| s.0)
        };
        let components = Components::of(size, 0..size as u32, skipped);
        let cyclic = components.iter().filter(|members| {
            members.len() > 1 || skipped(members[0]).any(|next| next == members[0])
        });
        StateSet::of(size, cyclic.flatten().map(|&state| StateId(state)))
    }

    /// The deterministic system with the same traces. Its state `n` is the set `SetId(n)`.
    pub fn determinise(&mut self) -> Result<Lts> {
        let starts: BTreeSet<u32> = self
            .lts
            .initial
            .iter()
            .map(|state| self.valuations[state.index()])
            .collect();
        let start = |valuation| {
            self.close(&self.lts.initial, valuation)
                .map(|set| StateId(set.0))
        };
        let initial = starts.into_iter().map(start).collect::<Result<_>>()?;
        let (mut steps, mut source) = (AdjacencyBuilder::default(), 0);
        while (source as usize) < self.len() {
            for letter in self.letters(SetId(source)) {
                steps.push(
                    StateId(source),
                    Step::new(letter.0, StateId(self.after(SetId(source), letter)?.0)),
                );
            }
            self.successors.clear();
            source += 1;
        }
        let firsts = self
            .sets
            .values()
            .iter()
            .map(|members| members[0])
            .collect();
        let mut lts = self.lts.derive(firsts, steps.finish(self.len()), initial);
        lts.names = Names::Numbers(0);
        Ok(lts)
    }
}
