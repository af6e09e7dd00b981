use std::io;
use std::path::PathBuf;

use bookland_registry::Actor;

use crate::context::Context;
use crate::outcome::Outcome;
use crate::output;

/// Copy the whole registry to one file, even while a server uses it
#[derive(clap::Args)]
#[command(
    after_help = "The file restores into SQLite or PostgreSQL. It holds password hashes and \
addresses, so only its owner can read it.

Examples:
  bookland backup -o monday.backup"
)]
pub struct Args {
    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let registry = context.open_registry()?;
        let copied = output::write_private(&self.output, |out| {
            Ok(registry.backup(&Actor::operator(), out)?)
        })?;
        if context.json && !output::is_standard_stream(&self.output) {
            output::json_line(&mut io::stdout(), &copied)?;
        }
        output::tell(&format!("{}: numbers {}", self.output.display(), copied.numbers));
        Ok(Outcome::Clean)
    }
}
