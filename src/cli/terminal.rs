//! Results to standard output; warnings, errors and progress to standard error.

use std::cell::RefCell;
use std::io::{IsTerminal, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use annotate_snippets::Renderer;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

use crate::base::limits::{Budget, Progress};
use crate::base::{Diagnostic, Error, grouped};
use crate::command::{Report, Session, Status, strictly};

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

pub(super) struct Terminal {
    pub json: bool,
    bar: Arc<Mutex<Option<ProgressBar>>>,
    /// The warnings shown so far.
    warnings: RefCell<Vec<Diagnostic>>,
}

impl Terminal {
    pub fn new(json: bool) -> Self {
        Terminal {
            json,
            bar: Arc::default(),
            warnings: RefCell::default(),
        }
    }

    pub fn budget(&self) -> Budget {
        let (shared, start) = (self.bar.clone(), Instant::now());
        let show = move |progress: Progress| {
            let (Ok(mut bar), true) = (shared.lock(), start.elapsed() > PATIENCE) else {
                return;
            };
            let bar = bar.get_or_insert_with(ProgressBar::no_length);
            let (template, message) = match progress {
                Progress::Reading { bytes, total } => {
                    bar.set_length(total.unwrap_or(0));
                    bar.set_position(bytes);
                    (
                        if total.is_some() {
                            "reading {wide_bar} {bytes} of {total_bytes}"
                        } else {
                            "{spinner} reading {bytes}"
                        },
                        String::new(),
                    )
                }
                Progress::Exploring {
                    states,
                    transitions,
                } => (
                    "{spinner} exploring: {msg}",
                    format!(
                        "{} states, {} transitions",
                        grouped(states),
                        grouped(transitions)
                    ),
                ),
            };
            ProgressStyle::with_template(template)
                .into_iter()
                .for_each(|style| bar.set_style(style));
            bar.set_message(message);
            bar.tick();
        };
        Budget {
            listener: std::io::stderr().is_terminal().then(|| Arc::new(show) as _),
            ..Budget::default()
        }
    }

    fn clear(&self) {
        self.bar
            .lock()
            .ok()
            .and_then(|mut bar| bar.take())
            .iter()
            .for_each(ProgressBar::finish_and_clear);
    }

    /// A reader that has gone away is no error.
    pub fn print(&self, text: &str) {
        self.clear();
        let mut out = anstream::stdout().lock();
        if let Err(error) = out.write_all(text.as_bytes()).and_then(|()| out.flush())
            && error.kind() != std::io::ErrorKind::BrokenPipe
        {
            self.say(
                Error::input(format!("cannot write to standard output: {}", error.kind()))
                    .diagnostic(),
            );
            std::process::exit(Status::BadInput as i32);
        }
    }

    pub fn say(&self, diagnostic: &Diagnostic) {
        self.clear();
        _ = writeln!(
            anstream::stderr(),
            "{}",
            diagnostic.render(&Renderer::styled())
        );
    }

    pub fn warn(&self, session: &Session) {
        for warning in session.take_warnings() {
            self.say(&warning);
            self.warnings.borrow_mut().push(warning);
        }
        for error in session.take_errors() {
            self.say(error.diagnostic());
        }
    }

    pub fn report(&self, report: &Report) -> Status {
        if self.json && !report.json.is_null() {
            self.print_json(report.json.clone());
        } else {
            self.print(&report.text);
        }
        report.status
    }

    /// Prints the report. Its status is that of bad input if there was any warning.
    pub fn report_strictly(&self, mut report: Report) -> Status {
        let Err(error) = strictly(&self.warnings.borrow()) else {
            return self.report(&report);
        };
        if report.json.is_object() && report.json.get("error").is_none() {
            report.json["error"] = json!(error.diagnostic());
        }
        self.report(&report);
        self.say(error.diagnostic());
        Status::BadInput
    }

    fn print_json(&self, mut object: serde_json::Value) {
        object["warnings"] = json!(*self.warnings.borrow());
        let text = format!("{object}\n");
        super::faults::owe_json(false);
        self.print(&text);
    }

    pub fn fail(&self, error: &Error) -> Status {
        self.say(error.diagnostic());
        self.print_failure(error);
        Status::of_error(error)
    }

    pub fn print_failure(&self, error: &Error) {
        if self.json {
            self.print_json(json!({ "error": error.diagnostic() }));
        }
    }
}
