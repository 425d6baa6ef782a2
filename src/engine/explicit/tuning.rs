//! The sizes at which one way of solving gives way to another. No verdict depends on them.
//!
//! They are a value, so that a test can send a small system down each path, and see that it went.

use crate::base::limits::PARALLEL_WORK;
use crate::engine::zielonka::Patience;

/// The thresholds of the explicit engine.
pub(super) struct Tuning {
    /// From this many bytes of bit vectors on, only the search is tried.
    pub table_bytes: usize,
    /// Above this many nodes, a bit vector for each may cost more than a search.
    pub many_nodes: usize,
    /// Above this many steps of sweeping, a search from few roots may see only a small part.
    pub long_sweep: usize,
    /// With this many roots they are no longer few.
    pub many_roots: usize,
    /// A position of the search costs about as much as this many steps of a sweep.
    pub search_cost: usize,

    /// When the recursion over bit vectors leaves a block to the search.
    pub patience: Patience,
    /// Visits that the search for a violated invariant may make, however small the model is.
    pub free_visits: usize,

    /// Sweeping stops paying once fewer than one open position in this many changes.
    pub sweep_yield: usize,
    /// Listing the predecessors costs about this many whole sweeps, so as many may be spent on lean
    /// rounds first.
    pub sweep_credit: usize,
    /// That credit is forfeit once fewer than one open position in this many changes.
    pub hopeless_yield: usize,
    /// Sweeping pays again once more than one open position in this many is on the worklist.
    pub worklist_share: usize,
    /// For that share, the open positions count as at least this many.
    pub fewest_to_sweep: usize,
    /// Rows up to this long are scanned again rather than given a cursor.
    pub short_row: usize,

    /// A bit for each [`Path`] that was taken.
    #[cfg(test)]
    pub taken: std::sync::atomic::AtomicU32,
}

impl Default for Tuning {
    fn default() -> Self {
        Tuning {
            table_bytes: 200_000_000,
            many_nodes: 120,
            long_sweep: 1 << 20,
            many_roots: 100,
            search_cost: 500,
            patience: Patience {
                attractions: 600,
                restarts: 48,
            },
            free_visits: 1000,
            sweep_yield: 20,
            sweep_credit: 4,
            hopeless_yield: 1000,
            worklist_share: 10,
            fewest_to_sweep: PARALLEL_WORK,
            short_row: 16,
            #[cfg(test)]
            taken: Default::default(),
        }
    }
}

/// A way through the engine that a threshold selects.
#[derive(Clone, Copy, Debug)]
pub(super) enum Path {
    /// The search was tried before the bit vectors, and was enough.
    SearchFirst,
    /// It was tried first, and grew too large.
    SearchAbandoned,
    /// The bit vectors gave the answer.
    BitVectors,
    /// The recursion over them lost patience.
    BitVectorsAbandoned,
    /// The search was the last resort.
    SearchLast,
    /// A search forwards found a violated invariant.
    InvariantRefuted,
    /// That search grew too large.
    InvariantAbandoned,
    /// An attraction went from sweeps to the worklist.
    Worklist,
    /// It went back to sweeps.
    SweepsResumed,
    /// The worklist scanned a row from its start.
    RowRescanned,
    /// The worklist scanned a row from its cursor.
    RowResumed,
}

#[cfg(not(test))]
impl Tuning {
    /// Tells tests that `path` was taken.
    #[inline(always)]
    pub fn note(&self, _path: Path) {}
}

#[cfg(test)]
impl Tuning {
    pub fn note(&self, path: Path) {
        let relaxed = std::sync::atomic::Ordering::Relaxed;
        self.taken.fetch_or(1 << path as u32, relaxed);
    }

    /// Whether any solver with this tuning has taken `path`.
    pub fn took(&self, path: Path) -> bool {
        let relaxed = std::sync::atomic::Ordering::Relaxed;
        self.taken.load(relaxed) & (1 << path as u32) != 0
    }
}
