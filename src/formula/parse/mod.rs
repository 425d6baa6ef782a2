//! From text to syntax trees.
//!
//! Each language has a grammar in the folder above, a lexer, and a file that runs the two.
//!
//! | Language | Grammar | Lexer | Entry |
//! |---|---|---|---|
//! | munu's own, with CTL and LTL | `hml.lalrpop` | `hml_lexer`, `temporal_lexer` | `hml` |
//! | mCRL2's | `mcf.lalrpop` | `mcf_lexer` | `mcf` |
//! | The Concurrency Workbench's | `cwb.lalrpop` | `cwb_lexer` | `cwb`, with `cwb_names` |
//!
//! Formulas of other tools must not be taken for `.hml`. Most fail to parse, and `foreign` then
//! names their language by its `marks`. The rest parse with another meaning, and `suspect` finds
//! those. `advice` has what both say.

mod advice;
#[cfg(feature = "cli")]
pub(crate) mod cwb;
#[cfg(feature = "cli")]
mod cwb_lexer;
#[cfg(feature = "cli")]
mod cwb_names;
mod foreign;
pub(super) mod hml;
pub(super) mod hml_lexer;
mod marks;
pub(super) mod mcf;
mod mcf_lexer;
mod shared_tokens;
mod suspect;
mod temporal_lexer;
pub(super) mod words;

pub(super) use suspect::Suspect;
