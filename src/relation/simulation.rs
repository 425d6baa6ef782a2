//! Simulation, on the pairs of states that the question needs.
//!
//! The defender keeps one answer to each challenge and tries the next only when that one is lost, as in
//! Liu and Smolka's local algorithm (1998). Each answer is tried once: O(m²) at worst, far less as a rule.

use std::collections::VecDeque;

use super::Relation;
use super::rules::WeakSteps;
use crate::base::Result;
use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::lts::{LabelId, Lts, StateId, Step, Strength};

/// The left state of `pair` takes `step`, and the answers before `answer` are lost.
#[derive(Clone, Copy)]
struct Challenge {
    pair: u32,
    step: Step,
    answer: u32,
    /// The greatest rank among the lost answers, plus one.
    rank: u32,
}

pub(crate) struct Simulation {
    pub lts: Lts,
    pub relation: Relation,
    valuations: Vec<u32>,
    pairs: Interner<(StateId, StateId)>,
    /// For a lost pair, how many rounds the attacker needs.
    ranks: Vec<Option<u32>>,
    /// For each pair, the challenges that it answers.
    relying: Vec<Vec<Challenge>>,
    weak_answers: WeakSteps,
    stored: usize,
}

impl Simulation {
    pub fn new(lts: Lts, relation: Relation) -> Self {
        let (pairs, ranks, relying, weak_answers, stored) = Default::default();
        Simulation {
            valuations: lts.valuations(),
            lts,
            relation,
            pairs,
            ranks,
            relying,
            weak_answers,
            stored,
        }
    }

    /// A number of rounds in which the attacker wins, if the search has found one.
    pub fn rank(&self, low: StateId, high: StateId) -> Option<u32> {
        self.at_a_glance(low, high)
            .or_else(|| self.ranks[self.pairs.find(&(low, high))? as usize])
    }

    /// With the identity, these are a simulation.
    pub fn standing(&self) -> impl Iterator<Item = (StateId, StateId)> {
        self.pairs
            .values()
            .iter()
            .zip(&self.ranks)
            .filter(|(_, rank)| rank.is_none())
            .map(|(&pair, _)| pair)
    }

    fn at_a_glance(&self, low: StateId, high: StateId) -> Option<u32> {
        if self.valuations[low.index()] != self.valuations[high.index()] {
            return Some(0);
        }
        let exceeds = |a, b| {
            self.lts
                .steps(a)
                .any(|step| self.lts.steps(b).labelled(step.label()).is_empty())
        };
        let lost = self.relation != Relation::WeakSim && exceeds(low, high)
            || self.relation == Relation::ReadySim && exceeds(high, low);
        lost.then_some(1)
    }

    fn answer(&mut self, state: StateId, label: LabelId, index: u32) -> Option<StateId> {
        if self.relation.strength() == Strength::Strong {
            return self
                .lts
                .steps(state)
                .labelled(label)
                .nth(index as usize)
                .map(Step::state);
        }
        let answers = self.weak_answers.entry((state, label)).or_insert_with(|| {
            let answers = self.lts.after(&[state], label, Strength::Weak);
            self.stored += answers.len() / 8;
            answers.into()
        });
        answers.get(index as usize).copied()
    }

    fn enter(&mut self, low: StateId, high: StateId, open: &mut VecDeque<Challenge>) -> u32 {
        let pair = self.pairs.intern((low, high));
        if pair as usize == self.ranks.len() {
            self.ranks.push(None);
            self.relying.push(Vec::new());
            // Every state simulates itself.
            let steps = self.lts.steps(low).filter(|_| low != high);
            self.stored += 1 + self.lts.steps(low).len();
            open.extend(steps.map(|step| Challenge {
                pair,
                step,
                answer: 0,
                rank: 1,
            }));
        }
        pair
    }

    /// Whether `high` simulates `low`.
    pub fn decide(&mut self, low: StateId, high: StateId, budget: &Budget) -> Result<bool> {
        if self.rank(low, high).is_some() {
            return Ok(false);
        }
        let mut open = VecDeque::new();
        let root = self.enter(low, high, &mut open);
        while let Some(mut challenge) = open.pop_front() {
            budget.afford(self.stored, 20, "moves between pairs of states")?;
            let (pair, target) = (challenge.pair as usize, challenge.step.state());
            while self.ranks[pair].is_none() {
                let Some(answer) = self.answer(
                    self.pairs[challenge.pair].1,
                    challenge.step.label(),
                    challenge.answer,
                ) else {
                    self.ranks[pair] = Some(challenge.rank);
                    std::mem::take(&mut self.relying[pair])
                        .into_iter()
                        .for_each(|reopened| open.push_front(reopened));
                    break;
                };
                let Some(rank) = self.rank(target, answer) else {
                    let next = self.enter(target, answer, &mut open);
                    self.relying[next as usize].push(challenge);
                    break;
                };
                (challenge.answer, challenge.rank) =
                    (challenge.answer + 1, challenge.rank.max(rank + 1));
            }
            if self.ranks[root as usize].is_some() {
                self.forget_standing();
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Keeps only the lost pairs, since the search left the others half done.
    fn forget_standing(&mut self) {
        let (pairs, ranks) = (
            std::mem::take(&mut self.pairs),
            std::mem::take(&mut self.ranks),
        );
        for (&pair, rank) in pairs
            .values()
            .iter()
            .zip(ranks)
            .filter(|(_, rank)| rank.is_some())
        {
            self.pairs.intern(pair);
            self.ranks.push(rank);
        }
        self.relying = vec![Vec::new(); self.ranks.len()];
    }
}
