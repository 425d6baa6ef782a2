//! The table of what each kind of question costs.

use crate::answer::Answer;
use crate::inputs::{DEADLOCK_FREE, alternating_formula, chain, write, write_scheduler};
use crate::measure::Route;

/// The cyclers of the scheduler that is explored from CCS.
const EXPLORED_CYCLERS: u64 = 16;
/// The cyclers of the one that is read from a file.
const CYCLERS: u64 = 14;
const MILLION: usize = 1_000_000;

pub fn print_table() {
    println!("\n| Job | Cost |\n|---|---|");
    print_row(
        "a textbook example",
        "check protocol.ccs -e 'Inv(<->tt)'",
        Answer::Yes,
    );
    print_row(
        &format!("{EXPLORED_CYCLERS} cyclers listed from CCS, deadlock freedom"),
        &format!(
            "check scheduler.ccs --set N={EXPLORED_CYCLERS} --engine explicit -e 'Inv(<->tt)'"
        ),
        Answer::Yes,
    );

    for window in [5, 7] {
        print_row(
            &format!("a window of {window} from mCRL2, deadlock freedom"),
            &format!("check window.mcrl2 --set N={window} free.mcf"),
            Answer::Yes,
        );
    }
    print_row(
        "a window of 5 from mCRL2, a fixpoint over lists",
        "check window.mcrl2 --set N=5 window-order.mcf",
        Answer::Yes,
    );

    write_scheduler("Ring", CYCLERS, "ring.aut");
    print_formula_row("deadlock freedom", DEADLOCK_FREE, Answer::Yes);
    // There is no such cycler, so every endless run refutes this.
    let lasso = format!("mu X. [!start({})]X", CYCLERS + 1);
    print_formula_row("a lasso", &lasso, Answer::No);
    for depth in 2..=6 {
        let title = format!("alternation depth {depth}");
        print_formula_row(&title, &alternating_formula(depth), Answer::Yes);
    }

    for millions in [1, 10] {
        write("chain.aut", &chain(millions * MILLION));
        print_row(
            &format!("a chain of {millions} million steps, `mu X. [a]X`"),
            "check chain.aut -e 'mu X. [a]X'",
            Answer::Yes,
        );
    }
}

fn print_row(title: &str, arguments: &str, answer: Answer) {
    let cost = Route::munu(arguments).best_cost(answer);
    println!("| {title} | {cost} |");
}

/// The cost of checking `formula` on the ring, without its reason and with it.
fn print_formula_row(title: &str, formula: &str, answer: Answer) {
    write("f.mcf", formula);
    let bare = Route::munu("check ring.aut f.mcf").best_cost(answer);
    let explained = Route::munu("check ring.aut f.mcf --explain").best_cost(answer);

    let ratio = explained.seconds / bare.seconds;
    println!("| {CYCLERS} cyclers, {title} | {bare}; with `--explain` {ratio:.1} times that |");
}
