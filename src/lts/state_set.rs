//! Sets of states as bit vectors.

use bitvec::prelude::{BitVec, Lsb0};
use rayon::prelude::*;

use super::StateId;
use crate::base::limits::PARALLEL_WORK;

/// The bits past the last state are always zero, so that whole words can be compared and counted.
#[derive(Clone, Debug, Default)]
pub(crate) struct StateSet(BitVec<u64, Lsb0>);

impl PartialEq for StateSet {
    fn eq(&self, other: &Self) -> bool {
        self.words() == other.words()
    }
}

impl StateSet {
    pub fn empty(size: usize) -> Self {
        StateSet::from_words(size, vec![0; size.div_ceil(64)])
    }

    /// All of `size` states, or none.
    pub fn uniform(size: usize, members: bool) -> Self {
        StateSet::from_words(size, vec![if members { !0 } else { 0 }; size.div_ceil(64)])
    }

    pub fn of(size: usize, members: impl IntoIterator<Item = StateId>) -> Self {
        let mut set = StateSet::empty(size);
        for state in members {
            set.insert(state);
        }
        set
    }

    fn from_words(size: usize, mut words: Vec<u64>) -> Self {
        if let Some(last) = words.last_mut().filter(|_| !size.is_multiple_of(64)) {
            *last &= (1 << (size % 64)) - 1;
        }
        let mut bits = BitVec::from_vec(words);
        bits.truncate(size);
        StateSet(bits)
    }

    /// The states that pass `test`, swept a word at a time, on all cores when there are many.
    pub fn from_fn(size: usize, test: impl Fn(StateId) -> bool + Sync) -> Self {
        StateSet::uniform(size, true).filtered(test)
    }

    /// The members that pass `test`.
    pub fn filtered(mut self, test: impl Fn(StateId) -> bool + Sync) -> Self {
        let sift = |(index, word): (usize, &mut u64)| {
            *word = bits(*word).fold(0, |kept, bit| {
                kept | u64::from(test(StateId::new(index * 64 + bit))) << bit
            });
        };
        if self.0.len() < PARALLEL_WORK {
            self.0
                .as_raw_mut_slice()
                .iter_mut()
                .enumerate()
                .for_each(sift);
        } else {
            self.0
                .as_raw_mut_slice()
                .par_iter_mut()
                .enumerate()
                .with_min_len(64)
                .for_each(sift);
        }
        self
    }

    #[inline]
    fn words(&self) -> &[u64] {
        self.0.as_raw_slice()
    }

    #[inline]
    pub fn contains(&self, state: StateId) -> bool {
        self.words()[state.index() / 64] >> (state.0 % 64) & 1 == 1
    }

    /// Whether the state is new.
    #[inline]
    pub fn insert(&mut self, state: StateId) -> bool {
        let (word, bit) = (
            &mut self.0.as_raw_mut_slice()[state.index() / 64],
            1 << (state.0 % 64),
        );
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    #[inline]
    pub fn remove(&mut self, state: StateId) {
        self.0.as_raw_mut_slice()[state.index() / 64] &= !(1 << (state.0 % 64));
    }

    pub fn count(&self) -> usize {
        self.words()
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum()
    }

    pub fn is_empty(&self) -> bool {
        self.words().iter().all(|&word| word == 0)
    }

    pub fn iter(&self) -> impl Iterator<Item = StateId> {
        let words = self.words().iter().enumerate();
        words.flat_map(|(index, &word)| bits(word).map(move |bit| StateId::new(index * 64 + bit)))
    }

    pub fn complement(&self) -> Self {
        StateSet::from_words(
            self.0.len(),
            self.words().iter().map(|word| !word).collect(),
        )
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

    fn combine(&mut self, other: &StateSet, word: impl Fn(u64, u64) -> u64) {
        let pairs = self.0.as_raw_mut_slice().iter_mut().zip(other.words());
        pairs.for_each(|(ours, &theirs)| *ours = word(*ours, theirs));
    }
}

#[inline]
fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}
