//! Times whole `munu` processes on models generated from `models/`, and prints tables in Markdown.
//!
//! `cargo bench --bench speed -- [peers] [costs] [growth]`; docs/performance.md says what each needs.

mod measure;

use std::path::Path;

use measure::{Cost, cost, has, munu, run};

const DEADLOCK_FREE: &str = "[true*]<true>true";
const OFTEN: &str = "nu X. mu Y. <start(1)>X || <!start(1)>Y";

fn main() {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    for name in ["scheduler.ccs", "protocol.ccs", "fischer.tck"] {
        std::fs::copy(Path::new("models").join(name), folder.join(name)).unwrap();
    }
    std::env::set_current_dir(folder).unwrap();
    write("free.mcf", DEADLOCK_FREE);
    write("often.mcf", OFTEN);
    write("actions.mcrl2", "act start, done: Nat; init delta;");
    for (name, part) in [
        ("peers", peers as fn()),
        ("costs", costs),
        ("growth", growth),
    ] {
        if wanted.iter().any(|word| word == name) || wanted.is_empty() && name != "growth" {
            part();
        }
    }
}

fn write(name: &str, text: &str) {
    std::fs::write(name, text).unwrap();
}

/// Writes Milner's scheduler, and tells its number of transitions.
fn scheduler(process: &str, cyclers: u32, name: &str) -> f64 {
    let report = run(&munu(&format!(
        "convert scheduler.ccs:{process} --set N={cyclers} --max-states 100000000 -o {name} --json"
    )));
    serde_json::from_str::<serde_json::Value>(&report).unwrap()["transitions"]
        .as_f64()
        .unwrap()
}

/// The example's two processes, as many.
fn fischer(processes: usize) -> String {
    let text = std::fs::read_to_string("fischer.tck").unwrap();
    let parts: Vec<&str> = text.split("\n\n").collect();
    let process = |n| {
        ["P", "x", "cs", "id=", "id=="]
            .iter()
            .fold(parts[1].to_owned(), |text, name| {
                text.replace(&format!("{name}1"), &format!("{name}{n}"))
            })
    };
    [parts[0].replace("0:2:0:id", &format!("0:{processes}:0:id"))]
        .into_iter()
        .chain((1..=processes).map(process))
        .collect::<Vec<_>>()
        .join("\n")
        + "\n"
}

fn peers() {
    scheduler("Ring", 13, "ring.aut");
    scheduler("Scheduler", 13, "hidden.aut");
    scheduler("Scheduler", 7, "small.aut");
    let read = |name| std::fs::read_to_string(name).unwrap();
    write("merc.aut", &read("hidden.aut").replace("\"tau\"", "\"i\""));
    let ring = read("ring.aut");
    let last = ring.rfind(",\"").unwrap();
    write("broken.aut", &format!("{},\"other\",0)\n", &ring[..last]));
    write("nine.tck", &fischer(9));
    let solve = |formula| {
        format!("lts2pbes -m actions.mcrl2 -f {formula} ring.aut f.pbes; pbessolve f.pbes")
    };
    let reduce = |by, model, merc, input| {
        vec![
            format!("ltsconvert -e{by} {model} q.aut"),
            format!("merc-lts reduce {merc} {input} q.aut"),
        ]
    };
    let jobs = [
        (
            "deadlock freedom",
            "check ring.aut free.mcf",
            vec![solve("free.mcf")],
        ),
        (
            "alternating formula",
            "check ring.aut often.mcf",
            vec![solve("often.mcf")],
        ),
        (
            "reduce, bisim",
            "reduce ring.aut -o q.aut",
            reduce("bisim", "ring.aut", "strong-bisim", "ring.aut"),
        ),
        (
            "reduce, branching-bisim",
            "reduce hidden.aut --by branching-bisim -o q.aut",
            reduce(
                "branching-bisim",
                "hidden.aut",
                "branching-bisim",
                "merc.aut",
            ),
        ),
        (
            "distinguishing formula",
            "compare ring.aut broken.aut",
            vec!["ltscompare -c -ebisim ring.aut broken.aut".into()],
        ),
        (
            "weak-failures refinement",
            "compare hidden.aut merc.aut --tau i --by weak-failures --preorder",
            vec!["ltscompare --tau=i -pweak-failures hidden.aut merc.aut".into()],
        ),
        (
            "timed reachability",
            "check nine.tck -e 'Pos(cs1 and cs2)'",
            vec!["tck-reach -a covreach -l cs1,cs2 nine.tck".into()],
        ),
    ];
    println!("\n| Job | munu | Fastest peer | Its cost | Ratio |\n|---|---|---|---|---|");
    let mut bars = Vec::new();
    for (title, ours, theirs) in jobs {
        let program = |line: &str| line.split(' ').next().unwrap().to_owned();
        let timed = theirs
            .iter()
            .filter(|line| has(&program(line)))
            .map(|line| (program(line), cost(line)));
        let (ours, fastest) = (
            cost(&munu(ours)),
            timed.min_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds)),
        );
        match fastest {
            Some((peer, theirs)) => {
                bars.push((title, theirs.seconds / ours.seconds));
                println!(
                    "| {title} | {ours} | `{peer}` | {theirs} | {:.1} |",
                    theirs.seconds / ours.seconds
                );
            }
            None => println!("| {title} | {ours} | none on PATH | | |"),
        }
    }
    write("performance.svg", &measure::plot(&bars));
}

fn costs() {
    println!("\n| Job | Cost |\n|---|---|");
    let row = |title: &str, line: &str| println!("| {title} | {} |", cost(&munu(line)));
    row("a textbook example", "check protocol.ccs -e 'Inv(<->tt)'");
    row(
        "16 cyclers from CCS, deadlock freedom",
        "check scheduler.ccs --set N=16 -e 'Inv(<->tt)'",
    );
    scheduler("Ring", 14, "ring.aut");
    let mut formulas = vec![
        ("deadlock freedom".to_owned(), DEADLOCK_FREE.to_owned()),
        ("a lasso".into(), "mu X. [!start(15)]X".into()),
    ];
    for depth in 2..=6 {
        let binders =
            String::from_iter((1..=depth).map(|n| format!("{} X{n}. ", ["mu", "nu"][n % 2])));
        let steps = String::from_iter((1..depth).map(|n| {
            format!(
                "{} || ",
                ["[done(@)]X@ && <done(@)>true", "<start(@)>X@"][n % 2]
                    .replace('@', &n.to_string())
            )
        }));
        formulas.push((
            format!("alternation depth {depth}"),
            format!("{binders}{steps}<true>X{depth}"),
        ));
    }
    for (title, formula) in formulas {
        write("f.mcf", &formula);
        let [bare, explained] =
            ["", "--explain"].map(|flag| cost(&munu(&format!("check ring.aut f.mcf {flag}"))));
        println!(
            "| 14 cyclers, {title} | {bare}; with `--explain` {:.1} times that |",
            explained.seconds / bare.seconds
        );
    }
    for length in [1_000_000, 10_000_000] {
        write(
            "chain.aut",
            &(format!("des (0,{length},{})\n", length + 1)
                + &String::from_iter((0..length).map(|n| format!("({n},\"a\",{})\n", n + 1)))),
        );
        row(
            &format!(
                "a chain of {} million steps, `mu X. [a]X`",
                length / 1_000_000
            ),
            "check chain.aut -e 'mu X. [a]X'",
        );
    }
}

fn growth() {
    println!(
        "\n| Job | Transitions | Two threads | One thread | ns a transition | Bytes a transition |\n|---|---|---|---|---|---|"
    );
    for cyclers in [13, 16, 19] {
        let transitions = scheduler("Scheduler", cyclers, "large.aut");
        let explore = format!("info scheduler.ccs --set N={cyclers} --max-states 100000000");
        for (title, line) in [
            ("check", "check large.aut often.mcf"),
            ("reduce", "reduce large.aut --by branching-bisim -o q.aut"),
            ("explore CCS", &explore),
        ] {
            let [two @ Cost { seconds, megabytes }, one] = [2, 1]
                .map(|threads| cost(&format!("env RAYON_NUM_THREADS={threads} {}", munu(line))));
            let (time, bytes) = (
                seconds * 1e9 / transitions,
                megabytes * 1048576.0 / transitions,
            );
            println!(
                "| {title} | {:.1} million | {two} | {:.2} s | {time:.0} | {bytes:.1} |",
                transitions / 1e6,
                one.seconds
            );
        }
    }
    std::fs::remove_file("large.aut").unwrap();
}
