//! Each answer as one JSON object. Its keys are a promise: add to them, and change none.

use serde_json::{Value, json};

use super::exact::whole_number;
use super::{classes, pairs};
use crate::explain::{Stride, Trail};
use crate::lang::Engine;
use crate::lts::{LabelId, Lts, StateId};
use crate::print::{comparison, verdict, verification};
use crate::query::ask::batch::{Case, ProjectResult, SuiteResult};
use crate::query::ask::check::{Outcome, Results};
use crate::query::ask::compare::Compared;
use crate::query::ask::convert::{Converted, Origin, Size};
use crate::query::ask::info::Info;
use crate::query::ask::pairs::{CheckedPairs, Greatest};
use crate::query::ask::spectrum::Spectrum;
use crate::query::ask::traces::{Trace, TraceList};
use crate::query::ask::{Answer, Status};
use crate::query::verdict::{Approximant, Reason};
use crate::query::verification::Verification;
use crate::query::{Finding, Verdict};
use crate::relation::rules::Pair;

pub(crate) fn json(answer: &Answer) -> Value {
    match answer {
        Answer::Check(results) => check(results),
        Answer::Compare(compared) => compare(compared),
        Answer::Spectrum(found) => spectrum(found),
        Answer::Characterize(found) => {
            json!({ "relation": found.relation.name(), "formula": found.formula })
        }
        Answer::Convert(converted) => convert(converted),
        Answer::Info(found) => info(found),
        Answer::Traces(list) => traces(list),
        Answer::Accepts(found) => {
            json!({ "holds": found.stuck_at.is_none(), "followed": found.followed })
        }
        Answer::FindClasses(found) => classes::json(found),
        Answer::FindPairs(found) => greatest(found),
        Answer::CheckPairs(found) => checked_pairs(found),
        Answer::Verify(found) => verify(found),
        Answer::Suites(found) => suites(found),
        Answer::Project(results) => {
            let results: Vec<Value> = results.iter().map(project_result).collect();
            json!({ "results": results })
        }
    }
}

fn check(results: &Results) -> Value {
    let mut entries = Vec::new();
    for outcome in &results.outcomes {
        entries.push(match outcome {
            Outcome::Decided(found) => property(found),
            Outcome::Open(title, error) => json!({
                "name": title.name,
                "formula": title.formula,
                "holds": null,
                "error": error.diagnostic(),
            }),
        });
    }

    let mut object = json!({ "results": entries });
    let engines = results.verdicts().map(|verdict| verdict.engine);
    if let Some(engine) = engines.max_by_key(|&engine| engine == Engine::Symbolic) {
        object["engine"] = json!(engine);
    }
    if let Some(remark) = &results.remark {
        object["process"] = json!(remark.process);
    }
    if let Some(error) = results.gravest_error() {
        object["error"] = json!(error.diagnostic());
    }
    object
}

fn property(found: &Verdict) -> Value {
    let title = &found.title;
    let mut object = json!({ "name": title.name, "formula": title.formula, "holds": found.holds });
    if title.refute {
        object["refute"] = json!(true);
    }
    if let Some(satisfying) = &found.satisfying {
        object["states"] = json!(verdict::satisfying_names(satisfying));
    }
    if let Some(approximants) = &found.approximants {
        object["steps"] = approximants.iter().map(approximant).collect();
    }
    if let Some(start) = &found.false_in {
        object["start"] = json!(start);
    }

    object["engine"] = json!(found.engine);
    add_run(&mut object, found.reason.as_ref());
    let explanation = verdict::explanation(found);
    if !explanation.is_empty() {
        object["explanation"] = json!(explanation);
    }
    object
}

fn approximant(set: &Approximant) -> Value {
    json!({ "variable": set.variable, "round": set.round, "states": set.states })
}

fn add_run(object: &mut Value, reason: Option<&Reason>) {
    match reason {
        Some(Reason::Game { run: Some(run), .. }) => {
            add_trail(object, &run.trail);
            if run.may_be_long {
                object["shortest"] = json!(false);
            }
        }
        Some(Reason::TimedRun { steps, .. }) => {
            object["path"] = steps.iter().map(|step| step.action.as_str()).collect();
            object["via"] = json!(vec![Value::Null; steps.len()]);
            object["delays"] = steps.iter().map(|step| step.delay.as_str()).collect();
        }
        _ => {}
    }
}

fn add_trail(object: &mut Value, trail: &Trail) {
    let lts = &trail.lts;
    object["start"] = json!(lts.state_name(trail.start));
    object["path"] = actions(&trail.stem, lts);
    object["via"] = causes(&trail.along_stem(), lts);
    if !trail.cycle.is_empty() {
        object["loop"] = actions(&trail.cycle, lts);
        object["loop_via"] = causes(&trail.along_cycle(), lts);
    }
}

fn actions(steps: &[(LabelId, StateId)], lts: &Lts) -> Value {
    steps
        .iter()
        .map(|&(label, _)| lts.labels.name(label))
        .collect()
}

/// For each step its handshake or hidden action, or null.
fn causes(strides: &[Stride], lts: &Lts) -> Value {
    strides
        .iter()
        .map(|&(source, step)| json!(lts.happening(source, step).via))
        .collect()
}

fn compare(compared: &Compared) -> Value {
    let found = &compared.comparison;
    let mut object = json!({
        "relation": found.criterion.relation.name(),
        "preorder": found.criterion.below.is_some(),
        "holds": found.holds(),
        "explanation": comparison::explanation(found),
        "engine": found.engine,
    });

    if let Some(depth) = found.up_to {
        object["up_to"] = json!(depth);
    }
    if let Some(distinction) = found.distinction() {
        object["formula"] = json!(compared.formula);
        object["holds_in"] = json!(distinction.holds_in);
        object["depth"] = json!(distinction.depth);
        if let Some(trace) = &distinction.trace {
            object["trace"] = json!(trace);
        }
        if let Some(trail) = &distinction.trail {
            add_trail(&mut object, trail);
        }
    }
    match &found.finding {
        Finding::TimedBisimulation(_) => object["play"] = Value::Null,
        Finding::TimedPlay(play) => object["play"] = json!(play),
        Finding::Systems(_) => {}
    }
    object
}

fn spectrum(found: &Spectrum) -> Value {
    let mut entries = Vec::new();
    for row in &found.rows {
        let implies: Vec<&str> = row.implies.iter().map(|coarser| coarser.name()).collect();
        entries.push(json!({
            "relation": row.relation.name(),
            "holds": row.holds(),
            "left_below": row.below[0],
            "right_below": row.below[1],
            "implies": implies,
        }));
    }

    let mut object = json!({ "relations": entries });
    if let Some(failure) = &found.coarsest_failure {
        object["coarsest_failure"] = compare(failure);
    }
    object
}

fn size(size: Size) -> Value {
    json!({ "states": size.states, "transitions": size.transitions })
}

fn convert(converted: &Converted) -> Value {
    let written = size(Size::of(&converted.lts));
    let mut object = match converted.origin {
        Origin::StateSpace | Origin::Diagram => written,
        Origin::Quotient { relation, before } => {
            json!({ "relation": relation.name(), "before": size(before), "after": written })
        }
    };
    if let Some(members) = &converted.members {
        object["classes"] = classes::named_blocks(&members.classes, &members.original);
    }
    object
}

fn info(found: &Info) -> Value {
    let mut object = json!({});
    if let Some(census) = &found.system {
        object = json!({
            "states": whole_number(&census.states),
            "transitions": whole_number(&census.transitions),
            "deadlocks": whole_number(&census.deadlocks),
            "unreachable": census.unreachable,
            "initial": census.initial,
            "actions": census.actions,
            "propositions": census.propositions,
            "engine": census.engine,
        });
    }
    for &(name, number) in found.parts.iter().flatten() {
        object[name] = json!(number);
    }
    object
}

fn traces(list: &TraceList) -> Value {
    let entries: Vec<Value> = list.traces.iter().map(trace).collect();
    let mut object = json!({ "traces": entries });
    if let Some(kripke) = &list.kripke {
        object["proposition_traces"] = kripke.iter().map(trace).collect();
    }
    object
}

fn trace(found: &Trace) -> Value {
    let mut object = if found.propositions.is_empty() {
        json!({ "actions": found.actions })
    } else {
        json!({ "propositions": found.propositions })
    };
    object["deadlock"] = json!(found.deadlock);
    object["diverges"] = json!(found.divergence);
    object["repeats_from"] = json!(found.repeats_from);
    object
}

fn named_pairs(pairs: &[Pair], lts: &Lts) -> Value {
    pairs
        .iter()
        .map(|pair| json!(pair.map(|state| lts.state_name(state))))
        .collect()
}

fn greatest(found: &Greatest) -> Value {
    let mut object = json!({
        "relation": found.relation.name(),
        "pairs": named_pairs(&found.pairs, &found.lts),
    });
    if let Some(rounds) = &found.rounds {
        object["steps"] = rounds
            .iter()
            .map(|round| named_pairs(&round.standing, &found.lts))
            .collect();
    }
    object["relates_initial_states"] = json!(found.relates_initial_states);
    object
}

fn checked_pairs(found: &CheckedPairs) -> Value {
    json!({
        "relation": found.relation.name(),
        "holds": found.fault.is_none(),
        "relates_initial_states": found.relates_initial_states,
        "explanation": pairs::explanation(found),
    })
}

fn verify(found: &Verification) -> Value {
    json!({
        "holds": found.flaw.is_none(),
        "claims": verification::claims(found),
        "notes": verification::notes(found),
        "fault": verification::flaw(found),
    })
}

fn suites(found: &[SuiteResult]) -> Value {
    let mut results = Vec::new();
    for suite in found {
        results.extend(suite.cases.iter().map(|found| case(&suite.name, found)));
    }
    json!({ "results": results })
}

fn case(suite: &str, found: &Case) -> Value {
    let mut object = json!({
        "suite": suite,
        "command": found.command,
        "holds": found.status == Status::Yes,
        "explanation": found.message,
    });

    if let Some(update) = &found.update {
        let changes = update.changed.iter();
        object["failing"] = json!(update.failing);
        object["changed"] = changes
            .map(|change| json!({ "name": change.name, "was": change.was, "now": change.now }))
            .collect();
    }
    object
}

fn project_result(result: &ProjectResult) -> Value {
    match result {
        ProjectResult::Formula(found) => property(found),
        ProjectResult::Relation {
            processes: [left, right],
            compared,
        } => {
            let mut object = compare(compared);
            object["left"] = json!(left);
            object["right"] = json!(right);
            object
        }
        ProjectResult::Faulty(error) => json!({ "holds": null, "error": error.diagnostic() }),
    }
}
