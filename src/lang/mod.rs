//! The languages that models are written in, from text to a model.

pub(crate) mod ccs;
mod foreign;
pub(crate) mod listed;
mod loader;
mod mcrl2;
mod model;
mod options;
mod reader;
pub(crate) mod timed;

pub(crate) use loader::{Loader, split_argument};
#[cfg(test)]
pub(crate) use mcrl2::random_specification;
pub(crate) use model::{Behaviour, Facts, Model, Remark};
pub(crate) use options::{Engine, Known, ModelOptions};
