//! The type checker of specifications, and its warnings about actions that cannot happen.

mod definitions;
mod flow;
mod operators;
mod processes;
mod signatures;
#[cfg(test)]
mod tests;

pub(super) use definitions::specification;
