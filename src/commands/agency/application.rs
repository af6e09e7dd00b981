use bookland_id::{Block, Ranges};
use bookland_registry::agency::{
    Application, ApplicationFilter, ApplicationId, ApplicationState, Approval, Decision, Dossier,
    Money, Response, Verdict, Wanted,
};
use bookland_registry::{Actor, RegistrantId, RequestKey, all_pages};
use jiff::civil::Date;

use super::applicant::Submit;
use super::registrant::{describe, duplicate_line};
use super::sheet::{Sheet, day, list, paged};
use crate::commands::catalogue::shown::holding_line;
use crate::context::Context;
use crate::outcome::Outcome;

/// Applications for blocks, single numbers and ISSNs
#[derive(clap::Subcommand)]
#[command(
    after_help = "Examples:\n  bookland application list --open\n  bookland application approve 7"
)]
pub enum Command {
    /// Enter an application that came by letter or mail
    #[command(subcommand)]
    #[command(after_help = "Examples:\n  bookland application submit block --registrant 12")]
    Submit(Box<Submit>),
    /// List applications, newest first
    #[command(after_help = "Examples:\n  bookland application list --open")]
    List {
        /// Only those that wait for a decision, oldest first
        #[arg(long)]
        open: bool,
        /// submitted, information-asked, approved, rejected, withdrawn or appealed
        #[arg(long)]
        state: Option<ApplicationState>,
        /// Only this registrant's
        #[arg(long, value_name = "ID")]
        registrant: Option<RegistrantId>,
        /// Only those whose fee has not been paid
        #[arg(long)]
        fee_due: bool,
    },
    /// Show an application with all that bears on its decision
    #[command(after_help = "Examples:\n  bookland application show 7")]
    Show {
        /// The application's id
        id: ApplicationId,
    },
    /// Approve an application, and grant what it asks for
    #[command(after_help = "Examples:
  bookland application approve 7
  bookland application approve 8 --size 1000 --waiver \"A school series is on its way\"")]
    Approve {
        /// The application's id
        id: ApplicationId,
        /// The size of the block, if not the one suggested
        #[arg(long, value_name = "N")]
        size: Option<u64>,
        /// Grant this prefix and not the next
        #[arg(long)]
        prefix: Option<Block>,
        /// The registrant that the newcomer turns out to be
        #[arg(long, value_name = "ID")]
        registrant: Option<RegistrantId>,
        /// The newcomer is not the registrant that it resembles
        #[arg(long, conflicts_with = "registrant")]
        distinct: bool,
        /// Why the policy's objections are set aside
        #[arg(long, value_name = "REASON")]
        waiver: Option<String>,
        /// Instead of the policy's fee, such as "25 EUR"; zero for none
        #[arg(long, value_name = "AMOUNT")]
        fee: Option<Money>,
        /// Words for the applicant
        #[arg(long, value_name = "TEXT")]
        note: Option<String>,
        /// A name for this request; sent again, it gives the same answer
        #[arg(long)]
        key: Option<RequestKey>,
    },
    /// Reject an application
    #[command(
        after_help = "Examples:\n  bookland application reject 7 --reason \"It is not public\""
    )]
    Reject {
        /// The application's id
        id: ApplicationId,
        /// Why; the applicant is told
        #[arg(long, value_name = "TEXT")]
        reason: String,
    },
    /// Ask the applicant for more information
    #[command(after_help = "Examples:\n  bookland application ask 7 \"Will it be on sale?\"")]
    Ask {
        /// The application's id
        id: ApplicationId,
        /// What the agency needs to know
        question: String,
    },
    /// Enter the applicant's answer
    #[command(after_help = "Examples:\n  bookland application answer 7 \"Yes, from March\"")]
    Answer {
        /// The application's id
        id: ApplicationId,
        /// What the applicant said
        message: String,
    },
    /// Record that the applicant has withdrawn
    #[command(after_help = "Examples:\n  bookland application withdraw 7")]
    Withdraw {
        /// The application's id
        id: ApplicationId,
        /// What the applicant said
        message: Option<String>,
    },
    /// Enter the applicant's appeal against a rejection
    #[command(
        after_help = "Examples:\n  bookland application appeal 7 \"It will be sold in shops\""
    )]
    Appeal {
        /// The application's id
        id: ApplicationId,
        /// What the applicant said
        message: String,
    },
    /// Record that the fee has been paid
    #[command(after_help = "Examples:\n  bookland application paid 7 --on 2027-03-01")]
    Paid {
        /// The application's id
        id: ApplicationId,
        /// The day, if not today
        #[arg(long, value_name = "DATE")]
        on: Option<Date>,
        /// It is due after all
        #[arg(long, conflicts_with = "on")]
        undo: bool,
    },
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let decide = |id, verdict: Verdict| registry.decide(&actor, id, &verdict.into());
        let respond = |id, response| registry.respond(&actor, id, &response);
        let application = match self {
            Self::Submit(submit) => {
                let (form, key) = submit.form();
                let receipt = registry.apply(&actor, &form, key.as_ref())?;
                return list(context, [receipt], |receipt| line(&receipt.application));
            }
            Self::List { open, state, registrant, fee_due } => {
                let filter = ApplicationFilter { open, state, registrant, fee_due };
                return paged(
                    context,
                    all_pages(|it| registry.applications(&actor, &filter, it)),
                    line,
                );
            }
            Self::Show { id } => {
                let dossier = registry.dossier(&actor, id)?;
                return sheet(registry.ranges(), &dossier).print(context, &dossier);
            }
            Self::Approve { id, size, prefix, registrant, distinct, waiver, fee, note, key } => {
                let approval = Approval { registrant, distinct, size, prefix, waiver, fee, note };
                let decision = Decision { verdict: Verdict::Approve(approval), version: None, key };
                registry.decide(&actor, id, &decision)?
            }
            Self::Reject { id, reason } => decide(id, Verdict::Reject { reason })?,
            Self::Ask { id, question } => decide(id, Verdict::Ask { question })?,
            Self::Answer { id, message } => {
                respond(id, Response::Answer { message, wanted: None })?
            }
            Self::Withdraw { id, message } => respond(id, Response::Withdraw { message })?,
            Self::Appeal { id, message } => respond(id, Response::Appeal { message })?,
            Self::Paid { id, on, undo } => {
                let today = || jiff::tz::Offset::UTC.to_datetime(jiff::Timestamp::now()).date();
                registry.set_fee_paid(&actor, id, (!undo).then(|| on.unwrap_or_else(today)))?
            }
        };
        list(context, [application], line)
    }
}

fn fee(application: &Application) -> Option<String> {
    application.fee.as_ref().map(|fee| match fee.paid_on {
        Some(day) => format!("{} paid on {day}", fee.amount),
        None => format!("{} due", fee.amount),
    })
}

fn line(application: &Application) -> String {
    let Application { id, state, kind, applicant, .. } = application;
    let registrant = application.registrant.map(|id| format!(" (registrant {id})"));
    let given = application.award.iter().map(|award| award.lines.join(", "));
    let outcome = given.chain(fee(application)).map(|it| format!("; {it}"));
    let rest: String = registrant.into_iter().chain(outcome).collect();
    format!(
        "{id}  {}  {state:<17}  {kind:<13}  {}{rest}",
        day(application.submitted_at),
        applicant.name
    )
}

fn wanted(wanted: &Wanted) -> String {
    let scheme = wanted.scheme().label();
    match wanted {
        Wanted::Block { per_year, material, .. } => {
            let rate = per_year.map(|count| format!(", for {count} numbers a year"));
            let material = material.map(|material| format!(" ({})", material.word()));
            format!("a block of {scheme}s{}", rate.into_iter().chain(material).collect::<String>())
        }
        Wanted::Numbers { title, products, .. } => {
            let forms: Vec<_> = products.iter().map(|product| product.form_word()).collect();
            format!("{scheme}s for “{}”: {}", title.full_title(), forms.join(", "))
        }
        Wanted::Issn(serial) => {
            let media: Vec<_> = serial.media.iter().map(|medium| medium.word()).collect();
            format!("{scheme}s for “{}”: {}", serial.details.title, media.join(", "))
        }
    }
}

fn sheet(ranges: Ranges, dossier: &Dossier) -> Sheet {
    let (application, standing, mut sheet) =
        (&dossier.application, &dossier.standing, Sheet::default());
    sheet
        .line("application", format_args!("{}, {}", application.id, application.kind))
        .line("state", application.state)
        .line("asks for", wanted(&application.wanted))
        .lines("registrant", application.registrant);
    describe(
        &mut sheet,
        dossier.registrant.as_ref().map_or(&application.applicant, |it| &it.details),
    );
    let steps = application.steps.iter().map(|step| {
        let said = step.message.as_ref().map(|words| format!(": {words}")).unwrap_or_default();
        format!("{}  {}, {}{said}", day(step.at), step.by, step.state)
    });
    let record = (standing.used > 0).then(|| {
        format!(
            "{} in all, {} in the last year; {} unreported, {} incomplete",
            standing.used, standing.used_last_year, standing.unreported, standing.incomplete
        )
    });
    let offers = dossier.offers.iter().map(|offer| {
        let mark = if Some(offer.size) == dossier.suggested_size { ", suggested" } else { "" };
        format!("{} ({} numbers{mark})", offer.prefix, offer.size)
    });
    let usual_fee = dossier.fee.as_ref().filter(|_| application.state.is_open());
    sheet
        .lines("steps", steps)
        .lines("resembles", dossier.duplicates.iter().map(duplicate_line))
        .lines("blocks", dossier.blocks.iter().map(|block| holding_line(ranges, block)))
        .lines("has used", record)
        .lines("other applications", dossier.earlier.iter().map(line))
        .lines("against policy", &dossier.objections)
        .lines("cannot be approved", &dossier.obstacles)
        .lines("next free", offers)
        .lines("granted", application.award.iter().flat_map(|award| &award.lines))
        .lines("fee", fee(application).or(usual_fee.map(Money::to_string)));
    sheet
}
