//! One flat timed automaton, which is all that a search over zones needs to know.
//!
//! Its nodes are control states. In a network, each stands for a location of every process and a
//! value of every integer, so guards and invariants speak only of clocks.

use std::rc::Rc;

use super::zone::{Ceiling, Zone};
use crate::base::Result;
use crate::lang::timed::clocks::{Constraint, Reset};

/// A control state. They are numbered in the order in which they are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ControlId(pub u32);

impl ControlId {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The first `count` of them.
    pub fn all(count: usize) -> impl Iterator<Item = ControlId> {
        (0..count as u32).map(ControlId)
    }
}

/// A discrete step from a control state.
#[derive(Clone)]
pub(super) struct Transition {
    pub action: Rc<str>,
    pub guard: Vec<Constraint>,
    pub resets: Vec<Reset>,
    /// An error counts only if the clocks can meet the guard.
    pub target: Result<ControlId>,
}

impl Transition {
    /// Where it leads from `zone`, whatever the invariant of its target.
    pub fn image(&self, zone: &Zone) -> Option<Zone> {
        // Most guards that fail do so by one constraint, which is found without a copy.
        if !self.guard.iter().all(|&constraint| zone.admits(constraint)) {
            return None;
        }
        let enabled = zone.clone().restrict(&self.guard)?;
        Some(enabled.reset(&self.resets))
    }

    /// From where it leads into `zone`.
    pub fn preimage(&self, zone: Zone) -> Option<Zone> {
        zone.before(&self.resets)?.restrict(&self.guard)
    }
}

/// Control states and the transitions between them, found on demand.
pub(super) trait ControlGraph {
    /// The number of clocks, with the one that is always zero.
    fn dimension(&self) -> usize;

    fn invariant(&self, control: ControlId) -> &[Constraint];

    /// Whether no time can pass.
    fn is_urgent(&self, control: ControlId) -> bool;

    /// Always the same, in the same order.
    fn transitions(&mut self, control: ControlId) -> Result<Rc<[Transition]>>;

    /// For each clock, the constants that it can still be compared with.
    fn ceilings(&self, control: ControlId) -> Vec<Ceiling>;

    /// Every constraint between two clocks that may be tested.
    fn diagonals(&self) -> &[Constraint];
}
