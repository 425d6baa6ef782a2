//! What one thread remembers of the steps that teams have made.
//!
//! A team's outcomes depend on its members' menus alone, and menus repeat far more often than
//! states do. So most steps cost one lookup, and no evaluation.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHasher};

use super::join::Outcomes;
use super::teams::TeamId;
use crate::base::Threshold;
use crate::data::rewrite::Value;

/// When it has so many entries of one kind, it forgets them all.
const CAPACITY: Threshold = Threshold::new(1 << 19, 8);

#[derive(Default)]
pub(super) struct Memo {
    entries: HashTable<Entry>,
    /// The menus of each entry, end to end.
    menus: Vec<Value>,
    pub outcomes: Outcomes,
    /// For an open local state and the bindings of its variables, the number that it settles to.
    pub targets: FxHashMap<(Value, Value), u32>,
}

struct Entry {
    team: TeamId,
    first_menu: u32,
    hash: u32,
    found: Found,
}

/// Where a team's steps lie among the outcomes.
#[derive(Clone)]
pub(super) struct Found {
    pub labels: Range<u32>,
    pub first_choice: u32,
}

#[inline]
fn hash(team: TeamId, menus: &[Value]) -> u32 {
    let mut hasher = FxHasher::default();
    team.hash(&mut hasher);
    for menu in menus {
        menu.hash(&mut hasher);
    }
    hasher.finish() as u32
}

/// The table looks at both the lowest and the highest bits.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Memo {
    #[inline]
    pub fn find(&self, team: TeamId, menus: &[Value]) -> Option<Found> {
        let entry = self.entries.find(spread(hash(team, menus)), |entry| {
            let own = &self.menus[entry.first_menu as usize..];
            entry.team == team && menus.iter().zip(own).all(|(wanted, own)| wanted == own)
        });
        entry.map(|entry| entry.found.clone())
    }

    /// The outcomes that are yet to be added: none so far.
    pub fn next(&self) -> Found {
        let start = self.outcomes.labels.len() as u32;
        Found {
            labels: start..start,
            first_choice: self.outcomes.choices.len() as u32,
        }
    }

    /// Takes the outcomes that were added since `found` was [`Memo::next`] as those of the team.
    pub fn insert(&mut self, team: TeamId, menus: &[Value], mut found: Found) -> Found {
        found.labels.end = self.outcomes.labels.len() as u32;
        let hash = hash(team, menus);
        let entry = Entry {
            team,
            first_menu: self.menus.len() as u32,
            hash,
            found: found.clone(),
        };

        self.menus.extend_from_slice(menus);
        self.entries
            .insert_unique(spread(hash), entry, |entry| spread(entry.hash));
        found
    }

    /// Keeps its memory bounded. Nothing that was found before may be used after this.
    pub fn trim(&mut self) {
        if self.menus.len().max(self.outcomes.choices.len()) >= CAPACITY.get() {
            self.entries.clear();
            self.menus.clear();
            self.outcomes.labels.clear();
            self.outcomes.hidden.clear();
            self.outcomes.choices.clear();
        }
        if self.targets.len() >= CAPACITY.get() {
            self.targets.clear();
        }
    }
}
