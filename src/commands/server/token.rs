use bookland_registry::accounts::{NewToken, Token, TokenId};
use bookland_registry::{Actor, Scope, all_pages};
use serde_json::json;

use crate::commands::catalogue::shown;
use crate::context::Context;

/// Make and revoke the tokens that programs use for the API
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  bookland token add \"Web shop\" --user ed@example.org --scope write
  bookland token revoke 3")]
pub enum Command {
    /// Make a token, and print it this once
    #[command(after_help = "Examples:
  bookland token add \"Web shop\" --user ed@example.org --scope write --days 365")]
    Add {
        /// What it is for
        name: String,
        /// Whom it acts as
        #[arg(long, value_name = "EMAIL")]
        user: String,
        /// read; write, for titles and numbers; or manage, for all that its user may do
        #[arg(long, default_value = "read")]
        scope: Scope,
        /// How long it lasts [default: until it is revoked]
        #[arg(long, value_name = "N")]
        days: Option<u32>,
    },
    /// List tokens, without their secrets
    #[command(after_help = "Examples:\n  bookland token list --user ed@example.org")]
    List {
        /// Only this user's
        #[arg(long, value_name = "EMAIL")]
        user: Option<String>,
    },
    /// Stop a token from working
    #[command(after_help = "Examples:\n  bookland token revoke 3")]
    Revoke {
        /// Its id, which `token list` prints
        id: TokenId,
    },
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<()> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        match self {
            Self::Add { name, user, scope, days } => {
                let mut new = NewToken::new(&name, scope);
                new.days = days;
                let user = registry.user_with_email(&actor, &user)?;
                let (token, secret) = registry.add_token(&actor, user.id, &new)?;
                let mut answer = json!(token);
                answer["secret"] = json!(secret.reveal());
                shown::each(context, [Ok(answer)], |_| secret.reveal().to_owned())?;
            }
            Self::List { user } => {
                let users = match user {
                    Some(email) => vec![Ok(registry.user_with_email(&actor, &email)?)],
                    None => all_pages(|paging| registry.users(&actor, None, "", paging)).collect(),
                };
                for user in users {
                    let user = user?;
                    let tokens = all_pages(|paging| registry.tokens(&actor, user.id, paging));
                    shown::each(context, tokens, |token| line(token, &user.email))?;
                }
            }
            Self::Revoke { id } => {
                let revoked = |token: &Token| format!("\"{}\" no longer works", token.name);
                shown::each(context, [registry.revoke_token(&actor, id)], revoked)?;
            }
        }
        Ok(())
    }
}

fn line(token: &Token, email: &str) -> String {
    let until = token.expires_at.map(|end| format!(", until {}", end.strftime("%Y-%m-%d")));
    format!(
        "{}  {:<6}  {} ({email}){}",
        token.id,
        token.scope,
        token.name,
        until.unwrap_or_default()
    )
}
