//! Systems made from other systems: by hiding, by merging states, by taking a part.

use super::{Adjacency, LabelId, Labels, Lts, Proposition, StateId, StateSet, Step, label};

impl Lts {
    /// Makes the actions on the `hidden` channels silent. A multi-action loses its hidden parts.
    pub(crate) fn hide(self, hidden: &[String]) -> Lts {
        let is_hidden = |action: &str| {
            hidden.iter().any(|name| name == action || name.trim_start_matches('\'') == label::channel(action))
        };
        let mut labels = Labels::default();
        self.labels.tau_aliases().for_each(|alias| labels.alias_tau(alias));
        let rename = |old: LabelId| {
            let name = self.labels.name(old);
            let parts = label::parts(name);
            let kept: Vec<&str> = parts.iter().copied().filter(|part| !is_hidden(part)).collect();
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
        let outgoing = Adjacency::from_fn(self.state_count(), |state, steps| {
            steps.extend(self.steps(state).map(|step| Step::new(renamed[step.label().index()], step.state())));
        });
        let Lts { propositions, names, frontier, initial, .. } = self;
        Lts { propositions, names, frontier, ..Lts::new(labels, outgoing, initial) }
    }

    /// A system with these steps, whose state `i` has the name and the propositions of `originals[i]`.
    pub(crate) fn derive(&self, originals: Vec<StateId>, outgoing: Adjacency, mut initial: Vec<StateId>) -> Lts {
        let carry = |Proposition { name, states }: &Proposition| Proposition {
            name: name.clone(),
            states: StateSet::from_fn(originals.len(), |state| states.contains(originals[state.index()])),
        };
        initial.sort_unstable();
        initial.dedup();
        Lts {
            propositions: self.propositions.iter().map(carry).collect(),
            names: self.names.through(originals),
            ..Lts::new(self.labels.clone(), outgoing, initial)
        }
    }

    /// The states in `kept`, in their order, with the steps between them that pass `keep`.
    pub(crate) fn part(&self, kept: &StateSet, keep: impl Fn(StateId, Step) -> bool + Sync) -> Lts {
        let originals: Vec<StateId> = kept.iter().collect();
        let mut renumbered = vec![StateId(0); self.state_count()];
        originals.iter().enumerate().for_each(|(new, old)| renumbered[old.index()] = StateId::new(new));
        let outgoing = Adjacency::from_fn(originals.len(), |state, steps| {
            let source = originals[state.index()];
            let inside = self.steps(source).filter(|&step| kept.contains(step.state()) && keep(source, step));
            steps.extend(inside.map(|step| Step::new(step.label(), renumbered[step.state().index()])));
        });
        let initial = self.initial.iter().filter(|&&state| kept.contains(state));
        self.derive(originals, outgoing, initial.map(|state| renumbered[state.index()]).collect())
    }

    pub(crate) fn reachable_part(&self) -> Lts {
        let reachable = self.reachable();
        if reachable.count() == self.state_count() { self.clone() } else { self.part(&reachable, |_, _| true) }
    }
}
