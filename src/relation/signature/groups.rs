//! The distinct signatures of one round, each with the group of states that have it.

use hashbrown::HashTable;

use super::round::{INERT, Piece, hash_signature};
use crate::base::Threshold;
use crate::lts::{StateId, Step, sort_distinct};
use crate::relation::partition::{BlockId, Group, Partition};

/// The group of the states that are not signed in this round. The others are numbered from 1.
const UNSIGNED: u32 = 0;

/// A table with no more room than this is always kept for the next round.
const KEPT_CAPACITY: Threshold = Threshold::new(64, 0);
/// So much more room may be kept for each state that the round signs.
const KEPT_CAPACITY_PER_STATE: Threshold = Threshold::new(8, 1);

/// A group in the hash table.
#[derive(Clone, Copy)]
struct Slot {
    group: u32,
    /// The hash of its signature, folded to half its width to keep the table small.
    short_hash: u32,
}

/// The groups of one round. The memory is kept for the next.
pub(super) struct Groups {
    /// Each state's group. Between rounds all are [`UNSIGNED`].
    group_of: Vec<u32>,
    /// Group `g` is `groups[g - 1]`.
    groups: Vec<Group>,
    /// The signature of group `g` is `entries[ends[g - 1]..ends[g]]`. Its inert entries name
    /// groups.
    entries: Vec<Step>,
    ends: Vec<u32>,
    table: HashTable<Slot>,
    scratch: Vec<Step>,
    /// The states and the steps that have been signed in all rounds.
    work: usize,
}

impl Groups {
    pub fn new(states: usize) -> Self {
        Groups {
            group_of: vec![UNSIGNED; states],
            groups: Vec::new(),
            entries: Vec::new(),
            ends: Vec::new(),
            table: HashTable::new(),
            scratch: Vec::new(),
            work: 0,
        }
    }

    pub fn work(&self) -> usize {
        self.work
    }

    /// Forgets all groups, before so many states are signed.
    pub fn start_round(&mut self, states: usize) {
        // Clearing takes time for all of the capacity, which a small round must not pay.
        if self.table.capacity() > KEPT_CAPACITY.get() + KEPT_CAPACITY_PER_STATE.get() * states {
            self.table = HashTable::new();
        }

        self.table.clear();
        self.groups.clear();
        self.entries.clear();
        self.ends.clear();
        self.ends.push(0);
    }

    /// Puts each of `states` in the group of its signature in `piece`. The states of a round must
    /// come in order, so that the target of an inert step is filed before its source.
    pub fn file(&mut self, states: &[StateId], piece: &Piece) {
        debug_assert_eq!(states.len(), piece.signatures.len());
        self.work += states.len() + piece.steps;

        let mut start = 0;
        for (state, signature) in states.iter().zip(&piece.signatures) {
            let entries = &piece.entries[start..signature.end as usize];
            start = signature.end as usize;

            let group = match entries.last() {
                Some(last) if last.label() == INERT => self.inherit(signature.block, entries),
                _ => self.intern(signature.block, entries, signature.hash),
            };
            self.groups[group as usize - 1].size += 1;
            self.group_of[state.index()] = group;
        }
    }

    /// Splits `partition` by the groups of the states that were `filed`. Returns those that moved.
    pub fn split(&mut self, partition: &mut Partition, filed: &[StateId]) -> Vec<StateId> {
        let signed = filed.iter().map(|&state| {
            let group = std::mem::replace(&mut self.group_of[state.index()], UNSIGNED);
            (state, group - 1)
        });
        partition.split(&self.groups, signed)
    }

    /// The group of a state with inert steps: that of a successor to whose signature it adds
    /// nothing, or else the group of its own signature.
    fn inherit(&mut self, block: BlockId, entries: &[Step]) -> u32 {
        let mut own = std::mem::take(&mut self.scratch);
        own.clear();
        own.extend(entries);

        // The inert entries come last. Each gets its target's group in place of the target.
        let first_inert = own.partition_point(|entry| entry.label() != INERT);
        for entry in &mut own[first_inert..] {
            let group = self.group_of[entry.state().index()];
            *entry = Step::new(INERT, StateId(group));
        }
        sort_distinct(&mut own, first_inert);

        // Only the latest of the successors' signatures can mention all the others.
        let (last, others) = own.split_last().expect("there is an inert entry");
        let latest = last.state().0;
        let group = if latest != UNSIGNED && self.has_entries(latest, others) {
            latest
        } else {
            self.intern(block, &own, hash_signature(block, &own))
        };

        self.scratch = own;
        group
    }

    /// Whether the signature of `group` has all of `entries`.
    #[inline]
    fn has_entries(&self, group: u32, entries: &[Step]) -> bool {
        entries
            .iter()
            .all(|entry| self.signature(group).binary_search(entry).is_ok())
    }

    /// The group of the states of `block` that have this signature. It is added if it is new.
    #[inline]
    fn intern(&mut self, block: BlockId, entries: &[Step], hash: u64) -> u32 {
        let short_hash = (hash ^ hash >> 32) as u32;
        let known = self.table.find(widen(short_hash), |slot| {
            slot.short_hash == short_hash
                && self.groups[slot.group as usize - 1].block == block
                && self.signature(slot.group) == entries
        });
        if let Some(slot) = known {
            return slot.group;
        }

        self.groups.push(Group { block, size: 0 });
        self.entries.extend(entries);
        self.ends.push(self.entries.len() as u32);

        let group = self.groups.len() as u32;
        let slot = Slot { group, short_hash };
        self.table
            .insert_unique(widen(short_hash), slot, |slot| widen(slot.short_hash));
        group
    }

    #[inline]
    fn signature(&self, group: u32) -> &[Step] {
        let start = self.ends[group as usize - 1];
        let end = self.ends[group as usize];
        &self.entries[start as usize..end as usize]
    }
}

/// Spreads a short hash over a word, since the table uses both its lowest and its highest bits.
#[inline]
fn widen(short_hash: u32) -> u64 {
    u64::from(short_hash).wrapping_mul(0x9E37_79B9_0000_0001)
}
