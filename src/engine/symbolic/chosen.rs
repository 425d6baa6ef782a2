//! The names of a few states that were picked out of the diagrams. They outlive those.

use std::sync::{Arc, Mutex};

use crate::base::locked;
use crate::lts::{Happening, LabelTest, Naming, StateId};
use crate::network::{ComponentId, Factorable};

pub(super) type SharedNetwork = Arc<Mutex<Box<dyn Factorable>>>;

pub(super) struct ChosenStates {
    pub network: SharedNetwork,
    /// Each as the network's language has it.
    pub states: Vec<Vec<u32>>,
}

impl ChosenStates {
    fn local_names(&self, locals: &[u32]) -> Vec<String> {
        let network = locked(&self.network);
        let components = (0..).map(ComponentId).zip(locals);
        components
            .map(|(component, &local)| network.local_name(component, local))
            .collect()
    }
}

impl Naming for ChosenStates {
    fn name(&self, state: StateId) -> String {
        locked(&self.network).state_name(&self.states[state.index()])
    }

    fn components(&self, state: StateId) -> Vec<String> {
        self.local_names(&self.states[state.index()])
    }

    fn first_components(&self, state: StateId) -> Vec<String> {
        self.local_names(&vec![0; self.states[state.index()].len()])
    }

    fn happening(&self, between: [StateId; 2], is_wanted: LabelTest) -> Option<Happening> {
        let between = between.map(|state| &self.states[state.index()][..]);
        locked(&self.network).happening(between, is_wanted).ok()?
    }
}
