//! Differences and runs as sentences show them.

use super::trail::Stride;
use crate::base::{abridged, count, split_outside_brackets};
use crate::lts::{Actor, Happening, LabelId, Lts, Names, StateId, Strength};
use crate::relation::Side;

/// Two sentences: what one side can do, and that the other cannot. The sides get their names last.
#[derive(Clone, Debug)]
pub(crate) struct Narration {
    pub(super) side: Side,
    /// What is said of `side`.
    pub(super) ability: String,
    /// When the other side falls short, such as "After a".
    pub(super) moment: Option<String>,
    /// What is said of the other side.
    pub(super) shortfall: String,
}

impl Narration {
    /// The other side simply cannot do the same.
    pub(super) fn unmatched(side: Side, ability: String) -> Narration {
        Narration {
            side,
            ability,
            moment: None,
            shortfall: "cannot".into(),
        }
    }

    /// The sentences, with these names for the left and the right.
    pub fn told(&self, names: [&str; 2]) -> String {
        let Narration {
            side,
            ability,
            moment,
            shortfall,
        } = self;
        let subject = names[*side as usize];
        let other = names[side.other() as usize];
        match moment {
            Some(moment) => format!("The {subject} {ability}. {moment}, the {other} {shortfall}."),
            None => format!("The {subject} {ability}. The {other} {shortfall}."),
        }
    }
}

/// The actions with blanks between them. One that would not read as one action is in quotes.
pub(crate) fn spell<S: AsRef<str>>(actions: &[S]) -> String {
    let mut words = Vec::new();
    for action in actions {
        let action = action.as_ref();
        let has_blank = split_outside_brackets(action, ' ').count() > 1;
        if has_blank || action.contains(['\t', '\n']) || matches!(action, "" | "ε" | "…") {
            words.push(format!("\"{action}\""));
        } else {
            words.push(action.to_owned());
        }
    }
    words.join(" ")
}

/// The actions with blanks between them. A long run shows its two ends.
pub(crate) fn run_of<S: AsRef<str>>(actions: &[S]) -> String {
    const LONGEST_WHOLE: usize = 30;
    const HEAD: usize = 12;
    const TAIL: usize = 6;

    let length = actions.len();
    if length <= LONGEST_WHOLE {
        return spell(actions);
    }

    let head = spell(&actions[..HEAD]);
    let tail = spell(&actions[length - TAIL..]);
    format!("{head} … {tail} ({})", count(length, "step"))
}

/// A run of a Kripke structure, by the propositions of its states: `{pay} {} {tea}`.
pub(crate) fn run_through(lts: &Lts, states: impl IntoIterator<Item = StateId>) -> String {
    let states = states.into_iter();
    let valuations: Vec<String> = states.map(|state| lts.valuation_name(state)).collect();
    run_of(&valuations)
}

/// `a step`, `2 steps`.
pub(super) fn steps_in_words(steps: usize) -> String {
    if steps == 1 {
        return "a step".into();
    }
    count(steps, "step")
}

/// `-a->` or `=a=>`. A Kripke structure's steps have no action to show.
pub(crate) fn arrow(lts: &Lts, action: &str, strength: Strength) -> String {
    let is_bare = lts.is_kripke() && action == lts.labels.name(LabelId::TAU);
    match strength {
        Strength::Strong if is_bare => "->".into(),
        Strength::Weak if is_bare => "=>".into(),
        Strength::Strong => format!("-{action}->"),
        Strength::Weak => format!("={action}=>"),
    }
}

/// `a`, `a or b`, `a, b or c`, with this `word`. Of more than `most`, the rest are "the like".
pub(super) fn listed<S: AsRef<str>>(items: &[S], word: &str, most: usize) -> String {
    let mut named: Vec<&str> = items.iter().take(most).map(S::as_ref).collect();
    if items.len() > most {
        named.push("the like");
    }
    match named.split_last() {
        Some((last, earlier @ [_, ..])) => format!("{} {word} {last}", earlier.join(", ")),
        _ => named.concat(),
    }
}

/// What a sentence calls a state, if the user knows it by a short name.
pub(super) fn short_phrase(lts: &Lts, state: StateId) -> Option<String> {
    if let Names::Unknown = lts.names {
        return None;
    }
    if_short(lts.state_phrase(state))
}

pub(super) fn if_short(name: String) -> Option<String> {
    const LONGEST_NAME: usize = 40;
    (name.chars().count() <= LONGEST_NAME).then_some(name)
}

/// A label, and behind it the handshake or the hidden action: `tau take(1)`.
pub(crate) fn action_in_words(lts: &Lts, label: LabelId, happening: &Happening) -> String {
    let name = lts.labels.name(label);
    match &happening.via {
        Some(via) if label == LabelId::TAU => format!("{name} {via}"),
        Some(via) => format!("{name}, with {via}"),
        None => name.into(),
    }
}

/// `Fork(1) → drop(1).Fork(1)`. A process is cut after `most` characters, but values are not.
pub(crate) fn actor_in_words(actor: &Actor, titles: &[String], most: usize) -> String {
    let title = &titles[actor.component];
    match &actor.becomes {
        None => title.clone(),
        Some(local) if local.contains(" = ") => format!("{title} → {local}"),
        Some(local) => abridged(&format!("{title} → {local}"), most),
    }
}

/// A step on one line of about `most` characters: `-a-> P`, or for a network only what changes.
pub(crate) fn step_in_words(lts: &Lts, stride: Stride, strength: Strength, most: usize) -> String {
    const SHORTEST_ACTOR: usize = 24;

    let (source, step) = stride;
    let happening = match strength {
        Strength::Strong => lts.happening(source, step),
        Strength::Weak => Happening {
            actors: lts.changes(source, step.state()),
            ..Happening::default()
        },
    };
    let action = action_in_words(lts, step.label(), &happening);
    let arrow = arrow(lts, &action, strength);

    let room = most.saturating_sub(arrow.chars().count() + 1);
    let titles = lts.titles(source);
    if titles.len() == 1 {
        let target = lts.state_name(step.state());
        return format!(
            "{arrow} {}",
            abridged(&target, room.max(2 * SHORTEST_ACTOR))
        );
    }
    if happening.actors.is_empty() {
        return format!("{arrow} the same state");
    }

    let each = (room / happening.actors.len())
        .saturating_sub(2)
        .max(SHORTEST_ACTOR);
    let mut actors = Vec::new();
    for actor in &happening.actors {
        actors.push(actor_in_words(actor, &titles, each));
    }
    format!("{arrow} {}", actors.join(", "))
}
