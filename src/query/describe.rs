//! From a solved game to a [`Verdict`] with what was wished for.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::verdict::{Approximant, Detail, Reason, Run, Satisfying, Verdict, Wishes};
use crate::base::limits::APPROXIMANT_STATES;
use crate::base::{Error, Result, Setting, grouped};
use crate::engine::explicit::{Checked, tarski};
use crate::engine::symbolic::{Solved, StateSpace};
use crate::explain::Trail;
use crate::explain::evidence::symbolic::{Replayed, main_play, replay};
use crate::explain::evidence::{Line, Steps};
use crate::explain::strategy::{self, Fact, Reached, Root, Ruling, Sweep};
use crate::formula::Property;
use crate::lang::Engine;

/// The lines of a tree that nobody has asked for, and of one that was.
const BRIEF_LINES: usize = 12;
const MOST_LINES: usize = 40;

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
    if wishes.detail.admits_run(verdict.holds) {
        verdict.reason = Some(reason(checked, line, wishes.detail, verdict.holds));
    }
    Ok(verdict)
}

fn reason(checked: &Checked, line: Option<&Line>, detail: Detail, holds: bool) -> Reason {
    let Some(line) = line else {
        let mut words = "the reason is too large to work out".to_string();
        if detail == Detail::Brief {
            words += &format!(" at once; {} goes further", Setting::Explain);
        }
        let tree = vec![words];
        return Reason::Game { run: None, tree };
    };

    let ruling = checked.ruling();
    let mut roots: Vec<Root> = checked.starts().into_iter().map(Root::Initial).collect();
    let mut run = None;
    if line.is_path() {
        let end = line.in_last_state()[0].state;
        let is_deadlock = checked.lts.is_explored(end) && checked.lts.is_deadlock(end);
        run = Some(run_along(ruling, line, is_deadlock, detail));

        // The run stands for the first root. If it is not the whole reason, the tree goes on from it.
        if line.complete {
            roots.remove(0);
        } else {
            roots[0] = Root::AfterRun(strategy::sequel(ruling, line));
        }
    } else {
        roots[0] = Root::Initial(strategy::opening(ruling, line));
    }

    let mut tree = Vec::new();
    if detail.admits_words(holds) {
        let most_lines = if detail == Detail::Brief {
            BRIEF_LINES
        } else {
            MOST_LINES
        };
        tree = strategy::tree(checked, &roots, most_lines);
    }
    Reason::Game { run, tree }
}

fn run_along(ruling: Ruling, line: &Line, is_deadlock: bool, detail: Detail) -> Box<Run> {
    let Steps { stem, cycle } = line.steps();
    Box::new(Run {
        trail: Trail {
            lts: ruling.lts.clone(),
            start: line.start.state,
            stem,
            cycle,
        },
        may_be_long: line.may_be_long,
        is_brief: detail == Detail::Brief,
        ending: line
            .complete
            .then(|| strategy::ending(ruling, line, is_deadlock)),
    })
}

/// The same for a verdict of the symbolic engine. Its reason is a run, a sentence, or both.
pub(super) fn describe_solved(
    property: &Property,
    space: &StateSpace,
    solved: &Solved,
    detail: Detail,
) -> Result<Verdict> {
    let mut verdict = Verdict::bare(property, solved.holds, Engine::Symbolic);
    if !detail.admits_run(verdict.holds) {
        return Ok(verdict);
    }

    let play = main_play(space, solved)?;
    let replayed = replay(space, &solved.system, &play)?;
    let line = &replayed.line;
    let ruling = Ruling {
        system: &solved.system,
        lts: &replayed.lts,
        holds: solved.holds,
    };

    let mut run = None;
    if line.is_path() {
        run = Some(run_along(ruling, line, replayed.ends_in_deadlock, detail));
    }
    let mut tree = Vec::new();
    if !line.complete && detail.admits_words(verdict.holds) {
        tree.push(space.work(|| Ok(beyond_the_run(ruling, &replayed, space)))?);
    }
    verdict.reason = Some(Reason::Game { run, tree });
    Ok(verdict)
}

/// What is the case where a line on diagrams ends, and the loser has a choice.
fn beyond_the_run(ruling: Ruling, replayed: &Replayed, space: &StateSpace) -> String {
    let line = &replayed.line;
    let (position, place, reached) = if line.is_path() {
        (strategy::sequel(ruling, line), "there", Reached::FromThere)
    } else {
        (
            strategy::opening(ruling, line),
            "at the start",
            Reached::FromTheStart,
        )
    };
    let fact = Fact::of(ruling, position.node);

    if let Some(sweep) = Sweep::at(ruling, position.node) {
        let states = space.count(&space.onward(&replayed.end, sweep.steps, space.reachable()));
        if states > BigUint::from(1u8) {
            let sentence = sweep.sentence(&grouped(states), reached);
            if sweep.is_whole && reached == Reached::FromTheStart {
                return sentence;
            }
            return format!("{fact} {place}: {sentence}");
        }
    }
    format!("{fact} {place}, whichever way the model goes on")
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
