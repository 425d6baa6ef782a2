//! Fuzzes the reader that `READER` names by its file extension. ARCHITECTURE.md has the command.

#![no_main]

use std::sync::LazyLock;

static READER: LazyLock<String> =
    LazyLock::new(|| std::env::var("READER").expect("READER names an extension"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| munu::fuzzing::read(&READER, bytes));
