//! The readers understand a piece of input or say that they do not: nothing is dropped or taken for something else.
#![cfg(feature = "cli")]

mod common;

use std::io::Write;

use common::{Folder, Outcome};

/// Runs `line` beside one file.
fn run(name: &str, contents: impl AsRef<[u8]>, line: &str) -> Outcome {
    Folder::new().write(name, contents).munu(line)
}

#[track_caller]
fn assert_refused(name: &str, contents: &str, reason: &str) {
    let outcome = run(name, contents, &format!("info {name}"));
    assert_eq!(outcome.status, 2, "{contents}");
    assert!(
        outcome.stderr.contains(reason),
        "{contents}\n{}",
        outcome.stderr
    );
}

#[track_caller]
fn assert_holds(name: &str, contents: &str, formula: &str) {
    let outcome = run(name, contents, &format!("check {name} -e '{formula}'"));
    assert_eq!(
        (outcome.status, outcome.stderr.as_str()),
        (0, ""),
        "{contents}"
    );
}

/// The answers of a Workbench script, on one line.
#[track_caller]
fn answers(script: &str) -> String {
    let outcome = run("s.cwb", script, "run s.cwb");
    assert_eq!(outcome.status, 0, "{script}\n{}", outcome.stderr);
    outcome
        .stdout
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn only_a_workbench_command_is_passed_over() {
    assert_refused(
        "m.ccs",
        "P = a.0;\nagnet Q = b.0;",
        "`agnet` starts neither",
    );
    assert_refused(
        "m.ccs",
        "P = a.0;\n* one where\nboth run\nQ = b.0;",
        "`both` starts neither",
    );
    assert_refused(
        "m.ccs",
        "P = a.0;\n* the\nsize is two\nQ = b.0;",
        "runs into the definition on line 4",
    );
    assert_refused(
        "m.ccs",
        "P = a.0;\n* an\necho server\nQ = b.0;",
        "runs into the definition",
    );
    assert_refused(
        "m.ccs",
        "P = a.0;\nprop X = <a>T\nQ = b.0;",
        "runs into the definition",
    );
    assert_refused(
        "m.ccs",
        "P = a.0;\nstates of it; Q = b.0;",
        "not its argument",
    );
    assert_refused(
        "m.ccs",
        "proc P = a.nil\nprop x = tt\nprco Q = b.nil",
        "runs into the definition",
    );

    let commands =
        "P = a.0; musteq(P, P); prop X(a) = <a>T => F; echo x = y; cp(P, T => T); sort P; Q = b.0;";
    assert_holds("m.cwb", commands, "<b>tt");
    assert_holds(
        "m.ccs",
        "proc P = nil\nprop x = min X = <set>tt \\/ <->X\nproc Q = b.nil",
        "<b>tt",
    );
    assert_eq!(
        run("s.cwb", "clear the buffer\nagent P = a.0;", "run s.cwb").status,
        2
    );
}

#[test]
fn a_foreign_file_is_named_whatever_its_extension() {
    let files = [
        ("// a relay\nP := a?.b!.P\nP\n", "pseuCo"),
        ("mainAgent {\n  println(1);\n}\n", "pseuCo"),
        ("<?xml version=\"1.0\"?>\n<nta></nta>\n", "UPPAAL"),
        ("const N = 2\nSWITCH = (on -> off -> SWITCH).\n", "FSP"),
        ("[true*]<true>true\n", "holds formulas"),
        ("X max= <a>X;\n", "holds formulas"),
        ("prop Live = <->tt;\n", "holds formulas"),
    ];
    for (contents, language) in files {
        for name in ["m.txt", "m.ccs", "m.aut", "m.graph", "m.tck"] {
            assert_refused(name, contents, language);
        }
    }
    assert_refused(
        "m.ccs",
        "* act a, b; digraph {\nP = (a.0 * -> b).\n;",
        "-->",
    );
}

#[test]
fn a_specification_is_read_by_its_content_unless_its_name_says_otherwise() {
    let specifications = [
        "% two steps\nact a, b;\nproc P = a.b.P;\ninit hide({a}, P);\n",
        "proc P = tau.P;\nproc Q = delta;\ninit P;\n",
    ];
    for contents in specifications {
        assert_holds("m.txt", contents, "<tau>tt");
        for name in ["m.ccs", "m.aut", "m.graph", "m.tck"] {
            assert_refused(name, contents, "mCRL2 specification");
        }
    }
}

#[test]
fn comments_and_names_choose_neither_reader_nor_dialect() {
    assert_holds("m.txt", "P = a.0 * a -> b\n  + b.0;", "<b>tt");
    assert_holds(
        "m.txt",
        &format!("{}P = b.0;", "* a long banner\n".repeat(400)),
        "<b>tt",
    );
    assert_holds("m.txt", "desk\n  = b.0;", "<b>tt");
    assert_holds("m.txt", "init s\ns -b-> t # first; only\n", "<b>tt");
    assert_holds("m.ccs", "P = t.\nproc .0;", "<t><proc>tt");
    assert_holds("m.ccs", "set L = {b} proc P = t.nil", "<tau>tt");
    assert_refused("m.graph", "s -a # later -> t\n", "an arrow");

    assert_eq!(answers("eq * weak\n(a.0, * left, (\n a.tau.0);"), "true");
    assert_eq!(
        answers("prop Both(a, * first\n b) = <a><b>T; cp(x.y.0, Both(x, y));"),
        "true"
    );
}

#[test]
fn a_send_and_a_receipt_in_another_notation_get_a_warning() {
    let both = run("m.ccs", "P = a!1.0 | a?x.0;", "info m.ccs");
    assert!(
        both.stderr.contains("`a!1` and `a?x` are unrelated"),
        "{}",
        both.stderr
    );
    assert_eq!(run("m.ccs", "P = a!.0 | b?.0;", "info m.ccs").stderr, "");
}

#[test]
fn slips_in_quoting_do_not_become_part_of_a_label() {
    let aut = |label: &str| format!("des (0,1,2)\n(0,{label},1)\n");
    assert_refused("m.aut", &aut("“a"), "curly quote");
    assert_refused("m.aut", &aut("‘a’"), "curly quotes");
    assert_refused("m.aut", &aut("“a” “b”"), "more than one label");
    assert_refused("m.aut", &aut("\u{a0}\"a\""), "unusual space");
    assert_refused("m.aut", &aut("a\u{2009}"), "unusual space");
    assert_refused("m.aut", &aut("\"a\",\"b\""), "more than one label");
    assert_refused(
        "m.fsm",
        "---\n---\n1 2 \"coin\" \"tea\"\n",
        "more than one label",
    );

    for label in ["é", "\"“a”\"", "\"f(\"a\", \"b\")\"", "\"S !\"a\" !\"b\"\""] {
        assert_holds("m.aut", &aut(label), "<->tt");
    }
}

#[test]
fn an_action_does_not_quietly_miss_a_label_with_a_time() {
    let folder = Folder::new();
    folder.write(
        "m.aut",
        "des (0,2,3)\n(0,\"a @ 1\",1)\n(1,\"b(2) @ 7 / 2\",2)\n",
    );
    for formula in ["[a]ff", "[-][b(2)]ff", "<-a>tt"] {
        let outcome = folder.munu(&format!("check m.aut -e '{formula}'"));
        assert_eq!(outcome.status, 2, "{formula}");
        assert!(
            outcome.stderr.contains("this action with a time"),
            "{}",
            outcome.stderr
        );
    }

    let quoted = folder.munu("check m.aut -e '<\"a @ 1\">tt'");
    assert_eq!(quoted.status, 0);
    assert!(quoted.stderr.contains("labels with times"));
    assert_eq!(folder.munu("compare m.aut :a.0").status, 1);
}

#[test]
fn tau_takes_a_list() {
    let model = "des (0,3,4)\n(0,a,1)\n(1,b,2)\n(2,c,3)\n";
    let outcome = run(
        "m.aut",
        model,
        "check m.aut --tau=a,b -e '<tau><tau><c>tt and <b><a>tt'",
    );
    assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
}

#[test]
fn keywords_are_actions_where_only_an_action_can_stand() {
    for word in ["nil", "true", "false", "tt", "ff"] {
        let script = format!(
            "agent P = {word}.0; agent B(x) = x.B(x); set L = {{{word}}}; prop Can(a) = <a>true;
             cp(P, <{word}>tt); cp(P, Can({word})); cp(B({word}), <{word}><L>T); cp(P[b/{word}], <b>T);
             cp(P \\ {{{word}}}, <->T); cp(P, <-{word}>T);"
        );
        assert_eq!(
            answers(&script),
            "true true true true false false",
            "{word}"
        );
    }
    assert_holds(
        "m.ccs",
        "Flag(up) = when up up.0; P = Flag(true);",
        "<up>tt",
    );
    assert_refused("m.ccs", "nil = a.0; P = nil;", "does nothing");
}

#[test]
fn a_parameter_does_not_reach_into_a_set_or_a_relabelling() {
    assert_eq!(
        answers("set L = {a}; agent H(a) = (a.0)\\L; cp(H(b), <b>T); cp(H(a), <a>T);"),
        "true false"
    );
    assert_eq!(
        answers("relabel R = [c/a]; agent H(a) = (a.0)[R]; cp(H(b), <b>T);"),
        "true"
    );
    assert_eq!(
        answers("set L = {a}; prop P(a) = <L>T; cp(a.0, P(b)); cp(b.0, P(b));"),
        "true false"
    );
}

#[test]
fn a_parameter_hides_a_set_or_a_relabelling_of_its_name() {
    assert_eq!(
        answers("set L = {a}; set K = {b}; prop P(L) = <L>T; cp(b.0, P(K));"),
        "true"
    );
    assert_eq!(
        answers("relabel R = [b/a]; relabel S = [c/a]; agent H(R) = (a.0)[R]; cp(H(S), <c>T);"),
        "true"
    );
}

#[test]
fn a_prop_and_a_set_may_share_a_name() {
    let script = "set L = {a}; prop L = <b>T; prop Can(x) = <x>T; prop Not(P) = ~P;
                  cp(a.0, [L]F); cp(a.0, Can(L)); cp(a.0, Not(L)); cp(b.0, L);";
    assert_eq!(answers(script), "false true true true");
}

#[test]
fn messages_name_the_cause() {
    assert_refused("m.ccs", " \n", "is empty");
    assert_refused("m.ccs", "set L = {a};", "m.ccs defines no process");
    assert_refused("m.graph", "# to do\n", "has only comments");
    assert_refused(
        "m.aut",
        "des (0,50,50)\n(0,a,1)\n",
        "or its header is wrong",
    );
    assert!(answers("dfweak(tau.a.0, a.0);").contains("weakly bisimilar"));
}

#[test]
fn only_zeros_may_follow_compressed_data() {
    let packed = |text: &str| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let members = [packed("des (0,2,3)\n(0,a,1)\n"), packed("(1,b,2)\n")].concat();
    let status = |tail: &[u8]| {
        run(
            "m.aut.gz",
            [&members, tail].concat(),
            "check m.aut.gz -e '<a><b>tt'",
        )
        .status
    };

    assert_eq!([status(b""), status(b"\0"), status(&[0; 70_000])], [0; 3]);
    assert_eq!([status(b"x"), status(b"\0\0x"), status(b"\x1f")], [2; 3]);
}

#[test]
fn writing_warns_that_the_values_of_states_are_left_out() {
    let folder = Folder::new();
    folder.write("s.fsm", "k(2) Nat \"0\" \"5\"\n---\n0\n1\n---\n1 2 \"x\"\n");
    assert!(
        folder
            .munu("convert s.fsm -o t.fsm")
            .stderr
            .contains("left out")
    );
    assert!(
        folder
            .munu("reduce s.fsm -o t.aut")
            .stderr
            .contains("left out")
    );
    assert_eq!(folder.munu("convert t.fsm -o u.fsm").stderr, "");
}
