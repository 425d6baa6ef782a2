//! The formats that list their transitions: `.aut`, `.fsm` and `.graph`.

pub(crate) mod aut;
pub(crate) mod fsm;
pub(crate) mod graph;
mod quoting;
mod refusals;
