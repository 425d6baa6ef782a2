//! A short formula that holds on one set of states, the holders, and fails on another.
//!
//! This is the induction of `hennessy_milner.rs`, on sets of states instead of pairs. The formula
//! is a conjunction. Each conjunct holds on all holders and excludes some of the others, and
//! together they cover the others.
//!
//! The rounds of the engine bound the depth, which for bisimilarity is then the least (Martens and
//! Groote, 2023). The least size is NP-hard, so conjuncts are chosen greedily by how many states
//! they exclude, those that others make needless are dropped, and while work is cheap several first
//! steps are tried. Each pair of sets is solved once, and the budget bounds their number.

use rustc_hash::FxHashMap;

use super::attack::{Attack, Attacker};
use super::draft::{Draft, Part, PartId};
use super::ranking::Ranking;
use super::truths::Truths;
use crate::base::limits::Budget;
use crate::base::{Error, Result, Threshold, deep};
use crate::formula::tree::Mode;
use crate::lts::{Lts, StateId, Strength};

/// For this many problems, more than one attack is tried.
const THOROUGH_PROBLEMS: usize = 600;
/// How many attacks are then tried.
const ALTERNATIVES: usize = 3;
/// With more states than this on one side, the best choice among all would take quadratic time.
const WIDE: Threshold = Threshold::new(256, 2);
/// A part is then made for this many of them, and tried on all that remain while it does so well
/// as to settle one in so many.
const SAMPLE: Threshold = Threshold::new(16, 1);
const USEFUL_SHARE: usize = 8;

/// Two sets to separate, each cut down to its representatives.
#[derive(PartialEq, Eq, Hash)]
struct Problem {
    holders: Vec<StateId>,
    others: Vec<StateId>,
}

/// A formula that holds on all holders.
struct Conjunct {
    part: PartId,
    /// The others that it was made to fail on. It may fail on more.
    excluded: Vec<StateId>,
}

/// Builds separating formulas in a draft, and remembers them.
pub(super) struct Cover<'a> {
    pub draft: &'a mut Draft,
    lts: &'a Lts,
    ranking: Ranking<'a>,
    strength: Strength,
    budget: &'a Budget,
    solved: FxHashMap<Problem, PartId>,
    truths: Truths<'a>,
    /// How many problems have been started.
    problems: usize,
}

impl<'a> Cover<'a> {
    pub fn new(
        draft: &'a mut Draft,
        lts: &'a Lts,
        ranking: Ranking<'a>,
        strength: Strength,
        budget: &'a Budget,
    ) -> Self {
        Cover {
            draft,
            lts,
            ranking,
            strength,
            budget,
            solved: FxHashMap::default(),
            truths: Truths::new(lts),
            problems: 0,
        }
    }

    /// A formula that holds on all `holders` and on none of `others`. Each of the former must be
    /// ranked against each of the latter.
    pub fn separate(&mut self, holders: &[StateId], others: &[StateId]) -> Result<PartId> {
        if others.is_empty() {
            return Ok(self.draft.constant(true));
        }
        if holders.is_empty() {
            return Ok(self.draft.constant(false));
        }

        let depth = self.ranking.depth(holders, others);
        let problem = Problem {
            holders: self.ranking.representatives(holders.to_vec(), depth),
            others: self.ranking.representatives(others.to_vec(), depth),
        };
        if let Some(&known) = self.solved.get(&problem) {
            return Ok(known);
        }

        self.problems += 1;
        let used = self.problems + self.truths.len() / 8;
        self.budget.afford(used, 2, "parts of the explanation")?;

        let part = deep(|| self.solve(&problem, depth))?;
        self.solved.insert(problem, part);
        Ok(part)
    }

    /// Adds conjuncts until every one of the others is excluded.
    fn solve(&mut self, problem: &Problem, depth: u32) -> Result<PartId> {
        let holders = &problem.holders;
        if problem.others.len() > WIDE.get() {
            return self.by_samples(Mode::All, &problem.others, |cover, sample| {
                cover.separate(holders, sample)
            });
        }

        let mut remaining = problem.others.clone();
        let mut conjuncts = Vec::new();
        while !remaining.is_empty() {
            let Some(Conjunct { part, excluded }) = self.conjunct(holders, &remaining, depth)?
            else {
                conjuncts.push(self.disjunction(holders, &remaining)?);
                break;
            };
            remaining.retain(|&other| !excluded.contains(&other) && self.holds(part, other));
            conjuncts.push(part);
        }

        let needed = self.without_needless(conjuncts, &problem.others);
        Ok(self.draft.junction(Mode::All, needed))
    }

    /// For holders that have no conjunct in common: a formula for the first of them, or one for
    /// those that fail it.
    fn disjunction(&mut self, holders: &[StateId], others: &[StateId]) -> Result<PartId> {
        if holders.len() == 1 {
            return Err(Error::bug(
                "two states that were ranked apart have no distinguishing step",
            ));
        }

        if holders.len() > WIDE.get() {
            return self.by_samples(Mode::Any, holders, |cover, sample| {
                cover.separate(sample, others)
            });
        }

        let for_first = self.separate(&holders[..1], others)?;
        let mut rest = holders[1..].to_vec();
        rest.retain(|&holder| !self.holds(for_first, holder));
        let for_rest = self.separate(&rest, others)?;
        Ok(self.draft.junction(Mode::Any, vec![for_first, for_rest]))
    }

    /// A conjunction that fails in all `states`, or a disjunction that holds in them, whose operands
    /// `settle` a few each.
    fn by_samples(
        &mut self,
        mode: Mode,
        states: &[StateId],
        settle: impl Fn(&mut Self, &[StateId]) -> Result<PartId>,
    ) -> Result<PartId> {
        let mut remaining = states.to_vec();
        let mut operands = Vec::new();
        let mut is_useful = true;
        while !remaining.is_empty() {
            let sample = remaining.split_off(remaining.len().saturating_sub(SAMPLE.get()));
            let part = settle(self, &sample)?;
            operands.push(part);

            if is_useful {
                let before = remaining.len();
                remaining.retain(|&state| self.holds(part, state) == (mode == Mode::All));
                is_useful = (before - remaining.len()) * USEFUL_SHARE >= before;
            }
        }
        Ok(self.draft.junction(mode, operands))
    }

    /// Drops each conjunct, largest first, without which the rest still exclude all `others`.
    fn without_needless(&mut self, mut conjuncts: Vec<PartId>, others: &[StateId]) -> Vec<PartId> {
        conjuncts.sort_by_key(|&conjunct| self.draft.size(conjunct));
        for index in (0..conjuncts.len()).rev() {
            let dropped = conjuncts.remove(index);
            if others.iter().any(|&other| self.all_hold(&conjuncts, other)) {
                conjuncts.insert(index, dropped);
            }
        }
        conjuncts
    }

    /// A literal or a modality that holds on all `holders`, and excludes as many `others` as can
    /// be.
    fn conjunct(
        &mut self,
        holders: &[StateId],
        others: &[StateId],
        depth: u32,
    ) -> Result<Option<Conjunct>> {
        if let Some(literal) = self.best_literal(holders, others) {
            return Ok(Some(literal));
        }
        if depth == 0 {
            return Ok(None);
        }

        let attacker = Attacker {
            lts: self.lts,
            ranking: self.ranking,
            strength: self.strength,
            holders,
            others,
            body_depth: depth - 1,
        };
        let attacks = most_promising(attacker.attacks());
        self.smallest_modality(attacks, depth)
    }

    /// The first of the literals that hold on all `holders` and exclude most `others`, if any does.
    fn best_literal(&mut self, holders: &[StateId], others: &[StateId]) -> Option<Conjunct> {
        let mut best = None;
        let mut most_excluded = Vec::new();
        for (index, proposition) in self.lts.propositions.iter().enumerate() {
            let states = &proposition.states;
            let truth = states.contains(holders[0]);
            if holders
                .iter()
                .any(|&holder| states.contains(holder) != truth)
            {
                continue;
            }

            let excluded: Vec<StateId> = others
                .iter()
                .copied()
                .filter(|&other| states.contains(other) != truth)
                .collect();
            if excluded.len() > most_excluded.len() {
                best = Some(Part::Literal(index, truth));
                most_excluded = excluded;
            }
        }

        Some(Conjunct {
            part: self.draft.add(best?),
            excluded: most_excluded,
        })
    }

    /// Builds the bodies of the attacks in turn, while that is worth it, and keeps the smallest.
    fn smallest_modality(&mut self, attacks: Vec<Attack>, depth: u32) -> Result<Option<Conjunct>> {
        let mut best = None;
        let mut least_size = u32::MAX;
        for attack in attacks {
            let body = self.separate(&attack.next_holders, &attack.next_others)?;
            let part = self
                .draft
                .modal(attack.mode, self.strength, attack.label, body);
            if best.is_none() || self.draft.size(part) < least_size {
                least_size = self.draft.size(part);
                let excluded = attack.excluded;
                best = Some(Conjunct { part, excluded });
            }

            // A formula that is no larger than the depth is as good as a chain of modalities.
            if least_size <= depth || self.problems > THOROUGH_PROBLEMS {
                break;
            }
        }
        Ok(best)
    }

    fn holds(&mut self, part: PartId, state: StateId) -> bool {
        self.truths.holds(self.draft, part, state)
    }

    fn all_hold(&mut self, parts: &[PartId], state: StateId) -> bool {
        parts.iter().all(|&part| self.holds(part, state))
    }
}

/// A few of the attacks that exclude most states, those that leave least to their bodies first.
fn most_promising(mut attacks: Vec<Attack>) -> Vec<Attack> {
    let most = attacks.iter().map(|attack| attack.excluded.len()).max();
    attacks.retain(|attack| Some(attack.excluded.len()) == most);
    attacks.sort_by_key(Attack::pairs_left);
    attacks.truncate(ALTERNATIVES);
    attacks
}
