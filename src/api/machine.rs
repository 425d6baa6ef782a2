//! Checking a state machine that the program itself defines.

use std::fmt;

use super::options::LoadOptions;
use super::properties::Properties;
use super::verdict::{Verdict, WISHES};
use crate::base::limits::Budget;
use crate::base::{Error, Result};
use crate::formula::{Formula, Property, Translation};
use crate::lang::Known;
use crate::lts::{Lts, StateId};
use crate::query::plan::assertion;
use crate::query::{MachineSpace, Space, StateMachine};

/// A [`StateMachine`] that is explored only as far as each question needs. What has been explored
/// is kept for the next question.
///
/// ```
/// use munu::{LoadOptions, Machine, StateMachine};
///
/// struct Collatz;
///
/// impl StateMachine for Collatz {
///     type State = u64;
///     type Action = &'static str;
///
///     fn initial_states(&self) -> Vec<u64> {
///         vec![6]
///     }
///
///     fn steps(&self, &n: &u64) -> Vec<(&'static str, u64)> {
///         if n % 2 == 0 { vec![("halve", n / 2)] } else { vec![("triple", 3 * n + 1)] }
///     }
///
///     fn propositions(&self, &n: &u64) -> Vec<String> {
///         if n > 10 { vec!["large".into()] } else { vec![] }
///     }
/// }
///
/// let mut machine = Machine::new(Collatz, &LoadOptions::default())?;
/// let verdict = machine.check(&"Inv(not large)".parse()?)?;
///
/// let states: Vec<u64> = verdict.path().unwrap().iter().map(|(_, n)| *n).collect();
/// assert_eq!(states, [3, 10, 5, 16]);
/// # Ok::<(), munu::Error>(())
/// ```
pub struct Machine<M: StateMachine> {
    space: MachineSpace<M>,
    budget: Budget,
}

impl<M: StateMachine> Machine<M> {
    /// Explores nothing yet.
    ///
    /// # Errors
    /// If the options set a constant or a start, which are the machine's own affair.
    pub fn new(machine: M, options: &LoadOptions) -> Result<Self> {
        if options.start.is_some() {
            return Err(Error::input(
                "a state machine gives its own initial states, so it takes no start",
            ));
        }
        // Its actions are not known in advance, so there is nothing to warn about.
        options
            .model
            .hold_against(&Known::default(), &mut Vec::new())?;

        let budget = options.budget();
        Ok(Machine {
            space: MachineSpace::new(machine, &options.model, &budget),
            budget,
        })
    }

    /// Whether all initial states satisfy `formula`.
    ///
    /// # Errors
    /// If there is no initial state, the formula needs data that munu does not evaluate, or a
    /// limit is reached.
    pub fn check(&mut self, formula: &Formula) -> Result<Verdict<M::State>> {
        self.decide(&assertion(formula), &Translation::default())
    }

    /// A verdict for each property, in their order.
    ///
    /// # Errors
    /// As [`Machine::check`], or if there is no property.
    pub fn check_all(&mut self, properties: &Properties) -> Result<Vec<Verdict<M::State>>> {
        let specification = properties.specification()?;
        let mut verdicts = Vec::new();
        for property in &specification.properties {
            verdicts.push(self.decide(property, &specification.translation)?);
        }
        Ok(verdicts)
    }

    fn decide(
        &mut self,
        property: &Property,
        translation: &Translation,
    ) -> Result<Verdict<M::State>> {
        let verdict =
            Verdict::decide(property, translation, WISHES, &mut self.space, &self.budget)?;
        Ok(verdict.with_states(|id| {
            self.state(id)
                .expect("a run passes through states that were found")
        }))
    }

    /// The whole system, to be compared, reduced or written.
    ///
    /// # Errors
    /// If there is no initial state, or a limit is reached.
    pub fn lts(&mut self) -> Result<Lts> {
        self.space.whole()
    }

    /// The machine's own state for a state of [`Machine::lts`].
    pub fn state(&self, id: StateId) -> Option<M::State> {
        self.space.state(id)
    }
}

impl<M: StateMachine> fmt::Debug for Machine<M> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Machine").finish_non_exhaustive()
    }
}
