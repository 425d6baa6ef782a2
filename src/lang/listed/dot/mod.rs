//! Graphviz's DOT, as munu writes it and as courses and automata-learning tools keep systems in it.
//!
//! | Stage | Files |
//! |---|---|
//! | from text to statements | `lexer`, `grammar.lalrpop`, `syntax` |
//! | the nodes and edges that Graphviz would draw | `drawing`, `text` |
//! | what they mean as a system | `system` |
//!
//! The grammar is munu's own. Of the crates that parse DOT, `dot-parser` is under the GPL, and
//! `graphviz-rust` refuses `{rank=same; s t}` and keeps no places for messages.

mod drawing;
mod lexer;
mod syntax;
mod system;
mod text;

pub(crate) use lexer::opens_as_dot;
pub(crate) use system::read;
