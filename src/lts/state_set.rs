//! Sets of states as bit vectors.
//!
//! An operation is bitvec's own wherever that is about as fast as a loop over the words. Where it
//! is not, a comment says by how much: the figures are for bitvec 1.1.1 in a release build, on sets
//! of a million states.

use bitvec::prelude::{BitVec, Lsb0};
use rayon::prelude::*;

use super::state::StateId;
use crate::base::Threshold;
use crate::base::limits::PARALLEL_WORK;

/// bitvec has no wider word than the machine.
type Word = usize;

const WORD_BITS: usize = Word::BITS as usize;
/// From this many states, a set is filtered on all cores.
const PARALLEL_STATES: Threshold = Threshold::new(PARALLEL_WORK, 2);
/// The fewest words that one task filters.
const TASK_WORDS: Threshold = Threshold::new(64, 1);

/// Some of the states of one system: bit `s` is set if state `s` is a member.
///
/// The bits past the last state are always zero, so that whole words can be compared and listed.
#[derive(Clone, Debug, Default)]
pub(crate) struct StateSet(BitVec<Word, Lsb0>);

impl PartialEq for StateSet {
    fn eq(&self, other: &Self) -> bool {
        // bitvec's `==` takes about 60 times as long.
        self.words() == other.words()
    }
}

impl StateSet {
    /// None of `size` states.
    pub fn empty(size: usize) -> Self {
        StateSet(BitVec::repeat(false, size))
    }

    /// All of `size` states, or none.
    pub fn uniform(size: usize, members: bool) -> Self {
        StateSet::from_bits(BitVec::repeat(members, size))
    }

    /// These `members` of `size` states.
    pub fn of(size: usize, members: impl IntoIterator<Item = StateId>) -> Self {
        let mut set = StateSet::empty(size);
        for state in members {
            set.insert(state);
        }
        set
    }

    /// Those of `size` states that pass `test`.
    pub fn from_fn(size: usize, test: impl Fn(StateId) -> bool + Sync) -> Self {
        StateSet::uniform(size, true).filtered(test)
    }

    /// Clears the bits past the last state.
    fn from_bits(mut bits: BitVec<Word, Lsb0>) -> Self {
        bits.set_uninitialized(false);
        StateSet(bits)
    }

    /// The members that pass `test`, found on all cores when there are many.
    pub fn filtered(mut self, test: impl Fn(StateId) -> bool + Sync) -> Self {
        // bitvec has no parallel iterator, and tasks that own whole words need no atomic writes.
        let size = self.0.len();
        let words = self.0.as_raw_mut_slice();
        if size < PARALLEL_STATES.get() {
            for (index, word) in words.iter_mut().enumerate() {
                *word = filter_word(index, *word, &test);
            }
        } else {
            words
                .par_iter_mut()
                .enumerate()
                .with_min_len(TASK_WORDS.get())
                .for_each(|(index, word)| *word = filter_word(index, *word, &test));
        }
        self
    }

    #[inline]
    pub fn contains(&self, state: StateId) -> bool {
        // This runs for each transition, and bitvec's indexing takes about a tenth longer.
        let word = self.words()[state.index() / WORD_BITS];
        word >> (state.index() % WORD_BITS) & 1 == 1
    }

    /// Adds `state`, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, state: StateId) -> bool {
        // This runs for each transition, and bitvec's `replace` takes about a fifth longer.
        let word = &mut self.0.as_raw_mut_slice()[state.index() / WORD_BITS];
        let bit = 1 << (state.index() % WORD_BITS);
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }

    #[inline]
    pub fn remove(&mut self, state: StateId) {
        self.0.set(state.index(), false);
    }

    pub fn count(&self) -> usize {
        self.0.count_ones()
    }

    pub fn is_empty(&self) -> bool {
        // `not_any` would read on past the first member.
        self.0.first_one().is_none()
    }

    /// The members, in order.
    pub fn iter(&self) -> impl Iterator<Item = StateId> {
        // bitvec's `iter_ones` takes about 10 times as long on a set that is half full.
        let words = self.words().iter().enumerate();
        words.flat_map(|(index, &word)| ones(word).map(move |bit| state_at(index, bit)))
    }

    pub fn complement(&self) -> Self {
        // bitvec's `!` on a clone takes 4 to 5 times as long.
        let words = self.words().iter().map(|word| !word).collect();
        let mut bits = BitVec::from_vec(words);
        bits.truncate(self.0.len());
        StateSet::from_bits(bits)
    }

    pub fn unite(&mut self, other: &StateSet) {
        self.combine(other, |ours, theirs| ours | theirs);
    }

    pub fn intersect(&mut self, other: &StateSet) {
        self.combine(other, |ours, theirs| ours & theirs);
    }

    pub fn subtract(&mut self, other: &StateSet) {
        self.combine(other, |ours, theirs| ours & !theirs);
    }

    /// Combines the sets word by word. bitvec's `|=` and `&=` take 40 to 55 times as long, and it
    /// has no difference.
    fn combine(&mut self, other: &StateSet, operation: impl Fn(Word, Word) -> Word) {
        for (ours, &theirs) in self.0.as_raw_mut_slice().iter_mut().zip(other.words()) {
            *ours = operation(*ours, theirs);
        }
    }

    #[inline]
    fn words(&self) -> &[Word] {
        self.0.as_raw_slice()
    }
}

/// The state that a bit of the word at `index` stands for.
#[inline]
fn state_at(index: usize, bit: usize) -> StateId {
    StateId::new(index * WORD_BITS + bit)
}

/// The word at `index`, without the states that fail `test`.
#[inline]
fn filter_word(index: usize, word: Word, test: &impl Fn(StateId) -> bool) -> Word {
    let mut kept = 0;
    for bit in ones(word) {
        kept |= Word::from(test(state_at(index, bit))) << bit;
    }
    kept
}

/// The places of the bits that are set, lowest first.
#[inline]
fn ones(mut word: Word) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if word == 0 {
            return None;
        }
        let lowest = word.trailing_zeros() as usize;
        word &= word - 1;
        Some(lowest)
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn assert_same(set: &StateSet, plain: &BTreeSet<StateId>, size: usize) {
        assert!(set.iter().eq(plain.iter().copied()));
        assert_eq!(set.count(), plain.len());
        assert_eq!(set.is_empty(), plain.is_empty());
        assert_eq!(*set, StateSet::of(size, plain.iter().copied()));
    }

    #[test]
    fn every_operation_agrees_with_a_plain_set() {
        crate::testing::for_seeds_on_all_paths(200, |rng| {
            let size = [0, 1, 63, 64, 65, 128, 300][rng.usize(0..7)];
            let all: BTreeSet<StateId> = (0..size).map(StateId::new).collect();
            let ours: BTreeSet<StateId> = all.iter().copied().filter(|_| rng.bool()).collect();
            let theirs: BTreeSet<StateId> = all.iter().copied().filter(|_| rng.bool()).collect();
            assert_same(&StateSet::uniform(size, true), &all, size);

            let mut set = StateSet::from_fn(size, |state| ours.contains(&state));
            let other = StateSet::of(size, theirs.iter().copied());
            assert_same(&set, &ours, size);
            assert_same(&set.complement(), &(&all - &ours), size);

            let filtered = set.clone().filtered(|state| other.contains(state));
            assert_same(&filtered, &(&ours & &theirs), size);
            set.unite(&other);
            assert_same(&set, &(&ours | &theirs), size);
            set.subtract(&filtered);
            assert_same(&set, &(&ours ^ &theirs), size);
            set.intersect(&other);
            assert_same(&set, &(&theirs - &ours), size);

            for &state in &all {
                let was_member = set.contains(state);
                assert_eq!(set.insert(state), !was_member);
                set.remove(state);
            }
            assert_same(&set, &BTreeSet::new(), size);
        });
    }
}
