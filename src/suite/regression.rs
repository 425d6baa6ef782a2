//! `munu test`: suites of command lines, held against their snapshots.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use serde_json::json;

use super::recheck::{Change, Recheck, recheck};
use super::snapshot::{self, Entry};
use crate::base::{Diagnostic, Error, Result, Source, count, unreadable};
use crate::command::{Query, Report, Session, Status, indented, painted, quoted, strictly};

#[derive(Clone, clap::Args)]
pub(crate) struct Test {
    /// Suites, or folders to search for *.munu files
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Record the results as they are now
    #[arg(long)]
    update: bool,
    /// Exit 2 on any warning, such as an action that a model does not have
    #[arg(long)]
    strict: bool,
    /// Write a JUnit report
    #[arg(long, value_name = "FILE")]
    pub junit: Option<String>,
}

pub(crate) struct Case {
    pub command: String,
    pub status: Status,
    pub message: String,
    /// What `--update` recorded for it that deserves a look.
    update: Option<Update>,
}

/// What a record would otherwise accept in silence.
struct Update {
    /// The properties, or the relation, recorded as failing.
    failing: Vec<String>,
    changed: Vec<Change>,
}

impl Case {
    fn new(command: &str, status: Status, message: String) -> Case {
        Case {
            command: command.into(),
            status,
            message,
            update: None,
        }
    }

    fn broken(command: &str, error: Error) -> Case {
        Case::new(command, Status::BadInput, error.to_string())
    }

    /// A line that ran. It fails if it differs from its record.
    fn checked(found: &Recheck) -> Case {
        let status = Status::of(found.difference.is_none());
        Case::new(
            &found.entry.command,
            status,
            found.difference.clone().unwrap_or_default(),
        )
    }

    /// A line that ran, and whose result is to be its record.
    fn updated(found: &Recheck) -> Case {
        let update = Update {
            failing: found.failing.clone(),
            changed: found.changed.clone(),
        };
        Case {
            update: Some(update),
            ..Case::new(&found.entry.command, Status::Yes, String::new())
        }
    }
}

impl Update {
    /// One line for each finding.
    fn text(&self) -> String {
        let mut text = String::new();
        for Change { name, was, now } in &self.changed {
            text += &format!(
                "changed from {} to {}: {name}\n",
                snapshot::word(*was),
                snapshot::word(*now)
            );
        }
        for name in &self.failing {
            text += &format!("recorded as failing: {name}\n");
        }
        text
    }
}

pub(crate) struct Suite {
    pub name: String,
    pub cases: Vec<Case>,
    /// How many commands it has. Stale records are cases too.
    lines: usize,
    recorded: bool,
    warnings: Vec<Diagnostic>,
}

/// Hidden folders, build folders and links to folders are not entered.
fn find(path: &Path, found: &mut Vec<PathBuf>) -> Result<()> {
    let unreadable = |error: std::io::Error| unreadable(&path.to_string_lossy(), &error);
    if !path.metadata().map_err(unreadable)?.is_dir() {
        found.push(path.strip_prefix("./").unwrap_or(path).into());
        return Ok(());
    }
    for entry in path.read_dir().map_err(unreadable)?.flatten() {
        let name = entry.file_name().to_string_lossy().to_lowercase();
        let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
        if !name.starts_with('.')
            && if is_folder {
                name != "target" && name != "node_modules"
            } else {
                name.ends_with(".munu")
            }
        {
            find(&entry.path(), found)?;
        }
    }
    Ok(())
}

fn is_suite_or_snapshot(name: &str) -> bool {
    let name = name.to_lowercase();
    name.ends_with(".munu") || name.ends_with(".snapshot")
}

pub(crate) fn run(args: &Test, session: &Session) -> Result<Report> {
    let mut paths = Vec::new();
    args.paths
        .iter()
        .try_for_each(|path| find(path, &mut paths))?;
    paths.sort();
    paths.dedup();
    if paths.is_empty() {
        return Err(Error::input("found no suite")
            .help("a suite is a .munu file of `check`, `compare` and `characterize` lines"));
    }
    if let Some(name) = args
        .junit
        .as_ref()
        .filter(|name| is_suite_or_snapshot(name))
    {
        return Err(
            Error::input(format!("--junit would write its report over {name}"))
                .help("give it a name such as report.xml"),
        );
    }
    let mut slots: Vec<Option<Suite>> = paths.iter().map(|_| None).collect();
    let jobs = Mutex::new(paths.iter().zip(&mut slots));
    let work = || {
        while let Some((path, slot)) = jobs.lock().ok().and_then(|mut jobs| jobs.next()) {
            *slot = Some(crate::base::deep(|| {
                run_suite(path, args.update, args.strict, session)
            }));
        }
    };
    // Threads of their own: one of the pool's could wait for a model that it is loading itself, further down its stack.
    std::thread::scope(|scope| {
        for _ in 1..std::thread::available_parallelism()
            .map_or(1, usize::from)
            .min(paths.len())
        {
            // If the system refuses a thread, the others do its share.
            _ = std::thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
    let mut suites: Vec<Suite> = slots.into_iter().flatten().collect();
    suites
        .iter_mut()
        .for_each(|suite| session.warn(suite.warnings.drain(..)));
    if let Some(name) = &args.junit {
        session.files.write(name, |out| {
            out.write_all(super::junit::junit(&suites).as_bytes())
        })?;
    }
    Ok(report(&suites))
}

fn report(suites: &[Suite]) -> Report {
    let (mut text, mut results) = (String::new(), Vec::new());
    for Suite {
        name,
        cases,
        lines,
        recorded,
        ..
    } in suites
    {
        let passed = cases.iter().all(|case| case.status == Status::Yes);
        let verdict = painted(
            passed,
            if !passed {
                "failed  "
            } else if *recorded {
                "recorded"
            } else {
                "ok      "
            },
        );
        text += &format!("{verdict} {name}: {}\n", count(*lines, "line"));
        for Case {
            command,
            status,
            message,
            update,
        } in cases
        {
            let holds = *status == Status::Yes;
            let mut result = json!({ "suite": name, "command": command, "holds": holds, "explanation": message });
            let mut details = message.clone();
            if let Some(update) = update {
                result["failing"] = json!(update.failing);
                result["changed"] = json!(update.changed);
                details += &update.text();
            }
            if !details.is_empty() {
                text += &format!(
                    "\n  {command}\n{}\n",
                    indented(&indented(details.trim_end()))
                );
            }
            results.push(result);
        }
    }
    let statuses = || {
        suites
            .iter()
            .flat_map(|suite| &suite.cases)
            .map(|case| case.status)
    };
    if statuses().any(|status| status == Status::No) {
        text +=
            "If the results are right as they are now, record them with `munu test --update`.\n";
    }
    Report {
        status: statuses().max().unwrap_or(Status::Yes),
        text,
        json: json!({ "results": results }),
    }
}

pub(crate) fn run_suite(path: &Path, update: bool, strict: bool, outer: &Session) -> Suite {
    let name = path.to_string_lossy().into_owned();
    let session = outer.beside(path);
    let snapshot_name = path
        .with_extension("snapshot")
        .to_string_lossy()
        .into_owned();
    let mut suite = Suite {
        name,
        cases: Vec::new(),
        lines: 0,
        recorded: false,
        warnings: Vec::new(),
    };
    let old = outer
        .files
        .exists(&snapshot_name)
        .then(|| snapshot::parse(&outer.files.read(&snapshot_name)?))
        .transpose();
    let (source, old) = match (outer.files.read(&suite.name), old) {
        (Ok(source), Ok(old)) => (source, old),
        (Err(error), _) | (_, Err(error)) => {
            return Suite {
                cases: vec![Case::broken("(the suite)", error)],
                ..suite
            };
        }
    };
    let mut entries = Vec::new();
    for line in source
        .text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let outcome = run_line(line, &source, old.as_deref().unwrap_or(&[]), &session);
        let warnings = session.take_warnings();
        let outcome = outcome.and_then(|(found, is_strict)| {
            if strict || is_strict {
                strictly(&warnings)?;
            }
            Ok(found)
        });
        suite.warnings.extend(warnings);
        suite.cases.push(match outcome {
            Ok(found) => {
                let case = if update {
                    Case::updated(&found)
                } else {
                    Case::checked(&found)
                };
                entries.push(found.entry);
                case
            }
            Err(error) if error.diagnostic().position().is_none() => {
                Case::broken(line, error.at(source.place(source.span_of(line))))
            }
            Err(error) => Case::broken(line, error),
        });
    }
    suite.lines = suite.cases.len();
    let whole = suite
        .cases
        .iter()
        .all(|case| case.status != Status::BadInput);
    if update && whole && old.as_ref() != Some(&entries) {
        let written = outer.files.write(&snapshot_name, |out| {
            out.write_all(snapshot::print(&entries).as_bytes())
        });
        suite.recorded = written.is_ok();
        suite.cases.extend(
            written
                .err()
                .map(|error| Case::broken("(the snapshot)", error)),
        );
    }
    if suite
        .cases
        .iter()
        .any(|case| case.status == Status::BadInput)
    {
        // Nothing was recorded.
        for case in &mut suite.cases {
            case.update = None;
        }
    }
    for gone in old
        .iter()
        .flatten()
        .filter(|old| whole && !update && entries.iter().all(|entry| entry.command != old.command))
    {
        let message = "the snapshot is stale: it has this line, and the suite does not".into();
        suite
            .cases
            .push(Case::new(&gone.command, Status::No, message));
    }
    suite
}

/// An old entry that still means the same is kept as it is. With the result comes whether the line is strict.
fn run_line(
    line: &str,
    source: &Source,
    old: &[Entry],
    session: &Session,
) -> Result<(Recheck, bool)> {
    let words = shlex::split(line).ok_or_else(|| {
        source.error_in(line, "this line ends inside quotes or after a backslash")
    })?;
    let words = words.strip_prefix(&["munu".to_owned()]).unwrap_or(&words);
    let old = old
        .iter()
        .find(|entry| shlex::split(&entry.command).as_deref() == Some(words));

    let query = Query::parse(words)?;
    let mut found = recheck(&query, old, session)?;
    match old {
        Some(old) if found.difference.is_none() => found.entry = old.clone(),
        Some(old) => found.entry.command = old.command.clone(),
        None => {
            found.entry.command = quoted(words);
            found.difference = Some("no result is recorded for this line".into());
        }
    }
    Ok((found, query.is_strict()))
}
