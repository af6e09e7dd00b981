//! Commands that draw and read barcodes.

mod barcode;
mod scan;

use clap::Subcommand;

use crate::context::Context;
use crate::outcome::Outcome;

#[derive(Subcommand)]
pub enum Command {
    /// Draw a print-ready barcode for an ISBN, ISMN, ISSN or GTIN-13
    Barcode(Box<barcode::Args>),
    /// Read the barcodes in scans or photographs of covers
    Scan(scan::Args),
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        match self {
            Self::Barcode(args) => args.run(context),
            Self::Scan(args) => args.run(context),
        }
    }
}
