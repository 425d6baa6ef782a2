//! A path or a lasso, with the system that it runs through.

use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::lts::{LabelId, Lts, StateId, Step};

#[derive(Clone, Debug)]
pub(crate) struct Trail {
    pub lts: Lts,
    pub start: StateId,
    /// Each step as its label and its target.
    pub stem: Vec<(LabelId, StateId)>,
    /// Empty for a path.
    pub cycle: Vec<(LabelId, StateId)>,
}

// A public `Distinction` has a trail, and has always been safe across a panic. A trail is only read,
// and a panic leaves at most a state without its name.
impl UnwindSafe for Trail {}
impl RefUnwindSafe for Trail {}

/// A step, with the state that takes it.
pub(crate) type Stride = (StateId, Step);

impl Trail {
    /// The last state of a path, or the one in which a loop begins and ends.
    pub fn end(&self) -> StateId {
        self.stem.last().map_or(self.start, |&(_, state)| state)
    }

    pub fn along_stem(&self) -> Vec<Stride> {
        strides(self.start, &self.stem)
    }

    pub fn along_cycle(&self) -> Vec<Stride> {
        strides(self.end(), &self.cycle)
    }
}

fn strides(mut source: StateId, steps: &[(LabelId, StateId)]) -> Vec<Stride> {
    let mut strides = Vec::new();
    for &(label, target) in steps {
        strides.push((source, Step::new(label, target)));
        source = target;
    }
    strides
}
