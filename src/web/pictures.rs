//! A system as the page draws it: a picture, and the facts about its states.

use serde_json::{Value, json};

use super::window::{Focus, Window};
use crate::explain::{action_in_words, actor_in_words};
use crate::lts::{Emphasis, Lts, StateId, StateSet};
use crate::print::system::{caption, svg};

/// So many steps of a state are listed.
const LISTED_STEPS: usize = 200;
/// What a component becomes is cut after so many characters.
const LONGEST_CHANGE: usize = 80;

pub(super) fn picture(lts: &Lts, focus: Focus, emphasis: Option<&Emphasis>) -> Value {
    let window = Window::of(lts, focus, emphasis);
    let drawn = StateSet::of(lts.state_count(), window.states.iter().copied());
    let emphasis = emphasis.map(|emphasis| window.clip(emphasis));
    let originals: Vec<_> = window
        .states
        .iter()
        .map(|&state| (state, window.is_open(state, lts)))
        .collect();

    let size = lts
        .frontier
        .is_none()
        .then(|| [lts.state_count(), lts.transition_count()]);
    json!({
        "svg": svg(&lts.part(&drawn, |_, _| true), emphasis.as_ref(), Some(&originals)),
        "states": window.states.iter().map(|&state| facts(state, lts)).collect::<Value>(),
        "initial": lts.initial[0].index(),
        "whole": window.is_whole,
        "size": size,
    })
}

/// What every view calls `state`.
pub(super) fn caption_of(state: StateId, lts: &Lts) -> String {
    caption(&lts.state_name(state), state)
}

fn facts(state: StateId, lts: &Lts) -> Value {
    json!({
        "id": state.index(),
        "name": lts.state_name(state),
        "caption": caption_of(state, lts),
        "propositions": lts.propositions(state).collect::<Value>(),
        "deadlock": is_deadlock(state, lts),
    })
}

fn is_deadlock(state: StateId, lts: &Lts) -> bool {
    lts.is_explored(state) && lts.steps(state).next().is_none()
}

/// Adds their steps to the facts of a picture's states. Of a part, only the centre can be stepped from.
pub(super) fn add_steps(picture: &mut Value, lts: &Lts, focus: Focus) {
    let centre = focus.centre.unwrap_or(lts.initial[0]);
    let is_whole = picture["whole"] == true;

    for facts in picture["states"].as_array_mut().into_iter().flatten() {
        let state = StateId::new(facts["id"].as_u64().unwrap_or_default() as usize);
        let mut listed = Vec::new();
        if is_whole || state == centre {
            listed = steps(state, lts);
        }
        facts["unlisted"] = json!(lts.steps(state).count() - listed.len());
        facts["steps"] = json!(listed);
    }
}

/// Each under the name of its handshake, with only what it changes.
fn steps(state: StateId, lts: &Lts) -> Vec<Value> {
    let titles = lts.titles(state);

    let mut steps = Vec::new();
    for step in lts.steps(state).take(LISTED_STEPS) {
        let target = step.state();
        let happening = lts.happening(state, step);
        let (name, caption) = (lts.state_name(target), caption_of(target, lts));

        let mut changes = Vec::new();
        if titles.len() > 1 {
            for actor in &happening.actors {
                changes.push(actor_in_words(actor, &titles, LONGEST_CHANGE));
            }
        } else if name != caption {
            changes.push(name);
        }

        steps.push(json!({
            "action": action_in_words(lts, step.label(), &happening),
            "to": target.index(),
            "caption": caption,
            "changes": changes,
            "deadlock": is_deadlock(target, lts),
        }));
    }
    steps
}
