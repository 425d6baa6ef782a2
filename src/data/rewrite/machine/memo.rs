//! A bounded table of calls and their results. A new call displaces the one in its place.

use crate::data::rewrite::store::{DefinitionId, Value};

/// Calls with more arguments are not remembered.
const ARGUMENTS: usize = 6;
const FEWEST_ENTRIES: usize = 1 << 8;
const MOST_ENTRIES: usize = 1 << 16;

/// What is called.
#[derive(Clone, Copy)]
pub(super) enum Callee {
    Definition(DefinitionId),
    /// A definition, within the few steps of a trial.
    Trial(DefinitionId),
    /// The lambda at this site, on what it captures.
    Site(u32),
    /// The function value that is the first argument.
    Value,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key {
    callee: u32,
    arguments: [Value; ARGUMENTS],
}

impl Key {
    /// No call has this key, as no function value is `NONE`.
    const UNUSED: Key = Key {
        callee: 0,
        arguments: [Value::NONE; ARGUMENTS],
    };

    #[inline]
    pub fn new(callee: Callee, arguments: impl ExactSizeIterator<Item = Value>) -> Option<Key> {
        if arguments.len() > ARGUMENTS {
            return None;
        }

        let mut key = Key::UNUSED;
        key.callee = match callee {
            Callee::Value => 0,
            Callee::Definition(id) => id.0 << 2 | 1,
            Callee::Trial(id) => id.0 << 2 | 2,
            Callee::Site(site) => site << 2 | 3,
        };
        for (place, argument) in key.arguments.iter_mut().zip(arguments) {
            *place = argument;
        }
        Some(key)
    }

    #[inline]
    fn hash(&self) -> usize {
        let mut hash = u64::from(self.callee);
        for pair in self.arguments.chunks_exact(2) {
            let word = u64::from(pair[0].bits()) << 32 | u64::from(pair[1].bits());
            hash = (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
        ((hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize
    }
}

#[derive(Default)]
pub(super) struct Memo {
    entries: Vec<(Key, Value)>,
    /// Since the table last grew.
    insertions: usize,
}

impl Memo {
    #[inline]
    pub fn get(&self, key: &Key) -> Option<Value> {
        let mask = self.entries.len().wrapping_sub(1);
        match self.entries.get(key.hash() & mask) {
            Some((own, result)) if own == key => Some(*result),
            _ => None,
        }
    }

    #[inline]
    pub fn insert(&mut self, key: Key, result: Value) {
        self.insertions += 1;
        if self.insertions > self.entries.len() && self.entries.len() < MOST_ENTRIES {
            self.grow();
        }
        self.put(key, result);
    }

    #[inline]
    fn put(&mut self, key: Key, result: Value) {
        let mask = self.entries.len() - 1;
        self.entries[key.hash() & mask] = (key, result);
    }

    #[cold]
    fn grow(&mut self) {
        let length = FEWEST_ENTRIES.max(self.entries.len() * 4);
        let old = std::mem::replace(&mut self.entries, vec![(Key::UNUSED, Value::NONE); length]);
        for (key, result) in old {
            if key != Key::UNUSED {
                self.put(key, result);
            }
        }
        self.insertions = 0;
    }
}
