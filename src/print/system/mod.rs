//! Systems as files and as pictures.

mod canvas;
mod dot;
mod format;
mod geometry;
mod graph;
mod numbered;
mod placement;
mod svg;
#[cfg(test)]
mod tests;

pub(crate) use format::{Format, is_small};
pub(crate) use svg::svg;
