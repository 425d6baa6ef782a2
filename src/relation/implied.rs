//! Dropping the transitions that weak steps imply.
//!
//! `s -a-> t` is implied when `s =a=> t` holds without it. Dropping all such transitions leaves
//! the weak steps as they were, and so keeps weak bisimilarity. Two transitions on a silent cycle
//! can imply each other, so the test is made between strongly connected components of silent
//! steps, where "implies" has no cycle. The sets are shared tries, and the cost is that of one
//! round of `weak::refine`.

use rustc_hash::FxHashSet;

use super::silent::{ComponentId, SilentComponents};
use super::trie::{EMPTY, Trie, Tries};
use crate::base::Result;
use crate::base::limits::Budget;
use crate::lts::{LabelId, Lts, StateId, StateSet, Step};

/// `lts` with the same states and weak steps, and no transition that the others imply.
pub(super) fn without_implied_steps(lts: &Lts, budget: &Budget) -> Result<Lts> {
    if !lts.has_silent_steps() {
        return Ok(lts.clone());
    }

    let mut search = Search::new(lts);
    for component in search.components.ids() {
        search.find_implied_silent_steps(component);
        search.tries.check_size(budget)?;
    }
    for component in search.components.ids() {
        search.find_implied_visible_steps(component);
        search.tries.check_size(budget)?;
    }

    let implied = search.implied;
    let all = StateSet::uniform(lts.state_count(), true);
    Ok(lts.part(&all, |source, step| !implied.contains(&(source, step))))
}

/// Works through the components in their order, in which silent steps lead to earlier ones.
struct Search<'a> {
    lts: &'a Lts,
    components: SilentComponents,
    tries: Tries,
    /// For each component so far, the others that it reaches silently.
    beyond: Vec<Trie>,
    /// For each component so far, a map from an action to the components that it reaches weakly by
    /// it.
    weak_steps: Vec<Trie>,
    implied: FxHashSet<(StateId, Step)>,
}

/// A transition, with the component that it leads to.
struct Exit {
    source: StateId,
    step: Step,
    target: ComponentId,
}

/// The silent transitions that leave a component, and all its visible ones.
#[derive(Default)]
struct Exits {
    silent: Vec<Exit>,
    visible: Vec<Exit>,
}

impl<'a> Search<'a> {
    fn new(lts: &'a Lts) -> Self {
        let components = SilentComponents::new(lts);
        Search {
            lts,
            tries: Tries::default(),
            beyond: Vec::with_capacity(components.len()),
            weak_steps: Vec::with_capacity(components.len()),
            implied: FxHashSet::default(),
            components,
        }
    }

    fn exits(&self, component: ComponentId) -> Exits {
        let mut exits = Exits::default();
        for source in self.components.members(component) {
            for step in self.lts.steps(source) {
                let target = self.components.of(step.state());
                let exit = Exit {
                    source,
                    step,
                    target,
                };
                if step.label() != LabelId::TAU {
                    exits.visible.push(exit);
                } else if target != component {
                    exits.silent.push(exit);
                }
            }
        }
        exits
    }

    /// Finds the silent steps of the next component whose targets it also reaches another way.
    fn find_implied_silent_steps(&mut self, component: ComponentId) {
        debug_assert_eq!(component.index(), self.beyond.len());
        let exits = self.exits(component);

        // First what two or more silent steps reach.
        let mut reached = EMPTY;
        for exit in &exits.silent {
            reached = self.tries.union(reached, self.beyond[exit.target.index()]);
        }

        for exit in &exits.silent {
            if self.tries.contains(reached, exit.target.0) {
                self.implied.insert((exit.source, exit.step));
            } else {
                let target = self.tries.singleton(exit.target.0);
                reached = self.tries.union(reached, target);
            }
        }
        self.beyond.push(reached);
    }

    /// Finds the visible steps of the next component that can also be made with a silent step
    /// before or after.
    fn find_implied_visible_steps(&mut self, component: ComponentId) {
        debug_assert_eq!(component.index(), self.weak_steps.len());
        let exits = self.exits(component);

        // First the weak steps that have a silent step in them.
        let mut reached = EMPTY;
        for exit in &exits.silent {
            reached = self
                .tries
                .union(reached, self.weak_steps[exit.target.index()]);
        }
        for exit in &exits.visible {
            let action = exit.step.label().0;
            let then_silent = self.tries.entry(action, self.beyond[exit.target.index()]);
            reached = self.tries.union(reached, then_silent);
        }

        for exit in &exits.visible {
            let action = exit.step.label().0;
            let targets = self.tries.get(reached, action).unwrap_or(EMPTY);
            if self.tries.contains(targets, exit.target.0) {
                self.implied.insert((exit.source, exit.step));
            } else {
                let target = self.tries.singleton(exit.target.0);
                let direct = self.tries.entry(action, target);
                reached = self.tries.union(reached, direct);
            }
        }
        self.weak_steps.push(reached);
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
        testing::for_seeds_on_all_paths(300, |rng| {
            let lts = testing::lts(rng, 7);
            let least = without_implied_steps(&lts, &Budget::default()).unwrap();
            assert_eq!(weak_steps(&least), weak_steps(&lts));

            let all = StateSet::uniform(lts.state_count(), true);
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
