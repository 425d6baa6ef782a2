//! States as vectors of words, with a field of bits for each component.
//!
//! A field holds the number that its component has given its local state. Fields start narrow, and
//! widen as the components meet more local states; all stored vectors are then packed anew.

/// Fields widen by this many bits at a time, so that packing anew is rare.
const WIDTH_STEP: u32 = 4;

/// Where a component's number lies in a vector. No field spans two words.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Field {
    word: usize,
    shift: u32,
    width: u32,
}

impl Field {
    #[inline]
    pub fn get(self, vector: &[u64]) -> u32 {
        let mask = (1 << self.width) - 1;
        ((vector[self.word] >> self.shift) & mask) as u32
    }

    #[inline]
    pub fn fits(self, number: u32) -> bool {
        u64::from(number) >> self.width == 0
    }

    #[inline]
    pub fn set(self, vector: &mut [u64], number: u32) {
        self.flip(vector, self.get(vector) ^ number);
    }

    /// Flips these `bits` of the field. That sets it to them, if it was zero.
    #[inline]
    pub fn flip(self, vector: &mut [u64], bits: u32) {
        debug_assert!(u64::from(bits) >> self.width == 0);
        vector[self.word] ^= u64::from(bits) << self.shift;
    }
}

/// The fields of all components.
#[derive(PartialEq)]
pub(super) struct Layout {
    pub fields: Vec<Field>,
    /// The length of a vector.
    pub words: usize,
}

impl Layout {
    /// A layout for components that have these numbers of local states.
    pub fn fitting(local_counts: impl ExactSizeIterator<Item = usize>) -> Layout {
        let mut fields = Vec::with_capacity(local_counts.len());
        let mut word = 0;
        let mut shift = 0;
        for count in local_counts {
            let needed = count.next_power_of_two().trailing_zeros();
            let width = needed.next_multiple_of(WIDTH_STEP).max(WIDTH_STEP);
            if shift + width > u64::BITS {
                word += 1;
                shift = 0;
            }
            fields.push(Field { word, shift, width });
            shift += width;
        }
        Layout {
            fields,
            words: word + 1,
        }
    }

    /// The states in `vectors`, which follow the `old` layout, packed by this one.
    pub fn repack(&self, vectors: &[u64], old: &Layout) -> Vec<u64> {
        let mut packed = vec![0; vectors.len() / old.words * self.words];
        for (source, target) in vectors.chunks(old.words).zip(packed.chunks_mut(self.words)) {
            for (from, to) in old.fields.iter().zip(&self.fields) {
                to.flip(target, from.get(source));
            }
        }
        packed
    }
}

/// The one at `index`, of vectors that lie end to end and are `words` long.
#[inline]
pub(super) fn vector_at(vectors: &[u64], words: usize, index: usize) -> &[u64] {
    &vectors[index * words..][..words]
}
