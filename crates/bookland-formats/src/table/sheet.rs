//! One sheet: its headings, a look ahead at its first rows, and then every row in turn.

use std::ops::Range;

use super::patch_document::Splice;
use super::patch_text::{Patcher, beyond_json};
use super::patch_xlsx::SheetChanges;
use super::plan::header;
use super::row::{OwnedRow, Row, at_row, column_letters};
use super::{Each, Heading, Options, guard};
use crate::limits::MIB;
use crate::{Error, Result, mentions};

const SAMPLE_ROWS: usize = 1000;
/// The rows that are read before any is judged, so that a rare kind of damage is seen several times.
const AHEAD_ROWS: usize = 20_000;
const AHEAD_BYTES: usize = 16 * MIB;
/// What a kept row and a kept cell cost beyond their text.
const ROW_OVERHEAD: usize = 160;
const CELL_OVERHEAD: usize = 24;

/// How the rows are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Lines of text. A plain list has no separator.
    Delimited {
        /// The byte between cells.
        separator: Option<u8>,
    },
    /// Objects whose keys are the headings.
    Objects,
    /// A grid of cells.
    Grid,
}

/// A format's rows, blank ones included.
pub(super) trait Source {
    /// Moves to the next row, of which only the first `wanted` cells will be looked at.
    fn advance(&mut self, wanted: usize) -> Result<bool>;

    fn row(&self) -> Row<'_>;

    /// Splits off the cells of the current row that [`advance`](Self::advance) was let off.
    fn split_rest(&mut self) {}

    fn layout(&self) -> Layout {
        Layout::Grid
    }

    /// Where its rows are made from those of a text: that text's header row or 0, and its width.
    fn header_of_text(&self) -> Option<(u64, usize)> {
        None
    }

    /// The headings so far, where the format names them itself.
    fn keys(&self) -> Option<&[String]> {
        None
    }
}

/// A change to part of a cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// The column, counted from 0.
    pub column: usize,
    /// The part of [`Row::written`] to replace.
    pub range: Range<usize>,
    /// What takes its place.
    pub text: String,
}

impl Edit {
    /// A cell's text after `edits`, which are in order.
    pub(super) fn apply(edits: &[Self], written: &str) -> String {
        let (mut text, mut copied) = (String::new(), 0);
        for edit in edits {
            text.extend([&written[copied..edit.range.start], &edit.text]);
            copied = edit.range.end;
        }
        text + &written[copied..]
    }
}

/// Where edits go.
pub(super) enum Edits<'a> {
    Ignored,
    Text(Patcher<'a>),
    Xlsx(&'a mut SheetChanges),
    Document(&'a mut Vec<Splice>),
}

/// A sheet of a workbook, or the whole of a text.
pub struct Sheet<'a> {
    name: Option<&'a str>,
    source: &'a mut dyn Source,
    keep_going: bool,
    headings: Vec<String>,
    has_header_row: bool,
    /// The first rows, read ahead. The data starts at `first_data`.
    ahead: Vec<OwnedRow>,
    first_data: usize,
    /// How many rows have been moved to. Past `ahead`, the current row is the source's.
    taken: usize,
    ended: bool,
    wanted: usize,
    edits: Edits<'a>,
    pending: Vec<Edit>,
    /// The headings of the columns to add, until they are written, and the current row's cells there.
    added_headings: Vec<String>,
    added: Vec<String>,
    /// Where it has those columns already.
    rewritten: Vec<usize>,
}

impl<'a> Sheet<'a> {
    pub(super) fn visit(
        name: Option<&'a str>,
        source: &'a mut dyn Source,
        options: &Options,
        edits: Edits<'a>,
        each: Each<'_>,
    ) -> Result<()> {
        let ahead = read_ahead(source)?;
        let header = if source.keys().is_some() { None } else { header::find(&ahead) };
        let header_row = header.map(|index| ahead[index].borrow());
        let width = ahead.iter().map(|row| row.borrow().width()).max().unwrap_or(0);
        let under = header.and_then(|index| ahead.get(index + 1)).map(OwnedRow::borrow);
        let stacked =
            header_row.zip(under).and_then(|(upper, lower)| header::stacked(upper, lower));
        let first_data = header.map_or(0, |index| index + 1 + usize::from(stacked.is_some()));
        let heading = |column| header_row.map(|row| row.text(column).into()).unwrap_or_default();
        let mut headings = stacked.unwrap_or_else(|| (0..width).map(heading).collect());
        headings.resize(width, String::new());
        let mut sheet = Self {
            name,
            source,
            keep_going: options.keep_going,
            headings,
            has_header_row: header.is_some(),
            first_data,
            ahead,
            taken: 0,
            ended: false,
            wanted: usize::MAX,
            edits,
            pending: Vec::new(),
            added_headings: Vec::new(),
            added: Vec::new(),
            rewritten: Vec::new(),
        };
        if header.is_some() || sheet.sample().next().is_some() || sheet.has_more_ahead() {
            each(&mut sheet)?;
        }
        while matches!(sheet.edits, Edits::Text(_)) && sheet.step()? {}
        sheet.leave_row()
    }

    /// Whether the look ahead ran out of room, so that rows may follow the blank ones in it.
    fn has_more_ahead(&self) -> bool {
        self.ahead.iter().map(|row| cost(row.borrow())).sum::<usize>() >= AHEAD_BYTES
    }

    /// The sheet's name in its workbook.
    pub fn name(&self) -> Option<&str> {
        self.name
    }

    /// How the rows are stored.
    pub fn layout(&self) -> Layout {
        self.source.layout()
    }

    /// Whether the columns have headings.
    pub fn has_header(&self) -> bool {
        self.has_header_row || self.source.keys().is_some()
    }

    /// The number of the row that has the headings, or the lower of two.
    pub fn header_row(&self) -> Option<u64> {
        self.preamble().last().map(|row| row.number())
    }

    /// A heading for each column, empty where it has none. JSON can add more as it is read.
    pub fn headings(&self) -> &[String] {
        self.source.keys().unwrap_or(&self.headings)
    }

    /// A column's heading, or its letters if it has none.
    pub fn column_name(&self, column: usize) -> String {
        let heading = self.headings().get(column).filter(|heading| !heading.is_empty());
        heading.cloned().unwrap_or_else(|| column_letters(column))
    }

    /// The columns that a person means by a heading, by letters or by a number counted from 1.
    /// Spacing and punctuation tell headings apart only where one matches as it is written.
    pub fn columns_named(&self, wanted: &str) -> Vec<usize> {
        let folded =
            |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
        let squeezed = |text: &str| Heading::new(text).words().collect::<String>();
        let (headings, exact, loose) = (self.headings(), folded(wanted), squeezed(wanted));
        let tests: [&dyn Fn(usize) -> bool; 3] = [
            &|at| folded(&headings[at]) == exact,
            &|at| exact == (at + 1).to_string() || exact.eq_ignore_ascii_case(&column_letters(at)),
            &|at| !loose.is_empty() && squeezed(&headings[at]) == loose,
        ];
        let matches =
            tests.map(|is_it| (0..headings.len()).filter(|&at| is_it(at)).collect::<Vec<_>>());
        matches.into_iter().find(|columns| !columns.is_empty()).unwrap_or_default()
    }

    /// Up to a thousand of the first rows under the header, which are also given in their turn.
    pub fn sample(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.ahead().take(SAMPLE_ROWS)
    }

    /// All the rows under the header that have been read ahead.
    pub(super) fn ahead(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.ahead[self.first_data..].iter().map(OwnedRow::borrow).filter(|row| !row.is_blank())
    }

    /// The header, and the titles and notes above it.
    pub(crate) fn preamble(&self) -> impl Iterator<Item = Row<'_>> {
        self.ahead[..self.first_data].iter().map(OwnedRow::borrow)
    }

    /// The rows above the header that mention identifiers, and how many each does.
    pub fn mentions_above(&self) -> Vec<(u64, u64)> {
        let counted = self
            .preamble()
            .map(|row| (row.number(), (0..row.width()).map(|column| row.mentions(column)).sum()));
        counted.filter(|(_, count)| *count > 0).collect()
    }

    /// Makes the current row whole if the cells past [`read_only`](Self::read_only) mention an identifier.
    #[inline]
    pub fn widen_to_mentions(&mut self) {
        if self.taken > self.ahead.len() && matches!(self.layout(), Layout::Delimited { .. }) {
            let (row, mut any) = (self.source.row(), false);
            mentions::find(&row.bytes[row.fields.last().map_or(0, |it| it.end)..], |_| any = true);
            if any {
                self.source.split_rest();
            }
        }
    }

    /// Promises that only the first `columns` will be looked at, which saves splitting the rest.
    pub fn read_only(&mut self, columns: usize) {
        self.wanted = columns;
    }

    /// The next row under the header that has anything in it.
    pub fn next_row(&mut self) -> Result<Option<Row<'_>>> {
        while self.step()? {
            if self.taken > self.first_data && !self.row().is_blank() {
                return match self.row() {
                    Row { fault: Some(fault), number, .. } if !self.keep_going => {
                        Err(at_row(Error::malformed(fault), number))
                    }
                    row => Ok(Some(row)),
                };
            }
        }
        Ok(None)
    }

    /// The row that [`next_row`](Self::next_row) last gave.
    pub fn row(&self) -> Row<'_> {
        current(&self.ahead, self.taken, self.source)
    }

    /// Changes the current row in the output of [`patch`](super::patch). Edits must not overlap.
    pub fn edit(&mut self, edit: Edit) {
        self.pending.push(edit);
    }

    /// Adds columns after the last, in what [`patch`](super::patch) makes of delimited text or a
    /// workbook. If it has them all already, they are written anew. Call it before the first row.
    pub fn add_columns(&mut self, headings: Vec<String>) {
        let known = headings.iter().map(|new| self.headings.iter().position(|it| it == new));
        match known.collect() {
            Some(columns) => self.rewritten = columns,
            None => self.added_headings = headings,
        }
    }

    /// Gives the current row its cells in those columns. The row must have been read whole.
    pub fn add_cells(&mut self, cells: Vec<String>) {
        if self.rewritten.is_empty() {
            self.added = cells;
            return;
        }
        let row = current(&self.ahead, self.taken, self.source);
        for (&column, text) in
            self.rewritten.iter().zip(cells).filter(|(at, new)| row.text(**at) != *new)
        {
            let is_guarded = matches!(self.edits, Edits::Text(_)) && guard::is_needed(&text);
            let text = if is_guarded { format!("'{text}") } else { text };
            self.pending.push(Edit { column, range: 0..row.written(column).len(), text });
        }
    }

    fn step(&mut self) -> Result<bool> {
        self.leave_row()?;
        self.taken += 1;
        if self.taken > self.ahead.len() && !self.ended {
            self.ended = !self.source.advance(self.wanted)?;
        }
        Ok(!self.ended)
    }

    fn leave_row(&mut self) -> Result<()> {
        if self.taken > 0 && !self.ended && !matches!(self.edits, Edits::Ignored) {
            let row = current(&self.ahead, self.taken, self.source);
            self.pending.sort_by_key(|edit| (edit.column, edit.range.start));
            let header = self.source.header_of_text();
            let is_header =
                header.map_or(self.taken == self.first_data, |(number, _)| number == row.number());
            if is_header {
                self.added = std::mem::take(&mut self.added_headings);
            }
            let width = header.map_or(self.headings.len(), |(_, width)| width);
            match &mut self.edits {
                Edits::Text(patcher) if !self.added.is_empty() => {
                    patcher.write_widened(
                        row,
                        width,
                        &std::mem::take(&mut self.added_headings),
                        &self.added,
                    )?;
                }
                Edits::Text(patcher) => patcher.write(row, &self.pending)?,
                Edits::Document(_) if self.pending.is_empty() => {}
                Edits::Document(splices) => {
                    let found = row.origin.and_then(|origin| origin.splices(row, &self.pending));
                    splices.extend(found.ok_or_else(|| beyond_json(row))?);
                }
                Edits::Xlsx(changes) => {
                    let cells = (width.max(row.width())..).zip(self.added.drain(..));
                    let filled = cells.filter(|(_, text)| !text.is_empty());
                    changes.extend(filled.map(|(column, text)| ((row.number(), column), text)));
                    for edits in self.pending.chunk_by(|a, b| a.column == b.column) {
                        let column = edits[0].column;
                        let text = Edit::apply(edits, &row.written(column));
                        changes.insert((row.number(), column), text);
                    }
                }
                Edits::Ignored => {}
            }
        }
        self.pending.clear();
        self.added.clear();
        Ok(())
    }
}

fn current<'r>(ahead: &'r [OwnedRow], taken: usize, source: &'r dyn Source) -> Row<'r> {
    ahead.get(taken.saturating_sub(1)).map_or_else(|| source.row(), OwnedRow::borrow)
}

fn cost(row: Row<'_>) -> usize {
    row.bytes.len() + row.width() * CELL_OVERHEAD + ROW_OVERHEAD
}

fn read_ahead(source: &mut dyn Source) -> Result<Vec<OwnedRow>> {
    let (mut rows, mut filled, mut bytes) = (Vec::new(), 0, 0);
    while filled < AHEAD_ROWS && bytes < AHEAD_BYTES && source.advance(usize::MAX)? {
        let row = source.row();
        filled += usize::from(!row.is_blank());
        bytes += cost(row);
        rows.push(row.to_owned());
    }
    Ok(rows)
}
