//! One request, and what its handler gathers on the way to an answer.

use std::cell::{Cell, OnceCell, RefCell};
use std::sync::Arc;

use axum::http::request::Parts;
use axum::http::{HeaderMap, Method, StatusCode, Uri};
use bookland_id::Ranges;
use bookland_registry::accounts::{Secret, Site, User};
use bookland_registry::{Actor, Interest, Profile, Registry, RegistryKind, Role};

use super::input::Complaint;
use super::{Access, Failure, Params, Reply, Result, Tone, Upload, cookies};
use crate::server::{App, Client};

/// What the request's body held.
#[derive(Default)]
pub(crate) struct Sent {
    pub fields: Params,
    pub bytes: Vec<u8>,
    pub uploads: Vec<Upload>,
}

pub(crate) struct Visit {
    pub app: Arc<App>,
    /// Lost if the client goes away, so that its writes leave the queue.
    pub interest: Interest,
    registry: Registry,
    /// Whom to name to the registry: the user of the session or token, or a visitor.
    pub actor: Actor,
    pub user: Option<User>,
    pub site: Site,
    pub client: Client,
    pub sent: Sent,
    pub uri: Uri,
    pub(super) method: Method,
    pub(super) headers: HeaderMap,
    pub(super) segments: Params,
    pub(super) query: Params,
    pub(super) language: Cell<usize>,
    pub(super) problems: RefCell<Vec<Complaint>>,
    pub(super) is_stale: Cell<bool>,
    pub(super) notices: RefCell<Vec<(Tone, String)>>,
    pub(super) forms: Cell<usize>,
    pub(super) token: OnceCell<String>,
    added_headers: RefCell<Vec<(&'static str, String)>>,
}

impl Visit {
    pub(crate) fn new(app: Arc<App>, head: Parts, segments: Params, client: Client) -> Self {
        let interest = Interest::default();
        let visit = Self {
            registry: app.registry.waiting(app.options.patience, interest.clone()),
            interest,
            app,
            actor: Actor::visitor(),
            user: None,
            site: Site::default(),
            client,
            sent: Sent::default(),
            query: Params::parse(head.uri.query().unwrap_or_default().as_bytes()),
            uri: head.uri,
            method: head.method,
            headers: head.headers,
            segments,
            language: Cell::default(),
            problems: RefCell::default(),
            is_stale: Cell::default(),
            notices: RefCell::default(),
            forms: Cell::default(),
            token: OnceCell::new(),
            added_headers: RefCell::default(),
        };
        let (chosen, accepted) = (visit.cookie(cookies::LANGUAGE), visit.header("accept-language"));
        visit.language.set(visit.app.languages.negotiate(chosen, accepted));
        visit
    }

    /// Finds out who is asking. Pages know only sessions and the API only tokens, so another site
    /// cannot make a browser call the API as its user.
    pub(crate) fn identify(&mut self) -> Result<()> {
        self.site = self.registry().site()?;
        let holder = match (self.is_api(), self.header("authorization"), self.session()) {
            (true, "", _) | (false, _, None) => None,
            (false, _, Some(session)) => self.registry().session_holder(&session)?,
            (true, authorization, _) => {
                let bad = || Failure::new(StatusCode::UNAUTHORIZED, "bad-token");
                let bearer = authorization.split_once(' ');
                let bearer = bearer.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
                let secret = Secret::from(bearer.ok_or_else(bad)?.1);
                Some(self.registry().token_holder(&secret)?.ok_or_else(bad)?)
            }
        };
        if let Some((actor, user)) = holder {
            (self.actor, self.user) = (actor, Some(user));
        }
        Ok(())
    }

    pub(crate) fn admit(&self, access: Access) -> Result<()> {
        let least = match access {
            Access::Always => return Ok(()),
            _ if self.site.profile.is_none() => return Err(not_set_up()),
            Access::Applicant | Access::Staff if !self.is_agency() => {
                return Err(Failure::not_found());
            }
            Access::Public | Access::Applicant => return Ok(()),
            Access::SignedIn => Role::Editor,
            Access::Owner => Role::Owner,
            Access::Staff => Role::Staff,
            Access::Administrator => Role::Administrator,
        };
        if self.user()?.role >= least { Ok(()) } else { Err(Failure::forbidden()) }
    }

    pub(crate) fn can(&self, access: Access) -> bool {
        self.admit(access).is_ok()
    }

    pub(crate) fn registry(&self) -> &Registry {
        &self.registry
    }

    pub(crate) fn ranges(&self) -> Ranges<'static> {
        self.registry().ranges()
    }

    pub(crate) fn user(&self) -> Result<&User> {
        self.user.as_ref().ok_or_else(|| Failure::new(StatusCode::UNAUTHORIZED, "sign-in-needed"))
    }

    /// Whose registry this is.
    pub(crate) fn profile(&self) -> Result<&Profile> {
        self.site.profile.as_ref().ok_or_else(not_set_up)
    }

    pub(crate) fn is_agency(&self) -> bool {
        self.profile().is_ok_and(|profile| profile.kind == RegistryKind::Agency)
    }

    pub(crate) fn is_api(&self) -> bool {
        self.uri.path().starts_with("/api/")
    }

    pub(crate) fn is_post(&self) -> bool {
        self.method == Method::POST
    }

    /// A header's text; empty if there is none.
    pub(crate) fn header(&self, name: &str) -> &str {
        self.headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default()
    }

    /// This request's path and query.
    pub(crate) fn here(&self) -> String {
        self.uri.path_and_query().map_or("/", |address| address.as_str()).to_owned()
    }

    /// A path as an address that works from elsewhere. It never rests on the `Host` header.
    pub(crate) fn absolute(&self, path: &str) -> String {
        format!("{}{path}", self.app.url)
    }

    /// Where a handler ends that has changed something: says so, on the page at `path`.
    pub(crate) fn done(&self, text: String, path: &str) -> Result {
        self.notify(Tone::Good, text);
        Ok(Reply::redirect(path))
    }

    pub(crate) fn add_header(&self, name: &'static str, value: String) {
        self.added_headers.borrow_mut().push((name, value));
    }

    /// The reply with the cookies and headers that were set along the way.
    pub(crate) fn finish(&self, reply: Reply) -> Reply {
        if reply.status.is_redirection() {
            self.pass_on_notices();
        }
        let added = self.added_headers.take();
        added.iter().fold(reply, |reply, (name, value)| reply.header(name, value))
    }
}

fn not_set_up() -> Failure {
    Failure::new(StatusCode::SERVICE_UNAVAILABLE, "not-set-up")
}
