//! The strongly connected components of a system's silent steps.
//!
//! All states of a component have the same weak steps, so those are worked out once for each.

use crate::base::graph::Components;
use crate::lts::{Lts, StateId};

/// A component's number. A silent step leads to its own component or to a lower one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ComponentId(pub u32);

impl ComponentId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The states of a system, in classes of those that reach each other silently.
pub(super) struct SilentComponents {
    components: Components,
    component_of: Vec<u32>,
}

impl SilentComponents {
    pub fn new(lts: &Lts) -> Self {
        let size = lts.state_count();
        let components = Components::of(size, 0..size as u32, |state| {
            lts.silent(StateId(state)).map(|next| next.0)
        });
        let component_of = components.numbering(size);
        SilentComponents {
            components,
            component_of,
        }
    }

    pub fn len(&self) -> usize {
        self.components.len()
    }

    /// All components, each after those that it reaches silently.
    pub fn ids(&self) -> impl Iterator<Item = ComponentId> + use<> {
        (0..self.len() as u32).map(ComponentId)
    }

    #[inline]
    pub fn of(&self, state: StateId) -> ComponentId {
        ComponentId(self.component_of[state.index()])
    }

    #[inline]
    pub fn members(&self, component: ComponentId) -> impl Iterator<Item = StateId> {
        self.components
            .get(component.index())
            .iter()
            .map(|&state| StateId(state))
    }
}
