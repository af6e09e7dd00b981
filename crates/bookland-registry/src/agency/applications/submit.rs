//! Making an application.

use bookland_id::Scheme;
use bookland_record::{Record, Title};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::stored::Stored;
use super::{
    Answers, Application, ApplicationId, ApplicationKind, ApplicationState, Party, Step, Wanted,
    documents, load, requirements, select,
};
use crate::accounts::Secret;
use crate::actor::Need;
use crate::agency::details::at_most;
use crate::agency::{Details, policy, privacy, standing};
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

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = NewApplication)]
pub struct ApplicationForm {
    /// For staff who enter a registrant's application. A signed-in registrant applies as itself.
    pub registrant: Option<RegistrantId>,
    /// A newcomer's details. Of a registrant's, only a language that it lacks is read.
    #[serde(default)]
    pub applicant: Details,
    pub wanted: Wanted,
    pub message: Option<String>,
    /// To the agency's further questions, by their names.
    #[serde(default, skip_serializing_if = "Answers::is_empty")]
    #[schema(value_type = BTreeMap<String, String>)]
    pub answers: Answers,
    /// The `edition` of the agency's privacy notice that the applicant accepts, if it has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub accepts_privacy: Option<u64>,
}

impl ApplicationForm {
    pub fn new(applicant: Details, wanted: Wanted) -> Self {
        Self {
            registrant: None,
            applicant,
            wanted,
            message: None,
            answers: Answers::new(),
            accepts_privacy: None,
        }
    }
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

/// Refuses what could never be granted, by the rules that `advise` gives.
pub(super) fn checked(wanted: &Wanted) -> Result<Wanted> {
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
        Wanted::Numbers { scheme, title, products, embargoed } => {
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
            Ok(Wanted::Numbers {
                scheme: *scheme,
                title: title.into(),
                products,
                embargoed: *embargoed,
            })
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

pub(super) fn require_none_waiting(
    tx: &Tx,
    registrant: RegistrantId,
    wanted: &Wanted,
    own: Option<ApplicationId>,
) -> Result<()> {
    let is_block = |wanted: &Wanted| matches!(wanted, Wanted::Block { .. });
    let same = |other: &Wanted| {
        other == wanted
            || (is_block(other) && is_block(wanted) && other.scheme() == wanted.scheme())
    };
    let theirs = select(tx, "WHERE registrant_id = $1", &[&registrant])?;
    match theirs
        .iter()
        .find(|other| !other.state.is_closed() && Some(other.id) != own && same(&other.wanted))
    {
        None => Ok(()),
        Some(other) => Err(refusal!(
            Conflict,
            "already-applied",
            "application {id} asks for this already, and still waits for its decision",
            id = other.id
        )),
    }
}

/// A newcomer's details. Without an account, its email address is the only way to answer it.
pub(super) fn newcomer(tx: &Tx, actor: &Actor, given: &Details) -> Result<Details> {
    let applicant = particulars::checked(tx, &Details { reference: None, ..given.clone() })?;
    policy::require_served(tx, &applicant)?;
    if actor.role.is_none() && applicant.email().is_none() {
        let refusal =
            refusal!(Invalid, "email-needed", "give an email address for the agency's answer");
        return Err(refusal.at("email"));
    }
    Ok(applicant)
}

fn submit(
    tx: &Tx,
    actor: &Actor,
    registrant: Option<RegistrantId>,
    form: &ApplicationForm,
) -> Result<ApplicationId> {
    let applicant = match registrant {
        Some(id) => {
            let details =
                registrants::active_holder(tx, id).and_then(|_| particulars::load(tx, id))?.details;
            policy::require_served(tx, &details)?;
            Details { language: details.language.or(form.applicant.language.clone()), ..details }
        }
        None => newcomer(tx, actor, &form.applicant)?,
    };
    let wanted = checked(&form.wanted)?;
    registrant.map_or(Ok(()), |id| require_none_waiting(tx, id, &wanted, None))?;
    let kind = kind(tx, registrant, &wanted)?;
    let state = ApplicationState::Submitted;
    let message = text::optional_note("message", form.message.as_deref())?;
    let steps = vec![Step { at: tx.now(), by: Party::Applicant, state, message, amended: false }];
    let answers = requirements::answered(tx, actor, kind, &[], &form.answers)?;
    let privacy = privacy::acceptance(tx, actor, form.accepts_privacy)?;
    let document = Json(Stored {
        applicant,
        wanted,
        steps,
        award: None,
        fee: None,
        answers,
        earlier_details: Vec::new(),
        privacy,
        from_outside: false,
        pending: None,
    });
    let id = tx.value(
        "INSERT INTO applications
             (kind, state, registrant_id, secret, document, fee_due, version, submitted_at)
         VALUES ($1, $2, $3, $4, $5, 0, 1, $6) RETURNING id",
        &[&kind, &state, &registrant, &Secret::new().reveal(), &document, &tx.now()],
    )?;
    let application = load(tx, id)?;
    let change = Change::new(Action::new("application-submitted"), id).of(registrant);
    change.after(&application.gist()).record(tx, actor)?;
    let missing = documents::missing(tx, &application)?;
    let labels: Vec<_> = missing
        .iter()
        .map(|it| it.label.in_language(application.applicant.language.as_ref()))
        .collect();
    application.notify(
        tx,
        NoticeKind::ApplicationReceived,
        vec![("documents", labels.join("; "))],
    )?;
    Ok(id)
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
}
