//! The attractor on diagrams, with any number of steps at once where a modality leads to itself.
//!
//! The definition takes a round for each step of the longest play, and its sets must count those
//! steps. Here a member is looked at again only when a child has gained. If it is a modality with a
//! loop, the states that its loop *hands on* are worked out: those in which winning the modality
//! would win its body. Among those,
//!
//! - the attracting player wins wherever some run leads to a win, which is a saturation;
//! - the opponent is safe where some run leads to safety or goes on for ever, and loses elsewhere.

use std::collections::VecDeque;

use super::block::{Block, Moves, Place};
use super::space::Set;
use crate::engine::regions::Contest;
use crate::lts::LabelSet;

pub(super) fn attract(block: &Block, contest: Contest<Vec<Set>>) {
    let space = block.space;
    let mut attraction = Attraction { block, contest };
    let mut agenda = Agenda::of(block);

    while let Some(place) = agenda.pop() {
        let gained = attraction.gain(place);
        if gained.is_empty() {
            continue;
        }

        let Contest { open, won, .. } = &mut attraction.contest;
        open[place] = space.minus(&open[place], &gained);
        won[place] = space.union(&won[place], &gained);
        for &parent in &block.members[place].parents {
            agenda.push(block, parent);
        }
    }
}

struct Attraction<'a, 'r> {
    block: &'a Block<'a>,
    contest: Contest<'r, Vec<Set>>,
}

impl Attraction<'_, '_> {
    /// Open states of a member that the player wins. It has all that are won in one move.
    fn gain(&self, place: Place) -> Set {
        let member = &self.block.members[place];
        let Contest { open, won, .. } = &self.contest;
        let at_once = self.gain_at_once(place, open, won);

        let Moves::Step {
            labels,
            body,
            interior,
        } = &member.moves
        else {
            return at_once;
        };
        if interior.is_empty() || at_once.is_empty() {
            return at_once;
        }

        let space = self.block.space;
        let handed_on = self.handed_on(place, interior);
        let looping = space.intersection(&handed_on, &open[place]);
        if member.owner == self.contest.player {
            let ends = space.intersection(&at_once, &looping);
            return space.union(&at_once, &space.backward(&ends, labels, &looping));
        }

        let safe = space.minus(&open[*body], &handed_on);
        let safe = space.union(&safe, &self.lasting(&looping, labels, &safe));
        space.minus(&open[place], &space.before(&safe, labels, &open[place]))
    }

    /// The states of `open[place]` that the definition attracts in one round.
    fn gain_at_once(&self, place: Place, open: &[Set], won: &[Set]) -> Set {
        let block = self.block;
        if block.members[place].owner == self.contest.player {
            return block.movers(place, &open[place], won);
        }
        let escaping = block.movers(place, &open[place], open);
        block.space.minus(&open[place], &escaping)
    }

    /// The open states of the body of `modal` that would be won, if all of `modal` were.
    fn handed_on(&self, modal: Place, interior: &[Place]) -> Set {
        let space = self.block.space;
        let mut open = self.contest.open.clone();
        let mut won = self.contest.won.clone();

        let mut gained = open[modal].clone();
        let mut last = modal;
        for &place in interior {
            won[last] = space.union(&won[last], &gained);
            open[last] = space.minus(&open[last], &gained);
            gained = self.gain_at_once(place, &open, &won);
            last = place;
        }
        gained
    }

    /// The states of `looping` from which a run within it has a step into `safe`, or no end.
    fn lasting(&self, looping: &Set, labels: &LabelSet, safe: &Set) -> Set {
        let space = self.block.space;
        let leaving = space.before(safe, labels, looping);
        let saved = space.backward(&leaving, labels, looping);
        let endless = space.endless(&space.minus(looping, &saved), labels);
        space.union(&saved, &endless)
    }
}

/// The members that may gain. The modalities wait for the rest, since they cost the most.
struct Agenda {
    picks: VecDeque<Place>,
    steps: VecDeque<Place>,
    is_listed: Vec<bool>,
}

impl Agenda {
    fn of(block: &Block) -> Agenda {
        let mut agenda = Agenda {
            picks: VecDeque::new(),
            steps: VecDeque::new(),
            is_listed: vec![false; block.members.len()],
        };
        for place in 0..block.members.len() {
            agenda.push(block, place);
        }
        agenda
    }

    fn push(&mut self, block: &Block, place: Place) {
        if std::mem::replace(&mut self.is_listed[place], true) {
            return;
        }
        match block.members[place].moves {
            Moves::Pick { .. } => self.picks.push_back(place),
            Moves::Step { .. } => self.steps.push_back(place),
        }
    }

    fn pop(&mut self) -> Option<Place> {
        let place = self.picks.pop_front().or_else(|| self.steps.pop_front())?;
        self.is_listed[place] = false;
        Some(place)
    }
}
