//! Answers as text, JSON, JUnit and pictures.

pub(crate) mod system;
