//! The states from which steps can go on for ever.
//!
//! Saturation is for least fixpoints. The greatest one is found in rounds, each of which peels off
//! the states that have no step left, and so there is a round for each step of the longest run that
//! ends. Most of those are spared by a look at the components alone: on a cycle of the network each
//! of them walks a cycle of its own, so an event that is on no such cycle is on none at all.

use super::relations::Direction;
use super::space::{Set, StateSpace};
use crate::base::graph::Components;
use crate::lts::LabelSet;
use crate::network::{ComponentId, Factors, RoleId};

impl StateSpace {
    /// The states of `within` from which steps with these `labels` can stay in it for ever.
    pub fn endless(&self, within: &Set, labels: &LabelSet) -> Set {
        if within.is_empty() {
            return within.clone();
        }
        let layout = &self.layout;
        let mut store = self.store.borrow_mut();
        let values = store.values(within.diagram(), layout.order.height());
        let mut sieve = Sieve::new(&layout.factors, self.signature.events(labels));
        sieve.sift(|component| &values[layout.order.level(component)]);

        store.spend(sieve.work);
        let recurring = layout.relation(&sieve.survivors(), Direction::Backward, &mut store);
        drop(store);

        // νZ. within ∩ <recurring>Z has every cycle, and the other steps may lead to one.
        let mut core = within.clone();
        loop {
            let next =
                self.new_set(|store| store.image(0, core.diagram(), recurring, core.bound()));
            if next == core || next.is_empty() {
                return self.backward(&next, labels, within);
            }
            core = next;
        }
    }
}

/// Strikes out events until each role of the rest has a move on a cycle of such roles.
struct Sieve<'a> {
    factors: &'a Factors,
    /// The number of each event, until it is struck out.
    events: Vec<Option<usize>>,
    /// For each role, its places in `events`.
    uses: Vec<Vec<usize>>,
    /// For each role, how many of those are left.
    uses_left: Vec<usize>,
    /// For each component, the roles that had a use.
    roles: Vec<Vec<RoleId>>,
    /// In steps of an effort.
    work: usize,
}

impl<'a> Sieve<'a> {
    fn new(factors: &'a Factors, events: Vec<usize>) -> Self {
        let mut uses = vec![Vec::new(); factors.roles.len()];
        let mut roles = vec![Vec::new(); factors.locals.len()];
        for (place, &event) in events.iter().enumerate() {
            for &role in &factors.events[event].roles {
                if uses[role.index()].is_empty() {
                    roles[factors.role(role).component.index()].push(role);
                }
                uses[role.index()].push(place);
            }
        }
        Sieve {
            factors,
            work: events.len(),
            events: events.into_iter().map(Some).collect(),
            uses_left: uses.iter().map(Vec::len).collect(),
            uses,
            roles,
        }
    }

    fn survivors(&self) -> Vec<usize> {
        self.events.iter().flatten().copied().collect()
    }

    /// `locals` lists, in order, the local states through which a component's cycles may pass.
    fn sift<'v>(&mut self, locals: impl Fn(ComponentId) -> &'v [u32]) {
        let mut stale: Vec<usize> = (0..self.roles.len()).collect();
        while !stale.is_empty() {
            let mut touched = Vec::new();
            for component in stale {
                let allowed = locals(ComponentId(component as u32));
                for role in self.acyclic_roles(component, allowed) {
                    self.strike(role, &mut touched);
                }
            }
            touched.sort_unstable();
            touched.dedup();
            stale = touched;
        }
    }

    /// The roles of a component that are still in use, and have no move on a cycle.
    fn acyclic_roles(&mut self, component: usize, allowed: &[u32]) -> Vec<RoleId> {
        let mut roles = self.roles[component].clone();
        roles.retain(|role| self.uses_left[role.index()] > 0);

        let size = self.factors.locals[component].len();
        let mut successors = vec![Vec::new(); size];
        for step in roles
            .iter()
            .flat_map(|&role| &self.factors.role(role).moves)
        {
            self.work += 1;
            if allowed.binary_search(&step.target).is_ok() {
                successors[step.source as usize].push(step.target);
            }
        }
        let parts = Components::of(size, 0..size as u32, |local| {
            successors[local as usize].iter().copied()
        });
        let part_of = parts.numbering(size);

        roles.retain(|&role| {
            !self.factors.role(role).moves.iter().any(|step| {
                let is_inner = part_of[step.source as usize] == part_of[step.target as usize];
                is_inner && allowed.binary_search(&step.target).is_ok()
            })
        });
        roles
    }

    /// Strikes out the events of `role`. A component that thereby loses a role is `touched`.
    fn strike(&mut self, role: RoleId, touched: &mut Vec<usize>) {
        for &place in &self.uses[role.index()] {
            let Some(event) = self.events[place].take() else {
                continue;
            };
            for &other in &self.factors.events[event].roles {
                self.uses_left[other.index()] -= 1;
                if self.uses_left[other.index()] == 0 {
                    touched.push(self.factors.role(other).component.index());
                }
            }
        }
    }
}
