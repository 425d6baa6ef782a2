//! The sets of states that a system can be in after a trace: the subset construction, on demand.
//!
//! A trace records the propositions along it too, so the members of a set all have the same ones. A
//! weak trace skips the silent steps that keep them. There may be exponentially many sets.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::base::Result;
use crate::base::graph::Components;
use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::lts::{AdjacencyBuilder, LabelId, Lts, Names, StateId, StateSet, Step, Strength};

/// What a trace records of a step: its label, and the valuation of its target.
pub(crate) type Letter = (LabelId, u32);

/// The number of a set of states, in the order in which the sets were met.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct SetId(pub u32);

/// The sets that have been met, and the steps between them that have been asked for.
pub(crate) struct Subsets<'a> {
    lts: &'a Lts,
    strength: Strength,
    valuations: Vec<u32>,
    /// Each is sorted, and closed under the steps that traces skip.
    sets: Interner<Vec<StateId>>,
    successors: FxHashMap<(SetId, Letter), SetId>,
    /// The memory that is used, counted in states.
    stored: usize,
    budget: &'a Budget,
}

impl<'a> Subsets<'a> {
    pub fn new(lts: &'a Lts, strength: Strength, budget: &'a Budget) -> Self {
        Subsets {
            lts,
            strength,
            valuations: lts.valuations(),
            sets: Interner::default(),
            successors: FxHashMap::default(),
            stored: 0,
            budget,
        }
    }

    /// The states of a set, in order.
    pub fn members(&self, set: SetId) -> &[StateId] {
        &self.sets[set.0]
    }

    /// A number that is the same for states with the same propositions.
    pub fn valuation(&self, state: StateId) -> u32 {
        self.valuations[state.index()]
    }

    /// What a trace records of a step from `source`, unless it skips the step.
    pub fn letter(&self, source: StateId, step: Step) -> Option<Letter> {
        if step.label() == LabelId::TAU && self.skips(source, step.state()) {
            return None;
        }
        Some((step.label(), self.valuation(step.state())))
    }

    /// Whether traces skip a silent step between these states.
    fn skips(&self, source: StateId, target: StateId) -> bool {
        self.strength == Strength::Weak && self.valuation(source) == self.valuation(target)
    }

    /// Those of `states` that have this valuation, and all that they reach unseen.
    pub fn close(&mut self, states: &[StateId], valuation: u32) -> Result<SetId> {
        let matching = states
            .iter()
            .copied()
            .filter(|&state| self.valuation(state) == valuation);
        let members = self
            .lts
            .closure(matching, |source, target| self.skips(source, target));

        let size = members.len();
        let known_sets = self.sets.len();
        let set = SetId(self.sets.intern(members));

        // Even a known set costs the entry that leads to it.
        self.stored += 2;
        if self.sets.len() > known_sets {
            self.stored += size;
        }
        self.budget.afford(self.stored, 100, "states in subsets")?;
        self.budget.afford(self.sets.len(), 1, "subsets")?;
        Ok(set)
    }

    /// The set that `letter` leads to from `set`. It may be empty.
    pub fn after(&mut self, set: SetId, letter: Letter) -> Result<SetId> {
        if let Some(&known) = self.successors.get(&(set, letter)) {
            return Ok(known);
        }

        let (label, valuation) = letter;
        let targets = self.lts.after(self.members(set), label, Strength::Strong);
        let next = self.close(&targets, valuation)?;
        self.successors.insert((set, letter), next);
        Ok(next)
    }

    /// The letters with which a trace can go on from `set`.
    pub fn letters(&self, set: SetId) -> BTreeSet<Letter> {
        let mut letters = Vec::new();
        for &state in self.members(set) {
            letters.extend(
                self.lts
                    .steps(state)
                    .filter_map(|step| self.letter(state, step)),
            );
        }
        letters.into_iter().collect()
    }

    /// The states on a cycle of steps that traces skip.
    pub fn divergent(&self) -> StateSet {
        let size = self.lts.state_count();
        let components = Components::of(size, 0..size as u32, |state| self.skipped(state));

        let cyclic = components.iter().filter(|members| {
            let first = members[0];
            members.len() > 1 || self.skipped(first).any(|next| next == first)
        });
        StateSet::of(size, cyclic.flatten().map(|&state| StateId(state)))
    }

    /// The targets of the steps from `state` that traces skip, as vertices of a graph.
    fn skipped(&self, state: u32) -> impl Iterator<Item = u32> {
        let source = StateId(state);
        self.lts
            .silent(source)
            .filter(move |&target| self.skips(source, target))
            .map(|target| target.0)
    }

    /// The deterministic system with the same traces. Its state `n` is the set `SetId(n)`.
    pub fn determinise(&mut self) -> Result<Lts> {
        let initial = self.initial_sets()?;

        let mut steps = AdjacencyBuilder::default();
        let mut source = 0;
        while (source as usize) < self.sets.len() {
            for letter in self.letters(SetId(source)) {
                let (label, _) = letter;
                let target = self.after(SetId(source), letter)?;
                steps.push(StateId(source), Step::new(label, StateId(target.0)));
            }
            // No step is asked for twice.
            self.successors.clear();
            source += 1;
        }

        // Any member has the propositions of its set, but none has a name that fits it.
        let firsts = self
            .sets
            .values()
            .iter()
            .map(|members| members[0])
            .collect();
        let mut lts = self
            .lts
            .derive(firsts, steps.finish(self.sets.len()), initial);
        lts.names = Names::Numbers(0);
        Ok(lts)
    }

    /// A set for each valuation that an initial state has, as states of the deterministic system.
    pub fn initial_sets(&mut self) -> Result<Vec<StateId>> {
        let initial = self.lts.initial_states();
        let valuations: BTreeSet<u32> =
            initial.iter().map(|&state| self.valuation(state)).collect();

        let mut sets = Vec::new();
        for valuation in valuations {
            let set = self.close(initial, valuation)?;
            sets.push(StateId(set.0));
        }
        Ok(sets)
    }
}
