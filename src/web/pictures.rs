//! A system as the page draws it: a picture, and the facts about its states.

use serde_json::{Value, json};

use crate::base::interner::Interner;
use crate::lts::{Emphasis, Lts, StateId, StateSet, Step};
use crate::print::system::svg;

/// A system with more states is not drawn whole.
pub(super) const WHOLE: usize = 60;
/// It is drawn around one state, until about so many are in the picture.
const AROUND: usize = 24;
/// So many of the states that lead to that one are drawn too.
const BEHIND: usize = 3;
/// So many steps of a state are listed.
const LISTED_STEPS: usize = 200;

/// The states that are drawn.
pub(super) struct Window {
    /// In order.
    pub states: Vec<StateId>,
    is_whole: bool,
}

impl Window {
    /// All reachable states if they are few, and else those near `around` or in the evidence.
    pub fn of(lts: &Lts, around: Option<StateId>, emphasis: Option<&Emphasis>) -> Window {
        let reachable = lts.reachable();
        if reachable.count() <= WHOLE && lts.frontier.is_none() {
            return Window {
                states: reachable.iter().collect(),
                is_whole: true,
            };
        }

        let centre = around
            .filter(|state| state.index() < lts.state_count())
            .unwrap_or(lts.initial[0]);
        let mut near = Interner::default();
        near.intern(centre);
        for &state in emphasis.iter().flat_map(|part| &part.states).take(WHOLE) {
            near.intern(state);
        }
        for step in lts.incoming().row(centre).take(BEHIND) {
            near.intern(step.state());
        }

        let mut next = 0;
        while next < near.len() && near.len() < AROUND {
            for step in lts.steps(near.values()[next]).take(WHOLE) {
                near.intern(step.state());
            }
            next += 1;
        }

        let mut states = near.values().to_vec();
        states.sort_unstable();
        Window {
            states,
            is_whole: false,
        }
    }

    /// A state's number in the picture, if it is drawn.
    fn place(&self, state: StateId) -> Option<StateId> {
        self.states.binary_search(&state).ok().map(StateId::new)
    }

    /// Whether a state may have steps that are not drawn.
    fn is_open(&self, state: StateId, lts: &Lts) -> bool {
        !lts.is_explored(state)
            || lts
                .steps(state)
                .any(|step| self.place(step.state()).is_none())
    }

    /// What is drawn of `emphasis`, by the numbers of the picture.
    fn clip(&self, emphasis: &Emphasis) -> Emphasis {
        let mut clipped = Emphasis::default();
        clipped.states.extend(
            emphasis
                .states
                .iter()
                .filter_map(|&state| self.place(state)),
        );
        for &(source, step) in &emphasis.steps {
            if let (Some(source), Some(target)) = (self.place(source), self.place(step.state())) {
                clipped
                    .steps
                    .insert((source, Step::new(step.label(), target)));
            }
        }
        clipped
    }
}

pub(super) fn picture(lts: &Lts, around: Option<StateId>, emphasis: Option<&Emphasis>) -> Value {
    let window = Window::of(lts, around, emphasis);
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

fn facts(state: StateId, lts: &Lts) -> Value {
    let mut steps = Vec::new();
    for (action, target) in lts.transitions(state).take(LISTED_STEPS) {
        steps.push(
            json!({ "action": action, "to": target.index(), "name": lts.state_name(target) }),
        );
    }
    json!({
        "id": state.index(),
        "name": lts.state_name(state),
        "propositions": lts.propositions(state).collect::<Value>(),
        "steps": steps,
    })
}
