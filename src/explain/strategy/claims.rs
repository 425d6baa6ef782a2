//! What is the case at a position that the winner wins, in the user's own words.

use std::fmt;

use crate::engine::explicit::{Checked, Position};
use crate::explain::evidence::Line;
use crate::explain::words::listed;
use crate::formula::Player;
use crate::formula::system::{Node, NodeId, System};
use crate::formula::tree::{Kind, Mode};
use crate::lts::{LabelSet, Lts};

/// A verdict, with what gives its positions their names.
#[derive(Clone, Copy)]
pub(crate) struct Ruling<'a> {
    pub system: &'a System,
    pub lts: &'a Lts,
    pub holds: bool,
}

impl Ruling<'_> {
    pub fn winner(self) -> Player {
        Player::winner(self.holds)
    }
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
pub(super) fn is_telling(ruling: Ruling, id: NodeId) -> bool {
    let Some(origin) = &ruling.system.origins[id.index()] else {
        return false;
    };
    match ruling.system.node(id) {
        // A proposition may have become a constant in the translation.
        Node::Junction(_, operands) if operands.is_empty() => {
            matches!(origin.tree.kind(), Kind::Proposition(_))
        }
        _ => true,
    }
}

/// A subformula with its truth. It displays as `F holds` or `F fails`.
#[derive(PartialEq)]
pub(crate) struct Fact {
    pub text: String,
    pub holds: bool,
    /// If it says that one of a few actions is possible: those.
    pub possible: Option<String>,
}

impl Fact {
    /// What is the case wherever the winner wins the node.
    pub fn of(ruling: Ruling, id: NodeId) -> Fact {
        let (text, positive) = match &ruling.system.origins[id.index()] {
            Some(origin) => (origin.text(), origin.positive),
            None => (ruling.system.describe(id, ruling.lts), true),
        };
        Fact {
            text,
            holds: positive == ruling.holds,
            possible: offered(ruling, id).and_then(|labels| some_actions(labels, ruling.lts)),
        }
    }
}

/// The actions of a set that lists them, as `a or b`.
pub(super) fn some_actions(labels: &LabelSet, lts: &Lts) -> Option<String> {
    const NAMED: usize = 3;
    let members = labels.members().filter(|members| !members.is_empty())?;
    let shown = members.iter().take(NAMED + 1);
    let names: Vec<&str> = shown.map(|&id| lts.labels.name(id)).collect();
    Some(listed(&names, "or", NAMED))
}

/// The labels of which a state can do one, if that is what winning the node means.
pub(super) fn offered(ruling: Ruling<'_>, id: NodeId) -> Option<&LabelSet> {
    bare_modality(ruling.system, id, Mode::Any.under(ruling.holds))
}

/// The same for labels that it cannot do.
pub(super) fn refused(ruling: Ruling<'_>, id: NodeId) -> Option<&LabelSet> {
    bare_modality(ruling.system, id, Mode::All.under(ruling.holds))
}

/// The labels of `<L>tt` or of `[L]ff`, whichever `mode` asks for.
fn bare_modality(system: &System, id: NodeId, mode: Mode) -> Option<&LabelSet> {
    match system.node(id) {
        Node::Modal(own, labels, body) if *own == mode => {
            let constant = Node::Junction(mode.dual(), Box::default());
            (*system.node(*body) == constant).then_some(labels)
        }
        _ => None,
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let verb = if self.holds { "holds" } else { "fails" };
        write!(f, "{} {verb}", self.text)
    }
}

/// The last position of the line that the user wrote.
pub(super) fn last_telling(ruling: Ruling, line: &Line) -> Position {
    let mut positions = line.stem.iter().map(|next| next.to);
    let found = positions.rfind(|position| is_telling(ruling, position.node));
    found.unwrap_or(line.start)
}

/// Where the reason goes on from a line that is not complete: in its last state, and after the
/// winner's last choice.
pub(crate) fn sequel(ruling: Ruling, line: &Line) -> Position {
    let here = line.in_last_state();
    let end = here[here.len() - 1];

    let mut fallback = end;
    for pair in here.windows(2).rev() {
        match ruling.system.node(pair[0].node) {
            Node::Fixpoint { .. } => return pair[0],
            Node::Junction(mode, operands)
                if operands.len() > 1 && Player::choosing(*mode) == ruling.winner() =>
            {
                break;
            }
            _ => fallback = pair[0],
        }
    }
    fallback
}

/// Where the reason begins for a line without steps: behind the winner's first choices, as long as
/// that passes over nothing.
pub(crate) fn opening(ruling: Ruling, line: &Line) -> Position {
    let goal = sequel(ruling, line);
    if !is_telling(ruling, goal.node) {
        return line.start;
    }
    for position in line.in_last_state() {
        if position == goal {
            break;
        }
        if let Node::Junction(mode, operands) = ruling.system.node(position.node)
            && operands.len() > 1
            && Player::choosing(*mode) != ruling.winner()
        {
            return line.start;
        }
    }
    goal
}
