//! Endless runs of silent steps. In a finite system such a run goes round a cycle.

use std::collections::BTreeSet;

use crate::base::graph::Components;
use crate::lts::{Lts, StateId};

/// Whether some cycle of silent steps lies wholly within `states`.
pub(super) fn has_silent_cycle(lts: &Lts, states: &BTreeSet<StateId>) -> bool {
    let roots = states.iter().map(|state| state.0);
    let components = Components::of(lts.state_count(), roots, |state| {
        lts.silent(StateId(state))
            .filter(|next| states.contains(next))
            .map(|next| next.0)
    });

    components
        .iter()
        .any(|members| members.len() > 1 || has_silent_loop(lts, StateId(members[0])))
}

fn has_silent_loop(lts: &Lts, state: StateId) -> bool {
    lts.silent(state).any(|next| next == state)
}
