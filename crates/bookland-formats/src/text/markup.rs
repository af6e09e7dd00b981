//! The text of HTML and XML, with the metadata that pages keep in attributes.

use memchr::memchr_iter;

use super::{Each, SOFT_BREAK, Section, characters, safe_cut};
use crate::Result;
use crate::input::{Encoding, Input};
use crate::window::Window;
use crate::xml::{Markup, Step, attribute, end_tag, next_markup};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// An element parts the text around it, unless it is known to run inline.
    Web,
    /// Any other XML, where `style` and `script` are elements like the rest.
    Data,
    /// DOCX and ODT: elements run inline, and a paragraph is a line.
    WordProcessor,
}

const INLINE: &[&str] = &[
    "a", "abbr", "b", "bdi", "bdo", "big", "bold", "cite", "code", "em", "font", "i", "italic",
    "mark", "nobr", "s", "samp", "small", "span", "strong", "tt", "u", "wbr",
];

/// What a word processor's document holds but does not show: tracked deletions, field codes, the
/// places of drawings, and the second copy of each text box.
const UNSEEN: &str = "deltext movefrom tracked-changes instrtext delinstrtext posoffset align \
    pctwidth pctheight pctposhoffset pctposvoffset binary-data fallback";

struct Extractor {
    dialect: Dialect,
    encoding: Encoding,
    text: String,
    /// The name, with its prefix, of the element whose content is being passed over.
    inside: Option<Vec<u8>>,
    /// ODT has a note's paragraphs inside the one that it belongs to.
    in_note: bool,
}

pub(super) fn read(
    input: Input,
    dialect: Dialect,
    section: &Section,
    each: Each<'_>,
) -> Result<()> {
    let mut window = Window::new(input);
    let encoding = window.encoding();
    let mut extractor =
        Extractor { dialect, encoding, text: String::new(), inside: None, in_note: false };
    while !window.ended() {
        window.fill()?;
        let used = extractor.extract(window.bytes(), window.ended());
        window.consume(used);
        each(section, &extractor.text)?;
        extractor.text.clear();
    }
    Ok(())
}

impl Extractor {
    /// Says how many bytes it has dealt with.
    fn extract(&mut self, bytes: &[u8], last: bool) -> usize {
        let mut from = 0;
        loop {
            if let Some(name) = self.inside.take() {
                let rest = &bytes[from..];
                let end = end_tag(rest, &name);
                let passed = end.unwrap_or(rest.len().saturating_sub(name.len() + 2));
                self.lines_of(&rest[..passed]);
                from += passed;
                if end.is_none() {
                    self.inside = Some(name);
                    return from;
                }
            }
            let (span, markup) = match next_markup(bytes, from) {
                Step::Found(span, markup) => (span, markup),
                Step::Short(at) => {
                    let end = if last {
                        bytes.len()
                    } else if at < bytes.len() {
                        at
                    } else {
                        from + safe_cut(&bytes[from..])
                    };
                    self.characters(&bytes[from..end]);
                    return end;
                }
            };
            self.characters(&bytes[from..span.start]);
            from = span.end;
            match markup {
                Markup::Start { name, empty } => {
                    let attributes = &bytes[name.end..span.end];
                    let written = &bytes[span.start + 1..name.end];
                    let name = String::from_utf8_lossy(&bytes[name]).to_ascii_lowercase();
                    self.boundary(&name, true);
                    self.start(&name, attributes);
                    if empty && self.dialect == Dialect::WordProcessor {
                        self.boundary(&name, false);
                    } else if !empty && self.is_unseen(&name, attributes) {
                        self.inside = Some(written.to_vec());
                    }
                }
                Markup::End { name } => {
                    self.boundary(
                        &String::from_utf8_lossy(&bytes[name]).to_ascii_lowercase(),
                        false,
                    );
                }
                Markup::Literal(content) => {
                    self.characters(&bytes[content]);
                    continue;
                }
                Markup::Aside => self.declare(attribute(&bytes[span.clone()], "encoding")),
            }
            self.lines_of(&bytes[span]);
        }
    }

    fn characters(&mut self, bytes: &[u8]) {
        let text = characters(&self.encoding.decode(bytes));
        match self.dialect {
            Dialect::Web | Dialect::Data => self.text.push_str(&text),
            Dialect::WordProcessor => self.text.extend(text.split('\n')),
        }
    }

    fn lines_of(&mut self, skipped: &[u8]) {
        if self.dialect != Dialect::WordProcessor {
            self.text.extend(memchr_iter(b'\n', skipped).map(|_| '\n'));
        }
    }

    fn declare(&mut self, label: Option<&[u8]>) {
        if let Some(label) = label {
            self.encoding = self.encoding.declared(&String::from_utf8_lossy(label));
        }
    }

    fn boundary(&mut self, name: &str, opening: bool) {
        if matches!(name, "note-body" | "annotation") {
            self.in_note = opening;
        }
        self.text.extend(match (self.dialect, name) {
            (_, "br") if opening => Some(SOFT_BREAK),
            (_, "br") => None,
            (Dialect::Web | Dialect::Data, _) => (!INLINE.contains(&name)).then_some('\t'),
            (_, "p" | "h") if !opening => Some(if self.in_note { '\t' } else { '\n' }),
            (_, "note-citation" | "annotation" | "creator" | "date") => Some('\t'),
            (_, "txbxcontent" | "frame") => Some('\t'),
            _ if !opening => None,
            (_, "line-break" | "cr") => Some(SOFT_BREAK),
            (_, "tab" | "ptab") => Some('\t'),
            (_, "s") => Some(' '),
            (_, "nobreakhyphen") => Some('-'),
            _ => None,
        });
    }

    fn is_unseen(&self, name: &str, attributes: &[u8]) -> bool {
        match (self.dialect, name) {
            (Dialect::Web, "style") => true,
            // JSON-LD is a page's own description of its book.
            (Dialect::Web, "script") => {
                !attribute(attributes, "type").is_some_and(|kind| kind.ends_with(b"ld+json"))
            }
            (Dialect::WordProcessor, _) => UNSEEN.split(' ').any(|unseen| unseen == name),
            _ => false,
        }
    }

    fn start(&mut self, name: &str, attributes: &[u8]) {
        let value = |wanted| attribute(attributes, wanted);
        match name {
            "meta" => self.declare(value("charset")),
            // A footnote's mark that was typed by hand.
            "vertalign" if value("val").is_some_and(|at| at == b"superscript") => {
                self.text.push('\t');
            }
            _ => {}
        }
        let names = ["name", "property", "itemprop", "scheme", "id", "type", "pub-id-type"];
        let hints = names.into_iter().filter_map(value).chain([name.as_bytes()]);
        let label = hints.map(<[u8]>::to_ascii_uppercase).find_map(|hint| {
            let mentions = |label: &&str| hint.windows(4).any(|part| part == label.as_bytes());
            ["ISBN", "ISSN", "ISMN"].into_iter().find(mentions)
        });
        if let Some(label) = label {
            self.text.extend(["\t", label, " "]);
        }
        if let Some(content) = value("content") {
            let content = characters(&self.encoding.decode(content)).replace('\n', " ");
            self.text.extend([&content, "\t"]);
        }
    }
}
