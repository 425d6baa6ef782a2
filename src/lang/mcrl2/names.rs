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

/// The second of two local states, with only those values that the first did not have. A call of
/// the same process is written by assignment, as in `Sender(b = false)`.
pub(super) fn news([before, after]: [Value; 2], program: &Program, rewriter: &Rewriter) -> String {
    let whole = local_name(after, program, rewriter);
    if [before, after]
        .iter()
        .any(|&it| it == ENDED || it == TERMINATED)
    {
        return whole;
    }
    let [old, new] = [before, after].map(|state| Parts::of(state, rewriter));
    if old.place == PlaceId::DEADLOCK || new.place == PlaceId::DEADLOCK {
        return whole;
    }
    let [old_place, place] = [old.place, new.place].map(|id| program.place(id));
    if old_place.owner != place.owner || old.caller != new.caller {
        return whole;
    }

    let definition = program.specification.definition(place.owner);
    let mut changes = Vec::new();
    for (&slot, &value) in place.live.iter().zip(new.values) {
        let earlier = old_place.live.binary_search(&slot).map(|at| old.values[at]);
        if earlier != Ok(value) {
            let name = variable_name(slot, definition);
            changes.push(format!("{name} = {}", rewriter.show(value)));
        }
    }

    let changes = changes.join(", ");
    if program.entries[place.owner.index()] != Some(new.place) {
        return with_values(remaining_text(new.place, program), &changes);
    }
    if definition.parameters.is_empty() {
        return whole;
    }
    format!("{}({changes})", definition.name)
}

fn with_values(text: String, values: &str) -> String {
    if values.is_empty() {
        return text;
    }
    format!("{text} [{values}]")
}

/// The beginning of what a process has still to do at a place within its definition.
fn remaining_text(id: PlaceId, program: &Program) -> String {
    let place = program.place(id);
    let definition = program.specification.definition(place.owner);
    let text = excerpt(balanced(definition.source.slice(place.span)));

    // These bind more loosely than the `||` between components.
    if matches!(place.kind, PlaceKind::Choice(_) | PlaceKind::Sum(_)) && !text.starts_with('(') {
        return format!("({text})");
    }
    text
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

    let mut values = Vec::new();
    for (&slot, &value) in place.live.iter().zip(parts.values) {
        values.push(format!(
            "{} = {}",
            variable_name(slot, definition),
            rewriter.show(value)
        ));
    }
    with_values(remaining_text(parts.place, program), &values.join(", "))
}

/// The rest of a sequence ends with the brackets that were opened before it began.
fn balanced(mut text: &str) -> &str {
    while text.matches(')').count() > text.matches('(').count()
        && let Some(shorter) = text.trim_end().strip_suffix(')')
    {
        text = shorter;
    }
    text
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
