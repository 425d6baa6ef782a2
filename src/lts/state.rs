//! The number of a state.

/// A state of one [`Lts`](crate::Lts). States are numbered from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub(crate) u32);

impl StateId {
    pub(crate) fn new(index: usize) -> Self {
        StateId(index as u32)
    }

    /// The state's number.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
