//! A compact set of positions, for searches of the model-checking game.

use rustc_hash::FxHashMap;

use crate::engine::explicit::Position;
use crate::formula::system::NodeId;

/// Positions, 64 states of a node to a word.
#[derive(Default)]
pub(crate) struct Visited(FxHashMap<(NodeId, u32), u64>);

impl Visited {
    /// Whether the position is new.
    pub fn insert(&mut self, position: Position) -> bool {
        let state = position.state.0;
        let word = self.0.entry((position.node, state / 64)).or_default();
        let bit = 1 << (state % 64);

        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }
}
