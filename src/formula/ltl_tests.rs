//! LTL against its definition, on systems that have just one path.

use std::iter;

use fastrand::Rng;

use super::fairness::Fairness;
use super::tests::{satisfying, states};
use super::{Formula, Translation, lower};
use crate::base::ErrorKind;
use crate::base::limits::Budget;
use crate::engine::explicit::{Wanted, decide};
use crate::lts::{Alphabet, Lts, LtsBuilder};
use crate::testing;

/// A path whose last point is followed by the point `back`.
#[derive(Debug)]
struct Lasso {
    points: Vec<Point>,
    back: usize,
}

#[derive(Debug)]
struct Point {
    has_p: bool,
    /// `None` at a deadlock, which repeats for ever.
    action: Option<&'static str>,
}

/// The text of an LTL formula, and whether it holds at each point of a lasso.
struct Sample {
    text: String,
    holds: Vec<bool>,
}

impl Lasso {
    fn random(rng: &mut Rng) -> Lasso {
        let mut points = Vec::new();
        for _ in 0..rng.usize(1..6) {
            points.push(Point {
                has_p: rng.bool(),
                action: Some(testing::pick(rng, &["a", "b"])),
            });
        }

        let last = points.len() - 1;
        let back = rng.usize(0..points.len());
        if back == last && rng.bool() {
            points[last].action = None;
        }
        Lasso { points, back }
    }

    fn to_lts(&self) -> Lts {
        let mut builder = LtsBuilder::new();
        let states: Vec<_> = (0..self.points.len())
            .map(|at| builder.state(&at.to_string()))
            .collect();

        for (at, point) in self.points.iter().enumerate() {
            if let Some(action) = point.action {
                builder.transition(states[at], action, states[self.after(at)]);
            }
            if point.has_p {
                builder.proposition(states[at], "p");
            }
        }
        builder.build().unwrap()
    }

    fn after(&self, at: usize) -> usize {
        if at + 1 < self.points.len() {
            at + 1
        } else {
            self.back
        }
    }

    /// The points from `at` on, far enough to meet all that ever come.
    fn future(&self, at: usize) -> impl Iterator<Item = usize> {
        iter::successors(Some(at), |&at| Some(self.after(at))).take(2 * self.points.len())
    }

    /// `keeps U goal` at the point `at`.
    fn until(&self, at: usize, keeps: &[bool], goal: &[bool]) -> bool {
        let deciding = self.future(at).find(|&later| goal[later] || !keeps[later]);
        deciding.is_some_and(|later| goal[later])
    }

    /// `G keeps` at the point `at`.
    fn always(&self, at: usize, keeps: &[bool]) -> bool {
        self.future(at).all(|later| keeps[later])
    }

    fn sample(&self, text: String, holds_at: impl Fn(usize) -> bool) -> Sample {
        let holds = (0..self.points.len()).map(holds_at).collect();
        Sample { text, holds }
    }

    fn random_atom(&self, rng: &mut Rng) -> Sample {
        if rng.bool() {
            self.sample("p".into(), |at| self.points[at].has_p)
        } else {
            self.sample("{a}".into(), |at| self.points[at].action == Some("a"))
        }
    }

    fn random_formula(&self, rng: &mut Rng, depth: u32) -> Sample {
        if depth == 0 {
            return self.random_atom(rng);
        }

        let lesser_depth = rng.u32(0..depth);
        let Sample {
            text: f,
            holds: left,
        } = self.random_formula(rng, depth - 1);
        let Sample {
            text: g,
            holds: right,
        } = self.random_formula(rng, lesser_depth);
        let both: Vec<bool> = (0..left.len()).map(|at| left[at] && right[at]).collect();

        match rng.u8(0..10) {
            0 => self.sample(format!("not {f}"), |at| !left[at]),
            1 => self.sample(format!("({f} and {g})"), |at| both[at]),
            2 => self.sample(format!("({f} => {g})"), |at| !left[at] || right[at]),
            3 => self.sample(format!("X {f}"), |at| left[self.after(at)]),
            4 => self.sample(format!("F {f}"), |at| {
                self.future(at).any(|later| left[later])
            }),
            5 => self.sample(format!("G {f}"), |at| self.always(at, &left)),
            6 => self.sample(format!("GF {f}"), |_| left[self.back..].contains(&true)),
            7 => self.sample(format!("({f} U {g})"), |at| self.until(at, &left, &right)),
            8 => self.sample(format!("({f} W {g})"), |at| {
                self.until(at, &left, &right) || self.always(at, &left)
            }),
            _ => self.sample(format!("({f} R {g})"), |at| {
                self.until(at, &right, &both) || self.always(at, &right)
            }),
        }
    }
}

#[test]
fn ltl_agrees_with_its_definition_on_lassos_and_deadlocks() {
    let mut tried = 0;
    let mut refused = 0;
    testing::for_seeds(600, |rng| {
        tried += 1;
        let lasso = Lasso::random(rng);
        let Sample { text, holds } = lasso.random_formula(rng, 4);
        let expected: Vec<usize> = (0..holds.len()).filter(|&at| holds[at]).collect();

        let formula = Formula::parse(&format!("ltl {text}")).unwrap();
        match satisfying(&formula, &lasso.to_lts(), "") {
            Ok(states) => assert_eq!(states, expected, "{text} on {lasso:?}"),
            // A rare formula of this depth has an automaton past the limit.
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Limit, "{text}: {error}");
                assert!(error.to_string().contains("automaton"), "{text}: {error}");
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

    let system = lower(&formula, &Alphabet::default(), &Translation::default()).unwrap();
    assert!(system.nodes.len() < 1000);
}

#[test]
fn the_outer_logic_goes_on_after_a_nested_one() {
    for text in [
        "ctl A[(ltl F p) U q]",
        "ctl A[(ltl p U r) and r U q]",
        "ltl (ctl EF p) U G q",
        "ltl (ctl E[(ltl F p) U q]) U G q",
        "prop Both(x, y) = x and y; ctl Both(ltl F p, A[p and r U q])",
        // Outside every logic, `X` is a name again.
        "nu X. (ctl AG (ltl F p)) and <a>X",
    ] {
        let formula = Formula::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        let printed = formula.to_string();
        assert_eq!(Formula::parse(&printed).unwrap().to_string(), printed);
    }
}

#[test]
fn a_variable_within_ltl_means_what_it_does_within_fixpoints() {
    testing::for_seeds(300, |rng| {
        let lts = testing::lts(rng, 5);
        let atom = testing::pick(rng, &["(<a>Y)", "(<b>tt or [a]Y)", "(mu V. <b>Y or <a>V)"]);
        let always = format!("(nu Z. {atom} and [-]Z)");
        let eventually = format!("(mu Z. {atom} or ([-]Z and <->tt))");
        let pairs = [
            (format!("ltl G {atom}"), always),
            (format!("ltl F {atom}"), eventually.clone()),
            (
                format!("ltl GF {atom}"),
                format!("nu N. {eventually} and [-]N"),
            ),
            (format!("not ltl G not {atom}"), format!("<-*>{atom}")),
        ];

        for (ltl, plain) in pairs {
            for head in ["mu Y.", "nu Y.", "Y min=", "Y max=", "not mu Y."] {
                let text = format!("{head} {ltl};");
                let expected = states(&format!("{head} {plain};"), &lts);
                assert_eq!(states(&text, &lts), expected, "{text}");
            }
        }
    });
}

#[test]
fn a_real_fault_beside_a_variable_within_ltl_is_the_one_reported() {
    for (text, message) in [
        ("Y max= ltl (X Y) <=> F p;", "odd number"),
        ("Y max= ltl G Y and F not Y;", "odd number"),
        ("nu Y. ltl G Y and F not Y", "odd number"),
        ("Y max= not ltl G Y;", "odd number"),
        ("Y max= ltl G N; N = not Y;", "odd number"),
        ("Y max= ltl G Y and F Missing;", "not defined"),
        ("nu Y. ltl G (mu Z. Y or Missing)", "not defined"),
        ("Y max= ltl G Y and F N; N = <a>N;", "defined by itself"),
    ] {
        let error = Formula::parse(text).unwrap_err();
        assert!(error.to_string().contains(message), "{text}: {error}");
    }
}

#[test]
fn premises_of_strong_fairness_mean_the_same_apart_as_in_the_automaton() {
    const ATOMS: &[&str] = &[
        "p",
        "not p",
        "{a}",
        "{b}",
        "not {a}",
        "(<b>tt)",
        "(p and {b})",
        "({a} or p)",
    ];
    const CLAIMS: &[&str] = &[
        "G F {a}",
        "F G p",
        "G (p => F {b})",
        "F p",
        "G p",
        "p U {b}",
        "ff",
    ];

    let mut verdicts = [0; 2];
    testing::for_seeds(300, |rng| {
        let lts = testing::lts(rng, 6);
        let mut premises = Vec::new();
        for _ in 0..3 {
            let [often, then] = [(); 2].map(|()| testing::pick(rng, ATOMS));
            premises.push(format!("(G F {often} => G F {then})"));
        }
        let text = format!(
            "ltl ({}) => {}",
            premises.join(" and "),
            testing::pick(rng, CLAIMS)
        );
        let formula = Formula::parse(&text).unwrap();

        let [apart, together] =
            [Fairness::Apart(Vec::new()), Fairness::InAutomaton].map(|fairness| {
                let translation = Translation {
                    fairness,
                    ..Translation::default()
                };
                let wanted = Wanted {
                    all_states: true,
                    strategy: false,
                };
                let budget = Budget::default();
                decide(&formula, &lts, &translation, wanted, &budget)
                    .unwrap()
                    .unwrap()
            });
        assert_eq!(apart.system.fairness_premises, 3, "{text}");
        assert_eq!(
            apart.satisfying(),
            together.satisfying(),
            "{text} on {lts:?}"
        );
        verdicts[usize::from(apart.holds)] += 1;
    });
    assert!(verdicts.iter().all(|&count| count > 30));
}
