//! Turns a change of text into the smallest change of bytes.

use std::io::{self, Write};
use std::ops::Range;

use super::{Citation, Edit, Source};

/// The search for a character's bytes is quadratic, and real values are far shorter than this.
const LONGEST_SEARCHED: usize = 2048;

/// An edit that is proved by decoding its result.
pub(super) fn edit(source: &dyn Source, citation: &Citation, text: &str) -> Option<Edit> {
    let raw = &source.held()[citation.span.clone()];
    let old = source.decode(raw);
    let new = old.replacen(&citation.text, text, 1);
    let before = shared(old.chars(), new.chars());
    let after = shared(old[before..].chars().rev(), new[before..].chars().rev());

    let smallest = || {
        let middle = source.encode(&new[before..new.len() - after])?;
        let old_end = old.len() - after;
        let (start, end) = if let Some(at) = memchr::memmem::find(raw, old.as_bytes()) {
            (at + before, at + old_end)
        } else {
            // Entities and legacy encodings put bytes and characters out of step.
            let mut cuts = 0..=raw.len().min(LONGEST_SEARCHED);
            let reaches = |cut: usize, length| source.decode(&raw[..cut]) == old[..length];
            let start = cuts.clone().rfind(|&cut| reaches(cut, before))?;
            (start, cuts.find(|&cut| cut >= start && reaches(cut, old_end))?)
        };
        Some((start..end, middle))
    };
    let proved = |(range, bytes): &Edit| {
        source.decode(&[&raw[..range.start], bytes, &raw[range.end..]].concat()) == new
    };
    let whole = || {
        let marks: &[u8] = if has_section_mark(raw) { b"<![CDATA[]]>" } else { b"" };
        Some((0..raw.len(), [marks, &source.encode(&new)?].concat())).filter(proved)
    };
    let keeps_marks = |(range, _): &Edit| !has_section_mark(&raw[range.clone()]);
    let (range, bytes) = smallest().filter(keeps_marks).filter(proved).or_else(whole)?;
    Some((citation.span.start + range.start..citation.span.start + range.end, bytes))
}

/// After a CDATA section that was cut off, the next one's marks show where its record ended.
fn has_section_mark(bytes: &[u8]) -> bool {
    [&b"<![CDATA["[..], b"]]>"].iter().any(|mark| memchr::memmem::find(bytes, mark).is_some())
}

/// The bytes that two runs of characters have in common before they differ.
fn shared(old: impl Iterator<Item = char>, new: impl Iterator<Item = char>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).map(|(same, _)| same.len_utf8()).sum()
}

/// A damaged directory can list one field twice, and its change must be made and counted once.
pub(super) fn drop_overlapping(edits: &mut Vec<Edit>) {
    edits.sort_by_key(|(range, _)| range.start);
    edits.dedup_by(|(later, _), (kept, _)| later.start < kept.end || later.start == kept.start);
}

/// Adds those from `first` on, each once, to the others in their order. One may start where another does.
pub(super) fn drop_repeated(edits: &mut Vec<Edit>, first: usize) {
    let mut later = edits.split_off(first);
    later.sort_by_key(|(range, _)| (range.start, range.end));
    later.dedup_by(|edit, kept| edit == kept || edit.0.start < kept.0.end);
    let clashes = |range: &Range<usize>| {
        let from = edits.partition_point(|(it, _)| it.end <= range.start);
        edits.get(from).is_some_and(|(it, _)| it.start < range.end)
    };
    later.retain(|(range, _)| !clashes(range));
    edits.append(&mut later);
    edits.sort_by_key(|(range, _)| (range.start, range.end));
}

pub(super) fn write(held: &[u8], mut edits: Vec<Edit>, out: &mut dyn Write) -> io::Result<()> {
    edits.sort_by_key(|(range, _)| range.start);
    let mut written = 0;
    for (range, bytes) in edits {
        out.write_all(&held[written..range.start])?;
        out.write_all(&bytes)?;
        written = range.end;
    }
    out.write_all(&held[written..])
}
