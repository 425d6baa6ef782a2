//! The table of munu beside the other tools that are on `PATH`.

use crate::answer::{Answer, QUOTIENT};
use crate::inputs::{self, read, scheduler_size, turns_size, write, write_scheduler};
use crate::measure::{Cost, Route};
use crate::plot::{Bar, plot};

const CYCLERS: u64 = 13;
const FISCHER_PROCESSES: usize = 9;

/// One question, its answer, and how each tool is asked.
struct Job {
    title: &'static str,
    answer: Answer,
    ours: Route,
    peers: Vec<Route>,
}

pub fn print_table() {
    write_inputs();

    println!("\n| Job | munu | Fastest peer | Its cost | Ratio |\n|---|---|---|---|---|");
    let mut bars = Vec::new();
    for job in jobs() {
        let title = job.title;
        let ours = job.ours.best_cost(job.answer);
        let Some((peer, theirs)) = job.fastest_peer() else {
            println!("| {title} | {ours} | none on PATH | | |");
            continue;
        };

        let ratio = theirs.seconds / ours.seconds;
        println!("| {title} | {ours} | `{peer}` | {theirs} | {ratio:.1} |");
        bars.push(Bar { title, ratio });
    }
    write("performance.svg", &plot(&bars));
}

impl Job {
    /// Runs every peer that is installed, and tells the name and the cost of the fastest.
    fn fastest_peer(&self) -> Option<(&str, Cost)> {
        let installed = self.peers.iter().filter(|peer| peer.is_on_path());
        let costs = installed.map(|peer| (peer.program(), peer.best_cost(self.answer)));
        costs.min_by(|(_, one), (_, other)| one.seconds.total_cmp(&other.seconds))
    }
}

fn write_inputs() {
    write_scheduler("Ring", CYCLERS, "ring.aut");
    write_scheduler("Scheduler", CYCLERS, "hidden.aut");

    // merc calls the silent action `i`.
    write("merc.aut", &read("hidden.aut").replace("\"tau\"", "\"i\""));
    let broken = inputs::with_last_step_changed(&read("ring.aut"));
    write("broken.aut", &broken);
    write("many.tck", &inputs::fischer(FISCHER_PROCESSES));
}

fn jobs() -> Vec<Job> {
    vec![
        holding_formula("deadlock freedom", "free.mcf"),
        holding_formula("alternating formula", "often.mcf"),
        strong_reduction(),
        branching_reduction(),
        Job {
            title: "distinguishing formula",
            answer: Answer::No,
            ours: Route::munu("compare ring.aut broken.aut"),
            peers: vec![Route::peer("ltscompare -c -ebisim ring.aut broken.aut")],
        },
        Job {
            title: "weak-failures refinement",
            answer: Answer::Yes,
            ours: Route::munu("compare hidden.aut merc.aut --tau i --by weak-failures --preorder"),
            peers: vec![Route::peer(
                "ltscompare --tau=i -pweak-failures hidden.aut merc.aut",
            )],
        },
        Job {
            title: "timed reachability",
            answer: Answer::No,
            ours: Route::munu("check many.tck -e 'Pos(cs1 and cs2)'"),
            peers: vec![Route::peer("tck-reach -a covreach -l cs1,cs2 many.tck")],
        },
    ]
}

/// Checks the formula in `file`, which holds of the ring.
fn holding_formula(title: &'static str, file: &str) -> Job {
    let mcrl2 = format!("lts2pbes -m actions.mcrl2 -f {file} ring.aut f.pbes; pbessolve f.pbes");
    Job {
        title,
        answer: Answer::Yes,
        ours: Route::munu(&format!("check ring.aut {file}")),
        peers: vec![Route::peer(&mcrl2)],
    }
}

fn strong_reduction() -> Job {
    let mcrl2 = format!("ltsconvert -ebisim ring.aut {QUOTIENT}");
    let merc = format!("merc-lts reduce strong-bisim ring.aut {QUOTIENT}");
    Job {
        title: "reduce, bisim",
        answer: Answer::Quotient(scheduler_size(CYCLERS)),
        ours: Route::munu(&format!("reduce ring.aut -o {QUOTIENT}")),
        peers: vec![Route::peer(&mcrl2), Route::peer(&merc)],
    }
}

fn branching_reduction() -> Job {
    let ours = format!("reduce hidden.aut --by branching-bisim -o {QUOTIENT}");
    let mcrl2 = format!("ltsconvert -ebranching-bisim hidden.aut {QUOTIENT}");
    let merc = format!("merc-lts reduce branching-bisim merc.aut {QUOTIENT}");
    Job {
        title: "reduce, branching-bisim",
        answer: Answer::Quotient(turns_size(CYCLERS)),
        ours: Route::munu(&ours),
        peers: vec![Route::peer(&mcrl2), Route::peer(&merc)],
    }
}
