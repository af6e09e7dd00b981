//! `/healthz` and `/metrics`.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use axum::http::StatusCode;
use bookland_registry::Writers;
use bookland_registry::accounts::Secret;

use crate::kit::{Access, Failure, Reply, Result, Routes, Visit};

pub(super) const PATH: &str = "/healthz";
pub(super) const METRICS: &str = "/metrics";
/// How long a check of health waits for the database.
pub(super) const PATIENCE: Duration = Duration::from_secs(5);
/// The upper bounds of the histogram, in seconds.
const BUCKETS: [f64; 8] = [0.005, 0.025, 0.1, 0.25, 1.0, 5.0, 30.0, f64::INFINITY];

#[derive(Default)]
pub(super) struct Metrics(Mutex<Counts>);

#[derive(Default)]
struct Counts {
    /// By method, route and status.
    requests: BTreeMap<(String, &'static str, u16), u64>,
    within: [u64; BUCKETS.len()],
    seconds: f64,
}

impl Metrics {
    pub(super) fn record(&self, method: &str, route: &'static str, status: u16, took: Duration) {
        let mut counts = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        *counts.requests.entry((method.to_owned(), route, status)).or_default() += 1;
        counts.seconds += took.as_secs_f64();
        for (count, bound) in counts.within.iter_mut().zip(BUCKETS) {
            *count += u64::from(took.as_secs_f64() <= bound);
        }
    }

    /// Prometheus's text format.
    fn write(&self, out: &mut String, writers: Writers) -> std::fmt::Result {
        let counts = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (waiting, held) = ("bookland_waiting_writers", "bookland_write_lock_seconds_total");
        writeln!(out, "# HELP {waiting} Changes that wait their turn.\n# TYPE {waiting} gauge")?;
        writeln!(out, "{waiting} {}", writers.waiting)?;
        writeln!(out, "# HELP {held} Time spent with the write lock.\n# TYPE {held} counter")?;
        writeln!(out, "{held} {}", writers.held.as_secs_f64())?;
        let (total, time) = ("bookland_http_requests_total", "bookland_http_request_seconds");
        writeln!(out, "# HELP {total} Requests answered.\n# TYPE {total} counter")?;
        for ((method, route, status), count) in &counts.requests {
            let labels = format!("method=\"{method}\",route=\"{route}\",status=\"{status}\"");
            writeln!(out, "{total}{{{labels}}} {count}")?;
        }
        writeln!(out, "# HELP {time} Time taken to answer.\n# TYPE {time} histogram")?;
        for (count, bound) in counts.within.iter().zip(BUCKETS) {
            let bound = if bound.is_finite() { bound.to_string() } else { "+Inf".to_owned() };
            writeln!(out, "{time}_bucket{{le=\"{bound}\"}} {count}")?;
        }
        writeln!(out, "{time}_sum {}", counts.seconds)?;
        writeln!(out, "{time}_count {}", counts.within[BUCKETS.len() - 1])
    }
}

pub(super) fn routes(routes: &mut Routes) {
    routes.get(PATH, Access::Always, health);
    routes.get(METRICS, Access::Always, metrics);
}

/// Every request reads the registry before it gets to its handler, so this one has proved that
/// the database answers. Being busy is no illness.
fn health(visit: &Visit) -> Result {
    if visit.registry().writers().are_failing {
        return Ok(unwell());
    }
    Ok(Reply::bytes("text/plain; charset=utf-8", "ok\n"))
}

pub(super) fn unwell() -> Reply {
    let reply = Reply::bytes("text/plain; charset=utf-8", "the database cannot be used\n");
    reply.status(StatusCode::SERVICE_UNAVAILABLE)
}

/// For a scraper on this machine, or one that has a token of the staff's.
fn metrics(visit: &Visit) -> Result {
    let is_local = visit.client.address.is_loopback() && !visit.client.is_forwarded;
    let token = visit.header("authorization").strip_prefix("Bearer ").map(Secret::from);
    let token = token.filter(|_| !is_local);
    let holder = token.map(|token| visit.registry().token_holder(&token)).transpose()?.flatten();
    if !is_local && !holder.is_some_and(|(actor, _)| actor.is_staff()) {
        return Err(Failure::new(StatusCode::FORBIDDEN, "metrics-private"));
    }
    let mut text = String::new();
    visit.app.metrics.write(&mut text, visit.registry().writers()).map_err(Failure::internal)?;
    Ok(Reply::bytes("text/plain; version=0.0.4; charset=utf-8", text))
}
