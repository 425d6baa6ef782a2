//! The solutions of conditions.

use super::bench::Bench;

const DECLARATIONS: &str = "
    sort D = struct d1 | d2;
         M = struct data(id: Nat, flag: Bool)?is_data | idle;
         Tree = struct leaf | node(Tree, Tree);
         Bare;
    map ok, special: Nat -> Bool; length: List(Nat) -> Nat; size: Tree -> Nat; f: Nat -> Nat;
        has: Nat # List(Nat) -> Bool; even: Nat -> Bool; slow: Nat -> Nat;
    var k, j: Nat; l: List(Nat); s, t: Tree;
    eqn ok(k) = k < 2;
        special(0) = false; special(k) = true;
        length([]) = 0; length(k |> l) = 1 + length(l);
        size(leaf) = 0; size(node(s, t)) = 1 + size(s) + size(t);
        has(k, []) = false; has(k, j |> l) = k == j || has(k, l);
        even(k) = k == 0 || k > 1 && even(Int2Nat(k - 2));
        slow(k) = if(k == 5000, 3, slow(k + 1));";

fn expect(table: &[(&str, &str, &str)]) {
    let mut bench = Bench::new(DECLARATIONS);
    let mut wrong = Vec::new();
    for &(declared, condition, wanted) in table {
        let found = bench.solve(declared, condition);
        if found != wanted {
            wrong.push(format!("{condition} gives {found}, not {wanted}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn equalities() {
    expect(&[
        ("n: Nat, t: Bool", "data(n, t) == data(5, true)", "5 true"),
        ("n: Nat", "succ(2 * n) == 7", "3"),
        ("n: Nat", "2 * n == 7 || n + 1 == 0", ""),
        ("p: Pos", "p == 0", ""),
        ("i: Int", "Int2Nat(3 - i) == 5", "-2"),
        ("i: Int", "i + i == 3 * i - 4", "4"),
        (
            "n: Nat",
            "n - 1 == exp(2, 200) - exp(2, 200) + exp(10, 12)",
            "1000000000001",
        ),
        ("r: Real", "r / 3 + 1 == 3 / 2", "3 / 2"),
        ("s: Set(Nat)", "s == !{1}", "!{1}"),
        ("g: Nat -> Nat", "g == f[1 -> 2]", "f[1 -> 2]"),
        ("x, y: Real", "x == y && y == 1", "1 1"),
        ("l: List(Nat), n: Nat", "l <| n == [4, 5]", "[4] 5"),
        ("l: List(Nat)", "l == [-1]", ""),
        ("n: Nat", "n == f(0)", "f(0)"),
    ]);
}

#[test]
fn bounds() {
    expect(&[
        ("n: Nat", "!(n > 1)", "0; 1"),
        ("i: Int", "-2 <= i && i < 1 / 2", "-2; -1; 0"),
        ("m, n: Nat", "n < m && m < 3", "1 0; 2 0; 2 1"),
        (
            "n: Nat",
            "n < 2 || n == 1 || n > 99999999 && n < 100000001",
            "0; 1; 100000000",
        ),
        ("n: Nat", "if(n < 5, n == 1, n == 9)", "1; 9"),
        ("n: Nat", "n > 1 => false", "0; 1"),
        ("i: Int", "abs(i) < 2 || i * i == 9", "-3; -1; 0; 1; 3"),
        ("n: Nat", "n div 2 == 3", "6; 7"),
        (
            "n: Nat",
            "n in [7, 2, 7] || n + 1 in {0, 5} || n in {9: 2}",
            "2; 4; 7; 9",
        ),
        ("n: Nat", "count(n, {4: 1, 6: 2}) > 1", "6"),
        ("n: Nat", "(lambda k: Nat . false)[8 -> true](n)", "8"),
        ("n: Nat", "n in {k: Nat | k < 2} + {8}", "0; 1; 8"),
        ("n: Nat", "exists k: Nat . k < 2 && n == 3 * k", "0; 3"),
    ]);
}

#[test]
fn bounds_within_the_users_functions() {
    expect(&[
        ("n: Nat", "ok(n)", "0; 1"),
        ("n: Nat", "special(n) && n < 3", "1; 2"),
        ("n: Nat", "n > 0 && n < length([5, 5, 5])", "1; 2"),
        ("n: Nat", "n > 0 && n < slow(0)", "1; 2"),
        (
            "n: Nat",
            "n > 0 && has(n, [9, 0, 4, 7, 1000])",
            "4; 7; 9; 1000",
        ),
        ("n: Nat", "even(n) && n < 5", "0; 2; 4"),
    ]);
}

#[test]
fn sorts_with_constructors() {
    expect(&[
        (
            "d: D, t: Bool",
            "t || d == d1",
            "d1 false; d1 true; d2 true",
        ),
        ("s: FSet(D)", "d1 in s", "{d1}; {d1, d2}"),
        (
            "g: Bool -> D",
            "g(true) == d2 && g(false) == d1",
            "(lambda x0: Bool. d1)[true -> d2]",
        ),
        (
            "x: M",
            "is_data(x) => id(x) < 1",
            "data(0, false); data(0, true); idle",
        ),
        ("l: List(Bool)", "#l < 2", "[]; [false]; [true]"),
        ("t: Tree", "size(t) < 2", "leaf; node(leaf, leaf)"),
    ]);
    let mut bench = Bench::new(DECLARATIONS);
    let functions = bench.solve("g: Bool # Bool -> Bool", "g(true, false)");
    assert_eq!(functions.split(';').count(), 8);
}

#[test]
fn what_cannot_be_listed() {
    expect(&[
        ("t: Bool, n: Nat", "t", "Unbounded(1)"),
        ("t: Bool, n: Nat", "t && false", ""),
        ("m, n: Nat", "m < 4 && n > m", "Unbounded(1)"),
        ("i: Int", "i < 3", "Unbounded(0)"),
        ("r: Real", "0 < r && r < 1", "Unbounded(0)"),
        ("n: Nat", "even(n)", "Unbounded(0)"),
        ("t: Bool, l: List(Bool)", "#l mod 2 == 0", "Unbounded(1)"),
        ("t: Tree", "size(t) > 1", "Unbounded(0)"),
        ("x: Bare", "true", "Unbounded(0)"),
        ("n: Nat", "n < 101", "TooMany"),
        ("n: Nat", "n < exp(10, 12)", "TooMany"),
        ("n: Nat", "n < 2 && f(n) == 1", "stuck at f(0) == 1"),
        ("n: Nat", "n < f(0)", "stuck at f(0)"),
    ]);
}
