//! Reports as CSV or XLSX.

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};

use bookland_registry::Actor;
use bookland_registry::agency::{Period, StatisticsQuery, TableFormat};
use jiff::civil::Date;

use super::sheet::list;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{self, counted, tell};

/// Count an agency's blocks by size, and its numbers by form and language
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland statistics --by month --from 2027-01-01
  bookland statistics -o statistics.xlsx")]
pub struct Statistics {
    /// year, quarter or month
    #[arg(long, value_name = "PERIOD", default_value_t)]
    by: Period,
    /// The first day to count
    #[arg(long, value_name = "DATE")]
    from: Option<Date>,
    /// The last day to count
    #[arg(long, value_name = "DATE")]
    to: Option<Date>,
    /// A .csv or .xlsx file
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

impl Statistics {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let query = StatisticsQuery { period: self.by, from: self.from, to: self.to };
        match self.output {
            Some(path) => {
                table(&path, |format, out| registry.write_statistics(&actor, query, format, out))
            }
            None => list(context, registry.statistics(&actor, query)?, |it| {
                let scheme = it.scheme.label();
                format!(
                    "{}  {scheme}  {:<21}  {:<17}  {}",
                    it.period, it.measure, it.value, it.count
                )
            }),
        }
    }
}

/// Writes a table whole, as a workbook if the file's name ends in `.xlsx` and else as CSV.
pub fn table(
    path: &Path,
    write: impl FnOnce(TableFormat, &mut (dyn Write + Send)) -> bookland_registry::Result<u64>,
) -> anyhow::Result<Outcome> {
    let is_workbook = output::has_extension(path, "xlsx");
    require_fitting_name(path, is_workbook)?;
    let format = if is_workbook { TableFormat::Xlsx } else { TableFormat::Csv };
    let rows = output::write_whole(path, |out| Ok(write(format, out)?))?;
    written(path, rows, "row")
}

/// Refuses a name that would send the file to a program that cannot open it.
pub fn require_fitting_name(path: &Path, is_workbook: bool) -> anyhow::Result<()> {
    let misleading = ["xls", "ods", "pdf", if is_workbook { "csv" } else { "xlsx" }];
    let Some(ending) = misleading.iter().find(|it| output::has_extension(path, it)) else {
        return Ok(());
    };
    anyhow::bail!(
        "{} would not be the .{ending} file that its name says; a table is written as .csv or \
         .xlsx, ONIX as .xml, and MARC as .mrc or .xml",
        path.display()
    )
}

/// Says what went into a file, unless the file is standard output.
pub fn written(path: &Path, count: impl Display, noun: &str) -> anyhow::Result<Outcome> {
    if !output::is_standard_stream(path) {
        tell(&format!("{} written to {}", counted(count, noun), path.display()));
    }
    Ok(Outcome::Clean)
}
