//! A short formula that holds on one set of states and fails on another.
//!
//! The rounds of the engine bound the depth, which for bisimilarity is then the least (Martens and Groote,
//! 2023). The least size is NP-hard, so conjuncts are chosen greedily by how many states they exclude,
//! those that others make needless are dropped, and while work is cheap several first steps are tried.

use rustc_hash::FxHashMap;

use super::draft::{Draft, Part, PartId};
use crate::base::limits::Budget;
use crate::base::{Error, Result, deep};
use crate::formula::tree::Mode;
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::relation::{Partition, Relation, Simulation};

/// Subproblems for which more than one way is tried.
const THOROUGH: usize = 600;
const ALTERNATIVES: usize = 3;

/// What tells how soon two states can be told apart.
#[derive(Clone, Copy)]
pub(super) enum Ranking<'a> {
    Rounds(&'a Partition),
    Game(&'a Simulation),
}

/// A modality, the states of the failing set that it excludes, and the two sets that its body must separate.
struct Attack {
    mode: Mode,
    label: LabelId,
    excluded: Vec<StateId>,
    next: [Vec<StateId>; 2],
}

pub(super) struct Cover<'a> {
    pub draft: &'a mut Draft,
    lts: &'a Lts,
    ranking: Ranking<'a>,
    strength: Strength,
    budget: &'a Budget,
    solved: FxHashMap<[Vec<StateId>; 2], PartId>,
    truths: FxHashMap<(PartId, StateId), bool>,
    entered: usize,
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
            truths: FxHashMap::default(),
            entered: 0,
        }
    }

    fn rank(&self, holder: StateId, other: StateId) -> Option<u32> {
        match self.ranking {
            Ranking::Rounds(partition) => partition.separation(holder, other),
            Ranking::Game(simulation) => simulation.rank(holder, other),
        }
    }

    /// One state of each kind that formulas of this depth can tell apart.
    fn distinct(&self, mut states: Vec<StateId>, depth: u32) -> Vec<StateId> {
        states.sort_unstable();
        states.dedup();
        if let Ranking::Rounds(partition) = self.ranking {
            let mut seen = rustc_hash::FxHashSet::default();
            states.retain(|&state| seen.insert(partition.block_in(state, depth)));
        }
        states
    }

    /// Each of `holders` must be ranked against each of `others`.
    pub fn separate(&mut self, holders: &[StateId], others: &[StateId]) -> Result<PartId> {
        let ranks = holders
            .iter()
            .flat_map(|&holder| others.iter().map(move |&other| (holder, other)));
        let Some(depth) = ranks
            .map(|(holder, other)| self.rank(holder, other).unwrap_or(u32::MAX))
            .max()
        else {
            return Ok(self.draft.constant(others.is_empty()));
        };
        let key = [holders, others].map(|states| self.distinct(states.to_vec(), depth));
        if let Some(&known) = self.solved.get(&key) {
            return Ok(known);
        }
        self.entered += 1;
        self.budget.afford(
            self.entered + self.truths.len() / 8,
            2,
            "parts of the explanation",
        )?;
        let part = deep(|| self.solve(&key[0], &key[1], depth))?;
        self.solved.insert(key, part);
        Ok(part)
    }

    fn solve(&mut self, holders: &[StateId], others: &[StateId], depth: u32) -> Result<PartId> {
        let mut conjuncts: Vec<PartId> = Vec::new();
        let mut left = others.to_vec();
        while !left.is_empty() {
            let Some((conjunct, excluded)) = self.conjunct(holders, &left, depth)? else {
                let [first, rest @ ..] = holders else { break };
                if rest.is_empty() {
                    return Err(Error::bug(
                        "two states that were ranked apart have no distinguishing step",
                    ));
                }
                // No one conjunct holds on them all.
                let disjunct = self.separate(&[*first], &left)?;
                let rest: Vec<StateId> = rest
                    .iter()
                    .copied()
                    .filter(|&holder| !self.holds(disjunct, holder))
                    .collect();
                let disjuncts = vec![disjunct, self.separate(&rest, &left)?];
                conjuncts.push(self.draft.junction(Mode::Any, disjuncts));
                break;
            };
            left.retain(|&other| !excluded.contains(&other) && self.holds(conjunct, other));
            conjuncts.push(conjunct);
        }
        conjuncts.sort_by_key(|&conjunct| self.draft.size(conjunct));
        for index in (0..conjuncts.len()).rev() {
            let rest = [&conjuncts[..index], &conjuncts[index + 1..]].concat();
            if others
                .iter()
                .all(|&other| rest.iter().any(|&conjunct| !self.holds(conjunct, other)))
            {
                conjuncts = rest;
            }
        }
        Ok(self.draft.junction(Mode::All, conjuncts))
    }

    /// A formula that holds on all `holders`, and those of `others` that it excludes: as many as can be.
    fn conjunct(
        &mut self,
        holders: &[StateId],
        others: &[StateId],
        depth: u32,
    ) -> Result<Option<(PartId, Vec<StateId>)>> {
        let literal = |(index, proposition): (usize, &crate::lts::Proposition)| {
            let holds = proposition.states.contains(holders[0]);
            let differing = |states: &[StateId]| {
                Vec::from_iter(
                    states
                        .iter()
                        .copied()
                        .filter(|&s| proposition.states.contains(s) != holds),
                )
            };
            differing(holders)
                .is_empty()
                .then(|| (Part::Literal(index, holds), differing(others)))
        };
        let literals = self
            .lts
            .propositions
            .iter()
            .enumerate()
            .rev()
            .filter_map(literal);
        if let Some((literal, excluded)) = literals
            .max_by_key(|(_, excluded)| excluded.len())
            .filter(|best| !best.1.is_empty())
        {
            return Ok(Some((self.draft.add(literal), excluded)));
        }
        let mut attacks = if depth == 0 {
            Vec::new()
        } else {
            self.attacks(holders, others, depth - 1)
        };
        let most = attacks
            .iter()
            .map(|attack| attack.excluded.len())
            .max()
            .unwrap_or(0);
        attacks.retain(|attack| attack.excluded.len() == most && most > 0);
        attacks.sort_by_key(|attack| attack.next[0].len() * attack.next[1].len());
        let mut best: Option<(PartId, Vec<StateId>)> = None;
        for Attack {
            mode,
            label,
            excluded,
            next,
        } in attacks.into_iter().take(ALTERNATIVES)
        {
            let body = self.separate(&next[0], &next[1])?;
            let part = self.draft.modal(mode, self.strength, label, body);
            best = best
                .filter(|best| self.draft.size(best.0) <= self.draft.size(part))
                .or(Some((part, excluded)));
            if self.entered > THOROUGH
                || best
                    .as_ref()
                    .is_some_and(|best| self.draft.size(best.0) <= depth)
            {
                break;
            }
        }
        Ok(best)
    }

    /// The modalities whose bodies need no more than `depth`.
    fn attacks(&self, holders: &[StateId], others: &[StateId], depth: u32) -> Vec<Attack> {
        let apart = |holder: StateId, other: StateId| {
            self.rank(holder, other).is_some_and(|rank| rank <= depth)
        };
        let all = [holders, others].concat();
        let near = if self.strength == Strength::Weak {
            self.lts.after(&all, LabelId::TAU, self.strength)
        } else {
            all
        };
        let mut labels: Vec<LabelId> = near
            .iter()
            .flat_map(|&state| self.lts.enabled(state))
            .collect();
        labels.sort_unstable();
        labels.dedup();
        // Visible actions read better than silent ones.
        labels.sort_by_key(|&label| label == LabelId::TAU);
        let mut attacks = Vec::new();
        for label in labels {
            let after = |&state: &StateId| {
                self.distinct(self.lts.after(&[state], label, self.strength), depth)
            };
            let (ours, theirs): (Vec<_>, Vec<_>) = (
                holders.iter().map(after).collect(),
                others.iter().map(after).collect(),
            );
            let beaten = |among: &[usize], step: StateId| {
                Vec::from_iter(
                    among
                        .iter()
                        .copied()
                        .filter(|&other| theirs[other].iter().all(|&answer| apart(step, answer))),
                )
            };
            let attack = |mode, excluded: &[usize], next| Attack {
                mode,
                label,
                excluded: excluded.iter().map(|&i| others[i]).collect(),
                next,
            };
            let everyone = Vec::from_iter(0..others.len());
            for &first in ours[0]
                .iter()
                .filter(|&&step| !beaten(&everyone, step).is_empty())
                .take(20)
            {
                let (mut steps, mut excluded) = (vec![first], beaten(&everyone, first));
                for choices in &ours[1..] {
                    let best = choices
                        .iter()
                        .map(|&step| (step, beaten(&excluded, step)))
                        .max_by_key(|(_, beaten)| beaten.len());
                    steps.extend(best.as_ref().map(|best| best.0));
                    excluded = best.map_or(Vec::new(), |best| best.1);
                }
                attacks.push(attack(
                    Mode::Any,
                    &excluded,
                    [
                        steps,
                        excluded.iter().flat_map(|&i| theirs[i].clone()).collect(),
                    ],
                ));
            }
            let answers = ours.concat();
            let may_box = match self.ranking {
                Ranking::Rounds(_) => true,
                Ranking::Game(simulation) => {
                    simulation.relation == Relation::ReadySim && answers.is_empty()
                }
            };
            let escape = |other: usize| {
                Some((
                    other,
                    *theirs[other]
                        .iter()
                        .find(|&&step| answers.iter().all(|&answer| apart(answer, step)))?,
                ))
            };
            let (excluded, steps): (Vec<usize>, _) = (0..others.len())
                .filter(|_| may_box)
                .filter_map(escape)
                .unzip();
            attacks.push(attack(Mode::All, &excluded, [answers, steps]));
            attacks.retain(|attack| !attack.excluded.is_empty());
            if attacks.len() > 200 {
                break;
            }
        }
        attacks
    }

    pub fn holds(&mut self, part: PartId, state: StateId) -> bool {
        if let Some(&known) = self.truths.get(&(part, state)) {
            return known;
        }
        let (mode, cases): (Mode, Vec<(PartId, StateId)>) = match *self.draft.get(part) {
            Part::Junction(mode, ref parts) => {
                (mode, parts.iter().map(|&part| (part, state)).collect())
            }
            Part::Modal(mode, strength, label, body) => (
                mode,
                self.lts
                    .after(&[state], label, strength)
                    .into_iter()
                    .map(|s| (body, s))
                    .collect(),
            ),
            Part::Literal(index, holds) => {
                return self.lts.propositions[index].states.contains(state) == holds;
            }
            _ => unreachable!("covering makes only junctions, modalities and literals"),
        };
        let decisive = mode == Mode::Any;
        let truth = deep(|| {
            cases
                .into_iter()
                .any(|(part, state)| self.holds(part, state) == decisive)
        }) == decisive;
        self.truths.insert((part, state), truth);
        truth
    }
}
