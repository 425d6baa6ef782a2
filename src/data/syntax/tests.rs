//! Tests of the syntax of data.

use fastrand::Rng;

use super::dialect::Dialect;
use super::embedded::Embedded;
use super::parser::{expression, sort};
use super::sections::sections;
use super::tree::{Binder, Declaration, Expression, Form, Name, SortExpression};
use crate::base::{ErrorKind, Result, Source, Span};
use crate::data::builtin::Builtin::{self, *};

fn read(text: &str) -> Result<Expression> {
    let source = Source::new("data", text);
    expression(&source, source.whole())
}

fn read_sort(text: &str) -> SortExpression {
    let source = Source::new("sort", text);
    sort(&source, source.whole()).unwrap()
}

#[test]
fn operators_bind_as_in_mcrl2() {
    let readings = [
        ("12 div 2 * 3", "12 div (2 * 3)"),
        ("2 * l.1", "(2 * l).1"),
        ("#l.1", "(#l).1"),
        ("a - b - c / d mod e", "(a - b) - ((c / d) mod e)"),
        (
            "a => b => c || d || e && f && g",
            "a => (b => (c || (d || (e && (f && g)))))",
        ),
        (
            "a |> b |> l <| c <| d ++ m",
            "a |> (b |> ((l <| c) <| (d ++ m)))",
        ),
        ("a == b in c |> l", "a == (b in (c |> l))"),
        ("-f(x)[1 -> 2](y)", "-(((f(x))[1 -> 2])(y))"),
        ("forall x: D. p => q", "forall x: D. (p => q)"),
        (
            "p && forall x: D. q && r => s",
            "(p && (forall x: D. (q && r))) => s",
        ),
        ("!exists x: D. x in l", "(!(exists x: D. x)) in l"),
        (
            "p || exists x: D. forall y: D. q => r",
            "(p || (exists x: D. forall y: D. q)) => r",
        ),
        (
            "lambda x: D. y whr y = 1 end",
            "(lambda x: D. y) whr y = 1 end",
        ),
    ];
    for (bare, bracketed) in readings {
        assert_eq!(read(bare).unwrap(), read(bracketed).unwrap(), "{bare}");
    }
}

#[test]
fn a_bar_tells_a_comprehension_from_a_bag() {
    assert!(matches!(
        read("{x: D | x || y}").unwrap().kind(),
        Form::Comprehension(..)
    ));
    assert!(matches!(
        read("{x: n || #{y: D | b} > 0}").unwrap().kind(),
        Form::Bag(_)
    ));
}

#[test]
fn sorts_group_as_in_mcrl2() {
    assert_eq!(
        read_sort("A # B -> C -> D"),
        read_sort("(A # B) -> (C -> D)")
    );
    assert_ne!(read_sort("A -> B -> C"), read_sort("(A -> B) -> C"));
}

const SORTS: &[&str] = &[
    "Bool",
    "D",
    "FBag(List(Real))",
    "(Nat -> D) # Pos -> Int -> Set(D)",
    "struct a | b(first: Nat, D)?is_b",
    "D -> struct a | b",
];

#[rustfmt::skip]
const INFIX: &[Builtin] = &[
    Implies, Or, And, Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, In, Cons, Snoc,
    Concatenate, Add, Subtract, Divide, Div, Mod, Multiply, At,
];

/// Makes expressions of every form.
struct Generator(Rng);

impl Generator {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())]
    }

    fn name(&mut self) -> Name {
        Name {
            text: self.pick(&["x", "y'", "if", "_f", "and"]).into(),
            span: Span::default(),
        }
    }

    fn declaration(&mut self) -> Declaration {
        Declaration {
            name: self.name(),
            sort: read_sort(self.pick(SORTS)),
        }
    }

    /// From `least` to two of what `make` makes.
    fn some<T>(&mut self, least: usize, make: impl Fn(&mut Self) -> T) -> Vec<T> {
        (0..self.0.usize(least..=2)).map(|_| make(self)).collect()
    }

    fn expression(&mut self, depth: u32) -> Expression {
        let form = match self.0.u32(..3 + depth * 4) {
            0 => Form::Name(self.name().text),
            1 => Form::Bool(self.0.bool()),
            2 => Form::Number(self.0.u128(..).into()),
            _ => self.compound(depth - 1),
        };
        form.into()
    }

    fn compound(&mut self, depth: u32) -> Form {
        let first = self.expression(depth);
        match self.0.u32(..20) {
            0 => Form::Apply(first, self.some(1, |own| own.expression(depth))),
            1 => Form::Update {
                function: first,
                key: self.expression(depth),
                value: self.expression(depth),
            },
            2 => Form::List(self.some(0, |own| own.expression(depth))),
            3 => Form::Set(self.some(0, |own| own.expression(depth))),
            4 => Form::Bag(self.some(0, |own| [own.expression(depth), first.clone()])),
            5 => Form::Comprehension(self.declaration(), first),
            6 => Form::Where(
                first,
                self.some(1, |own| (own.name(), own.expression(depth))),
            ),
            7 | 8 => {
                let binder = self.pick(&[Binder::Forall, Binder::Exists, Binder::Lambda]);
                Form::Binder(binder, self.some(1, Generator::declaration), first)
            }
            9 | 10 => Form::Operator(self.pick(&[Not, Negate, Size]), vec![first]),
            _ => Form::Operator(self.pick(INFIX), vec![first, self.expression(depth)]),
        }
    }
}

#[test]
fn a_printed_expression_reads_back_as_the_same_tree() {
    for seed in 0..2000 {
        let tree = Generator(Rng::with_seed(seed)).expression(4);
        let text = tree.to_string();
        assert_eq!(read(&text).unwrap(), tree, "seed {seed}: {text}");

        for dialect in [Dialect::Formula, Dialect::Native] {
            let source = Source::new("data", tree.written_in(dialect).to_string());
            let embedded = Embedded {
                source: &source,
                span: source.whole(),
                dialect,
            };
            assert_eq!(
                embedded.expression().unwrap(),
                tree,
                "seed {seed}: {}",
                source.text
            );
        }
    }
}

#[test]
fn sections_come_in_any_order_and_repeat() {
    let text = "act a, b: Nat # D; c; % d;\nsort D, E; F = struct f;\nvar m, n: Nat, d: D; e: E;\n\
                eqn m > n -> g(m) = 1; h = 2;\nproc P = a; Q = b;\nmap g: Nat -> Nat;\neqn i = 3;\n\
                glob x: D; cons y: D; act z: Nat -> Nat; form true";
    let source = Source::new("text", text);
    let read = sections(&source).unwrap();
    let declared = &read.declarations;

    let arities: Vec<usize> = declared
        .actions
        .iter()
        .map(|action| action.sorts.len())
        .collect();
    assert_eq!(arities, [2, 2, 0, 1]);
    assert_eq!(declared.sorts.len(), 3);
    assert_eq!(declared.equations[0].variables.len(), 4);
    assert!(declared.equations[0].equations[0].condition.is_some());
    assert!(declared.equations[1].variables.is_empty());

    let bodies: Vec<&str> = read
        .others
        .iter()
        .map(|other| source.slice(other.body))
        .collect();
    assert_eq!(bodies, [" P = a; Q = b", " true"]);
}

#[test]
fn what_is_too_deep_or_too_long_meets_a_limit() {
    let many = 20_000;
    let texts = [
        format!("{}x{}", "(".repeat(many), ")".repeat(many)),
        format!("{}{}", "[".repeat(many), "]".repeat(many)),
        format!("{}x", "!".repeat(many)),
        format!("{}x", "x && ".repeat(many)),
        format!("{}x", "x + ".repeat(many)),
        format!("lambda x: {}D. x", "D -> ".repeat(many)),
        "9".repeat(many),
    ];
    for text in texts {
        assert_eq!(read(&text).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn faults_are_named_with_their_cause() {
    let faults = [
        "act on, off;\n    reset\nproc L = on;",
        "map f: Nat\n    g: Nat;",
        "eqn f(0) = 1\n    f(n) = 2;",
        "map f: Nat",
        "eqn f = g(1, [2);",
        "eqn f = 1);",
        "act begin, end;",
        "act a; map: Nat;",
        "act\nproc P = a;",
        "sort Set = struct a;",
        "sort Colour = red | green;",
        "sort Pair = Nat # Nat;",
        "map f: Nat * Nat -> Nat;",
        "map l: List;",
        "var n: Nat;\nmap f: Nat;",
        "eqn f(n) = if(n = 0, 1, 2);",
        "eqn f(n) == 1;",
        "eqn f = 1 + ;",
        "eqn f = forall n: Nat n > 0;",
        "acts a;",
        "eqn f = $;",
    ];

    let mut messages = Vec::new();
    for text in faults {
        messages.push(
            sections(&Source::new("m.mcrl2", text))
                .unwrap_err()
                .to_string(),
        );
    }
    insta::assert_snapshot!(messages.join("\n\n"));
}
