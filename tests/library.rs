//! The library, as a program outside the crate uses it.

use std::panic::{RefUnwindSafe, UnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use munu::{
    Certificate, Comparison, Criterion, ErrorKind, Format, Formula, LoadOptions, Machine, Model,
    Progress, Properties, Relation, StateMachine, TimedRelation, Verdict,
};

const COUNTER: &str = "C = up.(C | down.0);";

fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

fn open(model: &str) -> Model {
    Model::open(model, &LoadOptions::default()).unwrap()
}

fn actions<State: Clone>(verdict: &Verdict<State>) -> Vec<&str> {
    verdict
        .path()
        .unwrap()
        .iter()
        .map(|(action, _)| action.as_str())
        .collect()
}

/// Counts up for ever, and can fall back to zero.
struct Naturals;

impl StateMachine for Naturals {
    type State = u32;
    type Action = &'static str;

    fn initial_states(&self) -> Vec<u32> {
        vec![0]
    }

    fn steps(&self, &number: &u32) -> Vec<(&'static str, u32)> {
        let mut steps = vec![("up", number + 1), ("reset", 0)];
        if number == 3000 {
            steps.push(("overflow", 0));
        }
        steps
    }

    fn propositions(&self, &number: &u32) -> Vec<String> {
        if number >= 5000 {
            vec!["large".into()]
        } else {
            Vec::new()
        }
    }
}

#[test]
fn an_infinite_process_is_checked_on_the_fly() {
    let options = LoadOptions::default().max_states(2000);
    let mut counter = Model::from_text("counter.ccs", COUNTER, &options).unwrap();

    counter
        .check(&formula("Pos(<down><down><down>tt)"))
        .unwrap()
        .assert_holds();
    insta::assert_snapshot!(counter.check(&formula("Inv([down][down]ff)")).unwrap());

    let endless = counter.check(&formula("Inv(<up>tt)")).unwrap_err();
    assert_eq!(endless.kind(), ErrorKind::Limit);
    assert!(
        !endless.to_string().contains("--"),
        "a program has no flags: {endless}"
    );
}

#[test]
fn a_machine_gets_its_own_states_back_and_names_that_come_late_count() {
    let mut machine = Machine::new(Naturals, &LoadOptions::default()).unwrap();

    let overflow = machine.check(&formula("Inv([overflow]ff)")).unwrap();
    assert_eq!((overflow.holds(), overflow.start()), (false, Some(0)));
    assert_eq!(
        overflow.path().unwrap()[2999..],
        [("up".into(), 3000), ("overflow".into(), 0)]
    );

    let large = machine.check(&formula("Inv(not large)")).unwrap();
    assert_eq!(large.path().unwrap().last(), Some(&("up".into(), 5000)));
    assert!(large.warnings().is_empty());

    let lasso = machine.check(&formula("ltl F large")).unwrap();
    assert_eq!(lasso.cycle().unwrap().last(), Some(&("reset".into(), 0)));
}

#[test]
fn work_can_be_limited_watched_and_called_off() {
    let limited = LoadOptions::default().max_states(100);
    let error = Machine::new(Naturals, &limited).unwrap().lts().unwrap_err();
    assert_eq!(
        error.diagnostic().message(),
        "stopped at the limit of 100 states"
    );

    let cancelled = Arc::new(AtomicBool::new(false));
    let most = Arc::new(AtomicUsize::new(0));
    let (flag, seen) = (cancelled.clone(), most.clone());
    let watched = LoadOptions::default()
        .cancel_on(cancelled.clone())
        .on_progress(move |progress| {
            if let Progress::Exploring { states, .. } = progress {
                seen.store(states, Ordering::Relaxed);
                flag.store(states > 2000, Ordering::Relaxed);
            }
        });

    let mut machine = Machine::new(Naturals, &watched).unwrap();
    let error = machine.check(&formula("Inv(<up>tt)")).unwrap_err();
    assert_eq!(error.diagnostic().message(), "the work was cancelled");
    assert!((2000..5000).contains(&most.load(Ordering::Relaxed)));

    cancelled.store(false, Ordering::Relaxed);
    let mut counter =
        Model::from_text("counter.ccs", "C(n) = up.C(n + 1); Top = C(0);", &watched).unwrap();
    assert_eq!(
        counter.lts().unwrap_err().diagnostic().message(),
        "the work was cancelled"
    );
}

#[test]
fn a_written_system_loads_again_from_a_path_a_reader_or_a_text() {
    let folder = tempfile::tempdir().unwrap();
    let options = LoadOptions::default();
    let original = Model::from_path("models/protocol.ccs", &options.clone().start("Broken"))
        .unwrap()
        .lts()
        .unwrap();

    let path = folder.path().join("broken.aut.gz");
    assert!(original.save(&path).unwrap().is_empty());
    let mut graph = Vec::new();
    original.write(Format::Graph, &mut graph).unwrap();

    let copies = [
        Model::from_path(&path, &options),
        Model::from_reader(
            "no extension",
            std::fs::File::open(&path).unwrap(),
            &options,
        ),
        Model::from_text("m.graph", std::str::from_utf8(&graph).unwrap(), &options),
        Model::from_lts(original.clone(), &options),
    ];
    for copy in copies {
        copy.unwrap()
            .compare(&mut open("models/protocol.ccs:Broken"), Relation::Bisim)
            .unwrap()
            .assert_holds();
    }

    let lit = open(":{lit} a.0").lts().unwrap();
    assert_eq!(
        lit.write(Format::Aut, std::io::sink()).unwrap().len(),
        1,
        "a proposition is lost"
    );
    assert!(lit.save(folder.path().join("m.txt")).is_err());
}

#[test]
fn files_of_properties_give_named_verdicts_and_states() {
    let properties = Properties::default()
        .text(
            "words.hml",
            "prop Stuck = [-]ff;\nassert Starts: <a>tt;\nrefute Ends: Pos(Stuck);",
        )
        .and_then(|properties| properties.text("b.mcf", "<true*.b>true"))
        .unwrap();
    let mut model = open(":a.b.0");

    let verdicts = model.check_all(&properties).unwrap();
    let found: Vec<_> = verdicts
        .iter()
        .map(|verdict| (verdict.name(), verdict.holds()))
        .collect();
    assert_eq!(
        found,
        [("Starts", true), ("Ends", false), ("<true*.b>true", true)]
    );
    assert_eq!(actions(&verdicts[1]), ["a", "b"]);

    let lts = model.lts().unwrap();
    let states = model.satisfying(&formula("<->tt")).unwrap();
    let names: Vec<_> = states
        .into_iter()
        .map(|state| lts.state_name(state))
        .collect();
    assert_eq!(names, ["a.b.0", "b.0"]);

    assert!(
        model.check_all(&Properties::default()).is_err(),
        "no property is no success"
    );
    assert!(Properties::default().text("bad.hml", "<a tt").is_err());
}

#[test]
fn timed_automata_are_checked_and_compared() {
    let mut light = open("models/light.tck");
    let mut slow = open("models/slow-light.tck");

    let timed = light.compare(&mut slow, TimedRelation::TimedBisim).unwrap();
    let untimed = light
        .compare(&mut slow, Criterion::preorder(TimedRelation::UntimedTrace))
        .unwrap();
    let run = light.check(&formula("Inv(not bright)")).unwrap();
    insta::assert_snapshot!(format!("{timed}\n\n{untimed}\n\n{run}"));

    assert!(
        light
            .compare(&mut open(":a.0"), TimedRelation::TimedBisim)
            .is_err()
    );
}

#[test]
fn a_certificate_proves_its_claim_of_its_own_models_only() {
    let options = LoadOptions::default().hide("c");
    let [mut late, mut early, mut other] = [":a.(b.0 + c.0)", ":a.b.0 + a.c.0", ":a.c.0"]
        .map(|model| Model::open(model, &options).unwrap());

    let stored =
        Certificate::of_comparison(&mut early, &mut late, Criterion::preorder(Relation::Sim))
            .unwrap();
    let certificate: Certificate = stored.to_string().parse().unwrap();

    let verification = certificate.verify(&mut [&mut early, &mut late]).unwrap();
    assert!(verification.holds());
    insta::assert_snapshot!(verification);

    assert!(
        !certificate
            .verify(&mut [&mut early, &mut other])
            .unwrap()
            .holds()
    );
    assert!(certificate.verify(&mut [&mut early]).is_err());
    assert!(
        certificate
            .verify(&mut [&mut early, &mut open(":a.(b.0 + c.0)")])
            .is_err()
    );
}

/// What the assertion panics with.
fn complaint(assertion: impl FnOnce() + UnwindSafe) -> String {
    *catch_unwind(assertion).unwrap_err().downcast().unwrap()
}

#[test]
fn an_assertion_panics_with_the_counterexample_or_the_warning() {
    let failed = open(":a.0").check(&formula("Inv(<->tt)")).unwrap();
    assert_eq!(complaint(|| failed.assert_holds()), failed.to_string());
    assert!(failed.to_string().ends_with("it is a deadlock"));

    let misspelt = open(":send.0").check(&formula("[sned]ff")).unwrap();
    assert!(misspelt.holds());
    assert!(complaint(|| misspelt.assert_holds()).contains("did you mean `send`?"));

    let apart = open(":a.0")
        .compare(&mut open(":b.0"), Relation::Bisim)
        .unwrap();
    assert!(
        complaint(|| apart.assert_holds())
            .starts_with("not bisimilar\n\n  <a>tt  holds on the left")
    );
}

/// It compiles only while the types have the traits that programs may rely on.
fn _released_types_keep_their_auto_traits() {
    fn has<T: Clone + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    has::<LoadOptions>();
    has::<Verdict>();
    has::<Comparison>();
}
