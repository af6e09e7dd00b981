//! `bookland show`

use std::io::{self, Write};

use bookland_audit::{Description, Row};
use bookland_id::{Diagnoser, Kind, Ranges, Status};

use super::values;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{json_line, printable, stdout};

const SUGGESTIONS_SHOWN: usize = 5;

/// Say what each value is: its parts, its other forms, or what is wrong with it
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bookland show 978-0-306-40615-7\n  \
                        bookland show --json \"ISSN 1670-620X\" 9.78043902348e+12")]
pub struct Show {
    /// Identifiers, written in any way; - reads one from each line of standard input
    #[arg(required = true, value_name = "VALUE")]
    values: Vec<String>,

    /// Read the values as this kind, and find any other kind suspect
    #[arg(long, value_parser = values::kinds(), ignore_case = true)]
    kind: Option<Kind>,
}

impl Show {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let ranges = context.ranges()?;
        let diagnoser = Diagnoser::new(ranges).expecting(self.kind);
        let (mut out, mut problems, mut gap) = (stdout(), false, "");
        values::for_each(&self.values, |value, line| {
            if line.is_some() && value.trim().is_empty() {
                return Ok(());
            }
            let finding = diagnoser.diagnose(value);
            problems |= finding.status() != Status::Valid;
            let described = Description::new(finding, ranges);
            if context.json {
                json_line(&mut out, &described)?;
            } else {
                write!(out, "{}", std::mem::replace(&mut gap, "\n"))?;
                describe(&mut out, described, ranges)?;
            }
            Ok(())
        })?;
        out.flush()?;
        Ok(Outcome::from_problems(problems))
    }
}

fn describe(out: &mut impl Write, described: Description, ranges: Ranges<'_>) -> io::Result<()> {
    let Description { finding, parts, forms, .. } = described;
    let (text, status) = (finding.text(), finding.status());
    let heading = match finding.kind().zip(finding.display()) {
        Some((kind, shown)) if status == Status::Repairable => {
            format!("{text}: {status}; it is {} {shown}", kind.label())
        }
        Some((kind, shown)) => format!("{} {shown}: {status}", kind.label()),
        None => format!("{text}: {status}"),
    };
    writeln!(out, "{}", printable(&heading))?;

    let mut rows: Vec<Row> =
        finding.notes().into_iter().map(|note| (note.code.as_str(), note.message)).collect();
    let suggestions = finding.suggestions();
    for (rank, id) in suggestions.iter().take(SUGGESTIONS_SHOWN).enumerate() {
        rows.push((if rank == 0 { "perhaps" } else { "" }, id.display_with(ranges).to_string()));
    }
    if let Some(more @ 1..) = suggestions.len().checked_sub(SUGGESTIONS_SHOWN) {
        rows.push(("", format!("and {more} more, which --json lists")));
    }
    rows.extend(finding.qualifier().map(|qualifier| ("qualifier", qualifier.to_owned())));
    rows.extend(finding.addon().map(|addon| ("add-on", addon.into())));
    rows.extend(parts.into_iter().chain(forms));
    let width = rows.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    rows.iter().try_for_each(|(name, value)| {
        writeln!(out, "  {:width$}  {}", name.replace('_', " "), printable(value))
    })
}
