//! Long work is done on a thread of its own, so that Python's threads run and Ctrl-C is heard.

use std::io;
use std::mem::take;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::Duration;

use bookland_audit::{Event, Summary};
use bookland_formats::{Error, Result};
use pyo3::prelude::*;

use crate::unreadable;

const BATCH_BYTES: usize = 64 << 10;
const SIGNALS_EVERY: Duration = Duration::from_millis(50);

/// The next thing that a thread sends, or `None` once it has ended.
pub fn wait<T: Send>(py: Python<'_>, from: &Mutex<Receiver<T>>) -> PyResult<Option<T>> {
    loop {
        let next =
            || from.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(SIGNALS_EVERY);
        match py.detach(next) {
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            next => return Ok(next.ok()),
        }
    }
}

/// Findings as JSON Lines, and with the last of them the remarks on the file.
type Batch = (Vec<u8>, Option<Vec<String>>);

/// Work under way. It stops when this is dropped.
#[pyclass(frozen, module = "bookland._native")]
pub struct Reading(Arc<Mutex<Receiver<Result<Batch>>>>);

#[pymethods]
impl Reading {
    fn next_batch(&self, py: Python<'_>) -> PyResult<Batch> {
        let lost = || Err(Error::unsupported("the work stopped before its end"));
        wait(py, &self.0)?.unwrap_or_else(lost).map_err(unreadable)
    }
}

impl Reading {
    pub fn start(
        work: impl FnOnce(&mut Sink) -> Result<Summary> + Send + 'static,
    ) -> io::Result<Self> {
        let (sender, batches) = mpsc::sync_channel(2);
        let batches = Arc::new(Mutex::new(batches));
        let mut sink = Sink { lines: Vec::new(), sender, reader: Arc::downgrade(&batches) };
        std::thread::Builder::new().spawn(move || {
            let outcome = work(&mut sink);
            sink.flush();
            _ = sink.sender.send(outcome.map(|summary| (Vec::new(), Some(summary.remarks))));
        })?;
        Ok(Self(batches))
    }
}

/// Where the work puts its findings.
pub struct Sink {
    lines: Vec<u8>,
    sender: SyncSender<Result<Batch>>,
    reader: Weak<Mutex<Receiver<Result<Batch>>>>,
}

impl Sink {
    pub fn ensure_wanted(&self) -> Result<()> {
        if self.reader.strong_count() == 0 {
            return Err(Error::unsupported("nobody is reading"));
        }
        Ok(())
    }

    pub fn put(&mut self, event: Event<'_>) -> Result<()> {
        match event {
            Event::Value(value) => value.write_json_line(&mut self.lines)?,
            Event::Broken(broken) => {
                let line = serde_json::json!({
                    "file": broken.file, "record": broken.record, "text": "", "status": "broken",
                    "notes": [{"code": "broken-record", "message": broken.cause}],
                });
                self.lines.extend(format!("{line}\n").bytes());
            }
        }
        if self.lines.len() >= BATCH_BYTES {
            self.flush();
        }
        self.ensure_wanted()
    }

    fn flush(&mut self) {
        _ = self.sender.send(Ok((take(&mut self.lines), None)));
    }
}
