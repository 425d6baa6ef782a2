//! Systems as files and as pictures.

mod dot;
mod placement;
mod svg;
mod write;

pub(crate) use svg::svg;
pub(crate) use write::{Format, is_small};
