//! A *slice* is the transitions of one bunch that leave one block.
//!
//! A slice is *pending* while its block may be unstable under it. Each bottom state that has a
//! transition in it then has a marked one, so the others are found without a look at their steps.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::bunches::BunchId;
use super::transitions::{Places, TransitionId};
use crate::relation::partition::BlockId;

pub(super) type SliceKey = (BlockId, BunchId);

#[derive(Default)]
pub(super) struct Slice {
    /// The marked ones come first.
    pub transitions: Vec<TransitionId>,
    pub marked: usize,
    is_pending: bool,
}

pub(super) struct Slices {
    /// None is empty.
    slices: FxHashMap<SliceKey, Slice>,
    places: Places,
    /// For each block the bunches of its slices, among them some that are gone.
    bunches: Vec<Vec<BunchId>>,
    /// The pending slices, and some that are so no longer.
    queue: VecDeque<SliceKey>,
}

impl Slices {
    pub fn new(transitions: usize) -> Slices {
        Slices {
            slices: FxHashMap::default(),
            places: Places::new(transitions),
            bunches: Vec::new(),
            queue: VecDeque::new(),
        }
    }

    pub fn get(&self, key: SliceKey) -> Option<&Slice> {
        self.slices.get(&key)
    }

    /// Returns whether the slice is new.
    pub fn insert(&mut self, id: TransitionId, key: SliceKey) -> bool {
        let slice = self.slices.entry(key).or_default();
        self.places.push(&mut slice.transitions, id);
        if slice.transitions.len() > 1 {
            return false;
        }

        let (block, bunch) = key;
        if self.bunches.len() <= block.index() {
            self.bunches.resize(block.index() + 1, Vec::new());
        }
        self.bunches[block.index()].push(bunch);
        true
    }

    /// Returns whether the slice was pending, and whether the transition was marked.
    pub fn remove(&mut self, id: TransitionId, key: SliceKey) -> (bool, bool) {
        let slice = self
            .slices
            .get_mut(&key)
            .expect("a transition is in its slice");
        let was_marked = self.places.of(id) < slice.marked;
        if was_marked {
            slice.marked -= 1;
            self.places.swap(&mut slice.transitions, id, slice.marked);
        }
        self.places.remove(&mut slice.transitions, id);

        let was_pending = slice.is_pending;
        if slice.transitions.is_empty() {
            self.slices.remove(&key);
        }
        (was_pending, was_marked)
    }

    /// Notes that the source of a transition has moved from the block `old` to `new`.
    pub fn relocate(&mut self, id: TransitionId, bunch: BunchId, [old, new]: [BlockId; 2]) {
        let (was_pending, was_marked) = self.remove(id, (old, bunch));
        if self.insert(id, (new, bunch)) && was_pending {
            self.make_pending((new, bunch));
        }
        if was_marked {
            self.mark(id, (new, bunch));
        }
    }

    pub fn mark(&mut self, id: TransitionId, key: SliceKey) {
        let slice = self
            .slices
            .get_mut(&key)
            .expect("a transition is in its slice");
        if self.places.of(id) >= slice.marked {
            self.places.swap(&mut slice.transitions, id, slice.marked);
            slice.marked += 1;
        }
    }

    pub fn make_pending(&mut self, key: SliceKey) {
        if let Some(slice) = self.slices.get_mut(&key)
            && !std::mem::replace(&mut slice.is_pending, true)
        {
            self.queue.push_back(key);
        }
    }

    /// Makes every slice of `block` pending.
    pub fn make_all_pending(&mut self, block: BlockId) {
        let Some(listed) = self.bunches.get_mut(block.index()) else {
            return;
        };
        let mut bunches = std::mem::take(listed);
        bunches.retain(|&bunch| self.slices.contains_key(&(block, bunch)));
        for &bunch in &bunches {
            self.make_pending((block, bunch));
        }
        self.bunches[block.index()] = bunches;
    }

    /// Notes that the block is stable under the slice.
    pub fn settle(&mut self, key: SliceKey) {
        if let Some(slice) = self.slices.get_mut(&key) {
            slice.is_pending = false;
            slice.marked = 0;
        }
    }

    pub fn next_pending(&mut self) -> Option<SliceKey> {
        loop {
            let key = self.queue.pop_front()?;
            if self.get(key).is_some_and(|slice| slice.is_pending) {
                return Some(key);
            }
        }
    }
}
