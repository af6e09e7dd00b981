//! The way of every request: who is asking, may they, what did they send, and the answer.

use std::collections::BTreeSet;
use std::net::{IpAddr, Ipv4Addr};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::{FromRequestParts, RawPathParams, Request};
use axum::http::{HeaderValue, Method, StatusCode};
use axum::response::Response;
use axum::routing::{MethodFilter, on};
use bookland_registry::Interest;
use bookland_registry::agency::MAX_DOCUMENT_BYTES;
use tokio::io::AsyncReadExt;
use tokio::task::{JoinError, spawn_blocking};

use super::{App, Client, body, conditional, health, origins};
use crate::kit::reply::Content;
use crate::kit::{Failure, Files, Params, Reply, Result, Route, Visit};

const CHUNK_BYTES: usize = 64 * 1024;
const RETRY_SECONDS: &str = "5";

/// Sent with every answer that does not set them itself.
const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; \
         connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cross-origin-opener-policy", "same-origin"),
    ("cache-control", "no-store"),
];

#[derive(Clone, Copy)]
enum Target {
    Route(usize),
    Preflight(&'static str),
    NoSuchPath,
    NoSuchMethod,
}

/// hyper drops a request's future when its client has gone.
struct Watching(Interest);

impl Drop for Watching {
    fn drop(&mut self) {
        self.0.lose();
    }
}

pub(crate) fn router(app: &Arc<App>) -> Router {
    let handler = |target| {
        let app = Arc::clone(app);
        move |request: Request| respond(app, target, request)
    };
    let mut router = Router::new();
    for (index, route) in app.routes.all.iter().enumerate() {
        let filter = MethodFilter::try_from(route.method.clone()).expect("a standard method");
        router = router.route(route.path, on(filter, handler(Target::Route(index))));
    }
    let shared = app.routes.all.iter().filter(|route| origins::is_shared(route));
    for path in shared.map(|route| route.path).collect::<BTreeSet<_>>() {
        router = router.route(path, on(MethodFilter::OPTIONS, handler(Target::Preflight(path))));
    }
    router
        .method_not_allowed_fallback(handler(Target::NoSuchMethod))
        .fallback(handler(Target::NoSuchPath))
}

async fn respond(app: Arc<App>, target: Target, request: Request) -> Response {
    let start = Instant::now();
    let (mut head, body) = request.into_parts();
    let mut segments = Params::default();
    // A segment that is not UTF-8 is left out, and so is not found.
    for (name, value) in RawPathParams::from_request_parts(&mut head, &()).await.iter().flatten() {
        segments.push(name, value);
    }
    let peer = head.extensions.get().copied().unwrap_or(IpAddr::V4(Ipv4Addr::UNSPECIFIED));
    let client = Client::new(peer, &head.headers, &app.options.trusted_proxies, &app.url);
    let visit = Visit::new(Arc::clone(&app), head, segments, client);
    let _watching = Watching(visit.interest.clone());
    let known = visit.header("if-none-match").to_owned();
    let answered = match target {
        Target::Route(index) if app.routes.all[index].path == health::PATH => {
            let answered = tokio::time::timeout(health::PATIENCE, answer(visit, target, body));
            answered.await.unwrap_or_else(|_| Ok(health::unwell()))
        }
        _ => answer(visit, target, body).await,
    };
    let mut reply = answered.unwrap_or_else(|error| {
        tracing::error!("{error}");
        Reply::empty(StatusCode::INTERNAL_SERVER_ERROR)
    });
    if let Target::Route(index) = target {
        reply = with_headers_of(&app.routes.all[index], reply, &known);
    }
    // The route stands for the path, which may hold a secret.
    let (method, route) = match target {
        Target::Route(index) => (app.routes.all[index].method.as_str(), app.routes.all[index].path),
        Target::Preflight(path) => ("OPTIONS", path),
        _ => ("-", "unmatched"),
    };
    let (status, took) = (reply.status.as_u16(), start.elapsed());
    app.metrics.record(method, route, status, took);
    if !matches!(route, health::PATH | health::METRICS | "/assets/{name}") || status >= 500 {
        tracing::info!(client = %client.address, ms = took.as_millis(), "{method} {route} {status}");
    }
    response(reply, client)
}

fn with_headers_of(route: &Route, mut reply: Reply, if_none_match: &str) -> Reply {
    // A page has a form's token in it, and is never the same twice.
    if route.method == Method::GET && (route.is_static || route.path.starts_with("/api/")) {
        reply = conditional::validate(reply, if_none_match);
    }
    if reply.status == StatusCode::SERVICE_UNAVAILABLE {
        reply = reply.header("retry-after", RETRY_SECONDS);
    }
    if origins::is_shared(route) { origins::share(reply) } else { reply }
}

async fn answer(
    mut visit: Visit,
    target: Target,
    body: Body,
) -> std::result::Result<Reply, JoinError> {
    let app = Arc::clone(&visit.app);
    if let Target::Preflight(path) = target {
        let routes = app.routes.all.iter().filter(|route| route.path == path);
        return Ok(origins::preflight(routes, visit.header("access-control-request-method")));
    }
    let Target::Route(index) = target else {
        // A proxy that is cut off while it sends a body would show its own error instead.
        body::discard(body.into_data_stream()).await;
        return spawn_blocking(move || unmatched(visit, target)).await;
    };
    let route = &app.routes.all[index];
    if route.is_static {
        return Ok(conclude(&visit, index, Ok(())));
    }
    if route.method == Method::GET && route.work.is_none() {
        return spawn_blocking(move || {
            let admitted = admit(&mut visit, index);
            conclude(&visit, index, admitted)
        })
        .await;
    }
    // Nothing of a body is kept before its sender is known to be allowed here.
    let (mut visit, mut outcome) = spawn_blocking(move || {
        let admitted = admit(&mut visit, index);
        (visit, admitted)
    })
    .await?;
    if outcome.is_ok() || (route.files.is_none() && !visit.is_api()) {
        let is_document = route.files == Some(Files::Document);
        let expected = body::Expected {
            media_type: visit.header("content-type").to_owned(),
            is_api: visit.is_api(),
            awaits_leave: visit.header("expect").eq_ignore_ascii_case("100-continue"),
            file_bytes: route
                .files
                .map(|_| if is_document { MAX_DOCUMENT_BYTES as u64 } else { visit.max_upload() }),
            takes_several: route.files == Some(Files::Several),
            file_name: visit.value("name").to_owned(),
        };
        let read = body::read(body, &expected, &mut visit.sent).await;
        outcome = outcome.and(read.map_err(|failure| match failure.code() {
            "file-too-large" if is_document => {
                Failure::new(failure.status, "document-too-large").at("file")
            }
            _ => failure,
        }));
    } else {
        body::discard(body.into_data_stream()).await;
    }
    let mut turn = Vec::new();
    if let Some(work) = route.work.filter(|_| outcome.is_ok()) {
        outcome = app.turns.take(&visit, work).await.map(|taken| turn = taken);
    }
    spawn_blocking(move || {
        let _turn = turn;
        conclude(&visit, index, outcome)
    })
    .await
}

fn unmatched(mut visit: Visit, target: Target) -> Reply {
    let outcome = visit.identify().and_then(|()| match target {
        Target::NoSuchMethod => Err(Failure::new(StatusCode::METHOD_NOT_ALLOWED, "wrong-method")),
        _ => crate::public::resolve(&visit),
    });
    visit.finish(outcome.unwrap_or_else(|failure| failure.reply(&visit)))
}

fn admit(visit: &mut Visit, index: usize) -> Result<()> {
    // Metrics are wanted most when the database is down.
    if visit.app.routes.all[index].path != health::METRICS {
        visit.identify()?;
    }
    let route = &visit.app.routes.all[index];
    visit.admit(route.access)?;
    let limit = route.limit.filter(|_| visit.user.is_none() && !visit.app.options.no_rate_limits);
    let Some(limit) = limit else { return Ok(()) };
    visit.registry().throttle(limit, &visit.client.key()).map_err(|refusal| {
        visit.add_header("retry-after", limit.window().as_secs().to_string());
        refusal.into()
    })
}

fn conclude(visit: &Visit, index: usize, admitted: Result<()>) -> Reply {
    let route = &visit.app.routes.all[index];
    let run = || {
        let answer = || (route.answer)(visit);
        let outcome = (admitted.and_then(|()| guard(visit, route)))
            .and_then(|()| if route.creates { visit.once(answer) } else { answer() });
        outcome.or_else(|failure| show_again(visit, route, failure))
    };
    let outcome = catch_unwind(AssertUnwindSafe(run))
        .unwrap_or_else(|_| Err(Failure::internal(format!("{} panicked", route.path))));
    visit.finish(outcome.unwrap_or_else(|failure| failure.reply(visit)))
}

/// Refuses a parameter that the API lacks, and a form that another site made the browser send.
fn guard(visit: &Visit, route: &Route) -> Result<()> {
    if route.operation.is_some() {
        return visit.check_parameters(route);
    }
    if !visit.is_post() {
        return Ok(());
    }
    if matches!(visit.header("sec-fetch-site"), "cross-site" | "same-site") {
        return Err(Failure::new(StatusCode::FORBIDDEN, "foreign-form"));
    }
    match visit.form_is_ours() {
        true => Ok(()),
        false => Err(Failure::new(StatusCode::FORBIDDEN, "form-expired")),
    }
}

fn show_again(visit: &Visit, route: &Route, failure: Failure) -> Result {
    let Some(origin) = route.origin.filter(|_| failure.can_be_mended()) else {
        return Err(failure);
    };
    visit.note(&failure);
    Ok(origin(visit)?.status(failure.status))
}

fn response(reply: Reply, client: Client) -> Response {
    let mut response = Response::new(match reply.content {
        Content::Bytes(bytes) => Body::from(bytes),
        Content::File(file) => {
            let file = tokio::fs::File::from_std(file);
            Body::from_stream(futures_util::stream::try_unfold(file, |mut file| async {
                let mut chunk = Vec::with_capacity(CHUNK_BYTES);
                let length = file.read_buf(&mut chunk).await?;
                std::io::Result::Ok((length > 0).then(|| (Bytes::from(chunk), file)))
            }))
        }
    });
    *response.status_mut() = reply.status;
    *response.headers_mut() = reply.headers;
    let secure = client.is_secure.then_some(("strict-transport-security", "max-age=31536000"));
    for (name, value) in HEADERS.into_iter().chain(secure) {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}
