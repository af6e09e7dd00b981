//! Bringing a catalogue file into the register.
//!
//! The whole file is read before anything is written. So an unreadable file changes nothing, every
//! number in it is protected before one is assigned, and a slow upload holds no lock.

mod causes;
mod draft;
mod newcomers;
mod numbering;
mod reach;
mod reconcile;
mod references;
mod report;
mod settle;
mod spool;
#[cfg(test)]
mod tests;
mod titles;

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use bookland_formats::catalogue::{self, Choices, Content, ReadOptions, Reading, Remark};
use bookland_formats::input::Input;
use bookland_id::Block;
use bookland_record::Record;

pub use self::causes::{Cause, Causes};
use self::draft::Stored;
use self::newcomers::Newcomers;
use self::reach::{Reach, require_held};
pub use self::report::{ImportProblem, ImportSummary, Imported, Verdict};
use self::settle::Settler;
use self::spool::{Groups, Spool};
use self::titles::Titles;
use crate::actor::Need;
use crate::catalogue::entry::{find, find_all};
use crate::catalogue::terms;
use crate::catalogue::{draw, sources};
use crate::db::Tx;
use crate::intake::{Finds, Intake};
use crate::profile::profile;
use crate::registrants::registrant_meant;
use crate::{
    Actor, BlockId, RegistrantId, Registry, RegistryKind, Result, blocks, ledger, registrants, text,
};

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
    /// What the user says of a table's columns and words.
    pub choices: Choices,
}

/// Given what the file and the register together say of a product, it gives values for some of
/// the blanks, and what to tell of them.
pub type Completion<'a> = &'a mut dyn FnMut(&Record) -> (Record, Option<Remark>);

impl Registry {
    /// Imports ONIX, MARC or a table, and gives `each` what became of each record once that is
    /// committed. Records go in by batches; after a failure, importing again does the rest.
    pub fn import(
        &self,
        actor: &Actor,
        input: Input,
        import: &Import,
        each: impl FnMut(Imported),
    ) -> Result<ImportSummary> {
        self.import_completed(actor, input, import, None, each)
    }

    /// As [`import`](Self::import). Each product that has a number is first shown to `completion`,
    /// before any lock is taken.
    pub fn import_completed(
        &self,
        actor: &Actor,
        input: Input,
        import: &Import,
        completion: Option<Completion<'_>>,
        mut each: impl FnMut(Imported),
    ) -> Result<ImportSummary> {
        let correction = text::optional_note("correction", import.correction.as_deref())?;
        let (registrant, kind) = self.db.read(|tx| sender(tx, actor, import))?;
        let unit = if bookland_formats::table::reads(input.format()) { "row" } else { "record" };
        let (mut spool, mut finds) =
            (Spool::new()?, self.db.read(|tx| Finds::new(tx, registrant))?);
        let Reading { mut remarks, columns, .. } =
            self.read_into(&mut spool, &mut finds, input, import, registrant, completion)?;
        if unit != "row" && import.choices != Choices::default() {
            remarks.push(Remark::new("the file is not a table, so the choices of columns, words and defaults were not used"));
        }
        let mut summary = ImportSummary { remarks, columns, ..ImportSummary::default() };

        let (reach, own_before) = self.db.read(|tx| {
            let drawn_on = registrant.filter(|_| import.assign).map(|id| drawable(tx, id, import));
            Ok((Reach::of(tx, actor, registrant)?, drawn_on.transpose()?.unwrap_or_default()))
        })?;
        let mut intake = Intake::new(&finds, actor, registrant, kind);
        while !self.step(import, |tx| intake.protect(tx, LONGEST_BATCH))? {
            std::thread::sleep(crate::db::WRITERS_PAUSE);
        }
        let named: Vec<_> = intake.moves.ids().collect();
        let settler = Settler { actor, import, registrant, kind, correction, reach: &reach, unit };
        let mut titles = Titles::default();
        let mut drawn = BTreeMap::<BlockId, usize>::new();

        spool.drain(|next_groups| {
            let (mut groups, mut is_first) = (next_groups()?, true);
            while !groups.is_empty() {
                let lines = self.step(import, |tx| {
                    registrant.map_or(Ok(()), |registrant| require_held(tx, registrant, &named))?;
                    // A rehearsal's steps are undone, so one that draws numbers protects them again.
                    if import.dry_run && import.assign && groups.iter().flatten().any(wants_number)
                    {
                        intake.again().protect_all(tx)?;
                    }
                    // The first commit comes early, and a rehearsal's do not depend on the clock.
                    let more = (!is_first && !import.dry_run).then_some(next_groups);
                    run_batch(tx, &settler, &mut groups, &mut titles, more)
                })?;
                for line in lines {
                    line.drawn_on.into_iter().for_each(|id| *drawn.entry(id).or_default() += 1);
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

        for holding in own_before.iter().filter(|holding| drawn.contains_key(&holding.id)) {
            intake.moves.of(holding);
        }
        let low = |tx: &Tx| {
            registrant
                .map_or(Ok(Vec::new()), |id| draw::running_low(tx, id, drawn.keys().chain(&named)))
        };
        let low = match import.dry_run {
            false => self.db.read(|tx| intake.moves.refresh(tx).and_then(|()| low(tx)))?,
            true if drawn.is_empty() && named.is_empty() => Vec::new(),
            true => self.db.rehearse(|tx| {
                intake.again().protect_all(tx)?;
                drawn.iter().try_for_each(|(id, count)| use_up(tx, *id, *count))?;
                intake.moves.refresh(tx).and_then(|()| low(tx))
            })?,
        };
        summary.warnings = [std::mem::take(&mut intake.moves.warnings), low].concat();
        summary.moves = intake.moves.into_sorted();
        summary.blocks = summary.moves.iter().map(|moved| moved.after.clone()).collect();
        summary.blocks.sort_by_key(|holding| holding.block);
        Ok(summary)
    }

    /// One transaction of an import, which a dry run undoes.
    fn step<T>(&self, import: &Import, work: impl FnOnce(&Tx) -> Result<T>) -> Result<T> {
        if import.dry_run { self.db.rehearse(work) } else { self.db.write(work) }
    }

    fn read_into(
        &self,
        spool: &mut Spool,
        finds: &mut Finds,
        input: Input,
        import: &Import,
        registrant: Option<RegistrantId>,
        mut completion: Option<Completion<'_>>,
    ) -> Result<Reading> {
        let mut options = ReadOptions::default();
        options.ranges = self.ranges();
        options.sheet.clone_from(&import.sheet);
        options.separator = import.separator;
        options.choices.clone_from(&import.choices);
        options.currency = self.db.read(|tx| terms::of(tx, registrant))?.currency;
        let mut completed = Ok(());
        let reading = spool.fill(|push| {
            finds.sweep(input, self.ranges(), |input, sweep| {
                Ok(catalogue::read_swept(input, &options, sweep, |mut entry| {
                    // These are among the finds.
                    entry.seen.clear();
                    if let Some(completion) = completion.as_mut().filter(|_| completed.is_ok()) {
                        completed = self.complete(&mut entry, completion);
                    }
                    // These wait for the others, one of which may be the same product with its number.
                    let is_late = import.assign && wants_number(&entry);
                    push(entry, is_late)
                })?)
            })
        })?;
        completed.and_then(|()| finds.close()).map(|()| reading)
    }

    fn complete(&self, entry: &mut catalogue::Entry, completion: Completion<'_>) -> Result<()> {
        let Content::Record(record, scope) = &mut entry.content else { return Ok(()) };
        let Some(number) = record.number else { return Ok(()) };
        let held = self.db.read(|tx| find(tx, number))?.and_then(|it| it.record);
        let known = held.map_or_else(|| (**record).clone(), |held| scope.apply(&held, record));
        let (filled, remark) = completion(&Record { number: Some(number), ..known });
        record.fill_from(&filled);
        entry.is_listed &= filled.title.title.is_empty();
        entry.warnings.extend(remark);
        Ok(())
    }
}

fn wants_number(entry: &catalogue::Entry) -> bool {
    matches!(&entry.content, Content::Record(record, _) if record.number.is_none())
}

/// The blocks that an import which assigns may draw on.
fn drawable(tx: &Tx, registrant: RegistrantId, import: &Import) -> Result<Vec<crate::Holding>> {
    match import.block {
        Some(block) => Ok(vec![blocks::named(tx, block)?]),
        None => blocks::held_by(tx, registrant),
    }
}

/// For a rehearsal: takes as many numbers of a block as the import would.
fn use_up(tx: &Tx, block: BlockId, count: usize) -> Result<()> {
    let holding = blocks::by_id(tx, block)?;
    let taken = |number| ledger::Use { number, registrant: holding.registrant, named: None };
    ledger::insert_all(tx, holding.free(tx, count)?.into_iter().map(taken).collect())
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
    titles: &mut Titles,
    more: Option<&dyn Fn() -> Result<Groups>>,
) -> Result<Vec<Imported>> {
    let start = Instant::now();
    let has_time = || settler.import.dry_run || start.elapsed() < LONGEST_BATCH;
    let (mut lines, mut newcomers) = (Vec::new(), Newcomers::new(titles));
    while !groups.is_empty() && has_time() {
        let ahead: Vec<_> =
            groups.iter().take(READ_AHEAD).map(|group| group.first()?.number()).collect();
        let numbers: Vec<_> = ahead.iter().flatten().copied().collect();
        newcomers.titles.changed.clear();
        let held = find_all(tx, &numbers)?;
        let mut kept = sources::of_all(tx, held.iter().flatten())?.into_iter();
        let mut held = held
            .into_iter()
            .map(|it| it.map(|entry| Stored { entry, kept: kept.next().flatten() }));
        let sent = groups.iter().take(READ_AHEAD).flatten();
        let references: Vec<_> =
            sent.filter_map(|it| it.source.as_ref()?.reference.as_deref()).collect();
        newcomers
            .references
            .extend(sources::in_use(tx, &references)?.into_iter().map(str::to_owned));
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
    newcomers.mend(&mut lines);
    Ok(lines)
}
