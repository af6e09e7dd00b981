//! Notices: worded by templates, queued with the change that they announce, and sent by SMTP.

mod delivery;
mod outbox;
mod relay;
mod smtp;
mod stationery;
mod templates;
mod wording;

use serde::{Deserialize, Serialize};

pub use delivery::Delivery;
pub(crate) use outbox::{
    Letter, cancel_about, cancel_links, last_invitation, notices_where, queue, queue_on,
};
pub use outbox::{Notice, NoticeId, NoticeState};
pub use smtp::Mailer;
pub(crate) use stationery::Stationery;
pub use templates::{Template, TemplateText};
pub(crate) use wording::NO_TITLE;
pub use wording::NoticeKind;

use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::settings::{self, Setting};
use crate::{Actor, Registry, Result, text};

/// Where people reach the pages.
#[derive(Serialize, Deserialize)]
struct PublicAddress(Option<String>);

impl Setting for PublicAddress {
    const NAME: &str = "public-address";
}

fn public_address(tx: &Tx) -> Result<Option<String>> {
    Ok(settings::get(tx)?.and_then(|PublicAddress(address)| address))
}

/// The address of one of the pages. It is empty if the registry has no public address.
pub(crate) fn link(tx: &Tx, path: &str) -> Result<String> {
    Ok(public_address(tx)?.map(|address| address + path).unwrap_or_default())
}

/// An address that mail can be sent to.
pub(crate) fn email(field: &'static str, address: &str) -> Result<String> {
    let address = text::line(field, address)?;
    if address.parse::<lettre::Address>().is_ok() {
        return Ok(address);
    }
    let refusal = refusal!(
        Invalid,
        "bad-email",
        "\"{address}\" is not an email address; write one, such as name@example.org",
        address = address
    );
    Err(refusal.at(field))
}

/// An address as browsers and mail servers send it: `anna@xn--bk-5ja.is` for `anna@bók.is`.
pub(crate) fn in_punycode(address: &str) -> String {
    let parts = address.rsplit_once('@').filter(|(_, domain)| !domain.is_ascii());
    let converted = parts
        .and_then(|(user, domain)| Some(format!("{user}@{}", idna::domain_to_ascii(domain).ok()?)));
    converted.unwrap_or_else(|| address.to_owned())
}

/// The reverse of [`in_punycode`].
pub(crate) fn in_unicode(address: &str) -> String {
    match address.rsplit_once('@') {
        Some((user, domain)) => format!("{user}@{}", idna::domain_to_unicode(domain).0),
        None => address.to_owned(),
    }
}

impl Registry {
    /// What links in notices start with, such as `https://isbn.example.org`.
    pub fn public_address(&self) -> Result<Option<String>> {
        self.db.read(public_address)
    }

    pub fn set_public_address(&self, actor: &Actor, address: Option<&str>) -> Result<()> {
        actor.require(Need::Administer)?;
        let address = text::web_address("address", address)?;
        let address = address.map(|address| address.trim_end_matches('/').to_owned());
        // Looking first lets a server start while another writer has the lock.
        if self.public_address()? == address {
            return Ok(());
        }
        self.db.write(|tx| {
            // Another server may have set it meanwhile.
            if public_address(tx)? == address {
                return Ok(());
            }
            settings::put(tx, actor, &PublicAddress(address))
        })
    }
}

/// A number as it is printed, such as `ISBN 978-0-571-08989-5`.
pub(crate) fn labelled(tx: &crate::db::Tx, number: bookland_id::Number) -> String {
    format!("{} {}", number.scheme().label(), number.hyphenated_with(tx.ranges()))
}
