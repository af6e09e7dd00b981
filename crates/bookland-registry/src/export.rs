//! Writing the register out.

use std::io::Write;

use bookland_formats::ErrorKind;
use bookland_formats::catalogue::{ExportFormat, WriteOptions, Writer};
use bookland_id::{Block, Number};
use bookland_record::{Fits, Lack, Record, fold};
use jiff::Timestamp;
use serde::Serialize;

use crate::actor::registrant_listed;
use crate::catalogue::editions;
use crate::catalogue::entry::forms_of;
use crate::db::Tx;
use crate::profile::profile;
use crate::{
    Actor, Entry, Filter, MAX_PAGE_SIZE, RegistrantId, Registry, Result, State, all_pages,
    registrants,
};

/// What to export. All the conditions that are given must hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    pub format: ExportFormat,
    /// Otherwise the actor's own records or, for staff, everyone's.
    pub registrant: Option<RegistrantId>,
    pub block: Option<Block>,
    /// Matched whatever its case and accents.
    pub imprint: Option<String>,
    /// With this, ONIX and MARC also carry a deletion for each record voided or withdrawn since.
    pub changed_since: Option<Timestamp>,
}

impl Export {
    pub fn new(format: ExportFormat) -> Self {
        Self { format, registrant: None, block: None, imprint: None, changed_since: None }
    }
}

/// A record that falls short of the registration profile, or that the format cannot hold.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Shortfall {
    pub id: Number,
    pub display: String,
    pub title: Option<String>,
    /// What it lacks of the minimum metadata.
    pub missing: Vec<Lack>,
    /// Why it is not in the file. A record that only lacks something is there.
    pub left_out: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ExportSummary {
    pub records: u64,
    pub deletions: u64,
    /// How many of the records lack part of the minimum metadata.
    pub incomplete: u64,
    /// Numbers left out because they are void, or their records withdrawn.
    pub retired: u64,
    /// Numbers left out because they have no title yet.
    pub untitled: u64,
    pub shortfalls: u64,
}

impl Registry {
    /// Streams records to `out` in the order of their numbers. A refusal comes before any byte.
    pub fn export(
        &self,
        actor: &Actor,
        export: &Export,
        out: impl Write + Send,
        mut each: impl FnMut(Shortfall),
    ) -> Result<ExportSummary> {
        let registrant = registrant_listed(actor, export.registrant)?;
        let sender = self.db.read(|tx| match registrant {
            Some(registrant) => Ok(registrants::holder(tx, registrant)?.name),
            None => Ok(profile(tx)?.name),
        })?;
        let Export { format, block, changed_since, .. } = *export;
        let filter = Filter { registrant, block, changed_since, ..Filter::default() };
        let imprint = export.imprint.as_deref().map(fold);
        let is_wanted = |entry: &Entry| {
            let own = || entry.record.as_ref().map(|record| fold(&record.title.imprint.name));
            imprint.is_none() || own() == imprint
        };

        let mut writer = Writer::new(out, format, &WriteOptions::new(sender, self.ranges()))?;
        let mut summary = ExportSummary::default();
        let mut entries = all_pages(|paging| self.list(actor, &filter, paging)).peekable();
        while entries.peek().is_some() {
            let mut page = entries.by_ref().take(MAX_PAGE_SIZE).collect::<Result<Vec<_>>>()?;
            page.retain(is_wanted);
            if !matches!(
                format,
                ExportFormat::Csv | ExportFormat::Xlsx | ExportFormat::Registration
            ) {
                self.db.read(|tx| place_among_forms(tx, &mut page))?;
            }
            for entry in page {
                if let Some(shortfall) = write(&mut writer, export, entry, &mut summary)? {
                    summary.shortfalls += 1;
                    each(shortfall);
                }
            }
        }
        writer.finish()?;
        Ok(summary)
    }
}

/// Links each record with its title's other forms and its successors. A title's narrator is left
/// to its recordings.
fn place_among_forms(tx: &Tx, entries: &mut [Entry]) -> Result<()> {
    let is_heard =
        |record: &Record| record.product.named_form().is_some_and(|it| !Fits::Paged.suits(it));
    for (links, entry) in editions::implied_links(tx, entries)?.into_iter().zip(entries) {
        let has_silent_performer = entry.record.as_ref().is_some_and(|record| {
            !is_heard(record) && record.title.contributors.iter().any(|it| it.role.is_performer())
        });
        let has_recording = has_silent_performer
            && forms_of(tx, entry)?.iter().filter_map(|form| form.record.as_ref()).any(is_heard);
        if let Some(record) = entry.record.as_mut().filter(|_| has_recording || !links.is_empty()) {
            record.title.contributors.retain(|it| !(has_recording && it.role.is_performer()));
            record.product.relations.extend(links);
            record.tidy();
        }
    }
    Ok(())
}

fn write(
    writer: &mut Writer<'_, impl Write + Send>,
    export: &Export,
    entry: Entry,
    summary: &mut ExportSummary,
) -> Result<Option<Shortfall>> {
    let is_registration = export.format == ExportFormat::Registration;
    let is_retired = entry.state == State::Void || entry.withdrawn;
    let written = match &entry.record {
        Some(record) if is_retired && export.changed_since.is_some() => {
            // The reason for voiding is the registrant's own business.
            let reason = if entry.withdrawn { "Record withdrawn" } else { "Number void" };
            writer.write_deletion(record, reason).map(|is_written| {
                *(if is_written { &mut summary.deletions } else { &mut summary.retired }) += 1;
            })
        }
        _ if is_retired => {
            summary.retired += 1;
            Ok(())
        }
        Some(record) => writer.write(record).map(|()| {
            summary.records += 1;
            summary.incomplete += u64::from(!entry.missing.is_empty());
        }),
        None => {
            summary.untitled += 1;
            Ok(())
        }
    };
    let left_out = match written {
        Err(error) if error.kind() == ErrorKind::Limit && export.format == ExportFormat::Marc21 => {
            Some(error.cause().to_owned())
        }
        Err(error) => return Err(error.into()),
        Ok(()) if !is_registration || is_retired => return Ok(None),
        Ok(()) if entry.record.is_none() => Some("it has no title yet".to_owned()),
        Ok(()) if entry.missing.is_empty() => return Ok(None),
        Ok(()) => None,
    };
    let Entry { id, display, title, missing, .. } = entry;
    Ok(Some(Shortfall { id, display, title, missing, left_out }))
}
