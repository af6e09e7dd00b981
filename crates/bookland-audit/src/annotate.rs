//! A table with the verdict on each row's values beside it.
//!
//! Text that stays text, and a workbook that stays one, are copied with cells added. Any other file
//! waits in a temporary one until all its columns are known.

use std::fs::File;
use std::io::{BufReader, BufWriter, Seek, Write};

use bookland_formats::input::{Format, Input};
use bookland_formats::table::plan::{ANNOTATIONS, Plan, Reading, is_annotation};
use bookland_formats::table::{Cell, Sheet};
use bookland_formats::{About, Result};
use bookland_id::{Finding, Number, Status};

use crate::packed::{Packed, Union, put_number, put_text, read_block, write_block};
use crate::sink::{Ended, Listener, Needs, Sink};
use crate::{Event, Located, Observer, Options, Summary, TableFormat, table};

/// Says which of the numbers that a value may be is that of the book in its row, if it can.
pub type Vouch<'a> = &'a mut dyn FnMut(&[Number], &About) -> Result<Option<Number>>;

/// Checks like [`check`](crate::check), and writes the file to `out` as a table with five more
/// columns for each that holds identifiers: number, status, note, likely reading and group.
pub fn annotate(
    input: Input,
    options: &Options<'_>,
    (format, out): (TableFormat, &mut dyn Write),
    vouch: Option<Vouch<'_>>,
    observer: Observer<'_>,
) -> Result<Summary> {
    let input = crate::as_asked(input, options);
    let vouch = vouch.map(|it| it as Vouch<'_>);
    let mut annotator =
        Annotator { options, vouch, observer, vouched: None, sets: Vec::new(), waiting: None };
    if let (Format::Text, TableFormat::Csv) | (Format::Xlsx, TableFormat::Xlsx) =
        (input.format(), format)
    {
        let mut sink = Sink::new(&input, options, false, &mut annotator);
        let scanned = table::scan(input, &mut sink, Some(out));
        return sink.finish(scanned);
    }
    let (file, union) = (BufWriter::new(tempfile::tempfile()?), Union::default());
    annotator.waiting = Some(Waiting { file, union, bytes: Vec::new() });
    let summary = crate::read(input, options, &mut annotator)?;
    if let Some(waiting) = annotator.waiting {
        waiting.write(&annotator.sets, &summary, format, out)?;
    }
    Ok(summary)
}

/// What is said of the values in one column of the current row.
#[derive(Default)]
struct Set {
    /// The column's name. A record's values are all in one set, which has none.
    name: String,
    /// Where it is in the current sheet.
    column: Option<usize>,
    written: String,
    worst: Option<Status>,
    number: String,
    note: String,
    likely: String,
    group: String,
}

fn join(list: &mut String, joint: &str, text: &str) {
    if !list.split(joint).any(|known| known == text) {
        list.extend([if list.is_empty() { "" } else { joint }, text]);
    }
}

impl Set {
    fn add(&mut self, value: &Located<'_>, options: &Options<'_>) {
        let (finding, ranges) = (value.finding, options.ranges);
        let gravity = |status: &Status| {
            [Status::Valid, Status::Repairable, Status::Suspect, Status::Invalid]
                .iter()
                .position(|it| it == status)
        };
        self.worst = self.worst.into_iter().chain([finding.status()]).max_by_key(gravity);
        join(&mut self.written, "; ", finding.text());
        let in_form =
            options.form.and_then(|form| finding.convert(form).ok()).map(|it| it.to_string());
        if let Some(number) = in_form.or_else(|| finding.display().map(|it| it.to_string())) {
            join(&mut self.number, "; ", &number);
        }
        for note in finding.notes() {
            self.note.extend([if self.note.is_empty() { "" } else { " " }, &note.message]);
        }
        if let Some(likely) = finding.likely() {
            join(&mut self.likely, "; ", &likely.display_with(ranges).to_string());
        }
        if let Some(group) = finding.isbn().and_then(|isbn| ranges.group_of(isbn)) {
            join(&mut self.group, "; ", group.agency());
        }
    }

    /// Its cells, in the order of [`ANNOTATIONS`].
    fn take(&mut self) -> [String; 5] {
        let status = self.worst.take().map_or("", Status::as_str).to_owned();
        let [number, note, likely, group] =
            [&mut self.number, &mut self.note, &mut self.likely, &mut self.group]
                .map(std::mem::take);
        [number, status, note, likely, group]
    }
}

fn headings(sets: &[Set]) -> Vec<String> {
    let of = |set: &Set| {
        ANNOTATIONS
            .map(|it| if sets.len() == 1 { it.to_owned() } else { format!("{it} ({})", set.name) })
    };
    sets.iter().flat_map(of).collect()
}

struct Annotator<'a> {
    options: &'a Options<'a>,
    vouch: Option<Vouch<'a>>,
    observer: Observer<'a>,
    /// What a catalogue has said of the value to come.
    vouched: Option<Number>,
    sets: Vec<Set>,
    waiting: Option<Waiting>,
}

impl Annotator<'_> {
    /// A table that is being copied has its columns settled.
    fn set_for(&mut self, name: &str, column: usize) -> Option<&mut Set> {
        let known = self.sets.iter().position(|it| it.column == Some(column));
        let of_other_sheet =
            || self.sets.iter().position(|it| it.column.is_none() && it.name == name);
        let at = known.or_else(of_other_sheet).unwrap_or(self.sets.len());
        if at == self.sets.len() && self.waiting.is_some() {
            self.sets.push(Set { name: name.to_owned(), ..Set::default() });
        }
        let set = self.sets.get_mut(at)?;
        set.column = Some(column);
        Some(set)
    }
}

impl Listener for Annotator<'_> {
    fn needs(&self) -> Needs {
        Needs { duplicates: true, about: true, whole_rows: true }
    }

    fn start_sheet(&mut self, sheet: &mut Sheet<'_>, plan: &Plan<'_>) {
        if let Some(waiting) = &mut self.waiting {
            waiting.union.start_sheet();
            return self.sets.iter_mut().for_each(|set| set.column = None);
        }
        let read = plan
            .columns()
            .iter()
            .filter(|it| !matches!(it.reading, Reading::Unread | Reading::Watched));
        self.sets = read
            .map(|it| Set { name: it.name.clone(), column: Some(it.index), ..Set::default() })
            .collect();
        sheet.add_columns(headings(&self.sets));
    }

    fn favour(&mut self, finding: &Finding<'_>, about: &About) -> Result<Option<Number>> {
        let Some(vouch) = &mut self.vouch else { return Ok(None) };
        let readings = finding.likely().into_iter().chain(finding.suggestions());
        let mut numbers: Vec<_> = readings.filter_map(|id| id.number()).collect();
        numbers.sort_unstable();
        numbers.dedup();
        self.vouched = vouch(&numbers, about)?;
        Ok(self.vouched)
    }

    fn hear(&mut self, event: Event<'_>) -> Result<()> {
        let (options, is_vouched) = (self.options, self.vouched.take().is_some());
        // A number that the file itself calls wrong needs no verdict.
        if let Event::Value(value) = event
            && !value.marked_bad
            && let Some(set) = self.set_for(value.field, value.column)
        {
            set.add(value, options);
            if is_vouched {
                set.note.push_str(
                    " A catalogue has this row's title and author under the likely number.",
                );
            }
        }
        (self.observer)(event)
    }

    fn end(&mut self, ended: Ended<'_>) -> Result<Vec<String>> {
        let written: Vec<_> =
            self.sets.iter_mut().map(|it| std::mem::take(&mut it.written)).collect();
        let cells: Vec<_> = self.sets.iter_mut().flat_map(Set::take).collect();
        let Some(Waiting { file, union, bytes }) = &mut self.waiting else { return Ok(cells) };
        bytes.clear();
        put_text(bytes, ended.sheet.unwrap_or_default());
        put_number(bytes, ended.record);
        put_text(bytes, &if ended.row.is_none() { written.concat() } else { String::new() });
        put_number(bytes, cells.len() as u64);
        cells.iter().for_each(|cell| put_text(bytes, cell));
        union.pack(&ended, bytes)?;
        write_block(file, bytes)?;
        Ok(Vec::new())
    }
}

struct Waiting {
    file: BufWriter<File>,
    union: Union,
    bytes: Vec<u8>,
}

impl Waiting {
    fn write(
        mut self,
        sets: &[Set],
        summary: &Summary,
        format: TableFormat,
        out: &mut dyn Write,
    ) -> Result<()> {
        let has_sheets = summary.plan.iter().any(|it| it.sheet != summary.plan[0].sheet);
        let is_of_records = summary.plan.is_empty();
        let first = [has_sheets.then_some("Sheet"), is_of_records.then_some("Record")];
        let mut all: Vec<_> = first.into_iter().flatten().map(str::to_owned).collect();
        // An earlier run's columns give way to the new ones.
        let mut place = |heading: String| {
            (!is_annotation(&heading)).then(|| all.push(heading)).map(|()| all.len() - 1)
        };
        let places: Vec<_> = self.union.headings.into_iter().map(&mut place).collect();
        all.extend(is_of_records.then(|| "As written".to_owned()));
        let width = all.len();
        all.extend(headings(sets));
        let mut table = format.writer(out, &all)?;
        let mut file = self.file.into_inner().map_err(|error| error.into_error())?;
        file.rewind()?;
        let mut file = BufReader::new(file);
        while read_block(&mut file, &mut self.bytes)? {
            let (mut packed, mut row) = (Packed(&self.bytes), vec![Cell::Empty; all.len()]);
            let (sheet, record, written) = (packed.text(), packed.number(), packed.text());
            if has_sheets {
                row[0] = sheet.into();
            } else if is_of_records {
                (row[0], row[width - 1]) = (record.into(), written.into());
            }
            for column in 0..packed.number() as usize {
                row[width + column] = packed.text().into();
            }
            let kept = packed.cells().filter_map(|(column, cell)| Some((places[column]?, cell)));
            kept.for_each(|(column, cell)| row[column] = cell);
            table.row(row)?;
        }
        table.finish().map(drop)
    }
}
