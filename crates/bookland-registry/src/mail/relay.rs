//! Reaching the mail server that a URL names, and logging in.

use std::fmt::Display;
use std::net::IpAddr;
use std::path::Path;
use std::time::Duration;

use lettre::transport::smtp::authentication::{Credentials, DEFAULT_MECHANISMS};
use lettre::transport::smtp::client::{Certificate, SmtpConnection, Tls, TlsParameters};
use lettre::transport::smtp::extension::ClientId;
use lettre::transport::smtp::{self, SMTP_PORT, SUBMISSION_PORT, SUBMISSIONS_PORT};
use percent_encoding::percent_decode_str;
use url::Url;

use crate::error::refusal;
use crate::{Error, Result};

/// For each answer of the server's.
const TIMEOUT: Duration = Duration::from_secs(30);

pub(super) struct Relay {
    host: String,
    port: u16,
    tls: Tls,
    own_name: ClientId,
    login: Option<Credentials>,
}

/// The URL may hold a password, so it is never repeated.
fn bad_url(cause: impl Display) -> Error {
    refusal!(
        Invalid,
        "smtp-url",
        "the mail server's URL cannot be used ({cause}); write it as \
         smtps://user:password@host or smtp://host:587?tls=required",
        cause = cause
    )
}

/// The public authorities, and those in `file`.
fn trusting(host: &str, file: Option<&Path>) -> Result<TlsParameters> {
    let mut parameters = TlsParameters::builder(host.to_owned());
    if let Some(file) = file {
        let unusable = |cause: &dyn Display| {
            Error::storage(format!("cannot read certificates from {}: {cause}", file.display()))
        };
        let pem = std::fs::read_to_string(file).map_err(|cause| unusable(&cause))?;
        if !pem.contains("BEGIN CERTIFICATE") {
            return Err(unusable(&"it holds none in PEM form"));
        }
        let certificates =
            Certificate::from_pem(pem.as_bytes()).map_err(|cause| unusable(&cause))?;
        parameters = parameters.add_root_certificate(certificates);
    }
    parameters.build().map_err(Error::storage)
}

fn tls_asked(url: &Url) -> Option<String> {
    url.query_pairs().find(|(name, _)| name == "tls").map(|(_, value)| value.into_owned())
}

/// How a URL asks for the connection to be secured; `None` for not at all. A password goes to
/// another machine only through TLS.
fn security(url: &Url) -> Option<fn(TlsParameters) -> Tls> {
    let host = url.host_str().unwrap_or_default();
    let is_local = host == "localhost" || host.parse().is_ok_and(|it: IpAddr| it.is_loopback());
    match tls_asked(url).as_deref() {
        _ if url.scheme() == "smtps" => Some(Tls::Wrapper),
        _ if url.password().is_some() && !is_local => Some(Tls::Required),
        Some("opportunistic") => Some(Tls::Opportunistic),
        Some(_) => Some(Tls::Required),
        None => None,
    }
}

impl Relay {
    /// `text` is `smtps://user:password@host`, `smtp://host:587?tls=required` or `smtp://host:25`.
    /// A path is the name by which to greet the server.
    pub fn new(text: &str, authorities: Option<&Path>) -> Result<Self> {
        let url = Url::parse(text).map_err(bad_url)?;
        // The login would be taken for the host, and the rest of the password sent to it.
        if [Some(url.path()), url.query(), url.fragment()]
            .iter()
            .flatten()
            .any(|it| it.contains('@'))
        {
            return Err(bad_url("in a password, write / as %2F, ? as %3F and # as %23"));
        }
        let host =
            url.host_str().ok_or_else(|| bad_url("it has no host"))?.trim_matches(['[', ']']);
        let usual_port = match (url.scheme(), tls_asked(&url).as_deref()) {
            ("smtps", _) => SUBMISSIONS_PORT,
            ("smtp", Some("required" | "opportunistic")) => SUBMISSION_PORT,
            ("smtp", None) => SMTP_PORT,
            _ => return Err(bad_url("its scheme or its tls is not known")),
        };
        let decoded = |text| percent_decode_str(text).decode_utf8_lossy().into_owned();
        Ok(Self {
            host: host.to_owned(),
            port: url.port().unwrap_or(usual_port),
            tls: security(&url)
                .map_or(Ok(Tls::None), |tls| trusting(host, authorities).map(tls))?,
            own_name: match url.path().trim_matches('/') {
                "" => ClientId::default(),
                name => ClientId::Domain(name.to_owned()),
            },
            login: url.password().map(|it| Credentials::new(decoded(url.username()), decoded(it))),
        })
    }

    pub fn connect(&self) -> Result<SmtpConnection, smtp::Error> {
        let Self { host, port, tls, own_name, login } = self;
        let wrapper = if let Tls::Wrapper(parameters) = tls { Some(parameters) } else { None };
        let mut connection =
            SmtpConnection::connect((&**host, *port), Some(TIMEOUT), own_name, wrapper, None)?;
        match tls {
            Tls::Opportunistic(_) if !connection.can_starttls() => {}
            Tls::Opportunistic(it) | Tls::Required(it) => connection.starttls(it, own_name)?,
            _ => {}
        }
        if let Some(login) = login {
            connection.auth(DEFAULT_MECHANISMS, login)?;
        }
        Ok(connection)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_password_leaves_this_machine_only_through_tls() {
        let secured = |url: &str| {
            let tls = security(&url.parse().unwrap())?(trusting("example.org", None).unwrap());
            Some(matches!(tls, Tls::Required(_) | Tls::Wrapper(_)))
        };
        assert_eq!(secured("smtp://user:secret@example.org"), Some(true));
        assert_eq!(secured("smtp://user:secret@example.org?tls=opportunistic"), Some(true));
        assert_eq!(secured("smtp://example.org?tls=opportunistic"), Some(false));
        assert_eq!(secured("smtp://user:secret@127.0.0.1"), None);
        assert_eq!(secured("smtp://example.org"), None);
    }

    #[test]
    fn a_password_that_breaks_the_url_is_refused_and_not_repeated() {
        for password in ["12/secret", "12?secret", "12#secret", "sec/ret"] {
            let url = format!("smtps://user:{password}@example.org");
            let refusal = Relay::new(&url, None).err().unwrap().to_string();
            assert!(refusal.contains("cannot be used") && !refusal.contains("ret"), "{refusal}");
        }
    }
}
