//! Verdicts, and the runs that show them.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::networks::Sample;
use crate::base::limits::Budget;
use crate::base::{ErrorKind, with_lowered_thresholds};
use crate::formula::{Formula, Translation};
use crate::lang::Engine;
use crate::lts::{Lts, StateId};
use crate::query::plan::assertion;
use crate::query::verdict::{Reason, Run};
use crate::query::{Detail, Planner, Space, Verdict, Wishes};
use crate::testing;

/// Formulas of the kinds that the random ones lack.
const TEMPORAL: [&str; 10] = [
    "ltl G ({a} => F {b})",
    "ltl G F {a}",
    "ltl F G not {b}",
    "ltl (G F {a}) => (G F {b})",
    "ltl p U {b}",
    "ctl AG EF p",
    "ctl AF p",
    "ctl E[not p U AG p]",
    "nu X(n: Nat = 0). val(n < 3) and [a]X(n + 1) and [b]X(0) and [-a,b]X(n)",
    "mu X(odd: Bool = false). (val(odd) and p) or <a>X(!odd) or <tau>X(odd)",
];

fn check(formula: &Formula, model: &mut impl Space) -> Verdict {
    let translation = Translation::default();
    let budget = Budget::default();
    let wishes = Wishes {
        detail: Detail::Full,
        advice: true,
        ..Wishes::default()
    };
    let mut planner = Planner::new(&translation, wishes, &budget);
    planner.check(&assertion(formula), model).unwrap()
}

/// A formula about `a`, `b` and `p`. In mCRL2 two of the model's own labels stand for the actions.
fn random_formula(rng: &mut Rng, sample: &Sample, lts: &Lts) -> Formula {
    if sample.file.ends_with(".ccs") {
        let text = match rng.u8(0..6) {
            0 => testing::pick(rng, &TEMPORAL).into(),
            _ => testing::property(rng),
        };
        return Formula::parse(&text).unwrap();
    }

    let names: Vec<&str> = lts.labels.ids().map(|id| lts.labels.name(id)).collect();
    let labels = [0, 1].map(|_| format!("\"{}\"", testing::pick(rng, &names)));
    let mut text = String::new();
    for piece in testing::property(rng).split_inclusive(|c: char| !c.is_alphanumeric()) {
        let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
        text += match word {
            "a" => &labels[0],
            "b" => &labels[1],
            "p" => "<tau>tt",
            other => other,
        };
        text += &piece[word.len()..];
    }
    Formula::parse(&text).unwrap()
}

fn run_of(verdict: &Verdict) -> Option<&Run> {
    match &verdict.reason {
        Some(Reason::Game { run, .. }) => run.as_deref(),
        _ => None,
    }
}

/// Follows the run through the whole system, by the names of its labels and states.
fn assert_is_a_run_of(run: &Run, lts: &Lts) {
    let mut here = BTreeSet::from([lts.initial[0]]);
    for &(label, state) in run.trail.stem.iter().chain(&run.trail.cycle) {
        let mut next: BTreeSet<StateId> = BTreeSet::new();
        for &source in &here {
            for (action, target) in lts.transitions(source) {
                let is_named_so = lts.state_name(target) == run.trail.lts.state_name(state);
                if action == run.trail.lts.labels.name(label) && is_named_so {
                    next.insert(target);
                }
            }
        }
        assert!(!next.is_empty(), "a step of the run is not in the model");
        here = next;
    }

    let end_of_stem = run
        .trail
        .stem
        .last()
        .map_or(run.trail.start, |&(_, state)| state);
    match run.trail.cycle.last() {
        Some(&(_, end_of_cycle)) => assert_eq!(end_of_cycle, end_of_stem),
        None => {
            let says_deadlock = run
                .ending
                .iter()
                .any(|words| words.contains("it is a deadlock"));
            assert!(!says_deadlock || here.iter().any(|&end| lts.is_deadlock(end)));
        }
    }
}

#[test]
fn a_verdict_on_diagrams_is_that_on_the_list() {
    let (mut paths, mut lassos, mut planned_on_diagrams) = (0, 0, 0);
    testing::for_seeds_on_all_paths(150, |rng| {
        let (sample, lts) = Sample::listed(rng);
        let mut chosen = sample.open(Some(Engine::Symbolic)).unwrap();
        for _ in 0..4 {
            let formula = random_formula(rng, &sample, &lts);
            let expected = check(&formula, &mut &lts).holds;

            let verdict = check(&formula, &mut chosen);
            assert_eq!(verdict.engine, Engine::Symbolic);
            assert_eq!(verdict.holds, expected, "{formula} on {sample:?}");
            if let Some(run) = run_of(&verdict) {
                assert_is_a_run_of(run, &lts);
                paths += usize::from(run.trail.cycle.is_empty() && !run.trail.stem.is_empty());
                lassos += usize::from(!run.trail.cycle.is_empty());
            }

            let planned = check(&formula, &mut sample.open(None).unwrap());
            assert_eq!(planned.holds, expected, "{formula} on {sample:?}");
            planned_on_diagrams += usize::from(planned.engine == Engine::Symbolic);
        }
    });
    assert!(paths > 50 && lassos > 20, "{paths} paths, {lassos} lassos");
    assert!(planned_on_diagrams > 10, "{planned_on_diagrams}");
}

#[test]
fn a_run_that_breaks_an_invariant_is_a_shortest_one_or_says_that_it_may_not_be() {
    let invariants = ["Inv(<->tt)", "Inv(not p)", "Inv([b][b]ff)", "[-*.a.-*.b]ff"];
    let (mut shortest, mut doubtful) = (0, 0);
    testing::for_seeds_on_all_paths(150, |rng| {
        let sample = Sample::ccs(rng);
        let formula = Formula::parse(testing::pick(rng, &invariants)).unwrap();
        let lts = sample.list().unwrap();
        let listed = check(&formula, &mut &lts);
        if listed.holds {
            return;
        }

        let verdict = check(&formula, &mut sample.open(Some(Engine::Symbolic)).unwrap());
        let run = run_of(&verdict).unwrap();
        assert_is_a_run_of(run, &lts);
        if run.may_be_long {
            doubtful += 1;
        } else {
            let length = run_of(&listed).unwrap().trail.stem.len();
            assert_eq!(run.trail.stem.len(), length, "{formula} on {sample:?}");
            shortest += 1;
        }
    });
    assert!(shortest > 50 && doubtful > 3, "{shortest}, {doubtful}");
}

#[test]
fn a_path_ends_where_its_invariant_is_broken() {
    let formula = Formula::parse("Inv(not p or <a>tt)").unwrap();
    let mut checked = 0;
    testing::for_seeds_on_all_paths(150, |rng| {
        let sample = Sample::ccs(rng);
        let verdict = check(&formula, &mut sample.open(Some(Engine::Symbolic)).unwrap());
        let (false, Some(run)) = (verdict.holds, run_of(&verdict)) else {
            return;
        };

        let last = run
            .trail
            .stem
            .last()
            .map_or(run.trail.start, |&(_, state)| state);
        let lts = sample.list().unwrap();
        let mut states = lts.states();
        let end = states.find(|&state| lts.state_name(state) == run.trail.lts.state_name(last));
        let end = end.unwrap();
        assert!(lts.propositions(end).any(|name| name == "p"), "{sample:?}");
        assert!(lts.transitions(end).all(|(action, _)| action != "a"));
        checked += 1;
    });
    assert!(checked > 30, "{checked}");
}

#[test]
fn past_the_limit_on_nodes_there_is_no_verdict() {
    let outcome = with_lowered_thresholds(|| {
        let mut model = Sample::star(100).open(Some(Engine::Symbolic)).unwrap();
        let (translation, budget) = (Translation::default(), Budget::default());
        let mut planner = Planner::new(&translation, Wishes::default(), &budget);
        let formula = Formula::parse("Inv(<->tt)").unwrap();
        planner
            .check(&assertion(&formula), &mut model)
            .map(|verdict| verdict.holds)
    });
    let error = outcome.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("10,000 nodes"), "{error}");
}
