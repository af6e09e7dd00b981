//! Small ONIX feeds, and importing them.

use bookland_formats::input::Input;
use bookland_id::{Number, Scheme};
use bookland_record::Record;
use bookland_registry::{Import, Imported};

use crate::press::Press;

/// The number with this publication element under 978-0-571.
pub fn ours(publication: u64) -> Number {
    Number::from_body(Scheme::Isbn, 978_057_100_000 + publication).unwrap()
}

pub fn identifier(number: Number) -> String {
    format!(
        "<ProductIdentifier><ProductIDType>15</ProductIDType><IDValue>{number}</IDValue></ProductIdentifier>"
    )
}

pub fn product(notification: &str, number: Option<Number>, blocks: &str) -> String {
    let identifier = number.map(identifier).unwrap_or_default();
    format!(
        "<Product><NotificationType>{notification}</NotificationType>{identifier}{blocks}</Product>"
    )
}

pub fn described(title: &str, form: &str, more: &str) -> String {
    format!(
        "<DescriptiveDetail><ProductForm>{form}</ProductForm><TitleDetail><TitleElement>\
         <TitleElementLevel>01</TitleElementLevel><TitleText>{title}</TitleText>\
         </TitleElement></TitleDetail>{more}</DescriptiveDetail>"
    )
}

pub fn published(imprint: &str, date: &str) -> String {
    format!(
        "<PublishingDetail><Imprint><ImprintName>{imprint}</ImprintName></Imprint><PublishingDate>\
         <PublishingDateRole>01</PublishingDateRole><Date>{date}</Date></PublishingDate></PublishingDetail>"
    )
}

pub fn paperback(publication: u64, title: &str) -> String {
    product("03", Some(ours(publication)), &described(title, "BC", ""))
}

pub fn message(products: &[String]) -> Input {
    let feed = format!("<ONIXMessage release='3.0'>{}</ONIXMessage>", products.concat());
    Input::from_bytes("feed.xml", feed).unwrap()
}

/// Each line's problem's code, or else its verdict.
pub fn verdicts(lines: &[Imported]) -> Vec<String> {
    let verdict = |line: &Imported| {
        line.problem.as_ref().map_or(line.status.to_string(), |it| it.code.clone())
    };
    lines.iter().map(verdict).collect()
}

impl Press {
    pub fn import_with(&self, input: Input, import: &Import) -> Vec<Imported> {
        let mut lines = Vec::new();
        let summary = self.registry.import(&self.actor, input, import, |line| lines.push(line));
        assert_eq!(summary.unwrap().records(), lines.len() as u64);
        lines
    }

    pub fn import(&self, products: &[String]) -> Vec<String> {
        verdicts(&self.import_with(message(products), &Import::default()))
    }

    pub fn record(&self, number: Number) -> Record {
        self.registry.entry(&self.actor, number).unwrap().record.unwrap()
    }

    /// The newest event, which any change replaces.
    pub fn last_event(&self) -> bookland_registry::EventId {
        self.registry.events(&self.actor, None, Default::default()).unwrap().items[0].id
    }
}
