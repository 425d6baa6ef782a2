//! A play that wins a game with one player: a path to `tt`, or else a lasso.
//!
//! A lasso wins if the outermost fixpoint on its loop is a greatest one. For each such level, the
//! positions that can visit it for ever without passing an outer one are those of a Büchi game.
//! Among them, a fixpoint that does not lead back to itself leads to a later one, so after some
//! such descents one lies on a loop (Clarke, Grumberg, McMillan and Zhao, 1995).

use super::game::Game;
use super::search::{Goal, Move, Pace, Position, Search, Terrain};
use super::space::{Set, StateSpace};
use crate::base::Threshold;
use crate::formula::system::{Node, NodeId, System};
use crate::formula::tree::{Mode, Sign};

/// The effort that the search for one shortest way may take.
const SHORTEST_EFFORT: Threshold = Threshold::new(400_000, 40);

pub(crate) struct Play {
    pub start: Position,
    pub stem: Vec<Move>,
    /// Empty unless it is a lasso.
    pub cycle: Vec<Move>,
    /// Whether it is known that no play wins with fewer steps.
    pub is_shortest: bool,
}

/// A play from the root of `system` in the initial state, through the `won` positions. All choices
/// in `system` must be the defender's. `None` if there is none, or the diagrams have failed.
pub(crate) fn winning_play(space: &StateSpace, system: &System, won: &[Set]) -> Option<Play> {
    let terrain = Terrain {
        space,
        system,
        allowed: won,
    };
    let mut play = Play {
        start: Position {
            node: system.root,
            state: space.initial(),
        },
        stem: Vec::new(),
        cycle: Vec::new(),
        is_shortest: true,
    };

    let mut ends = Goal::default();
    for (id, node) in (0..).map(NodeId).zip(&system.nodes) {
        if *node == Node::Junction(Mode::All, Box::default()) {
            ends.insert(id, won[id.index()].clone());
        }
    }
    if ends.contains_key(&system.root) {
        return Some(play);
    }

    let mut survey = Search::new(terrain, &play.start);
    if let Some((entry, state)) = survey.find(&ends, Pace::ByLeaps) {
        let shortest = way(terrain, &play.start, &ends, step_by_step());
        play.is_shortest = shortest.is_some();
        play.stem = shortest.or_else(|| survey.way_to(entry, state))?;
        return Some(play);
    }

    let mut met = survey.seen;
    met[system.root.index()] =
        space.union(&met[system.root.index()], &space.only(&play.start.state));
    (play.stem, play.cycle) = lasso(terrain, &play.start, &met)?;
    play.is_shortest = false;
    Some(play)
}

fn step_by_step() -> Pace {
    Pace::StepByStep(SHORTEST_EFFORT.get() as u64)
}

/// At least one move, from `start` to `goal`.
fn way(terrain: Terrain, start: &Position, goal: &Goal, pace: Pace) -> Option<Vec<Move>> {
    let mut search = Search::new(terrain, start);
    let (entry, state) = search.find(goal, pace)?;
    search.way_to(entry, state)
}

/// The same by the better pace that gets there.
fn short_way(terrain: Terrain, start: &Position, goal: &Goal) -> Option<Vec<Move>> {
    way(terrain, start, goal, step_by_step()).or_else(|| way(terrain, start, goal, Pace::ByLeaps))
}

/// Any number of moves, from `start` to `goal`.
fn approach(terrain: Terrain, start: &Position, goal: &Goal) -> Option<Vec<Move>> {
    let here = goal.get(&start.node);
    if here.is_some_and(|states| terrain.space.contains(states, &start.state)) {
        return Some(Vec::new());
    }
    short_way(terrain, start, goal)
}

fn only(space: &StateSpace, position: &Position) -> Goal {
    Goal::from_iter([(position.node, space.only(&position.state))])
}

/// The stem and the loop of a lasso from `start`, which leads to all that is `met`.
fn lasso(terrain: Terrain, start: &Position, met: &[Set]) -> Option<(Vec<Move>, Vec<Move>)> {
    let (recurring, anchors) = recurring_positions(terrain, met)?;
    let inside = Terrain {
        allowed: &recurring,
        ..terrain
    };

    let mut stem = approach(terrain, start, &anchors)?;
    let mut anchor = stem.last().map_or(start, |last| &last.to).clone();
    let mut has_descended = false;
    loop {
        let mut search = Search::new(inside, &anchor);
        if search
            .find(&only(terrain.space, &anchor), Pace::ByLeaps)
            .is_some()
        {
            break;
        }
        anchor = search.latest(&anchors)?;
        has_descended = true;
    }

    let goal = only(terrain.space, &anchor);
    if has_descended {
        stem = approach(terrain, start, &goal)?;
    }
    Some((stem, short_way(inside, &anchor, &goal)?))
}

/// For the first level that some of `met` can visit for ever: those positions, and the ones among
/// them that are of that level.
fn recurring_positions(terrain: Terrain, met: &[Set]) -> Option<(Vec<Set>, Goal)> {
    let Terrain { space, system, .. } = terrain;
    for block in system.blocks().iter().rev() {
        let levels = system.levels(block);
        for (level, (sign, fixpoints)) in levels.iter().enumerate() {
            if *sign == Sign::Least || fixpoints.iter().all(|id| met[id.index()].is_empty()) {
                continue;
            }
            let game = Game {
                space,
                system: &buchi_game(system, block, &levels, level),
                domains: &[met, &[space.nothing()]].concat(),
                assumed: false,
            };
            let recurring = game.solve();

            let mut anchors = Goal::default();
            for &id in fixpoints
                .iter()
                .filter(|id| !recurring[id.index()].is_empty())
            {
                anchors.insert(id, recurring[id.index()].clone());
            }
            if !anchors.is_empty() {
                return Some((recurring, anchors));
            }
        }
    }
    None
}

/// The game that is won by staying in `block`, and visiting the fixpoints of `level` for ever
/// without passing an outer one. Its nodes keep their numbers, and a new root comes last.
fn buchi_game(
    system: &System,
    block: &[u32],
    levels: &[(Sign, Vec<NodeId>)],
    level: usize,
) -> System {
    let lost = Node::Junction(Mode::Any, Box::default());
    let mut nodes = vec![lost.clone(); system.nodes.len()];
    for &id in block {
        nodes[id as usize] = system.nodes[id as usize].clone();
    }

    for (other, (_, fixpoints)) in levels.iter().enumerate() {
        for id in fixpoints {
            let body = system.node(*id).children()[0];
            let (sign, rank) = if other == level {
                (Sign::Greatest, 0)
            } else {
                (Sign::Least, 1)
            };
            nodes[id.index()] = if other < level {
                lost.clone()
            } else {
                Node::Fixpoint { sign, rank, body }
            };
        }
    }

    let root = NodeId(nodes.len() as u32);
    nodes.push(Node::Junction(Mode::Any, levels[level].1.clone().into()));
    System {
        nodes,
        root,
        ..System::default()
    }
}
