//! The table of networks with too many states to list, beside mCRL2's symbolic tools.

use crate::answer::Answer;
use crate::inputs::write;
use crate::measure::{Cost, Route};

const SIZES: [usize; 3] = [10, 100, 1000];

/// A peer that has not answered by then is stopped.
const PATIENCE_SECONDS: u32 = 60;

/// Their options for a search that is not merely breadth-first.
const SYMBOLIC: &str = "--cached --chaining --saturation";

/// After each start of the first task, the second one starts.
const RESPONSE: &str = "[true*.start(1)] mu X. [!start(2)]X && <true>true";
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

fn greedy_philosophers(count: usize) -> String {
    philosophers(count, [count, 1])
}

fn ordered_philosophers(count: usize) -> String {
    philosophers(count, [1, count])
}

/// The last one takes `last_forks` in this order. Neighbours are written side by side, since the
/// peers keep the written order.
fn philosophers(count: usize, last_forks: [usize; 2]) -> String {
    let mut components = Vec::new();
    for seat in 1..=count {
        let [first, second] = if seat < count {
            [seat, seat + 1]
        } else {
            last_forks
        };
        components.push(format!("Fork({seat}) || Diner({seat}, {first}, {second})"));
    }

    let table = components.join(" || ");
    format!(
        "act lift, lifted, up, lay, laid, down, eat: Pos;
         proc Fork(f: Pos) = lifted(f) . laid(f) . Fork();
              Diner(d, l, r: Pos) = lift(l) . lift(r) . eat(d) . lay(l) . lay(r) . Diner();
         init allow({{up, down, eat}}, comm({{lift | lifted -> up, lay | laid -> down}}, {table}));"
    )
}

fn scheduler(count: usize) -> String {
    let mut ring = "Ready(1, 2)".to_string();
    for cycler in 2..=count {
        ring += &format!(" || Idle({cycler}, {})", cycler % count + 1);
    }
    format!(
        "act give, get, pass, start, done: Pos;
         proc Idle(i, next: Pos) = get(i) . Ready(i, next);
              Ready(i, next: Pos) =
                  start(i) . (done(i) . give(next) + give(next) . done(i)) . Idle(i, next);
         init allow({{pass, start, done}}, comm({{give | get -> pass}}, {ring}));"
    )
}
