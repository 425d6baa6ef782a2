//! The questions of the front ends, which name their models and formulas as files.
//!
//! Each file has one question, the type of its answer, and the function between them.

mod answer;
pub(crate) mod batch;
pub(crate) mod characterize;
pub(crate) mod check;
pub(crate) mod classes;
pub(crate) mod compare;
pub(crate) mod convert;
pub(crate) mod game;
pub(crate) mod info;
mod models;
pub(crate) mod pairs;
mod pairs_file;
mod question;
mod session;
pub(crate) mod spectrum;
mod stated;
mod status;
mod texts;
pub(crate) mod traces;
pub(crate) mod verify;

pub(crate) use answer::Answer;
pub(crate) use models::{OneModel, TwoModels};
pub(crate) use question::{Query, Request};
pub(crate) use session::Session;
pub(crate) use status::{Status, strictly};
pub(crate) use texts::{PropertyText, Texts};
