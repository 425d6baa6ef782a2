//! The time-abstract system of a network, as its coarsest stable quotient (after Tripakis and
//! Yovine, 2001).
//!
//! `partition` holds the classes, and `refinement` splits them until they are stable. `quotient`
//! makes a transition system of them, and `runs` marks the steps that its maximal runs take.

mod partition;
mod quotient;
mod refinement;
mod runs;
