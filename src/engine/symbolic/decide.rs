//! From a formula and a network to a verdict that is sure.
//!
//! Instances that were not written out, and conditions that are undefined, count first as false and
//! then as true, as in the explicit engine.

use super::domains::domains;
use super::game::Game;
use super::space::{Set, StateSpace};
use crate::base::Result;
use crate::base::limits::INSTANCES;
use crate::engine::instances::{GROWTH, lower_with_known_sorts, too_many_instances};
use crate::formula::system::{Node, NodeId, System};
use crate::formula::{Formula, Translation, lower};

/// What it costs to write out one node of a formula, in steps of an effort.
const NODE_COST: usize = 16;

/// A formula, decided on a network.
pub(crate) struct Solved {
    pub system: System,
    /// Whether the initial state satisfies it.
    pub holds: bool,
    /// For each node, the states in which plays can meet it, and perhaps more.
    pub domains: Vec<Set>,
    /// Those of them in which it is true, with all that is unknown counting against the verdict.
    truths: Vec<Set>,
}

impl Solved {
    /// For each node, the states in which the winner of the whole wins.
    pub fn won(&self, space: &StateSpace) -> Vec<Set> {
        if self.holds {
            return self.truths.clone();
        }
        let pairs = self.domains.iter().zip(&self.truths);
        pairs.map(|(all, truth)| space.minus(all, truth)).collect()
    }

    pub fn truth(&self, id: NodeId) -> &Set {
        &self.truths[id.index()]
    }
}

/// Decides `formula`, writing out more instances until that is possible.
pub(crate) fn decide(
    formula: &Formula,
    space: &StateSpace,
    translation: &Translation,
) -> Result<Solved> {
    let mut translation = Translation {
        budget: space.effort.budget.clone(),
        ..translation.clone()
    };
    let alphabet = space.signature().alphabet();
    loop {
        let system = lower_with_known_sorts(formula, &alphabet, &mut translation)?;
        space.effort.spend(NODE_COST * system.nodes.len());

        let domains = space.work(|| Ok(domains(space, &system, &space.only(&space.initial()))))?;
        let unknowns = unknowns_met(&system, &domains);
        for assumed in [false, true] {
            let game = Game {
                space,
                system: &system,
                domains: &domains,
                assumed,
            };
            let truths = space.work(|| Ok(game.solve()))?;
            let holds = space.contains(&truths[system.root.index()], &space.initial());
            if holds != assumed || unknowns.is_empty() {
                return Ok(Solved {
                    system,
                    holds,
                    domains,
                    truths,
                });
            }
        }

        let may_lack_instances = unknowns.iter().any(|&id| system.doubt(id).is_none());
        if !system.truncated || !may_lack_instances || translation.instances >= INSTANCES {
            let doubt = unknowns.iter().find_map(|&id| system.doubt(id));
            let doubt = doubt.or(system.undefined.as_ref()).cloned();
            return Err(doubt.unwrap_or_else(too_many_instances));
        }
        translation.instances *= GROWTH;
    }
}

/// The states of `among` in which a formula without data is true.
pub(crate) fn satisfying(formula: &Formula, space: &StateSpace, among: &Set) -> Result<Set> {
    let system = lower(
        formula,
        &space.signature().alphabet(),
        &Translation::default(),
    )?;
    let game = Game {
        space,
        system: &system,
        domains: &domains(space, &system, among),
        assumed: false,
    };
    Ok(space.intersection(among, &game.solve()[system.root.index()]))
}

/// The unknown nodes that a play may come to.
fn unknowns_met(system: &System, domains: &[Set]) -> Vec<NodeId> {
    let ids = (0..system.nodes.len() as u32).map(NodeId);
    ids.filter(|&id| *system.node(id) == Node::Unknown && !domains[id.index()].is_empty())
        .collect()
}
