//! Steps packed into as few bytes as they need.
//!
//! A step takes four bytes for its state and as many as the labels need: five in all for up to 256
//! labels. It is read as one unaligned word and masked, so no loop branches on the width.

use super::label::LabelId;
use super::step::Step;

/// The bytes of the word that a step is read as.
const WORD: usize = 8;
/// The least width of a step, which is the usual one.
const NARROW: usize = 5;
/// Spare bytes at the end, so that the last step too can be read as a word.
const PADDING: usize = WORD;

/// The step in the first `width` bytes of `word`.
#[inline(always)]
fn unpack(word: &[u8; WORD], width: u32) -> Step {
    let mask = u64::MAX >> (64 - 8 * width);
    Step(u64::from_le_bytes(*word) & mask)
}

/// The least width that holds each of `steps`.
fn width_for(steps: &[Step]) -> usize {
    let bits = steps.iter().fold(0, |bits, step| bits | step.0);
    let spare_bytes = bits.leading_zeros() as usize / 8;
    (WORD - spare_bytes).max(NARROW)
}

/// The steps of one state.
#[derive(Clone)]
pub(crate) struct Row<'a> {
    /// From the row's first step to the end of the padding, past all later rows.
    bytes: &'a [u8],
    width: u32,
    len: u32,
}

impl Row<'_> {
    #[inline]
    pub fn get(&self, index: usize) -> Step {
        let bytes = &self.bytes[index * self.width as usize..];
        let word = bytes.first_chunk().expect("rows are padded");
        unpack(word, self.width)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The steps with this label, in a sorted row.
    pub fn labelled(mut self, label: LabelId) -> Self {
        self.advance(self.count_before(label) as usize);
        self.len = self.count_while(|step| step.label() == label) as u32;
        self
    }

    /// How many steps of a sorted row have a lesser label.
    pub fn count_before(&self, label: LabelId) -> u32 {
        self.count_while(|step| step.label() < label) as u32
    }

    /// Whether a sorted row has this step.
    pub fn has(&self, wanted: Step) -> bool {
        let place = self.count_while(|step| step < wanted);
        place < self.len as usize && self.get(place) == wanted
    }

    /// How many steps pass `test`, by binary search: those that do must come first.
    fn count_while(&self, test: impl Fn(Step) -> bool) -> usize {
        let mut low = 0usize;
        let mut high = self.len as usize;
        while low < high {
            let middle = low.midpoint(high);
            if test(self.get(middle)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    #[inline]
    fn advance(&mut self, steps: usize) {
        self.bytes = &self.bytes[steps * self.width as usize..];
        self.len -= steps as u32;
    }
}

impl Iterator for Row<'_> {
    type Item = Step;

    #[inline(always)]
    fn next(&mut self) -> Option<Step> {
        self.len = self.len.checked_sub(1)?;

        // With the width known to be at most a word, one bounds check serves for the read and for
        // the advance.
        let word = self.bytes.first_chunk()?;
        let width = self.width.min(WORD as u32);
        let step = unpack(word, width);
        self.bytes = &self.bytes[width as usize..];
        Some(step)
    }

    fn nth(&mut self, index: usize) -> Option<Step> {
        self.advance(index.min(self.len as usize));
        self.next()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len as usize, Some(self.len as usize))
    }
}

impl ExactSizeIterator for Row<'_> {}

/// A list of steps that all take the same number of bytes.
#[derive(Clone)]
pub(super) struct PackedSteps {
    /// The steps, low bytes first, and then the padding.
    bytes: Vec<u8>,
    width: usize,
}

impl Default for PackedSteps {
    fn default() -> Self {
        PackedSteps::zeroed(0, NARROW)
    }
}

impl PackedSteps {
    /// Places for `len` steps, to be filled by [`PackedSteps::put`].
    #[inline]
    pub fn zeroed(len: usize, width: usize) -> Self {
        debug_assert!((NARROW..=WORD).contains(&width));
        PackedSteps {
            bytes: vec![0; len * width + PADDING],
            width,
        }
    }

    /// A copy that has room for `more` after it.
    pub fn clone_with_room_for(&self, more: &PackedSteps) -> Self {
        let mut bytes = Vec::with_capacity(self.bytes.len() + more.bytes.len());
        bytes.extend(&self.bytes);
        PackedSteps {
            bytes,
            width: self.width,
        }
    }

    pub fn len(&self) -> usize {
        (self.bytes.len() - PADDING) / self.width
    }

    /// The bytes that each step takes.
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub fn range(&self, start: u32, end: u32) -> Row<'_> {
        Row {
            bytes: &self.bytes[start as usize * self.width..],
            width: self.width as u32,
            len: end - start,
        }
    }

    #[inline]
    pub fn iter(&self) -> Row<'_> {
        self.range(0, self.len() as u32)
    }

    pub fn reserve(&mut self, steps: usize) {
        self.bytes.reserve(steps * self.width);
    }

    pub fn truncate(&mut self, steps: usize) {
        self.bytes.truncate(steps * self.width + PADDING);
    }

    /// Appends `steps`. If one of them needs more bytes, all steps get as many.
    pub fn extend(&mut self, steps: &[Step]) {
        let width = width_for(steps);
        if width > self.width {
            self.widen(width);
        }

        let mut at = self.bytes.len() - PADDING;
        self.bytes
            .resize(at + steps.len() * self.width + PADDING, 0);
        // Each step is written as a whole word, whose spare bytes the next one overwrites.
        for step in steps {
            self.bytes[at..at + WORD].copy_from_slice(&step.0.to_le_bytes());
            at += self.width;
        }
    }

    fn widen(&mut self, width: usize) {
        let mut wider = PackedSteps::zeroed(self.len(), width);
        for (index, step) in self.iter().enumerate() {
            wider.put(index, step);
        }
        *self = wider;
    }

    /// Writes one step, which must fit the width, and leaves its neighbours alone.
    #[inline]
    pub fn put(&mut self, index: usize, step: Step) {
        let width = self.width;
        let at = index * width;
        let word = step.0.to_le_bytes();

        // A copy of a constant length needs no call.
        if width == NARROW {
            self.bytes[at..at + NARROW].copy_from_slice(&word[..NARROW]);
        } else {
            self.bytes[at..at + width].copy_from_slice(&word[..width]);
        }
    }
}
