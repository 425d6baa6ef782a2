//! An invariant that fails near the start, refuted by a shortest run.
//!
//! A block is an invariant when its fixpoints are greatest ones and only the attacker chooses how
//! the recursion goes on. Its *conditions* are the lower blocks that the attacker can move to. A
//! breadth-first search finds the nearest violation of one in O(block × model). Unlike an
//! attraction it needs no predecessors, and it stops there.

use std::ops::Range;

use super::arena::{Arena, Position};
use super::layout::{Layout, Place};
use super::tuning::{Path, Tuning};
use crate::formula::Player;
use crate::formula::system::{Node, NodeId, System};
use crate::formula::tree::{Mode, Sign};
use crate::lts::{StateId, StateSet};

/// Subformulas of the conditions that are looked at to tell how many steps they add to a run.
const CONDITION_NODES: usize = 200;
/// A visit takes about as much memory as this many entries in the lists of predecessors.
const VISIT_SIZE: usize = 3;

/// A block that is an invariant.
pub(super) struct Invariant<'a> {
    arena: Arena<'a>,
    /// By their places.
    members: Vec<Member<'a>>,
}

/// A node of the block.
struct Member<'a> {
    id: NodeId,
    /// Who picks among its operands.
    owner: Player,
    /// For a box, which labels it takes.
    labels: Option<Vec<bool>>,
    /// The places of its operands in the block.
    inner: Vec<u32>,
    /// Its other operands.
    exits: Vec<Exit<'a>>,
}

/// A node of a lower block.
struct Exit<'a> {
    id: NodeId,
    holds: &'a StateSet,
}

impl<'a> Member<'a> {
    /// `None` for a node that no invariant has.
    fn of(arena: Arena, id: NodeId, layout: &Layout, values: &'a [StateSet]) -> Option<Self> {
        let node = arena.system.node(id);
        let mut member = Member {
            id,
            owner: Player::Defender,
            labels: None,
            inner: Vec::new(),
            exits: Vec::new(),
        };
        for &child in node.children() {
            match layout.place(child) {
                Some(place) => member.inner.push(place as u32),
                None => member.exits.push(Exit {
                    id: child,
                    holds: &values[child.index()],
                }),
            }
        }
        if member.inner.is_empty() {
            return None;
        }

        match node {
            Node::Modal(Mode::All, labels, _) => {
                member.owner = Player::Attacker;
                member.labels = Some(labels.table(arena.lts.labels.len()));
            }
            Node::Junction(Mode::All, _) => member.owner = Player::Attacker,
            // The defender may leave the recursion, but has no say in how it goes on.
            Node::Junction(Mode::Any, _) if member.inner.len() == 1 => {}
            Node::Fixpoint { sign, .. } if *sign == Sign::Greatest => {}
            _ => return None,
        }
        Some(member)
    }

    /// The first operand in a lower block by which the owner wins in `state`.
    #[inline]
    fn winning_exit(&self, state: StateId) -> Option<NodeId> {
        let wanted = self.owner == Player::Defender;
        let mut exits = self.exits.iter();
        let exit = exits.find(|exit| exit.holds.contains(state) == wanted)?;
        Some(exit.id)
    }
}

impl<'a> Invariant<'a> {
    /// `None` unless the block is an invariant that is violated somewhere, and whose nearest
    /// violation gives the shortest run. `values` are by node, and known for all lower blocks.
    pub fn of(arena: Arena<'a>, layout: &Layout, values: &'a [StateSet]) -> Option<Self> {
        let mut members = Vec::new();
        for &id in &layout.nodes {
            members.push(Member::of(arena, id, layout, values)?);
        }

        let conditions: Vec<NodeId> = members
            .iter()
            .filter(|member| member.owner == Player::Attacker)
            .flat_map(|member| &member.exits)
            .map(|exit| exit.id)
            .collect();

        // The nearest violation gives the shortest run only if all take as long to show.
        let mut patience = CONDITION_NODES;
        common_steps(arena.system, &conditions, &mut patience)?;

        let all = arena.lts.state_count();
        if conditions
            .iter()
            .all(|id| values[id.index()].count() == all)
        {
            return None;
        }
        Some(Invariant { arena, members })
    }

    /// The positions of a play that the attacker wins from the member at `place` in `state`; the
    /// last is in a lower block. It gives up before it takes more memory than the predecessors
    /// would.
    pub fn refute(&self, place: Place, state: StateId, tuning: &Tuning) -> Option<Vec<Position>> {
        let most = self.arena.lts.transition_count() / VISIT_SIZE + tuning.free_visits;
        let mut search = Search::new(self, place, state, most);

        // A layer holds the visits at one distance, counted in steps of the model.
        let mut layer_start = 0;
        while layer_start < search.visits.len() {
            if let Some(play) = search.complete_layer(layer_start) {
                return Some(play);
            }

            let layer = layer_start..search.visits.len();
            layer_start = layer.end;
            search.take_steps(layer);
            if search.is_full() {
                tuning.note(Path::InvariantAbandoned);
                return None;
            }
        }
        None
    }
}

/// How many more steps the attacker takes to refute `id`, if that is the same in every state.
/// `patience` counts down the nodes looked at, and so bounds the depth.
fn further_steps(system: &System, id: NodeId, patience: &mut usize) -> Option<usize> {
    *patience = patience.checked_sub(1)?;
    match system.node(id) {
        Node::Modal(Mode::Any, ..) => Some(0),
        Node::Modal(Mode::All, _, body) => Some(1 + further_steps(system, *body, patience)?),
        // Where the defender picks among steps, the run ends and a tree begins.
        Node::Junction(Mode::Any, operands) => {
            common_steps(system, operands, patience).filter(|&steps| steps == 0)
        }
        node => common_steps(system, node.children(), patience),
    }
}

/// The [`further_steps`] of `ids`, if all have the same.
fn common_steps(system: &System, ids: &[NodeId], patience: &mut usize) -> Option<usize> {
    let Some((&first, others)) = ids.split_first() else {
        return Some(0);
    };

    let steps = further_steps(system, first, patience)?;
    for &other in others {
        if further_steps(system, other, patience)? != steps {
            return None;
        }
    }
    Some(steps)
}

/// A position that the search has reached.
#[derive(Clone, Copy)]
struct Visit {
    place: u32,
    state: StateId,
    /// The visit that led here.
    parent: u32,
}

/// A breadth-first search over the positions of an invariant.
struct Search<'a> {
    invariant: &'a Invariant<'a>,
    /// For each place, the states that have a visit.
    seen: Vec<StateSet>,
    /// In the order of their distance. The first is the start.
    visits: Vec<Visit>,
    most: usize,
}

impl<'a> Search<'a> {
    fn new(invariant: &'a Invariant<'a>, place: Place, state: StateId, most: usize) -> Self {
        let no_states = StateSet::empty(invariant.arena.lts.state_count());
        let mut seen = vec![no_states; invariant.members.len()];
        seen[place].insert(state);

        let mut visits = Vec::with_capacity(most);
        visits.push(Visit {
            place: place as u32,
            state,
            parent: 0,
        });

        Search {
            invariant,
            seen,
            visits,
            most,
        }
    }

    fn is_full(&self) -> bool {
        self.visits.len() >= self.most
    }

    /// Adds to the last layer, which begins at `start`, all that moves within a state reach: they
    /// cost nothing. Returns the play to the first violation in the layer.
    fn complete_layer(&mut self, start: usize) -> Option<Vec<Position>> {
        let members = &self.invariant.members;
        let mut next = start;
        while next < self.visits.len() && !self.is_full() {
            let Visit { place, state, .. } = self.visits[next];
            let member = &members[place as usize];
            match member.winning_exit(state) {
                Some(violated) if member.owner == Player::Attacker => {
                    return Some(self.play(next, violated));
                }
                None if member.labels.is_none() => self.enter_operands(member, state, next),
                // The defender leaves, or the move is a step.
                _ => {}
            }
            next += 1;
        }
        None
    }

    #[inline]
    fn enter_operands(&mut self, member: &Member, state: StateId, parent: usize) {
        for &place in &member.inner {
            if self.seen[place as usize].insert(state) {
                self.visits.push(Visit {
                    place,
                    state,
                    parent: parent as u32,
                });
            }
        }
    }

    /// Begins the next layer with the steps of the boxes in `layer`.
    fn take_steps(&mut self, layer: Range<usize>) {
        let Invariant { arena, members } = self.invariant;
        for parent in layer {
            if self.is_full() {
                return;
            }
            let source = self.visits[parent];
            let member = &members[source.place as usize];
            let Some(labels) = &member.labels else {
                continue;
            };

            let body = member.inner[0];
            let seen = &mut self.seen[body as usize];
            for step in arena.lts.steps(source.state) {
                if labels[step.label().index()] && seen.insert(step.state()) {
                    self.visits.push(Visit {
                        place: body,
                        state: step.state(),
                        parent: parent as u32,
                    });
                }
            }
        }
    }

    /// The play from the start to the visit `last`, and on to the condition that fails there.
    fn play(&self, last: usize, violated: NodeId) -> Vec<Position> {
        let mut play = vec![Position {
            node: violated,
            state: self.visits[last].state,
        }];

        let mut current = last;
        loop {
            let visit = self.visits[current];
            play.push(Position {
                node: self.invariant.members[visit.place as usize].id,
                state: visit.state,
            });
            if current == 0 {
                break;
            }
            current = visit.parent as usize;
        }

        play.reverse();
        play
    }
}
