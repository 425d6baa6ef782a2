//! The handle of a value.

/// A small integer, or a node of the store with what is known of all that lies below it.
///
/// Handles differ from run to run, because threads add to the store side by side. Nothing that is
/// printed, ordered or enumerated may depend on them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Value(u32);

/// It is a node. Without this bit, the other 31 are a signed integer.
const BOXED: u32 = 1 << 31;
/// It has an open variable in it.
pub(super) const OPEN: u32 = 1 << 30;
/// It has a call in it that was put off.
pub(super) const DEFERRED: u32 = 1 << 29;
/// It may equal a value with another handle.
pub(super) const LOOSE: u32 = 1 << 28;
/// The bits of a node's position.
pub(super) const POSITION: u32 = LOOSE - 1;

impl Value {
    /// Stands for an argument that no equation needs, and for an empty place.
    pub(in crate::data::rewrite) const NONE: Value = Value::boxed(0, LOOSE);
    pub const FALSE: Value = Value::boxed(1, 0);
    pub const TRUE: Value = Value::boxed(2, 0);
    pub const EMPTY_LIST: Value = Value::boxed(3, 0);
    pub const EMPTY_SET: Value = Value::boxed(4, 0);
    pub const EMPTY_BAG: Value = Value::boxed(5, 0);
    pub const ZERO: Value = Value(0);
    pub const ONE: Value = Value(1);

    pub(super) const fn boxed(position: u32, flags: u32) -> Value {
        Value(BOXED | flags | position)
    }

    /// The number `index`, which is below 2^30.
    #[inline]
    pub const fn index(index: u32) -> Value {
        debug_assert!(index < 1 << 30);
        Value(index)
    }

    /// The inverse of [`Value::index`].
    #[inline]
    pub const fn as_index(self) -> u32 {
        debug_assert!(self.0 < 1 << 30);
        self.0
    }

    #[inline]
    pub fn truth(truth: bool) -> Value {
        if truth { Value::TRUE } else { Value::FALSE }
    }

    /// `number`, if it needs no node.
    #[inline]
    pub fn small(number: i64) -> Option<Value> {
        if (-(1 << 30)..1 << 30).contains(&number) {
            return Some(Value(number as u32 & !BOXED));
        }
        None
    }

    #[inline]
    pub fn as_small(self) -> Option<i64> {
        if self.0 & BOXED != 0 {
            return None;
        }
        Some(i64::from((self.0 << 1) as i32 >> 1))
    }

    /// Whether it has an open variable in it.
    #[inline]
    pub fn is_open(self) -> bool {
        self.flags() & OPEN != 0
    }

    /// Two plain values are equal exactly when their handles are. A plain value has no open
    /// variable, stuck term, function, comprehension or value of a `cons` sort in it.
    #[inline]
    pub fn is_plain(self) -> bool {
        self.flags() == 0
    }

    #[inline]
    pub(in crate::data::rewrite) fn is_deferred(self) -> bool {
        self.flags() & DEFERRED != 0
    }

    /// Whether evaluation may yet take it further.
    #[inline]
    pub(in crate::data::rewrite) fn waits(self) -> bool {
        self.flags() & (OPEN | DEFERRED) != 0
    }

    #[inline]
    pub(super) fn flags(self) -> u32 {
        let all_if_boxed = (self.0 as i32 >> 31) as u32;
        self.0 & all_if_boxed & (OPEN | DEFERRED | LOOSE)
    }

    #[inline]
    pub(super) fn position(self) -> u32 {
        self.0 & POSITION
    }

    #[inline]
    pub(in crate::data::rewrite) const fn bits(self) -> u32 {
        self.0
    }

    #[inline]
    pub(in crate::data::rewrite) const fn from_bits(bits: u32) -> Value {
        Value(bits)
    }
}
