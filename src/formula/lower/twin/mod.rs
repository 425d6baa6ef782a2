//! The plain twin of `lower`, and the random inputs on which the two must agree.

mod interpreter;
mod model;
mod random;
mod tableau;
mod tests;
