//! What formulas mean, and which are refused.

use std::collections::BTreeSet;

use super::{Declared, Formula, Translation};
use crate::base::limits::Budget;
use crate::base::{Result, Source};
use crate::engine::explicit::{Wanted, decide};
use crate::lang::listed::graph;
use crate::lts::Lts;
use crate::testing;

/// The data specification of the tests of quantifiers.
const SORTS: &str = "sort D = struct d1 | d2 | d3?odd; Id = Nat; P = struct pair(first: D, Bool); \
    map other: Nat -> Nat; N: Nat; eqn N = 2 + 3;";

/// The numbers of the states that satisfy `formula`, under a data specification that may be empty.
pub(super) fn satisfying(formula: &Formula, lts: &Lts, specification: &str) -> Result<Vec<usize>> {
    let mut translation = Translation {
        instances: 4,
        ..Translation::default()
    };
    if !specification.is_empty() {
        translation.declared = Some(Declared::read(&Source::new("spec", specification)).into());
    }
    let wanted = Wanted {
        all_states: true,
        strategy: false,
    };

    let checked = decide(formula, lts, &translation, wanted, &Budget::default())?.unwrap();
    let states = checked.satisfying();
    Ok(states.iter().map(|state| state.index()).collect())
}

/// The numbers of the states that satisfy a text in `.hml`.
pub(super) fn states(text: &str, lts: &Lts) -> Vec<usize> {
    satisfying(&Formula::parse(text).unwrap(), lts, "").unwrap()
}

/// Whether a text in `.mcf` holds of a small system whose actions have data.
fn verdict(mcf: &str, specification: &str) -> Result<bool> {
    let text = "s -put(1, d1)-> t\ns -put(5, d2)-> t\nt -get(1)-> s\nt -up-> u\nu -down-> t";
    let lts = graph::read(&Source::new("g", text)).unwrap();
    let states = satisfying(&Formula::parse_mcf(mcf)?, &lts, specification)?;
    Ok(states.contains(&0))
}

#[test]
fn paths_and_negations_mean_their_definitions() {
    let laws = [
        ("<<a>>F", "<tau*.a.tau*>F"),
        ("[[-b]]F", "[tau* + tau*.(-b,tau).tau*]F"),
        ("<(a.b + tau)*>F", "mu Z. F or <a><b>Z or <tau>Z"),
        ("[a+]F", "[a](nu Z. F and [a]Z)"),
        (
            "not Until(F, p)",
            "nu Z. not p and (not F or [-]ff or <->Z)",
        ),
        ("ctl E[F R p]", "not (ctl A[not F U not p])"),
    ];

    testing::for_seeds(100, |rng| {
        let lts = testing::lts(rng, 6);
        let part = format!("({})", testing::formula(rng, 3, &[]).replace('X', "Y"));
        for (short, long) in laws {
            let by_operator = states(&short.replace('F', &part), &lts);
            let by_definition = states(&long.replace('F', &part), &lts);
            assert_eq!(by_operator, by_definition, "{short}");
        }
    });
}

#[test]
fn quantifiers_range_over_the_whole_sort() {
    let cases = [
        ("forall d: D. <exists n: Id. put(n, d)>true", false),
        (
            "forall d: D. val(!odd(d)) => <exists n: Id. put(n, d)>true",
            true,
        ),
        (
            "exists n: Nat. [exists d: D. put(n, d)]false && val(n != 0)",
            true,
        ),
        ("forall n: Pos. val(n < 2) => <put(n, d1)>true", true),
        ("forall n: Nat. val(n < 2) => <put(n, d1)>true", false),
        ("<put(N, d2)>true", true),
        (
            "<put(#[1], d1)>val(1 / 2 != 0) && exists r: Real. true",
            true,
        ),
        ("val(12 div 2 * 3 == 2 && 7 mod 2 * 2 == 3)", true),
        (
            "forall n: Nat, d: D. [put(n, d)]forall m: Nat. [get(m)]val(m <= n && n * m < 6)",
            true,
        ),
        ("forall l: List(Id). exists k: List(Nat). val(l == k)", true),
        ("exists i: Int. val(i < -3)", true),
        ("exists m, n: Nat. val(m != n && m > 9 && n > 9)", true),
        ("forall m: Nat. exists n: Pos. val(m == n)", false),
        ("forall m: Pos. exists n: Nat. val(m == n)", true),
        ("exists p: P. <put(5, first(p))>true", true),
        (
            "nu X(n: Nat = 0). val(n < 2) && [up]X(n + 1) && [down]X(max(0, n - 1)) && [none]X(Int2Nat(-1))",
            true,
        ),
        ("nu X(n: Nat = 0). val(n < 40) && [true]X(n + 1)", false),
    ];

    for (mcf, expected) in cases {
        assert_eq!(verdict(mcf, SORTS).unwrap(), expected, "{mcf}");
    }
}

#[test]
fn an_undeclared_sort_is_the_values_in_the_labels() {
    let cases = [
        ("forall d: D. <exists n: Nat. put(n, d)>true", true),
        (
            "forall n: Count. val(n mod 2 == 1) => [get(n)]false && [put(n, d1)]false",
            false,
        ),
        ("forall n: Count. val(n < 3) => <put(n, d1)>true", true),
    ];

    for (mcf, expected) in cases {
        assert_eq!(verdict(mcf, "").unwrap(), expected, "{mcf}");
    }
}

#[test]
fn undeclared_data_is_not_guessed() {
    let guesses = [
        "val(c == d2)",
        "val(f(1) != g(1))",
        "[get(root(1))]false",
        "val(false) && Y",
        "forall e: E. val(ok(e))",
    ];

    for guess in guesses {
        assert!(verdict(guess, "").is_err(), "{guess}");
    }
}

#[test]
fn data_that_cannot_be_decided_is_refused_with_the_reason() {
    let undecidable = [
        "<put(other(0), d1)>true",
        "exists n: Nat. val(n mod 9 == 4)",
        "forall m, n: Nat. val(m <= n)",
        "<up @ 3>true",
    ];

    let mut reasons = BTreeSet::new();
    for mcf in undecidable {
        let error = verdict(mcf, SORTS).unwrap_err();
        reasons.insert(error.diagnostic().message().to_owned());
    }
    let reasons: Vec<String> = reasons.into_iter().collect();
    insta::assert_snapshot!(reasons.join("\n"));
}

#[test]
fn faults_are_named_at_their_place() {
    let faults = [
        "nu X. X => ff",
        "X max= not Y;\nY max= <a>X;",
        "A = <a>B; B = A;",
        "prop M(P) = M(P); M(tt)",
        "Inv(tt, ff)",
        "Evn(<a>tt)",
        "<a tt",
        "X max= tt; X min= ff;",
        "ctl G p",
    ];

    let messages = faults.map(|text| Formula::parse(text).unwrap_err().to_string());
    insta::assert_snapshot!(messages.join("\n\n"));
}
