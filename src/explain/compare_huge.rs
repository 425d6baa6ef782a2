//! A huge network against a small system, with the reason. The symbolic engine decides it.

use super::distinguishing::Mismatched;
use super::judgement::Judgement;
use crate::base::{Result, count, grouped};
use crate::engine::symbolic::{Approximants, Inclusion, Party, StateSpace, Versus, include};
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

    if relation.has_characteristic_formula() {
        by_approximants(&rivals, &lowers)
    } else {
        by_traces(&rivals, &lowers)
    }
}

fn by_approximants(rivals: &Mismatched, lowers: &[Party]) -> Result<Judgement> {
    let space = rivals.versus.space;
    let mut pairs = num_bigint::BigUint::ZERO;
    for &lower in lowers {
        let approximants =
            space.work(|| Ok(Approximants::of(rivals.versus, rivals.relation, lower)))?;
        if !approximants.unmatched().is_empty() {
            let outcome = Err(rivals.by_approximants(&approximants, lower)?);
            return Ok(Judgement { outcome });
        }
        pairs += space.work(|| Ok(approximants.pair_count()))?;
    }

    let pairs = match usize::try_from(&pairs) {
        Ok(few) => count(few, "pair"),
        Err(_) => format!("{} pairs", grouped(pairs)),
    };
    let outcome = Ok(format!(
        "Witnessed by {pairs} of states, kept as decision diagrams."
    ));
    Ok(Judgement { outcome })
}

fn by_traces(rivals: &Mismatched, lowers: &[Party]) -> Result<Judgement> {
    let space = rivals.versus.space;
    let mut all_pairs = 0;
    for &lower in lowers {
        match space.work(|| include(rivals.versus, rivals.relation, lower))? {
            Inclusion::Holds { pairs } => all_pairs += pairs,
            Inclusion::Fails(trace) => {
                let outcome = Err(rivals.by_trace(trace, lower)?);
                return Ok(Judgement { outcome });
            }
        }
    }

    let pairs = count(all_pairs, "pair");
    let outcome = Ok(format!(
        "Witnessed by {pairs} of sets of states that follow the same trace."
    ));
    Ok(Judgement { outcome })
}
