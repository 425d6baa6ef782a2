//! Stacks and locks.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Bytes of stack that one level of a walk may need.
const RESERVE: usize = 256 << 10;
/// Bytes of each further segment of stack.
const SEGMENT: usize = 8 << 20;

/// Runs one level of a walk over a syntax tree, on a new stack segment when this one runs low.
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    with_stack(0, level)
}

/// Runs `work` with so many bytes of stack, for a recursion that cannot call [`deep`] as it goes.
pub(crate) fn with_stack<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    if stacker::remaining_stack().is_some_and(|remaining| remaining >= bytes + RESERVE) {
        return work();
    }

    // stacker panics when the system refuses it a segment. The allocator reports a lack of memory
    // in good order, so it is asked first.
    let probe: Vec<u8> = Vec::with_capacity(bytes + 2 * SEGMENT);
    drop(std::hint::black_box(probe));

    stacker::grow(bytes + SEGMENT, work)
}

/// The contents of `mutex`, also after a thread has panicked with it.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
