//! The applicant's moves: applying, answering, withdrawing and appealing.

use bookland_id::Scheme;
use bookland_record::{Record, Title};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    Application, ApplicationId, ApplicationKind, ApplicationState, Document, Party, Step, Wanted,
    by_secret, load, load_for, select,
};
use crate::accounts::Secret;
use crate::actor::Need;
use crate::agency::details::at_most;
use crate::agency::{Details, policy, standing};
use crate::catalogue::rules;
use crate::db::{Json, Tx};
use crate::error::refusal;
use crate::history::{Action, Change};
use crate::mail::NoticeKind;
use crate::profile::require_agency;
use crate::registrants::particulars;
use crate::{
    Actor, MAX_FORMS, RegistrantId, Registry, RequestKey, Result, idempotency, registrants, text,
};

/// The most steps after which an applicant may still add a message.
const MOST_STEPS: usize = 100;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = NewApplication)]
pub struct ApplicationForm {
    /// For staff who enter a registrant's application. A signed-in registrant applies as itself.
    pub registrant: Option<RegistrantId>,
    /// A newcomer's details; ignored for a registrant.
    #[serde(default)]
    pub applicant: Details,
    pub wanted: Wanted,
    pub message: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Receipt {
    #[serde(flatten)]
    pub application: Application,
    /// Whoever has this can follow the application and act as its applicant.
    pub secret: String,
    /// The page that the secret opens.
    pub path: String,
}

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
}

/// Refuses what could never be granted, by the rules that `advise` gives.
fn checked(wanted: &Wanted) -> Result<Wanted> {
    if wanted.scheme() == Scheme::Issn && !matches!(wanted, Wanted::Issn(_)) {
        let refusal =
            refusal!(Invalid, "issn-needs-serial", "an ISSN is applied for with its serial");
        return Err(refusal.at("scheme"));
    }
    match wanted {
        Wanted::Block { scheme, material, .. } => {
            let title = Title { material: *material, ..Title::default() };
            rules::check_eligible(&Record { title, ..Record::default() }, *scheme)?;
            Ok(wanted.clone())
        }
        Wanted::Numbers { scheme, title, products } => {
            text::line("title", &title.title)?;
            at_most("form", products.len(), MAX_FORMS)?;
            let records = products.iter().map(|product| {
                let record =
                    Record { number: None, title: *title.clone(), product: product.clone() };
                let record = rules::checked(record, &mut Vec::new())?;
                rules::check_eligible(&record, *scheme).map(|()| record)
            });
            let records = records.collect::<Result<Vec<_>>>()?;
            let title = records.first().map(|record| record.title.clone()).ok_or_else(|| {
                refusal!(Invalid, "form-needed", "say in which forms it will appear").at("form")
            })?;
            let products = records.into_iter().map(|record| record.product).collect();
            Ok(Wanted::Numbers { scheme: *scheme, title: title.into(), products })
        }
        Wanted::Issn(serial) => Ok(Wanted::Issn(serial.checked_request()?.into())),
    }
}

pub(super) fn kind(tx: &Tx, of: Option<RegistrantId>, wanted: &Wanted) -> Result<ApplicationKind> {
    Ok(match (wanted, of) {
        (Wanted::Block { scheme, .. }, Some(id)) if standing::of(tx, id, *scheme)?.blocks > 0 => {
            ApplicationKind::FurtherBlock
        }
        (Wanted::Block { .. }, _) => ApplicationKind::FirstBlock,
        (Wanted::Numbers { .. }, _) => ApplicationKind::SingleNumber,
        (Wanted::Issn(_), _) => ApplicationKind::Issn,
    })
}

fn require_none_waiting(tx: &Tx, registrant: RegistrantId, wanted: &Wanted) -> Result<()> {
    let is_block = |wanted: &Wanted| matches!(wanted, Wanted::Block { .. });
    let same = |other: &Wanted| {
        other == wanted
            || (is_block(other) && is_block(wanted) && other.scheme() == wanted.scheme())
    };
    let theirs = select(tx, "WHERE registrant_id = $1", &[&registrant])?;
    match theirs.iter().find(|other| other.state.is_open() && same(&other.wanted)) {
        None => Ok(()),
        Some(other) => Err(refusal!(
            Conflict,
            "already-applied",
            "application {id} asks for this already, and still waits for its decision",
            id = other.id
        )),
    }
}

fn submit(
    tx: &Tx,
    actor: &Actor,
    registrant: Option<RegistrantId>,
    form: &ApplicationForm,
) -> Result<ApplicationId> {
    let applicant = match registrant {
        Some(id) => {
            registrants::active_holder(tx, id).and_then(|_| particulars::load(tx, id))?.details
        }
        None => particulars::checked(tx, &Details { reference: None, ..form.applicant.clone() })?,
    };
    policy::require_served(tx, &applicant)?;
    if actor.role.is_none() && applicant.email().is_none() {
        let refusal =
            refusal!(Invalid, "email-needed", "give an email address for the agency's answer");
        return Err(refusal.at("email"));
    }
    let wanted = checked(&form.wanted)?;
    registrant.map_or(Ok(()), |id| require_none_waiting(tx, id, &wanted))?;
    let kind = kind(tx, registrant, &wanted)?;
    let state = ApplicationState::Submitted;
    let message = text::optional_note("message", form.message.as_deref())?;
    let steps = vec![Step { at: tx.now(), by: Party::Applicant, state, message }];
    let document = Json(Document { applicant, wanted, steps, award: None, fee: None });
    let id = tx.value(
        "INSERT INTO applications
             (kind, state, registrant_id, secret, document, fee_due, version, submitted_at)
         VALUES ($1, $2, $3, $4, $5, 0, 1, $6) RETURNING id",
        &[&kind, &state, &registrant, &Secret::new().reveal(), &document, &tx.now()],
    )?;
    let application = load(tx, id)?;
    let change = Change::new(Action::new("application-submitted"), id).of(registrant);
    change.after(&application.gist()).record(tx, actor)?;
    application.notify(tx, NoticeKind::ApplicationReceived, Vec::new())?;
    Ok(id)
}

fn respond(tx: &Tx, actor: &Actor, before: &Application, said: &Response) -> Result<Application> {
    let mut application = before.clone();
    let (action, state, message, notice) = match said {
        Response::Answer { message, wanted } => {
            before.require_open()?;
            at_most("message", before.steps.len(), MOST_STEPS)?;
            if let Some(wanted) = wanted {
                application.wanted = checked(wanted)?;
                application.kind = kind(tx, before.registrant, wanted)?;
            }
            let state = match before.was_appealed() {
                true => ApplicationState::Appealed,
                false => ApplicationState::Submitted,
            };
            ("application-answered", state, Some(text::note("message", message)?), None)
        }
        Response::Remark { message } => {
            at_most("message", before.steps.len(), MOST_STEPS)?;
            ("application-answered", before.state, Some(text::note("message", message)?), None)
        }
        Response::Withdraw { message } => {
            before.require_open()?;
            let message = text::optional_note("message", message.as_deref())?;
            let notice = Some(NoticeKind::ApplicationWithdrawn);
            ("application-withdrawn", ApplicationState::Withdrawn, message, notice)
        }
        Response::Appeal { message } if before.may_be_appealed() => {
            let message = Some(text::note("message", message)?);
            let notice = Some(NoticeKind::AppealReceived);
            ("application-appealed", ApplicationState::Appealed, message, notice)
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
    application.advance(tx, Party::Applicant, state, message);
    let application = application.save(tx, actor, action, before)?;
    notice.map_or(Ok(()), |kind| application.notify(tx, kind, Vec::new()))?;
    Ok(application)
}

impl Registry {
    /// Takes an application from anyone: a visitor, a registrant, or staff on someone's behalf.
    pub fn apply(
        &self,
        actor: &Actor,
        form: &ApplicationForm,
        key: Option<&RequestKey>,
    ) -> Result<Receipt> {
        let registrant = form.registrant.or(actor.registrant.filter(|_| !actor.is_staff()));
        if registrant.is_some() || actor.role.is_some() {
            actor.require(Need::Edit(registrant))?;
        }
        // Visitors' keys are kept apart from the staff's, under an id that no registrant has.
        let scope = if actor.role.is_none() { Some(RegistrantId(-1)) } else { registrant };
        self.db.write(|tx| {
            require_agency(tx)?;
            let id =
                idempotency::once(tx, scope, key, form, || submit(tx, actor, registrant, form))?;
            let application = load(tx, id)?;
            Ok(Receipt {
                secret: application.secret.clone(),
                path: application.path(),
                application,
            })
        })
    }

    /// A move by a registrant, or by staff who pass on what an applicant has said.
    pub fn respond(
        &self,
        actor: &Actor,
        id: ApplicationId,
        said: &Response,
    ) -> Result<Application> {
        self.db.write(|tx| respond(tx, actor, &load_for(tx, actor, id, Need::Edit)?, said))
    }

    /// A move by whoever has the application's secret link.
    pub fn respond_by_link(&self, secret: &str, said: &Response) -> Result<Application> {
        let applicant = Actor { name: "applicant".to_owned(), ..Actor::visitor() };
        self.db.write(|tx| respond(tx, &applicant, &by_secret(tx, secret)?, said))
    }
}
