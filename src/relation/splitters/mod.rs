//! Branching bisimilarity in O(m log n), after Jansen, Groote, Keiren and Wijs, "An O(m log n)
//! algorithm for branching bisimilarity on labelled transition systems" (2020). With no inert steps
//! it is strong bisimilarity.
//!
//! States are partitioned into *blocks*, and the transitions that are not inert into *bunches*. A
//! *bottom* state has no inert step. The invariant is that blocks are stable under bunches: if a
//! state of a block has a transition in a bunch, then so does each bottom state of that block.
//! Once each bunch has one label and one target block, the blocks are a branching bisimulation.
//!
//! The bound comes from halving twice. A bunch gives up a part that is at most half of it, and a
//! block is split in time for its smaller part. Besides, a state becomes a bottom state only once.
//!
//! | | |
//! |---|---|
//! | `refine` | The main loop, and what restores the invariant |
//! | `halves` | The two searches, of which the one with the smaller part finishes |
//! | `blocks` | The states of each block |
//! | `bunches` | The transitions of each bunch: by label and target, and by source |
//! | `slices` | The transitions of each bunch from each block, with their marks |
//! | `transitions` | All transitions, by number |
//!
//! The paper's refinable arrays are hash tables here, so the bound is an expected one. That is
//! several times as slow as signatures usually are, so it takes over only where those stall.

mod blocks;
mod bunches;
mod halves;
mod refine;
mod slices;
mod transitions;

pub(super) use refine::coarsest_blocks;
