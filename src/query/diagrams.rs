//! When the decision diagrams get a turn, and how long it is.
//!
//! Nobody can tell in advance whether a network is better listed or kept as diagrams. So both are
//! tried by turns, and all is counted and nothing timed, so that every run goes the same way.
//!
//! - Whenever the list has grown fourfold, the diagrams may spend on the reachable states a small
//!   share of the work that the list is by then sure to need. So a quick job loses little.
//! - If they get there, the size of the model is known. A modest one is listed after all, since that
//!   has the better reasons. For a larger one the shares are turned round.
//! - When the list reaches its limit, the diagrams get a last, long turn.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::space::{Extent, Network};
use crate::base::limits::{Budget, DIAGRAM_STEPS, exceeded};
use crate::base::{
    Cause, Diagnostic, Effort, Error, ErrorKind, Result, Setting, Threshold, grouped,
};
use crate::engine::symbolic::StateSpace;
use crate::lang::Engine;

/// A network with fewer components has no product to speak of.
const FEWEST_COMPONENTS: Threshold = Threshold::new(3, 1);
/// Until the list is sure to need so much work, the diagrams get no turn.
const FIRST_TURN: Threshold = Threshold::new(200_000, 1);
/// The steps that the diagrams may risk, as a percentage of the work on the list.
const SHARE: Threshold = Threshold::new(4, 3_000);
/// A model with no more states is listed.
const MODEST: Threshold = Threshold::new(100_000, 3);
/// Once the states are known, a question gets so many steps for each unit of work on the list,
const STEPS_PER_WORK: u64 = 16;
/// and at least so many.
const FEWEST_STEPS: Threshold = Threshold::new(20_000_000, 500);

/// The diagrams of one network, as far as they have come.
pub(super) struct Diagrams {
    network: Network,
    effort: Rc<Effort>,
    /// A model with no more states is left to the list, as long as that can go on.
    listed_up_to: usize,
    stage: Stage,
}

enum Stage {
    /// The reachable states were not found with so many steps.
    Unreached(u64),
    /// The reachable states, and how many there are.
    Reached(Box<StateSpace>, BigUint),
    /// Why they cannot be had.
    Failed(Error),
}

/// How long the diagrams may work.
#[derive(Clone, Copy)]
pub(super) enum Turn {
    /// In proportion to a list that has come so far.
    Beside(Extent),
    /// For [`DIAGRAM_STEPS`], since the list can go no further.
    Last,
    /// As long as their memory lasts.
    Endless,
}

impl Diagrams {
    /// `None` if the options or the model leave the diagrams no part.
    pub fn of(network: Option<Network>, budget: &Budget) -> Option<Diagrams> {
        let network = network?;
        let is_wanted = match network.options.engine {
            Some(engine) => engine == Engine::Symbolic,
            None => {
                network.options.max_states.is_none()
                    && network.component_count >= FEWEST_COMPONENTS.get()
            }
        };
        is_wanted.then(|| Diagrams {
            network,
            effort: Rc::new(Effort::new(budget)),
            listed_up_to: MODEST.get(),
            stage: Stage::Unreached(0),
        })
    }

    /// From now on, only a model that cannot be listed whole is taken.
    pub fn leave_all_that_can_be_listed(&mut self) {
        self.listed_up_to = self.effort.budget.states();
    }

    /// Whether the user has chosen them.
    pub fn are_chosen(&self) -> bool {
        self.network.options.engine == Some(Engine::Symbolic)
    }

    /// What working out the steps has found doubtful.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        match &self.stage {
            Stage::Reached(space, _) => space.warnings(),
            _ => Vec::new(),
        }
    }

    /// The fault that the search for the reachable states has met. Listing them all would meet one too.
    #[cfg(feature = "cli")]
    pub fn fault(&self) -> Option<Error> {
        match &self.stage {
            Stage::Failed(error) if error.kind() == ErrorKind::Input => Some(error.clone()),
            _ => None,
        }
    }

    /// Gives `job` a turn beside a list. `None` if the list is to go on, whatever has stopped the job:
    /// a fault may lie beyond where the list finds its answer.
    pub fn beside<T>(
        &mut self,
        extent: Extent,
        job: impl FnOnce(&StateSpace) -> Result<T>,
    ) -> Result<Option<T>> {
        match self.take_turn(Turn::Beside(extent), job) {
            Some(Ok(found)) => Ok(Some(found)),
            Some(Err(bug)) if bug.kind() == ErrorKind::Bug => Err(bug),
            _ => self.effort.budget.poll().map(|()| None),
        }
    }

    /// Lets `job` go on to the limits of the diagrams.
    pub fn alone<T>(&mut self, job: impl FnOnce(&StateSpace) -> Result<T>) -> Result<T> {
        let outcome = self.take_turn(Turn::Endless, job);
        outcome.unwrap_or_else(|| Err(Error::bug("an endless turn was passed over")))
    }

    /// Gives `job` a last turn, once the list has stopped at `limit`. If it fails too, both are told.
    pub fn after<T>(
        &mut self,
        limit: Error,
        job: impl FnOnce(&StateSpace) -> Result<T>,
    ) -> Result<T> {
        self.effort.budget.poll()?;
        let outcome = self.take_turn(Turn::Last, job);
        self.effort.budget.poll()?;

        let second = match outcome {
            Some(Err(error)) if error.cause() == Some(Cause::OutOfEffort) => given_up(),
            Some(Err(error)) if error.kind() == ErrorKind::Limit => {
                error.diagnostic().message().into()
            }
            Some(outcome) => return outcome,
            None => given_up(),
        };
        Err(limit.note(&second))
    }

    /// `None` if it is passed over.
    fn take_turn<T>(
        &mut self,
        turn: Turn,
        job: impl FnOnce(&StateSpace) -> Result<T>,
    ) -> Option<Result<T>> {
        if let Stage::Unreached(steps) = self.stage {
            self.reach(turn, steps);
        }
        let (space, count) = match &self.stage {
            Stage::Unreached(_) => return None,
            Stage::Failed(error) => return Some(Err(error.clone())),
            Stage::Reached(space, count) => (space, count),
        };

        match turn {
            Turn::Endless => self.effort.allow(u64::MAX),
            Turn::Last => self.effort.allow(DIAGRAM_STEPS),
            Turn::Beside(_) if *count <= BigUint::from(self.listed_up_to) => return None,
            Turn::Beside(extent) => self.effort.allow(steps_for_a_question(extent, count)),
        }
        Some(job(space))
    }

    /// Each try starts afresh, so it is made only with thrice the steps that were `too_few`.
    fn reach(&mut self, turn: Turn, too_few: u64) {
        let steps = match turn {
            Turn::Beside(extent) => steps_for_the_states(extent),
            Turn::Last => DIAGRAM_STEPS,
            Turn::Endless => u64::MAX,
        };
        if steps / 3 <= too_few {
            return;
        }

        self.effort.allow(steps);
        self.stage = match self.reachable_states() {
            Ok(reached) => reached,
            Err(error) if error.cause() == Some(Cause::OutOfEffort) => Stage::Unreached(steps),
            Err(error) => Stage::Failed(error),
        };
    }

    fn reachable_states(&self) -> Result<Stage> {
        let Network {
            blueprint,
            options,
            part,
            ..
        } = &self.network;
        let space = StateSpace::of(blueprint, part, options, self.effort.clone())?;

        self.effort.allow(u64::MAX);
        let count = space.work(|| Ok(space.count(space.reachable())))?;
        if let Some(most) = options.max_states
            && count > BigUint::from(most)
        {
            return Err(exceeded(most, "states"));
        }
        Ok(Stage::Reached(Box::new(space), count))
    }
}

fn steps_for_the_states(extent: Extent) -> u64 {
    let sure_work = extent.work_for(extent.found as u64);
    if sure_work < FIRST_TURN.get() as u64 {
        return 0;
    }
    // The last turn must still be worth a fresh start.
    share_of(sure_work).min(DIAGRAM_STEPS / 4)
}

/// Far more than the list has had, but no more than it would need for all `count` states.
fn steps_for_a_question(extent: Extent, count: &BigUint) -> u64 {
    let generous = (STEPS_PER_WORK * extent.work as u64).max(FEWEST_STEPS.get() as u64);
    let listing = extent.work_for(count.to_u64().unwrap_or(u64::MAX));
    generous.min(share_of(listing)).min(DIAGRAM_STEPS / 4)
}

fn share_of(work: u64) -> u64 {
    work.saturating_mul(SHARE.get() as u64) / 100
}

fn given_up() -> String {
    format!(
        "decision diagrams were given up after {} steps; {} symbolic lets them go on",
        grouped(DIAGRAM_STEPS),
        Setting::Engine
    )
}

/// For a model that the symbolic engine was chosen for, and that is no network.
pub(super) fn no_network() -> Error {
    let message = "the symbolic engine needs a network of processes, in CCS or mCRL2";
    Error::input(message).help(format!("leave out {}", Setting::Engine))
}
