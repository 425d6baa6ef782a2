//! A table of munu beside the other tools that are on `PATH`.

use crate::answer::Answer;
use crate::measure::{Cost, Route};
use crate::plot::Bar;

/// A program of a peer that has not answered by then is stopped.
const PATIENCE_SECONDS: u32 = 60;

/// One question, its answer, and how each tool is asked.
pub struct Job {
    pub title: String,
    pub answer: Answer,
    pub ours: Route,
    pub peers: Vec<Route>,
}

/// Prints a row for each job, and gives the ratios.
pub fn race(jobs: &[Job]) -> Vec<Bar> {
    println!("\n| Job | munu | Fastest peer | Its cost | Ratio |\n|---|---|---|---|---|");
    let mut bars = Vec::new();
    for job in jobs {
        let title = job.title.clone();
        let ours = job.ours.best_cost(job.answer);
        let Some((peer, theirs)) = job.fastest_peer() else {
            println!("| {title} | {ours} | none on PATH answers in {PATIENCE_SECONDS} s | | |");
            continue;
        };

        let ratio = theirs.seconds / ours.seconds;
        println!("| {title} | {ours} | `{peer}` | {theirs} | {ratio:.1} |");
        bars.push(Bar { title, ratio });
    }
    bars
}

impl Job {
    /// Runs every peer that is installed, and tells the name and the cost of the fastest. One that
    /// has fallen behind an earlier one is stopped.
    fn fastest_peer(&self) -> Option<(&str, Cost)> {
        let mut fastest: Option<(&str, Cost)> = None;
        let mut patience = PATIENCE_SECONDS;
        for peer in self.peers.iter().filter(|peer| peer.is_on_path()) {
            let Some(cost) = peer.cost_within(patience, self.answer) else {
                continue;
            };
            if fastest.is_none_or(|(_, best)| cost.seconds < best.seconds) {
                fastest = Some((peer.program(), cost));
                patience = cost.seconds as u32 + 2;
            }
        }
        fastest
    }
}
