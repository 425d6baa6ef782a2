//! From a process to its network.
//!
//! The compositions and filters at the top of a process stay there whatever it does. They become
//! the network's tree, once, and the terms below them become its components. So a step of the whole
//! rewrites no term.

use std::sync::Arc;

use super::components::TermComponents;
use super::lint::lint;
use super::program::{Definition, Program};
use super::semantics::Semantics;
use super::syntax::Process;
use super::term::{CallId, FilterKey, Term, TermId};
use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Result, deep};
use crate::lts::{Constants, Vocabulary};
use crate::network::{
    Blueprint, ComponentId, Composition, Explorer, FilterId, LocalId, Meetings, Network, Tree,
};

/// Once there are this many components, no constant is unfolded in search of more.
const MOST_COMPONENTS: usize = 100_000;

/// A process, ready to be explored.
pub(crate) struct Compiled {
    pub explorer: Explorer,
    pub blueprint: Blueprint,
    pub constants: Constants,
    /// The channels and propositions that it mentions.
    pub vocabulary: Vec<String>,
}

/// The process `start`, over the definitions of `program`.
pub(crate) fn compile(
    program: Arc<Program>,
    start: &Definition<Process>,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Compiled> {
    let vocabulary = lint(&program, start, warnings)?;
    let constants = spelt_constants(&program);

    let explorer = Explorer::new(
        network_of(program.clone(), start, budget)?,
        Vocabulary::Only(vocabulary.as_slice().into()),
        constants.clone(),
        budget.clone(),
    );
    Ok(Compiled {
        explorer,
        blueprint: blueprint(program, start.clone(), budget.clone()),
        constants,
        vocabulary,
    })
}

fn blueprint(program: Arc<Program>, start: Definition<Process>, budget: Budget) -> Blueprint {
    Arc::new(move || {
        let network = network_of(program.clone(), &start, &budget)?;
        Ok(Box::new(Meetings::new(network)))
    })
}

/// The program's constants, each with its value as a label spells it.
fn spelt_constants(program: &Program) -> Constants {
    let constants = program.constants.iter();
    let spelt = constants.map(|(name, value)| (name.clone(), value.to_string()));
    Arc::new(spelt.collect())
}

fn network_of(
    program: Arc<Program>,
    start: &Definition<Process>,
    budget: &Budget,
) -> Result<Network> {
    let mut semantics = Semantics::new(program, budget.clone());
    let root = semantics.ground(start, Vec::new())?;

    let mut builder = TreeBuilder::default();
    let tree = builder.tree(&mut semantics, root, 0)?;

    let keys = builder.filters.values();
    let filters = keys.iter().map(|&key| semantics.terms.filter(key).clone());
    let composition = Composition {
        tree,
        filters: filters.collect(),
    };
    let components = Box::new(TermComponents {
        semantics,
        filters: keys.to_vec(),
    });
    Ok(Network::new(components, &builder.initial, composition))
}

/// The components and the filters that the tree has so far, from left to right.
#[derive(Default)]
struct TreeBuilder {
    initial: Vec<LocalId>,
    filters: Interner<FilterKey>,
}

impl TreeBuilder {
    /// The static structure of a term that lies under `depth` operators and constants.
    fn tree(&mut self, semantics: &mut Semantics, id: TermId, depth: u32) -> Result<Tree> {
        if depth >= Tree::DEEPEST {
            return Ok(self.component(id));
        }
        match semantics.terms.get(id).clone() {
            Term::Parallel(parts) => {
                let mut operands = Vec::new();
                for part in parts {
                    operands.push(self.operand(semantics, part, depth)?);
                }
                Ok(Tree::Parallel(operands))
            }
            Term::Synchronised(left, shared, right) => {
                let left = self.operand(semantics, left, depth)?;
                let right = self.operand(semantics, right, depth)?;
                let sides = Box::new([left, right]);
                Ok(Tree::Synchronised(sides, self.filter(shared)))
            }
            Term::Filtered(body, filter) => {
                let body = self.operand(semantics, body, depth)?;
                Ok(Tree::Filtered(Box::new(body), self.filter(filter)))
            }
            Term::Constant(call) => {
                if !is_static(semantics, id, call)? || self.initial.len() >= MOST_COMPONENTS {
                    return Ok(self.component(id));
                }
                semantics.unfold(id, call, |semantics, body| {
                    self.tree(semantics, body, depth + 1)
                })
            }
            _ => Ok(self.component(id)),
        }
    }

    /// The tree for an operand of the operator at `depth`.
    fn operand(&mut self, semantics: &mut Semantics, id: TermId, depth: u32) -> Result<Tree> {
        deep(|| self.tree(semantics, id, depth + 1))
    }

    /// A new component, which starts as the term `id`.
    fn component(&mut self, id: TermId) -> Tree {
        let component = ComponentId(self.initial.len() as u32);
        self.initial.push(id.into());
        Tree::Component(component)
    }

    fn filter(&mut self, key: FilterKey) -> FilterId {
        FilterId(self.filters.intern(key))
    }
}

/// Whether a constant is a composition or another name for some process, perhaps under filters.
fn is_static(semantics: &mut Semantics, constant: TermId, call: CallId) -> Result<bool> {
    let mut body = semantics.unfold(constant, call, |_, body| Ok(body))?;
    if let Term::Filtered(inner, _) = *semantics.terms.get(body) {
        body = inner;
    }
    Ok(matches!(
        semantics.terms.get(body),
        Term::Parallel(_) | Term::Synchronised(..) | Term::Constant(_)
    ))
}
