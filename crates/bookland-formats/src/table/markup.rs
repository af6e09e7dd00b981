//! Tables in markup: web pages, and Excel's XML of 2003. Many systems export either as `.xls`.

use std::io::Read;

use calamine::Data;

use super::sheet::{Edits, Sheet};
use super::workbook::{Grid, Placed, check_whole, chosen_sheet};
use super::{Each, Options};
use crate::input::{Format, Input};
use crate::limits::{COLUMNS, NESTING, WHOLE_FILE_BYTES};
use crate::xml::{Piece, Pieces, Tag, resolve_entities};
use crate::{Error, Result};

pub(super) fn read(input: Input, options: &Options, each: Each<'_>) -> Result<()> {
    let is_page = input.format() == Format::Html;
    let mut text = String::new();
    input.into_text().decoded().take(WHOLE_FILE_BYTES + 1).read_to_string(&mut text)?;
    check_whole(text.len() as u64)?;
    let tables = parse(&text)?;
    if is_page && tables.is_empty() {
        return Err(
            Error::unsupported("it is a web page with no table").with_remedy(crate::Remedy::Find)
        );
    }
    let names: Vec<_> = tables.iter().map(|table| table.name.clone()).collect();
    let chosen = chosen_sheet(&names, options)?;
    for (index, table) in tables.into_iter().enumerate() {
        if chosen.is_none_or(|chosen| chosen == index) {
            let mut cells = table.cells.into_iter();
            let mut grid = Grid::new(|| Ok(cells.next()));
            Sheet::visit(Some(&table.name), &mut grid, options, Edits::Ignored, each)?;
        }
    }
    Ok(())
}

#[derive(Default)]
struct Table {
    name: String,
    cells: Vec<Placed>,
    /// How many rows have begun.
    rows: u32,
    next_column: u32,
    /// For each column, the last row that a cell from above reaches into.
    covered: Vec<u32>,
    open: Option<OpenCell>,
}

struct OpenCell {
    column: u32,
    text: String,
    data_type: Option<String>,
}

impl Table {
    fn start_row(&mut self, tag: &Tag<'_>) {
        self.end_cell();
        self.rows = count(tag, "index").unwrap_or(self.rows.saturating_add(1));
        self.next_column = 0;
    }

    fn start_cell(&mut self, tag: &Tag<'_>) {
        self.end_cell();
        self.rows = self.rows.max(1);
        let is_free = |column: &u32| self.covered.get(*column as usize) < Some(&self.rows);
        let free = (self.next_column..).find(is_free).unwrap_or(self.next_column);
        let column = count(tag, "index").map_or(free, |index| index - 1).min(COLUMNS as u32);
        let more = count(tag, "colspan").map(|span| span - 1).or(count(tag, "mergeacross"));
        self.next_column = column + 1 + more.unwrap_or(0).min(COLUMNS as u32);
        if let Some(span) = count(tag, "rowspan") {
            self.covered.resize(self.covered.len().max(self.next_column as usize), 0);
            self.covered[column as usize..self.next_column as usize]
                .fill(self.rows.saturating_add(span - 1));
        }
        self.open = Some(OpenCell { column, text: String::new(), data_type: None });
    }

    fn end_cell(&mut self) {
        let Some(OpenCell { column, text, data_type }) = self.open.take() else { return };
        let text = resolve_entities(text.trim()).into_owned();
        let value = match (data_type.as_deref(), text.parse()) {
            (Some("Number"), Ok(number)) if !text.contains(['e', 'E']) => Data::Float(number),
            (Some("DateTime"), _) => Data::DateTimeIso(text.replace("T00:00:00.000", "")),
            _ => Data::String(text),
        };
        self.cells.push(Placed { row: self.rows - 1, column, value, formula: false });
    }

    fn push(&mut self, text: &str) {
        if let Some(cell) = &mut self.open {
            cell.text.push_str(text);
        }
    }
}

fn count(tag: &Tag<'_>, name: &str) -> Option<u32> {
    tag.attribute(name)?.parse().ok().filter(|&count| count > 0)
}

/// Pages leave cells and rows unclosed, so this follows tags without matching them.
fn parse(text: &str) -> Result<Vec<Table>> {
    let (mut done, mut open) = (Vec::new(), Vec::<Table>::new());
    let mut sheet_name = None;
    let mut pieces = Pieces::new(text.as_bytes());
    while let Some(piece) = pieces.next() {
        match (piece, open.last_mut()) {
            (Piece::Text(text), Some(table)) => table.push(&String::from_utf8_lossy(text)),
            (Piece::Literal(text), Some(table)) => {
                table.push(&String::from_utf8_lossy(text).replace('&', "&amp;"));
            }
            (Piece::Start(tag), table) => match (tag.lowercase_name().as_str(), table) {
                ("script" | "style" | "comment", _) if !tag.empty => pieces.skip_content(&tag),
                ("worksheet", _) => sheet_name = tag.attribute("name"),
                ("table", _) => {
                    let position = done.len() + open.len() + 1;
                    let name = sheet_name.take().unwrap_or_else(|| format!("Table {position}"));
                    open.push(Table { name, ..Table::default() });
                }
                ("tr" | "row", Some(table)) => table.start_row(&tag),
                ("td" | "th" | "cell", Some(table)) => table.start_cell(&tag),
                ("br", Some(table)) => table.push("\n"),
                ("data", Some(Table { open: Some(cell), .. })) => {
                    cell.data_type = tag.attribute("type");
                }
                _ => {}
            },
            (Piece::End(tag), Some(table)) => match tag.lowercase_name().as_str() {
                "table" => done.extend(open.pop()),
                "td" | "th" | "cell" => table.end_cell(),
                // Word puts an `o:p` inside each paragraph.
                "p" | "li" | "div" if tag.name == tag.prefixed_name => table.push("\n"),
                _ => {}
            },
            (_, None) => {}
        }
        if open.len() > NESTING {
            return Err(Error::limit(format_args!(
                "its tables are nested more than {NESTING} deep, which is the limit; save it as CSV"
            )));
        }
    }
    done.append(&mut open);
    done.iter_mut().for_each(Table::end_cell);
    Ok(done)
}
