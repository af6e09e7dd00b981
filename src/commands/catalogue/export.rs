use std::io::{self, Write};
use std::path::PathBuf;

use bookland_formats::catalogue::ExportFormat;
use bookland_id::{Block, Scheme};
use bookland_record::Recipient;
use bookland_registry::{Actor, Export, ExportSummary, RegistrantId, Shortfall};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use jiff::Timestamp;

use super::shown;
use crate::commands::agency::report;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{self, counted, printable};

/// Write the register as ONIX, MARC, a spreadsheet, a Crossref deposit or KBART
///
/// The format `registration` is ONIX 3.0 with only what an ISBN agency registers. It lists the
/// records that fall short of the minimum, and exits with 1 if there are any. So do `--for`,
/// `crossref` and `kbart`, with the records that lack something for their recipient.
///
/// The format `global-register` is an agency's list of prefixes and their holders, as CSV or, if
/// the file's name ends in .xlsx, as a workbook.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bookland export --format onix3.0 -o register.xml
  bookland export --for google -o google.xml
  bookland export --format xlsx --imprint \"Example Poets\" -o poets.xlsx
  bookland export --format onix3.1 --changed-since 2027-03-01 -o delta.xml")]
pub struct Args {
    /// What to write
    #[arg(long, ignore_case = true, value_parser = formats(), required_unless_present = "recipient")]
    format: Option<Format>,
    /// Write the forms that this recipient takes, as it wants them
    #[arg(long = "for", value_name = "RECIPIENT", ignore_case = true, value_parser = shown::recipients())]
    recipient: Option<Recipient>,
    /// Move or drop what a feed sent that breaks EDItEUR's strict rules; --for does so too
    #[arg(long)]
    strict: bool,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// Only the numbers under this prefix
    #[arg(long, value_name = "PREFIX")]
    block: Option<Block>,
    /// Only this imprint's records
    #[arg(long, value_name = "NAME")]
    imprint: Option<String>,
    /// Only what has changed since this day or time, with deletions in ONIX and MARC
    #[arg(long, value_name = "WHEN", value_parser = bookland_registry::read_moment)]
    changed_since: Option<Timestamp>,
    /// Only this registrant's records
    #[arg(long, value_name = "ID")]
    registrant: Option<RegistrantId>,
    /// For the Global Register: isbn, or ismn for music
    #[arg(long)]
    scheme: Option<Scheme>,
}

#[derive(Clone, Copy)]
enum Format {
    Records(ExportFormat),
    GlobalRegister,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    let words = ExportFormat::ALL.iter().map(|format| format.word());
    PossibleValuesParser::new(words.chain(["global-register"]))
        .map(|word| word.parse().map_or(Format::GlobalRegister, Format::Records))
}

impl Args {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let registry = context.open_registry()?;
        let usual = self.recipient.map(|it| Format::Records(ExportFormat::usual_for(it)));
        let Some(Format::Records(format)) = self.format.or(usual) else {
            let part = self.block.is_some() || self.imprint.is_some() || self.registrant.is_some();
            let part =
                part || self.changed_since.is_some() || self.recipient.is_some() || self.strict;
            anyhow::ensure!(
                !part,
                "the Global Register file is always whole; only --scheme applies"
            );
            let scheme = self.scheme.unwrap_or(Scheme::Isbn);
            return report::table(&self.output, |format, out| {
                registry.write_global_register(&Actor::operator(), scheme, format, out)
            });
        };
        anyhow::ensure!(self.scheme.is_none(), "--scheme is for the format global-register");
        report::require_fitting_name(&self.output, format == ExportFormat::Xlsx)?;
        let mut export = Export::new(format);
        export.block = self.block;
        export.imprint = self.imprint;
        export.changed_since = self.changed_since;
        export.registrant = self.registrant;
        (export.recipient, export.is_strict) = (self.recipient, self.strict);

        let mut list: Box<dyn Write> = match output::is_standard_stream(&self.output) {
            true => Box::new(io::stderr()),
            false => Box::new(output::stdout()),
        };
        let (mut listed, mut falls_short) = (Ok(()), false);
        let summary = output::write_whole(&self.output, |out| {
            Ok(registry.export(&Actor::operator(), &export, out, |shortfall| {
                falls_short |= shortfall.is_serious();
                if listed.is_ok() {
                    listed = print(context, &mut list, &shortfall);
                }
            })?)
        })?;
        output::unless_closed(listed.and_then(|()| list.flush()))?;
        summarise(&summary, format);
        Ok(Outcome::from_problems(
            falls_short || format == ExportFormat::Crossref && summary.records == 0,
        ))
    }
}

fn print(context: &Context, out: &mut impl Write, shortfall: &Shortfall) -> io::Result<()> {
    if context.json {
        return output::json_line(out, shortfall);
    }
    let lacks: Vec<_> = shortfall.missing.iter().map(|lack| lack.word()).collect();
    let dropped = shortfall.dropped.join(", ");
    let problems = [
        shortfall.left_out.as_ref().map(|why| format!("left out: {why}")),
        (!lacks.is_empty() && shortfall.left_out.is_none())
            .then(|| format!("lacks {}", lacks.join(", "))),
        (!shortfall.wants.is_empty()).then(|| shown::wants(&shortfall.wants)),
        (!dropped.is_empty())
            .then(|| format!("against the rules as its feed sent it, and left out: {dropped}")),
    ];
    let problem = problems.into_iter().flatten().collect::<Vec<_>>().join("] [");
    let title = shortfall.title.as_deref().unwrap_or("(no title)");
    writeln!(out, "{:<17}  {}", shortfall.display, printable(&format!("{title}  [{problem}]")))
}

fn summarise(summary: &ExportSummary, format: ExportFormat) {
    crate::registry::warn(&summary.warnings);
    let unlinked = match format {
        ExportFormat::Crossref => "left out with no DOI",
        _ => "left out with no landing page or DOI",
    };
    let counts = [
        (summary.incomplete, "of them with less than the minimum metadata"),
        (summary.deletions, "deleted"),
        (summary.retired, "left out as void or withdrawn"),
        (summary.untitled, "left out with no title yet"),
        (summary.unlinked, unlinked),
    ];
    let counts = counts.into_iter().filter(|(count, _)| *count > 0);
    let counts: String = counts.map(|(count, what)| format!(", {count} {what}")).collect();
    let records = counted(summary.records, "record");
    output::tell(&format!("{records} as {}{counts}", format.label()));
}
