//! The bytes of the compact table. Integers are little-endian.
//!
//! | Part | Holds |
//! |---|---|
//! | Header | `MAGIC`, then the end of each section as a `u32` |
//! | Buckets | For each six-digit start from 978000 to 979999, the span that holds it, as a `u16` |
//! | Spans | Sorted `u64`s: the packed first body, then the two element lengths in the low byte |
//! | Groups | Packed first body and group length (8), first rule and count (2 + 2), name (4 + 2) |
//! | Rules | Bounds (3 + 3) and length (1), as the agency gave them |
//! | Text | Names, source, serial number, date |
//!
//! Buckets and spans are worked out from the rules, and are all that hyphenation reads.

use super::{Group, GroupPrefix, Rule};
use crate::isbn::packed;

pub(super) const MAGIC: &[u8; 8] = b"BLRANGE1";
pub(super) const SECTIONS: usize = 7;
pub(super) const BUCKETS: usize = 2000;
/// A look-up ends by reading this many spans, also past its bucket.
pub(super) const SPANS_AT_ONCE: usize = 4;
pub(super) const GROUP_BYTES: usize = 18;
pub(super) const RULE_BYTES: usize = 7;
const BUCKETS_START: usize = MAGIC.len() + 4 * SECTIONS;
/// One bucket more than is needed closes the last.
pub(super) const SPANS_START: usize = BUCKETS_START + 2 * (BUCKETS + 1);

/// The sections after the spans, numbered by their place in the header.
#[derive(Clone, Copy)]
pub(super) enum Section {
    Groups = 1,
    Rules,
    Names,
    Source,
    Serial,
    Date,
}

#[inline(always)]
fn integer<const BYTES: usize>(bytes: &[u8], at: usize) -> u64 {
    let mut word = [0; 8];
    if let Some(found) = bytes.get(at..at + BYTES) {
        word[..BYTES].copy_from_slice(found);
    }
    u64::from_le_bytes(word)
}

pub(super) fn section(table: &[u8], section: Section) -> &[u8] {
    let end_of = |index: usize| integer::<4>(table, MAGIC.len() + 4 * index) as usize;
    table.get(end_of(section as usize - 1)..end_of(section as usize)).unwrap_or_default()
}

pub(super) fn text(table: &[u8], which: Section) -> &str {
    core::str::from_utf8(section(table, which)).unwrap_or_default()
}

#[inline(always)]
pub(super) fn lengths(table: &[u8], packed_body: u64) -> (usize, usize) {
    let digit = |shift: u32| (packed_body >> shift & 0xF) as usize;
    let bucket = (digit(36) & 1) * 1000 + digit(32) * 100 + digit(28) * 10 + digit(24);
    let bounds = integer::<4>(table, BUCKETS_START + 2 * bucket);
    let (mut low, high) = ((bounds & 0xFFFF) as usize, (bounds >> 16) as usize);
    let span = |index: usize| integer::<8>(table, SPANS_START + 8 * index);
    let key = packed_body << 8 | 0xFF;
    let mut count = high.saturating_sub(low) + 1;
    while count > SPANS_AT_ONCE {
        let half = count / 2;
        low = core::hint::select_unpredictable(span(low + half) <= key, low + half, low);
        count -= half;
    }
    // Few buckets have more spans than this, so there is seldom a branch to guess wrong.
    let last =
        table.get(SPANS_START + 8 * low..).and_then(<[u8]>::first_chunk::<{ 8 * SPANS_AT_ONCE }>);
    let Some(last) = last else { return (0, 0) };
    let passed: usize =
        (1..SPANS_AT_ONCE).map(|next| usize::from(integer::<8>(last, 8 * next) <= key)).sum();
    let found = last[8 * passed];
    ((found >> 4 & 7) as usize, (found & 7) as usize)
}

pub(super) fn read_group<'a>(table: &'a [u8], entry: &[u8; GROUP_BYTES]) -> Group<'a> {
    let prefix = integer::<8>(entry, 0);
    let (first_rule, rules) = (integer::<2>(entry, 8) as usize, integer::<2>(entry, 10) as usize);
    let (name, name_len) = (integer::<4>(entry, 12) as usize, integer::<2>(entry, 16) as usize);
    let (all_rules, _) = section(table, Section::Rules).as_chunks();
    let names = section(table, Section::Names);
    Group {
        prefix: GroupPrefix::of(packed::to_decimal(prefix >> 8), (prefix & 7) as usize),
        agency: names.get(name..).and_then(|rest| rest.get(..name_len)).unwrap_or_default(),
        rules: all_rules.get(first_rule..first_rule + rules).unwrap_or_default(),
    }
}

pub(super) fn read_rule(rule: &[u8; RULE_BYTES]) -> Option<Rule> {
    Rule::new(integer::<3>(rule, 0) as u32, integer::<3>(rule, 3) as u32, rule[6])
}
