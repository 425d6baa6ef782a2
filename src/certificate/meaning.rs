//! Whether a state satisfies a distinguishing formula, straight from the definitions.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::divergence::has_silent_cycle;
use super::shape::{Modality, Shape, Until, shape};
use crate::base::deep;
use crate::formula::Formula;
use crate::formula::tree::{Mode, Tree};
use crate::lts::{Lts, StateId, Strength};

/// The truth of one formula's parts in the states of one system.
pub(super) struct Meaning<'a> {
    formula: &'a Formula,
    lts: &'a Lts,
    /// By the address of the part, so that a shared part is evaluated once in each state.
    known: FxHashMap<(usize, StateId), bool>,
}

impl<'a> Meaning<'a> {
    pub fn new(formula: &'a Formula, lts: &'a Lts) -> Self {
        Meaning {
            formula,
            lts,
            known: FxHashMap::default(),
        }
    }

    /// Whether `state` satisfies `tree`, a part of the formula.
    pub fn holds(&mut self, tree: &Tree, state: StateId) -> bool {
        let key = (tree.address(), state);
        if let Some(&truth) = self.known.get(&key) {
            return truth;
        }

        let truth = deep(|| self.evaluate(tree, state));
        self.known.insert(key, truth);
        truth
    }

    fn evaluate(&mut self, tree: &Tree, state: StateId) -> bool {
        // No relation preserves a formula with such a part, so this answer proves nothing.
        let Some(shape) = shape(self.formula, tree) else {
            return false;
        };

        match shape {
            Shape::Proposition(name) => self.lts.propositions(state).any(|held| held == name),
            Shape::Not(body) => !self.holds(body, state),
            Shape::Junction(Mode::Any, parts) => parts.iter().any(|part| self.holds(part, state)),
            Shape::Junction(Mode::All, parts) => parts.iter().all(|part| self.holds(part, state)),
            Shape::Modal(modality) => self.modality_holds(&modality, state),
            Shape::Until(until) => self.until_holds(&until, state),
            // An endless silent run on which the guard always holds.
            Shape::Diverges(guard) => has_silent_cycle(self.lts, &self.silent_reach(guard, state)),
        }
    }

    /// A diamond: some step with the action leads to the body. A box: every such step does.
    fn modality_holds(&mut self, modality: &Modality, state: StateId) -> bool {
        let targets = self.after(&[state], modality.action, modality.strength);
        match modality.mode {
            Mode::Any => targets.iter().any(|&next| self.holds(modality.body, next)),
            Mode::All => targets.iter().all(|&next| self.holds(modality.body, next)),
        }
    }

    /// A silent run on which the guard always holds, and then a step with the action to the goal.
    /// For `tau`, the goal may also hold at once.
    fn until_holds(&mut self, until: &Until, state: StateId) -> bool {
        let guarded: Vec<StateId> = self.silent_reach(until.guard, state).into_iter().collect();
        let mut ends = self.after(&guarded, until.action, Strength::Strong);
        if until.action == "tau" {
            ends.push(state);
        }

        ends.iter().any(|&end| self.holds(until.goal, end))
    }

    /// The states on silent runs from `start` that satisfy `guard` throughout, in `start` too.
    fn silent_reach(&mut self, guard: Option<&Tree>, start: StateId) -> BTreeSet<StateId> {
        let mut found = BTreeSet::new();
        let mut pending = vec![start];
        while let Some(state) = pending.pop() {
            if guard.is_none_or(|guard| self.holds(guard, state)) && found.insert(state) {
                pending.extend(self.lts.silent(state));
            }
        }
        found
    }

    /// Where one step with `action` leads from `sources`.
    fn after(&self, sources: &[StateId], action: &str, strength: Strength) -> Vec<StateId> {
        match self.lts.labels.find(action) {
            Some(label) => self.lts.after(sources, label, strength),
            None => Vec::new(),
        }
    }
}
