//! Timed automata: deadlocks, maximal runs, their certificates, and what the reader refuses.
#![cfg(feature = "cli")]

mod common;

use common::Folder;

const HEAD: &str = "system:s\nevent:a\nevent:b\nclock:1:x\nprocess:P\n";

/// A folder whose `m.tck` has these lines after `HEAD`.
fn model(lines: &str) -> Folder {
    let folder = Folder::new();
    folder.write("m.tck", format!("{HEAD}{lines}\n"));
    folder
}

/// It starts in a location with `attributes`, and `a` leads under `guard` to `done`, where `b` loops.
fn one_edge(attributes: &str, guard: &str) -> Folder {
    model(&format!(
        "location:P:l{{initial: {attributes}}}\nlocation:P:m{{labels: done}}\n\
         edge:P:l:m:a{{provided: {guard}}}\nedge:P:m:m:b"
    ))
}

/// The verdict, on which the command and the library must agree without a warning.
fn holds(folder: &Folder, formula: &str) -> bool {
    let outcome = folder.munu(&format!("check m.tck -e '{formula}'"));
    assert_eq!(outcome.stderr, "", "{formula}");

    let path = folder.path().join("m.tck");
    let (lts, _) = munu::load(path.to_str().unwrap(), &Default::default()).unwrap();
    let holds = munu::check(&lts, &formula.parse().unwrap())
        .unwrap()
        .holds();
    assert_eq!(outcome.status, i32::from(!holds), "{formula}");
    holds
}

#[test]
fn a_deadlock_has_no_action_now_or_later() {
    let timelock = one_edge(": invariant: x<=2", "x>=5");
    for formula in [
        "Deadlock",
        "deadlock",
        "Pos(deadlock)",
        "ctl AG deadlock",
        "ltl G deadlock",
    ] {
        assert!(holds(&timelock, formula), "{formula}");
    }
    assert!(
        timelock
            .munu("info m.tck --json")
            .stdout
            .contains("\"deadlocks\":1")
    );

    let late = one_edge("", "x>=5");
    assert!(!holds(&late, "Deadlock"));
    assert!(holds(&late, "Inv(not deadlock)"));

    let missed = one_edge("", "x<=5");
    assert!(holds(&missed, "not deadlock and <delay>deadlock"));
}

#[test]
fn a_label_called_deadlock_wins() {
    let folder = model("location:P:l{initial: : labels: deadlock}\nedge:P:l:l:a");
    assert!(holds(&folder, "deadlock and not Deadlock"));
}

#[test]
fn only_a_bound_on_time_forces_an_action() {
    let cases = [
        (": invariant: x<=3", "x>=2", true),
        (": invariant: x<3", "x>=2", true),
        (": urgent:", "x>=0", true),
        (": committed:", "x>=0", true),
        ("", "x>=2", false),
        (": invariant: x<=3", "x==2", false),
    ];
    for (attributes, guard, forced) in cases {
        let folder = one_edge(attributes, guard);
        for formula in [
            "Even(done)",
            "not Safe(not done)",
            "Until(tt, done)",
            "ctl AF done",
            "ltl F {a}",
        ] {
            assert_eq!(
                holds(&folder, formula),
                forced,
                "{formula} with {attributes} and {guard}"
            );
        }
        let hidden = folder.munu("check m.tck --hide delay -e 'Even(done) and not Livelock'");
        assert_eq!(hidden.status, 1, "time passes silently for ever in `done`");
        assert_eq!(
            folder
                .munu("check m.tck --hide delay -e 'Even(done)'")
                .status,
            i32::from(!forced)
        );
    }
}

#[test]
fn a_run_skips_no_class_but_a_modality_may() {
    let folder = one_edge("", "x==2");
    assert!(holds(&folder, "Even(<a>tt)"));
    assert!(!holds(&folder, "ctl E[(not <a>tt) U deadlock]"));
    assert!(holds(
        &folder,
        "<delay>deadlock and nu X. not <a>tt and <delay>X"
    ));
}

/// `l` and `m` are bisimilar, but only `l` must act.
const BOUNDED_THEN_FREE: &str =
    "location:P:l{initial: : invariant: x<=1}\nlocation:P:m{}\nedge:P:l:m:a\nedge:P:m:m:a";

#[test]
fn bisimilar_locations_may_differ_in_whether_time_diverges() {
    let folder = model(BOUNDED_THEN_FREE);
    assert!(holds(&folder, "ltl F {a}"));
    assert!(!holds(&folder, "Response({a}, {a})"));
    assert!(
        folder
            .munu("convert m.tck -o m.aut")
            .stdout
            .contains("1 state,")
    );
}

#[test]
fn certificates_speak_of_maximal_runs() {
    let folder = model(BOUNDED_THEN_FREE);
    for formula in ["ltl F {a}", "Response({a}, {a})", "Pos(deadlock)"] {
        folder.munu(&format!("check m.tck -e '{formula}' --certificate c.cert"));
        let outcome = folder.munu("verify c.cert m.tck");
        assert_eq!(outcome.status, 0, "{formula}: {}", outcome.stdout);
        assert!(!outcome.stdout.contains("anew"));
    }
}

#[test]
fn a_proof_about_the_plain_quotient_stands_only_if_its_verdict_does() {
    let folder = model(BOUNDED_THEN_FREE);
    folder.munu("convert m.tck -o m.aut");
    for (formula, status) in [("Inv(<a>tt)", 0), ("ltl G F {a}", 0), ("ltl F {a}", 1)] {
        folder.munu(&format!("check m.aut -e '{formula}' --certificate c.cert"));
        let outcome = folder.munu("verify c.cert m.tck");
        assert_eq!(outcome.status, status, "{formula}: {}", outcome.stdout);
        assert_eq!(
            outcome
                .stdout
                .contains("takes a delay of zero for progress"),
            status == 1
        );
    }

    folder.munu("compare m.aut m.aut --certificate c.cert");
    assert_eq!(folder.munu("verify c.cert m.tck m.tck").status, 0);
}

#[test]
fn evidence_is_a_run_of_the_model() {
    let folder = one_edge("", "x>=2");
    let outcome = folder.munu("check m.tck --ctl 'AF done' --json --evidence e.aut");
    assert!(
        outcome
            .stdout
            .contains(r#""path":["delay"],"via":[null],"loop":["delay"]"#),
        "{}",
        outcome.stdout
    );
    assert_eq!(folder.read("e.aut").matches("delay").count(), 2);
}

#[test]
fn only_a_modality_of_ones_own_is_warned_of_idling() {
    let folder = one_edge("", "x>=2");
    assert!(
        folder
            .munu("check m.tck -e 'Inv(<->tt)'")
            .stderr
            .contains("can delay by zero")
    );
    assert!(holds(&folder, "Inv(<delay>tt) and not Even(done)"));
}

#[test]
fn a_weak_edge_may_have_a_constant_guard() {
    let with_guard = |guard: &str| {
        model(&format!(
            "location:P:l{{initial:}}\nlocation:P:m{{labels: done}}\nedge:P:l:m:a\nprocess:Q\n\
             location:Q:l{{initial:}}\nlocation:Q:m{{labels: heard}}\nedge:Q:l:m:a{{provided: {guard}}}\n\
             sync:P@a:Q@a ?"
        ))
    };
    assert!(holds(
        &with_guard("1 && 1<2"),
        "<a>tt and [a](done and heard)"
    ));
    assert!(holds(&with_guard("0"), "<a>tt and [a](done and not heard)"));
    assert!(
        with_guard("x<1")
            .munu("info m.tck")
            .stderr
            .contains("a guard that reads a variable")
    );
}

#[test]
fn fractions_and_trailing_text_are_named() {
    let cases = [
        ("edge:P:l:l:a{do: x=1.5}", "`1.5` is not an integer"),
        ("edge:P:l:l:a{provided: x<.5}", "`.5` is not an integer"),
        ("location:P:m{invariant: x<=1e3}", "`1e3` is not an integer"),
        ("int:1:0:2.5:0:n", "`2.5` is not an integer"),
        ("edge:P:l:l:a{}[pop:z]", "unexpected `[pop:z]` after"),
        ("edge:P:l:l:a [pop:z]", "unexpected `[pop:z]` after"),
        (
            "edge:P:l:l:a{} {provided: x<1}",
            "unexpected `{provided: x<1}` after",
        ),
        ("event:c;", "unexpected `;` after"),
        ("sync:P@a? // all", "unexpected `// all` after"),
        ("location:P:m{urgent: false}", "`urgent` takes no value"),
    ];
    for (line, message) in cases {
        let stderr = model(&format!("location:P:l{{initial:}}\n{line}"))
            .munu("info m.tck")
            .stderr;
        assert!(stderr.contains(message), "{line}: {stderr}");
    }
}
