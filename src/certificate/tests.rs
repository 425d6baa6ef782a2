use super::*;
use crate::base::limits::Budget;
use crate::engine::explicit::{Wanted, check};
use crate::explain::Comparer;
use crate::formula::{Formula, lower};
use crate::relation::Question;
use crate::testing;

#[test]
fn a_strategy_is_accepted_where_it_was_made_and_never_for_a_false_claim() {
    let mut refused = 0;
    testing::for_seeds(600, |rng| {
        let ((lts, other), formula) = (
            testing::similar_pair(rng, 4),
            Formula::parse(&testing::property(rng)).unwrap(),
        );
        let checked = check(
            &formula,
            &lts,
            Wanted {
                strategy: true,
                all_states: false,
            },
            &Budget::default(),
        )
        .unwrap();
        let mut proof = write::strategy(&checked, 0);
        assert_eq!(
            verify_strategy(&lts, &checked.system, &proof),
            Ok(()),
            "{formula} {lts:?}"
        );
        if crate::check(&other, &formula).unwrap().holds() != proof.truth {
            assert!(
                verify_strategy(
                    &other,
                    &lower(&formula, &other.alphabet(), &Default::default()).unwrap(),
                    &proof
                )
                .is_err()
            );
            refused += 1;
        }
        // A move to a lost position makes the proof wrong.
        let arena = checked.arena();
        for entry in &mut proof.moves {
            let from = crate::engine::explicit::Position {
                node: crate::formula::system::NodeId(entry[0]),
                state: crate::StateId(entry[1]),
            };
            if let Some(bad) = arena
                .moves(from)
                .find(|next| checked.solution.winner(next.to) == Some(arena.owner(from).opponent()))
            {
                (entry[2], entry[3]) = (bad.to.node.0, bad.to.state.0);
                assert!(verify_strategy(&lts, &checked.system, &proof).is_err());
                break;
            }
        }
        // The opposite claim has no proof, whatever its moves.
        let mut opposite = Strategy {
            truth: !proof.truth,
            moves: Vec::new(),
            ..proof
        };
        for (node, state) in (0..checked.system.nodes.len() as u32)
            .flat_map(|node| lts.states().map(move |state| (node, state)))
        {
            let chosen = rng.choice(Vec::from_iter(arena.moves(
                crate::engine::explicit::Position {
                    node: crate::formula::system::NodeId(node),
                    state,
                },
            )));
            opposite
                .moves
                .extend(chosen.map(|next| [node, state.0, next.to.node.0, next.to.state.0]));
        }
        assert!(verify_strategy(&lts, &checked.system, &opposite).is_err());
    });
    assert!(refused > 10);
}

#[test]
fn a_comparison_is_accepted_where_it_was_made_and_never_for_a_false_claim() {
    let mut refused = 0;
    testing::for_seeds(80, |rng| {
        let ((left, right), budget, preorder) =
            (testing::similar_pair(rng, 4), Budget::default(), rng.bool());
        let mut changed = right.part(
            &crate::lts::StateSet::uniform(right.state_count(), true),
            |s, step| (s.0 + step.state().0) % 5 != 1,
        );
        changed.initial = right.initial.clone();
        let question = |relation| Question {
            relation,
            below: preorder.then_some(Side::Left),
        };
        let comparers =
            [&right, &changed].map(|other| Comparer::new(&left, other, &budget).unwrap());
        let truths = comparers.each_ref().map(|c| {
            Vec::from_iter(
                Relation::all().map(|r| c.decide(question(r)).unwrap().unmatched.is_none()),
            )
        });
        for relation in Relation::all() {
            let decision = comparers[0].decide(question(relation)).unwrap();
            let comparison = comparers[0].explain(question(relation), &decision).unwrap();
            let Ok(proof) = write::comparison(&comparers[0], relation, &decision, &comparison)
            else {
                continue;
            };
            let holds = comparison.holds();
            assert_eq!(
                verify_comparison([&left, &right], relation, preorder, holds, &proof),
                Ok(()),
                "{relation} {left:?} {right:?}"
            );
            for (claimed, which) in Relation::all().flat_map(|claimed| [(claimed, 0), (claimed, 1)])
            {
                if truths[which][claimed as usize] != holds {
                    assert!(
                        verify_comparison(
                            comparers[which].models.each_ref(),
                            claimed,
                            preorder,
                            holds,
                            &proof
                        )
                        .is_err(),
                        "{relation} as {claimed}"
                    );
                    refused += 1;
                }
            }
        }
    });
    assert!(refused > 1000);
}
