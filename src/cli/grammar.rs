//! Command lines that come from elsewhere than the process's arguments: from a suite, or the page.

use clap::{Command, FromArgMatches, Subcommand};

use super::queries::QueryCommand;
use crate::base::{Error, Result};
use crate::query::ask::Request;

/// From the words of a command line, without the leading `munu`.
pub(crate) fn request(words: &[String]) -> Result<Request> {
    parse::<QueryCommand>(QueryCommand::augment_subcommands, words)?.into_request()
}

/// All that the page may send.
#[cfg(feature = "web")]
pub(crate) const OF_PAGE: crate::web::Grammar = crate::web::Grammar { request, play };

/// From the words after `munu play`.
#[cfg(feature = "web")]
fn play(words: &[String]) -> Result<crate::query::ask::game::Play> {
    use super::play::PlayCommand;

    parse::<PlayCommand>(<PlayCommand as clap::Args>::augment_args, words)?.into_game()
}

fn parse<T: FromArgMatches>(declare: fn(Command) -> Command, words: &[String]) -> Result<T> {
    let bare = Command::new("munu")
        .no_binary_name(true)
        .disable_help_flag(true)
        .disable_help_subcommand(true);
    let matches = declare(bare)
        .try_get_matches_from(words)
        .map_err(|error| usage_error(&error))?;
    T::from_arg_matches(&matches).map_err(|error| usage_error(&error))
}

/// The cause alone, without clap's advice.
pub(super) fn usage_error(error: &clap::Error) -> Error {
    let text = error.to_string();
    let cause = text
        .trim_start_matches("error: ")
        .split("\n\n")
        .next()
        .unwrap_or_default();
    let words: Vec<&str> = cause.split_whitespace().collect();
    Error::input(words.join(" "))
}
