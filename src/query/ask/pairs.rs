//! Which is the greatest bisimulation or simulation between two models? Is this relation one?

use std::collections::BTreeSet;

use super::models::TwoModels;
use super::pairs_file;
use super::session::Session;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Result};
use crate::lang::Remark;
use crate::lts::{Lts, StateId};
use crate::query::NamedRelation;
use crate::relation::rules::{Approximations, Objection, Pair, Rules};
use crate::relation::{Question, Relation, Sides};

#[derive(Clone)]
pub(crate) struct FindPairs {
    pub models: TwoModels,
    pub by: NamedRelation,
    /// Whether each approximation is wanted.
    pub steps: bool,
}

pub(crate) struct Greatest {
    /// Both systems as one, which names the states.
    pub lts: Lts,
    pub relation: Relation,
    /// Whether each state of a pair simulates the other, which is less than a simulation itself.
    pub is_mutual: bool,
    pub pairs: Vec<Pair>,
    pub relates_initial_states: bool,
    /// From all pairs down to the greatest relation.
    pub rounds: Option<Vec<Round>>,
    pub remarks: [Option<Remark>; 2],
}

/// One approximation.
pub(crate) struct Round {
    /// The pairs that it loses, each with the reason.
    pub fallen: Vec<(Pair, Objection)>,
    pub standing: Vec<Pair>,
}

impl FindPairs {
    pub fn ask(&self, session: &Session) -> Result<Greatest> {
        let question = self.by.question()?;
        let [left, right] = self.models.systems_for(question.relation, session)?;
        let sides = Sides::new(&left, &right)?;
        let budget = session.budget(&self.models.options);

        let candidates = Candidates {
            sides: &sides,
            both_ways: question.below.is_none() && question.relation.is_simulation(),
        };
        let falls =
            Rules::new(&sides, question.relation)?.approximate(candidates.asked(), &budget)?;
        let pairs = candidates.standing_after(u32::MAX, &falls);

        let mut rounds = None;
        if self.steps {
            rounds = Some(candidates.rounds(&falls, &budget)?);
        }
        Ok(Greatest {
            lts: sides.lts.clone(),
            relation: question.relation,
            is_mutual: candidates.both_ways,
            relates_initial_states: relates_initial_states(&sides, question, |pair| {
                pairs.binary_search(&pair).is_ok()
            }),
            pairs,
            rounds,
            remarks: self.models.remarks(session)?,
        })
    }
}

/// Every pair of a left state and a right one.
#[derive(Clone, Copy)]
struct Candidates<'a> {
    sides: &'a Sides,
    /// Whether a pair stands only while its converse does.
    both_ways: bool,
}

impl Candidates<'_> {
    /// In ascending order.
    fn pairs(self) -> impl Iterator<Item = Pair> {
        let lefts = 0..self.sides.left_states;
        let rights = self.sides.left_states..self.sides.lts.state_count();
        lefts.flat_map(move |left| {
            rights
                .clone()
                .map(move |right| [left, right].map(StateId::new))
        })
    }

    /// The pairs, and then their converses if those matter.
    fn asked(self) -> impl Iterator<Item = Pair> {
        let converses = self.pairs().map(|[left, right]| [right, left]);
        self.pairs()
            .chain(converses.take(if self.both_ways { usize::MAX } else { 0 }))
    }

    fn standing_after(self, round: u32, falls: &Approximations) -> Vec<Pair> {
        let mut standing = Vec::new();
        for [left, right] in self.pairs() {
            let converse_stands = !self.both_ways || stands([right, left], round, falls);
            if converse_stands && stands([left, right], round, falls) {
                standing.push([left, right]);
            }
        }
        standing
    }

    fn rounds(self, falls: &Approximations, budget: &Budget) -> Result<Vec<Round>> {
        let last = falls
            .falls
            .iter()
            .flatten()
            .map(|(round, _)| *round)
            .max()
            .unwrap_or(0);
        let listed = (last as usize + 1) * falls.pairs.len();
        budget.afford(listed, 1, "pairs in the approximations")?;

        let mut rounds = Vec::new();
        for round in 0..=last {
            rounds.push(Round {
                fallen: Vec::new(),
                standing: self.standing_after(round, falls),
            });
        }
        for pair in self.asked() {
            if let Some((round, objection)) = falls.fall(pair) {
                rounds[round as usize].fallen.push((pair, objection));
            }
        }
        Ok(rounds)
    }
}

fn stands(pair: Pair, round: u32, falls: &Approximations) -> bool {
    falls.fall(pair).is_none_or(|(fell_in, _)| fell_in > round)
}

/// Whether each initial state of a lower side is related to one of the other side.
fn relates_initial_states(
    sides: &Sides,
    question: Question,
    is_related: impl Fn(Pair) -> bool,
) -> bool {
    for side in question.lower_sides() {
        let others = &sides.initial[side.other() as usize];
        for &own in &sides.initial[side as usize] {
            if !others
                .iter()
                .any(|&other| is_related(side.pair(own, other)))
            {
                return false;
            }
        }
    }
    true
}

#[derive(Clone)]
pub(crate) struct CheckPairs {
    pub models: TwoModels,
    pub by: NamedRelation,
    /// The file that lists the pairs.
    pub file: String,
}

pub(crate) struct CheckedPairs {
    /// Both systems as one, which names the states.
    pub lts: Lts,
    pub relation: Relation,
    /// The first pair that breaks the definition.
    pub fault: Option<(Pair, Objection)>,
    pub relates_initial_states: bool,
}

impl CheckPairs {
    pub fn ask(&self, session: &Session) -> Result<CheckedPairs> {
        let question = self.by.question()?;
        let [left, right] = self.models.systems_for(question.relation, session)?;
        let sides = Sides::new(&left, &right)?;
        let rules = Rules::new(&sides, question.relation)?;

        let pairs = pairs_file::read(session.files.read(&self.file)?, &sides)?;
        if pairs.is_empty() {
            let message = format!(
                "{} has no pairs, so there is nothing to object to",
                self.file
            );
            session.warn([Diagnostic::warning(message)]);
        }

        let members: BTreeSet<Pair> = pairs.iter().copied().collect();
        let mut fault = None;
        for pair in pairs {
            if let Some(objection) = rules.objection(pair, &|pair| members.contains(&pair)) {
                fault = Some((pair, objection));
                break;
            }
        }

        Ok(CheckedPairs {
            lts: sides.lts.clone(),
            relation: question.relation,
            fault,
            relates_initial_states: relates_initial_states(&sides, question, |[left, right]| {
                let has_converse = members.contains(&[right, left]);
                members.contains(&[left, right])
                    || (has_converse && question.relation.is_symmetric())
            }),
        })
    }
}
