//! Comparing two files by identifier, whichever form each writes.
//!
//! Each file is read once and sorted on disk, and the two are then merged, so memory does not grow
//! with their size.

mod merge;
mod output;
mod side;
mod sorter;

use std::io::Write;

use bookland_formats::input::Input;
use bookland_formats::table::plan::{Reason, Role};
use bookland_formats::{Error, Result};
use bookland_id::{Number, Ranges};

use self::merge::{Group, merge};
use self::output::Output;
use self::side::{Entry, Side};
use crate::digest::shortened;
use crate::{Options, Planned, Summary, TableFormat};

/// Where an identifier is, or why a record could not be matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Presence {
    /// In both files.
    Both,
    /// Those of [`Both`](Self::Both) that are an ISBN or ISMN under plainly different titles.
    Differing,
    /// Only in the first file.
    Left,
    /// Only in the second.
    Right,
    /// A value that is not surely any identifier, or a record that could not be read.
    Damaged,
    /// A record without an identifier.
    Unnumbered,
}

impl Presence {
    /// Every one, in the order that they are shown.
    pub const ALL: [Self; 6] =
        [Self::Both, Self::Differing, Self::Left, Self::Right, Self::Damaged, Self::Unnumbered];

    /// Its name in JSON, and on the command line.
    pub fn as_str(self) -> &'static str {
        ["both", "differing", "left", "right", "damaged", "unnumbered"][self as usize]
    }
}

impl std::str::FromStr for Presence {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let known = Self::ALL.into_iter().find(|it| it.as_str() == text);
        known.ok_or_else(|| format!("choose from {}", Self::ALL.map(Self::as_str).join(", ")))
    }
}

/// The forms that a match is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchFormat {
    /// An object for each identifier.
    JsonLines,
    /// A row for each pair of records, with the columns of both.
    Table(TableFormat),
}

/// What to make of a match.
#[derive(Default)]
#[non_exhaustive]
pub struct Matching<'a> {
    /// Where to write it, and how.
    pub output: Option<(MatchFormat, &'a mut dyn Write)>,
    /// What to write. If empty, a table has everything, and JSON all but the unnumbered records.
    pub only: Vec<Presence>,
    /// How many examples of each sort to keep.
    pub examples: usize,
}

/// One result, for people.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// Which sort it is.
    pub presence: Presence,
    /// The identifier, or a damaged value as it is written.
    pub text: String,
    /// On each side, the first record with it.
    pub records: [Option<Holder>; 2],
    /// What is wrong with a damaged value.
    pub note: String,
}

/// A record in an [`Example`]. What it does not have is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Holder {
    /// Its sheet.
    pub sheet: String,
    /// Its row, or its place among the records.
    pub record: u64,
    /// Its title.
    pub title: String,
}

/// The outcome of a match.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Matches {
    /// What was read of each file.
    pub summaries: [Summary; 2],
    /// The first results of each sort.
    pub examples: Vec<Example>,
    counts: [u64; Presence::ALL.len()],
}

impl Matches {
    /// How many identifiers, damaged values or unnumbered records there are.
    pub fn count(&self, presence: Presence) -> u64 {
        self.counts[presence as usize]
    }

    /// How many of those are not among the [`examples`](Self::examples).
    pub fn left_out(&self, presence: Presence) -> u64 {
        let is_shown = |it: &&Example| it.presence == presence;
        let apart = if presence == Presence::Both { self.count(Presence::Differing) } else { 0 };
        self.count(presence) - apart - self.examples.iter().filter(is_shown).count() as u64
    }

    /// Whether anything is on one side alone, differs or is damaged.
    pub fn has_differences(&self) -> bool {
        use Presence::{Damaged, Differing, Left, Right};
        [Differing, Left, Right, Damaged].into_iter().any(|it| self.count(it) > 0)
    }
}

/// An identifier with its records, or one record that has none.
struct Pairing<'a> {
    presence: Presence,
    key: u64,
    sides: [&'a [Vec<u8>]; 2],
}

impl Pairing<'_> {
    fn number(&self) -> Option<Number> {
        side::number_of(self.key)
    }

    fn first(&self) -> Option<Entry<'_>> {
        self.sides.iter().find_map(|side| side.first()).map(|it| Entry::read(it))
    }

    /// Titles that differ are in both files all the same.
    fn found_in(&self) -> Presence {
        if self.presence == Presence::Differing { Presence::Both } else { self.presence }
    }

    fn is(&self, presence: Presence) -> bool {
        self.presence == presence || self.found_in() == presence
    }

    fn example(&self, ranges: Ranges<'_>) -> Option<Example> {
        let first = self.first()?;
        let written = if first.id.is_empty() { first.text } else { first.id };
        let record = |side: &[Vec<u8>]| {
            side.first().map(|it| Entry::read(it)).map(|it| Holder {
                sheet: shortened(it.sheet),
                record: it.record,
                title: shortened(it.title),
            })
        };
        Some(Example {
            presence: self.presence,
            text: self
                .number()
                .map_or_else(|| shortened(written), |it| it.hyphenated_with(ranges).to_string()),
            records: self.sides.map(record),
            note: if self.presence == Presence::Damaged {
                first.note.into()
            } else {
                String::new()
            },
        })
    }
}

/// Compares two files by their records' own identifiers. A repairable value counts as the one
/// number that it can be, and an invalid one is never matched.
pub fn match_files(files: [(Input, &Options<'_>); 2], matching: Matching<'_>) -> Result<Matches> {
    let ranges = files[0].1.ranges;
    let keeps_cells = matching.output.is_some();
    let read = |(input, options): (Input, &Options<'_>)| -> Result<_> {
        let mut side = Side::new(keeps_cells).map_err(no_room)?;
        let mut summary = crate::read(input, options, &mut side)?;
        let left_out = summary
            .plan
            .iter()
            .filter(|it| it.is_read && it.role == Role::Related && it.reason != Reason::Series);
        let remark = |it: &Planned| {
            format!(
                "Column {} is not matched, as it does not give the row's own number; name it to have it matched.",
                if it.heading.is_empty() { &it.column } else { &it.heading }
            )
        };
        summary.remarks.extend(left_out.map(remark));
        let sorted = side.sorter.finish().map_err(|error| no_room(error.into()))?;
        Ok((summary, side.union.unwrap_or_default().headings, Group::new(sorted)))
    };
    let [left, right] = files;
    let (left, right) = std::thread::scope(|scope| {
        let right = scope.spawn(|| read(right));
        (read(left), right.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    });
    let (left, right) = (left?, right?);
    let (mut groups, mut examples) = ([left.2, right.2], Vec::new());
    let (summaries, mut counts) = ([left.0, right.0], [0; Presence::ALL.len()]);
    let headings = [left.1, right.1];
    let output =
        matching.output.map(|(format, out)| Output::new(format, out, headings, &summaries, ranges));
    let mut output = output.transpose()?;

    merge(&mut groups, &mut |pairing| {
        counts[pairing.presence as usize] += 1;
        if counts[pairing.presence as usize] <= matching.examples as u64 {
            examples.extend(pairing.example(ranges));
        }
        match &mut output {
            Some(Output::Json(..))
                if matching.only.is_empty() && pairing.is(Presence::Unnumbered) =>
            {
                Ok(())
            }
            Some(output)
                if matching.only.is_empty() || matching.only.iter().any(|it| pairing.is(*it)) =>
            {
                output.write(&pairing)
            }
            _ => Ok(()),
        }
    })?;
    output.map_or(Ok(()), Output::finish)?;
    counts[Presence::Both as usize] += counts[Presence::Differing as usize];
    Ok(Matches { summaries, examples, counts })
}

fn no_room(error: Error) -> Error {
    let folder = std::env::temp_dir();
    let cause = format!(
        "cannot use the temporary folder {} ({error}); make room there, or name another in TMPDIR",
        folder.display()
    );
    std::io::Error::other(cause).into()
}
