use bookland_registry::accounts::{Link, NewUser, User, UserChange};
use bookland_registry::{Actor, RegistrantId, Registry, Role, all_pages};
use serde_json::json;

use super::DEFAULT_ADDRESS;
use crate::commands::catalogue::shown;
use crate::context::Context;

/// Invite and manage the people who sign in
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  bookland user add ed@example.org --name \"Ed Itor\" --role editor
  bookland user link ed@example.org")]
pub enum Command {
    /// Make an account, and print the link at which its password is chosen
    #[command(after_help = "Examples:
  bookland user add ed@example.org --name \"Ed Itor\" --role editor
  bookland user add boss@example.org --role owner --registrant 7")]
    Add {
        /// The address with which they sign in
        email: String,
        /// How the pages and the history name them [default: the email address]
        #[arg(long)]
        name: Option<String>,
        /// editor, owner, staff or administrator
        #[arg(long)]
        role: Role,
        /// In an agency's registry, whom an owner or an editor works for
        #[arg(long, value_name = "ID")]
        registrant: Option<RegistrantId>,
    },
    /// List accounts
    #[command(after_help = "Examples:\n  bookland user list --json")]
    List {
        /// Part of a name or an email address
        query: Option<String>,
        /// Only this registrant's people
        #[arg(long, value_name = "ID")]
        registrant: Option<RegistrantId>,
    },
    /// Print a new link at which a user chooses a password, for when there is no mail
    #[command(after_help = "Examples:\n  bookland user link ed@example.org")]
    Link {
        /// The account's email address
        email: String,
    },
    /// Change an account, or disable it
    #[command(group = clap::ArgGroup::new("change").required(true).multiple(true))]
    #[command(after_help = "Examples:
  bookland user set ed@example.org --role owner
  bookland user set ed@example.org --disable")]
    Set {
        /// The account's email address
        email: String,
        /// A new name
        #[arg(long, group = "change")]
        name: Option<String>,
        /// A new email address
        #[arg(long = "email", value_name = "EMAIL", group = "change")]
        new_email: Option<String>,
        /// editor, owner, staff or administrator
        #[arg(long, group = "change")]
        role: Option<Role>,
        /// Whom an owner or an editor works for
        #[arg(long, value_name = "ID", group = "change")]
        registrant: Option<RegistrantId>,
        /// End its sessions and stop its tokens
        #[arg(long, group = "change", conflicts_with = "enable")]
        disable: bool,
        /// Let it sign in again
        #[arg(long, group = "change")]
        enable: bool,
        /// Remove its second factor, for someone who has lost the app and the recovery codes
        #[arg(long, group = "change")]
        remove_second_factor: bool,
        /// End its work for one of several registrants
        #[arg(long, value_name = "ID", group = "change")]
        leave: Option<RegistrantId>,
    },
    /// Show or set whether staff and administrators need a second factor
    #[command(after_help = "Examples:\n  bookland user second-factor --required yes")]
    SecondFactor {
        /// Whoever has none must then set one up on signing in
        #[arg(long, value_name = "yes|no", value_parser = clap::builder::BoolishValueParser::new())]
        #[arg(hide_possible_values = true)]
        required: Option<bool>,
    },
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<()> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        match self {
            Self::Add { email, name, role, registrant } => {
                let mut new = NewUser::new(&email, name.as_ref().unwrap_or(&email), role);
                new.registrant = registrant;
                print_link(context, &registry, &registry.invite(&actor, &new)?)
            }
            Self::List { query, registrant } => {
                let query = query.unwrap_or_default();
                let users = all_pages(|paging| registry.users(&actor, registrant, &query, paging));
                shown::each(context, users, line).map(drop)
            }
            Self::Link { email } => {
                let user = registry.user_with_email(&actor, &email)?;
                print_link(context, &registry, &registry.renew_link(&actor, user.id)?)
            }
            Self::Set {
                email,
                name,
                new_email,
                role,
                registrant,
                disable,
                enable,
                remove_second_factor,
                leave,
            } => {
                let mut change = UserChange::default();
                (change.name, change.email) = (name, new_email);
                (change.role, change.registrant) = (role, registrant);
                change.disabled = (disable || enable).then_some(disable);
                let user = registry.user_with_email(&actor, &email)?;
                registry.change_user(&actor, user.id, &change)?;
                if remove_second_factor {
                    registry.remove_second_factor(&actor, user.id, "")?;
                }
                leave.map_or(Ok(()), |registrant| {
                    registry.set_membership(&actor, user.id, registrant, None)
                })?;
                shown::each(context, [registry.user(&actor, user.id)], line).map(drop)
            }
            Self::SecondFactor { required } => {
                required.map_or(Ok(()), |it| registry.require_second_factor(&actor, it))?;
                let is_required = registry.staff_need_second_factor(&actor)?;
                let words = if is_required {
                    "staff need a second factor"
                } else {
                    "a second factor is optional"
                };
                shown::each(context, [Ok(json!({ "required": is_required }))], |_| words.to_owned())
                    .map(drop)
            }
        }
    }
}

fn line(user: &User) -> String {
    let User { role, state, name, email, .. } = user;
    let employer = user.registrant_name.as_deref().unwrap_or_default();
    let others = if user.shared { " and others" } else { "" };
    format!("{role:<13}  {state:<8}  {name} <{email}>  {employer}{others}")
}

fn print_link(context: &Context, registry: &Registry, link: &Link) -> anyhow::Result<()> {
    let server = registry.public_address()?;
    let address = server.unwrap_or_else(|| format!("http://{DEFAULT_ADDRESS}")) + &link.path();
    let mut answer = json!(link.user);
    (answer["link"], answer["expires_at"]) = (json!(address), json!(link.expires_at));
    shown::each(context, [Ok(answer)], |_| address.clone())?;
    if !context.json {
        if link.is_offer {
            crate::output::tell(
                "This address has an account. Its user signs in, and opens the link to accept.",
            );
        }
        crate::output::tell(&format!("The link works once, until {:.0}.", link.expires_at));
    }
    Ok(())
}
