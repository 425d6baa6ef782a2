//! Tarski's iteration on decision diagrams, for networks with too many states to list.
//!
//! | Step | Files |
//! |---|---|
//! | Sets of vectors, and the steps between them | `table`, `nodes`, `diagrams`, `roots`, `relations`, `saturation`, `routes` |
//! | The reachable states | `order`, `reach`, `signature`; the result is in `space` |
//! | What can be asked of those | `census`, `cycles` |
//! | A formula's verdict | `decide`, `domains`, `game`, `solve`, `block`, `attractor`, `loops` |
//! | The play that shows it | `plays`, `search`; `chosen` names its states |
//! | A comparison with a small system | `versus`, `approximants`, `inclusion` |
//!
//! It runs on one thread. The twin of it all is the explicit engine.

mod approximants;
mod attractor;
mod block;
#[cfg_attr(
    not(feature = "cli"),
    expect(dead_code, reason = "only `info` counts steps")
)]
mod census;
mod chosen;
mod cycles;
mod decide;
mod diagrams;
mod domains;
mod game;
mod inclusion;
mod loops;
mod nodes;
mod order;
mod plays;
mod reach;
mod relations;
mod roots;
mod routes;
mod saturation;
mod search;
mod signature;
mod solve;
mod space;
mod table;
mod versus;

pub(crate) use approximants::{Approximants, Mismatch, Removal};
pub(crate) use decide::{Solved, decide, satisfying};
pub(crate) use inclusion::{Trace, include};
pub(crate) use plays::{Play, winning_play};
pub(crate) use search::{Move, Position};
pub(crate) use space::{Set, State, StateSpace};
pub(crate) use versus::{Party, Versus};
