//! Files and running text.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use bookland_audit::{Accept, Choices, Event, Options};
use bookland_bindings::{Refusal, option, ranges};
use bookland_formats::input::Input;
use bookland_formats::table::parse_separator;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::work::Reading;
use crate::{raised, unreadable};

/// The file, and how to read it.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Source {
    path: PathBuf,
    columns: Vec<String>,
    sheet: Option<String>,
    kind: String,
    encoding: Option<String>,
    separator: Option<String>,
}

impl Source {
    fn open(&self, py: Python<'_>) -> PyResult<(Input, Options<'static>)> {
        let mut options = Options::default();
        (options.ranges, options.columns, options.sheet) =
            (ranges(), self.columns.clone(), self.sheet.clone());
        options.kind = option(&self.kind).map_err(raised)?;
        let separator = self.separator.as_deref().map(parse_separator).transpose();
        options.separator = separator.map_err(Refusal::new).map_err(raised)?;
        let open = || {
            self.encoding
                .iter()
                .try_fold(Input::open(&self.path)?, |input, it| input.with_encoding(it))
        };
        Ok((py.detach(open).map_err(unreadable)?, options))
    }
}

/// What `fix` is to write.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Mending {
    out: PathBuf,
    to: String,
    accept: Option<PathBuf>,
    move_invalid: bool,
    split_qualifiers: bool,
    add_isbn13: bool,
}

#[pyfunction]
pub fn check(py: Python<'_>, source: Source) -> PyResult<Reading> {
    let (input, options) = source.open(py)?;
    Ok(Reading::start(move |sink| bookland_audit::check(input, &options, &mut |it| sink.put(it)))?)
}

/// Writes to `draft` as it goes. The caller gives that its final name if all goes well.
#[pyfunction]
pub fn fix(py: Python<'_>, source: Source, mending: Mending, draft: PathBuf) -> PyResult<Reading> {
    let (input, mut options) = source.open(py)?;
    bookland_audit::refuse_misnamed(&source.path, input.format(), &mending.out)
        .map_err(unreadable)?;
    options.form = option(&mending.to).map_err(raised)?;
    if options.form.is_some_and(|form| bookland_audit::forms_for_files().all(|it| it != form)) {
        return Err(raised(Refusal::new(format_args!(
            "a file cannot be written as {}",
            mending.to
        ))));
    }
    options.tidy.move_invalid = mending.move_invalid;
    options.tidy.split_qualifiers = mending.split_qualifiers;
    options.tidy.add_isbn13 = mending.add_isbn13;
    let is_gzipped = mending.out.extension().is_some_and(|it| it.eq_ignore_ascii_case("gz"));
    let fix = if is_gzipped { bookland_audit::fix_gzipped } else { bookland_audit::fix };
    Ok(Reading::start(move |sink| {
        match mending.accept {
            Some(word) if word.as_os_str() == "likely" => options.accept = Accept::Likely,
            Some(report) => {
                options.choices = Choices::read(Input::open(report)?, input.name(), options.ranges)?
            }
            None => {}
        }
        let mut out = BufWriter::new(File::create(draft)?);
        let summary = fix(input, &options, &mut out, &mut |event| match event {
            Event::Value(it) if !it.is_changed() && !it.is_problem() => sink.ensure_wanted(),
            event => sink.put(event),
        })?;
        out.flush()?;
        Ok(summary)
    })?)
}

#[pyfunction]
pub fn find(text: &Bound<'_, PyString>, kind: &str) -> PyResult<Reading> {
    let (text, mut options) = (text.to_string_lossy().into_owned(), Options::default());
    (options.ranges, options.kind) = (ranges(), option(kind).map_err(raised)?);
    Ok(Reading::start(move |sink| {
        let input = Input::from_bytes("text", text)?.into_plain();
        bookland_audit::find(input, &options, &mut |found| sink.put(Event::Value(found)))
    })?)
}
