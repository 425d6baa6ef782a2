//! Components under a tree of composition operators, and their exploration.

mod composition;
mod explore;

pub(crate) use explore::Explorer;
