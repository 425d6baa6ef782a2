//! `lower` followed by the solver finds the states that the definitions give.

use std::sync::Arc;

use fastrand::Rng;

use super::interpreter::interpret;
use super::model::States;
use super::random::{self, Sort};
use crate::base::limits::Budget;
use crate::base::{Source, with_lowered_thresholds};
use crate::engine::explicit::{Checked, Wanted, decide};
use crate::formula::system::Route;
use crate::formula::{Declared, Formula, Translation};
use crate::testing;

const ALL_STATES: Wanted = Wanted {
    all_states: true,
    strategy: false,
};

fn satisfying(checked: &Checked) -> States {
    let states = checked.satisfying();
    states.iter().map(|state| state.index()).collect()
}

/// Compares a route with the twin, on formulas from `write` whose quantifiers range over `sorts`.
fn assert_agreement(
    seeds: u64,
    sorts: &[Sort],
    write: fn(&mut Rng, &[Sort]) -> String,
    route: Route,
) {
    let share = telling_share(seeds, sorts, write, route);
    assert!(
        share > 0.25,
        "only {share} of the formulas tell any states apart"
    );
}

/// As [`assert_agreement`], and gives the share of formulas that hold in some states only.
fn telling_share(
    seeds: u64,
    sorts: &[Sort],
    write: fn(&mut Rng, &[Sort]) -> String,
    route: Route,
) -> f64 {
    let mut translation = Translation {
        route: Some(route),
        ..Translation::default()
    };
    if sorts.contains(&Sort::Colour) || sorts.contains(&Sort::Season) {
        let specification = Source::new("spec", random::DECLARATIONS);
        translation.declared = Some(Declared::read(&specification).into());
    }

    let mut cases = 0;
    let mut telling = 0;
    testing::for_seeds(seeds, |rng| {
        let lts = random::lts(rng, sorts);
        let text = write(rng, sorts);
        let formula = Formula::parse(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));

        let expected = interpret(&formula, &lts);
        let decided = decide(&formula, &lts, &translation, ALL_STATES, &Budget::default());
        let checked = decided.unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(satisfying(&checked.unwrap()), expected, "{text}");

        cases += 1;
        if !expected.is_empty() && expected.len() < lts.state_count() {
            telling += 1;
        }
    });
    f64::from(telling) / f64::from(cases)
}

#[test]
fn formulas_without_data_mean_their_definitions() {
    assert_agreement(1000, &[], random::file, Route::Untyped);
}

#[test]
fn formulas_over_built_in_sorts_mean_their_definitions() {
    assert_agreement(600, &[Sort::Bool, Sort::Nat], random::file, Route::Untyped);
}

#[test]
fn formulas_over_a_declared_sort_mean_their_definitions() {
    assert_agreement(300, &[Sort::Colour], random::file, Route::Untyped);
}

#[test]
fn typed_formulas_over_built_in_sorts_mean_their_definitions() {
    let sorts = [Sort::Bool, Sort::Nat, Sort::Int];
    assert_agreement(200, &sorts, random::file, Route::Typed);
}

#[test]
fn typed_formulas_over_declared_sorts_mean_their_definitions() {
    let sorts = [Sort::Colour, Sort::Season];
    assert_agreement(100, &sorts, random::file, Route::Typed);
}

/// With low thresholds these sorts count as large, and get representatives.
#[test]
fn typed_formulas_over_large_sorts_mean_their_definitions() {
    let sorts = [Sort::Colour, Sort::Season];
    with_lowered_thresholds(|| assert_agreement(200, &sorts, random::file, Route::Typed));
}

#[test]
fn quantifiers_that_are_moved_inwards_keep_their_meaning() {
    with_lowered_thresholds(|| {
        for sorts in [&[Sort::Season][..], &[Sort::Nat, Sort::Int]] {
            assert!(telling_share(800, sorts, random::about_pairs, Route::Typed) > 0.15);
        }
    });
}

/// With low thresholds every inner quantifier that can be is deferred, and long searches give up.
#[test]
fn a_guided_formula_has_its_verdict_in_the_initial_states() {
    let specification = Source::new("spec", random::DECLARATIONS);
    let declared = Arc::new(Declared::read(&specification));

    let mut guided = 0;
    with_lowered_thresholds(|| {
        testing::for_seeds(900, |rng| {
            let sorts = [&[Sort::Season][..], &[Sort::Nat, Sort::Int]][rng.usize(0..2)];
            let lts = random::lts(rng, sorts);
            let text = match rng.u8(0..4) {
                0 => random::file(rng, sorts),
                1 => random::about_pairs(rng, sorts),
                _ => random::about_order(rng, sorts),
            };
            let formula = Formula::parse(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
            let translation = Translation {
                route: Some(Route::Typed),
                declared: Some(declared.clone()),
                guide: Some(lts.clone()),
                ..Translation::default()
            };

            let states = interpret(&formula, &lts);
            let mut initial = lts.initial.iter();
            let expected = initial.all(|state| states.contains(&state.index()));
            let wanted = Wanted::default();
            let decided = decide(&formula, &lts, &translation, wanted, &Budget::default());
            let checked = decided.unwrap_or_else(|error| panic!("{text}\n{error}"));
            let checked = checked.unwrap();
            assert_eq!(checked.holds, expected, "{text}");
            guided += usize::from(checked.system.route == Route::Guided);
        });
    });
    assert!(guided > 100, "only {guided} formulas were guided");
}
