//! PICA+: plain (`004A $03721401204`), normalised, or as WinIBW downloads it.

use super::{Framed, Part};
use crate::input::Input;
use crate::window::Window;
use crate::{Error, Result};

const SEARCHED_LINES: usize = 40;
/// `$`, the normalised form's separator, and WinIBW's `ƒ` as each encoding has it.
const DELIMITERS: [&[u8]; 7] =
    [b"$", b"\x1f", b"\xc6\x92", b"\xc5\xb8", b"\xc2\x9f", b"\x83", b"\x9f"];

fn ends_field(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r' | 0x1d | 0x1e)
}

/// A field's tag without its occurrence, its subfields, and their delimiter.
fn field(line: &[u8]) -> Option<(&[u8], &[u8], &'static [u8])> {
    let (tag, rest) = line.split_at_checked(4)?;
    let occurrence =
        rest.iter().take(4).take_while(|it| **it == b'/' || it.is_ascii_digit()).count();
    let subfields = rest[occurrence..].strip_prefix(b" ")?.trim_ascii_start();
    let has_code = |it: &&[u8]| {
        subfields.strip_prefix(*it).and_then(<[u8]>::first).is_some_and(u8::is_ascii_alphanumeric)
    };
    let is_tag = matches!(tag, [b'0'..=b'2', b'0'..=b'9', b'0'..=b'9', b'@'..=b'Z']);
    Some((tag, subfields, DELIMITERS.into_iter().find(has_code).filter(|_| is_tag)?))
}

pub(super) fn is_pica(start: &[u8]) -> bool {
    let lines = start.split(ends_field).filter(|line| !line.trim_ascii().is_empty());
    let lines: Vec<_> = lines.take(SEARCHED_LINES).collect();
    let tags: Vec<_> = lines.iter().filter_map(|line| Some(field(line)?.0)).collect();
    let is_download = lines
        .iter()
        .any(|line| line.starts_with(b"SET: ") && memchr::memmem::find(line, b" PPN: ").is_some());
    let has_two_fields = tags.iter().any(|tag| *tag != tags[0]);
    is_download || tags.len() * 2 > lines.len() || (has_two_fields && tags.len() * 4 > lines.len())
}

/// WinIBW can also download the cataloguer's view, whose tags are others.
pub(super) fn refuse_pica3(input: &Input) -> Result<()> {
    match input.encoding().narrow(input.head()).split(ends_field).any(|line| field(line).is_some())
    {
        true => Ok(()),
        false => {
            Err(Error::unsupported("it is PICA3; download it as PICA+ or MARC")
                .in_file(input.name()))
        }
    }
}

/// The next record. Its tags ascend, so one of the title's that goes back starts another.
pub(super) fn frame(window: &mut Window) -> Result<Framed> {
    let (mut framed, mut last, mut after_gap) = (Framed::default(), [0; 4], false);
    loop {
        let start = framed.length;
        let end = |rest: &[u8]| rest.iter().position(ends_field).filter(|at| at + 1 < rest.len());
        let found = window.seek(start, end)?;
        let rest = &window.bytes()[start..];
        let line =
            &rest[..found.or_else(|| rest.iter().position(ends_field)).unwrap_or(rest.len())];
        if rest.is_empty() {
            return Ok(framed);
        }
        if let Some((tag, subfields, delimiter)) = field(line) {
            let goes_back =
                if after_gap { tag <= &last[..] } else { tag < &last[..] && tag <= &b"003@"[..] };
            if tag[0] == b'0' && goes_back {
                return Ok(framed);
            }
            let at = start + line.len() - subfields.len();
            push_subfields(&mut framed.parts, tag, (at, subfields), delimiter);
            last.copy_from_slice(tag);
        }
        after_gap = field(line).is_none();
        let ending = if rest[line.len()..].starts_with(b"\r\n") { 2 } else { 1 };
        framed.length += (line.len() + ending).min(rest.len());
    }
}

fn push_subfields(
    parts: &mut Vec<Part>,
    tag: &[u8],
    (start, bytes): (usize, &[u8]),
    delimiter: &[u8],
) {
    let mut at = 0;
    while at < bytes.len() {
        match bytes[at..].strip_prefix(delimiter) {
            // A dollar sign in a value is doubled.
            Some([b'$', ..]) if delimiter == b"$" => at += 2,
            Some([code, ..]) if code.is_ascii_alphanumeric() => {
                at += delimiter.len() + 1;
                let tag = format!("{}${}", tag.escape_ascii(), char::from(*code));
                parts.push(Part { tag, span: start + at..start + at });
            }
            _ => at += 1,
        }
        if let Some(part) = parts.last_mut() {
            part.span.end = start + at;
        }
    }
}
