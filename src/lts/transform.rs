//! Systems whose states stand for those of another: a part of it, or its classes.

use rustc_hash::FxHashMap;

use super::adjacency::Adjacency;
use super::holders::Holders;
use super::state::StateId;
use super::state_set::StateSet;
use super::step::Step;
use super::system::{Lts, Proposition};
use crate::base::interner::Interner;

impl Lts {
    /// A system with these steps, whose state `i` has the name and the propositions of
    /// `originals[i]`.
    pub(crate) fn derive(
        &self,
        originals: Vec<StateId>,
        outgoing: Adjacency,
        mut initial: Vec<StateId>,
    ) -> Lts {
        debug_assert_eq!(originals.len(), outgoing.len());
        initial.sort_unstable();
        initial.dedup();

        Lts {
            propositions: self.propositions_through(&originals),
            names: self.names.through(originals),
            constants: self.constants.clone(),
            theory: self.theory.clone(),
            ..Lts::new(self.labels.clone(), outgoing, initial)
        }
    }

    /// The states in `kept`, in their order, with the steps between them that pass `keep`.
    pub(crate) fn part(&self, kept: &StateSet, keep: impl Fn(StateId, Step) -> bool + Sync) -> Lts {
        let originals: Vec<StateId> = kept.iter().collect();
        let mut renumbered = vec![StateId(0); self.state_count()];
        for (index, original) in originals.iter().enumerate() {
            renumbered[original.index()] = StateId::new(index);
        }

        let outgoing = Adjacency::from_fn(originals.len(), |state, steps| {
            let source = originals[state.index()];
            for step in self.steps(source) {
                if kept.contains(step.state()) && keep(source, step) {
                    steps.push(step.with_state(renumbered[step.state().index()]));
                }
            }
        });

        let initial = self
            .initial
            .iter()
            .filter(|&&state| kept.contains(state))
            .map(|state| renumbered[state.index()])
            .collect();
        self.derive(originals, outgoing, initial)
    }

    /// The states that the initial ones reach, with their steps.
    pub(crate) fn reachable_part(&self) -> Lts {
        let reachable = self.reachable();
        if reachable.count() == self.state_count() {
            return self.clone();
        }
        self.part(&reachable, |_, _| true)
    }

    /// The system as a comparison sees it, in which a name means the same on both sides.
    pub(crate) fn without_aliases(&self) -> Lts {
        Lts {
            labels: self.labels.without_aliases(),
            timing: None,
            ..self.clone()
        }
    }

    /// For each state a number, the same for states with the same propositions. The numbers count
    /// up from 0, in the order of their first states.
    pub(crate) fn valuations(&self) -> Vec<u32> {
        let mut valuations = vec![0; self.state_count()];
        if self.propositions.is_empty() {
            return valuations;
        }

        // Each proposition splits its holders off the classes that the earlier ones made.
        let mut classes = 1;
        for proposition in &self.propositions {
            let mut split = Interner::default();
            for state in proposition.states.iter() {
                let valuation = &mut valuations[state.index()];
                *valuation = classes + split.intern(*valuation);
            }
            classes += split.len() as u32;
        }

        let mut numbers = Interner::default();
        for valuation in &mut valuations {
            *valuation = numbers.intern(*valuation);
        }
        valuations
    }

    /// The same propositions in a system whose state `i` stands for `originals[i]`.
    fn propositions_through(&self, originals: &[StateId]) -> Vec<Proposition> {
        let size = originals.len();
        let mut derived = Vec::new();
        let mut rare: FxHashMap<StateId, Vec<usize>> = FxHashMap::default();
        for (index, Proposition { name, states }) in self.propositions.iter().enumerate() {
            let states = match states {
                Holders::Many(set) => Holders::Many(StateSet::from_fn(size, |state| {
                    set.contains(originals[state.index()])
                })),
                Holders::Few(holders, _) => {
                    for &holder in holders {
                        rare.entry(holder).or_default().push(index);
                    }
                    Holders::none(size)
                }
            };
            let name = name.clone();
            derived.push(Proposition { name, states });
        }

        for (number, original) in originals.iter().enumerate() {
            for &index in rare.get(original).into_iter().flatten() {
                derived[index].states.push(StateId::new(number));
            }
        }
        derived
    }
}
