//! Checking, mending, annotating and matching whole files. Nothing of it is kept.

mod api;
mod matching;
mod pages;

use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use bookland_audit::{
    Accept, Choices, Observer, Options, Report, ReportFormat, Summary, TableFormat,
};
use bookland_formats::Error;
use bookland_formats::input::Format;
use bookland_id::{Form, Kind};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use crate::kit::{Reply, Result, Routes, Upload, Visit, t};

const XLSX: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
/// A file that takes longer has its turn taken away.
const PATIENCE: Duration = Duration::from_secs(120);
/// How many times the upload limit a packed file may unpack to.
const MAX_GROWTH: u64 = 25;

pub(super) fn routes(routes: &mut Routes) {
    pages::routes(routes);
    api::routes(routes);
    matching::routes(routes);
}

/// Counts what is written, and fails past a limit.
struct Capped<'a> {
    out: &'a mut dyn Write,
    room: u64,
    is_full: bool,
}

impl Write for Capped<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_full |= bytes.len() as u64 > self.room;
        if self.is_full {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let written = self.out.write(bytes)?;
        self.room -= written as u64;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
struct FileQuery {
    /// A table's column, by heading or letter. Otherwise they are detected.
    column: Vec<String>,
    /// One sheet of a workbook.
    sheet: Option<String>,
    /// What every value should be, such as `issn`.
    #[param(value_type = Option<String>)]
    kind: Option<Kind>,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
enum Accepted {
    Likely,
}

#[derive(Deserialize, IntoParams)]
struct MendQuery {
    /// A form in which to write the good values too, such as `hyphenated`.
    #[param(value_type = Option<String>)]
    to: Option<Form>,
    /// With `likely`, those readings are written too.
    #[param(inline)]
    accept: Option<Accepted>,
    /// What else to do to MARC.
    #[param(inline)]
    #[serde(default)]
    tidy: Vec<TidyStep>,
}

#[derive(PartialEq, Deserialize, ToSchema)]
#[serde(rename_all = "kebab-case")]
enum TidyStep {
    MoveInvalid,
    SplitQualifiers,
    AddIsbn13,
}

/// What to write of a file besides hearing its findings.
enum Job<'a> {
    Check,
    Fix(&'a mut dyn Write),
    Annotate(TableFormat, &'a mut dyn Write),
}

/// The catalogue that was sent. A report may have come with it.
fn catalogue(visit: &Visit) -> Result<&Upload> {
    let sent = visit.uploads()?.iter().rfind(|upload| upload.part != "report");
    sent.ok_or_else(|| visit.refuse("file", t!(visit, "field-file-needed")))
}

/// Runs `write` against a limit on what it writes.
fn capped<T>(
    visit: &Visit,
    out: &mut dyn Write,
    write: impl FnOnce(&mut dyn Write) -> bookland_formats::Result<T>,
) -> Result<T> {
    let mut out = Capped { out, room: visit.max_upload() * MAX_GROWTH, is_full: false };
    write(&mut out).map_err(|error| match out.is_full {
        true => visit.refuse("file", t!(visit, "file-unpacks-too-large")),
        false => error.into(),
    })
}

/// Checks the visit's file, and does the job with it.
fn audit(visit: &Visit, job: Job<'_>, observer: Observer) -> Result<Summary> {
    let mut options = Options::default();
    (options.ranges, options.describes) = (visit.ranges(), true);
    let (FileQuery { column, sheet, kind }, MendQuery { to, accept, tidy }) =
        (visit.parameters()?, visit.parameters()?);
    (options.columns, options.sheet, options.kind, options.form) = (column, sheet, kind, to);
    options.accept = accept.map_or(Accept::Certain, |Accepted::Likely| Accept::Likely);
    options.tidy.move_invalid = tidy.contains(&TidyStep::MoveInvalid);
    options.tidy.split_qualifiers = tidy.contains(&TidyStep::SplitQualifiers);
    options.tidy.add_isbn13 = tidy.contains(&TidyStep::AddIsbn13);
    let (input, start, mut seen) = (catalogue(visit)?.input()?, Instant::now(), 0_u64);
    if let Some(report) = visit.upload_named("report") {
        let choices = Choices::read(report.input()?, input.name(), options.ranges);
        options.choices = choices.map_err(|error| visit.refuse("report", error))?;
    }
    let watched: Observer = &mut |event| {
        seen += 1;
        if seen.is_multiple_of(4096) && start.elapsed() > PATIENCE {
            return Err(Error::limit(t!(visit, "file-too-slow")));
        }
        observer(event)
    };
    match job {
        Job::Check => Ok(bookland_audit::check(input, &options, watched)?),
        Job::Fix(out) => {
            capped(visit, out, |out| bookland_audit::fix(input, &options, out, watched))
        }
        Job::Annotate(format, out) => capped(visit, out, |out| {
            bookland_audit::annotate(input, &options, (format, out), None, watched)
        }),
    }
}

/// `stock.csv.gz` gives `stock-mended.csv`, or with an ending `stock-report.xlsx`. A zipped file
/// has the ending that it had in its archive.
fn output_name(visit: &Visit, mark: &str, ending: Option<&str>) -> Result<String> {
    let upload = catalogue(visit)?;
    let name = unpacked(&upload.name);
    let input = upload.input()?;
    let own = input.name_in_archive().map_or(name, unpacked).extension().and_then(|it| it.to_str());
    let own = own.filter(|it| it.len() <= 8 && it.bytes().all(|byte| byte.is_ascii_alphanumeric()));
    let stem = name.file_stem().unwrap_or_default().to_string_lossy();
    Ok(match ending.or(own) {
        Some(ending) => format!("{stem}-{mark}.{ending}"),
        None => format!("{stem}-{mark}"),
    })
}

fn unpacked(mut name: &str) -> &Path {
    while let Some((rest, _)) =
        name.rsplit_once('.').filter(|(_, it)| ["gz", "zip"].contains(&&*it.to_lowercase()))
    {
        name = rest;
    }
    Path::new(name)
}

fn mended_file(visit: &Visit) -> Result {
    let reply = Reply::spooled("application/octet-stream", |out| {
        let counts = audit(visit, Job::Fix(out), &mut |_| Ok(()))?.counts;
        visit.add_header("bookland-mended", (counts.mended + counts.accepted).to_string());
        visit.add_header("bookland-tidied", counts.tidied().to_string());
        visit.add_header("bookland-likely", counts.likely.to_string());
        visit.add_header("bookland-problems", counts.problems().to_string());
        Ok(())
    })?;
    Ok(reply.download(&output_name(visit, "mended", None)?))
}

fn media_type(format: TableFormat) -> (&'static str, &'static str) {
    if format == TableFormat::Csv { ("text/csv", "csv") } else { (XLSX, "xlsx") }
}

/// Unless a format is named, delimited text stays as it is and anything else becomes a workbook.
fn annotated_file(visit: &Visit, format: Option<TableFormat>) -> Result {
    let is_text = catalogue(visit)?.input()?.format() == Format::Text;
    let format = format.unwrap_or(if is_text { TableFormat::Csv } else { TableFormat::Xlsx });
    let (media_type, ending) = media_type(format);
    let reply = Reply::spooled(media_type, |out| {
        let counts = audit(visit, Job::Annotate(format, out), &mut |_| Ok(()))?.counts;
        visit.add_header("bookland-problems", counts.problems().to_string());
        Ok(())
    })?;
    let ending = Some(ending).filter(|_| !is_text || format != TableFormat::Csv);
    Ok(reply.download(&output_name(visit, "annotated", ending)?))
}

fn report_file(visit: &Visit, format: ReportFormat) -> Result {
    let (media_type, ending) = match format {
        ReportFormat::Html => ("text/html", "html"),
        ReportFormat::Csv => ("text/csv", "csv"),
        _ => (XLSX, "xlsx"),
    };
    let reply = Reply::spooled(media_type, |out| {
        let mut report = Report::new(format, visit.ranges(), out)?;
        let summary = audit(visit, Job::Check, &mut |event| report.add(&event))?;
        Ok(report.finish(&[summary]).map(drop)?)
    })?;
    Ok(reply.download(&output_name(visit, "report", Some(ending))?))
}
