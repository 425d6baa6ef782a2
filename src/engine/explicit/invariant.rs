//! An invariant that fails near the start, refuted by a shortest run.
//!
//! Where only the attacker chooses how the recursion goes on, a breadth-first search finds the nearest
//! violation in O(block × model). Unlike an attraction it needs no predecessors, and it stops there.

use super::{Arena, Position};
use crate::formula::system::{Node, NodeId, System};
use crate::formula::tree::{Mode, Sign};
use crate::lts::{StateId, StateSet};

/// Subformulas of the condition that are looked at to tell how many steps it adds to a run.
const CONDITION_NODES: usize = 200;

/// A node of the block.
struct Member<'a> {
    id: NodeId,
    /// Whether the attacker picks among its operands.
    attacks: bool,
    /// For a box, which labels it takes.
    labels: Option<Vec<bool>>,
    /// The places of its operands in the block.
    inner: Vec<u32>,
    /// Its other operands, with the states where they hold.
    solved: Vec<(NodeId, &'a StateSet)>,
}

#[derive(Clone, Copy)]
struct Visit {
    member: u32,
    state: StateId,
    /// The visit that led here.
    parent: u32,
}

pub(super) struct Invariant<'a> {
    arena: Arena<'a>,
    members: Vec<Member<'a>>,
}

/// How many more steps the attacker takes to refute `id`, if that is the same in every state.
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

fn common_steps(system: &System, ids: &[NodeId], patience: &mut usize) -> Option<usize> {
    let steps: Vec<usize> = ids
        .iter()
        .map(|&id| further_steps(system, id, patience))
        .collect::<Option<_>>()?;
    steps
        .iter()
        .all(|&count| count == steps[0])
        .then(|| steps.first().copied().unwrap_or(0))
}

impl<'a> Invariant<'a> {
    /// `None` unless the block is an invariant whose nearest violation gives the shortest run.
    /// `index_of` tells a node's place among `nodes`; the other nodes that they use are in `values`.
    pub fn of(
        arena: Arena<'a>,
        nodes: &[NodeId],
        index_of: impl Fn(NodeId) -> Option<usize>,
        values: &'a [StateSet],
    ) -> Option<Self> {
        let member = |&id: &NodeId| {
            let node = arena.system.node(id);
            let inner = Vec::from_iter(
                node.children()
                    .iter()
                    .filter_map(|&child| Some(index_of(child)? as u32)),
            );
            let outer = node
                .children()
                .iter()
                .filter(|&&child| index_of(child).is_none());
            let solved = outer
                .map(|&child| (child, &values[child.index()]))
                .collect();
            let (attacks, labels) = match node {
                _ if inner.is_empty() => return None,
                Node::Modal(Mode::All, set, _) => (true, Some(set.table(arena.lts.labels.len()))),
                Node::Junction(Mode::All, _) => (true, None),
                Node::Junction(Mode::Any, _) if inner.len() == 1 => (false, None),
                Node::Fixpoint {
                    sign: Sign::Greatest,
                    ..
                } => (false, None),
                _ => return None,
            };
            Some(Member {
                id,
                attacks,
                labels,
                inner,
                solved,
            })
        };
        let members: Vec<Member> = nodes.iter().map(member).collect::<Option<_>>()?;
        let conditions = || {
            members
                .iter()
                .filter(|member| member.attacks)
                .flat_map(|member| &member.solved)
        };
        common_steps(
            arena.system,
            &Vec::from_iter(conditions().map(|found| found.0)),
            &mut { CONDITION_NODES },
        )?;
        let is_violated = conditions().any(|(_, holds)| holds.count() < arena.lts.state_count());
        is_violated.then_some(Invariant { arena, members })
    }

    /// The positions of a play from `start` that the attacker wins; the last is in a lower block.
    /// It gives up before it takes more memory than the predecessors would.
    pub fn refute(&self, start: Position) -> Option<Vec<Position>> {
        let lts = self.arena.lts;
        let mut seen = vec![StateSet::empty(lts.state_count()); self.members.len()];
        let first = self
            .members
            .iter()
            .position(|member| member.id == start.node)?;
        seen[first].insert(start.state);
        let most = lts.transition_count() / 3 + 1000;
        let mut visits = Vec::with_capacity(most);
        visits.push(Visit {
            member: first as u32,
            state: start.state,
            parent: 0,
        });
        let mut level = 0;
        while level < visits.len() {
            // Moves within a state cost nothing, so they come before the steps of their level.
            let mut next = level;
            while let Some(&Visit { member, state, .. }) =
                visits.get(next).filter(|_| visits.len() < most)
            {
                let Member {
                    attacks,
                    labels,
                    inner,
                    solved,
                    ..
                } = &self.members[member as usize];
                match solved
                    .iter()
                    .find(|(_, holds)| holds.contains(state) != *attacks)
                {
                    Some(&(node, _)) if *attacks => return Some(self.play(&visits, next, node)),
                    None if labels.is_none() => {
                        let new = inner
                            .iter()
                            .filter(|&&member| seen[member as usize].insert(state));
                        visits.extend(new.map(|&member| Visit {
                            member,
                            state,
                            parent: next as u32,
                        }));
                    }
                    _ => {}
                }
                next += 1;
            }
            for parent in std::mem::replace(&mut level, next) as u32..next as u32 {
                (visits.len() < most).then_some(())?;
                let Visit { member, state, .. } = visits[parent as usize];
                let Member {
                    labels: Some(labels),
                    inner,
                    ..
                } = &self.members[member as usize]
                else {
                    continue;
                };
                let (member, seen) = (inner[0], &mut seen[inner[0] as usize]);
                for step in lts.steps(state).filter(|step| labels[step.label().index()]) {
                    if seen.insert(step.state()) {
                        visits.push(Visit {
                            member,
                            state: step.state(),
                            parent,
                        });
                    }
                }
            }
            (visits.len() < most).then_some(())?;
        }
        None
    }

    fn play(&self, visits: &[Visit], last: usize, violated: NodeId) -> Vec<Position> {
        let chain = std::iter::successors(Some(last), |&at| {
            (at > 0).then(|| visits[at].parent as usize)
        });
        let position = |at: usize| Position {
            node: self.members[visits[at].member as usize].id,
            state: visits[at].state,
        };
        let mut play = Vec::from_iter(chain.map(position));
        play.reverse();
        play.push(Position {
            node: violated,
            state: visits[last].state,
        });
        play
    }
}
