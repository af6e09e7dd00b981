//! A server without a socket, and browsers and programs that call it.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::net::IpAddr;
use std::sync::Arc;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::{HeaderMap, Request};
use bookland_registry::accounts::{NewToken, NewUser, Secret};
use bookland_registry::testing::Scratch;
use bookland_registry::{
    Actor, Profile, RegistrantId, Registry, RegistryKind, Role, Scope, UserId,
};
use hyper::service::Service;
use hyper_util::service::TowerToHyperService;
use serde_json::Value;
use tokio::runtime::Runtime;

use crate::Options;
use crate::server::{App, router};

pub(super) const PASSWORD: &str = "a long enough password";

pub(super) struct Site {
    runtime: Runtime,
    router: Router,
    pub registry: Registry,
    pub scratch: Scratch,
}

/// Someone with an account.
pub(super) struct Person {
    pub id: UserId,
    pub email: String,
    session: Secret,
}

impl Site {
    /// A registry that is not set up yet.
    pub fn blank(options: Options) -> Self {
        let scratch = Scratch::new().unwrap();
        let registry = scratch.open().unwrap();
        let url = options.public_url.clone().unwrap_or_else(|| "http://localhost".to_owned());
        let app = Arc::new(App::new(registry.clone(), options, url).unwrap());
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        Self { runtime, router: router(&app), registry, scratch }
    }

    pub fn new(kind: RegistryKind, options: Options) -> Self {
        let site = Self::blank(options);
        let name = if kind == RegistryKind::Agency { "Example Agency" } else { "Example Press" };
        let profile = Profile { kind, name: name.to_owned(), country: "GB".parse().unwrap() };
        site.registry.set_up(&Actor::operator(), &profile).unwrap();
        site
    }

    pub fn publisher() -> Self {
        Self::new(RegistryKind::Publisher, Options::default())
    }

    pub fn agency() -> Self {
        Self::new(RegistryKind::Agency, Options::default())
    }

    /// An account with [`PASSWORD`], whose address is the name at example.org.
    pub fn person(&self, name: &str, role: Role, registrant: Option<RegistrantId>) -> Person {
        let email = format!("{}@example.org", name.to_lowercase().replace(' ', "."));
        let mut new = NewUser::new(&email, name, role);
        new.registrant = registrant;
        let link = self.registry.invite(&Actor::operator(), &new).unwrap();
        let session = self.registry.use_link(&link.secret, PASSWORD).unwrap();
        Person { id: link.user.id, email, session }
    }

    pub fn visitor(&self) -> Browser<'_> {
        Browser { site: self, cookies: RefCell::default(), token: None }
    }

    pub fn signed_in(&self, person: &Person) -> Browser<'_> {
        let browser = self.visitor();
        let session = person.session.reveal().to_owned();
        browser.cookies.borrow_mut().insert("bookland_session".to_owned(), session);
        browser
    }

    pub fn with_token(&self, person: &Person, scope: Scope) -> Browser<'_> {
        let new = NewToken::new("test", scope);
        let (_, secret) = self.registry.add_token(&Actor::operator(), person.id, &new).unwrap();
        Browser { token: Some(secret.reveal().to_owned()), ..self.visitor() }
    }
}

/// A request. A form gets its CSRF token by itself, unless it brings its own `_token`.
#[derive(Clone, Default)]
pub(super) struct Call {
    pub method: String,
    pub path: String,
    fields: Vec<(String, String)>,
    headers: Vec<(String, String)>,
    json: Option<String>,
    files: Vec<(&'static str, String, Vec<u8>)>,
}

impl Call {
    /// From a line such as `"POST /blocks"`.
    pub fn new(line: impl AsRef<str>) -> Self {
        let (method, path) = line.as_ref().split_once(' ').unwrap();
        Self { method: method.to_owned(), path: path.to_owned(), ..Self::default() }
    }

    /// Puts a value in the place of the path's next `{name}`.
    pub fn at(mut self, value: impl ToString) -> Self {
        let (start, end) = (self.path.find('{').unwrap(), self.path.find('}').unwrap());
        self.path.replace_range(start..=end, &value.to_string());
        self
    }

    pub fn query(mut self, name: &str, value: impl ToString) -> Self {
        let joint = if self.path.contains('?') { '&' } else { '?' };
        self.path += &format!("{joint}{name}={}", crate::kit::encoded(&value.to_string()));
        self
    }

    pub fn form(mut self, fields: &[(&str, &str)]) -> Self {
        self.fields
            .extend(fields.iter().map(|(name, value)| (name.to_string(), value.to_string())));
        self
    }

    pub fn json(self, json: impl ToString) -> Self {
        Self { json: Some(json.to_string()), ..self }
    }

    /// A form's file, or an API call's body.
    pub fn file(self, name: &str, content: impl Into<Vec<u8>>) -> Self {
        self.part("file", name, content)
    }

    pub fn part(mut self, part: &'static str, name: &str, content: impl Into<Vec<u8>>) -> Self {
        self.files.push((part, name.to_owned(), content.into()));
        self
    }

    pub fn header(mut self, name: &str, value: impl ToString) -> Self {
        self.headers.push((name.to_owned(), value.to_string()));
        self
    }

    fn body(&self) -> (&'static str, Vec<u8>) {
        match (&self.json, &self.files[..]) {
            (Some(json), _) => ("application/json", json.clone().into_bytes()),
            (_, [("file", _, file)]) if self.path.starts_with("/api/") => {
                ("application/octet-stream", file.clone())
            }
            (_, [_, ..]) => {
                let head = |name: &str| {
                    format!("--cut\r\nContent-Disposition: form-data; name=\"{name}\"")
                };
                let field =
                    |(name, value): &(String, String)| format!("{}\r\n\r\n{value}\r\n", head(name));
                let mut body = self.fields.iter().map(field).collect::<String>().into_bytes();
                for (part, name, file) in &self.files {
                    let start = format!("{}; filename=\"{name}\"\r\n\r\n", head(part));
                    body.extend([start.as_bytes(), file, b"\r\n"].concat());
                }
                body.extend(b"--cut--\r\n");
                ("multipart/form-data; boundary=cut", body)
            }
            _ => {
                let mut form = form_urlencoded::Serializer::new(String::new());
                let encoded = form.extend_pairs(&self.fields).finish();
                ("application/x-www-form-urlencoded", encoded.into_bytes())
            }
        }
    }
}

/// A browser with its cookies, or a program with its token.
pub(super) struct Browser<'a> {
    site: &'a Site,
    cookies: RefCell<BTreeMap<String, String>>,
    token: Option<String>,
}

impl Browser<'_> {
    pub fn get(&self, path: &str) -> Answer {
        self.send(Call::new(format!("GET {path}")))
    }

    pub fn post(&self, path: &str, fields: &[(&str, &str)]) -> Answer {
        self.send(Call::new(format!("POST {path}")).form(fields))
    }

    /// The page at the end of an answer's redirects, of which there must be one.
    #[track_caller]
    pub fn follow(&self, answer: Answer) -> Answer {
        let next = self.get(answer.is(303).header("location"));
        if next.status == 303 { self.follow(next) } else { next }
    }

    pub fn send(&self, mut call: Call) -> Answer {
        let is_form = call.method == "POST" && !call.path.starts_with("/api/");
        if is_form && call.fields.iter().all(|(name, _)| name != "_token") {
            let mut cookies = self.cookies.borrow_mut();
            let session = cookies.entry("bookland_session".to_owned()).or_insert("new".to_owned());
            let token = Secret::from(session.as_str()).derive("form");
            call.fields.insert(0, ("_token".to_owned(), token.reveal().to_owned()));
        }
        let (media_type, body) = call.body();
        let cookies: Vec<_> =
            self.cookies.borrow().iter().map(|(a, b)| format!("{a}={b}")).collect();
        let mut request = Request::builder()
            .method(call.method.as_str())
            .uri(&call.path)
            .extension(IpAddr::from([192, 0, 2, 1]))
            .header("content-type", media_type)
            .header("cookie", cookies.join("; "));
        if let Some(token) = &self.token {
            request = request.header("authorization", format!("Bearer {token}"));
        }
        for (name, value) in &call.headers {
            request = request.header(name, value);
        }
        let service = TowerToHyperService::new(self.site.router.clone());
        let answer = self.site.runtime.block_on(async {
            let response = service.call(request.body(Body::from(body)).unwrap()).await.unwrap();
            let (head, body) = response.into_parts();
            let bytes = to_bytes(body, usize::MAX).await.unwrap().to_vec();
            let text = String::from_utf8_lossy(&bytes).into_owned();
            Answer { status: head.status.as_u16(), headers: head.headers, text, bytes }
        });
        for cookie in answer.headers.get_all("set-cookie") {
            let pair = cookie.to_str().unwrap().split(';').next().unwrap();
            match pair.split_once('=').unwrap() {
                (name, "") => self.cookies.borrow_mut().remove(name),
                (name, value) => self.cookies.borrow_mut().insert(name.into(), value.into()),
            };
        }
        answer
    }
}

pub(super) struct Answer {
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
    pub bytes: Vec<u8>,
}

impl Answer {
    /// A page's `<main>`, or all of any other answer.
    pub fn main(&self) -> &str {
        self.text.split_once("<main").map_or(&self.text, |(_, main)| main)
    }

    #[track_caller]
    pub fn is(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{}", self.main());
        self
    }

    #[track_caller]
    pub fn has(self, text: &str) -> Self {
        assert!(self.text.contains(text), "no {text:?} in {}", self.main());
        self
    }

    #[track_caller]
    pub fn lacks(self, text: &str) -> Self {
        assert!(!self.text.contains(text), "{text:?} is in {}", self.main());
        self
    }

    /// The form's field `name` has a problem beside it that mentions `text`.
    #[track_caller]
    pub fn faults(self, name: &str, text: &str) -> Self {
        // A group's own tag names the problem's id before the problem does.
        let found = self.text.rsplit_once(&format!("-{name}-error\">"));
        let (_, rest) = found.unwrap_or_else(|| panic!("{name} has no problem in {}", self.main()));
        let problem = rest.split('<').next().unwrap();
        assert!(problem.contains(text), "{name} says {problem:?}");
        self
    }

    #[track_caller]
    pub fn between(&self, start: &str, end: &str) -> &str {
        let found = self.text.split_once(start).and_then(|(_, rest)| rest.split_once(end));
        found.unwrap_or_else(|| panic!("no {start:?} in {}", self.main())).0
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_slice(&self.bytes).unwrap_or_else(|_| panic!("not JSON: {}", self.main()))
    }
}
