//! What the server does unasked: sending mail, tending the database, and deleting what has expired.

use std::io;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use bookland_registry::{Actor, Result};

use super::App;

const POLL: Duration = Duration::from_millis(50);

/// What it does, the seconds between its rounds, and one round.
type Chore = (&'static str, u64, fn(&App) -> Result<()>);

/// Each has a thread, so that a slow mail server holds nothing else up.
const CHORES: [Chore; 4] = [
    ("send mail", 5, send_mail),
    ("tend the database", 1, |app| app.registry.tend()),
    ("delete what has expired", 600, |app| app.registry.sweep().map(drop)),
    ("erase old applications", 3600, |app| app.registry.expire(&Actor::operator()).map(drop)),
];

fn send_mail(app: &App) -> Result<()> {
    let Some(mailer) = &app.options.mailer else { return Ok(()) };
    app.registry.send_due_while(mailer, || app.stopping.get().is_none()).map(drop)
}

/// They end once the server is stopping, after the step that is under way.
pub(super) fn start(app: &Arc<App>) -> io::Result<Vec<JoinHandle<()>>> {
    let start = |chore: Chore| {
        let app = Arc::clone(app);
        thread::Builder::new().name(chore.0.to_owned()).spawn(move || repeat(&app, chore))
    };
    CHORES.into_iter().map(start).collect()
}

fn repeat(app: &App, (name, seconds, round): Chore) {
    let (mut due, mut last_error) = (Instant::now(), None);
    while app.stopping.get().is_none() {
        if Instant::now() >= due {
            let error = round(app).err().map(|error| error.to_string());
            if let Some(error) = error.as_ref().filter(|_| error != last_error) {
                tracing::warn!("cannot {name}: {error}");
            }
            (due, last_error) = (Instant::now() + Duration::from_secs(seconds), error);
        }
        thread::sleep(POLL);
    }
}

/// Waits for them to end, but not past `deadline`.
pub(super) fn finish(chores: Vec<JoinHandle<()>>, deadline: Instant) {
    for chore in chores {
        while !chore.is_finished() && Instant::now() < deadline {
            thread::sleep(POLL);
        }
        if !chore.is_finished() {
            tracing::warn!("gave up trying to {}", chore.thread().name().unwrap_or_default());
        }
    }
}
