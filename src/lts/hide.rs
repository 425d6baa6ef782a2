//! Hiding: making actions silent.

use std::sync::Arc;

use super::label::{LabelId, as_typed, channel, parts};
use super::label_table::Labels;
use super::system::Lts;

impl Lts {
    /// Makes the actions on the `hidden` channels silent. A multi-action loses its hidden parts.
    pub(crate) fn hide(self, hidden: &[String]) -> Lts {
        let mut labels = Labels::default();
        for alias in self.labels.tau_aliases() {
            labels.alias_tau(alias);
        }
        let renamed: Vec<LabelId> = self
            .labels
            .ids()
            .map(|label| intern_visible_part(self.labels.name(label), hidden, &mut labels))
            .collect();

        // If no two labels became one, each has kept its number.
        if labels.len() == self.labels.len() {
            return Lts { labels, ..self };
        }

        Lts {
            labels,
            outgoing: Arc::new(self.outgoing.relabelled(&renamed)),
            incoming: Arc::default(),
            timing: self.timing.map(|timing| timing.relabelled(&renamed)),
            ..self
        }
    }
}

/// The number in `labels` of what remains of `label` without its hidden actions.
fn intern_visible_part(label: &str, hidden: &[String], labels: &mut Labels) -> LabelId {
    let mut actions = parts(label);
    let count = actions.len();
    actions.retain(|action| !is_hidden(action, hidden));

    if actions.is_empty() {
        LabelId::TAU
    } else if actions.len() == count {
        labels.intern(label)
    } else {
        labels.intern(&actions.join("|"))
    }
}

/// Whether `hidden` names the whole action, or its channel with or without a co-action mark.
fn is_hidden(action: &str, hidden: &[String]) -> bool {
    let action = as_typed(action);
    let mut names = hidden.iter().map(|name| as_typed(name));
    names.any(|name| name == action || name.trim_start_matches('\'') == channel(&action))
}
