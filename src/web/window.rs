//! Which states of a system the page draws.

use crate::base::interner::Interner;
use crate::lts::{Emphasis, Lts, StateId, Step};

/// A system with more states is not drawn whole.
pub(super) const WHOLE: usize = 60;
/// It is drawn around one state, until about so many are in the picture.
const AROUND: usize = 24;
/// Or up to about so many, where the user has asked for a depth.
const DEEP: usize = 100;
/// So many of the states that lead to that one are drawn too.
const BEHIND: usize = 3;

/// What to draw of a large system.
#[derive(Clone, Copy, Default)]
pub(super) struct Focus {
    /// The initial state, unless this is given.
    pub centre: Option<StateId>,
    /// How many steps from the centre.
    pub depth: Option<u32>,
}

/// The states that are drawn.
pub(super) struct Window {
    /// In order.
    pub states: Vec<StateId>,
    pub is_whole: bool,
    /// Whether it would have more states, if more of the model were explored.
    pub lacks_steps: bool,
}

impl Window {
    /// All reachable states if they are few, and else those near the focus or in the evidence.
    pub fn of(lts: &Lts, focus: Focus, emphasis: Option<&Emphasis>) -> Window {
        let reachable = lts.reachable();
        if reachable.count() <= WHOLE && lts.frontier.is_none() {
            return Window {
                states: reachable.iter().collect(),
                is_whole: true,
                lacks_steps: false,
            };
        }

        let known = focus.centre.filter(|it| it.index() < lts.state_count());
        let centre = known.unwrap_or(lts.initial[0]);
        let mut near = Interner::default();
        near.intern(centre);
        for &state in emphasis.iter().flat_map(|part| &part.states).take(WHOLE) {
            near.intern(state);
        }

        let lacks_steps = !spread(&mut near, lts, focus.depth);
        for step in lts.incoming().row(centre).take(BEHIND) {
            near.intern(step.state());
        }

        let mut states = near.values().to_vec();
        states.sort_unstable();
        Window {
            states,
            is_whole: false,
            lacks_steps,
        }
    }

    /// A state's number in the picture, if it is drawn.
    fn place(&self, state: StateId) -> Option<StateId> {
        self.states.binary_search(&state).ok().map(StateId::new)
    }

    /// Whether a state may have steps that are not drawn.
    pub fn is_open(&self, state: StateId, lts: &Lts) -> bool {
        !lts.is_explored(state)
            || lts
                .steps(state)
                .any(|step| self.place(step.state()).is_none())
    }

    /// What is drawn of `emphasis`, by the numbers of the picture.
    pub fn clip(&self, emphasis: &Emphasis) -> Emphasis {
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

/// Adds the successors of `near`, level by level. Tells whether all that it followed were explored.
fn spread(near: &mut Interner<StateId>, lts: &Lts, depth: Option<u32>) -> bool {
    let most = if depth.is_some() { DEEP } else { AROUND };
    let mut is_explored = true;
    let mut next = 0;
    for _ in 0..depth.unwrap_or(u32::MAX).min(most as u32) {
        let level_end = near.len();
        while next < level_end && near.len() < most {
            let state = near.values()[next];
            is_explored &= lts.is_explored(state);
            for step in lts.steps(state).take(WHOLE) {
                near.intern(step.state());
            }
            next += 1;
        }
    }
    is_explored
}
