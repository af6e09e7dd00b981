//! Every notice, sent or not.

use bookland_id::word_enum;
use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use super::wording::Wording;
use super::{NoticeKind, Stationery, templates};
use crate::actor::Need;
use crate::db::{Conditions, Row, ToValue, Tx, row_id};
use crate::error::refusal;
use crate::history::{Action, Change, Subject};
use crate::{Actor, Locale, MAX_PAGE_SIZE, Page, Paging, RegistrantId, Registry, Result};

row_id! {
    /// A notice in the outbox.
    pub NoticeId
}

word_enum! {
    #[non_exhaustive]
    pub enum NoticeState {
        /// It goes when there is a mail server that takes it.
        Waiting = "waiting",
        Sent = "sent",
        /// The server refused it, or could not be reached for days.
        Failed = "failed",
        /// Its recipient has no email address, so it is there to be printed.
        Unaddressed = "unaddressed",
        Cancelled = "cancelled",
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Notice {
    pub id: NoticeId,
    pub kind: NoticeKind,
    pub state: NoticeState,
    pub registrant: Option<RegistrantId>,
    pub to: Option<String>,
    pub subject: String,
    /// `None` for an invitation or a password reset, which only its recipient may read.
    /// A token that only reads gets none for an application either, since its link can act.
    pub body: Option<String>,
    pub attempts: u32,
    /// Why the last attempt failed.
    pub error: Option<String>,
    pub queued_at: Timestamp,
    /// When it will next be tried.
    pub due_at: Option<Timestamp>,
    pub sent_at: Option<Timestamp>,
}

/// A notice to be worded and queued.
pub(crate) struct Letter<'a> {
    pub kind: NoticeKind,
    pub to: Option<&'a str>,
    pub registrant: Option<RegistrantId>,
    /// The id of the application that it is about, with which it expires.
    pub application: Option<i64>,
    pub language: Option<&'a Locale>,
    /// What fills the template's placeholders. `agency` is supplied.
    pub values: Vec<(&'static str, String)>,
}

impl<'a> Letter<'a> {
    pub(crate) fn new(
        kind: NoticeKind,
        to: Option<&'a str>,
        values: Vec<(&'static str, String)>,
    ) -> Self {
        Self { kind, to, registrant: None, application: None, language: None, values }
    }
}

pub(super) const SELECT: &str = "SELECT id, kind, state, registrant_id, recipient, subject, body,
    attempts, last_error, queued_at, due_at, sent_at FROM outbox";

impl Notice {
    pub(super) fn from_row(mut row: Row) -> Result<Self> {
        Ok(Self {
            id: row.take()?,
            kind: row.take()?,
            state: row.take()?,
            registrant: row.take()?,
            to: row.take()?,
            subject: row.take()?,
            body: row.take()?,
            attempts: row.take()?,
            error: row.take()?,
            queued_at: row.take()?,
            due_at: row.take()?,
            sent_at: row.take()?,
        })
    }

    fn shown(row: Row) -> Result<Self> {
        let notice = Self::from_row(row)?;
        Ok(Self { body: notice.body.filter(|_| !notice.kind.is_secret()), ..notice })
    }

    fn seen_by(self, actor: &Actor) -> Self {
        let may_read = actor.may(Need::Decide) || !self.kind.opens_application();
        Self { body: self.body.filter(|_| may_read), ..self }
    }
}

/// Queues a notice, which exists only if the caller's transaction commits.
pub(crate) fn queue(tx: &Tx, letter: Letter) -> Result<()> {
    queue_on(tx, Stationery::read(tx, letter.kind)?, letter)
}

pub(crate) fn queue_on(tx: &Tx, stationery: Stationery, mut letter: Letter) -> Result<()> {
    letter.values.push(("agency", stationery.sender.name));
    let text = match templates::other_language(letter.language) {
        None => stationery.text.fill(&letter.values),
        Some(language) => {
            let wording = Wording::of(language).unwrap_or(Wording::ENGLISH);
            letter.values.iter_mut().for_each(|(name, value)| *value = wording.value(name, value));
            templates::load(tx, letter.kind, Some(language))?.text.fill(&letter.values)
        }
    };
    let (state, due) = match letter.to {
        Some(_) => (NoticeState::Waiting, Some(tx.now())),
        None => (NoticeState::Unaddressed, None),
    };
    tx.post(
        "INSERT INTO outbox
             (kind, state, registrant_id, recipient, subject, body, attempts, queued_at, due_at,
              application_id)
         VALUES ($1, $2, $3, $4, $5, $6, 0, $7, $8, $9)",
        &[
            &letter.kind,
            &state,
            &letter.registrant,
            &letter.to,
            &text.subject,
            &text.body,
            &tx.now(),
            &due,
            &letter.application,
        ],
    )
}

/// Cancels the invitations and resets that have not reached an address, because their links are dead.
pub(crate) fn cancel_links(tx: &Tx, to: &str) -> Result<()> {
    tx.post(
        "UPDATE outbox SET state = $1, due_at = NULL, body = NULL
         WHERE state IN ('waiting', 'failed') AND recipient = $2 AND kind IN ($3, $4)",
        &[&NoticeState::Cancelled, &to, &NoticeKind::Invitation, &NoticeKind::PasswordReset],
    )
}

/// Cancels an application's notices of one kind that have not gone, because they no longer hold.
pub(crate) fn cancel_about(tx: &Tx, application: i64, kind: NoticeKind) -> Result<()> {
    let sql = "UPDATE outbox SET state = $1, due_at = NULL WHERE state <> 'sent' AND application_id = $2 AND kind = $3";
    tx.post(sql, &[&NoticeState::Cancelled, &application, &kind])
}

/// The newest invitation to an address since a moment.
pub(crate) fn last_invitation(tx: &Tx, to: &str, since: Timestamp) -> Result<Option<Notice>> {
    let sql = format!(
        "{SELECT} WHERE recipient = $1 AND kind = $2 AND queued_at >= $3 ORDER BY id DESC LIMIT 1"
    );
    tx.row(&sql, &[&to, &NoticeKind::Invitation, &since])?.map(Notice::shown).transpose()
}

/// The notices that meet a condition, oldest first.
pub(crate) fn notices_where(
    tx: &Tx,
    condition: &str,
    params: &[&dyn ToValue],
) -> Result<Vec<Notice>> {
    tx.rows(&format!("{SELECT} WHERE {condition} ORDER BY id"), params)?
        .into_iter()
        .map(Notice::shown)
        .collect()
}

fn load(tx: &Tx, id: NoticeId) -> Result<Notice> {
    let row = tx.row(&format!("{SELECT} WHERE id = $1"), &[&id])?;
    let missing = || refusal!(NotFound, "no-notice", "there is no notice {id}", id = id);
    Notice::shown(row.ok_or_else(missing)?)
}

fn record(tx: &Tx, actor: &Actor, action: &'static str, before: &Notice) -> Result<Notice> {
    let after = load(tx, before.id)?;
    Change::new(Action::new(action), Subject::row("notice", before.id.0))
        .before(&(before.state, &before.to))
        .after(&(after.state, &after.to))
        .record(tx, actor)?;
    Ok(after)
}

impl Registry {
    /// Notices, newest first.
    pub fn outbox(
        &self,
        actor: &Actor,
        state: Option<NoticeState>,
        paging: Paging,
    ) -> Result<Page<Notice>> {
        actor.require(Need::Oversee)?;
        let mut conditions = Conditions::default();
        conditions.and("id < ?", &[&paging.below()]);
        conditions.and_given("state = ?", state);
        let rows = conditions.select("id DESC", paging.limit(), |rest, params| {
            self.db.glance(|tx| tx.rows(&format!("{SELECT} {rest}"), params))
        })?;
        let seen = |row| Ok(Notice::shown(row)?.seen_by(actor));
        let notices = rows.into_iter().map(seen).collect::<Result<_>>()?;
        Ok(paging.page(notices, |notice| notice.id.0))
    }

    /// Why mail is delayed: the last error among the newest notices that wait.
    pub fn mail_delay(&self, actor: &Actor) -> Result<Option<String>> {
        actor.require(Need::Oversee)?;
        // Without a mail server every notice waits, so only a page of them is looked at.
        let sql = "SELECT last_error FROM
                (SELECT id, last_error FROM outbox WHERE state = $1 ORDER BY id DESC LIMIT $2) newest
            WHERE last_error IS NOT NULL ORDER BY id DESC LIMIT 1";
        self.db.glance(|tx| tx.value(sql, &[&NoticeState::Waiting, &MAX_PAGE_SIZE]))
    }

    pub fn notice(&self, actor: &Actor, id: NoticeId) -> Result<Notice> {
        actor.require(Need::Oversee)?;
        Ok(self.db.read(|tx| load(tx, id))?.seen_by(actor))
    }

    /// Makes a notice due now, for its own address or another.
    pub fn resend_notice(&self, actor: &Actor, id: NoticeId, to: Option<&str>) -> Result<Notice> {
        actor.require(Need::Decide)?;
        let to = to.map(|to| super::email("to", to)).transpose()?;
        self.db.write(|tx| {
            let before = load(tx, id)?;
            if before.kind.is_secret() && (to.is_some() || before.state != NoticeState::Waiting) {
                return Err(refusal!(
                    Conflict,
                    "notice-secret",
                    "this notice holds a link into an account, so make a new one instead"
                ));
            }
            if before.body.is_none() && !before.kind.is_secret() {
                return Err(refusal!(Conflict, "notice-erased", "this notice has been erased"));
            }
            let to = to.as_ref().or(before.to.as_ref()).ok_or_else(|| {
                refusal!(Invalid, "notice-unaddressed", "say where to send this notice").at("to")
            })?;
            tx.execute(
                "UPDATE outbox SET state = $2, recipient = $3, attempts = 0, due_at = $4
                 WHERE id = $1",
                &[&id, &NoticeState::Waiting, to, &tx.now()],
            )?;
            record(tx, actor, "notice-resent", &before)
        })
    }

    /// Makes every failed notice due now, and gives how many they are. Invitations and password
    /// resets are not among them, since a link is forgotten when its mail fails.
    pub fn resend_failed(&self, actor: &Actor) -> Result<u64> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| {
            let count = tx.execute(
                "UPDATE outbox SET state = $1, attempts = 0, due_at = $3
                 WHERE state = $2 AND body IS NOT NULL",
                &[&NoticeState::Waiting, &NoticeState::Failed, &tx.now()],
            )?;
            if count > 0 {
                let change = Change::new(Action::new("notices-resent"), Subject::row("outbox", 0));
                change.after(&serde_json::json!({ "count": count })).record(tx, actor)?;
            }
            Ok(count)
        })
    }

    /// Stops a notice from being sent. It stays readable.
    pub fn cancel_notice(&self, actor: &Actor, id: NoticeId) -> Result<Notice> {
        actor.require(Need::Decide)?;
        self.db.write(|tx| {
            let before = load(tx, id)?;
            if before.state == NoticeState::Sent {
                return Err(refusal!(Conflict, "notice-sent", "notice {id} has gone", id = id));
            }
            tx.execute(
                "UPDATE outbox SET state = $2, due_at = NULL, body = $3 WHERE id = $1",
                &[&id, &NoticeState::Cancelled, &before.body],
            )?;
            record(tx, actor, "notice-cancelled", &before)
        })
    }
}
