//! The plays that the winner's strategy allows, and the part of the model that they use.
//!
//! That part is evidence: on it alone, the formula has the same verdict.

use rustc_hash::FxHashMap;

use crate::engine::explicit::{Checked, Move, Position};
use crate::explain::evidence::{Line, Visited};
use crate::lts::{Emphasis, Step};
#[cfg(any(test, feature = "cli"))]
use crate::lts::{Lts, StateSet};

/// Calls `visit` with each position that a play can reach, and its moves. The winner keeps to
/// `line` where that is sure to win.
pub(crate) fn each_play(
    checked: &Checked,
    line: Option<&Line>,
    mut visit: impl FnMut(Position, &[Move]),
) {
    let arena = checked.arena();
    let solution = &checked.solution;
    let preferred = match line {
        Some(line) if line.complete => moves_by_source(line),
        _ => FxHashMap::default(),
    };

    let mut todo = checked.starts();
    let mut visited = Visited::default();
    while let Some(position) = todo.pop() {
        if !visited.insert(position) {
            continue;
        }
        let moves = match preferred.get(&position) {
            Some(&next) if solution.winner(position) == Some(arena.owner(position)) => vec![next],
            _ => solution.plays(arena, position),
        };
        todo.extend(moves.iter().map(|next| next.to));
        visit(position, &moves);
    }
}

/// For each position of the line, the last move that the line makes from it.
fn moves_by_source(line: &Line) -> FxHashMap<Position, Move> {
    let mut moves = FxHashMap::default();
    moves.reserve(line.stem.len() + line.cycle.len());
    let mut source = line.start;
    for &next in line.stem.iter().chain(&line.cycle) {
        moves.insert(source, next);
        source = next.to;
    }
    moves
}

/// Adds to `part` the states and steps of all plays.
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
#[cfg(any(test, feature = "cli"))]
pub(crate) fn extract(lts: &Lts, part: &Emphasis) -> Lts {
    let states = StateSet::of(lts.state_count(), part.states.iter().copied());
    lts.part(&states, |source, step| part.steps.contains(&(source, step)))
}
