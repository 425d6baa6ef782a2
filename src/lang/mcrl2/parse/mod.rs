//! The parser of specifications. Their data is read by [`crate::data::syntax`].

mod building;
mod lexer;
mod parser;
#[cfg(test)]
mod tests;

pub(super) use parser::{process, specification};
