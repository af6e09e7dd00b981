//! What looks like an identifier in the fields and elements that are not read.

use memchr::{memchr, memmem};

use super::Cited;
use crate::input::Format;
use crate::mentions;
use crate::xml::{attribute, start_tags_backwards};

/// Calls `each` with the place of every mention in a record that repeats none of its citations.
pub(super) fn find(format: Format, record: &[u8], cited: &Cited, mut each: impl FnMut(String)) {
    mentions::find(record, |at| {
        if cited.citations.iter().any(|it| it.span.contains(&at)) {
            return;
        }
        let written = record[at..].iter().take_while(|byte| b"0123456789- ".contains(byte));
        let digits: Vec<_> = written.copied().filter(u8::is_ascii_digit).take(13).collect();
        // These are the same in both forms of an ISBN.
        let core = if digits.len() == 13 { &digits[3..12] } else { &digits[..digits.len().min(9)] };
        let repeats = |text: &str| {
            let digits: Vec<_> = text.bytes().filter(u8::is_ascii_digit).collect();
            memmem::find(&digits, core).is_some()
        };
        if !cited.citations.iter().any(|it| repeats(&it.text)) {
            let (noun, name) = place(format, record, at);
            each(
                name.map_or(format!("another {noun}"), |it| {
                    format!("{noun} {}", it.escape_ascii())
                }),
            );
        }
    });
}

fn place(format: Format, record: &[u8], at: usize) -> (&'static str, Option<&[u8]>) {
    let before = &record[..at];
    let tag_at = |start: usize| record.get(start..start + 3);
    match format {
        Format::Onix => ("element", element(before)),
        Format::MarcXml => ("field", field(before)),
        Format::Mrk => ("field", memmem::rfind(before, b"\n=").and_then(|it| tag_at(it + 2))),
        _ => ("field", in_directory(record.trim_ascii_start(), before.trim_ascii_start().len())),
    }
}

/// The last element that was opened, other than those of XHTML.
fn element(before: &[u8]) -> Option<&[u8]> {
    let (name, _) = start_tags_backwards(before).find(|(name, _)| {
        matches!(name, [b'A'..=b'Z', _, _, ..] | [b'a'..=b'z', b'0'..=b'9', _, _])
    })?;
    Some(&name[..name.len().min(60)])
}

/// The tag of the last MARCXML field that was opened.
fn field(before: &[u8]) -> Option<&[u8]> {
    let mut tags = start_tags_backwards(before).filter(|(name, _)| *name != b"subfield");
    let tag = tags.find_map(|(_, rest)| attribute(rest, "tag"))?;
    Some(&tag[..tag.len().min(3)])
}

/// The tag of the ISO 2709 field that has this byte.
fn in_directory(record: &[u8], at: usize) -> Option<&[u8]> {
    let end = memchr(0x1e, record)?;
    let offset = at.checked_sub(end + 1)?;
    let start = |entry: &[u8]| str::from_utf8(&entry[7..]).ok()?.parse::<usize>().ok();
    let entries = record.get(24..end)?.chunks_exact(12);
    let begun = entries.filter(|entry| start(entry).is_some_and(|start| start <= offset));
    begun.max_by_key(|entry| start(entry)).map(|entry| &entry[..3])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_is_named_by_tags_and_not_by_text() {
        let marc = b"<m:datafield\ntag = '500'><subfield code='a'>price tag=\"123\" ";
        assert_eq!(field(marc), Some(&b"500"[..]));
        assert_eq!(element(b"<o:Text a='b'><Sub_Part>1 < 2 <p>"), Some(&b"Sub_Part"[..]));
    }
}
