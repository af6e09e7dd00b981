//! Writes records as ISO 2709 or MARCXML, in UTF-8.

use std::io::{self, Write};

use super::directory::{LONGEST_FIELD, LONGEST_RECORD};
use super::{
    Content, DELIMITER, END_OF_FIELD, END_OF_RECORD, Flavour, LEADER_LENGTH, Leader, Record, Tag,
};
use crate::xml::escape;

const XML_START: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
                         <collection xmlns=\"http://www.loc.gov/MARC21/slim\">\n";

/// Why a record was not written. After any but `Io`, none of it was, and the writer can go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// A field is over ISO 2709's 9,999 bytes.
    #[error("field {0} is over the 9,999 bytes that ISO 2709 allows; shorten it, or write MARCXML")]
    FieldTooLong(Tag),
    /// The record is over ISO 2709's 99,999 bytes.
    #[error("the record is over the 99,999 bytes that ISO 2709 allows; write MARCXML")]
    RecordTooLong,
}

/// Streams records out. Call [`finish`](Self::finish) after the last.
pub struct Writer<W> {
    out: W,
    xml: bool,
    started: bool,
}

impl<W: Write> Writer<W> {
    /// Writes the binary exchange format.
    pub fn iso2709(out: W) -> Self {
        Self { out, xml: false, started: false }
    }

    /// Writes one MARCXML collection.
    pub fn xml(out: W) -> Self {
        Self { out, xml: true, started: false }
    }

    /// Writes one record, with the leader's lengths and encoding set to match.
    pub fn write(&mut self, record: &Record) -> Result<(), WriteError> {
        let bytes = if self.xml { as_xml(record)? } else { as_iso2709(record)? };
        self.start()?;
        Ok(self.out.write_all(&bytes)?)
    }

    /// Ends the file and gives the output back.
    pub fn finish(mut self) -> io::Result<W> {
        self.start()?;
        if self.xml {
            self.out.write_all(b"</collection>\n")?;
        }
        self.out.flush()?;
        Ok(self.out)
    }

    fn start(&mut self) -> io::Result<()> {
        if self.xml && !std::mem::replace(&mut self.started, true) {
            self.out.write_all(XML_START.as_bytes())?;
        }
        Ok(())
    }
}

fn leader(record: &Record, length: usize, base: usize) -> Leader {
    let mut leader = record.leader.0;
    leader[..5].copy_from_slice(format!("{length:05}").as_bytes());
    leader[10..17].copy_from_slice(format!("22{base:05}").as_bytes());
    leader[20..23].copy_from_slice(b"450");
    if record.flavour() == Flavour::Marc21 {
        (leader[9], leader[23]) = (b'a', b'0');
    }
    Leader(leader)
}

/// Indicators and subfield codes have one byte each.
fn ascii(character: char) -> u8 {
    u8::try_from(character).ok().filter(u8::is_ascii_graphic).unwrap_or(b' ')
}

fn as_iso2709(record: &Record) -> Result<Vec<u8>, WriteError> {
    // Control characters would be taken for the record's own punctuation.
    fn text(value: &str) -> impl Iterator<Item = u8> {
        value.bytes().map(|byte| byte.max(b' '))
    }
    let mut head = vec![0; LEADER_LENGTH];
    let mut body = Vec::with_capacity(1024);
    for field in &record.fields {
        let start = body.len();
        match &field.content {
            Content::Control(value) => body.extend(text(value)),
            Content::Data { indicators, subfields } => {
                body.extend(indicators.map(ascii));
                for subfield in subfields {
                    body.extend([DELIMITER, ascii(subfield.code)]);
                    body.extend(text(&subfield.value));
                }
            }
        }
        body.push(END_OF_FIELD);
        let length = body.len() - start;
        if length > LONGEST_FIELD {
            return Err(WriteError::FieldTooLong(field.tag));
        }
        head.extend(field.tag.0.map(|byte| ascii(byte.into())));
        write!(head, "{length:04}{start:05}")?;
    }
    head.push(END_OF_FIELD);
    body.push(END_OF_RECORD);
    let (base, length) = (head.len(), head.len() + body.len());
    if length > LONGEST_RECORD {
        return Err(WriteError::RecordTooLong);
    }
    head[..LEADER_LENGTH].copy_from_slice(&leader(record, length, base).0);
    head.append(&mut body);
    Ok(head)
}

fn as_xml(record: &Record) -> io::Result<Vec<u8>> {
    let code = |character| escape(&char::from(ascii(character)).to_string()).into_owned();
    let mut out = Vec::with_capacity(4096);
    writeln!(out, "<record>\n  <leader>{}</leader>", escape(leader(record, 0, 0).as_str()))?;
    for field in &record.fields {
        let tag = field.tag.to_string();
        let tag = escape(&tag);
        match &field.content {
            Content::Control(value) => {
                writeln!(out, r#"  <controlfield tag="{tag}">{}</controlfield>"#, escape(value))?;
            }
            Content::Data { indicators, subfields } => {
                let [first, second] = indicators.map(code);
                writeln!(out, r#"  <datafield tag="{tag}" ind1="{first}" ind2="{second}">"#)?;
                for subfield in subfields {
                    let (code, value) = (code(subfield.code), escape(&subfield.value));
                    writeln!(out, r#"    <subfield code="{code}">{value}</subfield>"#)?;
                }
                writeln!(out, "  </datafield>")?;
            }
        }
    }
    writeln!(out, "</record>")?;
    Ok(out)
}
