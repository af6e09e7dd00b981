//! Giving a number to a record that has none, unless it may have one after all.

use bookland_formats::catalogue::{Remark, Source, Unread};
use bookland_id::Number;
use bookland_record::Record;

use super::newcomers::Newcomers;
use super::settle::Settler;
use super::{Imported, Verdict};
use crate::catalogue::sources::{self, Kept};
use crate::catalogue::twins::{self, Namesakes};
use crate::catalogue::{self, assign, draw};
use crate::db::Tx;
use crate::error::refusal;
use crate::idempotency::once;
use crate::{Assigned, Assignment, Error, RegistrantId, RequestKey, Result, State, blocks, text};

impl Settler<'_> {
    /// A record with no number gets one, unless this very row, or its product, has one already.
    pub(super) fn give_number(
        &self,
        tx: &Tx,
        record: Record,
        source: Option<Source>,
        unread: &[Unread],
        newcomers: &mut Newcomers,
        line: &mut Imported,
    ) -> Result<()> {
        let Some(registrant) = self.registrant.filter(|_| self.import.assign) else {
            return Err(refusal!(
                Invalid,
                "no-number-given",
                "it has no ISBN, ISMN or ISSN; add its number, or ask the import to assign one"
            ));
        };
        // One of them may be this very product.
        newcomers.store(tx, self.actor)?;
        let row = serde_json::to_string(&record.clone().without_trade()).map_err(Error::storage)?;
        let key: RequestKey =
            format!("import {:016x}", text::stable_hash(&row)).parse().map_err(Error::storage)?;
        let mut fresh = None::<Assigned>;
        let number = tx.store.attempt(|| {
            once(tx, Some(registrant), Some(&key), &row, || {
                if let Some(number) =
                    numbered_twin(tx, registrant, &record, &mut newcomers.namesakes)?
                {
                    return Ok(number);
                }
                unread
                    .iter()
                    .try_for_each(|value| require_anothers(tx, registrant, &record, value))?;
                let mut assignment =
                    Assignment::new(record.title.clone(), vec![record.product.clone()]);
                (assignment.registrant, assignment.block) = (Some(registrant), self.import.block);
                assignment.is_known_new = true;
                let assigned = fresh.insert(assign::assign_in(tx, self.actor, &assignment)?);
                let entry = assigned.entries.first();
                entry.map(|it| it.id).ok_or_else(|| Error::storage("no number was given"))
            })
        })?;
        let entry = catalogue::find(tx, number)?;
        if let Some(void) = entry.as_ref().filter(|entry| entry.state == State::Void) {
            return Err(draw::already_used(void));
        }
        line.missing = entry.map(|entry| entry.missing).unwrap_or_default();
        line.set_number(
            Some(number).filter(|_| fresh.is_none() || !self.import.dry_run),
            tx.ranges(),
        );
        match fresh {
            Some(Assigned { entries, warnings }) => {
                if let Some((entry, source)) = entries.first().zip(source) {
                    newcomers.references.extend(source.reference.clone());
                    sources::put(tx, entry, &Kept { is_whole: source.product.is_some(), source })?;
                }
                newcomers.titles.changed.extend(entries.iter().filter_map(|it| it.title_id));
                entries.into_iter().filter_map(|it| it.record).for_each(|it| newcomers.namesakes.add(it));
                (line.status, line.drawn_on) = (Verdict::Assigned, self.reach.block_of(number));
                // The summary says once that the block is low.
                let own = warnings.iter().filter(|it| it.code() != "block-low");
                line.warnings.extend(own.map(Remark::new));
            }
            None => line.warnings.push(Remark::new(format_args!(
                "this product already has the number {}; write that in the file to update its record",
                number.hyphenated_with(tx.ranges())
            ))),
        }
        Ok(())
    }
}

fn numbered_twin(
    tx: &Tx,
    registrant: RegistrantId,
    record: &Record,
    namesakes: &mut Namesakes,
) -> Result<Option<Number>> {
    let Some(twin) = namesakes.twin(tx, registrant, record)? else { return Ok(None) };
    // It may be next year's yearbook as well as a book that is late.
    match twin.number.zip(twins::other_year(twin, record)) {
        None => Ok(twin.number),
        Some((number, year)) => Err(refusal!(
            Conflict,
            "maybe-numbered",
            "{number} is on the same title and form, but of {year}; if this is that product, write its number in the file, and if not, give it an edition, volume or subtitle",
            number = number.hyphenated_with(tx.ranges()),
            year = year
        )),
    }
}

/// Refuses a record that has a value which may be its own number: a whole one that is not known
/// to be another product's, or a doubtful one that may lie in the registrant's blocks.
fn require_anothers(
    tx: &Tx,
    registrant: RegistrantId,
    record: &Record,
    value: &Unread,
) -> Result<()> {
    for run in &value.readings {
        let may_be_its_own = match value.is_plain {
            true => {
                let held = catalogue::find(tx, run.first())?.and_then(|entry| entry.record);
                held.is_none_or(|held| held.is_same_product(record))
            }
            false => !blocks::all_overlapping(tx, *run, Some(registrant))?.is_empty(),
        };
        if may_be_its_own {
            return Err(number_unread(value));
        }
    }
    Ok(())
}

fn number_unread(value: &Unread) -> Error {
    refusal!(
        Conflict,
        "number-unread",
        "{field} has “{text}”, which may be this product's number; if it is, put it where the \
         number belongs or map its column, and if not, ignore the column or take the value out",
        field = if value.field.is_empty() { "it" } else { &value.field },
        text = value.text
    )
}
