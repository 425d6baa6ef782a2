//! The route of a comparison up to a depth, which explores each model only that far.

use std::collections::VecDeque;

use super::advice;
use super::comparison::{Comparison, Finding};
use super::criterion::{AnyRelation, Criterion};
use super::space::{Operands, Space};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Error, Result, count};
use crate::explain::{Comparer, Judgement};
use crate::lang::Engine;
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::relation::rounds::{decide_up_to, has_no_rounds, require_rounds};
use crate::relation::{Question, Side};

/// A model grows level by level this many times. After that it grows by a share of its size, since
/// each turn copies it.
const EXACT_TURNS: usize = 64;
const GROWTH_SHARE: usize = 8;

/// Whether two models are related up to `depth` rounds.
pub(crate) fn compare_up_to(
    depth: u32,
    criterion: Criterion,
    models: &mut impl Operands,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Comparison> {
    let AnyRelation::Untimed(relation) = criterion.relation else {
        return Err(has_no_rounds(criterion.relation.name()));
    };
    require_rounds(relation)?;
    if models.automata()?.is_some() {
        warnings.push(advice::on_ignored_time(relation));
    }

    let horizon = Horizon {
        depth,
        strength: relation.strength(),
    };
    let left = models.with(Side::Left, |model| horizon.explore(model))?;
    let right = models.with(Side::Right, |model| horizon.explore(model))?;
    if left.frontier.is_none() && right.frontier.is_none() {
        warnings.extend(advice::on_systems([&left, &right], relation));
    }

    let comparer = Comparer::new(&horizon.cut(left), &horizon.cut(right), budget)?;
    let question = Question {
        relation,
        below: criterion.below,
    };
    Ok(Comparison {
        criterion,
        finding: Finding::Systems(judge(depth, &comparer, question)?),
        engine: Engine::Explicit,
        up_to: Some(depth),
    })
}

fn judge(depth: u32, comparer: &Comparer, question: Question) -> Result<Judgement> {
    let decision = decide_up_to(depth, &comparer.sides, question, comparer.budget)?;
    if decision.unmatched.is_none() {
        let outcome = Ok(witness_in_words(depth, question));
        return Ok(Judgement { outcome });
    }

    // The brief form, which also stands in for a formula that is too large, has no depth.
    let mut judgement = comparer.explain(question, &decision)?;
    if let Err(distinction) = &mut judgement.outcome {
        distinction.brief = None;
        if distinction.depth.is_none_or(|found| found > depth) {
            let message = "the models differ within that depth, but the formula is too large";
            return Err(Error::limit(message));
        }
    }
    Ok(judgement)
}

fn witness_in_words(depth: u32, question: Question) -> String {
    let (leader, follower) = match question.lower_sides()[..] {
        [lower] => (format!("the {lower}"), format!("the {}", lower.other())),
        _ => ("one of them".into(), "the other".into()),
    };
    let rounds = count(depth as usize, "round");
    format!("Whatever {leader} does, {follower} can follow for {rounds}. More were not tried.")
}

/// How far a formula of some depth can look.
#[derive(Clone, Copy)]
struct Horizon {
    depth: u32,
    strength: Strength,
}

impl Horizon {
    /// A part of the model in which all states within the horizon have their steps.
    fn explore(self, model: &mut dyn Space) -> Result<Lts> {
        let mut lts = model.part(0)?;
        for turn in 0.. {
            let within = self.states_within(&lts).into_iter();
            let Some(last) = within.filter(|&state| !lts.is_explored(state)).max() else {
                break;
            };

            let mut wanted = last.index() + 1;
            if turn >= EXACT_TURNS {
                wanted += wanted / GROWTH_SHARE;
            }
            lts = model.part(wanted)?;
        }
        Ok(lts)
    }

    /// `lts` without the steps that lie beyond the horizon, if they are easy to part from the rest.
    fn cut(self, lts: Lts) -> Lts {
        let within = self.states_within(&lts).len();
        if self.strength == Strength::Weak || within == lts.state_count() {
            return lts;
        }
        lts.beginning(within)
    }

    /// The states whose steps matter: those that are fewer than `depth` steps away. A weak step
    /// ends in silent ones, so there it is those that are at most `depth` visible steps away.
    fn states_within(self, lts: &Lts) -> Vec<StateId> {
        let is_weak = self.strength == Strength::Weak;
        let beyond = u64::from(self.depth) + u64::from(is_weak && self.depth > 0);

        // The queue is in the order of distance, since a free step goes to its front.
        let mut queue: VecDeque<_> = lts.initial.iter().map(|&state| (state, 0)).collect();
        let mut is_seen = vec![false; lts.state_count()];
        let mut within = Vec::new();
        while let Some((state, distance)) = queue.pop_front()
            && distance < beyond
        {
            if std::mem::replace(&mut is_seen[state.index()], true) {
                continue;
            }
            within.push(state);
            for step in lts.steps(state) {
                if is_weak && step.label() == LabelId::TAU {
                    queue.push_front((step.state(), distance));
                } else if !is_seen[step.state().index()] {
                    queue.push_back((step.state(), distance + 1));
                }
            }
        }
        within
    }
}
