//! What users read, as snapshots.

mod common;

use common::Folder;
use insta::assert_snapshot;

#[test]
fn distinguishing_formulas_of_the_textbook_pairs() {
    let pairs = [
        "Late Early bisim",
        "Late Early sim",
        "Late Early failures",
        "Sure Unsure maximal-trace",
        "Unsure Sure ready-sim",
        "Near Far ready-sim",
        "Both Wide bisim",
        "Direct Delayed trace",
        "Direct Delayed congruence",
        "Late Early weak-bisim",
        "Long Short branching-bisim",
        "Direct Dithering dpbranching-bisim",
        "Direct Dithering weak-maximal-trace",
        "Late Early weak-failures",
        "Late Sure weak-trace",
        "Near Far weak-sim",
    ];
    let line = |pair: &str| {
        let words: Vec<&str> = pair.split(' ').collect();
        format!(
            "compare models/pairs.ccs:{} models/pairs.ccs:{} --by {}",
            words[0], words[1], words[2]
        )
    };
    assert_snapshot!(Folder::new().transcript(&pairs.map(line).each_ref().map(String::as_str)));
}

#[test]
fn characteristic_formulas_and_other_syntaxes() {
    assert_snapshot!(Folder::new().transcript(&[
        "characterize models/pairs.ccs:Late",
        "characterize models/pairs.ccs:Long --by weak-bisim",
        "characterize models/pairs.ccs:Unsure --by sim --preorder",
        "characterize models/pairs.ccs:Long --by weak-sim --preorder",
        "characterize models/pairs.ccs:Unsure --by ready-sim --preorder --syntax mcf",
        "compare models/pairs.ccs:Long models/pairs.ccs:Short --by branching-bisim --syntax mcf --json",
        "fmt models/protocol.hml --syntax unicode",
        "fmt models/protocol.hml --syntax latex",
    ]));
}

#[test]
fn evidence_and_warnings() {
    let folder = Folder::new();
    folder
        .write("c.ccs", "C = up.(C | down.0);")
        .write("g.graph", "init s9\ns0 -send-> s1")
        .write("v.ccs", "P = in(x).'out(x).0;");
    assert_snapshot!(folder.transcript(&[
        "check c.ccs --ltl 'G not {down}'",
        "check models/drinks.ccs:Moody -e 'nu X. mu Y. [tea]X and [-tea]Y' --explain --json",
        "check models/pairs.ccs:Early -e '<a>(<b>tt and <c>tt)' --explain",
        "check ':a.b.0' --ltl 'G F {a} or F G not {a}' --explain",
        "check models/bakery.graph -e 'prop Leads(P, Q) = Inv(P => Even(Q)); Leads(wait1, crit2)'",
        "check models/bakery.graph -e 'Inv(crit1 and crit2 => ff)'",
        "check g.graph -e '[sned]ff'",
        "info v.ccs --json",
        "check g.graph 'Inv(p)'",
        "info c.ccs --max-states 50",
        "compare models/light.tck models/slow-light.tck --by timed-trace",
    ]));
}

#[test]
fn the_workbench_answers_every_command() {
    let script = "agent A = a.(b.0 + tau.'c.A); agent B = a.b.0; set L = {b}; prop Can(k) = min(X. <k>T | <->X);
        strongeq(A, B); eq(tau.B, B); cong(tau.B, B); branchingeq(B, B); mayeq(A, B); maypre(B, A);
        cp(A, Can(L) & ~[[a]]<<eps>>F); dfstrong(A, B); dfweak(B, A); dftrace(A, B); size A; min(M, tau.B); agent M;
        states B; transitions A; sort A\\L; init tau.B; stable A; vs(2, A); obs(1, A); fd A;
        sim B;\n1\nback\nquit\necho \"done\"; musteq(A, B); clear; print; size A; quit; echo \"never\";";
    assert_snapshot!(Folder::new().transcript(&[&format!("repl <<< {script}")]));
}

#[test]
fn games_and_relations() {
    let folder = Folder::new();
    folder.write("r.txt", "{(Sure, Late), (b.0, b.0+c.0)}");
    assert_snapshot!(folder.transcript(&[
        "play models/pairs.ccs:Direct models/pairs.ccs:Dithering --by weak-bisim <<< hint\n9\n3\n1\n1\n",
        "play models/drinks.ccs:Fair -e 'Inv(<->tt)' --as attacker <<< 2\n1\nundo\n1\n2\n1\n",
        "play models/pairs.ccs:Late models/pairs.ccs:Early --strategy",
        "relation models/pairs.ccs:Sure models/pairs.ccs:Late --by sim --preorder --verify r.txt",
    ]));
}

#[test]
fn a_suite_goes_on_after_a_broken_line_and_then_records_nothing() {
    let folder = Folder::new();
    folder.write(
        "s.munu",
        "check :a.0 -e '<a>'\ncheck :a.0 -e '<a>tt'\ninfo :0",
    );
    assert_snapshot!(
        folder.transcript(&["test s.munu --update --junit r.xml"]) + &folder.read("r.xml")
    );
    assert!(!folder.path().join("s.snapshot").exists());
}

#[test]
fn what_would_hold_for_the_wrong_reason_is_pointed_out() {
    let folder = Folder::new();
    let project = r#"{"ccs": "P = a-b.P;", "properties": [{"className": "HML", "options": {"process": "P",
        "definitions": "* for ever\nIs-on? max= <a-b>Is-on?;\nIs-on! max= [a-b]ff;", "topFormula": "Is-on?; * so"}}]}"#;
    folder
        .write("i.aut", "des (0,1,2)\n(0,i,1)")
        .write("n.ccs", "const N = 2; P = start(1).start(N).{at(N)} 0;")
        .write("m.ccs", "const M = N; P = 0;")
        .write("t.tck", "system:s\nevent:a\nclock:1:x\nprocess:P\nlocation:P:l{initial: : invarant: x<1}\nedge:P:l:l:a{guard: x>2}")
        .write("p.caal", project)
        .write("none.txt", "");
    assert_snapshot!(folder.transcript(&[
        "compare i.aut :i.0",
        "compare :a.0 ':a.0 + b.0' --by maypre",
        "check n.ccs --ltl 'G not {start(N)}' -e 'Pos(at(N))' -e 'forall i: Pos. val(i <= N) => Pos(<start(i)>tt)'",
        "info m.ccs",
        "traces ':sum i: 1..2 . a(i).0 + b(i).0 \\ {tau}'",
        "check t.tck -e '<a>tt'",
        "compare models/light.tck models/slow-light.tck --by bisim",
        "run p.caal",
        "repl <<< agent A_1 = x.0; min(A, a.b.0); agent A_1; size A; cp(a.0, [eps]F);",
        "run n.ccs",
        "relation :a.0 :b.0 --verify none.txt",
        "play :a.0 :b.0 -e tt",
        "check \":'b.c(1).0\" -e '[true]ff and [!a]ff and [b]ff and [c]ff and [t]ff' --ltl 'G not b'",
        "compare :sort.0 :0 --syntax mcf",
    ]));
}

#[test]
fn outputs_spare_the_inputs_and_a_limit_spares_other_verdicts() {
    let folder = Folder::new();
    folder
        .write("c.ccs", "C = up.(C | down.0);")
        .write("s.munu", "check c.ccs -e tt");
    folder.write("wide.ccs", "Q = tau.(P |[a]| Q); P = c.(Q |[a]| P) \\ {d};");
    assert_snapshot!(folder.transcript(&[
        "check c.ccs -e tt --certificate ./c.ccs",
        "compare :0 c.ccs:C --certificate c.ccs",
        "test --junit s.munu",
        "check :a.b.0 -e '[a]ff' --evidence -",
        "convert :a.0 -o - --json",
        "info --json",
        "check c.ccs -e 'Inv(<up>tt)' -e '<up>tt' --max-states 50",
        "check c.ccs -e 'Inv(<up>tt)' -e 'refute <down>tt;' --max-states 50 --json",
        "check wide.ccs -e '<c>tt' --max-states 10000",
    ]));
    assert_eq!(folder.read("c.ccs"), "C = up.(C | down.0);");
}

#[test]
fn a_large_characteristic_formula_is_decided_as_a_comparison() {
    let folder = Folder::new();
    folder.write("c.ccs", "C(n, last) = when n < last a.C(n + 1, last);");
    folder.write(
        "c.hml",
        folder.munu("characterize 'c.ccs:C(0, 1200)'").stdout,
    );
    folder.munu("convert 'c.ccs:C(0, 1200) + a.b.0' -o c.aut");
    assert_snapshot!(folder.transcript(&[
        "check 'c.ccs:C(5, 1205)' c.hml --explain",
        "check c.aut c.hml --explain",
    ]));
}
