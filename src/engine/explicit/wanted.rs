//! What a caller asks of a solver.

/// What is wanted besides the verdict. It changes what is kept, never the verdict.
#[derive(Clone, Copy, Default)]
pub(crate) struct Wanted {
    /// The truth in every state, and not only in the initial ones.
    pub all_states: bool,
    /// The winner's moves.
    pub strategy: bool,
}
