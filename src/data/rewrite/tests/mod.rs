//! Tests of evaluation, from text to text.

mod bench;
mod equations;
mod solving;
mod twins;
mod values;
