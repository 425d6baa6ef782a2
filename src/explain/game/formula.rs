//! The model-checking game in words. Its rules are those of [`Arena`].

use super::spot::{LONGEST_MOVE, Offer, Spot};
use crate::engine::explicit::{Arena, Position};
use crate::explain::words::step_in_words;
use crate::formula::Player;
use crate::formula::system::Node;
use crate::formula::tree::Sign;
use crate::lts::{Step, Strength};

/// The attacker's choice of an initial state.
pub(super) fn openings(arena: Arena) -> Vec<Offer> {
    let mut offers = Vec::new();
    for &state in &arena.lts.initial {
        let text = format!("start in {}", arena.lts.state_name(state));
        offers.push((text, Spot::Formula(arena.root(state))));
    }
    offers
}

/// The moves from `position`: steps of the model, or operands.
pub(super) fn moves(arena: Arena, position: Position) -> Vec<Offer> {
    let lts = arena.lts;
    let mut offers = Vec::new();
    for next in arena.moves(position) {
        let text = match next.label {
            Some(label) => {
                let stride = (position.state, Step::new(label, next.to.state));
                step_in_words(lts, stride, Strength::Strong, LONGEST_MOVE)
            }
            None => arena.system.describe(next.to.node, lts),
        };
        offers.push((text, Spot::Formula(next.to)));
    }
    offers
}

/// `F in S`.
pub(super) fn describe(arena: Arena, position: Position) -> String {
    let subformula = arena.system.describe(position.node, arena.lts);
    format!("{subformula} in {}", arena.lts.state_phrase(position.state))
}

/// Whether the moves from `position` are steps of the model.
pub(super) fn is_modal(arena: Arena, position: Position) -> bool {
    matches!(arena.system.node(position.node), Node::Modal(..))
}

/// Who wins by going round `cycle` for ever, and why.
pub(super) fn judge_loop(arena: Arena, cycle: &[Spot]) -> Option<(Player, String)> {
    let mut fixpoints = Vec::new();
    for spot in cycle {
        if let Spot::Formula(position) = *spot
            && let Node::Fixpoint { sign, rank, .. } = *arena.system.node(position.node)
        {
            fixpoints.push((rank, sign, position.node));
        }
    }
    let (_, sign, outermost) = fixpoints.into_iter().min_by_key(|&(rank, ..)| rank)?;

    let name = arena.system.describe(outermost, arena.lts);
    let kind = match sign {
        Sign::Least => "least",
        Sign::Greatest => "greatest",
    };
    let reason = format!(
        "this position has come before, and the outermost fixpoint on the loop, {name}, \
         is a {kind} one"
    );
    Some((sign.favours(), reason))
}
