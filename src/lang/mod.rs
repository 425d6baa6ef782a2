//! The languages that models are written in, from text to a model.

pub(crate) mod ccs;
pub(crate) mod listed;
pub(crate) mod timed;
