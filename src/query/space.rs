//! A state space that is explored only as far as a question needs.

use std::sync::Arc;

use crate::base::{Error, ErrorKind, Result, Threshold};
use crate::lang::timed::Automata;
use crate::lts::{Constants, Lts};

/// The size of the first part that a question is asked on.
const FIRST_PART: Threshold = Threshold::new(1024, 1);
/// Each part is this many times the one before, so all the earlier ones cost a third of the last.
const GROWTH: usize = 4;

/// What the planner needs of a model. A state keeps its number as the space grows.
pub(crate) trait Space {
    /// A part in which at least `states` have their steps, or else the whole.
    fn part(&mut self, states: usize) -> Result<Lts>;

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

    /// Asks on ever larger parts until `answer` has one. It must have one for the whole.
    fn on_the_fly<T>(&mut self, mut answer: impl FnMut(&Lts) -> Result<Option<T>>) -> Result<T> {
        self.prepare()?;

        let mut states = FIRST_PART.get();
        loop {
            let lts = match self.part(states) {
                Ok(lts) => lts,
                Err(limit) if limit.kind() == ErrorKind::Limit => {
                    // What was found before the limit may be enough.
                    let Some(last) = self.salvage() else {
                        return Err(limit);
                    };
                    return answer(&last)?.ok_or(limit);
                }
                Err(error) => return Err(error),
            };

            if let Some(found) = answer(&lts)? {
                return Ok(found);
            }
            let Some(frontier) = lts.frontier else {
                return Err(Error::bug("the whole model gave no answer"));
            };
            states = frontier.first.index().saturating_mul(GROWTH);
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
    /// Their automata, if both are timed.
    fn automata(&mut self) -> Result<Option<[Arc<Automata>; 2]>>;

    /// Both whole systems.
    fn systems(&mut self) -> Result<[Lts; 2]>;
}

impl<S: Space> Operands for [&mut S; 2] {
    fn automata(&mut self) -> Result<Option<[Arc<Automata>; 2]>> {
        Ok(self[0].automata().zip(self[1].automata()).map(Into::into))
    }

    fn systems(&mut self) -> Result<[Lts; 2]> {
        Ok([self[0].whole()?, self[1].whole()?])
    }
}
