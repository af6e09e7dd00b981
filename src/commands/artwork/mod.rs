//! Commands that draw and read barcodes.

use clap::Subcommand;

use crate::context::Context;
use crate::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self, _context: &Context) -> anyhow::Result<Outcome> {
        match self {}
    }
}
