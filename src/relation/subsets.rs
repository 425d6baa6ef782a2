//! The sets of states that a system can be in after a trace: the subset construction, on demand.
//!
//! A trace records the propositions along it too, so the members of a set all have the same ones. A
//! weak trace skips the silent steps that keep them. There may be exponentially many sets.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::base::graph::Components;
use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::base::{Result, Threshold};
use crate::lts::{AdjacencyBuilder, LabelId, Lts, Names, StateId, StateSet, Step, Strength};

/// What a trace records of a step: its label, and the valuation of its target.
pub(crate) type Letter = (LabelId, u32);

/// The number of a set of states, in the order in which the sets were met.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct SetId(pub u32);

/// With no more members, a set costs little to go through again.
const SMALL_SET: Threshold = Threshold::new(64, 1);
/// So many labels of a larger set are looked up member by member.
const FEW_LABELS: Threshold = Threshold::new(16, 1);

enum Pooled {
    /// So many labels have been asked about.
    NotYet(usize),
    Steps(Vec<Step>),
}

/// The sets that have been met, and the steps between them that have been asked for.
pub(crate) struct Subsets<'a> {
    lts: &'a Lts,
    strength: Strength,
    valuations: Vec<u32>,
    /// Each is sorted, and closed under the steps that traces skip.
    sets: Interner<Vec<StateId>>,
    successors: FxHashMap<(SetId, Letter), SetId>,
    /// For a large set that has been asked about many labels, the steps of all its members in order.
    steps: FxHashMap<SetId, Pooled>,
    /// The large sets that a few states close to.
    closures: FxHashMap<Vec<StateId>, SetId>,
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
            steps: FxHashMap::default(),
            closures: FxHashMap::default(),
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
        let mut matching = states.to_vec();
        matching.retain(|&state| self.valuation(state) == valuation);
        if let Some(&known) = self.closures.get(&matching) {
            return Ok(known);
        }

        let members = self
            .lts
            .closure(matching.iter().copied(), |source, target| {
                self.skips(source, target)
            });

        let size = members.len();
        let known_sets = self.sets.len();
        let set = SetId(self.sets.intern(members));
        if size > SMALL_SET.get() * matching.len() {
            self.closures.insert(matching, set);
        }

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
        let targets = self.targets(set, label);
        let next = self.close(&targets, valuation)?;
        self.successors.insert((set, letter), next);
        Ok(next)
    }

    /// Where `label` leads from the members of `set`, in order.
    fn targets(&mut self, set: SetId, label: LabelId) -> Vec<StateId> {
        let members = &self.sets[set.0];
        if members.len() <= SMALL_SET.get() {
            return self.lts.after(members, label, Strength::Strong);
        }

        let pooled = self.steps.entry(set).or_insert(Pooled::NotYet(0));
        match pooled {
            Pooled::Steps(steps) => {
                let from_label = &steps[steps.partition_point(|step| step.label() < label)..];
                let labelled = from_label.iter().take_while(|step| step.label() == label);
                return labelled.map(|step| step.state()).collect();
            }
            Pooled::NotYet(asked) if *asked < FEW_LABELS.get() => *asked += 1,
            Pooled::NotYet(_) => {
                let mut steps: Vec<Step> =
                    members.iter().flat_map(|&it| self.lts.steps(it)).collect();
                steps.sort_unstable();
                steps.dedup();
                self.stored += 2 * steps.len();
                *pooled = Pooled::Steps(steps);
            }
        }
        self.lts.after(members, label, Strength::Strong)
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
