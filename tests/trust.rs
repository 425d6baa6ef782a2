//! What `verify` prints is what it proved, and `test` fails exactly when the meaning has changed.
#![cfg(feature = "cli")]

mod common;

use common::{Folder, Outcome};
use serde_json::{Value, json};

const VISIBLE_I: &str = "des (0,1,2)\n(0,\"i\",1)\n";
const SILENT_I: &str = "des (0,1,2)\n(0,i,1)\n";

/// Verifies a certificate that munu did not write.
fn verify(folder: &Folder, options: Value, claim: Value, models: &str) -> Outcome {
    let certificate = json!({ "munu-certificate": 1, "options": options, "claim": claim });
    folder
        .write("c.cert", certificate.to_string())
        .munu(&format!("verify c.cert {models}"))
}

/// The claim that each of the `properties` in the texts is true, with no move to choose.
fn all_true(texts: &[(&str, &str)], properties: usize) -> Value {
    let texts: Vec<Value> = texts
        .iter()
        .map(|(language, text)| json!({ "name": "f", "language": language, "text": text }))
        .collect();
    let proofs: Vec<Value> = (0..properties)
        .map(|property| json!({ "property": property, "truth": true, "instances": 256, "start": 0, "moves": [] }))
        .collect();
    json!({ "check": { "texts": texts, "proofs": proofs } })
}

fn unrelated(relation: &str, preorder: bool, proof: Value) -> Value {
    json!({ "compare": { "relation": relation, "preorder": preorder, "holds": false, "proof": proof } })
}

#[track_caller]
fn assert_shows(outcome: &Outcome, status: i32, wanted: &str) {
    let output = format!("{}{}", outcome.stdout, outcome.stderr);
    assert!(
        outcome.status == status && output.contains(wanted),
        "status {}:\n{output}",
        outcome.status
    );
}

/// Records `line` with `before` in the file `name`, and runs it with `after`.
fn retest(line: &str, name: &str, before: &str, after: &str) -> Outcome {
    let folder = Folder::new();
    folder.write("s.munu", line).write(name, before);
    assert_shows(&folder.munu("test s.munu --update"), 0, "recorded");
    folder.write(name, after).munu("test s.munu")
}

#[test]
fn a_sort_declared_in_a_formula_is_shown() {
    let folder = Folder::new();
    let text = "sort Nat % = Nat;\n = Bool;\nform forall d:Nat. [a(d)]false;";
    let outcome = verify(
        &folder,
        json!({}),
        all_true(&[("mcf", text)], 1),
        "':a(5).0'",
    );
    assert_shows(
        &outcome,
        0,
        "  where sort Nat = Bool; (in place of the built-in one)\n",
    );
}

#[test]
fn the_values_taken_for_an_undeclared_sort_are_shown() {
    let claim = all_true(&[("mcf", "forall d:Nаt. [a(d)][b]false")], 1);
    let outcome = verify(&Folder::new(), json!({}), claim, "':a(5).0 + b.0'");
    assert_shows(&outcome, 0, "the values seen in the labels: {5}");
}

#[test]
fn a_constant_of_the_model_that_hides_an_equation_is_shown() {
    let folder = Folder::new();
    folder.write("m.ccs", "const N = 2; P = a(3).0;");
    let mut claim = all_true(&[("mcf", "[a(N)]false")], 1);
    claim["check"]["data"] = "eqn N = 3;".into();
    assert_shows(
        &verify(&folder, json!({}), claim, "m.ccs"),
        0,
        "the model's own N = 2 counts",
    );
}

#[test]
fn each_definition_is_shown_with_its_text_when_names_clash() {
    let texts = [
        ("hml", "prop Inv(P) = tt; A = tt;"),
        ("hml", "Inv(ff) and A"),
        ("hml", "prop A = ff;"),
    ];
    let outcome = verify(&Folder::new(), json!({}), all_true(&texts, 2), ":0");
    assert_shows(&outcome, 0, "in text 2: Inv(ff) and A is true\n");
    assert_shows(
        &outcome,
        0,
        "in text 1: where prop Inv(P) = tt; (in place of the built-in one)\n",
    );
    assert_shows(&outcome, 0, "in text 3: where prop A = ff;\n");
}

#[test]
fn a_claim_names_its_logic() {
    let folder = Folder::new();
    assert_shows(
        &verify(&folder, json!({}), all_true(&[("ctl", "tt")], 1), ":0"),
        0,
        "  ctl tt is true",
    );
    assert_shows(
        &verify(&folder, json!({}), all_true(&[("mcf", "true")], 1), ":0"),
        0,
        "  mcf true is true",
    );
}

#[test]
fn a_refutation_is_shown_as_a_false_formula() {
    let folder = Folder::new();
    assert_eq!(
        folder
            .munu("check :a.0 -e 'refute Safe: [a]ff' --certificate c.cert")
            .status,
        0
    );
    assert_eq!(
        folder.munu("verify c.cert :a.0").stdout,
        "proved\n\n  [a]ff is false\n"
    );
}

#[test]
fn a_certificate_cannot_write_lines_or_control_characters_of_its_own() {
    let claim = all_true(&[("hml", "[\"x\u{1b}[2K\r\u{202e}\"]ff")], 1);
    let outcome = verify(
        &Folder::new(),
        json!({ "hide": ["b\n<a>tt is true"] }),
        claim,
        ":0",
    );
    assert_shows(&outcome, 0, r#"["x\u{1b}[2K\u{d}\u{202e}"]ff is true"#);
    assert!(!outcome.stdout.contains("\n  <a>tt"), "{}", outcome.stdout);
}

#[test]
fn errors_and_warnings_escape_what_they_quote_from_a_certificate() {
    let folder = Folder::new();
    let outcome = verify(&folder, json!({}), json!({ "x\nproved": 1 }), ":0");
    assert_shows(&outcome, 2, r"`x\u{a}proved`");
    let outcome = verify(
        &folder,
        json!({ "hide": ["x\u{1b}[8m"] }),
        all_true(&[("hml", "ff")], 1),
        ":0",
    );
    assert_shows(&outcome, 1, r"--hide names `x\u{1b}[8m`");
}

#[test]
fn a_setting_that_has_no_effect_is_refused() {
    let outcome = verify(
        &Folder::new(),
        json!({ "set": ["N=100"] }),
        all_true(&[("hml", "tt")], 1),
        ":0",
    );
    assert_shows(&outcome, 2, "there is no constant `N` to set");
}

#[test]
fn a_relation_is_read_as_compare_reads_it() {
    let folder = Folder::new();
    let models = ":a.0 :a.0+b.0";
    let trace = json!({ "trace": { "side": "right", "start": [], "steps": [["b", []]] } });
    for name in ["maypre", "maypre-gv"] {
        assert_eq!(
            folder.munu(&format!("compare {models} --by {name}")).status,
            0
        );
        let outcome = verify(
            &folder,
            json!({}),
            unrelated(name, false, trace.clone()),
            models,
        );
        assert_shows(&outcome, 1, "weak-trace --preorder does not hold");
    }

    let formula = json!({ "formula": { "text": "<b>tt", "holds_in": "right" } });
    let outcome = verify(
        &folder,
        json!({}),
        unrelated("strong", true, formula),
        models,
    );
    assert_eq!(outcome.stdout, "proved\n\n  bisim does not hold\n");
}

#[test]
fn another_spelling_of_tau_is_no_visible_action() {
    let proof = json!({ "formula": { "text": "<tau*.\"tau \">tt", "holds_in": "left" } });
    let outcome = verify(
        &Folder::new(),
        json!({}),
        unrelated("branching-bisim", false, proof),
        ":tau.0 :0",
    );
    assert_shows(&outcome, 1, "not proved");
}

#[test]
fn a_visible_i_and_a_silent_one_differ_in_a_suite() {
    assert_shows(
        &retest("characterize m.aut", "m.aut", VISIBLE_I, SILENT_I),
        1,
        "the behaviour has changed",
    );
    assert_shows(
        &retest("characterize m.aut", "m.aut", SILENT_I, VISIBLE_I),
        1,
        "the behaviour has changed",
    );
    for line in [
        "compare m.aut :i.0",
        "compare :i.0 m.aut",
        "characterize m.aut",
    ] {
        assert_shows(&retest(line, "m.aut", SILENT_I, SILENT_I), 0, "ok");
    }
}

#[test]
fn a_failure_is_accepted_only_for_the_property_that_it_was_recorded_for() {
    let line = "check :a.0 p.hml";
    let before = "assert A: <a>tt; assert B: <b>tt;";
    let after = |text| retest(line, "p.hml", before, text);
    assert_shows(
        &after("assert B: <b>tt; assert C: <c>tt;"),
        1,
        "new, and fails  C",
    );
    assert_shows(
        &after("assert A: <a>tt; assert C: <c>tt;"),
        1,
        "new, and fails  C",
    );
    assert_shows(
        &after("assert A: <a>tt; <c>tt;"),
        1,
        "new, and fails  <c>tt",
    );
    assert_shows(
        &after("assert B: <b>tt or ff; assert Renamed: <a>tt;"),
        0,
        "ok",
    );
}

#[test]
fn a_recorded_formula_is_read_as_its_relation_sees_the_models() {
    let refactorings = [
        ("weak-maximal-trace", "a.0 + a.b.0", "a.D + a.b.0"),
        ("weak-maximal-trace", "a.D + a.b.0", "a.0 + a.b.0"),
        ("failures-divergences", "a.0 + a.D + a.b.0", "a.D"),
    ];
    for (relation, before, after) in refactorings {
        let line = format!("compare m.ccs:A :a.b.0 --by {relation} --preorder");
        let [before, after] = [before, after].map(|body| format!("D = tau.D; A = {body};"));
        assert_shows(&retest(&line, "m.ccs", &before, &after), 0, "ok");
    }

    let line = "compare m.ccs :a.b.0 --by weak-maximal-trace";
    assert_shows(
        &retest(line, "m.ccs", "A = a.0 + a.b.0;", "A = a.b.c.0;"),
        1,
        "no longer by",
    );
}

#[test]
fn an_update_lists_what_fails_and_what_it_changes() {
    let folder = Folder::new();
    folder
        .write("s.munu", "check m.ccs p.hml")
        .write("p.hml", "assert A: <a>tt; assert B: <b>tt;");
    assert_shows(
        &folder
            .write("m.ccs", "P = a.0;")
            .munu("test s.munu --update"),
        0,
        "recorded as failing: B\n",
    );
    assert_shows(
        &folder
            .write("m.ccs", "P = b.0;")
            .munu("test s.munu --update"),
        0,
        "from holds to fails: A\n",
    );

    let outcome = folder
        .write("m.ccs", "P = 0;")
        .munu("test s.munu --update --json");
    let report: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(report["results"][0]["failing"], json!(["A", "B"]));
    assert_eq!(
        report["results"][0]["changed"],
        json!([{ "name": "B", "was": true, "now": false }])
    );
}

#[test]
fn explanations_leave_labels_as_they_are() {
    let fork = "des (0,1,2)\n(0,\"take the left fork\",1)\n";
    let outcome = retest("characterize m.aut", "m.aut", fork, "des (0,0,1)\n");
    assert_shows(
        &outcome,
        1,
        "The old model can do \"take the left fork\". The new model cannot.",
    );

    let folder = Folder::new();
    folder.write("m.aut", "des (0,1,1)\n(0,\"say:  hi\",0)\n");
    assert_shows(
        &folder.munu("traces m.aut --maximal"),
        0,
        "for ever: (\"say:  hi\")^ω",
    );
}
