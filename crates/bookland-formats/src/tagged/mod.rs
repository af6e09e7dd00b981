//! Text in which each value stands after a tag: RIS, MEDLINE, Web of Science, PICA+, BibTeX, EDIFACT.
//!
//! A syntax cuts a record into [`Part`]s, and the table in `tags` says what each tag holds.

mod bibtex;
mod edifact;
mod lines;
mod pica;
mod tags;

use std::ops::Range;

use bookland_id::{Diagnoser, Kind, Status};

use self::tags::{Holds, Tags};
use crate::about::Fact;
use crate::cited::{self, Citation, Cited, Edit, Role, Width};
use crate::input::{Format, Input};
use crate::table::{findings_in, is_missing};
use crate::window::Window;
use crate::{About, Result};

/// Besides comments, a few lines of credits may stand above the first record.
const SEARCHED_LINES: usize = 12;
const SEARCHED_BYTES: usize = 64 << 10;

/// One value, and where it lies among the bytes held.
struct Part {
    tag: String,
    span: Range<usize>,
}

/// The next stretch of a file. One without parts or a fault holds no record.
#[derive(Default)]
struct Framed {
    length: usize,
    parts: Vec<Part>,
    fault: Option<&'static str>,
}

enum Syntax {
    Lines(&'static lines::Dialect),
    Pica,
    BibTex,
    Edifact(edifact::Interchange),
}

/// The format of a text that starts so, if it is one of these.
pub(crate) fn recognise(text: &[u8]) -> Option<Format> {
    let start = &text[..text.len().min(SEARCHED_BYTES)];
    if edifact::is_interchange(start) {
        return Some(Format::Edifact);
    } else if pica::is_pica(start) {
        return Some(Format::Pica);
    }
    let lines = start.split(|byte| b"\r\n".contains(byte));
    let lines = lines.filter(|line| !matches!(line.trim_ascii_start(), [] | [b'%', ..]));
    for line in lines.take(SEARCHED_LINES) {
        let format = lines::opened_by(line)
            .or(bibtex::opens_entry(line.trim_ascii_start()).then_some(Format::BibTex));
        // A table may quote a record in one of its cells.
        if format.is_some() || line.iter().any(|byte| b"\"\t".contains(byte)) {
            return format;
        }
    }
    None
}

pub(crate) struct Reader {
    window: Window,
    syntax: Syntax,
    tags: &'static Tags,
    framed: Framed,
}

impl Reader {
    pub(crate) fn new(input: Input) -> Result<Self> {
        if input.format() == Format::Pica {
            pica::refuse_pica3(&input)?;
        }
        let (format, mut window) = (input.format(), Window::new(input));
        let (syntax, tags) = match format {
            Format::Pica => (Syntax::Pica, tags::PICA),
            Format::BibTex => (Syntax::BibTex, tags::BIBTEX),
            Format::Edifact => {
                (Syntax::Edifact(edifact::Interchange::of(&mut window)?), tags::EDIFACT)
            }
            Format::Medline => (Syntax::Lines(&lines::MEDLINE), tags::MEDLINE),
            Format::WebOfScience => (Syntax::Lines(&lines::WEB_OF_SCIENCE), tags::WEB_OF_SCIENCE),
            _ => (Syntax::Lines(&lines::RIS), tags::RIS),
        };
        Ok(Self { window, syntax, tags, framed: Framed::default() })
    }

    fn text(&self, part: &Part) -> String {
        cited::Source::decode(self, &self.window.bytes()[part.span.clone()])
    }

    fn cite(&self, part: &Part, kind: Option<Kind>, role: Role, into: &mut Vec<Citation>) {
        let text = self.text(part);
        let cite =
            |text: &str, kind, span| Citation::new(part.tag.clone(), text.trim(), kind, role, span);
        if let Some(kind) = kind {
            // An order's line is of one product, which it gives in both lengths.
            let width = match (&self.syntax, kind) {
                (Syntax::Edifact(_), Kind::Gtin) => Some(Width::Thirteen),
                (Syntax::Edifact(_), Kind::Isbn) if text.len() <= 10 => Some(Width::Ten),
                _ => None,
            };
            into.extend(
                (!is_missing(&text))
                    .then(|| Citation { width, ..cite(&text, kind, part.span.clone()) }),
            );
            return;
        }
        let is_as_written = self.window.bytes()[part.span.clone()] == *text.as_bytes();
        let is_of_report =
            self.framed.parts.first().is_some_and(|it| tags::has_own_numbers(&self.text(it)));
        for (range, finding) in findings_in(&text, Diagnoser::default()) {
            let number = &finding.text()[finding.span()];
            let number = if number.is_empty() { finding.text() } else { number };
            let kind = match number
                .chars()
                .filter(|it| it.is_numeric() || matches!(it, 'X' | 'x'))
                .count()
            {
                _ if is_of_report && finding.status() != Status::Valid => continue,
                0..=6 => continue,
                7 | 8 => Kind::Issn,
                _ if finding.kind() == Some(Kind::Ismn) => Kind::Ismn,
                _ => Kind::Isbn,
            };
            let exact = part.span.start + range.start..part.span.start + range.end;
            into.push(cite(
                &text[range],
                kind,
                if is_as_written { exact } else { part.span.clone() },
            ));
        }
    }
}

impl cited::Source for Reader {
    fn step(&mut self, describes: bool) -> Result<Option<Option<Cited>>> {
        self.window.consume(self.framed.length);
        self.framed = match &mut self.syntax {
            Syntax::Lines(dialect) => dialect.frame(&mut self.window),
            Syntax::Pica => pica::frame(&mut self.window),
            Syntax::BibTex => bibtex::frame(&mut self.window),
            Syntax::Edifact(interchange) => interchange.frame(&mut self.window),
        }?;
        let Framed { length, parts, fault } = &self.framed;
        if parts.is_empty() && fault.is_none() {
            return Ok((*length > 0).then_some(None));
        }
        let (mut citations, mut about) = (Vec::new(), About::default());
        for part in parts {
            match tags::holds(self.tags, &part.tag) {
                Some(Holds::Number(kind, role)) => self.cite(part, kind, role, &mut citations),
                Some(Holds::Fact(fact)) if describes => {
                    let text = self.text(part);
                    about.add(
                        fact,
                        &match self.syntax {
                            Syntax::BibTex => bibtex::in_plain_letters(&text),
                            // It marks the word that sorts.
                            Syntax::Pica => text.replacen('@', "", 1),
                            Syntax::Lines(dialect)
                                if fact == Fact::Authors && dialect.has_name_to_a_line =>
                            {
                                let written = self
                                    .window
                                    .encoding()
                                    .decode(&self.window.bytes()[part.span.clone()]);
                                let names = written
                                    .split(['\r', '\n'])
                                    .map(str::trim)
                                    .filter(|it| !it.is_empty());
                                names.collect::<Vec<_>>().join("; ")
                            }
                            _ => text,
                        },
                    );
                }
                _ => {}
            }
        }
        // A whole book may have only the title that its chapters share.
        if about.title.is_empty() {
            about.title = std::mem::take(&mut about.container);
        }
        Ok(Some(Some(Cited {
            citations,
            about,
            fault: fault.map(str::to_owned),
            ..Cited::default()
        })))
    }

    fn held(&self) -> &[u8] {
        &self.window.bytes()[..self.framed.length]
    }

    fn decode(&self, bytes: &[u8]) -> String {
        let text = self.window.encoding().decode(bytes);
        match &self.syntax {
            Syntax::Edifact(interchange) => interchange.unescaped(&text),
            Syntax::Pica => text.replace("$$", "$"),
            _ if text.contains(['\r', '\n']) => {
                text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
            }
            _ => text.into_owned(),
        }
    }

    fn encode(&self, text: &str) -> Option<Vec<u8>> {
        let is_syntax = |it: char| match &self.syntax {
            Syntax::Edifact(interchange) => interchange.is_syntax(it),
            Syntax::Pica => it == '$',
            Syntax::BibTex => matches!(it, '{' | '}' | '"'),
            Syntax::Lines(_) => false,
        };
        let fits = !text.contains(|it: char| it.is_control() || is_syntax(it));
        fits.then(|| self.window.encoding().encode(text).into_owned())
    }

    fn complete(&self, edits: &mut Vec<Edit>) -> bool {
        if let Syntax::BibTex = self.syntax {
            bibtex::brace_bare_values(self.held(), &self.framed.parts, edits);
        }
        true
    }

    fn place(&self, at: usize) -> String {
        let part = self.framed.parts.iter().find(|part| part.span.contains(&at));
        cited::place("field", part.map(|it| it.tag.as_bytes()))
    }
}
