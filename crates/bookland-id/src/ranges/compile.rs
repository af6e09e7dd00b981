//! From a range message to the compact table.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::fmt;

use super::layout::{BUCKETS, MAGIC, SECTIONS, SPANS_AT_ONCE, SPANS_START};
use super::{RangeError, RangeMessage, Ranges, Rule};
use crate::isbn::packed;

const FIRST_BODY: u64 = 978_000_000_000;
const BUCKET_BODIES: u64 = 1_000_000;

/// Range data that was loaded at run time, in the form that look-ups need.
///
/// ```
/// use bookland_id::ranges::{RangeMessage, Ranges};
/// let table = RangeMessage::from(Ranges::BUNDLED).compile()?;
/// let isbn = bookland_id::isbn!("9780306406157");
/// assert_eq!(isbn.hyphenated_with(table.ranges()), "978-0-306-40615-7");
/// # Ok::<(), bookland_id::ranges::RangeError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct RangeTable(Vec<u8>);

impl RangeTable {
    /// The view that look-ups take.
    ///
    /// ```
    /// # use bookland_id::{Ranges, ranges};
    /// let table = ranges::RangeMessage::from(Ranges::BUNDLED).compile()?;
    /// assert_eq!(table.ranges().date(), Ranges::BUNDLED.date());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ranges(&self) -> Ranges<'_> {
        Ranges { table: &self.0 }
    }

    /// A view that lasts until the program ends. The memory is never freed.
    ///
    /// ```
    /// # use bookland_id::{Ranges, ranges, isbn};
    /// let table = ranges::RangeMessage::from(Ranges::BUNDLED).compile()?;
    /// let lasting: Ranges<'static> = table.leak();
    /// assert!(lasting.is_assigned(isbn!("9780306406157")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn leak(self) -> Ranges<'static> {
        Ranges { table: self.0.leak() }
    }

    /// The table's bytes, in the form in which this crate bundles them.
    #[doc(hidden)]
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

impl fmt::Debug for RangeTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.ranges().fmt(f)
    }
}

impl RangeMessage {
    /// Validates the message and makes the table.
    ///
    /// ```
    /// # use bookland_id::{Ranges, ranges};
    /// assert_eq!(ranges::RangeMessage::from(Ranges::BUNDLED).compile()?.ranges(), Ranges::BUNDLED);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn compile(&self) -> Result<RangeTable, RangeError> {
        self.validate()?;
        let starts = self.spans();
        let mut spans = Vec::new();
        for &(body, lengths) in &starts {
            spans.extend(keyed(body, lengths));
        }
        spans.extend([u8::MAX; 8 * (SPANS_AT_ONCE - 1)]);

        let (mut groups, mut rules, mut names) = (Vec::new(), Vec::new(), Vec::new());
        let mut rule_count = 0;
        for set in self.rule_sets() {
            groups.extend(keyed(
                *set.prefix.bodies(Rule::WHOLE).start(),
                set.prefix.group_len() as u8,
            ));
            groups.extend((rule_count as u16).to_le_bytes());
            groups.extend((set.rules.len() as u16).to_le_bytes());
            groups.extend((names.len() as u32).to_le_bytes());
            groups.extend((set.agency.len() as u16).to_le_bytes());
            names.extend(set.agency.bytes());
            rule_count += set.rules.len();
            for rule in &set.rules {
                rules.extend(&rule.first().to_le_bytes()[..3]);
                rules.extend(&rule.last().to_le_bytes()[..3]);
                rules.push(rule.length());
            }
        }

        let [source, serial, date] =
            [&self.source, &self.serial, &self.date].map(|text| text.as_bytes());
        let sections: [&[u8]; SECTIONS] = [&spans, &groups, &rules, &names, source, serial, date];
        let mut table = Vec::from(MAGIC);
        let mut end = SPANS_START;
        for section in sections {
            end += section.len();
            table.extend((end as u32).to_le_bytes());
        }
        for bucket in 0..=BUCKETS as u64 {
            let after =
                starts.partition_point(|(body, _)| *body <= FIRST_BODY + bucket * BUCKET_BODIES);
            table.extend((after as u16 - 1).to_le_bytes());
        }
        table.extend(sections.concat());
        Ok(RangeTable(table))
    }

    /// Each body at which the two lengths change, with the lengths from there on.
    fn spans(&self) -> Vec<(u64, u8)> {
        let mut starts = BTreeMap::from([(FIRST_BODY, 0)]);
        // The prefixes come first, so each group's rules are painted over its prefix's.
        for set in self.rule_sets() {
            for rule in set.rules.iter().filter(|rule| rule.length() > 0) {
                let lengths = match set.prefix.group_len() as u8 {
                    0 => rule.length() << 4,
                    group => group << 4 | rule.length(),
                };
                let (first, last) = set.prefix.bodies(*rule).into_inner();
                let after =
                    starts.range(..=last + 1).next_back().map_or(0, |(_, lengths)| *lengths);
                starts.insert(last + 1, after);
                starts.insert(first, lengths);
            }
        }
        let mut spans: Vec<_> = starts.into_iter().collect();
        spans.dedup_by_key(|(_, lengths)| *lengths);
        spans
    }
}

fn keyed(body: u64, low_byte: u8) -> [u8; 8] {
    (packed::from_decimal(body) << 8 | u64::from(low_byte)).to_le_bytes()
}
