//! The part of a system that makes a verdict.

use std::collections::BTreeSet;

use super::state::StateId;
use super::step::Step;

/// States and steps of one system, which a picture draws in bold.
#[derive(Default)]
pub(crate) struct Emphasis {
    pub states: BTreeSet<StateId>,
    pub steps: BTreeSet<(StateId, Step)>,
}
