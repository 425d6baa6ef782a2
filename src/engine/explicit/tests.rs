use super::*;
use crate::lts::Frontier;
use crate::testing;

const EVERYTHING: Wanted = Wanted {
    all_states: true,
    strategy: true,
};

/// A strategy wins if it stays in the winner's positions and every cycle of its plays favours the winner.
fn assert_winning(arena: Arena, solution: &Solution, root: Position) {
    use crate::formula::system::Node;
    let winner = solution.winner(root).unwrap();
    let reached = |starts: Vec<Position>, allowed: &dyn Fn(Position) -> bool| {
        let (mut seen, mut todo) = (std::collections::BTreeSet::new(), starts);
        while let Some(position) = todo.pop() {
            if allowed(position) && seen.insert(position) {
                todo.extend(solution.plays(arena, position).iter().map(|next| next.to));
            }
        }
        seen
    };
    let rank = |position: Position| match arena.system.node(position.node) {
        Node::Fixpoint { sign, rank, .. } => (*rank, Some(sign.favours())),
        _ => (u32::MAX, None),
    };
    for position in reached(vec![root], &|_| true) {
        assert_eq!(solution.winner(position), Some(winner));
        let next: Vec<Position> = solution
            .plays(arena, position)
            .iter()
            .map(|next| next.to)
            .collect();
        assert!(arena.owner(position) != winner || !next.is_empty());
        if rank(position).1 == Some(winner.opponent()) {
            assert!(!reached(next, &|other| rank(other).0 >= rank(position).0).contains(&position));
        }
    }
}

#[test]
fn both_solvers_agree_with_the_plain_iteration_and_give_winning_strategies() {
    testing::for_seeds(1500, |rng| {
        let size = if rng.u8(0..8) == 0 { 60 } else { 7 };
        let (mut lts, text) = (testing::lts(rng, size), testing::property(rng));
        if rng.u8(0..4) == 0 {
            let first = StateId::new(rng.usize(0..lts.state_count()));
            lts = lts.part(&StateSet::uniform(lts.state_count(), true), |source, _| {
                source < first
            });
            lts.frontier = Some(Frontier {
                first,
                vocabulary: crate::lts::Vocabulary::Only([].into()),
            });
        }
        let system = lower(
            &Formula::parse(&text).unwrap(),
            &lts.alphabet(),
            &Translation::default(),
        )
        .unwrap();
        let arena = Arena {
            lts: &lts,
            system: &system,
            assumed: rng.bool(),
        };
        let expected = tarski::iterate(arena, usize::MAX).0.unwrap();
        let (blocks, budget) = (system.blocks(), Budget::default());
        let roots: Vec<Position> = lts.states().map(|state| arena.root(state)).collect();
        let global = Global::solve(arena, &blocks, &roots, EVERYTHING, &budget)
            .unwrap()
            .unwrap();
        let bare = Global::solve(arena, &blocks, &[], Wanted::default(), &budget)
            .unwrap()
            .unwrap();
        assert_eq!(
            bare.values[system.root.index()],
            expected,
            "{text} on {lts:?}"
        );
        let local = Local::solve(arena, &blocks, &roots, usize::MAX, &budget)
            .unwrap()
            .unwrap();
        for solution in [
            Solution(Tables::Global(global)),
            Solution(Tables::Local(local)),
        ] {
            for &root in &roots {
                assert_eq!(
                    solution.winner(root),
                    Some(Player::winner(expected.contains(root.state))),
                    "{text} on {lts:?}"
                );
            }
            assert_winning(arena, &solution, roots[0]);
        }
    });
}

#[test]
fn an_invariant_that_is_refuted_forwards_has_the_plain_verdict_and_a_shortest_run() {
    use crate::explain::evidence::{main_line, steps};
    let mut shortcuts = 0;
    testing::for_seeds(2000, |rng| {
        let mut lts = testing::lts(rng, 12);
        lts.initial.truncate(1);
        let mut condition = || match rng.bool() {
            true => testing::formula(rng, 2, &[]),
            false => testing::pick(
                rng,
                &[
                    "<->tt",
                    "[a]ff",
                    "[a][b]ff",
                    "[a]ff or [b]ff",
                    "Pos(<b>tt)",
                    "p",
                    "not q",
                ],
            )
            .into(),
        };
        let (first, second) = (condition(), condition());
        let shapes = [
            "Inv(F)",
            "[(a + tau)*](F)",
            "WUntil(F, G)",
            "nu X. (F) and [a]((G) and [-]X) and [b]X",
        ];
        let text = testing::pick(rng, &shapes)
            .replace('F', "\0")
            .replace('G', &second)
            .replace('\0', &first);
        let formula = Formula::parse(&text).unwrap();
        let solve = |all_states| {
            check(
                &formula,
                &lts,
                Wanted {
                    all_states,
                    strategy: true,
                },
                &Budget::default(),
            )
        };
        let (whole, lone) = (solve(true).unwrap(), solve(false).unwrap());
        let expected = tarski::iterate(lone.arena(), usize::MAX).0.unwrap();
        assert_eq!(
            lone.holds,
            expected.contains(lts.initial[0]),
            "{text} on {lts:?}"
        );
        assert_winning(lone.arena(), &lone.solution, lone.starts()[0]);
        if lts
            .states()
            .any(|state| lone.solution.winner(lone.arena().root(state)).is_none())
        {
            let length = |checked| steps(&main_line(checked).unwrap().stem).len();
            assert_eq!(length(&lone), length(&whole), "{text} on {lts:?}");
            shortcuts += 1;
        }
    });
    assert!(shortcuts > 300, "{shortcuts}");
}

#[test]
fn a_ladder_of_loops_and_a_wide_state_are_solved() {
    let mut builder = crate::LtsBuilder::new();
    let states: Vec<_> = (0..4001).map(|n| builder.state(&n.to_string())).collect();
    for rung in states.windows(3).step_by(2) {
        builder
            .transition(rung[0], "c", rung[1])
            .transition(rung[1], "c", rung[0])
            .transition(rung[1], "a", rung[2]);
        builder
            .transition(states[0], "a", rung[2])
            .transition(rung[0], "a", rung[2]);
    }
    let lts = builder.build().unwrap();
    let holds = |text| {
        check(
            &Formula::parse(text).unwrap(),
            &lts,
            EVERYTHING,
            &Budget::default(),
        )
        .unwrap()
        .holds
    };
    assert!(!holds("nu X. mu Y. <a>X or <c>Y"));
    assert!(holds("mu X. [a]X"));
}
