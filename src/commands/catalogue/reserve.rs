use bookland_id::{Block, Scheme};
use bookland_registry::{Actor, RegistrantId, RequestKey, Reservation};

use super::shown;
use crate::context::Context;
use crate::outcome::Outcome;

/// Take numbers ahead of their titles; they count as used
#[derive(clap::Args)]
#[command(after_help = "Give one its title later with `bookland assign --number`.

Examples:
  bookland reserve 5")]
pub struct Args {
    /// How many
    count: usize,
    /// The block to draw on
    #[arg(long, value_name = "PREFIX")]
    block: Option<Block>,
    /// isbn or ismn, where the block does not tell
    #[arg(long)]
    scheme: Option<Scheme>,
    /// Draw on this imprint's blocks first
    #[arg(long, value_name = "NAME")]
    imprint: Option<String>,
    /// A name for this request; sent again, it gives the same answer and uses no further number
    #[arg(long)]
    key: Option<RequestKey>,
    /// In an agency's registry, on whose behalf
    #[arg(long, value_name = "ID")]
    registrant: Option<RegistrantId>,
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let mut reservation = Reservation::default();
        reservation.count = self.count;
        reservation.block = self.block;
        reservation.scheme = self.scheme;
        reservation.imprint = self.imprint.unwrap_or_default();
        reservation.key = self.key;
        reservation.registrant = self.registrant;
        let reserved = context.open_registry()?.reserve(&Actor::operator(), &reservation)?;
        shown::assigned(context, &reserved)?;
        Ok(Outcome::Clean)
    }
}
