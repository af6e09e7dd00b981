//! How much one value looks like an identifier. Nothing else in a table's reading decides that.

use bookland_id::{Finding, Kind, NoteCode, Status};

/// More words before a number than `Paperback ISBN:` has make a sentence that mentions it.
const MOST_WORDS_BEFORE: usize = 2;

/// How much one value says for its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sign {
    /// Nothing like an identifier.
    Other,
    /// A long number, and no more.
    Digits,
    /// It passes a check, as one number in ten would.
    Passes,
    /// Nothing else looks like this: 13 digits from 978 or 979, or an ISBN's label or hyphens.
    Unmistakable,
}

impl Sign {
    pub fn of(finding: &Finding<'_>) -> Self {
        let text = finding.text();
        let digits: String = text.chars().filter(|c| c.is_numeric()).collect();
        let count = digits.chars().count();
        if count < 7 || is_prose(finding) || finding.has(NoteCode::Unrecognised) {
            return Self::Other;
        }
        let in_bookland = digits.starts_with("978") || digits.starts_with("979");
        let passes = finding.status() != Status::Invalid && !finding.has(NoteCode::Placeholder);
        let is_book = passes && matches!(finding.kind(), Some(Kind::Isbn | Kind::Ismn));
        let is_serial = passes && finding.kind() == Some(Kind::Issn);
        let is_labelled = text.get(..4).is_some_and(|label| {
            ["isbn", "issn", "ismn"].iter().any(|known| label.eq_ignore_ascii_case(known))
        });
        let number = &text[finding.span()];
        let ends_in_check = number.rsplit_once('-').is_some_and(|(_, last)| last.len() == 1);
        let is_hyphenated = number.matches('-').count() >= 3 && (ends_in_check || in_bookland);
        let length = number.chars().filter(|c| c.is_alphanumeric()).count();
        let is_whole = length == 13 && !number.contains(['.', ',']);
        if (in_bookland && (is_whole || finding.has(NoteCode::Rounded) || (is_book && count >= 13)))
            || is_labelled
            || (is_hyphenated && (is_book || length == 10 || (in_bookland && length >= 12)))
        {
            Self::Unmistakable
        } else if is_book || is_serial {
            Self::Passes
        } else {
            Self::Digits
        }
    }
}

/// A sentence, a link or a file's name, any of which may have an ISBN in it.
fn is_prose(finding: &Finding<'_>) -> bool {
    let text = finding.text();
    let words_before = text[..finding.span().start].split_whitespace().count();
    let is_ending = |ending: &str| {
        (2..=4).contains(&ending.len()) && ending.bytes().all(|byte| byte.is_ascii_alphabetic())
    };
    (text.contains('/') && text.contains('.') && !text.starts_with("10.97") && !text.contains(' '))
        || text.rsplit_once('.').is_some_and(|(_, ending)| is_ending(ending))
        || words_before > MOST_WORDS_BEFORE
}

/// Whether a value is an attempt at an identifier, however bad, and not a word, a link or a date.
pub(super) fn is_attempt(finding: &Finding<'_>) -> bool {
    let is_link = finding.text().contains("://") && finding.status() == Status::Invalid;
    !(finding.has(NoteCode::Unrecognised) || is_link)
        || crate::table::is_failed_formula(finding.text())
}
