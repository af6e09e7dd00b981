//! A column of values in, and columns of verdicts out.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::ControlFlow;

use bookland_bindings::{option, ranges};
use bookland_formats::table::plan::Wishes;
use bookland_formats::table::{is_missing, judge_column};
use bookland_id::{Finding, Kind, Status};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList, PyString};

use crate::{raised, unreadable};

/// A float is written as a workbook's number is, with all its digits and no `.0`.
fn text<'a>(value: &'a Bound<'_, PyAny>) -> PyResult<Cow<'a, str>> {
    Ok(match (value.cast::<PyString>(), value.cast_exact::<PyFloat>()) {
        (Ok(text), _) => text.to_string_lossy(),
        (_, Ok(number)) => number.value().to_string().into(),
        _ => value.str()?.to_string_lossy().into_owned().into(),
    })
}

/// The five columns. Each starts with what a faultless ISBN would put there, as most values are.
struct Verdicts<'py> {
    columns: [Bound<'py, PyList>; 5],
    /// One `str` for each word, however often it is used.
    words: HashMap<&'static str, Bound<'py, PyString>>,
}

impl<'py> Verdicts<'py> {
    fn new(py: Python<'py>, len: usize) -> PyResult<Self> {
        let column =
            |word: Option<&str>| PyResult::Ok(PyList::new(py, [word])?.mul(len)?.cast_into()?);
        let (valid, isbn) = (Some(Status::Valid.as_str()), Some(Kind::Isbn.as_str()));
        let columns = [column(valid)?, column(isbn)?, column(None)?, column(None)?, column(None)?];
        Ok(Self { columns, words: HashMap::new() })
    }

    fn set(&mut self, at: usize, finding: Option<&Finding<'_>>) -> PyResult<()> {
        let [statuses, kinds, ids, displays, notes] = &self.columns;
        ids.py().check_signals()?;
        let mut word =
            |it| self.words.entry(it).or_insert_with(|| PyString::new(ids.py(), it)).clone();
        statuses.set_item(at, finding.map(|it| word(it.status().as_str())))?;
        kinds.set_item(at, finding.and_then(Finding::kind).map(|it| word(it.as_str())))?;
        ids.set_item(at, finding.and_then(Finding::id).map(|it| it.to_string()))?;
        displays.set_item(at, finding.and_then(Finding::display).map(|it| it.to_string()))?;
        notes.set_item(at, finding.and_then(|it| it.codes().next()).map(|it| word(it.as_str())))
    }
}

/// The columns status, kind, id, display and note.
#[pyfunction]
pub fn diagnose_many<'py>(
    values: &Bound<'py, PyList>,
    kind: &str,
    heading: Option<&str>,
) -> PyResult<[Bound<'py, PyList>; 5]> {
    let mut wishes = Wishes::new(ranges());
    wishes.kind = option(kind).map_err(raised)?;
    let (diagnoser, mut verdicts) =
        (wishes.diagnoser(None), Verdicts::new(values.py(), values.len())?);
    let (mut has_faults, mut has_text) = (false, false);
    for (at, value) in values.iter().enumerate() {
        let (text, is_text) = (text(&value)?, value.is_instance_of::<PyString>());
        if let Some(isbn) = diagnoser.faultless_isbn(&text) {
            let ([_, _, ids, displays, _], id) = (&verdicts.columns, isbn.compact());
            match id == *text && value.is_exact_instance_of::<PyString>() {
                true => ids.set_item(at, &value)?,
                false => ids.set_item(at, &*id)?,
            }
            displays.set_item(at, &*isbn.hyphenated_with(wishes.ranges))?;
            has_text |= is_text;
        } else if is_missing(&text) {
            verdicts.set(at, None)?;
        } else {
            verdicts.set(at, Some(&diagnoser.diagnose(&text)))?;
            (has_faults, has_text) = (true, has_text || is_text);
        }
    }
    if has_faults && (wishes.kind.is_some() || heading.is_some() || !has_text) {
        weigh_together(values, heading, &wishes, &mut verdicts)?;
    }
    Ok(verdicts.columns)
}

/// Only the rest of its column can show that a number lost its zeros or was rounded.
fn weigh_together(
    values: &Bound<'_, PyList>,
    heading: Option<&str>,
    wishes: &Wishes<'_>,
    verdicts: &mut Verdicts<'_>,
) -> PyResult<()> {
    let values = Vec::from_iter(values);
    let texts = values.iter().map(text).collect::<PyResult<Vec<_>>>()?;
    let (cells, mut outcome) = (Vec::from_iter(texts.iter().map(|it| &**it)), Ok(()));
    judge_column(heading, &cells, wishes, |at, finding| {
        outcome = verdicts.set(at, finding);
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })
    .map_err(unreadable)?;
    outcome
}
