//! A characteristic formula read back as the system that it describes.
//!
//! Its game pairs equations with states, and each wrong guess explores more pairs: quadratic at
//! worst. But a model satisfies it exactly when it is related to that system, which the engines of
//! `relation` decide.

mod described;
mod reader;
#[cfg(test)]
mod tests;

pub(crate) use described::Description;
