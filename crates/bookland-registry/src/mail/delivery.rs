//! Sending what is due, and trying again later what does not go.

use jiff::{SignedDuration, Timestamp};
use serde::Serialize;

use super::outbox::SELECT;
use super::smtp::Failure;
use super::{Mailer, Notice, NoticeState};
use crate::db::Tx;
use crate::{Error, Registry, Result};

/// How long a notice is one sender's alone. After a crash it falls due again when this ends.
const LEASE: SignedDuration = SignedDuration::from_mins(15);
const LONGEST_WAIT_MINUTES: i64 = 6 * 60;
/// With waits that double from a minute, this is about three days.
const MOST_ATTEMPTS: u32 = 20;

/// What one round of sending did.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Delivery {
    pub sent: u64,
    /// Will be tried again.
    pub deferred: u64,
    /// Given up on.
    pub failed: u64,
    /// The last thing that went wrong.
    pub error: Option<String>,
}

fn after(tx: &Tx, wait: SignedDuration) -> Result<Timestamp> {
    tx.now().checked_add(wait).map_err(Error::storage)
}

fn wait_after(attempts: u32) -> SignedDuration {
    SignedDuration::from_mins(LONGEST_WAIT_MINUTES.min(1 << attempts.saturating_sub(1).min(20)))
}

fn first_due(tx: &Tx) -> Result<Option<Notice>> {
    let sql = format!("{SELECT} WHERE due_at <= $1 ORDER BY due_at, id LIMIT 1");
    tx.row(&sql, &[&tx.now()])?.map(Notice::from_row).transpose()
}

fn claim(tx: &Tx) -> Result<Option<Notice>> {
    let Some(notice) = first_due(tx)? else { return Ok(None) };
    let attempts = notice.attempts + 1;
    tx.execute(
        "UPDATE outbox SET attempts = $2, due_at = $3 WHERE id = $1",
        &[&notice.id, &attempts, &after(tx, LEASE)?],
    )?;
    Ok(Some(Notice { attempts, ..notice }))
}

fn settle(tx: &Tx, notice: &Notice, state: NoticeState, error: Option<&str>) -> Result<()> {
    let waiting = state == NoticeState::Waiting;
    let due = waiting.then(|| after(tx, wait_after(notice.attempts))).transpose()?;
    let sent = (state == NoticeState::Sent).then(|| tx.now());
    let body = notice.body.as_ref().filter(|_| waiting || !notice.kind.is_secret());
    // Staff may have cancelled it or changed its address while it was being tried.
    tx.execute(
        "UPDATE outbox SET state = $2, last_error = $3, due_at = $4, sent_at = $5, body = $6
         WHERE id = $1 AND recipient = $7 AND (state = 'waiting' OR $2 = 'sent')",
        &[&notice.id, &state, &error, &due, &sent, &body, &notice.to],
    )
    .map(drop)
}

impl Registry {
    /// Sends every notice that is due. Any number of processes may call it at once.
    ///
    /// No lock is held while the mail server is spoken to. A notice goes twice only if the
    /// process dies between the server's accepting it and the outbox's noting that.
    pub fn send_due(&self, mailer: &Mailer) -> Result<Delivery> {
        self.send_due_while(mailer, || true)
    }

    /// The same, asking before each notice whether to go on.
    pub fn send_due_while(&self, mailer: &Mailer, go_on: impl Fn() -> bool) -> Result<Delivery> {
        let mut delivery = Delivery::default();
        // Looking first keeps an idle server off the write lock.
        while go_on() && self.db.read(first_due)?.is_some() {
            let Some(notice) = self.db.write(claim)? else { break };
            let failure = mailer.send(&notice).err();
            let (state, count) = match failure {
                None => (NoticeState::Sent, &mut delivery.sent),
                Some(Failure::Later(_) | Failure::Server(_)) if notice.attempts < MOST_ATTEMPTS => {
                    (NoticeState::Waiting, &mut delivery.deferred)
                }
                Some(_) => (NoticeState::Failed, &mut delivery.failed),
            };
            *count += 1;
            let error = failure.as_ref().map(Failure::cause);
            // If this is not noted, the notice goes again.
            let patient = self.db.waiting(crate::PATIENCE, crate::Interest::default());
            patient.write(|tx| settle(tx, &notice, state, error))?;
            if let Some(error) = error {
                tracing::warn!(notice = %notice.id, error, "a notice was not sent");
                delivery.error = Some(error.to_owned());
            }
            if matches!(failure, Some(Failure::Server(_))) {
                break;
            }
        }
        Ok(delivery)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retries_start_within_a_minute_and_go_on_for_three_days() {
        assert_eq!(wait_after(1), SignedDuration::from_mins(1));
        let hours = (1..MOST_ATTEMPTS).map(wait_after).sum::<SignedDuration>().as_hours();
        assert!((60..84).contains(&hours), "{hours}");
    }
}
