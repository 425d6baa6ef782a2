//! Times whole `munu` processes on models generated from `models/`, and prints tables in Markdown.
//! Every job states its answer, and a wrong one, from munu or from a peer, ends the run.
//!
//! `cargo bench --bench speed -- [peers] [costs] [networks] [growth]`; docs/performance.md says
//! what each needs.

mod answer;
mod costs;
mod growth;
mod inputs;
mod measure;
mod networks;
mod peers;
mod plot;

use std::path::Path;

fn main() {
    // Cargo adds flags of its own.
    let arguments = std::env::args().skip(1);
    let mut parts: Vec<String> = arguments.filter(|word| !word.starts_with('-')).collect();
    if parts.is_empty() {
        parts = vec!["peers".into(), "costs".into()];
    }

    inputs::move_into(Path::new(env!("CARGO_TARGET_TMPDIR")));
    if parts.iter().any(|part| part == "peers") {
        peers::print_table();
    }
    if parts.iter().any(|part| part == "costs") {
        costs::print_table();
    }
    if parts.iter().any(|part| part == "networks") {
        networks::print_table();
    }
    if parts.iter().any(|part| part == "growth") {
        growth::print_table();
    }
}
