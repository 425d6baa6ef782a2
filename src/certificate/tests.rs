//! The checker accepts what the engines prove, and no proof of a false claim.

use fastrand::Rng;

use super::{Strategy, verify_comparison, verify_strategy, write};
use crate::base::limits::Budget;
use crate::engine::explicit::{Checked, Move, Position, Wanted, check};
use crate::explain::Comparer;
use crate::formula::system::NodeId;
use crate::formula::{Formula, Translation, lower};
use crate::lts::{Lts, StateId, StateSet};
use crate::relation::{Question, Relation, Side};
use crate::testing;

const WITH_STRATEGY: Wanted = Wanted {
    strategy: true,
    all_states: false,
};

fn stored(from: Position, next: Move) -> [u32; 4] {
    [from.node.0, from.state.0, next.to.node.0, next.to.state.0]
}

/// `proof` with one move turned to a lost position, if there is such a move.
fn with_a_losing_move(checked: &Checked, proof: &Strategy) -> Option<Strategy> {
    let arena = checked.arena();
    for (index, &[node, state, ..]) in proof.moves.iter().enumerate() {
        let from = Position {
            node: NodeId(node),
            state: StateId(state),
        };
        let opponent = arena.owner(from).opponent();
        for next in arena.moves(from) {
            if checked.solution.winner(next.to) == Some(opponent) {
                let mut spoilt = proof.clone();
                spoilt.moves[index] = stored(from, next);
                return Some(spoilt);
            }
        }
    }
    None
}

/// A random strategy for the claim opposite to that of `proof`.
fn opposite(rng: &mut Rng, checked: &Checked, proof: &Strategy) -> Strategy {
    let mut moves = Vec::new();
    for node in (0..checked.system.nodes.len() as u32).map(NodeId) {
        for state in checked.lts.states() {
            let from = Position { node, state };
            let options: Vec<Move> = checked.arena().moves(from).collect();
            if let Some(next) = rng.choice(options) {
                moves.push(stored(from, next));
            }
        }
    }

    Strategy {
        truth: !proof.truth,
        moves,
        ..*proof
    }
}

#[test]
fn a_strategy_is_accepted_where_it_was_made_and_never_for_a_false_claim() {
    let mut refused = 0;
    testing::for_seeds(600, |rng| {
        let (lts, other) = testing::similar_pair(rng, 4);
        let formula = Formula::parse(&testing::property(rng)).unwrap();
        let checked = check(&formula, &lts, WITH_STRATEGY, &Budget::default()).unwrap();
        let proof = write::strategy(&checked, 0);

        let outcome = verify_strategy(&lts, &checked.system, &proof);
        assert_eq!(outcome, Ok(()), "{formula} {lts:?}");

        if crate::check(&other, &formula).unwrap().holds() != proof.truth {
            let system = lower(&formula, &other.alphabet(), &Translation::default()).unwrap();
            assert!(verify_strategy(&other, &system, &proof).is_err());
            refused += 1;
        }

        if let Some(spoilt) = with_a_losing_move(&checked, &proof) {
            assert!(verify_strategy(&lts, &checked.system, &spoilt).is_err());
        }

        let opposite = opposite(rng, &checked, &proof);
        assert!(verify_strategy(&lts, &checked.system, &opposite).is_err());
    });
    assert!(refused > 10);
}

/// `lts` without about one transition in five.
fn thinned(lts: &Lts) -> Lts {
    let all = StateSet::uniform(lts.state_count(), true);
    let mut thinned = lts.part(&all, |source, step| (source.0 + step.state().0) % 5 != 1);
    thinned.initial = lts.initial.clone();
    thinned
}

fn question(relation: Relation, preorder: bool) -> Question {
    Question {
        relation,
        below: preorder.then_some(Side::Left),
    }
}

/// The relations that hold between the two models of `comparer`.
fn relations_that_hold(comparer: &Comparer, preorder: bool) -> Vec<Relation> {
    let mut holding = Vec::new();
    for relation in Relation::all() {
        let decision = comparer.decide(question(relation, preorder)).unwrap();
        if decision.unmatched.is_none() {
            holding.push(relation);
        }
    }
    holding
}

#[test]
fn a_comparison_is_accepted_where_it_was_made_and_never_for_a_false_claim() {
    let mut refused = 0;
    testing::for_seeds(80, |rng| {
        let (left, right) = testing::similar_pair(rng, 4);
        let preorder = rng.bool();
        let changed = thinned(&right);
        let budget = Budget::default();
        let comparers = [&right, &changed].map(|lts| Comparer::new(&left, lts, &budget).unwrap());
        let truths = comparers
            .each_ref()
            .map(|comparer| relations_that_hold(comparer, preorder));

        let prover = &comparers[0];
        for relation in Relation::all() {
            let question = question(relation, preorder);
            let decision = prover.decide(question).unwrap();
            let judgement = prover.explain(question, &decision).unwrap();
            let Ok(proof) = write::comparison(prover, relation, &decision, &judgement) else {
                continue;
            };

            let holds = judgement.holds();
            let outcome = verify_comparison([&left, &right], relation, preorder, holds, &proof);
            assert_eq!(outcome, Ok(()), "{relation} {left:?} {right:?}");

            for (comparer, holding) in comparers.iter().zip(&truths) {
                let models = comparer.models.each_ref();
                for claimed in Relation::all().filter(|other| holding.contains(other) != holds) {
                    let outcome = verify_comparison(models, claimed, preorder, holds, &proof);
                    assert!(outcome.is_err(), "{relation} as {claimed}");
                    refused += 1;
                }
            }
        }
    });
    assert!(refused > 1000);
}
