//! Proofs from what the engines found.

use super::{Proof, Strategy};
use crate::base::{Error, Result};
use crate::engine::explicit::Checked;
use crate::explain::strategy::each_play;
use crate::explain::{Comparer, Judgement};
use crate::formula::Player;
use crate::lts::{Lts, StateId, Strength};
use crate::relation::{Decision, Grounds, Relation};

pub(crate) fn strategy(checked: &Checked, property: usize) -> Strategy {
    let (arena, mut moves) = (checked.arena(), Vec::new());
    each_play(checked, None, |from, plays| {
        if let [next] = plays
            && arena.owner(from) == Player::winner(checked.holds)
            && arena.moves(from).nth(1).is_some()
        {
            moves.push([from.node.0, from.state.0, next.to.node.0, next.to.state.0]);
        }
    });
    let explored = checked
        .lts
        .frontier
        .as_ref()
        .map(|frontier| frontier.first.index());
    Strategy {
        property,
        truth: checked.holds,
        explored,
        instances: checked.instances,
        start: checked.starts()[0].state.0,
        moves,
    }
}

pub(crate) fn comparison(
    comparer: &Comparer,
    relation: Relation,
    decision: &Decision,
    comparison: &Judgement,
) -> Result<Proof> {
    // The two sides hold only the reachable states, in their order.
    let classes = |class: &dyn Fn(StateId) -> u32| {
        let mut states = comparer.sides.lts.states();
        comparer.models.each_ref().map(|lts: &Lts| {
            let reachable = lts.reachable();
            lts.states()
                .map(|state| {
                    reachable
                        .contains(state)
                        .then(|| states.next())
                        .flatten()
                        .map(|s| class(decision.image(s)))
                })
                .collect()
        })
    };
    let (mut groups, mut pairs) = (Vec::new(), Vec::new());
    let classes = match (
        &decision.grounds,
        comparison.distinction(),
        decision.unmatched,
    ) {
        (Grounds::Counterexample(lts, found), _, Some((side, _))) => {
            let held = |state| lts.propositions(state).map(Into::into).collect();
            let steps = found
                .steps
                .iter()
                .map(|&(label, state)| (lts.labels.name(label).into(), held(state)))
                .collect();
            return Ok(Proof::Trace {
                side,
                start: held(found.start),
                steps,
            });
        }
        (_, Some(distinction), _) => {
            return Ok(Proof::Formula {
                text: distinction.formula.to_string(),
                holds_in: distinction.holds_in,
            });
        }
        (
            Grounds::Levels(_, partition, Strength::Strong) | Grounds::Branching(_, partition),
            ..,
        ) => classes(&|state| partition.block(state).0),
        (Grounds::Levels(lts, partition, Strength::Weak), ..) => {
            groups.extend(lts.states().map(|class| partition.block(class).0));
            classes(&|class| class.0)
        }
        (Grounds::Simulation(game), ..) => {
            pairs.extend(
                game.standing()
                    .filter(|(low, high)| low != high)
                    .map(|(low, high)| [low.0, high.0]),
            );
            classes(&|class| class.0)
        }
        _ => {
            let error = Error::input(format!(
                "no certificate is written: for {relation} only a failure has one"
            ));
            return Err(error.help(
                "a simulation or a bisimulation that holds has one, and implies the traces",
            ));
        }
    };
    Ok(Proof::Relation {
        classes,
        groups,
        pairs,
    })
}
