//! The options that say which catalogues to ask, and how.

use std::collections::HashSet;
use std::path::Path;
use std::time::Duration;

use bookland_id::Number;
use bookland_lookup::{Finder, Settings, Source};

use crate::output::{counted, tell};

const KEY_VARIABLE: &str = "BOOKLAND_GOOGLE_KEY";

#[derive(clap::Args)]
#[command(next_help_heading = "Looking up")]
pub struct Sources {
    /// openlibrary, dnb, loc, k10plus, bnf, google, the address of an SRU catalogue or a Bookland, or a file; several are asked in turn [default: openlibrary]
    #[arg(long, value_name = "NAME|URL|FILE")]
    source: Vec<Source>,

    /// Your email address or site, which is sent to the catalogues so that they can reach you
    #[arg(long, value_name = "TEXT", env = "BOOKLAND_CONTACT")]
    contact: Option<String>,

    /// Requests a second to each catalogue; a public one's own limit is never passed [default: 1]
    #[arg(long, value_name = "N", value_parser = rate)]
    rate: Option<f64>,

    /// How long one request may take [default: 20]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(1..=600))]
    timeout: Option<u64>,

    /// Ask again, though an answer is kept from an earlier run
    #[arg(long)]
    refresh: bool,
}

fn rate(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|it| (0.02..=1e4).contains(it))
        .ok_or("give a number from 0.02 to 10000")
}

/// For a command that looks things up only with a flag.
pub fn only_with(flag: &'static str) -> clap::ArgGroup {
    clap::ArgGroup::new("asking")
        .args(["source", "rate", "timeout", "refresh"])
        .multiple(true)
        .requires(flag)
}

impl Sources {
    pub fn finder(
        &self,
        wanted: Option<HashSet<Number>>,
        editions: bool,
    ) -> anyhow::Result<Finder> {
        let mut settings = Settings::default();
        // As an argument, the key would show in the list of processes.
        settings.google_key = std::env::var(KEY_VARIABLE).ok().filter(|key| !key.is_empty());
        anyhow::ensure!(
            self.may_be_kept() || settings.google_key.is_some(),
            "Google Books needs a key of your own; put it in {KEY_VARIABLE}"
        );
        (settings.contact, settings.rate, settings.refresh) =
            (self.contact.clone(), self.rate, self.refresh);
        settings.timeout = self.timeout.map_or(settings.timeout, Duration::from_secs);
        settings.cache = bookland_lookup::usual_cache();
        (settings.wanted, settings.editions) = (wanted, editions);
        let sources =
            if self.source.is_empty() { vec![Source::default()] } else { self.source.clone() };
        Ok(Finder::new(sources, settings)?)
    }

    pub fn may_be_kept(&self) -> bool {
        self.source.iter().all(Source::may_be_kept)
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.source.iter().filter_map(Source::path)
    }
}

/// Gives the sources their credit, and says whether any look-up failed.
pub fn tell_end(finder: &Finder) -> bool {
    finder.credits().iter().for_each(|credit| tell(credit));
    let told = finder.failures().map(|(count, cause)| {
        tell(&format!(
            "warning: {} failed, and running this again will retry; the first: {cause}",
            counted(count, "look-up")
        ));
    });
    told.is_some()
}
