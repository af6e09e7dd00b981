//! Checking and mending a whole file. Nothing of it is kept.

mod api;
mod pages;

use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use bookland_audit::{Accept, Observer, Options, Report, ReportFormat, Summary};
use bookland_formats::Error;
use bookland_id::{Form, Kind};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};

use crate::kit::{Reply, Result, Routes, Visit, t};

const XLSX: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
/// A file that takes longer has its turn taken away.
const PATIENCE: Duration = Duration::from_secs(120);
/// How many times the upload limit a packed file may unpack to.
const MAX_GROWTH: u64 = 25;

pub(super) fn routes(routes: &mut Routes) {
    pages::routes(routes);
    api::routes(routes);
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
}

/// Checks the visit's file and, if there is somewhere to write it, mends it.
fn audit(visit: &Visit, mended: Option<&mut dyn Write>, observer: Observer) -> Result<Summary> {
    let mut options = Options::default();
    options.ranges = visit.ranges();
    let (FileQuery { column, sheet, kind }, MendQuery { to, accept }) =
        (visit.parameters()?, visit.parameters()?);
    (options.columns, options.sheet, options.kind, options.form) = (column, sheet, kind, to);
    options.accept = accept.map_or(Accept::Certain, |Accepted::Likely| Accept::Likely);
    let (input, start, mut seen) = (visit.upload()?.input()?, Instant::now(), 0_u64);
    let watched: Observer = &mut |event| {
        seen += 1;
        if seen.is_multiple_of(4096) && start.elapsed() > PATIENCE {
            return Err(Error::limit(t!(visit, "file-too-slow")));
        }
        observer(event)
    };
    let Some(out) = mended else { return Ok(bookland_audit::check(input, &options, watched)?) };
    let mut out = Capped { out, room: visit.max_upload() * MAX_GROWTH, is_full: false };
    bookland_audit::fix(input, &options, &mut out, watched).map_err(|error| match out.is_full {
        true => visit.refuse("file", t!(visit, "file-unpacks-too-large")),
        false => error.into(),
    })
}

/// `stock.csv.gz` gives `stock-mended.csv`, or with an ending `stock-report.xlsx`. A zipped file
/// has the ending that it had in its archive.
fn output_name(visit: &Visit, mark: &str, ending: Option<&str>) -> Result<String> {
    let upload = visit.upload()?;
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
        let counts = audit(visit, Some(out), &mut |_| Ok(()))?.counts;
        visit.add_header("bookland-mended", (counts.mended + counts.accepted).to_string());
        visit.add_header("bookland-likely", counts.likely.to_string());
        visit.add_header("bookland-problems", counts.problems().to_string());
        Ok(())
    })?;
    Ok(reply.download(&output_name(visit, "mended", None)?))
}

fn report_file(visit: &Visit, format: ReportFormat) -> Result {
    let (media_type, ending) = match format {
        ReportFormat::Html => ("text/html", "html"),
        ReportFormat::Csv => ("text/csv", "csv"),
        _ => (XLSX, "xlsx"),
    };
    let reply = Reply::spooled(media_type, |out| {
        let mut report = Report::new(format, visit.ranges(), out)?;
        let summary = audit(visit, None, &mut |event| report.add(&event))?;
        Ok(report.finish(&[summary]).map(drop)?)
    })?;
    Ok(reply.download(&output_name(visit, "report", Some(ending))?))
}
