//! TChecker's `.tck` format: a list of declarations, each `keyword:field:…{key: value : …}`.
//!
//! `declaration` splits one into its parts, `builder` gives it its meaning, and `warnings` points
//! out the attributes that have none. `file` goes through them all, and checks the whole.

mod builder;
mod declaration;
mod file;
#[cfg(test)]
mod tests;
mod warnings;

pub(crate) use file::read;
