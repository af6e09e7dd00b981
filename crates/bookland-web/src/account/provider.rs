//! Signing in at an OpenID provider.

use std::error::Error;

use axum::http::StatusCode;
use bookland_registry::accounts::{Limit, Secret};
use maud::{Markup, html};
use percent_encoding::percent_decode_str;

use crate::kit::{
    Access, Failure, Reply, Result, Routes, Tone, Visit, address, encoded, own_path, t,
};
use crate::server::Provider;

const CALLBACK: &str = "/sign-in/callback";
/// Holds the attempt's secret, and the page to go on to.
const COOKIE: &str = "bookland_attempt";
const ATTEMPT_SECONDS: i64 = 1800;

pub(super) fn routes(routes: &mut Routes) {
    routes.get("/sign-in/provider", Access::Public, start).limit(Limit::SIGN_IN);
    routes.get(CALLBACK, Access::Public, finish).limit(Limit::SIGN_IN);
}

pub(super) fn button(visit: &Visit) -> Markup {
    html! { @if let Some(provider) = &visit.app.options.provider {
        div.actions { a.button href=(address("/sign-in/provider", &[("next", visit.value("next"))])) {
            (t!(visit, "provider-sign-in", name = &provider.name))
        } }
    } }
}

fn provider(visit: &Visit) -> Result<&Provider> {
    visit.app.options.provider.as_ref().ok_or_else(Failure::not_found)
}

/// The cause is for the operator, and goes to the log.
fn failed(cause: Box<dyn Error>) -> Failure {
    let causes = std::iter::successors(Some(&*cause), |&it| it.source());
    tracing::error!("signing in at the provider failed: {}", crate::kit::ui::joined(causes, ": "));
    Failure::new(StatusCode::BAD_GATEWAY, "provider-failed")
}

fn start(visit: &Visit) -> Result {
    let attempt = Secret::new();
    let address = provider(visit)?.start(&attempt, visit.absolute(CALLBACK)).map_err(failed)?;
    visit.set_cookie(
        COOKIE,
        &format!("{}.{}", attempt.reveal(), encoded(visit.next_path())),
        ATTEMPT_SECONDS,
    );
    Ok(Reply::redirect(&address))
}

fn finish(visit: &Visit) -> Result {
    let provider = provider(visit)?;
    let back = |text| {
        visit.notify(Tone::Bad, text);
        Ok(Reply::redirect("/sign-in"))
    };
    let attempt = visit
        .cookie(COOKIE)
        .and_then(|it| it.split_once('.'))
        .map(|(secret, next)| (Secret::from(secret), next));
    let Some((attempt, next)) =
        attempt.filter(|(it, _)| Provider::is_answer_to(it, visit.value("state")))
    else {
        return back(t!(visit, "provider-stale"));
    };
    visit.set_cookie(COOKIE, "", 0);
    let Some(code) = visit.given("code") else {
        tracing::warn!("the provider refused a sign-in: {:?}", visit.value("error"));
        return back(t!(visit, "provider-refused", name = &provider.name));
    };
    let identity = provider.finish(&attempt, &code, visit.absolute(CALLBACK)).map_err(failed)?;
    match visit.registry().sign_in_as(&identity).map_err(Failure::from) {
        Ok(session) => super::sign_in::enter(
            visit,
            &session,
            own_path(&percent_decode_str(next).decode_utf8_lossy()),
        ),
        Err(failure) if failure.status == StatusCode::FORBIDDEN => back(failure.text(visit)),
        Err(failure) => Err(failure),
    }
}
