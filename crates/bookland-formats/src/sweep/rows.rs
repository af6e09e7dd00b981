//! Tables: every row of every sheet, whichever of them a reader asks for.

use std::borrow::Cow;
use std::collections::HashSet;

use bookland_id::{Block, Number};

use super::asides::{self, Comments};
use super::columns::{Column, has_words};
use super::damaged::in_block;
use super::figures::{self, Chain, intact};
use super::{Clue, Expect, Find, Passage, Sweep, is_an_end};
use crate::Result;
use crate::catalogue::Meaning;
use crate::input::{Format, Input};
use crate::table::{self, Options, Row, Sheet};

/// A number has five elements, and each may have a cell.
const MOST_CELLS: usize = 5;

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
    comments: Comments,
    /// The numbers above the header that count as used.
    noted: Vec<Number>,
    /// The blocks that a note above the header gives by their ends.
    described: Vec<Block>,
    is_bare: bool,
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
        if input.format() == Format::Text || !table::reads(input.format()) {
            return table::read(input, options, |sheet| {
                self.sheet(sheet, Comments::new(), &mut each)
            });
        }
        let (whole, mut chosen) = (input.keep()?, HashSet::new());
        self.placed = Some(HashSet::new());
        table::read(whole.open()?, options, |sheet| {
            chosen.insert(sheet.name().map(str::to_owned));
            self.sheet(sheet, asides::comments(&whole, sheet.name()), &mut each)
        })?;
        if options.sheet.is_some() {
            let all = Options { sheet: None, ..options.clone() };
            table::read(whole.open()?, &all, |sheet| {
                match chosen.contains(&sheet.name().map(str::to_owned)) {
                    true => Ok(()),
                    false => {
                        self.sheet(sheet, asides::comments(&whole, sheet.name()), &mut |_| Ok(()))
                    }
                }
            })?;
        }
        self.leftovers(&whole)
    }

    fn sheet(
        &mut self,
        sheet: &mut Sheet<'_>,
        comments: Comments,
        read: &mut dyn FnMut(&mut Rows<'_, '_, 'a>) -> Result<()>,
    ) -> Result<()> {
        (self.passage.sheet, self.passage.is_passed_over) =
            (sheet.name().map(str::to_owned), false);
        let (columns, noted, described) = (Column::all_of(sheet), Vec::new(), Vec::new());
        let mut state =
            SheetSweep { sweep: self, columns, comments, noted, described, is_bare: false };
        state.preamble(sheet);
        let mut rows = Rows { sheet, state };
        read(&mut rows)?;
        rows.state.sweep.passage.is_passed_over = true;
        while rows.advance()? {}
        while let Some(&row) = rows.state.comments.keys().next() {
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
            let meaning = self.sheet.headings().get(index).and_then(|it| Meaning::of(it));
            self.state.columns.push(Column::headed(self.sheet, index, meaning));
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
        self.described = all.list_block_ends(self.sweep.ranges);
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
        let comments = self.comments.remove(&row).unwrap_or_default();
        for (cell, text) in &comments {
            let letters = cell.bytes().take_while(u8::is_ascii_uppercase).take(3);
            let place = letters.fold(0, |place, letter| place * 26 + usize::from(letter - b'@'));
            let column = place.checked_sub(1).and_then(|index| self.columns.get(index));
            let expect = column.map(|it| it.expect).filter(|it| *it == Expect::Prefix);
            self.sweep.look(text, &format!("the comment on {cell}"), expect.unwrap_or_default());
        }
        !comments.is_empty()
    }

    fn row(&mut self, row: Row<'_>) {
        self.sweep.start(Some(row.number()));
        let cells: Vec<_> = (0..row.width()).map(|index| row.text(index)).collect();
        let mut is_bare = !self.look_at_comments(row.number());
        let joined = self.look_across(&cells);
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
        let Sweep { passage, placed, ranges, .. } = &mut *self.sweep;
        placed.iter_mut().for_each(|placed| placed.extend(passage.numbers()));
        let is_read = |find: &Find| find.column.is_some_and(|at| self.columns[at].is_of_blocks);
        passage.finds.extract_if(across.., |find| is_read(find)).for_each(drop);
        let described = passage.list_block_ends(*ranges);
        passage.describe(&described);
    }

    /// Finds numbers whose elements stand in adjacent cells, and gives the cells that are spent.
    fn look_across(&mut self, cells: &[Cow<'_, str>]) -> Vec<usize> {
        let is_part = |text: &&Cow<'_, str>| {
            let is_figure = |byte: u8| byte.is_ascii_digit() || b"- XxM".contains(&byte);
            !text.is_empty() && text.len() < 17 && figures::plain(text).bytes().all(is_figure)
        };
        let (mut spent, mut start) = (Vec::new(), 0);
        while start + 1 < cells.len() {
            let count = cells[start..].iter().take(MOST_CELLS).take_while(is_part).count();
            let parts = &cells[start..start + count];
            let Some((clue, length)) = (count > 1).then(|| self.join(parts)).flatten() else {
                start += 1;
                continue;
            };
            if clue.number().is_some() {
                spent.extend(start..start + length);
            }
            let find = Find::new(clue, &self.columns[start].name, &parts[..length].join(" "));
            self.sweep.passage.finds.push(Find { column: Some(start), ..find });
            start += length;
        }
        spent
    }

    /// What the first few of these cells spell together, and how many that takes.
    fn join(&self, parts: &[Cow<'_, str>]) -> Option<(Clue, usize)> {
        let (mut chain, mut ends) = (Chain::default(), Vec::new());
        for part in parts {
            let text = figures::plain(part).replace('M', "9790-");
            let groups = text.split(['-', ' ']).filter(|group| !group.is_empty());
            groups.for_each(|group| chain.push(0..0, group.as_bytes()));
            ends.push(chain.groups.len());
        }
        let cells_to = |group: usize| Some(ends.iter().position(|end| *end == group)? + 1);
        // Twelve digits are a number of their own, which has lost one.
        if chain.of(0..ends[0]).len() > 11 {
            return None;
        }
        if let Some(groups) = chain.taking(0, 13)
            && let Some((number, length)) =
                intact(chain.of(groups.clone())).zip(cells_to(groups.end))
        {
            return Some((Clue::Named(number), length));
        }
        let (block, item) = chain.prefix(0, self.sweep.ranges)?;
        let is_modern = figures::is_bookland(chain.group(0));
        let (written, check) = (chain.group(item), chain.group(item + 1));
        let (number, is_checked) = in_block(block, written, check)?;
        let has_its_zeros = written.len() == block.size().ilog10() as usize;
        // Small numbers in four cells, such as a size and a count, often spell an ISBN-10.
        let is_prefix = is_modern || ends[0] >= item;
        match cells_to(item + 2).filter(|length| *length > 1 && is_checked) {
            Some(length) if is_modern || is_prefix && has_its_zeros => {
                Some((Clue::Named(number), length))
            }
            Some(length) if is_prefix || has_its_zeros => {
                Some((Clue::Unsure(vec![number]), length))
            }
            _ => {
                let length = cells_to(item + 1).filter(|length| *length > 1 && is_prefix)?;
                Some((Clue::Unsure(vec![number]), length))
            }
        }
    }
}
