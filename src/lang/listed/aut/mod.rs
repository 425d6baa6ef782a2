//! The Aldebaran format of CADP and mCRL2.
//!
//! ```text
//! des (0, 2, 2)
//! (0, "coin", 1)
//! (1, "tea", 0)
//! ```
//!
//! The header gives the initial state, and counts the transitions and the states. Reading is most
//! of the time of a check, so it is done in parallel and allocates nothing for a line.
//!
//! | File | Its job |
//! |---|---|
//! | `reader` | runs the threads |
//! | `chunker` | cuts the input into chunks of whole lines |
//! | `header` | reads the first line, and holds the file against it |
//! | `line` | reads any other line, or says what is wrong with it |
//! | `fast_line` | reads a line of the usual shape whose label is known |
//! | `chunk` | turns the lines of a chunk into rows of steps |
//! | `assembly` | puts the chunks together in the order of the file |

mod assembly;
mod chunk;
mod chunker;
mod fast_line;
mod header;
mod line;
mod reader;
#[cfg(test)]
mod tests;

pub(crate) use reader::read;
