//! A column that a program holds in memory, judged as a table of that one column would be.

use std::ops::ControlFlow;

use bookland_id::Finding;

use super::Options;
use super::plan::{Demand, Judge, Plan, Reading, Wishes};
use super::row::{Field, Row};
use super::sheet::{Edits, Sheet, Source};
use crate::Result;
use crate::input::Encoding;

struct Cells<'a> {
    heading: Option<[String; 1]>,
    cells: &'a [&'a str],
    taken: usize,
    field: [Field; 1],
}

impl Source for Cells<'_> {
    fn advance(&mut self, _wanted: usize) -> Result<bool> {
        let Some(cell) = self.cells.get(self.taken) else { return Ok(false) };
        self.field[0].end = cell.len();
        self.taken += 1;
        Ok(true)
    }

    fn row(&self) -> Row<'_> {
        Row {
            number: self.taken as u64,
            bytes: self.cells[self.taken - 1].as_bytes(),
            fields: &self.field,
            encoding: Encoding::UTF8,
            fault: None,
            origin: None,
        }
    }

    fn keys(&self) -> Option<&[String]> {
        self.heading.as_ref().map(|it| &it[..])
    }
}

/// Gives the position of each cell and the verdict on it, or `None` if the table takes it for empty.
/// It passes over a cell that is blank, that has several values, or that the table leaves unread.
pub fn judge_column(
    heading: Option<&str>,
    cells: &[&str],
    wishes: &Wishes<'_>,
    mut each: impl FnMut(usize, Option<&Finding<'_>>) -> ControlFlow<()>,
) -> Result<()> {
    let heading = heading.map(|it| [it.to_owned()]);
    let mut source = Cells { heading, cells, taken: 0, field: Default::default() };
    Sheet::visit(None, &mut source, &Options::default(), Edits::Ignored, &mut |sheet| {
        let mut judge = Judge::new(Plan::of(sheet, wishes), sheet, Demand::Witness);
        let is_whole = judge.plan().columns().iter().all(|it| it.reading == Reading::Whole);
        while let Some(row) = sheet.next_row()? {
            let (at, cells) = (row.number() as usize - 1, judge.cells(row));
            let flow = match &judge.row(row.number(), &cells)[..] {
                [] if is_whole => each(at, None),
                [only] if !only.is_left_out => each(at, Some(&only.finding)),
                _ => continue,
            };
            if flow.is_break() {
                break;
            }
        }
        Ok(())
    })
}
