//! The fast solvers against the plain iteration, on every path that a size selects.

mod attractor_tests;
mod invariant_tests;
mod parity_tests;
mod solver_tests;
mod support;
