//! Why a request was not answered: a page for people, problem+json for programs.

use std::fmt::Display;

use axum::http::StatusCode;
use bookland_formats::{ErrorKind, Remedy};
use bookland_registry::agency::MAX_DOCUMENT_BYTES;
use bookland_registry::{Error, Ground, Message};
use maud::html;
use serde::Serialize;
use utoipa::ToSchema;

use super::text::sentence;
use super::{Reply, Visit, address, t};

pub(crate) type Result<T = Reply> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub(crate) struct Failure {
    pub status: StatusCode,
    pub field: Option<String>,
    reason: Box<Reason>,
}

#[derive(Debug)]
enum Reason {
    /// A code, whose text is the catalogue's `failure-CODE`.
    Known(&'static str),
    /// A code, and text that is ready to show.
    Worded(&'static str, String),
    Registry(Message),
}

/// A failure, as RFC 9457 describes it.
#[derive(Serialize, ToSchema)]
pub(crate) struct Problem {
    /// The name of the HTTP status.
    title: String,
    status: u16,
    /// A stable name for the cause, such as `not-found`.
    code: String,
    /// The cause and what to do next, for people.
    detail: String,
    /// The member or parameter to change, when one is at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<String>,
}

impl Failure {
    /// A failure whose text is the catalogue's `failure-CODE`.
    pub(crate) fn new(status: StatusCode, code: &'static str) -> Self {
        Self { status, field: None, reason: Box::new(Reason::Known(code)) }
    }

    pub(crate) fn worded(status: StatusCode, code: &'static str, text: impl Display) -> Self {
        let reason = Box::new(Reason::Worded(code, sentence(&text.to_string())));
        Self { status, field: None, reason }
    }

    /// Something in the request must change. Add [`Failure::at`] to say where.
    pub(crate) fn invalid(text: impl Display) -> Self {
        Self::worded(StatusCode::UNPROCESSABLE_ENTITY, "invalid", text)
    }

    pub(crate) fn not_found() -> Self {
        Self::new(StatusCode::NOT_FOUND, "not-found")
    }

    pub(crate) fn forbidden() -> Self {
        Self::new(StatusCode::FORBIDDEN, "forbidden")
    }

    pub(crate) fn busy() -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "busy")
    }

    pub(crate) fn unreachable() -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "database-unreachable")
    }

    /// A fault of the server's. The cause goes to the log and not to the visitor.
    pub(crate) fn internal(cause: impl Display) -> Self {
        tracing::error!("{cause}");
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "internal")
    }

    pub(crate) fn at(mut self, field: &str) -> Self {
        self.field = Some(field.to_owned());
        self
    }

    pub(crate) fn code(&self) -> &str {
        match &*self.reason {
            Reason::Known(code) | Reason::Worded(code, _) => code,
            Reason::Registry(message) => message.code(),
        }
    }

    pub(crate) fn text(&self, visit: &Visit) -> String {
        match &*self.reason {
            Reason::Known("too-many-files") => {
                t!(visit, "failure-too-many-files", most = super::MAX_FILES)
            }
            Reason::Known("document-too-large") => {
                t!(visit, "failure-document-too-large", megabytes = MAX_DOCUMENT_BYTES / 1_000_000)
            }
            Reason::Known("file-too-large") if !visit.sent.uploads.is_empty() => {
                t!(visit, "failure-files-too-large", megabytes = visit.max_upload() / 1_000_000)
            }
            Reason::Known("file-too-large") => {
                t!(visit, "failure-file-too-large", megabytes = visit.max_upload() / 1_000_000)
            }
            Reason::Known(code) => t!(visit, &format!("failure-{code}")),
            Reason::Worded(_, text) => text.clone(),
            Reason::Registry(message) => visit.say(message),
        }
    }

    /// Whether the form that caused this should be shown again, with what was typed.
    pub(crate) fn can_be_mended(&self) -> bool {
        matches!(self.status.as_u16(), 409 | 412 | 413 | 422 | 429)
            || matches!(self.code(), "form-expired" | "busy")
            || (self.status == StatusCode::NOT_FOUND && self.field.is_some())
    }

    pub(crate) fn reply(self, visit: &Visit) -> Reply {
        if visit.is_api() {
            return self.problem(visit);
        }
        if self.status == StatusCode::UNAUTHORIZED && visit.actor.user().is_none() {
            let here = visit.here();
            let query = if visit.is_post() { ("unsaved", "true") } else { ("next", &*here) };
            return Reply::redirect(&address("/sign-in", &[query]));
        }
        let heading = match self.status.as_u16() {
            404 => "failure-title-not-found",
            403 => "failure-title-forbidden",
            503 if self.code() == "not-set-up" => "failure-title-not-set-up",
            503 => "failure-title-later",
            500.. => "failure-title-internal",
            _ => "failure-title",
        };
        visit.forget_problems();
        let page = visit.page(t!(visit, heading)).lead(self.text(visit)).narrow();
        page.render(html! { a.button.quiet href="/" { (t!(visit, "go-home")) } })
            .status(self.status)
    }

    fn problem(self, visit: &Visit) -> Reply {
        let problem = Problem {
            title: self.status.canonical_reason().unwrap_or_default().to_owned(),
            status: self.status.as_u16(),
            code: self.code().to_owned(),
            detail: self.text(visit),
            field: self.field,
        };
        let body = serde_json::to_vec(&problem).unwrap_or_default();
        let reply = Reply::bytes("application/problem+json", body).status(self.status);
        match self.status {
            StatusCode::UNAUTHORIZED => reply.header("www-authenticate", "Bearer"),
            _ => reply,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let refusal = match error {
            Error::Refused(refusal) => *refusal,
            Error::File(cause) => return cause.into(),
            Error::Busy => return Self::busy(),
            Error::Unreachable(cause) => {
                tracing::error!("{cause}");
                return Self::unreachable();
            }
            other => return Self::internal(other),
        };
        let status = match refusal.ground {
            Ground::Invalid => StatusCode::UNPROCESSABLE_ENTITY,
            Ground::Conflict => StatusCode::CONFLICT,
            Ground::Stale => StatusCode::PRECONDITION_FAILED,
            Ground::NotFound => StatusCode::NOT_FOUND,
            Ground::Anonymous => StatusCode::UNAUTHORIZED,
            Ground::Forbidden => StatusCode::FORBIDDEN,
            Ground::Throttled => StatusCode::TOO_MANY_REQUESTS,
        };
        let reason = Box::new(Reason::Registry(refusal.message));
        Self { status, field: refusal.field.map(str::to_owned), reason }
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::internal(error)
    }
}

impl From<bookland_formats::Error> for Failure {
    fn from(error: bookland_formats::Error) -> Self {
        // A full disk is not the file's fault.
        if error.kind() == ErrorKind::Io {
            return Self::internal(error);
        }
        let remedy = match error.remedy() {
            Some(Remedy::NameColumn) => ". Name the column that has them",
            Some(_) => "; send a table, a list, or a MARC or ONIX file",
            None => "",
        };
        let text = format!("{error}{remedy}");
        Self::worded(StatusCode::UNPROCESSABLE_ENTITY, "unreadable-file", text).at("file")
    }
}
