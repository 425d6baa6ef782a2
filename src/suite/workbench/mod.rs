//! The command language of the Edinburgh Concurrency Workbench.

mod commands;
mod definitions;
mod formulas;
mod interpreter;
mod questions;
mod stepper;

pub(crate) use interpreter::Workbench;
