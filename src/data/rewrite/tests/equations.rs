//! The user's equations, their conflicts, and the limits on their recursion.

use std::sync::atomic::Ordering;

use super::bench::Bench;
use crate::base::ErrorKind;

#[test]
fn patterns() {
    let mut bench = Bench::new(
        "sort D = struct d1 | d2 | d3 | d4 | d5 | box(D);
         map top: List(Nat) -> Nat; same: D # D -> Bool; rank: D -> Nat; odd: Nat -> Nat;
             twice: (Nat -> Nat) -> Nat -> Nat; wrap, unwrap, guarded: Nat -> Nat;
         var x, y: Nat; l: List(Nat); d, e: D; f: Nat -> Nat;
         eqn top([]) = 0; top([x]) = x; top(x |> y |> l) = top(max(x, y) |> l);
             same(d, d) = true; same(d, e) = false;
             rank(d1) = 1; rank(box(d2)) = 7; rank(d3) = 3; rank(d4) = 4; rank(d) = 0;
             rank(d5) = 5;
             odd(x + 1) = 0;
             twice(f)(x) = f(f(x));
             unwrap(wrap(x)) = x;
             wrap(x) > 1 -> guarded(x) = 1; guarded(x) = 2;",
    );
    bench.expect(&[
        ("[top([]), top([4]), top([1, 7, 3])]", "[0, 4, 7]"),
        ("[same(box(d1), box(d1)), same(d1, d2)]", "[true, false]"),
        (
            "[rank(d1), rank(box(d2)), rank(box(d1)), rank(d4), rank(d5)]",
            "[1, 7, 0, 4, 0]",
        ),
        ("odd(1)", "odd(1)"),
        ("twice(lambda n: Nat . n + 3)(1)", "7"),
        ("h(2) whr h = twice(wrap) end", "wrap(wrap(2))"),
        (
            "[unwrap(wrap(3)), unwrap(3), guarded(0)]",
            "[3, unwrap(3), 2]",
        ),
    ]);
}

#[test]
fn a_cons_sort_has_the_users_equality_and_order() {
    let mut bench = Bench::new(
        "sort N; cons o: N; s: N -> N;
         var x, y: N;
         eqn o == s(x) = false; s(x) == o = false; s(x) == s(y) = x == y;
             o < s(x) = true; s(x) < o = false; s(x) < s(y) = x < y;",
    );
    bench.expect(&[(
        "[s(o) == s(s(o)), s(s(o)) > s(o), o <= s(o)]",
        "[false, true, o <= s(o)]",
    )]);
    assert_eq!(bench.solve("x: N", "x < s(s(o))"), "o; s(o)");
}

#[test]
fn an_equation_may_complete_a_partial_function() {
    let mut bench = Bench::new(
        "sort D = struct d1 | d2;
         map none: List(D);
         var i: Int; n: Nat;
         eqn none = []; head([]) = d1; [] . n = d2; i < -1 -> Int2Nat(i) = 0;",
    );
    bench.expect(&[
        (
            "[head(none), head([d2]), [d1] . 0, [d1] . 4]",
            "[d1, d2, d1, d2]",
        ),
        (
            "[Int2Nat(-2), Int2Nat(-1), Int2Nat(4 - 1)]",
            "[0, Int2Nat(-1), 3]",
        ),
    ]);
    assert_eq!(
        bench.solve("i: Int", "abs(i) == 2 && Int2Nat(i) == 0"),
        "-2"
    );
}

const RECURSIVE: &str = "
map sum_to, nested, flat, doubling, fib: Nat -> Nat; upto, growing: List(Nat) -> List(Nat);
    endless: Nat; pick_one: Bool # Nat # Nat -> Nat; scan: List(Nat) -> Nat;
var m, n: Nat; l: List(Nat);
eqn sum_to(n) = if(n == 0, 0, n + sum_to(Int2Nat(n - 1)));
    upto(l) = if(#l == 100000, l, upto(#l |> l));
    fib(n) = if(n < 2, n, fib(Int2Nat(n - 1)) + fib(Int2Nat(n - 2)));
    nested(n) = nested(n + 1) + 1;
    flat(n) = flat(n + 1);
    doubling(n) = doubling(n * n);
    endless = endless + 1;
    pick_one(true, m, n) = m; pick_one(false, m, n) = n;
    scan(l) = if(head(l) > 0, scan(tail(l)), 0);";

#[test]
fn honest_recursion_goes_deep() {
    Bench::new(RECURSIVE).expect(&[
        ("sum_to(100000)", "5000050000"),
        ("[#(upto([]) <| 1), rhead(upto([]))]", "[100001, 0]"),
        ("upto([]) < upto([]) <| 1", "true"),
        ("fib(90)", "2880067194370816120"),
    ]);
}

#[test]
fn what_is_not_needed_is_not_evaluated() {
    Bench::new(RECURSIVE).expect(&[
        ("if(true, 1, endless)", "1"),
        ("pick_one(false, endless, sum_to(3))", "6"),
        ("exists n: Nat . n + 1 < 1 && n == flat(0)", "false"),
        ("scan([]) == scan([])", "true"),
    ]);
}

#[test]
fn recursion_without_end_stops_at_its_equation() {
    let mut bench = Bench::new(RECURSIVE);
    let mut messages = String::new();
    for text in ["nested(0)", "flat(0)", "doubling(2)", "exp(2, exp(2, 40))"] {
        let error = bench.try_value(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        messages += &format!("{error}\n");
    }
    insta::assert_snapshot!(messages);
    bench.expect(&[("fib(7)", "13")]);
}

#[test]
fn long_work_can_be_cancelled() {
    let mut bench = Bench::new(RECURSIVE);
    bench.budget.cancelled.store(true, Ordering::Relaxed);
    let error = bench.try_value("flat(0)").unwrap_err();
    assert_eq!(error.diagnostic().message(), "the work was cancelled");
}

#[test]
fn only_different_results_are_a_conflict() {
    let mut bench = Bench::new(
        "map f, agrees, factorial, down: Nat -> Nat;
         var n: Nat;
         eqn f(0) = 1;
             f(n) = n + 2;
             agrees(0) = 0; agrees(n) = n + n;
             factorial(0) = 1; factorial(n) = n * factorial(Int2Nat(n - 1));
             down(0) = 0; down(n) = down(n + 1);",
    );
    bench.expect(&[("[f(1), agrees(0), factorial(4), down(0)]", "[3, 0, 24, 0]")]);
    assert_eq!(bench.rewriter.warnings(), []);

    bench.expect(&[("f(0)", "1"), ("f(0) + 1", "2")]);
    let [warning] = &bench.rewriter.warnings()[..] else {
        panic!("there is one warning for a pair");
    };
    insta::assert_snapshot!(warning.to_string());
}
