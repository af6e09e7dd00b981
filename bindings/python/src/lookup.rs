//! Look-ups, which keep their pace from one call to the next.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use bookland_bindings::{Refusal, number};
use bookland_lookup::{Finder, Settings, Source};
use pyo3::prelude::*;

use crate::raised;

/// Sources, contact, Google's key, and the timeout in milliseconds.
type Asking = (Vec<String>, Option<String>, Option<String>, u64);

static FINDERS: Mutex<Vec<(Asking, Finder)>> = Mutex::new(Vec::new());

fn finder((sources, contact, google_key, timeout): Asking) -> Result<Finder, Refusal> {
    let mut settings = Settings::default();
    (settings.contact, settings.google_key, settings.timeout) =
        (contact, google_key, Duration::from_millis(timeout));
    settings.cache = dirs::cache_dir().map(|it| it.join("bookland").join("lookups"));
    let sources = sources.iter().map(|it| it.parse::<Source>()).collect::<Result<_, _>>();
    sources.and_then(|sources| Finder::new(sources, settings)).map_err(Refusal::new)
}

#[pyfunction]
pub fn lookup(py: Python<'_>, value: &str, asking: Asking) -> PyResult<String> {
    let find = || {
        let (number, mut finders) =
            (number(value)?, FINDERS.lock().unwrap_or_else(PoisonError::into_inner));
        let at = finders.iter().position(|(known, _)| *known == asking).unwrap_or(finders.len());
        if at == finders.len() {
            finders.push((asking.clone(), finder(asking)?));
        }
        // A program may run for days, so a source that was given up is tried again.
        finders[at].1.reopen();
        serde_json::to_string(&finders[at].1.find(number)).map_err(Refusal::new)
    };
    py.detach(find).map_err(raised)
}
