//! The (bi)simulation game in words. Its rules are those of `relation::rules`.

use super::spot::{LONGEST_MOVE, Offer, Spot};
use crate::explain::words::step_in_words;
use crate::lts::{StateId, Step, Strength};
use crate::relation::rules::{Pair, Rules};
use crate::relation::{Question, Side, Sides};

/// The sides on which the attacker may pick the first state. Between two lone initial states of a
/// bisimulation game the choice means nothing, and is left out.
pub(super) fn opening_sides(sides: &Sides, question: Question) -> Vec<Side> {
    let mut lower = question.lower_sides();
    if question.relation.is_symmetric() && sides.lts.initial.len() <= 2 {
        lower.retain(|&side| side == Side::Left);
    }
    lower
}

/// The pairs of initial states at which a play can open, the attacker's pick first.
pub(super) fn opening_pairs(sides: &Sides, lower: &[Side]) -> impl Iterator<Item = Pair> {
    let picks = lower.iter().flat_map(|&side| &sides.initial[side as usize]);
    picks.flat_map(|&picked| {
        rivals(sides, picked)
            .iter()
            .map(move |&rival| [picked, rival])
    })
}

/// The initial states of the side that `picked` is not on.
fn rivals(sides: &Sides, picked: StateId) -> &[StateId] {
    &sides.initial[sides.side_of(picked).other() as usize]
}

/// The moves from `spot`. The attacker may open on the `lower` sides.
pub(super) fn moves(rules: &Rules, lower: &[Side], spot: Spot) -> Vec<Offer> {
    let sides = rules.sides;
    let mut offers = Vec::new();
    match spot {
        Spot::Start => {
            for &side in lower {
                for &state in &sides.initial[side as usize] {
                    offers.push((start_text(sides, state), Spot::Picked(state)));
                }
            }
        }
        Spot::Picked(picked) => {
            for &rival in rivals(sides, picked) {
                offers.push((start_text(sides, rival), Spot::Pair([picked, rival])));
            }
        }
        Spot::Pair(pair) if rules.agree(pair) => {
            for (side, step) in rules.challenges(pair) {
                let text = step_text(sides, pair[side as usize], step, Strength::Strong);
                offers.push((text, Spot::Challenge(pair, side, step)));
            }
        }
        Spot::Challenge(pair, side, step) => {
            let other = side.other() as usize;
            for [next, _] in rules.answers(pair, side, step) {
                let answer = Step::new(step.label(), next[other]);
                let text = step_text(sides, pair[other], answer, rules.relation.strength());
                offers.push((text, Spot::Pair(next)));
            }
        }
        Spot::Pair(_) | Spot::Formula(_) => {}
    }
    offers
}

/// `left: start in P`.
fn start_text(sides: &Sides, state: StateId) -> String {
    let side = sides.side_of(state);
    format!("{side}: start in {}", sides.lts.state_name(state))
}

/// `left: -a-> P`, or for a weak step `left: =a=> P`.
fn step_text(sides: &Sides, source: StateId, step: Step, strength: Strength) -> String {
    let side = sides.side_of(source);
    let words = step_in_words(&sides.lts, (source, step), strength, LONGEST_MOVE);
    format!("{side}: {words}")
}

/// The states on the board, and the action that waits for an answer.
pub(super) fn describe(sides: &Sides, spot: Spot) -> String {
    let mut states = Vec::new();
    for state in spot.states() {
        let side = sides.side_of(state);
        states.push(format!("{side} {}", sides.lts.state_name(state)));
    }

    let mut text = states.join("  |  ");
    if let Spot::Challenge(.., step) = spot
        && !sides.lts.is_kripke()
    {
        text += &format!(", to answer {}", sides.lts.labels.name(step.label()));
    }
    text
}
