//! Tables: every row of every sheet, whichever of them a reader asks for.

use std::collections::HashSet;

use bookland_id::{Block, Number};

use super::across::Across;
use super::asides::{self, Asides};
use super::columns::Column;
use super::spare::has_words;
use super::{Clue, Expect, Find, Passage, Sweep, is_an_end};
use crate::Result;
use crate::input::{Format, Input};
use crate::table::{self, Options, Row, Sheet};

/// What a reader knows that a column holds, whatever its heading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Holds {
    /// Numbers that are in use, even with nothing beside them.
    UsedNumbers,
    /// Prefixes and runs that somebody holds, which says nothing of their use.
    Blocks,
    /// Figures of another kind, such as a postcode.
    OtherFigures,
}

/// A sheet whose rows are swept as they are read.
pub struct Rows<'r, 's, 'a> {
    sheet: &'r mut Sheet<'s>,
    state: SheetSweep<'r, 'a>,
}

struct SheetSweep<'r, 'a> {
    sweep: &'r mut Sweep<'a>,
    columns: Vec<Column>,
    asides: Asides,
    across: Across,
    /// The numbers above the header that count as used.
    noted: Vec<Number>,
    /// The blocks that a note above the header gives by their ends.
    described: Vec<Block>,
    is_bare: bool,
    /// The last row that a merged cell says something about.
    told_through: u64,
}

impl<'a> Sweep<'a> {
    /// Reads a table as [`table::read`] does, and sweeps all of it: the rows that `each` leaves,
    /// the sheets that `options` leave out, and the text that is in no cell.
    pub fn table(
        &mut self,
        input: Input,
        options: &Options,
        mut each: impl FnMut(&mut Rows<'_, '_, 'a>) -> Result<()>,
    ) -> Result<()> {
        // It may well be a registry, of which no table is a list of titles.
        if input.format() == Format::Sqlite {
            return Err(input.refuse("export the table that you mean as CSV"));
        }
        if input.format() == Format::Text || !table::reads(input.format()) {
            // An exported register has JSON in some cells, which an import reads whole.
            let options = Options { keeps_json_cells: true, ..options.clone() };
            return table::read(input, &options, |sheet| {
                self.sheet(sheet, Asides::default(), &mut each)
            });
        }
        let (whole, mut chosen) = (input.keep()?, HashSet::new());
        self.placed = Some(HashSet::new());
        table::read(whole.open()?, options, |sheet| {
            chosen.insert(sheet.name().map(str::to_owned));
            self.sheet(sheet, asides::of_sheet(&whole, sheet.name()), &mut each)
        })?;
        if options.sheet.is_some() {
            let all = Options { sheet: None, ..options.clone() };
            table::read(whole.open()?, &all, |sheet| {
                match chosen.contains(&sheet.name().map(str::to_owned)) {
                    true => Ok(()),
                    false => {
                        self.sheet(sheet, asides::of_sheet(&whole, sheet.name()), &mut |_| Ok(()))
                    }
                }
            })?;
        }
        self.leftovers(&whole)
    }

    fn sheet(
        &mut self,
        sheet: &mut Sheet<'_>,
        asides: Asides,
        read: &mut dyn FnMut(&mut Rows<'_, '_, 'a>) -> Result<()>,
    ) -> Result<()> {
        (self.passage.sheet, self.passage.is_passed_over) =
            (sheet.name().map(str::to_owned), false);
        let (columns, noted, described) =
            (Column::all_of(sheet, self.around.ranges), Vec::new(), Vec::new());
        let mut state = SheetSweep {
            sweep: self,
            columns,
            asides,
            across: Across::default(),
            noted,
            described,
            is_bare: false,
            told_through: 0,
        };
        state.preamble(sheet);
        let mut rows = Rows { sheet, state };
        read(&mut rows)?;
        rows.state.sweep.passage.is_passed_over = true;
        while rows.advance()? {}
        while let Some(&row) = rows.state.asides.comments.keys().next() {
            rows.state.sweep.start(Some(row));
            rows.state.look_at_comments(row);
            rows.state.sweep.finish();
        }
        Ok(())
    }
}

impl<'s, 'a> Rows<'_, 's, 'a> {
    /// The sheet, whose [`row`](Sheet::row) is the one last moved to.
    pub fn sheet(&self) -> &Sheet<'s> {
        self.sheet
    }

    /// Moves to the next row under the header that has anything in it, and sweeps it.
    pub fn advance(&mut self) -> Result<bool> {
        if self.sheet.next_row()?.is_none() {
            return Ok(false);
        }
        let row = self.sheet.row();
        // JSON may bring a new key in any row, and a row may be wider than its header.
        for index in self.state.columns.len()..row.width() {
            self.state.columns.push(Column::headed(self.sheet, index));
        }
        self.state.row(row);
        Ok(true)
    }

    /// Says what a column holds, for the rows to come.
    pub fn know(&mut self, column: usize, holds: Holds) {
        let Some(column) = self.state.columns.get_mut(column) else { return };
        match holds {
            Holds::UsedNumbers => column.is_of_used = true,
            Holds::Blocks => (column.is_of_blocks, column.expect) = (true, Expect::Prefix),
            Holds::OtherFigures => column.expect = Expect::Other,
        }
    }

    /// Says what a column is known to hold, where its heading may not.
    pub(crate) fn expect(&mut self, column: usize, expect: Expect, product: usize) {
        if let Some(column) = self.state.columns.get_mut(column) {
            (column.expect, column.product) = (expect, Some(product));
        }
    }

    pub(crate) fn passage(&self) -> &Passage {
        self.state.sweep.passage()
    }

    /// Whether the row has nothing but numbers in it.
    pub(crate) fn is_bare(&self) -> bool {
        self.state.is_bare
    }

    pub(crate) fn confirm(&mut self, numbers: &[Number], as_sure: fn(Number) -> Clue) {
        self.state.sweep.confirm(numbers, as_sure);
    }

    /// The numbers above the header that count as used, and the blocks whose ends stand there.
    pub(crate) fn above_header(&self) -> (&[Number], &[Block]) {
        (&self.state.noted, &self.state.described)
    }
}

impl SheetSweep<'_, '_> {
    /// One number above the header may be the last that was used. Several may as well be the ends
    /// of the numbers owned, so they are only listed.
    fn preamble(&mut self, sheet: &Sheet<'_>) {
        let mut passages = Vec::new();
        for row in sheet.preamble() {
            self.sweep.start(Some(row.number()));
            for column in 0..row.width() {
                self.sweep.look(&row.text(column), "", Expect::Unknown);
            }
            self.look_at_comments(row.number());
            passages.push(self.sweep.passage.clone());
        }
        let finds = passages.iter().flat_map(|it| it.finds.iter().cloned()).collect();
        let mut all = Passage { finds, ..Passage::default() };
        self.described = all.list_block_ends(self.sweep.around.ranges);
        self.sweep.placed.iter_mut().for_each(|placed| placed.extend(all.numbers()));
        self.noted = all.numbers().filter(|it| !is_an_end(*it, &self.described)).collect();
        self.noted.sort_unstable();
        self.noted.dedup();
        for mut passage in passages {
            passage.describe(&self.described);
            for find in passage.finds.iter_mut().filter(|_| self.noted.len() > 1) {
                find.clue = find.clue.number().map_or(find.clue.clone(), Clue::Listed);
            }
            self.sweep.passage = passage;
            self.sweep.finish();
        }
    }

    fn look_at_comments(&mut self, row: u64) -> bool {
        let comments = self.asides.comments.remove(&row).unwrap_or_default();
        for (cell, text) in &comments {
            let column = table::place(cell).and_then(|(_, index)| self.columns.get(index));
            let expect = column.map(|it| it.expect).filter(|it| *it == Expect::Prefix);
            self.sweep.look(text, &format!("the comment on {cell}"), expect.unwrap_or_default());
        }
        !comments.is_empty()
    }

    fn row(&mut self, row: Row<'_>) {
        self.sweep.start(Some(row.number()));
        let cells: Vec<_> = (0..row.width()).map(|index| row.text(index)).collect();
        let mut is_bare = !self.look_at_comments(row.number());
        let joined = self.across.look(self.sweep, &self.columns, &cells);
        let across = self.sweep.passage.finds.len();
        for (index, (text, column)) in cells.iter().zip(&mut self.columns).enumerate() {
            column.pass(text);
            if joined.contains(&index) {
                continue;
            }
            let finds = self.sweep.look(text, &column.name, column.expect);
            for find in finds.iter_mut() {
                (find.column, find.product) = (Some(index), column.product);
            }
            if finds.iter().any(|find| !matches!(find.clue, Clue::Prefix(_))) {
                is_bare = is_bare && !column.is_of_used && !has_words(text);
            } else {
                is_bare = is_bare && (!finds.is_empty() || !column.tells(text, row));
                if text.contains(char::is_alphabetic) {
                    self.sweep.passage.words.extend([text, "\n"]);
                }
            }
        }
        // A title that is merged down over several rows is about them all.
        is_bare = is_bare && row.number() > self.told_through;
        let merged = self.asides.merged_down.remove(&row.number()).unwrap_or_default();
        for (index, last) in merged {
            if cells.get(index).is_some_and(|text| self.columns[index].tells(text, row)) {
                self.told_through = self.told_through.max(last);
            }
        }
        self.is_bare = is_bare;
        if self.columns.iter().any(|column| column.is_of_blocks) {
            self.leave_blocks_to_reader(across);
        }
        for find in self.sweep.passage.finds.iter_mut().filter(|_| is_bare) {
            if let Clue::Named(number) = find.clue {
                find.clue = Clue::Listed(number);
            }
        }
        self.sweep.finish();
    }

    /// In a list of blocks, their ends and the runs that are read are no numbers in use. The first
    /// `across` finds are not those of single cells.
    fn leave_blocks_to_reader(&mut self, across: usize) {
        let Sweep { passage, placed, around, .. } = &mut *self.sweep;
        placed.iter_mut().for_each(|placed| placed.extend(passage.numbers()));
        let is_read = |find: &Find| find.column.is_some_and(|at| self.columns[at].is_of_blocks);
        passage.finds.extract_if(across.., |find| is_read(find)).for_each(drop);
        let described = passage.list_block_ends(around.ranges);
        passage.describe(&described);
    }
}
