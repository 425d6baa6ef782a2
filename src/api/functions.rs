//! Questions about finished systems.

use super::comparison::Comparison;
use super::model::Model;
use super::options::LoadOptions;
use super::verdict::{Verdict, WISHES};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Result};
use crate::formula::{Formula, Translation};
use crate::lts::Lts;
use crate::query::plan::assertion;
use crate::query::{Criterion, Wishes};
use crate::relation::Relation;
use crate::{explain, relation};

/// Reads and explores a model, named as on the command line: `PATH`, `PATH:START` or `:PROCESS`.
/// The warnings about it come with it. [`Model`] explores only as far as a question needs.
///
/// A timed automaton gives its time-abstract system, in which `delay` is any delay. [`check`]
/// follows its maximal runs; in a system made from it, as by [`reduce`], `delay` is a plain action.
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
    let mut model = Model::open(model, options)?;
    Ok((model.lts()?, model.warnings().to_vec()))
}

/// Checks `formula` on `lts`. Unlike [`Model::check`], it does not warn of parts that hold vacuously.
///
/// # Errors
/// If the formula needs data that munu does not evaluate, or a limit is reached.
pub fn check(mut lts: &Lts, formula: &Formula) -> Result<Verdict> {
    let wishes = Wishes {
        advice: false,
        ..WISHES
    };
    Verdict::decide(
        &assertion(formula),
        &Translation::default(),
        wishes,
        &mut lts,
        &Budget::default(),
    )
}

/// Whether two systems are equivalent under `relation`.
///
/// # Errors
/// If a limit is reached.
pub fn compare(left: &Lts, right: &Lts, relation: Relation) -> Result<Comparison> {
    decide(relation.into(), [left, right])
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
    decide(
        Criterion::preorder(relation),
        [implementation, specification],
    )
}

fn decide(criterion: Criterion, mut systems: [&Lts; 2]) -> Result<Comparison> {
    Comparison::decide(criterion, systems.each_mut(), &Budget::default())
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
/// Unless the relation is strong or weak bisimilarity or a simulation, or if the initial states
/// are unrelated.
pub fn characterize(lts: &Lts, relation: Relation) -> Result<Formula> {
    explain::characterize(lts, relation, &Budget::default())
}
