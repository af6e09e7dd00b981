//! What a reader gathers on its way through one record.

use std::fmt;
use std::str::FromStr;

use bookland_id::{Gtin, Number, Ranges};

use super::{Content, Entry, Remark};

/// A record with more remarks than this has a systematic fault, which the first ones show.
const MOST_WARNINGS: usize = 20;

pub(super) struct Notes<'a> {
    ranges: Ranges<'a>,
    seen: Vec<Number>,
    warnings: Vec<Remark>,
}

impl<'a> Notes<'a> {
    pub(super) fn new(ranges: Ranges<'a>) -> Self {
        Self { ranges, seen: Vec::new(), warnings: Vec::new() }
    }

    /// What has been gathered so far, leaving nothing.
    pub(super) fn take(&mut self) -> Self {
        std::mem::replace(self, Self::new(self.ranges))
    }

    pub(super) fn warn(&mut self, remark: Remark) {
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.contains(&remark) {
            self.warnings.push(remark);
        }
    }

    pub(super) fn leave_out(&mut self, field: &str, text: &str, why: impl fmt::Display) {
        self.warn(Remark::at(field, text, format_args!("{why}, so it was left out")));
    }

    /// A value that is left out, with a warning, unless it is `what` it should be.
    pub(super) fn parsed<T: FromStr>(&mut self, field: &str, text: &str, what: &str) -> Option<T> {
        let value = text.parse().ok();
        if value.is_none() {
            self.leave_out(field, text, format_args!("this is not {what}"));
        }
        value
    }

    /// Notes the number in `text`, if there is one.
    pub(super) fn see(&mut self, text: &str) -> Option<Number> {
        let number = self.judge(text).ok()?.0;
        self.seen.push(number);
        Some(number)
    }

    /// The number that a record gives as its own.
    pub(super) fn own_number(&mut self, field: &str, text: &str) -> Result<Number, Remark> {
        let (number, doubt) = self.judge(text).map_err(|why| Remark::at(field, text, why))?;
        self.seen.push(number);
        if let Some(doubt) = doubt {
            self.warn(Remark::at(field, text, doubt));
        }
        Ok(number)
    }

    /// The number of another product, left out with a warning if it is wrong.
    pub(super) fn other_number(&mut self, field: &str, text: &str) -> Option<Number> {
        let number = self.judge(text).inspect_err(|why| self.leave_out(field, text, why)).ok()?.0;
        self.seen.push(number);
        Some(number)
    }

    fn judge(&self, text: &str) -> Result<(Number, Option<String>), String> {
        let _ = self.ranges;
        let in_barcode = || Gtin::parse(text).ok().and_then(Gtin::number);
        let number = Number::parse(text).or_else(|error| in_barcode().ok_or(error));
        number.map(|number| (number, None)).map_err(|error| error.to_string())
    }

    pub(super) fn into_entry(mut self, position: u64, content: Content) -> Entry {
        self.seen.sort_unstable();
        self.seen.dedup();
        Entry { position, sheet: None, content, seen: self.seen, warnings: self.warnings }
    }
}

/// Adds a value to a list that holds each value once.
pub(super) fn push_new<T: PartialEq>(list: &mut Vec<T>, value: T) {
    if !list.contains(&value) {
        list.push(value);
    }
}
