//! Deciding and writing everything that a file says about one number.

use bookland_formats::catalogue::{Content, Entry, Remark, Scope, Source};
use bookland_id::Number;
use bookland_record::Record;

use super::draft::{Draft, Stored};
use super::newcomers::Newcomers;
use super::reach::Reach;
use super::reconcile::{Held, reconcile};
use super::references;
use super::titles::{self, Statement};
use super::{Import, Imported, Verdict};
use crate::catalogue::sources::By;
use crate::catalogue::{self, draw, rules};
use crate::db::Tx;
use crate::error::refusal;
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

/// What one entry says of a record.
struct Sent {
    record: Record,
    scope: Scope,
    source: Option<Source>,
}

impl Settler<'_> {
    /// `stored` is what the register holds of the group's number. The caller stores `newcomers`
    /// before it commits, or reads any of their numbers again.
    pub(super) fn settle(
        &self,
        tx: &Tx,
        mut group: Vec<Entry>,
        stored: Option<Stored>,
        newcomers: &mut Newcomers,
    ) -> Result<Vec<Imported>> {
        let mut draft = self.draft(tx, group.first(), stored, newcomers)?;
        let mut lines = Vec::new();
        for mut entry in group.drain(..) {
            let mut line = Imported::of(&mut entry, tx.ranges());
            if let Some(draft) = draft.as_ref().filter(|_| line.id.is_none()) {
                line.set_number(Some(draft.number), tx.ranges());
            }
            let source = entry.source;
            let decided = match (entry.content, &mut draft) {
                (_, draft) if entry.is_listed => self.list(tx, draft.as_mut(), &mut line),
                (Content::Fault { cause, .. }, _) => {
                    line.reject("unreadable", cause);
                    Ok(())
                }
                (Content::Record(record, scope), Some(draft)) => {
                    let record = Record { number: Some(draft.number), ..*record };
                    self.describe(tx, draft, Sent { record, scope, source }, newcomers, &mut line)
                }
                (Content::Record(record, _), None) => {
                    self.give_number(tx, *record, source, &entry.unread, newcomers, &mut line)
                }
                (Content::Deletion { .. }, Some(draft)) => {
                    self.delete(tx, draft, source.as_ref(), newcomers, &mut line)
                }
                (Content::Deletion { .. }, None) => {
                    let reference = source.and_then(|it| it.reference).unwrap_or_default();
                    let why = "no record has this reference, so there is none to delete";
                    line.warnings.push(Remark::at("RecordReference", &reference, why));
                    Ok(())
                }
            };
            decided.or_else(|error| line.refuse(error))?;
            lines.push(line);
        }
        if let Some(draft) = draft {
            let (number, outside) = (draft.number, self.is_outside(draft.number));
            let missing = draft.record.as_ref().map(Record::lacks).unwrap_or_default();
            if self.stays_reserved(&draft) && lines.iter().any(|line| line.title.is_some()) {
                ledger::sight_reserved(tx, &[draft.number])?;
            }
            let is_changed = draft.write(tx, self.actor, self.correction.as_deref(), newcomers)?;
            for line in lines.iter_mut().filter(|line| line.problem.is_none()) {
                if line.id != Some(number) {
                    continue;
                }
                (line.outside, line.missing) = (outside, missing.clone());
                if !is_changed && line.status != Verdict::Listed {
                    line.status = Verdict::Unchanged;
                    line.changes.clear();
                }
            }
        }
        Ok(lines)
    }

    /// The record that a group is about: that of its number, or else of its reference.
    fn draft(
        &self,
        tx: &Tx,
        first: Option<&Entry>,
        stored: Option<Stored>,
        newcomers: &mut Newcomers,
    ) -> Result<Option<Draft>> {
        let Some(number) = first.and_then(Entry::number) else {
            let named = self.named(
                tx,
                self.registrant,
                first.and_then(|it| it.source.as_ref()),
                newcomers,
            )?;
            return named.map(|it| Ok(Draft::new(it.id, Some(Stored::of(tx, it)?)))).transpose();
        };
        let is_stale = |it: &Stored| {
            it.entry.title_id.is_some_and(|id| newcomers.titles.changed.contains(&id))
        };
        let stored = match stored {
            Some(stale) if is_stale(&stale) => {
                catalogue::find(tx, number)?.map(|it| Stored::of(tx, it)).transpose()?
            }
            stored => stored,
        };
        Ok(Some(Draft::new(number, stored)))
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
        Sent { record: mut incoming, scope, mut source }: Sent,
        newcomers: &mut Newcomers,
        line: &mut Imported,
    ) -> Result<()> {
        let owner = self.owner(tx, draft)?;
        if let Some(void) = draft.stored.as_ref().filter(|stored| stored.state == State::Void) {
            return Err(draw::already_used(void));
        }
        let is_correction = self.correction.is_some();
        let named = self.named_instead(tx, draft, source.as_ref(), newcomers)?;
        if let Some(other) =
            named.as_ref().filter(|it| !it.is_retired() && incoming.title.title.is_empty())
        {
            return Err(references::at_odds(other));
        }
        if let Some(held) = &draft.record {
            newcomers.terms.of(tx, Some(owner))?.strip(&mut incoming.product, &held.product);
        }
        if let Some(stored) = &draft.stored {
            let is_repeated = draft.kept.as_ref().is_some_and(|it| {
                it.source.product.is_some() && Some(&it.source) == source.as_ref()
            });
            let row = Statement { place: line.record, unit: self.unit, is_correction, is_repeated };
            newcomers.titles.agree(tx, stored, &mut incoming, scope, &row, &mut line.warnings)?;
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
        if let (Some(other), Some(source)) = (&named, &mut source)
            && !self.take_reference(tx, other, &record, newcomers, line)?
        {
            source.reference = None;
        }
        if source.as_ref().is_some_and(|it| it.product.is_some()) {
            draft.by = By::Feed;
        }
        let kept = source.map(|sent| self.kept_after(draft, sent, scope, line)).transpose()?;
        let is_resent = kept.is_none() || kept == draft.kept;
        line.changes = draft.record.as_ref().map(|it| it.changes_to(&record)).unwrap_or_default();
        let stays_withdrawn = draft.withdrawn && matches!(scope, Scope::Blocks(_));
        line.status = match &draft.record {
            None => Verdict::Added,
            Some(before)
                if *before == record && is_resent && draft.withdrawn == stays_withdrawn =>
            {
                Verdict::Unchanged
            }
            Some(_) => Verdict::Updated,
        };
        if draft.record.as_ref() != Some(&record) && !self.is_outside(draft.number) {
            line.warnings.extend(cautions.iter().map(Remark::new));
        }
        line.describe(&record);
        draft.record = Some(record);
        draft.kept = kept.or(draft.kept.take());
        draft.described_at = Some(line.record);
        draft.withdrawn = stays_withdrawn;
        Ok(())
    }

    /// Withdraws the record that a deletion's reference names or, failing that, its number does.
    fn delete(
        &self,
        tx: &Tx,
        draft: &mut Draft,
        source: Option<&Source>,
        newcomers: &mut Newcomers,
        line: &mut Imported,
    ) -> Result<()> {
        self.owner(tx, draft)?;
        if let Some(other) = self.named_instead(tx, draft, source, newcomers)? {
            line.warnings.push(Remark::new(format_args!(
                "its RecordReference belongs to {}, so that is the record deleted",
                other.display
            )));
            line.set_number(Some(other.id), tx.ranges());
            let mut named = Draft::new(other.id, Some(Stored::of(tx, other)?));
            self.withdraw(&mut named, line);
            return named.write(tx, self.actor, None, newcomers).map(drop);
        }
        let sent = source.and_then(|it| it.reference.as_deref());
        match draft.reference().zip(sent) {
            Some((own, sent)) if own != sent && sent != &*draft.number.compact() => {
                let why = format!("the record of this number is “{own}”, so it stays");
                line.warnings.push(Remark::at("RecordReference", sent, why));
                draft.record.iter().for_each(|record| line.describe(record));
            }
            _ => self.withdraw(draft, line),
        }
        Ok(())
    }

    fn withdraw(&self, draft: &mut Draft, line: &mut Imported) {
        let Some(record) = &draft.record else {
            line.warnings
                .push(Remark::new("there is no record to delete; the number counts as used"));
            return;
        };
        line.describe(record);
        let is_void = draft.stored.as_ref().is_some_and(|stored| stored.state == State::Void);
        if !draft.withdrawn && !is_void {
            (draft.withdrawn, line.status) = (true, Verdict::Withdrawn);
        }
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
