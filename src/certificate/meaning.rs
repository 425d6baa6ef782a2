//! Whether a state satisfies a distinguishing formula, straight from the definitions.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::divergence::has_silent_cycle;
use super::shape::{Modality, Shape, Until, shape};
use super::silent_runs::{SilentRuns, Waypoint};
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
    /// Likewise, so that no silent step is taken twice for one part.
    runs: FxHashMap<(usize, Stage), SilentRuns>,
}

/// The silent steps before the action of a modality, or those after it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stage {
    Before,
    After,
}

impl<'a> Meaning<'a> {
    pub fn new(formula: &'a Formula, lts: &'a Lts) -> Self {
        Meaning {
            formula,
            lts,
            known: FxHashMap::default(),
            runs: FxHashMap::default(),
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
            Shape::Modal(modality) => self.modality_holds(tree, &modality, state),
            Shape::Until(until) => self.until_holds(tree, &until, state),
            // An endless silent run on which the guard always holds.
            Shape::Diverges(guard) => has_silent_cycle(self.lts, &self.silent_reach(guard, state)),
        }
    }

    /// A diamond holds if some step with the action leads to the body. A box fails if one leads to
    /// its negation.
    fn modality_holds(&mut self, tree: &Tree, modality: &Modality, state: StateId) -> bool {
        let sought = modality.mode == Mode::Any;
        let is_found = if modality.strength == Strength::Strong {
            let targets = self.after(state, modality.action);
            targets
                .iter()
                .any(|&next| self.holds(modality.body, next) == sought)
        } else if modality.action == "tau" {
            self.silently_meets(tree, modality.body, sought, state)
        } else {
            self.silently(tree, Stage::Before, state, |this, middle| {
                let mut targets = this.after(middle, modality.action).into_iter();
                goal_if(targets.any(|next| this.silently_meets(tree, modality.body, sought, next)))
            })
        };
        is_found == sought
    }

    /// Whether silent steps lead from `start` to where `body`, that of `tree`, has this `truth`.
    fn silently_meets(&mut self, tree: &Tree, body: &Tree, truth: bool, start: StateId) -> bool {
        self.silently(tree, Stage::After, start, |this, state| {
            goal_if(this.holds(body, state) == truth)
        })
    }

    /// A silent run on which the guard always holds, and then a step with the action to the goal.
    /// For `tau`, the goal may also hold at once.
    fn until_holds(&mut self, tree: &Tree, until: &Until, start: StateId) -> bool {
        self.silently(tree, Stage::Before, start, |this, state| {
            if until.action == "tau" && this.holds(until.goal, state) {
                return Waypoint::Goal;
            }
            if until.guard.is_some_and(|guard| !this.holds(guard, state)) {
                return Waypoint::Blocked;
            }
            let mut ends = this.after(state, until.action).into_iter();
            goal_if(ends.any(|end| this.holds(until.goal, end)))
        })
    }

    /// Whether a silent run from `start` leads to a goal. `classify` is the same for one `tree` and `stage`.
    fn silently(
        &mut self,
        tree: &Tree,
        stage: Stage,
        start: StateId,
        classify: impl Fn(&mut Self, StateId) -> Waypoint,
    ) -> bool {
        let key = (tree.address(), stage);
        let mut runs = self.runs.remove(&key).unwrap_or_default();
        let truth = runs.lead_to_goal(self.lts, start, |state| classify(self, state));
        self.runs.insert(key, runs);
        truth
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

    /// Where one step with `action` leads from `source`.
    fn after(&self, source: StateId, action: &str) -> Vec<StateId> {
        match self.lts.labels.find(action) {
            Some(label) => self.lts.after(&[source], label, Strength::Strong),
            None => Vec::new(),
        }
    }
}

fn goal_if(is_goal: bool) -> Waypoint {
    if is_goal {
        Waypoint::Goal
    } else {
        Waypoint::Passable
    }
}
