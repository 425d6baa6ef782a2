//! How a model is read, what may be spent on it, and who hears how far the work has come.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::base::limits::{self, Budget};
use crate::lang::ModelOptions;

/// How a model is read. Where the command line has a flag of a method's name, they do the same.
///
/// A [`Model`](crate::Model) or a [`Machine`](crate::Machine) keeps the limit, the cancellation and
/// the listener for all later work on it.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct LoadOptions {
    pub(super) model: ModelOptions,
    pub(super) start: Option<String>,
    cancelled: Arc<AtomicBool>,
    listener: Option<Listener>,
}

impl LoadOptions {
    /// Makes this action and its co-action silent, whatever their arguments.
    pub fn hide(mut self, action: &str) -> Self {
        self.model.hide.push(action.into());
        self
    }

    /// Takes this action as the internal one.
    pub fn tau(mut self, action: &str) -> Self {
        self.model.tau = Some(action.into());
        self
    }

    /// Keeps only these propositions.
    pub fn observe(mut self, propositions: &[&str]) -> Self {
        self.model.observe = Some(propositions.iter().map(|&name| name.into()).collect());
        self
    }

    /// Gives a constant of the model another value.
    pub fn set(mut self, constant: &str, value: i64) -> Self {
        self.model.set.push(format!("{constant}={value}"));
        self
    }

    /// Starts in this process or state, as `PATH:START` does.
    pub fn start(mut self, start: &str) -> Self {
        self.start = Some(start.into());
        self
    }

    /// Gives up beyond this many states.
    pub fn max_states(mut self, states: usize) -> Self {
        self.model.max_states = Some(states);
        self
    }

    /// Gives up, with an error of the kind [`Limit`](crate::ErrorKind::Limit), soon after any
    /// thread has set `flag`.
    pub fn cancel_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancelled = flag;
        self
    }

    /// Calls `listener` now and then while a model is read or explored.
    pub fn on_progress(mut self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.listener = Some(Listener(Arc::new(AssertUnwindSafe(Box::new(listener)))));
        self
    }

    pub(super) fn budget(&self) -> Budget {
        let mut budget = Budget {
            max_states: self.model.max_states,
            listener: None,
            cancelled: self.cancelled.clone(),
        };
        if let Some(Listener(listener)) = self.listener.clone() {
            budget.listener = Some(Arc::new(move |progress| {
                (listener.0)(Progress::of(progress))
            }));
        }
        budget
    }
}

/// [`LoadOptions`] are promised to be unwind safe, and munu keeps no state in a listener.
#[derive(Clone)]
struct Listener(Arc<AssertUnwindSafe<Callback>>);

type Callback = Box<dyn Fn(Progress) + Send + Sync>;

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("Listener")
    }
}

/// How far the work on a model has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// A list of transitions is being read.
    #[non_exhaustive]
    Reading {
        /// The bytes read so far.
        bytes: u64,
        /// How many there are, where that is known.
        total: Option<u64>,
    },
    /// States are being explored.
    #[non_exhaustive]
    Exploring {
        /// The states found so far.
        states: usize,
        /// The transitions found so far.
        transitions: usize,
    },
    /// A network is being worked on as decision diagrams.
    #[non_exhaustive]
    Diagrams {
        /// The nodes that are stored.
        nodes: usize,
    },
}

impl Progress {
    fn of(progress: limits::Progress) -> Progress {
        match progress {
            limits::Progress::Reading { bytes, total } => Progress::Reading { bytes, total },
            limits::Progress::Exploring {
                states,
                transitions,
            } => Progress::Exploring {
                states,
                transitions,
            },
            limits::Progress::Diagrams { nodes } => Progress::Diagrams { nodes },
        }
    }
}
