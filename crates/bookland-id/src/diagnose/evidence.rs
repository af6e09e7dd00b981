//! What the rest of a row or a file says for or against a finding.
//!
//! The hidden methods serve Bookland's own file checks, and may change in any version.

use super::reading::Reading;
use super::spreadsheet::Rounded;
use super::{Finding, NoteCode, Status, digits, doubts};
use crate::{Identifier, Isbn, Kind};

impl<'a> Finding<'a> {
    /// For a rounded number, how many of its digits are left.
    #[doc(hidden)]
    #[inline]
    pub fn surviving_digits(&self) -> Option<usize> {
        self.reading.rounded.map(|rounded| rounded.surviving_digits())
    }

    /// For a rounded number, the number as it stands, with zeros for the digits that are gone.
    #[inline]
    #[doc(hidden)]
    pub fn rounded_value(&self) -> Option<u64> {
        self.reading.rounded.map(|rounded| rounded.value)
    }

    /// Takes back a repair that lacks evidence. The value becomes invalid.
    #[doc(hidden)]
    pub fn withdraw(&mut self) {
        self.reading.reject();
    }

    /// Says what an invalid value most likely is.
    #[doc(hidden)]
    pub fn favour(&mut self, id: Identifier<'a>) {
        self.likely = (self.status() == Status::Invalid).then_some(id);
    }

    /// Puts first the suggestions that have this ISBN's registrant.
    #[doc(hidden)]
    pub fn suggest_near(&mut self, neighbour: Isbn) {
        self.near = Some(neighbour);
    }

    /// Says that the digits are the start of an ISBN-13, whatever else they pass for.
    #[doc(hidden)]
    pub fn mark_cut_short(&mut self) {
        self.read_as(Reading::invalid(Some(Kind::Isbn), NoteCode::CutShort));
        if self.symbols().len != 10 {
            self.reading.note(NoteCode::Length);
        }
    }

    /// Says that the zeros at the end of the digits, which are `value`, may be left by rounding.
    #[doc(hidden)]
    pub fn mark_rounded(&mut self, value: u64) {
        let Some(rounded) = Rounded::by_its_zeros(value) else { return };
        // No other ISBN rounds to one that ends in a single zero.
        if rounded.unit == 10 && self.id().is_some() {
            return;
        }
        self.reading.rounded = Some(rounded);
        self.reading.drop_note(NoteCode::CheckDigit);
        self.reading.drop_note(NoteCode::StaleCheckDigit);
        self.reading.doubt(NoteCode::Rounded);
    }

    /// Says that the digits are another system's number, whatever they pass for.
    #[doc(hidden)]
    pub fn mark_foreign(&mut self) {
        self.read_as(Reading {
            is_foreign: true,
            ..Reading::invalid(None, NoteCode::Unrecognised)
        });
    }

    fn read_as(&mut self, reading: Reading<'a>) {
        self.reading = Reading { len: self.reading.len, reach: self.reading.reach, ..reading };
    }

    /// Whether this is a rounded number that the ISBN would have been rounded to.
    #[inline]
    #[doc(hidden)]
    pub fn rounded_admits(&self, isbn: Isbn) -> bool {
        self.reading.rounded.is_some_and(|rounded| rounded.admits(isbn.to_u64()))
    }

    /// Offers the ISBN that the same row gives for the same product. If this value is that ISBN
    /// rounded, stripped of its zeros or with a stale check digit, it becomes repairable, and the
    /// answer is true.
    ///
    /// ```
    /// use bookland_id::{Status, diagnose, isbn};
    /// let mut finding = diagnose("9.78043902348e+12");
    /// assert!(!finding.confirm(isbn!("0306406152")));
    /// assert!(finding.confirm(isbn!("0439023483")));
    /// assert_eq!(finding.status(), Status::Repairable);
    /// ```
    #[inline]
    pub fn confirm(&mut self, isbn: Isbn) -> bool {
        if !self.rounded_admits(isbn) && !self.is_damaged(isbn) {
            let Some(rounded) =
                self.zeros_as_rounding().filter(|zeros| zeros.admits(isbn.to_u64()))
            else {
                return false;
            };
            self.reading.rounded = Some(rounded);
            self.reading.drop_note(NoteCode::StaleCheckDigit);
            self.reading.note(NoteCode::Rounded);
        }
        if self.isbn() == Some(isbn) {
            // Its last digits really are zeros.
            self.reading = Reading::valid(isbn).taking(self.reading.len);
            let written = self.written();
            doubts::weigh(&mut self.reading, written, self.diagnoser.ranges);
            return false;
        }
        for code in [
            NoteCode::CheckDigit,
            NoteCode::Length,
            NoteCode::Placeholder,
            NoteCode::UnassignedRange,
        ] {
            self.reading.drop_note(code);
        }
        (self.reading.status, self.reading.kind) = (Status::Repairable, Some(Kind::Isbn));
        (self.reading.id, self.in_row, self.likely) = (Some(isbn.into()), Some(isbn), None);
        true
    }

    /// A workbook keeps `9.78043902348e+12` as 9780439023480, which only fails its check.
    fn zeros_as_rounding(&self) -> Option<Rounded> {
        let run = self.has(NoteCode::CheckDigit).then(|| self.symbols())?;
        let value = run.as_str().parse().ok()?;
        Rounded::by_its_zeros(value).filter(|_| run.len == 13 && run.gaps() == 0)
    }

    /// Eight bare digits that are an ISSN as they stand, and an ISBN-10 with two zeros before them.
    #[cfg(feature = "alloc")]
    pub(super) fn issn_or_isbn(&self) -> Option<(Identifier<'static>, Identifier<'static>)> {
        let written = self.written();
        let issn =
            crate::Issn::parse(written).ok().filter(|_| digits::may_be_issn_or_isbn(written));
        issn.map(Identifier::from).zip(digits::padded(written, Kind::Isbn))
    }

    fn is_damaged(&self, isbn: Isbn) -> bool {
        let stale = || digits::other_form(&self.symbols()) == Some(isbn);
        let stripped = || digits::padded(self.symbols().as_str(), Kind::Isbn) == Some(isbn.into());
        self.status() == Status::Invalid
            && (self.has(NoteCode::StaleCheckDigit) && stale()
                || self.has(NoteCode::LostZeros) && stripped())
    }

    /// Notes that the row gives another ISBN for the same product. A valid value becomes suspect,
    /// and a repair is withdrawn.
    #[doc(hidden)]
    pub fn mark_row_mismatch(&mut self, other: Isbn) {
        self.in_row = Some(other);
        self.reading.doubt(NoteCode::RowMismatch);
    }

    /// Notes that an earlier record, perhaps on another sheet, has the same identifier. The status
    /// stays.
    #[doc(hidden)]
    pub fn mark_duplicate(&mut self, sheet: Option<&'a str>, first_record: u64) {
        (self.first_sheet, self.first_record) = (sheet, first_record);
        self.reading.note(NoteCode::Duplicate);
    }

    /// Whether this is a valid ISBN that is written with another count of characters, 10 or 13.
    #[inline]
    #[doc(hidden)]
    pub fn lacks_length(&self, len: usize) -> bool {
        let is_bare = || self.reading.len == len && !self.written().contains(['-', ' ']);
        self.status() == Status::Valid
            && self.isbn().is_some()
            && !is_bare()
            && (self.symbols().len <= 10) != (len == 10)
    }

    /// Notes that its field is for the ISBN's other length. The status stays.
    #[doc(hidden)]
    pub fn mark_wrong_form(&mut self) {
        self.reading.note(NoteCode::WrongForm);
    }
}
