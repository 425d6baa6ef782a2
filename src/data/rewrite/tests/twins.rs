//! Open evaluation and the solver, held to plain evaluation on random expressions.

use fastrand::Rng;

use super::bench::{Bench, Compiled, loudly};
use crate::data::rewrite::{Solved, Value};

const DECLARATIONS: &str = "
    sort P = struct pair(first: Int, second: Int) | nothing;
    map down, table: Int -> Int; total: List(Int) -> Int; small: Int -> Bool;
    var k: Int; l: List(Int);
    eqn down(k) = if(k <= 0, 0, 1 + down(k - 2));
        table(0) = 3; k < 0 -> table(k) = -k; table(k) = 1;
        total([]) = 0; total(k |> l) = k + total(l);
        small(k) = -2 < k && k < 3;";
const VARIABLES: &str = "i: Int, n: Nat, t: Bool";

/// The forms of each sort. `I`, `B`, `L` and `S` stand for an integer, a truth, a list and a set.
#[rustfmt::skip]
const FORMS: [(char, &[&str], &[&str]); 4] = [
    ('I', &["i", "i", "n", "n", "0", "1", "2", "3", "-2"], &[
        "I + I", "I - I", "2 * I", "I * I", "-I", "abs(I)", "I div 2", "I mod 3", "min(I, I)",
        "max(I, I)", "succ(I)", "pred(I)", "if(B, I, I)", "down(I)", "table(I)", "total(L)", "#L",
        "first(pair(I, I))", "count(I, {I: 2, I: 1})", "table[I -> I][1 -> I](I)",
        "(lambda x: Int . x + I)(I)",
    ]),
    ('B', &["t", "i < 2", "n == 1"], &[
        "B && B", "B && B", "B || B", "B => B", "!B", "B == B", "if(B, B, B)", "I == I", "I != I",
        "I < I", "I <= I", "I > I", "I >= I", "I in L", "I in S", "small(I)", "L == L", "L < L",
        "pair(I, I) == pair(I, I)", "pair(I, I) <= pair(I, I)", "{I, I} <= S",
        "exists x: Int . x in [I, 2] && x > I", "forall x: Nat . x + 1 < min(I, 5) => x < I",
    ]),
    ('L', &["[i]", "[1, -2]", "[n, 0]"], &["[I, I]", "I |> L", "L <| I", "L ++ L", "if(B, L, L)"]),
    ('S', &["{i}", "{1, -2}"], &["{I, I}", "S + S", "S - S", "S * S", "!S", "{x: Int | x < I}"]),
];

fn random(rng: &mut Rng, sort: char, depth: usize) -> String {
    let Some((_, leaves, forms)) = FORMS.iter().find(|row| row.0 == sort) else {
        return sort.to_string();
    };
    let options = if depth == 0 || rng.u8(..5) == 0 {
        leaves
    } else {
        forms
    };
    let form = options[rng.usize(..options.len())].replace("Int", "<int>");

    let parts = form
        .chars()
        .map(|part| random(rng, part, depth.saturating_sub(1)));
    let text = parts.collect::<String>().replace("<int>", "Int");
    format!("({text})")
}

/// Every assignment with `i` from -4 to 4 and `n` up to 4, in ascending order.
fn assignments() -> Vec<Vec<Value>> {
    let mut all = Vec::new();
    for i in -4..=4 {
        for n in 0..=4 {
            for t in [Value::FALSE, Value::TRUE] {
                all.push(vec![Value::small(i).unwrap(), Value::index(n), t]);
            }
        }
    }
    all
}

fn solutions_by_trying(bench: &mut Bench, compiled: &Compiled) -> Vec<Vec<Value>> {
    let mut all = assignments();
    all.retain(|values| match loudly(bench.run(compiled, values)) {
        Value::TRUE => true,
        Value::FALSE => false,
        stuck => panic!("{} is stuck", bench.rewriter.show(stuck)),
    });
    all
}

#[test]
fn substituting_later_gives_the_same_value() {
    let mut bench = Bench::new(DECLARATIONS);
    let assignments = assignments();
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let text = random(&mut rng, ['I', 'B', 'L'][seed as usize % 3], 4);
        let compiled = bench.compile(VARIABLES, &text);
        let open = loudly(bench.run(&compiled, &compiled.variables));

        for _ in 0..8 {
            let values = &assignments[rng.usize(..assignments.len())];
            let variables = compiled.variables.iter().copied();
            let mut bindings: Vec<_> = variables.zip(values.iter().copied()).collect();
            rng.shuffle(&mut bindings);

            let mut late = open;
            for some in bindings.chunks(rng.usize(1..=3)) {
                late = loudly(bench.evaluator.substitute(late, some));
            }
            let early = loudly(bench.run(&compiled, values));
            let shown = bench.show_all(&[early, late]);
            assert_eq!(early, late, "{text} on {}: {shown}", bench.show_all(values));
        }
    }
}

#[test]
fn solving_finds_what_trying_all_values_does() {
    let mut bench = Bench::new(DECLARATIONS);
    for seed in 0..1000 {
        let body = random(&mut Rng::with_seed(seed), 'B', 1 + seed as usize % 4);
        let text = format!("{body} && -4 <= i && i <= 4 && n <= 4");
        let compiled = bench.compile(VARIABLES, &text);

        let condition = loudly(bench.run(&compiled, &compiled.variables));
        let solved = loudly(bench.evaluator.solve(&compiled.variables, condition, 1000));
        let tried = solutions_by_trying(&mut bench, &compiled);
        assert_eq!(solved, Solved::All(tried), "{text}");
    }
}

/// Here the bounds, if there are any, come from the random conditions themselves.
#[test]
fn a_bound_that_is_found_loses_no_solution() {
    let mut bench = Bench::new(DECLARATIONS);
    let assignments = assignments();
    let mut bounded = 0;
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let [one, two, three] = [1, 2, 2].map(|depth| random(&mut rng, 'B', depth));
        let text = format!("{one} && {two} && {three}");
        let compiled = bench.compile(VARIABLES, &text);

        let condition = loudly(bench.run(&compiled, &compiled.variables));
        let solved = loudly(bench.evaluator.solve(&compiled.variables, condition, 1000));
        if let Solved::All(mut solutions) = solved {
            bounded += 1;
            solutions.retain(|solution| assignments.contains(solution));
            assert_eq!(
                solutions,
                solutions_by_trying(&mut bench, &compiled),
                "{text}"
            );
        }
    }
    assert!(bounded > 200, "only {bounded} conditions had bounds");
}
