//! What a process language provides to a network.

use super::actions::{ActionId, Actions};
use super::tree::FilterId;
use crate::base::Result;

/// A state of one component. The language picks the numbers, and components may share them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LocalId(pub u32);

/// A place in [`Components::proposition_names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PropositionId(pub u32);

impl PropositionId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A step that a component is ready to take, if the operators above it allow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Offer {
    pub action: ActionId,
    pub target: LocalId,
}

/// An inner node of the tree, without its operands.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operator {
    Parallel,
    Synchronised(FilterId),
    Filter(FilterId),
}

/// How tightly the text of a process binds, from the loosest.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Tightness {
    Sum,
    Parallel,
    Prefix,
    Postfix,
}

/// The behaviour of a network's components, one local state at a time.
///
/// A local state is asked about once for each component that reaches it, and the answers go into
/// tables. So these calls may be slow, and a component may have infinitely many local states.
pub(crate) trait Components: Send + Sync {
    /// The steps of `local`. Their order decides the numbers of the network's states and labels.
    fn offers(&mut self, local: LocalId) -> Result<Vec<Offer>>;

    /// What holds in a state that has a component at `local`. It is asked for after the offers.
    fn propositions(&self, local: LocalId) -> &[PropositionId];

    /// The propositions met so far.
    fn proposition_names(&self) -> &[String];

    /// The actions that the offers refer to.
    fn actions(&self) -> &Actions;

    /// The same, for the network to add the actions that its filters rename to.
    fn actions_mut(&mut self) -> &mut Actions;

    /// The handshake or the hidden action within a silent step between two local states.
    fn cause_of_silence(&mut self, _between: [LocalId; 2]) -> Option<ActionId> {
        None
    }

    /// Appends the name of `local`, in brackets if it binds less tightly than `least`.
    fn write_name(&self, local: LocalId, least: Tightness, text: &mut String);

    /// What stands between the operands of a composition, or after that of a filter, in the name
    /// of a state. It includes the blanks that it needs.
    fn operator_text(&self, operator: Operator) -> String;
}
