//! How a question ended.

use crate::base::{Diagnostic, Error, ErrorKind, Result, Setting, count};

/// In the order of the exit statuses, so the greater of two is the one to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Yes,
    No,
    BadInput,
    Limit,
}

impl Status {
    pub fn of(holds: bool) -> Status {
        if holds { Status::Yes } else { Status::No }
    }

    pub fn of_error(error: &Error) -> Status {
        if error.kind() == ErrorKind::Limit {
            Status::Limit
        } else {
            Status::BadInput
        }
    }
}

/// Fails if there is any warning.
pub(crate) fn strictly(warnings: &[Diagnostic]) -> Result<()> {
    let Some(first) = warnings.first() else {
        return Ok(());
    };
    let message = format!(
        "{} refuses {}",
        Setting::Strict,
        count(warnings.len(), "warning")
    );
    Err(Error::input(message).help(first.message()))
}
