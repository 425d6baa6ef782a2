//! Numbers for values: equal values get one number, in order of first sight.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

#[derive(Clone)]
pub(crate) struct Interner<T> {
    values: Vec<T>,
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
    pub fn find(&self, value: &T) -> Option<u32> {
        self.numbers
            .find(FxBuildHasher.hash_one(value), |&number| {
                self.values[number as usize] == *value
            })
            .copied()
    }

    pub fn intern(&mut self, value: T) -> u32 {
        let Interner { values, numbers } = self;
        let rehash = |&number: &u32| FxBuildHasher.hash_one(&values[number as usize]);
        let entry = numbers.entry(
            FxBuildHasher.hash_one(&value),
            |&number| values[number as usize] == value,
            rehash,
        );
        let number = *entry.or_insert(values.len() as u32).get();
        if number as usize == values.len() {
            values.push(value);
        }
        number
    }
}

impl<T> Interner<T> {
    pub fn len(&self) -> usize {
        self.values.len()
    }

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
