//! Recognising a format from the first bytes.

use memchr::memmem;
use serde::de::IgnoredAny;

use super::Encoding;
use crate::xml::{Piece, Pieces};
use crate::{marc, table, tagged};

/// What a file holds, judged by its content and never by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Any other text: CSV, TSV, a list, prose or wikitext. An empty file is text.
    Text,
    /// JSON: one value to a line, or a document of any shape.
    JsonLines,
    /// An Excel workbook.
    Xlsx,
    /// An Excel workbook in the binary format of 2007.
    Xlsb,
    /// An Excel workbook in the format of 1997.
    Xls,
    /// An OpenDocument spreadsheet.
    Ods,
    /// An Excel workbook in the XML format of 2003.
    XmlSpreadsheet,
    /// MARC 21 or UNIMARC as ISO 2709.
    Iso2709,
    /// MARC as XML, bare or in a harvest or search response.
    MarcXml,
    /// MARC in the mnemonic text form, `.mrk`.
    Mrk,
    /// An ONIX message or a bare product, of any release.
    Onix,
    /// The International ISBN Agency's range file.
    RangeMessage,
    /// A web page.
    Html,
    /// XML of some other vocabulary.
    Xml,
    /// An EPUB publication.
    Epub,
    /// A PDF document.
    Pdf,
    /// A Word or OpenDocument text.
    WordProcessor,
    /// An Apple Numbers document.
    Numbers,
    /// A zip archive of several files.
    Zip,
    /// Data compressed by something other than gzip or zip.
    Compressed,
    /// Anything else that is not text.
    Binary,
    /// SQL that makes and fills tables.
    Sql,
    /// An SQLite database.
    Sqlite,
    /// MARC-in-JSON.
    MarcJson,
    /// MARC as Aleph's sequential text.
    Aleph,
    /// PICA+, plain or normalised.
    Pica,
    /// MODS, bare or in a harvest or search response.
    Mods,
    /// Dublin Core, bare or in a harvest or search response.
    DublinCore,
    /// References in RIS.
    Ris,
    /// References in BibTeX.
    BibTex,
    /// References in PubMed's MEDLINE format.
    Medline,
    /// References in Web of Science's tagged text.
    WebOfScience,
    /// An EDIFACT interchange, such as an order.
    Edifact,
}

impl Format {
    /// A short name, for summaries.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    /// The name as it stands after "it is".
    pub fn described(self) -> &'static str {
        self.words().1
    }

    /// Whether it is one of the ways to write MARC.
    pub fn is_marc(self) -> bool {
        matches!(self, Self::Iso2709 | Self::MarcXml | Self::Mrk | Self::MarcJson | Self::Aleph)
    }

    /// Whether it is text in which each value stands after a tag.
    pub(crate) fn is_tagged(self) -> bool {
        use Format::{BibTex, Edifact, Medline, Pica, Ris, WebOfScience};
        matches!(self, Pica | Ris | BibTex | Medline | WebOfScience | Edifact)
    }

    /// What it is to a reader that knows only its syntax.
    pub(crate) fn plain(self) -> Self {
        match self {
            Self::MarcJson => Self::JsonLines,
            Self::Mods | Self::DublinCore => Self::Xml,
            _ if self.is_tagged() || self == Self::Aleph => Self::Text,
            _ => self,
        }
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Text => ("text", "plain text"),
            Self::JsonLines => ("JSON", "JSON"),
            Self::Sql => ("SQL", "an SQL dump"),
            Self::Sqlite => ("SQLite", "an SQLite database"),
            Self::MarcJson => ("MARC-in-JSON", "a MARC-in-JSON file"),
            Self::Aleph => ("Aleph sequential", "an Aleph sequential file"),
            Self::Pica => ("PICA+", "a PICA+ file"),
            Self::Mods => ("MODS", "a MODS file"),
            Self::DublinCore => ("Dublin Core", "a Dublin Core file"),
            Self::Ris => ("RIS", "a RIS file"),
            Self::BibTex => ("BibTeX", "a BibTeX file"),
            Self::Medline => ("MEDLINE", "a MEDLINE file"),
            Self::WebOfScience => ("Web of Science", "a Web of Science export"),
            Self::Edifact => ("EDIFACT", "an EDIFACT message"),
            Self::Xlsx => ("XLSX", "an XLSX workbook"),
            Self::Xlsb => ("XLSB", "an XLSB workbook"),
            Self::Xls => ("XLS", "an XLS workbook"),
            Self::Ods => ("ODS", "an ODS workbook"),
            Self::XmlSpreadsheet => ("XML spreadsheet", "an Excel 2003 XML workbook"),
            Self::Iso2709 => ("MARC", "a MARC file"),
            Self::MarcXml => ("MARCXML", "a MARCXML file"),
            Self::Mrk => ("MARC text", "a MARC text file"),
            Self::Onix => ("ONIX", "an ONIX message"),
            Self::RangeMessage => ("range data", "ISBN range data"),
            Self::Html => ("HTML", "a web page"),
            Self::Xml => ("XML", "XML, but not ONIX, MARCXML, MODS or Dublin Core"),
            Self::Epub => ("EPUB", "an EPUB publication"),
            Self::Pdf => ("PDF", "a PDF document"),
            Self::WordProcessor => ("document", "a word processor's document"),
            Self::Numbers => ("Numbers", "an Apple Numbers document"),
            Self::Zip => ("zip", "a zip archive that does not hold exactly one file"),
            Self::Compressed => ("compressed", "compressed with something other than gzip or zip"),
            Self::Binary => ("binary", "binary data of no known format"),
        }
    }

    /// What to do with a format that nothing here reads.
    pub(super) fn way_out(self) -> Option<&'static str> {
        match self {
            Self::WordProcessor => Some("save it as plain text, or its table as CSV"),
            Self::Numbers => Some("export it as XLSX or CSV"),
            Self::Zip | Self::Compressed => Some("unpack it first"),
            _ => None,
        }
    }
}

const COMPRESSED: &[&[u8]] =
    &[b"\xfd7zXZ\0", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf\x27\x1c", b"Rar!\x1a\x07"];
const PICTURES: &[&[u8]] = &[b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"];

/// Every zip archive is [`Format::Zip`] here; its directory tells the rest.
pub(super) fn sniff(head: &[u8], encoding: Encoding) -> Format {
    let starts = |magics: &[&[u8]]| magics.iter().any(|magic| head.starts_with(magic));
    let start = &head[..head.len().min(1024)];
    if starts(&[b"PK\x03\x04", b"PK\x05\x06"]) {
        Format::Zip
    } else if starts(&[b"\xd0\xcf\x11\xe0"]) {
        Format::Xls
    } else if starts(COMPRESSED) || (starts(&[b"BZh"]) && head.get(4..10) == Some(b"1AY&SY")) {
        Format::Compressed
    } else if starts(&[b"SQLite format 3\0"]) {
        Format::Sqlite
    } else if starts(PICTURES) {
        Format::Binary
    } else if starts(&[b"%PDF-"]) || (contains(start, b"%PDF-1.") && contains(head, b"endobj")) {
        Format::Pdf
    } else {
        sniff_text(encoding.narrow(head).trim_ascii_start())
    }
}

fn sniff_text(text: &[u8]) -> Format {
    let markup = markup(text);
    if let Some(format) = tagged::recognise(text).filter(|_| markup.is_none()) {
        format
    } else if is_iso2709(text) {
        Format::Iso2709
    } else if table::is_dump(text) {
        Format::Sql
    } else if is_binary(text) && !matches!(markup, Some(Format::Onix | Format::MarcXml)) {
        Format::Binary
    } else if let Some(format) = markup {
        format
    } else if is_mrk(text) {
        Format::Mrk
    } else if marc::is_aleph(text) {
        Format::Aleph
    } else if marc::is_json(text) {
        Format::MarcJson
    } else if is_json(table::past_preamble(text).trim_ascii_start()) {
        Format::JsonLines
    } else {
        Format::Text
    }
}

fn contains(text: &[u8], part: &[u8]) -> bool {
    memmem::find(text, part).is_some()
}

/// Leaders lie, so the evidence is a directory, or the three separators that only MARC uses.
fn is_iso2709(text: &[u8]) -> bool {
    let digits = |range| text.get(range).is_some_and(|d: &[u8]| d.iter().all(u8::is_ascii_digit));
    let has_directory = digits(0..5) && digits(24..48) && text[5].is_ascii_alphabetic();
    let mut field_ends = memchr::memchr_iter(0x1e, text);
    let ends_directory = |at: usize| at >= 24 && digits(at - 9..at);
    has_directory || (field_ends.any(ends_directory) && contains(text, b"\x1fa"))
}

fn is_binary(text: &[u8]) -> bool {
    // Some exports pad the end of a file with NUL.
    let end = text.iter().rposition(|&byte| byte != 0).map_or(text.len(), |last| last + 1);
    let sample = &text[..end.min(8192)];
    let controls = sample.iter().filter(|&&byte| matches!(byte, 0..=8 | 14..=25)).count();
    controls > 4 && controls * 20 > sample.len()
}

fn is_mrk(text: &[u8]) -> bool {
    let mut lines = text.split(|&byte| byte == b'\n' || byte == b'\r').take(20);
    let is_field = |line: &[u8]| matches!(line, [b'=', tag @ .., b' ', b' '] if tag.iter().all(u8::is_ascii_digit));
    lines.any(|line| line.starts_with(b"=LDR ")) || text.get(..6).is_some_and(is_field)
}

fn is_json(text: &[u8]) -> bool {
    let object = text.strip_prefix(b"[").unwrap_or(text).trim_ascii_start();
    let inside = object.strip_prefix(b"{").map(<[u8]>::trim_ascii_start);
    match inside {
        Some([b'"' | b'}', ..]) => !is_first_of_cells(text),
        // `[1] A. Writer` and `[[Link]]` start as arrays do, so all that is here must be sound.
        _ if text.starts_with(b"[") => {
            let mut values = serde_json::Deserializer::from_slice(text).into_iter::<IgnoredAny>();
            let starts_arrays =
                |at: usize| matches!(text[at..].trim_ascii_start(), [] | [b'[', ..]);
            let is_fence = |at: usize| text[at..].trim_ascii() == b"```";
            loop {
                match values.next() {
                    Some(Ok(_)) if starts_arrays(values.byte_offset()) => {}
                    Some(Ok(_)) => return is_fence(values.byte_offset()),
                    Some(Err(error)) => return error.is_eof(),
                    None => return true,
                }
            }
        }
        _ => false,
    }
}

/// Whether the first line has a tab and another cell after its JSON.
fn is_first_of_cells(text: &[u8]) -> bool {
    let line = String::from_utf8_lossy(text.split(|&byte| byte == b'\n').next().unwrap_or(text));
    let after = table::value_length(&line).and_then(|length| line[length..].strip_prefix('\t'));
    after.is_some_and(|cells| !cells.trim().is_empty())
}

fn markup(text: &[u8]) -> Option<Format> {
    if !text.starts_with(b"<") {
        return None;
    }
    let declared = text.starts_with(b"<?xml");
    let mut names = element_names(text);
    let Some(root) = names.next() else { return declared.then_some(Format::Xml) };
    let inner: Vec<String> = names.take(200).collect();
    let has = |wanted: &[&str]| inner.iter().any(|name| wanted.contains(&name.as_str()));
    let has_product = has(&["recordreference", "productidentifier", "a001"]);
    Some(match root.as_str() {
        "onixmessage" => Format::Onix,
        "isbnrangemessage" => Format::RangeMessage,
        "workbook" if contains(text, b"office:spreadsheet") => Format::XmlSpreadsheet,
        "html" | "head" | "body" | "meta" | "table" | "div" | "p" | "style" => Format::Html,
        "product" if has_product => Format::Onix,
        _ if has(&["leader", "controlfield", "datafield"]) => Format::MarcXml,
        // A harvest may open with hundreds of deleted records, which have only a header.
        "oai-pmh" if contains(text, b"leader>") => Format::MarcXml,
        "mods" | "modscollection" => Format::Mods,
        "dc" | "dccollection" => Format::DublinCore,
        _ if has(&["mods"]) || (root == "oai-pmh" && contains(text, b"titleInfo")) => Format::Mods,
        _ if has(&["onixmessage"]) || (has(&["product"]) && has_product) => Format::Onix,
        _ if has(&["dc"]) => Format::DublinCore,
        "oai-pmh" | "searchretrieveresponse" if contains(text, b"purl.org/dc/") => {
            Format::DublinCore
        }
        "collection" | "record" if inner.is_empty() || contains(text, b"MARC21") => Format::MarcXml,
        _ if declared => Format::Xml,
        _ if has(&["p", "div", "br", "a", "li", "td"]) => Format::Html,
        _ if contains(text, b"</") => Format::Xml,
        _ => return None,
    })
}

/// The local names of start tags, in lower case, outside comments and CDATA sections.
fn element_names(text: &[u8]) -> impl Iterator<Item = String> {
    Pieces::new(text).filter_map(|piece| match piece {
        Piece::Start(tag) => Some(tag.lowercase_name()),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats_are_told_by_content() {
        let cases: &[(&[u8], Format)] = &[
            (b"", Format::Text),
            (b"isbn,title\n1,2\n", Format::Text),
            (b"9780571089895\n9780571089895978057108989597805710898959780571089895", Format::Text),
            (b"<none>,isbn\n1,2\n", Format::Text),
            (b"=\"0439023483\"\n", Format::Text),
            (b"{{Infobox book}}", Format::Text),
            (b"\xef\xbb\xbf{\"isbn\":1}\n", Format::JsonLines),
            (b"[\n {\"isbn\":1}]", Format::JsonLines),
            (b"[\"0306406152\", 1", Format::JsonLines),
            (b"[[1, 2]]\n[[3]]", Format::JsonLines),
            (b"[1] A. Writer", Format::Text),
            (b"[1] 9780571089895", Format::Text),
            (b"[[Tides]]", Format::Text),
            (b"{\"isbn\":1}\tTides\n", Format::Text),
            (b"-- Books\ninsert into `my books` values (1);", Format::Sql),
            (b"Set in Stone,1\nCreate Table Settings,2\nInsert Coin (2020),3\n", Format::Text),
            (b"=LDR  00000nam\n=020  \\\\$a1", Format::Mrk),
            (b"00050nam  2200037   4500020001200000\x1e  \x1fa1\x1e\x1d", Format::Iso2709),
            (b"<?xml version='1.0'?><!-- <html> --><o:ONIXmessage>", Format::Onix),
            (b"<Product><RecordReference>1</RecordReference>", Format::Onix),
            (b"<OAI-PMH><metadata><m:record><m:leader>", Format::MarcXml),
            (b"<ONIXMessage release=\"3.", Format::Onix),
            (b"<!DOCTYPE ONIXMessage [<!ENTITY e '<p>'>]><ONIXMessage>", Format::Onix),
            (b"<notes><![CDATA[<leader>]]></notes>", Format::Xml),
            (b"<!DOCTYPE html><HTML>", Format::Html),
            (b"<!DOCTYPE html PUBLIC \"unclosed><html>", Format::Html),
            (b"<?xml version='1.0'?><rss/>", Format::Xml),
            (b"<\0h\0t\0m\0l\0>\0", Format::Html),
            (b"%PDF-1.7", Format::Pdf),
            (&[0; 64], Format::Binary),
        ];
        for (bytes, format) in cases {
            assert_eq!(sniff(bytes, Encoding::detect(bytes)), *format, "{}", bytes.escape_ascii());
        }
    }

    #[test]
    fn utf16_after_single_bytes_does_not_hide_them() {
        let wide = "ⴰⴱⴳⴷⴹⴰⴱⴳⴷⴹ,9780306406157\n".repeat(20);
        let wide: Vec<u8> = wide.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let cases: [(&[u8], _); 4] = [
            (b"", ("UTF-16LE", Format::Text)),
            (b"isbn\n9780571089895\n", ("UTF-8", Format::Binary)),
            (b"0-571-08989-5\n", ("UTF-8", Format::Binary)),
            (
                b"00050nam  2200037   4500020001200000\x1e  \x1fa1\x1e\x1d",
                ("UTF-8", Format::Iso2709),
            ),
        ];
        for (start, expected) in cases {
            let bytes = [start, &wide].concat();
            let encoding = Encoding::detect(&bytes);
            assert_eq!((encoding.name(), sniff(&bytes, encoding)), expected);
        }
    }
}
