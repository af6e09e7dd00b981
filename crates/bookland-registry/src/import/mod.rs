//! Bringing a catalogue file into the register.
//!
//! The whole file is read before anything is written. So an unreadable file changes nothing, every
//! block is moved past the file's numbers before one is assigned, and a slow upload holds no lock.

mod floors;
mod reconcile;
mod report;
mod settle;
mod spool;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use bookland_formats::catalogue::{self, ColumnMapping, Content, ReadOptions};
use bookland_formats::input::Input;
use bookland_id::Block;
use bookland_record::DateOrder;

use self::floors::Floors;
pub use self::report::{ImportProblem, ImportSummary, Imported, Verdict};
use self::settle::{Newcomers, Settler};
use self::spool::{Groups, Spool};
use crate::actor::Need;
use crate::catalogue::entry::find_all;
use crate::db::Tx;
use crate::registry::{profile, registrant_meant};
use crate::{Actor, RegistrantId, Registry, RegistryKind, Result, registrants, text};

/// How long one batch may keep other writers waiting.
const LONGEST_BATCH: Duration = Duration::from_millis(500);
/// How many numbers are looked up in the register at once.
const READ_AHEAD: usize = 128;

/// How to import a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Import {
    /// Report what would happen, and change nothing.
    pub dry_run: bool,
    /// Whose file it is. If an agency's staff name nobody, each record is its block's holder's.
    pub registrant: Option<RegistrantId>,
    /// Give a number to each record that has none.
    pub assign: bool,
    /// The block to take those numbers from.
    pub block: Option<Block>,
    /// Why the records held are wrong. With it, a change that needs a new number is let through.
    pub correction: Option<String>,
    /// Where a record with one of the registrant's numbers has no publisher, imprint or country,
    /// give it the registrant's.
    pub fill_publisher: bool,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The separator of delimited text, where the detected one is wrong.
    pub separator: Option<u8>,
    /// What columns hold, where their headings do not say.
    pub mapping: Vec<ColumnMapping>,
    /// How a table's dates in figures are ordered.
    pub date_order: Option<DateOrder>,
}

impl Registry {
    /// Imports ONIX, MARC or a table, and gives `each` what became of each record once that is
    /// committed. Records go in by batches; after a failure, importing again does the rest.
    pub fn import(
        &self,
        actor: &Actor,
        input: Input,
        import: &Import,
        mut each: impl FnMut(Imported),
    ) -> Result<ImportSummary> {
        let correction = text::optional_note("correction", import.correction.as_deref())?;
        let (registrant, kind, mut floors) = self.db.read(|tx| {
            let (registrant, kind) = sender(tx, actor, import)?;
            Ok((registrant, kind, Floors::of(tx, actor, registrant)?))
        })?;
        let file = input.name().to_owned();
        let unit = if bookland_formats::table::reads(input.format()) { "row" } else { "record" };
        let mut spool = Spool::new()?;
        let remarks = self.read_into(&mut spool, &mut floors, input, import)?;
        let mut summary = ImportSummary { remarks, ..ImportSummary::default() };
        let settler =
            Settler { actor, import, registrant, kind, correction, floors: &floors, unit };

        spool.drain(|next_groups| {
            let mut groups = next_groups()?;
            let mut is_first = true;
            while is_first || !groups.is_empty() {
                let batch = |tx: &Tx| {
                    registrant.map_or(Ok(()), |registrant| floors.require_held(tx, registrant))?;
                    // A rehearsal's batch is undone, so the next one has to do this again.
                    if is_first || import.dry_run && import.assign {
                        floors.raise(tx, actor, &file)?;
                    }
                    // The first commit comes early, and a rehearsal's do not depend on the clock.
                    let more = (!is_first && !import.dry_run).then_some(next_groups);
                    let lines = run_batch(tx, &settler, &mut groups, more)?;
                    Ok((lines, if is_first { floors.holdings(tx)? } else { Vec::new() }))
                };
                let (lines, holdings) =
                    if import.dry_run { self.db.rehearse(batch) } else { self.db.write(batch) }?;
                summary.blocks.extend(holdings);
                for line in lines {
                    summary.count(&line);
                    each(line);
                }
                is_first = false;
                if groups.is_empty() {
                    groups = next_groups()?;
                } else {
                    std::thread::sleep(crate::db::WRITERS_PAUSE);
                }
            }
            Ok(())
        })?;
        if !import.dry_run {
            summary.blocks = self.db.read(|tx| floors.holdings(tx))?;
        }
        Ok(summary)
    }

    fn read_into(
        &self,
        spool: &mut Spool,
        floors: &mut Floors,
        input: Input,
        import: &Import,
    ) -> Result<Vec<catalogue::Remark>> {
        let mut options = ReadOptions::default();
        options.ranges = self.ranges();
        options.sheet.clone_from(&import.sheet);
        options.separator = import.separator;
        options.mapping.clone_from(&import.mapping);
        options.date_order = import.date_order;
        spool.fill(|push| {
            Ok(catalogue::read(input, &options, |entry| {
                entry
                    .seen
                    .iter()
                    .copied()
                    .chain(entry.number())
                    .for_each(|number| floors.see(number));
                // These wait for the others, one of which may be the same product with its number.
                let wants_number =
                    matches!(&entry.content, Content::Record(it, _) if it.number.is_none());
                push(entry, import.assign && wants_number)
            })?)
        })
    }
}

/// The registrant that the file speaks for, if it is one, once the request is found allowed.
fn sender(tx: &Tx, actor: &Actor, import: &Import) -> Result<(Option<RegistrantId>, RegistryKind)> {
    actor.require(Need::Edit(import.registrant.or(actor.registrant)))?;
    let kind = profile(tx)?.kind;
    let for_everyone = kind == RegistryKind::Agency
        && import.registrant.or(actor.registrant).is_none()
        && !import.assign;
    if for_everyone {
        return Ok((None, kind));
    }
    let registrant = registrants::holder(tx, registrant_meant(tx, actor, import.registrant)?)?.id;
    if let Some(block) = import.block {
        crate::catalogue::draw::Supply::of_block(tx, actor, registrant, block)?;
    }
    Ok((Some(registrant), kind))
}

/// Settles groups for as long as other writers can be kept waiting, and leaves the rest.
fn run_batch(
    tx: &Tx,
    settler: &Settler<'_>,
    groups: &mut Groups,
    more: Option<&dyn Fn() -> Result<Groups>>,
) -> Result<Vec<Imported>> {
    let start = Instant::now();
    let has_time = || settler.import.dry_run || start.elapsed() < LONGEST_BATCH;
    let (mut lines, mut newcomers) = (Vec::new(), Newcomers::default());
    while !groups.is_empty() && has_time() {
        let ahead: Vec<_> =
            groups.iter().take(READ_AHEAD).map(|group| group.first()?.number()).collect();
        let numbers: Vec<_> = ahead.iter().flatten().copied().collect();
        let mut held = find_all(tx, &numbers)?.into_iter();
        for number in ahead {
            let Some(group) = groups.pop_front() else { break };
            let stored = number.and_then(|_| held.next()?);
            lines.extend(settler.settle(tx, group, stored, &mut newcomers)?);
            if !has_time() {
                break;
            }
        }
        if let Some(more) = more.filter(|_| groups.is_empty()) {
            // The next groups may go on with the last of these.
            newcomers.store(tx, settler.actor)?;
            *groups = more()?;
        }
    }
    newcomers.store(tx, settler.actor)?;
    Ok(lines)
}
