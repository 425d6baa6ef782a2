//! Bisimilarity and simulation between a huge network and a small system.
//!
//! The characteristic formula of the small system has an equation for each state `q`:
//!
//! ```text
//! X_q =ν (the propositions of q) ∧ ⋀{<a>X_r : q -a-> r} ∧ ⋀_a [a]⋁{X_r : q -a-> r}
//! ```
//!
//! A simulation keeps the diamonds or the boxes, and a weak relation has weak ones. This is Tarski's
//! iteration for it, on the pairs that the two systems can reach together. It records why each state
//! was dropped, which is all that a distinguishing formula needs. A round costs an image for each
//! step of a small state whose successors have changed.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::space::Set;
use super::versus::{Party, Versus};
use crate::lts::{LabelId, LabelSet, StateId, Strength};
use crate::relation::Relation;

/// A small state whose partners have grown so often is paired with all states, to have done.
const MOST_UPDATES: u32 = 16;

/// Why some states of the network are not related to one small state.
pub(crate) enum Mismatch {
    /// They differ from it in this proposition.
    Proposition(usize),
    /// They differ from it in whether they enable this label.
    Offer(LabelId),
    /// They cannot answer its step with this label and this target.
    SmallStep(LabelId, StateId),
    /// They have a step with this label into this set, which it cannot answer.
    HugeStep(LabelId, Set),
}

pub(crate) struct Removal {
    pub states: Set,
    /// It rests only on removals of earlier rounds.
    pub mismatch: Mismatch,
}

/// The steps with one label from the partners of one small state.
struct Exchange {
    label: LabelId,
    /// Where those of the network end.
    landing: Set,
    /// Where the small state can go in answer.
    answers: Vec<StateId>,
}

pub(crate) struct Approximants<'a> {
    versus: &'a Versus<'a>,
    strength: Strength,
    /// Whose steps must be answered.
    attackers: Vec<Party>,
    /// For each small state, the network's states that can stand beside it.
    partners: Vec<Set>,
    exchanges: Vec<Vec<Exchange>>,
    /// Those of the partners that are still related to it.
    related: Vec<Set>,
    /// The rest, in the order in which they were dropped.
    pub removals: Vec<Vec<Removal>>,
}

impl<'a> Approximants<'a> {
    /// Iterates until nothing changes, or the verdict is no. In a simulation `lower` is simulated.
    pub fn of(versus: &'a Versus<'a>, relation: Relation, lower: Party) -> Self {
        let strength = relation.strength();
        let partners = partners(versus, strength);
        let mut approximants = Approximants {
            versus,
            strength,
            attackers: vec![lower],
            exchanges: versus
                .small
                .states()
                .map(|state| exchanges(versus, state, &partners, strength))
                .collect(),
            removals: partners.iter().map(|_| Vec::new()).collect(),
            related: partners.clone(),
            partners,
        };
        if relation.is_symmetric() {
            approximants.attackers = vec![Party::Small, Party::Huge];
        }

        for state in versus.small.states() {
            approximants.compare_propositions(state);
            if relation == Relation::ReadySim {
                approximants.compare_offers(state);
            }
        }
        approximants.iterate();
        approximants
    }

    /// The small initial states that refute the relation: one that the network's does not answer,
    /// or all, if none answers that. Empty if the relation holds.
    pub fn unmatched(&self) -> Vec<StateId> {
        let Versus { space, small, .. } = self.versus;
        let start = space.initial();
        let mut unrelated = small.initial.clone();
        unrelated.retain(|state| !space.contains(&self.related[state.index()], &start));

        if self.attackers.contains(&Party::Small) {
            unrelated.truncate(1);
        } else if unrelated.len() < small.initial.len() {
            unrelated.clear();
        }
        unrelated
    }

    fn remove(&mut self, state: StateId, states: &Set, mismatch: Mismatch) {
        let space = self.versus.space;
        let related = &mut self.related[state.index()];
        let states = space.intersection(related, states);
        if !states.is_empty() {
            *related = space.minus(related, &states);
            self.removals[state.index()].push(Removal { states, mismatch });
        }
    }

    fn compare_propositions(&mut self, state: StateId) {
        for (index, truth) in self.versus.small_valuation(state).into_iter().enumerate() {
            let differing = self
                .versus
                .with_literal(&self.related[state.index()], index, !truth);
            self.remove(state, &differing, Mismatch::Proposition(index));
        }
    }

    fn compare_offers(&mut self, state: StateId) {
        let versus = self.versus;
        for place in 0..self.exchanges[state.index()].len() {
            let label = self.exchanges[state.index()][place].label;
            let related = &self.related[state.index()];
            let mut differing = versus.enabling(label, related);
            if versus.small.enables(state, label) {
                differing = versus.space.minus(related, &differing);
            }
            self.remove(state, &differing, Mismatch::Offer(label));
        }
    }

    /// Each round reads only the one before, so a pair falls as early as a formula can show it.
    fn iterate(&mut self) {
        let mut dependants = vec![Vec::new(); self.related.len()];
        for state in self.versus.small.states() {
            for exchange in &self.exchanges[state.index()] {
                for answer in &exchange.answers {
                    dependants[answer.index()].push(state);
                }
            }
        }

        let mut stale: BTreeSet<StateId> = self.versus.small.states().collect();
        while !stale.is_empty() && self.unmatched().is_empty() {
            let states = std::mem::take(&mut stale).into_iter();
            let found: Vec<_> = states
                .map(|state| (state, self.mismatches(state)))
                .collect();
            for (state, removals) in found {
                if !removals.is_empty() {
                    stale.extend(&dependants[state.index()]);
                }
                for Removal { states, mismatch } in removals {
                    self.remove(state, &states, mismatch);
                }
            }
        }
    }

    /// The related states that fail a conjunct of the equation of `state`. None of the sets is empty.
    fn mismatches(&self, state: StateId) -> Vec<Removal> {
        let Versus { space, small, .. } = self.versus;
        let related = &self.related[state.index()];
        let mut found = Vec::new();

        for exchange in &self.exchanges[state.index()] {
            let label = exchange.label;
            let ends = [&self.partners[state.index()], &exchange.landing];
            if self.attackers.contains(&Party::Small) {
                for step in small.steps(state).labelled(label) {
                    let targets = &self.related[step.state().index()];
                    let answering = space.before_step(targets, label, self.strength, ends);
                    found.push(Removal {
                        states: space.minus(related, &answering),
                        mismatch: Mismatch::SmallStep(label, step.state()),
                    });
                }
            }

            if self.attackers.contains(&Party::Huge) {
                let mut unanswered = exchange.landing.clone();
                for answer in &exchange.answers {
                    unanswered = space.minus(&unanswered, &self.related[answer.index()]);
                }
                let escaping = space.before_step(&unanswered, label, self.strength, ends);
                found.push(Removal {
                    states: space.intersection(related, &escaping),
                    mismatch: Mismatch::HugeStep(label, unanswered),
                });
            }
        }
        found.retain(|removal| !removal.states.is_empty());
        found
    }
}

/// For each small state, at least the network's states that some trace leads to together with it.
/// Under a weak relation the sets are closed under silent steps.
fn partners(versus: &Versus, strength: Strength) -> Vec<Set> {
    let Versus { space, small, .. } = versus;
    let mut partners = vec![space.nothing(); small.state_count()];
    let mut updates = vec![0; small.state_count()];
    let mut is_queued = vec![false; small.state_count()];
    let mut queue = VecDeque::from(small.initial.clone());
    for state in &small.initial {
        partners[state.index()] = space.only(&space.initial());
    }

    while let Some(state) = queue.pop_front() {
        is_queued[state.index()] = false;
        updates[state.index()] += 1;
        let mut own = space.reachable().clone();
        if updates[state.index()] <= MOST_UPDATES {
            let staying = staying_labels(versus, state, strength);
            own = space.onward(&partners[state.index()], &staying, &own);
        }
        partners[state.index()] = own.clone();

        for step in small.steps(state) {
            let target = step.state().index();
            let arriving = space.after_step(&own, step.label(), strength);
            let grown = space.union(&partners[target], &arriving);
            if grown != partners[target] && !std::mem::replace(&mut is_queued[target], true) {
                queue.push_back(step.state());
            }
            partners[target] = grown;
        }
    }
    partners
}

/// The labels of the network's steps during which a small state may stay as it is.
fn staying_labels(versus: &Versus, state: StateId, strength: Strength) -> LabelSet {
    let loops = versus
        .small
        .steps(state)
        .filter(|step| step.state() == state);
    let mut labels: Vec<LabelId> = loops.map(|step| step.label()).collect();
    if strength == Strength::Weak {
        labels.push(LabelId::TAU);
    }
    LabelSet::of(labels)
}

/// One for each label that a small state or one of its partners enables.
fn exchanges(
    versus: &Versus,
    state: StateId,
    partners: &[Set],
    strength: Strength,
) -> Vec<Exchange> {
    let Versus { space, small, .. } = versus;
    let own = &partners[state.index()];
    let mut exchanges = BTreeMap::new();
    for label in space.enabled(own).into_iter().chain(small.enabled(state)) {
        exchanges.entry(label).or_insert_with(|| Exchange {
            label,
            landing: space.after_step(own, label, strength),
            answers: small.after(&[state], label, strength),
        });
    }
    exchanges.into_values().collect()
}
