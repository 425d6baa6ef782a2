//! What formulas mean on a model that has declarations, and which are refused.

use super::system::System;
use super::{Declared, Formula, Translation, lower};
use crate::base::limits::Budget;
use crate::base::{Result, Source};
use crate::engine::explicit::{Wanted, check, decide};
use crate::lang::listed::graph;
use crate::lts::{Lts, LtsBuilder};

const DECLARATIONS: &str = "
    sort D = struct d1 | d2; Frame = struct frame(number: Nat, D) | ack; Opaque;
    map other: Nat -> Nat; valid: Nat -> Bool; N: Nat; token: Opaque;
    var n: Nat;
    eqn other(n) = Int2Nat(1 - n); valid(n) = n < N; N = 2;
    act put, get: Nat; send: Frame; keep: Set(Int); level: Int; hold: Opaque; idle, never;";

const STEPS: &str = r#"
    s -"put(0)"-> t
    s -"put(1)|put(7)"-> t
    s -"send(frame(3, d2))"-> t
    s -"keep({2, -1})"-> t
    s -"level(-4)"-> t
    s -"hold(token)"-> t
    t -"get(1)"-> u
    u -idle-> s"#;

fn with_theory(mut lts: Lts, declarations: &str) -> Lts {
    let declared = Declared::read(&Source::new("spec", declarations));
    lts.theory = Some(declared.theory.unwrap());
    lts
}

fn model() -> Lts {
    with_theory(graph::read(&Source::new("g", STEPS)).unwrap(), DECLARATIONS)
}

fn holds(formula: &Formula, lts: &Lts) -> Result<bool> {
    Ok(check(formula, lts, Wanted::default(), &Budget::default())?.holds)
}

fn verdict(mcf: &str) -> Result<bool> {
    holds(&Formula::parse_mcf(mcf)?, &model())
}

#[track_caller]
fn assert_verdicts(cases: &[(&str, bool)]) {
    for &(mcf, expected) in cases {
        let found = verdict(mcf).unwrap_or_else(|error| panic!("{mcf}\n{error}"));
        assert_eq!(found, expected, "{mcf}");
    }
}

#[test]
fn actions_match_labels_by_value() {
    assert_verdicts(&[
        ("<keep({-1} + {1 + 1})>true", true),
        ("<keep({i: Int | i == 2 || i == -1})>true", true),
        ("<keep({2})>true", false),
        ("exists s: Set(Int). <keep(s)>val(-1 in s)", true),
        ("<put(7)|put(1)>true", true),
        ("<put(7)>true", false),
        ("exists m, n: Nat. <put(m)|put(n)>val(m > n)", true),
        ("exists n: Nat. <put(n)|put(n)>true", false),
        ("exists n: Pos. <put(n)>true", false),
        ("exists n: Nat. <level(n)>true", false),
        (
            "exists n: Nat, d: D. <send(frame(n + 1, d))>val(n == 2)",
            true,
        ),
        (
            "<hold(token)>true && [never]false && [Terminate]false",
            true,
        ),
    ]);
}

#[test]
fn quantifiers_try_every_value_that_matters() {
    assert_verdicts(&[
        ("forall n: Nat. [put(n)]<get(other(n))>true", true),
        ("forall n: Nat. [put(n).get(other(n))]false", false),
        ("forall n: Nat. val(valid(n)) => <put(n)>true", false),
        ("forall n: Nat. val(n in [1]) => <true.get(n)>true", true),
        ("forall n: Nat. val(n mod 2 == 1) => [put(n)]false", true),
        ("exists i: Int. val(i < -3) && [level(i)]false", true),
        ("forall i: Int. val(i < 0) || val(i >= 0)", true),
        ("forall m: Nat. exists n: Pos. val(m == n)", false),
        ("forall m: Pos. exists n: Nat. val(m == n)", true),
        ("forall i: Int. exists n: Nat. val(i == n)", false),
        ("forall f: Frame. [send(f)]val(number(f) == 3)", true),
        ("<!exists f: Frame. send(f)>true", true),
        ("[forall n: Nat. !put(n) && !get(n)]<get(1)>true", true),
        (
            "forall n: Nat. nu X. [!get(n)]X && [get(n)]val(n == 1)",
            true,
        ),
        (
            "forall n: Nat. nu X. [!get(n)]X && [get(n)]val(n == 0)",
            false,
        ),
        ("exists o: Opaque. <hold(o)>true", true),
    ]);
}

#[test]
fn parameters_may_have_any_sort() {
    assert_verdicts(&[
        (
            "nu X(l: List(Nat) = []). val(#l < 3) && (forall n: Nat. [get(n)]X(l <| n)) \
             && [!exists n: Nat. get(n)]X(l)",
            false,
        ),
        (
            "nu X(s: Set(Nat) = {n: Nat | n < N}). val(0 in s) && [idle]X(s + {1}) \
             && (forall n: Nat. [get(n)]X(s - {n})) && [!idle && !get(1)]X(s)",
            true,
        ),
        (
            "nu X(f: Nat -> Bool = lambda n: Nat. false). val(!f(0)) && [idle]X(f[1 -> false]) \
             && (forall n: Nat. [get(n)]X(f[n -> true])) && [!idle && !get(1)]X(f)",
            true,
        ),
        (
            "mu X(b: Bag(D) = {:}). val(count(d1, b) == 4) || <true>X(b + {d1: 2})",
            true,
        ),
        (
            "map twice: Nat -> Nat; var k: Nat; eqn twice(k) = 2 * k; \
             form <level(-twice(N))>true;",
            true,
        ),
    ]);
}

#[test]
fn what_is_undefined_matters_only_where_it_decides() {
    assert_verdicts(&[
        ("[never]val(Int2Nat(-1) > 0)", true),
        ("val(Int2Nat(-1) > 0) || <put(0)>true", true),
        ("[get(Int2Nat(-1))]false", true),
        ("nu X(n: Nat = Int2Nat(-1)). [true]X(n)", true),
    ]);
}

#[test]
fn faults_are_named_at_their_place() {
    let faulty = [
        "<put(d1)>true",
        "<put(1, 2)>true",
        "<put>true",
        "<idle|ilde>true",
        "[true*.nevre]false",
        "val(false) && val(valid(d1))",
        "nu X(n: Nat = 0). [idle]X(n - 1)",
        "forall e: E. true",
        "[never]val(Int2Nat(-1) > 0) && [put(0)]val(Int2Nat(-2) > 0)",
        "[put(Int2Nat(-1))]false",
        "exists n: Nat. val(n mod 2 == 1) && [put(n)]false",
        "mu X(n: Nat = 0). val(n > 5) || exists m: Nat. X(m)",
        "nu X(l: List(Nat) = [0]). [true]X(l ++ l) && val(l != [])",
        "forall o: Opaque. <hold(o)>true",
    ];

    let errors = faulty.map(|mcf| verdict(mcf).expect_err(mcf).to_string());
    insta::assert_snapshot!(errors.join("\n\n"));
}

#[test]
fn in_hml_a_bare_name_is_any_label() {
    let formula = Formula::parse(r#"[ilde]ff and <"put(0)">tt and <keep({-1, 2})>tt"#).unwrap();
    assert!(holds(&formula, &model()).unwrap());
}

/// A buffer for each of 300 values, which also shows each with its successor.
fn many_values() -> Lts {
    let mut builder = LtsBuilder::new();
    let empty = builder.state("empty");
    let mut names = Vec::new();
    for value in 0..300 {
        let full = builder.state(&format!("full{value}"));
        let pair = format!("pair(d{value}, d{})", (value + 1) % 300);
        builder.transition(empty, &format!("r(d{value})"), full);
        builder.transition(full, &format!("s(d{value})"), empty);
        builder.transition(full, &pair, full);
        names.push(format!("d{value}"));
    }

    let declarations = format!(
        "sort D = struct {}; act r, s: D; pair: D # D;",
        names.join("|")
    );
    with_theory(builder.build().unwrap(), &declarations)
}

#[test]
fn pairs_of_values_are_not_written_out() {
    let lts = many_values();
    for (mcf, expected) in [
        ("forall d, e: D. [true*.pair(d, e)]<s(d)>val(d != e)", true),
        (
            "forall d, e: D. val(d < e) => [true*.pair(d, e).s(e)]false",
            true,
        ),
        (
            "forall d, e: D. val(d != e) => [true*.r(d).(!s(d))*.s(e)]false",
            true,
        ),
        (
            "forall e, d: D. [true*.r(d).(!s(d))*.s(e)]val(d != e)",
            false,
        ),
        (
            "[true*] forall d: D. [r(d)] forall e: D. [s(e)]val(d == e)",
            true,
        ),
        (
            "nu X(last: D = d0). [!(exists d: D. r(d) || s(d))]X(last) \
             && (forall d: D. [r(d)]X(d) && [s(d)](val(d == last) && X(last)))",
            true,
        ),
        ("<true.exists d, e: D. val(e < d) && pair(d, e)>true", true),
    ] {
        let formula = Formula::parse_mcf(mcf).unwrap();
        let System { nodes, .. } =
            lower(&formula, &lts.alphabet(), &Translation::default()).unwrap();
        assert!(nodes.len() < 20 * 300, "{mcf} has {} nodes", nodes.len());
        assert_eq!(holds(&formula, &lts).unwrap(), expected, "{mcf}");
    }
}

#[test]
fn pairs_that_no_run_has_are_not_written_out() {
    let lts = many_values();
    let translation = Translation {
        guide: Some(lts.clone()),
        ..Translation::default()
    };
    for (mcf, expected) in [
        (
            "forall d, e: D. val(d != e) => [true*.r(d).(!s(d))*.r(e).(!s(d))*.s(e)]false",
            true,
        ),
        (
            "forall e: D. forall d: D. [true*.r(d).(!s(d))*.s(e).(!r(d))*]<r(e)>true",
            false,
        ),
        (
            "nu X(l: List(D) = []). forall d: D. \
             [r(d)]X(l <| d) && [s(d)](val(l != [] && head(l) == d) && X(tail(l)))",
            true,
        ),
    ] {
        let formula = Formula::parse_mcf(mcf).unwrap();
        let budget = Budget::default();
        let decided = decide(&formula, &lts, &translation, Wanted::default(), &budget);
        let checked = decided.unwrap().unwrap();

        let nodes = checked.system.nodes.len();
        assert!(nodes < 300 * 300 / 2, "{mcf} has {nodes} nodes");
        assert_eq!(checked.holds, expected, "{mcf}");
    }
}
