//! The nodes of the block of a formula that is being solved, numbered from 0.

use crate::formula::Player;
use crate::formula::system::{NodeId, System};

/// A node's number within its block.
pub(super) type Place = usize;

/// One block at a time. The table of places is kept, so that a small block takes little time.
pub(super) struct Layout {
    /// By their places.
    pub nodes: Vec<NodeId>,
    /// Whom each level favours, outermost first.
    pub favoured: Vec<Player>,
    /// For each level, the places of its fixpoints.
    pub fixpoints: Vec<Vec<Place>>,
    /// For each node of the formula.
    places: Vec<Option<Place>>,
}

impl Layout {
    /// A layout with no block yet.
    pub fn new(system: &System) -> Self {
        Layout {
            nodes: Vec::new(),
            favoured: Vec::new(),
            fixpoints: Vec::new(),
            places: vec![None; system.nodes.len()],
        }
    }

    /// Turns to the block with these members, one of [`System::blocks`].
    pub fn enter(&mut self, system: &System, members: &[u32]) {
        for id in self.nodes.drain(..) {
            self.places[id.index()] = None;
        }
        self.favoured.clear();
        self.fixpoints.clear();

        // Reversed, operands tend to come before what uses them, so one sweep carries a change far.
        for id in members.iter().rev().copied().map(NodeId) {
            self.places[id.index()] = Some(self.nodes.len());
            self.nodes.push(id);
        }

        for (sign, fixpoints) in system.levels(members) {
            let places = fixpoints.iter().filter_map(|&id| self.place(id)).collect();
            self.favoured.push(sign.favours());
            self.fixpoints.push(places);
        }
    }

    /// `None` for a node of another block.
    pub fn place(&self, id: NodeId) -> Option<Place> {
        self.places[id.index()]
    }
}
