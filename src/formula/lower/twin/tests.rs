//! `lower` followed by the solver finds the states that the definitions give.

use super::interpreter::interpret;
use super::model::States;
use super::random::{self, Sort};
use crate::base::Source;
use crate::base::limits::Budget;
use crate::data::Sorts;
use crate::engine::explicit::{Checked, Wanted, check, decide};
use crate::formula::{Formula, Translation};
use crate::lts::Lts;
use crate::testing;

const ALL_STATES: Wanted = Wanted {
    all_states: true,
    strategy: false,
};

fn satisfying(checked: &Checked) -> States {
    let states = checked.satisfying();
    states.iter().map(|state| state.index()).collect()
}

/// Compares `solve` with the twin, on random formulas whose quantifiers range over `sorts`.
fn assert_agreement(seeds: u64, sorts: &[Sort], solve: impl Fn(&Formula, &Lts) -> States) {
    let mut cases = 0;
    let mut telling = 0;
    testing::for_seeds(seeds, |rng| {
        let lts = random::lts(rng);
        let text = random::file(rng, sorts);
        let formula = Formula::parse(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));

        let expected = interpret(&formula, &lts);
        assert_eq!(solve(&formula, &lts), expected, "{text}");

        cases += 1;
        if !expected.is_empty() && expected.len() < lts.state_count() {
            telling += 1;
        }
    });
    assert!(
        telling * 4 > cases,
        "only {telling} of {cases} formulas tell any states apart"
    );
}

fn checked(formula: &Formula, lts: &Lts) -> States {
    satisfying(&check(formula, lts, ALL_STATES, &Budget::default()).unwrap())
}

#[test]
fn formulas_without_data_mean_their_definitions() {
    assert_agreement(1000, &[], checked);
}

#[test]
fn formulas_over_built_in_sorts_mean_their_definitions() {
    assert_agreement(600, &[Sort::Bool, Sort::Nat], checked);
}

#[test]
fn formulas_over_a_declared_sort_mean_their_definitions() {
    let specification = Source::new("spec", "sort Colour = struct red | green | blue;");
    let translation = Translation {
        sorts: Sorts::of_specification(&specification),
        ..Translation::default()
    };
    assert_agreement(300, &[Sort::Colour], |formula, lts| {
        let decided = decide(formula, lts, &translation, ALL_STATES, &Budget::default());
        satisfying(&decided.unwrap().unwrap())
    });
}
