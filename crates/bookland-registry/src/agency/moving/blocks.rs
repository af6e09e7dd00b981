//! The blocks that a row names.

use bookland_id::{Block, Number};

use super::filling::{Difference, start_of};
use super::{Mover, prefixes, rows};
use crate::agency::grants;
use crate::agency::sheets::{self, Column, Line};
use crate::blocks::{self, BlockChange, Holding, NewBlock};
use crate::error::refusal;
use crate::history::Action;
use crate::message::message;
use crate::{Error, Furthest, Ground, Message, Refusal, RegistrantId, Result, registrants};

impl Mover<'_, '_> {
    pub(super) fn blocks(&mut self, line: &Line, holder: Option<RegistrantId>) -> Result<()> {
        let (tx, ranges) = (self.tx, self.tx.ranges());
        if rows::is_single(line) {
            return Ok(());
        }
        // Whoever stands beside a shared block holds only the row's number.
        let holder = holder.filter(|_| !rows::is_shared(line));
        let read = |text| sheets::number("used_through", text, ranges);
        let marks = line.items(Column::UsedThrough).map(read).collect::<Result<Vec<_>>>()?;
        let prefixes = prefixes::read(line, self.group, ranges, &mut self.report.warnings);
        let listed = prefixes?;
        if let Some(mark) = marks.iter().find(|mark| !listed.iter().any(|it| it.contains(**mark))) {
            let refusal = match listed.first() {
                Some(block) => blocks::not_in_block(tx, *mark, *block),
                None => refusal!(
                    Invalid,
                    "mark-without-prefix",
                    "the row says how far a block is used, but not which; give its prefix"
                ),
            };
            return Err(refusal.at("used_through"));
        }
        for block in listed {
            if holder.is_none() && !rows::is_shared(line) {
                let refusal = refusal!(
                    Invalid,
                    "block-unowned",
                    "{block} has no registrant; name one, or give its type as shared",
                    block = block.hyphenated_with(ranges)
                );
                return Err(refusal.at("prefix"));
            }
            let used_through = marks.iter().copied().filter(|mark| block.contains(*mark)).max();
            let holding = match blocks::overlapping(tx, block)? {
                Some(held) if held.block == block && held.registrant == holder => held,
                other => {
                    let new = NewBlock { registrant: holder, ..NewBlock::new(block) };
                    self.add_block(&new).map_err(|error| self.naming_row(error, block, other))?
                }
            };
            let holding = self.raise_mark(line, holding, used_through)?;
            if used_through.is_some() {
                self.tally.blocks_marked.insert(holding.id);
            }
            self.place_in_ranges(line, &holding)?;
            self.tally.block_rows.entry(holding.id).or_insert_with(|| line.place());
        }
        Ok(())
    }

    fn add_block(&mut self, new: &NewBlock) -> Result<Holding> {
        let (kind, action) =
            (grants::kind_for(self.tx, new.registrant)?, Action::new("block-added"));
        let holding = blocks::manage::insert(self.tx, self.actor, new, kind, action)?;
        self.tally.blocks.added(holding.id);
        Ok(holding)
    }

    /// Rewords an overlap, so that it names the other block's row, or else its holder.
    fn naming_row(&self, error: Error, block: Block, other: Option<Holding>) -> Error {
        const CODE: &str = "block-overlaps";
        let overlap = other.filter(|_| error.refusal().is_some_and(|it| it.message.code() == CODE));
        let Some(held) = overlap else { return error };
        let holder = || registrants::holder(self.tx, held.registrant?).ok().map(|it| it.name);
        let row = self.tally.block_rows.get(&held.id).map(ToString::to_string);
        let Some(row) = row.or_else(|| Some(format!("held by {}", holder()?))) else {
            return error;
        };
        let block = block.hyphenated_with(self.tx.ranges()).to_string();
        let held = format!("{} ({row})", held.prefix);
        let text =
            format!("{block} overlaps {held}; correct the prefix or the holder in one of them");
        let message = Message::new(CODE, text, vec![("block", block), ("held", held)]);
        Refusal::error(Ground::Conflict, message).at("prefix")
    }

    /// A later file may know of more use than an earlier one did.
    fn raise_mark(&mut self, line: &Line, held: Holding, mark: Option<Number>) -> Result<Holding> {
        if mark > held.used_through {
            self.tally.blocks.filled(held.id);
            let furthest = mark.filter(|_| mark > held.highest());
            self.marked.of(&held).furthest =
                furthest.map(|it| Furthest::new(self.tx, it, line.source()));
            if mark == Some(held.last) && line.has_doubtful_mark() {
                let warning = message!(
                    "block-used-up",
                    "this uses up {block} for good; if the column gives the block's end, and not \
                     the last number used, head it “Block end”",
                    block = held.prefix
                );
                self.report.warnings.push(line.remark(Some(Column::UsedThrough), warning));
            }
            let raise = BlockChange { used_through: mark, ..BlockChange::default() };
            return blocks::manage::update(self.tx, self.actor, &held, &raise, None);
        }
        if let Some((mark, kept)) = mark.zip(held.used_through).filter(|(mark, kept)| mark < kept) {
            let [kept, mark] = [kept, mark].map(|it| it.hyphenated_with(self.tx.ranges()));
            self.not_changed(line, &held.prefix, Difference::new(Column::UsedThrough, kept, mark));
        }
        Ok(held)
    }

    /// Grants go on from the highest prefix, so one that is mistyped can use up a range.
    pub(super) fn warn_of_skipped_prefixes(&mut self) -> Result<()> {
        const MANY: u64 = 100;
        for range in &self.ranges {
            let sql = "SELECT first_body, last_body FROM blocks
                WHERE scheme = $1 AND first_body BETWEEN $2 AND $3 ORDER BY first_body DESC LIMIT 2";
            let mut ends = Vec::<(u64, u64)>::new();
            for mut row in self.tx.rows_within(range.block, sql)? {
                ends.push((row.take()?, row.take()?));
            }
            let [(first, last), (_, below)] = ends[..] else { continue };
            let highest = blocks::stored_block(range.block.scheme(), first, last)?;
            let skipped = (first - below) / highest.size().max(10);
            let added = blocks::overlapping(self.tx, highest)?
                .filter(|it| skipped >= MANY && self.tally.blocks.is_added(it.id));
            if let Some((held, row)) =
                added.as_ref().and_then(|it| Some((it, self.tally.block_rows.get(&it.id)?)))
            {
                self.report.warnings.push(row.remark(message!(
                    "prefixes-skipped",
                    "{block} lies far above the other blocks; grants go on after it, and the \
                     prefixes that it skips are then granted only by name",
                    block = held.prefix
                )));
            }
        }
        Ok(())
    }

    /// Notes when a whole prefix was given, and points out a block that is not the agency's.
    fn place_in_ranges(&mut self, line: &Line, holding: &Holding) -> Result<()> {
        let (tx, block) = (self.tx, holding.block);
        let is_inside = self.ranges.iter().any(|range| range.block.covers(block));
        let is_first_row = !self.tally.block_rows.contains_key(&holding.id);
        if !is_inside && is_first_row {
            let warning = message!(
                "outside-ranges",
                "{block} is in none of the agency's ranges, so it is kept but does not count as \
                 granted; check the prefix, or add its range",
                block = holding.prefix
            );
            self.report.warnings.push(line.remark(Some(Column::Prefix), warning));
        }
        // Beside a number, the date is the number's.
        let given = if rows::is_of_numbers(line) { None } else { self.date(line, Column::Given) };
        let is_whole = tx.ranges().registrant(block.first()).is_some_and(|it| it.block() == block);
        if !is_whole {
            if let Some(given) = given {
                let cause = "only a whole prefix has a date";
                self.leave_out(line, Column::Given, &given.to_string(), cause);
            }
            return Ok(());
        }
        let Some(given) = given else {
            let is_new = is_first_row && self.tally.blocks.is_added(holding.id);
            return if is_new { grants::note_date(tx, holding.id, None) } else { Ok(()) };
        };
        match grants::date(tx, holding.id)? {
            Some(kept) => self.compare_given(line, &holding.prefix, kept, given),
            None => {
                grants::note_date(tx, holding.id, start_of(given))?;
                self.tally.blocks.filled(holding.id);
            }
        }
        Ok(())
    }
}
