//! The ways to decide a formula. None of them knows when it is chosen.
//!
//! An engine that works on whole sets of positions implements [`regions::Regions`], and so gets
//! the attractor and [`zielonka`]'s recursion.

pub(crate) mod explicit;
mod instances;
pub(crate) mod regions;
pub(crate) mod symbolic;
pub(crate) mod zielonka;
pub(crate) mod zones;
