//! Handing one notice to a mail server.

use std::time::Duration;

use lettre::message::header::{ContentType, HeaderName, HeaderValue};
use lettre::message::{Mailbox, Message};
use lettre::transport::smtp;
use lettre::{SmtpTransport, Transport};

use super::Notice;
use crate::Result;
use crate::error::refusal;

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

impl Mailer {
    /// `url` is `smtps://user:password@host`, `smtp://host:587?tls=required` or `smtp://host:25`.
    pub fn new(url: &str, from: &str) -> Result<Self> {
        // The URL may hold a password, so it is never repeated.
        let builder = SmtpTransport::from_url(url.trim()).map_err(|cause| {
            refusal!(
                Invalid,
                "smtp-url",
                "the mail server's URL cannot be used ({cause}); write it as \
                 smtps://user:password@host or smtp://host:587?tls=required",
                cause = cause
            )
        })?;
        let from = from.trim().parse().map_err(|_| {
            refusal!(
                Invalid,
                "mail-sender",
                "\"{from}\" cannot be the sender of notices; set BOOKLAND_MAIL_FROM to an address \
                 such as Agency <isbn@example.org>",
                from = from
            )
        })?;
        Ok(Self { transport: builder.timeout(Some(TIMEOUT)).build(), from })
    }

    /// The server in `BOOKLAND_SMTP_URL`, if that is set, sending as `BOOKLAND_MAIL_FROM`.
    pub fn from_environment() -> Result<Option<Self>> {
        let variable = |name| std::env::var(name).ok().filter(|value| !value.trim().is_empty());
        let from = variable("BOOKLAND_MAIL_FROM").unwrap_or_default();
        variable("BOOKLAND_SMTP_URL").map(|url| Self::new(&url, &from)).transpose()
    }

    pub(super) fn send(&self, notice: &Notice) -> Result<(), Failure> {
        let message = self.compose(notice).map_err(Failure::Final)?;
        self.transport.send(&message).map(drop).map_err(classify)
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
