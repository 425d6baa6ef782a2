//! The answer about one property: its verdict, and whatever else was asked about it.

use crate::engine::zones::TimedStep;
use crate::explain::{Judgement, Trail};
use crate::formula::Property;
use crate::lang::Engine;
use crate::lts::{Lts, StateId};
use crate::relation::Relation;

/// What is wanted besides a verdict. It never changes the verdict.
#[derive(Clone, Copy, Default)]
pub(crate) struct Wishes {
    pub detail: Detail,
    /// Warnings about parts of the formula that hold for no good reason.
    pub advice: bool,
    /// The states that satisfy the formula.
    pub states: bool,
    /// The approximants of its fixpoints.
    pub steps: bool,
    /// The part of the model that makes the verdict.
    pub evidence: bool,
    /// A strategy that a certificate can store.
    pub proof: bool,
    /// That the states of a run have their numbers in the whole model, if that can be listed.
    pub numbers: bool,
}

/// How much of a reason is wanted.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Detail {
    #[default]
    None,
    /// For a failure, as much of its reason as fits a screen.
    Brief,
    /// For a failure its whole reason, and for a success the run that shows it.
    Run,
    /// The whole reason of either.
    Full,
}

impl Detail {
    /// Whether a property with this verdict gets the run that shows it.
    pub(super) fn admits_run(self, holds: bool) -> bool {
        self >= Detail::Run || self.admits_words(holds)
    }

    /// Whether it gets a reason that is no run.
    pub(super) fn admits_words(self, holds: bool) -> bool {
        self == Detail::Full || (self > Detail::None && !holds)
    }
}

/// What a property is called.
#[derive(Clone)]
pub(crate) struct Title {
    /// The formula, when the property has no name.
    pub name: String,
    pub formula: String,
    /// Whether the property is that the formula is false.
    pub refute: bool,
}

impl Title {
    pub fn of(property: &Property) -> Title {
        let formula = property.formula.headline();
        Title {
            name: property.name.clone().unwrap_or_else(|| formula.clone()),
            formula,
            refute: !property.expected,
        }
    }
}

pub(crate) struct Verdict {
    pub title: Title,
    /// Whether the formula has the truth that the property wants of it.
    pub holds: bool,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub engine: Engine,
    /// Of several initial states, one in which the formula is false.
    pub false_in: Option<String>,
    pub satisfying: Option<Satisfying>,
    pub approximants: Option<Vec<Approximant>>,
    pub reason: Option<Reason>,
}

impl Verdict {
    /// With nothing but the verdict, for a formula with this truth.
    pub(super) fn bare(property: &Property, truth: bool, engine: Engine) -> Verdict {
        Verdict {
            engine,
            title: Title::of(property),
            holds: truth == property.expected,
            false_in: None,
            satisfying: None,
            approximants: None,
            reason: None,
        }
    }
}

/// The states of a system in which a formula is true.
pub(crate) struct Satisfying {
    pub lts: Lts,
    pub states: Vec<StateId>,
}

/// One set in Tarski's iteration.
pub(crate) struct Approximant {
    pub variable: String,
    /// For the first set of a fixpoint that the user did not write: the formula that it stands in.
    pub repetition_in: Option<String>,
    /// How many iterations lie around this one.
    pub nesting: usize,
    pub round: usize,
    pub states: Vec<String>,
    /// Whether it equals the set before, and so is the fixpoint.
    pub stable: bool,
}

/// Why a formula has its truth. Each route of the planner has its own kind of reason.
pub(crate) enum Reason {
    /// The winner's strategy: its main line if that is a run, and the lines of a tree for the rest.
    Game {
        run: Option<Box<Run>>,
        tree: Vec<String>,
    },
    /// A timed run to a state that decides a reachability or an invariant.
    TimedRun {
        start: String,
        steps: Vec<TimedStep>,
    },
    /// No timed run reaches such a state.
    Unreachable,
    /// The formula describes a system, and the model was compared with that.
    Described {
        relation: Relation,
        judgement: Judgement,
    },
}

/// A path or a lasso that makes a verdict.
pub(crate) struct Run {
    pub trail: Trail,
    /// Whether a shorter run may have been missed, since the search for one was given up.
    pub may_be_long: bool,
    /// Whether nobody has asked for it, so that a long one is shown in short.
    pub is_brief: bool,
    /// What it shows. `None` when a tree takes the reason on from here.
    pub ending: Option<String>,
}
