//! Tests of whole specifications, from their text to their systems.

mod twin;

pub(crate) use twin::random_specification;
