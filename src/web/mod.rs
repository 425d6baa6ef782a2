//! `munu serve`: the page, and the requests that it makes. It listens on 127.0.0.1 and reads no file.

mod examples;
mod game;
mod import;
mod pictures;
mod requests;
mod server;
mod side_by_side;

pub(crate) use requests::Grammar;
pub(crate) use server::serve;
