//! The interpreter. [`Machine`] is its state, and each file adds the operations on one kind of
//! value. They call each other as freely as mCRL2's sorts contain each other.
//!
//! # Undecided conditions
//!
//! Where the condition of `if`, `&&`, `||` or `=>` is open, what it guards is evaluated anyway, so
//! that the solver can see the bounds in it. The machine is then *speculating*. A recursive call
//! might not end there, since the condition may be what stops it. So it gets only a short trial if
//! its arguments are closed, and is otherwise *deferred*: it becomes a node, which substitution
//! calls once the condition is decided.
//!
//! # Determinism
//!
//! A result must not depend on what this thread happens to remember. So nothing is looked up where
//! that could save a call from being deferred, or a trial from running out of steps.

mod binders;
mod builtins;
mod calls;
mod comparisons;
mod comprehensions;
mod conflicts;
mod functions;
mod kind;
mod lists;
mod logic;
mod matching;
mod memo;
mod numbers;
mod operations;
mod quantifiers;
mod sets;
mod solve;
mod sorts;
mod state;
mod substitution;

pub(crate) use solve::Solved;
pub(super) use state::{Machine, Memory, Run};
