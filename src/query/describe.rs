//! From a solved game to a [`Verdict`] with what was wished for.

use rustc_hash::FxHashMap;

use super::verdict::{Approximant, Conclusion, Detail, Reason, Run, Satisfying, Verdict, Wishes};
use crate::base::limits::APPROXIMANT_STATES;
use crate::base::{Error, Result, Setting, grouped};
use crate::engine::explicit::{Checked, tarski};
use crate::explain::evidence::{Line, Steps};
use crate::explain::strategy;
use crate::formula::Property;

/// `line` is the main line of the winner's strategy, if one was traced.
pub(super) fn describe(
    property: &Property,
    checked: &Checked,
    line: Option<&Line>,
    wishes: Wishes,
) -> Result<Verdict> {
    let lts = checked.lts;
    let mut verdict = Verdict::bare(property, checked.holds);

    if wishes.steps {
        verdict.approximants = Some(approximants(checked)?);
    }
    if wishes.states {
        let states = checked.satisfying().iter().collect();
        verdict.satisfying = Some(Satisfying {
            lts: lts.clone(),
            states,
        });
    }
    if lts.initial.len() > 1 && !checked.holds {
        verdict.false_in = Some(lts.state_name(checked.starts()[0].state));
    }
    if let Some(line) = line {
        verdict.reason = Some(reason(checked, line, wishes.detail, verdict.holds));
    }
    Ok(verdict)
}

fn reason(checked: &Checked, line: &Line, detail: Detail, holds: bool) -> Reason {
    let Steps { stem, cycle } = line.steps();
    let length = stem.len() + cycle.len();
    let says_nothing = length == 0 && detail == Detail::Brief;

    let mut run = None;
    let mut roots = checked.starts();
    if line.is_path() && detail.admits_run(length, holds) && !says_nothing {
        run = Some(Box::new(run_along(checked, line, detail)));

        // The run stands for the first root. If it is not the whole reason, the tree goes on from it.
        if line.complete {
            roots.remove(0);
        } else {
            (roots[0], _) = strategy::conclusion(checked, line);
        }
    }

    let mut tree = Vec::new();
    if detail == Detail::Full {
        tree = strategy::tree(checked, &roots);
    }
    Reason::Game { run, tree }
}

fn run_along(checked: &Checked, line: &Line, detail: Detail) -> Run {
    let lts = checked.lts;
    let start = line.start.state;
    let Steps { stem, cycle } = line.steps();
    let last = stem.last().map_or(start, |&(_, state)| state);

    let (position, words) = strategy::conclusion(checked, line);
    let conclusion = if !line.complete && detail == Detail::Full {
        None
    } else if position.state == last && cycle.is_empty() {
        Some(Conclusion::AtEnd(strategy::claim(checked, position)))
    } else {
        Some(Conclusion::OnTheWay(words))
    };

    Run {
        lts: lts.clone(),
        start,
        ends_in_deadlock: cycle.is_empty() && lts.is_explored(last) && lts.is_deadlock(last),
        stem,
        cycle,
        conclusion,
    }
}

/// Every set of Tarski's iteration. A fixpoint that stands for a `*` is called `Z1`, `Z2`, ….
fn approximants(checked: &Checked) -> Result<Vec<Approximant>> {
    let lts = checked.lts;
    let system = &checked.system;

    let cost_of_one = lts.state_count().max(system.nodes.len()).max(100);
    let (result, sets) = tarski::iterate(checked.arena(), APPROXIMANT_STATES / cost_of_one);
    if result.is_none() {
        return Err(too_many_approximants());
    }

    let mut variables: FxHashMap<_, String> = system.variables.iter().cloned().collect();
    let mut unnamed = 0;
    let mut approximants = Vec::new();
    for set in sets {
        let mut repetition_in = None;
        let variable = variables.entry(set.fixpoint).or_insert_with(|| {
            unnamed += 1;
            repetition_in = Some(system.describe(set.fixpoint, lts));
            format!("Z{unnamed}")
        });
        approximants.push(Approximant {
            variable: variable.clone(),
            repetition_in,
            nesting: set.nesting,
            round: set.round,
            states: set
                .states
                .iter()
                .map(|state| lts.state_name(state))
                .collect(),
            stable: set.stable,
        });
    }
    Ok(approximants)
}

fn too_many_approximants() -> Error {
    let limit = grouped(APPROXIMANT_STATES);
    let message = format!("the approximants are past the limit of {limit} states in all");
    let help = format!(
        "{} is for small models; leave it out to get the verdict",
        Setting::Steps
    );
    Error::limit(message).help(help)
}
