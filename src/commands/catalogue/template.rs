use std::path::PathBuf;

use bookland_formats::catalogue::{write_csv_template, write_xlsx_template};

use crate::outcome::Outcome;
use crate::output;

/// Write an empty spreadsheet to fill in and import
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland template -o titles.xlsx
  bookland template -o titles.csv")]
pub struct Args {
    /// A .xlsx or .csv file, or - for CSV on standard output
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
}

impl Args {
    pub fn run(self) -> anyhow::Result<Outcome> {
        let ends_in = |ending| output::has_extension(&self.output, ending);
        anyhow::ensure!(
            ends_in("xlsx") || ends_in("csv") || output::is_standard_stream(&self.output),
            "cannot tell what to write as {}; end its name with .xlsx or .csv",
            self.output.display()
        );
        output::write_whole(&self.output, |out| match ends_in("xlsx") {
            true => Ok(write_xlsx_template(out)?),
            false => Ok(write_csv_template(out)?),
        })?;
        Ok(Outcome::Clean)
    }
}
