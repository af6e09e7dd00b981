//! Moving in: an existing agency's registrants, blocks and numbers, from its spreadsheets.

mod batch;
mod blocks;
mod filling;
mod known_use;
mod names;
mod numbers;
mod particulars;
mod people;
mod prefixes;
mod reconcile;
mod records;
mod references;
mod roll;
mod rows;
mod tally;

use std::fmt::Display;

use bookland_formats::input::Input;
use bookland_id::ranges::GroupPrefix;
use bookland_record::{DateOrder, PartialDate};
use serde::Serialize;
use utoipa::ToSchema;

use self::batch::Batch;
use self::roll::Roll;
use self::tally::Tally;
use super::ranges::{self, AgencyRange};
use super::sheets::{self, Column, Line, RowRemark};
use crate::actor::Need;
use crate::db::Tx;
use crate::error::refusal;
use crate::intake::{Finds, Intake, Moves};
use crate::message::message;
use crate::profile::require_agency;
use crate::{Actor, BlockMove, Message, Registry, RegistryKind, Result};

#[derive(Clone, Debug, Default)]
pub struct MoveIn {
    /// Report what would happen, and change nothing.
    pub dry_run: bool,
    /// The files list every number that was ever used, so a block with none listed is unused.
    /// Otherwise such a block arrives closed, until someone says how far it has got.
    pub complete: bool,
    /// Pairs of a column and the heading that it has in the files.
    pub mapping: Vec<(Column, String)>,
    pub date_order: Option<DateOrder>,
}

/// What was, or would be, added and filled in. What stays as it was is not counted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct MovedIn {
    /// False after a dry run, and whenever there is a fault.
    pub stored: bool,
    pub registrants: u64,
    pub blocks: u64,
    /// The blocks of which nothing says how far they have been used.
    pub closed_blocks: u64,
    pub numbers: u64,
    /// The registrants that were there already, and got details that they lacked.
    pub filled_registrants: u64,
    /// Likewise the blocks that got their date, or a higher used-through.
    pub filled_blocks: u64,
    /// Likewise the numbers that got a title or other details, or became void.
    pub filled_numbers: u64,
    /// The blocks that an earlier move closed, and whose use is now known.
    pub opened_blocks: u64,
    pub faults: Vec<RowRemark>,
    pub warnings: Vec<RowRemark>,
    /// Each block whose numbers the files name, before and after them. Jumps come first.
    pub moves: Vec<BlockMove>,
    /// The prefixes that the files name but give to nobody, and that will not be granted.
    pub kept_prefixes: Vec<Message>,
}

struct Mover<'a, 't> {
    tx: &'a Tx<'t>,
    actor: &'a Actor,
    options: &'a MoveIn,
    group: Option<GroupPrefix>,
    report: &'a mut MovedIn,
    ranges: Vec<AgencyRange>,
    roll: Roll<'a>,
    tally: Tally,
    batch: Batch,
    /// The blocks that a row's used-through has moved.
    marked: Moves,
}

impl<'a> Mover<'a, '_> {
    fn run(&mut self, lines: &'a [Line], finds: &Finds) -> Result<()> {
        // A row comes after those that can say who its holder is, and a former name after the
        // current one.
        let mut order: Vec<_> = lines.iter().enumerate().collect();
        order.sort_by_cached_key(|(_, line)| {
            let lacks = [Column::Name, Column::Reference].map(|it| line.get(it).is_none());
            (!rows::is_list(line), lacks, rows::is_inactive(line))
        });
        let mut placed = Vec::new();
        for (index, line) in order {
            let holder = self.attempt(line, |it| it.holder(line))?;
            placed.extend(holder.map(|holder| (index, line, holder)));
        }
        placed.sort_by_key(|(index, ..)| *index);
        for &(_, line, holder) in &placed {
            self.attempt(line, |it| it.blocks(line, holder))?;
        }
        let mut intake = Intake::new(finds, self.actor, None, RegistryKind::Agency);
        intake.moves = std::mem::take(&mut self.marked);
        intake.protect_all(self.tx)?;
        let mut moves = intake.moves;
        // A serial's first ISSN comes before those that are linked to it, and a number's title
        // before a row that only adds to it.
        placed.sort_by_cached_key(|(_, line, _)| {
            (line.get(Column::Title).is_none(), rows::follows_another(line))
        });
        for &(_, line, holder) in &placed {
            self.attempt(line, |it| it.numbers(line, holder))?;
        }
        self.batch.store(self.tx, self.actor)?;
        self.close_and_open()?;
        self.warn_of_skipped_prefixes()?;
        self.tally.count(self.report);
        // A row at fault leaves its block out, which would be taken for a prefix without a holder.
        if self.report.faults.is_empty() {
            moves.refresh(self.tx)?;
            self.report.kept_prefixes = std::mem::take(&mut moves.warnings);
            self.report.moves = moves.into_sorted();
        }
        Ok(())
    }

    /// Notes a refusal as the row's fault, so that one run finds them all.
    fn attempt<T>(
        &mut self,
        line: &Line,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        match work(self) {
            Ok(value) => Ok(Some(value)),
            Err(error) => {
                self.report.faults.push(line.fault(error)?);
                Ok(None)
            }
        }
    }

    /// Reads a detail that the move can do without, and warns if it is left out.
    fn detail<T, E: Display>(
        &mut self,
        line: &Line,
        column: Column,
        read: impl FnOnce(&str) -> Result<T, E>,
    ) -> Option<T> {
        let text = line.get(column)?;
        read(text).map_err(|cause| self.leave_out(line, column, text, cause)).ok()
    }

    fn date(&mut self, line: &Line, column: Column) -> Option<PartialDate> {
        let order = self.options.date_order;
        self.detail(line, column, |text| PartialDate::parse_typed(text, order))
    }

    fn leave_out(&mut self, line: &Line, column: Column, text: &str, cause: impl Display) {
        let warning =
            message!("left-out", "“{text}” is left out: {cause}", text = text, cause = cause);
        self.report.warnings.push(line.remark(Some(column), warning));
    }
}

impl Registry {
    /// Adds what the files list and the registry lacks: all of it, or with any fault nothing.
    /// No notices are sent.
    pub fn move_in(&self, actor: &Actor, inputs: Vec<Input>, options: &MoveIn) -> Result<MovedIn> {
        self.move_in_with_group(actor, inputs, options, None)
    }

    /// The same, with the group of bare registrant codes in rows that give none. The ISMN's is 979-0.
    pub fn move_in_with_group(
        &self,
        actor: &Actor,
        inputs: Vec<Input>,
        options: &MoveIn,
        group: Option<GroupPrefix>,
    ) -> Result<MovedIn> {
        actor.require(Need::Administer)?;
        self.db.read(require_agency)?;
        if let Some(group) = group {
            self.db.read(|tx| prefixes::require_known(group, tx.ranges()))?;
        }
        let (mut report, mut lines, mut finds) =
            (MovedIn::default(), Vec::new(), self.db.read(|tx| Finds::new(tx, None))?);
        let (mapping, needed) = (&options.mapping, &[Column::Name, Column::Prefix, Column::Number]);
        for input in inputs {
            let reader = sheets::Reader { mapping, needed, remarks: &mut report.warnings };
            lines.extend(
                finds.sweep(input, self.ranges(), |it, sweep| reader.read_swept(it, sweep))?,
            );
        }
        finds.close()?;
        let mut is_checked = false;
        let outcome = self.db.write(|tx| {
            let mut mover = Mover {
                tx,
                actor,
                options,
                group,
                report: &mut report,
                ranges: ranges::all(tx)?,
                roll: Roll::new(tx, &lines)?,
                tally: Tally::default(),
                batch: Batch::default(),
                marked: Moves::default(),
            };
            mover.run(&lines, &finds)?;
            is_checked = true;
            match options.dry_run || !report.faults.is_empty() {
                true => Err(refusal!(Conflict, "not-moved-in", "nothing was stored")),
                // Until autovacuum came by, PostgreSQL would plan for tables that are nearly empty.
                false => Ok(crate::db::SCHEMA.update_statistics(tx.store)?),
            }
        });
        match outcome {
            Ok(()) => report.stored = true,
            Err(error) if is_checked && error.refusal().is_some() => {}
            Err(error) => return Err(error),
        }
        report.faults.sort_by_cached_key(|it| (it.file.clone(), it.sheet.clone(), it.record));
        Ok(report)
    }
}
