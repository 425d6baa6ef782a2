//! The table from an mCRL2 specification to the answer, beside each of mCRL2's routes.

use crate::answer::{Answer, QUOTIENT};
use crate::families::{RESPONSE, election, ordered_philosophers, scheduler, window};
use crate::inputs::{scheduler_size, write};
use crate::measure::{Route, SYMBOLIC};
use crate::peers::{Job, race};
use crate::plot::plot;

const EXPLORE: &str = "lps2lts --cached --threads=2";

pub fn print_table() {
    write("window5.mcrl2", &window(5));
    write("election9.mcrl2", &election(9));
    write("table10.mcrl2", &ordered_philosophers(10));
    write("ring14.mcrl2", &scheduler(14));
    write("response.mcf", RESPONSE);

    let bars = race(&[
        deadlock_freedom("window of 5", "window5.mcrl2"),
        holding_formula(
            "window of 5, delivery",
            "window5.mcrl2",
            "window-delivery.mcf",
        ),
        holding_formula("election among 9", "election9.mcrl2", "election-some.mcf"),
        deadlock_freedom("10 philosophers", "table10.mcrl2"),
        holding_formula("14 cyclers, a response", "ring14.mcrl2", "response.mcf"),
        state_space(14, "ring14.mcrl2"),
    ]);
    write("performance.svg", &plot(&bars));
}

fn deadlock_freedom(name: &str, model: &str) -> Job {
    let linearise = format!("mcrl22lps {model} m.lps");
    let listing = format!("{linearise}; {EXPLORE} --verbose --deadlock m.lps");
    let symbolic = format!("{linearise}; lpsreach --verbose --deadlock {SYMBOLIC} m.lps");

    let mut job = holding_formula(&format!("{name}, deadlock freedom"), model, "free.mcf");
    job.peers.insert(0, Route::peer(&symbolic));
    job.peers.insert(0, Route::peer(&listing));
    job
}

fn holding_formula(title: &str, model: &str, formula: &str) -> Job {
    let linearise = format!("mcrl22lps {model} m.lps");
    let equations = format!("{linearise}; lps2pbes -f {formula} m.lps f.pbes");
    let listed = format!("{linearise}; {EXPLORE} m.lps m.lts; lts2pbes -f {formula} m.lts f.pbes");
    Job {
        title: title.to_string(),
        answer: Answer::Yes,
        ours: Route::munu(&format!("check {model} {formula}")),
        peers: vec![
            Route::peer(&format!("{equations}; pbessolve --threads=2 f.pbes")),
            Route::peer(&format!("{equations}; pbessolvesymbolic {SYMBOLIC} f.pbes")),
            Route::peer(&format!("{listed}; pbessolve --threads=2 f.pbes")),
        ],
    }
}

fn state_space(cyclers: u64, model: &str) -> Job {
    let mcrl2 = format!("mcrl22lps {model} m.lps; {EXPLORE} --save-at-end m.lps {QUOTIENT}");
    Job {
        title: format!("{cyclers} cyclers, written as .aut"),
        answer: Answer::Quotient(scheduler_size(cyclers)),
        ours: Route::munu(&format!("convert {model} -o {QUOTIENT}")),
        peers: vec![Route::peer(&mcrl2)],
    }
}
