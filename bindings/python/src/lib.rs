//! `bookland._native`. Findings cross as JSON, which the Python beside this gives its classes.

mod columns;
mod files;
mod lookup;
mod values;
mod work;

use bookland_bindings::Refusal;
use bookland_formats::ErrorKind;
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

/// `InvalidIdentifier` if the value is at fault, and `ValueError` if an option is.
#[cold]
fn raised(Refusal { message, finding }: Refusal) -> PyErr {
    let Some(finding) = finding else { return PyValueError::new_err(message) };
    let made = |py: Python<'_>| {
        let error = py.import("bookland._findings")?.call_method1("invalid", (message, finding))?;
        PyResult::Ok(PyErr::from_value(error))
    };
    Python::attach(made).unwrap_or_else(|error| error)
}

fn unreadable(error: bookland_formats::Error) -> PyErr {
    match error.kind() {
        ErrorKind::Io => PyOSError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use crate::columns::diagnose_many;
    #[pymodule_export]
    use crate::files::{check, find, fix};
    #[pymodule_export]
    use crate::lookup::lookup;
    #[pymodule_export]
    use crate::values::{
        barcode, convert, diagnose, hyphenate, is_valid, load_ranges, parts, to_isbn10, to_isbn13,
    };
    #[pymodule_export]
    use crate::work::Reading;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
