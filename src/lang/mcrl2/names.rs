//! What a local state is called: `Sender(d1, true)` at the start of a definition, and elsewhere
//! the text that remains, with the values of its variables.

use super::labels::applied;
use super::local::{ENDED, Parts, TERMINATED};
use super::program::{PlaceId, PlaceKind, Program};
use super::specification::{Definition, Kind, Process};
use crate::data::rewrite::{Rewriter, Value};
use crate::data::typed::Slot;

/// Of a longer text, only the start is shown.
const SHOWN_TEXT: usize = 48;
/// Of the calls that wait for a return, only the nearest are shown.
const SHOWN_CALLS: usize = 8;

pub(super) fn local_name(mut state: Value, program: &Program, rewriter: &Rewriter) -> String {
    if state == ENDED || state == TERMINATED {
        return "done".into();
    }

    let mut frames = Vec::new();
    while state != ENDED {
        if frames.len() == SHOWN_CALLS {
            frames.push("…".into());
            break;
        }
        let parts = Parts::of(state, rewriter);
        frames.push(frame_name(&parts, program, rewriter));
        state = parts.caller;
    }
    frames.join(" . ")
}

fn frame_name(parts: &Parts, program: &Program, rewriter: &Rewriter) -> String {
    if parts.place == PlaceId::DEADLOCK {
        return "delta".into();
    }
    let place = program.place(parts.place);
    let definition = program.specification.definition(place.owner);

    if program.entries[place.owner.index()] == Some(parts.place) {
        let mut arguments = Vec::new();
        for parameter in &definition.parameters {
            // A parameter that is never read has no value.
            let position = place.live.binary_search(&parameter.slot);
            arguments.push(
                position.map_or("_".into(), |position| rewriter.show(parts.values[position])),
            );
        }
        return applied(&definition.name, &arguments);
    }

    let mut text = excerpt(definition.source.slice(place.span));
    // These bind more loosely than the `||` between components.
    if matches!(place.kind, PlaceKind::Choice(_) | PlaceKind::Sum(_)) && !text.starts_with('(') {
        text = format!("({text})");
    }
    if place.live.is_empty() {
        return text;
    }
    let mut values = Vec::new();
    for (&slot, &value) in place.live.iter().zip(parts.values) {
        values.push(format!(
            "{} = {}",
            variable_name(slot, definition),
            rewriter.show(value)
        ));
    }
    format!("{text} [{}]", values.join(", "))
}

/// The text on one line, without its comments.
fn excerpt(text: &str) -> String {
    let mut shown = String::new();
    let code = text
        .lines()
        .map(|line| line.split('%').next().unwrap_or(line));
    for word in code.flat_map(str::split_whitespace) {
        if !shown.is_empty() {
            shown.push(' ');
        }
        shown += word;
        if let Some((end, _)) = shown.char_indices().nth(SHOWN_TEXT) {
            shown.truncate(end);
            return shown + "…";
        }
    }
    shown
}

/// The parameter, or the variable of a sum, that has this slot.
fn variable_name(slot: Slot, definition: &Definition) -> &str {
    let mut variables = &definition.parameters;
    let mut waiting: Vec<&Process> = vec![&definition.body];
    loop {
        if let Some(variable) = variables.iter().find(|variable| variable.slot == slot) {
            return &variable.name;
        }
        match &waiting.pop().expect("a live variable is declared").kind {
            Kind::Sum(own, body) => {
                variables = own;
                waiting.push(body);
            }
            Kind::Sequence(parts) | Kind::Choice(parts) | Kind::Parallel(parts) => {
                waiting.extend(parts)
            }
            Kind::Condition(_, branches) => waiting.extend(branches.iter()),
            Kind::Operator(_, body) => waiting.push(body),
            Kind::Delta | Kind::Actions(_) | Kind::Call(..) => {}
        }
    }
}
