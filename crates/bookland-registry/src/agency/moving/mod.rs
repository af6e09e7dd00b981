//! Moving in: an existing agency's registrants, blocks and numbers, from its spreadsheets.

mod holdings;
mod people;

use std::collections::{BTreeSet, HashMap};
use std::fmt::Display;

use bookland_formats::input::Input;
use bookland_record::DateOrder;
use serde::Serialize;

use super::ranges::{self, AgencyRange};
use super::sheets::{self, Column, Line, RowRemark};
use crate::actor::Need;
use crate::blocks::BlockId;
use crate::db::Tx;
use crate::error::refusal;
use crate::message::message;
use crate::registry::require_agency;
use crate::{Actor, RegistrantId, Registry, Result};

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

/// What was, or would be, added. What the registry holds already is not counted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MovedIn {
    /// False after a dry run, and whenever there is a fault.
    pub stored: bool,
    pub registrants: u64,
    pub blocks: u64,
    /// The blocks of which nothing says how far they have been used.
    pub closed_blocks: u64,
    pub numbers: u64,
    pub faults: Vec<RowRemark>,
    pub warnings: Vec<RowRemark>,
}

struct Mover<'a, 't> {
    tx: &'a Tx<'t>,
    actor: &'a Actor,
    options: &'a MoveIn,
    report: &'a mut MovedIn,
    ranges: Vec<AgencyRange>,
    by_reference: HashMap<String, RegistrantId>,
    /// Names are folded.
    by_name: HashMap<String, BTreeSet<RegistrantId>>,
    by_former_name: HashMap<String, BTreeSet<RegistrantId>>,
    /// The registrants that this move has added.
    newcomers: BTreeSet<RegistrantId>,
    /// With a list of registrants, a name that is not on it is more likely a slip than a newcomer.
    has_list: bool,
    /// The blocks that this move has added.
    added: Vec<BlockId>,
}

impl Mover<'_, '_> {
    fn run(&mut self, lines: &[Line]) -> Result<()> {
        self.remember_registered()?;
        // Lists of registrants come first, and a current name before a former one.
        let mut order: Vec<_> = lines.iter().collect();
        order.sort_by_key(|line| (!people::is_list(line), people::is_inactive(line)));
        let mut placed = Vec::new();
        for line in order {
            placed.extend(self.attempt(line, |it| it.holder(line))?.map(|holder| (line, holder)));
        }
        for &(line, holder) in &placed {
            self.attempt(line, |it| it.blocks(line, holder))?;
        }
        // A serial's first ISSN comes before those that are linked to it.
        placed.sort_by_key(|(line, _)| holdings::follows_another(line));
        for &(line, holder) in &placed {
            self.attempt(line, |it| it.numbers(line, holder))?;
        }
        self.close_unheard_of()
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
        actor.require(Need::Administer)?;
        self.db.read(require_agency)?;
        let (mut report, mut lines) = (MovedIn::default(), Vec::new());
        let needed = [Column::Name, Column::Prefix, Column::Number];
        for input in inputs {
            lines.extend(sheets::read(input, &options.mapping, &needed, &mut report.warnings)?);
        }
        let mut is_checked = false;
        let outcome = self.db.write(|tx| {
            let mut mover = Mover {
                tx,
                actor,
                options,
                report: &mut report,
                ranges: ranges::all(tx)?,
                by_reference: HashMap::new(),
                by_name: HashMap::new(),
                by_former_name: HashMap::new(),
                newcomers: BTreeSet::new(),
                has_list: lines.iter().any(people::is_list),
                added: Vec::new(),
            };
            mover.run(&lines)?;
            is_checked = true;
            match options.dry_run || !report.faults.is_empty() {
                true => Err(refusal!(Conflict, "not-moved-in", "nothing was stored")),
                false => Ok(()),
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
