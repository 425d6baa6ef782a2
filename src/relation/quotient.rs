//! Systems with their equivalent states merged.
//!
//! Each weaker bisimilarity is computed on a smaller system: branching bisimilarity on one without
//! silent cycles, and weak bisimilarity on the branching quotient.

use super::kinds::Relation;
use super::partition::{BlockId, Partition};
use super::signature::Silence;
use super::{bisimilarity, weak};
use crate::base::Result;
use crate::base::graph::Components;
use crate::base::limits::Budget;
use crate::lts::{Adjacency, LabelId, Lts, StateId, Step, Strength};

/// A smaller system, and where each state of the original went.
pub(crate) struct Quotient {
    pub lts: Lts,
    pub class_of: Vec<StateId>,
}

impl Quotient {
    /// Under `Bisim`, `WeakBisim` or one of the branching relations. Classes are in the order of
    /// their first states.
    pub fn of(lts: &Lts, relation: Relation, budget: &Budget) -> Result<Quotient> {
        match relation {
            Relation::Bisim => {
                let partition = bisimilarity::classes(lts, Silence::Counts, budget)?;
                Ok(merge_blocks(lts, lts, |state| state, &partition, relation))
            }
            Relation::WeakBisim => {
                let finer = Quotient::of(lts, Relation::BranchingBisim, budget)?;
                let partition = weak::refine(&finer.lts, |_| false, budget)?;
                Ok(finer.coarsened(lts, &partition, relation))
            }
            _ => {
                let finer = Quotient::without_silent_cycles(lts, relation);
                let partition = bisimilarity::classes(&finer.lts, Silence::Inert, budget)?;
                Ok(finer.coarsened(lts, &partition, relation))
            }
        }
    }

    /// The form that inductive signatures need: a silent step that keeps the propositions leads to
    /// a lower number. The states on a cycle of such steps are merged, and so is a state with its
    /// target if such a step is its only one. Under `DpBranchingBisim` a cycle leaves a loop.
    pub fn without_silent_cycles(lts: &Lts, relation: Relation) -> Quotient {
        let contraction = Contraction::of(lts);
        let keeps_loops = relation == Relation::DpBranchingBisim;

        let class_count = contraction.kept.len();
        let outgoing = Adjacency::from_fn(class_count, |class, steps| {
            let silent_loop = Step::new(LabelId::TAU, class);
            for &member in contraction.core(class) {
                for step in lts.steps(StateId(member)) {
                    let merged = step.with_state(contraction.class_of[step.state().index()]);
                    if keeps_loops || merged != silent_loop {
                        steps.push(merged);
                    }
                }
            }
        });

        let originals = (0..class_count)
            .map(|class| StateId(contraction.core(StateId::new(class))[0]))
            .collect();
        Quotient::new(lts, contraction.class_of, originals, outgoing)
    }

    /// The quotient of `lts` whose class `i` has the name and the propositions of `originals[i]`.
    fn new(
        lts: &Lts,
        class_of: Vec<StateId>,
        originals: Vec<StateId>,
        outgoing: Adjacency,
    ) -> Self {
        let initial = lts
            .initial
            .iter()
            .map(|state| class_of[state.index()])
            .collect();
        Quotient {
            lts: lts.derive(originals, outgoing, initial),
            class_of,
        }
    }

    /// The quotient of the `original` system by a partition of this quotient's classes.
    fn coarsened(&self, original: &Lts, partition: &Partition, relation: Relation) -> Quotient {
        merge_blocks(
            original,
            &self.lts,
            |state| self.class(state),
            partition,
            relation,
        )
    }

    #[inline]
    pub fn class(&self, state: StateId) -> StateId {
        self.class_of[state.index()]
    }

    /// The states of each class, in order.
    #[cfg(any(test, feature = "cli"))]
    pub fn members(&self) -> Vec<Vec<StateId>> {
        let mut members = vec![Vec::new(); self.lts.state_count()];
        for (index, class) in self.class_of.iter().enumerate() {
            members[class.index()].push(StateId::new(index));
        }
        members
    }

    /// The classes of `states`, in order and without repeats.
    pub fn classes(&self, states: &[StateId]) -> Vec<StateId> {
        let mut classes: Vec<StateId> = states.iter().map(|&state| self.class(state)).collect();
        classes.sort_unstable();
        classes.dedup();
        classes
    }
}

/// Makes a class of each block. `partition` is of `stand_in`, where `image` finds each state of
/// `lts`.
fn merge_blocks(
    lts: &Lts,
    stand_in: &Lts,
    image: impl Fn(StateId) -> StateId + Sync,
    partition: &Partition,
    relation: Relation,
) -> Quotient {
    let mut numbering = Numbering::new(partition);
    let class_of: Vec<StateId> = lts
        .states()
        .map(|state| numbering.enter(state, partition.block(image(state))))
        .collect();

    let drops_inert_steps = relation.strength() == Strength::Weak;
    let outgoing = Adjacency::from_fn(numbering.firsts.len(), |class, steps| {
        let block = partition.block(image(numbering.firsts[class.index()]));
        for &member in representatives(partition.members(block), relation) {
            for step in stand_in.steps(member) {
                let target = numbering.class(partition.block(step.state()));
                // A loop is not inert: in the stand-in it marks divergence.
                let is_dropped = drops_inert_steps
                    && step.label() == LabelId::TAU
                    && step.state() != member
                    && target == class;
                if !is_dropped {
                    steps.push(step.with_state(target));
                }
            }
        }
    });
    Quotient::new(lts, class_of, numbering.firsts, outgoing)
}

/// Enough members of a block to have all the steps of its class between them.
///
/// A state with no inert step has them all, except under weak bisimilarity. Inert steps lead to
/// lower numbers, so the lowest member has none.
#[inline]
fn representatives(members: &[StateId], relation: Relation) -> &[StateId] {
    match relation {
        Relation::WeakBisim => members,
        Relation::Bisim => &members[..1],
        _ => members.iter().min().map_or(members, std::slice::from_ref),
    }
}

/// Gives blocks the numbers of classes, in the order of their first states.
struct Numbering {
    class_of_block: Vec<Option<StateId>>,
    /// The first state of each class.
    firsts: Vec<StateId>,
}

impl Numbering {
    fn new(partition: &Partition) -> Self {
        Numbering {
            class_of_block: vec![None; partition.len()],
            firsts: Vec::with_capacity(partition.len()),
        }
    }

    /// The class of `state`, which is in `block`. It is new if `state` is the first of the block.
    #[inline]
    fn enter(&mut self, state: StateId, block: BlockId) -> StateId {
        if let Some(class) = self.class_of_block[block.index()] {
            return class;
        }

        let class = StateId::new(self.firsts.len());
        self.class_of_block[block.index()] = Some(class);
        self.firsts.push(state);
        class
    }

    /// The class of a block, once all states are entered.
    #[inline]
    fn class(&self, block: BlockId) -> StateId {
        debug_assert!(self.class_of_block[block.index()].is_some());
        self.class_of_block[block.index()].unwrap_or_default()
    }
}

/// The classes of [`Quotient::without_silent_cycles`].
struct Contraction {
    /// The strongly connected components of the quiet steps.
    components: Components,
    /// For each class, the component that gives it its steps.
    kept: Vec<u32>,
    class_of: Vec<StateId>,
}

impl Contraction {
    fn of(lts: &Lts) -> Self {
        let size = lts.state_count();
        let valuations = lts.valuations();

        // Steps mostly lead to later states. From the last one, the search stays shallow and near
        // in memory.
        let roots = (0..size as u32).rev();
        let components = Components::of(size, roots, |state| {
            quiet_successors(lts, &valuations, StateId(state)).map(|next| next.0)
        });

        let mut kept = Vec::new();
        let mut class_of = vec![StateId(0); size];
        for (number, members) in components.iter().enumerate() {
            // The successor is in an earlier component, so it has its class.
            if let &[state] = members
                && let Some(next) = only_successor(lts, &valuations, StateId(state))
            {
                class_of[state as usize] = class_of[next.index()];
                continue;
            }

            for &member in members {
                class_of[member as usize] = StateId::new(kept.len());
            }
            kept.push(number as u32);
        }
        Contraction {
            components,
            kept,
            class_of,
        }
    }

    /// The members of a class, without those that only lead to it.
    #[inline]
    fn core(&self, class: StateId) -> &[u32] {
        self.components.get(self.kept[class.index()] as usize)
    }
}

/// The targets of the quiet steps from `state`: the silent ones that keep the propositions.
#[inline]
fn quiet_successors(
    lts: &Lts,
    valuations: &[u32],
    state: StateId,
) -> impl Iterator<Item = StateId> {
    // This spares a look at a far place in memory.
    let all_alike = lts.propositions.is_empty();
    lts.silent(state)
        .filter(move |next| all_alike || valuations[next.index()] == valuations[state.index()])
}

/// Where `state` leads, if its only step is a quiet one to another state.
#[inline]
fn only_successor(lts: &Lts, valuations: &[u32], state: StateId) -> Option<StateId> {
    let next = quiet_successors(lts, valuations, state).next()?;
    if next == state || lts.steps(state).len() > 1 {
        return None;
    }
    Some(next)
}
