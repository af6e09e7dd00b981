//! Handing one notice to a mail server.

use std::fmt::Display;
use std::net::IpAddr;
use std::path::Path;
use std::time::Duration;

use lettre::message::header::{ContentType, HeaderName, HeaderValue};
use lettre::message::{Mailbox, Message};
use lettre::transport::smtp::client::{Certificate, Tls, TlsParameters};
use lettre::transport::smtp::{self, SmtpTransportBuilder};
use lettre::{SmtpTransport, Transport};
use url::Url;

use super::Notice;
use crate::error::refusal;
use crate::{Error, Result};

const TIMEOUT: Duration = Duration::from_secs(30);

/// A mail server, and the address that notices come from.
pub struct Mailer {
    transport: SmtpTransport,
    from: Mailbox,
}

/// Why a notice was not accepted.
pub(super) enum Failure {
    /// This notice will never be accepted.
    Final(String),
    /// This notice may be accepted later.
    Later(String),
    /// No notice can be sent now: the server is away, or does not let us in.
    Server(String),
}

impl Failure {
    pub(super) fn cause(&self) -> &str {
        match self {
            Self::Final(cause) | Self::Later(cause) | Self::Server(cause) => cause,
        }
    }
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

/// How a URL asks for the connection to be secured; `None` for not at all. A password goes to
/// another machine only through TLS.
fn security(url: &Url) -> Option<fn(TlsParameters) -> Tls> {
    let host = url.host_str().unwrap_or_default();
    let is_local = host == "localhost" || host.parse().is_ok_and(|it: IpAddr| it.is_loopback());
    let asked = url.query_pairs().find(|(name, _)| name == "tls").map(|(_, value)| value);
    match asked.as_deref() {
        _ if url.scheme() == "smtps" => Some(Tls::Wrapper),
        _ if url.password().is_some() && !is_local => Some(Tls::Required),
        Some("opportunistic") => Some(Tls::Opportunistic),
        Some(_) => Some(Tls::Required),
        None => None,
    }
}

fn transport(text: &str, authorities: Option<&Path>) -> Result<SmtpTransportBuilder> {
    let url = Url::parse(text).map_err(bad_url)?;
    // The login would be taken for the host, and the rest of the password sent to it.
    if [Some(url.path()), url.query(), url.fragment()].iter().flatten().any(|it| it.contains('@')) {
        return Err(bad_url("in a password, write / as %2F, ? as %3F and # as %23"));
    }
    let builder = SmtpTransport::from_url(text).map_err(bad_url)?.timeout(Some(TIMEOUT));
    Ok(match security(&url) {
        Some(tls) => builder.tls(tls(trusting(url.host_str().unwrap_or_default(), authorities)?)),
        None => builder,
    })
}

impl Mailer {
    /// `url` is `smtps://user:password@host`, `smtp://host:587?tls=required` or `smtp://host:25`.
    fn new(url: &str, from: &str, authorities: Option<&Path>) -> Result<Self> {
        let transport = transport(url.trim(), authorities)?.build();
        let from = from.trim().parse().map_err(|_| {
            refusal!(
                Invalid,
                "mail-sender",
                "\"{from}\" cannot be the sender of notices; set BOOKLAND_MAIL_FROM to an address \
                 such as Agency <isbn@example.org>",
                from = from
            )
        })?;
        Ok(Self { transport, from })
    }

    /// The server in `BOOKLAND_SMTP_URL`, if that is set, sending as `BOOKLAND_MAIL_FROM`.
    /// `BOOKLAND_SMTP_CA_FILE` names further authorities that may vouch for it.
    pub fn from_environment() -> Result<Option<Self>> {
        let variable = |name| std::env::var(name).ok().filter(|value| !value.trim().is_empty());
        let from = variable("BOOKLAND_MAIL_FROM").unwrap_or_default();
        let authorities = variable("BOOKLAND_SMTP_CA_FILE");
        let authorities = authorities.as_deref().map(Path::new);
        variable("BOOKLAND_SMTP_URL").map(|url| Self::new(&url, &from, authorities)).transpose()
    }

    pub(super) fn send(&self, notice: &Notice) -> Result<(), Failure> {
        let message = self.compose(notice).map_err(Failure::Final)?;
        self.transport.send(&message).map(drop).map_err(|error| match classify(error) {
            // The same replies can refuse the greeting or the login, which is no fault of the notice.
            Failure::Final(cause) | Failure::Later(cause) if !self.lets_us_in() => {
                Failure::Server(cause)
            }
            failure => failure,
        })
    }

    fn lets_us_in(&self) -> bool {
        self.transport.test_connection().unwrap_or(false)
    }

    fn compose(&self, notice: &Notice) -> Result<Message, String> {
        let to = notice.to.as_deref().unwrap_or_default();
        let to = to.parse().map_err(|cause| format!("{to:?} is not an address: {cause}"))?;
        // A notice sent again after a crash keeps its id, so mail programs show it once.
        let queued = notice.queued_at.as_microsecond();
        let id = format!("<notice.{}.{queued}@{}>", notice.id, self.from.email.domain());
        let automatic = HeaderName::new_from_ascii_str("Auto-Submitted");
        Message::builder()
            .from(self.from.clone())
            .to(Mailbox::new(None, to))
            .subject(&notice.subject)
            .message_id(Some(id))
            .raw_header(HeaderValue::new(automatic, "auto-generated".to_owned()))
            .header(ContentType::TEXT_PLAIN)
            .body(notice.body.clone().unwrap_or_default())
            .map_err(|cause| cause.to_string())
    }
}

fn classify(error: smtp::Error) -> Failure {
    let cause = error.to_string();
    match error.status().map(u16::from) {
        Some(501 | 550..=559) => Failure::Final(cause),
        Some(450..=452) => Failure::Later(cause),
        // Such as an address in a script that this server does not take.
        None if error.is_client() => Failure::Later(cause),
        _ => Failure::Server(cause),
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
            let refusal = transport(&url, None).unwrap_err().to_string();
            assert!(refusal.contains("cannot be used") && !refusal.contains("ret"), "{refusal}");
        }
    }
}
