//! A partition of the states that is refined in rounds, and remembers when each block split off.
//!
//! The largest part of a block keeps its number, so a state moves at most log n times, and its
//! block in any earlier round is at most log n links away. A round costs time for the states that
//! it signs, and none for the others.

use std::ops::Range;

use crate::lts::StateId;

/// A block's number, which is greater than that of the block that it split off from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct BlockId(pub u32);

impl BlockId {
    /// The block that all others descend from.
    const ROOT: BlockId = BlockId(0);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A stretch of `elements`.
#[derive(Clone, Copy)]
struct Stretch {
    start: u32,
    end: u32,
}

impl Stretch {
    #[inline]
    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy)]
struct Block {
    members: Stretch,
    /// The block that it split off from.
    parent: BlockId,
    /// The round in which it did.
    birth: u32,
}

/// States of one block that have one signature.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub block: BlockId,
    pub size: u32,
}

/// What a split knows of the groups of one block.
#[derive(Clone, Copy, Default)]
struct Tally {
    /// How many of the block's states are in groups that have not been cut off.
    signed: u32,
    /// The first of its largest groups.
    largest: u32,
}

/// Where the states of a group go.
#[derive(Clone, Copy)]
struct Destination {
    /// The next free place in `elements`.
    place: u32,
    block: BlockId,
}

/// The room that a split has made for its groups.
struct Plan {
    /// For each group, unless it stays where it is.
    destinations: Vec<Option<Destination>>,
    /// The new blocks that outgrew what is left of their parents, and so trade members with them.
    outgrown: Vec<BlockId>,
}

/// Blocks of states, and the tree of how they split.
pub(crate) struct Partition {
    block_of: Vec<BlockId>,
    /// All states, with those of one block side by side.
    elements: Vec<StateId>,
    /// Each state's place in `elements`.
    places: Vec<u32>,
    blocks: Vec<Block>,
    /// For each block, during a split. Between splits they are all zero.
    tallies: Vec<Tally>,
    /// The number of the next round.
    round: u32,
}

impl Partition {
    /// Round 0 separates the states whose `valuations` differ.
    pub fn new(valuations: &[u32]) -> Partition {
        let size = valuations.len() as u32;
        let root = Block {
            members: Stretch {
                start: 0,
                end: size,
            },
            parent: BlockId::ROOT,
            birth: 0,
        };
        let mut partition = Partition {
            block_of: vec![BlockId::ROOT; valuations.len()],
            elements: (0..size).map(StateId).collect(),
            places: (0..size).collect(),
            blocks: vec![root],
            tallies: Vec::new(),
            round: 0,
        };

        let group_count = valuations.iter().max().map_or(0, |&last| last as usize + 1);
        let empty_group = Group {
            block: BlockId::ROOT,
            size: 0,
        };
        let mut groups = vec![empty_group; group_count];
        for &valuation in valuations {
            groups[valuation as usize].size += 1;
        }

        let signed = (0..size).map(StateId).zip(valuations.iter().copied());
        partition.split(&groups, signed);
        partition
    }

    /// How many rounds have followed round 0.
    pub fn rounds(&self) -> u32 {
        self.round - 1
    }

    /// How many blocks there are.
    pub fn len(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    pub fn block(&self, state: StateId) -> BlockId {
        self.block_of[state.index()]
    }

    /// The states of a block, in no order.
    #[inline]
    pub fn members(&self, block: BlockId) -> &[StateId] {
        &self.elements[self.blocks[block.index()].members.range()]
    }

    /// Whether nothing can be split off the state's block.
    #[inline]
    pub fn is_alone(&self, state: StateId) -> bool {
        self.members(self.block(state)).len() == 1
    }

    /// The state's block at the end of `round`.
    pub fn block_in(&self, state: StateId, round: u32) -> BlockId {
        let mut block = self.block(state);
        while self.blocks[block.index()].birth > round {
            block = self.blocks[block.index()].parent;
        }
        block
    }

    /// The round that separated two states, if any did.
    pub fn separation(&self, first: StateId, second: StateId) -> Option<u32> {
        let mut ours = self.block(first);
        let mut theirs = self.block(second);
        let mut round = None;

        // Undo the later of the two blocks' splits, until they are one.
        while ours != theirs {
            let younger = self.blocks[ours.max(theirs).index()];
            theirs = ours.min(theirs);
            ours = younger.parent;
            round = Some(younger.birth);
        }
        round
    }

    /// One round. `signed` gives some states the number of one of the `groups`, and the other
    /// states of each block stay together. Returns the states whose block has a new number.
    pub(super) fn split(
        &mut self,
        groups: &[Group],
        signed: impl Iterator<Item = (StateId, u32)>,
    ) -> Vec<StateId> {
        let old_blocks = self.blocks.len();
        self.tally(groups);
        let mut plan = self.make_room(groups);
        for group in groups {
            self.tallies[group.block.index()] = Tally::default();
        }

        let mut moved = Vec::new();
        for (state, group) in signed {
            let Some(destination) = &mut plan.destinations[group as usize] else {
                continue;
            };
            self.swap_into(destination.place, state);
            destination.place += 1;
            self.block_of[state.index()] = destination.block;
            if destination.block.index() >= old_blocks {
                moved.push(state);
            }
        }

        for block in plan.outgrown {
            self.trade_with_parent(block);
            moved.extend(self.members(block));
        }

        self.round += 1;
        moved
    }

    /// Counts the signed states of each block, and finds its largest group.
    fn tally(&mut self, groups: &[Group]) {
        self.tallies.resize(self.blocks.len(), Tally::default());
        for (number, group) in groups.iter().enumerate() {
            let tally = &mut self.tallies[group.block.index()];
            if tally.signed == 0 || group.size > groups[tally.largest as usize].size {
                tally.largest = number as u32;
            }
            tally.signed += group.size;
        }
    }

    /// Cuts a new block for each group off the end of its old one. No state is moved yet.
    fn make_room(&mut self, groups: &[Group]) -> Plan {
        let mut plan = Plan {
            destinations: vec![None; groups.len()],
            outgrown: Vec::new(),
        };

        for (number, group) in groups.iter().enumerate() {
            let tally = &mut self.tallies[group.block.index()];
            let Stretch { start, end } = self.blocks[group.block.index()].members;
            let unsigned = end - start - tally.signed;
            let is_largest = tally.largest as usize == number;

            // If all of a block is signed, its largest group is what the others leave behind.
            if group.size == 0 || (is_largest && unsigned == 0) {
                continue;
            }

            tally.signed -= group.size;
            let mut block = self.cut_off(group);
            // The largest part keeps the old number. The unsigned states will get the new one.
            if is_largest && unsigned < group.size {
                plan.outgrown.push(block);
                block = group.block;
            }
            let place = end - group.size;
            plan.destinations[number] = Some(Destination { place, block });
        }
        plan
    }

    /// Makes a new block of as many places as `group` needs, from the end of its old block.
    #[inline]
    fn cut_off(&mut self, group: &Group) -> BlockId {
        let old = &mut self.blocks[group.block.index()].members;
        let members = Stretch {
            start: old.end - group.size,
            end: old.end,
        };
        old.end = members.start;

        let block = BlockId(self.blocks.len() as u32);
        self.blocks.push(Block {
            members,
            parent: group.block,
            birth: self.round,
        });
        block
    }

    /// Puts `state` at `place`, and the state that was there in its old place.
    #[inline]
    fn swap_into(&mut self, place: u32, state: StateId) {
        let old_place = self.places[state.index()];
        let displaced = self.elements[place as usize];

        self.elements[old_place as usize] = displaced;
        self.places[displaced.index()] = old_place;
        self.elements[place as usize] = state;
        self.places[state.index()] = place;
    }

    /// Gives the members of `block`, which already bear its parent's number, to the parent, and
    /// what was left of the parent to `block`.
    fn trade_with_parent(&mut self, block: BlockId) {
        let Block {
            members: larger,
            parent,
            ..
        } = self.blocks[block.index()];
        let smaller = self.blocks[parent.index()].members;
        self.blocks[parent.index()].members = larger;
        self.blocks[block.index()].members = smaller;

        for state in &self.elements[smaller.range()] {
            self.block_of[state.index()] = block;
        }
    }
}
