//! What is the case at a position that the winner wins, in the user's own words.

use crate::engine::explicit::{Checked, Position};
use crate::explain::evidence::Line;
use crate::formula::system::Node;
use crate::formula::tree::Kind;

/// Whether the user wrote the node, and it is more than `tt` or `ff`.
pub(super) fn is_telling(checked: &Checked, position: Position) -> bool {
    let Some(origin) = &checked.system.origins[position.node.index()] else {
        return false;
    };
    match checked.system.node(position.node) {
        // A proposition may have become a constant in the translation.
        Node::Junction(_, operands) if operands.is_empty() => {
            matches!(origin.tree.kind(), Kind::Proposition(_))
        }
        _ => true,
    }
}

/// `F holds` or `F fails`.
pub(crate) fn claim(checked: &Checked, position: Position) -> String {
    let (text, positive) = match &checked.system.origins[position.node.index()] {
        Some(origin) => (origin.text(), origin.positive),
        None => (checked.system.describe(position.node, checked.lts), true),
    };
    if positive == checked.holds {
        format!("{text} holds")
    } else {
        format!("{text} fails")
    }
}

/// `F holds in S` or `F fails in S`.
pub(super) fn claim_with_state(checked: &Checked, position: Position) -> String {
    let state = checked.lts.state_phrase(position.state);
    format!("{} in {state}", claim(checked, position))
}

/// The last position of the line that the user wrote, and what is the case there.
pub(crate) fn conclusion(checked: &Checked, line: &Line) -> (Position, String) {
    let mut positions = line.stem.iter().map(|next| next.to);
    let last_telling = positions.rfind(|&position| is_telling(checked, position));
    let position = last_telling.unwrap_or(line.start);
    (position, claim_with_state(checked, position))
}
