//! Library catalogues that answer SRU with MARC, MODS or Dublin Core.

use bookland_formats::input::{Format, Input};
use bookland_formats::xml;
use bookland_id::{Number, Scheme};
use url::Url;

use crate::answer::Failure;
use crate::http::Client;
use crate::{Answer, Status, records};

const PAGE: u64 = 10;
const PAGES: u64 = 5;
/// Stands for the number in a query.
const NUMBER: &str = "{isbn}";

/// How one catalogue is asked.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    version: &'static str,
    schema: Option<&'static str>,
    isbn: &'static str,
    issn: &'static str,
    ismn: Option<&'static str>,
    pub credit: Option<&'static str>,
}

pub(crate) const BATH: Dialect = Dialect {
    version: "1.1",
    schema: Some("marcxml"),
    isbn: "bath.isbn={isbn}",
    issn: "bath.issn={isbn}",
    ismn: None,
    credit: None,
};
pub(crate) const DNB: Dialect = Dialect {
    schema: Some("MARC21-xml"),
    isbn: "num={isbn}",
    issn: "num={isbn}",
    ismn: Some("num={isbn}"),
    ..BATH
};
pub(crate) const K10PLUS: Dialect =
    Dialect { isbn: "pica.isb={isbn}", issn: "pica.iss={isbn}", ..BATH };
pub(crate) const BNF: Dialect = Dialect {
    version: "1.2",
    schema: None,
    isbn: "bib.isbn all \"{isbn}\"",
    issn: "bib.issn all \"{isbn}\"",
    ismn: Some("bib.ismn all \"{isbn}\""),
    credit: Some("Source: Bibliothèque nationale de France"),
};

impl Dialect {
    fn query(&self, scheme: Scheme) -> Option<&'static str> {
        match scheme {
            Scheme::Isbn => Some(self.isbn),
            Scheme::Issn => Some(self.issn),
            Scheme::Ismn => self.ismn,
        }
    }

    pub fn has(&self, scheme: Scheme) -> bool {
        self.query(scheme).is_some()
    }

    /// What the user's address says already comes before the usual.
    fn address(&self, base: &Url, scheme: Scheme, written: &str, start: u64) -> Url {
        let given = base.query_pairs().filter(|(name, value)| {
            name != "startRecord" && (name != "query" || value.contains(NUMBER))
        });
        let mut pairs: Vec<_> =
            given.map(|(name, value)| (name.into_owned(), value.into_owned())).collect();
        let usual = [
            ("operation", Some("searchRetrieve".to_owned())),
            ("version", Some(self.version.to_owned())),
            ("query", self.query(scheme).map(str::to_owned)),
            ("recordSchema", self.schema.map(str::to_owned)),
            ("maximumRecords", Some(PAGE.to_string())),
            ("startRecord", Some(start.to_string())),
        ];
        for (name, value) in usual {
            if pairs.iter().all(|(known, _)| known != name) {
                pairs.extend(value.map(|value| (name.to_owned(), value)));
            }
        }
        let mut address = base.clone();
        address
            .query_pairs_mut()
            .clear()
            .extend_pairs(pairs.iter().map(|(name, value)| (name, value.replace(NUMBER, written))));
        // Not every server reads a plus as a space.
        let query = address.query().map(|it| it.replace('+', "%20"));
        address.set_query(query.as_deref());
        address
    }
}

/// What an answer says besides its records.
#[derive(Default)]
struct Envelope {
    count: Option<u64>,
    next: Option<u64>,
    diagnostic: Option<String>,
}

fn envelope(body: &[u8]) -> Result<Envelope, bookland_formats::Error> {
    let mut reader = xml::Reader::new(Input::from_bytes("its answer", body.to_vec())?);
    let mut envelope = Envelope::default();
    while let Some(tree) = reader
        .next_tree(|it| matches!(it, b"numberOfRecords" | b"nextRecordPosition" | b"diagnostic"))?
    {
        let element = tree.root();
        let part = |name| {
            element.children().find(|it| it.name() == name).map(|it| it.markup().into_owned())
        };
        match element.name() {
            "numberOfRecords" => envelope.count = element.markup().parse().ok(),
            "nextRecordPosition" => envelope.next = element.markup().parse().ok(),
            // Some say of an empty result that its first record is out of range.
            _ if envelope.count == Some(0)
                && part("uri").is_some_and(|it| it.ends_with("/1/61")) => {}
            _ => {
                envelope.diagnostic =
                    part("message").or(part("details")).or(part("uri")).or(Some(String::new()))
            }
        }
    }
    Ok(envelope)
}

pub(crate) fn is_answer(body: &[u8]) -> bool {
    envelope(body).is_ok_and(|it| it.count.is_some() || it.diagnostic.is_some())
}

pub(crate) fn first_address(client: &Client, number: Number) -> Url {
    BATH.address(&client.base, Scheme::Isbn, &number.compact(), 1)
}

pub(crate) fn find(
    client: &mut Client,
    dialect: &Dialect,
    number: Number,
) -> Result<Answer, Failure> {
    let mut answer = Answer::not_found(number);
    for written in records::spellings(number) {
        let mut start = 1;
        for page in 1..=PAGES {
            let reply =
                client.get(dialect.address(&client.base, number.scheme(), &written, start))?;
            let read = read_page(reply.success()?, number, &mut answer);
            if answer.status == Status::Found {
                return Ok(answer);
            }
            // One has been seen to name a next record after the last.
            let Some(next) = read?.filter(|next| *next > start) else { break };
            if page == PAGES {
                return Err(Failure::new(format!(
                    "it has more than {} records for the number, and none of those is the book",
                    next - 1
                )));
            }
            start = next;
        }
    }
    Ok(answer)
}

/// Adds a page's records to `answer`, and gives the position of the next.
fn read_page(body: &[u8], number: Number, answer: &mut Answer) -> Result<Option<u64>, Failure> {
    let Envelope { count, next, diagnostic } = envelope(body).map_err(Failure::new)?;
    let input = Input::from_bytes("its answer", body.to_vec()).map_err(Failure::new)?;
    let mut is_whole = count == Some(0);
    if matches!(input.format(), Format::MarcXml | Format::Mods | Format::DublinCore) {
        let read = records::read(input, |record| {
            record.answer(number).into_iter().for_each(|it| answer.add(it));
            Ok(())
        });
        let summary = read.map_err(Failure::new)?;
        is_whole |= summary.counts.broken == 0 && summary.records > 0;
    }
    match (diagnostic, count) {
        (Some(said), _) => Err(Failure::new(format!(
            "it reports an error: {}",
            said.chars().take(200).collect::<String>()
        ))),
        (_, None) => Err(Failure::new("its answer is not SRU; check the address")),
        _ if !is_whole => Err(Failure::new(
            "its answer is cut off, or its records are not MARCXML, MODS or Dublin Core",
        )),
        (_, Some(count)) => Ok(next.filter(|next| *next <= count)),
    }
}
