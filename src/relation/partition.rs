//! A partition of the states that is refined in rounds, and remembers when each block split off.
//!
//! The largest part of a block keeps its number, so a state moves at most log n times, and its block
//! in any earlier round is at most log n links away.

use crate::lts::StateId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct BlockId(pub u32);

#[derive(Clone, Copy)]
struct Block {
    /// Its members are `elements[start..end]`.
    start: u32,
    end: u32,
    parent: BlockId,
    birth: u32,
}

pub(crate) struct Partition {
    block_of: Vec<BlockId>,
    elements: Vec<StateId>,
    places: Vec<u32>,
    blocks: Vec<Block>,
    /// For each block, during a split: how many of its states were signed, and its largest group.
    tallies: Vec<(u32, u32)>,
    round: u32,
}

/// States of one block that have one signature.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub block: BlockId,
    pub size: u32,
}

impl Partition {
    /// Round 0 separates the states whose `valuations` differ.
    pub fn new(valuations: &[u32]) -> Partition {
        let size = valuations.len() as u32;
        let mut partition = Partition {
            block_of: vec![BlockId(0); valuations.len()],
            elements: (0..size).map(StateId).collect(),
            places: (0..size).collect(),
            blocks: vec![Block {
                start: 0,
                end: size,
                parent: BlockId(0),
                birth: 0,
            }],
            tallies: Vec::new(),
            round: 0,
        };
        let mut groups = vec![
            Group {
                block: BlockId(0),
                size: 0
            };
            valuations.iter().max().map_or(0, |&most| most as usize + 1)
        ];
        valuations
            .iter()
            .for_each(|&number| groups[number as usize].size += 1);
        partition.split(
            &groups,
            (0..size).map(StateId).zip(valuations.iter().copied()),
        );
        partition
    }

    pub fn len(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    pub fn block(&self, state: StateId) -> BlockId {
        self.block_of[state.index()]
    }

    pub fn members(&self, block: BlockId) -> &[StateId] {
        let Block { start, end, .. } = self.blocks[block.0 as usize];
        &self.elements[start as usize..end as usize]
    }

    /// Whether nothing can be split off the state's block.
    #[inline]
    pub fn is_alone(&self, state: StateId) -> bool {
        self.members(self.block(state)).len() == 1
    }

    /// The state's block at the end of `round`.
    pub fn block_in(&self, state: StateId, round: u32) -> BlockId {
        let mut block = self.block(state);
        while self.blocks[block.0 as usize].birth > round {
            block = self.blocks[block.0 as usize].parent;
        }
        block
    }

    /// The round that separated two states.
    pub fn separation(&self, first: StateId, second: StateId) -> Option<u32> {
        let (mut ours, mut theirs, mut round) = (self.block(first), self.block(second), None);
        while ours != theirs {
            let Block { parent, birth, .. } = self.blocks[ours.max(theirs).0 as usize];
            (ours, theirs, round) = (parent, ours.min(theirs), Some(birth));
        }
        round
    }

    /// One round. `signed` gives some states a group; the others stay together. Returns the states that moved.
    pub(super) fn split(
        &mut self,
        groups: &[Group],
        signed: impl Iterator<Item = (StateId, u32)>,
    ) -> Vec<StateId> {
        let first_new = self.blocks.len();
        self.tallies.resize(first_new, (0, 0));
        for (number, group) in groups.iter().enumerate() {
            let (count, largest) = &mut self.tallies[group.block.0 as usize];
            if *count == 0 || group.size > groups[*largest as usize].size {
                *largest = number as u32;
            }
            *count += group.size;
        }
        // For each group, its next free place and its block, unless it stays where it is.
        let mut cursors = vec![None; groups.len()];
        let mut renumbered = Vec::new();
        for (
            number,
            &Group {
                block: parent,
                size,
            },
        ) in groups.iter().enumerate()
        {
            let (block, (count, largest)) = (
                &mut self.blocks[parent.0 as usize],
                &mut self.tallies[parent.0 as usize],
            );
            let unsigned = block.end - block.start - *count;
            if size == 0 || *largest as usize == number && unsigned == 0 {
                continue;
            }
            (block.end, *count) = (block.end - size, *count - size);
            let start = block.end;
            let keeps_number = *largest as usize == number && unsigned < size;
            renumbered.extend(keeps_number.then_some(self.blocks.len()));
            cursors[number] = Some((
                start,
                if keeps_number {
                    parent
                } else {
                    BlockId(self.blocks.len() as u32)
                },
            ));
            self.blocks.push(Block {
                start,
                end: start + size,
                parent,
                birth: self.round,
            });
        }
        groups
            .iter()
            .for_each(|group| self.tallies[group.block.0 as usize] = (0, 0));
        let mut moved = Vec::new();
        for (state, group) in signed {
            if let Some((cursor, block)) = &mut cursors[group as usize] {
                let (from, displaced) =
                    (self.places[state.index()], self.elements[*cursor as usize]);
                (self.elements[from as usize], self.places[displaced.index()]) = (displaced, from);
                (self.elements[*cursor as usize], self.places[state.index()]) = (state, *cursor);
                *cursor += 1;
                self.block_of[state.index()] = *block;
                if block.0 as usize >= first_new {
                    moved.push(state);
                }
            }
        }
        for new in renumbered {
            let (larger, old) = (self.blocks[new], self.blocks[new].parent.0 as usize);
            (self.blocks[new].start, self.blocks[new].end) =
                (self.blocks[old].start, self.blocks[old].end);
            (self.blocks[old].start, self.blocks[old].end) = (larger.start, larger.end);
            let members =
                &self.elements[self.blocks[new].start as usize..self.blocks[new].end as usize];
            members
                .iter()
                .for_each(|state| self.block_of[state.index()] = BlockId(new as u32));
            moved.extend(members);
        }
        self.round += 1;
        moved
    }
}
