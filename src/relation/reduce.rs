//! The smallest system that is related to a given one.

use super::implied::without_implied_steps;
use super::kinds::Relation;
use super::quotient::Quotient;
use super::subsets::Subsets;
use crate::base::limits::Budget;
use crate::base::{Error, Result};
use crate::lts::{Lts, Names};

/// The quotient of the reachable part, or under a trace relation its least deterministic form.
pub(crate) fn reduce(lts: &Lts, relation: Relation, budget: &Budget) -> Result<Lts> {
    match relation {
        Relation::Bisim | Relation::BranchingBisim | Relation::DpBranchingBisim => {
            reachable_quotient(lts, relation, budget)
        }
        Relation::WeakBisim => {
            let quotient = reachable_quotient(lts, relation, budget)?;
            without_implied_steps(&quotient, budget)
        }
        Relation::Trace | Relation::WeakTrace => least_deterministic(lts, relation, budget),
        _ => {
            let error = Error::input(format!("munu does not reduce by {relation}"));
            let help =
                "use bisim, branching-bisim, dpbranching-bisim, weak-bisim, trace or weak-trace";
            Err(error.help(help))
        }
    }
}

fn reachable_quotient(lts: &Lts, relation: Relation, budget: &Budget) -> Result<Lts> {
    let quotient = Quotient::of(&lts.reachable_part(), relation, budget)?;
    Ok(quotient.lts)
}

/// The subset construction, minimised. Deterministic systems with the same traces are bisimilar.
fn least_deterministic(lts: &Lts, relation: Relation, budget: &Budget) -> Result<Lts> {
    let smaller = reachable_quotient(lts, relation.finer_bisimilarity(), budget)?;
    let deterministic = Subsets::new(&smaller, relation.strength(), budget).determinise()?;

    let mut least = reachable_quotient(&deterministic, Relation::Bisim, budget)?;
    least.names = Names::Numbers(0);
    Ok(least)
}
