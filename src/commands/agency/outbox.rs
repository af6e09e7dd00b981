use std::path::PathBuf;

use anyhow::Context as _;
use bookland_registry::mail::{
    Mailer, Notice, NoticeId, NoticeKind, NoticeState, Template, TemplateText,
};
use bookland_registry::{Actor, Locale, all_pages};

use super::sheet::{Sheet, day, each_by_itself, list, paged, read_text};
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::counted;

/// Notices to applicants and registrants, and their wording
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:\n  bookland outbox list --state waiting\n  bookland outbox send")]
pub enum Command {
    /// List notices, newest first
    #[command(after_help = "Examples:\n  bookland outbox list --state failed")]
    List {
        /// waiting, sent, failed, unaddressed or cancelled
        #[arg(long)]
        state: Option<NoticeState>,
    },
    /// Show a notice
    #[command(after_help = "Examples:\n  bookland outbox show 41")]
    Show {
        /// The notice's id
        id: NoticeId,
    },
    /// Send what is due through the server in BOOKLAND_SMTP_URL, as BOOKLAND_MAIL_FROM
    ///
    /// BOOKLAND_SMTP_CA_FILE names a PEM file of further authorities that may vouch for the server.
    #[command(after_help = "Examples:
  BOOKLAND_SMTP_URL=smtp://localhost BOOKLAND_MAIL_FROM=isbn@example.org bookland outbox send")]
    Send,
    /// Make a notice due now, or every one that has failed
    #[command(after_help = "Examples:
  bookland outbox resend 41 --to office@example.org
  bookland outbox resend --failed")]
    Resend {
        /// The notice's id
        #[arg(required_unless_present = "failed")]
        id: Option<NoticeId>,
        /// Every failed notice, but for invitations and password resets, which need a new link
        #[arg(long, conflicts_with_all = ["id", "to"])]
        failed: bool,
        /// Another address to send it to
        #[arg(long, value_name = "ADDRESS")]
        to: Option<String>,
    },
    /// Stop notices from being sent
    #[command(after_help = "Examples:\n  bookland outbox cancel 41 42")]
    Cancel {
        /// The notices' ids
        #[arg(required = true, value_name = "ID")]
        ids: Vec<NoticeId>,
    },
    /// List the templates, or show or reword one
    #[command(after_help = "Examples:
  bookland outbox template block-granted
  bookland outbox template block-granted --subject \"Tunnus {block}\" --body granted.txt")]
    Template {
        /// The kind of notice
        kind: Option<NoticeKind>,
        /// The wording for those who are written to in this language, such as es
        #[arg(long, value_name = "TAG")]
        language: Option<Locale>,
        /// The new subject
        #[arg(long, value_name = "TEXT", requires = "kind")]
        subject: Option<String>,
        /// A file with the new body
        #[arg(long, value_name = "FILE", requires = "kind")]
        body: Option<PathBuf>,
        /// Bring back the standard wording
        #[arg(long, requires = "kind", conflicts_with_all = ["subject", "body"])]
        reset: bool,
    },
    /// Show or set the address that links in notices start with
    #[command(after_help = "Examples:\n  bookland outbox links https://isbn.example.org")]
    Links {
        /// Where people reach the server; "" for no links
        #[arg(value_name = "URL")]
        address: Option<String>,
    },
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        match self {
            Self::List { state } => {
                paged(context, all_pages(|paging| registry.outbox(&actor, state, paging)), line)
            }
            Self::Show { id } => {
                let notice = registry.notice(&actor, id)?;
                let body = notice.body.as_deref().unwrap_or(if notice.to.is_some() {
                    "(only its recipient may read it)"
                } else {
                    "[erased]"
                });
                Sheet::default()
                    .line("state", notice.state)
                    .lines("error", &notice.error)
                    .lines("to", &notice.to)
                    .line("subject", &notice.subject)
                    .line("body", body)
                    .print(context, &notice)
            }
            Self::Send => {
                let mailer = Mailer::from_environment().map_err(|it| anyhow::anyhow!("{it}"))?;
                let mailer = mailer.context(
                    "no mail server is set; set BOOKLAND_SMTP_URL and BOOKLAND_MAIL_FROM, or read \
                     the notices with `bookland outbox list`",
                )?;
                let delivery = registry.send_due(&mailer)?;
                list(context, [&delivery], |it| {
                    let error =
                        it.error.as_ref().map(|error| format!(": {error}")).unwrap_or_default();
                    format!(
                        "{} sent, {} to be tried again, {} failed{error}",
                        it.sent, it.deferred, it.failed
                    )
                })?;
                Ok(Outcome::from_problems(delivery.error.is_some()))
            }
            Self::Resend { id: None, .. } => {
                let resent = registry.resend_failed(&actor)?;
                let line = format!("{} to be sent again", counted(resent, "notice"));
                list(context, [serde_json::json!({ "resent": resent })], |_| line.clone())
            }
            Self::Resend { id: Some(id), to, .. } => {
                list(context, [registry.resend_notice(&actor, id, to.as_deref())?], line)
            }
            Self::Cancel { ids } => {
                let cancelled = ids.into_iter().map(|id| registry.cancel_notice(&actor, id));
                each_by_itself(context, cancelled, line)
            }
            Self::Template { kind, language, subject, body, reset } => {
                let templates = registry.templates(&actor, language.as_ref())?;
                let Some(old) = templates.iter().find(|template| Some(template.kind) == kind)
                else {
                    return list(context, templates, |it| {
                        format!("{:<22}  {}", it.kind, it.text.subject)
                    });
                };
                if subject.is_none() && body.is_none() && !reset {
                    return show_template(context, old);
                }
                let text = TemplateText {
                    subject: subject.unwrap_or_else(|| old.text.subject.clone()),
                    body: body.map_or_else(|| Ok(old.text.body.clone()), read_text)?,
                };
                let text = (!reset).then_some(&text);
                show_template(
                    context,
                    &registry.set_template(
                        &actor,
                        old.kind,
                        language.as_ref(),
                        text,
                        Some(old.version),
                    )?,
                )
            }
            Self::Links { address } => {
                if address.is_some() {
                    registry.set_public_address(&actor, address.as_deref())?;
                }
                let address = registry.public_address()?;
                let shown = address.clone().unwrap_or_else(|| "notices carry no links".to_owned());
                list(context, [serde_json::json!({ "address": address })], |_| shown.clone())
            }
        }
    }
}

fn line(notice: &Notice) -> String {
    let Notice { id, state, subject, .. } = notice;
    let to = notice.to.as_deref().unwrap_or("-");
    format!("{id}  {}  {state:<11}  {to}  {subject}", day(notice.queued_at))
}

fn show_template(context: &Context, template: &Template) -> anyhow::Result<Outcome> {
    Sheet::default()
        .line("placeholders", template.placeholders.join(", "))
        .line("subject", &template.text.subject)
        .line("body", &template.text.body)
        .print(context, template)
}
