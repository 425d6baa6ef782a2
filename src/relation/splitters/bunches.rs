//! The bunches of transitions.
//!
//! A bunch is made of *strands*: its transitions with one label and one target block. The
//! transitions of one state in one bunch form a ring, so that one of them is found at once.

use rustc_hash::FxHashMap;

use super::transitions::{Places, TransitionId};
use crate::lts::LabelId;
use crate::relation::partition::BlockId;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct BunchId(u32);

/// The label and the target block of a strand.
pub(super) type Course = (LabelId, BlockId);

pub(super) struct Bunches {
    /// `None` while the transition is inert.
    bunch_of: Vec<Option<BunchId>>,
    /// None is empty.
    strands: FxHashMap<(BunchId, Course), Vec<TransitionId>>,
    places: Places,
    /// For each bunch the courses of its strands, among them some that are gone.
    courses: Vec<Vec<Course>>,
    /// The bunches that may have more than one strand.
    compound: Vec<BunchId>,
    /// For each transition, the one before it and the one after it in its ring.
    rings: Vec<[TransitionId; 2]>,
}

impl Bunches {
    pub fn new(transitions: usize) -> Bunches {
        Bunches {
            bunch_of: vec![None; transitions],
            strands: FxHashMap::default(),
            places: Places::new(transitions),
            courses: Vec::new(),
            compound: Vec::new(),
            rings: (0..transitions as u32)
                .map(|id| [TransitionId(id); 2])
                .collect(),
        }
    }

    pub fn of(&self, id: TransitionId) -> Option<BunchId> {
        self.bunch_of[id.index()]
    }

    /// A bunch with no transitions yet.
    pub fn open(&mut self) -> BunchId {
        self.courses.push(Vec::new());
        BunchId(self.courses.len() as u32 - 1)
    }

    pub fn insert(&mut self, id: TransitionId, bunch: BunchId, course: Course) {
        self.bunch_of[id.index()] = Some(bunch);
        let strand = self.strands.entry((bunch, course)).or_default();
        if strand.is_empty() {
            let courses = &mut self.courses[bunch.0 as usize];
            courses.push(course);
            if courses.len() == 2 {
                self.compound.push(bunch);
            }
        }
        self.places.push(strand, id);
    }

    /// Notes that the target of a transition has moved from the block `old` to `new`.
    pub fn redirect(&mut self, id: TransitionId, label: LabelId, [old, new]: [BlockId; 2]) {
        let Some(bunch) = self.of(id) else {
            return;
        };
        let key = (bunch, (label, old));
        let strand = self
            .strands
            .get_mut(&key)
            .expect("a transition is in its strand");
        self.places.remove(strand, id);
        if strand.is_empty() {
            self.strands.remove(&key);
        }
        self.insert(id, bunch, (label, new));
    }

    /// Takes a strand out of a bunch that it is at most half of. `None` once each has only one.
    pub fn take_small_strand(&mut self) -> Option<(BunchId, Vec<TransitionId>)> {
        while let Some(&bunch) = self.compound.last() {
            let Some(one) = self.pop_course(bunch) else {
                self.compound.pop();
                continue;
            };
            let Some(other) = self.pop_course(bunch) else {
                self.courses[bunch.0 as usize].push(one);
                self.compound.pop();
                continue;
            };

            let mut both = [one, other];
            both.sort_by_key(|&course| self.strands[&(bunch, course)].len());
            let [smaller, larger] = both;
            self.courses[bunch.0 as usize].push(larger);
            return Some((bunch, self.strands.remove(&(bunch, smaller))?));
        }
        None
    }

    /// The last course of `bunch` that has a strand.
    fn pop_course(&mut self, bunch: BunchId) -> Option<Course> {
        loop {
            let course = self.courses[bunch.0 as usize].pop()?;
            if self.strands.contains_key(&(bunch, course)) {
                return Some(course);
            }
        }
    }

    /// Takes a transition out of its ring, and returns another that was in it.
    pub fn leave_ring(&mut self, id: TransitionId) -> Option<TransitionId> {
        let [before, after] = std::mem::replace(&mut self.rings[id.index()], [id; 2]);
        if after == id {
            return None;
        }
        self.rings[before.index()][1] = after;
        self.rings[after.index()][0] = before;
        Some(after)
    }

    /// Puts a transition that is alone in the ring of `other`.
    pub fn join_ring(&mut self, id: TransitionId, other: TransitionId) {
        let after = std::mem::replace(&mut self.rings[other.index()][1], id);
        self.rings[after.index()][0] = id;
        self.rings[id.index()] = [other, after];
    }
}
