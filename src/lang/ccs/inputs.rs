//! The `input` command, by which one file reads another.

use std::path::Path;

use crate::base::{Files, Result, Source, Span};

/// The files that are being read, so that one that inputs itself is caught.
#[derive(Default)]
pub(crate) struct Inputs {
    /// The identities of those that wait at an `input`, from the outermost.
    waiting: Vec<String>,
}

impl Inputs {
    /// Opens the file named by the `input` command at `argument`. `leave` must follow.
    pub fn enter(&mut self, files: &Files, from: &Source, argument: Span) -> Result<Source> {
        let name = file_name(from.slice(argument));
        let folder = Path::new(&from.name).parent().unwrap_or(Path::new(""));
        let path = folder.join(name).to_string_lossy().into_owned();

        let outer = files.identity(&from.name);
        let inner = files.identity(&path);
        if outer == inner || self.waiting.contains(&inner) {
            let message = format!("this `input` is a cycle: {name} is being read already");
            return Err(from.error(argument, message));
        }

        let source = files
            .read(&path)
            .map_err(|error| error.at(from.place(argument)))?;
        self.waiting.push(outer);
        Ok(source)
    }

    /// Returns to the file that asked for the last one entered.
    pub fn leave(&mut self) {
        self.waiting.pop();
    }
}

/// The argument of an `input`, without its brackets and quotes.
fn file_name(argument: &str) -> &str {
    let unbracketed = argument.trim().trim_matches(['(', ')']);
    unbracketed.trim().trim_matches('"')
}
