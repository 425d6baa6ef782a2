//! The modalities that a play can come back to with no other step between.
//!
//! In `mu X. F or <a>X` the diamond leads to itself, by `X` and the disjunction. All that happens on
//! the way is decided state by state, so any number of its steps can be taken in one saturation.

use rustc_hash::FxHashMap;

use crate::base::deep;
use crate::formula::system::{Node, NodeId, System};

pub(super) struct Loops<'a> {
    system: &'a System,
    block_of: Vec<u32>,
}

impl<'a> Loops<'a> {
    pub fn of(system: &'a System) -> Self {
        Loops {
            system,
            block_of: system.blocks().numbering(system.nodes.len()),
        }
    }

    /// The junctions and fixpoints on the ways from the body of `modal` back to it, each after those
    /// that it leads to. So the body is last, if there is such a way at all.
    pub fn interior(&self, modal: NodeId) -> Vec<NodeId> {
        let mut interior = Vec::new();
        let mut leads_back = FxHashMap::from_iter([(modal, true)]);
        for &body in self.system.node(modal).children() {
            self.visit(body, modal, &mut leads_back, &mut interior);
        }
        interior
    }

    /// Whether `id` leads to `modal`. A way through a cycle without a step may be missed.
    fn visit(
        &self,
        id: NodeId,
        modal: NodeId,
        leads_back: &mut FxHashMap<NodeId, bool>,
        interior: &mut Vec<NodeId>,
    ) -> bool {
        if let Some(&known) = leads_back.get(&id) {
            return known;
        }
        let node = self.system.node(id);
        let is_in_block = self.block_of[id.index()] == self.block_of[modal.index()];
        if !is_in_block || matches!(node, Node::Modal(..)) {
            return false;
        }

        leads_back.insert(id, false);
        let mut found = false;
        for &child in node.children() {
            found |= deep(|| self.visit(child, modal, leads_back, interior));
        }
        if found {
            leads_back.insert(id, true);
            interior.push(id);
        }
        found
    }
}
