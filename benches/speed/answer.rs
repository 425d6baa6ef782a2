//! The answer that a job must give, and how each tool gives it.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::Output;

/// The file that every reduction writes.
pub const QUOTIENT: &str = "q.aut";

/// The outcome of a job.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    /// The property or the relation holds, or a job with no question is done. munu exits with 0.
    Yes,
    /// It does not hold. munu exits with 1.
    No,
    /// munu exits with 0, and [`QUOTIENT`] has this size.
    Quotient(Size),
}

/// How large a system is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    pub states: u64,
    pub transitions: u64,
}

impl Size {
    /// What the header `des (INITIAL, TRANSITIONS, STATES)` of an `.aut` file declares.
    pub fn of_file(name: &str) -> Option<Size> {
        let mut lines = BufReader::new(File::open(name).ok()?).lines();
        let header = lines.next()?.ok()?;
        let mut fields = header.trim().strip_suffix(')')?.split(',').skip(1);
        let transitions = fields.next()?.trim().parse().ok()?;
        let states = fields.next()?.trim().parse().ok()?;
        Some(Size {
            states,
            transitions,
        })
    }
}

/// Who runs a job.
#[derive(Clone, Copy)]
pub enum Tool {
    /// It gives a verdict by its exit status.
    Munu,
    /// It exits with 0 for either verdict, and prints it.
    Peer,
}

impl Tool {
    /// The answer of the job whose last process has just ended with `output`, if it gave one. There
    /// must have been no [`QUOTIENT`] before the job.
    pub fn answer(self, output: &Output) -> Option<Answer> {
        match (self, output.status.code()?) {
            (_, 0) if std::fs::exists(QUOTIENT).ok()? => {
                Size::of_file(QUOTIENT).map(Answer::Quotient)
            }
            (Tool::Munu, 0) => Some(Answer::Yes),
            (Tool::Munu, 1) => Some(Answer::No),
            (Tool::Peer, 0) => printed_verdict(&String::from_utf8_lossy(&output.stdout))
                .or_else(|| deadlock_freedom(&String::from_utf8_lossy(&output.stderr))),
            _ => None,
        }
    }
}

/// mCRL2's tools print a line `true` or `false`. TChecker puts `REACHABLE` before it.
fn printed_verdict(text: &str) -> Option<Answer> {
    for line in text.lines().rev() {
        match line.strip_prefix("REACHABLE").unwrap_or(line).trim() {
            "true" => return Some(Answer::Yes),
            "false" => return Some(Answer::No),
            _ => {}
        }
    }
    None
}

/// `lps2lts` logs each deadlock, and that it is done. After each of its rounds, `lpsreach` logs a
/// line such as `found 1 deadlocks`.
fn deadlock_freedom(log: &str) -> Option<Answer> {
    if log.contains("Deadlock found") {
        return Some(Answer::No);
    }
    if log.contains("Done with state space generation") {
        return Some(Answer::Yes);
    }

    let last = log.lines().rfind(|line| line.ends_with(" deadlocks"))?;
    match last.split_whitespace().nth(1)? {
        "0" => Some(Answer::Yes),
        _ => Some(Answer::No),
    }
}
