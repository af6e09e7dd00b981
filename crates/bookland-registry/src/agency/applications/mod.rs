//! Applications: what was asked for, where it stands, and what was said on the way.

mod approve;
mod decide;
pub(super) mod documents;
mod pass;
mod payment;
mod requirements;
mod respond;
mod stored;
mod submit;

use bookland_id::word_enum;
use bookland_id::{Block, Number, Scheme};
use bookland_record::{Material, Product, Title};
use jiff::Timestamp;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

pub use approve::Approval;
pub use decide::{Decision, Dossier, Offer, Verdict};
pub use documents::{Document, DocumentFormat, DocumentId, MAX_DOCUMENT_BYTES, Papers};
pub use pass::Pass;
pub use payment::Payment;
pub use requirements::{
    Answer, Answers, Requirement, RequirementKind, RequirementName, Requirements,
};
pub use respond::{Amendment, Response};
pub(super) use respond::{withdraw, withdraw_all};
pub(super) use stored::{load, select};
pub use submit::{ApplicationForm, Receipt};

use super::{Acceptance, Details, InvoiceNumber, Money, NewSerial};
use crate::actor::Need;
use crate::actor::registrant_listed;
use crate::db::{Conditions, Tx, row_id};
use crate::error::refusal;
use crate::history::{Action, Change, Subject};
use crate::mail::{self, Letter, NoticeKind};
use crate::{Actor, Page, Paging, RegistrantId, Registry, Result};

row_id! {
    /// An application for a block or for numbers.
    pub ApplicationId
}

word_enum! {
    #[non_exhaustive]
    pub enum ApplicationKind {
        FirstBlock = "first-block",
        FurtherBlock = "further-block",
        SingleNumber = "single-number",
        Issn = "issn",
    }
}

word_enum! {
    #[non_exhaustive]
    pub enum ApplicationState {
        Submitted = "submitted",
        InformationAsked = "information-asked",
        Approved = "approved",
        Rejected = "rejected",
        Withdrawn = "withdrawn",
        Appealed = "appealed",
        /// It is accepted, and gets its numbers when its invoice is paid.
        AwaitingPayment = "awaiting-payment",
    }
}

word_enum! {
    pub enum Party {
        Applicant = "applicant",
        Agency = "agency",
    }
}

impl ApplicationState {
    /// Whether it still waits for a decision.
    pub fn is_open(self) -> bool {
        matches!(self, Self::Submitted | Self::InformationAsked | Self::Appealed)
    }

    /// Whether it has had its answer, or needs none.
    pub fn is_closed(self) -> bool {
        matches!(self, Self::Approved | Self::Rejected | Self::Withdrawn)
    }
}

/// What an applicant asks for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Wanted {
    /// A block of ISBNs or ISMNs.
    Block {
        scheme: Scheme,
        /// How many numbers it expects to use in a year.
        per_year: Option<u64>,
        /// What it mainly publishes.
        material: Option<Material>,
    },
    /// An ISBN or ISMN for each form of one title, out of a shared block.
    Numbers {
        scheme: Scheme,
        title: Box<Title>,
        products: Vec<Product>,
        /// Keeps the title out of the public register until it is published.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        embargoed: bool,
    },
    /// An ISSN for each medium of a serial.
    Issn(Box<NewSerial>),
}

impl Wanted {
    pub fn scheme(&self) -> Scheme {
        match self {
            Self::Block { scheme, .. } | Self::Numbers { scheme, .. } => *scheme,
            Self::Issn(_) => Scheme::Issn,
        }
    }
}

/// One move by either side, and the state that it led to.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
#[schema(as = ApplicationStep)]
pub struct Step {
    pub at: Timestamp,
    pub by: Party,
    pub state: ApplicationState,
    pub message: Option<String>,
    /// Whether it corrected the application.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub amended: bool,
}

/// What an approval gave.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct Award {
    pub block: Option<Block>,
    #[schema(required)]
    pub numbers: Vec<Number>,
    /// The same for people: a line for the block, or one for each number with its form.
    #[schema(required)]
    pub lines: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Fee {
    pub amount: Money,
    /// `None` while it is due.
    pub paid_on: Option<Date>,
    /// Only an agency with a price list makes invoices.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub invoice: Option<InvoiceNumber>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Application {
    pub id: ApplicationId,
    pub kind: ApplicationKind,
    pub state: ApplicationState,
    /// `None` for a newcomer, until it is approved.
    pub registrant: Option<RegistrantId>,
    /// The applicant's details on the day of applying.
    pub applicant: Details,
    pub wanted: Wanted,
    /// Oldest first.
    pub steps: Vec<Step>,
    pub award: Option<Award>,
    pub fee: Option<Fee>,
    pub submitted_at: Timestamp,
    pub version: u64,
    /// To the agency's further questions.
    pub answers: Vec<Answer>,
    /// The applicant's acceptance of the privacy notice.
    pub privacy: Option<Acceptance>,
    /// It came from someone who was not signed in, and was approved as a known registrant's.
    pub from_outside: bool,
    /// What a newcomer's details were before each correction.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    pub earlier_details: Vec<Details>,
    /// When its personal details were removed.
    pub erased_at: Option<Timestamp>,
    #[serde(skip)]
    secret: String,
    #[serde(skip)]
    pub(super) pending: Option<Approval>,
}

#[derive(Clone, Debug, Default, Deserialize, IntoParams)]
#[serde(default)]
pub struct ApplicationFilter {
    /// Only those that wait for a decision. They come oldest first, and any other list newest first.
    pub open: bool,
    /// Only those whose fee has not been paid.
    pub fee_due: bool,
    #[param(inline)]
    pub state: Option<ApplicationState>,
    /// Only this registrant's.
    #[param(inline)]
    pub registrant: Option<RegistrantId>,
}

impl From<ApplicationId> for Subject {
    fn from(id: ApplicationId) -> Self {
        Self::row("application", id.0)
    }
}

impl Application {
    /// Whether it was rejected and has not been appealed before.
    pub fn may_be_appealed(&self) -> bool {
        self.state == ApplicationState::Rejected && !self.was_appealed() && self.erased_at.is_none()
    }

    fn was_appealed(&self) -> bool {
        self.steps.iter().any(|step| step.state == ApplicationState::Appealed)
    }

    fn advance(&mut self, tx: &Tx, by: Party, state: ApplicationState, message: Option<String>) {
        self.state = state;
        self.steps.push(Step { at: tx.now(), by, state, message, amended: false });
    }

    fn require_open(&self) -> Result<()> {
        if self.state == ApplicationState::AwaitingPayment {
            return Err(refusal!(
                Conflict,
                "awaits-payment",
                "application {id} has been accepted, and waits for payment; it can change only once the agency cancels its invoice",
                id = self.id
            ));
        }
        self.require_unclosed()
    }

    fn require_unclosed(&self) -> Result<()> {
        if !self.state.is_closed() {
            return Ok(());
        }
        Err(refusal!(
            Conflict,
            "application-closed",
            "application {id} has been {state} already",
            id = self.id,
            state = self.state
        ))
    }

    /// Stores it in the place of `before`, and writes the event.
    fn save(self, tx: &Tx, actor: &Actor, action: &'static str, before: &Self) -> Result<Self> {
        self.store(tx)?;
        let after = load(tx, before.id)?;
        let said = after.steps.get(before.steps.len()).and_then(|step| step.message.as_deref());
        let change = Change::new(Action::new(action), after.id).of(after.registrant).because(said);
        change.before(&before.gist()).after(&after.gist()).record(tx, actor)?;
        Ok(after)
    }

    fn gist(&self) -> serde_json::Value {
        let Self { state, wanted, award, fee, .. } = self;
        serde_json::json!({ "state": state, "wanted": wanted, "award": award, "fee": fee })
    }

    /// Queues a notice to whoever applied. A value that is given overrides the usual one.
    pub(super) fn notify(
        &self,
        tx: &Tx,
        kind: NoticeKind,
        mut values: Vec<(&'static str, String)>,
    ) -> Result<()> {
        if self.erased_at.is_some() {
            return Ok(());
        }
        values.extend([
            ("name", self.applicant.name.clone()),
            ("application", self.id.to_string()),
            ("link", mail::link(tx, &self.path())?),
        ]);
        let (application, language) = (Some(self.id.0), self.applicant.language.as_ref());
        let letter = Letter::new(kind, self.applicant.email(), values);
        mail::queue(tx, Letter { registrant: self.registrant, application, language, ..letter })
    }

    pub(super) fn path(&self) -> String {
        format!("/applications/follow/{}", self.secret)
    }
}

impl Registry {
    pub fn application(&self, actor: &Actor, id: ApplicationId) -> Result<Application> {
        self.db.read(|tx| Pass::Account(actor, id).open(tx, Need::Read))
    }

    /// An application as seen through its secret link, which needs no account.
    pub fn follow_application(&self, secret: &str) -> Result<Application> {
        self.db.read(|tx| Pass::Link(secret).open(tx, Need::Read))
    }

    /// One registrant's applications, or for staff everyone's.
    pub fn applications(
        &self,
        actor: &Actor,
        filter: &ApplicationFilter,
        paging: Paging,
    ) -> Result<Page<Application>> {
        let registrant = registrant_listed(actor, filter.registrant)?;
        let mut conditions = Conditions::default();
        conditions.and_given("state = ?", filter.state);
        conditions.and_given("registrant_id = ?", registrant);
        if filter.fee_due {
            conditions.and("fee_due = 1", &[]);
        }
        let order = if filter.open {
            conditions.and("state IN ('submitted', 'information-asked', 'appealed')", &[]);
            conditions.and("id > ?", &[&paging.above()]);
            "id"
        } else {
            conditions.and("id < ?", &[&paging.below()]);
            "id DESC"
        };
        let found = conditions.select(order, paging.limit(), |rest, params| {
            self.db.read(|tx| select(tx, rest, params))
        })?;
        Ok(paging.page(found, |application| application.id.0))
    }
}
