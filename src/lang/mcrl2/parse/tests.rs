//! Tests of the syntax of processes.

use super::parser::{process, specification};
use crate::base::{ErrorKind, Result, Source};
use crate::lang::mcrl2::syntax::{Form, Process};

fn read(text: &str) -> Result<Process> {
    process(&Source::new("process", text))
}

#[test]
fn operators_bind_as_in_mcrl2() {
    let readings = [
        ("a | b . c || d + e", "(((a | b) . c) || d) + e"),
        ("sum x: D. a(x) || b + c", "(sum x: D. (a(x) || b)) + c"),
        ("c -> a . b || d", "(c -> (a . b)) || d"),
        ("c -> a <> b + d", "(c -> a <> b) + d"),
        ("c -> a + b <> d", "c -> (a + b) <> d"),
        ("c -> a + e -> b <> d", "(c -> a) + (e -> b <> d)"),
        ("c -> e -> a <> b", "c -> (e -> a <> b)"),
        ("c -> (e -> a) <> b", "c -> ((e -> a)) <> (b)"),
        ("c -> e -> a <> b <> d", "c -> (e -> a <> b) <> d"),
        ("c -> a <> e -> b <> d . f", "c -> a <> (e -> b <> (d . f))"),
        ("a . c -> b . d + f", "(a . (c -> (b . d))) + f"),
        ("a . sum x: D. b . d || f", "(a . (sum x: D. (b . d))) || f"),
        ("c -> sum x: D. a || b", "(c -> (sum x: D. a)) || b"),
        ("a || sum x: D. b || d", "a || (sum x: D. (b || d))"),
        (
            "sum f: D -> D. !f(x)(y) -> a",
            "sum f: (D -> D). ((!(f(x)(y))) -> a)",
        ),
    ];
    for (bare, bracketed) in readings {
        assert_eq!(read(bare).unwrap(), read(bracketed).unwrap(), "{bare}");
    }
}

#[test]
fn what_follows_a_bracket_tells_data_from_a_process() {
    assert!(matches!(read("(a + b)").unwrap().kind(), Form::Choice(_)));
    assert!(matches!(
        read("(a + b) -> c").unwrap().kind(),
        Form::Condition { .. }
    ));
    assert!(matches!(
        read("P(x == f[1 -> 2])").unwrap().kind(),
        Form::Instance(..)
    ));
    assert!(matches!(
        read("P(x = 1, y = 2)").unwrap().kind(),
        Form::Assignment(..)
    ));
    assert!(matches!(read("P()").unwrap().kind(), Form::Assignment(..)));

    let network = "hide({}, allow({a | b, c}, comm({a | b -> c}, rename({d -> a}, e -> d <> b))))";
    assert!(matches!(read(network).unwrap().kind(), Form::Operator(..)));
}

#[test]
fn long_chains_are_flat() {
    for (link, depth) in [("a . ", 2), ("a || ", 2), ("c -> a + ", 3)] {
        let chain = read(&format!("{}a", link.repeat(20_000))).unwrap();
        assert_eq!(chain.depth(), depth);
    }
}

#[test]
fn deep_nesting_meets_the_limit() {
    for link in ["(", "c -> ", "c -> a <> ", "sum x: D. "] {
        let error = read(&format!("{}a", link.repeat(5000))).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
    }
}

#[test]
fn faults_are_named_with_their_cause() {
    let faults = [
        "proc P = a . P\n     Q = b . Q;",
        "proc P = a . P\ninit P;",
        "init P",
        "init allow({c}, comm({s | r -> c}, S || R);",
        "init n < 3 -> up;",
        "init (n + 1) < 3 -> up;",
        "init (n < 3) . up;",
        "init (c -> a) + (b <> d);",
        "init a . + b;",
        "init a b;",
        "init a(1,);",
        "init sum n: Nat a(n) . b;",
        "init sum(1) . a;",
        "proc block = a;",
        "proc P(val: Nat) = a;",
        "init comm({a -> c}, a);",
        "init allow(a, P);",
        "init a;\ninit b;",
        "init a;\nP = b;",
        "init a @ 1;",
        "init dist b: Bool[1 / 2] . a(b);",
        "init a ||_ b;",
        "init a << b;",
    ];

    let mut messages = Vec::new();
    for text in faults {
        messages.push(
            specification(&Source::new("m.mcrl2", text))
                .unwrap_err()
                .to_string(),
        );
    }
    insta::assert_snapshot!(messages.join("\n\n"));
}
