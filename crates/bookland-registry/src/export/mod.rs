//! Writing the register out.

mod run;

use std::io::Write;

use bookland_formats::catalogue::{ExportFormat, WriteOptions, Writer};
use bookland_id::{Block, Number};
use bookland_record::{Lack, Recipient, Want, fold};
use jiff::Timestamp;
use serde::Serialize;

use self::run::Run;
use crate::actor::registrant_listed;
use crate::catalogue::terms;
use crate::error::refusal;
use crate::profile::profile;
use crate::{
    Actor, Entry, Filter, Message, RegistrantId, Registry, RegistryKind, Result, all_pages,
    registrants,
};

/// So many products from feeds are in memory at once.
const AT_ONCE: usize = 200;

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
    /// Only the forms that it takes, as it wants them.
    pub recipient: Option<Recipient>,
    /// Values from a feed are moved or dropped where they break EDItEUR's strict rules.
    pub is_strict: bool,
}

impl Export {
    pub fn new(format: ExportFormat) -> Self {
        let (registrant, block, imprint, changed_since, recipient) = Default::default();
        Self { format, registrant, block, imprint, changed_since, recipient, is_strict: false }
    }

    /// Whose wishes count: the one that is named, or the only one that reads the format.
    fn reader(&self) -> Result<Option<Recipient>> {
        let (format, label) = (self.format, self.format.label());
        if self.is_strict && !format.is_full_onix() {
            return Err(refusal!(
                Invalid,
                "strict-not-onix",
                "the strict rules are for ONIX 3.0 and 3.1, and not for {format}",
                format = label
            )
            .at("strict"));
        }
        let Some(recipient) = self.recipient else { return Ok(format.recipient()) };
        let usual = ExportFormat::usual_for(recipient);
        match usual == format || usual.is_full_onix() && format.is_full_onix() {
            true => Ok(Some(recipient)),
            false => Err(refusal!(
                Invalid,
                "format-not-taken",
                "{recipient} takes {usual}, and not {format}",
                recipient = recipient.label(),
                usual = usual.label(),
                format = label
            )
            .at("format")),
        }
    }
}

/// A record that falls short of what its reader asks for, or that the format cannot hold.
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
    /// What it lacks for the recipient.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub wants: Vec<Want>,
    /// The elements of its feed that are not in the file, because ONIX does not allow them so.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub dropped: Vec<String>,
}

impl Shortfall {
    /// Whether its reader may refuse it or miss it, and it has not merely lost a sender's slip.
    pub fn is_serious(&self) -> bool {
        self.left_out.is_some() || !self.missing.is_empty() || !self.wants.is_empty()
    }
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
    /// Titles left out of a Crossref deposit for having no DOI, or out of KBART for having no link.
    pub unlinked: u64,
    /// How many of the records may lack something that their feed said.
    pub not_whole: u64,
    pub shortfalls: u64,
    /// What the sender should know of the file as a whole.
    #[serde(skip)]
    pub warnings: Vec<Message>,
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
        let (registrant, recipient) =
            (registrant_listed(actor, export.registrant)?, export.reader()?);
        let (sender, terms) = self.db.read(|tx| {
            let profile = profile(tx)?;
            let own = match (registrant, profile.kind) {
                (None, RegistryKind::Agency) => return Ok((profile.name, None)),
                _ => Some(registrants::registrant_meant(tx, actor, registrant)?),
            };
            let holder = registrant.map(|it| registrants::holder(tx, it)).transpose()?;
            Ok((holder.map_or(profile.name, |it| it.name), Some(terms::of(tx, own)?)))
        })?;
        let is_of_one_registrant = terms.is_some();
        let mut options = WriteOptions::new(sender, self.ranges());
        options.email = terms.and_then(|it| it.email);
        (options.recipient, options.is_strict) = (recipient, export.is_strict);

        let Export { format, block, changed_since, .. } = *export;
        let filter = Filter { registrant, block, changed_since, ..Filter::default() };
        let imprint = export.imprint.as_deref().map(fold);
        let is_wanted = |entry: &Entry| {
            let own = || entry.record.as_ref().map(|record| fold(&record.title.imprint.name));
            imprint.is_none() || own() == imprint
        };
        let writer = Writer::new(out, format, &options)?;
        let mut run = Run::new(writer, export, recipient, is_of_one_registrant);
        let mut entries = all_pages(|paging| self.list(actor, &filter, paging)).peekable();
        while entries.peek().is_some() {
            let mut page = entries.by_ref().take(AT_ONCE).collect::<Result<Vec<_>>>()?;
            page.retain(is_wanted);
            for parcel in self.db.read(|tx| run.gather(tx, page.clone()))? {
                run.write(parcel)?.into_iter().for_each(&mut each);
            }
        }
        run.finish(options.email.is_some())
    }
}
