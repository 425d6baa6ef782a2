//! A network as it is shown to a user: its size, and its diagram.

use super::automata::{Automata, Process};
use crate::base::Result;
use crate::lts::{Lts, LtsBuilder, StateId};

impl Automata {
    /// How many there are of each kind of thing.
    pub fn counts(&self) -> [(&'static str, usize); 5] {
        [
            ("processes", self.processes.len()),
            ("clocks", self.clocks.len()),
            ("locations", self.locations().count()),
            ("edges", self.edges().count()),
            ("integers", self.integers.len()),
        ]
    }

    /// The automata themselves as a system to draw: locations for states, with their invariants
    /// under them.
    pub fn diagram(&self) -> Result<Lts> {
        let mut builder = LtsBuilder::new();
        for process in &self.processes {
            self.draw(process, &mut builder);
        }
        builder.build()
    }

    /// Adds one process to the diagram.
    fn draw(&self, process: &Process, builder: &mut LtsBuilder) {
        let mut states: Vec<StateId> = Vec::new();
        for location in &process.locations {
            let name = if self.processes.len() > 1 {
                format!("{}.{}", process.name, location.name)
            } else {
                location.name.clone()
            };
            states.push(builder.state(&name));
        }

        for (location, &state) in process.locations.iter().zip(&states) {
            if location.initial {
                builder.initial(state);
            }
            for note in location.caption.iter().chain(&location.labels) {
                builder.proposition(state, note);
            }
            for edge in &location.edges {
                let mut caption = vec![self.events[edge.event].name.clone()];
                caption.extend_from_slice(&edge.caption);
                builder.transition(state, &caption.join("; "), states[edge.target]);
            }
        }
    }
}
