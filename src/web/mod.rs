//! The page and the requests that it makes, for `munu serve` and for the static site. No request
//! reads a file.

mod examples;
mod game;
mod import;
mod pictures;
mod requests;
#[cfg(feature = "web")]
mod server;
mod side_by_side;
mod site;
mod window;

pub(crate) use requests::Grammar;
#[cfg(feature = "web")]
pub(crate) use server::serve;
pub(crate) use site::respond;
