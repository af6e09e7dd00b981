//! What the server does unasked: sending mail, and deleting what has expired.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::App;

const ROUND: Duration = Duration::from_secs(5);
const ROUNDS_PER_SWEEP: u64 = 120;

/// Dropping this stops the chores after the one under way.
pub(super) struct Chores(Option<(mpsc::Sender<()>, JoinHandle<()>)>);

impl Chores {
    pub(super) fn start(app: Arc<App>) -> io::Result<Self> {
        let (stop, stopped) = mpsc::channel();
        let thread = thread::Builder::new().name("chores".to_owned()).spawn(move || {
            for round in 0.. {
                run(&app, round);
                if stopped.recv_timeout(ROUND) != Err(RecvTimeoutError::Timeout) {
                    break;
                }
            }
        })?;
        Ok(Self(Some((stop, thread))))
    }
}

fn run(app: &App, round: u64) {
    if let Some(mailer) = &app.options.mailer
        && let Err(error) = app.registry.send_due(mailer)
    {
        tracing::warn!("cannot send mail: {error}");
    }
    if round.is_multiple_of(ROUNDS_PER_SWEEP)
        && let Err(error) = app.registry.sweep()
    {
        tracing::warn!("cannot delete what has expired: {error}");
    }
}

impl Drop for Chores {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            // A panic there has been printed already.
            let _ = thread.join();
        }
    }
}
