//! Numbers for values: equal values get one number, in order of first sight.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::hash_table::{Entry, HashTable};
use rustc_hash::FxBuildHasher;

/// Values, each stored once and known by its number.
#[derive(Clone)]
pub(crate) struct Interner<T> {
    values: Vec<T>,
    /// Indices into `values`, found by the hash of the value there.
    numbers: HashTable<u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner {
            values: Vec::new(),
            numbers: HashTable::new(),
        }
    }
}

impl<T: Hash + Eq> Interner<T> {
    /// The number of `value`, if it has one.
    pub fn find(&self, value: &T) -> Option<u32> {
        let hash = FxBuildHasher.hash_one(value);
        let found = self.numbers.find(hash, |&number| self[number] == *value);
        found.copied()
    }

    /// The number of `value`. A new value gets the next one.
    pub fn intern(&mut self, value: T) -> u32 {
        let entry = self.numbers.entry(
            FxBuildHasher.hash_one(&value),
            |&number| self.values[number as usize] == value,
            |&number| FxBuildHasher.hash_one(&self.values[number as usize]),
        );

        match entry {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(free) => {
                let number = self.values.len() as u32;
                free.insert(number);
                self.values.push(value);
                number
            }
        }
    }
}

impl<T> Interner<T> {
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// All values, in the order of their numbers.
    pub fn values(&self) -> &[T] {
        &self.values
    }
}

impl<T> Index<u32> for Interner<T> {
    type Output = T;

    fn index(&self, number: u32) -> &T {
        &self.values[number as usize]
    }
}
