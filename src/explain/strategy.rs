//! A winning strategy as a whole: all its plays, the part of the model that they use, and its tree in words.

use rustc_hash::FxHashMap;

use super::evidence::{Line, Visited};
use crate::engine::explicit::{Checked, Move, Position};
use crate::formula::system::Node;
use crate::lts::Emphasis;
use crate::lts::{LabelId, Lts, StateSet, Step};

/// Calls `visit` with each position that a play can reach, and its moves. The winner keeps to `line` where that is sure to win.
pub(crate) fn each_play(
    checked: &Checked,
    line: Option<&Line>,
    mut visit: impl FnMut(Position, &[Move]),
) {
    let arena = checked.arena();
    let mut preferred: FxHashMap<Position, Move> = FxHashMap::default();
    if let Some(line) = line.filter(|line| line.complete) {
        let moves = line.stem.iter().chain(&line.cycle);
        preferred.extend(
            [line.start]
                .into_iter()
                .chain(moves.clone().map(|next| next.to))
                .zip(moves.copied()),
        );
    }
    let (mut todo, mut visited) = (checked.starts(), Visited::default());
    while let Some(position) = todo.pop() {
        if visited.insert(position) {
            let chosen = preferred
                .get(&position)
                .filter(|_| checked.solution.winner(position) == Some(arena.owner(position)));
            let moves = chosen.map_or_else(
                || checked.solution.plays(arena, position),
                |&next| vec![next],
            );
            todo.extend(moves.iter().map(|next| next.to));
            visit(position, &moves);
        }
    }
}

pub(crate) fn used(checked: &Checked, line: Option<&Line>, part: &mut Emphasis) {
    each_play(checked, line, |position, moves| {
        part.states.insert(position.state);
        for next in moves {
            if let Some(label) = next.label {
                let step = Step::new(checked.lts.labels.original(label), next.to.state);
                part.steps.insert((position.state, step));
            }
        }
    });
}

/// The part alone, as a system of its own.
pub(crate) fn extract(lts: &Lts, part: &Emphasis) -> Lts {
    lts.part(
        &StateSet::of(lts.state_count(), part.states.iter().copied()),
        |source, step| part.steps.contains(&(source, step)),
    )
}

/// Whether the user wrote the node, and it is more than `tt` or `ff`.
fn is_telling(checked: &Checked, position: Position) -> bool {
    let origin = checked.system.origins[position.node.index()].as_ref();
    let constant =
        matches!(checked.system.node(position.node), Node::Junction(_, none) if none.is_empty());
    origin.is_some_and(|origin| {
        !constant
            || matches!(
                origin.tree.kind(),
                crate::formula::tree::Kind::Proposition(_)
            )
    })
}

/// `F holds` or `F fails`.
pub(crate) fn claim(checked: &Checked, position: Position) -> String {
    let (text, positive) = match &checked.system.origins[position.node.index()] {
        Some(origin) => (origin.text(), origin.positive),
        None => (checked.system.describe(position.node, checked.lts), true),
    };
    format!(
        "{text} {}",
        if positive == checked.holds {
            "holds"
        } else {
            "fails"
        }
    )
}

/// The last position of the line that the user wrote, and what is the case there.
pub(crate) fn conclusion(checked: &Checked, line: &Line) -> (Position, String) {
    let positions = line
        .stem
        .iter()
        .rev()
        .map(|next| next.to)
        .chain([line.start]);
    let position = positions
        .into_iter()
        .find(|&position| is_telling(checked, position))
        .unwrap_or(line.start);
    (
        position,
        format!(
            "{} in {}",
            claim(checked, position),
            checked.lts.state_phrase(position.state)
        ),
    )
}

const TREE_LINES: usize = 40;
const TREE_DEPTH: usize = 14;

/// A line of the tree. It has several positions where they would read alike: those of an automaton, after one step.
struct Branch {
    label: Option<LabelId>,
    positions: Vec<Position>,
}

/// The next steps and subformulas of the user's that the strategy reaches from `positions`.
fn supports(checked: &Checked, positions: &[Position]) -> Vec<Branch> {
    let (mut inner, mut branches, mut seen) =
        (positions.to_vec(), Vec::<Branch>::new(), Visited::default());
    let look = |position: Position| {
        (
            position.state,
            is_telling(checked, position).then_some(position.node),
        )
    };
    while let Some(at) = inner.pop() {
        for Move { label, to, .. } in checked.solution.plays(checked.arena(), at) {
            if label.is_none() && !is_telling(checked, to) {
                inner.extend(seen.insert(to).then_some(to));
            } else if let Some(alike) = branches
                .iter_mut()
                .find(|b| b.label == label && look(b.positions[0]) == look(to))
            {
                alike
                    .positions
                    .extend((!alike.positions.contains(&to)).then_some(to));
            } else if branches.len() > TREE_LINES {
                return branches;
            } else {
                branches.push(Branch {
                    label,
                    positions: vec![to],
                });
            }
        }
    }
    branches
}

/// One line for each subformula in each state, indented under what it supports.
pub(crate) fn tree(checked: &Checked, roots: &[Position]) -> Vec<String> {
    let lts = checked.lts;
    let mut todo = Vec::from_iter(roots.iter().rev().map(|&root| {
        (
            Branch {
                label: None,
                positions: vec![root],
            },
            0,
        )
    }));
    let (mut lines, mut shown) = (Vec::new(), Visited::default());
    while let Some((Branch { label, positions }, depth)) = todo.pop() {
        if lines.len() == TREE_LINES {
            lines.push("… and so on; --evidence writes all of it".into());
            break;
        }
        let (position, supports) = (positions[0], supports(checked, &positions));
        let state = lts.state_name(position.state);
        let mut text = match label {
            Some(label) if !is_telling(checked, position) => {
                format!("-{}-> {state}", lts.labels.name(label))
            }
            Some(label) => format!(
                "-{}-> {state}: {}",
                lts.labels.name(label),
                claim(checked, position)
            ),
            None if depth == 0 => {
                format!(
                    "{} in {}",
                    claim(checked, position),
                    lts.state_phrase(position.state)
                )
            }
            None => claim(checked, position),
        };
        if supports.is_empty() {
            let stuck = matches!(checked.system.node(position.node), Node::Modal(..))
                && is_telling(checked, position);
            text += if stuck { ": there is no such step" } else { "" };
        } else if depth == TREE_DEPTH {
            text += " …";
        } else if positions
            .iter()
            .filter(|&&position| shown.insert(position))
            .count()
            > 0
        {
            todo.extend(supports.into_iter().rev().map(|next| (next, depth + 1)));
        } else {
            text += " (as above)";
        }
        lines.push("  ".repeat(depth) + &text);
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::super::evidence::main_line;
    use super::*;
    use crate::engine::explicit::{Wanted, check};
    use crate::{Formula, testing};

    #[test]
    fn the_evidence_alone_gives_the_same_verdict_and_its_line_is_a_run() {
        testing::for_seeds(1000, |rng| {
            let (lts, formula) = (
                testing::lts(rng, 7),
                Formula::parse(&testing::property(rng)).unwrap(),
            );
            let checked = check(
                &formula,
                &lts,
                Wanted {
                    strategy: true,
                    all_states: false,
                },
                &Default::default(),
            )
            .unwrap();
            let (line, mut part) = (main_line(&checked).unwrap(), Emphasis::default());
            used(&checked, Some(&line), &mut part);
            assert_eq!(
                crate::check(&extract(&lts, &part), &formula)
                    .unwrap()
                    .holds(),
                checked.holds,
                "{formula} {lts:?}"
            );
            let [stem, cycle] = line.steps();
            let mut state = line.start.state;
            for &(label, next) in stem.iter().chain(&cycle).chain(&cycle) {
                assert!(
                    lts.steps(state).any(|step| step == Step::new(label, next)),
                    "{formula} {lts:?}"
                );
                state = next;
            }
        });
    }
}
