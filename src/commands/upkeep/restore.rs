use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::Context as _;
use bookland_registry::upkeep::{Existing, WriteBackup, restore};
use bookland_registry::{Actor, Location};
use jiff::Timestamp;

use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{self, tell};

/// Make a registry from a backup, in SQLite or PostgreSQL
#[derive(clap::Args)]
#[command(
    after_help = "The restored registry issues nothing until `bookland resume` has said how \
far each block and range had got. A registry too damaged to read cannot be replaced: move it aside
first, and its -wal file with it, as in `mv bookland.db* damaged/`.

Examples:
  bookland restore monday.backup
  bookland restore monday.backup --registry postgres://localhost/isbn"
)]
pub struct Args {
    /// A file that `backup` wrote
    file: PathBuf,
    /// Replace the registry that is there, after keeping a backup of it
    #[arg(long)]
    replace: bool,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let cannot = || format!("cannot restore {}", self.file.display());
        let input: Box<dyn Read> = match output::is_standard_stream(&self.file) {
            true => Box::new(io::stdin()),
            false => Box::new(File::open(&self.file).with_context(cannot)?),
        };
        let location = context.location()?;
        let mut keep = |write: WriteBackup<'_>| {
            let name = match &location {
                Location::File(path) => path.display().to_string(),
                _ => "bookland".to_owned(),
            };
            let name = format!("{name}.replaced-{}.backup", Timestamp::now().as_microsecond());
            output::write_private(Path::new(&name), |out| Ok(write(out)?))
                .map_err(|error| io::Error::other(format!("{error:#}")))?;
            tell(&format!("The registry as it was is kept in {name}."));
            Ok(())
        };
        let existing = if self.replace { Existing::Replace(&mut keep) } else { Existing::Refuse };
        let copied = restore(&location, context.ranges()?, &Actor::operator(), input, existing)
            .with_context(cannot)?;
        if context.json {
            output::json_line(&mut io::stdout(), &copied)?;
        }
        let (taken_at, numbers) = (copied.taken_at, copied.numbers);
        tell(&format!("{location} is restored as it stood at {taken_at:.0}: numbers {numbers}."));
        tell(
            "It does not know what was issued after that, and issues nothing until you have said.",
        );
        tell("Next: bookland resume");
        Ok(Outcome::Clean)
    }
}
