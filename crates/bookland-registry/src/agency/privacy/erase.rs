//! Removing contact details and documents, on request or when their time is up.
//!
//! Rows stay, so that numbers, titles and the fact of each event do. Only words go.

use jiff::SignedDuration;
use serde::Serialize;
use serde_json::Value as Document;
use utoipa::ToSchema;

use super::person::{Person, listed};
use super::redact::{self, ERASED};
use crate::accounts::{self, Secret};
use crate::actor::Need;
use crate::agency::fees::invoices;
use crate::agency::{Application, ApplicationId, Details, NewSerial, Party, Wanted, applications};
use crate::db::{Json, Tx, like};
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::message::message;
use crate::profile::require_agency;
use crate::registrants::likeness;
use crate::{Actor, Error, Message, RegistrantId, Registry, Result, text};

/// The tables that an erasure changes, and so those whose old rows must go.
const TABLES: &str =
    "registrants, registrant_keys, applications, documents, invoices, cases, outbox,
    events, users, tokens, identities, second_factors, files, sent_forms, trade_terms, sources";
/// The members of a registrant's events that say how to reach it.
const CONTACT_MEMBERS: [&str; 9] = [
    "contacts",
    "address",
    "website",
    "san",
    "gln",
    "business_id",
    "reference",
    "language",
    "email",
];
const EXPIRED_AT_A_TIME: usize = 200;

/// What an erasure removes, or would.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Erasure {
    pub name: String,
    /// Whether it was done, and not only shown.
    pub erased: bool,
    pub applications: u64,
    pub documents: u64,
    pub invoices: u64,
    pub accounts: u64,
    pub notices: u64,
    pub cases: u64,
    /// What stays.
    pub warnings: Vec<Message>,
}

/// What had been kept for as long as the agency keeps it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Expired {
    pub documents: u64,
    pub applications: u64,
}

/// Lets `work` take words out of the history, which a trigger refuses at any other time.
fn erasing<T>(tx: &Tx, work: impl FnOnce() -> Result<T>) -> Result<T> {
    tx.execute("INSERT INTO erasing (since) VALUES ($1)", &[&tx.now()])?;
    let outcome = tx.overwriting(work)?;
    tx.execute("DELETE FROM erasing", &[]).map(|_| outcome)
}

fn blank_events(tx: &Tx, kind: &str, ids: &str) -> Result<()> {
    let sql = format!(
        "UPDATE events SET reason = NULL, before_document = NULL, after_document = NULL WHERE subject_kind = $1 AND subject_id IN ({ids})"
    );
    tx.post(&sql, &[&kind])
}

fn blank_notices(tx: &Tx, condition: &str, value: &dyn crate::db::ToValue) -> Result<u64> {
    let sql = format!(
        "UPDATE outbox SET recipient = NULL, subject = $2, body = NULL, last_error = NULL, due_at = NULL,
             state = CASE state WHEN 'sent' THEN state ELSE 'cancelled' END
         WHERE {condition} AND subject <> $2"
    );
    tx.execute(&sql, &[value, &ERASED])
}

/// Of an applicant that got nothing, the name and the request go too.
fn clear_application(
    tx: &Tx,
    actor: &Actor,
    application: &Application,
    erasure: &mut Erasure,
) -> Result<()> {
    let id = application.id;
    let mut cleared = match application.state.is_closed() {
        true => application.clone(),
        false => applications::withdraw(tx, actor, application, Party::Agency, None)?,
    };
    cleared.applicant = match cleared.registrant.filter(|_| !cleared.from_outside) {
        Some(_) => cleared.applicant.without_contacts(),
        None => Details {
            kind: cleared.applicant.kind,
            country: cleared.applicant.country,
            ..Details::named(ERASED)
        },
    };
    match &mut cleared.wanted {
        Wanted::Numbers { title, products, .. } if cleared.award.is_none() => {
            (**title, *products) = Default::default();
            title.title = ERASED.to_owned();
        }
        Wanted::Issn(serial) if cleared.award.is_none() => {
            **serial = NewSerial::default();
            serial.details.title = ERASED.to_owned();
        }
        _ => {}
    }
    cleared.steps.iter_mut().for_each(|step| step.message = None);
    cleared.answers.clear();
    cleared.earlier_details.clear();
    cleared.erased_at.get_or_insert(tx.now());
    cleared.store(tx)?;
    tx.post("UPDATE applications SET secret = $2 WHERE id = $1", &[&id, &Secret::new().reveal()])?;
    erasure.applications += u64::from(application.erased_at.is_none());
    erasure.documents += tx.execute("DELETE FROM documents WHERE application_id = $1", &[&id])?;
    erasure.notices += blank_notices(tx, "application_id = $1", &id)?;
    blank_events(tx, "application", &id.to_string())
}

fn clear_invoices(tx: &Tx, application: ApplicationId, erasure: &mut Erasure) -> Result<()> {
    for mut invoice in invoices::of(tx, application)? {
        (invoice.bill.address, invoice.bill.business_id) = Default::default();
        invoice.save(tx)?;
        erasure.invoices += 1;
        if invoice.state == invoices::InvoiceState::Due {
            erasure.warnings.push(message!(
                "invoice-still-due",
                "invoice {number} is still due, and there will be no address to ask for it at",
                number = invoice.number
            ));
        }
    }
    Ok(())
}

fn clear_entries(tx: &Tx, person: &Person, erasure: &mut Erasure) -> Result<()> {
    for entry in &person.entries {
        let details = entry.details.without_contacts();
        tx.post(
            "UPDATE registrants SET document = $2, version = version + 1 WHERE id = $1",
            &[&entry.id, &Json(&details)],
        )?;
        if entry.merged_into.is_none() {
            likeness::index(tx, entry.id, &details)?;
        }
        erasure.notices += blank_notices(tx, "registrant_id = $1", &entry.id)?;
    }
    let ids = person.registrant_ids();
    let strip = |document: Option<Json<Document>>| {
        document.map(|Json(mut document)| {
            document
                .as_object_mut()
                .into_iter()
                .for_each(|it| it.retain(|name, _| !CONTACT_MEMBERS.contains(&&**name)));
            Json(document)
        })
    };
    for mut row in tx.rows(
        &format!("SELECT registrant_id, document FROM trade_terms WHERE registrant_id IN ({ids})"),
        &[],
    )? {
        tx.post(
            "UPDATE trade_terms SET document = $2 WHERE registrant_id = $1",
            &[&row.take::<i64>()?, &strip(row.take()?)],
        )?;
    }
    let events = format!(
        "SELECT id, before_document, after_document FROM events WHERE subject_kind = 'registrant' AND subject_id IN ({ids})"
    );
    for mut row in tx.rows(&events, &[])? {
        let update = "UPDATE events SET before_document = $2, after_document = $3 WHERE id = $1";
        tx.post(update, &[&row.take::<i64>()?, &strip(row.take()?), &strip(row.take()?)])?;
    }
    Ok(())
}

fn clear_accounts(tx: &Tx, id: RegistrantId, person: &Person, erasure: &mut Erasure) -> Result<()> {
    for user in &person.shared_accounts {
        accounts::leave(tx, user.id, id)?;
        erasure.warnings.push(message!(
            "account-stays",
            "the account of {name} works for another registrant too, so it only leaves this one",
            name = user.name
        ));
    }
    let ids = person.account_ids();
    tx.post("DELETE FROM memberships WHERE registrant_id = $1", &[&id])?;
    for table in ["sessions", "links", "memberships", "second_factors", "identities"] {
        tx.post(&format!("DELETE FROM {table} WHERE user_id IN ({ids})"), &[])?;
    }
    let tokens = format!(
        "UPDATE tokens SET name = $1, revoked_at = COALESCE(revoked_at, $2) WHERE user_id IN ({ids})"
    );
    tx.post(&tokens, &[&ERASED, &tx.now()])?;
    let users = format!(
        "UPDATE users SET name = $1, email = id || '@erased.invalid', folded_email = id || '@erased.invalid',
             password_hash = NULL, disabled = 1
         WHERE id IN ({ids}) AND name <> $1"
    );
    erasure.accounts = tx.execute(&users, &[&ERASED])?;
    blank_events(tx, "user", &ids)?;
    blank_events(tx, "token", &format!("SELECT id FROM tokens WHERE user_id IN ({ids})"))
}

fn erase(tx: &Tx, actor: &Actor, id: RegistrantId, reason: &str) -> Result<Erasure> {
    let person = Person::registrant(tx, id)?;
    let mut erasure =
        Erasure { name: person.entries[0].details.name.clone(), ..Erasure::default() };
    for application in &person.applications {
        clear_application(tx, actor, application, &mut erasure)?;
        clear_invoices(tx, application.id, &mut erasure)?;
    }
    erasure.warnings.extend(person.neighbours.iter().map(|id| {
        message!("application-stays", "application {id} has the same email address under another name, so it stays; if it is theirs, erase it first", id = id)
    }));
    clear_entries(tx, &person, &mut erasure)?;
    clear_accounts(tx, id, &person, &mut erasure)?;
    let cases = listed(person.cases.iter().map(|it| it.id.0));
    erasure.cases = tx.execute(
        &format!("UPDATE cases SET reporter = NULL, email = NULL WHERE id IN ({cases})"),
        &[],
    )?;
    blank_events(tx, "case", &cases)?;
    for email in &person.emails {
        erasure.notices += blank_notices(tx, "LOWER(recipient) = $1", email)?;
        tx.post(
            "UPDATE events SET actor = $2 WHERE LOWER(actor) LIKE $1 ESCAPE '!'",
            &[&like(&format!("<{email}>")), &ERASED],
        )?;
    }
    // An upload that waits for its import may be a list of publishers.
    tx.post("DELETE FROM files WHERE expires_at IS NOT NULL", &[])?;
    Change::new(Action::new("registrant-erased"), id)
        .of(id)
        .because(Some(reason))
        .record(tx, actor)?;
    redact::everywhere(tx, &(&person.emails | &person.traces))?;
    Ok(erasure)
}

fn erase_applicant(tx: &Tx, actor: &Actor, id: ApplicationId, reason: &str) -> Result<Erasure> {
    let application = applications::load(tx, id)?;
    if let Some(registrant) = application.registrant.filter(|_| !application.from_outside) {
        return Err(refusal!(
            Conflict,
            "erase-registrant",
            "application {id} is registrant {registrant}'s; erase that registrant instead",
            id = id,
            registrant = registrant
        ));
    }
    let person = Person::applicant(tx, application.clone())?;
    let mut erasure = Erasure { name: application.applicant.name.clone(), ..Erasure::default() };
    clear_application(tx, actor, &application, &mut erasure)?;
    clear_invoices(tx, id, &mut erasure)?;
    Change::new(Action::new("application-erased"), id).because(Some(reason)).record(tx, actor)?;
    redact::everywhere(tx, &(&person.emails | &person.traces))?;
    Ok(erasure)
}

/// Deletes what is due, a batch of applications at a time.
fn expire(tx: &Tx, actor: &Actor) -> Result<Expired> {
    let privacy = super::load(tx)?;
    let since = |days: Option<u16>| {
        days.map(|days| tx.now() - SignedDuration::from_hours(i64::from(days) * 24))
    };
    let mut expired = Erasure::default();
    let holding = "SELECT DISTINCT a.id FROM documents d JOIN applications a ON a.id = d.application_id WHERE a.closed_at <= $1";
    for id in tx.column::<ApplicationId>(holding, &[&since(privacy.keep_documents_days)])? {
        expired.documents +=
            tx.execute("DELETE FROM documents WHERE application_id = $1", &[&id])?;
        Change::new(Action::new("documents-expired"), id).record(tx, actor)?;
    }
    let due = "WHERE closed_at <= $1 AND erased_at IS NULL AND fee_due = 0 LIMIT $2";
    for application in applications::select(
        tx,
        due,
        &[&since(privacy.keep_applications_days), &EXPIRED_AT_A_TIME],
    )? {
        clear_application(tx, actor, &application, &mut expired)?;
        Change::new(Action::new("application-expired"), application.id).record(tx, actor)?;
    }
    Ok(Expired { documents: expired.documents, applications: expired.applications })
}

impl Registry {
    /// Removes a registrant's contact details, accounts and documents from the whole registry.
    /// Unless it is `confirmed`, it only says what it would remove.
    pub fn erase_registrant(
        &self,
        actor: &Actor,
        id: RegistrantId,
        reason: &str,
        confirmed: bool,
    ) -> Result<Erasure> {
        self.erase(actor, reason, confirmed, |tx, reason| erase(tx, actor, id, reason))
    }

    /// The same for one application of someone who is no registrant.
    pub fn erase_application(
        &self,
        actor: &Actor,
        id: ApplicationId,
        reason: &str,
        confirmed: bool,
    ) -> Result<Erasure> {
        self.erase(actor, reason, confirmed, |tx, reason| erase_applicant(tx, actor, id, reason))
    }

    fn erase(
        &self,
        actor: &Actor,
        reason: &str,
        confirmed: bool,
        work: impl FnOnce(&Tx, &str) -> Result<Erasure>,
    ) -> Result<Erasure> {
        actor.require(Need::Administer)?;
        let reason = if confirmed { text::note("reason", reason)? } else { String::new() };
        let work = |tx: &Tx| require_agency(tx).and_then(|_| erasing(tx, || work(tx, &reason)));
        let mut erasure = if confirmed { self.db.write(work) } else { self.db.rehearse(work) }?;
        erasure.erased = confirmed;
        if confirmed && let Err(cause) = self.db.store.compact(TABLES) {
            erasure.warnings.push(message!("not-compacted", "the details are erased, but the database's free space may still hold them ({cause}); erase again to clear it", cause = Error::from(cause)));
        }
        erasure.warnings.push(message!("backups-keep", "backups and copies from before the erasure still hold these details, and so does mail that has gone"));
        Ok(erasure)
    }

    /// Removes the documents and closed applications that have been kept for long enough.
    pub fn expire(&self, actor: &Actor) -> Result<Expired> {
        actor.require(Need::Administer)?;
        let privacy = self.db.read(super::load)?;
        let mut all = Expired::default();
        if privacy.keep_documents_days.or(privacy.keep_applications_days).is_none() {
            return Ok(all);
        }
        let clock = Actor { name: "expiry".to_owned(), ..actor.clone() };
        loop {
            let batch = self.db.write(|tx| erasing(tx, || expire(tx, &clock)))?;
            all = Expired {
                documents: all.documents + batch.documents,
                applications: all.applications + batch.applications,
            };
            if batch.applications < EXPIRED_AT_A_TIME as u64 {
                return Ok(all);
            }
        }
    }
}
