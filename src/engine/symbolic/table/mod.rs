//! The table of nodes. A node is a value, the diagram below it, and the node to its right. Each is
//! stored once and numbered after its children; 0 is the empty set, and 1 the set of the empty vector.
//!
//! `merc_ldd` compiles only where an address has 64 bits. Elsewhere, as in a browser, `plain` stands in.

#[cfg(target_pointer_width = "64")]
mod merc;
#[cfg(any(test, not(target_pointer_width = "64")))]
mod plain;
#[cfg(all(test, target_pointer_width = "64"))]
mod tests;

#[cfg(target_pointer_width = "64")]
pub(super) use merc::{Diagram, Table};
#[cfg(not(target_pointer_width = "64"))]
pub(super) use plain::{Diagram, Table};
