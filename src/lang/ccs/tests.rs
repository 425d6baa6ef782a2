//! CCS from its text to its states, and the compiled network against the plain rules.

use std::sync::Arc;

use fastrand::Rng;

use super::compile::compile;
use super::program::Program;
use super::semantics::Semantics;
use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Files, Result, Source};
use crate::network::Exploration;
use crate::network::Explorer;
use crate::{Formula, Lts, LtsBuilder, Relation, testing};

fn program(text: &str) -> Result<Arc<Program>> {
    let files = Files::Memory(Default::default());
    let mut program = Program::default();
    program.read(Source::new("m.ccs", text), &files)?;
    Ok(Arc::new(program))
}

/// An explorer of the last process in `text`.
fn explorer(text: &str, budget: &Budget, warnings: &mut Vec<Diagnostic>) -> Result<Explorer> {
    let program = program(text)?;
    let start = &program.processes[program.last.as_ref().unwrap()];
    Ok(compile(program.clone(), start, budget, warnings)?.explorer)
}

/// The whole system of the last process in `text`, explored with one stop on the way.
fn explore(text: &str, warnings: &mut Vec<Diagnostic>) -> Result<Lts> {
    let budget = Budget {
        max_states: Some(20_000),
        ..Budget::default()
    };
    let mut explorer = explorer(text, &budget, warnings)?;

    explorer.grow(3)?;
    if !explorer.is_complete() {
        explorer.snapshot()?;
    }
    explorer.grow(usize::MAX)?;
    explorer.snapshot()
}

/// The system of `Top` by the rules alone, on whole terms.
fn explore_plainly(text: &str) -> Lts {
    let program = program(text).unwrap();
    let mut semantics = Semantics::new(program.clone(), Budget::default());
    let top = &program.processes["Top"];
    let mut found = Interner::default();
    found.intern(semantics.ground(top, Vec::new()).unwrap());

    let mut builder = LtsBuilder::new();
    let mut next = 0;
    while let Some(&term) = found.values().get(next) {
        let source = builder.state(&next.to_string());
        for step in semantics.steps(term).unwrap() {
            let target = builder.state(&found.intern(step.target).to_string());
            builder.transition(source, &semantics.terms.actions.name(step.action), target);
        }
        for held in semantics.propositions(term) {
            builder.proposition(source, &semantics.terms.proposition_names()[held.index()]);
        }
        next += 1;
    }
    builder.build().unwrap()
}

/// A process over `P`, `Q` and `R(n)`, with up to `depth` levels of compositions and filters.
fn random_network(rng: &mut Rng, depth: u32) -> String {
    let choices = if depth == 0 { 1 } else { 6 };
    let choice = rng.u8(0..choices);
    if choice == 0 {
        return testing::pick(rng, &["P", "Q", "R(0)", "b.(a.0 | 'a.0)"]).into();
    }

    let first = random_network(rng, depth - 1);
    match choice {
        1 | 2 => format!("({first} | {})", random_network(rng, depth - 1)),
        3 => format!("({first} |[a]| {})", random_network(rng, depth - 1)),
        _ => {
            let filters = ["\\{a}", "/{b}", "[b/a, a/b]", "['b/a]", "[c/b]\\{a}"];
            format!("({first}){}", testing::pick(rng, &filters))
        }
    }
}

fn random_action(rng: &mut Rng) -> &'static str {
    testing::pick(rng, &["a", "'a", "b", "'b", "tau"])
}

fn random_formula(rng: &mut Rng) -> Formula {
    let ltl = [
        "ltl G ({a} => {b})",
        "ltl G not ({b} and not {a})",
        "ltl F {b}",
    ];
    let text = if rng.u8(0..8) == 0 {
        testing::pick(rng, &ltl).into()
    } else {
        testing::property(rng)
    };
    Formula::parse(&text).unwrap()
}

/// The text, its system, the names of its states and its warnings.
fn describe(text: &str) -> String {
    let mut warnings = Vec::new();
    let lts = explore(text, &mut warnings).unwrap();
    let names: Vec<String> = lts.states().map(|state| lts.state_name(state)).collect();
    let messages: Vec<&str> = warnings.iter().map(Diagnostic::message).collect();
    format!("{text}\n{lts:#?}\n{names:#?}\n{messages:#?}")
}

fn error_of(text: &str) -> String {
    explore(text, &mut Vec::new()).unwrap_err().to_string()
}

#[test]
fn the_compiled_network_is_bisimilar_to_the_rules() {
    testing::for_seeds(150, |rng| {
        // Seventeen local states outgrow the first field.
        let length = [2, 17][rng.usize(0..2)];
        let depth = if length > 2 { 1 } else { 2 };
        let text = format!(
            "P = {}.Q + {}.P; Q = {{p}} {}.{}.(P[a/b]); \
             R(n) = when n < {length} a.R(n + 1); Top = {};",
            random_action(rng),
            random_action(rng),
            random_action(rng),
            random_action(rng),
            random_network(rng, depth)
        );

        let fast = explore(&text, &mut Vec::new()).unwrap();
        let plain = explore_plainly(&text);
        let comparison = crate::compare(&fast, &plain, Relation::Bisim).unwrap();
        assert!(comparison.holds(), "{text}");
    });
}

#[test]
fn a_state_vector_may_grow_by_a_word() {
    // Sixteen fields of four bits fill one word, until `R` meets its seventeenth local state.
    let text = "R(n) = when n < 20 a.R(n + 1); Top = R(0) | (par i: 1..15 . b(i).0) \\ {b};";
    let lts = explore(text, &mut Vec::new()).unwrap();
    assert_eq!(lts.state_count(), 21);
    assert_eq!(lts.transition_count(), 20);
}

#[test]
fn dialects_and_values_give_these_systems() {
    let texts = [
        "proc P = t.a.P \\ L\n* remark\nset L = {a}\nprop X = [a]ff\nproc Q = tau.Nil + P",
        "agent B(i, o) = i.'o.B(i, o); relabel R = [z/y]; size B; \
         agent C = (B(x, m) | B(m, y))\\m[R];",
        "const N = 1 * 2; B(n) = when n < N put(x: 0..n).B(n + 1) \
         + when n * 2 == 4 {full(n)} 'get(n mod 2 == 0).0; T = B(0);",
        "S = (par i: 1..2 . c(i).0 | sum j: 2..3 . 'c(j).0) \\ {c};",
        "Pre-1 = (a.b.0) \\ {b} + c.0; Unused = d.Nowhere; Main' = Pre-1;",
    ];
    insta::assert_snapshot!(texts.map(describe).join("\n\n"));
}

#[test]
fn faults_point_at_the_source() {
    let texts = [
        "Buffer = in.'out.Bufer;",
        "P = Q + a.0;\nQ = P | b.0;",
        "P = a.0;\nP = b.0;",
        "P = a.0 Q = b.0;",
        "P = 2.a.0;",
        "D(n) = out(6 / n).D(n - 1); P = D(1);",
        "D(n) = a.D(n * n); P = D(2);",
        "P = a.(P | P);",
        "P = 0; ?",
        "input \"m.ccs\";",
    ];
    insta::assert_snapshot!(texts.map(error_of).join("\n\n"));
}

#[test]
fn a_verdict_on_a_part_is_the_verdict_on_the_whole() {
    let mut early_verdicts = 0;
    testing::for_seeds(400, |rng| {
        let text = format!(
            "P = tau.tau.a.Q; Q = {{p}} tau.b.P; R(n) = tau.0; Top = tau.({});",
            random_network(rng, 1)
        );
        let formula = random_formula(rng);
        let budget = Budget::default();
        let mut explorer = explorer(&text, &budget, &mut Vec::new()).unwrap();
        explorer.grow(rng.usize(1..5)).unwrap();
        let part = explorer.snapshot().unwrap();

        let outcome = crate::engine::explicit::decide(
            &formula,
            &part,
            &Default::default(),
            Default::default(),
            &budget,
        );
        let Some(on_part) = outcome.unwrap() else {
            return;
        };
        let on_whole = crate::check(&explore_plainly(&text), &formula).unwrap();
        assert_eq!(on_part.holds, on_whole.holds(), "{formula} on {text}");
        if part.frontier.is_some() {
            early_verdicts += 1;
        }
    });
    assert!(early_verdicts > 100);
}
