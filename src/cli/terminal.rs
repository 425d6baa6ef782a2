//! Results to standard output; warnings, errors and progress to standard error.

use std::cell::RefCell;
use std::io::Write;

use annotate_snippets::Renderer;
use serde_json::{Value, json};

use super::faults;
use super::progress::Bar;
use super::report::Report;
use crate::base::{Diagnostic, Error};
use crate::print::answer;
use crate::query::ask::{Session, Status, strictly};

pub(super) struct Terminal {
    pub json: bool,
    pub bar: Bar,
    /// The warnings shown so far.
    warnings: RefCell<Vec<Diagnostic>>,
}

impl Terminal {
    pub fn new(json: bool) -> Self {
        Terminal {
            json,
            bar: Bar::new(),
            warnings: RefCell::default(),
        }
    }

    /// A reader that has gone away is no error.
    pub fn print(&self, text: &str) {
        self.bar.clear();
        let mut out = anstream::stdout().lock();
        let written = out.write_all(text.as_bytes()).and_then(|()| out.flush());

        if let Err(error) = written
            && error.kind() != std::io::ErrorKind::BrokenPipe
        {
            let error = Error::input(format!("cannot write to standard output: {}", error.kind()));
            self.say(error.diagnostic());
            std::process::exit(Status::BadInput as i32);
        }
    }

    pub fn say(&self, diagnostic: &Diagnostic) {
        self.bar.clear();
        _ = writeln!(
            anstream::stderr(),
            "{}",
            diagnostic.render(&Renderer::styled())
        );
    }

    /// Shows the warnings that the session has gathered since the last time.
    pub fn warn(&self, session: &Session) {
        for warning in session.take_warnings() {
            self.say(&warning);
            self.warnings.borrow_mut().push(warning);
        }
    }

    /// Why strictness refuses the warnings shown so far, if there are any.
    pub fn strict_refusal(&self) -> Option<Error> {
        strictly(&self.warnings.borrow()).err()
    }

    /// Prints the result. Its JSON carries `refusal`, unless it has an error of its own.
    pub fn report(&self, report: &dyn Report, refusal: Option<&Error>) {
        if !self.json {
            return self.print(&report.text());
        }
        let Some(mut object) = report.json() else {
            return;
        };

        if let Some(refusal) = refusal
            && object.get("error").is_none()
        {
            object["error"] = json!(refusal.diagnostic());
        }
        self.print_json(object);
    }

    fn print_json(&self, mut object: Value) {
        object["warnings"] = json!(*self.warnings.borrow());
        let text = answer::json_text(&object) + "\n";
        faults::owe_json(false);
        self.print(&text);
    }

    /// Reports the error that ended the command.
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
