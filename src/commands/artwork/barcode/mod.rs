//! `bookland barcode`.

mod settings;

use std::path::PathBuf;

use anyhow::Context as _;
use bookland_barcode::{Format, Symbol, render};

use self::settings::{Content, Size, one_of};
use crate::context::Context;
use crate::outcome::{Outcome, refused};
use crate::output;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bookland barcode 978-0-571-24232-0 -o cover.pdf")]
pub struct Args {
    /// The number
    value: String,

    /// A .pdf, .eps, .svg or .png file
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// The format, where OUT does not show it
    #[arg(long, ignore_case = true, value_parser = one_of(Format::ALL, Format::name))]
    format: Option<Format>,

    #[command(flatten)]
    content: Content,
    #[command(flatten)]
    size: Size,
}

impl Args {
    pub fn run(self, _context: &Context) -> anyhow::Result<Outcome> {
        let format = self.format.or_else(|| self.output.extension()?.to_str()?.parse().ok());
        let format = format.context("name the file .pdf, .eps, .svg or .png, or give --format")?;
        let symbol = self.value.parse::<Symbol>().and_then(|symbol| self.content.apply(symbol));
        let options = self.size.options(bookland_id::Ranges::BUNDLED);
        let artwork = render(&symbol.map_err(refused)?, format, &options).map_err(refused)?;
        output::write_whole(&self.output, |out| Ok(out.write_all(&artwork.bytes)?))?;
        artwork.notes.iter().for_each(|note| eprintln!("note: {note}"));
        Ok(Outcome::Clean)
    }
}
