//! One writer over the export formats.

use std::fmt;
use std::io::Write;
use std::str::FromStr;

use bookland_id::{Issn, Number, Ranges};
use bookland_record::{Recipient, Record};
use jiff::Timestamp;

use super::table::TableWriter;
use super::{Source, crossref, kbart, marc, onix};
use crate::{Error, Result};

/// What records can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// ONIX for Books 3.0, with reference names.
    Onix30,
    /// ONIX for Books 3.1, with reference names.
    Onix31,
    /// The part of ONIX 3.0 that holds the ISBN register's metadata (manual, section 8).
    Registration,
    /// MARC 21 as ISO 2709.
    Marc21,
    /// MARC 21 as XML.
    MarcXml,
    /// Comma-separated values.
    Csv,
    /// A workbook.
    Xlsx,
    /// A deposit of books' DOIs, in Crossref's schema 5.4.0.
    Crossref,
    /// A list of titles for libraries, as KBART phase II.
    Kbart,
}

impl ExportFormat {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Onix30,
        Self::Onix31,
        Self::Registration,
        Self::Marc21,
        Self::MarcXml,
        Self::Csv,
        Self::Xlsx,
        Self::Crossref,
        Self::Kbart,
    ];

    const fn facts(self) -> [&'static str; 4] {
        const WORKBOOK: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
        match self {
            Self::Onix30 => ["onix3.0", "ONIX 3.0", "xml", "application/xml"],
            Self::Onix31 => ["onix3.1", "ONIX 3.1", "xml", "application/xml"],
            Self::Registration => {
                ["registration", "ONIX for registration", "xml", "application/xml"]
            }
            Self::Marc21 => ["marc21", "MARC 21", "mrc", "application/marc"],
            Self::MarcXml => ["marcxml", "MARCXML", "xml", "application/marcxml+xml"],
            Self::Csv => ["csv", "CSV", "csv", "text/csv; charset=utf-8"],
            Self::Xlsx => ["xlsx", "XLSX", "xlsx", WORKBOOK],
            Self::Crossref => ["crossref", "Crossref deposit", "xml", "application/xml"],
            Self::Kbart => ["kbart", "KBART", "txt", "text/tab-separated-values; charset=utf-8"],
        }
    }

    /// What a recipient takes, unless another is asked for.
    pub fn usual_for(recipient: Recipient) -> Self {
        match recipient {
            Recipient::Crossref => Self::Crossref,
            Recipient::Kbart => Self::Kbart,
            _ => Self::Onix30,
        }
    }

    /// The only recipient that it is for. Such a file has an entry for each title, not each product.
    pub fn recipient(self) -> Option<Recipient> {
        [Recipient::Crossref, Recipient::Kbart].into_iter().find(|it| Self::usual_for(*it) == self)
    }

    /// Whether it is ONIX that says all that is known.
    pub fn is_full_onix(self) -> bool {
        matches!(self, Self::Onix30 | Self::Onix31)
    }

    /// The name on the command line and in addresses.
    pub const fn word(self) -> &'static str {
        self.facts()[0]
    }

    /// The name for people.
    pub const fn label(self) -> &'static str {
        self.facts()[1]
    }

    /// How a file's name ends, without the dot.
    pub const fn extension(self) -> &'static str {
        self.facts()[2]
    }

    /// The value for a `Content-Type` header.
    pub const fn media_type(self) -> &'static str {
        self.facts()[3]
    }
}

impl fmt::Display for ExportFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}

impl FromStr for ExportFormat {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let formats = || Self::ALL.iter().copied();
        formats().find(|format| format.word().eq_ignore_ascii_case(text)).ok_or_else(|| {
            let words = formats().map(Self::word).collect::<Vec<_>>().join(", ");
            Error::unsupported(format_args!("there is no format {text:?}; choose from {words}"))
        })
    }
}

/// What a file says of itself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WriteOptions<'a> {
    /// Who sends it.
    pub sender: String,
    /// Where the recipient can write back.
    pub email: Option<String>,
    /// Whose wishes ONIX is suited to.
    pub recipient: Option<Recipient>,
    /// Whether a sender's values may be moved or dropped to meet EDItEUR's strict rules.
    pub is_strict: bool,
    /// When it is sent.
    pub sent: Timestamp,
    /// The range data that numbers are hyphenated by.
    pub ranges: Ranges<'a>,
}

impl<'a> WriteOptions<'a> {
    /// Options for a file that is sent now.
    pub fn new(sender: impl Into<String>, ranges: Ranges<'a>) -> Self {
        let (sender, sent) = (sender.into(), Timestamp::now());
        Self { sender, email: None, recipient: None, is_strict: false, sent, ranges }
    }

    pub(super) fn day(&self) -> jiff::civil::Date {
        jiff::tz::Offset::UTC.to_datetime(self.sent).date()
    }
}

/// A record, with what else some formats want to know of it.
#[derive(Clone, Copy, Debug)]
pub struct Outgoing<'a> {
    /// What is to be said.
    pub record: &'a Record,
    /// What it has from the feed that it came in.
    pub source: Option<&'a Source>,
    /// Every form of its title, itself too.
    pub forms: &'a [Record],
    /// A serial's linking ISSN.
    pub issn_l: Option<Issn>,
}

impl<'a> Outgoing<'a> {
    /// A record of which nothing more is known.
    pub fn new(record: &'a Record) -> Self {
        Self { record, source: None, forms: std::slice::from_ref(record), issn_l: None }
    }
}

/// Streams records out. Call [`finish`](Self::finish) after the last.
pub struct Writer<'a, W: Write + Send>(Sink<'a, W>);

enum Sink<'a, W: Write + Send> {
    Onix(onix::Writer<'a, W>),
    Marc(marc::Writer<W>),
    Table(TableWriter<'a, W>),
    Crossref(crossref::Writer<W>),
    Kbart(kbart::Writer<W>),
}

impl<'a, W: Write + Send> Writer<'a, W> {
    /// Starts a file.
    pub fn new(out: W, format: ExportFormat, options: &WriteOptions<'a>) -> Result<Self> {
        Ok(Self(match format {
            ExportFormat::Onix30 | ExportFormat::Onix31 | ExportFormat::Registration => {
                Sink::Onix(onix::Writer::new(out, format, options)?)
            }
            ExportFormat::Marc21 => Sink::Marc(marc::Writer::iso2709(out, options)),
            ExportFormat::MarcXml => Sink::Marc(marc::Writer::xml(out, options)),
            ExportFormat::Csv => Sink::Table(TableWriter::csv(out, options.ranges)?),
            ExportFormat::Xlsx => Sink::Table(TableWriter::xlsx(out, options.ranges)?),
            ExportFormat::Crossref => Sink::Crossref(crossref::Writer::new(out, options)?),
            ExportFormat::Kbart => Sink::Kbart(kbart::Writer::new(out)),
        }))
    }

    /// Writes one record. After an error of the kind [`Limit`](crate::ErrorKind::Limit), none of
    /// the record was written and the writer can go on.
    pub fn write(&mut self, record: &Record) -> Result<()> {
        self.send(&Outgoing::new(record)).map(drop)
    }

    /// As [`write`](Self::write). Gives the names of any elements from its feed that are not valid.
    pub fn send(&mut self, sent: &Outgoing<'_>) -> Result<Vec<String>> {
        match &mut self.0 {
            Sink::Onix(writer) => return writer.write(numbered(sent.record)?, sent),
            Sink::Marc(writer) => writer.write(numbered(sent.record)?, sent)?,
            Sink::Table(writer) => writer.write(sent.record)?,
            Sink::Crossref(writer) => writer.write(sent)?,
            Sink::Kbart(writer) => writer.write(sent)?,
        }
        Ok(Vec::new())
    }

    /// Tells the recipient to drop a record sent earlier. False if the format cannot say so.
    pub fn write_deletion(&mut self, sent: &Outgoing<'_>, reason: &str) -> Result<bool> {
        match &mut self.0 {
            Sink::Onix(writer) => {
                writer.write_deletion(numbered(sent.record)?, sent.source, reason)?
            }
            Sink::Marc(writer) => writer.write_deletion(numbered(sent.record)?, sent)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Ends the file.
    pub fn finish(self) -> Result<()> {
        match self.0 {
            Sink::Onix(writer) => writer.finish(),
            Sink::Marc(writer) => writer.finish(),
            Sink::Table(writer) => writer.finish(),
            Sink::Crossref(writer) => writer.finish(),
            Sink::Kbart(writer) => writer.finish(),
        }
    }
}

fn numbered(record: &Record) -> Result<Number> {
    record.number.ok_or_else(|| Error::unsupported("a record needs a number to be sent"))
}
