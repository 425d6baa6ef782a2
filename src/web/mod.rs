//! `munu serve`: the page, and the requests that it makes. It listens on 127.0.0.1 and reads no file.

mod examples;
mod pictures;
mod requests;

use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Path, Request, State};
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use serde_json::json;

use crate::base::limits::{Budget, REQUEST_BYTES, SERVED_STATES};
use crate::base::{Error, Result, Source};

macro_rules! page {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

#[rustfmt::skip]
const PAGE: &[(&str, &str)] = page![
    "index.html", "style.css", "main.js", "api.js", "dom.js", "store.js", "picture.js",
    "model.js", "explore.js", "check.js", "compare.js", "play.js"
];

/// The pictures carry a style sheet of their own.
const POLICY: &str = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'";

/// Runs until the process ends. `announce` hears the address once requests are accepted.
pub(crate) fn serve(
    file: Option<Source>,
    port: u16,
    announce: impl FnOnce(SocketAddr),
) -> Result<()> {
    let failed = |error: std::io::Error| {
        Error::input(format!("cannot listen on port {port}: {}", error.kind()))
            .help("choose another with --port")
    };
    let file = file
        .map(|source| requests::import(&source.name, source.text.as_bytes()))
        .transpose()?;
    let start = Json(json!({ "file": file, "examples": examples::all() }));
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_io()
        // When it cannot accept a connection, for want of a file descriptor, axum waits a second.
        .enable_time()
        .thread_stack_size(16 << 20)
        .build()
        .map_err(failed)?;
    runtime.block_on(async {
        let listener = tokio::net::TcpListener::bind((Ipv4Addr::LOCALHOST, port))
            .await
            .map_err(failed)?;
        let address = listener.local_addr().map_err(failed)?;
        let routes = Router::new()
            .route("/", get(|| asset(Path("index.html".into()))))
            .route("/{name}", get(asset))
            .route("/api/start", get(|| async { start }))
            .route("/api/import/{name}", post(import))
            .route("/api/{task}", post(work))
            .layer(DefaultBodyLimit::max(REQUEST_BYTES))
            .layer(middleware::from_fn_with_state(address.port(), guard));
        announce(address);
        axum::serve(listener, routes).await.map_err(failed)
    })
}

/// Another site's page can reach 127.0.0.1 through the browser, but it cannot forge these two headers.
async fn guard(State(port): State<u16>, request: Request, next: Next) -> Response {
    let is_ours = |value: &HeaderValue, scheme: &str| {
        let names = ["127.0.0.1", "localhost"].map(|name| format!("{scheme}{name}"));
        names
            .iter()
            .any(|name| value == &format!("{name}:{port}") || port == 80 && value == name)
    };
    let headers = request.headers();
    if !headers
        .get(header::HOST)
        .is_some_and(|host| is_ours(host, ""))
        || !headers
            .get_all(header::ORIGIN)
            .iter()
            .all(|origin| is_ours(origin, "http://"))
    {
        return (
            StatusCode::FORBIDDEN,
            "munu answers only its own page, at 127.0.0.1\n",
        )
            .into_response();
    }
    let fixed = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    (fixed, next.run(request).await).into_response()
}

async fn asset(Path(name): Path<String>) -> Response {
    let Some((_, text)) = PAGE.iter().find(|file| file.0 == name) else {
        return StatusCode::NOT_FOUND.into_response();
    };
    let kind = name
        .rsplit('.')
        .next()
        .filter(|&ending| ending != "js")
        .unwrap_or("javascript");
    (
        [(header::CONTENT_TYPE, format!("text/{kind}; charset=utf-8"))],
        *text,
    )
        .into_response()
}

async fn import(Path(name): Path<String>, bytes: Bytes) -> Json<serde_json::Value> {
    Json(requests::reply(requests::import(&name, &bytes), &[]))
}

/// Calls the work off when the browser stops waiting for it, which drops this.
struct Waiting(Arc<AtomicBool>);

impl Drop for Waiting {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

async fn work(
    Path(task): Path<String>,
    Json(request): Json<requests::Request>,
) -> Json<serde_json::Value> {
    let waiting = Waiting(Arc::default());
    let budget = Budget {
        max_states: Some(SERVED_STATES),
        listener: None,
        cancelled: waiting.0.clone(),
    };
    let answer =
        tokio::task::spawn_blocking(move || requests::answer(&task, request, budget)).await;
    Json(answer.unwrap_or_else(|failure| requests::reply(Err(Error::bug(failure)), &[])))
}
