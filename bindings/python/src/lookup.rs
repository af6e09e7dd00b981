//! Look-ups, which keep their pace from one call to the next.

use std::sync::{Mutex, PoisonError, mpsc};
use std::time::Duration;

use bookland_bindings::{Refusal, number};
use bookland_lookup::{Finder, Settings, Source};
use pyo3::prelude::*;

use crate::raised;
use crate::work::wait;
use bookland_id::Number;

#[derive(Clone, FromPyObject, PartialEq)]
#[pyo3(from_item_all)]
pub struct Asking {
    sources: Vec<String>,
    contact: Option<String>,
    google_key: Option<String>,
    milliseconds: u64,
    /// It changes when a file among the sources does.
    stamp: String,
}

static FINDERS: Mutex<Vec<(Asking, Finder)>> = Mutex::new(Vec::new());

fn finder(
    Asking { sources, contact, google_key, milliseconds, .. }: Asking,
) -> Result<Finder, Refusal> {
    let mut settings = Settings::default();
    (settings.contact, settings.google_key, settings.timeout) =
        (contact, google_key, Duration::from_millis(milliseconds));
    settings.cache = bookland_lookup::usual_cache();
    let sources = sources.iter().map(|it| it.parse::<Source>()).collect::<Result<_, _>>();
    sources.and_then(|sources| Finder::new(sources, settings)).map_err(Refusal::new)
}

fn answer(number: Number, asking: Asking) -> Result<String, Refusal> {
    let mut finders = FINDERS.lock().unwrap_or_else(PoisonError::into_inner);
    finders.retain(|(known, _)| known.sources != asking.sources || known.stamp == asking.stamp);
    let at = finders.iter().position(|(known, _)| *known == asking).unwrap_or(finders.len());
    if at == finders.len() {
        finders.push((asking.clone(), finder(asking)?));
    }
    // A program may run for days, so a source that was given up is tried again.
    finders[at].1.reopen();
    serde_json::to_string(&finders[at].1.find(number)).map_err(Refusal::new)
}

#[pyfunction]
pub fn lookup(py: Python<'_>, value: &str, asking: Asking) -> PyResult<String> {
    let (number, (sender, receiver)) = (number(value).map_err(raised)?, mpsc::channel());
    std::thread::Builder::new().spawn(move || sender.send(answer(number, asking)).is_ok())?;
    let lost = || Err(Refusal::new("the look-up stopped before its end"));
    wait(py, &Mutex::new(receiver))?.unwrap_or_else(lost).map_err(raised)
}
