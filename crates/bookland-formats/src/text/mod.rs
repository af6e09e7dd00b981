//! The running text of a document: plain text, wikitext, BibTeX, HTML, XML, EPUB, DOCX, ODT or PDF.
//!
//! ```
//! use bookland_formats::input::Input;
//!
//! let page = Input::from_bytes("page", "<html><b>ISBN</b>&#32;0-571-<wbr>08989-5</html>")?;
//! let mut all = String::new();
//! bookland_formats::text::read(page, &mut |_section, text| Ok(all.push_str(text)))?;
//! assert_eq!(all.trim(), "ISBN 0-571-08989-5");
//! # Ok::<(), bookland_formats::Error>(())
//! ```

mod markup;
mod package;
mod pdf;

use std::io::BufRead;

use crate::Result;
use crate::input::{Format, Input};
use crate::xml::resolve_entities;
use markup::Dialect;

/// A break that a reader sees but that is no new line of the file, such as `<br>`.
pub const SOFT_BREAK: char = '\u{2028}';

/// A part of a document whose lines are counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Section {
    /// The file itself.
    Whole,
    /// A file inside an EPUB, DOCX or ODT.
    Part(String),
    /// A page of a PDF, counted from 1.
    Page(u64),
}

/// What could not be read as text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unread {
    /// Pages that are damaged, show only pictures, or have a font that does not name its characters.
    pub pages: Vec<u64>,
    /// Parts of a document that are encrypted, damaged or cut off.
    pub parts: Vec<String>,
}

/// Takes the next piece of a section's text. A piece may end anywhere.
pub type Each<'a> = &'a mut dyn FnMut(&Section, &str) -> Result<()>;

/// Hands over a document's text, piece by piece.
///
/// Each line feed stands for a line of the source, or a paragraph of a word processor's document.
/// A tab stands where markup parts two texts, as it does cells.
pub fn read(input: Input, each: Each<'_>) -> Result<Unread> {
    let name = input.name().to_owned();
    match input.format().plain() {
        Format::Text | Format::JsonLines | Format::Sql | Format::Mrk => plain(input, each),
        Format::Html => marked_up(input, Dialect::Web, each),
        Format::Xml | Format::Onix | Format::MarcXml | Format::XmlSpreadsheet => {
            marked_up(input, Dialect::Data, each)
        }
        Format::Epub => package::epub(input, each),
        Format::WordProcessor => package::document(input, each),
        Format::Pdf => pdf::read(input, each),
        _ => Err(input
            .refuse("identifiers are found in text, HTML, EPUB, DOCX, ODT and PDF")
            .with_remedy(crate::Remedy::Check)),
    }
    .map_err(|error| error.in_file(name))
}

fn marked_up(input: Input, dialect: Dialect, each: Each<'_>) -> Result<Unread> {
    markup::read(input, dialect, &Section::Whole, each).map(|()| Unread::default())
}

/// Wikitext, and text that was once a web page, keep entities such as `&nbsp;`.
fn plain(input: Input, each: Each<'_>) -> Result<Unread> {
    let mut decoded = input.into_text().decoded();
    let mut pending = String::new();
    loop {
        let piece = decoded.fill_buf()?;
        let length = piece.len();
        pending.push_str(&String::from_utf8_lossy(piece));
        decoded.consume(length);
        let end = if length == 0 { pending.len() } else { safe_cut(pending.as_bytes()) };
        each(&Section::Whole, &characters(&pending[..end]))?;
        pending.drain(..end);
        if length == 0 {
            return Ok(Unread::default());
        }
    }
}

/// The last place that is inside no character, entity or CR LF pair.
fn safe_cut(bytes: &[u8]) -> usize {
    let tail = bytes.len().saturating_sub(64);
    let in_tail = |test: fn(&u8) -> bool| bytes[tail..].iter().rposition(test).map(|at| tail + at);
    in_tail(|&byte| byte == b'&')
        .or_else(|| in_tail(|&byte| byte < b'0' && byte != b'\n'))
        .or_else(|| in_tail(|&byte| byte & 0xC0 != 0x80))
        .unwrap_or(tail)
}

/// Resolves entities, and leaves a line feed for each line end and for nothing else.
fn characters(text: &str) -> String {
    let text = match text.contains('\r') {
        true => text.replace("\r\n", "\n").replace('\r', "\n"),
        false => text.to_owned(),
    };
    if !text.contains('&') {
        return text;
    }
    let lines = text.split('\n').map(|line| resolve_entities(line).replace('\n', " "));
    lines.collect::<Vec<_>>().join("\n")
}
