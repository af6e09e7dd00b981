//! Following a feed's RecordReferences, which name records where numbers name products.

use bookland_formats::catalogue::{Remark, Scope, Source, WriteOptions, says_the_same};
use bookland_record::Record;

use super::Imported;
use super::draft::Draft;
use super::newcomers::Newcomers;
use super::settle::Settler;
use crate::catalogue::sources::{self, Kept};
use crate::catalogue::store;
use crate::db::Tx;
use crate::error::refusal;
use crate::trade::outbound::place_among_forms;
use crate::{Entry, RegistrantId, Result};

impl Settler<'_> {
    /// The stored record that has the source's reference.
    pub(super) fn named(
        &self,
        tx: &Tx,
        owner: Option<RegistrantId>,
        source: Option<&Source>,
        newcomers: &mut Newcomers,
    ) -> Result<Option<Entry>> {
        let reference = source.and_then(|it| it.reference.as_deref());
        let may_be_held =
            |it: &&str| newcomers.references.contains(*it) || sources::as_number(it).is_some();
        let Some(reference) = reference.filter(may_be_held) else { return Ok(None) };
        newcomers.store(tx, self.actor)?;
        sources::named(tx, owner, reference)
    }

    /// The same, if that is not the draft's own record.
    pub(super) fn named_instead(
        &self,
        tx: &Tx,
        draft: &Draft,
        source: Option<&Source>,
        newcomers: &mut Newcomers,
    ) -> Result<Option<Entry>> {
        let reference = source.and_then(|it| it.reference.as_deref());
        if reference.is_none_or(|it| draft.goes_by(it) || it == &*draft.number.compact()) {
            return Ok(None);
        }
        Ok(self.named(tx, draft.owner, source, newcomers)?.filter(|other| other.id != draft.number))
    }

    /// Settles a reference that `other` has, and that has come with `record`. Gives whether it passes to that.
    pub(super) fn take_reference(
        &self,
        tx: &Tx,
        other: &Entry,
        record: &Record,
        newcomers: &mut Newcomers,
        line: &mut Imported,
    ) -> Result<bool> {
        let number = &other.display;
        if !other.is_retired() {
            if !other.record.as_ref().is_some_and(|held| held.is_same_product(record)) {
                line.warnings.push(Remark::new(format_args!(
                    "its RecordReference belongs to another product, {number}, so it is not kept; give each record a reference of its own"
                )));
                return Ok(false);
            }
            store::set_withdrawn(tx, self.actor, other, true)?;
            line.warnings.push(Remark::new(format_args!(
                "this record had the number {number}, whose record is now withdrawn; that number stays used"
            )));
        }
        newcomers.titles.changed.extend(other.title_id);
        sources::forget_reference(tx, other).map(|()| true)
    }

    /// What is to be kept for the draft once `sent` has come.
    pub(super) fn kept_after(
        &self,
        draft: &Draft,
        sent: Source,
        scope: Scope,
        line: &mut Imported,
    ) -> Result<Kept> {
        let Some(held) = &draft.kept else {
            return Ok(Kept { is_whole: sent.product.is_some(), source: sent });
        };
        let mut kept = held.clone();
        match scope {
            _ if sent.product.is_none() => kept.is_whole = false,
            Scope::Blocks(_) => kept.source.product = held.source.updated_by(&sent)?,
            _ => {
                (kept.source.product, kept.is_whole) = (sent.product, true);
                kept.source.changed.clear();
            }
        }
        match (&held.source.reference, sent.reference) {
            (Some(own), Some(other))
                if *own != other && self.correction.is_none() && !draft.withdrawn =>
            {
                // An export of everyone's records has numbers for references.
                if other != *draft.number.compact() {
                    let why = format!(
                        "recipients know this record as “{own}”, so that is kept; import it as a correction to change it"
                    );
                    line.warnings.push(Remark::at("RecordReference", &other, why));
                }
            }
            (_, sent @ Some(_)) => kept.source.reference = sent,
            (_, None) => {}
        }
        Ok(kept)
    }
}

/// An update that names one record by its reference and another by its number.
pub(super) fn at_odds(other: &Entry) -> crate::Error {
    refusal!(
        Conflict,
        "reference-elsewhere",
        "its RecordReference belongs to {number}, and it has no title to tell which is meant; mend the reference or the number",
        number = other.display
    )
}

/// Whether an export would say anything new from `kept`, though the record is as it was.
pub(super) fn is_news(
    tx: &Tx,
    stored: &Entry,
    held: Option<&Kept>,
    kept: &Kept,
    newcomers: &mut Newcomers,
) -> Result<bool> {
    if held == Some(kept) {
        return Ok(false);
    }
    if held.is_none_or(|it| it.is_whole) != kept.is_whole {
        return Ok(true);
    }
    let mut entries = [stored.clone()];
    place_among_forms(tx, &mut entries)?;
    let Some(record) = newcomers.terms.complete(tx, &mut entries[0])? else { return Ok(true) };
    let sources = [held.map(|it| &it.source), Some(&kept.source)];
    Ok(!says_the_same(record, sources, &WriteOptions::new("", tx.ranges()))?)
}
