//! The wording of notes.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::run::{CAPACITY, Run};
use super::unicode::is_blank;
use super::{Finding, NoteCode, Status, digits};
use crate::{Identifier, Kind, check};

/// One thing that a finding says about its value.
///
/// ```
/// let notes = bookland_id::diagnose("978-2-488-11500-1").notes();
/// assert_eq!(notes[0].code.as_str(), "misplaced-hyphens");
/// assert_eq!(notes[0].message, "The hyphens are misplaced; write 978-2-488115-00-1.");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// For programs.
    pub code: NoteCode,
    /// For people: whole sentences in English. The wording may change between versions.
    pub message: String,
}

#[cfg(feature = "serde")]
impl serde::Serialize for Note {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;

        let mut note = to.serialize_struct("Note", 2)?;
        note.serialize_field("code", self.code.as_str())?;
        note.serialize_field("message", self.message.as_str())?;
        note.end()
    }
}

impl Finding<'_> {
    /// What there is to say about the value, gravest first.
    ///
    /// ```
    /// # use bookland_id::{NoteCode, diagnose};
    /// assert_eq!(diagnose("978-951-45-9999-5").notes()[0].code, NoteCode::CheckDigit);
    /// ```
    pub fn notes(&self) -> Vec<Note> {
        self.codes().map(|code| Note { code, message: self.message(code) }).collect()
    }

    fn message(&self, code: NoteCode) -> String {
        let shown = || self.display().map(|shown| shown.to_string()).unwrap_or_default();
        match code {
            NoteCode::Unrecognised => self.unrecognised().into(),
            NoteCode::Several => {
                "This holds more than one identifier; give them one at a time.".into()
            }
            NoteCode::Rounded => self.rounded(),
            NoteCode::Character => self.character(),
            NoteCode::Length => self.length(),
            NoteCode::Syntax => format!("The parts are not in order{}.", self.shape()),
            NoteCode::CheckDigit => self.check_digit(),
            NoteCode::StaleCheckDigit => self.stale().into(),
            NoteCode::LostZeros => self.lost_zeros(),
            NoteCode::WrongKind => format!(
                "This is {}, where {} belongs.",
                self.kind().map_or("another identifier", Kind::with_article),
                self.reading.wanted.map_or("another", Kind::with_article),
            ),
            NoteCode::Placeholder => {
                "These digits are a pattern that people type when they have no number.".into()
            }
            NoteCode::UnassignedRange => format!(
                "The range data of {} has no such range in use. The number is wrong, or newer than the data.",
                self.ranges().day()
            ),
            NoteCode::RowMismatch => {
                match self.in_row.map(|other| other.hyphenated_with(self.ranges())) {
                    Some(other) => format!("The same row gives a different ISBN, {other}."),
                    None => "The same row gives a different ISBN.".into(),
                }
            }
            NoteCode::Duplicate => {
                let sheet =
                    self.first_sheet.map(|name| format!(" of sheet {name}")).unwrap_or_default();
                format!("Record {}{sheet} has the same identifier.", self.first_record)
            }
            NoteCode::WrongForm => self.wrong_form(),
            NoteCode::CutShort => format!(
                "This seems to be an ISBN-13 cut short after {} digits. Take it from the source again, into a wider field.",
                self.symbols().len
            ),
            NoteCode::MisplacedHyphens => {
                match (self.isbn().and_then(|isbn| isbn.isbn10()), self.symbols().len) {
                    (Some(ten), 10) => format!(
                        "The hyphens are misplaced; write {}.",
                        ten.hyphenated_with(self.ranges())
                    ),
                    _ if self.id().is_none() => "The hyphens are misplaced.".into(),
                    _ => format!("The hyphens are misplaced; write {}.", shown()),
                }
            }
        }
    }

    fn wrong_form(&self) -> String {
        match self.isbn().map(|isbn| (isbn, isbn.isbn10())) {
            Some((isbn, _)) if self.symbols().len <= 10 => {
                format!("This is an ISBN-10, where its ISBN-13 belongs: {isbn}.")
            }
            Some((_, Some(ten))) => {
                format!("This is an ISBN-13, where its ISBN-10 belongs: {ten}.")
            }
            _ => "This is an ISBN-13, where an ISBN-10 belongs, and it has none.".into(),
        }
    }

    fn shape(&self) -> String {
        let shape = |kind: Kind| format!("; {} has {}", kind.with_article(), kind.shape());
        self.kind().map(shape).unwrap_or_default()
    }

    fn unrecognised(&self) -> &'static str {
        if self.text().chars().all(is_blank) {
            "The value is empty."
        } else if self.reading.is_foreign {
            "Its label says that this is another system's number."
        } else if super::digits::starts_with_date(self.written()) {
            "This is a date, not an identifier."
        } else if self.reading.len < self.text().len() {
            "The words before the digits are not a label that is known, such as ISBN."
        } else {
            "There is no identifier here."
        }
    }

    fn rounded(&self) -> String {
        let (left, all) = self
            .reading
            .rounded
            .map_or((0, 0), |number| (number.surviving_digits(), number.digits()));
        match self.status() {
            Status::Repairable => format!(
                "A spreadsheet rounded this to {left} of its {all} digits, and they agree with the row's other ISBN."
            ),
            Status::Invalid => format!(
                "A spreadsheet rounded this to {left} of its {all} digits. Take it from the source again, into a column formatted as text."
            ),
            _ => format!(
                "The last {} digits are zeros, as when a spreadsheet rounds a number.",
                all - left
            ),
        }
    }

    fn character(&self) -> String {
        let run = self.symbols();
        let letter = match self.kind() {
            Some(Kind::Isbn | Kind::Issn | Kind::Gtin | Kind::Isni) | None => {
                digits::stray_letter(&run)
            }
            Some(Kind::Ismn | Kind::Iswc | Kind::Isli) => {
                (1..run.len).find(|at| !run.symbols()[*at].is_ascii_digit())
            }
            Some(Kind::Isan | Kind::Istc) => {
                (0..run.len.min(16)).find(|at| !run.symbols()[*at].is_ascii_hexdigit())
            }
            _ => None,
        };
        let through = letter.and_then(|at| self.text().get(..self.start + run.end_of(at)));
        match through
            .and_then(|through| Some((through.chars().count(), through.chars().next_back()?)))
        {
            Some((_, 'X' | 'x')) if run.len == 13 && letter == Some(12) => {
                "A number of 13 digits never ends in X.".into()
            }
            Some((place, found)) => {
                format!("Character {place} is \"{found}\", where a digit belongs.")
            }
            None => format!("A character is out of place{}.", self.shape()),
        }
    }

    fn length(&self) -> String {
        let run = self.symbols();
        if self.kind() == Some(Kind::Sgtin) || run.len == CAPACITY || run.end() < self.reading.len {
            return format!("The length is wrong{}.", self.shape());
        }
        let unit = if run.is_digits() { "digit" } else { "character" };
        let count = format!("It has {} {unit}{}", run.len, if run.len == 1 { "" } else { "s" });
        match self.kind() {
            Some(Kind::Isbn) if run.len >= 20 && self.suggestions().len() >= 2 => {
                format!("{count}, and seems to be ISBNs run together.")
            }
            Some(_) => format!("{count}{}.", self.shape()),
            None => format!("{count}; an ISBN has 10 or 13, and an ISSN has 8."),
        }
    }

    fn check_digit(&self) -> String {
        if let Some(Identifier::Isli(_)) = self.id() {
            return "The check digit does not match, but the ISLI's check rule is not confirmed."
                .into();
        }
        let run = self.symbols();
        match self.kind().and_then(|kind| due_check(&run, kind)).zip(run.symbols().last()) {
            Some((due, found)) => format!(
                "The check digit is {}, but the digits before it call for {}. Any one of the digits may be the wrong one.",
                char::from(*found),
                char::from(due)
            ),
            None => "The check character does not match. Any one of the characters may be the wrong one.".into(),
        }
    }

    fn stale(&self) -> &'static str {
        match (self.symbols().len, self.status()) {
            (10, Status::Invalid) => {
                "It may be an ISBN-13 with 978 taken off and the check digit kept."
            }
            (10, _) => "978 was taken off an ISBN-13, and the check digit was kept.",
            (_, Status::Invalid) => {
                "It may be an ISBN-10 with 978 put before it and the check digit kept."
            }
            _ => "978 was put before an ISBN-10, and the check digit was kept.",
        }
    }

    fn lost_zeros(&self) -> String {
        let full: usize = match self.kind() {
            Some(Kind::Issn) => 8,
            Some(Kind::Gtin) => 12,
            Some(Kind::Isni) => 16,
            _ => 10,
        };
        let is_bare = self.written().bytes().all(|byte| byte.is_ascii_digit());
        let len = if is_bare { self.written().len() } else { self.symbols().len };
        let zeros: Cow<'_, str> = match full.saturating_sub(len) {
            1 => "a zero".into(),
            count => format!("{count} zeros").into(),
        };
        let shown = |id: Identifier<'_>| id.display_with(self.ranges()).to_string();
        if self.kind() == Some(Kind::Issn) && len == 8 {
            let isbn = digits::padded(self.written(), Kind::Isbn).map(shown).unwrap_or_default();
            return format!(
                "These digits could as well be the ISBN {isbn}, as an ISBN-10 that lost two zeros."
            );
        }
        match self.status() {
            Status::Invalid => match self.issn_or_isbn() {
                Some((issn, isbn)) => format!(
                    "These digits could be the ISSN {} without its hyphen, or the ISBN {} as an ISBN-10 that lost two zeros.",
                    shown(issn),
                    shown(isbn)
                ),
                None => format!(
                    "With {zeros} in front the check digit would hold, which may be chance."
                ),
            },
            _ => [
                "A spreadsheet dropped ",
                &zeros,
                " from the front; with that undone, the check digit holds.",
            ]
            .concat(),
        }
    }
}

fn due_check(run: &Run, kind: Kind) -> Option<u8> {
    let body = run.as_str().get(..run.len.checked_sub(1)?)?.parse().ok()?;
    match (kind, run.len) {
        (Kind::Isbn, 9 | 10) | (Kind::Issn, 8) => Some(check::mod11(body)),
        (Kind::Isbn | Kind::Issn | Kind::Ismn | Kind::Gtin, 8..=14) => {
            Some(b'0' + check::gs1(body))
        }
        _ => None,
    }
}
