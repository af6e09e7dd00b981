//! Handing one notice to a mail server.

use std::path::Path;

use lettre::Address;
use lettre::message::header::{ContentType, HeaderName, HeaderValue};
use lettre::message::{Mailbox, Message};
use lettre::transport::smtp;
use lettre::transport::smtp::client::SmtpConnection;
use lettre::transport::smtp::commands::{Data, Mail, Rcpt};
use lettre::transport::smtp::extension::{Extension, MailBodyParameter, MailParameter};

use super::Notice;
use super::relay::Relay;
use crate::Result;
use crate::error::refusal;

/// A mail server, and the address that notices come from.
pub struct Mailer {
    relay: Relay,
    from: Mailbox,
}

/// Why a notice was not accepted.
pub(super) enum Failure {
    /// This notice will never be accepted.
    Final(String),
    /// This notice may be accepted later.
    Later(String),
    /// No notice can be sent now: the server is away, or refuses our login or our address.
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
    fn new(url: &str, from: &str, authorities: Option<&Path>) -> Result<Self> {
        let relay = Relay::new(url.trim(), authorities)?;
        let from = mailbox(from).ok_or_else(|| {
            refusal!(
                Invalid,
                "mail-sender",
                "\"{from}\" cannot be the sender of notices; set BOOKLAND_MAIL_FROM to an address \
                 such as Agency <isbn@example.org>",
                from = from
            )
        })?;
        Ok(Self { relay, from })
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
        let to = notice.to.as_deref().unwrap_or_default();
        let to = in_ascii(to).ok_or_else(|| Failure::Final(format!("{to:?} is not an address")))?;
        let message = self.compose(notice, &to).map_err(Failure::Final)?.formatted();
        let mut connection = self.relay.connect().map_err(|it| Failure::Server(it.to_string()))?;
        let sent = self.hand_over(&mut connection, to, &message);
        connection.abort();
        sent
    }

    fn hand_over(
        &self,
        connection: &mut SmtpConnection,
        to: Address,
        message: &[u8],
    ) -> Result<(), Failure> {
        let (from, server) = (&self.from.email, connection.server_info());
        let mut options = Vec::new();
        if !(from.user().is_ascii() && to.user().is_ascii()) {
            if !server.supports_feature(Extension::SmtpUtfEight) {
                let cause = "the mail server takes only ASCII before an address's @";
                return Err(Failure::Later(cause.to_owned()));
            }
            options.push(MailParameter::SmtpUtfEight);
        }
        if !message.is_ascii() && server.supports_feature(Extension::EightBitMime) {
            options.push(MailParameter::Body(MailBodyParameter::EightBitMime));
        }
        let announced = connection.command(Mail::new(Some(from.clone()), options));
        announced.map_err(|error| refusing_sender(from, &error))?;
        let classify = |error| classify(&error, from, &to);
        connection.command(Rcpt::new(to.clone(), Vec::new())).map_err(classify)?;
        connection.command(Data).map_err(classify)?;
        connection.message(message).map(drop).map_err(classify)
    }

    fn compose(&self, notice: &Notice, to: &Address) -> Result<Message, String> {
        // A notice sent again after a crash keeps its id, so mail programs show it once.
        let queued = notice.queued_at.as_microsecond();
        let id = format!("<notice.{}.{queued}@{}>", notice.id, self.from.email.domain());
        let automatic = HeaderName::new_from_ascii_str("Auto-Submitted");
        Message::builder()
            .from(self.from.clone())
            .to(Mailbox::new(None, to.clone()))
            .subject(&notice.subject)
            .message_id(Some(id))
            .raw_header(HeaderValue::new(automatic, "auto-generated".to_owned()))
            .header(ContentType::TEXT_PLAIN)
            .body(notice.body.clone().unwrap_or_default())
            .map_err(|cause| cause.to_string())
    }
}

/// An address with its domain in punycode, which every mail server takes.
fn in_ascii(address: &str) -> Option<Address> {
    super::in_punycode(address.trim()).parse().ok()
}

/// `Name <address>`, or an address alone.
fn mailbox(text: &str) -> Option<Mailbox> {
    let address = text.rsplit('<').next()?.trim().trim_end_matches('>');
    text.replace(address, in_ascii(address)?.as_ref()).trim().parse().ok()
}

fn refusing_sender(from: &Address, error: &smtp::Error) -> Failure {
    Failure::Server(format!("the mail server does not send for {from}: {error}"))
}

/// Many servers put off refusing the sender until they have the recipient, or the message.
fn blames_sender(reply: &str, from: &str, to: &str) -> bool {
    const SIGNS: [&str; 7] =
        ["5.1.7", "5.1.8", "5.7.60", "sender", "relay access", "relaying", "not verified"];
    let reply = reply.to_lowercase();
    let names = |address: &str| reply.contains(&address.to_lowercase());
    let reply = reply.replace(&to.to_lowercase(), "");
    (names(from) && !names(to)) || SIGNS.iter().any(|sign| reply.contains(sign))
}

fn classify(error: &smtp::Error, from: &Address, to: &Address) -> Failure {
    let cause = error.to_string();
    match error.status().map(u16::from) {
        Some(_) if blames_sender(&cause, from.as_ref(), to.as_ref()) => {
            refusing_sender(from, error)
        }
        Some(501 | 550..=559) => Failure::Final(cause),
        Some(450..=452) => Failure::Later(cause),
        _ => Failure::Server(cause),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_domain_goes_in_punycode() {
        assert_eq!(in_ascii("anna@Bók.is").unwrap().to_string(), "anna@xn--bk-5ja.is");
        let sender = mailbox("Bókasafnið <isbn@bók.is>").unwrap();
        assert_eq!(sender.email.to_string(), "isbn@xn--bk-5ja.is");
        assert_eq!(sender.name.unwrap(), "Bókasafnið");
    }

    #[test]
    fn a_late_refusal_of_the_sender_is_not_held_against_the_notice() {
        let blames = |reply| blames_sender(reply, "isbn@example.org", "sender@example.com");
        assert!(blames("5.7.1 <isbn@example.org>: not owned by user office"));
        assert!(blames("5.7.60 SMTP; Client does not have permissions to send as this sender"));
        assert!(blames("5.7.1 <sender@example.com>: Relay access denied"));
        assert!(!blames("5.1.1 <sender@example.com>: Recipient address rejected: User unknown"));
    }
}
