//! Systems with their equivalent states merged.

use super::partition::Partition;
use super::signature::{Silence, refine};
use super::{Relation, weak};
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
    pub fn classes(&self, states: &[StateId]) -> Vec<StateId> {
        let mut classes: Vec<StateId> = states
            .iter()
            .map(|state| self.class_of[state.index()])
            .collect();
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    /// Under `Bisim`, `WeakBisim` or one of the branching relations. Classes are in the order of their first states.
    pub fn of(lts: &Lts, relation: Relation, budget: &Budget) -> Result<Quotient> {
        match relation {
            Relation::Bisim => {
                let partition = refine(lts, Silence::Counts, |_| false, budget)?;
                Ok(Quotient::merge(
                    lts,
                    lts,
                    |state| state,
                    partition,
                    relation,
                ))
            }
            Relation::WeakBisim => {
                let Quotient {
                    lts: smaller,
                    class_of,
                } = Quotient::of(lts, Relation::BranchingBisim, budget)?;
                let partition = weak::refine(&smaller, |_| false, budget)?;
                Ok(Quotient::merge(
                    lts,
                    &smaller,
                    |state| class_of[state.index()],
                    partition,
                    relation,
                ))
            }
            _ => {
                let Quotient {
                    lts: ordered,
                    class_of,
                } = Quotient::without_silent_cycles(lts, relation);
                let partition = refine(&ordered, Silence::Inert, |_| false, budget)?;
                Ok(Quotient::merge(
                    lts,
                    &ordered,
                    |state| class_of[state.index()],
                    partition,
                    relation,
                ))
            }
        }
    }

    /// `partition` is of `stand_in`, where `image` finds each state of `lts`.
    pub fn merge(
        lts: &Lts,
        stand_in: &Lts,
        image: impl Fn(StateId) -> StateId + Sync,
        partition: Partition,
        relation: Relation,
    ) -> Quotient {
        let (mut numbers, mut firsts) = (
            vec![None; partition.len()],
            Vec::with_capacity(partition.len()),
        );
        let number = |state: StateId| {
            *numbers[partition.block(image(state)).0 as usize].get_or_insert_with(|| {
                firsts.push(state);
                StateId::new(firsts.len() - 1)
            })
        };
        let class_of: Vec<StateId> = lts.states().map(number).collect();
        let class = |state: StateId| numbers[partition.block(state).0 as usize].unwrap_or_default();
        let outgoing = Adjacency::from_fn(firsts.len(), |merged, steps| {
            let members = partition.members(partition.block(image(firsts[merged.index()])));
            // A state with no inert step has all the steps of its class, except under weak bisimilarity.
            let enough = match relation {
                Relation::WeakBisim => members,
                Relation::Bisim => &members[..1],
                _ => members.iter().min().map_or(members, std::slice::from_ref),
            };
            for &member in enough {
                let inert = |step: &Step| {
                    step.label() == LabelId::TAU
                        && step.state() != member
                        && class(step.state()) == merged
                };
                let kept = stand_in
                    .steps(member)
                    .filter(|step| relation.strength() == Strength::Strong || !inert(step));
                steps.extend(kept.map(|step| Step::new(step.label(), class(step.state()))));
            }
        });
        let initial = lts
            .initial
            .iter()
            .map(|state| class_of[state.index()])
            .collect();
        Quotient {
            lts: lts.derive(firsts, outgoing, initial),
            class_of,
        }
    }

    /// The form that inductive signatures need. A state whose only step is silent is merged with its target too.
    pub fn without_silent_cycles(lts: &Lts, relation: Relation) -> Quotient {
        let valuations = lts.valuations();
        let quiet = |state: StateId| {
            let (valuations, all_alike) = (&valuations, lts.propositions.is_empty());
            lts.silent(state).filter(move |next| {
                all_alike || valuations[next.index()] == valuations[state.index()]
            })
        };
        // Steps mostly lead to later states. From the last one, the search stays shallow and near in memory.
        let components = Components::of(
            lts.state_count(),
            (0..lts.state_count() as u32).rev(),
            |state| quiet(StateId(state)).map(|s| s.0),
        );
        let (mut class_of, mut kept) = (vec![StateId(0); lts.state_count()], Vec::new());
        for (number, members) in components.iter().enumerate() {
            let first = StateId(members[0]);
            match quiet(first).next() {
                Some(next)
                    if members.len() == 1 && next != first && lts.steps(first).len() == 1 =>
                {
                    class_of[first.index()] = class_of[next.index()];
                }
                _ => {
                    members
                        .iter()
                        .for_each(|&member| class_of[member as usize] = StateId::new(kept.len()));
                    kept.push(number as u32);
                }
            }
        }
        let outgoing = Adjacency::from_fn(kept.len(), |class, steps| {
            let all = components
                .get(kept[class.index()] as usize)
                .iter()
                .flat_map(|&member| lts.steps(StateId(member)));
            let merged = all.map(|step| Step::new(step.label(), class_of[step.state().index()]));
            steps.extend(merged.filter(|&step| {
                relation == Relation::DpBranchingBisim || step != Step::new(LabelId::TAU, class)
            }));
        });
        let originals = kept
            .iter()
            .map(|&number| StateId(components.get(number as usize)[0]))
            .collect();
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
}
