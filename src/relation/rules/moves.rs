//! The attacker's challenges and the defender's answers under each relation.

use std::cell::RefCell;
use std::rc::Rc;

use crate::base::{Error, Result};
use crate::lts::{LabelId, Lts, StateId, Step, Strength};
use crate::relation::kinds::Relation;
use crate::relation::question::{Side, Sides};
use crate::relation::simulation::WeakSteps;

/// A state of the left system and one of the right.
pub(crate) type Pair = [StateId; 2];

/// Why a pair does not belong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Objection {
    /// Its states have different propositions.
    Propositions,
    /// This side's step has no answer.
    Step(Side, Step),
    /// This side can stay silent for ever, and the other cannot follow.
    Divergence(Side),
}

impl Side {
    /// The pair with `own` on this side.
    pub fn pair(self, own: StateId, other: StateId) -> Pair {
        match self {
            Side::Left => [own, other],
            Side::Right => [other, own],
        }
    }
}

/// The game of one relation on two systems.
pub(crate) struct Rules<'a> {
    pub sides: &'a Sides,
    pub relation: Relation,
    valuations: Vec<u32>,
    weak_steps: RefCell<WeakSteps>,
}

impl<'a> Rules<'a> {
    /// Fails for a relation that is not defined by such a game.
    pub fn new(sides: &'a Sides, relation: Relation) -> Result<Self> {
        let is_bisimulation = relation.is_symmetric() && relation != Relation::Congruence;
        if !is_bisimulation && !relation.is_simulation() {
            let error = Error::input(format!("{relation} is not a bisimulation or a simulation"));
            let help = "use bisim, weak-bisim, branching-bisim, dpbranching-bisim, sim, weak-sim \
                        or ready-sim";
            return Err(error.help(help));
        }

        Ok(Rules {
            sides,
            relation,
            valuations: sides.lts.valuations(),
            weak_steps: RefCell::default(),
        })
    }

    /// Whether the two states have the same propositions.
    pub fn agree(&self, [left, right]: Pair) -> bool {
        self.valuations[left.index()] == self.valuations[right.index()]
    }

    /// The attacker's moves, those on the left first.
    pub fn challenges(&self, [left, right]: Pair) -> impl Iterator<Item = (Side, Step)> {
        let lts = &self.sides.lts;
        let on_the_left = lts.steps(left).map(|step| (Side::Left, step));
        let on_the_right = lts
            .steps(right)
            .filter(move |step| self.right_may_challenge(left, step.label()))
            .map(|step| (Side::Right, step));
        on_the_left.chain(on_the_right)
    }

    /// In a bisimulation the right may show any step, and in a ready simulation an action that the
    /// left lacks.
    fn right_may_challenge(&self, left: StateId, label: LabelId) -> bool {
        if self.relation == Relation::ReadySim {
            return !self.sides.lts.enables(left, label);
        }
        self.relation.is_symmetric()
    }

    /// The defender's moves after `step` on `side`. Each is the pair that it leads to, and one that
    /// must be related on the way. Only under a branching relation do the two differ.
    pub fn answers(&self, pair: Pair, side: Side, step: Step) -> Vec<[Pair; 2]> {
        if matches!(
            self.relation,
            Relation::BranchingBisim | Relation::DpBranchingBisim
        ) {
            return self.branching_answers(pair, side, step);
        }

        let defender = pair[side.other() as usize];
        let targets = self.after(defender, step.label());
        targets
            .iter()
            .map(|&target| [side.pair(step.state(), target); 2])
            .collect()
    }

    /// `s -a-> s'` is answered by `t =tau=> m -a-> t'`, with `s` related to `m` and `s'` to `t'`. A
    /// silent step may also be answered by standing still.
    fn branching_answers(&self, pair: Pair, side: Side, step: Step) -> Vec<[Pair; 2]> {
        let lts = &self.sides.lts;
        let attacker = pair[side as usize];
        let defender = pair[side.other() as usize];

        let mut answers = Vec::new();
        if step.label() == LabelId::TAU {
            answers.push([side.pair(step.state(), defender); 2]);
        }

        // The silent steps on the way change nothing, so they keep the propositions.
        for middle in lts.closure([defender], |source, target| self.agree([source, target])) {
            let on_the_way = side.pair(attacker, middle);
            for last in lts.steps(middle).labelled(step.label()) {
                answers.push([side.pair(step.state(), last.state()), on_the_way]);
            }
        }
        answers
    }

    /// The targets of the steps with `label` from `state`, which are weak if the relation is.
    fn after(&self, state: StateId, label: LabelId) -> Rc<[StateId]> {
        let lts = &self.sides.lts;
        if self.relation.strength() == Strength::Strong {
            return lts.after(&[state], label, Strength::Strong).into();
        }

        let mut weak_steps = self.weak_steps.borrow_mut();
        let targets = weak_steps
            .entry((state, label))
            .or_insert_with(|| lts.after(&[state], label, Strength::Weak).into());
        Rc::clone(targets)
    }

    /// The first reason why `pair` cannot be related, if the pairs that pass `related` are.
    pub fn objection(&self, pair: Pair, related: &dyn Fn(Pair) -> bool) -> Option<Objection> {
        if !self.agree(pair) {
            return Some(Objection::Propositions);
        }

        for (side, step) in self.challenges(pair) {
            let answers = self.answers(pair, side, step);
            let is_answered = answers
                .iter()
                .any(|&[end, on_the_way]| related(end) && related(on_the_way));
            if !is_answered {
                return Some(Objection::Step(side, step));
            }
        }

        if self.relation == Relation::DpBranchingBisim {
            for side in [Side::Left, Side::Right] {
                if self.diverges_alone(pair, side, related) {
                    return Some(Objection::Divergence(side));
                }
            }
        }
        None
    }

    /// Whether `side` has an endless silent run, related to the other state all along, that no
    /// silent step of the other state joins.
    fn diverges_alone(&self, pair: Pair, side: Side, related: &dyn Fn(Pair) -> bool) -> bool {
        let lts = &self.sides.lts;
        let attacker = pair[side as usize];
        let defender = pair[side.other() as usize];

        has_endless_silent_run(lts, attacker, |state| {
            related(side.pair(state, defender))
                && !lts
                    .silent(defender)
                    .any(|next| related(side.pair(state, next)))
        })
    }
}

/// Whether an endless silent run from `start` stays among the states that pass `allowed`.
pub(in crate::relation) fn has_endless_silent_run(
    lts: &Lts,
    start: StateId,
    allowed: impl Fn(StateId) -> bool,
) -> bool {
    if !allowed(start) {
        return false;
    }

    // Drop the states that have no silent step to one that is left, until all have.
    let mut left = lts.closure([start], |_, next| allowed(next));
    loop {
        let mut going_on = left.clone();
        going_on.retain(|&state| {
            lts.silent(state)
                .any(|next| left.binary_search(&next).is_ok())
        });
        if going_on.len() == left.len() {
            return !left.is_empty();
        }
        left = going_on;
    }
}
