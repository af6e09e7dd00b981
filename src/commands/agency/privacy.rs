use std::io::{self, IsTerminal};
use std::path::PathBuf;

use bookland_registry::agency::Erasure;
use bookland_registry::{Actor, Locale};

use super::registrant::OrBlank;
use super::sheet::{Sheet, list, or_none, read_text, texts};
use crate::context::Context;
use crate::outcome::{Outcome, refused};
use crate::output::{self, counted, tell};
use crate::registry::warn;

/// The privacy notice, and how long applications are kept
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:\n  bookland privacy set --notice notice.txt --keep-documents 90")]
pub enum Command {
    /// Show the notice and the times
    #[command(after_help = "Examples:\n  bookland privacy show")]
    Show,
    /// Change the notice or the times; "" keeps things for good
    #[command(arg_required_else_help = true)]
    #[command(after_help = "Examples:
  bookland privacy set --notice aviso.txt --language es
  bookland privacy set --keep-documents 90 --keep-applications 730")]
    Set {
        /// A file with the notice, in plain text; an empty one removes it
        #[arg(long, value_name = "FILE")]
        notice: Option<PathBuf>,
        /// The notice is a translation into this language
        #[arg(long, value_name = "TAG", requires = "notice")]
        language: Option<Locale>,
        /// How long after an application is closed its documents are deleted
        #[arg(long, value_name = "DAYS")]
        keep_documents: Option<OrBlank<u16>>,
        /// The same for its contact details, answers and messages
        #[arg(long, value_name = "DAYS")]
        keep_applications: Option<OrBlank<u16>>,
    },
    /// Erase now what has been kept for long enough; a server does this every hour
    #[command(after_help = "Examples:\n  bookland privacy expire")]
    Expire,
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let mut privacy = registry.privacy()?;
        match self {
            Self::Show => {}
            Self::Set { notice, language, keep_documents, keep_applications } => {
                if let Some(path) = notice {
                    privacy.notice.set(language, read_text(path)?);
                }
                privacy.keep_documents_days =
                    keep_documents.map_or(privacy.keep_documents_days, |it| it.0);
                privacy.keep_applications_days =
                    keep_applications.map_or(privacy.keep_applications_days, |it| it.0);
                privacy = registry.set_privacy(&actor, &privacy)?;
            }
            Self::Expire => {
                return list(context, [registry.expire(&actor)?], |it| {
                    format!(
                        "{} and {} erased",
                        counted(it.documents, "document"),
                        counted(it.applications, "application")
                    )
                });
            }
        }
        let (mut sheet, kept) = (Sheet::default(), |days: Option<u16>| {
            days.map_or("for good".to_owned(), |it| counted(it, "day"))
        });
        sheet
            .line("keep-documents", kept(privacy.keep_documents_days))
            .line("keep-applications", kept(privacy.keep_applications_days))
            .line("edition", or_none(Some(privacy.edition).filter(|_| !privacy.notice.is_empty())));
        texts(&mut sheet, "notice", &privacy.notice);
        sheet.print(context, &privacy)
    }
}

#[derive(clap::Args)]
pub struct Erasing {
    /// Why; it is kept in the history, so leave personal details out
    #[arg(long, value_name = "TEXT")]
    reason: String,
    /// Erase without asking. Without it, and without a terminal, it only shows what would go
    #[arg(long)]
    yes: bool,
}

impl Erasing {
    pub fn run(
        self,
        context: &Context,
        erase: impl Fn(&str, bool) -> bookland_registry::Result<Erasure>,
    ) -> anyhow::Result<Outcome> {
        let show = |erasure: Erasure| {
            list(context, [&erasure], |it| erasure_line(it)).inspect(|_| warn(&erasure.warnings))
        };
        if !self.yes {
            let preview = erase(&self.reason, false)?;
            if !(io::stdin().is_terminal() && io::stderr().is_terminal()) {
                show(preview)?;
                return Err(refused("nothing was erased; add --yes to erase it for good"));
            }
            tell(&erasure_line(&preview));
            warn(&preview.warnings);
            if !output::confirm("This cannot be undone. Erase them?")? {
                return Err(refused("nothing was erased"));
            }
        }
        show(erase(&self.reason, true)?)
    }
}

fn erasure_line(it: &Erasure) -> String {
    let places = [
        (it.applications, "application"),
        (it.invoices, "invoice"),
        (it.accounts, "account"),
        (it.notices, "notice"),
        (it.cases, "case"),
    ];
    let places = places.map(|(count, noun)| counted(count, noun)).join(", ");
    let verb = if it.erased { "are erased" } else { "would be erased" };
    format!(
        "{}: {} and its contact details {verb}, in the history and in {places}",
        it.name,
        counted(it.documents, "document")
    )
}
