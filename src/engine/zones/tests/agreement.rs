//! Each question has the same answer on zones as on regions.

use super::random::{self, scaled};
use super::regions;
use crate::base::limits::Budget;
use crate::engine::zones::timed_bisimilar;
use crate::formula::{Formula, lower};
use crate::{Lts, Relation, testing};

fn holds(lts: &Lts, formula: &Formula) -> bool {
    crate::check(lts, formula).unwrap().holds()
}

#[test]
fn zones_agree_with_regions_at_any_scale() {
    let formula = Formula::parse("Pos(p)").unwrap();
    testing::for_seeds(60, |rng| {
        let budget = Budget::default();
        let lines = random::declarations(rng, &["x", "y"]);
        let expected = regions::region_graph(&scaled(&lines, 1));

        for (scale, tight_zones) in [(1, 0), (1, 5000), (1000, 5000)] {
            let automata = scaled(&lines, scale);
            let quotient = automata.quotient(tight_zones, &budget).unwrap();
            let comparison = crate::compare(&quotient, &expected, Relation::Bisim).unwrap();
            assert!(comparison.holds(), "{lines:#?}");

            let signature = automata.signature().unwrap();
            let system = lower(&formula, &signature.alphabet(), &Default::default()).unwrap();
            let reached = automata.reach(&system, &budget).unwrap().unwrap();
            assert_eq!(reached.holds, holds(&expected, &formula), "{lines:#?}");
        }
    });
}

/// None of them counts steps, since a class may hold many regions.
const OVER_RUNS: [&str; 16] = [
    "Deadlock",
    "Even(deadlock)",
    "Even(p)",
    "Safe(not <b>tt)",
    "Until(not <a>tt, p or <b>tt)",
    "WUntil(not <a>tt, <b>tt)",
    "Response({a}, {b})",
    "Pos(Even(<a>tt) and not <a>tt)",
    "ctl E[(not <a>tt) U <b>tt]",
    "ctl AG (p => AF not p)",
    "ctl EF (EG (p and not deadlock))",
    "ltl F {a}",
    "ltl G F {a, b} or F deadlock",
    "ltl F G not p",
    "ltl (not <a>tt) U (<b>tt or deadlock)",
    "ltl G ({a} => F {b})",
];

#[test]
fn maximal_runs_agree_with_regions() {
    let formulas = OVER_RUNS.map(|text| Formula::parse(text).unwrap());
    let mut verdicts = [[0; 2]; OVER_RUNS.len()];
    let mut split_by_divergence = 0;
    testing::for_seeds(150, |rng| {
        let lines = random::lively(rng);
        let automata = scaled(&lines, 1);
        let expected = regions::graph_of_runs(&automata);
        let tight_zones = if rng.bool() { 0 } else { 5000 };
        let quotient = automata.quotient(tight_zones, &Budget::default()).unwrap();

        for (formula, counts) in formulas.iter().zip(&mut verdicts) {
            let verdict = holds(&expected, formula);
            assert_eq!(holds(&quotient, formula), verdict, "{formula} {lines:#?}");
            counts[usize::from(verdict)] += 1;
        }

        let coarsest = crate::reduce(&quotient, Relation::Bisim)
            .unwrap()
            .state_count();
        assert_eq!(quotient.untimed().state_count(), coarsest, "{lines:#?}");
        if quotient.state_count() > coarsest {
            split_by_divergence += 1;
        }
    });

    let both_verdicts_occur = verdicts.iter().flatten().all(|&count| count > 0);
    assert!(both_verdicts_occur, "{verdicts:?}");
    assert!(split_by_divergence > 0);
}

#[test]
fn timed_bisimilarity_agrees_with_regions_at_any_scale() {
    let mut verdicts = [0; 2];
    testing::for_seeds(60, |rng| {
        let [left, right] = random::near_twins(rng);
        let expected = regions::bisimilar([&scaled(&left, 1), &scaled(&right, 1)]);

        for scale in [1, 1000] {
            let automata = [&scaled(&left, scale), &scaled(&right, scale)];
            let outcome = timed_bisimilar(automata, &Budget::default()).unwrap();
            assert_eq!(outcome.is_ok(), expected, "{left:#?} {right:#?}");
        }
        verdicts[usize::from(expected)] += 1;
    });
    assert!(verdicts.iter().all(|&count| count > 5));
}
