//! The functions of the public interface.

use crate::base::limits::Budget;
use crate::base::{Diagnostic, Files, Result};
use crate::engine::explicit::{self, Wanted};
use crate::explain::evidence::main_line;
use crate::explain::{self, Comparer, Judgement as Comparison};
use crate::formula::Formula;
use crate::lang::{Model, ModelOptions};
use crate::lts::{LabelId, Lts, StateId};
use crate::relation::{self, Question, Relation, Side};

/// How [`load`] reads a model. Each method does what the command line's flag of that name does.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct LoadOptions(ModelOptions);

impl LoadOptions {
    /// Makes this action and its co-action silent, whatever their arguments.
    pub fn hide(mut self, action: &str) -> Self {
        self.0.hide.push(action.into());
        self
    }

    /// Takes this action as the internal one.
    pub fn tau(mut self, action: &str) -> Self {
        self.0.tau = Some(action.into());
        self
    }

    /// Keeps only these propositions.
    pub fn observe(mut self, propositions: &[&str]) -> Self {
        self.0.observe = Some(propositions.iter().map(|&name| name.into()).collect());
        self
    }

    /// Gives a constant of a CCS file another value.
    pub fn set(mut self, constant: &str, value: i64) -> Self {
        self.0.set.push(format!("{constant}={value}"));
        self
    }

    /// Gives up beyond this many states.
    pub fn max_states(mut self, states: usize) -> Self {
        self.0.max_states = Some(states);
        self
    }
}

/// Reads and explores a model, named as on the command line: `PATH`, `PATH:START` or `:PROCESS`.
/// The warnings about it come with it. A timed automaton gives its time-abstract system, in which `delay` is any delay.
/// [`check`] follows its maximal runs; in a system made from it, as by [`reduce`], `delay` is a plain action.
///
/// ```
/// let options = munu::LoadOptions::default().set("N", 2).hide("get");
/// let (buffer, _warnings) = munu::load("models/buffers.ccs:Spec", &options)?;
/// assert!(munu::check(&buffer, &"<put><put>[put]ff and [put]<tau>tt".parse()?)?.holds());
/// # Ok::<(), munu::Error>(())
/// ```
///
/// # Errors
/// If it cannot be read, is malformed, or has more states than the options allow.
pub fn load(model: &str, options: &LoadOptions) -> Result<(Lts, Vec<Diagnostic>)> {
    let options = &options.0;
    let (budget, mut warnings) = (
        Budget {
            max_states: options.max_states,
            ..Budget::default()
        },
        Vec::new(),
    );
    let mut model = Model::open(model, &Files::default(), options, &budget, &mut warnings)?;
    options.check_settings(&Vec::from_iter(model.constants.keys().cloned()))?;
    options.check_names(&model.alphabet, &mut warnings);
    Ok((model.whole()?, warnings))
}

/// Whether a system satisfies a formula, and the run that shows it where there is one.
#[derive(Clone, Debug)]
pub struct Verdict {
    holds: bool,
    start: Option<StateId>,
    run: Option<[Vec<(String, StateId)>; 2]>,
    warnings: Vec<Diagnostic>,
}

impl Verdict {
    /// Whether all initial states satisfy the formula.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// Where the evidence is a path or a lasso: the initial state that it starts in.
    pub fn start(&self) -> Option<StateId> {
        self.start
    }

    /// Where the evidence is a path or a lasso: each action before the loop, with the state that it leads to.
    pub fn path(&self) -> Option<&[(String, StateId)]> {
        self.run.as_ref().map(|[path, _]| &path[..])
    }

    /// Where the evidence is a lasso: the steps that repeat after [`Verdict::path`].
    pub fn cycle(&self) -> Option<&[(String, StateId)]> {
        self.run
            .as_ref()
            .map(|[_, cycle]| &cycle[..])
            .filter(|cycle| !cycle.is_empty())
    }

    /// Actions and propositions of the formula that the system lacks, and the like.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// Checks `formula` on `lts`.
///
/// # Errors
/// If the formula needs data that munu does not evaluate, or a limit is reached.
pub fn check(lts: &Lts, formula: &Formula) -> Result<Verdict> {
    let checked = explicit::check(
        formula,
        lts,
        Wanted {
            strategy: true,
            all_states: false,
        },
        &Budget::default(),
    )?;
    let named = |steps: Vec<(LabelId, StateId)>| {
        steps
            .into_iter()
            .map(|(label, state)| (checked.lts.labels.name(label).into(), state))
            .collect()
    };
    let line = main_line(&checked).filter(|line| line.is_path());
    let (start, run) = line
        .map(|line| (line.start.state, line.steps().map(named)))
        .unzip();
    Ok(Verdict {
        holds: checked.holds,
        start,
        run,
        warnings: checked.system.warnings,
    })
}

/// Whether two systems are equivalent under `relation`.
///
/// # Errors
/// If a limit is reached.
pub fn compare(left: &Lts, right: &Lts, relation: Relation) -> Result<Comparison> {
    Comparer::new(left, right, &Budget::default())?.compare(Question {
        relation,
        below: None,
    })
}

/// Whether `specification` simulates `implementation`, or has all of its traces or failures.
/// For a bisimilarity this is [`compare`].
///
/// # Errors
/// If a limit is reached.
pub fn refines(
    implementation: &Lts,
    specification: &Lts,
    relation: Relation,
) -> Result<Comparison> {
    Comparer::new(implementation, specification, &Budget::default())?.compare(Question {
        relation,
        below: Some(Side::Left),
    })
}

/// The quotient of the reachable part under a bisimilarity, or its least deterministic form under
/// [`Relation::Trace`] and [`Relation::WeakTrace`].
///
/// # Errors
/// For any other relation, or if a limit is reached.
pub fn reduce(lts: &Lts, relation: Relation) -> Result<Lts> {
    relation::reduce(lts, relation, &Budget::default())
}

/// The formula that a system satisfies exactly when `lts` [`refines`] it.
///
/// # Errors
/// Unless the relation is strong or weak bisimilarity or a simulation, or if the initial states are unrelated.
pub fn characterize(lts: &Lts, relation: Relation) -> Result<Formula> {
    explain::characterize(lts, relation, &Budget::default())
}
