//! Interning for the few things that are not nodes.

use std::hash::{BuildHasher, Hash};
use std::sync::Mutex;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::base::locked;

/// Entries by number. Reading takes no lock.
pub(super) struct Table<T> {
    entries: boxcar::Vec<T>,
    /// Each entry's hash and number.
    index: Mutex<HashTable<(u64, u32)>>,
}

impl<T> Table<T> {
    pub fn new() -> Self {
        Table {
            entries: boxcar::Vec::new(),
            index: Mutex::default(),
        }
    }

    pub fn get(&self, number: u32) -> &T {
        &self.entries[number as usize]
    }

    /// The number of the entry with `key`, for which `is_it` holds. `make` gives it if it is new.
    pub fn intern(
        &self,
        key: impl Hash,
        is_it: impl Fn(&T) -> bool,
        make: impl FnOnce() -> T,
    ) -> u32 {
        let hash = FxBuildHasher.hash_one(key);
        let mut index = locked(&self.index);
        if let Some(&(_, number)) = index.find(hash, |&(_, number)| is_it(self.get(number))) {
            return number;
        }

        let number = self.entries.push(make()) as u32;
        index.insert_unique(hash, (hash, number), |&(hash, _)| hash);
        number
    }
}
