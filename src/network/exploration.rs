//! What every exploration offers to those who ask about a model.

use crate::base::{Diagnostic, Result};
use crate::lts::Lts;

/// A breadth-first search that can stop and go on. It numbers states the same way on every run.
pub(crate) trait Exploration: Send {
    /// Goes on until `goal` states have their steps, or all have. What was found before an error
    /// stays.
    fn grow(&mut self, goal: usize) -> Result<()>;

    fn component_count(&self) -> usize;

    /// How far it has come, unless every state has its steps.
    fn extent(&self) -> Option<Extent>;

    /// The part found so far. Once that is all, the steps move into the result.
    fn snapshot(&mut self) -> Result<Lts>;

    /// What exploring so far has found doubtful.
    fn warnings(&self) -> Vec<Diagnostic> {
        Vec::new()
    }
}

/// How far an exploration has come.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    /// The states that have their steps.
    pub explored: usize,
    /// Those, and the states that their steps lead to.
    pub found: usize,
    /// What that has cost, in units of one transition between small vectors. Before any state has
    /// its steps, it is what those of the first may cost.
    pub work: usize,
}

impl Extent {
    /// What it would cost to explore so many states, at the rate so far.
    pub fn work_for(self, states: u64) -> u64 {
        let per_state = self.work / self.explored.max(1);
        states.saturating_mul(per_state as u64)
    }
}
