//! Deciding and writing everything that a file says about one number.

use bookland_formats::catalogue::{Content, Entry, Remark, Scope};
use bookland_id::Number;
use bookland_record::Record;

use super::floors::Floors;
use super::reconcile::{Held, reconcile};
use super::{Import, Imported, Verdict};
use crate::catalogue::arrivals::{self, Arrival};
use crate::catalogue::store;
use crate::catalogue::{self, assign, draw, rules, twins};
use crate::db::Tx;
use crate::error::refusal;
use crate::history::Action;
use crate::idempotency::once;
use crate::{
    Actor, Assignment, Error, Message, RegistrantId, RegistryKind, RequestKey, Result, State,
    blocks, ledger, registrants, text,
};

pub(super) struct Settler<'a> {
    pub actor: &'a Actor,
    pub import: &'a Import,
    /// `None` when an agency's staff import for whoever holds each number.
    pub registrant: Option<RegistrantId>,
    pub kind: RegistryKind,
    pub correction: Option<String>,
    pub floors: &'a Floors,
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

/// Records that are decided on, and wait to be stored together.
#[derive(Default)]
pub(super) struct Newcomers(Vec<(Record, Option<RegistrantId>, Action)>);

impl Newcomers {
    pub(super) fn store(&mut self, tx: &Tx, actor: &Actor) -> Result<()> {
        let arrivals = self.0.iter().map(|(record, registrant, action)| Arrival {
            record,
            registrant: *registrant,
            embargoed: false,
            action: action.clone(),
        });
        arrivals::insert_all(tx, actor, &arrivals.collect::<Vec<_>>())?;
        self.0.clear();
        Ok(())
    }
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
        let mut draft = group.first().and_then(Entry::number).map(|it| Draft::new(it, stored));
        let (mut lines, mut seen) = (Vec::new(), Vec::new());
        for mut entry in group.drain(..) {
            let mut line = Imported::of(&mut entry, tx.ranges());
            seen.extend(entry.seen.iter().copied().chain(entry.number()));
            let decided = match (entry.content, &mut draft) {
                (Content::Fault { cause, .. }, _) => {
                    line.reject("unreadable", cause);
                    Ok(())
                }
                (Content::Record(record, scope), Some(draft)) => {
                    self.describe(tx, draft, *record, scope, &mut line)
                }
                (Content::Record(record, _), None) => {
                    self.give_number(tx, *record, newcomers, &mut line)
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
            // Storing a record accounts for the numbers in it.
            if let Some(record) = draft.record.as_ref().filter(|_| draft.owner.is_some()) {
                seen.retain(|it| {
                    *it != draft.number && !record.product.other_numbers().any(|other| other == *it)
                });
            }
            if self.stays_reserved(&draft) && lines.iter().any(|line| line.title.is_some()) {
                ledger::sight_reserved(tx, draft.number)?;
            }
            let is_changed = self.write(tx, draft, newcomers)?;
            for line in lines.iter_mut().filter(|line| line.problem.is_none()) {
                (line.outside, line.missing) = (outside, missing.clone());
                if !is_changed {
                    line.status = Verdict::Unchanged;
                }
            }
        }
        for number in seen {
            match self.registrant {
                Some(_) => store::sight(tx, number, self.registrant),
                None => ledger::sight(tx, number),
            }?;
        }
        Ok(lines)
    }

    /// Whether the file speaks for a reserved number, and leaves it without a record.
    fn stays_reserved(&self, draft: &Draft) -> bool {
        let reserved = draft.stored.as_ref().filter(|stored| stored.is_reserved());
        draft.record.is_none()
            && reserved
                .is_some_and(|it| self.registrant.is_none_or(|own| it.registrant == Some(own)))
    }

    fn is_outside(&self, number: Number) -> bool {
        self.kind == RegistryKind::Publisher && !self.floors.contains(number)
    }

    /// The registrant whose number it is, if the file may speak for that registrant.
    fn owner(&self, tx: &Tx, draft: &mut Draft) -> Result<RegistrantId> {
        let holder = match &draft.stored {
            _ if draft.owner.is_some() => draft.owner,
            Some(stored) => stored.registrant,
            // A publisher's own register also keeps the titles that it sells for others.
            None if self.kind == RegistryKind::Publisher => self.registrant,
            None => match self.registrant {
                Some(registrant) => self.floors.contains(draft.number).then_some(registrant),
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
        incoming: Record,
        scope: Scope,
        line: &mut Imported,
    ) -> Result<()> {
        let owner = self.owner(tx, draft)?;
        if let Some(void) = draft.stored.as_ref().filter(|stored| stored.state == State::Void) {
            return Err(draw::already_used(void));
        }
        let mut record = match &draft.record {
            Some(record) => {
                let held = Held { record, described_at: draft.described_at, unit: self.unit };
                reconcile(
                    tx,
                    &held,
                    &incoming,
                    scope,
                    self.correction.is_some(),
                    &mut line.warnings,
                )?
            }
            None if incoming.title.title.is_empty() => return Err(untitled(scope)),
            None => incoming,
        };
        if self.import.fill_publisher && !self.is_outside(draft.number) {
            record.title = rules::completed_title(&record.title, &registrants::holder(tx, owner)?)?;
        }
        let mut cautions = Vec::new();
        let record = rules::checked(record, &mut cautions)?;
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
                store::replace(tx, self.actor, stored, &record, self.correction.as_deref())?;
            }
            _ => {
                let action = if stored.is_some() { Action::TITLED } else { Action::ENTERED };
                newcomers.0.push((record, draft.owner, action));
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

    /// A record with no number gets one, unless this very row, or its product, has one already.
    fn give_number(
        &self,
        tx: &Tx,
        record: Record,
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
        let row = serde_json::to_string(&record).map_err(Error::storage)?;
        let key: RequestKey =
            format!("import {:016x}", text::stable_hash(&row)).parse().map_err(Error::storage)?;
        let mut warnings = None::<Vec<Message>>;
        let number = tx.attempt(|| {
            once(tx, Some(registrant), Some(&key), &row, || {
                if let Some(twin) = twins::find(tx, registrant, &record)? && let Some(number) = twin.number {
                    // It may be next year's yearbook as well as a book that is late.
                    return twins::other_year(&twin, &record).map_or(Ok(number), |year| {
                        Err(refusal!(
                            Conflict,
                            "maybe-numbered",
                            "{number} is on the same title and form, but of {year}; if this is that product, write its number in the file, and if not, give it an edition, volume or subtitle",
                            number = number.hyphenated_with(tx.ranges()),
                            year = year
                        ))
                    });
                }
                let mut assignment =
                    Assignment::new(record.title.clone(), vec![record.product.clone()]);
                (assignment.registrant, assignment.block) = (Some(registrant), self.import.block);
                let assigned = assign::assign_in(tx, self.actor, &assignment)?;
                warnings = Some(assigned.warnings);
                assigned
                    .entries
                    .first()
                    .map(|it| it.id)
                    .ok_or_else(|| Error::storage("no number was given"))
            })
        })?;
        let entry = catalogue::find(tx, number)?;
        if let Some(void) = entry.as_ref().filter(|entry| entry.state == State::Void) {
            return Err(draw::already_used(void));
        }
        line.missing = entry.map(|entry| entry.missing).unwrap_or_default();
        line.set_number(
            Some(number).filter(|_| warnings.is_none() || !self.import.dry_run),
            tx.ranges(),
        );
        match warnings {
            Some(warnings) => {
                line.status = Verdict::Assigned;
                line.warnings.extend(warnings.iter().map(Remark::new));
            }
            None => line.warnings.push(Remark::new(format_args!(
                "this product already has the number {}; write that in the file to update its record",
                number.hyphenated_with(tx.ranges())
            ))),
        }
        Ok(())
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
            "it has no title; add one and import it again. Every number in a file counts as used, so leave spare ones out"
        ),
    }
}
