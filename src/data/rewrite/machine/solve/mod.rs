//! Finding the values of open variables that make a condition true.
//!
//! The solver only proposes, and evaluation decides. From the condition it reads a *cover*: a few
//! substitutions, such that every solution is an instance of one of them. It applies each to the
//! whole condition, and goes on with what is left, until that is true or false. A cover may be too
//! wide or overlap itself, which costs time but never gives a wrong or a repeated solution.

mod bounds;
mod cover;
mod formula;
mod interval;
mod search;

pub(crate) use search::Solved;
