//! Tables in markup: web pages, and Excel's XML of 2003. Many systems export either as `.xls`.

use std::io::Read;

use calamine::Data;
use memchr::memmem;
use quick_xml::events::BytesStart;

use super::patch_xlsx::attribute;
use super::sheet::{Edits, Sheet};
use super::workbook::{Grid, Placed, check_whole, chosen_sheet};
use super::{Each, Options};
use crate::input::{Format, Input};
use crate::limits::{COLUMNS, NESTING, WHOLE_FILE_BYTES};
use crate::xml::resolve_entities;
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
    fn start_row(&mut self, tag: &BytesStart<'_>) {
        self.end_cell();
        self.rows = count(tag, "index").unwrap_or(self.rows.saturating_add(1));
        self.next_column = 0;
    }

    fn start_cell(&mut self, tag: &BytesStart<'_>) {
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

fn count(tag: &BytesStart<'_>, name: &str) -> Option<u32> {
    attribute(tag, name)?.parse().ok().filter(|&count| count > 0)
}

/// Pages leave cells and rows unclosed, so this follows tags without matching them.
fn parse(mut rest: &str) -> Result<Vec<Table>> {
    let (mut done, mut open) = (Vec::new(), Vec::<Table>::new());
    let mut sheet_name = None;
    while let Some((text, after)) = rest.split_once('<') {
        open.iter_mut().last().into_iter().for_each(|table| table.push(text));
        let is_tag = after.starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c));
        let (literal, tag);
        (literal, tag, rest) = if let Some(data) = after.strip_prefix("![CDATA[") {
            let (data, rest) = data.split_once("]]>").unwrap_or((data, ""));
            (data.replace('&', "&amp;"), "", rest)
        } else if is_tag {
            let end = if after.starts_with("!--") { "-->" } else { ">" };
            let (tag, rest) = after.split_once(end).unwrap_or((after, ""));
            (String::new(), tag, rest)
        } else {
            ("<".to_owned(), "", after)
        };
        open.iter_mut().last().into_iter().for_each(|table| table.push(&literal));
        let name_length = tag.find(char::is_whitespace).unwrap_or(tag.trim_end_matches('/').len());
        let name = tag[..name_length].replace("ss:", "").to_ascii_lowercase();
        let is_empty = tag.ends_with('/');
        let tag = BytesStart::from_content(tag.trim_end_matches('/'), name_length);
        match (name.as_str(), open.last_mut()) {
            ("script" | "style" | "comment", _) if !is_empty => rest = past(rest, &name),
            ("worksheet", _) => sheet_name = attribute(&tag, "name"),
            ("table", _) => {
                let position = done.len() + open.len() + 1;
                let name = sheet_name.take().unwrap_or_else(|| format!("Table {position}"));
                open.push(Table { name, ..Table::default() });
            }
            ("/table", Some(_)) => done.extend(open.pop()),
            ("tr" | "row", Some(table)) => table.start_row(&tag),
            ("td" | "th" | "cell", Some(table)) => table.start_cell(&tag),
            ("/td" | "/th" | "/cell", Some(table)) => table.end_cell(),
            ("br" | "/p" | "/li" | "/div", Some(table)) => table.push("\n"),
            ("data", Some(Table { open: Some(cell), .. })) => {
                cell.data_type = attribute(&tag, "type");
            }
            _ => {}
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

/// The text after the element `name` ends.
fn past<'a>(text: &'a str, name: &str) -> &'a str {
    let closes = |at: &usize| {
        let tag = &text[at + 2..];
        let tag = tag.strip_prefix("ss:").unwrap_or(tag);
        tag.get(..name.len()).is_some_and(|found| found.eq_ignore_ascii_case(name))
    };
    memmem::find_iter(text.as_bytes(), "</").find(closes).map_or("", |at| &text[at..])
}
