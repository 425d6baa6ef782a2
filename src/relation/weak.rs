//! Weak bisimilarity by signature refinement, without building the saturated system.
//!
//! A state's signature has two parts, which are unions over its silent successors:
//!
//! ```text
//! silent(s)  = { block(t) : s =tau=> t }  = { block(s) } ∪ ⋃ { silent(t) : s -tau-> t }
//! visible(s) = { (a, block(t)) : s =a=> t }
//!            = ⋃ { {a} × silent(t) : s -a-> t } ∪ ⋃ { visible(t) : s -tau-> t }
//! ```
//!
//! Between the components of the silent steps these equations have no cycle, so they are solved
//! from the lowest component up. The sets are shared tries, and a round works out again only those
//! that depend on a state that has moved. Round `k` separates exactly the states that a weak
//! formula of depth `k` can.

use std::collections::BTreeSet;

use super::partition::{Group, Partition};
use super::silent::{ComponentId, SilentComponents};
use super::trie::{EMPTY, Trie, Tries};
use crate::base::Result;
use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::lts::{LabelId, Lts, StateId};

/// Refines until the partition is stable, or `enough` says so.
pub(super) fn refine(
    lts: &Lts,
    enough: impl Fn(&Partition) -> bool,
    budget: &Budget,
) -> Result<Partition> {
    let mut signatures = Signatures::new(lts);
    let mut partition = Partition::new(&lts.valuations());

    let mut moved: Vec<StateId> = lts.states().collect();
    while !moved.is_empty() && !enough(&partition) {
        let changed = signatures.update(&partition, &moved, budget)?;
        moved = signatures.split(&mut partition, &changed);
    }
    Ok(partition)
}

/// The signature of each component, as of the last round.
struct Signatures<'a> {
    lts: &'a Lts,
    components: SilentComponents,
    tries: Tries,
    /// The set of the blocks that a component reaches silently.
    silent: Vec<Trie>,
    /// A map from each visible action to the set of blocks that a component reaches weakly by it.
    visible: Vec<Trie>,
}

/// The components that a round has still to visit, and those that it has changed.
///
/// The lowest is always visited first, so each is worked out after those that it needs.
#[derive(Default)]
struct Round {
    stale_silent: BTreeSet<ComponentId>,
    stale_visible: BTreeSet<ComponentId>,
    changed: BTreeSet<ComponentId>,
}

impl<'a> Signatures<'a> {
    fn new(lts: &'a Lts) -> Self {
        let components = SilentComponents::new(lts);
        Signatures {
            lts,
            tries: Tries::default(),
            silent: vec![EMPTY; components.len()],
            visible: vec![EMPTY; components.len()],
            components,
        }
    }

    /// Brings the signatures up to date after some states have `moved` to new blocks. Returns the
    /// components whose signatures have changed.
    fn update(
        &mut self,
        partition: &Partition,
        moved: &[StateId],
        budget: &Budget,
    ) -> Result<BTreeSet<ComponentId>> {
        let mut round = Round {
            stale_silent: moved
                .iter()
                .map(|&state| self.components.of(state))
                .collect(),
            ..Round::default()
        };

        while let Some(component) = round.stale_silent.pop_first() {
            self.update_silent(component, partition, &mut round);
            self.tries.check_size(budget)?;
        }

        // A visible step may lead to any component, so all silent parts had to come first.
        while let Some(component) = round.stale_visible.pop_first() {
            self.update_visible(component, &mut round);
            self.tries.check_size(budget)?;
        }
        Ok(round.changed)
    }

    /// Works out a silent part again. If it changes, so may the silent part before a silent step
    /// into `component`, and the visible part before a visible one.
    fn update_silent(&mut self, component: ComponentId, partition: &Partition, round: &mut Round) {
        let blocks = self.silent_part(component, partition);
        if blocks == self.silent[component.index()] {
            return;
        }
        self.silent[component.index()] = blocks;
        round.changed.insert(component);

        for (label, source) in self.steps_into(component) {
            if label != LabelId::TAU {
                round.stale_visible.insert(source);
            } else if source != component {
                round.stale_silent.insert(source);
            }
        }
    }

    /// Works out a visible part again. If it changes, so may the one before a silent step into
    /// `component`.
    fn update_visible(&mut self, component: ComponentId, round: &mut Round) {
        let weak_steps = self.visible_part(component);
        if weak_steps == self.visible[component.index()] {
            return;
        }
        self.visible[component.index()] = weak_steps;
        round.changed.insert(component);

        for (label, source) in self.steps_into(component) {
            if label == LabelId::TAU && source != component {
                round.stale_visible.insert(source);
            }
        }
    }

    /// The equation for `silent`, given the parts of the lower components.
    fn silent_part(&mut self, component: ComponentId, partition: &Partition) -> Trie {
        let mut blocks = EMPTY;
        for state in self.components.members(component) {
            let own = self.tries.singleton(partition.block(state).0);
            for next in self.lts.silent(state) {
                let target = self.components.of(next);
                if target != component {
                    blocks = self.tries.union(blocks, self.silent[target.index()]);
                }
            }
            blocks = self.tries.union(blocks, own);
        }
        blocks
    }

    /// The equation for `visible`, given all silent parts and the visible ones of lower components.
    fn visible_part(&mut self, component: ComponentId) -> Trie {
        let mut weak_steps = EMPTY;
        for state in self.components.members(component) {
            for step in self.lts.steps(state) {
                let target = self.components.of(step.state());
                if step.label() != LabelId::TAU {
                    let direct = self
                        .tries
                        .entry(step.label().0, self.silent[target.index()]);
                    weak_steps = self.tries.union(weak_steps, direct);
                } else if target != component {
                    weak_steps = self.tries.union(weak_steps, self.visible[target.index()]);
                }
            }
        }
        weak_steps
    }

    /// The label and the source's component of each step into `component`.
    fn steps_into(&self, component: ComponentId) -> impl Iterator<Item = (LabelId, ComponentId)> {
        self.components
            .members(component)
            .flat_map(|state| self.lts.incoming().row(state))
            .map(|step| (step.label(), self.components.of(step.state())))
    }

    /// Splits the blocks by the signatures that have `changed`. Returns the states that moved.
    fn split(&self, partition: &mut Partition, changed: &BTreeSet<ComponentId>) -> Vec<StateId> {
        let mut group_numbers = Interner::default();
        let mut groups = Vec::new();
        let mut signed = Vec::new();

        for &component in changed {
            let silent = self.silent[component.index()];
            let visible = self.visible[component.index()];
            // Propositions may have parted the members of a component.
            for state in self.components.members(component) {
                let block = partition.block(state);
                let group = group_numbers.intern((block, silent, visible));
                if group as usize == groups.len() {
                    groups.push(Group { block, size: 0 });
                }
                groups[group as usize].size += 1;
                signed.push((state, group));
            }
        }
        partition.split(&groups, signed.into_iter())
    }
}
