//! For each subformula, the states in which a play can meet it.
//!
//! A formula with data has an instance for each value, as in `X(n)` for a buffer that holds `n`
//! items. Each is asked only of the states that go with it, and its truth in the others would be a
//! large diagram that nobody needs.
//!
//! The sets are closed under the moves of the game. They may be larger than the plays need.

use std::collections::VecDeque;

use super::loops::Loops;
use super::space::{Set, StateSpace};
use crate::formula::system::{Node, NodeId, System};

/// A modality whose states have grown so often takes all that are reachable, to have done.
const MOST_UPDATES: u32 = 16;

/// The plays begin in the states of `starts`.
pub(super) fn domains(space: &StateSpace, system: &System, starts: &Set) -> Vec<Set> {
    let count = system.nodes.len();
    let blocks = system.blocks();
    let block_of = blocks.numbering(count);
    let loops = Loops::of(system);

    let mut domains = vec![space.nothing(); count];
    domains[system.root.index()] = starts.clone();
    let mut updates = vec![0; count];
    let mut is_queued = vec![true; count];

    for block in blocks.iter().rev() {
        let mut queue: VecDeque<NodeId> = block.iter().copied().map(NodeId).collect();
        while let Some(id) = queue.pop_front() {
            is_queued[id.index()] = false;
            if domains[id.index()].is_empty() {
                continue;
            }

            let mut passed = domains[id.index()].clone();
            if let Node::Modal(_, labels, _) = system.node(id) {
                updates[id.index()] += 1;
                if updates[id.index()] > MOST_UPDATES {
                    passed = space.reachable().clone();
                } else if !loops.interior(id).is_empty() {
                    passed = space.onward(&passed, labels, space.reachable());
                }
                domains[id.index()] = passed.clone();
                passed = space.after(&passed, labels);
            }

            for &child in system.node(id).children() {
                let grown = space.union(&domains[child.index()], &passed);
                if grown == domains[child.index()] {
                    continue;
                }
                domains[child.index()] = grown;
                let is_in_block = block_of[child.index()] == block_of[id.index()];
                if is_in_block && !std::mem::replace(&mut is_queued[child.index()], true) {
                    queue.push_back(child);
                }
            }
        }
    }
    domains
}
