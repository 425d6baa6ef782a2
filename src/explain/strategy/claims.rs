//! What is the case at a position that the winner wins, in the user's own words.

use crate::engine::explicit::{Checked, Position};
use crate::explain::evidence::Line;
use crate::formula::system::{Node, System};
use crate::formula::tree::Kind;
use crate::lts::Lts;

/// A verdict, with what gives its positions their names.
#[derive(Clone, Copy)]
pub(crate) struct Ruling<'a> {
    pub system: &'a System,
    pub lts: &'a Lts,
    pub holds: bool,
}

impl Checked<'_> {
    pub fn ruling(&self) -> Ruling<'_> {
        Ruling {
            system: &self.system,
            lts: self.lts,
            holds: self.holds,
        }
    }
}

/// Whether the user wrote the node, and it is more than `tt` or `ff`.
pub(super) fn is_telling(ruling: Ruling, position: Position) -> bool {
    let Some(origin) = &ruling.system.origins[position.node.index()] else {
        return false;
    };
    match ruling.system.node(position.node) {
        // A proposition may have become a constant in the translation.
        Node::Junction(_, operands) if operands.is_empty() => {
            matches!(origin.tree.kind(), Kind::Proposition(_))
        }
        _ => true,
    }
}

/// `F holds` or `F fails`.
pub(crate) fn claim(ruling: Ruling, position: Position) -> String {
    let (text, positive) = match &ruling.system.origins[position.node.index()] {
        Some(origin) => (origin.text(), origin.positive),
        None => (ruling.system.describe(position.node, ruling.lts), true),
    };
    if positive == ruling.holds {
        format!("{text} holds")
    } else {
        format!("{text} fails")
    }
}

/// `F holds in S` or `F fails in S`.
pub(super) fn claim_with_state(ruling: Ruling, position: Position) -> String {
    let state = ruling.lts.state_phrase(position.state);
    format!("{} in {state}", claim(ruling, position))
}

/// The last position of the line that the user wrote, and what is the case there.
pub(crate) fn conclusion(ruling: Ruling, line: &Line) -> (Position, String) {
    let mut positions = line.stem.iter().map(|next| next.to);
    let last_telling = positions.rfind(|&position| is_telling(ruling, position));
    let position = last_telling.unwrap_or(line.start);
    (position, claim_with_state(ruling, position))
}
