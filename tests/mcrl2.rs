//! mCRL2 specifications, from the text to what the command says.

#![cfg(feature = "cli")]

mod common;

use std::process::Command;

use common::{Folder, MUNU};

/// Asserts that the specification is strongly bisimilar to the graph, whose lines end at `; `.
fn assert_behaves_as(specification: &str, graph: &str) {
    let folder = Folder::new();
    folder
        .write("m.mcrl2", specification)
        .write("m.graph", graph.replace("; ", "\n"));
    let outcome = folder.munu("compare m.mcrl2 m.graph");
    assert_eq!(
        outcome.status, 0,
        "{specification}\n{}{}",
        outcome.stdout, outcome.stderr
    );
}

const BUFFERS: &str = "\
sort Message = struct ping | pong;
map N: Pos;
eqn N = 2;
act put, get, out, into, pass: Message;
proc Cell = sum m: Message . put(m) . get(m) . Cell;
     Queue(held: List(Message)) =
         sum m: Message . (#held < N) -> put(m) . Queue(held <| m)
       + (held != []) -> get(head(held)) . Queue(tail(held));
init allow({put, get, pass}, comm({out | into -> pass},
         rename({get -> out}, Cell) || rename({put -> into}, Cell)));
";

#[test]
fn a_specification_is_a_model_like_any_other() {
    let folder = Folder::new();
    folder.write("b.mcrl2", BUFFERS).write("b.txt", BUFFERS);
    folder.write(
        "order.mcf",
        "forall m: Message . [true*.put(m).(!get(m))*]<true*.get(m)>true",
    );
    insta::assert_snapshot!(folder.transcript(&[
        "info b.mcrl2",
        "info b.txt:Cell",
        "check b.mcrl2 order.mcf -e 'Inv([put(ping)]<get(ping)>tt)'",
        "compare b.mcrl2 'b.mcrl2:Queue([])' --by weak-bisim --hide pass",
        "compare b.mcrl2 'b.mcrl2:Queue([])' --by weak-trace --hide pass --set N=3",
        "info b.mcrl2 --set M=3",
        "info b.mcrl2:Queue",
    ]));
}

#[test]
fn values_flow_through_open_inputs_in_any_direction() {
    assert_behaves_as(
        "act s, r, c: Nat # Nat; o: Nat;
         init allow({c, o}, comm({s | r -> c},
             (sum m: Nat . s(1, m) . o(m) . delta) || sum n: Nat . r(n, n + 1) . delta));",
        "init 0; 0 -\"c(1, 2)\"-> 1; 1 -\"o(2)\"-> 2",
    );
}

#[test]
fn a_group_that_does_not_communicate_has_unequal_arguments() {
    assert_behaves_as(
        "act s, r, c: Nat;
         init allow({c, s | r}, comm({s | r -> c}, s(1) . delta || sum n: Nat . (n < 3) -> r(n) . delta));",
        "init 0; 0 -\"c(1)\"-> 1; 0 -\"r(0)|s(1)\"-> 1; 0 -\"r(2)|s(1)\"-> 1",
    );
}

#[test]
fn calls_return_with_the_callers_variables_and_the_whole_terminates() {
    assert_behaves_as(
        "act a, b: Nat; proc P(n: Nat) = (n > 0) -> a(n) . P(Int2Nat(n - 1)) . b(n) <> tau; init P(2);",
        "init 0; 0 -\"a(2)\"-> 1; 1 -\"a(1)\"-> 2; 2 -> 3; 3 -\"b(1)\"-> 4; 4 -\"b(2)\"-> 5; 5 -Terminate-> 6",
    );
}

#[test]
fn a_variable_that_is_never_read_makes_no_states() {
    let folder = Folder::new();
    folder.write(
        "m.mcrl2",
        "act a; proc P(n: Nat) = a . P(n + 1); init P(0);",
    );
    assert!(
        folder
            .munu("info m.mcrl2 --json")
            .stdout
            .starts_with(r#"{"states":1,"#)
    );
}

#[test]
fn a_fault_names_its_place_and_the_run_that_leads_there() {
    let folder = Folder::new();
    let files = [
        (
            "guard",
            "act pop; big;\nproc P(l: List(Nat)) = (l != []) -> pop . P(tail(l)) + (head(l) > 3) -> big . P(l);\ninit P([1, 2]);",
        ),
        (
            "argument",
            "act s, r, c: Nat;\ninit allow({c}, comm({s | r -> c}, s(Int2Nat(-1)) || r(0)));",
        ),
        (
            "unbounded",
            "act go; a: Nat;\ninit go . sum n: Nat . (n > 3) -> a(n);",
        ),
        ("unguarded", "act a;\nproc P = Q + a;\nQ = P;\ninit P;"),
        ("dynamic", "act a, b;\nproc P = a . (P || b);\ninit P;"),
        ("endless", "act a;\nproc P = a || P;\ninit P;"),
    ];

    let mut transcript = String::new();
    for (name, text) in files {
        folder.write(&format!("{name}.mcrl2"), text);
        transcript += &folder.transcript(&[&format!("info {name}.mcrl2")]);
    }
    insta::assert_snapshot!(transcript);
}

#[test]
fn states_are_numbered_alike_on_any_number_of_threads() {
    let folder = Folder::new();
    folder.write(
        "m.mcrl2",
        "act s, r, c: Nat; tick;
         proc Counter(n: Nat) = s(n) . Counter((7 * n + 1) mod 60) + tick . Counter((n + 1) mod 60);
              Store(kept: Set(Nat)) = sum n: Nat . r(n) . Store(if(n mod 9 == 0, {}, kept + {n mod 7}))
                                    + (3 in kept) -> tick . Store(kept);
         init allow({c, tick}, comm({s | r -> c}, Counter(0) || Store({})));",
    );

    let mut outputs = Vec::new();
    for threads in ["1", "2", "5"] {
        let mut command = Command::new(MUNU);
        command
            .args(["convert", "m.mcrl2", "-o", "-"])
            .env("RAYON_NUM_THREADS", threads);
        outputs.push(folder.run(&mut command, "").stdout);
    }
    assert!(outputs[0].lines().count() > 5000, "{}", outputs[0]);
    assert!(outputs.iter().all(|output| *output == outputs[0]));
}

#[test]
fn a_variable_that_is_solved_by_an_equality_keeps_to_its_sort() {
    assert_behaves_as(
        "sort S = struct c(v: Pos); act a: S;
         init sum s: S, l: List(Bool) . (v(s) == #l && #l < 2) -> a(s) . delta;",
        "init 0; 0 -\"a(c(1))\"-> 1",
    );
    assert_behaves_as(
        "act a: Nat;
         init sum n: Pos, l: List(Bool) . (n == #l && #l < 3 && 4 div n > 0) -> a(n) . delta;",
        "init 0; 0 -\"a(1)\"-> 1; 0 -\"a(2)\"-> 1",
    );
}

#[test]
fn a_guard_protects_the_arguments_of_a_communication() {
    assert_behaves_as(
        "map f: Int -> Int; var n: Int; eqn f(n) = if(n == 0, 1, n * f(n - 1));
         act s, r, c: Int # Int;
         init allow({c}, comm({s | r -> c},
             (s(-1, 1) + s(3, 6)) || sum k: Int . (k >= 0) -> r(k, f(k)) . delta));",
        "init 0; 0 -\"c(3, 6)\"-> 1",
    );
}

/// What checking the formula on the specification comes to.
fn check(specification: &str, formula: &str) -> common::Outcome {
    let folder = Folder::new();
    folder
        .write("m.mcrl2", specification)
        .write("f.mcf", formula);
    folder.munu("check m.mcrl2 f.mcf --max-states 20000")
}

#[test]
fn a_label_that_has_several_typings_is_not_guessed_at() {
    let cases = [
        (
            "sort A = struct x | y; B = struct x | z; act a: A; a: B; init sum e: B . a(e);",
            "forall d: A . [a(d)]false",
        ),
        (
            "sort D = struct c(Nat) | c(Pos); act a: D; init sum i: Nat . (i == 1) -> a(c(i));",
            "exists i: Nat . <a(c(i))>true",
        ),
    ];
    for (specification, formula) in cases {
        let outcome = check(specification, formula);
        assert_eq!(outcome.status, 2, "{specification}");
        assert!(
            outcome.stderr.contains("fits several declarations"),
            "{}",
            outcome.stderr
        );
    }
}

#[test]
fn an_equation_on_a_constructor_may_leave_few_values() {
    let specification =
        "sort D = struct c(Nat); var k: Nat; eqn k > 0 -> c(k) = c(0); act a: D; init a(c(0));";
    assert_ne!(check(specification, "forall d: D . <a(d)>true").status, 1);
}

#[test]
fn a_parameter_follows_an_infinite_model() {
    let counter = "act a: Nat; proc P(n: Nat) = a(n) . P(n + 1); init P(0);";
    assert_eq!(
        check(
            counter,
            "mu X(k: Nat = 0) . val(k == 300) || <a(k)>X(k + 1)"
        )
        .status,
        0
    );
}
