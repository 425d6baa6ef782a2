//! Proofs from what the engines found. Nothing here is trusted: the checker has the last word.

use super::format::{Proof, Strategy};
use crate::base::{Error, Result};
use crate::engine::explicit::Checked;
use crate::explain::strategy::each_play;
use crate::explain::{Comparer, Judgement};
use crate::formula::Player;
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::relation::{Decision, Grounds, Relation, Side};

/// The winner's strategy, as the proof of the property with this number.
pub(crate) fn strategy(checked: &Checked, property: usize) -> Strategy {
    let arena = checked.arena();
    let winner = Player::winner(checked.holds);

    let mut moves = Vec::new();
    each_play(checked, None, |from, plays| {
        // The checker finds a move by itself where there is only one.
        if let [next] = plays
            && arena.owner(from) == winner
            && (arena.system.node(from.node).children().len() > 1
                || arena.moves(from).nth(1).is_some())
        {
            moves.push([from.node.0, from.state.0, next.to.node.0, next.to.state.0]);
        }
    });

    let frontier = checked.lts.frontier.as_ref();
    Strategy {
        property,
        truth: checked.holds,
        explored: frontier.map(|frontier| frontier.first.index()),
        instances: checked.instances,
        route: checked.system.route,
        fairness_apart: checked.system.fairness_premises > 0,
        start: checked.starts()[0].state.0,
        moves,
    }
}

/// The proof of a comparison's verdict. An inclusion of traces or failures that holds has none.
pub(crate) fn comparison(
    comparer: &Comparer,
    relation: Relation,
    decision: &Decision,
    judgement: &Judgement,
) -> Result<Proof> {
    if let Grounds::Counterexample(lts, found) = &decision.grounds
        && let Some((side, _)) = decision.unmatched
        && !relation.is_simulation()
    {
        return Ok(trace(lts, side, found.start, &found.steps));
    }

    if let Some(distinction) = judgement.distinction() {
        if distinction.trail.is_some() {
            let message =
                "no certificate is written: a formula that it can hold would be too large";
            return Err(Error::input(message));
        }
        return Ok(Proof::Formula {
            text: distinction.formula.to_string(),
            holds_in: distinction.holds_in,
        });
    }

    likeness(comparer, decision).ok_or_else(|| {
        let message = format!("no certificate is written: for {relation} only a failure has one");
        Error::input(message)
            .help("a simulation or a bisimulation that holds has one, and implies the traces")
    })
}

/// The trace of a run of `side`.
fn trace(lts: &Lts, side: Side, start: StateId, run: &[(LabelId, StateId)]) -> Proof {
    let mut steps = Vec::new();
    for &(label, state) in run {
        steps.push((lts.labels.name(label).into(), propositions(lts, state)));
    }

    Proof::Trace {
        side,
        start: propositions(lts, start),
        steps,
    }
}

fn propositions(lts: &Lts, state: StateId) -> Vec<String> {
    lts.propositions(state).map(String::from).collect()
}

/// The bisimulation or the simulation, if the engine found one.
fn likeness(comparer: &Comparer, decision: &Decision) -> Option<Proof> {
    let mut groups = Vec::new();
    let mut pairs = Vec::new();

    let classes = match &decision.grounds {
        Grounds::Levels(_, partition, Strength::Strong) | Grounds::Branching(_, partition) => {
            classes(comparer, |state| partition.block(decision.image(state)).0)
        }
        // In these two cases the engine worked on a quotient, whose states are the classes.
        Grounds::Levels(quotient, partition, Strength::Weak) => {
            groups.extend(quotient.states().map(|class| partition.block(class).0));
            classes(comparer, |state| decision.image(state).0)
        }
        Grounds::Simulation(game) => {
            let distinct = game.standing().filter(|(low, high)| low != high);
            pairs.extend(distinct.map(|(low, high)| [low.0, high.0]));
            classes(comparer, |state| decision.image(state).0)
        }
        _ => return None,
    };

    Some(Proof::Relation {
        classes,
        groups,
        pairs,
    })
}

/// For each state of each model its class, which `class_of` gives for a state of the two sides.
fn classes(comparer: &Comparer, class_of: impl Fn(StateId) -> u32) -> [Vec<Option<u32>>; 2] {
    // The two sides hold only the reachable states, in their order.
    let mut compared = comparer.sides.lts.states();

    comparer.models.each_ref().map(|model: &Lts| {
        let mut classes = vec![None; model.state_count()];
        for state in model.reachable().iter() {
            classes[state.index()] = compared.next().map(&class_of);
        }
        classes
    })
}
