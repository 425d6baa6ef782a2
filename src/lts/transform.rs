//! Systems made from other systems: by hiding, by merging states, by taking a part.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{
    Adjacency, LabelId, Labels, Lts, Names, Proposition, StateId, StateSet, Step, Strength, label,
};
use crate::base::interner::Interner;

fn rename(renamed: &[LabelId], step: Step) -> Step {
    Step::new(renamed[step.label().index()], step.state())
}

impl Lts {
    /// Makes the actions on the `hidden` channels silent. A multi-action loses its hidden parts.
    pub(crate) fn hide(self, hidden: &[String]) -> Lts {
        let is_hidden = |action: &str| {
            hidden.iter().any(|name| {
                name == action || name.trim_start_matches('\'') == label::channel(action)
            })
        };
        let mut labels = Labels::default();
        self.labels
            .tau_aliases()
            .for_each(|alias| labels.alias_tau(alias));
        let rename = |old: LabelId| {
            let name = self.labels.name(old);
            let parts = label::parts(name);
            let kept: Vec<&str> = parts
                .iter()
                .copied()
                .filter(|part| !is_hidden(part))
                .collect();
            match kept.len() {
                0 => LabelId::TAU,
                count if count == parts.len() => labels.intern(name),
                _ => labels.intern(&kept.join("|")),
            }
        };
        let renamed: Vec<LabelId> = self.labels.ids().map(rename).collect();
        if labels.len() == self.labels.len() {
            return Lts { labels, ..self };
        }
        let outgoing = self.relabelled(&renamed);
        let Lts {
            propositions,
            names,
            frontier,
            constants,
            initial,
            timing,
            ..
        } = self;
        let timing = timing.map(|timing| timing.relabelled(&renamed));
        Lts {
            propositions,
            names,
            frontier,
            constants,
            timing,
            ..Lts::new(labels, outgoing, initial)
        }
    }

    fn relabelled(&self, renamed: &[LabelId]) -> Adjacency {
        Adjacency::from_fn(self.state_count(), |state, steps| {
            steps.extend(self.steps(state).map(|step| rename(renamed, step)));
        })
    }

    /// A system with these steps, whose state `i` has the name and the propositions of `originals[i]`.
    pub(crate) fn derive(
        &self,
        originals: Vec<StateId>,
        outgoing: Adjacency,
        mut initial: Vec<StateId>,
    ) -> Lts {
        let carry = |Proposition { name, states }: &Proposition| Proposition {
            name: name.clone(),
            states: StateSet::from_fn(originals.len(), |state| {
                states.contains(originals[state.index()])
            }),
        };
        initial.sort_unstable();
        initial.dedup();
        Lts {
            propositions: self.propositions.iter().map(carry).collect(),
            names: self.names.through(originals),
            constants: self.constants.clone(),
            ..Lts::new(self.labels.clone(), outgoing, initial)
        }
    }

    /// The states in `kept`, in their order, with the steps between them that pass `keep`.
    pub(crate) fn part(&self, kept: &StateSet, keep: impl Fn(StateId, Step) -> bool + Sync) -> Lts {
        let originals: Vec<StateId> = kept.iter().collect();
        let mut renumbered = vec![StateId(0); self.state_count()];
        originals
            .iter()
            .enumerate()
            .for_each(|(new, old)| renumbered[old.index()] = StateId::new(new));
        let outgoing = Adjacency::from_fn(originals.len(), |state, steps| {
            let source = originals[state.index()];
            let inside = self
                .steps(source)
                .filter(|&step| kept.contains(step.state()) && keep(source, step));
            steps.extend(
                inside.map(|step| Step::new(step.label(), renumbered[step.state().index()])),
            );
        });
        let initial = self.initial.iter().filter(|&&state| kept.contains(state));
        self.derive(
            originals,
            outgoing,
            initial.map(|state| renumbered[state.index()]).collect(),
        )
    }

    /// Both systems side by side, with the states of `other` last. It has the initial states of both.
    pub(crate) fn union(&self, other: &Lts) -> Lts {
        let (offset, size) = (self.state_count(), self.state_count() + other.state_count());
        let shifted = move |state: StateId| StateId::new(state.index() + offset);
        let mut labels = self.labels.without_aliases();
        let renamed: Vec<LabelId> = other
            .labels
            .ids()
            .map(|label| labels.intern(other.labels.name(label)))
            .collect();
        let shift = |step: Step| Step::new(step.label(), shifted(step.state()));
        let outgoing = match renamed.is_sorted_by(|first, second| first < second) {
            true => self
                .outgoing
                .followed_by(&other.outgoing, |step| shift(rename(&renamed, step))),
            false => self
                .outgoing
                .followed_by(&other.relabelled(&renamed), shift),
        };
        let mut held: BTreeMap<&str, Vec<StateId>> = BTreeMap::new();
        self.propositions
            .iter()
            .for_each(|p| held.entry(&p.name).or_default().extend(p.states.iter()));
        other.propositions.iter().for_each(|p| {
            held.entry(&p.name)
                .or_default()
                .extend(p.states.iter().map(shifted))
        });
        let proposition = |(name, states): (&str, _)| Proposition {
            name: name.into(),
            states: StateSet::of(size, states),
        };
        let initial = self
            .initial
            .iter()
            .copied()
            .chain(other.initial.iter().copied().map(shifted))
            .collect();
        let (ours, theirs) = (self.names.clone(), other.names.clone());
        let name = move |state: StateId| match state.index().checked_sub(offset) {
            None => ours.of(state),
            Some(index) => theirs.of(StateId::new(index)),
        };
        let (propositions, names) = (
            held.into_iter().map(proposition).collect(),
            Names::Computed(Arc::new(name)),
        );
        Lts {
            propositions,
            names,
            ..Lts::new(labels, outgoing, initial)
        }
    }

    /// For each state a number, the same for states with the same propositions.
    pub(crate) fn valuations(&self) -> Vec<u32> {
        let mut numbers = vec![0; self.state_count()];
        for proposition in &self.propositions {
            let mut kinds = Interner::default();
            for (number, state) in numbers.iter_mut().zip(self.states()) {
                *number = kinds.intern((*number, proposition.states.contains(state)));
            }
        }
        numbers
    }

    /// The states that `starts` reach by silent steps that pass `allowed`, themselves included, in order.
    pub(crate) fn closure(
        &self,
        starts: impl IntoIterator<Item = StateId>,
        allowed: impl Fn(StateId, StateId) -> bool,
    ) -> Vec<StateId> {
        let mut seen = FxHashSet::default();
        let mut found: Vec<StateId> = starts
            .into_iter()
            .filter(|&state| seen.insert(state))
            .collect();
        let mut next = 0;
        while let Some(&state) = found.get(next) {
            next += 1;
            found.extend(
                self.silent(state)
                    .filter(|&target| allowed(state, target) && seen.insert(target)),
            );
        }
        found.sort_unstable();
        found
    }

    /// The states that `starts` reach by one step with `label`, in order. A weak step may have silent ones around it.
    pub(crate) fn after(
        &self,
        starts: &[StateId],
        label: LabelId,
        strength: Strength,
    ) -> Vec<StateId> {
        let step = |from: &[StateId]| {
            Vec::from_iter(
                from.iter()
                    .flat_map(|&s| self.steps(s).labelled(label))
                    .map(Step::state),
            )
        };
        if strength == Strength::Strong {
            let mut targets = step(starts);
            targets.sort_unstable();
            targets.dedup();
            return targets;
        }
        let before = self.closure(starts.iter().copied(), |_, _| true);
        if label == LabelId::TAU {
            before
        } else {
            self.closure(step(&before), |_, _| true)
        }
    }

    /// The system as a comparison sees it, in which a name means the same on both sides.
    pub(crate) fn without_aliases(&self) -> Lts {
        Lts {
            labels: self.labels.without_aliases(),
            timing: None,
            ..self.clone()
        }
    }

    pub(crate) fn reachable_part(&self) -> Lts {
        let reachable = self.reachable();
        if reachable.count() == self.state_count() {
            self.clone()
        } else {
            self.part(&reachable, |_, _| true)
        }
    }
}
