//! Stacks and locks.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Runs one level of a walk over a syntax tree, on a new stack segment when this one runs low.
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    const RESERVE: usize = 256 << 10;
    const SEGMENT: usize = 8 << 20;

    if stacker::remaining_stack().is_some_and(|remaining| remaining >= RESERVE) {
        return level();
    }
    // stacker panics when the system refuses it a segment. The allocator reports that in good order.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(2 * SEGMENT)));
    stacker::grow(SEGMENT, level)
}

/// The contents of `mutex`, also after a thread has panicked with it.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
