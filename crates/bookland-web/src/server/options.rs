use std::path::PathBuf;
use std::time::Duration;

use axum::http::Uri;
use bookland_registry::mail::Mailer;

use super::{Network, Provider};

/// How a [`Server`](super::Server) behaves.
#[non_exhaustive]
pub struct Options {
    /// Where people reach the server, if not at the address that it listens on. With `https`,
    /// cookies are marked `Secure`.
    pub public_url: Option<String>,
    /// Proxies whose `X-Forwarded-For` and `X-Forwarded-Proto` are believed.
    pub trusted_proxies: Vec<Network>,
    /// A folder of Fluent files, each named after its language.
    pub languages: Option<PathBuf>,
    /// The largest file that a user may send, in bytes.
    pub max_upload: u64,
    /// The largest file that someone without an account may send, in bytes.
    pub max_public_upload: u64,
    /// Without one, notices wait in the outbox.
    pub mailer: Option<Mailer>,
    /// An OpenID provider at which people can sign in, beside their passwords.
    pub provider: Option<Provider>,
    /// Logs warnings and errors, and not every request.
    pub quiet: bool,
    /// Turns the limits on each client's requests off, for a proxy that has its own.
    pub no_rate_limits: bool,
    /// How long a request waits for others' changes before it is answered with 503.
    pub patience: Duration,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            public_url: None,
            trusted_proxies: Vec::new(),
            languages: None,
            max_upload: 200_000_000,
            max_public_upload: 20_000_000,
            mailer: None,
            provider: None,
            quiet: false,
            no_rate_limits: false,
            patience: Duration::from_secs(30),
        }
    }
}

/// A URL that is only a scheme and a host, without its last slash.
pub(super) fn origin(url: &str) -> Option<String> {
    let uri: Uri = url.trim().parse().ok()?;
    let scheme = uri.scheme_str().filter(|scheme| matches!(*scheme, "http" | "https"))?;
    let authority = uri.authority().filter(|_| uri.path() == "/" && uri.query().is_none())?;
    Some(format!("{scheme}://{authority}"))
}

pub(super) fn is_local(url: &str) -> bool {
    ["http://127.", "http://localhost:", "http://[::1]"].iter().any(|start| url.starts_with(start))
}
