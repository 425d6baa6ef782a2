//! Every limit, and the budget that long work answers to.
//!
//! `docs/limits.md` states the limits for users.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::diagnostic::{Error, Result};
use super::setting::Setting;
use super::text::grouped;

// Input

/// Levels of nesting in a formula, a process or an expression.
pub(crate) const NESTING: u32 = 2000;
/// Bytes of a file that is read whole, as every format but `.aut` is.
pub(crate) const TEXT_BYTES: u64 = 1 << 30;
/// Bytes of one line of an `.aut` file.
pub(crate) const LINE_BYTES: usize = 16 << 20;
/// States of a file that no transition touches.
pub(crate) const ISOLATED_STATES: usize = 10_000_000;
/// States, or transitions, of one system: they are numbered in 32 bits.
const INDEX: usize = 4_000_000_000;

// Formulas and processes

/// Subformulas, after macros and quantifiers are expanded.
pub(crate) const SUBFORMULAS: usize = 5_000_000;
/// Values that one quantifier or one range tries.
pub(crate) const SORT_VALUES: usize = 100_000;
/// Values that all the quantifiers within the modalities of one formula try.
pub(crate) const ACTION_INSTANCES: usize = 100_000_000;
/// Rounds in which the values of quantifiers lead to further values.
pub(crate) const PASSES: usize = 200;
/// Constructors and constants in one value.
pub(crate) const VALUE_SIZE: usize = 1000;
/// Bytes of the text of a value that a fixpoint's parameter has, on the typed route.
pub(crate) const PARAMETER_BYTES: usize = 20_000;
/// Instances of fixpoints with parameters.
pub(crate) const INSTANCES: usize = 1 << 18;
/// Process definitions unfolded with no action between them.
pub(crate) const UNFOLDINGS: usize = 20_000;
/// Components of an mCRL2 specification.
pub(crate) const COMPONENTS: usize = 10_000;
/// Variables of sums that one component keeps open in one step.
pub(crate) const OPEN_VARIABLES: usize = 1000;
/// Values that the open variables of one step take.
pub(crate) const SUM_VALUES: usize = 1_000_000;
/// Ways in which the actions of one step can communicate.
pub(crate) const PLANS: usize = 100_000;
/// Transitions of the automaton for an LTL formula.
pub(crate) const AUTOMATON: usize = 200_000;
/// Subformulas of a formula once its names are written out.
pub(crate) const EXPANSION: usize = 1_000_000;

// Evaluating mCRL2's data

/// Calls of functions that are under way at once.
pub(crate) const CALL_DEPTH: u32 = 500_000;
/// Further segments of stack, of 8 MB each, that one evaluation takes.
pub(crate) const STACK_SEGMENTS: u32 = 56;
/// Calls in a row of which each is all that is left of the one before.
pub(crate) const TAIL_CALLS: usize = 3_000_000;
/// Steps of one evaluation. A step is a call, or an element or a word of a number that is read.
pub(crate) const EVALUATION_STEPS: u64 = 100_000_000;
/// Bytes of new values that one evaluation makes.
pub(crate) const EVALUATION_BYTES: usize = 256 << 20;
/// Bits of a number.
pub(crate) const NUMBER_BITS: u64 = 1 << 20;
/// Different values, other than small integers.
pub(crate) const STORED_VALUES: usize = 250_000_000;
/// Values that are tried for the variables of one sum or quantifier.
pub(crate) const CANDIDATES: u64 = 10_000_000;
/// Values that are tried in search of a witness, where a quantifier has infinitely many.
pub(crate) const SAMPLES: u64 = 20_000;
/// Constructors that are tried one after another for the variables of one sum or quantifier.
pub(crate) const SPLITS: usize = 256;

// Decision diagrams

/// Nodes that are stored at once.
pub(crate) const DIAGRAM_NODES: usize = 14_000_000;
/// Local states of all the components of a network.
pub(crate) const LOCAL_STATES: usize = 200_000;
/// Moves between those, and the ways in which components can meet.
pub(crate) const EVENT_PARTS: usize = 5_000_000;
/// Steps for the reachable states, and again for each question, unless the user has chosen the engine.
pub(crate) const DIAGRAM_STEPS: u64 = 100_000_000;

// Output

/// States of an SVG picture.
pub(crate) const PICTURE_STATES: usize = 200;
/// Transitions of an SVG picture.
pub(crate) const PICTURE_TRANSITIONS: usize = 1000;
/// States in all the approximants that are listed for one check.
pub(crate) const APPROXIMANT_STATES: usize = 5_000_000;
/// Traces in one listing.
#[cfg(feature = "cli")]
pub(crate) const TRACES: usize = 100_000;

// Timed automata

/// Clocks of a timed network.
pub(crate) const CLOCKS: usize = 500;
/// Integer variables of a timed network.
pub(crate) const CELLS: usize = 100_000;
/// A constant that a clock is compared with or set to.
pub(crate) const CLOCK_CONSTANT: i64 = i32::MAX as i64;
/// Different constraints between two clocks.
pub(crate) const DIAGONALS: usize = 1000;
/// Turns of the loops on one edge.
pub(crate) const LOOP_TURNS: usize = 1_000_000;

// Work

/// Bytes of one request to the page's server.
#[cfg(feature = "page")]
pub(crate) const REQUEST_BYTES: usize = 8 << 20;
/// States that such a request may store.
#[cfg(feature = "page")]
pub(crate) const SERVED_STATES: usize = 500_000;
/// States that a search may store unless its [`Budget`] says otherwise.
pub(crate) const DEFAULT_STATES: usize = 10_000_000;
/// An allowance is worked out for at least this many states.
const FEWEST_STATES_ALLOWED: usize = 10_000;

/// Below this many elementary steps, starting threads costs more than it saves.
pub(crate) const PARALLEL_WORK: usize = 1 << 16;

/// Fails if the states or the transitions of `system` cannot be numbered.
pub(crate) fn check_numbering(system: &str, states: u64, transitions: usize) -> Result<()> {
    if states.max(transitions as u64) > INDEX as u64 {
        let limit = grouped(INDEX);
        let message = format!("{system} is past the limit of {limit} states or transitions");
        return Err(Error::limit(message));
    }
    Ok(())
}

/// How far a long task has come.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Progress {
    /// So many bytes of a file are read, of a total that is not always known.
    Reading { bytes: u64, total: Option<u64> },
    /// So much of a state space is found.
    Exploring { states: usize, transitions: usize },
    /// So many nodes of decision diagrams are stored.
    Diagrams { nodes: usize },
}

/// What long work may spend, who hears of its progress, and how it is called off.
#[derive(Clone, Default)]
pub(crate) struct Budget {
    /// `None` stands for [`DEFAULT_STATES`].
    pub max_states: Option<usize>,
    /// It may be called from any thread.
    pub listener: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    /// Once this is set, the work fails at its next [`poll`](Budget::poll).
    pub cancelled: Arc<AtomicBool>,
}

impl Budget {
    /// How many states a search may store.
    pub fn states(&self) -> usize {
        self.max_states.unwrap_or(DEFAULT_STATES).min(INDEX)
    }

    /// The same for work that may store no more than so many `states`.
    pub fn at_most(&self, states: usize) -> Budget {
        Budget {
            max_states: Some(states.min(self.states())),
            ..self.clone()
        }
    }

    /// Fails once the work has been called off.
    pub fn poll(&self) -> Result<()> {
        if self.cancelled.load(Ordering::Relaxed) {
            return Err(Error::limit("the work was cancelled"));
        }
        Ok(())
    }

    /// Tells the listener, and fails once the work has been called off.
    pub fn report(&self, progress: Progress) -> Result<()> {
        if let Some(listener) = &self.listener {
            listener(progress);
        }
        self.poll()
    }

    /// `per_state` for each state allowed. A low limit of states bounds the model, not the work
    /// on it.
    pub fn allowance(&self, per_state: usize) -> usize {
        let states = self.states().max(FEWEST_STATES_ALLOWED);
        states.saturating_mul(per_state).min(INDEX)
    }

    /// Fails if `used` of `what` is more than its allowance, or the work has been called off.
    pub fn afford(&self, used: usize, per_state: usize, what: &str) -> Result<()> {
        let allowed = self.allowance(per_state);
        if used > allowed {
            return Err(exceeded(allowed, what));
        }
        self.poll()
    }
}

/// The error for a store that has outgrown its allowance.
pub(crate) fn exceeded(allowed: usize, what: &str) -> Error {
    let message = format!("stopped at the limit of {} {what}", grouped(allowed));
    let help = format!("raise {} to go on", Setting::MaxStates);
    Error::limit(message).help(help)
}
