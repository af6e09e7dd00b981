use std::fs::File;
use std::path::PathBuf;

use anyhow::Context as _;
use bookland_id::Block;
use bookland_registry::agency::{
    ApplicationFilter, ApplicationId, ApplicationState, Approval, Decision, DocumentId, Money,
    Pass, RequirementName, Response, Verdict,
};
use bookland_registry::{Actor, RegistrantId, RequestKey, all_pages};
use jiff::civil::Date;

use super::amend;
use super::applicant::Submit;
use super::dossier::{document_line, line, sheet};
use super::privacy::Erasing;
use super::sheet::{each_by_itself, list, paged};
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output;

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
        /// submitted, information-asked, approved, rejected, withdrawn, appealed or awaiting-payment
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
        /// The applications' ids; each is approved or refused by itself
        #[arg(required = true, value_name = "ID")]
        ids: Vec<ApplicationId>,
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
        /// Instead of the usual price, such as "25 EUR"; zero for none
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
        /// The applications' ids
        #[arg(required = true, value_name = "ID")]
        ids: Vec<ApplicationId>,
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
    /// Correct an application before it is decided
    #[command(after_help = "Examples:\n  bookland application amend 7 --add-form hardback")]
    Amend {
        /// The application's id
        id: ApplicationId,
        #[command(flatten)]
        flags: Box<amend::Flags>,
    },
    /// Add a PDF, JPEG or PNG to an application
    #[command(after_help = "Examples:\n  bookland application attach 7 identity passport.pdf")]
    Attach {
        /// The application's id
        id: ApplicationId,
        /// The name of the requirement that it meets
        requirement: RequirementName,
        /// The file
        file: PathBuf,
    },
    /// Save or remove one of an application's documents
    #[command(after_help = "Examples:\n  bookland application document 7 31 -o passport.pdf")]
    Document {
        /// The application's id
        id: ApplicationId,
        /// The document's id, as `application show` lists it
        document: DocumentId,
        /// Where to save it
        #[arg(short, long, value_name = "OUT", required_unless_present = "remove")]
        output: Option<PathBuf>,
        /// Delete it from the registry
        #[arg(long, conflicts_with = "output")]
        remove: bool,
    },
    /// Erase the application of someone who is no registrant
    #[command(
        after_help = "Examples:\n  bookland application erase 7 --reason \"Asked by letter\""
    )]
    Erase {
        /// The application's id
        id: ApplicationId,
        #[command(flatten)]
        erasing: Erasing,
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
        let decide_each = |ids: Vec<ApplicationId>, decision: Decision| {
            let several = ids.len() > 1;
            let decided = ids.into_iter().map(|id| {
                registry.decide(&actor, id, &decision).inspect_err(|_| {
                    if several {
                        output::tell(&format!("application {id} was not decided:"))
                    }
                })
            });
            each_by_itself(context, decided, line)
        };
        let respond = |id, response| registry.respond(&actor, id, &response);
        let application = match self {
            Self::Submit(submit) => {
                let (form, key) = submit.form(&registry.privacy()?);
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
                let papers = registry.papers(Pass::Account(&actor, id))?;
                let mut all = serde_json::to_value(&dossier)?;
                all["documents"] = serde_json::to_value(&papers.documents)?;
                let mut sheet = sheet(registry.ranges(), &dossier);
                return sheet
                    .lines("documents", papers.documents.iter().map(document_line))
                    .print(context, &all);
            }
            Self::Approve { ids, size, prefix, registrant, distinct, waiver, fee, note, key } => {
                let is_particular = prefix.is_some() || registrant.is_some() || key.is_some();
                anyhow::ensure!(
                    ids.len() == 1 || !is_particular,
                    "--prefix, --registrant and --key are for one application at a time"
                );
                let approval = Approval { registrant, distinct, size, prefix, waiver, fee, note };
                return decide_each(
                    ids,
                    Decision { verdict: Verdict::Approve(approval), version: None, key },
                );
            }
            Self::Reject { ids, reason } => {
                return decide_each(ids, Verdict::Reject { reason }.into());
            }
            Self::Amend { id, flags } => respond(
                id,
                Response::Amend(flags.amendment(registry.application(&actor, id)?)?.into()),
            )?,
            Self::Attach { id, requirement, file } => {
                let content =
                    File::open(&file).with_context(|| format!("cannot read {}", file.display()))?;
                let name = file.file_name().unwrap_or_default().to_string_lossy();
                return list(
                    context,
                    [registry.attach(Pass::Account(&actor, id), &requirement, &name, content)?],
                    document_line,
                );
            }
            Self::Document { id, document, output: Some(path), .. } => {
                let (_, content) = registry.document(Pass::Account(&actor, id), document)?;
                output::write_private(&path, |out| Ok(out.write_all(&content)?))?;
                return super::report::written(&path, 1, "document");
            }
            Self::Document { id, document, .. } => {
                registry.remove_document(Pass::Account(&actor, id), document)?;
                registry.application(&actor, id)?
            }
            Self::Erase { id, erasing } => {
                return erasing.run(context, |reason, confirmed| {
                    registry.erase_application(&actor, id, reason, confirmed)
                });
            }
            Self::Ask { id, question } => decide(id, Verdict::Ask { question })?,
            Self::Answer { id, message } => {
                respond(id, Response::Answer { message, wanted: None })?
            }
            Self::Withdraw { id, message } => respond(id, Response::Withdraw { message })?,
            Self::Appeal { id, message } => respond(id, Response::Appeal { message })?,
            Self::Paid { id, on, undo } => {
                let today =
                    || jiff::tz::TimeZone::system().to_datetime(jiff::Timestamp::now()).date();
                registry.set_fee_paid(&actor, id, (!undo).then(|| on.unwrap_or_else(today)))?
            }
        };
        list(context, [application], line)
    }
}
