//! The routes, and who may use them.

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
use serde_json::{Value, json};

use super::requests::{self, Grammar};
use super::{examples, import};
use crate::base::limits::{Budget, REQUEST_BYTES, SERVED_STATES};
use crate::base::{Error, Result, Setting, Source};
use crate::print::answer::json_text;

macro_rules! page {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

#[rustfmt::skip]
const PAGE: &[(&str, &str)] = page![
    "index.html", "style.css", "main.js", "api.js", "dom.js", "store.js", "picture.js",
    "model.js", "explore.js", "check.js", "compare.js", "play.js", "backend.js", "completion.js",
    "definitions.js", "dialects.js", "drag.js", "editor.js", "saving.js", "share.js",
    "spectrum.js", "syntax.js"
];

/// The pictures carry a style sheet of their own.
const POLICY: &str = "default-src 'self'; style-src 'self' 'unsafe-inline'; \
                      img-src 'self' data:; frame-ancestors 'none'";

/// Runs until the process ends. `announce` hears the address once requests are accepted.
pub(crate) fn serve(
    file: Option<Source>,
    port: u16,
    grammar: Grammar,
    announce: impl FnOnce(SocketAddr),
) -> Result<()> {
    let file = file
        .map(|source| import::file(&source.name, source.text.as_bytes()))
        .transpose()?;
    let start = json!({ "file": file, "examples": examples::all() });

    listen(port, routes(start, grammar), announce).map_err(|error| {
        Error::input(format!("cannot listen on port {port}: {}", error.kind()))
            .help(format!("choose another with {}", Setting::Port))
    })
}

fn routes(start: Value, grammar: Grammar) -> Router {
    Router::new()
        .route("/", get(|| asset(Path("index.html".into()))))
        .route("/{name}", get(asset))
        .route("/api/start", get(|| async { Json(start) }))
        .route("/api/import/{name}", post(import_file))
        .route("/api/{task}", post(work))
        .with_state(grammar)
        .layer(DefaultBodyLimit::max(REQUEST_BYTES))
}

fn listen(port: u16, routes: Router, announce: impl FnOnce(SocketAddr)) -> std::io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_io()
        // When it cannot accept a connection, for want of a file descriptor, axum waits a second.
        .enable_time()
        .thread_stack_size(16 << 20)
        .build()?;

    runtime.block_on(async {
        let listener = tokio::net::TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await?;
        let address = listener.local_addr()?;
        let guarded = routes.layer(middleware::from_fn_with_state(address.port(), guard));
        announce(address);
        axum::serve(listener, guarded).await
    })
}

/// Another site's page can reach 127.0.0.1 through the browser, but it cannot forge these two headers.
async fn guard(State(port): State<u16>, request: Request, next: Next) -> Response {
    let headers = request.headers();
    let host_is_ours = headers
        .get(header::HOST)
        .is_some_and(|host| is_ours(host, "", port));
    let origin_is_ours = headers
        .get_all(header::ORIGIN)
        .iter()
        .all(|origin| is_ours(origin, "http://", port));
    if !host_is_ours || !origin_is_ours {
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

/// Whether a header names this server. A browser leaves out port 80.
fn is_ours(value: &HeaderValue, scheme: &str, port: u16) -> bool {
    for host in ["127.0.0.1", "localhost"] {
        let name = format!("{scheme}{host}");
        if *value == format!("{name}:{port}") || (port == 80 && *value == name) {
            return true;
        }
    }
    false
}

async fn asset(Path(name): Path<String>) -> Response {
    let Some((_, text)) = PAGE.iter().find(|(own, _)| *own == name) else {
        return StatusCode::NOT_FOUND.into_response();
    };
    let kind = match name.rsplit('.').next() {
        Some("js") | None => "javascript",
        Some(ending) => ending,
    };
    (
        [(header::CONTENT_TYPE, format!("text/{kind}; charset=utf-8"))],
        *text,
    )
        .into_response()
}

async fn import_file(Path(name): Path<String>, bytes: Bytes) -> Json<Value> {
    Json(requests::reply(import::file(&name, &bytes), &[]))
}

/// Calls the work off when the browser stops waiting for it, which drops this.
struct Waiting(Arc<AtomicBool>);

impl Drop for Waiting {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

async fn work(
    State(grammar): State<Grammar>,
    Path(task): Path<String>,
    Json(request): Json<requests::PageRequest>,
) -> impl IntoResponse {
    let waiting = Waiting(Arc::default());
    let budget = Budget {
        max_states: Some(SERVED_STATES),
        listener: None,
        cancelled: waiting.0.clone(),
    };

    let answer =
        tokio::task::spawn_blocking(move || requests::answer(&task, request, grammar, budget))
            .await;
    let reply = answer.unwrap_or_else(|failure| requests::reply(Err(Error::bug(failure)), &[]));
    (
        [(header::CONTENT_TYPE, "application/json")],
        json_text(&reply),
    )
}
