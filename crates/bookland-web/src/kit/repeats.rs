//! Keeps a form that creates something from doing so twice.
//!
//! Every copy of a form has its own key. The same key with the same values is a second tap or a
//! reload, and gets the first answer. A known key or known values alone come by way of the back
//! button, and the user is asked.

use std::time::{Duration, Instant};

use axum::http::StatusCode;
use bookland_registry::accounts::{EarlierForm, SentForm};
use maud::html;
use serde::{Deserialize, Serialize};

use super::{Reply, Result, Tone, Visit, t};

const PAUSE: Duration = Duration::from_millis(100);
const AGAIN: &str = "_again";

#[derive(Serialize, Deserialize)]
struct Outcome {
    /// `None` if the answer was a page of its own, which may have shown a secret and is not kept.
    location: Option<String>,
    notices: Vec<(Tone, String)>,
}

impl Visit {
    /// Runs `submit`, unless this form has been sent before.
    pub(crate) fn once(&self, submit: impl FnOnce() -> Result) -> Result {
        let Some(form) = self.sent_form() else { return submit() };
        if let Some(earlier) = self.claim(&form)? {
            return self.repeated(earlier);
        }
        let answer = submit();
        let outcome =
            answer.as_ref().ok().filter(|reply| !reply.status.is_client_error()).map(|reply| {
                let location = reply.headers.get("location").and_then(|it| it.to_str().ok());
                Outcome {
                    location: location.map(str::to_owned),
                    notices: self.notices.borrow().clone(),
                }
            });
        if let Err(cause) = self.registry().settle_form(&form, outcome.as_ref()) {
            tracing::warn!("a form's outcome was not kept: {cause}");
        }
        answer
    }

    fn own_values(&self) -> impl Iterator<Item = (&str, &str)> {
        self.sent.fields.iter().filter(|(name, _)| !["_token", "_key", AGAIN].contains(name))
    }

    fn sent_form(&self) -> Option<SentForm> {
        let (session, key, here) = (self.session()?, self.given("_key")?, self.here());
        let values: Vec<_> = self.own_values().collect();
        Some(SentForm {
            key: session.derive(&format!("key {here} {key}")),
            content: session.derive(&format!("content {here} {values:?}")),
            is_meant_again: self.flag(AGAIN),
        })
    }

    /// Waits for an earlier sending that is under way, since it may yet be refused.
    fn claim(&self, form: &SentForm) -> Result<Option<EarlierForm<Outcome>>> {
        let start = Instant::now();
        loop {
            match self.registry().claim_form(form)? {
                Some(EarlierForm { outcome: None, .. })
                    if start.elapsed() < self.app.options.patience =>
                {
                    std::thread::sleep(PAUSE);
                }
                earlier => return Ok(earlier),
            }
        }
    }

    fn repeated(&self, earlier: EarlierForm<Outcome>) -> Result {
        let EarlierForm { has_same_key, has_same_content, outcome } = earlier;
        let lead = match (&outcome, has_same_content) {
            (None, _) => "repeat-unsure",
            (Some(_), true) => "repeat-same",
            (Some(_), false) => "repeat-changed",
        };
        let (location, notices) = outcome.map(|it| (it.location, it.notices)).unwrap_or_default();
        if let Some(location) = location.as_ref().filter(|_| has_same_key && has_same_content) {
            self.notices.replace(notices);
            return Ok(Reply::redirect(location));
        }
        let form = self.own_form();
        let page = self.page(t!(self, "repeat-title")).lead(t!(self, lead)).narrow();
        let page = page.render(form.wrap(html! {
            @for (name, value) in self.own_values() { (form.hidden(name, value)) }
            (form.hidden(AGAIN, true))
            @if location.is_none() && lead != "repeat-unsure" { p { (t!(self, "repeat-secret")) } }
            div.actions {
                @if let Some(location) = location { a.button href=(location) { (t!(self, "repeat-result")) } }
                button.quiet { (t!(self, "repeat-send")) }
            }
        }));
        Ok(page.status(StatusCode::CONFLICT))
    }
}
