//! Checks a state machine written in Rust, and guards what munu says about it with snapshots.
//!
//! `cargo run --example turnstile` prints the reports; `cargo test --example turnstile` snapshots them.

use munu::{LoadOptions, Machine, Model, Relation, StateMachine};

/// It should let one person through for each coin, but remembers only one.
struct Turnstile;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Gate {
    Locked,
    Open,
    Overpaid,
}

impl StateMachine for Turnstile {
    type State = Gate;
    type Action = &'static str;

    fn initial_states(&self) -> Vec<Gate> {
        vec![Gate::Locked]
    }

    fn steps(&self, gate: &Gate) -> Vec<(&'static str, Gate)> {
        match gate {
            Gate::Locked => vec![("coin", Gate::Open)],
            Gate::Open => vec![("push", Gate::Locked), ("coin", Gate::Overpaid)],
            Gate::Overpaid => vec![("push", Gate::Locked)],
        }
    }

    fn propositions(&self, gate: &Gate) -> Vec<String> {
        match gate {
            Gate::Locked => vec!["locked".into()],
            Gate::Open | Gate::Overpaid => Vec::new(),
        }
    }
}

/// After two coins, does the first passage leave the gate open?
fn second_passage() -> munu::Result<munu::Verdict<Gate>> {
    let mut turnstile = Machine::new(Turnstile, &LoadOptions::default())?;
    turnstile.check(&"Inv([coin.coin.push] not locked)".parse()?)
}

/// Does it have the traces of a buffer of two coins?
fn against_a_buffer() -> munu::Result<munu::Comparison> {
    let only_actions = LoadOptions::default().observe(&[]);
    let turnstile = Machine::new(Turnstile, &only_actions)?.lts()?;

    let text = "Slot = coin.push.Slot; Buffer = Slot | Slot;";
    let buffer = Model::from_text("buffer.ccs", text, &LoadOptions::default())?.lts()?;
    munu::compare(&turnstile, &buffer, Relation::Trace)
}

fn main() -> munu::Result<()> {
    println!("{}\n\n{}", second_passage()?, against_a_buffer()?);
    Ok(())
}

#[test]
fn it_never_gets_stuck() -> munu::Result<()> {
    let mut turnstile = Machine::new(Turnstile, &LoadOptions::default())?;
    turnstile.check(&"Inv(<->tt)".parse()?)?.assert_holds();
    Ok(())
}

#[test]
fn the_second_coin_is_lost() -> munu::Result<()> {
    let verdict = second_passage()?;
    let gates: Vec<Gate> = verdict
        .path()
        .unwrap()
        .iter()
        .map(|&(_, gate)| gate)
        .collect();
    assert_eq!(gates, [Gate::Open, Gate::Overpaid, Gate::Locked]);

    insta::assert_snapshot!(verdict);
    Ok(())
}

#[test]
fn it_is_no_buffer() -> munu::Result<()> {
    insta::assert_snapshot!(against_a_buffer()?);
    Ok(())
}
