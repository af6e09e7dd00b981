use bookland_record::Country;
use bookland_registry::{Actor, Profile, RegistryKind};

use super::shown;
use crate::context::Context;
use crate::outcome::Outcome;

/// Create a registry for a publisher or an agency
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("owner").required(true))]
#[command(after_help = "Examples:
  bookland init --publisher \"Example Press\" --country GB
  bookland init --agency \"Example Agency\" --country FI --registry postgres://localhost/isbn")]
pub struct Args {
    /// The publisher whose own registry this is
    #[arg(long, value_name = "NAME", group = "owner")]
    publisher: Option<String>,
    /// The agency whose registry this is
    #[arg(long, value_name = "NAME", group = "owner")]
    agency: Option<String>,
    /// Where it is based, as a code or a name
    #[arg(long, value_name = "CC")]
    country: Country,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (kind, name, next) = match (self.publisher, self.agency) {
            (Some(name), _) => (RegistryKind::Publisher, name, "block add PREFIX"),
            (None, name) => {
                (RegistryKind::Agency, name.unwrap_or_default(), "range add FIRST..LAST")
            }
        };
        let profile = Profile { kind, name, country: self.country };
        let registry = context.open_or_create_registry()?;
        registry.set_up(&Actor::operator(), &profile)?;
        shown::each(context, [Ok(profile)], |profile| {
            let location = registry.location();
            format!("{location} is the registry of {}. Next: bookland {next}", profile.name)
        })?;
        Ok(Outcome::Clean)
    }
}
