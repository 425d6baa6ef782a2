//! The built-in sorts and their operations.

use super::bench::Bench;
use crate::data::typed::Sort;

const DECLARATIONS: &str = "
    sort D = struct z | b | m;
         M = struct req(id: Nat, urgent: Bool)?is_req | ack(id: Nat) | idle;
         Pair = struct pair(Pos, D);
         C; Bare;
    cons c1, c2: C;
    map none: List(Nat); f, g: Nat -> Nat; zero: Nat -> Nat; unknown: Bool;
    eqn none = []; zero = lambda n: Nat . 0; c1 == c2 = false; c2 == c1 = false;
    glob gd: D; gp: Pair; gl: List(D); gf: Nat -> Bool; gb: Bare;";

#[test]
fn numbers_have_no_bounds() {
    Bench::new(DECLARATIONS).expect(&[
        ("1073741823 + 1", "1073741824"),
        ("-1073741824 - 1 + 1 == -1073741824", "true"),
        ("exp(2, 70) div exp(2, 68) == 4", "true"),
        ("0 - exp(10, 20)", "-100000000000000000000"),
        ("[-7 div 2, -7 mod 2, -exp(2, 70) mod 3]", "[-4, 1, 2]"),
        (
            "[2 / 4, 4 / 2, -1 / 3, exp(2 / 3, -2)]",
            "[1 / 2, 2, -1 / 3, 9 / 4]",
        ),
        (
            "[floor(-1 / 2), ceil(1 / 2), round(5 / 2), round(-5 / 2)]",
            "[-1, 1, 3, -2]",
        ),
        (
            "[sqrt(17), sqrt(exp(10, 20)), exp(-1, exp(3, 50))]",
            "[4, 10000000000, -1]",
        ),
        (
            "[min(1 / 2, 1 / 3), max(exp(2, 40), 3)]",
            "[1 / 3, 1099511627776]",
        ),
        (
            "{exp(2, 40), 1 / 2, -3, 1}",
            "{-3, 1 / 2, 1, 1099511627776}",
        ),
    ]);
}

#[test]
fn an_undefined_term_is_a_value() {
    Bench::new(DECLARATIONS).expect(&[
        ("head(none) + 1", "head([]) + 1"),
        ("(head(none) + 1) * 2", "(head([]) + 1) * 2"),
        (
            "[Int2Nat(-1), 1 / 0, Real2Int(1 / 2)]",
            "[Int2Nat(-1), 1 / 0, Real2Int(1 / 2)]",
        ),
        ("[unknown && false, false && unknown]", "[false, false]"),
        (
            "[unknown || true, unknown => true, true && unknown]",
            "[true, true, unknown]",
        ),
        (
            "[f(1) == f(1), if(unknown, 1, 1) == 1, Int2Nat(-1) >= 0]",
            "[true, true, true]",
        ),
        ("f(1) != f(2)", "!(f(1) == f(2))"),
        (
            "[urgent(ack(1)), [f(1), 1] == [f(2), 2]]",
            "[urgent(ack(1)), false]",
        ),
    ]);
}

#[test]
fn lists_and_structs() {
    Bench::new(DECLARATIONS).expect(&[
        ("(0 |> [1, 2] <| 3) ++ [4]", "[0, 1, 2, 3, 4]"),
        (
            "[#[5, 6], [5, 6] . 1, rhead([5, 6]), head(tail([5, 6]))]",
            "[2, 6, 6, 6]",
        ),
        ("rtail([5, 6])", "[5]"),
        (
            "[6 in [5, 6], 7 in [5, 6], 5 in [f(0), 5]]",
            "[true, false, true]",
        ),
        (
            "[[2] < [1, 3], [1] < [1, 0], [1] <= [1], none < [0]]",
            "[false, true, true, true]",
        ),
        (
            "[z < b, m <= b, req(1, false) < req(1, true)]",
            "[true, false, true]",
        ),
        ("[id(ack(3)), id(req(4, true))]", "[3, 4]"),
        (
            "[is_req(idle), c1 == c2, [c1] != [c2], c2 in [c1]]",
            "[false, false, true, false]",
        ),
    ]);
}

#[test]
fn finite_sets_and_bags() {
    Bench::new(DECLARATIONS).expect(&[
        ("{m, z, m, b}", "{z, b, m}"),
        (
            "[{1, 3} + {2, 3}, {1, 3} - {2, 3}, {1, 3} * {2, 3}]",
            "[{1, 2, 3}, {1}, {3}]",
        ),
        (
            "[{1} < {1, 2}, {1} < {1}, {1, 3} <= {1, 2}]",
            "[true, false, false]",
        ),
        ("[#{1, 1, 2}, pick({4, 2}), #{z: 2, b: 3}]", "[2, 2, 5]"),
        ("{{2}, {1}} == {{1}, {2}}", "true"),
        ("{b: 1, z: 2, b: 3, m: 0}", "{z: 2, b: 4}"),
        (
            "[{z: 2, b: 1} - {b: 5}, {z: 2, b: 1} * {z: 1}]",
            "[{z: 2}, {z: 1}]",
        ),
        (
            "[{z: 1} <= {z: 2}, {z: 3} <= {z: 2, b: 1}]",
            "[true, false]",
        ),
        ("Set2Bag(Bag2Set({z: 2, b: 3}))", "{z: 1, b: 1}"),
        ("{c2, c1, c2} - {c2}", "{c1}"),
        ("1 in {f(0), 1}", "true"),
    ]);
}

#[test]
fn sets_and_bags_that_are_described() {
    Bench::new(DECLARATIONS).expect(&[
        (
            "[!{1}, !{1} + {1}, !{1, 2} * {2, 3}, !!{1}]",
            "[!{1}, !{}, {3}, {1}]",
        ),
        ("{d: D | d != b}", "{ d: D | !(d == b) }"),
        ("{n: Nat | n < 2} + {5} - {5}", "{ n: Nat | n < 2 }"),
        ("{n: Nat | n < 2} + {5}", "{ n: Nat | n < 2 != n in {5} }"),
        ("{n: Nat | n < 2} * {1, 2}", "{1}"),
        ("[{d: D | d != b} == {z, m}, !{z} == {b}]", "[true, false]"),
        ("{n: Nat | n < 2} + {5} == {0, 1, 5}", "true"),
        ("{n: Nat | n < 3} < {n: Nat | n < 5}", "true"),
        ("{n: Nat | n mod 2 == 0} == {0, 2}", "false"),
        ("count(3, {n: Nat | n + 1} + {3: 2} - {3: 1})", "5"),
        ("Bag2Set({d: D | if(d == z, 2, 0)}) == {z}", "true"),
    ]);
}

#[test]
fn functions() {
    Bench::new(DECLARATIONS).expect(&[
        (
            "lambda x: Nat . x + k whr k = 1 + 1 end",
            "lambda x: Nat. x + 2",
        ),
        ("f[1 -> 7][2 -> 5][1 -> 8]", "f[2 -> 5][1 -> 8]"),
        ("zero[1 -> 7][2 -> 5][1 -> 0]", "(lambda n: Nat. 0)[2 -> 5]"),
        ("[f[1 -> 7](1), f[1 -> 7](2)]", "[7, f(2)]"),
        ("(lambda x: Nat . lambda y: Nat . x * 10 + y)(1)(2)", "12"),
        ("[zero[1 -> 1] == zero, f[1 -> f(1)] == f]", "[false, true]"),
        ("zero[1 -> 1] == lambda n: Nat . if(n == 1, 1, 0)", "true"),
        (
            "(lambda t: Bool . 0)[true -> 1][false -> 1] == lambda t: Bool . 1",
            "true",
        ),
        ("(lambda n: Nat . n) == lambda n: Nat . n mod 50", "false"),
        (
            "(lambda x: C . 0)[c2 -> 1][c1 -> 2][c2 -> 0]",
            "(lambda x: C. 0)[c1 -> 2]",
        ),
    ]);
}

#[test]
fn a_lambda_captures_no_variable_and_has_one_handle() {
    let mut bench = Bench::new(
        "map add: Nat -> Nat -> Nat; var n: Nat; eqn add(n) = lambda k: Nat . 10 * k + n;",
    );
    bench.expect(&[("(lambda k: Nat . add(k))(1)(2)", "21")]);

    let wrapped = bench.value("lambda k: Nat . (lambda j: Nat . add(1)(j))(k)");
    assert_eq!(wrapped, bench.value("add(1)"));
}

#[test]
fn quantifiers() {
    Bench::new(DECLARATIONS).expect(&[
        ("forall d: D . exists e: D . d != e", "true"),
        ("forall n: Nat . n < 100000 => n * n >= n", "true"),
        ("exists i, j: Nat . i < j && j < 4 && i + j == 5", "true"),
        ("exists p: Pos . p in [0, -1]", "false"),
        ("exists x, y: Pos . x > y + 1000000", "true"),
        ("forall x, y: Nat . x == y => f(x) == f(y)", "true"),
        ("forall n: Nat . n mod 7 < 6", "false"),
        ("exists x: M . is_req(x) && id(x) == 5000", "true"),
        ("exists l: List(Nat) . #l == 3", "true"),
        ("exists r: Real . 2 * r == 1", "true"),
        ("exists x: Bare . true", "true"),
        ("exists n: Nat . n < 2 && (n == 1 || f(n) == 0)", "true"),
        (
            "forall n: Nat . f(n) == g(n)",
            "forall n: Nat. f(n) == g(n)",
        ),
    ]);
}

#[test]
fn a_global_has_a_fixed_value() {
    Bench::new(DECLARATIONS).expect(&[
        ("gd", "b"),
        ("gp", "pair(1, b)"),
        ("gl", "[]"),
        ("gf(3)", "false"),
        ("gb", "gb"),
    ]);
}

#[test]
fn handles_tell_what_is_plain_and_what_is_open() {
    let mut bench = Bench::new(DECLARATIONS);
    assert!(bench.value("[{req(exp(2, 80), true)}]").is_plain());
    for text in ["[f(1)]", "{c1}", "zero", "!{1}"] {
        let value = bench.value(text);
        assert!(!value.is_plain() && !value.is_open(), "{text}");
    }

    let variable = bench.rewriter.variable(0, "x", &Sort::NAT);
    let list = bench.value("[1, 2]");
    let tuple = bench.rewriter.tuple(&[list, variable]);
    assert!(tuple.is_open());
    assert_eq!(bench.rewriter.items(tuple), [list, variable]);
    assert!(bench.rewriter.undecided_operation(list).is_none());
}
