//! Single values.

use std::path::PathBuf;

use bookland_bindings::{self as calls, option, parse};
use bookland_formats::input::Input;
use bookland_id::Form;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::{raised, unreadable};

/// A `str` may hold a lone surrogate, which is then just a character that does not belong.
type Text<'py> = Bound<'py, PyString>;

fn converted<'py>(text: &Text<'py>, form: Form) -> PyResult<Text<'py>> {
    Ok(PyString::new(text.py(), &calls::convert(&text.to_string_lossy(), form).map_err(raised)?))
}

#[pyfunction]
pub fn diagnose(text: &Text<'_>, kind: &str) -> PyResult<String> {
    Ok(calls::json(&calls::diagnose(&text.to_string_lossy(), option(kind).map_err(raised)?)))
}

/// Whether a value is right as it is written. With `kind`, such as "isbn", it must be one.
#[pyfunction]
#[pyo3(signature = (text, kind=None))]
pub fn is_valid(text: &Text<'_>, kind: Option<&str>) -> PyResult<bool> {
    Ok(calls::is_valid(&text.to_string_lossy(), option(kind.unwrap_or_default()).map_err(raised)?))
}

/// A valid ISBN as thirteen digits.
#[pyfunction]
pub fn to_isbn13<'py>(text: &Text<'py>) -> PyResult<Text<'py>> {
    converted(text, Form::Isbn13)
}

/// A valid ISBN as ten characters. One that starts 979 has no such form.
#[pyfunction]
pub fn to_isbn10<'py>(text: &Text<'py>) -> PyResult<Text<'py>> {
    converted(text, Form::Isbn10)
}

/// A valid value with its hyphens. An ISBN gets thirteen digits.
#[pyfunction]
pub fn hyphenate<'py>(text: &Text<'py>) -> PyResult<Text<'py>> {
    calls::hyphenate(&text.to_string_lossy(), |it| PyString::new(text.py(), it)).map_err(raised)
}

/// A valid value in another form, such as "urn" or "isbn10-hyphenated".
#[pyfunction]
pub fn convert<'py>(text: &Text<'py>, form: &str) -> PyResult<Text<'py>> {
    converted(text, parse(form).map_err(raised)?)
}

#[pyfunction]
pub fn parts(text: &Text<'_>, scheme: &str) -> PyResult<String> {
    parse(scheme).and_then(|scheme| calls::parts(&text.to_string_lossy(), scheme)).map_err(raised)
}

/// Uses the agency's RangeMessage.xml from now on, or with no path the bundled data. Gives its day.
#[pyfunction]
#[pyo3(signature = (path=None))]
pub fn load_ranges(path: Option<PathBuf>) -> PyResult<&'static str> {
    let message = path.map(|path| bookland_formats::ranges::read(Input::open(path)?));
    calls::use_ranges(message.transpose().map_err(unreadable)?).map_err(raised)
}

#[pyfunction]
pub fn barcode(
    value: &Text<'_>,
    format: &str,
    options: [String; 5],
) -> PyResult<(Vec<u8>, Vec<String>)> {
    let (py, value) = (value.py(), value.to_string_lossy());
    let draw = || calls::barcode::draw(&value, parse(format)?, &options);
    py.detach(draw).map_err(raised)
}
