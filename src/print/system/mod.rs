//! Systems as files and as pictures.

mod canvas;
mod dot;
mod format;
mod geometry;
mod graph;
mod layers;
mod legend;
mod numbered;
mod placement;
mod svg;
#[cfg(test)]
mod tests;

pub(crate) use format::Format;
#[cfg(feature = "cli")]
pub(crate) use format::is_small;
#[cfg(feature = "page")]
pub(crate) use svg::{caption, svg};
