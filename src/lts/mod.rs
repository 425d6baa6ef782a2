//! The labelled transition system that every model becomes.
//!
//! - What it is made of: `state`, `label`, `step`, and the sets `state_set` and `label_set`.
//! - How steps are stored: `packed` has the bytes, `adjacency` the rows; `gather` builds them.
//! - The type itself is in `system`, and `builder` makes one by names.
//! - What is shown of it: `names`, and for a network `happening` and `telling`.
//! - What is done with it: `search`, `transform`, `beginning`, `hide`, `union` and `timing`.

mod adjacency;
mod alphabet;
mod beginning;
mod builder;
mod emphasis;
mod gather;
mod happening;
mod hide;
mod holders;
pub(crate) mod label;
mod label_set;
mod label_table;
mod names;
mod packed;
mod search;
mod sort;
mod state;
mod state_set;
mod step;
mod system;
mod telling;
#[cfg(test)]
mod tests;
mod timing;
mod transform;
mod union;

pub(crate) use adjacency::Adjacency;
pub(crate) use alphabet::{Alphabet, Constants, Vocabulary};
pub use builder::LtsBuilder;
pub(crate) use emphasis::Emphasis;
pub(crate) use gather::{AdjacencyBuilder, Rows};
pub(crate) use happening::{Actor, Happening, LabelTest};
pub(crate) use holders::Holders;
pub(crate) use label::LabelId;
pub(crate) use label_set::LabelSet;
pub(crate) use label_table::Labels;
pub(crate) use names::{Names, Naming};
pub(crate) use sort::sort_distinct;
pub use state::StateId;
pub(crate) use state_set::StateSet;
pub(crate) use step::{Step, Strength};
pub use system::Lts;
pub(crate) use system::{Frontier, Proposition, Timing};
pub(crate) use timing::DEADLOCK;
