//! The type checker of specifications.
