//! Sizes at which other code takes over, such as a parallel loop.
//!
//! The plain twins of the algorithms can afford only small systems, which would never reach that
//! code. So a test may lower all thresholds, on threads of its own. In any other build a threshold
//! is a constant.

/// A size that chooses how something is computed, and never what the verdict is.
#[derive(Clone, Copy)]
pub(crate) struct Threshold {
    usual: usize,
    lowered: usize,
}

impl Threshold {
    /// It is `lowered` within `with_lowered_thresholds`, and `usual` everywhere else.
    pub const fn new(usual: usize, lowered: usize) -> Self {
        Threshold { usual, lowered }
    }

    #[inline(always)]
    pub fn get(self) -> usize {
        if are_lowered() {
            self.lowered
        } else {
            self.usual
        }
    }
}

#[cfg(not(test))]
#[inline(always)]
const fn are_lowered() -> bool {
    false
}

#[cfg(test)]
fn are_lowered() -> bool {
    LOWERED.get()
}

#[cfg(test)]
thread_local! {
    static LOWERED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Runs `test` with every threshold lowered. It has a pool of its own, so that its parallel tasks
/// see the same thresholds, and the tests that run beside it do not.
#[cfg(test)]
pub(crate) fn with_lowered_thresholds<T: Send>(test: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(2)
        .start_handler(|_| LOWERED.set(true))
        .build()
        .expect("a test can start threads");
    pool.install(test)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thresholds_are_lowered_on_all_threads_of_the_test_and_no_others() {
        let threshold = Threshold::new(100, 1);
        let inside = with_lowered_thresholds(|| rayon::broadcast(|_| threshold.get()));
        assert_eq!(inside, [1, 1]);
        assert_eq!(threshold.get(), 100);
    }
}
