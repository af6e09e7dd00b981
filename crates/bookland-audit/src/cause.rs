//! The one reason under which a finding is counted and listed.

use bookland_id::{Finding, NoteCode, Status};

/// Why values are listed together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// Values with this status, whose first note has this code.
    Value(Status, NoteCode),
    /// Records that could not be read.
    Broken,
}

impl Cause {
    pub(crate) fn of(finding: &Finding<'_>) -> Option<Self> {
        let status = finding.status();
        let is_remark = |code: &NoteCode| {
            matches!(code, NoteCode::Duplicate | NoteCode::WrongForm | NoteCode::MisplacedHyphens)
        };
        let code = match status {
            Status::Valid if finding.has(NoteCode::Duplicate) => Some(NoteCode::Duplicate),
            Status::Valid => finding.codes().next(),
            Status::Invalid if finding.has(NoteCode::CutShort) => Some(NoteCode::CutShort),
            _ if finding.has(NoteCode::RowMismatch) => Some(NoteCode::RowMismatch),
            _ => finding.codes().find(|code| !is_remark(code)),
        };
        code.map(|code| Self::Value(status, code))
    }

    /// `invalid`, `suspect`, `repairable`, `valid` for a mere note, or `broken`.
    pub fn status(self) -> &'static str {
        match self {
            Self::Value(status, _) => status.as_str(),
            Self::Broken => "broken",
        }
    }

    /// The note's code, such as `check-digit`.
    pub fn code(self) -> &'static str {
        match self {
            Self::Value(_, code) => code.as_str(),
            Self::Broken => "broken-record",
        }
    }

    /// A few words for people.
    pub fn title(self) -> &'static str {
        let Self::Value(status, code) = self else { return "Record cannot be read" };
        match code {
            NoteCode::CheckDigit => "Wrong check digit",
            NoteCode::StaleCheckDigit => "Check digit kept from the ISBN-10",
            NoteCode::Length => "Wrong length",
            NoteCode::Character => "A character that does not belong",
            NoteCode::LostZeros if status == Status::Valid => {
                "An ISSN, or an ISBN without its zeros"
            }
            NoteCode::LostZeros => "Leading zeros lost",
            NoteCode::CutShort => "ISBN-13 cut short",
            NoteCode::Rounded if status == Status::Repairable => "Rounded, but the row confirms it",
            NoteCode::Rounded => "Rounded by a spreadsheet",
            NoteCode::UnassignedRange => "Range not assigned",
            NoteCode::Placeholder => "Placeholder",
            NoteCode::WrongKind => "Another kind of identifier",
            NoteCode::RowMismatch => "ISBN-10 and ISBN-13 disagree",
            NoteCode::Duplicate => "On an earlier record too",
            NoteCode::WrongForm => "ISBN-10 for ISBN-13, or the reverse",
            NoteCode::MisplacedHyphens => "Misplaced hyphens",
            NoteCode::Unrecognised => "Not an identifier",
            NoteCode::Several => "Several identifiers in one value",
            NoteCode::Syntax => "Parts out of order",
            other => other.as_str(),
        }
    }

    /// The gravest comes first.
    pub(crate) fn rank(self) -> u8 {
        match self {
            Self::Broken => 0,
            Self::Value(Status::Invalid, _) => 1,
            Self::Value(Status::Suspect, _) => 2,
            Self::Value(Status::Repairable, _) => 3,
            Self::Value(..) => 4,
        }
    }
}
