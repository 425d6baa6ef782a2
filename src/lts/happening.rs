//! What lies behind a step of a network.

/// A step as its components see it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Happening {
    /// The label, before any option has hidden it.
    pub label: String,
    /// The handshake or the hidden action.
    pub via: Option<String>,
    pub actors: Vec<Actor>,
}

/// A component that takes part in a step.
#[derive(Clone, Debug)]
pub(crate) struct Actor {
    /// Its place in the network.
    pub component: usize,
    /// What is new about its local state. `None` if that stays as it was.
    pub becomes: Option<String>,
    /// Whether it takes what another sends.
    pub receives: bool,
}

/// Tells which labels are wanted, of the steps between two states.
pub(crate) type LabelTest<'a> = &'a dyn Fn(&str) -> bool;
