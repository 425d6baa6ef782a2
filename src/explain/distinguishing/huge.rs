//! The formula that tells a huge network from a small system.
//!
//! For a bisimilarity or a simulation it is the induction of Hennessy and Milner, with a *set* of
//! the network's states in place of one: `φ(q, S)` holds in the small state `q` and nowhere in `S`.
//! It has a conjunct for each removal of the approximants that meets `S`. The latest comes first,
//! and whatever that is false in needs no other.

use rustc_hash::FxHashMap;

use super::draft::{Draft, Part, PartId};
use crate::base::deep;
use crate::engine::symbolic::{Approximants, Mismatch, Removal, Set, Trace, Versus};
use crate::formula::tree::Mode;
use crate::lts::{
    AdjacencyBuilder, Holders, LabelId, Lts, Proposition, StateId, StateSet, Strength,
};
use crate::relation::Counterexample;

/// Holds in each small state that is [unmatched](Approximants::unmatched), and not in the network.
pub(super) fn separate(
    draft: &mut Draft,
    versus: &Versus,
    approximants: &Approximants,
    strength: Strength,
) -> PartId {
    let start = versus.space.only(&versus.space.initial());
    let mut separator = Separator {
        draft,
        versus,
        approximants,
        strength,
        separated: FxHashMap::default(),
        truths: FxHashMap::default(),
    };
    separator.any_of(&approximants.unmatched(), &start)
}

struct Separator<'a> {
    draft: &'a mut Draft,
    versus: &'a Versus<'a>,
    approximants: &'a Approximants<'a>,
    strength: Strength,
    separated: FxHashMap<(StateId, Set), PartId>,
    /// For a part, the network's states in which it holds.
    truths: FxHashMap<PartId, Set>,
}

impl Separator<'_> {
    /// Holds in all of `states`, and nowhere in `others`.
    fn any_of(&mut self, states: &[StateId], others: &Set) -> PartId {
        let operands = states
            .iter()
            .map(|&state| self.separate(state, others))
            .collect();
        self.draft.junction(Mode::Any, operands)
    }

    /// `φ(state, others)`. All of those were removed from its approximant.
    fn separate(&mut self, state: StateId, others: &Set) -> PartId {
        let key = (state, others.clone());
        if let Some(&known) = self.separated.get(&key) {
            return known;
        }

        let space = self.versus.space;
        let mut left = others.clone();
        let mut conjuncts = Vec::new();
        for Removal { states, mismatch } in self.approximants.removals[state.index()].iter().rev() {
            let concerned = space.intersection(&left, states);
            if concerned.is_empty() {
                continue;
            }
            let conjunct = deep(|| self.conjunct(state, &concerned, mismatch));
            conjuncts.push(conjunct);

            left = space.minus(&left, &concerned);
            if !left.is_empty() {
                left = space.intersection(&left, &self.truth(conjunct));
            }
        }

        let part = self.draft.junction(Mode::All, conjuncts);
        self.separated.insert(key, part);
        part
    }

    /// Holds in `state`, and nowhere in `others`, which all have this mismatch with it.
    fn conjunct(&mut self, state: StateId, others: &Set, mismatch: &Mismatch) -> PartId {
        let Versus { space, small, .. } = self.versus;
        match *mismatch {
            Mismatch::Proposition(index) => {
                let truth = small.propositions[index].states.contains(state);
                self.draft.add(Part::Literal(index, truth))
            }
            Mismatch::Offer(label) => {
                let is_enabled = small.enables(state, label);
                let body = self.draft.constant(is_enabled);
                self.modal(Mode::Any.under(is_enabled), label, body)
            }
            Mismatch::SmallStep(label, target) => {
                let body = self.separate(target, &space.after_step(others, label, self.strength));
                self.modal(Mode::Any, label, body)
            }
            Mismatch::HugeStep(label, ref unanswered) => {
                let targets = space.after_step(others, label, self.strength);
                let targets =
                    self.enough_of(space.intersection(&targets, unanswered), others, label);
                let body = self.any_of(&small.after(&[state], label, self.strength), &targets);
                self.modal(Mode::All, label, body)
            }
        }
    }

    fn modal(&mut self, mode: Mode, label: LabelId, body: PartId) -> PartId {
        self.draft.modal(mode, self.strength, label, body)
    }

    /// One of the `targets`, if all `sources` have a step to it. Otherwise all of them.
    fn enough_of(&self, targets: Set, sources: &Set, label: LabelId) -> Set {
        let space = self.versus.space;
        let Some(one) = space.pick(&targets).map(|state| space.only(&state)) else {
            return targets;
        };
        let is_single = space
            .pick(sources)
            .is_some_and(|state| space.only(&state) == *sources);
        if is_single
            || space
                .minus(sources, &self.before(&one, label, self.strength))
                .is_empty()
        {
            return one;
        }
        targets
    }

    fn before(&self, targets: &Set, label: LabelId, strength: Strength) -> Set {
        let space = self.versus.space;
        space.before_step(targets, label, strength, [space.reachable(); 2])
    }

    fn truth(&mut self, id: PartId) -> Set {
        if let Some(known) = self.truths.get(&id) {
            return known.clone();
        }
        let truth = deep(|| self.evaluate(id));
        self.truths.insert(id, truth.clone());
        truth
    }

    fn evaluate(&mut self, id: PartId) -> Set {
        let space = self.versus.space;
        let all = space.reachable();
        match self.draft.get(id).clone() {
            Part::Literal(index, truth) => self.versus.with_literal(all, index, truth),
            Part::Junction(Mode::Any, operands) => {
                let truths = operands.into_iter().map(|operand| self.truth(operand));
                truths.fold(space.nothing(), |some, truth| space.union(&some, &truth))
            }
            Part::Junction(Mode::All, operands) => {
                let truths = operands.into_iter().map(|operand| self.truth(operand));
                truths.fold(all.clone(), |some, truth| space.intersection(&some, &truth))
            }
            Part::Modal(Mode::Any, strength, label, body) => {
                let targets = self.truth(body);
                self.before(&targets, label, strength)
            }
            Part::Modal(Mode::All, strength, label, body) => {
                let failing = space.minus(all, &self.truth(body));
                space.minus(all, &self.before(&failing, label, strength))
            }
            _ => unreachable!("no mismatch makes such a part"),
        }
    }
}

/// A system that has a state for each point of `trace`, and the trace as a run of it. The labels
/// and the propositions are those of `names`.
pub(super) fn as_counterexample(trace: Trace, names: &Lts) -> (Lts, Counterexample) {
    let size = trace.valuations.len();
    let steps = AdjacencyBuilder::default().finish(size);
    let mut lts = Lts::new(names.labels.clone(), steps, vec![StateId(0)]);
    for (index, proposition) in names.propositions.iter().enumerate() {
        lts.propositions.push(Proposition {
            name: proposition.name.clone(),
            states: Holders::Many(StateSet::from_fn(size, |point| {
                trace.valuations[point.index()][index]
            })),
        });
    }

    let found = Counterexample {
        start: StateId(0),
        steps: trace.labels.into_iter().zip(lts.states().skip(1)).collect(),
        ending: trace.ending,
    };
    (lts, found)
}
