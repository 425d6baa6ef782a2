//! From a solved game to a [`Verdict`] with what was wished for.

use rustc_hash::FxHashMap;

use super::verdict::{Approximant, Conclusion, Detail, Reason, Run, Satisfying, Verdict, Wishes};
use crate::base::limits::APPROXIMANT_STATES;
use crate::base::{Error, Result, Setting, grouped};
use crate::engine::explicit::{Checked, tarski};
use crate::engine::symbolic::{Solved, StateSpace};
use crate::explain::evidence::symbolic::{main_play, replay};
use crate::explain::evidence::{Line, Steps};
use crate::explain::strategy::{self, Ruling};
use crate::formula::Property;
use crate::lang::Engine;

/// `line` is the main line of the winner's strategy, if one was traced.
pub(super) fn describe(
    property: &Property,
    checked: &Checked,
    line: Option<&Line>,
    wishes: Wishes,
) -> Result<Verdict> {
    let lts = checked.lts;
    let mut verdict = Verdict::bare(property, checked.holds, Engine::Explicit);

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
        let mut along = run_along(checked.ruling(), line);
        if !line.complete && detail == Detail::Full {
            along.conclusion = None;
        }
        run = Some(Box::new(along));

        // The run stands for the first root. If it is not the whole reason, the tree goes on from it.
        if line.complete {
            roots.remove(0);
        } else {
            (roots[0], _) = strategy::conclusion(checked.ruling(), line);
        }
    }

    let mut tree = Vec::new();
    if detail == Detail::Full {
        tree = strategy::tree(checked, &roots);
    }
    Reason::Game { run, tree }
}

fn run_along(ruling: Ruling, line: &Line) -> Run {
    let lts = ruling.lts;
    let start = line.start.state;
    let Steps { stem, cycle } = line.steps();
    let last = stem.last().map_or(start, |&(_, state)| state);

    let (position, words) = strategy::conclusion(ruling, line);
    let conclusion = if position.state == last && cycle.is_empty() {
        Conclusion::AtEnd(strategy::claim(ruling, position))
    } else {
        Conclusion::OnTheWay(words)
    };

    Run {
        lts: lts.clone(),
        start,
        ends_in_deadlock: cycle.is_empty() && lts.is_explored(last) && lts.is_deadlock(last),
        may_be_long: false,
        stem,
        cycle,
        conclusion: Some(conclusion),
    }
}

/// The same for a verdict of the symbolic engine. Its reason is a run, or else one sentence.
pub(super) fn describe_solved(
    property: &Property,
    space: &StateSpace,
    solved: &Solved,
    detail: Detail,
) -> Result<Verdict> {
    let mut verdict = Verdict::bare(property, solved.holds, Engine::Symbolic);
    if !detail.admits_run(0, verdict.holds) {
        return Ok(verdict);
    }

    let play = main_play(space, solved)?;
    let says_nothing = play.length() == 0 && detail == Detail::Brief;
    if !detail.admits_run(play.length(), verdict.holds) || says_nothing {
        return Ok(verdict);
    }

    let replayed = replay(space, &solved.system, &play)?;
    let ruling = Ruling {
        system: &solved.system,
        lts: &replayed.lts,
        holds: solved.holds,
    };
    let mut run = None;
    let mut tree = Vec::new();
    if replayed.line.is_path() {
        let mut along = run_along(ruling, &replayed.line);
        along.ends_in_deadlock = along.cycle.is_empty() && replayed.ends_in_deadlock;
        along.may_be_long = !play.is_shortest;
        run = Some(Box::new(along));
    } else if detail == Detail::Full {
        let states = space.work(|| Ok(space.count(space.reachable())))?;
        tree.push(format!(
            "no single run shows this; it was decided for all {} states at once",
            grouped(states)
        ));
    }
    verdict.reason = Some(Reason::Game { run, tree });
    Ok(verdict)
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
