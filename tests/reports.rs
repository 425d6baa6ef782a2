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
        format!("compare models/pairs.ccs:{} models/pairs.ccs:{} --by {}", words[0], words[1], words[2])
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
    folder.write("s.munu", "check :a.0 -e '<a>'\ncheck :a.0 -e '<a>tt'\ninfo :0");
    assert_snapshot!(folder.transcript(&["test s.munu --update --junit r.xml"]) + &folder.read("r.xml"));
    assert!(!folder.path().join("s.snapshot").exists());
}
