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
#[cfg(feature = "page")]
pub(crate) const OF_PAGE: crate::web::Grammar = crate::web::Grammar { request, play };

/// The reply to a request of the page, as JSON. It is private to the static site.
#[cfg(feature = "page")]
pub fn answer_page(path: &str, body: &[u8]) -> String {
    crate::print::answer::json_text(&crate::web::respond(path, body, OF_PAGE))
}

/// From the words after `munu play`.
#[cfg(feature = "page")]
fn play(words: &[String]) -> Result<crate::query::ask::game::Play> {
    use super::game::PlayCommand;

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
