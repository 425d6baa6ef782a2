//! What every reader yields.

use std::fmt;

use super::timed::Automata;
use crate::base::Diagnostic;
use crate::lts::{Constants, Lts};
use crate::network::{Blueprint, Exploration};

/// A model as it was read. Nothing of it has been explored.
pub(crate) struct Model {
    pub behaviour: Behaviour,
    pub facts: Facts,
}

/// The forms that the engines take.
pub(crate) enum Behaviour {
    /// Its transitions were listed. The options have been applied to them.
    Listed(Lts),
    /// Processes. The options are to be applied to each part that is explored.
    Network(Box<dyn Exploration>, Blueprint),
    /// The options have been applied to its events, and are yet to be to its delays.
    Timed(Box<Automata>),
}

/// What a model's text says besides its behaviour.
#[derive(Default)]
pub(crate) struct Facts {
    /// Which process was taken, when none was named.
    pub remark: Option<Remark>,
    /// The constants of CCS, with their values.
    pub constants: Constants,
    /// The constants that an option may set.
    pub settable: Vec<String>,
    /// The processes of its file that take no parameters.
    pub starts: Vec<String>,
    /// The channels and propositions before hiding, if an option names any.
    pub vocabulary: Vec<String>,
    /// A warning about what its file has, and no file written from it will.
    pub loss_on_writing: Option<Diagnostic>,
}

/// That a file has several processes, and its last one was taken.
#[derive(Clone, Debug)]
pub(crate) struct Remark {
    pub process: String,
    pub path: String,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{} is the last definition in {}",
            self.process, self.path
        )
    }
}
