//! Suites of command lines, held against their snapshots.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::recheck::{Recheck, recheck};
use super::snapshot::{self, Entry};
use crate::base::{Diagnostic, Error, Result, Source, deep, locked, unreadable};
use crate::print::layout::command_line;
use crate::query::ask::batch::{Case, SuiteResult, Update};
use crate::query::ask::{Request, Session, Status, strictly};

/// How suites are run.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    /// Reads the words of a line, without the leading `munu`.
    pub parse: fn(&[String]) -> Result<Request>,
    /// Whether the results become the records.
    pub update: bool,
    /// Whether a line that warns is broken.
    pub strict: bool,
}

/// The suites among `paths` and in their folders, in order. Fails if there is none.
pub(crate) fn find_suites(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for path in paths {
        search(path, &mut found)?;
    }
    found.sort();
    found.dedup();

    if found.is_empty() {
        let help = "a suite is a .munu file of `check`, `compare` and `characterize` lines";
        return Err(Error::input("found no suite").help(help));
    }
    Ok(found)
}

/// Hidden folders, build folders and links to folders are not entered.
fn search(path: &Path, found: &mut Vec<PathBuf>) -> Result<()> {
    let shown = path.to_string_lossy();
    if !path
        .metadata()
        .map_err(|error| unreadable(&shown, &error))?
        .is_dir()
    {
        found.push(path.strip_prefix("./").unwrap_or(path).into());
        return Ok(());
    }

    for entry in path
        .read_dir()
        .map_err(|error| unreadable(&shown, &error))?
        .flatten()
    {
        let name = entry.file_name().to_string_lossy().to_lowercase();
        let is_wanted = if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            name != "target" && name != "node_modules"
        } else {
            name.ends_with(".munu")
        };
        if is_wanted && !name.starts_with('.') {
            search(&entry.path(), found)?;
        }
    }
    Ok(())
}

pub(crate) fn is_suite_or_snapshot(name: &str) -> bool {
    let name = name.to_lowercase();
    name.ends_with(".munu") || name.ends_with(".snapshot")
}

/// Runs the suites side by side. Their results and warnings come in the order of `paths`.
pub(crate) fn run_all(paths: &[PathBuf], rules: Rules, session: &Session) -> Vec<SuiteResult> {
    let queue = Queue {
        paths,
        rules,
        session,
        next: AtomicUsize::new(0),
        done: Mutex::default(),
    };

    // Threads of their own: one of the pool's could wait for a model that it is loading itself,
    // further down its stack.
    let threads = std::thread::available_parallelism()
        .map_or(1, usize::from)
        .min(paths.len());
    std::thread::scope(|scope| {
        for _ in 1..threads {
            // If the system refuses a thread, the others do its share.
            _ = std::thread::Builder::new().spawn_scoped(scope, || queue.work());
        }
        queue.work();
    });

    let mut done = std::mem::take(&mut *locked(&queue.done));
    done.sort_by_key(|(place, _)| *place);
    let mut results = Vec::new();
    for (_, ran) in done {
        session.warn(ran.warnings);
        results.push(ran.result);
    }
    results
}

struct Queue<'a> {
    paths: &'a [PathBuf],
    rules: Rules,
    session: &'a Session,
    next: AtomicUsize,
    done: Mutex<Vec<(usize, SuiteRun)>>,
}

impl Queue<'_> {
    fn work(&self) {
        loop {
            let place = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(path) = self.paths.get(place) else {
                return;
            };
            let ran = deep(|| SuiteRun::of(path, self.rules, self.session));
            locked(&self.done).push((place, ran));
        }
    }
}

/// One suite, line by line.
struct SuiteRun {
    rules: Rules,
    result: SuiteResult,
    warnings: Vec<Diagnostic>,
    /// The snapshot's entries, unless there is no snapshot.
    old: Option<Vec<Entry>>,
    /// For the words of each old command, the place of its first entry.
    old_places: HashMap<Vec<String>, usize>,
    /// One for each line that ran.
    new: Vec<Entry>,
}

impl SuiteRun {
    fn of(path: &Path, rules: Rules, session: &Session) -> SuiteRun {
        let name = path.to_string_lossy().into_owned();
        let mut run = SuiteRun {
            rules,
            result: SuiteResult {
                name,
                cases: Vec::new(),
                lines: 0,
                recorded: false,
            },
            warnings: Vec::new(),
            old: None,
            old_places: HashMap::new(),
            new: Vec::new(),
        };

        if let Err(error) = run.run(path, session) {
            run.result.cases.push(broken("(the suite)", &error));
        }
        if run.is_broken() {
            // Nothing was recorded.
            for case in &mut run.result.cases {
                case.update = None;
            }
        }
        run
    }

    /// Fails only if the suite or its snapshot cannot be read.
    fn run(&mut self, path: &Path, outer: &Session) -> Result<()> {
        let source = outer.files.read(&self.result.name)?;
        let snapshot_name = path
            .with_extension("snapshot")
            .to_string_lossy()
            .into_owned();
        if outer.files.exists(&snapshot_name) {
            self.old = Some(snapshot::parse(&outer.files.read(&snapshot_name)?)?);
        }
        for (place, entry) in self.old.iter().flatten().enumerate() {
            if let Some(words) = shlex::split(&entry.command) {
                self.old_places.entry(words).or_insert(place);
            }
        }

        let session = outer.beside(path);
        for line in source.text.lines().map(str::trim) {
            if !line.is_empty() && !line.starts_with('#') {
                let case = self.case(line, &source, &session);
                self.result.cases.push(case);
            }
        }
        self.result.lines = self.result.cases.len();

        if self.is_broken() {
            return Ok(());
        }
        if self.rules.update {
            self.record(&snapshot_name, outer);
        } else {
            self.add_stale_entries();
        }
        Ok(())
    }

    fn is_broken(&self) -> bool {
        self.result
            .cases
            .iter()
            .any(|case| case.status == Status::BadInput)
    }

    fn case(&mut self, line: &str, source: &Source, session: &Session) -> Case {
        let outcome = self.recheck_line(line, source, session);
        self.warnings.extend(session.take_warnings());

        match outcome {
            Ok(found) => {
                self.new.push(found.entry.clone());
                if self.rules.update {
                    updated(found)
                } else {
                    checked(found)
                }
            }
            Err(error) if error.diagnostic().position().is_some() => broken(line, &error),
            Err(error) => broken(line, &error.at(source.place(source.span_of(line)))),
        }
    }

    /// An old entry that still means the same is kept as it is.
    fn recheck_line(&mut self, line: &str, source: &Source, session: &Session) -> Result<Recheck> {
        let Some(words) = shlex::split(line) else {
            return Err(source.error_in(line, "this line ends inside quotes or after a backslash"));
        };
        let words = words.strip_prefix(&["munu".to_owned()]).unwrap_or(&words);
        let place = self.old_places.get(words);
        let old = place.and_then(|&place| self.old.as_ref()?.get(place));

        let request = (self.rules.parse)(words)?;
        let mut found = recheck(&request.query, old, session)?;
        match old {
            Some(old) if found.difference.is_none() => {
                found.entry = old.clone();
            }
            Some(old) => found.entry.command = old.command.clone(),
            None => {
                found.entry.command = command_line(words);
                found.difference = Some("no result is recorded for this line".into());
            }
        }

        if self.rules.strict || request.strict {
            let warnings = session.take_warnings();
            self.warnings.extend_from_slice(&warnings);
            strictly(&warnings)?;
        }
        Ok(found)
    }

    fn record(&mut self, snapshot_name: &str, session: &Session) {
        if self.old.as_ref() == Some(&self.new) {
            return;
        }
        let text = snapshot::print(&self.new);
        match session
            .files
            .write(snapshot_name, |out| out.write_all(text.as_bytes()))
        {
            Ok(()) => self.result.recorded = true,
            Err(error) => self.result.cases.push(broken("(the snapshot)", &error)),
        }
    }

    fn add_stale_entries(&mut self) {
        let commands: HashSet<&String> = self.new.iter().map(|entry| &entry.command).collect();
        for old in self.old.iter().flatten() {
            if !commands.contains(&old.command) {
                self.result.cases.push(Case {
                    command: old.command.clone(),
                    status: Status::No,
                    message: "the snapshot is stale: it has this line, and the suite does not"
                        .into(),
                    update: None,
                });
            }
        }
    }
}

fn broken(command: &str, error: &Error) -> Case {
    Case {
        command: command.into(),
        status: Status::BadInput,
        message: error.to_string(),
        update: None,
    }
}

/// A line that ran. It fails if it differs from its record.
fn checked(found: Recheck) -> Case {
    Case {
        command: found.entry.command,
        status: Status::of(found.difference.is_none()),
        message: found.difference.unwrap_or_default(),
        update: None,
    }
}

/// A line that ran, and whose result is to be its record.
fn updated(found: Recheck) -> Case {
    let update = Update {
        failing: found.failing,
        changed: found.changed,
    };
    Case {
        command: found.entry.command,
        status: Status::Yes,
        message: String::new(),
        update: Some(update),
    }
}
