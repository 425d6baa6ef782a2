//! The top of the winner's strategy as an indented tree of claims.

use super::claims::{claim, claim_with_state, is_telling};
use crate::base::Setting;
use crate::engine::explicit::{Checked, Move, Position};
use crate::explain::evidence::Visited;
use crate::formula::system::Node;
use crate::lts::LabelId;

/// The tree is cut after this many lines.
const MOST_LINES: usize = 40;
/// A line that is indented this far does not show what supports it.
const GREATEST_DEPTH: usize = 14;

/// A line of the tree.
struct Branch {
    /// The action, if a step of the model leads here.
    label: Option<LabelId>,
    /// Several where they would read alike: those of an automaton, after one step. Never empty.
    positions: Vec<Position>,
}

impl Branch {
    fn new(label: Option<LabelId>, position: Position) -> Branch {
        Branch {
            label,
            positions: vec![position],
        }
    }

    /// Whether a line for this move would read the same.
    fn reads_like(&self, next: Move, checked: &Checked) -> bool {
        let own = self.positions[0];
        if self.label != next.label || own.state != next.to.state {
            return false;
        }
        own.node == next.to.node
            || !is_telling(checked.ruling(), own) && !is_telling(checked.ruling(), next.to)
    }

    /// The line, without its indentation and its closing remark.
    fn text(&self, checked: &Checked, depth: usize) -> String {
        let position = self.positions[0];
        let Some(label) = self.label else {
            if depth == 0 {
                return claim_with_state(checked.ruling(), position);
            }
            return claim(checked.ruling(), position);
        };

        let action = checked.lts.labels.name(label);
        let state = checked.lts.state_name(position.state);
        if is_telling(checked.ruling(), position) {
            format!("-{action}-> {state}: {}", claim(checked.ruling(), position))
        } else {
            format!("-{action}-> {state}")
        }
    }

    /// Marks the positions as shown, and tells whether any of them was not yet.
    fn show(&self, shown: &mut Visited) -> bool {
        let mut is_new = false;
        for &position in &self.positions {
            is_new |= shown.insert(position);
        }
        is_new
    }
}

/// One line for each subformula in each state, indented under what it supports.
pub(crate) fn tree(checked: &Checked, roots: &[Position]) -> Vec<String> {
    let mut todo = Vec::new();
    for &root in roots.iter().rev() {
        todo.push((Branch::new(None, root), 0));
    }

    let mut lines = Vec::new();
    let mut shown = Visited::default();
    while let Some((branch, depth)) = todo.pop() {
        if lines.len() == MOST_LINES {
            lines.push(format!(
                "… and so on; {} writes all of it",
                Setting::Evidence
            ));
            break;
        }

        let mut text = branch.text(checked, depth);
        let supports = supports(checked, &branch.positions);
        if supports.is_empty() {
            if is_written_modality(checked, branch.positions[0]) {
                text += ": there is no such step";
            }
        } else if depth == GREATEST_DEPTH {
            text += " …";
        } else if branch.show(&mut shown) {
            for support in supports.into_iter().rev() {
                todo.push((support, depth + 1));
            }
        } else {
            text += " (as above)";
        }
        lines.push("  ".repeat(depth) + &text);
    }
    lines
}

/// Whether the position is at a diamond or a box of the user's.
fn is_written_modality(checked: &Checked, position: Position) -> bool {
    matches!(checked.system.node(position.node), Node::Modal(..))
        && is_telling(checked.ruling(), position)
}

/// The next steps and subformulas of the user's that the strategy reaches from `positions`. It
/// stops when there are more than the tree can show.
fn supports(checked: &Checked, positions: &[Position]) -> Vec<Branch> {
    let mut branches: Vec<Branch> = Vec::new();
    let mut todo = positions.to_vec();
    let mut seen = Visited::default();
    while let Some(position) = todo.pop() {
        for next in checked.solution.plays(checked.arena(), position) {
            // A node that the translation made gets no line; look through it.
            if next.label.is_none() && !is_telling(checked.ruling(), next.to) {
                if seen.insert(next.to) {
                    todo.push(next.to);
                }
                continue;
            }

            let alike = branches
                .iter_mut()
                .find(|branch| branch.reads_like(next, checked));
            if let Some(alike) = alike {
                if !alike.positions.contains(&next.to) {
                    alike.positions.push(next.to);
                }
            } else if branches.len() > MOST_LINES {
                return branches;
            } else {
                branches.push(Branch::new(next.label, next.to));
            }
        }
    }
    branches
}
