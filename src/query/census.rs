//! How large a model is, by whichever engine can count it.

use num_bigint::BigUint;

use super::diagrams::{Diagrams, no_network};
use super::space::{GROWTH, Space};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, ErrorKind, Result};
use crate::engine::symbolic::StateSpace;
use crate::lang::Engine;
use crate::lts::Lts;

pub(crate) struct Census {
    pub engine: Engine,
    pub states: BigUint,
    pub transitions: BigUint,
    pub unreachable: usize,
    /// Only the reachable ones.
    pub deadlocks: BigUint,
    pub initial: Vec<String>,
    pub actions: Vec<String>,
    pub propositions: Vec<String>,
}

impl Census {
    pub fn of(
        model: &mut impl Space,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Census> {
        let Some(mut diagrams) = Diagrams::of(model.network()?, budget) else {
            if model.engine() == Some(Engine::Symbolic) {
                return Err(no_network());
            }
            return Ok(Census::of_list(&model.whole()?));
        };
        let census = Census::by_turns(model, &mut diagrams);
        warnings.extend(diagrams.warnings());
        census
    }

    fn by_turns(model: &mut impl Space, diagrams: &mut Diagrams) -> Result<Census> {
        if diagrams.are_chosen() {
            return diagrams.alone(Census::of_diagrams);
        }

        let mut states = 0;
        loop {
            let extent = match model.explore(states) {
                Ok(Some(extent)) => extent,
                Ok(None) => return Ok(Census::of_list(&model.whole()?)),
                Err(limit) if limit.kind() == ErrorKind::Limit => {
                    return diagrams.after(limit, Census::of_diagrams);
                }
                Err(error) => return Err(error),
            };
            if let Some(census) = diagrams.beside(extent, Census::of_diagrams)? {
                return Ok(census);
            }
            if let Some(fault) = diagrams.fault() {
                return Err(fault);
            }
            states = model.first_part().max(extent.explored * GROWTH);
        }
    }

    fn of_list(lts: &Lts) -> Census {
        let reachable = lts.reachable();
        let deadlocks = reachable.iter().filter(|&state| lts.is_deadlock(state));
        Census {
            engine: Engine::Explicit,
            states: lts.state_count().into(),
            transitions: lts.transition_count().into(),
            unreachable: lts.state_count() - reachable.count(),
            deadlocks: deadlocks.count().into(),
            initial: lts
                .initial
                .iter()
                .map(|&state| lts.state_name(state))
                .collect(),
            actions: actions(lts),
            propositions: propositions(lts),
        }
    }

    fn of_diagrams(space: &StateSpace) -> Result<Census> {
        space.work(|| {
            Ok(Census {
                engine: Engine::Symbolic,
                states: space.count(space.reachable()),
                transitions: space.transition_count(),
                unreachable: 0,
                deadlocks: space.count(&space.deadlocks(space.reachable())),
                initial: vec![space.state_name(&space.initial())],
                actions: actions(space.signature()),
                propositions: propositions(space.signature()),
            })
        })
    }
}

/// The labels that occur on a transition.
fn actions(lts: &Lts) -> Vec<String> {
    let is_used = lts.used_labels();
    let used = lts.labels.ids().filter(|label| is_used[label.index()]);
    used.map(|label| lts.labels.name(label).into()).collect()
}

fn propositions(lts: &Lts) -> Vec<String> {
    let propositions = lts.propositions.iter();
    propositions
        .map(|proposition| proposition.name.clone())
        .collect()
}
