use std::sync::Arc;

use super::semantics::Semantics;
use super::*;
use crate::base::limits::Budget;
use crate::base::{Files, Result, Source};
use crate::{Lts, LtsBuilder, Relation, testing};

fn program(text: &str) -> Result<Arc<Program>> {
    let mut program = Program::default();
    program.read(
        Source::new("m.ccs", text),
        &Files::Memory(Default::default()),
    )?;
    Ok(Arc::new(program))
}

fn explore(text: &str, warnings: &mut Vec<crate::Diagnostic>) -> Result<Lts> {
    let program = program(text)?;
    let budget = Budget {
        max_states: Some(20_000),
        ..Budget::default()
    };
    let mut explorer = crate::network::Explorer::new(
        program.clone(),
        &program.processes[program.last.as_ref().unwrap()],
        &budget,
        warnings,
    )?;
    explorer.grow(3)?;
    if !explorer.is_complete() {
        explorer.snapshot()?;
    }
    explorer.grow(usize::MAX)?;
    explorer.snapshot()
}

/// By the rules alone, on whole terms.
fn explore_plainly(text: &str) -> Lts {
    let program = program(text).unwrap();
    let mut semantics = Semantics::new(program.clone(), Budget::default());
    let mut found = crate::base::interner::Interner::default();
    found.intern(
        semantics
            .ground(&program.processes["Top"], Vec::new())
            .unwrap(),
    );
    let (mut builder, mut next) = (LtsBuilder::new(), 0);
    while let Some(&term) = found.values().get(next) {
        let source = builder.state(&next.to_string());
        for (action, target) in semantics.steps(term).unwrap() {
            let target = builder.state(&found.intern(target).to_string());
            builder.transition(source, &semantics.terms.action_name(action), target);
        }
        semantics
            .propositions(term)
            .iter()
            .for_each(|&p| _ = builder.proposition(source, &semantics.terms.propositions[p]));
        next += 1;
    }
    builder.build().unwrap()
}

fn network(rng: &mut fastrand::Rng, depth: u32) -> String {
    let part = |rng: &mut fastrand::Rng| network(rng, depth - 1);
    match rng.u8(0..if depth == 0 { 1 } else { 6 }) {
        0 => testing::pick(rng, &["P", "Q", "R(0)", "b.(a.0 | 'a.0)"]).into(),
        1 | 2 => format!("({} | {})", part(rng), part(rng)),
        3 => format!("({} |[a]| {})", part(rng), part(rng)),
        _ => format!(
            "({}){}",
            part(rng),
            testing::pick(
                rng,
                &["\\{a}", "/{b}", "[b/a, a/b]", "['b/a]", "[c/b]\\{a}"]
            )
        ),
    }
}

#[test]
fn the_compiled_network_is_bisimilar_to_the_rules() {
    testing::for_seeds(150, |rng| {
        // Seventeen local states outgrow the first field.
        let length = [2, 17][rng.usize(0..2)];
        let mut act = || testing::pick(rng, &["a", "'a", "b", "'b", "tau"]);
        let (p, q) = (
            format!("{}.Q + {}.P", act(), act()),
            format!("{{p}} {}.{}.(P[a/b])", act(), act()),
        );
        let text = format!(
            "P = {p}; Q = {q}; R(n) = when n < {length} a.R(n + 1); Top = {};",
            network(rng, if length > 2 { 1 } else { 2 })
        );
        let (fast, plain) = (
            explore(&text, &mut Vec::new()).unwrap(),
            explore_plainly(&text),
        );
        assert!(
            crate::compare(&fast, &plain, Relation::Bisim)
                .unwrap()
                .holds(),
            "{text}"
        );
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
        "agent B(i, o) = i.'o.B(i, o); relabel R = [z/y]; size B; agent C = (B(x, m) | B(m, y))\\m[R];",
        "const N = 1 * 2; B(n) = when n < N put(x: 0..n).B(n + 1) + when n * 2 == 4 {full(n)} 'get(n mod 2 == 0).0; T = B(0);",
        "S = (par i: 1..2 . c(i).0 | sum j: 2..3 . 'c(j).0) \\ {c};",
        "Pre-1 = (a.b.0) \\ {b} + c.0; Unused = d.Nowhere; Main' = Pre-1;",
    ];
    let show = |text: &str| {
        let mut warnings = Vec::new();
        let lts = explore(text, &mut warnings).unwrap();
        let names = Vec::from_iter(lts.states().map(|state| lts.state_name(state)));
        format!(
            "{text}\n{lts:#?}\n{names:#?}\n{:#?}",
            Vec::from_iter(warnings.iter().map(|warning| warning.message()))
        )
    };
    insta::assert_snapshot!(texts.map(show).join("\n\n"));
}

#[test]
fn faults_point_at_the_source() {
    let texts = [
        "Buffer = in.'out.Bufer;",
        "P = Q + a.0;\nQ = P | b.0;",
        "P = a.0;\nP = b.0;",
        "P = a.0\nQ = b.0;",
        "P = 2.a.0;",
        "D(n) = out(6 / n).D(n - 1); P = D(1);",
        "D(n) = a.D(n * n); P = D(2);",
        "P = a.(P | P);",
        "P = 0; ?",
        "input \"m.ccs\";",
    ];
    insta::assert_snapshot!(
        texts
            .map(|text| explore(text, &mut Vec::new()).unwrap_err().to_string())
            .join("\n\n")
    );
}

#[test]
fn a_verdict_on_a_part_is_the_verdict_on_the_whole() {
    let mut early = 0;
    testing::for_seeds(400, |rng| {
        let text = format!(
            "P = tau.tau.a.Q; Q = {{p}} tau.b.P; R(n) = tau.0; Top = tau.({});",
            network(rng, 1)
        );
        let ltl = [
            "ltl G ({a} => {b})",
            "ltl G not ({b} and not {a})",
            "ltl F {b}",
        ];
        let formula = if rng.u8(0..8) == 0 {
            testing::pick(rng, &ltl).into()
        } else {
            testing::property(rng)
        };
        let (program, formula) = (
            program(&text).unwrap(),
            crate::Formula::parse(&formula).unwrap(),
        );
        let budget = Budget::default();
        let mut explorer = crate::network::Explorer::new(
            program.clone(),
            &program.processes["Top"],
            &budget,
            &mut Vec::new(),
        )
        .unwrap();
        explorer.grow(rng.usize(1..5)).unwrap();
        let part = explorer.snapshot().unwrap();
        if let Some(checked) = crate::engine::explicit::decide(
            &formula,
            &part,
            &Default::default(),
            Default::default(),
            &budget,
        )
        .unwrap()
        {
            assert_eq!(
                checked.holds,
                crate::check(&explore_plainly(&text), &formula)
                    .unwrap()
                    .holds(),
                "{formula} on {text}"
            );
            early += usize::from(part.frontier.is_some());
        }
    });
    assert!(early > 100);
}
