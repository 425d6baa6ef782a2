//! A state space that is explored only as far as a question needs.

use std::sync::Arc;

use crate::base::{Error, ErrorKind, Result, Threshold};
use crate::lang::timed::Automata;
use crate::lang::{Engine, ModelOptions};
use crate::lts::{Constants, Lts};
use crate::network::Blueprint;
pub(super) use crate::network::Extent;
use crate::relation::Side;

/// The size of the first part that a question is asked on.
pub(super) const FIRST_PART: Threshold = Threshold::new(1024, 1);
/// Each part is this many times the one before, so all the earlier ones cost a third of the last.
pub(super) const GROWTH: usize = 4;

/// What it takes to make decision diagrams of a model.
pub(crate) struct Network {
    pub blueprint: Blueprint,
    pub component_count: usize,
    pub options: ModelOptions,
    /// Any part of it, for its constants and its theory.
    pub part: Lts,
}

/// What the planner needs of a model. A state keeps its number as the space grows.
pub(crate) trait Space {
    /// A part in which at least `states` have their steps, or else the whole.
    fn part(&mut self, states: usize) -> Result<Lts>;

    /// Explores as [`Space::part`] does, and tells only how far it has come. `None` once it is whole.
    fn explore(&mut self, states: usize) -> Result<Option<Extent>> {
        let part = self.part(states)?;
        Ok(part.frontier.as_ref().map(|frontier| Extent {
            explored: frontier.first.index(),
            found: part.state_count(),
            work: frontier.first.index() + part.transition_count(),
        }))
    }

    /// How many states are explored before the first question.
    fn first_part(&self) -> usize {
        FIRST_PART.get()
    }

    /// The engine that the user has chosen.
    fn engine(&self) -> Option<Engine> {
        None
    }

    /// `None` unless the model is a network of processes.
    fn network(&mut self) -> Result<Option<Network>> {
        Ok(None)
    }

    /// The automata, if the states are those of their time-abstract system.
    fn automata(&self) -> Option<Arc<Automata>> {
        None
    }

    /// The constants that formulas may use.
    fn constants(&self) -> Constants {
        Constants::default()
    }

    /// Does what [`Space::salvage`] depends on.
    fn prepare(&mut self) -> Result<()> {
        Ok(())
    }

    /// The largest part that can still be had after growth has reached a limit.
    fn salvage(&mut self) -> Option<Lts> {
        self.part(0).ok()
    }

    fn whole(&mut self) -> Result<Lts> {
        self.part(usize::MAX)
    }

    /// Asks on ever larger parts until `answer` has one. It must have one for the whole. It also
    /// hears how far the exploration has come, if that can go on.
    fn on_the_fly<T>(
        &mut self,
        mut answer: impl FnMut(&Lts, Option<Extent>) -> Result<Option<T>>,
    ) -> Result<T>
    where
        Self: Sized,
    {
        self.prepare()?;

        let mut states = self.first_part();
        loop {
            let lts = match self.part(states) {
                Ok(lts) => lts,
                Err(limit) if limit.kind() == ErrorKind::Limit => {
                    // What was found before the limit may be enough.
                    let Some(last) = self.salvage() else {
                        return Err(limit);
                    };
                    return answer(&last, None)?.ok_or(limit);
                }
                Err(error) => return Err(error),
            };

            let extent = self.explore(0)?;
            if let Some(found) = answer(&lts, extent)? {
                return Ok(found);
            }
            let Some(extent) = extent else {
                return Err(Error::bug("the whole model gave no answer"));
            };
            states = extent.explored.saturating_mul(GROWTH);
        }
    }
}

/// A finished system is its own every part.
impl Space for &Lts {
    fn part(&mut self, _states: usize) -> Result<Lts> {
        Ok(Lts::clone(self))
    }

    fn constants(&self) -> Constants {
        self.constants.clone()
    }
}

/// The two models of a comparison. They may be one and the same, so they are not lent together.
pub(crate) trait Operands {
    /// Lends one of them.
    fn with<T>(&mut self, side: Side, work: impl FnOnce(&mut dyn Space) -> Result<T>) -> Result<T>;

    /// Their automata, if both are timed.
    fn automata(&mut self) -> Result<Option<[Arc<Automata>; 2]>> {
        let left = self.with(Side::Left, |model| Ok(model.automata()))?;
        let right = self.with(Side::Right, |model| Ok(model.automata()))?;
        Ok(left.zip(right).map(Into::into))
    }

    /// Both whole systems.
    fn systems(&mut self) -> Result<[Lts; 2]> {
        let left = self.with(Side::Left, |model| model.whole())?;
        let right = self.with(Side::Right, |model| model.whole())?;
        Ok([left, right])
    }
}

impl<S: Space> Operands for [&mut S; 2] {
    fn with<T>(&mut self, side: Side, work: impl FnOnce(&mut dyn Space) -> Result<T>) -> Result<T> {
        work(self[side as usize])
    }
}
