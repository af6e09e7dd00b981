//! One export under way: what goes out with each entry, and what is counted.

use std::collections::HashSet;
use std::io::Write;

use bookland_formats::ErrorKind;
use bookland_formats::catalogue::{ExportFormat, Outgoing, Writer};
use bookland_id::{Issn, Scheme};
use bookland_record::{Recipient, Record, Want};

use super::{Export, ExportSummary, Shortfall};
use crate::catalogue::sources::{self, Kept};
use crate::catalogue::terms::Known;
use crate::db::Tx;
use crate::message::message;
use crate::trade::outbound::{live_forms, place_among_forms};
use crate::{Entry, Result, TitleId, public};

/// How many numbers a warning names.
const EXAMPLES: usize = 3;

pub(super) struct Run<'a, W: Write + Send> {
    writer: Writer<'a, W>,
    export: &'a Export,
    recipient: Option<Recipient>,
    /// Two registrants may use the same reference, so a file of several goes by numbers.
    is_of_one_registrant: bool,
    terms: Known,
    /// Those that have been met, in a format that has one entry for a title.
    titles: HashSet<TitleId>,
    not_whole: Vec<String>,
    summary: ExportSummary,
}

/// An entry with all that its format wants to know.
pub(super) struct Parcel {
    entry: Entry,
    kept: Option<Kept>,
    forms: Vec<Record>,
    issn_l: Option<Issn>,
}

impl<'a, W: Write + Send> Run<'a, W> {
    pub(super) fn new(
        writer: Writer<'a, W>,
        export: &'a Export,
        recipient: Option<Recipient>,
        is_of_one_registrant: bool,
    ) -> Self {
        let (terms, titles, not_whole, summary) = Default::default();
        Self { writer, export, recipient, is_of_one_registrant, terms, titles, not_whole, summary }
    }

    pub(super) fn gather(&mut self, tx: &Tx, mut entries: Vec<Entry>) -> Result<Vec<Parcel>> {
        use ExportFormat::{Csv, Marc21, MarcXml, Registration, Xlsx};
        let format = self.export.format;
        if !matches!(format, Csv | Xlsx | Registration) {
            place_among_forms(tx, &mut entries)?;
        }
        let kept = match format.is_full_onix() {
            true => sources::of_all(tx, entries.iter())?,
            false => vec![None; entries.len()],
        };
        let parcel = |(mut entry, mut kept): (Entry, Option<Kept>)| {
            if format.is_full_onix() {
                self.terms.complete(tx, &mut entry)?;
            }
            if let Some(kept) = kept.as_mut().filter(|_| !self.is_of_one_registrant) {
                kept.source.reference = None;
            }
            let forms = match self.recipient.is_some() && entry.record.is_some() {
                true => live_forms(tx, &entry, &mut self.terms)?,
                false => Vec::new(),
            };
            let issn_l = match (format, entry.id.scheme()) {
                (Marc21 | MarcXml, Scheme::Issn) => public::issn_l(tx, entry.id)?,
                _ => None,
            };
            Ok(Parcel { entry, kept, forms, issn_l })
        };
        entries.into_iter().zip(kept).map(parcel).collect()
    }

    pub(super) fn write(&mut self, parcel: Parcel) -> Result<Option<Shortfall>> {
        let Parcel { entry, kept, forms, issn_l } = &parcel;
        let is_registration = self.export.format == ExportFormat::Registration;
        let mut shortfall = Shortfall {
            id: entry.id,
            display: entry.display.clone(),
            title: entry.title.clone(),
            missing: Vec::new(),
            left_out: None,
            wants: Vec::new(),
            dropped: Vec::new(),
        };
        let source = kept.as_ref().map(|it| &it.source);
        let sent =
            entry.record.as_ref().map(|record| Outgoing { record, source, forms, issn_l: *issn_l });
        let written = match sent {
            _ if entry.is_retired() => self.retire(entry, sent),
            Some(sent) => self.send(&parcel, &sent, &mut shortfall),
            None => {
                self.summary.untitled += 1;
                shortfall.left_out = is_registration.then(|| "it has no title yet".to_owned());
                Ok(())
            }
        };
        let can_go_on =
            self.export.format == ExportFormat::Marc21 || self.export.format.recipient().is_some();
        match written {
            Err(error) if error.kind() == ErrorKind::Limit && can_go_on => {
                shortfall.left_out = Some(error.cause().to_owned());
            }
            written => written?,
        }
        if is_registration && !entry.is_retired()
            || shortfall.left_out.is_some() && self.recipient.is_none()
        {
            shortfall.missing.clone_from(&entry.missing);
        }
        let is_listed = shortfall.is_serious() || !shortfall.dropped.is_empty();
        self.summary.shortfalls += u64::from(is_listed);
        Ok(is_listed.then_some(shortfall))
    }

    fn retire(
        &mut self,
        entry: &Entry,
        sent: Option<Outgoing<'_>>,
    ) -> bookland_formats::Result<()> {
        // The reason for voiding is the registrant's own business.
        let reason = if entry.withdrawn { "Record withdrawn" } else { "Number void" };
        let is_written = match sent.filter(|_| self.export.changed_since.is_some()) {
            Some(sent) => self.writer.write_deletion(&sent, reason)?,
            None => false,
        };
        *(if is_written { &mut self.summary.deletions } else { &mut self.summary.retired }) += 1;
        Ok(())
    }

    fn send(
        &mut self,
        Parcel { entry, kept, .. }: &Parcel,
        sent: &Outgoing<'_>,
        shortfall: &mut Shortfall,
    ) -> bookland_formats::Result<()> {
        if let Some(recipient) = self.recipient {
            if !recipient.concerns(sent.record, sent.forms) {
                return Ok(());
            }
            let is_by_title = self.export.format.recipient().is_some();
            if is_by_title && !entry.title_id.is_none_or(|title| self.titles.insert(title)) {
                return Ok(());
            }
            let wants = recipient.misses(sent.record);
            let link = if recipient == Recipient::Crossref { Want::Doi } else { Want::Url };
            if is_by_title && wants.contains(&link) {
                self.summary.unlinked += 1;
                return Ok(());
            }
            shortfall.wants = wants;
            if !is_by_title && !recipient.takes(sent.record) {
                shortfall.left_out =
                    Some("its title has no form that the recipient takes".to_owned());
                return Ok(());
            }
        }
        shortfall.dropped = self.writer.send(sent)?;
        self.summary.records += 1;
        self.summary.incomplete += u64::from(!entry.missing.is_empty());
        if kept.as_ref().is_some_and(|it| !it.is_whole) {
            self.summary.not_whole += 1;
            self.not_whole.extend((self.not_whole.len() < EXAMPLES).then(|| entry.display.clone()));
        }
        Ok(())
    }

    pub(super) fn finish(self, has_email: bool) -> Result<ExportSummary> {
        self.writer.finish()?;
        let (mut summary, is_deposit) =
            (self.summary, self.export.format == ExportFormat::Crossref);
        let warnings = [
            (summary.not_whole > 0).then(|| message!(
                "not-whole",
                "records that may not be whole: {count}, such as {numbers}. They came in from ONIX 2.1, or before Bookland kept all of a feed, so sending them may erase prices and descriptions that the recipient holds; import their ONIX 3 first",
                count = summary.not_whole,
                numbers = self.not_whole.join(", ")
            )),
            (is_deposit && summary.records == 0).then(|| message!(
                "empty-deposit",
                "no title has all that a deposit needs, and Crossref refuses one that has no books"
            )),
            (is_deposit && !has_email).then(|| message!(
                "no-depositor",
                "the deposit has no address for Crossref's report; set an email address in your trade terms"
            )),
        ];
        summary.warnings.extend(warnings.into_iter().flatten());
        Ok(summary)
    }
}
