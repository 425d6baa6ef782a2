//! No verdict is lost, misplaced or passed off as more than it is.

#![cfg(feature = "cli")]

mod common;

use common::Folder;
use insta::assert_snapshot;

#[test]
fn strict_turns_a_warning_into_bad_input() {
    assert_snapshot!(Folder::new().transcript(&[
        "check :send.0 -e '[sned]ff' --json",
        "check :send.0 -e '[sned]ff' --strict",
        "check :send.0 -e '[send][send]ff' --strict --json",
        "compare :a.0 :a.0 --hide b --strict --json",
    ]));
}

#[test]
fn a_failure_names_the_initial_state() {
    let folder = Folder::new();
    folder.write("k.graph", "init a, b\na -> a\nb -> b\na : p\n");
    assert_snapshot!(folder.transcript(&[
        "check k.graph --ctl 'EF p' --ctl '!EF p' --json",
        "check k.graph -e p"
    ]));
}

#[test]
fn reports_say_which_relation_they_are_about() {
    let folder = Folder::new();
    let mutual = folder.munu("relation :a.0 ':a.0 + b.0' --by sim");
    assert!(
        mutual.stdout.starts_with("mutual similarity"),
        "{}",
        mutual.stdout
    );

    let game = folder.munu("play models/light.tck models/slow-light.tck --strategy");
    assert!(game.stderr.contains("the untimed game"), "{}", game.stderr);
}

#[test]
fn a_weak_quotient_has_no_transition_that_weak_steps_imply() {
    let outcome = Folder::new().munu("reduce ':x.(y.0 + tau.z.0) + x.z.0' --by weak-bisim -o -");
    assert!(
        outcome.stdout.starts_with("des (0,4,4)"),
        "{}",
        outcome.stdout
    );
}

#[test]
fn a_faulty_property_spares_the_others_and_results_keep_their_order() {
    let folder = Folder::new();
    folder
        .write("bad.mcf", "<a true\n")
        .write("good.mcf", "<a>true\n");
    folder.write(
        "p.hml",
        "assert A: <a>tt;\nassert B: <b tt; # a; comment\nassert C: [a]ff;\nassert D: Nope;\n",
    );
    folder.write(
        "own.hml",
        "prop Inv(F) = F and and;\nassert Own: Inv(tt);\nassert Other: Pos(tt);\n",
    );
    assert_snapshot!(folder.transcript(&[
        "check :a.0 p.hml",
        "check :a.0 bad.mcf good.mcf --json",
        "check :a.0 own.hml -e 'Inv(tt)'",
        "check :a.0 --ltl 'F {a}' -e tt good.mcf --ctl 'EF ff' -e ff",
    ]));
}

#[test]
fn a_strict_suite_fails_on_a_warning_and_records_nothing() {
    let folder = Folder::new();
    folder.write("s.munu", "check :send.0 -e '[sned]ff'\n");
    assert_eq!(folder.munu("test s.munu --update --strict").status, 2);
    assert!(!folder.path().join("s.snapshot").exists());

    assert_eq!(folder.munu("test s.munu --update").status, 0);
    assert_eq!(folder.munu("test s.munu").status, 0);
    assert_eq!(folder.munu("test s.munu --strict").status, 2);

    folder.write("line.munu", "check :send.0 -e '[sned]ff' --strict\n");
    assert_eq!(folder.munu("test line.munu --update").status, 2);
}

#[test]
fn a_timed_failure_names_the_initial_state() {
    let folder = Folder::new();
    let locations = "location:P:a{initial: : labels: ok}\nlocation:P:b{initial:}\n";
    folder.write(
        "m.tck",
        format!("system:s\nprocess:P\nclock:1:x\n{locations}"),
    );
    let outcome = folder.munu("check m.tck -e 'Pos(ok)' -e 'Inv(ok)'");
    assert_eq!(
        outcome
            .stdout
            .matches("false in the initial state b")
            .count(),
        2,
        "{}",
        outcome.stdout
    );
}
