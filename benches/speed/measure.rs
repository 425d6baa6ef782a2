//! The time and peak memory of whole processes, through GNU `time`.

use std::process::{Command, Output};
use std::time::Instant;
use std::{env, fmt, fs};

use crate::answer::{Answer, QUOTIENT, Tool};

/// The options of mCRL2's symbolic tools for a search that is not merely breadth-first.
pub const SYMBOLIC: &str = "--cached --chaining --saturation";

const MOST_RUNS: usize = 5;
/// No further run starts once the runs so far have taken this long.
const ENOUGH_SECONDS: f64 = 3.0;
/// Where `time` writes the peak memory, in kilobytes.
const PEAK_FILE: &str = "peak";
/// The status with which `timeout` says that it has stopped a program.
const TIMED_OUT: i32 = 124;

/// What a run takes.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Cost { seconds, megabytes } = *self;
        let decimals = if seconds < 1.0 { 3 } else { 2 };
        write!(f, "{seconds:.decimals$} s, {megabytes:.0} MB")
    }
}

/// One tool's way to do a job: command lines that run one after the other.
pub struct Route {
    tool: Tool,
    lines: Vec<String>,
}

impl Route {
    pub fn munu(arguments: &str) -> Route {
        let program = shlex::try_quote(env!("CARGO_BIN_EXE_munu")).unwrap();
        Route {
            tool: Tool::Munu,
            lines: vec![format!("{program} {arguments}")],
        }
    }

    /// Command lines with `; ` between them.
    pub fn peer(lines: &str) -> Route {
        Route {
            tool: Tool::Peer,
            lines: lines.split("; ").map(String::from).collect(),
        }
    }

    /// The same, with rayon held to so many threads.
    pub fn on_threads(mut self, threads: usize) -> Route {
        for line in &mut self.lines {
            *line = format!("env RAYON_NUM_THREADS={threads} {line}");
        }
        self
    }

    /// The last program that it runs, which gives the answer.
    pub fn program(&self) -> &str {
        self.lines.last().unwrap().split(' ').next().unwrap()
    }

    pub fn is_on_path(&self) -> bool {
        let path = env::var_os("PATH").unwrap_or_default();
        env::split_paths(&path).any(|folder| folder.join(self.program()).exists())
    }

    /// The cost of the fastest of a few runs. Panics unless each gives the `expected` answer.
    pub fn best_cost(&self, expected: Answer) -> Cost {
        let mut best = self.run(expected);
        let mut spent = best.seconds;
        for _ in 1..MOST_RUNS {
            if spent >= ENOUGH_SECONDS {
                break;
            }
            let cost = self.run(expected);
            spent += cost.seconds;
            if cost.seconds < best.seconds {
                best = cost;
            }
        }
        best
    }

    /// As [`Route::best_cost`], but `None` if one of its programs takes more than so many seconds.
    pub fn cost_within(&self, seconds: u32, expected: Answer) -> Option<Cost> {
        let lines = self.lines.iter();
        let hurried = Route {
            tool: self.tool,
            lines: lines
                .map(|line| format!("timeout {seconds} {line}"))
                .collect(),
        };
        let first = hurried.try_run(expected)?;
        if first.seconds >= ENOUGH_SECONDS {
            return Some(first);
        }
        Some(self.best_cost(expected))
    }

    /// The cost of one run. Panics unless it gives the `expected` answer.
    pub fn run(&self, expected: Answer) -> Cost {
        self.try_run(expected).expect("it has no time limit")
    }

    /// The same, but `None` if `timeout` has stopped one of its programs.
    fn try_run(&self, expected: Answer) -> Option<Cost> {
        // What an earlier run wrote must not pass for this one's answer.
        if fs::exists(QUOTIENT).unwrap() {
            fs::remove_file(QUOTIENT).unwrap();
        }

        let (last, preparations) = self.lines.split_last().unwrap();
        let mut megabytes: f64 = 0.0;
        let start = Instant::now();
        for line in preparations {
            let output = execute(line)?;
            assert!(output.status.success(), "{}", account(line, &output));
            megabytes = megabytes.max(peak_megabytes());
        }
        let output = execute(last)?;
        let seconds = start.elapsed().as_secs_f64();

        match self.tool.answer(&output) {
            Some(answer) if answer == expected => {}
            Some(answer) => panic!("{last}: the answer is {answer:?}, but must be {expected:?}"),
            None => panic!("no answer from {}", account(last, &output)),
        }
        Some(Cost {
            seconds,
            megabytes: megabytes.max(peak_megabytes()),
        })
    }
}

fn execute(line: &str) -> Option<Output> {
    let output = Command::new("time")
        .args(["-f", "%M", "-o", PEAK_FILE])
        .args(shlex::split(line).unwrap())
        .output()
        .expect("GNU time is on PATH");
    (output.status.code() != Some(TIMED_OUT)).then_some(output)
}

/// The peak memory of the last process.
fn peak_megabytes() -> f64 {
    // A line before it may tell the exit status.
    let report = fs::read_to_string(PEAK_FILE).unwrap();
    let kilobytes: f64 = report.lines().last().unwrap().parse().unwrap();
    kilobytes / 1024.0
}

/// How the command `line` ended, and all that it printed.
fn account(line: &str, output: &Output) -> String {
    let printed = String::from_utf8_lossy(&output.stdout);
    let complaint = String::from_utf8_lossy(&output.stderr);
    format!("{line} ({}):\n{printed}{complaint}", output.status)
}
