//! The languages that models are written in, from text to a model.

pub(crate) mod ccs;
mod foreign;
pub(crate) mod listed;
mod model;
mod options;
mod reader;
pub(crate) mod timed;

pub(crate) use model::{Model, Remark, split_argument};
pub(crate) use options::ModelOptions;
