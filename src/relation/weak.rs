//! Weak bisimilarity by signature refinement, without building the saturated system.
//!
//! A signature is the blocks that a state reaches silently, and for each action those that it reaches
//! weakly. These are unions over silent successors, held as shared tries and updated only where they
//! change. Round `k` separates exactly the states that a weak formula of depth `k` can.

use std::collections::BTreeSet;

use super::partition::{Group, Partition};
use super::trie::{EMPTY, Trie, Tries};
use crate::base::Result;
use crate::base::graph::Components;
use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::lts::{LabelId, Lts, StateId, Step};

pub(super) fn refine(
    lts: &Lts,
    enough: impl Fn(&Partition) -> bool,
    budget: &Budget,
) -> Result<Partition> {
    let size = lts.state_count();
    let components = Components::of(size, 0..size as u32, |state| {
        lts.silent(StateId(state)).map(|next| next.0)
    });
    let component_of = components.numbering(size);
    let members = |component: u32| {
        components
            .get(component as usize)
            .iter()
            .map(|&state| StateId(state))
    };
    let sources = |component: u32, silent: bool| {
        let steps = members(component).flat_map(|state| lts.incoming().row(state));
        steps
            .filter(move |step| (step.label() == LabelId::TAU) == silent)
            .map(|step| component_of[step.state().index()])
    };
    let mut partition = Partition::new(&lts.valuations());
    let (mut tries, mut near, mut far) = (
        Tries::default(),
        vec![EMPTY; components.len()],
        vec![EMPTY; components.len()],
    );
    let mut moved: Vec<StateId> = lts.states().collect();
    while !moved.is_empty() && !enough(&partition) {
        // Silent steps lead to lower components, so each is worked out after those that it needs.
        let mut stale: BTreeSet<u32> = moved
            .iter()
            .map(|state| component_of[state.index()])
            .collect();
        let (mut stale_far, mut changed) = (BTreeSet::new(), BTreeSet::new());
        while let Some(component) = stale.pop_first() {
            let mut blocks = EMPTY;
            for state in members(component) {
                let own = tries.single(partition.block(state).0, EMPTY);
                let below = lts
                    .silent(state)
                    .map(|next| component_of[next.index()])
                    .filter(|&next| next != component);
                blocks = below
                    .map(|next| near[next as usize])
                    .chain([own])
                    .fold(blocks, |all, part| tries.union(all, part));
            }
            if std::mem::replace(&mut near[component as usize], blocks) != blocks {
                stale.extend(sources(component, true).filter(|&source| source != component));
                stale_far.extend(sources(component, false));
                changed.insert(component);
            }
            budget.afford(tries.size(), 20, "parts of weak signatures")?;
        }
        while let Some(component) = stale_far.pop_first() {
            let add = |all: Trie, step: Step| {
                let target = component_of[step.state().index()];
                let part = match step.label() {
                    LabelId::TAU if target == component => EMPTY,
                    LabelId::TAU => far[target as usize],
                    label => tries.single(label.0, near[target as usize]),
                };
                tries.union(all, part)
            };
            let steps = members(component)
                .flat_map(|state| lts.steps(state))
                .fold(EMPTY, add);
            if std::mem::replace(&mut far[component as usize], steps) != steps {
                stale_far.extend(sources(component, true).filter(|&source| source != component));
                changed.insert(component);
            }
            budget.afford(tries.size(), 20, "parts of weak signatures")?;
        }
        let (mut signatures, mut groups, mut signed) =
            (Interner::default(), Vec::new(), Vec::new());
        for (component, state) in changed
            .into_iter()
            .flat_map(|c| members(c).map(move |state| (c as usize, state)))
        {
            let block = partition.block(state);
            let group = signatures.intern((block, near[component], far[component]));
            groups.resize(signatures.len(), Group { block, size: 0 });
            groups[group as usize].size += 1;
            signed.push((state, group));
        }
        moved = partition.split(&groups, signed.into_iter());
    }
    Ok(partition)
}
