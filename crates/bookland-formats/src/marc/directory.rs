//! The directory of an ISO 2709 record, checked against the field terminators.

use std::io::Write;
use std::ops::Range;

use memchr::{memchr, memchr_iter};

use super::{END_OF_FIELD, END_OF_RECORD, Fault, LEADER_LENGTH, Tag};

const ENTRY_LENGTH: usize = 12;
pub(super) const LONGEST_FIELD: usize = 9_999;
pub(super) const LONGEST_RECORD: usize = 99_999;

#[derive(Clone, Debug)]
pub(super) struct Slot {
    pub(super) tag: Tag,
    /// As declared.
    length: usize,
    start: usize,
    /// Where the field really is, without its terminator; `None` if that cannot be told.
    pub(super) span: Option<Range<usize>>,
}

#[derive(Default)]
pub(super) struct Directory {
    pub(super) slots: Vec<Slot>,
    /// Where the entries are in the record.
    entries: Range<usize>,
    /// Numbers that are too big take more digits, as some exporters do for oversized records.
    stretched: bool,
}

pub(super) fn number(digits: &[u8]) -> Option<usize> {
    digits.iter().try_fold(0, |value, &byte| match byte {
        b'0'..=b'9' => Some(value * 10 + usize::from(byte - b'0')),
        b' ' if value == 0 => Some(0),
        _ => None,
    })
}

impl Directory {
    pub(super) fn read(&mut self, record: &[u8]) -> Result<(), Fault> {
        let record = record.strip_suffix(&[END_OF_RECORD]).unwrap_or(record);
        let end = memchr(END_OF_FIELD, record).filter(|&end| end >= LEADER_LENGTH);
        let end = end.ok_or(Fault::NotARecord)?;
        self.stretched = false;
        // A leader that lost or gained a character leaves the entries aligned with their end.
        let first = LEADER_LENGTH - 6 + (end - (LEADER_LENGTH - 6)) % ENTRY_LENGTH;
        if record.len() > LONGEST_FIELD && first != LEADER_LENGTH && self.stretch(record, end) {
            return Ok(());
        }
        if !self.declared(record, first..end) {
            return self.stretch(record, end).then_some(()).ok_or(Fault::Directory);
        }
        let found = self.slots.iter().filter(|slot| slot.span.is_some()).count();
        if found < self.slots.len() && !self.stretch(record, end) {
            self.declared(record, first..end);
            self.pair_in_order(record);
        }
        let spans = || self.slots.iter().filter_map(|slot| slot.span.as_ref());
        // Each entry's field is decoded anew, so entries that repeat would multiply the record.
        let is_bounded = spans().map(Range::len).sum::<usize>() <= 2 * record.len();
        match self.slots.is_empty() || is_bounded && spans().next().is_some() {
            true => Ok(()),
            false => Err(Fault::Directory),
        }
    }

    /// Reads entries of the standard width, and believes those that frame a field exactly.
    fn declared(&mut self, record: &[u8], entries: Range<usize>) -> bool {
        let base = entries.end + 1;
        self.slots.clear();
        self.entries = entries.clone();
        for entry in record[entries].as_chunks::<ENTRY_LENGTH>().0 {
            let (Some(tag), Some(length), Some(start)) =
                (Tag::parse(&entry[..3]), number(&entry[3..7]), number(&entry[7..]))
            else {
                return false;
            };
            let (from, to) = (base + start, base + start + length.max(1) - 1);
            let framed = record.get(to) == Some(&END_OF_FIELD) && record[from - 1] == END_OF_FIELD;
            self.slots.push(Slot { tag, length, start, span: framed.then_some(from..to) });
        }
        true
    }

    /// Reads entries whose numbers are right but may be wider than the standard allows.
    fn stretch(&mut self, record: &[u8], end: usize) -> bool {
        let mut rest = &record[LEADER_LENGTH..end];
        let mut slots = Vec::new();
        for span in fields(record, end + 1) {
            let (length, start) = (span.len() + 1, span.start - end - 1);
            let numbers = format!("{length:04}{start:05}");
            let Some((tag, after)) = rest.split_at_checked(3) else { return false };
            let (Some(tag), Some(after)) =
                (Tag::parse(tag), after.strip_prefix(numbers.as_bytes()))
            else {
                return false;
            };
            slots.push(Slot { tag, length, start, span: Some(span) });
            rest = after;
        }
        if rest.is_empty() {
            *self = Self { slots, entries: LEADER_LENGTH..end, stretched: true };
        }
        rest.is_empty()
    }

    /// Lengths go wrong when they count characters, overflow, or predate a change of encoding.
    /// The terminators still part the fields.
    fn pair_in_order(&mut self, record: &[u8]) {
        let spans: Vec<_> = fields(record, self.entries.end + 1).collect();
        let mut slots: Vec<_> = self.slots.iter_mut().collect();
        let lost = slots.iter().filter(|slot| slot.span.is_none()).count();
        if record.len() <= LONGEST_RECORD && lost > 1 {
            slots.sort_by_key(|slot| slot.start);
        }
        if spans.len() == slots.len() {
            // With one wrong entry, its field is the one that no other entry claims.
            if lost == 1 {
                let mut claimed: Vec<_> =
                    slots.iter().filter_map(|slot| Some(slot.span.as_ref()?.start)).collect();
                claimed.sort_unstable();
                let free = spans.iter().find(|span| claimed.binary_search(&span.start).is_err());
                slots.iter_mut().filter(|s| s.span.is_none()).for_each(|s| s.span = free.cloned());
            } else {
                slots.into_iter().zip(spans).for_each(|(slot, span)| slot.span = Some(span));
            }
            return;
        }
        for (slot, span) in slots.into_iter().zip(spans) {
            if slot.length != span.len() + 1 && record[span.clone()].is_ascii() {
                break;
            }
            // A mended field may be plain ASCII, which only its true length would find again.
            slot.length = span.len() + 1;
            slot.span = Some(span);
        }
    }

    /// The leader and directory for the record once its fields have grown by so many bytes at
    /// these ascending positions, and how many of the old bytes they replace. `None` if it would
    /// not fit. Each of `added` is the place and length of a new field among that growth, which has
    /// the tag of the one after it.
    pub(super) fn resized(
        &self,
        record: &[u8],
        growth: &[(usize, isize)],
        added: &[(usize, usize)],
    ) -> Option<(Vec<u8>, usize)> {
        let mut totals = vec![0];
        for (_, by) in growth {
            totals.push(totals[totals.len() - 1] + by);
        }
        let before = |place: usize| totals[growth.partition_point(|(at, _)| *at < place)];
        let grown = |value: usize, within: Range<usize>| {
            value.checked_add_signed(before(within.end) - before(within.start))
        };
        let oversized = record.len() > LONGEST_RECORD;
        let mut head = record[..self.entries.start].to_vec();
        for slot in &self.slots {
            let span = slot.span.clone().unwrap_or(record.len()..record.len());
            let mut length = grown(slot.length, span.start..span.end + 1)?;
            let mut start = grown(slot.start, 0..span.start)?;
            let first = added.partition_point(|(at, _)| *at < span.start);
            for &(_, new) in added[first..].iter().take_while(|(at, _)| *at == span.start) {
                (new <= LONGEST_FIELD).then_some(())?;
                head.extend(slot.tag.0);
                let wrapped = if self.stretched { start } else { start % (LONGEST_RECORD + 1) };
                write!(head, "{new:04}{wrapped:05}").ok()?;
                (length, start) = (length.checked_sub(new)?, start + new);
            }
            if !self.stretched {
                (length <= LONGEST_FIELD || oversized).then_some(())?;
                (length, start) = (length.min(LONGEST_FIELD), start % (LONGEST_RECORD + 1));
            }
            head.extend(slot.tag.0);
            write!(head, "{length:04}{start:05}").ok()?;
        }
        let terminated = record.len() + usize::from(record.last() != Some(&END_OF_RECORD));
        let total = grown(terminated + head.len() - self.entries.end, 0..record.len() + 1)?;
        if !oversized {
            (total <= LONGEST_RECORD).then_some(())?;
            restate(&mut head[..5], total);
        }
        if head.len() != self.entries.end && head.len() < LONGEST_RECORD {
            let base = head.len() + 1;
            restate(&mut head[12..17], base);
        }
        Some((head, self.entries.end))
    }
}

/// Writes one of a leader's two numbers, unless that could cut a stray character in two.
fn restate(place: &mut [u8], number: usize) {
    if place.is_ascii() {
        place.copy_from_slice(format!("{number:05}").as_bytes());
    }
}

/// The stretches between field terminators, from `base` on.
fn fields(record: &[u8], base: usize) -> impl Iterator<Item = Range<usize>> {
    let unterminated = (record.last() != Some(&END_OF_FIELD)).then_some(record.len());
    let ends = memchr_iter(END_OF_FIELD, &record[base..]).map(move |at| base + at);
    ends.chain(unterminated).scan(base, |from, to| Some(std::mem::replace(from, to + 1)..to))
}
