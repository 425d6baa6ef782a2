//! A course's notation and exercises, as a student types them.
#![cfg(feature = "cli")]

mod common;

use common::Folder;

const DRINKS: &str = "s0 -> s1 -> s2 -> s0\ns1 -> s3 -> s0\ns1 -> s4 -> s0\n\
                      s0 : pay\ns2 : tea\ns3 : tea\ns4 : milk\n";

/// The file is read without a warning, and is bisimilar to the process.
#[track_caller]
fn assert_means(name: &str, contents: impl AsRef<[u8]>, process: &str) {
    let line = format!("compare {name} \":{process}\"");
    let outcome = Folder::new().write(name, contents).munu(&line);
    assert_eq!(
        (outcome.status, &*outcome.stderr),
        (0, ""),
        "{}",
        outcome.stdout
    );
}

#[track_caller]
fn assert_same_formula(written: &str, meant: &str) {
    let folder = Folder::new();
    let [written, meant] = [written, meant].map(|text| {
        let outcome = folder.write("f.hml", text).munu("fmt f.hml --syntax hml");
        assert_eq!((outcome.status, &*outcome.stderr), (0, ""), "{text}");
        outcome.stdout
    });
    assert_eq!(written, meant);
}

#[test]
fn ccs_is_read_as_the_notes_print_it() {
    for (text, process) in [
        ("P = a.0 || 'a.0 ∥ b.0;", "a.0 | 'a.0 | b.0"),
        ("Q ≝ b.NIL\nP := a.Q\n  + c.Nil\n", "a.b.0 + c.0"),
        ("Nil = b.0\nP def= a.Nil", "a.b.0"),
        (
            "set L = {a}\nQ(n) = a.0 * remark\nP = (Q(1) | 'a.0) \\ L",
            "tau.0",
        ),
        (
            "P = a\u{304}.0 | o\u{305}u\u{305}t\u{305}.0 | ¯b.0",
            "'a.0 | 'out.0 | 'b.0",
        ),
        ("P = (ā.b.0 | a.0) \\ {a}", "tau.b.0"),
        (
            "P = (māja.0 | 'ma\u{304}ja.0 | maja.0) \\ {māja}",
            "tau.0 | maja.0",
        ),
        ("𝑃 = ’ﬁll.𝜏.𝟎 ∣ fill.0", "'fill.tau.0 | fill.0"),
    ] {
        assert_means("m.ccs", text, process);
    }
}

#[test]
fn pasted_lists_of_transitions_are_read() {
    assert_means("m.graph", "s –“a”–> t —𝜏→ u → v -’b⟶ w", "a.tau.tau.'b.0");
    assert_means("m.graph", "s -a-> \"ﬁn\"\nﬁn -b-> t", "a.b.0");
    assert_means(
        "m.aut",
        "des (0,2,3)\n(0,“ﬁll”,1)\n(1,\"τ\",2)",
        "fill.tau.0",
    );
    assert_means("m.aut", b"des (0,1,2)\n(0,\x93a\x94,1)\n", "a.0");
    assert_means(
        "m.mcrl2",
        "act ﬁll; init true –> τ . fill . delta;",
        "tau.fill.0",
    );
}

#[test]
fn a_name_matches_however_it_is_typeset() {
    let folder = Folder::new();
    folder.write(
        "m.graph",
        "s -\"cafe\u{301}\"-> t -\"l’eau\"-> u -'a-> v\nv : \"so ﬁne\"",
    );
    let line = "check m.graph --strict -e \"<café><l'eau><ā>“so fine”\"";
    assert_eq!(folder.munu(line).status, 0);
    assert_eq!(
        folder
            .munu("compare :ﬁll.0 :tau.0 --hide ﬁll --strict")
            .status,
        0
    );
}

#[test]
fn formulas_are_read_as_the_notes_print_them() {
    assert_same_formula("X =max <a>tt and [-]X", "X max= <a>tt and [-]X");
    assert_same_formula("X = min p or (X)", "X min= p or X");
    assert_same_formula("X =max(<a>X)", "X max= <a>X");
    assert_same_formula("X = max Y. <a>Y", "X = nu Y. <a>Y");
    assert_same_formula("X = max or p", "X = \"max\" or p");
    assert_same_formula("p and q U^s r U^w s", "p and Until(q, WUntil(r, s))");
    assert_same_formula("max(X. <a>X) and p", "(nu X. <a>X) and p");
    assert_same_formula("𝜇𝑋. ⟨𝜏⟩𝑋 –> p", "mu X. <tau>X => p");
}

#[test]
fn what_has_two_readings_gets_a_pointer() {
    insta::assert_snapshot!(Folder::new().transcript(&[
        "info ':a.0 ||_{a} b.0'",
        "info ':a.0 || {a} b.0'",
        r"info ':a.0 \_{a}'",
        "check :a.0 -e '<a>tt U <b>tt'",
    ]));
}

#[test]
fn a_relation_is_checked_as_it_is_written() {
    let folder = Folder::new();
    folder
        .write("l.graph", "s0 -a-> s1")
        .write("r.graph", "t0 -a-> t1");
    for (pairs, status) in [
        ("R = {⟨s0, t0⟩, ⟨t0, s0⟩, ⟨s1, t1⟩, ⟨t1, s1⟩}", 0),
        ("<s0, t0>\n<s1, t1>\n<s1, s1>", 0),
        ("<s0, t0>, <t1, s1>", 1),
        ("<s0, t2>", 2),
    ] {
        folder.write("r.txt", pairs);
        let outcome = folder.munu("relation l.graph r.graph --verify r.txt");
        assert_eq!(outcome.status, status, "{pairs}");
    }
}

#[test]
fn the_exercises_on_one_system() {
    let folder = Folder::new();
    folder.write("k.graph", DRINKS);
    folder.write(
        "m.graph",
        "p -a-> q -b-> p\np -a-> r -b-> p\np -a-> s -c-> p\nu -b-> u",
    );
    let transcript = folder.transcript(&[
        "relation m.graph --steps",
        "relation k.graph --steps --json",
        "relation models/protocol.ccs:Protocol --by weak-bisim --steps",
        "relation m.graph --by sim",
        "reduce m.graph --classes -o q.aut",
        "reduce m.graph --by trace --classes -o d.graph --json",
    ]);
    insta::assert_snapshot!(transcript + &folder.read("d.graph"));
}

#[test]
fn a_depth_bounds_what_is_explored() {
    let folder = Folder::new();
    folder.write(
        "m.ccs",
        "C = up.(C | down.0)\nN(n) = when n < 3 up.N(n + 1) + when n > 0 down.N(n - 1)",
    );
    insta::assert_snapshot!(folder.transcript(&[
        "compare m.ccs:C 'N(0)' --depth 3 --max-states 20",
        "compare m.ccs:C 'N(0)' --depth 4 --json",
        "compare 'm.ccs:N(0)' C --depth 9 --by sim --preorder",
        "compare m.ccs:C C --depth 2 --by trace",
    ]));
}

#[test]
fn a_kripke_structure_speaks_of_propositions() {
    let folder = Folder::new();
    folder.write("k.graph", DRINKS);
    folder.write(
        "l.graph",
        "t0 -> t1 -> t2 -> t0 -> t3 -> t4 -> t0\nt0 : pay\nt2 : tea\nt4 : milk",
    );
    insta::assert_snapshot!(folder.transcript(&[
        "traces k.graph --length 3 --maximal",
        "traces k.graph --length 1 --json",
        "check k.graph --ltl 'G F tea'",
        "compare k.graph l.graph",
        "compare k.graph:s1 l.graph:t1 --by trace",
    ]));
}

#[test]
fn dot_is_read_as_graphviz_draws_it() {
    for (text, process) in [
        (
            "digraph { s -> t [label=a]; t -> u [label=\"τ\"] }",
            "a.tau.0",
        ),
        (
            "/* learnt */ Digraph g {\n__start0 [label=\"\" shape=\"none\"];\n\
             s1 [label=\"1\"]; s0 [label=\"0\"]\ns0 -> s1 [label=<<b>a</b>>] // one\n\
             __start0 -> s0; {rank=same; s0 s1} }",
            "a.0",
        ),
        (
            "digraph { x; start [shape=plaintext]; start -> é:n; edge [label=a]\n\
             é -> {x y}; subgraph { edge [label=b]; x -> y }; y -> z; z -> é [style=invis] }",
            "a.b.a.0 + a.a.0",
        ),
        (
            "strict digraph { s -> t [label=a]; s -> t [label=b] }",
            "b.0",
        ),
        (
            "digraph { s; t -> s [label=a dir=back]; t [shape=doublecircle] }",
            "a.{accepting} 0",
        ),
        ("digraph { node [shape=point]; 1 -> 2 -> 3 }", "tau.tau.0"),
    ] {
        assert_means("m.dot", text, process);
    }
}

#[test]
fn munu_reads_its_own_dot() {
    let folder = Folder::new();
    let odd = r#"init "{q, r}", t
        "{q, r}" -"f(\"<&amp;>\", \\n)"-> "a\\b" -> t
        t : p, q(1, 2)"#;
    folder.write("m.graph", odd);
    assert_eq!(folder.munu("convert m.graph -o m.dot").status, 0);

    assert_eq!(folder.munu("convert m.dot -o again.dot").stderr, "");
    assert_eq!(folder.read("again.dot"), folder.read("m.dot"));
    assert_eq!(folder.munu("compare m.graph m.dot").status, 0);
}

#[test]
fn doubtful_dot_is_pointed_out() {
    let folder = Folder::new();
    folder.write(
        "a.dot",
        "digraph {\n s [label=x]\n t [label=x]\n s -> t [label=\"0,1\"]\n t -> s\n}",
    );
    folder.write("b.dot", "graph { s -- t }");
    folder.write("c.dot", "digraph {\n s -> t [label=a\n}");
    folder.write("d.ccs", "digraph { s -> t }");
    let lines = ["info a.dot", "info b.dot", "info c.dot", "info d.ccs"];
    insta::assert_snapshot!(folder.transcript(&lines));
}

#[test]
fn a_picture_shows_resets_and_keeps_its_legend_small() {
    let folder = Folder::new();
    folder.munu("convert models/light.tck -o light.svg");
    assert!(folder.read("light.svg").contains("x := 0"));

    let long = "a".repeat(400);
    folder.munu(&format!("convert :{long}.0 --hide {long} -o long.svg"));
    let picture = folder.read("long.svg");
    let mut legend = picture
        .lines()
        .filter(|line| line.contains("class=\"legend\""));
    assert!(legend.next().is_some_and(|line| line.len() < 120));
}
