//! Restriction, hiding and relabelling, as one operator.
//!
//! A filter speaks of channels. So it treats an action and its co-action alike, leaves their values
//! alone, and covers the actions that are yet to be met.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::actions::{ActionId, Actions};

/// What a filter does with the actions on a channel.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fate {
    Blocked,
    Silent,
    Renamed {
        channel: Arc<str>,
        /// Whether actions become co-actions, and co-actions become actions.
        flipped: bool,
    },
}

impl Fate {
    /// Whether this renames `old` to itself.
    fn keeps(&self, old: &str) -> bool {
        matches!(self, Fate::Renamed { channel, flipped: false } if **channel == *old)
    }
}

/// Channels, each with its fate.
pub(crate) type Fates = BTreeMap<Arc<str>, Fate>;

/// What becomes of the channels that do not pass unchanged. Filters that act alike are equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Filter {
    fates: Fates,
}

impl Filter {
    pub fn new(mut fates: Fates) -> Self {
        fates.retain(|old, fate| !fate.keeps(old));
        Filter { fates }
    }

    pub fn fates(&self) -> &Fates {
        &self.fates
    }

    /// Whether every action passes unchanged.
    pub fn is_identity(&self) -> bool {
        self.fates.is_empty()
    }

    /// What `action` is outside the filter, if it passes. `tau` always does.
    pub fn pass(&self, action: ActionId, actions: &mut Actions) -> Option<ActionId> {
        if action == ActionId::TAU || action == ActionId::TAU.partner() {
            return Some(action);
        }

        let message = actions.message(action);
        match self.fates.get(&message.channel) {
            None => Some(action),
            Some(Fate::Blocked) => None,
            Some(Fate::Silent) => Some(ActionId::TAU),
            Some(Fate::Renamed { channel, flipped }) => {
                let values = message.values.clone();
                let renamed = actions.intern(channel.clone(), values);
                let is_co = action.is_co() != *flipped;
                Some(if is_co { renamed.partner() } else { renamed })
            }
        }
    }

    /// The filter that acts as this one followed by `outer`.
    pub fn then(&self, outer: &Filter) -> Filter {
        let mut fates = outer.fates.clone();
        for (old, fate) in &self.fates {
            fates.insert(old.clone(), outer.after(fate));
        }
        Filter::new(fates)
    }

    /// The fate of a channel that meets this filter after an inner one has dealt it `first`.
    fn after(&self, first: &Fate) -> Fate {
        let Fate::Renamed { channel, flipped } = first else {
            return first.clone();
        };
        match self.fates.get(channel) {
            None => first.clone(),
            Some(Fate::Renamed {
                channel: last,
                flipped: flipped_again,
            }) => Fate::Renamed {
                channel: last.clone(),
                flipped: flipped != flipped_again,
            },
            Some(second) => second.clone(),
        }
    }
}
