use bookland_id::Scheme;
use bookland_record::{Material, Product, Title};
use bookland_registry::Page;
use bookland_registry::accounts::Limit;
use bookland_registry::agency::{
    Application, ApplicationFilter, ApplicationForm, ApplicationState, Approval, Award, Decision,
    Dossier, Fee, NewSerial, Offer, Receipt, Response, Step, Verdict, Wanted,
};
use jiff::civil::Date;
use serde::Deserialize;
use utoipa::openapi::{RefOr, Schema};

use crate::kit::Access::{Applicant, SignedIn, Staff};
use crate::kit::shape::{Known, Members, Shape, shapes, variants};
use crate::kit::{Result, Routes, Visit};

pub(super) fn routes(routes: &mut Routes) {
    routes
        .api(
            "POST /api/v1/applications",
            Applicant,
            "addApplication",
            "Apply for a block, single numbers or an ISSN",
        )
        .describe("A newcomer needs no token, and gives `applicant` with an email address.")
        .idempotent()
        .created()
        .takes(|visit, form: ApplicationForm| {
            Ok(visit.registry().apply(&visit.actor, &form, visit.key()?.as_ref())?)
        })
        .limit(Limit::PUBLIC_FORM);
    routes
        .api(
            "GET /api/v1/applications",
            SignedIn,
            "listApplications",
            "List applications, newest first",
        )
        .flag("open", "Only those that wait for a decision, oldest first.")
        .flag("fee_due", "Only those whose fee has not been paid.")
        .choice("state", "", ApplicationState::ALL)
        .query("registrant", "Only this registrant's.")
        .lists(list);
    routes
        .api("GET /api/v1/applications/{id}", SignedIn, "getApplication", "Show an application")
        .gives(|visit| {
            tagged(visit, visit.registry().application(&visit.actor, visit.path("id")?)?)
        });
    routes
        .api(
            "GET /api/v1/applications/{id}/dossier",
            Staff,
            "getDossier",
            "Show all that bears on a decision",
        )
        .gives(|visit| {
            let dossier = visit.registry().dossier(&visit.actor, visit.path("id")?)?;
            visit.tag(dossier.application.version);
            Ok(dossier)
        });
    routes
        .api("POST /api/v1/applications/{id}/decision", Staff, "decideApplication", "Approve, reject or ask for more")
        .describe("An approval makes the registrant, grants the numbers and queues the notice, all or none.")
        .idempotent()
        .versioned()
        .takes(|visit, verdict: Verdict| {
            let decision = Decision { verdict, version: Some(visit.version()?), key: visit.key()? };
            tagged(visit, visit.registry().decide(&visit.actor, visit.path("id")?, &decision)?)
        });
    routes
        .api(
            "POST /api/v1/applications/{id}/response",
            SignedIn,
            "respondToApplication",
            "Answer, withdraw or appeal",
        )
        .takes(|visit, said: Response| {
            tagged(visit, visit.registry().respond(&visit.actor, visit.path("id")?, &said)?)
        });
    routes
        .api(
            "POST /api/v1/applications/{id}/payment",
            Staff,
            "recordPayment",
            "Record that a fee is paid, or due again",
        )
        .takes(|visit, it: Payment| {
            tagged(
                visit,
                visit.registry().set_fee_paid(&visit.actor, visit.path("id")?, it.paid_on)?,
            )
        });
    routes
        .api(
            "GET /api/v1/applications/follow/{secret}",
            Applicant,
            "getApplicationBySecret",
            "Show an application by its secret",
        )
        .gives(|visit| {
            Ok(visit.registry().follow_application(&visit.path::<String>("secret")?)?)
        });
    routes
        .api(
            "POST /api/v1/applications/follow/{secret}",
            Applicant,
            "respondToApplicationBySecret",
            "Answer, withdraw or appeal, by the secret",
        )
        .takes(|visit, said: Response| {
            Ok(visit.registry().respond_by_link(&visit.path::<String>("secret")?, &said)?)
        })
        .limit(Limit::PUBLIC_FORM);
}

fn tagged(visit: &Visit, application: Application) -> Result<Application> {
    visit.tag(application.version);
    Ok(application)
}

fn list(visit: &Visit) -> Result<Page<Application>> {
    let filter = ApplicationFilter {
        open: visit.flag("open"),
        fee_due: visit.flag("fee_due"),
        state: visit.optional("state")?,
        registrant: visit.optional("registrant")?,
    };
    Ok(visit.registry().applications(&visit.actor, &filter, visit.paging()?)?)
}

#[derive(Deserialize)]
struct Payment {
    // Leaving it out must not undo a payment.
    #[serde(deserialize_with = "Option::deserialize")]
    paid_on: Option<Date>,
}

shapes! {
    Payment as "Payment" {
        /// Null makes the fee due again.
        paid_on [required]
    }
    ApplicationForm as "NewApplication" {
        /// For staff who enter a registrant's application.
        registrant,
        /// A newcomer's details.
        applicant [optional],
        wanted, message
    }
    Application as "Application" {
        id, kind, state,
        /// Null for a newcomer, until it is approved.
        registrant,
        applicant, wanted,
        /// Oldest first.
        steps,
        award, fee, submitted_at, version
    }
    Receipt as "Receipt" {
        /// Whoever has this can follow the application and act as its applicant.
        secret,
        /// The page that the secret opens.
        path;
        application
    }
    /// One move by either side, and the state that it led to.
    Step as "ApplicationStep" { at, by, state, message }
    /// What an approval gave.
    Award as "Award" { block, numbers, lines }
    Fee as "Fee" { amount, paid_on }
    /// The next free prefix of one size.
    Offer as "Offer" { size, prefix }
    Dossier as "Dossier" {
        application, registrant,
        /// Registrants that the applicant may already be.
        duplicates,
        blocks, standing, earlier,
        /// What the policy holds against it. Approving it all the same takes a waiver.
        objections,
        /// Why it cannot be approved as things stand.
        obstacles,
        suggested_size, offers, fee
    }
    /// An empty object follows the policy.
    Approval as "Approval" [defaults] {
        /// The registrant that a newcomer turns out to be.
        registrant,
        /// Confirms that a newcomer is not the registrant that it resembles.
        distinct,
        size, prefix,
        /// Why the policy's objections are set aside.
        waiver,
        /// Instead of the policy's fee.
        fee,
        /// For the applicant.
        note
    }
}

fn saying<T: Shape>(known: &mut Known, name: &str) -> Members {
    Members::default().member::<T>(known, name, &[])
}

impl Shape for Wanted {
    const NAME: &str = "Wanted";

    fn describe(known: &mut Known) -> RefOr<Schema> {
        let block = saying::<Scheme>(known, "scheme")
            .member::<Option<u64>>(
                known,
                "per_year",
                &["How many numbers it expects to use in a year."],
            )
            .member::<Option<Material>>(known, "material", &["What it mainly publishes."]);
        let numbers = saying::<Scheme>(known, "scheme")
            .member::<Title>(known, "title", &[])
            .member::<Vec<Product>>(known, "products", &[]);
        variants([
            ("block", block.finish()),
            ("numbers", numbers.finish()),
            ("issn", NewSerial::mention(known)),
        ])
    }
}

impl Shape for Verdict {
    const NAME: &str = "Decision";

    fn describe(known: &mut Known) -> RefOr<Schema> {
        variants([
            ("approve", Approval::mention(known)),
            ("reject", saying::<String>(known, "reason").finish()),
            ("ask", saying::<String>(known, "question").finish()),
        ])
    }
}

impl Shape for Response {
    const NAME: &str = "ApplicantResponse";

    fn describe(known: &mut Known) -> RefOr<Schema> {
        let amended = ["Amends what is asked for."];
        variants([
            (
                "answer",
                saying::<String>(known, "message")
                    .member::<Option<Wanted>>(known, "wanted", &amended)
                    .finish(),
            ),
            ("withdraw", saying::<Option<String>>(known, "message").finish()),
            ("appeal", saying::<String>(known, "message").finish()),
        ])
    }
}
