//! A specification, ready to be explored.

use std::sync::Arc;

use super::compile::Compiler;
use super::component::{Component, PortId};
use super::labels::Labels;
use super::local::{Activation, ENDED, Machine};
use super::program::Program;
use super::signature::Signatures;
use super::specification::Specification;
use super::structure::{Structure, Unfolding};
use super::teams::{Port, Wiring};
use crate::base::Result;
use crate::base::limits::Budget;
use crate::data::rewrite::Rewriter;

pub(super) struct Network {
    pub program: Program,
    pub wiring: Wiring,
    pub components: Vec<Component>,
    pub labels: Labels,
    pub rewriter: Arc<Rewriter>,
    pub budget: Budget,
}

/// A specification's structure and places, and where each component starts.
struct Compiled {
    structure: Structure,
    program: Program,
    starts: Vec<Activation>,
}

impl Network {
    pub fn new(specification: Arc<Specification>, budget: &Budget) -> Result<Network> {
        let rewriter = Rewriter::new(specification.theory.clone());
        let mut machine = Machine::new(rewriter.clone(), rewriter.evaluator(budget));
        let mut signatures = Signatures::of(&specification.theory);

        let Compiled {
            structure,
            mut program,
            starts,
        } = compile(specification, &mut signatures, &mut machine)?;
        program.refuse_unguarded_recursion()?;
        program.analyse();
        program.choose_ranges(&rewriter, &mut machine.evaluator);

        let mut components = Vec::new();
        let mut ports = Vec::new();
        for (index, start) in starts.into_iter().enumerate() {
            let first_port = PortId(ports.len() as u32);
            let own = program.signatures_from(start.place);
            ports.extend(own.iter().map(|&signature| Port {
                component: index,
                signature,
            }));

            let initial = machine.settle_activation(start, &program)?;
            components.push(Component::new(index, initial, own, first_port));
        }

        Ok(Network {
            program,
            wiring: Wiring::new(structure, signatures, ports),
            components,
            labels: Labels::new(),
            rewriter,
            budget: budget.clone(),
        })
    }

    pub fn machine(&self) -> Machine {
        Machine::new(self.rewriter.clone(), self.rewriter.evaluator(&self.budget))
    }
}

fn compile(
    specification: Arc<Specification>,
    signatures: &mut Signatures,
    machine: &mut Machine,
) -> Result<Compiled> {
    let mut unfolding = Unfolding {
        specification: &specification,
        signatures,
        rewriter: &machine.rewriter,
        evaluator: &mut machine.evaluator,
        open: Vec::new(),
        depth: 0,
        starts: Vec::new(),
    };
    let structure = unfolding.definition(specification.start(), Vec::new())?;
    let unfolded = unfolding.starts;

    let mut compiler = Compiler::new(&specification, &machine.rewriter, signatures);
    let mut starts = Vec::new();
    for start in unfolded {
        let place = compiler.component(start.process, start.owner)?;
        starts.push(Activation {
            place,
            caller: ENDED,
            frame: start.frame,
        });
    }

    let Compiler {
        places, entries, ..
    } = compiler;
    Ok(Compiled {
        structure,
        program: Program {
            specification,
            places,
            entries,
        },
        starts,
    })
}
