//! What a reader gathers on its way through one record.

use std::fmt;
use std::str::FromStr;

use bookland_id::{Diagnoser, Finding, Number, Ranges, Scheme, Status};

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

    /// For reading what has been read before, and remarked on then.
    pub(super) fn unwanted() -> Self {
        Self::new(Ranges::BUNDLED)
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
        let number = Diagnoser::new(self.ranges).diagnose(text).number()?;
        self.seen.push(number);
        Some(number)
    }

    /// The number that a record gives as its own, with a warning if it is doubtful.
    pub(super) fn own_number(
        &mut self,
        field: &str,
        text: &str,
        scheme: Scheme,
    ) -> Result<Number, Remark> {
        let (number, finding) =
            self.judge(text, scheme).map_err(|why| Remark::at(field, text, why))?;
        match finding.status() {
            Status::Valid => {}
            Status::Repairable => {
                let (number, why) = (number.hyphenated_with(self.ranges), explanation(&finding));
                self.warn(Remark::at(field, text, format_args!("read as {number}: {why}")));
            }
            _ => self.warn(Remark::at(field, text, explanation(&finding))),
        }
        Ok(number)
    }

    /// The number of another product, left out with a warning if it is wrong.
    pub(super) fn other_number(
        &mut self,
        field: &str,
        text: &str,
        scheme: Scheme,
    ) -> Option<Number> {
        let judged = self.judge(text, scheme).map(|(number, _)| number);
        judged
            .inspect_err(|why| self.warn(Remark::at(field, text, format_args!("left out: {why}"))))
            .ok()
    }

    /// ISBNs and ISMNs often stand in each other's fields, but a short ISBN is not an ISSN.
    fn judge<'t>(&mut self, text: &'t str, scheme: Scheme) -> Result<(Number, Finding<'t>), String>
    where
        'a: 't,
    {
        let is_serial = |scheme| scheme == Scheme::Issn;
        let fits = |number: &Number| is_serial(number.scheme()) == is_serial(scheme);
        let diagnoser = Diagnoser::new(self.ranges);
        let mut finding = diagnoser.diagnose(text);
        if finding.number().filter(fits).is_none() {
            finding = diagnoser.expecting(scheme.kind()).diagnose(text);
        }
        let number = finding.number().filter(fits).ok_or_else(|| explanation(&finding))?;
        self.seen.push(number);
        Ok((number, finding))
    }

    pub(super) fn into_entry(mut self, position: u64, content: Content) -> Entry {
        self.seen.sort_unstable();
        self.seen.dedup();
        Entry { seen: self.seen, warnings: self.warnings, ..Entry::new(position, content) }
    }
}

pub(super) fn explanation(finding: &Finding<'_>) -> String {
    finding.notes().into_iter().map(|note| note.message).collect::<Vec<_>>().join(" ")
}

/// Adds a value to a list that holds each value once.
pub(super) fn push_new<T: PartialEq>(list: &mut Vec<T>, value: T) {
    if !list.contains(&value) {
        list.push(value);
    }
}
