//! mCRL2's specifications, run as networks without linearising them.

mod check;
mod parse;
mod specification;
mod syntax;
