//! Each limit of `docs/limits.md` is refused with status 3, under a cap on memory.

#![cfg(target_os = "linux")]

mod common;

use std::process::Command;

use common::{Folder, MUNU};

fn refuses(folder: &Folder, megabytes: usize, line: &str, message: &str) {
    let capped = format!("ulimit -d {}; exec \"$0\" {line}", megabytes << 10);
    let outcome = folder.run(Command::new("sh").args(["-c", &capped, MUNU]), "");
    assert!(
        outcome.status == 3 && outcome.stderr.contains(message),
        "{line}: {} {}",
        outcome.status,
        outcome.stderr
    );
}

fn all_refused(folder: &Folder, cases: &[(&str, &str)]) {
    cases
        .iter()
        .for_each(|(line, message)| refuses(folder, 1500, line, message));
}

#[test]
fn limits_on_files() {
    let folder = Folder::new();
    std::fs::File::create(folder.path().join("huge.graph"))
        .unwrap()
        .set_len(2 << 30)
        .unwrap();
    folder.write(
        "line.aut",
        format!("des (0,1,1)\n(0,{}", "a".repeat(17 << 20)),
    );
    folder.write("utf16.aut", b"\xFF\xFEd\0e\0s\0");
    std::fs::File::options()
        .write(true)
        .open(folder.path().join("utf16.aut"))
        .unwrap()
        .set_len(2 << 30)
        .unwrap();
    folder.write(
        "sum.ccs",
        format!("P = a({}1{}).0;", "(".repeat(3000), ")".repeat(3000)),
    );
    folder
        .write("sparse.aut", "des (0,0,20000000)")
        .write("wide.aut", "des (0,0,5000000000)");
    folder
        .write("deep.hml", "(".repeat(1_000_000))
        .write("deep.ccs", format!("P = 0{};", "[a/b]".repeat(3000)));
    all_refused(
        &folder,
        &[
            ("info huge.graph", "limit of 1024 MB"),
            ("info utf16.aut", "limit of 1024 MB"),
            ("info line.aut", "limit of 16 MB"),
            (
                "info sparse.aut",
                "10,000,000 states that no transition touches",
            ),
            ("info wide.aut", "limit of 4,000,000,000"),
            ("check :0 deep.hml", "limit of 2000 levels"),
            ("info deep.ccs", "limit of 2000 levels"),
            (
                "convert models/scheduler.ccs --set N=6 -o s.svg",
                "munu reduce",
            ),
            ("info sum.ccs", "limit of 2000 levels"),
            (
                "convert ':sum i: 1..1001 . a(i).0' -o s.svg",
                "1,001 transitions are too many",
            ),
        ],
    );
}

#[test]
fn limits_on_formulas() {
    let folder = Folder::new();
    let doubling = |definition: fn(usize) -> String| String::from_iter((0..40).map(definition));
    folder.write(
        "macros.hml",
        doubling(|n| format!("prop M{n}(P) = M{0}(<a>P) and M{0}(<b>P);", n + 1))
            + &format!("prop M40(P) = <{}Act>P; M0(tt)", "Act,".repeat(500)),
    );
    folder.write(
        "names.hml",
        doubling(|n| format!("F{n} = <a>F{0} and <b>F{0};", n + 1)) + "F40 = tt;",
    );
    folder.write(
        "next.hml",
        format!("ltl not ({}tt)", doubling(|n| format!("F p{n} and "))),
    );
    folder.write("big.aut", "des (0,1,1)\n(0,a(99999999999999999999),0)");
    folder.write(
        "deep.aut",
        format!(
            "des (0,1,1)\n(0,a({}1{},0)",
            "f(".repeat(300),
            ")".repeat(301)
        ),
    );
    folder.write("chain.ccs", "C(n) = when n < 4000 a.C(n + 1); P = C(0);");
    all_refused(
        &folder,
        &[
            ("check :0 macros.hml", "unfolds past the limit"),
            ("fmt names.hml --syntax mcf", "written out"),
            ("check :0 next.hml", "automaton"),
            (
                "check :0 -e 'forall n: Nat. val(n < 1000000)'",
                "limit of 100,000 values",
            ),
            (
                "check :0 -e 'nu X(n: Nat = 0). X(n + 1)'",
                "limit of 262,144",
            ),
            // The undeclared `c` keeps these two from being checked with types.
            (
                "check big.aut -e 'exists n: Nat. <a(n), b(c)>tt'",
                "64 bits",
            ),
            (
                "check deep.aut -e 'exists n: Nat. <a(n), b(c)>tt'",
                "200 levels",
            ),
            ("check chain.ccs -e 'Pos([-]ff)' --steps", "approximants"),
        ],
    );
}

#[test]
fn limits_on_exploration() {
    let folder = Folder::new();
    folder
        .write("grow.ccs", "P = a.(P | P);")
        .write("call.ccs", "C(n) = C(n + 1); P = C(0);");
    folder.write("value.ccs", "C(v) = a.C([v, v]); P = C(0);");
    // The last 16 letters decide, so the deterministic form has 65,536 states.
    folder.write(
        "guess.ccs",
        "C(n) = when n < 16 (a.C(n + 1) + b.C(n + 1)); P = a.P + b.P + a.C(0);",
    );
    all_refused(
        &folder,
        &[
            ("info grow.ccs --max-states 20000", "limit of 20,000 states"),
            ("info call.ccs", "limit of 20,000 calls"),
            ("info value.ccs", "limit of 1000 parts"),
            ("info ':a(x: 0..1000000).0'", "limit of 100,000 values"),
            ("traces guess.ccs --length 30", "limit of 100,000 traces"),
            (
                "reduce guess.ccs --by trace --max-states 100 -o q.aut",
                "subsets",
            ),
            (
                "relation models/scheduler.ccs models/scheduler.ccs --set N=6 --max-states 1000",
                "pairs of states",
            ),
        ],
    );
    refuses(&folder, 60, "info grow.ccs", "out of memory");
}

/// The limits that are multiples of `--max-states`, at their least.
fn all_refused_early(folder: &Folder, cases: &[(&str, &str)]) {
    for (line, message) in cases {
        refuses(
            folder,
            1500,
            &format!("{line} --max-states 10000"),
            &format!("limit of {message}"),
        );
    }
}

#[test]
fn limits_on_large_states() {
    all_refused_early(
        &Folder::new(),
        &[
            (
                "info ':sum i: 1..1000 . sum j: 1..1000 . a(i, j).0'",
                "200,000 process terms",
            ),
            (
                "info ':(sum i: 1..1500 . a(i).0) | (par j: 1..12 . b(j).0)'",
                "2,000,000 transitions",
            ),
            (
                r"info ':(par i: 1..15000 . (s.0 + when i < 15 a(i).0)) \ {s}'",
                "2,000,000 words",
            ),
        ],
    );
}

#[test]
fn limits_on_large_games() {
    let folder = Folder::new();
    folder.write("ring.ccs", "C(n) = a.C((n + 1) mod 9973); P = C(0);");
    let equations = (0..170_000).map(|n| format!("X{n} max= [a]X{};\n", (n + 1) % 170_000));
    folder.write("ring.hml", String::from_iter(equations) + "X0");
    // At each of 14 steps the defender may reset a clock that nothing reads.
    let chain = |steps: usize, clocks: usize| {
        let head = "system:s\nevent:a\nclock:1:y\nclock:14:x\nprocess:P\nlocation:P:l0{initial:}\n";
        let step = |n: usize| {
            let edge = |more: &str| {
                format!(
                    "edge:P:l{n}:l{}:a{{provided: y==1 : do: y=0{more}}}\n",
                    n + 1
                )
            };
            let reset = if n < clocks {
                edge(&format!("; x[{n}]=0"))
            } else {
                String::new()
            };
            format!("location:P:l{}\n{}{reset}", n + 1, edge(""))
        };
        head.to_owned() + &String::from_iter((0..steps).map(step))
    };
    folder
        .write("long.tck", chain(15, 0))
        .write("short.tck", chain(14, 14));
    all_refused_early(
        &folder,
        &[
            (
                "check ring.ccs ring.hml",
                "200,000 pairs of a subformula and a state",
            ),
            ("compare long.tck short.tck", "10,000 moves of the attacker"),
        ],
    );
}

#[test]
fn limits_on_comparisons() {
    let folder = Folder::new();
    folder.write(
        "m.ccs",
        "Loop(n) = a.Loop((n + 1) mod 401) + when n == 0 b.Loop(n);
         Lax(n) = a.Lax((n + 1) mod 409) + b.Lax(n) + when n == 0 c.0;
         Chain(n) = when n < 60 a.Chain(n + 1);
         Lossy(n) = when n < 1500 (a.Lossy(n + 1) + tau.Lossy(n + 1) + b(n mod 7).0);
         Mesh(n) = when n < 3000 (a(n).0 + sum i: 1..3 . tau.Mesh(n + 1 + (n * n * i + i) mod 401));
         Comb(n) = when n < 3000 (tau.Comb(n + 1) + a(n mod 2).0);",
    );
    all_refused_early(
        &folder,
        &[
            (
                "compare 'm.ccs:Loop(0)' 'm.ccs:Lax(0)' --by trace --preorder",
                "100,000 pairs of a state",
            ),
            (
                "compare 'm.ccs:Loop(0)' 'm.ccs:Lax(0)' --by sim --preorder",
                "200,000 moves between",
            ),
            (
                "reduce 'm.ccs:Lossy(0)' --by weak-trace -o q.aut",
                "1,000,000 states in subsets",
            ),
            (
                "reduce 'm.ccs:Mesh(0)' --by weak-bisim -o q.aut",
                "200,000 parts of weak signatures",
            ),
            (
                "compare 'm.ccs:Comb(0)' 'm.ccs:Comb(2)' --by branching-bisim",
                "20,000 parts of the explanation",
            ),
            (
                "relation 'm.ccs:Chain(0)' 'm.ccs:Chain(0)' --steps",
                "10,000 pairs in the approximations",
            ),
            (
                "characterize models/scheduler.ccs:Ring --set N=9",
                "20,000 parts of the formula",
            ),
            (
                "play models/scheduler.ccs --set N=8 -e 'Inv(<->tt)' --strategy",
                "10,000 positions",
            ),
        ],
    );
}

#[test]
fn limits_on_zones() {
    let folder = Folder::new();
    let automaton = |clocks: usize, edges: &str| {
        format!(
            "system:s\nevent:a\nclock:{clocks}:x\nint:1:0:5000:0:v\nprocess:P\nlocation:P:l{{initial:}}\n{edges}"
        )
    };
    let counting = |limit: usize| format!("edge:P:l:l:a{{provided: v<{limit} : do: v=v+1}}");
    let resets = String::from_iter((0..12).map(|n| format!("edge:P:l:l:a{{do: x[{n}]=0}}\n")));
    folder
        .write("search.tck", automaton(30, &counting(5000)))
        .write("quotient.tck", automaton(12, &counting(4000)));
    folder
        .write("steps.tck", automaton(2, &counting(1000)))
        .write("resets.tck", automaton(12, &resets));
    let process = |n| {
        format!("process:P{n}\nlocation:P{n}:l{{initial:}}\n")
            + &format!("edge:P{n}:l:l:a\n").repeat(10)
    };
    let (processes, vector) = ((0..6).map(process), (0..6).map(|n| format!(":P{n}@a")));
    folder.write(
        "sync.tck",
        format!(
            "system:s\nevent:a\n{}sync{}",
            String::from_iter(processes),
            String::from_iter(vector)
        ),
    );
    all_refused_early(
        &folder,
        &[
            ("info search.tck", "1,500,000 bounds"),
            ("info quotient.tck", "500,000 bounds"),
            ("info steps.tck", "100,000 steps between zones"),
            (
                "traces resets.tck --accepts '(1,a) (2,a) (3,a) (4,a) (5,a)'",
                "20,000 clock values",
            ),
            ("info sync.tck", "100,000 ways"),
        ],
    );
}

#[test]
#[cfg_attr(debug_assertions, ignore = "minutes without optimisation")]
fn limits_on_long_work() {
    let folder = Folder::new();
    let rounds = "check :0 -e 'nu X(k: Nat = 0). forall n: Nat. val(n == k + 1) => X(n)'";
    refuses(&folder, 1500, rounds, "limit of 200 rounds");
    // One state meets 9000 subsets, each 12 times, and none contains another.
    let ring =
        (0..9000).flat_map(|n| (0..12).map(move |i| format!("{n} -a{i}-> {}\n", (n + 1) % 9000)));
    folder.write("ring.graph", String::from_iter(ring) + "0 -b-> 0");
    folder.write(
        "any.graph",
        String::from_iter((0..12).map(|i| format!("s -a{i}-> s\n"))),
    );
    all_refused_early(
        &folder,
        &[(
            "compare any.graph ring.graph --by trace --preorder",
            "4,000,000 hundred",
        )],
    );
}

#[test]
#[cfg_attr(debug_assertions, ignore = "minutes without optimisation")]
fn limits_on_decision_diagrams() {
    let folder = Folder::new();
    folder.write(
        "m.ccs",
        "Up(n) = up.Up(n + 1);
         Crowd = par i: 1..2000 . (a.0 + 'a.0);",
    );
    let cases = [
        ("'m.ccs:Up(0)'", "200,000 local states"),
        ("m.ccs:Crowd", "5,000,000 moves and meetings"),
    ];
    for (model, message) in cases {
        let line = format!("info {model} --engine symbolic");
        refuses(&folder, 1500, &line, message);
    }
}

#[test]
fn limits_on_timed_automata() {
    let folder = Folder::new();
    let head =
        "system:s\nevent:a\nclock:2:x\nint:1:0:5000:0:v\nprocess:P\nlocation:P:l{initial:}\n";
    let cases = [
        ("clock:501:y", "limit of 500"),
        ("int:100001:0:1:0:w", "limit of 100,000"),
        ("edge:P:l:l:a{provided: x[0]-x[1]<v}", "1000 diagonal"),
        ("int:1:0:99999:0:w\nedge:P:l:l:a{do: w=w+1}", "10,000 zones"),
    ];
    for (line, message) in cases {
        refuses(
            folder.write("m.tck", format!("{head}{line}")),
            1500,
            "info m.tck --max-states 100",
            message,
        );
    }
    // These two are faults of an edge, like an assignment out of range.
    for line in [
        "edge:P:l:l:a{do: while 1 do nop end}",
        "edge:P:l:l:a{provided: x[0]<3000000000}",
    ] {
        let outcome = folder
            .write("m.tck", format!("{head}{line}"))
            .munu("info m.tck");
        assert!(
            outcome.status == 2 && outcome.stderr.contains("past the limit"),
            "{}",
            outcome.stderr
        );
    }
}

#[test]
fn limits_on_specifications() {
    let folder = Folder::new();
    let doubling: String = (0..14)
        .map(|n| format!("P{} = P{n} || P{n};", n + 1))
        .collect();
    let nesting: String = (0..1100)
        .map(|n| format!("P{} = hide({{a}}, P{n});", n + 1))
        .collect();
    let variables: Vec<String> = (0..1001).map(|n| format!("x{n}")).collect();
    let senders = ["s(1) | r(1)"; 9].join(" | ");

    let cases = [
        (
            format!("proc P0 = a; {doubling} init P14;"),
            "10,000 components",
        ),
        (format!("proc P0 = a; {nesting} init P1100;"), "2000 levels"),
        (
            format!("init sum {}: Nat . s(x0);", variables.join(", ")),
            "1000 open variables",
        ),
        (
            "init sum n: Nat . (n < 2000000) -> s(n);".into(),
            "1,000,000 values",
        ),
        (
            format!("init comm({{s | r -> c}}, {senders});"),
            "100,000 ways",
        ),
        (
            "map f: Nat -> Nat; var n: Nat; eqn f(n) = f(n + 1) + 1; init s(f(0));".into(),
            "m.mcrl2:1:",
        ),
        (
            "proc P(n: Nat) = s(n) . P(n + 1); init P(0);".into(),
            "the model may be infinite",
        ),
    ];
    for (text, message) in cases {
        folder.write("m.mcrl2", format!("act a; s, r, c: Nat; {text}"));
        refuses(&folder, 1500, "info m.mcrl2 --max-states 1000", message);
    }
}
