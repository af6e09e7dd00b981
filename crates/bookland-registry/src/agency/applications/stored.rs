//! An application as a row.

use serde::{Deserialize, Serialize};

use super::{Answer, Application, ApplicationId, Approval, Award, Fee, Step, Wanted};
use crate::agency::{Acceptance, Details};
use crate::db::{Json, Row, ToValue, Tx};
use crate::error::refusal;
use crate::{Error, Result};

/// The part of an application that is stored as one document.
#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    pub applicant: Details,
    pub wanted: Wanted,
    pub steps: Vec<Step>,
    pub award: Option<Award>,
    pub fee: Option<Fee>,
    #[serde(default)]
    pub answers: Vec<Answer>,
    #[serde(default)]
    pub earlier_details: Vec<Details>,
    pub privacy: Option<Acceptance>,
    #[serde(default)]
    pub from_outside: bool,
    /// The approval that takes effect on payment.
    pub pending: Option<Approval>,
}

impl Application {
    fn from_row(mut row: Row) -> Result<Self> {
        let Json::<Stored>(stored) = row.take()?;
        Ok(Self {
            id: row.take()?,
            kind: row.take()?,
            state: row.take()?,
            registrant: row.take()?,
            submitted_at: row.take()?,
            version: row.take()?,
            secret: row.take()?,
            erased_at: row.take()?,
            applicant: stored.applicant,
            wanted: stored.wanted,
            steps: stored.steps,
            award: stored.award,
            fee: stored.fee,
            answers: stored.answers,
            earlier_details: stored.earlier_details,
            privacy: stored.privacy,
            from_outside: stored.from_outside,
            pending: stored.pending,
        })
    }

    pub(in crate::agency) fn store(self, tx: &Tx) -> Result<()> {
        let Self { id, kind, state, registrant, erased_at, .. } = self;
        let fee_due = self.fee.as_ref().is_some_and(|fee| fee.paid_on.is_none());
        let since_closed = self.steps.iter().rev().take_while(|step| step.state.is_closed());
        let closed_at = since_closed.last().map(|step| step.at);
        let stored = Json(Stored {
            applicant: self.applicant,
            wanted: self.wanted,
            steps: self.steps,
            award: self.award,
            fee: self.fee,
            answers: self.answers,
            earlier_details: self.earlier_details,
            privacy: self.privacy,
            from_outside: self.from_outside,
            pending: self.pending,
        });
        tx.post(
            "UPDATE applications SET kind = $2, state = $3, registrant_id = $4, document = $5,
                 fee_due = $6, closed_at = $7, erased_at = $8, version = version + 1
             WHERE id = $1",
            &[&id, &kind, &state, &registrant, &stored, &fee_due, &closed_at, &erased_at],
        )
    }
}

pub(in crate::agency) fn select(
    tx: &Tx,
    rest: &str,
    params: &[&dyn ToValue],
) -> Result<Vec<Application>> {
    let sql = format!(
        "SELECT document, id, kind, state, registrant_id, submitted_at, version, secret, erased_at
         FROM applications {rest}"
    );
    tx.rows(&sql, params)?.into_iter().map(Application::from_row).collect()
}

pub(super) fn missing() -> Error {
    refusal!(NotFound, "no-application", "there is no such application")
}

pub(in crate::agency) fn load(tx: &Tx, id: ApplicationId) -> Result<Application> {
    select(tx, "WHERE id = $1", &[&id])?.pop().ok_or_else(missing)
}
