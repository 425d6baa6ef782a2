//! mCRL2's specifications, run as networks without linearising them.
//!
//! | Stage | Files |
//! |---|---|
//! | From text to a typed specification | `parse` and `syntax`; `check` and `specification`; `read` leads the way |
//! | The operators, and the components under them | `structure`, `signature` |
//! | The sequential processes as a graph of places | `program`, made by `compile`, `flow` and `ranges` |
//! | One component's states and offers | `local`, `offers`, `component`; `names` |
//! | Who may step together, by names alone | `plans`, `prospects`, `teams` |
//! | Their steps, with the data | `join`, `memo`, `labels`; `faults` |
//! | The whole | `network`, `steps` |
//! | The same steps as events, for decision diagrams | `lineups`, `events` |

mod check;
mod compile;
mod component;
mod events;
mod faults;
mod flow;
mod join;
mod labels;
mod lineups;
mod local;
mod memo;
mod names;
mod network;
mod offers;
mod parse;
mod plans;
mod program;
mod prospects;
mod ranges;
mod read;
mod signature;
mod specification;
mod steps;
mod structure;
mod syntax;
mod teams;
#[cfg(test)]
mod tests;

pub(crate) use read::read;
#[cfg(test)]
pub(crate) use tests::random_specification;
