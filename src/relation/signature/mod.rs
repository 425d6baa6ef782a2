//! Strong and branching bisimilarity by signature refinement.
//!
//! A signature is the set of a state's steps, by label and target block (Blom and Orzan, 2003).
//! Only the states with a step into a block that split off are signed again, and with them all
//! that reach them by inert steps. That is O(m log n) for bounded branching and short inert runs, and
//! O(mn) at worst; `bisimilarity` then turns to `splitters`. For strong bisimilarity, round `k` separates exactly the states that a
//! formula of depth `k` can.
//!
//! Branching signatures are inductive (Martens and Laveaux): states are signed after their silent
//! successors, and one that adds nothing to such a successor's signature takes it over. So a whole
//! silent chain splits in one round. Signatures are compared in full; a hash only finds the
//! candidates.
//!
//! `refine` is the loop. In each turn `round` writes the signatures, `groups` finds the equal ones,
//! and after the split `stale` finds the states that must be signed again.

mod groups;
mod refine;
mod round;
mod stale;

pub(super) use refine::{Refined, refine, refine_within};
pub(super) use round::Silence;
