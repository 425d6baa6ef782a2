//! A transition, as one of its two states sees it.

use super::label::LabelId;
use super::state::StateId;

/// A label and the state at the other end. Steps order by label, then by state.
///
/// The label is the high half of the word, and the state the low half.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Step(pub(super) u64);

impl Step {
    /// Sorts after every other.
    pub(super) const LAST: Step = Step(u64::MAX);

    #[inline]
    pub fn new(label: LabelId, state: StateId) -> Self {
        Step(u64::from(label.0) << 32 | u64::from(state.0))
    }

    #[inline]
    pub fn label(self) -> LabelId {
        LabelId((self.0 >> 32) as u32)
    }

    #[inline]
    pub fn state(self) -> StateId {
        StateId(self.0 as u32)
    }

    /// The step with the same label to another state.
    #[inline]
    pub fn with_state(self, state: StateId) -> Self {
        Step::new(self.label(), state)
    }

    /// The same step after each label has been `renamed`.
    #[inline]
    pub(super) fn relabelled(self, renamed: &[LabelId]) -> Self {
        Step::new(renamed[self.label().index()], self.state())
    }
}

/// Whether silent steps count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Strength {
    /// `tau` is an action like any other.
    Strong,
    /// A step may have silent ones before and after it.
    Weak,
}
