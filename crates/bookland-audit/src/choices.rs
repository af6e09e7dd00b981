//! What a person has written in a report's `Accept` column.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use bookland_formats::input::Input;
use bookland_formats::table::{self, Row, Sheet};
use bookland_formats::{Error, Result};
use bookland_id::{Diagnoser, NoteCode, Ranges, Status};

use crate::digest::shortened;

const YES: [&str; 8] = ["yes", "y", "x", "1", "true", "ok", "likely", "accept"];
const NO: [&str; 5] = ["no", "n", "0", "false", "keep"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    /// The text of a sound identifier.
    Write(String),
    /// Even a certain repair is not made.
    Leave,
}

/// A value's sheet, record, field and text, as a report gives them.
type Key = (String, u64, String, String);

/// Decisions on single values. The default has none.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    report: String,
    /// Each with its row in the report.
    by_value: HashMap<Key, (u64, Choice)>,
}

impl Choices {
    /// Reads a CSV or XLSX report. If that is of several files, only the rows of `file` count.
    pub fn read(report: Input, file: &str, ranges: Ranges<'_>) -> Result<Self> {
        let (name, mut by_file) =
            (report.name().to_owned(), HashMap::<String, HashMap<_, _>>::new());
        let mut is_report = false;
        table::read(report, &table::Options::default(), |sheet| {
            let Some(columns) = Columns::of(sheet) else { return Ok(()) };
            is_report = true;
            while let Some(row) = sheet.next_row()? {
                let at_row = |error: Error| error.at(format_args!("row {}", row.number()));
                let choices = by_file.entry(columns.text(row, "File")).or_default();
                let Some((key, choice)) = columns.choice(row, ranges).map_err(at_row)? else {
                    continue;
                };
                if let Some((first, other)) = choices.insert(key, (row.number(), choice.clone()))
                    && other != choice
                {
                    let cause = format_args!(
                        "row {first} makes another choice for the same value; keep one"
                    );
                    return Err(at_row(Error::malformed(cause)));
                }
            }
            Ok(())
        })?;
        if !is_report {
            let cause =
                "it is not a report with an Accept column; write one as CSV or XLSX with a check";
            return Err(Error::unsupported(cause).in_file(name));
        }
        let has_its_name = |it: &&String| Path::new(it).file_name() == Path::new(file).file_name();
        let named: Vec<_> =
            by_file.keys().filter(|it| by_file.len() == 1 || has_its_name(it)).cloned().collect();
        let by_value = match &named[..] {
            _ if by_file.is_empty() || by_file.contains_key(file) => by_file.remove(file),
            [only] => by_file.remove(only),
            _ => {
                let cause = format_args!(
                    "it is of several files, and does not name {file}; give the name that it has"
                );
                return Err(Error::unsupported(cause).in_file(name));
            }
        };
        Ok(Self { report: name, by_value: by_value.unwrap_or_default() })
    }

    /// Whether nothing was decided.
    pub fn is_empty(&self) -> bool {
        self.by_value.is_empty()
    }

    #[inline]
    pub(crate) fn of(
        &self,
        sheet: Option<&str>,
        record: u64,
        field: &str,
        text: &str,
    ) -> Option<(u64, &Choice)> {
        if self.is_empty() {
            return None;
        }
        let [sheet, field, text] =
            [sheet.unwrap_or_default(), field, text].map(|it| shortened(it).trim().to_owned());
        self.by_value.get(&(sheet, record, field, text)).map(|(row, choice)| (*row, choice))
    }

    /// Fails unless every row with a choice is among `made`.
    pub(crate) fn require_made(&self, made: &HashSet<u64>) -> Result<()> {
        let unmade = self.by_value.iter().filter(|(_, (row, _))| !made.contains(row));
        let Some(((_, record, field, text), (row, _))) = unmade.min_by_key(|(_, (row, _))| *row)
        else {
            return Ok(());
        };
        let cause = format_args!(
            "the file has no {text:?} that can be changed in {field} of record {record}; if it has \
             changed since the report, check it again, or else clear this row's Accept"
        );
        Err(Error::unsupported(cause).at(format_args!("row {row}")).in_file(&self.report))
    }
}

/// A report's columns, which a person may have moved or added to.
struct Columns(Vec<String>);

impl Columns {
    fn of(sheet: &Sheet<'_>) -> Option<Self> {
        let columns = Self(sheet.headings().to_vec());
        ["Record", "Field", "Value", "Accept"]
            .iter()
            .all(|it| columns.position(it).is_some())
            .then_some(columns)
    }

    fn position(&self, heading: &str) -> Option<usize> {
        self.0.iter().position(|it| it.eq_ignore_ascii_case(heading))
    }

    fn text(&self, row: Row<'_>, heading: &str) -> String {
        self.position(heading).map(|column| row.text(column).into_owned()).unwrap_or_default()
    }

    fn choice(&self, row: Row<'_>, ranges: Ranges<'_>) -> Result<Option<(Key, Choice)>> {
        let text = |heading| self.text(row, heading);
        let (accept, repair) =
            (text("Accept"), Some(text("Identifier")).filter(|_| text("Status") == "repairable"));
        let chosen = match &*accept.to_lowercase() {
            "" => return Ok(None),
            word if NO.contains(&word) => None,
            word if YES.contains(&word) => {
                let cause = format_args!(
                    "Accept says {accept:?}, but the row has no likely reading; write the number there"
                );
                Some(
                    Some(text("Likely"))
                        .filter(|it| !it.is_empty())
                        .or(repair)
                        .ok_or_else(|| Error::malformed(cause))?,
                )
            }
            _ => Some(accept),
        };
        if let Some(chosen) = &chosen {
            let finding = Diagnoser::new(ranges).diagnose(chosen);
            let is_new = finding.codes().eq([NoteCode::UnassignedRange]);
            if finding.status() != Status::Valid && !is_new {
                let why = finding.notes().first().map(|it| it.message.clone()).unwrap_or_default();
                let cause = format_args!(
                    "Accept says {chosen:?}. {why} Write yes, no, or a valid number with its hyphens"
                );
                return Err(Error::malformed(cause));
            }
        }
        let record = text("Record")
            .parse()
            .map_err(|_| Error::malformed("Record is not a number; put it back as it was"))?;
        Ok(Some((
            (text("Sheet"), record, text("Field"), text("Value")),
            chosen.map_or(Choice::Leave, Choice::Write),
        )))
    }
}
