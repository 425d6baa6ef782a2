//! Reasons as a person reads them: runs, what they end in, charts and brief formulas.

mod common;

use common::Folder;
use serde_json::{Value, json};

const RELAY: &str = "
    act give, take, pass, out: Nat; tick;
    proc Source(n: Nat, on: Bool) = (n < 2) -> give(n) . Source(n = n + 1) <> tick . delta;
         Sink(last: Nat) = sum m: Nat . take(m) . out(m + last) . Sink(m);
    init hide({pass, tick}, allow({pass, out, tick}, comm({give | take -> pass},
         Source(0, true) || Sink(0))));";

fn json(folder: &Folder, line: &str) -> Value {
    serde_json::from_str(&folder.munu(&format!("{line} --json")).stdout).unwrap()
}

#[test]
fn a_run_tells_who_did_what() {
    let folder = Folder::new();
    folder.write("relay.mcrl2", RELAY);
    folder.write("m.aut", "des (0,2,3)\n(0,\"send|log\",1)\n(1,\"lose\",2)\n");
    insta::assert_snapshot!(folder.transcript(&[
        "check models/philosophers.ccs:Greedy -e 'Inv(<->tt)'",
        "check relay.mcrl2 -e 'Inv(<->tt)'",
        "check m.aut --hide log,lose -e 'Inv(<->tt)'",
        "check \":go.(a.b.0 | 'a.0) \\\\ {a} / {b}\" -e 'Inv(<->tt)'",
        "check \":(a.b.0 |[a]| a.0 | a.0) / {a}\" -e 'Inv([b]ff)'",
        "play models/protocol.ccs -e '[acc][tau][tau]ff' --strategy",
    ]));
}

#[test]
fn a_reason_ends_in_what_is_amiss() {
    let folder = Folder::new();
    folder.write("m.ccs", "P = {p} (a.Q + c.0); Q = b.P + a.Q; Top = P;");
    let formulas = [
        "Response({a}, {b})",
        "Response({c}, {b})",
        "FairResponse({c}, {b})",
        "Even(<b><c><a>tt)",
        "Until(p, <c><c>tt)",
        "Inv(p => [c]ff)",
        "Inv([a]Pos(<d>tt))",
        "Pos(p and <b>tt)",
        "ltl G F p",
        "ltl F G not {b}",
        "nu X. mu Y. [b]X and [-b]Y",
        "nu X. mu Y. [b]X and ([b]ff or [-b]Y) and [-b]Y",
    ];
    let lines = formulas.map(|formula| format!("check m.ccs:P -e '{formula}'"));
    insta::assert_snapshot!(folder.transcript(&lines.each_ref().map(String::as_str)));
}

#[test]
fn json_names_each_handshake() {
    let folder = Folder::new();
    folder.write("relay.mcrl2", RELAY);
    for engine in ["explicit", "symbolic"] {
        let line = format!("check relay.mcrl2 -e 'Inv([out(1)]ff)' --engine {engine}");
        let result = &json(&folder, &line)["results"][0];
        assert_eq!(result["path"], json!(["tau", "out(0)", "tau", "out(1)"]));
        assert_eq!(result["via"], json!(["pass(0)", null, "pass(1)", null]));
    }
}

#[test]
fn no_line_of_a_reason_passes_100_columns() {
    let folder = Folder::new();
    let long = "x".repeat(150);
    folder.write(
        "m.ccs",
        format!("P{long} = {long}.'{long}.0; Top = P{long} | P{long};"),
    );
    let lines = [
        format!("check m.ccs -e 'Inv([{long}][tau]ff)'"),
        "check models/philosophers.ccs:Greedy --set N=9 -e 'Inv(<->tt)'".into(),
        "check models/window.mcrl2 --set N=4 -e 'ltl G F {tau} and F G {tau}'".into(),
    ];
    for line in lines {
        let outcome = folder.munu(&line);
        assert_eq!(outcome.status, 1, "{line}");
        for printed in outcome.stdout.lines() {
            assert!(printed.chars().count() <= 100, "{printed}");
        }
    }
}

#[test]
fn a_path_is_shortest_also_for_a_formula_with_many_instances() {
    let folder = Folder::new();
    folder.write(
        "m.ccs",
        "Walk(n) = when n < 3000 step.Walk(n + 1) + when n == 0 cut.Trap + when n == 40 get(0).0
                 + when n == 1 get(v: 0..150).done.Walk(n);
         Trap = get(0).0;",
    );
    folder.munu("convert 'm.ccs:Walk(0)' -o m.aut");
    folder.write("f.mcf", "[true*] forall v: Nat. [get(v)]<done>true");
    let checked = json(&folder, "check m.aut f.mcf");
    assert_eq!(checked["results"][0]["path"], json!(["cut", "get(0)"]));
}

#[test]
fn a_chart_has_lifelines_arrows_and_a_loop() {
    let folder = Folder::new();
    let line = "check models/protocol.ccs -e \"Response({acc}, {'del})\" --chart -";
    let chart = folder.munu(line).stdout;
    assert_eq!(chart, include_str!("../docs/chart.svg"));

    folder.write("m.aut", "des (0,1,2)\n(0,\"<b>&\",1)\n");
    let escaped = folder.munu("check m.aut -e 'Inv(<->tt)' --chart -").stdout;
    assert!(escaped.contains("&lt;b&gt;&amp;") && !escaped.contains("<b>"));
}

#[test]
fn a_chart_needs_a_run_and_a_name_for_svg() {
    let folder = Folder::new();
    let no_run = folder.munu("check :a.0 -e '[b]ff and [a][a]ff' --chart c.svg");
    assert!(no_run.status == 0 && no_run.stderr.contains("c.svg is not written"));
    assert_eq!(folder.munu("check :a.0 -e ff --chart c.png").status, 2);
}

#[test]
fn a_brief_formula_says_where_two_models_differ() {
    let folder = Folder::new();
    folder.write(
        "m.ccs",
        "Far(n, end) = when n < 14 step(n mod 2).Far(n + 1, end) + when n == 14 stop(end).0
                     + when n == 14 and end == 1 tau.stop(2).0;
         Ring = a.b.Ring; Turned = b.a.Ring;",
    );
    insta::assert_snapshot!(folder.transcript(&[
        "compare 'm.ccs:Far(0, 1)' 'm.ccs:Far(0, 2)' --by weak-bisim",
        "compare 'm.ccs:Far(11, 1)' 'm.ccs:Far(11, 2)'",
        "compare 'm.ccs:Far(11, 1)' 'm.ccs:Far(11, 2)' --brief --json",
        "compare m.ccs:Ring :b.a.b.0 --brief",
    ]));
}

#[test]
fn a_branching_difference_after_thousands_of_silent_steps_has_a_formula() {
    let folder = Folder::new();
    folder.write(
        "m.ccs",
        "Down(n, odd) = when n < 3000 (out(n).0 + tau.Down(n + 1, odd))
                      + when n == 3000 (a.(b.0 + tau.c.0) + when odd a.c.0);",
    );
    let line = "compare 'm.ccs:Down(0, false)' 'm.ccs:Down(0, true)' --by branching-bisim";
    let compared = json(&folder, line);
    assert_eq!(compared["formula"], "<-*><tau*.a>not <tau*.b>tt");
    assert_eq!(compared["holds_in"], "right");
}
