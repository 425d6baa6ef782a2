//! What states are called.

use std::sync::Arc;

use super::happening::{Happening, LabelTest};
use super::state::StateId;

/// The names of a system's states. They are built only when they are shown.
#[derive(Clone)]
pub(crate) enum Names {
    /// By their numbers, starting from this one.
    Numbers(usize),
    Listed(Arc<[String]>),
    Computed(Arc<dyn Naming>),
    /// The user has never seen these states, so a name would tell nothing.
    Unknown,
}

/// Works out names. Unless it says more, a state is one component and a step has nothing behind it.
pub(crate) trait Naming: Send + Sync {
    fn name(&self, state: StateId) -> String;

    /// The local state of each component.
    fn components(&self, state: StateId) -> Vec<String> {
        vec![self.name(state)]
    }

    /// The same for the state in which the network of `state` begins.
    fn first_components(&self, state: StateId) -> Vec<String> {
        self.components(state)
    }

    /// A step between two states that has a wanted label.
    fn happening(&self, _between: [StateId; 2], _is_wanted: LabelTest) -> Option<Happening> {
        None
    }
}

impl<F: Fn(StateId) -> String + Send + Sync> Naming for F {
    fn name(&self, state: StateId) -> String {
        self(state)
    }
}

impl Names {
    /// Names for a system whose state `i` stands for `originals[i]`.
    pub fn through(&self, originals: Vec<StateId>) -> Names {
        if let Names::Unknown = self {
            return Names::Unknown;
        }
        let names = self.clone();
        Names::Computed(Arc::new(Derived { names, originals }))
    }

    /// These names for the first `count` states, and `later` for the rest.
    pub(super) fn followed_by(&self, count: usize, later: &Names) -> Names {
        Names::Computed(Arc::new(United {
            earlier: self.clone(),
            count,
            later: later.clone(),
        }))
    }
}

impl Naming for Names {
    fn name(&self, state: StateId) -> String {
        match self {
            Names::Numbers(first) => (first + state.index()).to_string(),
            Names::Listed(names) => names[state.index()].clone(),
            Names::Computed(naming) => naming.name(state),
            Names::Unknown => state.index().to_string(),
        }
    }

    fn components(&self, state: StateId) -> Vec<String> {
        match self {
            Names::Computed(naming) => naming.components(state),
            _ => vec![self.name(state)],
        }
    }

    fn first_components(&self, state: StateId) -> Vec<String> {
        match self {
            Names::Computed(naming) => naming.first_components(state),
            _ => vec![self.name(state)],
        }
    }

    fn happening(&self, between: [StateId; 2], is_wanted: LabelTest) -> Option<Happening> {
        match self {
            Names::Computed(naming) => naming.happening(between, is_wanted),
            _ => None,
        }
    }
}

/// Each state has the name of its original.
struct Derived {
    names: Names,
    originals: Vec<StateId>,
}

impl Naming for Derived {
    fn name(&self, state: StateId) -> String {
        self.names.name(self.originals[state.index()])
    }

    fn components(&self, state: StateId) -> Vec<String> {
        self.names.components(self.originals[state.index()])
    }

    fn first_components(&self, state: StateId) -> Vec<String> {
        self.names.first_components(self.originals[state.index()])
    }

    fn happening(&self, between: [StateId; 2], is_wanted: LabelTest) -> Option<Happening> {
        let originals = between.map(|state| self.originals[state.index()]);
        self.names.happening(originals, is_wanted)
    }
}

/// Two systems side by side.
struct United {
    earlier: Names,
    /// The states of the earlier one.
    count: usize,
    later: Names,
}

impl United {
    /// The names of the state's own system, and its number there.
    fn home(&self, state: StateId) -> (&Names, StateId) {
        match state.index().checked_sub(self.count) {
            None => (&self.earlier, state),
            Some(index) => (&self.later, StateId::new(index)),
        }
    }
}

impl Naming for United {
    fn name(&self, state: StateId) -> String {
        let (names, own) = self.home(state);
        names.name(own)
    }

    fn components(&self, state: StateId) -> Vec<String> {
        let (names, own) = self.home(state);
        names.components(own)
    }

    fn first_components(&self, state: StateId) -> Vec<String> {
        let (names, own) = self.home(state);
        names.first_components(own)
    }

    fn happening(&self, between: [StateId; 2], is_wanted: LabelTest) -> Option<Happening> {
        let [(names, source), (other_names, target)] = between.map(|state| self.home(state));
        // A quotient of both may have a step from one to the other.
        if !std::ptr::eq(names, other_names) {
            return None;
        }
        names.happening([source, target], is_wanted)
    }
}
