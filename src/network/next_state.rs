//! A network whose steps cannot be read off tables, and are asked for state by state.
//!
//! That is so where components pass values: which local state a receiver goes to is known only
//! once it has a partner.

use crate::base::{Diagnostic, Result};
use crate::lts::{Happening, LabelTest};

/// The steps of a network, from the local states of its components.
///
/// Each component numbers its local states densely, and its initial one is 0. Those numbers, and
/// the labels', may differ from run to run. The order of a state's steps must not.
pub(crate) trait NextState: Send + Sync + 'static {
    /// What one thread remembers between states.
    type Worker: Send;

    fn component_count(&self) -> usize;

    fn worker(&self) -> Self::Worker;

    /// Adds the steps of the state that has these local states.
    fn steps(&self, worker: &mut Self::Worker, locals: &[u32], moves: &mut Moves) -> Result<()>;

    /// A wanted step between two states. A worker that is used for this must do nothing else.
    fn happening(
        &self,
        worker: &mut Self::Worker,
        between: [&[u32]; 2],
        is_wanted: LabelTest,
    ) -> Result<Option<Happening>>;

    fn label_text(&self, label: u32) -> String;

    fn state_name(&self, locals: &[u32]) -> String;

    /// How many local states of a component have a number.
    fn local_count(&self, component: usize) -> usize;

    fn local_name(&self, component: usize, local: u32) -> String;

    /// What working out the steps so far has found doubtful.
    fn warnings(&self) -> Vec<Diagnostic>;
}

/// The steps of some states in a row, each as what it changes.
#[derive(Default)]
pub(crate) struct Moves {
    pub(super) changes: Vec<Change>,
    pub(super) steps: Vec<Move>,
    /// For each state, where its steps end.
    pub(super) ends: Vec<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Change {
    pub component: u32,
    pub local: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Move {
    pub label: u32,
    /// Where its changes end.
    pub end: u32,
}

impl Moves {
    /// In the step that is being added, this component goes to this local state.
    #[inline]
    pub fn change(&mut self, component: u32, local: u32) {
        self.changes.push(Change { component, local });
    }

    /// Makes a step of the changes since the last one.
    #[inline]
    pub fn close(&mut self, label: u32) {
        self.steps.push(Move {
            label,
            end: self.changes.len() as u32,
        });
    }

    /// Each step's label, and the local state to which it takes each component that has a part.
    pub fn each(&self) -> Vec<(u32, Vec<(usize, u32)>)> {
        let mut steps = Vec::new();
        let mut start = 0;
        for step in &self.steps {
            let changes = self.changes[start..step.end as usize].iter();
            let changes = changes.map(|change| (change.component as usize, change.local));
            steps.push((step.label, changes.collect()));
            start = step.end as usize;
        }
        steps
    }
}
