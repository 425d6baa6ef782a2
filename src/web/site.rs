//! The server's routes without the server, for the static site.

use serde_json::{Value, json};

use super::requests::{self, Grammar};
use super::{examples, import};
use crate::base::Error;
use crate::base::limits::{Budget, REQUEST_BYTES, SERVED_STATES};

/// The reply to a request for `path`, which lies below `api/`.
pub(crate) fn respond(path: &str, body: &[u8], grammar: Grammar) -> Value {
    if body.len() > REQUEST_BYTES {
        let megabytes = REQUEST_BYTES >> 20;
        let error = Error::limit(format!("the files are past the limit of {megabytes} MB"));
        return requests::reply(Err(error.help("use the command line for these")), &[]);
    }
    if path == "start" {
        return json!({ "file": null, "examples": examples::all() });
    }
    if let Some(name) = path.strip_prefix("import/") {
        return requests::reply(import::file(name, body), &[]);
    }

    let budget = Budget {
        max_states: Some(SERVED_STATES),
        ..Budget::default()
    };
    match serde_json::from_slice(body) {
        Ok(request) => requests::answer(path, request, grammar, budget),
        Err(cause) => {
            let error = Error::input(format!("this is no request: {cause}"));
            requests::reply(Err(error), &[])
        }
    }
}
