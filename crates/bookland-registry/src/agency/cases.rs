//! Reports that a number is wrong or on two publications, and how each was settled.

use bookland_id::word_enum;
use bookland_id::{Number, Scheme};
use bookland_record::{Product, Record, Title};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{labelled, notify, singles};
use crate::actor::Need;
use crate::actor::registrant_listed;
use crate::blocks::{self, BlockKind};
use crate::catalogue::{self, assign::assign_in, entry_for, rules, void::void_in};
use crate::db::{Conditions, Json, ToValue, Tx, row_id};
use crate::error::refusal;
use crate::history::{Action, Change, Subject};
use crate::idempotency::once;
use crate::mail::{self, Letter, NoticeKind};
use crate::profile::require_agency;
use crate::{
    Actor, Assignment, Error, Page, Paging, RegistrantId, Registry, RequestKey, Result, State,
    Twins, text,
};

row_id! {
    /// A report about a number.
    pub CaseId
}

word_enum! {
    #[non_exhaustive]
    pub enum CaseKind {
        /// The number was assigned in error, or its record is wrong.
        Error = "error",
        /// The number is on two publications.
        Duplicate = "duplicate",
    }
}

word_enum! {
    #[non_exhaustive]
    pub enum CaseState {
        Open = "open",
        /// The number stays, and the register now says what it names.
        Corrected = "corrected",
        Voided = "voided",
        /// Nothing was wrong.
        Dismissed = "dismissed",
    }
}

#[derive(Clone, Debug, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct NewCase {
    pub number: Number,
    pub kind: CaseKind,
    pub description: String,
    /// Who reports it, and where to tell them the outcome. Only staff see these.
    pub reporter: Option<String>,
    pub email: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Case {
    pub id: CaseId,
    pub number: Number,
    pub display: String,
    pub kind: CaseKind,
    pub state: CaseState,
    /// Who held the number when the case was opened, or has taken it over since.
    pub registrant: Option<RegistrantId>,
    pub description: String,
    pub reporter: Option<String>,
    pub email: Option<String>,
    /// What was found and done.
    pub note: Option<String>,
    /// For a void number, the one to use instead. For one that stays, the other publication's.
    pub replacement: Option<Number>,
    pub opened_at: Timestamp,
    pub closed_at: Option<Timestamp>,
}

/// How a case ends.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Resolution {
    /// Any state but `open`.
    pub outcome: CaseState,
    pub note: String,
    /// For a correction: the record as it should be, unless it has been edited already.
    pub title: Option<Title>,
    pub product: Option<Product>,
    /// A number that the wrongly numbered publication has been given already.
    pub replacement: Option<Number>,
    /// For a void number: give its publication the next free one.
    #[serde(default)]
    pub renumber: bool,
}

impl Resolution {
    pub fn new(outcome: CaseState, note: impl Into<String>) -> Self {
        let note = note.into();
        Self { outcome, note, title: None, product: None, replacement: None, renumber: false }
    }
}

impl From<CaseId> for Subject {
    fn from(id: CaseId) -> Self {
        Self::row("case", id.0)
    }
}

impl Case {
    fn seen_by(self, actor: &Actor) -> Self {
        let registrant = self.registrant.filter(|id| actor.may(Need::Read(Some(*id))));
        if actor.is_staff() { self } else { Self { registrant, ..self.anonymous() } }
    }

    pub(super) fn anonymous(self) -> Self {
        Self { reporter: None, email: None, ..self }
    }
}

pub(super) fn select(tx: &Tx, rest: &str, params: &[&dyn ToValue]) -> Result<Vec<Case>> {
    let sql = format!(
        "SELECT scheme, body, id, kind, state, registrant_id, description, reporter, email, note,
             replacement, opened_at, closed_at FROM cases {rest}"
    );
    let read = tx.rows(&sql, params)?.into_iter().map(|mut row| {
        let number = Number::from_body(row.take()?, row.take()?);
        let number = number.ok_or_else(|| Error::storage("a case names an impossible number"))?;
        Ok(Case {
            number,
            display: number.hyphenated_with(tx.ranges()).into(),
            id: row.take()?,
            kind: row.take()?,
            state: row.take()?,
            registrant: row.take()?,
            description: row.take()?,
            reporter: row.take()?,
            email: row.take()?,
            note: row.take()?,
            replacement: row.take::<Option<_>>()?.map(|Json(number)| number),
            opened_at: row.take()?,
            closed_at: row.take()?,
        })
    });
    read.collect()
}

fn missing(id: CaseId) -> Error {
    refusal!(NotFound, "no-case", "there is no case {id}", id = id)
}

pub(super) fn load(tx: &Tx, id: CaseId) -> Result<Case> {
    select(tx, "WHERE id = $1", &[&id])?.pop().ok_or_else(|| missing(id))
}

fn holder_of(tx: &Tx, number: Number) -> Result<Option<RegistrantId>> {
    if let Some(entry) = catalogue::find(tx, number)? {
        return Ok(entry.registrant);
    }
    blocks::containing(tx, number)?.map(|holding| holding.registrant).ok_or_else(|| {
        refusal!(
            NotFound,
            "not-this-agency",
            "{number} was not given out by this agency; report it to the agency of its group",
            number = number.hyphenated_with(tx.ranges())
        )
        .at("number")
    })
}

fn open(tx: &Tx, actor: &Actor, new: &NewCase) -> Result<Case> {
    let email = text::optional_line("email", new.email.as_deref())?;
    let reporter = text::optional_line("reporter", new.reporter.as_deref())?;
    let id = tx.value(
        "INSERT INTO cases
             (scheme, body, kind, state, registrant_id, description, reporter, email, opened_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) RETURNING id",
        &[
            &new.number.scheme(),
            &new.number.body(),
            &new.kind,
            &CaseState::Open,
            &holder_of(tx, new.number)?,
            &text::note("description", &new.description)?,
            &reporter.or_else(|| actor.role.map(|_| actor.name.clone())),
            &email.map(|email| mail::email("email", &email)).transpose()?,
            &tx.now(),
        ],
    )?;
    let case = load(tx, id)?;
    Change::new(Action::new("case-opened"), id).after(&case).record(tx, actor)?;
    // A stranger's words are not mailed to anyone in the agency's name.
    if let Some(holder) = case.registrant.filter(|id| actor.may(Need::Edit(Some(*id)))) {
        let values = vec![
            ("case", id.to_string()),
            ("number", labelled(tx, case.number)),
            ("description", case.description.clone()),
        ];
        notify(tx, holder, NoticeKind::CaseOpened, values)?;
    }
    Ok(case)
}

fn correct(tx: &Tx, actor: &Actor, number: Number, how: &Resolution, reason: &str) -> Result<()> {
    if how.title.is_none() && how.product.is_none() {
        return Ok(());
    }
    let entry = entry_for(tx, actor, number, Need::Edit)?;
    let before = entry.edit()?;
    let title = how.title.clone().unwrap_or(before.title);
    let product = how.product.clone().unwrap_or(before.product);
    let after = rules::checked(Record { number: Some(number), title, product }, &mut Vec::new())?;
    catalogue::edit::revise(tx, actor, &entry, &after, Some(reason))
}

/// Gives a void number's publication the next number from where the void one came.
fn renumber(tx: &Tx, actor: &Actor, void: Number, twins: Twins) -> Result<Option<Number>> {
    let entry = entry_for(tx, actor, void, Need::Edit)?;
    let Some(record) = entry.record.filter(|_| void.scheme() != Scheme::Issn) else {
        let refusal = refusal!(
            Conflict,
            "cannot-renumber",
            "only an ISBN or ISMN with a record can be renumbered here; close the case, and then \
             give the publication its new number"
        );
        return Err(refusal.at("renumber"));
    };
    let assignment = Assignment {
        registrant: entry.registrant,
        scheme: Some(void.scheme()),
        embargoed: entry.embargoed,
        twins,
        format_of: Some(void),
        ..Assignment::new(record.title, vec![record.product])
    };
    let shared = blocks::containing(tx, void)?.is_some_and(|it| it.kind == BlockKind::Shared);
    let assign = if shared { singles::assign } else { assign_in };
    Ok(assign(tx, actor, &assignment)?.entries.first().map(|entry| entry.id))
}

fn check(tx: &Tx, case: &Case, how: &Resolution) -> Result<()> {
    if case.state != CaseState::Open {
        return Err(refusal!(Conflict, "case-closed", "case {id} is closed already", id = case.id));
    }
    let corrects = how.title.is_some() || how.product.is_some();
    let fits = match how.outcome {
        CaseState::Open => false,
        CaseState::Corrected => !how.renumber,
        CaseState::Voided => !corrects && (!how.renumber || how.replacement.is_none()),
        CaseState::Dismissed => !corrects && !how.renumber && how.replacement.is_none(),
    };
    if !fits {
        let refusal = refusal!(
            Invalid,
            "case-outcome",
            "a case ends as corrected, which may change the record; as voided, which may renumber \
             the publication or name its replacement; or as dismissed"
        );
        return Err(refusal.at("outcome"));
    }
    let Some(replacement) = how.replacement else { return Ok(()) };
    let has_record = catalogue::find(tx, replacement)?
        .is_some_and(|it| it.state == State::Assigned && it.record.is_some());
    // Music that was given an ISBN in error gets an ISMN, and the reverse.
    let is_serial = |number: Number| number.scheme() == Scheme::Issn;
    if has_record && replacement != case.number && is_serial(replacement) == is_serial(case.number)
    {
        return Ok(());
    }
    let refusal = refusal!(
        Conflict,
        "bad-replacement",
        "{number} cannot be the new number, which must be another of the same kind that is assigned here and has its record",
        number = replacement.hyphenated_with(tx.ranges())
    );
    Err(refusal.at("replacement"))
}

fn announce(tx: &Tx, case: &Case) -> Result<()> {
    let number = labelled(tx, case.number);
    let role = if case.state == CaseState::Voided { "replacement" } else { "other" };
    let values = vec![
        ("case", case.id.to_string()),
        ("outcome", case.state.to_string()),
        ("number", number),
        ("note", case.note.clone().unwrap_or_default()),
        (role, case.replacement.map(|it| labelled(tx, it)).unwrap_or_default()),
    ];
    let kind = NoticeKind::CaseClosed;
    if let Some(holder) = holder_of(tx, case.number)? {
        notify(tx, holder, kind, values.clone())?;
    }
    if let Some(email) = &case.email {
        let name = ("name", case.reporter.clone().unwrap_or_default());
        let values = values.into_iter().chain([name]).collect();
        mail::queue(tx, Letter::new(kind, Some(email), values))?;
    }
    Ok(())
}

fn close(tx: &Tx, actor: &Actor, id: CaseId, how: &Resolution) -> Result<Case> {
    let case = load(tx, id)?;
    check(tx, &case, how)?;
    let note = text::note("note", &how.note)?;
    let is_void = catalogue::find(tx, case.number)?.is_some_and(|it| it.state == State::Void);
    match how.outcome {
        CaseState::Corrected => correct(tx, actor, case.number, how, &note)?,
        CaseState::Voided if !is_void => drop(void_in(tx, actor, case.number, &note)?),
        _ => {}
    }
    // A publication whose number was void before may well have been given another since.
    let twins = if is_void { Twins::Refuse } else { Twins::Warn };
    let replacement =
        if how.renumber { renumber(tx, actor, case.number, twins)? } else { how.replacement };
    tx.execute(
        "UPDATE cases SET state = $2, note = $3, replacement = $4, closed_at = $5 WHERE id = $1",
        &[&id, &how.outcome, &note, &replacement.map(Json), &tx.now()],
    )?;
    let case = load(tx, id)?;
    let action =
        if how.outcome == CaseState::Dismissed { "case-dismissed" } else { "case-settled" };
    let change = Change::new(Action::new(action), id).of(case.registrant).because(Some(&note));
    change.after(&case.clone().anonymous()).record(tx, actor)?;
    announce(tx, &case)?;
    Ok(case)
}

impl Registry {
    /// Takes a report from anyone about a number that this agency gave out.
    pub fn open_case(&self, actor: &Actor, new: &NewCase) -> Result<Case> {
        if actor.role.is_some() {
            actor.require(Need::Edit(actor.registrant))?;
        }
        let case = self.db.write(|tx| require_agency(tx).and_then(|_| open(tx, actor, new)))?;
        Ok(case.seen_by(actor))
    }

    /// Settles a case, once: the correction or the void number, the feed and the notices together.
    pub fn close_case(
        &self,
        actor: &Actor,
        id: CaseId,
        resolution: &Resolution,
        key: Option<&RequestKey>,
    ) -> Result<Case> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| {
            once(tx, None, key, &(id, resolution), || close(tx, actor, id, resolution).map(drop))?;
            load(tx, id)
        })
    }

    pub fn case(&self, actor: &Actor, id: CaseId) -> Result<Case> {
        actor.require(Need::Read(actor.registrant))?;
        let case = Some(self.db.read(|tx| load(tx, id))?);
        let case = case.filter(|case| actor.may(Need::Read(case.registrant)));
        Ok(case.ok_or_else(|| missing(id))?.seen_by(actor))
    }

    /// Cases, newest first: those about the actor's numbers, or for staff all.
    pub fn cases(
        &self,
        actor: &Actor,
        state: Option<CaseState>,
        paging: Paging,
    ) -> Result<Page<Case>> {
        let registrant = registrant_listed(actor, None)?;
        let mut conditions = Conditions::default();
        conditions.and("id < ?", &[&paging.below()]);
        conditions.and_given("state = ?", state);
        conditions.and_given("registrant_id = ?", registrant);
        let cases = conditions.select("id DESC", paging.limit(), |rest, params| {
            self.db.read(|tx| select(tx, rest, params))
        })?;
        let cases = cases.into_iter().map(|case| case.seen_by(actor)).collect();
        Ok(paging.page(cases, |case| case.id.0))
    }
}
