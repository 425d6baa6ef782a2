//! Stepping through a process by hand. Only the states that are visited are explored.

use crate::base::{Error, Result};
use crate::explain::step_in_words;
use crate::lts::{StateId, Strength};
use crate::print::layout::{WIDTH, wrapped};
use crate::query::{OpenModel, Space};

pub(super) struct Stepper {
    model: OpenModel,
    here: StateId,
    /// The states before this one, the latest last.
    history: Vec<StateId>,
}

impl Stepper {
    pub fn new(model: OpenModel) -> Stepper {
        Stepper {
            model,
            here: StateId(0),
            history: Vec::new(),
        }
    }

    /// The state, and its steps with their numbers.
    pub fn show(&mut self) -> Result<String> {
        let lts = self.model.part(self.here.index() + 1)?;
        let mut text = format!("{}\n", lts.state_name(self.here));

        for (number, step) in (1..).zip(lts.steps(self.here)) {
            let words = step_in_words(&lts, (self.here, step), Strength::Strong, WIDTH - 8);
            text += &format!("  {number}: {words}\n");
        }
        if lts.steps(self.here).is_empty() {
            text += "  deadlock\n";
        }
        Ok(wrapped(&text, WIDTH))
    }

    /// Steps are numbered from 1.
    pub fn take(&mut self, number: usize) -> Result<()> {
        let lts = self.model.part(self.here.index() + 1)?;
        let step = number
            .checked_sub(1)
            .and_then(|index| lts.steps(self.here).nth(index));
        let step = step.ok_or_else(|| Error::input(format!("there is no step {number}")))?;

        self.history.push(self.here);
        self.here = step.state();
        Ok(())
    }

    pub fn back(&mut self) {
        if let Some(before) = self.history.pop() {
            self.here = before;
        }
    }
}
