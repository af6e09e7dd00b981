//! Trials of the promise that a number is never issued twice, on real processes and databases.

pub mod accidents;
pub mod faults;
pub mod hangs;
pub mod http;
pub mod limits;
pub mod races;
pub mod rig;
pub mod samples;

mod fleet;
mod lists;
mod mailbox;
mod receipts;
mod recovery;
mod relay;

use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};

/// Runs `work` once for each number below `count`, all at the same time.
fn at_once<T: Send>(count: usize, work: impl Fn(usize) -> Result<T> + Sync) -> Result<Vec<T>> {
    thread::scope(|scope| {
        let work = &work;
        let threads: Vec<_> = (0..count).map(|index| scope.spawn(move || work(index))).collect();
        threads.into_iter().map(|it| it.join().map_err(|_| anyhow!("a thread panicked"))?).collect()
    })
}

/// Waits for `what` to come about, and fails if it does not in two minutes.
fn until(what: &str, mut holds: impl FnMut() -> Result<bool>) -> Result<()> {
    let start = Instant::now();
    while !holds()? {
        ensure!(start.elapsed() < Duration::from_secs(120), "waited in vain until {what}");
        thread::sleep(Duration::from_millis(10));
    }
    Ok(())
}
