//! What can be done with an application apart from deciding it.

use serde::Deserialize;
use utoipa::ToSchema;

use super::{
    Answers, Application, ApplicationId, ApplicationState, Party, Pass, Wanted, payment,
    requirements, select, submit,
};
use crate::actor::Need;
use crate::agency::Details;
use crate::agency::details::at_most;
use crate::db::Tx;
use crate::error::refusal;
use crate::mail::NoticeKind;
use crate::{Actor, RegistrantId, Registry, Result, text, version};

/// The most steps after which an applicant may still add a message.
const MOST_STEPS: usize = 100;

#[derive(Clone, Debug, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
#[schema(as = ApplicantResponse)]
pub enum Response {
    /// Answers a question or adds to the application, and may amend what it asks for.
    Answer {
        message: String,
        wanted: Option<Wanted>,
    },
    /// Adds a message whatever has been decided, and changes nothing else.
    Remark {
        message: String,
    },
    Withdraw {
        message: Option<String>,
    },
    /// Asks, once, for a rejection to be looked at again.
    Appeal {
        message: String,
    },
    /// Corrects it before the decision. If staff do so, the applicant is told.
    Amend(Box<Amendment>),
}

/// What is left out stays as it is.
#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Amendment {
    pub wanted: Option<Wanted>,
    /// Only for a newcomer.
    pub applicant: Option<Details>,
    #[schema(value_type = BTreeMap<String, String>)]
    pub answers: Answers,
    pub message: Option<String>,
    /// The version that was read. If it has changed since, the correction is refused.
    pub version: Option<u64>,
}

impl Application {
    /// The state in which it waits for the agency.
    pub(super) fn waiting_state(&self) -> ApplicationState {
        if self.was_appealed() { ApplicationState::Appealed } else { ApplicationState::Submitted }
    }

    fn ask_for(&mut self, tx: &Tx, wanted: &Wanted) -> Result<()> {
        self.wanted = submit::checked(wanted)?;
        self.kind = submit::kind(tx, self.registrant, wanted)?;
        self.registrant
            .map_or(Ok(()), |id| submit::require_none_waiting(tx, id, &self.wanted, Some(self.id)))
    }
}

fn amend(
    tx: &Tx,
    actor: &Actor,
    before: &Application,
    amendment: &Amendment,
) -> Result<Application> {
    before.require_open()?;
    version::require(before.version, amendment.version)?;
    at_most("message", before.steps.len(), MOST_STEPS)?;
    let mut application = before.clone();
    amendment.wanted.iter().try_for_each(|wanted| application.ask_for(tx, wanted))?;
    if let Some(applicant) = &amendment.applicant {
        if before.registrant.is_some() {
            return Err(refusal!(
                Invalid,
                "applicant-registered",
                "a registrant's details are changed in its own entry, and not in an application"
            )
            .at("applicant"));
        }
        application.applicant = submit::newcomer(tx, actor, applicant)?;
        let is_changed = application.applicant != before.applicant;
        application.earlier_details.extend(is_changed.then(|| before.applicant.clone()));
    }
    application.answers =
        requirements::answered(tx, actor, application.kind, &before.answers, &amendment.answers)?;
    let (amended, message) =
        (application != *before, text::optional_note("message", amendment.message.as_deref())?);
    if !amended && message.is_none() {
        return Ok(application);
    }
    let (by, state) = if actor.is_staff() {
        (Party::Agency, before.state)
    } else {
        (Party::Applicant, before.waiting_state())
    };
    application.state = state;
    application.steps.push(super::Step {
        at: tx.now(),
        by,
        state,
        message: message.clone(),
        amended,
    });
    let application = application.save(tx, actor, "application-amended", before)?;
    // An address that was mistyped has not had the link yet.
    if by == Party::Agency || application.applicant.email() != before.applicant.email() {
        application.notify(
            tx,
            NoticeKind::ApplicationAmended,
            vec![("note", message.filter(|_| by == Party::Agency).unwrap_or_default())],
        )?;
    }
    Ok(application)
}

fn respond(tx: &Tx, pass: Pass, said: &Response) -> Result<Application> {
    let (actor, before) = (pass.actor(), pass.open(tx, Need::Edit)?);
    if before.erased_at.is_some() {
        before.require_unclosed()?;
    }
    let mut application = before.clone();
    let (action, state, message) = match said {
        Response::Amend(amendment) => return amend(tx, &actor, &before, amendment),
        Response::Withdraw { message } => {
            let message = text::optional_note("message", message.as_deref())?;
            return withdraw(tx, &actor, &before, Party::Applicant, message);
        }
        Response::Answer { message, wanted } => {
            before.require_open()?;
            wanted.iter().try_for_each(|wanted| application.ask_for(tx, wanted))?;
            ("application-answered", before.waiting_state(), message)
        }
        Response::Remark { message } => ("application-answered", before.state, message),
        Response::Appeal { message } if before.may_be_appealed() => {
            before.notify(tx, NoticeKind::AppealReceived, Vec::new())?;
            ("application-appealed", ApplicationState::Appealed, message)
        }
        Response::Appeal { .. } => {
            return Err(refusal!(
                Conflict,
                "no-appeal",
                "only a rejection can be appealed, and only once; a further appeal goes to the \
                 international agency"
            ));
        }
    };
    if !matches!(said, Response::Appeal { .. }) {
        at_most("message", before.steps.len(), MOST_STEPS)?;
    }
    application.advance(tx, Party::Applicant, state, Some(text::note("message", message)?));
    application.save(tx, &actor, action, &before)
}

/// Ends an application that has not been closed, and cancels the invoice that it waits for.
pub(in crate::agency) fn withdraw(
    tx: &Tx,
    actor: &Actor,
    before: &Application,
    by: Party,
    message: Option<String>,
) -> Result<Application> {
    before.require_unclosed()?;
    let mut application = payment::without_fee(tx, actor, before, None)?;
    application.advance(tx, by, ApplicationState::Withdrawn, message);
    let application = application.save(tx, actor, "application-withdrawn", before)?;
    application.notify(tx, NoticeKind::ApplicationWithdrawn, Vec::new()).map(|()| application)
}

pub(in crate::agency) fn withdraw_all(
    tx: &Tx,
    actor: &Actor,
    registrant: RegistrantId,
    reason: &str,
) -> Result<()> {
    let theirs = select(tx, "WHERE registrant_id = $1 AND closed_at IS NULL", &[&registrant])?;
    theirs.iter().try_for_each(|it| {
        withdraw(tx, actor, it, Party::Agency, Some(reason.to_owned())).map(drop)
    })
}

impl Registry {
    /// A move by a registrant, or by staff who pass on what an applicant has said.
    pub fn respond(
        &self,
        actor: &Actor,
        id: ApplicationId,
        said: &Response,
    ) -> Result<Application> {
        self.db.write(|tx| respond(tx, Pass::Account(actor, id), said))
    }

    /// A move by whoever has the application's secret link.
    pub fn respond_by_link(&self, secret: &str, said: &Response) -> Result<Application> {
        self.db.write(|tx| respond(tx, Pass::Link(secret), said))
    }
}
