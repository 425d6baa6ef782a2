//! Simulation, on the pairs of states that the question needs.
//!
//! A pair `(low, high)` is lost if the attacker has a step of `low`, a challenge, to which every
//! answer of `high` leads to a lost pair. The pairs that are not lost are a simulation.
//!
//! The defender keeps one answer to each challenge and tries the next only when that one is lost,
//! as in Liu and Smolka's local algorithm (1998). Each answer is tried once: O(m²) at worst, far
//! less as a rule. Each challenge of a standing pair is open, or relies on the pair that its answer
//! leads to.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::kinds::Relation;
use crate::base::Result;
use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::lts::{LabelId, Lts, StateId, Step, Strength};

/// The targets of the weak steps that have been worked out, by source and label.
pub(super) type WeakSteps = FxHashMap<(StateId, LabelId), Rc<[StateId]>>;

/// The low state of `pair` takes `step`, and the answers before `answer` are lost.
#[derive(Clone, Copy)]
struct Challenge {
    pair: u32,
    step: Step,
    answer: u32,
    /// The greatest rank among the lost answers, plus one.
    rank: u32,
}

/// The simulation game on one system, as far as it has been played.
pub(crate) struct Simulation {
    pub lts: Lts,
    pub relation: Relation,
    valuations: Vec<u32>,
    /// The pairs that were met: a low state, and a high one that is to simulate it.
    pairs: Interner<(StateId, StateId)>,
    /// For a lost pair, how many rounds the attacker needs.
    ranks: Vec<Option<u32>>,
    /// For each pair, the challenges that it answers.
    relying: Vec<Vec<Challenge>>,
    weak_answers: WeakSteps,
    /// The memory that is used, counted in challenges.
    stored: usize,
    /// How many answers have been tried in vain.
    lost_answers: usize,
}

impl Simulation {
    pub fn new(lts: Lts, relation: Relation) -> Self {
        Simulation {
            valuations: lts.valuations(),
            lts,
            relation,
            pairs: Interner::default(),
            ranks: Vec::new(),
            relying: Vec::new(),
            weak_answers: WeakSteps::default(),
            stored: 0,
            lost_answers: 0,
        }
    }

    /// Whether one of `highs` simulates `low`.
    pub fn is_below_any(
        &mut self,
        low: StateId,
        highs: &[StateId],
        budget: &Budget,
    ) -> Result<bool> {
        for &high in highs {
            if self.decide(low, high, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether `high` simulates `low`.
    pub fn decide(&mut self, low: StateId, high: StateId, budget: &Budget) -> Result<bool> {
        if self.rank(low, high).is_some() {
            return Ok(false);
        }

        let mut open = VecDeque::new();
        let root = self.enter(low, high, &mut open);
        while let Some(challenge) = open.pop_front() {
            budget.afford(self.stored, 20, "moves between pairs of states")?;
            budget.afford(self.lost_answers, 100, "answers in the simulation game")?;

            if !self.is_lost(challenge.pair) {
                self.defend(challenge, &mut open);
            }
            if self.is_lost(root) {
                self.forget_standing();
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Records that the attacker wins from a new pair in so many rounds.
    #[cfg(any(test, feature = "cli"))]
    pub(super) fn concede(&mut self, low: StateId, high: StateId, rounds: u32) {
        self.pairs.intern((low, high));
        self.ranks.push(Some(rounds));
        self.relying.push(Vec::new());
        debug_assert_eq!(self.pairs.len(), self.ranks.len());
    }

    /// A number of rounds in which the attacker wins, if the search has found one.
    pub fn rank(&self, low: StateId, high: StateId) -> Option<u32> {
        if let Some(rank) = self.rank_at_a_glance(low, high) {
            return Some(rank);
        }
        let pair = self.pairs.find(&(low, high))?;
        self.ranks[pair as usize]
    }

    /// The pairs that were met and not lost. With the identity, these are a simulation.
    pub fn standing(&self) -> impl Iterator<Item = (StateId, StateId)> {
        let ranked = self.pairs.values().iter().zip(&self.ranks);
        ranked
            .filter(|(_, rank)| rank.is_none())
            .map(|(&pair, _)| pair)
    }

    fn is_lost(&self, pair: u32) -> bool {
        self.ranks[pair as usize].is_some()
    }

    /// The rank of a pair that is lost by its propositions or by the actions that it enables. Such
    /// a pair is never stored.
    fn rank_at_a_glance(&self, low: StateId, high: StateId) -> Option<u32> {
        if self.valuations[low.index()] != self.valuations[high.index()] {
            return Some(0);
        }
        if self.relation != Relation::WeakSim && self.enables_more(low, high) {
            return Some(1);
        }
        if self.relation == Relation::ReadySim && self.enables_more(high, low) {
            return Some(1);
        }
        None
    }

    /// Whether `state` enables an action that `other` does not.
    fn enables_more(&self, state: StateId, other: StateId) -> bool {
        self.lts
            .steps(state)
            .any(|step| !self.lts.enables(other, step.label()))
    }

    /// The number of a pair. If it is new, its challenges are opened.
    fn enter(&mut self, low: StateId, high: StateId, open: &mut VecDeque<Challenge>) -> u32 {
        let pair = self.pairs.intern((low, high));
        if (pair as usize) < self.ranks.len() {
            return pair;
        }

        let steps = self.lts.steps(low);
        self.ranks.push(None);
        self.relying.push(Vec::new());
        self.stored += 1 + steps.len();

        // Every state simulates itself.
        if low != high {
            open.extend(steps.map(|step| Challenge {
                pair,
                step,
                answer: 0,
                rank: 1,
            }));
        }
        pair
    }

    /// Lets `challenge` rely on its next answer that is not known to be lost. With none left, its
    /// pair is lost.
    fn defend(&mut self, mut challenge: Challenge, open: &mut VecDeque<Challenge>) {
        let (_, high) = self.pairs[challenge.pair];
        let target = challenge.step.state();
        // Every state simulates itself.
        if challenge.answer == 0 && self.lts.steps(high).has(challenge.step) {
            return;
        }

        while let Some(answer) = self.answer(high, challenge.step.label(), challenge.answer) {
            let Some(rank) = self.rank(target, answer) else {
                let next = self.enter(target, answer, open);
                self.relying[next as usize].push(challenge);
                return;
            };
            self.lost_answers += 1;
            challenge.answer += 1;
            challenge.rank = challenge.rank.max(rank + 1);
        }

        // What relied on this pair is opened again, and goes first: the loss may reach the root.
        self.ranks[challenge.pair as usize] = Some(challenge.rank);
        for reopened in std::mem::take(&mut self.relying[challenge.pair as usize]) {
            open.push_front(reopened);
        }
    }

    /// The target of the answer number `index` that `state` has to a step with `label`.
    fn answer(&mut self, state: StateId, label: LabelId, index: u32) -> Option<StateId> {
        if self.relation.strength() == Strength::Strong {
            let mut answers = self.lts.steps(state).labelled(label);
            return answers.nth(index as usize).map(Step::state);
        }

        let answers = self.weak_answers.entry((state, label)).or_insert_with(|| {
            let answers = self.lts.after(&[state], label, Strength::Weak);
            // A state takes far less memory than a challenge.
            self.stored += answers.len() / 8;
            answers.into()
        });
        answers.get(index as usize).copied()
    }

    /// Keeps only the lost pairs, since the search left the others half done.
    pub(super) fn forget_standing(&mut self) {
        let pairs = std::mem::take(&mut self.pairs);
        let ranks = std::mem::take(&mut self.ranks);
        for (&pair, rank) in pairs.values().iter().zip(ranks) {
            if rank.is_some() {
                self.pairs.intern(pair);
                self.ranks.push(rank);
            }
        }
        self.relying = vec![Vec::new(); self.ranks.len()];
    }
}
