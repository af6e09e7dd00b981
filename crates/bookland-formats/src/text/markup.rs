//! The text of HTML and XML, with the metadata that pages keep in attributes.

use memchr::memchr_iter;

use super::{Each, SOFT_BREAK, Section, characters, safe_cut};
use crate::Result;
use crate::input::{Encoding, Input};
use crate::window::Window;
use crate::xml::{Markup, Step, attribute, next_markup};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// An element parts the text around it, unless it is known to run inline.
    Web,
    /// DOCX and ODT: elements run inline, and a paragraph is a line.
    WordProcessor,
}

const INLINE: &[&str] = &[
    "a", "abbr", "b", "bdi", "bdo", "big", "bold", "cite", "code", "em", "font", "i", "italic",
    "mark", "nobr", "s", "samp", "small", "span", "strong", "tt", "u", "wbr",
];

struct Extractor {
    dialect: Dialect,
    encoding: Encoding,
    text: String,
    /// The element whose content is being passed over, because it is code or was deleted.
    inside: Option<&'static str>,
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
            if let Some(name) = self.inside {
                let rest = &bytes[from..];
                let closes = |at: &usize| {
                    let tag = rest[at + 1..].strip_prefix(b"/").and_then(|t| t.get(..name.len()));
                    tag.is_some_and(|tag| tag.eq_ignore_ascii_case(name.as_bytes()))
                };
                let end = memchr_iter(b'<', rest).find(closes);
                let passed = end.unwrap_or(rest.len().saturating_sub(name.len() + 2));
                self.lines_of(&rest[..passed]);
                from += passed;
                if end.is_none() {
                    return from;
                }
                self.inside = None;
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
                    let name = String::from_utf8_lossy(&bytes[name]).to_ascii_lowercase();
                    self.boundary(&name, true);
                    self.start(&name, attributes, empty);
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
            Dialect::Web => self.text.push_str(&text),
            Dialect::WordProcessor => self.text.extend(text.split('\n')),
        }
    }

    fn lines_of(&mut self, skipped: &[u8]) {
        if self.dialect == Dialect::Web {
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
            (_, "br" | "line-break") => Some(SOFT_BREAK),
            (Dialect::Web, _) => (!INLINE.contains(&name)).then_some('\t'),
            (_, "p" | "h") if !opening => Some(if self.in_note { '\t' } else { '\n' }),
            (_, "tab" | "note-citation" | "annotation" | "creator" | "date") => Some('\t'),
            (_, "s") => Some(' '),
            (_, "nobreakhyphen") => Some('-'),
            _ => None,
        });
    }

    fn start(&mut self, name: &str, attributes: &[u8], empty: bool) {
        let value = |wanted| attribute(attributes, wanted);
        match name {
            "style" if !empty && self.dialect == Dialect::Web => self.inside = Some("style"),
            // JSON-LD is a page's own description of its book.
            "script" if !empty && !value("type").is_some_and(|kind| kind.ends_with(b"ld+json")) => {
                self.inside = Some("script");
            }
            "deltext" if !empty && self.dialect == Dialect::WordProcessor => {
                self.inside = Some("w:delText");
            }
            "meta" => self.declare(value("charset")),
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
