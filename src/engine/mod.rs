//! The ways to decide a formula. None of them knows when it is chosen.

pub(crate) mod explicit;
pub(crate) mod zones;
