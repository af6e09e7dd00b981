//! A match as JSON Lines, or as a table with the columns of both files.

use std::io::Write;

use bookland_formats::Result;
use bookland_formats::table::{Cell, Writer};
use bookland_id::Ranges;
use serde::{Serialize, Serializer};

use super::side::Entry;
use super::{MatchFormat, Pairing, Presence};
use crate::Summary;

const FIRST_HEADINGS: [&str; 3] = ["Identifier", "In", "Note"];

pub(super) enum Output<'a> {
    Json(&'a mut dyn Write, [Vec<String>; 2], Ranges<'a>),
    Table(Table<'a>),
}

pub(super) struct Table<'a> {
    writer: Writer<&'a mut dyn Write>,
    ranges: Ranges<'a>,
    sides: [Columns; 2],
    width: usize,
}

/// Where one side's columns are. The first is its record's number.
#[derive(Clone, Copy)]
struct Columns {
    record: usize,
    sheet: Option<usize>,
    /// A record's value, which a table has among its cells.
    value: Option<usize>,
    cells: usize,
}

#[derive(Serialize)]
struct Object<'a> {
    id: Option<String>,
    display: Option<String>,
    r#in: &'static str,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    titles_differ: bool,
    left: Vec<Held<'a>>,
    right: Vec<Held<'a>>,
}

#[derive(Serialize)]
struct Held<'a> {
    #[serde(skip_serializing_if = "str::is_empty")]
    sheet: &'a str,
    record: u64,
    field: &'a str,
    text: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    note: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    title: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    record_id: &'a str,
    #[serde(serialize_with = "by_heading")]
    columns: (Entry<'a>, &'a [String]),
}

fn by_heading<S: Serializer>(
    (entry, headings): &(Entry<'_>, &[String]),
    to: S,
) -> Result<S::Ok, S::Error> {
    to.collect_map(entry.cells.cells().map(|(column, cell)| {
        let value = match cell {
            Cell::Text(text) => text,
            Cell::Number(number) => number.to_string().into(),
            _ => "".into(),
        };
        (&headings[column], value)
    }))
}

fn held<'a>(side: &'a [Vec<u8>], headings: &'a [String]) -> Vec<Held<'a>> {
    let of = |entry: Entry<'a>| {
        let Entry { sheet, record, field, text, note, title, record_id, .. } = entry;
        Held { sheet, record, field, text, note, title, record_id, columns: (entry, headings) }
    };
    side.iter().map(|it| of(Entry::read(it))).collect()
}

impl<'a> Output<'a> {
    pub fn new(
        format: MatchFormat,
        out: &'a mut dyn Write,
        headings: [Vec<String>; 2],
        summaries: &[Summary; 2],
        ranges: Ranges<'a>,
    ) -> Result<Self> {
        let MatchFormat::Table(format) = format else {
            return Ok(Self::Json(out, headings, ranges));
        };
        let mut all = FIRST_HEADINGS.map(str::to_owned).to_vec();
        let sides = [(0, "Left"), (1, "Right")].map(|(side, name)| {
            let (Summary { plan, unit, .. }, record) = (&summaries[side], all.len());
            let mut add = |heading: &str| {
                all.push(format!("{name} {heading}"));
                all.len() - 1
            };
            add(unit);
            let sheet = plan.iter().any(|it| it.sheet != plan[0].sheet).then(|| add("sheet"));
            let value = plan.is_empty().then(|| add("value"));
            let cells = all.len();
            all.extend(headings[side].iter().map(|heading| format!("{name}: {heading}")));
            Columns { record, sheet, value, cells }
        });
        Ok(Self::Table(Table {
            writer: format.writer(out, &all)?,
            ranges,
            sides,
            width: all.len(),
        }))
    }

    pub fn write(&mut self, pairing: &Pairing<'_>) -> Result<()> {
        let (out, headings, ranges) = match self {
            Self::Table(table) => return table.write(pairing),
            Self::Json(out, headings, ranges) => (out, headings, *ranges),
        };
        let other = || pairing.first().map(|it| it.id.to_owned()).filter(|id| !id.is_empty());
        let object = Object {
            id: pairing.number().map(|it| it.to_string()).or_else(other),
            display: pairing
                .number()
                .map(|it| it.hyphenated_with(ranges).to_string())
                .or_else(other),
            r#in: pairing.found_in().as_str(),
            titles_differ: pairing.presence == Presence::Differing,
            left: held(pairing.sides[0], &headings[0]),
            right: held(pairing.sides[1], &headings[1]),
        };
        let mut line = serde_json::to_vec(&object).map_err(std::io::Error::from)?;
        line.push(b'\n');
        Ok(out.write_all(&line)?)
    }

    pub fn finish(self) -> Result<()> {
        match self {
            Self::Json(out, ..) => Ok(out.flush()?),
            Self::Table(table) => table.writer.finish().map(drop),
        }
    }
}

impl Table<'_> {
    /// Each record has a row. The side that has fewer repeats its last.
    fn write(&mut self, pairing: &Pairing<'_>) -> Result<()> {
        let number = pairing.number().map(|it| it.hyphenated_with(self.ranges));
        let presence = pairing.found_in();
        for at in 0..pairing.sides[0].len().max(pairing.sides[1].len()) {
            let (mut row, mut notes) = (vec![Cell::Empty; self.width], Vec::new());
            notes.extend((pairing.presence == Presence::Differing).then_some("The titles differ."));
            for (side, columns) in pairing.sides.iter().zip(self.sides) {
                let Some(entry) = side.get(at).or(side.last()).map(|it| Entry::read(it)) else {
                    continue;
                };
                (row[0], row[columns.record]) =
                    (number.as_deref().unwrap_or(entry.id).into(), entry.record.into());
                columns.sheet.into_iter().for_each(|column| row[column] = entry.sheet.into());
                columns.value.into_iter().for_each(|column| row[column] = entry.text.into());
                entry.cells.cells().for_each(|(column, cell)| row[columns.cells + column] = cell);
                notes.extend(Some(entry.note).filter(|it| !it.is_empty()));
            }
            (row[1], row[2]) = (presence.as_str().into(), notes.join(" ").into());
            self.writer.row(row)?;
        }
        Ok(())
    }
}
