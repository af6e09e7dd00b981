//! Reports as CSV or XLSX.

use std::io::Write;
use std::path::{Path, PathBuf};

use bookland_registry::Actor;
use bookland_registry::agency::{Period, StatisticsQuery, TableFormat};
use jiff::civil::Date;

use super::sheet::{counted, list};
use crate::commands::files::reading::is_same_file;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{self, tell};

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
                table(context, &path, |as_, out| registry.write_statistics(&actor, query, as_, out))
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
    context: &Context,
    path: &Path,
    write: impl FnOnce(TableFormat, &mut (dyn Write + Send)) -> bookland_registry::Result<u64>,
) -> anyhow::Result<Outcome> {
    spare_the_registry(context, path)?;
    let extension = path.extension().and_then(|extension| extension.to_str());
    let format = extension.and_then(|it| it.parse().ok()).unwrap_or(TableFormat::Csv);
    let rows = output::write_whole(path, |out| Ok(write(format, out)?))?;
    written(context, path, rows, "row")
}

pub fn spare_the_registry(context: &Context, output: &Path) -> anyhow::Result<()> {
    anyhow::ensure!(
        !is_same_file(context.registry.as_ref(), output),
        "{} is the registry itself; name another file to write",
        output.display()
    );
    Ok(())
}

/// Says what went into a file, unless the file is standard output.
pub fn written(context: &Context, path: &Path, count: u64, noun: &str) -> anyhow::Result<Outcome> {
    if output::is_standard_stream(path) {
        return Ok(Outcome::Clean);
    }
    tell(&format!("{} written to {}", counted(count, noun), path.display()));
    let summary = serde_json::json!({ "file": path.to_string_lossy(), format!("{noun}s"): count });
    list(context, context.json.then_some(summary), |_| String::new())
}
