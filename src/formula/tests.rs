use std::collections::BTreeSet;

use super::layout::layout;
use super::{Formula, Language, Module, Syntax, Translation, lower};
use crate::base::limits::Budget;
use crate::base::{Result, Source};
use crate::data::Sorts;
use crate::engine::explicit::{Wanted, decide};
use crate::lts::Lts;
use crate::testing;

fn satisfying(formula: &Formula, lts: &Lts, spec: &str) -> Result<Vec<usize>> {
    let sorts = if spec.is_empty() {
        Sorts::default()
    } else {
        Sorts::of_specification(&Source::new("spec", spec))
    };
    let (translation, wanted) = (
        Translation {
            sorts,
            instances: 4,
            blind: false,
        },
        Wanted {
            all_states: true,
            strategy: false,
        },
    );
    let checked = decide(formula, lts, &translation, wanted, &Budget::default())?.unwrap();
    Ok(checked
        .satisfying()
        .iter()
        .map(|state| state.index())
        .collect())
}

fn states(text: &str, lts: &Lts) -> Vec<usize> {
    satisfying(&Formula::parse(text).unwrap(), lts, "").unwrap()
}

#[test]
fn printing_and_parsing_gives_the_formula_back() {
    let unusual = [
        r#"<"say \"hi\"", 'a, "Act", "mu">"P" and not "or""#,
        "forall n: Nat. val(n < 2 * (1 + 1) && !(n == 1)) => <exists m: Nat. a(n, m)|b>(nu X(k: Nat = n). [-]X(k mod 2))",
        "ctl A[p and q U EX r] or AG EF <a>tt",
        "ltl (G F p => {a} U X q) <=> p W (q R r)",
        "<(a.b)+ + (-a)*.{-b},c>tt",
    ];
    let mut texts: Vec<String> = unusual.map(String::from).into();
    testing::for_seeds(300, |rng| texts.push(testing::property(rng)));
    for text in texts {
        let formula = Formula::parse(&text).unwrap();
        for syntax in [Syntax::Hml, Syntax::Unicode] {
            let again = Formula::parse(&formula.to_syntax(syntax).unwrap()).unwrap();
            let bodies = |formula: &Formula| {
                Vec::from_iter(formula.module.statements.iter().map(|s| s.body.clone()))
            };
            assert_eq!(bodies(&formula), bodies(&again), "{text}");
        }
    }
}

#[test]
fn writing_out_as_mcf_keeps_the_meaning() {
    testing::for_seeds(400, |rng| {
        let (lts, text) = (
            testing::lts(rng, 6),
            testing::property(rng).replace('p', "Pos([b]ff)"),
        );
        let mcf = Formula::parse(&text)
            .unwrap()
            .to_syntax(Syntax::Mcf)
            .unwrap();
        let again = Formula::parse_mcf(&mcf).unwrap();
        assert_eq!(
            satisfying(&again, &lts, "").unwrap(),
            states(&text, &lts),
            "{text} as {mcf}"
        );
        assert_eq!(
            states(&again.to_string(), &lts),
            states(&text, &lts),
            "{mcf} as {again}"
        );
    });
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
        let (lts, part) = (
            testing::lts(rng, 6),
            format!("({})", testing::formula(rng, 3, &[]).replace('X', "Y")),
        );
        for (short, long) in laws {
            assert_eq!(
                states(&short.replace('F', &part), &lts),
                states(&long.replace('F', &part), &lts),
                "{short}"
            );
        }
    });
}

#[test]
fn layout_is_idempotent_and_keeps_meaning_and_comments() {
    testing::for_seeds(200, |rng| {
        let (original, mut remarks) = (testing::property(rng), 0);
        let mut blank = |_| {
            remarks += 1;
            [" ", " ", " ", "\n\n\n", &format!(" # c{remarks};\n")][rng.usize(0..5)].to_owned()
        };
        let text: String = original
            .split(' ')
            .enumerate()
            .map(|(n, word)| word.to_owned() + &blank(n))
            .collect();
        let parse = |text: &str| {
            Module::parse(Source::new("f", text), Language::Hml, &[], &mut Vec::new()).unwrap()
        };
        let once = layout(&parse(&text), Syntax::Hml);
        assert_eq!(layout(&parse(&once), Syntax::Hml), once);
        let meaning = |text: &str| {
            Vec::from_iter(
                parse(text)
                    .statements
                    .iter()
                    .map(|s| (s.role.clone(), s.body.clone())),
            )
        };
        assert_eq!(meaning(&once), meaning(&text));
        let comments = |text: &str| {
            Vec::from_iter(
                text.lines()
                    .filter_map(|l| Some(l.split_once('#')?.1.to_owned())),
            )
        };
        assert_eq!(comments(&once), comments(&text));
    });
}

/// The text of an LTL formula, and where it holds along a lasso whose last point is followed by `back`.
fn ltl_on_lasso(
    rng: &mut fastrand::Rng,
    depth: u32,
    points: &[(bool, Option<&str>)],
    back: usize,
) -> (String, Vec<bool>) {
    let after = |point: usize| {
        if point + 1 < points.len() {
            point + 1
        } else {
            back
        }
    };
    let table = |test: &dyn Fn(usize) -> bool| (0..points.len()).map(test).collect::<Vec<_>>();
    if depth == 0 {
        return match rng.bool() {
            true => ("p".into(), table(&|at| points[at].0)),
            false => ("{a}".into(), table(&|at| points[at].1 == Some("a"))),
        };
    }
    let lesser = rng.u32(0..depth);
    let ((f, x), (g, y)) = (
        ltl_on_lasso(rng, depth - 1, points, back),
        ltl_on_lasso(rng, lesser, points, back),
    );
    let future = |at| std::iter::successors(Some(at), |&at| Some(after(at))).take(2 * points.len());
    let until = |x: &dyn Fn(usize) -> bool, y: &dyn Fn(usize) -> bool, weak| {
        table(&|at| future(at).find(|&t| y(t) || !x(t)).map_or(weak, y))
    };
    match rng.u8(0..10) {
        0 => (format!("not {f}"), table(&|at| !x[at])),
        1 => (format!("({f} and {g})"), table(&|at| x[at] && y[at])),
        2 => (format!("({f} => {g})"), table(&|at| !x[at] || y[at])),
        3 => (format!("X {f}"), table(&|at| x[after(at)])),
        4 => (format!("F {f}"), table(&|at| future(at).any(|t| x[t]))),
        5 => (format!("G {f}"), table(&|at| future(at).all(|t| x[t]))),
        6 => (format!("GF {f}"), table(&|_| x[back..].contains(&true))),
        7 => (format!("({f} U {g})"), until(&|t| x[t], &|t| y[t], false)),
        8 => (format!("({f} W {g})"), until(&|t| x[t], &|t| y[t], true)),
        _ => (
            format!("({f} R {g})"),
            until(&|t| y[t], &|t| x[t] && y[t], true),
        ),
    }
}

#[test]
fn ltl_agrees_with_its_definition_on_lassos_and_deadlocks() {
    let (mut tried, mut refused) = (0, 0);
    testing::for_seeds(600, |rng| {
        tried += 1;
        let mut points = Vec::from_iter(
            (0..rng.usize(1..6)).map(|_| (rng.bool(), Some(testing::pick(rng, &["a", "b"])))),
        );
        let (last, back) = (points.len() - 1, rng.usize(0..points.len()));
        points[last].1.take_if(|_| back == last && rng.bool());
        let mut builder = crate::LtsBuilder::new();
        let ids: Vec<_> = (0..=last).map(|n| builder.state(&n.to_string())).collect();
        for (at, &(p, action)) in points.iter().enumerate() {
            action.into_iter().for_each(|a| {
                _ = builder.transition(ids[at], a, ids[if at < last { at + 1 } else { back }])
            });
            p.then(|| builder.proposition(ids[at], "p"));
        }
        let (text, truths) = ltl_on_lasso(rng, 4, &points, back);
        let expected: Vec<usize> = (0..=last).filter(|&at| truths[at]).collect();
        match satisfying(
            &Formula::parse(&format!("ltl {text}")).unwrap(),
            &builder.build().unwrap(),
            "",
        ) {
            Ok(states) => assert_eq!(states, expected, "{text} on {points:?} to {back}"),
            // A rare formula of this depth has an automaton past the limit.
            Err(error) => {
                assert!(
                    error.kind() == crate::ErrorKind::Limit
                        && error.to_string().contains("automaton"),
                    "{text}: {error}"
                );
                refused += 1;
            }
        }
    });
    assert!(
        refused * 1000 < tried,
        "{refused} of {tried} formulas were refused"
    );
}

#[test]
fn ten_fairness_premises_make_a_small_system() {
    let premises: Vec<String> = (0..10).map(|n| format!("GF p{n}")).collect();
    let formula = Formula::parse(&format!("ltl ({}) => GF r", premises.join(" and "))).unwrap();
    assert!(
        lower(
            &formula,
            &crate::lts::Alphabet::default(),
            &Translation::default()
        )
        .unwrap()
        .nodes
        .len()
            < 1000
    );
}

fn verdict(mcf: &str, spec: &str) -> Result<bool> {
    let graph = "s -put(1, d1)-> t\ns -put(5, d2)-> t\nt -get(1)-> s\nt -up-> u\nu -down-> t";
    let lts = crate::lang::listed::graph::read(&Source::new("g", graph)).unwrap();
    Ok(satisfying(&Formula::parse_mcf(mcf)?, &lts, spec)?.contains(&0))
}

#[test]
fn quantifiers_range_over_the_whole_sort() {
    let spec = "sort D = struct d1 | d2 | d3?odd; Id = Nat; P = struct pair(first: D, Bool); map other: Nat -> Nat; N: Nat; eqn N = 2 + 3;";
    for (mcf, expected) in [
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
    ] {
        assert_eq!(verdict(mcf, spec).unwrap(), expected, "{mcf}");
    }
    assert!(verdict("forall d: D. <exists n: Nat. put(n, d)>true", "").unwrap());
    assert!(
        !verdict(
            "forall n: Count. val(n mod 2 == 1) => [get(n)]false && [put(n, d1)]false",
            ""
        )
        .unwrap()
    );
    assert!(verdict("forall n: Count. val(n < 3) => <put(n, d1)>true", "").unwrap());
    for guess in [
        "val(c == d2)",
        "val(f(1) != g(1))",
        "[get(sqrt(1))]false",
        "val(1 / 2 == 0)",
        "val(false) && Y",
        "forall e: E. val(ok(e))",
    ] {
        assert!(verdict(guess, "").is_err(), "{guess}");
    }
    let refusals: BTreeSet<String> = [
        "<put(other(0), d1)>true",
        "exists n: Nat. val(n * n == 49)",
        "forall m, n: Nat. val(m <= n)",
        "<put(#[1], d1)>true",
        "<up @ 3>true",
        "exists r: Real. true",
    ]
    .map(|mcf| {
        verdict(mcf, spec)
            .unwrap_err()
            .diagnostic()
            .message()
            .to_owned()
    })
    .into();
    insta::assert_snapshot!(Vec::from_iter(refusals).join("\n"));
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
    insta::assert_snapshot!(
        faults
            .map(|text| Formula::parse(text).unwrap_err().to_string())
            .join("\n\n")
    );
}
