//! Which field a byte of a record lies in.

use memchr::{memchr, memmem};

use super::reader::Source;
use super::{END_OF_FIELD, LEADER_LENGTH, aleph};
use crate::xml::{attribute, start_tags_backwards};

/// The tag of the field that has the byte after `before`, which starts `record`.
pub(super) fn tag<'a>(source: &Source, record: &'a [u8], before: &'a [u8]) -> Option<&'a [u8]> {
    let tag_at = |start: usize| record.get(start..start + 3);
    match source {
        Source::Iso2709(_) => {
            in_directory(record.trim_ascii_start(), before.trim_ascii_start().len())
        }
        Source::Xml(_) => in_xml(before),
        Source::Mnemonic(_) => tag_at(memmem::rfind(before, b"\n=")? + 2),
        Source::Json(_) => tag_at(json_field(before)? + 1),
        Source::Aleph(_) => {
            let start = line_start(before);
            aleph::tag(&record[start..]).and(tag_at(start + 10))
        }
    }
}

pub(super) fn line_start(before: &[u8]) -> usize {
    memchr::memrchr2(b'\n', b'\r', before).map_or(0, |at| at + 1)
}

/// Where the last key of three digits starts, with its quotation mark.
pub(super) fn json_field(before: &[u8]) -> Option<usize> {
    let is_key = |at: &usize| match &before[*at..] {
        [b'"', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'"', rest @ ..] => {
            rest.trim_ascii_start().starts_with(b":")
        }
        _ => false,
    };
    memchr::memrchr_iter(b'"', before).find(is_key)
}

fn in_xml(before: &[u8]) -> Option<&[u8]> {
    let mut tags = start_tags_backwards(before).filter(|(name, _)| *name != b"subfield");
    let tag = tags.find_map(|(_, rest)| attribute(rest, "tag"))?;
    Some(&tag[..tag.len().min(3)])
}

fn in_directory(record: &[u8], at: usize) -> Option<&[u8]> {
    let end = memchr(END_OF_FIELD, record)?;
    let offset = at.checked_sub(end + 1)?;
    let start = |entry: &[u8]| str::from_utf8(&entry[7..]).ok()?.parse::<usize>().ok();
    let entries = record.get(LEADER_LENGTH..end)?.chunks_exact(12);
    let begun = entries.filter(|entry| start(entry).is_some_and(|start| start <= offset));
    begun.max_by_key(|entry| start(entry)).map(|entry| &entry[..3])
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_place_is_named_by_tags_and_not_by_text() {
        let marc = b"<m:datafield\ntag = '500'><subfield code='a'>price tag=\"123\" ";
        assert_eq!(super::in_xml(marc), Some(&b"500"[..]));
    }
}
