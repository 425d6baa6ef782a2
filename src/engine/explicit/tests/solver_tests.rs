//! Both solvers against the plain iteration, with each threshold at its extremes.

use super::support::{EVERYTHING, Game, assert_winning, by_definition};
use crate::base::limits::{Budget, PARALLEL_WORK};
use crate::engine::explicit::tuning::{Path, Tuning};
use crate::engine::explicit::{Solution, Wanted, check};
use crate::engine::zielonka::Patience;
use crate::formula::{Formula, Player};
use crate::lts::{Lts, LtsBuilder, StateSet};
use crate::testing;

/// Larger than any count in a small game, and too small to overflow when multiplied by one.
const HUGE: usize = 1 << 16;

/// The bit vectors, however large the formula is.
fn bit_vectors() -> Tuning {
    Tuning {
        many_nodes: usize::MAX,
        long_sweep: usize::MAX,
        ..Tuning::default()
    }
}

pub(super) fn sweeps_alone() -> Tuning {
    Tuning {
        sweep_yield: HUGE,
        ..bit_vectors()
    }
}

/// The worklist takes over after the first sweep, and rescans every row.
pub(super) fn worklist() -> Tuning {
    Tuning {
        sweep_yield: 0,
        sweep_credit: 0,
        worklist_share: 0,
        short_row: usize::MAX,
        ..bit_vectors()
    }
}

pub(super) fn worklist_with_cursors() -> Tuning {
    Tuning {
        short_row: 0,
        ..worklist()
    }
}

/// The worklist hands back as soon as it is longer than what is open. Its cursors outlive that.
pub(super) fn worklist_and_sweeps_in_turn() -> Tuning {
    Tuning {
        worklist_share: 1,
        fewest_to_sweep: 0,
        ..worklist_with_cursors()
    }
}

/// Solves `game` in all states, with and without a strategy, and holds that against `expected`.
fn assert_solved(game: &Game, expected: &StateSet, tuning: &Tuning) {
    let roots = game.roots();
    for strategy in [true, false] {
        let wanted = Wanted {
            all_states: true,
            strategy,
        };
        let solution =
            Solution::tuned(game.arena(), &roots, wanted, &Budget::default(), tuning).unwrap();

        for &root in &roots {
            let winner = Player::winner(expected.contains(root.state));
            assert_eq!(solution.winner(root), Some(winner), "{game}");
        }
        if strategy {
            assert_winning(game.arena(), &solution, roots[0]);
        }
    }
}

/// Solves random games under `tuning`, which must take each of `taken` and none of `avoided`.
fn assert_agrees(tuning: Tuning, taken: &[Path], avoided: &[Path]) {
    testing::for_seeds(1500, |rng| {
        let game = Game::random(rng);
        assert_solved(&game, &by_definition(game.arena()), &tuning);
    });

    for &path in taken {
        assert!(tuning.took(path), "{path:?} was never taken");
    }
    for &path in avoided {
        assert!(!tuning.took(path), "{path:?} was taken");
    }
}

#[test]
fn the_bit_vectors_agree_with_the_plain_iteration() {
    let searches = [Path::SearchFirst, Path::SearchLast];
    assert_agrees(bit_vectors(), &[Path::BitVectors], &searches);
}

#[test]
fn sweeps_alone_agree() {
    assert_agrees(sweeps_alone(), &[Path::BitVectors], &[Path::Worklist]);
}

#[test]
fn the_worklist_agrees() {
    let taken = [Path::Worklist, Path::RowRescanned];
    assert_agrees(worklist(), &taken, &[Path::RowResumed, Path::SweepsResumed]);
}

#[test]
fn the_worklist_agrees_with_a_cursor_in_every_row() {
    let tuning = worklist_with_cursors();
    assert_agrees(tuning, &[Path::RowResumed], &[Path::RowRescanned]);
}

#[test]
fn the_worklist_and_sweeps_agree_when_they_take_turns() {
    let taken = [Path::SweepsResumed, Path::RowResumed];
    assert_agrees(worklist_and_sweeps_in_turn(), &taken, &[]);
}

#[test]
fn the_search_agrees_when_the_tables_are_too_large() {
    let tuning = Tuning {
        table_bytes: 0,
        ..Tuning::default()
    };
    assert_agrees(tuning, &[Path::SearchLast], &[Path::BitVectors]);
}

#[test]
fn the_search_agrees_when_it_goes_first_for_a_large_formula() {
    let tuning = Tuning {
        many_nodes: 0,
        search_cost: 1,
        ..Tuning::default()
    };
    assert_agrees(tuning, &[Path::SearchFirst], &[Path::BitVectors]);
}

#[test]
fn the_search_agrees_when_it_goes_first_for_a_formula_without_fixpoints() {
    let tuning = Tuning {
        long_sweep: 0,
        search_cost: 1,
        ..bit_vectors()
    };
    assert_agrees(tuning, &[Path::SearchFirst, Path::BitVectors], &[]);
}

#[test]
fn the_bit_vectors_agree_after_the_search_gives_up() {
    let tuning = Tuning {
        many_nodes: 0,
        search_cost: usize::MAX,
        ..Tuning::default()
    };
    let taken = [Path::SearchAbandoned, Path::BitVectors];
    assert_agrees(tuning, &taken, &[Path::SearchFirst]);
}

#[test]
fn the_search_agrees_after_the_recursion_loses_patience() {
    let few_attractions = Patience {
        attractions: 0,
        restarts: HUGE,
    };
    let few_restarts = Patience {
        attractions: HUGE,
        restarts: 1,
    };

    for patience in [few_attractions, few_restarts] {
        let tuning = Tuning {
            patience,
            ..bit_vectors()
        };
        assert_agrees(tuning, &[Path::BitVectorsAbandoned, Path::SearchLast], &[]);
    }
}

/// Copies of `lts` side by side, at least `size` states in all.
fn copies(lts: &Lts, size: usize) -> Lts {
    let mut copies = lts.clone();
    while copies.state_count() < size {
        copies = copies.union(&copies);
    }
    copies
}

/// It is the length of a [`StateSet`] that sends a sweep to all cores, so this takes real size. The
/// plain iteration runs on one copy, and so on one core.
#[test]
fn sweeps_on_all_cores_agree() {
    let formulas = [
        "nu X. mu Y. <a>X or <tau>Y",
        "mu X. nu Y. [a]X and [-a]Y and <->tt",
    ];
    testing::for_seeds(4, |rng| {
        let small = testing::lts(rng, 12);
        for text in formulas {
            let in_one_copy = by_definition(Game::new(text, small.clone()).arena());
            let game = Game::new(text, copies(&small, PARALLEL_WORK));

            let originals = game.lts.states().zip(small.states().cycle());
            let satisfying = originals
                .filter(|&(_, original)| in_one_copy.contains(original))
                .map(|(copy, _)| copy);
            let expected = StateSet::of(game.lts.state_count(), satisfying);

            let tuning = bit_vectors();
            assert_solved(&game, &expected, &tuning);
            assert!(tuning.took(Path::BitVectors));
        }
    });
}

/// Two thousand loops in a row, with a step from the first state to each.
fn ladder() -> Lts {
    let mut builder = LtsBuilder::new();
    let states: Vec<_> = (0..4001).map(|n| builder.state(&n.to_string())).collect();
    for rung in states.windows(3).step_by(2) {
        builder
            .transition(rung[0], "c", rung[1])
            .transition(rung[1], "c", rung[0])
            .transition(rung[1], "a", rung[2])
            .transition(states[0], "a", rung[2])
            .transition(rung[0], "a", rung[2]);
    }
    builder.build().unwrap()
}

#[test]
fn a_ladder_of_loops_and_a_wide_state_are_solved() {
    let lts = ladder();
    for (text, truth) in [("nu X. mu Y. <a>X or <c>Y", false), ("mu X. [a]X", true)] {
        let formula = Formula::parse(text).unwrap();
        let checked = check(&formula, &lts, EVERYTHING, &Budget::default()).unwrap();
        assert_eq!(checked.holds, truth, "{text}");
    }
}
