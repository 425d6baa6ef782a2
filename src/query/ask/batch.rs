//! The results of files that hold many questions: suites, and CAAL projects.

use super::compare::Compared;
use super::status::Status;
use crate::base::Error;
use crate::query::Verdict;

/// One suite, held against its snapshot.
pub(crate) struct SuiteResult {
    pub name: String,
    /// One for each line, and one for each record that is stale.
    pub cases: Vec<Case>,
    pub lines: usize,
    /// Whether its snapshot was written anew.
    pub recorded: bool,
}

pub(crate) struct Case {
    pub command: String,
    pub status: Status,
    /// How it differs from its record, or why it could not be run.
    pub message: String,
    /// Set when its result became its record.
    pub update: Option<Update>,
}

/// What a new record would otherwise accept in silence.
pub(crate) struct Update {
    /// The properties, or the relation, recorded as failing.
    pub failing: Vec<String>,
    pub changed: Vec<Change>,
}

/// A verdict that is no longer the recorded one.
#[derive(Clone)]
pub(crate) struct Change {
    pub name: String,
    pub was: bool,
    pub now: bool,
}

/// A property that a CAAL project stores.
pub(crate) enum ProjectResult {
    Formula(Box<Verdict>),
    Relation {
        processes: [String; 2],
        compared: Box<Compared>,
    },
    Faulty(Error),
}

impl ProjectResult {
    pub fn status(&self) -> Status {
        match self {
            ProjectResult::Formula(verdict) => Status::of(verdict.holds),
            ProjectResult::Relation { compared, .. } => Status::of(compared.comparison.holds()),
            ProjectResult::Faulty(error) => Status::of_error(error),
        }
    }
}
