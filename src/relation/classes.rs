//! The partitions Π₀, Π₁, … of one system, as a course computes them by hand.
//!
//! Π₀ groups the states by their propositions. Πₖ₊₁ splits each block of Πₖ by the *splitters*
//! `(a, B)`, for an action `a` and a block `B` of Πₖ: the states that can do `a` into `B` part from
//! those that cannot (Kanellakis and Smolka, 1990). The last partition is bisimilarity.
//!
//! Under weak bisimilarity the steps are weak. Under branching bisimilarity they may follow silent
//! steps within the block, and those count for nothing themselves (Blom and Orzan, 2003).
//!
//! Each round looks at every state, which costs no more than to print it.

use std::collections::BTreeSet;

use super::kinds::Relation;
use super::rounds::saturated;
use super::rules::has_endless_silent_run;
use crate::base::Result;
use crate::base::limits::Budget;
use crate::lts::{LabelId, Lts, StateId};

/// The states of a block, in order.
pub(crate) type Block = Vec<StateId>;

/// One partition, and how it came from the one before.
pub(crate) struct Stage {
    pub splits: Vec<Split>,
    /// In the order of their first states.
    pub blocks: Vec<Block>,
}

/// A block that falls into two.
pub(crate) struct Split {
    pub splitter: Splitter,
    pub with: Block,
    pub without: Block,
}

/// Something that a state has or lacks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Splitter {
    /// By its place among the system's.
    Proposition(usize),
    /// A step into the block with this place in the stage before.
    Step(LabelId, usize),
    /// An endless silent run within its own block.
    Divergence,
}

type Signature = BTreeSet<Splitter>;

/// Π₀, Π₁, … up to the first that is stable. `relation` must be a bisimilarity with a quotient.
pub(crate) fn stages(lts: &Lts, relation: Relation, budget: &Budget) -> Result<Vec<Stage>> {
    let lts = &match relation {
        Relation::WeakBisim => saturated(lts, budget)?,
        _ => lts.clone(),
    };
    let mut splitting = Splitting { listed: 0, budget };

    let valuations: Vec<Signature> = lts.states().map(|state| valuation(lts, state)).collect();
    let mut stage = splitting.refine(&[lts.states().collect()], &valuations)?;
    let mut stages = Vec::new();
    loop {
        let block_of = places(&stage.blocks, lts);
        let mut signatures = Vec::new();
        for state in lts.states() {
            budget.poll()?;
            signatures.push(signature(lts, relation, &block_of, state));
        }

        let next = splitting.refine(&stage.blocks, &signatures)?;
        stages.push(stage);
        if next.splits.is_empty() {
            return Ok(stages);
        }
        stage = next;
    }
}

fn valuation(lts: &Lts, state: StateId) -> Signature {
    let mut held = Signature::new();
    for (place, proposition) in lts.propositions.iter().enumerate() {
        if proposition.states.contains(state) {
            held.insert(Splitter::Proposition(place));
        }
    }
    held
}

/// For each state, the place of its block.
fn places(blocks: &[Block], lts: &Lts) -> Vec<usize> {
    let mut block_of = vec![0; lts.state_count()];
    for (place, block) in blocks.iter().enumerate() {
        for state in block {
            block_of[state.index()] = place;
        }
    }
    block_of
}

/// The splitters that `state` has.
fn signature(lts: &Lts, relation: Relation, block_of: &[usize], state: StateId) -> Signature {
    let own = block_of[state.index()];
    let is_branching = matches!(
        relation,
        Relation::BranchingBisim | Relation::DpBranchingBisim
    );

    let mut signature = Signature::new();
    for middle in lts.closure([state], |_, next| {
        is_branching && block_of[next.index()] == own
    }) {
        for step in lts.steps(middle) {
            signature.insert(Splitter::Step(step.label(), block_of[step.state().index()]));
        }
    }
    if is_branching {
        signature.remove(&Splitter::Step(LabelId::TAU, own));
    }
    if relation == Relation::DpBranchingBisim
        && has_endless_silent_run(lts, state, |next| block_of[next.index()] == own)
    {
        signature.insert(Splitter::Divergence);
    }
    signature
}

struct Splitting<'a> {
    /// How many states the stages so far name.
    listed: usize,
    budget: &'a Budget,
}

impl Splitting<'_> {
    /// Splits the blocks in two until the states of each have one signature.
    fn refine(&mut self, blocks: &[Block], signatures: &[Signature]) -> Result<Stage> {
        let mut stage = Stage {
            splits: Vec::new(),
            blocks: Vec::new(),
        };
        let mut waiting: Vec<Block> = blocks.iter().rev().cloned().collect();
        while let Some(block) = waiting.pop() {
            self.listed += block.len();
            self.budget
                .afford(self.listed, 1, "states in the partitions")?;

            let Some(splitter) = splitter_of(&block, signatures) else {
                stage.blocks.push(block);
                continue;
            };
            let (with, without): (Block, Block) = block
                .iter()
                .partition(|state| signatures[state.index()].contains(&splitter));
            waiting.extend([without.clone(), with.clone()]);
            stage.splits.push(Split {
                splitter,
                with,
                without,
            });
        }

        stage.blocks.sort();
        Ok(stage)
    }
}

/// A splitter that some states of `block` have and others lack.
fn splitter_of(block: &[StateId], signatures: &[Signature]) -> Option<Splitter> {
    let first = &signatures[block[0].index()];
    block.iter().find_map(|state| {
        let mut differences = first.symmetric_difference(&signatures[state.index()]);
        differences.next().copied()
    })
}
