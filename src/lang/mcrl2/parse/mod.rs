//! The parser of specifications.
