//! The choice between the two algorithms for strong and branching bisimilarity.
//!
//! Signatures are the faster on almost every system, and their rounds give formulas. But they can
//! take quadratic time, so they get an allowance that is linear, and splitters finish what is left.

use super::partition::Partition;
use super::signature::{self, Refined, Silence};
use super::splitters::coarsest_blocks;
use crate::base::limits::Budget;
use crate::base::{Result, Threshold};
use crate::lts::Lts;

/// Signatures may look at each state and step so many times, which is about what splitters cost.
const PASSES: Threshold = Threshold::new(32, 1);
/// They may always look at so many.
const LEAST_ALLOWANCE: Threshold = Threshold::new(1_000_000, 0);

/// The classes of bisimilarity. The partition may have no rounds.
pub(super) fn classes(lts: &Lts, silence: Silence, budget: &Budget) -> Result<Partition> {
    match signature::refine_within(allowance(lts), lts, silence, |_| false, budget)? {
        Refined::Done(partition) => Ok(partition),
        Refined::Stalled(start) => finish(lts, silence, &start, budget),
    }
}

/// The classes, or else the rounds up to the first in which some states are `apart`.
pub(super) fn classes_unless(
    apart: impl Fn(&Partition) -> bool,
    lts: &Lts,
    silence: Silence,
    budget: &Budget,
) -> Result<Partition> {
    let start = match signature::refine_within(allowance(lts), lts, silence, &apart, budget)? {
        Refined::Done(partition) => return Ok(partition),
        Refined::Stalled(start) => start,
    };
    let classes = finish(lts, silence, &start, budget)?;
    if !apart(&classes) {
        return Ok(classes);
    }
    signature::refine(lts, silence, apart, budget)
}

fn allowance(lts: &Lts) -> usize {
    let size = lts.state_count() + lts.transition_count();
    LEAST_ALLOWANCE.get() + PASSES.get() * size
}

fn finish(lts: &Lts, silence: Silence, start: &Partition, budget: &Budget) -> Result<Partition> {
    Ok(Partition::new(&coarsest_blocks(
        lts, silence, start, budget,
    )?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::relation::{Quotient, Relation};
    use crate::testing;

    #[test]
    fn splitters_and_signatures_find_the_same_classes() {
        testing::for_seeds(1500, |rng| {
            let (left, right) = testing::similar_pair(rng, 25);
            let lts = left.union(&right);
            for relation in [Relation::BranchingBisim, Relation::DpBranchingBisim] {
                let acyclic = Quotient::without_silent_cycles(&lts, relation).lts;
                assert_agreement(&acyclic, Silence::Inert);
            }
            assert_agreement(&lts, Silence::Counts);
        });
    }

    fn assert_agreement(lts: &Lts, silence: Silence) {
        let budget = Budget::default();
        let by_signatures = signature::refine(lts, silence, |_| false, &budget).unwrap();
        let start = Partition::new(&lts.valuations());
        let by_splitters = finish(lts, silence, &start, &budget).unwrap();

        assert_eq!(by_splitters.len(), by_signatures.len());
        for state in lts.states() {
            let first = by_signatures.members(by_signatures.block(state))[0];
            assert_eq!(by_splitters.block(state), by_splitters.block(first));
        }
    }
}
