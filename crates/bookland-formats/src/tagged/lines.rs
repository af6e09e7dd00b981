//! The formats with a field to a line: `SN  - 1936-0851`, `IS  - 0039-2499`, `BN 0-7803-8684-1`.

use super::{Framed, Part};
use crate::Result;
use crate::input::Format;
use crate::window::Window;

const CUT_OFF: &str = "the record has no ER at its end, so it is cut off; export the file again";

pub(super) struct Dialect {
    /// The length of a line's tag, and where its value starts.
    field: fn(&[u8]) -> Option<(usize, usize)>,
    first: &'static [u8],
    last: Option<&'static [u8]>,
    pub has_name_to_a_line: bool,
}

pub(super) const RIS: Dialect =
    Dialect { field: dashed, first: b"TY", last: Some(b"ER"), has_name_to_a_line: false };
pub(super) const MEDLINE: Dialect = Dialect { field: dashed, first: b"PMID", last: None, ..RIS };
pub(super) const WEB_OF_SCIENCE: Dialect =
    Dialect { field: spaced, first: b"PT", has_name_to_a_line: true, ..RIS };

fn tag_length(line: &[u8]) -> Option<usize> {
    let length =
        line.iter().take_while(|it| it.is_ascii_uppercase() || it.is_ascii_digit()).count();
    ((2..=4).contains(&length) && line[0].is_ascii_uppercase()).then_some(length)
}

fn dashed(line: &[u8]) -> Option<(usize, usize)> {
    let tag = tag_length(line)?;
    let dash = tag + line[tag..].iter().take_while(|it| **it == b' ').count();
    // Unless the tag fills its four places, a dash right after it is a hyphen in a wrapped line.
    let is_field = dash <= 4 && (dash > tag || tag == 4) && line.get(dash) == Some(&b'-');
    is_field.then_some((tag, dash + 1))
}

fn spaced(line: &[u8]) -> Option<(usize, usize)> {
    (tag_length(line)? == 2 && matches!(line.get(2), None | Some(b' '))).then_some((2, 2))
}

pub(super) fn opened_by(line: &[u8]) -> Option<Format> {
    let is_of_science = line.starts_with(b"FN ")
        && [&b"Web of "[..], b"ISI ", b"Clarivate", b"Thomson"]
            .iter()
            .any(|it| memchr::memmem::find(line, it).is_some());
    match dashed(line).map(|(tag, _)| &line[..tag]) {
        Some(b"TY") => Some(Format::Ris),
        Some(b"PMID") => Some(Format::Medline),
        _ if is_of_science || matches!(line, b"VR 1.0" | b"PT J") => Some(Format::WebOfScience),
        _ => None,
    }
}

impl Dialect {
    /// The next record, and the lines before it.
    pub(super) fn frame(&self, window: &mut Window) -> Result<Framed> {
        let mut framed = Framed::default();
        while let Some((end, next)) = window.line(framed.length)? {
            let line = &window.bytes()[framed.length..end];
            // Files that were joined have their byte-order marks inside.
            let line = line.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(line);
            let value_end = end - (line.len() - line.trim_ascii_end().len());
            let field = (self.field)(line)
                .map(|(tag, value)| (&line[..tag], line[value..].trim_ascii_start()));
            match (field, framed.parts.last_mut()) {
                (Some((tag, _)), Some(_)) if tag == self.first => return Ok(framed),
                (Some((tag, _)), Some(_)) if Some(tag) == self.last => {
                    return Ok(Framed { length: next, ..framed });
                }
                // The header and the end of a Web of Science file.
                (Some((b"FN" | b"VR" | b"EF" | b"ER", _)), None) => {}
                (Some((tag, value)), _) => {
                    let span = (end - value.len()).min(value_end)..value_end;
                    framed.parts.push(Part { tag: String::from_utf8_lossy(tag).into(), span });
                }
                (None, Some(wrapped)) if !line.trim_ascii().is_empty() => {
                    wrapped.span.end = value_end
                }
                (None, _) => {}
            }
            framed.length = next;
        }
        let is_open = self.last.is_some() && !framed.parts.is_empty();
        Ok(Framed { fault: is_open.then_some(CUT_OFF), ..framed })
    }
}
