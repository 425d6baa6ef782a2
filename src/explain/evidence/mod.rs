//! The main line of a winning strategy, as a path or a lasso of the model.
//!
//! The line follows the winner's moves. Where the loser picks an operand, it follows the one that
//! carries the recursion and takes the others as side conditions. It ends where the loser has real
//! choice, or none.

mod finding;
mod line;
mod outline;
pub(crate) mod symbolic;
mod tracer;
mod visited;

pub(crate) use finding::find_line;
#[cfg(test)]
pub(crate) use line::steps;
pub(crate) use line::{Line, Steps};
#[cfg(test)]
pub(crate) use tracer::main_line;
pub(super) use visited::Visited;
