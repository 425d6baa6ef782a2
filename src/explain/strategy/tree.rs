//! The top of the winner's strategy as an indented tree of claims. One that rests on many states
//! is a sentence, and has no branches.

use rustc_hash::FxHashSet;

use super::claims::{Fact, is_telling};
use super::sweep::{Reached, Sweep};
use crate::base::{Setting, grouped};
use crate::engine::explicit::{Checked, Move, Position};
use crate::explain::evidence::Visited;
use crate::explain::words::{short_phrase, step_in_words};
use crate::formula::system::Node;
use crate::lts::{LabelId, StateId, Step, Strength};

/// A line that is indented this far does not show what supports it.
const GREATEST_DEPTH: usize = 14;
/// A recursion that rests on more states is not followed.
const FEW_STATES: usize = 8;
/// Its states are not counted beyond so many.
const COUNTED_STATES: usize = 100_000;
/// The most characters of a step, before its claim.
const LONGEST_STEP: usize = 60;

/// Where a tree begins.
#[derive(Clone, Copy)]
pub(crate) enum Root {
    Initial(Position),
    /// In the last state of a run that has been shown.
    AfterRun(Position),
}

/// How a line of the tree is reached.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    Initial,
    AfterRun,
    /// Within the state of the line above.
    Operand,
    /// From this state.
    Step(StateId, LabelId),
}

/// A line of the tree.
struct Branch {
    way: Way,
    /// Several where they would read alike: those of an automaton, after one step. Never empty.
    positions: Vec<Position>,
}

impl Branch {
    fn new(way: Way, position: Position) -> Branch {
        Branch {
            way,
            positions: vec![position],
        }
    }

    /// Whether a line for this way to `position` would read the same.
    fn reads_like(&self, way: Way, position: Position, checked: &Checked) -> bool {
        let own = self.positions[0];
        if self.way != way || own.state != position.state {
            return false;
        }
        let ruling = checked.ruling();
        own.node == position.node
            || !is_telling(ruling, own.node) && !is_telling(ruling, position.node)
    }

    /// The line, without its indentation and its closing remark.
    fn text(&self, checked: &Checked) -> String {
        let Position { node, state } = self.positions[0];
        let fact = Fact::of(checked.ruling(), node);
        match self.way {
            Way::Initial => match short_phrase(checked.lts, state) {
                Some(phrase) => format!("{fact} in {phrase}"),
                None => format!("{fact} at the start"),
            },
            Way::AfterRun => format!("{fact} there"),
            Way::Operand => fact.to_string(),
            Way::Step(source, label) => {
                let stride = (source, Step::new(label, state));
                let step = step_in_words(checked.lts, stride, Strength::Strong, LONGEST_STEP);
                if is_telling(checked.ruling(), node) {
                    format!("{step}: {fact}")
                } else {
                    step
                }
            }
        }
    }

    /// The whole line, if its claim rests on too many states for a tree.
    fn summary(&self, checked: &Checked) -> Option<String> {
        let position = self.positions[0];
        if let Some(sweep) = Sweep::at(checked.ruling(), position.node)
            && let count @ 2.. = sweep.count(checked.lts, position.state)
        {
            let count = grouped(count);
            let mut reached = Reached::FromThere;
            if self.way == Way::Initial && checked.lts.initial.len() == 1 {
                reached = Reached::FromTheStart;
            }
            let sentence = sweep.sentence(&count, reached);
            if sweep.is_whole && reached == Reached::FromTheStart {
                return Some(sentence);
            }
            return Some(format!("{}: {sentence}", self.text(checked)));
        }

        let is_recursion = matches!(checked.system.node(position.node), Node::Fixpoint { .. });
        let is_automaton = self.positions.len() > 1 || !is_telling(checked.ruling(), position.node);
        if !is_recursion && !is_automaton {
            return None;
        }
        let states = match states_in_plays(checked, &self.positions) {
            ..=FEW_STATES => return None,
            COUNTED_STATES.. => format!("over {}", grouped(COUNTED_STATES)),
            count => grouped(count),
        };
        Some(format!(
            "{}: it takes {states} states to show that",
            self.text(checked)
        ))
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

/// One line for each subformula in each state, indented under what it supports. It is cut after
/// `most_lines`.
pub(crate) fn tree(checked: &Checked, roots: &[Root], most_lines: usize) -> Vec<String> {
    let mut todo = Vec::new();
    for root in roots.iter().rev() {
        todo.push(match *root {
            Root::Initial(position) => (Branch::new(Way::Initial, position), 0),
            Root::AfterRun(position) => (Branch::new(Way::AfterRun, position), 0),
        });
    }

    let mut lines = Vec::new();
    let mut shown = Visited::default();
    while let Some((branch, depth)) = todo.pop() {
        if lines.len() == most_lines {
            lines.push(format!(
                "… and so on; {} writes all of it",
                Setting::Evidence
            ));
            break;
        }
        if let Some(summary) = branch.summary(checked) {
            lines.push("  ".repeat(depth) + &summary);
            continue;
        }

        let mut text = branch.text(checked);
        let supports = supports(checked, &branch.positions, most_lines);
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

/// How many states the plays from `positions` pass, up to about [`COUNTED_STATES`].
fn states_in_plays(checked: &Checked, positions: &[Position]) -> usize {
    let mut states = FxHashSet::default();
    let mut seen = Visited::default();
    let mut todo = positions.to_vec();
    while let Some(position) = todo.pop()
        && states.len() < COUNTED_STATES
    {
        if seen.insert(position) {
            states.insert(position.state);
            let moves = checked.solution.plays(checked.arena(), position);
            todo.extend(moves.iter().map(|next| next.to));
        }
    }
    states.len()
}

/// Whether the position is at a diamond or a box of the user's.
fn is_written_modality(checked: &Checked, position: Position) -> bool {
    matches!(checked.system.node(position.node), Node::Modal(..))
        && is_telling(checked.ruling(), position.node)
}

/// The next steps and subformulas of the user's that the strategy reaches from `positions`. It
/// stops when there are more than `most`.
fn supports(checked: &Checked, positions: &[Position], most: usize) -> Vec<Branch> {
    let mut branches: Vec<Branch> = Vec::new();
    let mut todo = positions.to_vec();
    let mut seen = Visited::default();
    while let Some(position) = todo.pop() {
        for Move { label, to, .. } in checked.solution.plays(checked.arena(), position) {
            // A node that the translation made gets no line; look through it.
            if label.is_none() && !is_telling(checked.ruling(), to.node) {
                if seen.insert(to) {
                    todo.push(to);
                }
                continue;
            }

            let way = label.map_or(Way::Operand, |label| Way::Step(position.state, label));
            let alike = branches
                .iter_mut()
                .find(|it| it.reads_like(way, to, checked));
            if let Some(alike) = alike {
                if !alike.positions.contains(&to) {
                    alike.positions.push(to);
                }
            } else if branches.len() > most {
                return branches;
            } else {
                branches.push(Branch::new(way, to));
            }
        }
    }
    branches
}
