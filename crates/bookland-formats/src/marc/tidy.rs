//! Changes to the subfields and fields around a number, as edits to a record's own bytes.
//!
//! A qualifier's bytes are moved or copied as they stand, so no encoding comes into it.

use memchr::{memchr, memmem, memrchr};

use super::reader::Source;
use super::{DELIMITER, END_OF_FIELD, places};
use crate::cited::{Citation, Edit, Source as _};
use crate::xml::attribute;

/// One step of tidying the MARC field that a number stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tidying<'a> {
    /// Makes its subfield the one for wrong numbers.
    MoveInvalid,
    /// Gives what follows the number a subfield of its own.
    SplitQualifier {
        /// The citation's text up to the number's end.
        number: &'a str,
    },
    /// Adds a field before this one, with the same qualifiers and another number.
    AddTwin {
        /// The citation's text up to the number's end.
        number: &'a str,
        /// The other number.
        twin: &'a str,
        /// Whether a qualifier beside the number gets a subfield of its own there.
        splits: bool,
    },
}

/// The subfield of a field that qualifies its number.
pub(super) fn qualifier_code(tag: &[u8]) -> Option<char> {
    match tag {
        b"020" | b"024" => Some('q'),
        b"010" | b"013" => Some('b'),
        _ => None,
    }
}

/// `(pbk.)` or `hardback`, and not a price, nor ISBD's punctuation alone.
fn is_qualifier(text: &[u8]) -> bool {
    let after = text.iter().rposition(|byte| b")]".contains(byte)).map_or(text, |at| &text[at..]);
    let opens = matches!(text, [b'(' | b'[' | b'a'..=b'z' | b'A'..=b'Z' | 0x80.., _, ..]);
    opens && !after.iter().any(u8::is_ascii_digit)
}

/// The qualifier that a text opens with, without any price after it.
fn leading_qualifier(text: &[u8]) -> Option<&[u8]> {
    let before_price = || &text[..memmem::find(text, b") :").map_or(0, |at| at + 1)];
    [text, before_price()].into_iter().find(|it| is_qualifier(it))
}

/// How a syntax writes one field around one of its values.
struct Frame {
    /// Where the subfield's code is.
    code: usize,
    /// Where the field starts.
    start: usize,
    /// What ends a value and opens another subfield: before its code, and after it.
    joint: [Vec<u8>; 2],
    /// What a field like it has before the value of its `$a`, and after its last value.
    ends: [Vec<u8>; 2],
}

impl Source {
    pub(super) fn tidying(&self, citation: &Citation, step: Tidying<'_>) -> Option<Edit> {
        let (tag, code) = citation.field.split_once('$').filter(|(tag, _)| tag.len() == 3)?;
        let (held, span) = (self.held(), citation.span.clone());
        // A value with markup inside it cannot be cut or copied as bytes.
        let mut values = citation.qualifiers.iter().chain([&span]);
        if matches!(self, Self::Xml(_)) && values.any(|it| held[it.clone()].contains(&b'<')) {
            return None;
        }
        let frame = self.frame(span.start, tag).filter(|it| [held[it.code]] == code.as_bytes())?;
        let joint = || {
            let code = [qualifier_code(tag.as_bytes())? as u8];
            Some([&frame.joint[0][..], &code, &frame.joint[1]].concat())
        };
        // Where a number ends, and what stands after it.
        let after = |number: &str| {
            let rest = held[span.clone()].trim_ascii_start().strip_prefix(number.as_bytes())?;
            Some((span.end - rest.len(), rest.trim_ascii_start()))
        };
        match step {
            Tidying::MoveInvalid if code == "a" => {
                // An ISSN's $z is for one that was cancelled.
                let wrong = if matches!(tag, "022" | "023") { b'y' } else { b'z' };
                Some((frame.code..frame.code + 1, vec![wrong]))
            }
            Tidying::SplitQualifier { number } if matches!(code, "a" | "z") => {
                let (end, rest) = after(number).filter(|(_, rest)| is_qualifier(rest))?;
                Some((end..span.end - rest.len(), joint()?))
            }
            Tidying::AddTwin { number, twin, splits }
                if code == "a" && matches!(tag, "020" | "010") =>
            {
                let unpunctuated = |mut text: &'_ [u8]| {
                    while let [rest @ .., b' ' | b':'] = text {
                        text = rest;
                    }
                    text.to_vec()
                };
                let (joint, mut field) = (joint()?, [&frame.ends[0], twin.as_bytes()].concat());
                if let Some(rest) = after(number).and_then(|(_, rest)| leading_qualifier(rest)) {
                    field.extend(if splits { &joint[..] } else { b" " });
                    field.extend(unpunctuated(rest));
                }
                for qualifier in &citation.qualifiers {
                    field.extend([joint.clone(), unpunctuated(&held[qualifier.clone()])].concat());
                }
                field.extend(&frame.ends[1]);
                Some((frame.start..frame.start, field))
            }
            _ => None,
        }
    }

    fn frame(&self, value: usize, tag: &str) -> Option<Frame> {
        let (before, after) = self.held().split_at(value);
        let delimited = |delimiter: &[u8], start: usize, end: &[u8]| {
            let code = value.checked_sub(1).filter(|&code| before[..code].ends_with(delimiter))?;
            let first = start + memmem::find(&before[start..], delimiter)?;
            let opening = [&before[start..first], delimiter, b"a"].concat();
            let joint = [delimiter.to_vec(), Vec::new()];
            Some(Frame { code, start, joint, ends: [opening, end.to_vec()] })
        };
        let line_end = || {
            let from = memchr::memchr2(b'\r', b'\n', after).map_or(before, |at| &after[at..]);
            let from = memchr::memchr2(b'\r', b'\n', from).map_or(&b"\n"[..], |at| &from[at..]);
            &from[..1 + usize::from(from.starts_with(b"\r\n"))]
        };
        let line = places::line_start(before);
        match self {
            Self::Iso2709(_) => {
                delimited(&[DELIMITER], memrchr(END_OF_FIELD, before)? + 1, &[END_OF_FIELD])
            }
            Self::Mnemonic(_) if before[line..].starts_with(b"=") => {
                delimited(b"$", line, line_end())
            }
            Self::Aleph(_) if super::aleph::tag(&before[line..]).is_some() => {
                delimited(b"$$", line, line_end())
            }
            Self::Mnemonic(_) | Self::Aleph(_) => None,
            Self::Xml(_) => xml_frame(before),
            Self::Json(_) => json_frame(before, tag),
        }
    }
}

fn xml_frame(before: &[u8]) -> Option<Frame> {
    let name = |at: usize| before[at + 1..].split(|byte| b"> \t\r\n".contains(byte)).next();
    let end_tag = |at: usize| Some([b"</", name(at)?, b">"].concat());
    let subfield = memrchr(b'<', before)?;
    let code = attribute(&before[subfield..], "code").filter(|code| code.len() == 1)?;
    let code = code.as_ptr().addr() - before.as_ptr().addr();
    let is_field =
        |at: &usize| name(*at).is_some_and(|it| it.ends_with(b"datafield") && it[0] != b'/');
    let start = memchr::memrchr_iter(b'<', before).find(is_field)?;
    let inside = start + memchr(b'>', &before[start..])? + 1;
    let space_before = |at: usize| &before[before[..at].trim_ascii_end().len()..at];
    let [opens, opened] = [&before[subfield..code], &before[code + 1..]];
    Some(Frame {
        code,
        start,
        joint: [[&end_tag(subfield)?, space_before(subfield), opens].concat(), opened.to_vec()],
        ends: [
            [&before[start..inside], space_before(subfield), opens, b"a", opened].concat(),
            [&end_tag(subfield)?, space_before(start), &end_tag(start)?, space_before(start)]
                .concat(),
        ],
    })
}

fn json_frame(before: &[u8], tag: &str) -> Option<Frame> {
    let key = before.strip_suffix(b"\"")?.trim_ascii_end().strip_suffix(b":")?.trim_ascii_end();
    let code = key.len().checked_sub(2).filter(|_| matches!(key, [.., b'"', _, b'"']))?;
    let object = before[..places::json_field(before)?].trim_ascii_end().strip_suffix(b"{")?;
    let opening = format!(r#"{{"{tag}":{{"ind1":" ","ind2":" ","subfields":[{{"a":""#);
    Some(Frame {
        code,
        start: object.len(),
        joint: [br#""},{""#.to_vec(), br#"":""#.to_vec()],
        ends: [opening.into_bytes(), br#""}]}},"#.to_vec()],
    })
}
