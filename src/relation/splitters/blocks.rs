//! The blocks of states, each with a list of its bottom states.

use crate::lts::StateId;
use crate::relation::partition::BlockId;

#[derive(Default)]
struct Block {
    size: usize,
    bottom: Vec<StateId>,
}

pub(super) struct Blocks {
    block_of: Vec<BlockId>,
    blocks: Vec<Block>,
    /// For each state, how many inert steps it has.
    inert_steps: Vec<u32>,
    /// For each bottom state, its place among those of its block.
    places: Vec<u32>,
}

impl Blocks {
    pub fn new(block_of: Vec<BlockId>, count: usize, inert_steps: Vec<u32>) -> Blocks {
        let mut blocks = Blocks {
            places: vec![0; block_of.len()],
            block_of,
            blocks: (0..count).map(|_| Block::default()).collect(),
            inert_steps,
        };
        for state in (0..blocks.block_of.len()).map(StateId::new) {
            blocks.enter(state, blocks.of(state));
        }
        blocks
    }

    pub fn of(&self, state: StateId) -> BlockId {
        self.block_of[state.index()]
    }

    pub fn size(&self, block: BlockId) -> usize {
        self.blocks[block.index()].size
    }

    pub fn bottom(&self, block: BlockId) -> &[StateId] {
        &self.blocks[block.index()].bottom
    }

    pub fn inert_steps(&self, state: StateId) -> u32 {
        self.inert_steps[state.index()]
    }

    pub fn into_numbers(self) -> Vec<u32> {
        self.block_of.into_iter().map(|block| block.0).collect()
    }

    /// Makes a new block of these states of one block.
    pub fn split_off(&mut self, states: &[StateId]) -> BlockId {
        let new = BlockId(self.blocks.len() as u32);
        self.blocks.push(Block::default());
        for &state in states {
            let old = self.of(state);
            self.blocks[old.index()].size -= 1;
            if self.inert_steps(state) == 0 {
                self.swap_bottom(state, self.bottom(old).len() - 1);
                self.blocks[old.index()].bottom.pop();
            }
            self.enter(state, new);
        }
        new
    }

    /// Notes that a step of `state` is no longer inert.
    pub fn lose_inert_step(&mut self, state: StateId) {
        self.inert_steps[state.index()] -= 1;
        self.list_if_bottom(state);
    }

    /// Puts a bottom state at `place` among those of its block.
    pub fn swap_bottom(&mut self, state: StateId, place: usize) {
        let block = self.of(state);
        let bottom = &mut self.blocks[block.index()].bottom;
        let displaced = bottom[place];
        bottom.swap(self.places[state.index()] as usize, place);
        self.places.swap(state.index(), displaced.index());
    }

    fn enter(&mut self, state: StateId, block: BlockId) {
        self.block_of[state.index()] = block;
        self.blocks[block.index()].size += 1;
        self.list_if_bottom(state);
    }

    fn list_if_bottom(&mut self, state: StateId) {
        if self.inert_steps(state) == 0 {
            let block = self.of(state);
            let bottom = &mut self.blocks[block.index()].bottom;
            self.places[state.index()] = bottom.len() as u32;
            bottom.push(state);
        }
    }
}
