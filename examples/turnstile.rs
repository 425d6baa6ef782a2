//! Builds an `Lts` from a state machine written in Rust, and guards its behaviour with a snapshot.
//!
//! `cargo run --example turnstile` prints the counterexample; `cargo test --example turnstile` snapshots it.

use munu::{Lts, LtsBuilder, Relation};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Turnstile {
    Locked,
    Open,
    /// Two coins were taken, but only one passage is remembered.
    Overpaid,
}

fn steps(state: Turnstile) -> Vec<(&'static str, Turnstile)> {
    match state {
        Turnstile::Locked => vec![("coin", Turnstile::Open)],
        Turnstile::Open => vec![("push", Turnstile::Locked), ("coin", Turnstile::Overpaid)],
        Turnstile::Overpaid => vec![("push", Turnstile::Locked)],
    }
}

fn explore() -> munu::Result<Lts> {
    let (mut builder, mut found, mut next) = (LtsBuilder::new(), vec![Turnstile::Locked], 0);
    while let Some(&state) = found.get(next) {
        let source = builder.state(&format!("{state:?}"));
        for (action, target) in steps(state) {
            if !found.contains(&target) {
                found.push(target);
            }
            let target = builder.state(&format!("{target:?}"));
            builder.transition(source, action, target);
        }
        next += 1;
    }
    builder.build()
}

/// Why the turnstile is not a buffer of two coins.
fn counterexample() -> munu::Result<String> {
    let (buffer, _) = munu::load(
        "models/buffers.ccs:(Cell | Cell)[coin/put, 'push/get]",
        &Default::default(),
    )?;
    let comparison = munu::compare(&explore()?, &buffer, Relation::Trace)?;
    Ok(comparison.distinction().map_or("none".into(), |why| {
        format!("{} holds only on the {}", why.formula(), why.holds_in())
    }))
}

fn main() -> munu::Result<()> {
    println!("{}", counterexample()?);
    Ok(())
}

#[test]
fn the_second_coin_is_lost() {
    insta::assert_snapshot!(counterexample().unwrap(), @"<coin><coin><push><push>tt holds only on the right");
}
