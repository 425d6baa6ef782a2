//! The table of shapes on which a plain algorithm is quadratic or worse, at a size and at ten times it.

use crate::answer::{Answer, QUOTIENT};
use crate::inputs::{ladder, write, write_scheduler};
use crate::measure::Route;

/// Writes the files for one size, and gives munu's arguments and the answer.
type Shape = fn(u64) -> (String, Answer);

/// The title, the smaller size, and the shape.
const SHAPES: [(&str, u64, Shape); 10] = [
    (
        "branching reduction, rungs of a silent ladder",
        40_000,
        silent_ladder,
    ),
    (
        "a \"no\" for `sim`, states of three counters",
        30_000,
        counters,
    ),
    ("`sim`, initial states", 10_000, initial_states),
    (
        "a distinguishing formula, branches of a silent choice",
        9_000,
        wide_choice,
    ),
    (
        "`verify` for `weak-bisim`, teeth of a silent comb",
        10_000,
        silent_comb,
    ),
    (
        "LTL on 15,360 states, premises of strong fairness",
        5,
        fairness,
    ),
    ("properties in a file", 5_000, properties),
    ("lines of a suite", 2_000, suite),
    ("`trace`, propositions", 20_000, propositions),
    ("a fixpoint that remembers a value, values", 300, values),
];

pub fn print_table() {
    println!("\n| Job, and what grows | Size | Cost | At ten times the size |\n|---|---|---|---|");
    for (title, size, shape) in SHAPES {
        let [small, large] = [size, 10 * size].map(|size| {
            let (arguments, answer) = shape(size);
            Route::munu(&arguments).best_cost(answer)
        });
        println!("| {title} | {size} | {small} | {large} |");
    }
}

fn silent_ladder(rungs: u64) -> (String, Answer) {
    let (text, size) = ladder(rungs);
    write("a.aut", &text);
    let arguments = format!("reduce a.aut --by branching-bisim -o {QUOTIENT}");
    (arguments, Answer::Quotient(size))
}

fn counters(states: u64) -> (String, Answer) {
    let last = (states as f64).cbrt() as u64 - 1;
    let model = format!(
        "W(k, n) = when n < {last} tau.W(k, n + 1) + when n == {last} done(k).0;
         L = W(1, 0) | W(2, 0) | W(3, 0);
         R = W(1, 0) | W(2, 0) | W(4, 0);"
    );
    write("m.ccs", &model);
    ("compare m.ccs:L R --by sim".into(), Answer::No)
}

fn initial_states(count: u64) -> (String, Answer) {
    for (file, count) in [("a.graph", count), ("b.graph", count + 1)] {
        let names: Vec<String> = (0..count).map(|state| format!("s{state}")).collect();
        let mut text = format!("init {}\n", names.join(", "));
        for state in 0..count {
            text += &format!("s{state} -a{state}-> end\n");
        }
        write(file, &text);
    }
    ("compare a.graph b.graph --by sim".into(), Answer::No)
}

fn wide_choice(width: u64) -> (String, Answer) {
    let model = format!("L = sum i: 1..{width} . tau.o(i).L; R = sum i: 0..{width} . tau.o(i).R;");
    write("m.ccs", &model);
    ("compare m.ccs:L R".into(), Answer::No)
}

fn silent_comb(teeth: u64) -> (String, Answer) {
    let comb = "Comb(n) = a.0 + when n > 0 tau.Comb(n - 1);";
    write(
        "m.ccs",
        &format!("{comb} L = Comb({teeth}); R = Comb({teeth} + 2);"),
    );

    let compare = "compare m.ccs:L m.ccs:R --by weak-bisim --certificate c.cert";
    Route::munu(compare).run(Answer::Yes);
    ("verify c.cert m.ccs:L m.ccs:R".into(), Answer::Yes)
}

fn fairness(count: u64) -> (String, Answer) {
    write_scheduler("Ring", 10, "a.aut");

    let mut premises = Vec::new();
    for premise in 0..count {
        let (started, ended) = (premise % 10 + 1, (premise + premise / 10) % 10 + 1);
        premises.push(format!(
            "(G F <start({started})>tt => G F {{done({ended})}})"
        ));
    }
    let formula = format!("({}) => G F {{start(1)}}", premises.join(" and "));
    (format!("check a.aut --ltl '{formula}'"), Answer::Yes)
}

fn properties(count: u64) -> (String, Answer) {
    write("f.hml", &"assert Inv([a]<->tt);\n".repeat(count as usize));
    ("check :a.b.0 f.hml".into(), Answer::Yes)
}

fn suite(lines: u64) -> (String, Answer) {
    write("m.ccs", "P = a.b.P;");
    write("s.munu", &"check m.ccs -e '<a>tt'\n".repeat(lines as usize));
    Route::munu("test s.munu --update").run(Answer::Yes);
    ("test s.munu".into(), Answer::Yes)
}

fn propositions(count: u64) -> (String, Answer) {
    let model = format!(
        "P(n) = {{at(n)}} a.P((n + 1) mod {count}); L = P(0);
         Q(n) = {{at(n)}} a.Q((n + 1) mod {count}); R = Q(0);"
    );
    write("m.ccs", &model);
    ("compare m.ccs:L R --by trace".into(), Answer::Yes)
}

fn values(count: u64) -> (String, Answer) {
    write("m.ccs", &format!("B = r(d: 1..{count}).tau.s(d).B;"));
    let formula = "nu X(c: Nat = 0). (forall d: Nat. [r(d)]X(d))
        && (forall d: Nat. [s(d)](val(d == c) && X(c))) && [tau]X(c)";
    write("f.mcf", formula);
    ("check m.ccs f.mcf".into(), Answer::Yes)
}
