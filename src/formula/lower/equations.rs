//! Equations and abbreviations, and the cycles that they may not form.
//!
//! Each gets one node for each polarity in which it is used. The uses form a graph, with a vertex
//! for each of these nodes, whose strongly connected components show the faults.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::binders::not_monotone;
use super::builder::{Builder, Pending, Rank};
use super::scope::{Lowered, ModuleId, Occurrence, Scope, SignedEquation};
use crate::base::graph::Components;
use crate::base::{Result, Span};
use crate::formula::Module;
use crate::formula::system::NodeId;
use crate::formula::tree::{Role, Sign, Statement};

/// An equation, an abbreviation, or a macro without parameters.
struct Equation {
    module: Arc<Module>,
    /// Its place among the statements of the module.
    index: usize,
    lowered: Lowered,
}

impl Equation {
    fn statement(&self) -> &Statement {
        &self.module.statements[self.index]
    }

    fn name(&self) -> &str {
        self.statement().name.as_deref().unwrap_or_default()
    }

    /// `None` for an abbreviation.
    fn sign(&self) -> Option<Sign> {
        match self.statement().role {
            Role::Equation(sign) => sign,
            _ => None,
        }
    }

    /// Opens its node for one polarity, and leaves its body for later.
    fn open(&self, signed: SignedEquation, builder: &mut Builder) -> NodeId {
        let node = match self.sign() {
            Some(sign) => builder.open(sign.under(signed.positive), Rank::Equation(self.index)),
            None => builder.open_abbreviation(),
        };
        if self.sign().is_some() {
            builder.system.variables.push((node, self.name().into()));
        }

        self.lowered.set(signed.positive, node);
        builder.postpone(Pending {
            node,
            body: self.statement().body.clone(),
            scope: Scope::of_equation(&self.module, signed),
            positive: signed.positive,
        });
        node
    }
}

/// A use of one equation in the body of another.
struct Reference {
    from: SignedEquation,
    to: SignedEquation,
    module: Arc<Module>,
    span: Span,
}

impl Reference {
    fn changes_polarity(&self) -> bool {
        self.from.positive != self.to.positive
    }
}

/// The equations that a pass has met, numbered in that order.
#[derive(Default)]
pub(super) struct Equations {
    /// By module and statement.
    numbers: FxHashMap<(ModuleId, usize), usize>,
    equations: Vec<Equation>,
    references: Vec<Reference>,
}

impl Equations {
    /// The node for the statement `index` of `module`, as it is used `at` some place.
    pub fn node(
        &mut self,
        module: &Arc<Module>,
        index: usize,
        at: Occurrence,
        builder: &mut Builder,
    ) -> NodeId {
        let used = SignedEquation {
            number: self.number(module, index),
            positive: at.positive,
        };
        if let Some(user) = at.scope.equation {
            self.references.push(Reference {
                from: user,
                to: used,
                module: at.scope.module.clone(),
                span: at.tree.span(),
            });
        }

        let equation = &self.equations[used.number];
        match equation.lowered.get(used.positive) {
            Some(known) => known,
            None => equation.open(used, builder),
        }
    }

    fn number(&mut self, module: &Arc<Module>, index: usize) -> usize {
        let key = (ModuleId::of(module), index);
        *self.numbers.entry(key).or_insert_with(|| {
            self.equations.push(Equation {
                module: module.clone(),
                index,
                lowered: Lowered::default(),
            });
            self.equations.len() - 1
        })
    }

    /// Refuses abbreviations that use themselves, and equations that negate themselves.
    pub fn check_references(&self) -> Result<()> {
        self.refuse_circular_abbreviations()?;
        self.refuse_odd_cycles()
    }

    fn refuse_circular_abbreviations(&self) -> Result<()> {
        let among_abbreviations: Vec<&Reference> = self
            .references
            .iter()
            .filter(|reference| self.joins_abbreviations(reference))
            .collect();
        if among_abbreviations.is_empty() {
            return Ok(());
        }

        let cycles = Cycles::new(self.equations.len(), among_abbreviations.iter().copied());
        for reference in among_abbreviations {
            if cycles.join(reference.from, reference.to) {
                let name = self.equations[reference.to.number].name();
                let message = format!("`{name}` is defined by itself");
                let help = "write `min=` or `max=` in place of `=` to say which solution you mean";
                let error = reference.module.source.error(reference.span, message);
                return Err(error.help(help));
            }
        }
        Ok(())
    }

    fn joins_abbreviations(&self, reference: &Reference) -> bool {
        [reference.from, reference.to]
            .iter()
            .all(|end| self.equations[end.number].sign().is_none())
    }

    /// An equation negates itself if it lies on one cycle with its negation.
    fn refuse_odd_cycles(&self) -> Result<()> {
        if !self.references.iter().any(Reference::changes_polarity) {
            return Ok(());
        }

        let cycles = Cycles::new(self.equations.len(), self.references.iter());
        for reference in &self.references {
            let negation = SignedEquation {
                positive: !reference.to.positive,
                ..reference.to
            };
            if reference.changes_polarity()
                && cycles.join(reference.from, reference.to)
                && cycles.join(reference.to, negation)
            {
                let name = self.equations[reference.to.number].name();
                return Err(not_monotone(name, &reference.module.source, reference.span));
            }
        }
        Ok(())
    }
}

/// The strongly connected components of a graph of references.
struct Cycles {
    /// The component of each vertex.
    components: Vec<u32>,
}

impl Cycles {
    fn new<'a>(equations: usize, references: impl Iterator<Item = &'a Reference>) -> Cycles {
        let size = 2 * equations;
        let mut successors = vec![Vec::new(); size];
        for reference in references {
            successors[vertex(reference.from)].push(vertex(reference.to) as u32);
        }

        let components = Components::of(size, 0..size as u32, |from| {
            successors[from as usize].iter().copied()
        });
        Cycles {
            components: components.numbering(size),
        }
    }

    /// Whether each of the two reaches the other.
    fn join(&self, one: SignedEquation, other: SignedEquation) -> bool {
        self.components[vertex(one)] == self.components[vertex(other)]
    }
}

fn vertex(equation: SignedEquation) -> usize {
    2 * equation.number + usize::from(equation.positive)
}
