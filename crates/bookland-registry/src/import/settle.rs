//! Deciding and writing everything that a file says about one number.

use bookland_formats::catalogue::{Content, Entry, Remark, Scope};
use bookland_id::Number;
use bookland_record::Record;

use super::newcomers::Newcomers;
use super::reach::Reach;
use super::reconcile::{Held, reconcile};
use super::titles::{self, Statement, Titles};
use super::{Import, Imported, Verdict};
use crate::catalogue::store;
use crate::catalogue::{self, draw, rules};
use crate::db::Tx;
use crate::error::refusal;
use crate::history::Action;
use crate::{Actor, Error, RegistrantId, RegistryKind, Result, State, blocks, ledger, registrants};

pub(super) struct Settler<'a> {
    pub actor: &'a Actor,
    pub import: &'a Import,
    /// `None` when an agency's staff import for whoever holds each number.
    pub registrant: Option<RegistrantId>,
    pub kind: RegistryKind,
    pub correction: Option<String>,
    pub reach: &'a Reach,
    /// `row` or `record`.
    pub unit: &'static str,
}

/// A number as the file's entries so far leave it. Only the end result is written, so that a file
/// which repeats a number changes nothing when it is imported again.
struct Draft {
    number: Number,
    stored: Option<crate::Entry>,
    owner: Option<RegistrantId>,
    record: Option<Record>,
    described_at: Option<u64>,
    withdrawn: bool,
}

impl Settler<'_> {
    /// `stored` is what the register holds of the group's number. The caller stores `newcomers`
    /// before it commits, or reads any of their numbers again.
    pub(super) fn settle(
        &self,
        tx: &Tx,
        mut group: Vec<Entry>,
        stored: Option<crate::Entry>,
        newcomers: &mut Newcomers,
    ) -> Result<Vec<Imported>> {
        let is_stale = |it: &crate::Entry| {
            it.title_id.is_some_and(|id| newcomers.titles.changed.contains(&id))
        };
        let stored = match stored {
            Some(stale) if is_stale(&stale) => catalogue::find(tx, stale.id)?,
            stored => stored,
        };
        let mut draft = group.first().and_then(Entry::number).map(|it| Draft::new(it, stored));
        let mut lines = Vec::new();
        for mut entry in group.drain(..) {
            let mut line = Imported::of(&mut entry, tx.ranges());
            let decided = match (entry.content, &mut draft) {
                (_, draft) if entry.is_listed => self.list(tx, draft.as_mut(), &mut line),
                (Content::Fault { cause, .. }, _) => {
                    line.reject("unreadable", cause);
                    Ok(())
                }
                (Content::Record(record, scope), Some(draft)) => {
                    self.describe(tx, draft, *record, scope, newcomers.titles, &mut line)
                }
                (Content::Record(record, _), None) => {
                    self.give_number(tx, *record, &entry.unread, newcomers, &mut line)
                }
                (Content::Deletion { .. }, Some(draft)) => self.withdraw(tx, draft, &mut line),
                (Content::Deletion { .. }, None) => Ok(()),
            };
            decided.or_else(|error| line.refuse(error))?;
            lines.push(line);
        }
        if let Some(draft) = draft {
            let outside = self.is_outside(draft.number);
            let missing = draft.record.as_ref().map(Record::lacks).unwrap_or_default();
            if self.stays_reserved(&draft) && lines.iter().any(|line| line.title.is_some()) {
                ledger::sight_reserved(tx, &[draft.number])?;
            }
            let is_changed = self.write(tx, draft, newcomers)?;
            for line in lines.iter_mut().filter(|line| line.problem.is_none()) {
                (line.outside, line.missing) = (outside, missing.clone());
                if !is_changed && line.status != Verdict::Listed {
                    line.status = Verdict::Unchanged;
                    line.changes.clear();
                }
            }
        }
        Ok(lines)
    }

    /// A row that only lists a number changes no record. The number is protected already.
    fn list(&self, tx: &Tx, draft: Option<&mut Draft>, line: &mut Imported) -> Result<()> {
        (line.title, line.status) = (None, Verdict::Listed);
        let Some(draft) = draft else { return Ok(()) };
        self.owner(tx, draft)?;
        if draft.stored.is_some() || draft.record.is_some() {
            line.status = Verdict::Unchanged;
        }
        Ok(())
    }

    /// Whether the file speaks for a reserved number, and leaves it without a record.
    fn stays_reserved(&self, draft: &Draft) -> bool {
        let reserved = draft.stored.as_ref().filter(|stored| stored.is_reserved());
        draft.record.is_none()
            && reserved
                .is_some_and(|it| self.registrant.is_none_or(|own| it.registrant == Some(own)))
    }

    fn is_outside(&self, number: Number) -> bool {
        self.kind == RegistryKind::Publisher && self.reach.block_of(number).is_none()
    }

    /// The registrant whose number it is, if the file may speak for that registrant.
    fn owner(&self, tx: &Tx, draft: &mut Draft) -> Result<RegistrantId> {
        let holder = match &draft.stored {
            _ if draft.owner.is_some() => draft.owner,
            Some(stored) => stored.registrant,
            // A publisher's own register also keeps the titles that it sells for others.
            None if self.kind == RegistryKind::Publisher => self.registrant,
            None => match self.registrant {
                Some(registrant) => self.reach.block_of(draft.number).and(Some(registrant)),
                None => blocks::containing(tx, draft.number)?.and_then(|it| it.registrant),
            },
        };
        let number = || draft.number.hyphenated_with(tx.ranges());
        let owner = match (holder, self.registrant) {
            (Some(holder), None) => holder,
            (Some(holder), Some(registrant)) if holder == registrant => holder,
            (_, Some(_)) => {
                return Err(refusal!(
                    Conflict,
                    "not-ours-to-report",
                    "{number} is not this registrant's, and a registrant reports only on its own numbers",
                    number = number()
                ));
            }
            (None, None) => {
                return Err(refusal!(
                    Conflict,
                    "no-holder",
                    "no registrant holds {number}; enter its block first or, for a single number, say whose file this is",
                    number = number()
                ));
            }
        };
        draft.owner = Some(owner);
        Ok(owner)
    }

    fn describe(
        &self,
        tx: &Tx,
        draft: &mut Draft,
        mut incoming: Record,
        scope: Scope,
        titles: &mut Titles,
        line: &mut Imported,
    ) -> Result<()> {
        let owner = self.owner(tx, draft)?;
        if let Some(void) = draft.stored.as_ref().filter(|stored| stored.state == State::Void) {
            return Err(draw::already_used(void));
        }
        let is_correction = self.correction.is_some();
        if let Some(stored) = &draft.stored {
            let row = Statement { place: line.record, unit: self.unit, is_correction };
            titles.agree(tx, stored, &mut incoming, scope, &row, &mut line.warnings)?;
        }
        let mut record = match &draft.record {
            Some(record) => {
                let held = Held { record, described_at: draft.described_at, unit: self.unit };
                reconcile(tx, &held, &incoming, scope, is_correction, &mut line.warnings)?
            }
            None if incoming.title.title.is_empty() => return Err(untitled(scope)),
            None => incoming,
        };
        if self.import.fill_publisher && !self.is_outside(draft.number) {
            record.title = rules::completed_title(&record.title, &registrants::holder(tx, owner)?)?;
        }
        let mut cautions = Vec::new();
        let record = rules::checked(record, &mut cautions)?;
        if let Some(stored) = draft.stored.as_ref().filter(|_| !is_correction) {
            titles::check_other_forms(tx, stored, &record)?;
        }
        line.changes = draft.record.as_ref().map(|it| it.changes_to(&record)).unwrap_or_default();
        let stays_withdrawn = draft.withdrawn && matches!(scope, Scope::Blocks(_));
        line.status = match &draft.record {
            None => Verdict::Added,
            Some(before) if *before == record && draft.withdrawn == stays_withdrawn => {
                Verdict::Unchanged
            }
            Some(_) => Verdict::Updated,
        };
        if line.status != Verdict::Unchanged && !self.is_outside(draft.number) {
            line.warnings.extend(cautions.iter().map(Remark::new));
        }
        line.describe(&record);
        draft.record = Some(record);
        draft.described_at = Some(line.record);
        draft.withdrawn = stays_withdrawn;
        Ok(())
    }

    fn withdraw(&self, tx: &Tx, draft: &mut Draft, line: &mut Imported) -> Result<()> {
        self.owner(tx, draft)?;
        let Some(record) = &draft.record else {
            line.warnings
                .push(Remark::new("there is no record to delete; the number counts as used"));
            return Ok(());
        };
        line.describe(record);
        let is_void = draft.stored.as_ref().is_some_and(|stored| stored.state == State::Void);
        if !draft.withdrawn && !is_void {
            (draft.withdrawn, line.status) = (true, Verdict::Withdrawn);
        }
        Ok(())
    }

    /// Gives whether there was anything to write.
    fn write(&self, tx: &Tx, draft: Draft, newcomers: &mut Newcomers) -> Result<bool> {
        let Some(record) = draft.record else { return Ok(false) };
        let stored = draft.stored.as_ref();
        let is_edited = stored.and_then(|stored| stored.record.as_ref()) != Some(&record);
        match stored {
            _ if !is_edited => {}
            Some(stored) if !stored.is_reserved() => {
                newcomers.titles.changed.extend(stored.title_id);
                store::replace(tx, self.actor, stored, &record, self.correction.as_deref())?;
            }
            _ => {
                let action = if stored.is_some() { Action::TITLED } else { Action::ENTERED };
                newcomers.waiting.push((record, draft.owner, action));
            }
        }
        let is_flagged = draft.withdrawn != stored.is_some_and(|stored| stored.withdrawn);
        if is_flagged {
            newcomers.store(tx, self.actor)?;
            if let Some(entry) = catalogue::find(tx, draft.number)? {
                store::set_withdrawn(tx, self.actor, &entry, draft.withdrawn)?;
            }
        }
        Ok(is_edited || is_flagged)
    }
}

impl Draft {
    fn new(number: Number, stored: Option<crate::Entry>) -> Self {
        let record = stored.as_ref().and_then(|stored| stored.record.clone());
        let withdrawn = stored.as_ref().is_some_and(|stored| stored.withdrawn);
        Self { number, stored, owner: None, record, described_at: None, withdrawn }
    }
}

fn untitled(scope: Scope) -> Error {
    match scope {
        Scope::Blocks(_) => refusal!(
            Invalid,
            "nothing-to-update",
            "it updates part of a record that the register does not hold; import the whole record first"
        ),
        _ => refusal!(
            Invalid,
            "no-title-given",
            "it has no title, so only its number is kept, as used; add one and import it again"
        ),
    }
}
