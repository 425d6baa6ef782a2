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
    cases.iter().for_each(|(line, message)| refuses(folder, 1500, line, message));
}

#[test]
fn limits_on_files() {
    let folder = Folder::new();
    std::fs::File::create(folder.path().join("huge.graph")).unwrap().set_len(2 << 30).unwrap();
    folder.write("line.aut", format!("des (0,1,1)\n(0,{}", "a".repeat(17 << 20)));
    folder.write("sparse.aut", "des (0,0,20000000)").write("wide.aut", "des (0,0,5000000000)");
    folder
        .write("deep.hml", "(".repeat(1_000_000))
        .write("deep.ccs", format!("P = 0{};", "[a/b]".repeat(3000)));
    all_refused(
        &folder,
        &[
            ("info huge.graph", "limit of 1024 MB"),
            ("info line.aut", "limit of 16 MB"),
            ("info sparse.aut", "10,000,000 states that no transition touches"),
            ("info wide.aut", "limit of 4,000,000,000"),
            ("check :0 deep.hml", "limit of 2000 levels"),
            ("info deep.ccs", "limit of 2000 levels"),
            ("convert models/scheduler.ccs --set N=6 -o s.svg", "munu reduce"),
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
    folder.write("names.hml", doubling(|n| format!("F{n} = <a>F{0} and <b>F{0};", n + 1)) + "F40 = tt;");
    folder.write("next.hml", format!("ltl not ({}tt)", doubling(|n| format!("F p{n} and "))));
    folder.write("big.aut", "des (0,1,1)\n(0,a(99999999999999999999),0)");
    folder.write("chain.ccs", "C(n) = when n < 4000 a.C(n + 1); P = C(0);");
    all_refused(
        &folder,
        &[
            ("check :0 macros.hml", "unfolds past the limit"),
            ("fmt names.hml --syntax mcf", "written out"),
            ("check :0 next.hml", "automaton"),
            ("check :0 -e 'forall n: Nat. val(n < 1000000)'", "limit of 100,000 values"),
            ("check :0 -e 'nu X(n: Nat = 0). X(n + 1)'", "limit of 262,144"),
            ("check big.aut -e 'exists n: Nat. <a(n)>tt'", "64 bits"),
            ("check chain.ccs -e 'Pos([-]ff)' --steps", "approximants"),
        ],
    );
}

#[test]
fn limits_on_exploration() {
    let folder = Folder::new();
    folder.write("grow.ccs", "P = a.(P | P);").write("call.ccs", "C(n) = C(n + 1); P = C(0);");
    folder.write("value.ccs", "C(v) = a.C([v, v]); P = C(0);");
    // The last 16 letters decide, so the deterministic form has 65,536 states.
    folder.write("guess.ccs", "C(n) = when n < 16 (a.C(n + 1) + b.C(n + 1)); P = a.P + b.P + a.C(0);");
    all_refused(
        &folder,
        &[
            ("info grow.ccs --max-states 20000", "limit of 20,000 states"),
            ("info call.ccs", "limit of 20,000 calls"),
            ("info value.ccs", "limit of 1000 parts"),
            ("info ':a(x: 0..1000000).0'", "limit of 100,000 values"),
            ("traces guess.ccs --length 30", "limit of 100,000 traces"),
            ("reduce guess.ccs --by trace --max-states 100 -o q.aut", "subsets"),
            (
                "relation models/scheduler.ccs models/scheduler.ccs --set N=6 --max-states 1000",
                "pairs of states",
            ),
        ],
    );
    refuses(&folder, 60, "info grow.ccs", "out of memory");
}

#[test]
fn limits_on_timed_automata() {
    let folder = Folder::new();
    let head = "system:s\nevent:a\nclock:2:x\nint:1:0:5000:0:v\nprocess:P\nlocation:P:l{initial:}\n";
    let cases = [
        ("clock:501:y", "limit of 500"),
        ("int:100001:0:1:0:w", "limit of 100000"),
        ("edge:P:l:l:a{provided: x[0]-x[1]<v}", "1000 diagonal"),
        ("int:1:0:99999:0:w\nedge:P:l:l:a{do: w=w+1}", "10,000 zones"),
    ];
    for (line, message) in cases {
        refuses(folder.write("m.tck", format!("{head}{line}")), 1500, "info m.tck --max-states 100", message);
    }
    // These two are faults of an edge, like an assignment out of range.
    for line in ["edge:P:l:l:a{do: while 1 do nop end}", "edge:P:l:l:a{provided: x[0]<3000000000}"] {
        let outcome = folder.write("m.tck", format!("{head}{line}")).munu("info m.tck");
        assert!(outcome.status == 2 && outcome.stderr.contains("past the limit"), "{}", outcome.stderr);
    }
}
