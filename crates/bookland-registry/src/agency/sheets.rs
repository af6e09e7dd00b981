//! Reading lists of registrants, prefixes and numbers, whatever their columns are called.

use std::fmt;
use std::rc::Rc;

use bookland_formats::input::Input;
use bookland_formats::sweep::Sweep;
use bookland_formats::table::plan::{self, Plan, Term, Wishes};
use bookland_formats::table::{self, Heading, Row, Sheet};
use bookland_id::{Diagnoser, Number, Ranges};
use serde::Serialize;
use utoipa::ToSchema;

pub(super) use super::columns::Column;
use crate::error::refusal;
use crate::message::message;
use crate::{Error, Message, Result, Source};

/// Something to say about a row, or with no row about a sheet.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct RowRemark {
    pub file: String,
    pub sheet: Option<String>,
    pub record: Option<u64>,
    /// The column's heading.
    pub field: Option<String>,
    #[serde(flatten)]
    pub message: Message,
}

impl fmt::Display for RowRemark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        self.sheet.iter().try_for_each(|sheet| write!(f, ", sheet {sheet}"))?;
        self.record.iter().try_for_each(|row| write!(f, ", row {row}"))?;
        self.field.iter().try_for_each(|field| write!(f, ", {field}"))?;
        write!(f, ": {}", self.message)
    }
}

/// Where a sheet is, and which columns it has.
pub(super) struct Layout {
    file: String,
    sheet: Option<String>,
    columns: Vec<(usize, Column, String)>,
}

/// The cells of one row that have something in them.
pub(super) struct Line {
    pub layout: Rc<Layout>,
    row: u64,
    cells: Vec<(Column, String)>,
}

/// Where a row is, for a remark on another row to name.
#[derive(Clone)]
pub(super) struct Place {
    layout: Rc<Layout>,
    row: u64,
}

impl Place {
    pub(super) fn remark(&self, message: Message) -> RowRemark {
        RowRemark { record: Some(self.row), ..self.layout.remark(message) }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.layout.file)?;
        self.layout.sheet.iter().try_for_each(|sheet| write!(f, ", sheet {sheet}"))?;
        write!(f, ", row {}", self.row)
    }
}

impl Layout {
    pub(super) fn has(&self, wanted: Column) -> bool {
        self.columns.iter().any(|(_, column, _)| *column == wanted)
    }

    fn remark(&self, message: Message) -> RowRemark {
        let (file, sheet) = (self.file.clone(), self.sheet.clone());
        RowRemark { file, sheet, record: None, field: None, message }
    }

    /// Gives the layout, and the headings that it makes nothing of.
    fn of(file: &str, sheet: &Sheet, mapping: &[(Column, String)]) -> (Self, Vec<String>) {
        let (file, name) = (file.to_owned(), sheet.name().map(str::to_owned));
        let (mut layout, mut unread) =
            (Self { file, sheet: name, columns: Vec::new() }, Vec::new());
        let mapped_to = |text: &String| {
            let pair =
                mapping.iter().find(|(_, theirs)| Heading::new(theirs) == Heading::new(text));
            pair.map(|(column, _)| *column)
        };
        let mapped: Vec<_> = sheet.headings().iter().map(mapped_to).collect();
        // Beside "First ISBN", "Last ISBN" is the end of a block, and not how far it is used.
        let has_starts = sheet.headings().iter().any(|text| Heading::new(text).is_of_starts());
        let plan = Plan::of(sheet, &Wishes::default());
        // A column that only its values speak for must not open a block, unless its rows are books.
        let is_of_books = plan.columns().iter().any(|it| it.term() == Some(Term::Title));
        let is_unread = |planned: &plan::Column, column: Column| match column {
            Column::Number => {
                !(planned.is_headed() || is_of_books) || plan.has_earlier_equal(planned.index)
            }
            _ => has_starts && may_be_of_ends(column, &planned.name),
        };
        for (planned, chosen) in plan.columns().iter().zip(&mapped) {
            let (index, text) = (planned.index, &sheet.headings()[planned.index]);
            let is_taken = |column: &Column| {
                let may_repeat = matches!(column, Column::Street | Column::Prefix | Column::Number);
                (layout.has(*column) || mapped.contains(&Some(*column))) && !may_repeat
            };
            let named = planned
                .term()
                .map(Column::of)
                .filter(|it| !is_taken(it) && !is_unread(planned, *it));
            match chosen.or(named) {
                Some(column) => layout.columns.push((index, column, text.clone())),
                None => unread.push((index, text.clone())),
            }
        }
        // Beside prefixes or numbers, a bare "id" may as well be theirs.
        let others = [Column::Reference, Column::Prefix, Column::Number];
        let is_id = |(_, text): &(usize, String)| Heading::new(text).words().eq(["id"]);
        if let Some(at) = unread.iter().position(is_id)
            && !others.iter().any(|column| layout.has(*column))
        {
            let (index, text) = unread.remove(at);
            layout.columns.push((index, Column::Reference, text));
        }
        (layout, unread.into_iter().map(|(_, text)| text).filter(|it| !it.is_empty()).collect())
    }
}

/// Whether it may give a block's last number as well as the last that was used.
fn may_be_of_ends(column: Column, heading: &str) -> bool {
    let heading = Heading::new(heading);
    column == Column::UsedThrough && heading.label().is_some() && !heading.says_used()
}

fn items(cell: &str) -> impl Iterator<Item = &str> {
    cell.split([';', '|', '\n']).map(str::trim).filter(|item| !item.is_empty())
}

impl Line {
    fn of(layout: &Rc<Layout>, row: Row<'_>) -> Option<Self> {
        let cells = layout.columns.iter().map(|(at, column, _)| (*column, row.text(*at)));
        // NA is Namibia, and may be a name or a title.
        let is_text = |it: &Column| matches!(it, Column::Country | Column::Name | Column::Title);
        let said = cells.filter(|(column, text)| {
            !text.is_empty() && (is_text(column) || !table::is_missing(text))
        });
        let cells: Vec<_> = said.map(|(column, text)| (column, text.into_owned())).collect();
        (!cells.is_empty()).then(|| Self { layout: Rc::clone(layout), row: row.number(), cells })
    }

    pub(super) fn all(&self, wanted: Column) -> impl Iterator<Item = &str> {
        self.cells
            .iter()
            .filter(move |(column, _)| *column == wanted)
            .map(|(_, text)| text.as_str())
    }

    pub(super) fn get(&self, wanted: Column) -> Option<&str> {
        self.all(wanted).next()
    }

    pub(super) fn owned(&self, wanted: Column) -> Option<String> {
        self.get(wanted).map(str::to_owned)
    }

    /// The items of cells that may hold several.
    pub(super) fn items(&self, wanted: Column) -> impl Iterator<Item = &str> {
        self.all(wanted).flat_map(items)
    }

    pub(super) fn place(&self) -> Place {
        Place { layout: Rc::clone(&self.layout), row: self.row }
    }

    /// Whether the column of how far a block is used may as well give its end.
    pub(super) fn has_doubtful_mark(&self) -> bool {
        self.layout.columns.iter().any(|(_, column, text)| may_be_of_ends(*column, text))
    }

    pub(super) fn source(&self) -> Source {
        let (sheet, record) = (self.layout.sheet.clone(), Some(self.row));
        Source { sheet, record, ..Source::file(&self.layout.file) }
    }

    pub(super) fn remark(&self, column: Option<Column>, message: Message) -> RowRemark {
        let heading = self.layout.columns.iter().find(|(_, known, _)| Some(*known) == column);
        let field = heading.map(|(_, _, heading)| heading.clone());
        RowRemark { field, ..self.place().remark(message) }
    }

    /// A refusal as a remark on this row. Any other error stays one.
    pub(super) fn fault(&self, error: Error) -> Result<RowRemark> {
        let Some(refusal) = error.refusal() else { return Err(error) };
        let column = refusal.field.and_then(|field| field.replace('_', "-").parse().ok());
        Ok(self.remark(column, refusal.message.clone()))
    }
}

/// Takes every row of every sheet that has one of the `needed` columns. What is passed over goes
/// into `remarks`, and a file with no such sheet is refused.
pub(super) struct Reader<'a> {
    pub mapping: &'a [(Column, String)],
    pub needed: &'a [Column],
    pub remarks: &'a mut Vec<RowRemark>,
}

impl Reader<'_> {
    pub(super) fn read(mut self, input: Input) -> Result<Vec<Line>> {
        let (file, mut lines) = (input.name().to_owned(), None);
        table::read(input, &table::Options::default(), |sheet| {
            let Some(layout) = self.layout(&file, sheet) else { return Ok(()) };
            let lines: &mut Vec<_> = lines.get_or_insert_default();
            while let Some(row) = sheet.next_row()? {
                lines.extend(Line::of(&layout, row));
            }
            Ok(())
        })?;
        lines.ok_or_else(|| self.no_known_columns(&file))
    }

    /// The same, with all of the file going through `sweep`.
    pub(super) fn read_swept(mut self, input: Input, sweep: &mut Sweep<'_>) -> Result<Vec<Line>> {
        let (file, mut lines) = (input.name().to_owned(), None);
        sweep.table(input, &table::Options::default(), |rows| {
            let Some(layout) = self.layout(&file, rows.sheet()) else { return Ok(()) };
            for (index, column, _) in &layout.columns {
                column.holds().into_iter().for_each(|holds| rows.know(*index, holds));
            }
            let lines: &mut Vec<_> = lines.get_or_insert_default();
            while rows.advance()? {
                lines.extend(Line::of(&layout, rows.sheet().row()));
            }
            Ok(())
        })?;
        lines.ok_or_else(|| self.no_known_columns(&file))
    }

    fn layout(&mut self, file: &str, sheet: &Sheet) -> Option<Rc<Layout>> {
        let (layout, unread) = Layout::of(file, sheet, self.mapping);
        if !self.needed.iter().any(|column| layout.has(*column)) {
            self.remarks.push(layout.remark(message!("sheet-unread", "the sheet was not read")));
            return None;
        }
        if !unread.is_empty() {
            let unread = unread.join(", ");
            let remark = message!("columns-unread", "columns not read: {unread}", unread = unread);
            self.remarks.push(layout.remark(remark));
        }
        Some(Rc::new(layout))
    }

    fn no_known_columns(&self, file: &str) -> Error {
        let needed: Vec<_> = self.needed.iter().map(|column| column.as_str()).collect();
        refusal!(
            Invalid,
            "no-known-columns",
            "{file} has no column headed {needed}; rename its headings, or map them",
            file = file,
            needed = needed.join(" or ")
        )
    }
}

/// A number whose digits are right as they stand.
pub(super) fn number(field: &'static str, text: &str, ranges: Ranges) -> Result<Number> {
    let read = Diagnoser::new(ranges).in_table(true).number_or_suspect(text);
    read.map(|(number, _)| number)
        .map_err(|cause| refusal!(Invalid, "bad-number", "{cause}", cause = cause).at(field))
}
