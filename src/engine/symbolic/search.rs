//! A way through a game that has one player, found with sets of positions.
//!
//! The search goes forward from one position, and keeps each new set with the sets that it came
//! from. A way is then picked from the goal backwards, one state at a time. Step by step that gives
//! a shortest way, but the sets must count steps and may be huge. By leaps, the loop of a modality
//! is saturated: the sets stay regular, and the way may be longer.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::loops::Loops;
use super::space::{Set, State, StateSpace};
use crate::formula::system::{Node, NodeId, System};
use crate::lts::LabelSet;

#[derive(Clone)]
pub(crate) struct Position {
    pub node: NodeId,
    pub state: State,
}

/// A move of the game.
#[derive(Clone)]
pub(crate) struct Move {
    /// The modality, if the move is a step of the model.
    pub by: Option<NodeId>,
    pub to: Position,
}

/// The part of a game in which ways are sought. Its junctions and modalities are the player's.
#[derive(Clone, Copy)]
pub(super) struct Terrain<'a> {
    pub space: &'a StateSpace,
    pub system: &'a System,
    /// For each node, the states that may be passed.
    pub allowed: &'a [Set],
}

/// For some nodes that are no modalities, the states to be reached.
pub(super) type Goal = FxHashMap<NodeId, Set>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pace {
    /// It is given up after about so much effort.
    StepByStep(u64),
    ByLeaps,
}

/// Positions of one node that were found together.
struct Entry {
    node: NodeId,
    states: Set,
    origin: Origin,
}

enum Origin {
    Start,
    /// By one move from some of these entries.
    Move(Vec<usize>),
    /// From an entry of the same modality, by a step to `first` and then any steps `within`.
    Leap {
        from: usize,
        first: Set,
        within: Set,
    },
}

pub(super) struct Search<'a> {
    terrain: Terrain<'a>,
    loops: Loops<'a>,
    entries: Vec<Entry>,
    /// For each node, the states that some move has led to.
    pub seen: Vec<Set>,
    /// What moves have led to that has no entry yet, with the entries that they came from.
    pending: BTreeMap<NodeId, (Set, Vec<usize>)>,
}

impl<'a> Search<'a> {
    pub fn new(terrain: Terrain<'a>, start: &Position) -> Self {
        Search {
            terrain,
            loops: Loops::of(terrain.system),
            entries: vec![Entry {
                node: start.node,
                states: terrain.space.only(&start.state),
                origin: Origin::Start,
            }],
            seen: vec![terrain.space.nothing(); terrain.system.nodes.len()],
            pending: BTreeMap::new(),
        }
    }

    /// A position of `goal` that at least one move leads to, and the number of its entry.
    pub fn find(&mut self, goal: &Goal, pace: Pace) -> Option<(usize, State)> {
        let space = self.terrain.space;
        let spent_before = space.effort.spent();
        let mut waiting = Vec::new();
        self.leave(0, &mut waiting);

        loop {
            // Moves within a state cost nothing, so what they find joins this round.
            while let Some((node, (states, sources))) = self.pending.pop_first() {
                let Some(entry) = self.admit(node, &states, Origin::Move(sources)) else {
                    continue;
                };
                let reached = goal
                    .get(&node)
                    .map(|goal| space.intersection(goal, &self.entries[entry].states));
                if let Some(state) = reached.and_then(|reached| space.pick(&reached)) {
                    return Some((entry, state));
                }
                self.leave(entry, &mut waiting);
            }

            let spent = space.effort.spent() - spent_before;
            if waiting.is_empty() || matches!(pace, Pace::StepByStep(most) if spent > most) {
                return None;
            }
            for entry in std::mem::take(&mut waiting) {
                self.step(entry);
                if pace == Pace::ByLeaps
                    && let Some(further) = self.leap(entry)
                {
                    self.step(further);
                }
            }
        }
    }

    /// The position that was found last at one of the nodes of `goal`.
    pub fn latest(&self, goal: &Goal) -> Option<Position> {
        let mut found = self.entries[1..].iter();
        let entry = found.rfind(|entry| goal.contains_key(&entry.node))?;
        Some(Position {
            node: entry.node,
            state: self.terrain.space.pick(&entry.states)?,
        })
    }

    /// An entry for those of `states` that are allowed and new, if any are.
    fn admit(&mut self, node: NodeId, states: &Set, origin: Origin) -> Option<usize> {
        let space = self.terrain.space;
        let allowed = space.intersection(states, &self.terrain.allowed[node.index()]);
        let states = space.minus(&allowed, &self.seen[node.index()]);
        if states.is_empty() {
            return None;
        }

        self.seen[node.index()] = space.union(&self.seen[node.index()], &states);
        self.entries.push(Entry {
            node,
            states,
            origin,
        });
        Some(self.entries.len() - 1)
    }

    /// Makes the moves of an entry, or lets it wait if they are steps.
    fn leave(&mut self, entry: usize, waiting: &mut Vec<usize>) {
        match self.terrain.system.node(self.entries[entry].node) {
            Node::Modal(..) => waiting.push(entry),
            node => {
                for &child in node.children() {
                    self.offer(child, self.entries[entry].states.clone(), entry);
                }
            }
        }
    }

    fn offer(&mut self, node: NodeId, states: Set, source: usize) {
        let space = self.terrain.space;
        let (gathered, sources) = self
            .pending
            .entry(node)
            .or_insert((space.nothing(), Vec::new()));
        *gathered = space.union(gathered, &states);
        sources.push(source);
    }

    /// The labels and the body of an entry's node, if that is a modality.
    fn modality(&self, entry: usize) -> Option<(&'a LabelSet, NodeId)> {
        match self.terrain.system.node(self.entries[entry].node) {
            Node::Modal(_, labels, body) => Some((labels, *body)),
            _ => None,
        }
    }

    fn step(&mut self, entry: usize) {
        if let Some((labels, body)) = self.modality(entry) {
            let targets = self
                .terrain
                .space
                .after(&self.entries[entry].states, labels);
            self.offer(body, targets, entry);
        }
    }

    /// An entry for all that going round the loop of an entry's modality adds.
    fn leap(&mut self, entry: usize) -> Option<usize> {
        let space = self.terrain.space;
        let (labels, _) = self.modality(entry)?;
        let node = self.entries[entry].node;
        let within = self.passable(node)?;

        let first = space.intersection(&space.after(&self.entries[entry].states, labels), &within);
        let reached = space.onward(&first, labels, &within);
        let from = entry;
        self.admit(
            node,
            &reached,
            Origin::Leap {
                from,
                first,
                within,
            },
        )
    }

    /// The states in which allowed moves lead from the body of `modal` back to it, if it has a loop.
    fn passable(&self, modal: NodeId) -> Option<Set> {
        let Terrain {
            space,
            system,
            allowed,
        } = self.terrain;
        let interior = self.loops.interior(modal);

        let mut leading_back = FxHashMap::from_iter([(modal, allowed[modal.index()].clone())]);
        for &id in &interior {
            let mut states = space.nothing();
            for child in system.node(id).children() {
                if let Some(onward) = leading_back.get(child) {
                    states = space.union(&states, onward);
                }
            }
            leading_back.insert(id, space.intersection(&states, &allowed[id.index()]));
        }
        leading_back.remove(interior.last()?)
    }

    /// The moves from the start to a state of an entry. `None` only if the diagrams have failed.
    pub fn way_to(&self, mut entry: usize, mut state: State) -> Option<Vec<Move>> {
        let space = self.terrain.space;
        let mut way = Vec::new();
        loop {
            let node = self.entries[entry].node;
            let sources = match &self.entries[entry].origin {
                Origin::Start => break,
                Origin::Move(sources) => &sources[..],
                Origin::Leap {
                    from,
                    first,
                    within,
                } => {
                    let (labels, _) = self.modality(entry)?;
                    let mut route = space.route(first, labels, within, &state)?;
                    for state in route.drain(1..).rev() {
                        let to = Position { node, state };
                        way.push(Move { by: Some(node), to });
                    }
                    state = route.pop()?;
                    std::slice::from_ref(from)
                }
            };

            let (source, earlier) = sources
                .iter()
                .find_map(|&source| Some((source, self.source_in(source, &state)?)))?;
            way.push(Move {
                by: self.modality(source).map(|_| self.entries[source].node),
                to: Position { node, state },
            });
            (entry, state) = (source, earlier);
        }
        way.reverse();
        Some(way)
    }

    /// A state of an entry from which its move leads to `target`.
    fn source_in(&self, entry: usize, target: &State) -> Option<State> {
        let space = self.terrain.space;
        let states = &self.entries[entry].states;
        match self.modality(entry) {
            Some((labels, _)) => space.predecessor(target, labels, states),
            None => space.contains(states, target).then(|| target.clone()),
        }
    }
}
