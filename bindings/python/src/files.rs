//! Files and running text. The work is done on another thread, or without the interpreter's lock.

use std::io::{self, BufWriter, Write};
use std::mem::take;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Mutex, PoisonError};

use bookland_audit::{Accept, Choices, Event, Options};
use bookland_bindings::{option, ranges};
use bookland_formats::input::Input;
use bookland_formats::{Error, Result};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::{raised, unreadable};

const BATCH_BYTES: usize = 64 << 10;

/// Findings as JSON Lines, and after the last of them the remarks on the file.
type Batch = (Vec<u8>, Vec<String>);

/// Columns, sheet, kind and encoding.
#[derive(FromPyObject)]
pub struct How(Vec<String>, Option<String>, String, Option<String>);

impl How {
    fn open(self, py: Python<'_>, path: PathBuf) -> PyResult<(Input, Options<'static>)> {
        let (Self(columns, sheet, kind, encoding), mut options) = (self, Options::default());
        (options.ranges, options.columns, options.sheet) = (ranges(), columns, sheet);
        options.kind = option(&kind).map_err(raised)?;
        let open = || {
            encoding.into_iter().try_fold(Input::open(path)?, |input, it| input.with_encoding(&it))
        };
        Ok((py.detach(open).map_err(unreadable)?, options))
    }
}

fn write(event: Event<'_>, lines: &mut Vec<u8>) -> io::Result<()> {
    match event {
        Event::Value(value) => value.write_json_line(lines),
        Event::Broken(broken) => {
            let notes = [serde_json::json!({"code": "broken-record", "message": broken.cause})];
            let line = serde_json::json!({"file": broken.file, "record": broken.record, "text": "", "status": "broken", "notes": notes});
            writeln!(lines, "{line}")
        }
    }
}

/// A check under way. It stops when this is dropped.
#[pyclass(frozen, module = "bookland._native")]
pub struct Reading(Mutex<Receiver<Result<Batch>>>);

#[pymethods]
impl Reading {
    fn next_batch(&self, py: Python<'_>) -> PyResult<Option<Batch>> {
        let next = py.detach(|| self.0.lock().unwrap_or_else(PoisonError::into_inner).recv().ok());
        next.transpose().map_err(unreadable)
    }
}

#[pyfunction]
pub fn check(py: Python<'_>, path: PathBuf, how: How) -> PyResult<Reading> {
    let ((input, options), (sender, batches)) = (how.open(py, path)?, mpsc::sync_channel(2));
    std::thread::Builder::new().spawn(move || {
        let mut lines = Vec::new();
        let checked = bookland_audit::check(input, &options, &mut |event| {
            write(event, &mut lines)?;
            if lines.len() >= BATCH_BYTES {
                sender
                    .send(Ok((take(&mut lines), Vec::new())))
                    .map_err(|_| Error::unsupported("nobody is reading"))?;
            }
            Ok(())
        });
        _ = sender.send(Ok((lines, Vec::new())));
        _ = sender.send(checked.map(|summary| (Vec::new(), summary.remarks)));
    })?;
    Ok(Reading(Mutex::new(batches)))
}

/// Writes to `out` as it goes, so the caller gives it a name of its own until all is well.
#[pyfunction]
pub fn fix(
    py: Python<'_>,
    paths: [PathBuf; 2],
    how: How,
    to: &str,
    accept: Option<PathBuf>,
    tidy: [bool; 3],
) -> PyResult<Batch> {
    let [path, out] = paths;
    let (input, mut options) = how.open(py, path)?;
    options.form = option(to).map_err(raised)?;
    [options.tidy.move_invalid, options.tidy.split_qualifiers, options.tidy.add_isbn13] = tidy;
    let fix = || {
        match accept {
            Some(word) if word.as_os_str() == "likely" => options.accept = Accept::Likely,
            Some(report) => {
                options.choices = Choices::read(Input::open(report)?, input.name(), options.ranges)?
            }
            None => {}
        }
        let (mut out, mut lines) = (BufWriter::new(std::fs::File::create(out)?), Vec::new());
        let summary = bookland_audit::fix(input, &options, &mut out, &mut |event| match event {
            Event::Value(it)
                if it.replacement.is_none() && it.tidied.is_empty() && !it.is_problem() =>
            {
                Ok(())
            }
            event => Ok(write(event, &mut lines)?),
        })?;
        out.flush()?;
        Ok((lines, summary.remarks))
    };
    py.detach(fix).map_err(unreadable)
}

#[pyfunction]
pub fn find(text: &Bound<'_, PyString>, kind: &str) -> PyResult<Batch> {
    let (py, text, mut options) =
        (text.py(), text.to_string_lossy().into_owned(), Options::default());
    (options.ranges, options.kind) = (ranges(), option(kind).map_err(raised)?);
    let find = || {
        let (input, mut lines) = (Input::from_bytes("text", text)?.into_plain(), Vec::new());
        let summary = bookland_audit::find(input, &options, &mut |found| {
            Ok(found.write_json_line(&mut lines)?)
        })?;
        Ok((lines, summary.remarks))
    };
    py.detach(find).map_err(unreadable)
}
