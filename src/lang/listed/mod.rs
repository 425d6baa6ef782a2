//! The formats that list their transitions: `.aut`, `.fsm`, `.graph` and `.dot`.

pub(crate) mod aut;
pub(crate) mod dot;
pub(crate) mod fsm;
pub(crate) mod graph;
mod quoting;
mod refusals;
