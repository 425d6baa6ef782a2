//! Networks with too many states to list, as a user meets them.

mod common;

use common::Folder;

/// N clients, and in their middle a counter of those that are at work.
const STAR: &str = "
    const N = 40;
    Count(n) = when n < N up.Count(n + 1) + when n > 0 down.Count(n - 1) + when n == N all.Count(n);
    Client = 'up.work.'down.Client;
    Star = (par i: 1..N . Client | Count(0)) \\ {up, down};";

fn json(folder: &Folder, line: &str) -> serde_json::Value {
    serde_json::from_str(&folder.munu(&format!("{line} --json")).stdout).unwrap()
}

#[test]
fn counts_are_exact_beyond_64_bits() {
    // Milner's scheduler has 3N·2^(N-1) states, and (N + 1) / 2 times as many transitions.
    let states = 3 * 70 * (1u128 << 69);
    let transitions = states * 71 / 2;

    let printed = Folder::new().munu("info models/scheduler.ccs:Ring --set N=70 --json");
    let counts = format!("{{\"states\":{states},\"transitions\":{transitions},\"deadlocks\":0,");
    assert!(printed.stdout.starts_with(&counts), "{}", printed.stdout);
}

#[test]
fn a_star_is_counted_whatever_the_place_of_its_middle() {
    let folder = Folder::new();
    folder.write("star.ccs", STAR);
    let info = json(&folder, "info star.ccs --engine symbolic");
    assert_eq!(info["states"], 3u64.pow(40));
}

#[test]
fn a_ring_is_ordered_by_its_meetings_and_not_as_it_is_written() {
    let folder = Folder::new();
    let scheduler = folder.read("models/scheduler.ccs");
    let shuffled = "Shuffled = (Ready(1) | par i: 1..N - 1 . Idle(i * 17 mod N + 1)) \\ {token};";
    folder.write("ring.ccs", scheduler + shuffled);

    let info = json(
        &folder,
        "info ring.ccs:Shuffled --set N=50 --engine symbolic",
    );
    assert_eq!(info["states"], 3 * 50 * (1u64 << 49));
}

#[test]
fn the_deadlock_of_many_philosophers_is_reached_by_one_fork_each() {
    let line = "check models/philosophers.ccs:Greedy --set N=30 -e 'Inv(<->tt)' --explain";
    let checked = json(&Folder::new(), line);
    let result = &checked["results"][0];
    assert_eq!(result["holds"], false);
    assert_eq!(result["engine"], "symbolic");
    assert!(result["path"].as_array().unwrap().len() >= 30);
}

#[test]
fn the_planner_lists_a_modest_network_and_obeys_the_flags() {
    let folder = Folder::new();
    let engines = [
        ("--set N=4", "explicit"),
        ("--set N=20", "symbolic"),
        ("--set N=4 --engine symbolic", "symbolic"),
        ("--set N=13 --max-states 200000", "explicit"),
    ];
    for (flags, engine) in engines {
        let info = json(&folder, &format!("info models/scheduler.ccs {flags}"));
        assert_eq!(info["engine"], engine, "{flags}");
    }
}

#[test]
fn reasons_and_refusals_read_so() {
    let folder = Folder::new();
    folder.write(
        "m.ccs",
        "Tick = tick.tock.Tick; Down(n) = out(6 / n).Down(n - 1); Up(n) = up.Up(n + 1);
         Small = Tick | Down(2); Endless = Tick | Up(0);",
    );
    insta::assert_snapshot!(folder.transcript(&[
        "check models/protocol.ccs:Broken -e 'Inv(<->tt)' --engine symbolic",
        "check models/drinks.ccs:Moody -e 'Even(<tea>tt)' --engine symbolic",
        "check models/scheduler.ccs:Ring --set N=30 -e 'Inv(<->tt)' --explain",
        "check models/drinks.ccs:Moody -e '<coin>tt' --engine symbolic --states",
        "compare models/scheduler.ccs ':start(1).start(2).0' --set N=30 --by weak-trace",
        "compare models/scheduler.ccs models/scheduler.ccs:Spec --set N=30 --by weak-failures",
        "compare m.ccs:Tick m.ccs:Tick --by branching-bisim --engine symbolic",
        "compare m.ccs:Endless m.ccs:Tick --by branching-bisim",
        "info m.ccs:Small --engine symbolic",
        "info m.ccs:Endless --max-states 1000",
        "info models/scheduler.ccs --set N=30 --max-states 1000",
        "info models/scheduler.ccs --set N=30 --max-states 1000 --engine symbolic",
        "info models/bakery.graph --engine symbolic",
    ]));
}
