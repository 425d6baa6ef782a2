//! A no from the beginnings of two models, whatever lies beyond them.
//!
//! A formula that the relation preserves refutes it, however the formula was found. So the parts
//! are compared as if they were all there is, and the formula from that is checked with their
//! frontiers unknown. A shallowest formula passes this check if any does that stays within the parts.
//!
//! But a weak step may run into the frontier at once, and such a formula then hides the rest. So
//! there is a second try, in which the higher side's frontier can do anything. What that side cannot
//! follow even so, it surely cannot.

use super::compare::Comparer;
use super::judgement::Judgement;
use crate::base::limits::Budget;
use crate::base::{ErrorKind, Result};
use crate::lts::{Lts, Strength};
use crate::relation::{Question, Relation};

/// The reason why the models are not related, if these parts of them show one. The work is in
/// proportion to the parts.
pub(crate) fn refute_by_parts(
    parts: &[Lts; 2],
    question: Question,
    budget: &Budget,
) -> Result<Option<Judgement>> {
    let size = parts[0].state_count() + parts[1].state_count();
    let modest = budget.at_most(size);

    if let Some(found) = attempt(parts, parts, question, &modest)? {
        return Ok(Some(found));
    }

    for lower in question.lower_sides() {
        let higher = lower.other() as usize;
        if parts[higher].frontier.is_none() && parts[lower as usize].frontier.is_none() {
            continue;
        }
        let mut completed = parts.clone();
        completed[higher] = parts[higher].with_chaos(&parts[lower as usize].labels);
        let inclusion = Question {
            relation: coarser_preorder(question.relation),
            below: Some(lower),
        };
        let is_new = inclusion.relation != question.relation || parts[higher].frontier.is_some();
        if is_new && let Some(found) = attempt(&completed, parts, inclusion, &modest)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// A preorder of diamonds alone that a relation implies, as far as a finite part can refute that.
fn coarser_preorder(relation: Relation) -> Relation {
    let is_branching = relation.is_symmetric() || relation.is_simulation();
    match relation.strength() {
        Strength::Strong if is_branching => Relation::Sim,
        Strength::Weak if is_branching => Relation::WeakSim,
        Strength::Strong => Relation::Trace,
        // A divergence excuses a missing trace, so only the relation itself can tell.
        Strength::Weak if relation == Relation::FailuresDivergences => relation,
        Strength::Weak => Relation::WeakTrace,
    }
}

/// Compares the `guesses`, and checks their formula on the `parts`.
fn attempt(
    guesses: &[Lts; 2],
    parts: &[Lts; 2],
    question: Question,
    budget: &Budget,
) -> Result<Option<Judgement>> {
    let mut comparer = Comparer::new(&guesses[0], &guesses[1], budget)?;
    comparer.models = parts.each_ref().map(Lts::without_aliases);

    match comparer.compare(question) {
        Ok(judgement) if judgement.holds() => Ok(None),
        Ok(judgement) => Ok(Some(judgement)),
        Err(limit) if limit.kind() == ErrorKind::Limit => budget.poll().map(|()| None),
        Err(error) => Err(error),
    }
}
