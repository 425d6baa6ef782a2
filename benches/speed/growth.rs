//! The table of how time and memory grow with the model.

use crate::answer::{Answer, QUOTIENT};
use crate::inputs::{scheduler_size, turns_size, write_scheduler};
use crate::measure::Route;

const CYCLERS: [u64; 3] = [13, 16, 19];
const BYTES_IN_MEGABYTE: f64 = 1_048_576.0;

pub fn print_table() {
    println!(
        "\n| Job | Transitions | Two threads | One thread | ns a transition | Bytes a transition |"
    );
    println!("|---|---|---|---|---|---|");

    for cyclers in CYCLERS {
        write_scheduler("Scheduler", cyclers, "large.aut");
        let transitions = scheduler_size(cyclers).transitions as f64;

        let check = "check large.aut often.mcf";
        print_row("check", transitions, check, Answer::Yes);

        let reduce = format!("reduce large.aut --by branching-bisim -o {QUOTIENT}");
        let quotient = Answer::Quotient(turns_size(cyclers));
        print_row("reduce", transitions, &reduce, quotient);

        let explore = format!("info scheduler.ccs --set N={cyclers} --max-states 100000000");
        print_row("explore CCS", transitions, &explore, Answer::Yes);
    }
    std::fs::remove_file("large.aut").unwrap();
}

fn print_row(title: &str, transitions: f64, arguments: &str, answer: Answer) {
    let on_two = Route::munu(arguments).on_threads(2).best_cost(answer);
    let on_one = Route::munu(arguments).on_threads(1).best_cost(answer);

    let millions = transitions / 1e6;
    let nanoseconds = on_two.seconds * 1e9 / transitions;
    let bytes = on_two.megabytes * BYTES_IN_MEGABYTE / transitions;
    println!(
        "| {title} | {millions:.1} million | {on_two} | {:.2} s | {nanoseconds:.0} | {bytes:.1} |",
        on_one.seconds
    );
}
