//! `bookland convert`

use std::io::Write;

use bookland_id::{ConvertError, Converted, Diagnoser, Finding, Form, Kind, Status, TagOptions};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::Serialize;

use super::values;
use crate::context::Context;
use crate::outcome::Outcome;
use crate::output::{json_line, stdout, tell};

/// Write identifiers in another form, one line out for each line in
///
/// A value that cannot be converted gives an empty line, and its reason on standard error.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  bookland convert --to isbn13 0-306-40615-2\n  \
                        bookland convert --to hyphenated < isbns.txt\n  \
                        bookland convert --to sgtin-96 --serial 6789 9780306406157")]
pub struct Convert {
    /// The form to write
    #[arg(long, value_name = "FORM", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(Form::ALL.iter().map(|form| form.as_str()))
        .try_map(|name| name.parse::<Form>()))]
    to: Form,

    /// Identifiers, written in any way [default: the lines of standard input]
    #[arg(value_name = "VALUE")]
    values: Vec<String>,

    /// Read the values as this kind, and find any other kind suspect
    #[arg(long, value_parser = values::kinds(), ignore_case = true)]
    kind: Option<Kind>,

    /// The serial of one copy, for the SGTIN forms, element strings and Digital Links
    #[arg(long)]
    serial: Option<String>,

    /// An RFID tag's filter value [default: the value's own, or 1 for an item sold at the till]
    #[arg(long, value_name = "0-7", value_parser = clap::value_parser!(u8).range(0..=7))]
    filter: Option<u8>,

    /// The digits in the GS1 company prefix; an ISBN or ISMN needs none
    #[arg(long, value_name = "6-12", value_parser = clap::value_parser!(u8).range(6..=12))]
    company_prefix_length: Option<u8>,
}

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    finding: Finding<'a>,
    converted: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

impl Convert {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let diagnoser = Diagnoser::new(context.ranges()?).expecting(self.kind);
        let mut options = TagOptions::default();
        options.serial = self.serial.as_deref();
        options.filter = self.filter;
        options.company_prefix_len = self.company_prefix_length;
        let (mut out, mut problems, mut of_options) = (stdout(), false, OptionFaults::default());
        values::for_each(&self.values, |value, line| {
            let finding = diagnoser.diagnose(value);
            let result = finding.convert_with(self.to, options);
            let is_blank = line.is_some() && value.trim().is_empty();
            if let Some(complaint) = (!is_blank).then(|| complaint(&finding, &result)).flatten() {
                problems = true;
                let place = line.map(|line| format!("line {line}: ")).unwrap_or_default();
                match result.err().filter(|error| is_about_options(*error)) {
                    Some(error) => of_options.add(error, place + &complaint),
                    None => tell(&(place + &complaint)),
                }
            }
            match result {
                _ if context.json => {
                    let (converted, error) = (result.ok(), result.err());
                    let converted = converted.map(|text| text.to_string());
                    json_line(
                        &mut out,
                        &Line { finding, converted, error: error.map(|error| error.to_string()) },
                    )?;
                }
                Ok(converted) => writeln!(out, "{converted}")?,
                Err(_) => writeln!(out)?,
            }
            Ok(())
        })?;
        out.flush()?;
        of_options.tell();
        Ok(Outcome::from_problems(problems))
    }
}

/// Whether an option is at fault, so that most values will fail in the same way.
fn is_about_options(error: ConvertError) -> bool {
    use ConvertError::{NoCompanyPrefix, NoSerial, SerialTooRich, TagOption};
    matches!(error, NoSerial | TagOption | SerialTooRich | NoCompanyPrefix)
}

/// Each such fault, with its first complaint and the count of later ones.
#[derive(Default)]
struct OptionFaults(Vec<(ConvertError, String, u64)>);

impl OptionFaults {
    fn add(&mut self, error: ConvertError, complaint: String) {
        match self.0.iter_mut().find(|(known, ..)| *known == error) {
            Some((.., more)) => *more += 1,
            None => self.0.push((error, complaint, 0)),
        }
    }

    fn tell(self) {
        for (_, first, more) in self.0 {
            match more {
                0 => tell(&first),
                more => tell(&format!("{first} The same goes for {more} more.")),
            }
        }
    }
}

fn complaint(
    finding: &Finding<'_>,
    result: &Result<Converted<'_>, ConvertError>,
) -> Option<String> {
    let text = finding.text();
    Some(match (result, finding.status()) {
        (Ok(_), Status::Valid) => return None,
        (Ok(_), Status::Repairable) => {
            let notes: Vec<_> = finding.notes().into_iter().map(|note| note.message).collect();
            format!("{text:?} was mended. {}", notes.join(" "))
        }
        (Ok(_) | Err(ConvertError::Invalid | ConvertError::UnassignedRange), _) => {
            finding.rejection().to_string()
        }
        (Err(error), _) => {
            let advice = match error {
                ConvertError::NoSerial => "; give it with --serial",
                ConvertError::NoCompanyPrefix => "; give it with --company-prefix-length",
                ConvertError::SerialTooRich => "; use --to sgtin-198",
                _ => "",
            };
            format!("{text:?} cannot be converted: {error}{advice}.")
        }
    })
}
