//! A model that has been read, with as much of its state space as has been asked for.

use std::sync::Arc;

use super::space::{Extent, FIRST_PART, Network, Space};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, ErrorKind, Result};
use crate::lang::timed::Automata;
use crate::lang::{Behaviour, Engine, Facts, Model, ModelOptions};
use crate::lts::{Constants, Lts};
use crate::network::{self, Blueprint};

/// The sizes of the small parts that are tried before any question.
const BEGINNINGS: [usize; 5] = [1, 4, 16, 64, 256];

/// A network with no more components begins with the usual first part.
const NARROW: usize = 32;

pub(crate) struct OpenModel {
    pub facts: Facts,
    pub options: ModelOptions,
    pub budget: Budget,
    /// What reading it, and exploring it so far, have found doubtful.
    pub warnings: Vec<Diagnostic>,
    exploration: Exploration,
    automata: Option<Arc<Automata>>,
    /// For a network, how to make it anew and how many components it has.
    network: Option<(Blueprint, usize)>,
    /// A small part, for when the next states are past a limit on their own size.
    beginning: Option<Lts>,
}

enum Exploration {
    Finished(Lts),
    Growing(Box<dyn network::Exploration>),
    /// A time-abstract system has no parts: it is built whole, when it is first needed.
    Deferred(Arc<Automata>),
}

impl OpenModel {
    /// `model` must have been read with these options.
    pub fn new(model: Model, options: &ModelOptions, budget: &Budget) -> OpenModel {
        let mut network = None;
        let exploration = match model.behaviour {
            Behaviour::Listed(lts) => Exploration::Finished(lts),
            Behaviour::Network(explorer, blueprint) => {
                network = Some((blueprint, explorer.component_count()));
                Exploration::Growing(explorer)
            }
            Behaviour::Timed(automata) => Exploration::Deferred(automata.into()),
        };
        let automata = match &exploration {
            Exploration::Deferred(automata) => Some(automata.clone()),
            _ => None,
        };

        OpenModel {
            facts: model.facts,
            options: options.clone(),
            budget: budget.clone(),
            warnings: Vec::new(),
            exploration,
            automata,
            network,
            beginning: None,
        }
    }

    /// Explores a few states to find the faults that only exploring does, if the model has parts.
    #[cfg(feature = "page")]
    pub fn try_out(&mut self, states: usize) -> Result<()> {
        if matches!(self.exploration, Exploration::Growing(_)) {
            self.part(states)?;
        }
        Ok(())
    }
}

impl Space for OpenModel {
    fn part(&mut self, states: usize) -> Result<Lts> {
        let found = match &mut self.exploration {
            Exploration::Finished(lts) => return Ok(lts.clone()),
            Exploration::Deferred(automata) => automata.time_abstract(&self.budget)?,
            Exploration::Growing(explorer) => {
                grow(&mut **explorer, states, &mut self.warnings)?;
                explorer.snapshot()?
            }
        };

        let lts = self.options.apply(found);
        if lts.frontier.is_none() {
            self.exploration = Exploration::Finished(lts.clone());
        }
        Ok(lts)
    }

    fn explore(&mut self, states: usize) -> Result<Option<Extent>> {
        let Exploration::Growing(explorer) = &mut self.exploration else {
            return Ok(None);
        };
        grow(&mut **explorer, states, &mut self.warnings)?;
        Ok(explorer.extent())
    }

    /// A state of a wide network has many steps and a long vector, so a few go a long way.
    fn first_part(&self) -> usize {
        let components = self.network.as_ref().map_or(1, |(_, count)| *count);
        let width = components.div_ceil(NARROW);
        (FIRST_PART.get() / (width * width)).max(1)
    }

    fn engine(&self) -> Option<Engine> {
        self.options.engine
    }

    fn network(&mut self) -> Result<Option<Network>> {
        let Some((blueprint, component_count)) = self.network.clone() else {
            return Ok(None);
        };
        let part = match &self.beginning {
            Some(known) => known.clone(),
            None => self.part(0)?,
        };
        Ok(Some(Network {
            blueprint,
            component_count,
            options: self.options.clone(),
            part,
        }))
    }

    fn automata(&self) -> Option<Arc<Automata>> {
        self.automata.clone()
    }

    fn constants(&self) -> Constants {
        self.facts.constants.clone()
    }

    fn prepare(&mut self) -> Result<()> {
        if self.beginning.is_some() || !matches!(self.exploration, Exploration::Growing(_)) {
            return Ok(());
        }
        for states in BEGINNINGS {
            if states > self.first_part() {
                break;
            }
            match self.part(states) {
                Ok(lts) => self.beginning = Some(lts),
                Err(limit) if limit.kind() == ErrorKind::Limit => break,
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn salvage(&mut self) -> Option<Lts> {
        if matches!(self.exploration, Exploration::Deferred(_)) {
            return None;
        }
        self.part(0).ok().or_else(|| self.beginning.clone())
    }
}

/// Explores on, and adds the new warnings even if that fails.
fn grow(
    explorer: &mut dyn network::Exploration,
    states: usize,
    warnings: &mut Vec<Diagnostic>,
) -> Result<()> {
    let grown = explorer.grow(states);
    for warning in explorer.warnings() {
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
    grown
}
