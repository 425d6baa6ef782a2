//! Tarski's iteration as the definition gives it: what `--steps` shows, and the twin of the fast solvers.
//!
//! Every inner fixpoint starts afresh for each approximant of an outer one, so the cost is exponential
//! in the number of alternations.

use super::Arena;
use crate::base::deep;
use crate::formula::system::{Node, NodeId};
use crate::formula::tree::{Mode, Sign};
use crate::lts::{StateId, StateSet};

pub(crate) struct Approximant {
    pub fixpoint: NodeId,
    /// How many alternations lie outside it.
    pub nesting: usize,
    pub round: usize,
    pub states: StateSet,
    /// Whether it equals the one before.
    pub stable: bool,
}

/// The states that satisfy the formula, or `None` if that takes more than `most` approximants.
pub(crate) fn iterate(arena: Arena, most: usize) -> (Option<StateSet>, Vec<Approximant>) {
    let mut iteration = Iteration {
        arena,
        values: vec![None; arena.system.nodes.len()],
        seen: Vec::new(),
        most,
    };
    let finished = arena.system.blocks().iter().try_for_each(|block| {
        iteration.solve(&arena.system.levels(block), 0)?;
        block
            .iter()
            .for_each(|&id| iteration.values[id as usize] = Some(iteration.value(NodeId(id))));
        Some(())
    });
    (
        finished.map(|()| iteration.value(arena.system.root)),
        iteration.seen,
    )
}

struct Iteration<'a> {
    arena: Arena<'a>,
    /// The value of each solved node, and the approximant of each fixpoint in work.
    values: Vec<Option<StateSet>>,
    seen: Vec<Approximant>,
    most: usize,
}

impl Iteration<'_> {
    fn solve(&mut self, levels: &[(Sign, Vec<NodeId>)], nesting: usize) -> Option<()> {
        let Some((sign, fixpoints)) = levels.get(nesting) else {
            return Some(());
        };
        let start = StateSet::uniform(self.arena.lts.state_count(), *sign == Sign::Greatest);
        let (mut current, mut stable) = (vec![start; fixpoints.len()], false);
        for round in 0.. {
            for (&fixpoint, states) in fixpoints.iter().zip(&current) {
                self.values[fixpoint.index()] = Some(states.clone());
                self.seen.push(Approximant {
                    fixpoint,
                    nesting,
                    round,
                    states: states.clone(),
                    stable,
                });
            }
            if stable {
                break;
            }
            (self.seen.len() <= self.most).then_some(())?;
            deep(|| self.solve(levels, nesting + 1))?;
            let next: Vec<_> = fixpoints
                .iter()
                .map(|&id| self.value(self.arena.system.node(id).children()[0]))
                .collect();
            stable = next == current;
            current = next;
        }
        Some(())
    }

    fn value(&self, id: NodeId) -> StateSet {
        if let Some(known) = &self.values[id.index()] {
            return known.clone();
        }
        let (lts, node) = (self.arena.lts, self.arena.system.node(id));
        let operands: Vec<StateSet> = node
            .children()
            .iter()
            .map(|&child| deep(|| self.value(child)))
            .collect();
        let combine = |mode: Mode, cases: &mut dyn Iterator<Item = bool>| {
            let cases: Vec<bool> = cases.collect();
            if mode == Mode::Any {
                cases.contains(&true)
            } else {
                !cases.contains(&false)
            }
        };
        let holds = |state: StateId| match node {
            Node::Junction(mode, _) => {
                combine(*mode, &mut operands.iter().map(|set| set.contains(state)))
            }
            Node::Modal(mode, set, _) if lts.is_explored(state) => {
                let steps = lts.steps(state).filter(|step| set.contains(step.label()));
                combine(
                    *mode,
                    &mut steps.map(|step| operands[0].contains(step.state())),
                )
            }
            Node::Proposition(index, holds) => {
                lts.propositions[*index].states.contains(state) == *holds
            }
            Node::Fixpoint { .. } => operands[0].contains(state),
            Node::Modal(..) | Node::Unknown => self.arena.assumed,
        };
        StateSet::from_fn(lts.state_count(), holds)
    }
}
