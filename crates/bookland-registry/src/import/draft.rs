//! A number as a file's entries so far leave it. Only the end result is written, so that a file
//! which repeats a number changes nothing when it is imported again.

use bookland_id::Number;
use bookland_record::Record;

use super::newcomers::{Newcomer, Newcomers};
use super::references;
use crate::catalogue::sources::{self, By, Kept};
use crate::catalogue::{self, store};
use crate::db::Tx;
use crate::history::Action;
use crate::{Actor, Entry, RegistrantId, Result};

/// What the register holds of a number.
pub(super) struct Stored {
    pub entry: Entry,
    pub kept: Option<Kept>,
}

impl Stored {
    pub(super) fn of(tx: &Tx, entry: Entry) -> Result<Self> {
        Ok(Self { kept: sources::of(tx, &entry)?, entry })
    }
}

pub(super) struct Draft {
    pub number: Number,
    pub stored: Option<Entry>,
    stored_kept: Option<Kept>,
    pub owner: Option<RegistrantId>,
    pub record: Option<Record>,
    pub kept: Option<Kept>,
    pub by: By,
    pub described_at: Option<u64>,
    pub withdrawn: bool,
}

impl Draft {
    pub(super) fn new(number: Number, stored: Option<Stored>) -> Self {
        let (stored, kept) = stored.map(|it| (it.entry, it.kept)).unzip();
        let kept = kept.flatten();
        Self {
            number,
            record: stored.as_ref().and_then(|stored| stored.record.clone()),
            withdrawn: stored.as_ref().is_some_and(|stored| stored.withdrawn),
            stored,
            stored_kept: kept.clone(),
            kept,
            by: By::Person,
            owner: None,
            described_at: None,
        }
    }

    pub(super) fn reference(&self) -> Option<&str> {
        self.kept.as_ref()?.source.reference.as_deref()
    }

    pub(super) fn goes_by(&self, reference: &str) -> bool {
        self.reference() == Some(reference)
    }

    /// Gives whether there was anything to write.
    pub(super) fn write(
        self,
        tx: &Tx,
        actor: &Actor,
        correction: Option<&str>,
        newcomers: &mut Newcomers,
    ) -> Result<bool> {
        newcomers.references.extend(self.reference().map(str::to_owned));
        let Some(record) = self.record else { return Ok(false) };
        let stored = self.stored.as_ref();
        let mut is_changed = stored.and_then(|stored| stored.record.as_ref()) != Some(&record);
        match stored.filter(|stored| !stored.is_reserved()) {
            Some(stored) if is_changed => {
                store::replace_by(tx, actor, stored, &record, correction, self.by)?;
                let news = self
                    .kept
                    .filter(|it| self.by == By::Feed || Some(it) != self.stored_kept.as_ref());
                news.map_or(Ok(()), |kept| sources::put(tx, stored, &kept))?;
            }
            Some(stored) => {
                if let Some(kept) = &self.kept
                    && references::is_news(tx, stored, self.stored_kept.as_ref(), kept, newcomers)?
                {
                    is_changed = true;
                    store::replace_source(tx, actor, stored, kept)?;
                }
            }
            None => {
                let action = if stored.is_some() { Action::TITLED } else { Action::ENTERED };
                newcomers.waiting.push(Newcomer {
                    record,
                    kept: self.kept,
                    holder: self.owner,
                    action,
                });
            }
        }
        let is_flagged = self.withdrawn != stored.is_some_and(|stored| stored.withdrawn);
        if is_flagged {
            newcomers.store(tx, actor)?;
            if let Some(entry) = catalogue::find(tx, self.number)? {
                store::set_withdrawn(tx, actor, &entry, self.withdrawn)?;
            }
        }
        if is_changed || is_flagged {
            newcomers.titles.changed.extend(stored.and_then(|stored| stored.title_id));
        }
        Ok(is_changed || is_flagged)
    }
}
