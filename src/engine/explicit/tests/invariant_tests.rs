//! The search forwards for a violated invariant.

use fastrand::Rng;

use super::support::{EVERYTHING, Game, assert_winning, by_definition};
use crate::base::limits::Budget;
use crate::engine::explicit::tuning::{Path, Tuning};
use crate::engine::explicit::{Checked, Solution, Wanted, check};
use crate::explain::evidence::{main_line, steps};
use crate::formula::{Formula, Player};
use crate::testing;

const FROM_THE_START: Wanted = Wanted {
    all_states: false,
    strategy: true,
};

fn condition(rng: &mut Rng) -> String {
    let usual = [
        "<->tt",
        "[a]ff",
        "[a][b]ff",
        "[a]ff or [b]ff",
        "Pos(<b>tt)",
        "p",
        "not q",
    ];
    if rng.bool() {
        return testing::formula(rng, 2, &[]);
    }
    testing::pick(rng, &usual).into()
}

fn invariant(rng: &mut Rng) -> String {
    let first = condition(rng);
    let second = condition(rng);
    match rng.usize(0..4) {
        0 => format!("Inv({first})"),
        1 => format!("[(a + tau)*]({first})"),
        2 => format!("WUntil({first}, {second})"),
        _ => format!("nu X. ({first}) and [a](({second}) and [-]X) and [b]X"),
    }
}

fn run_length(checked: &Checked) -> usize {
    steps(&main_line(checked).unwrap().stem).len()
}

/// The search leaves the states that are not on its play undecided.
fn was_refuted_forwards(checked: &Checked) -> bool {
    let mut roots = checked
        .lts
        .states()
        .map(|state| checked.arena().root(state));
    roots.any(|root| checked.solution.winner(root).is_none())
}

#[test]
fn an_invariant_that_is_refuted_forwards_has_the_plain_verdict_and_a_shortest_run() {
    let mut shortcuts = 0;
    testing::for_seeds(2000, |rng| {
        let mut lts = testing::lts(rng, 12);
        lts.initial.truncate(1);
        let text = invariant(rng);
        let formula = Formula::parse(&text).unwrap();
        let whole = check(&formula, &lts, EVERYTHING, &Budget::default()).unwrap();
        let lone = check(&formula, &lts, FROM_THE_START, &Budget::default()).unwrap();

        let expected = by_definition(lone.arena()).contains(lts.initial[0]);
        assert_eq!(lone.holds, expected, "{text} on {lts:?}");
        assert_winning(lone.arena(), &lone.solution, lone.starts()[0]);

        if was_refuted_forwards(&lone) {
            assert_eq!(run_length(&lone), run_length(&whole), "{text} on {lts:?}");
            shortcuts += 1;
        }
    });
    assert!(shortcuts > 300, "{shortcuts}");
}

#[test]
fn a_search_that_runs_out_of_room_leaves_the_invariant_to_the_attractor() {
    let tuning = Tuning {
        free_visits: 0,
        ..Tuning::default()
    };

    testing::for_seeds(1000, |rng| {
        let game = Game::new(&invariant(rng), testing::lts(rng, 12));
        let arena = game.arena();
        let root = arena.root(game.lts.initial[0]);
        let solution =
            Solution::tuned(arena, &[root], FROM_THE_START, &Budget::default(), &tuning).unwrap();

        let winner = Player::winner(by_definition(arena).contains(root.state));
        assert_eq!(solution.winner(root), Some(winner), "{game}");
        assert_winning(arena, &solution, root);
    });
    assert!(tuning.took(Path::InvariantAbandoned));
    assert!(tuning.took(Path::InvariantRefuted));
}
