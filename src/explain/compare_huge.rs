//! A huge network against a small system, with the reason. The symbolic engine decides it.

use super::compare::{inclusion_in_words, simulation_in_words};
use super::distinguishing::Mismatched;
use super::judgement::{Distinction, Judgement};
use crate::base::Result;
use crate::engine::symbolic::{Approximants, Party, StateSpace, Versus, include};
use crate::lts::{Lts, Strength};
use crate::relation::{Question, Relation, Side, reduce};

impl Relation {
    /// Whether [`compare_huge`] decides it.
    pub(crate) fn works_on_diagrams(self) -> bool {
        use Relation::{Failures, Trace, WeakFailures, WeakTrace};
        self.has_characteristic_formula()
            || matches!(self, Trace | WeakTrace | Failures | WeakFailures)
    }
}

/// Compares `space`, which stands on `huge_side`, with `small`.
pub(crate) fn compare_huge(
    space: &StateSpace,
    huge_side: Side,
    small: &Lts,
    question: Question,
) -> Result<Judgement> {
    let relation = question.relation;
    let finer = match relation.strength() {
        Strength::Strong => Relation::Bisim,
        Strength::Weak => Relation::DpBranchingBisim,
    };
    let small = small.without_aliases();
    let versus = Versus::new(space, &reduce(&small, finer, &space.effort.budget)?);
    let rivals = Mismatched {
        versus: &versus,
        small: &small,
        huge_side,
        relation,
    };

    // The network's own steps are the cheaper ones to follow, so they go first.
    let lower_sides = question.lower_sides();
    let mut lowers = Vec::new();
    if lower_sides.contains(&huge_side) && !relation.is_symmetric() {
        lowers.push(Party::Huge);
    }
    if lower_sides.contains(&huge_side.other()) {
        lowers.push(Party::Small);
    }

    for lower in lowers {
        if let Some(distinction) = refute(&rivals, lower)? {
            let outcome = Err(distinction);
            return Ok(Judgement { outcome });
        }
    }

    let outcome = if relation.has_characteristic_formula() {
        Ok(simulation_in_words(question))
    } else {
        Ok(inclusion_in_words(question))
    };
    Ok(Judgement { outcome })
}

/// Why `lower` is not below the other, if it is not.
fn refute(rivals: &Mismatched, lower: Party) -> Result<Option<Distinction>> {
    let Mismatched {
        versus, relation, ..
    } = *rivals;
    if relation.has_characteristic_formula() {
        let approximants = versus
            .space
            .work(|| Ok(Approximants::of(versus, relation, lower)))?;
        if approximants.unmatched().is_empty() {
            return Ok(None);
        }
        return rivals.by_approximants(&approximants, lower).map(Some);
    }

    match versus.space.work(|| include(versus, relation, lower))? {
        None => Ok(None),
        Some(trace) => rivals.by_trace(trace, lower).map(Some),
    }
}
