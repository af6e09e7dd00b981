//! One writer over the export formats.

use std::fmt;
use std::io::Write;
use std::str::FromStr;

use bookland_id::{Number, Ranges};
use bookland_record::Record;
use jiff::Timestamp;

use super::table::TableWriter;
use super::{marc, onix};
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
        }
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
    /// When it is sent.
    pub sent: Timestamp,
    /// The range data that numbers are hyphenated by.
    pub ranges: Ranges<'a>,
}

impl<'a> WriteOptions<'a> {
    /// Options for a file that is sent now.
    pub fn new(sender: impl Into<String>, ranges: Ranges<'a>) -> Self {
        Self { sender: sender.into(), sent: Timestamp::now(), ranges }
    }

    pub(super) fn day(&self) -> jiff::civil::Date {
        jiff::tz::Offset::UTC.to_datetime(self.sent).date()
    }
}

/// Streams records out. Call [`finish`](Self::finish) after the last.
pub struct Writer<'a, W: Write + Send>(Sink<'a, W>);

enum Sink<'a, W: Write + Send> {
    Onix(onix::Writer<'a, W>),
    Marc(marc::Writer<W>),
    Table(TableWriter<'a, W>),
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
        }))
    }

    /// Writes one record. After an error of the kind [`Limit`](crate::ErrorKind::Limit), none of
    /// the record was written and the writer can go on.
    pub fn write(&mut self, record: &Record) -> Result<()> {
        match &mut self.0 {
            Sink::Onix(writer) => writer.write(numbered(record)?, record),
            Sink::Marc(writer) => writer.write(numbered(record)?, record),
            Sink::Table(writer) => writer.write(record),
        }
    }

    /// Tells the recipient to drop a record sent earlier. False if the format cannot say so.
    pub fn write_deletion(&mut self, record: &Record, reason: &str) -> Result<bool> {
        match &mut self.0 {
            Sink::Onix(writer) => writer.write_deletion(numbered(record)?, reason)?,
            Sink::Marc(writer) => writer.write_deletion(numbered(record)?, record)?,
            Sink::Table(_) => return Ok(false),
        }
        Ok(true)
    }

    /// Ends the file.
    pub fn finish(self) -> Result<()> {
        match self.0 {
            Sink::Onix(writer) => writer.finish(),
            Sink::Marc(writer) => writer.finish(),
            Sink::Table(writer) => writer.finish(),
        }
    }
}

fn numbered(record: &Record) -> Result<Number> {
    record.number.ok_or_else(|| Error::unsupported("a record needs a number to be sent"))
}
