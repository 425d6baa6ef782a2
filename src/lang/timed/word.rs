//! The text of a timed word, such as `(1.5, a) (5/3, b|c)`. Times count from the start.

use std::collections::BTreeSet;

use num_traits::Zero;

use super::automata::Automata;
use super::clocks::Time;
use crate::base::scanner::Scanner;
use crate::base::{Result, Source, did_you_mean};

/// A moment, and the action taken then.
pub(crate) type Letter = (Time, String);

/// The letters of `word`, whose actions are made of the events of `automata`.
pub(crate) fn read(word: &Source, automata: &Automata) -> Result<Vec<Letter>> {
    let mut scanner = Scanner::new(word, word.whole(), None);
    let mut letters = Vec::new();
    let mut now = Time::zero();
    while scanner.skip().is_some() {
        if scanner.eat(",") {
            continue;
        }

        let (when, action) = split_letter(&mut scanner)?;
        let moment = read_time(word, when)?;
        if moment < now {
            return Err(word.error_in(when, "times count from the start, so they cannot go down"));
        }
        now = moment.clone();
        letters.push((moment, read_action(word, action, automata)?));
    }
    Ok(letters)
}

/// The two parts of `(time, action)`.
fn split_letter<'s>(scanner: &mut Scanner<'s>) -> Result<(&'s str, &'s str)> {
    let start = scanner.clone();
    if scanner.peek() == Some('(') {
        let inside = scanner.bracketed()?;
        if let Some(parts) = start.source.slice(inside).split_once(',') {
            return Ok(parts);
        }
    }
    Err(start.error_here("expected a time and an action, as in `(1.5, a)`"))
}

/// An integer, a decimal or a fraction.
fn read_time(word: &Source, text: &str) -> Result<Time> {
    let number = text.trim();
    let (whole, decimals) = number.split_once('.').unwrap_or((number, ""));
    let fraction = if decimals.is_empty() {
        whole.to_owned()
    } else {
        format!("{whole}{decimals}/1{}", "0".repeat(decimals.len()))
    };
    fraction
        .parse()
        .map_err(|_| word.error_in(text, "expected a time such as 2, 1.5 or 4/3"))
}

/// A set of events, as `b|a` or `{b, a}`, in the spelling that steps have: `a|b`.
fn read_action(word: &Source, text: &str, automata: &Automata) -> Result<String> {
    let list = text.trim().trim_matches(['{', '}', '"']);
    let events: BTreeSet<&str> = list.split(['|', ',']).map(str::trim).collect();

    for &event in &events {
        if event != "tau" && !automata.event_names().any(|name| name == event) {
            let error = word.error_in(event, format!("the model has no event `{event}`"));
            return Err(error.maybe_help(did_you_mean(event, automata.event_names())));
        }
    }

    let events: Vec<&str> = events.into_iter().collect();
    Ok(events.join("|"))
}
