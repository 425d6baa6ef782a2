//! Formulas that could be taken for something else: other tools' languages, and names with two meanings.
#![cfg(feature = "cli")]

mod common;

use common::Folder;
use serde_json::{Value, json};

/// `GO`, and then `OOPS`.
const MISHAP: &str = "des (0,2,3)\n(0,\"GO\",1)\n(1,\"OOPS\",2)\n";

/// `F G p` holds, and `AF AG p` does not.
const KRIPKE: &str = "init s0\ns0 -> s0\ns0 -> s1\ns1 -> s2\ns2 -> s2\ns0 : p\ns1 : q\ns2 : p\n";

#[track_caller]
fn assert_status(folder: &Folder, line: &str, status: i32) {
    let outcome = folder.munu(line);
    assert_eq!(
        outcome.status, status,
        "{line}\n{}{}",
        outcome.stderr, outcome.stdout
    );
}

#[track_caller]
fn assert_refused(folder: &Folder, line: &str, cause: &str) {
    let outcome = folder.munu(line);
    let printed = outcome.stderr + &outcome.stdout;
    assert_eq!(outcome.status, 2, "{line}\n{printed}");
    assert!(printed.contains(cause), "{line}\n{printed}");
}

/// What `fmt --syntax mcf` makes of `hml`. It is left in `f.mcf`, and `hml` in `f.hml`.
#[track_caller]
fn as_mcf(folder: &Folder, hml: &str) -> String {
    let outcome = folder.write("f.hml", hml).munu("fmt --syntax mcf f.hml");
    assert_eq!(outcome.status, 0, "{hml}\n{}", outcome.stderr);
    folder.write("f.mcf", &outcome.stdout);
    outcome.stdout.trim().into()
}

#[test]
fn other_tools_formulas_are_refused_by_name() {
    let folder = Folder::new();
    folder.write("m.aut", MISHAP);
    for (text, language) in [
        ("[true*.OOPS]false", "mCRL2"),
        ("[true*.OOPS]ff", "mCRL2"),
        ("[!OOPS][OOPS]false", "mCRL2"),
        ("nu X. [true]X && [OOPS]false", "mCRL2"),
        ("forall n: Pos. [!a(n)]false", "mCRL2"),
        ("% no mishap\n[GO.OOPS]false", "mCRL2"),
        ("[GO || OOPS]false", "mCRL2"),
        ("[ true* . 'OOPS' ] false", "MCL"),
        ("[ true* . \"OOPS\" ] false", "MCL"),
        ("[ 'GO' ] false", "MCL"),
        ("[ 'G.*' ] false", "MCL"),
        ("(* no mishap *)\n[ \"GO\" ] false", "MCL"),
        ("[ (not \"GO\")* ] false", "MCL"),
        ("< \"GO\" > @", "MCL"),
        ("prop stuck = min X = [-]ff \\/ <->X", "CWB-NC"),
        ("* two of them\nprop A = <a>tt\nprop B = not A", "CWB-NC"),
    ] {
        assert_refused(folder.write("p.txt", text), "check m.aut p.txt", language);
    }
    assert_refused(&folder, "check m.aut -e '[true*][OOPS]false'", ".mcf");
    assert_refused(&folder, "check m.aut --ctl 'AG [true]false'", "mCRL2");
    assert_refused(
        folder.write("p.mcf", "[true*.'OOPS']false"),
        "check m.aut p.mcf",
        "MCL",
    );
    assert_refused(
        folder.write("p.mu", "prop Quiet = [t]ff"),
        "check m.aut p.mu -e Quiet",
        "CWB-NC",
    );
    assert_refused(
        folder.write("p.mcl", "nu X . [GO] X and false"),
        "check m.aut p.mcl",
        "MCL",
    );
}

#[test]
fn fmt_does_not_quote_a_foreign_operator_into_an_action() {
    let folder = Folder::new();
    assert_refused(
        folder.write("p.hml", "[true*.a]false"),
        "fmt p.hml",
        "mCRL2",
    );
    assert_eq!(folder.read("p.hml"), "[true*.a]false");
}

#[test]
fn hml_keeps_its_meaning_under_any_name() {
    let folder = Folder::new();
    folder.write("m.aut", MISHAP);
    for name in ["p.txt", "p.mu", "p.mcl"] {
        assert_status(
            folder.write(name, "[-*.OOPS]false"),
            &format!("check m.aut {name}"),
            1,
        );
    }
    assert_status(&folder, "check m.aut -e '[\"true\"*.OOPS]false'", 0);
    assert_status(&folder, "check m.aut -e \"<'a'>tt\"", 1);
    assert_status(&folder, "check :true.a.0 -e '[true*.a]false'", 1);
    assert_status(
        &folder,
        "check :true.false.tt.ff.0 -e '<true.false.tt.ff>true'",
        0,
    );
    assert_status(&folder, "check :a.true.0 -e '[true]false'", 0);
}

#[test]
fn an_undeclared_function_is_no_constructor() {
    let folder = Folder::new();
    folder.write(
        "m.aut",
        "des (0,2,2)\n(0,\"a(2)\",1)\n(0,\"b(pair(d1))\",1)\n",
    );
    for (formula, name) in [
        ("forall p: Pos. [a(double(p))]false", "`double`"),
        ("[b(next(d1))]false", "`next`"),
        ("[a(N)]false", "`N`"),
    ] {
        assert_refused(folder.write("f.mcf", formula), "check m.aut f.mcf", name);
    }
    assert_status(
        folder.write("f.mcf", "[b(pair(d1))]false"),
        "check m.aut f.mcf",
        1,
    );
    assert_status(
        folder.write("f.mcf", "[b(pair(d2))]false"),
        "check m.aut f.mcf",
        0,
    );
    assert_status(
        folder.write("f.mcf", "[c(double(1))]false"),
        "check m.aut f.mcf",
        0,
    );
}

#[test]
fn nil_is_an_action_where_the_model_has_one() {
    let folder = Folder::new();
    folder.write("m.aut", "des (0,1,2)\n(0,\"nil\",1)\n");
    assert_status(
        folder.write("f.mcf", "<nil><nil>true"),
        "check m.aut f.mcf",
        1,
    );
    assert_status(
        folder.write("f.mcf", "<nil>[true]false"),
        "check m.aut f.mcf",
        0,
    );

    let outcome = folder
        .write("f.mcf", "<nil*.nil><a>true")
        .munu("check :a.0 f.mcf");
    assert_eq!(outcome.status, 0);
    assert!(outcome.stderr.contains("empty path"));

    as_mcf(&folder, "<nil>tt");
    assert_status(&folder, "check m.aut f.mcf", 0);
    assert_status(&folder, "check :a.0 f.mcf", 1);
}

#[test]
fn ltl_reads_other_tools_spellings() {
    let folder = Folder::new();
    folder.write("k.graph", KRIPKE);
    for (option, formula, status) in [
        ("ltl", "G 1", 0),
        ("ltl", "G !(1 U q)", 1),
        ("ltl", "F 0", 1),
        ("ctl", "E[1 U q]", 0),
        ("ltl", "A(F G p)", 0),
        ("ltl", "A F G p", 0),
        ("ltl", "A G p", 1),
        ("ltl", "A(F q -> F G p)", 0),
        ("ctl", "AF AG p", 1),
        ("ltl", "q V (p | q)", 0),
        ("ltl", "q V p", 1),
    ] {
        assert_status(
            &folder,
            &format!("check k.graph --{option} '{formula}'"),
            status,
        );
    }
    assert_status(&folder, "check :0 --ltl 'A X ff'", 1);
    assert_status(
        folder.write("v.hml", "prop V = p;"),
        "check k.graph v.hml --ltl 'F G V'",
        0,
    );
    assert_refused(&folder, "check k.graph --ctl 'A(F G p)'", "--ltl");
}

#[test]
fn a_headline_loses_only_the_keyword() {
    let outcome = Folder::new().munu("check :a.0 --ltl 'F [-]ff; <a>[a]ff'");
    assert_eq!(outcome.stdout, "holds  F [-]ff\nholds  <a>[a]ff\n");
}

#[test]
fn writing_out_a_macro_captures_no_data() {
    let folder = Folder::new();
    folder.write(
        "m.aut",
        "des (0,4,4)\n(0,\"b(true)\",1)\n(1,\"a(false)\",2)\n(2,\"c(true)\",3)\n(2,\"e(d)\",3)\n",
    );
    for claim in [
        "forall d: Bool. [b(d)]Each(<c(d)>tt)",
        "[-]Each(<e(d)>tt)",
        "[-]Each(<\"e(d)\">tt)",
    ] {
        let mcf = as_mcf(
            &folder,
            &format!("prop Each(F) = forall d: Bool. [a(d)]F;\n{claim}"),
        );
        assert!(mcf.contains("forall d_2: Bool. [a(d_2)]"), "{mcf}");
        assert_status(&folder, "check m.aut f.hml", 0);
        assert_status(&folder, "check m.aut f.mcf", 0);
    }
}

#[test]
fn only_what_mcrl2_reads_is_printed_as_mcf() {
    let folder = Folder::new();
    for hml in [
        "<'out(1)>tt",
        "<inf>tt",
        "<in(1)>tt",
        "<a|Set>tt",
        "<a|tau>tt",
        "<a(end)>tt",
        "<\"a(end)\">tt",
        "forall d: Set. <a(d)>tt",
        "forall d: List(block). <a(d)>tt",
    ] {
        assert_refused(
            folder.write("f.hml", hml),
            "fmt --syntax mcf f.hml",
            "cannot say",
        );
    }
    assert_eq!(
        as_mcf(&folder, "nu Set(in: Nat = 0). [a(in div 2)]Set(in + 1)"),
        "nu X1(in_2: Nat = 0). [a(in_2 div 2)]X1(in_2 + 1)"
    );
}

#[test]
fn the_sorts_of_an_mcf_file_are_kept_or_missed() {
    let folder = Folder::new();
    folder.write(
        "f.mcf",
        "sort D = struct d1 | d2;\nform nu x. forall d: D. <inf(d)>x;",
    );
    let outcome = folder.munu("fmt --syntax hml f.mcf");
    assert_eq!(outcome.stdout, "nu X1. forall d: D. <inf(d)>X1\n");
    assert!(outcome.stderr.contains("left out"));

    let declared = "sort D = struct d1 | d2;\nform forall d: D. <a(d)>true;\n";
    assert_eq!(
        folder
            .write("f.mcf", declared)
            .munu("fmt --syntax mcf f.mcf")
            .stdout,
        declared
    );
}

#[test]
fn words_in_comments_and_names_do_not_choose_the_engine() {
    let folder = Folder::new();
    let network = "system:s\nevent:go\nprocess:P\nclock:1:x\nlocation:P:a{initial:}\n\
                   location:P:b{labels: invalid}\nedge:P:a:b:go{provided: x>=2}\n";
    folder
        .write("m.tck", network)
        .write("f.hml", "# no interval exists\nInv(not invalid)\n");
    let report: Value =
        serde_json::from_str(&folder.munu("check m.tck f.hml --json").stdout).unwrap();
    assert_eq!(report["results"][0]["delays"], json!(["2"]));
}

#[test]
fn fmt_keeps_a_comment_that_follows_a_comparison() {
    let folder = Folder::new();
    assert_status(
        folder.write("f.hml", "val(1 < 2) and p# why\n"),
        "fmt f.hml",
        0,
    );
    assert_eq!(folder.read("f.hml"), "val(1 < 2) and p;  # why\n");
}

#[test]
fn caal_properties_are_read_as_caal_reads_them() {
    let folder = Folder::new();
    for (ccs, definitions, top, status) in [
        ("P = a.P;", "X max= <a>X", "X;", 0),
        ("P = a.P;", "X min= <a>X * never; ends", "X;", 1),
        ("P = a.P;", "Y max= <a>Y;\nX max= <a>Y", "(X);", 0),
        ("P = tau.a.0;", "", "< <a> >tt and <b,->tt;", 0),
        ("P = tau.a.0;", "", "[ [a] ]ff;", 1),
        ("P = tau.a.0;", "", "[[b, - ] ]ff;", 1),
        ("P = nil.0;", "", "<nil>[nil]ff;", 0),
        ("P = a.0;", "", "[true]ff;", 0),
    ] {
        let options = json!({ "process": "P", "definitions": definitions, "topFormula": top });
        let project =
            json!({ "ccs": ccs, "properties": [{ "className": "HML", "options": options }] });
        assert_status(
            folder.write("p.caal", project.to_string()),
            "run p.caal",
            status,
        );
    }
}

#[test]
fn latex_starts_no_line_with_a_bracket() {
    let outcome = Folder::new()
        .write("f.hml", "X max= <a>X;\n[a]X;\n[[a]]X;\n")
        .munu("fmt --syntax latex f.hml");
    assert_eq!(
        outcome
            .stdout
            .lines()
            .filter(|line| line.starts_with("{}["))
            .count(),
        2
    );
}

/// Three colours in turn, and their declarations.
fn colours() -> Folder {
    let folder = Folder::new();
    folder.write(
        "m.aut",
        "des (0,3,3)\n(0,\"show(red)\",1)\n(1,\"show(green)\",2)\n(2,\"show(blue)\",0)\n",
    );
    folder.write(
        "d.mcrl2",
        "sort Colour = struct red | green | blue;\n\
         map after: Colour -> Colour;\n\
         var c: Colour; % Not red, and not green.\n\
         eqn after(red) = green; after(green) = blue; c > green -> after(c) = red;\n\
         act show: Colour;\n\
         proc P(c: Colour) = show(c) . P(after(c));\n\
         init P(red);\n",
    );
    folder
}

#[test]
fn a_typed_certificate_shows_every_declaration() {
    let folder = colours();
    folder.write(
        "f.mcf",
        "map first: Colour; eqn first = red;\n\
         form <show(first)>true && forall c: Colour. [true*.show(c)]<show(after(c))>true;",
    );
    insta::assert_snapshot!(folder.transcript(&[
        "check m.aut f.mcf --data d.mcrl2 --certificate f.cert",
        "verify f.cert m.aut",
        "fmt --syntax mcf f.mcf",
        "fmt --syntax hml f.mcf",
    ]));

    let altered = folder
        .read("f.cert")
        .replace("after(red) = green", "after(red) = blue");
    assert_status(folder.write("f.cert", altered), "verify f.cert m.aut", 1);
}

#[test]
fn declarations_that_do_not_fit_still_supply_their_sorts() {
    let folder = colours();
    folder.write(
        "broken.mcrl2",
        folder.read("d.mcrl2") + "map f: Nat -> Hue;\n",
    );
    folder.write(
        "narrow.mcrl2",
        "sort Colour = struct red | green;\nact show: Colour;\n",
    );
    folder.write("all.mcf", "forall c: Colour. <true*.show(c)>true");
    folder.write("after.mcf", "<show(after(blue))>true");
    folder.write("number.mcf", "[show(1)]false");
    insta::assert_snapshot!(folder.transcript(&[
        "check m.aut all.mcf --data broken.mcrl2 --certificate f.cert",
        "verify f.cert m.aut",
        "check m.aut after.mcf --data broken.mcrl2",
        "check m.aut number.mcf --data d.mcrl2",
        "check m.aut all.mcf --data narrow.mcrl2",
    ]));
}

#[test]
fn built_in_sorts_need_no_declarations() {
    let folder = Folder::new();
    folder.write("m.aut", "des (0,1,2)\n(0,\"put({-1, 2})\",1)\n");
    folder.write("f.mcf", "exists s: Set(Int). <put(s)>val(2 in s)");
    assert_status(&folder, "check m.aut f.mcf --certificate f.cert", 0);
    assert_status(&folder, "verify f.cert m.aut", 0);
}

#[test]
fn a_constant_of_the_model_counts_before_a_declared_one() {
    let folder = Folder::new();
    folder.write("m.ccs", "const N = 2;\nP = a(N).0;\n");
    folder.write("d.mcrl2", "map N: Nat; eqn N = 3;");
    folder.write("f.mcf", "<a(N)>true");
    assert_status(&folder, "check m.ccs f.mcf --data d.mcrl2 --strict", 0);
}

#[test]
fn a_specification_without_end_is_checked_on_the_fly_with_its_own_data() {
    let folder = Folder::new();
    folder.write(
        "m.mcrl2",
        "map twice: Nat -> Nat; var n: Nat; eqn twice(n) = 2 * n;\n\
         act say: Nat;\n\
         proc Count(n: Nat) = say(n) . Count(n + 1);\n\
         init Count(0);\n",
    );
    for (formula, status) in [
        ("forall n: Nat. [true*.say(n)]val(twice(n) < 300)", 1),
        ("exists n: Nat. <true*.say(n)>val(n == twice(70))", 0),
        ("forall n: Nat. [say(n)]<say(n + 1)>true", 0),
    ] {
        folder.write("f.mcf", formula);
        assert_status(&folder, "check m.mcrl2 f.mcf --certificate f.cert", status);
        assert_status(&folder, "verify f.cert m.mcrl2", 0);
    }

    folder.write("f.mcf", "forall n: Nat. [true*.say(n)]val(n >= 0)");
    assert_status(&folder, "check m.mcrl2 f.mcf --max-states 200", 3);
    assert_refused(
        folder.write("f.mcf", "<sya(1)>true"),
        "check m.mcrl2 f.mcf",
        "`say`",
    );
}
