//! The two parts of a block under a slice: the states that *reach* one of its transitions by inert
//! steps, and those that *avoid* them all.
//!
//! Two searches go backwards along inert steps, one small step each by turns. One starts from the
//! sources of the slice. The other starts from the bottom states that are none, and takes in a state
//! once all its inert successors avoid the slice and it has no transition in it. A search that has
//! found over half of the block stops, so the cost is that of the smaller part.

use std::ops::Range;

use super::blocks::Blocks;
use super::bunches::Bunches;
use super::slices::{Slice, SliceKey};
use super::transitions::{TransitionId, Transitions};
use crate::lts::{LabelId, StateId};

/// The part of a block that is at most half of it.
pub(super) enum Half {
    Reaching(Vec<StateId>),
    Avoiding(Vec<StateId>),
}

/// What the searches note about each state. Between splits it is all as it began.
pub(super) struct Notes {
    reaches: Vec<bool>,
    /// How many of its inert successors are known to avoid the slice.
    avoiding_successors: Vec<u32>,
    /// The states for which that is not 0.
    counted: Vec<StateId>,
}

impl Notes {
    pub fn new(states: usize) -> Notes {
        Notes {
            reaches: vec![false; states],
            avoiding_successors: vec![0; states],
            counted: Vec::new(),
        }
    }
}

/// The states that one search has found, and how far it has gone back from them.
#[derive(Default)]
struct Search {
    found: Vec<StateId>,
    /// How many of its starting points it has taken in.
    started: usize,
    /// The place in `found` of the state whose incoming transitions are next.
    state: usize,
    /// The place of the next one among those.
    transition: usize,
}

enum Turn {
    /// An inert predecessor of a state that was found.
    Met(StateId),
    Passed,
    Finished,
}

impl Search {
    fn go_back(&mut self, transitions: &Transitions, bunches: &Bunches) -> Turn {
        let Some(&state) = self.found.get(self.state) else {
            return Turn::Finished;
        };
        let next = transitions.incoming(state).get(self.transition);
        let Some(&id) = next.filter(|&&id| transitions.get(id).label == LabelId::TAU) else {
            self.state += 1;
            self.transition = 0;
            return Turn::Passed;
        };

        self.transition += 1;
        match bunches.of(id) {
            None => Turn::Met(transitions.get(id).source),
            Some(_) => Turn::Passed,
        }
    }
}

pub(super) struct Halving<'a> {
    pub transitions: &'a Transitions,
    pub bunches: &'a Bunches,
    pub blocks: &'a mut Blocks,
    pub notes: &'a mut Notes,
    pub key: SliceKey,
    pub slice: &'a Slice,
}

impl Halving<'_> {
    /// `None` if the block is stable under the slice.
    pub fn smaller_half(mut self) -> Option<Half> {
        let mut reaching = Search::default();
        let unmarked = self.start_from_marks(&mut reaching);
        let half = (unmarked > 0).then(|| self.search_both(&mut reaching, unmarked));

        for state in &reaching.found {
            self.notes.reaches[state.index()] = false;
        }
        for state in self.notes.counted.drain(..) {
            self.notes.avoiding_successors[state.index()] = 0;
        }
        Some(match half? {
            Some(avoiding) => Half::Avoiding(avoiding),
            None => Half::Reaching(reaching.found),
        })
    }

    /// Finds the sources of the marked transitions. Returns how many bottom states are none, and
    /// puts those first among the block's.
    fn start_from_marks(&mut self, reaching: &mut Search) -> usize {
        let (block, _) = self.key;
        let mut unmarked = self.blocks.bottom(block).len();
        for &id in &self.slice.transitions[..self.slice.marked] {
            let source = self.transitions.get(id).source;
            if self.add_reaching(source, reaching) && self.blocks.inert_steps(source) == 0 {
                unmarked -= 1;
                self.blocks.swap_bottom(source, unmarked);
            }
        }
        reaching.started = self.slice.marked;
        unmarked
    }

    /// The avoiding states, or `None` if the search for the reaching ones finishes first.
    fn search_both(&mut self, reaching: &mut Search, unmarked: usize) -> Option<Vec<StateId>> {
        let (block, _) = self.key;
        let half = self.blocks.size(block) / 2;
        let mut avoiding = Search::default();
        let mut candidate = None;
        loop {
            if reaching.found.len() <= half && !self.advance_reaching(reaching) {
                return None;
            }
            let may_be_small = avoiding.found.len().max(unmarked) <= half;
            if may_be_small && !self.advance_avoiding(&mut avoiding, unmarked, &mut candidate) {
                return Some(avoiding.found);
            }
        }
    }

    /// Returns whether it is new.
    fn add_reaching(&mut self, state: StateId, reaching: &mut Search) -> bool {
        let is_new = !std::mem::replace(&mut self.notes.reaches[state.index()], true);
        if is_new {
            reaching.found.push(state);
        }
        is_new
    }

    /// False once it has finished.
    fn advance_reaching(&mut self, reaching: &mut Search) -> bool {
        if let Some(&id) = self.slice.transitions.get(reaching.started) {
            reaching.started += 1;
            self.add_reaching(self.transitions.get(id).source, reaching);
            return true;
        }
        match reaching.go_back(self.transitions, self.bunches) {
            Turn::Met(source) => _ = self.add_reaching(source, reaching),
            Turn::Passed => {}
            Turn::Finished => return false,
        }
        true
    }

    /// False once it has finished. A `candidate` is a state whose inert successors all avoid the
    /// slice, with those of its own transitions that are yet to be looked at.
    fn advance_avoiding(
        &mut self,
        avoiding: &mut Search,
        unmarked: usize,
        candidate: &mut Option<(StateId, Range<u32>)>,
    ) -> bool {
        let (block, bunch) = self.key;
        if let Some((state, unseen)) = candidate {
            match unseen.next() {
                Some(id) if self.bunches.of(TransitionId(id)) != Some(bunch) => return true,
                Some(_) => {}
                None => avoiding.found.push(*state),
            }
            *candidate = None;
            return true;
        }

        if avoiding.started < unmarked {
            avoiding
                .found
                .push(self.blocks.bottom(block)[avoiding.started]);
            avoiding.started += 1;
            return true;
        }
        match avoiding.go_back(self.transitions, self.bunches) {
            Turn::Met(source) if self.was_last_inert_step(source) => {
                *candidate = Some((source, self.transitions.outgoing(source)));
            }
            Turn::Met(_) | Turn::Passed => {}
            Turn::Finished => return false,
        }
        true
    }

    /// Counts one more inert successor of `state` that avoids the slice.
    fn was_last_inert_step(&mut self, state: StateId) -> bool {
        let count = &mut self.notes.avoiding_successors[state.index()];
        if *count == 0 {
            self.notes.counted.push(state);
        }
        *count += 1;
        *count == self.blocks.inert_steps(state)
    }
}
