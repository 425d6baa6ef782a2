//! The steps of a network's states, from one pass over its tree.
//!
//! ```text
//!  P -a-> P'           P -a-> P'   Q -'a-> Q'      P -a-> P'   f(a) = b
//! ----------------    ------------------------    ----------------------
//!  P|Q -a-> P'|Q          P|Q -tau-> P'|Q'            P[f] -b-> P'[f]
//!
//!  P -a-> P'   a ∉ S            P -a-> P'   Q -a-> Q'   a ∈ S
//! --------------------------   -------------------------------
//!  P |[S]| Q -a-> P' |[S]| Q     P |[S]| Q -a-> P' |[S]| Q'
//! ```
//!
//! The mirror images of these rules hold too. Each node leaves its moves on top of one stack, where
//! its parent combines or filters them in place. A move only says which fields it changes, so no
//! vector is built for one that is blocked further up. A composition costs at worst the square of
//! its operands' moves.
//!
//! The order of the moves decides the numbers of states and labels, on which stored certificates
//! depend: the operands' own moves come first, from left to right, and then the joint ones.

use std::ops::Range;

use super::actions::ActionId;
use super::packing::Field;
use super::product::Network;
use super::tree::{ComponentId, FilterId, Tree};

/// The steps of some states in a row.
#[derive(Default)]
pub(super) struct Successors {
    /// For each state, where its steps end.
    pub ends: Vec<usize>,
    /// For each step, its action.
    pub actions: Vec<ActionId>,
    /// For each step, the vector of its target.
    pub targets: Vec<u64>,
}

impl Successors {
    /// The steps of the prepared states in `sources`.
    pub fn of(network: &Network, sources: &[u64]) -> Successors {
        let mut successors = Successors::default();
        let mut stack = MoveStack::default();
        for source in sources.chunks(network.layout.words) {
            stack.clear();
            stack.push_tree(network, &network.composition.tree, source);
            successors.push_row(source, &stack);
        }
        successors
    }

    /// Adds the steps of `source`, whose moves are on the `stack`.
    #[inline]
    fn push_row(&mut self, source: &[u64], stack: &MoveStack) {
        for &Move { action, change } in &stack.moves {
            let start = self.targets.len();
            self.actions.push(action);
            self.targets.extend(source.iter().copied());
            stack.apply(change, &mut self.targets[start..]);
        }
        self.ends.push(self.actions.len());
    }
}

/// A step of a part of the network.
#[derive(Clone, Copy)]
struct Move {
    action: ActionId,
    /// A place in [`MoveStack::changes`].
    change: u32,
}

/// What a move does to a vector.
#[derive(Clone, Copy)]
enum Change {
    /// These bits of a component's field flip.
    One(Field, u32),
    /// Two earlier changes, by their places.
    Both(u32, u32),
}

/// The moves from one state. Its memory serves many states in turn.
#[derive(Default)]
struct MoveStack {
    moves: Vec<Move>,
    changes: Vec<Change>,
    /// Where the moves of each operand of the open parallel compositions start.
    bounds: Vec<usize>,
}

impl MoveStack {
    fn clear(&mut self) {
        debug_assert!(self.bounds.is_empty());
        self.moves.clear();
        self.changes.clear();
    }

    #[inline(always)]
    fn push(&mut self, action: ActionId, change: Change) {
        self.moves.push(Move {
            action,
            change: self.changes.len() as u32,
        });
        self.changes.push(change);
    }

    /// Pushes the moves of `tree` in the state `vector`.
    fn push_tree(&mut self, network: &Network, tree: &Tree, vector: &[u64]) {
        match tree {
            Tree::Component(component) => self.push_component(network, *component, vector),
            Tree::Parallel(operands) => self.push_parallel(network, operands, vector),
            Tree::Synchronised(sides, shared) => {
                self.push_synchronised(network, sides, *shared, vector);
            }
            Tree::Filtered(body, filter) => {
                let start = self.moves.len();
                self.push_tree(network, body, vector);
                let kept_end = self.sift(start..self.moves.len(), network.filters.of(*filter));
                self.moves.truncate(kept_end);
            }
        }
    }

    #[inline(always)]
    fn push_component(&mut self, network: &Network, component: ComponentId, vector: &[u64]) {
        let field = network.layout.fields[component.index()];
        let number = field.get(vector);
        for step in network.locals[component.index()].steps(number) {
            self.push(step.action, Change::One(field, number ^ step.target));
        }
    }

    #[inline]
    fn push_parallel(&mut self, network: &Network, operands: &[Tree], vector: &[u64]) {
        let first_bound = self.bounds.len();
        for operand in operands {
            self.bounds.push(self.moves.len());
            match operand {
                // Most operands are components, and this spares them a call.
                Tree::Component(component) => self.push_component(network, *component, vector),
                _ => self.push_tree(network, operand, vector),
            }
        }
        self.bounds.push(self.moves.len());

        self.push_handshakes(first_bound);
        self.bounds.truncate(first_bound);
    }

    /// Pairs each move with those of its co-action further left, among the operands whose bounds
    /// start at `first_bound`.
    #[inline]
    fn push_handshakes(&mut self, first_bound: usize) {
        let start = self.bounds[first_bound];
        // A bit for each action seen so far spares most searches for a partner.
        let mut seen = 0u64;
        for bound in first_bound..self.bounds.len() - 1 {
            let own = self.bounds[bound]..self.bounds[bound + 1];
            for index in own.clone() {
                let Move { action, change } = self.moves[index];
                if seen & bit_of(action.partner()) != 0 {
                    self.shake_hands(start..own.start, action.partner(), change);
                }
                seen |= bit_of(action);
            }
        }
    }

    /// Joins `change` with each of the `candidates` whose action is `partner`.
    #[inline]
    fn shake_hands(&mut self, candidates: Range<usize>, partner: ActionId, change: u32) {
        for index in candidates {
            let other = self.moves[index];
            if other.action == partner {
                self.push(ActionId::TAU, Change::Both(other.change, change));
            }
        }
    }

    fn push_synchronised(
        &mut self,
        network: &Network,
        [left, right]: &[Tree; 2],
        shared: FilterId,
        vector: &[u64],
    ) {
        let start = self.moves.len();
        self.push_tree(network, left, vector);
        let middle = self.moves.len();
        self.push_tree(network, right, vector);
        let end = self.moves.len();

        let alone = network.filters.of(shared);
        for left_index in start..middle {
            let Move { action, change } = self.moves[left_index];
            if alone[action.index()].is_some() {
                continue;
            }
            for right_index in middle..end {
                let other = self.moves[right_index];
                if other.action == action {
                    self.push(action, Change::Both(change, other.change));
                }
            }
        }

        let kept_end = self.sift(start..end, alone);
        self.moves.drain(kept_end..end);
    }

    /// Gathers at the start of `range` the moves that pass a filter's `table`, under their new
    /// actions, and returns where they end. The caller removes the rest of the range.
    #[inline]
    fn sift(&mut self, range: Range<usize>, table: &[Option<ActionId>]) -> usize {
        let mut kept_end = range.start;
        for index in range {
            let Move { action, change } = self.moves[index];
            if let Some(action) = table[action.index()] {
                self.moves[kept_end] = Move { action, change };
                kept_end += 1;
            }
        }
        kept_end
    }

    /// Makes the change at this place to `vector`.
    fn apply(&self, mut change: u32, vector: &mut [u64]) {
        loop {
            match self.changes[change as usize] {
                Change::One(field, bits) => return field.flip(vector, bits),
                Change::Both(first, second) => {
                    self.apply(second, vector);
                    change = first;
                }
            }
        }
    }
}

/// The bit that stands for `action`, and for every 64th action beside it.
#[inline]
fn bit_of(action: ActionId) -> u64 {
    1 << (action.index() % 64)
}
