//! The positions of one block from which a player can force the game into a goal.
//!
//! These are Tarski's approximants, a bit vector for each subformula. While many states change, each
//! round sweeps whole words on all cores. Then only the predecessors of changed states are visited,
//! and a cursor in each long row keeps the total at O(block × model).

use std::collections::VecDeque;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::Arena;
use crate::base::limits::PARALLEL_WORK;
use crate::formula::Player;
use crate::formula::system::{Node, NodeId};
use crate::lts::{StateId, StateSet, Step};

/// Positions of a block: for each of its nodes, a set of states.
pub(super) type Region = Vec<StateSet>;

/// For each state, one more than the index of the winner's move; zero where any winning move will do.
pub(super) type Choices = Vec<AtomicU32>;

/// Sweeping stops paying once fewer than one open position in this many changes.
const SWEEP_YIELD: usize = 20;
/// Listing the predecessors costs about this many whole sweeps, so as many may be spent on lean rounds first.
const SWEEP_CREDIT: usize = 4;
/// Rows up to this long are scanned again rather than given a cursor.
const SHORT_ROW: usize = 16;

#[derive(Clone, Copy)]
enum Operand<'a> {
    /// The node with this index in the block.
    Inner(usize),
    /// The states where a node of a lower block holds.
    Solved(&'a StateSet),
}

struct Member<'a> {
    mode: Player,
    operands: Vec<Operand<'a>>,
    /// For a modality, which labels it takes.
    labels: Option<Vec<bool>>,
    parents: Vec<usize>,
    choices: Option<&'a Choices>,
}

pub(super) struct Block<'a> {
    arena: Arena<'a>,
    members: Vec<Member<'a>>,
}

/// One attraction in progress: positions move from `open` to `won`.
pub(super) struct Contest<'r> {
    pub player: Player,
    pub open: &'r mut Region,
    pub won: &'r mut Region,
}

impl Contest<'_> {
    /// The states where `operand` is a good move for `owner`, as a set and whether they are its members.
    /// For the player that is a position already won; for the opponent, one not lost yet.
    #[inline]
    fn good<'s>(&'s self, owner: Player, operand: Operand<'s>) -> (&'s StateSet, bool) {
        match operand {
            Operand::Inner(index) if owner == self.player => (&self.won[index], true),
            Operand::Inner(index) => (&self.open[index], true),
            Operand::Solved(holds) => (holds, owner == Player::Defender),
        }
    }
}

impl<'a> Block<'a> {
    /// `index_of` tells a node's place among `nodes`; the other nodes that they use are in `values`.
    pub fn new(
        arena: Arena<'a>,
        nodes: &[NodeId],
        index_of: impl Fn(NodeId) -> Option<usize>,
        values: &'a [StateSet],
        choices: &'a [Option<Choices>],
    ) -> Self {
        let member = |&id: &NodeId| {
            let node = arena.system.node(id);
            let operand = |&child: &NodeId| {
                index_of(child).map_or(Operand::Solved(&values[child.index()]), Operand::Inner)
            };
            let (mode, labels) = match node {
                Node::Modal(mode, set, _) => (
                    Player::choosing(*mode),
                    Some(set.table(arena.lts.labels.len())),
                ),
                Node::Junction(mode, _) => (Player::choosing(*mode), None),
                _ => (Player::Defender, None),
            };
            let (operands, choices) = (
                node.children().iter().map(operand).collect(),
                choices[id.index()].as_ref(),
            );
            Member {
                mode,
                operands,
                labels,
                parents: Vec::new(),
                choices,
            }
        };
        let mut members: Vec<Member> = nodes.iter().map(member).collect();
        for (parent, &id) in nodes.iter().enumerate() {
            let children = arena
                .system
                .node(id)
                .children()
                .iter()
                .filter_map(|&child| index_of(child));
            children.for_each(|child| members[child].parents.push(parent));
        }
        Block { arena, members }
    }

    pub fn attract(&self, mut contest: Contest) {
        let count = |region: &Region| region.iter().map(StateSet::count).sum::<usize>();
        let (mut credit, mut cursors) = (
            SWEEP_CREDIT * count(contest.open),
            vec![Vec::new(); self.members.len()],
        );
        loop {
            let changed: Region = (0..self.members.len())
                .map(|index| self.sweep(index, &mut contest))
                .collect();
            let (changes, left) = (count(&changed), count(contest.open));
            if changes == 0 || left == 0 || self.members[0].parents.is_empty() {
                return;
            }
            credit = if changes * 1000 < left {
                0
            } else {
                credit.saturating_sub(left)
            };
            if changes * SWEEP_YIELD < left
                && credit == 0
                && self.follow_changes(&changed, left, &mut cursors, &mut contest)
            {
                return;
            }
        }
    }

    /// Records, for each of the player's positions in `region`, a move that stays in it.
    pub fn stay(&self, player: Player, region: &mut Region) {
        let open = &mut Vec::new();
        let contest = Contest {
            player,
            open,
            won: region,
        };
        for (index, member) in self
            .members
            .iter()
            .enumerate()
            .filter(|(_, m)| m.mode == player && m.choices.is_some())
        {
            contest.won[index].clone().filtered(|state| {
                self.record(member, state, self.first_good(member, state, 0, &contest))
            });
        }
    }

    /// The index of the owner's first good move, starting at `from`.
    #[inline]
    fn first_good(
        &self,
        member: &Member,
        state: StateId,
        from: usize,
        contest: &Contest,
    ) -> Option<usize> {
        let Some(labels) = &member.labels else {
            return member.operands.iter().position(|&operand| {
                let (set, wanted) = contest.good(member.mode, operand);
                set.contains(state) == wanted
            });
        };
        let (set, wanted) = contest.good(member.mode, member.operands[0]);
        let mut steps = self.arena.lts.steps(state).skip(from);
        steps
            .position(|step| labels[step.label().index()] && set.contains(step.state()) == wanted)
            .map(|at| from + at)
    }

    /// Whether there is a move.
    #[inline]
    fn record(&self, member: &Member, state: StateId, found: Option<usize>) -> bool {
        if let (Some(choices), Some(index)) = (member.choices, found) {
            choices[state.index()].store(index as u32 + 1, Relaxed);
        }
        found.is_some()
    }

    /// One round for one node. Returns the states that it won.
    fn sweep(&self, index: usize, contest: &mut Contest) -> StateSet {
        let (member, lts) = (&self.members[index], self.arena.lts);
        let mine = member.mode == contest.player;
        let mut changed = contest.open[index].clone();
        if let Some(labels) = &member.labels {
            let (set, wanted) = contest.good(member.mode, member.operands[0]);
            let good =
                |step: Step| labels[step.label().index()] && set.contains(step.state()) == wanted;
            let assumed = Player::winner(self.arena.assumed) == contest.player;
            changed = match mine {
                true if wanted && lts.frontier.is_none() && set.is_empty() => set.clone(),
                _ if lts.frontier.is_none() && member.choices.is_none() => {
                    changed.filtered(|s| lts.steps(s).any(good) == mine)
                }
                _ => changed.filtered(|state| match lts.is_explored(state) {
                    true if mine => self.record(member, state, lts.steps(state).position(good)),
                    true => !lts.steps(state).any(good),
                    false => assumed,
                }),
            };
        } else {
            let mut without = changed.clone();
            for &operand in &member.operands {
                let (set, wanted) = contest.good(member.mode, operand);
                if wanted {
                    without.subtract(set)
                } else {
                    without.intersect(set)
                }
            }
            if mine {
                changed.subtract(&without)
            } else {
                changed = without
            }
            if mine && member.choices.is_some() {
                changed = changed.filtered(|state| {
                    self.record(member, state, self.first_good(member, state, 0, contest))
                });
            }
        }
        contest.open[index].subtract(&changed);
        contest.won[index].unite(&changed);
        changed
    }

    /// Whether it came to an end. It stops short when so many positions change at once that sweeping pays again.
    fn follow_changes(
        &self,
        changed: &Region,
        mut left: usize,
        cursors: &mut [Vec<u32>],
        contest: &mut Contest,
    ) -> bool {
        let lts = self.arena.lts;
        let seeds = changed
            .iter()
            .enumerate()
            .flat_map(|(index, set)| set.iter().map(move |state| (index as u32, state)));
        let mut queue: VecDeque<(u32, StateId)> = seeds.collect();
        while let Some((child, target)) = queue.pop_front() {
            if queue.len() * SWEEP_YIELD / 2 > left.max(PARALLEL_WORK) {
                return false;
            }
            for &index in &self.members[child as usize].parents {
                let (member, cursors) = (&self.members[index], &mut cursors[index]);
                let mut visit = |state: StateId| {
                    if contest.open[index].contains(state)
                        && self.falls(member, state, cursors, contest)
                    {
                        left -= 1;
                        contest.open[index].remove(state);
                        contest.won[index].insert(state);
                        queue.push_back((index as u32, state));
                    }
                };
                match &member.labels {
                    Some(labels) => {
                        let sources = lts
                            .incoming()
                            .row(target)
                            .filter(|step| labels[step.label().index()]);
                        sources.for_each(|step| visit(step.state()));
                    }
                    None => visit(target),
                }
            }
        }
        true
    }

    /// Whether an open position is won, now that one of its moves leads to a won one.
    #[inline]
    fn falls(
        &self,
        member: &Member,
        state: StateId,
        cursors: &mut Vec<u32>,
        contest: &Contest,
    ) -> bool {
        if member.mode == contest.player {
            return member.choices.is_none()
                || self.record(member, state, self.first_good(member, state, 0, contest));
        }
        if member.labels.is_none() || self.arena.lts.steps(state).len() <= SHORT_ROW {
            return self.first_good(member, state, 0, contest).is_none();
        }
        if cursors.is_empty() {
            *cursors = vec![0; self.arena.lts.state_count()];
        }
        let escape = self.first_good(member, state, cursors[state.index()] as usize, contest);
        cursors[state.index()] = escape.unwrap_or(0) as u32;
        escape.is_none()
    }
}
