//! What a column's first cells say of it.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::Range;

use bookland_id::{Diagnoser, Finding, Kind, NoteCode, Status};

use super::Heading;
use super::sign::{Sign, is_attempt};
use crate::table::{Sheet, findings_in};

/// Enough distinct cells to tell a column of identifiers from one that passes by chance.
const SAMPLED_CELLS: usize = 200;

/// A tally over a column's first distinct cells, by one value in each.
#[derive(Clone, Debug, Default)]
pub(super) struct Profile {
    pub cells: usize,
    /// Cells that are no word, link or date.
    pub attempts: usize,
    /// At least [`Sign::Digits`].
    pub numbers: usize,
    /// At least [`Sign::Passes`].
    pub passes: usize,
    pub unmistakable: usize,
    /// Cells that are some identifier, whether or not it could be by chance.
    pub identified: usize,
    /// Cells with at most ten digits.
    pub short: usize,
    /// Cells that are an identifier only with zeros in front.
    pub restored: usize,
    /// How many cells are an identifier of each kind as they stand.
    kinds: Vec<(Kind, usize)>,
    /// Eight bare digits that are an ISSN, or just as well an ISBN-10 without two zeros.
    eights: usize,
    /// It lists `scheme:value` pairs, of which some are not ours.
    pub has_other_schemes: bool,
}

impl Profile {
    pub fn of(sheet: &Sheet<'_>, column: usize, diagnoser: Diagnoser<'_>) -> Self {
        let (mut profile, mut seen) = (Self::default(), HashSet::new());
        for cell in sheet.sample().map(|row| row.text(column)) {
            if cell.is_empty() || seen.contains(&*cell) {
                continue;
            }
            if !cell.contains(char::is_numeric) {
                let first = findings_in(&cell, diagnoser).next();
                profile.cells += usize::from(first.is_some());
                profile.attempts += usize::from(first.is_some_and(|(_, it)| is_attempt(&it)));
            } else if let Some(range) = best_value(&cell) {
                profile.has_other_schemes |= lists_other_schemes(&cell);
                let finding = diagnoser.diagnose(&cell[range]);
                // Two spellings of a number are one once they are mended.
                if finding.id().is_none_or(|id| seen.insert(format!("\0{id}"))) {
                    profile.add(&finding);
                }
            }
            seen.insert(cell.into_owned());
            if profile.cells == SAMPLED_CELLS {
                break;
            }
        }
        profile
    }

    fn add(&mut self, finding: &Finding<'_>) {
        let (sign, status) = (Sign::of(finding), finding.status());
        self.cells += 1;
        self.attempts += usize::from(is_attempt(finding));
        self.numbers += usize::from(sign >= Sign::Digits);
        self.passes += usize::from(sign >= Sign::Passes);
        self.unmistakable += usize::from(sign == Sign::Unmistakable);
        let digits = finding.text().bytes().filter(u8::is_ascii_digit).count();
        self.short += usize::from(digits <= 10 && !finding.has(NoteCode::Rounded));
        self.identified += usize::from(status != Status::Invalid);
        let is_whole = status == Status::Valid || finding.codes().eq([NoteCode::WrongKind]);
        match (finding.has(NoteCode::LostZeros), finding.kind()) {
            (true, _) if status == Status::Repairable => self.restored += 1,
            (true, _) => self.eights += usize::from(status == Status::Valid),
            (false, Some(kind)) if is_whole => {
                match self.kinds.iter_mut().find(|(known, _)| *known == kind) {
                    Some((_, count)) => *count += 1,
                    None => self.kinds.push((kind, 1)),
                }
            }
            _ => {}
        }
    }

    /// Whether chance would give so many passes less than once in a hundred columns.
    pub fn passes_beyond_chance(&self) -> bool {
        let &Self { passes, cells, .. } = self;
        (passes >= 2 && passes == cells) || (passes >= 4 && passes * 5 >= cells * 3)
    }

    /// Chance gives three numbers that pass, in a column of five, one time in 150.
    pub fn holds_books(&self) -> bool {
        let books = self.count(Kind::Isbn) + self.count(Kind::Ismn);
        books >= 3 && books * 2 > self.cells
    }

    /// Whether it holds ISBNs alone, and so many without one zero that some must lack two.
    pub fn holds_stripped_isbns(&self) -> bool {
        self.restored + self.count(Kind::Isbn).min(1) >= 3
            && self.restored > self.eights
            && self.kinds.iter().all(|(kind, _)| *kind == Kind::Isbn)
    }

    /// How many cells are of this kind as they stand.
    pub fn count(&self, wanted: Kind) -> usize {
        self.kinds.iter().find(|(kind, _)| *kind == wanted).map_or(0, |(_, count)| *count)
    }

    /// The kind of every sound value, if they agree.
    pub fn kind(&self) -> Option<Kind> {
        match self.kinds[..] {
            [(only, _)] if self.eights == 0 || only == Kind::Issn => Some(only),
            _ => None,
        }
    }
}

/// Where the cell has the value that looks most like an identifier, among its first few.
fn best_value(cell: &str) -> Option<Range<usize>> {
    let values = findings_in(cell, Diagnoser::default()).take(4);
    values
        .min_by_key(|(_, finding)| Reverse(Sign::of(finding) == Sign::Unmistakable))
        .map(|(range, _)| range)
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
