//! A column of values in, and columns of verdicts out.

use std::borrow::Cow;

use bookland_bindings::{option, ranges};
use bookland_formats::table::is_missing;
use bookland_id::{Diagnoser, Finding, Kind, Status};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList, PyString};

use crate::raised;

/// A float is written as a workbook's number is, with all its digits and no `.0`.
fn text<'a>(value: &'a Bound<'_, PyAny>) -> PyResult<Cow<'a, str>> {
    Ok(match (value.cast::<PyString>(), value.cast_exact::<PyFloat>()) {
        (Ok(text), _) => text.to_string_lossy(),
        (_, Ok(number)) => number.value().to_string().into(),
        _ => value.str()?.to_string_lossy().into_owned().into(),
    })
}

/// One `str` for each of a few words, however often it is used.
struct Words<'py>(Python<'py>, Vec<(&'static str, Bound<'py, PyString>)>);

impl<'py> Words<'py> {
    fn get(&mut self, word: &'static str) -> Bound<'py, PyString> {
        let known =
            self.1.iter().position(|(it, _)| std::ptr::eq(*it, word)).unwrap_or_else(|| {
                self.1.push((word, PyString::new(self.0, word)));
                self.1.len() - 1
            });
        self.1[known].1.clone()
    }
}

/// The columns status, kind, id, display and note.
#[pyfunction]
pub fn diagnose_many<'py>(
    values: &Bound<'py, PyList>,
    kind: &str,
) -> PyResult<Vec<Bound<'py, PyList>>> {
    let (py, ranges) = (values.py(), ranges());
    let diagnoser = Diagnoser::new(ranges).expecting(option::<Kind>(kind).map_err(raised)?);
    // Each column starts with what a faultless ISBN would put there, as most values are.
    let column = |word: Option<&str>| PyList::new(py, [word])?.mul(values.len())?.cast_into::<PyList>().map_err(PyErr::from);
    let (statuses, kinds) = (column(Some(Status::Valid.as_str()))?, column(Some(Kind::Isbn.as_str()))?);
    let (ids, displays, notes) = (column(None)?, column(None)?, column(None)?);
    let mut words = Words(py, Vec::new());
    for (at, value) in values.iter().enumerate() {
        let text = text(&value)?;
        if let Some(isbn) = diagnoser.faultless_isbn(&text) {
            let id = isbn.compact();
            match value.is_exact_instance_of::<PyString>() && id == *text {
                true => ids.set_item(at, &value)?,
                false => ids.set_item(at, &*id)?,
            }
            displays.set_item(at, &*isbn.hyphenated_with(ranges))?;
            continue;
        }
        let finding = (!is_missing(&text)).then(|| diagnoser.diagnose(&text));
        let finding = finding.as_ref();
        statuses.set_item(at, finding.map(|it| words.get(it.status().as_str())))?;
        kinds.set_item(at, finding.and_then(Finding::kind).map(|it| words.get(it.as_str())))?;
        ids.set_item(at, finding.and_then(Finding::id).map(|it| it.to_string()))?;
        displays.set_item(at, finding.and_then(Finding::display).map(|it| it.to_string()))?;
        notes.set_item(at, finding.and_then(|it| it.codes().next()).map(|it| words.get(it.as_str())))?;
    }
    Ok(vec![statuses, kinds, ids, displays, notes])
}
