//! The table of networks with too many states to list, beside mCRL2's symbolic tools.

use crate::answer::Answer;
use crate::families::{RESPONSE, greedy_philosophers, ordered_philosophers, scheduler};
use crate::inputs::write;
use crate::measure::{Cost, Route, SYMBOLIC};

const SIZES: [usize; 3] = [10, 100, 1000];

/// A peer that has not answered by then is stopped.
const PATIENCE_SECONDS: u32 = 60;

/// Whatever has happened, the first philosopher may eat again.
const MAY_EAT: &str = "[true*]<true*.eat(1)>true";

/// One question about the networks of one family.
struct Job {
    title: &'static str,
    /// The specification of the network with so many members.
    model: fn(usize) -> String,
    /// `None` asks whether there is no deadlock.
    formula: Option<&'static str>,
    answer: Answer,
}

const JOBS: [Job; 4] = [
    Job {
        title: "greedy philosophers, the deadlock",
        model: greedy_philosophers,
        formula: None,
        answer: Answer::No,
    },
    Job {
        title: "ordered philosophers, one may always eat",
        model: ordered_philosophers,
        formula: Some(MAY_EAT),
        answer: Answer::Yes,
    },
    Job {
        title: "scheduler, deadlock freedom",
        model: scheduler,
        formula: None,
        answer: Answer::Yes,
    },
    Job {
        title: "scheduler, a response",
        model: scheduler,
        formula: Some(RESPONSE),
        answer: Answer::Yes,
    },
];

pub fn print_table() {
    println!("\n| Job | N | munu | With `--engine symbolic` | Peer | Its cost |");
    println!("|---|---|---|---|---|---|");
    for job in JOBS {
        let peer = job.peer();
        let mut is_peer_in_the_race = peer.is_on_path();
        for size in SIZES {
            write("network.mcrl2", &(job.model)(size));
            let planned = job.cost("");
            let chosen = job.cost("--engine symbolic");

            let mut theirs = "not run".to_string();
            if is_peer_in_the_race {
                let cost = peer.cost_within(PATIENCE_SECONDS, job.answer);
                is_peer_in_the_race = cost.is_some();
                theirs = match cost {
                    Some(cost) => cost.to_string(),
                    None => format!("over {PATIENCE_SECONDS} s"),
                };
            }
            let (title, tool) = (job.title, job.tool());
            println!("| {title} | {size} | {planned} | {chosen} | `{tool}` | {theirs} |");
        }
    }
}

impl Job {
    fn cost(&self, flags: &str) -> Cost {
        let mut file = "free.mcf";
        if let Some(formula) = self.formula {
            file = "f.mcf";
            write(file, formula);
        }
        Route::munu(&format!("check network.mcrl2 {file} {flags}")).best_cost(self.answer)
    }

    fn tool(&self) -> &'static str {
        match self.formula {
            Some(_) => "pbessolvesymbolic",
            None => "lpsreach",
        }
    }

    fn peer(&self) -> Route {
        let solving = match self.formula {
            Some(_) => {
                format!("lps2pbes -f f.mcf n.lps f.pbes; pbessolvesymbolic {SYMBOLIC} f.pbes")
            }
            None => format!("lpsreach --verbose --deadlock {SYMBOLIC} n.lps"),
        };
        Route::peer(&format!("mcrl22lps network.mcrl2 n.lps; {solving}"))
    }
}
