//! What states are called.

use std::sync::Arc;

use super::state::StateId;

/// The names of a system's states. They are built only when they are shown.
#[derive(Clone)]
pub(crate) enum Names {
    /// By their numbers, starting from this one.
    Numbers(usize),
    Listed(Arc<[String]>),
    Computed(Arc<dyn Fn(StateId) -> String + Send + Sync>),
}

impl Names {
    pub fn of(&self, state: StateId) -> String {
        match self {
            Names::Numbers(first) => (first + state.index()).to_string(),
            Names::Listed(names) => names[state.index()].clone(),
            Names::Computed(name) => name(state),
        }
    }

    /// Names for a system whose state `i` stands for `originals[i]`.
    pub fn through(&self, originals: Vec<StateId>) -> Names {
        let names = self.clone();
        Names::Computed(Arc::new(move |state| names.of(originals[state.index()])))
    }

    /// These names for the first `count` states, and `later` for the rest.
    pub(super) fn followed_by(&self, count: usize, later: &Names) -> Names {
        let earlier = self.clone();
        let later = later.clone();
        Names::Computed(Arc::new(move |state| {
            match state.index().checked_sub(count) {
                None => earlier.of(state),
                Some(index) => later.of(StateId::new(index)),
            }
        }))
    }
}
