//! Times whole `munu` processes on models generated from `models/`, and prints tables in Markdown.
//! Every job states its answer, and a wrong one, from munu or from a peer, ends the run.
//!
//! `cargo bench --bench speed -- [specifications] [files] [networks] [costs] [growth] [shapes]`;
//! docs/performance.md says what each needs.

mod answer;
mod costs;
mod families;
mod files;
mod growth;
mod inputs;
mod measure;
mod networks;
mod peers;
mod plot;
mod shapes;
mod specifications;

use std::path::Path;

fn main() {
    // Cargo adds flags of its own.
    let arguments = std::env::args().skip(1);
    let mut parts: Vec<String> = arguments.filter(|word| !word.starts_with('-')).collect();
    if parts.is_empty() {
        parts = vec!["specifications".into(), "files".into()];
    }

    inputs::move_into(Path::new(env!("CARGO_TARGET_TMPDIR")));
    for part in parts {
        match part.as_str() {
            "specifications" => specifications::print_table(),
            "files" => files::print_table(),
            "networks" => networks::print_table(),
            "costs" => costs::print_table(),
            "growth" => growth::print_table(),
            "shapes" => shapes::print_table(),
            _ => panic!("there is no table `{part}`"),
        }
    }
}
