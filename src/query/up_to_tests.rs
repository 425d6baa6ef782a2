//! Comparisons up to a depth against their definition.

use super::criterion::{AnyRelation, Criterion};
use super::up_to::compare_up_to;
use crate::base::limits::Budget;
use crate::lts::{Lts, StateId};
use crate::relation::{Relation, Side, Sides};
use crate::testing;

/// Whether `high` can follow `low` for so many rounds.
fn is_below(lts: &Lts, relation: Relation, rounds: u32, low: StateId, high: StateId) -> bool {
    if !lts.propositions(low).eq(lts.propositions(high)) {
        return false;
    }
    if rounds == 0 {
        return true;
    }
    if relation == Relation::ReadySim && lts.enabled(low) != lts.enabled(high) {
        return false;
    }
    answers_all(lts, relation, rounds, low, high)
        && (!relation.is_symmetric() || answers_all(lts, relation, rounds, high, low))
}

fn answers_all(lts: &Lts, relation: Relation, rounds: u32, low: StateId, high: StateId) -> bool {
    let strength = relation.strength();
    lts.labels.ids().all(|label| {
        let answers = lts.after(&[high], label, strength);
        lts.after(&[low], label, strength).into_iter().all(|next| {
            let mut answers = answers.iter();
            answers.any(|&answer| is_below(lts, relation, rounds - 1, next, answer))
        })
    })
}

fn is_covered(sides: &Sides, relation: Relation, rounds: u32, lower: Side) -> bool {
    sides.initial_of(lower).iter().all(|&low| {
        let mut highs = sides.initial_of(lower.other()).iter();
        highs.any(|&high| is_below(&sides.lts, relation, rounds, low, high))
    })
}

#[test]
fn a_comparison_up_to_a_depth_follows_the_definition() {
    let relations = [
        Relation::Bisim,
        Relation::WeakBisim,
        Relation::Sim,
        Relation::WeakSim,
        Relation::ReadySim,
    ];
    let mut late_differences = 0;
    testing::for_seeds(150, |rng| {
        let (left, right) = testing::similar_pair(rng, 5);
        let sides = Sides::new(&left, &right).unwrap();
        for relation in relations {
            let below = rng.bool().then_some(Side::Left);
            let criterion = Criterion::new(AnyRelation::Untimed(relation), below);

            let mut verdicts = Vec::new();
            for rounds in 0..4 {
                let mut expected = is_covered(&sides, relation, rounds, Side::Left);
                if criterion.below.is_none() {
                    expected &= is_covered(&sides, relation, rounds, Side::Right);
                }

                let models = &mut [&mut &left, &mut &right];
                let budget = Budget::default();
                let found = compare_up_to(rounds, criterion, models, &budget, &mut Vec::new());
                assert_eq!(found.unwrap().holds(), expected, "{relation}, {rounds}");
                verdicts.push(expected);
            }
            late_differences += usize::from(verdicts[1] && !verdicts[3]);
        }
    });
    assert!(late_differences > 20);
}
