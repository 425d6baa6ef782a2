//! Generates the parsers from the `.lalrpop` grammars under `src/`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // lalrpop itself skips the grammars that have not changed.
    println!("cargo::rerun-if-changed=src");
    lalrpop::Configuration::new()
        .use_cargo_dir_conventions()
        .process()
}
