//! What a command has to show when it ends.

use serde_json::Value;

use crate::base::Error;
use crate::print::answer;
use crate::print::layout::Palette;
use crate::query::ask::{Answer, Status};

pub(super) trait Report {
    fn status(&self) -> Status;

    /// With colours, which the terminal strips where they are not wanted.
    fn text(&self) -> String;

    /// `None` for a command that has no result but what it printed on the way.
    fn json(&self) -> Option<Value>;

    /// What went wrong without ending the command.
    fn errors(&self) -> &[Error] {
        &[]
    }
}

impl Report for Answer {
    fn status(&self) -> Status {
        Answer::status(self)
    }

    fn text(&self) -> String {
        answer::text(self, Palette::Coloured)
    }

    fn json(&self) -> Option<Value> {
        Some(answer::json(self))
    }

    fn errors(&self) -> &[Error] {
        Answer::errors(self)
    }
}

/// For a command that has printed as it went.
impl Report for Status {
    fn status(&self) -> Status {
        *self
    }

    fn text(&self) -> String {
        String::new()
    }

    fn json(&self) -> Option<Value> {
        None
    }
}
