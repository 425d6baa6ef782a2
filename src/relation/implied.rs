//! Dropping the transitions that weak steps imply.
//!
//! `s -a-> t` is implied when `s =a=> t` holds without it. Dropping all such transitions leaves
//! the weak steps as they were, and so keeps weak bisimilarity. Two transitions on a silent cycle
//! can imply each other, so the test is made between strongly connected components of silent
//! steps, where "implies" has no cycle. The sets are shared tries, and the cost is that of one
//! round of `weak::refine`.

use rustc_hash::FxHashSet;

use super::trie::{EMPTY, Trie, Tries};
use crate::base::Result;
use crate::base::graph::Components;
use crate::base::limits::Budget;
use crate::lts::{LabelId, Lts, StateId, StateSet, Step};

/// `lts` with the same states and weak steps, and no transition that the others imply.
pub(super) fn without_implied_steps(lts: &Lts, budget: &Budget) -> Result<Lts> {
    if lts.states().all(|state| lts.silent(state).next().is_none()) {
        return Ok(lts.clone());
    }

    let mut search = Search::new(lts, budget);
    let beyond = search.silent_steps()?;
    search.visible_steps(&beyond)?;

    let implied = search.implied;
    let all = StateSet::from_fn(lts.state_count(), |_| true);
    Ok(lts.part(&all, |source, step| !implied.contains(&(source, step))))
}

/// Works through the components in their order, in which silent steps lead to earlier ones.
struct Search<'a> {
    lts: &'a Lts,
    budget: &'a Budget,
    components: Components,
    component_of: Vec<u32>,
    tries: Tries,
    implied: FxHashSet<(StateId, Step)>,
}

/// A transition, with the component that it leads to.
struct Exit {
    source: StateId,
    step: Step,
    target: u32,
}

impl<'a> Search<'a> {
    fn new(lts: &'a Lts, budget: &'a Budget) -> Self {
        let size = lts.state_count();
        let components = Components::of(size, 0..size as u32, |state| {
            lts.silent(StateId(state)).map(|next| next.0)
        });
        let component_of = components.numbering(size);
        Search {
            lts,
            budget,
            components,
            component_of,
            tries: Tries::default(),
            implied: FxHashSet::default(),
        }
    }

    /// The silent transitions that leave a component, and its visible ones.
    fn exits(&self, component: usize) -> (Vec<Exit>, Vec<Exit>) {
        let mut silent = Vec::new();
        let mut visible = Vec::new();
        for &member in self.components.get(component) {
            let source = StateId(member);
            for step in self.lts.steps(source) {
                let target = self.component_of[step.state().index()];
                if step.label() != LabelId::TAU {
                    visible.push(Exit {
                        source,
                        step,
                        target,
                    });
                } else if target as usize != component {
                    silent.push(Exit {
                        source,
                        step,
                        target,
                    });
                }
            }
        }
        (silent, visible)
    }

    /// Finds the implied silent steps. Returns, for each component, the others that it reaches silently.
    fn silent_steps(&mut self) -> Result<Vec<Trie>> {
        let mut beyond: Vec<Trie> = Vec::with_capacity(self.components.len());
        for component in 0..self.components.len() {
            let (silent, _) = self.exits(component);

            let mut reached = EMPTY;
            for exit in &silent {
                reached = self.tries.union(reached, beyond[exit.target as usize]);
            }

            for exit in &silent {
                if self.tries.get(reached, exit.target).is_some() {
                    self.implied.insert((exit.source, exit.step));
                } else {
                    let target = self.tries.single(exit.target, EMPTY);
                    reached = self.tries.union(reached, target);
                }
            }

            beyond.push(reached);
            self.budget
                .afford(self.tries.size(), 20, "parts of weak signatures")?;
        }
        Ok(beyond)
    }

    /// Finds the visible steps that can also be made with a silent step before or after.
    fn visible_steps(&mut self, beyond: &[Trie]) -> Result<()> {
        // For each component, a map from an action to the components that it reaches weakly by it.
        let mut weak_steps: Vec<Trie> = Vec::with_capacity(self.components.len());
        for component in 0..self.components.len() {
            let (silent, visible) = self.exits(component);

            let mut reached = EMPTY;
            for exit in &silent {
                reached = self.tries.union(reached, weak_steps[exit.target as usize]);
            }
            for exit in &visible {
                let then_silent = self
                    .tries
                    .single(exit.step.label().0, beyond[exit.target as usize]);
                reached = self.tries.union(reached, then_silent);
            }

            for exit in &visible {
                let action = exit.step.label().0;
                let targets = self.tries.get(reached, action).unwrap_or(EMPTY);
                if self.tries.get(targets, exit.target).is_some() {
                    self.implied.insert((exit.source, exit.step));
                } else {
                    let target = self.tries.single(exit.target, EMPTY);
                    let direct = self.tries.single(action, target);
                    reached = self.tries.union(reached, direct);
                }
            }

            weak_steps.push(reached);
            self.budget
                .afford(self.tries.size(), 20, "parts of weak signatures")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lts::Strength;
    use crate::testing;

    /// Every weak step, by the definition.
    fn weak_steps(lts: &Lts) -> Vec<Vec<StateId>> {
        let mut all = Vec::new();
        for state in lts.states() {
            for label in lts.labels.ids() {
                all.push(lts.after(&[state], label, Strength::Weak));
            }
        }
        all
    }

    #[test]
    fn the_weak_steps_stay_and_no_further_transition_can_go() {
        testing::for_seeds(300, |rng| {
            let lts = testing::lts(rng, 7);
            let least = without_implied_steps(&lts, &Budget::default()).unwrap();
            assert_eq!(weak_steps(&least), weak_steps(&lts));

            let all = StateSet::from_fn(lts.state_count(), |_| true);
            for source in least.states() {
                for step in least.steps(source) {
                    let silently_back = least.after(&[step.state()], LabelId::TAU, Strength::Weak);
                    if step.label() == LabelId::TAU && silently_back.contains(&source) {
                        continue;
                    }
                    let fewer = least.part(&all, |state, other| (state, other) != (source, step));
                    assert_ne!(weak_steps(&fewer), weak_steps(&lts));
                }
            }
        });
    }
}
