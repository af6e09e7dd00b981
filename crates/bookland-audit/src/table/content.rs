//! What a column's first cells say of it.

use std::collections::HashSet;

use bookland_formats::table::{Heading, Sheet, findings_in, may_be_issn};
use bookland_id::{Diagnoser, Finding, Kind, NoteCode, Status};

/// Enough distinct cells to tell a column of identifiers from one that passes by chance.
const SAMPLED_CELLS: usize = 200;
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

/// As Calibre writes them: `isbn:9780306406157,goodreads:2767052`.
fn lists_other_schemes(cell: &str) -> bool {
    let is_other = |pair: &str| {
        pair.split_once(':').is_some_and(|(scheme, _)| {
            scheme.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-')
                && Heading::new(scheme).label().is_none()
        })
    };
    cell.contains(',')
        && cell.split(',').all(|pair| pair.contains(':'))
        && cell.split(',').any(is_other)
}

/// A tally over a column's first distinct cells, by the first value in each.
#[derive(Debug, Default)]
pub(super) struct Content {
    pub cells: usize,
    /// At least [`Sign::Digits`].
    pub numbers: usize,
    /// At least [`Sign::Passes`].
    pub passes: usize,
    pub unmistakable: usize,
    /// Cells that are some identifier, whether or not it could be by chance.
    pub identified: usize,
    /// Cells with at most ten digits.
    pub short: usize,
    /// Cells of seven to nine digits and nothing else, and how many of them zeros would mend.
    stripped: usize,
    restored: usize,
    kinds: Vec<Kind>,
    /// Eight bare digits that are an ISSN, or just as well an ISBN-10 without two zeros.
    eights: usize,
    /// Those restored that could as well be an ISSN without its hyphen.
    restored_issns: usize,
    /// It lists `scheme:value` pairs, of which some are not ours.
    pub has_other_schemes: bool,
}

impl Content {
    pub fn of(sheet: &Sheet<'_>, column: usize, diagnoser: Diagnoser<'_>) -> Self {
        let (mut content, mut seen) = (Self::default(), HashSet::new());
        for cell in sheet.sample().map(|row| row.text(column)) {
            let Some((range, _)) = findings_in(&cell, Diagnoser::default()).next() else {
                continue;
            };
            content.has_other_schemes |= lists_other_schemes(&cell);
            let text = &cell[range];
            if seen.insert(text.to_owned()) {
                content.add(text, diagnoser);
            }
            if content.cells == SAMPLED_CELLS {
                break;
            }
        }
        content
    }

    fn add(&mut self, text: &str, diagnoser: Diagnoser<'_>) {
        self.cells += 1;
        if !text.contains(char::is_numeric) {
            return;
        }
        let finding = diagnoser.diagnose(text);
        let sign = Sign::of(&finding);
        self.numbers += usize::from(sign >= Sign::Digits);
        self.passes += usize::from(sign >= Sign::Passes);
        self.unmistakable += usize::from(sign == Sign::Unmistakable);
        let digits = text.bytes().filter(u8::is_ascii_digit).count();
        self.short += usize::from(digits <= 10 && !finding.has(NoteCode::Rounded));
        self.identified += usize::from(finding.status() != Status::Invalid);
        if (7..=9).contains(&digits) && digits == text.len() && finding.status() != Status::Valid {
            self.stripped += 1;
            if finding.status() != Status::Invalid {
                self.restored += 1;
                self.restored_issns += usize::from(may_be_issn(text));
            }
        }
        if finding.kind() == Some(Kind::Issn)
            && text.len() == 8
            && !text.starts_with('0')
            && digits == 8
        {
            self.eights += 1;
        } else if finding.status() == Status::Valid {
            self.kinds.extend(finding.kind().filter(|kind| !self.kinds.contains(kind)));
        }
    }

    /// Whether zeros mend so few of the short numbers that those few must be luck.
    pub fn zeros_fit_by_chance(&self) -> bool {
        self.stripped >= 12 && self.restored * 3 < self.stripped
    }

    /// Whether the cells are many, and none of them looks stripped of its zeros.
    pub fn keeps_zeros(&self) -> bool {
        self.cells == SAMPLED_CELLS && self.restored == 0
    }

    /// Whether it has whole numbers, and nothing but possible ISSNs looks stripped of its zeros.
    pub fn may_hold_bare_issns(&self) -> bool {
        self.restored == self.restored_issns && self.identified > self.restored
    }

    /// Whether it holds ISBNs alone, and so many without one zero that some must lack two.
    pub fn holds_stripped_isbns(&self) -> bool {
        self.restored >= 3
            && self.restored > self.eights
            && self.kinds.iter().all(|kind| *kind == Kind::Isbn)
    }

    /// The kind of every valid value, if they agree.
    pub fn kind(&self) -> Option<Kind> {
        match self.kinds[..] {
            [only] if self.eights == 0 || only == Kind::Issn => Some(only),
            _ => None,
        }
    }
}
