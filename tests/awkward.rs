//! Shapes that take a route of their own, since the plain one would be quadratic or worse.
#![cfg(feature = "cli")]

mod common;

use common::Folder;

/// Two workers that share a lock.
const WORKERS: &str = "Lock = get.put.Lock; Worker(i) = 'get.work(i).'put.Worker(i);
                       Shop = (Lock | Worker(1) | Worker(2)) \\ {get, put};";

#[test]
fn no_two_states_of_a_silent_ladder_are_branching_bisimilar() {
    let ladder = "S(i) = a.T(i) + when i < 2000 tau.S(i + 1);
                  T(i) = when i < 2000 b.T(i + 1);
                  Top = S(1);";
    let folder = Folder::new();
    let outcome = folder
        .write("m.ccs", ladder)
        .munu("reduce m.ccs --by branching-bisim -o q.aut");

    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    assert!(folder.read("q.aut").starts_with("des (0,5998,4000)"));
}

#[test]
fn a_trace_refutes_a_simulation_whose_game_would_pass_the_limit() {
    let counters = "W(k, n) = when n < 15 tau.W(k, n + 1) + when n == 15 done(k).0;
                    L = W(1, 0) | W(2, 0) | W(3, 0);
                    R = W(1, 0) | W(2, 0) | W(4, 0);";
    let folder = Folder::new();
    folder.write("m.ccs", counters);

    for by in ["sim", "ready-sim"] {
        let outcome = folder.munu(&format!("compare m.ccs:L R --by {by} --max-states 10000"));
        assert_eq!(outcome.status, 1, "{}", outcome.stderr);
    }
}

#[test]
fn a_wide_choice_is_told_apart_by_its_one_new_branch() {
    let choices = "L = sum i: 1..3000 . tau.o(i).L; R = sum i: 0..3000 . tau.o(i).R;";
    let outcome = Folder::new()
        .write("m.ccs", choices)
        .munu("compare m.ccs:R L");

    assert_eq!(outcome.status, 1, "{}", outcome.stderr);
    assert!(
        outcome.stdout.contains("<tau><o(0)>tt"),
        "{}",
        outcome.stdout
    );
}

#[test]
fn strong_fairness_has_fair_lassos_and_certificates() {
    let folder = Folder::new();
    folder.write("m.ccs", WORKERS);
    let fair = "(G F <<work(1)>>tt => G F {work(1)}) and (G F <<work(2)>>tt => G F {work(2)})";

    for (claim, status) in [("G F {work(2)}", 0), ("F G not {work(2)}", 1)] {
        let ltl = format!("--ltl '({fair}) => {claim}'");
        let checked = folder.munu(&format!("check m.ccs {ltl} --certificate c.cert"));
        assert_eq!(checked.status, status, "{}", checked.stderr);
        if let Some((_, cycle)) = checked.stdout.split_once("for ever") {
            assert!(
                cycle.contains("work(1)  Worker(1)") && cycle.contains("work(2)  Worker(2)"),
                "{cycle}"
            );
        }
        assert_eq!(checked.stdout.contains("for ever"), status == 1);

        let verified = folder.munu("verify c.cert m.ccs");
        assert_eq!(verified.status, 0, "{}{}", verified.stdout, verified.stderr);
    }
}

#[test]
fn each_state_may_have_a_proposition_of_its_own() {
    let folder = Folder::new();
    folder.write("m.ccs", "P(n) = {at(n)} a.P((n + 1) mod 500); Top = P(0);");

    let next = folder.munu("check m.ccs -e 'Inv(at(498) => <a>(at(499) and not at(0)))'");
    assert_eq!(next.status, 0, "{}", next.stderr);
    assert_eq!(folder.munu("check m.ccs -e 'Inv(not at(499))'").status, 1);
}

#[test]
fn a_fixpoint_remembers_one_of_many_values() {
    let formula = "nu X(c: Nat = 0). (forall d: Nat. [r(d)]X(d))
                   && (forall d: Nat. [s(d)](val(d == c) && X(c)))";
    let models = "Good = r(d: 1..600).s(d).Good; Bad = Good + r(599).s(600).Good;";
    let folder = Folder::new();
    folder.write("m.ccs", models).write("f.mcf", formula);

    assert_eq!(folder.munu("check m.ccs:Good f.mcf").status, 0);
    assert_eq!(folder.munu("check m.ccs:Bad f.mcf").status, 1);
}
