//! A bar on the terminal while a long file is read.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use bookland_formats::input::{Input, Progress};
use indicatif::{ProgressBar, ProgressStyle};

/// A file that is read sooner than this gets no bar.
const QUIET_START: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// Runs `read`, showing its progress if it is `wanted` and someone is watching.
pub fn watching<T>(input: Input, wanted: bool, read: impl FnOnce(Input) -> T) -> T {
    if !wanted || !io::stderr().is_terminal() {
        return read(input);
    }
    let progress = input.progress();
    let (running, ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if goes_on(QUIET_START) {
                let bar = bar(&progress);
                bar.set_position(progress.read());
                while goes_on(TICK) {
                    bar.set_position(progress.read());
                }
                bar.finish_and_clear();
            }
        });
        let result = read(input);
        drop(running);
        result
    })
}

fn bar(progress: &Progress) -> ProgressBar {
    // A workbook is taken in whole before its first row is read.
    let (bar, template) = match progress.size().filter(|&size| size > progress.read()) {
        Some(size) => (ProgressBar::new(size), "{wide_bar} {bytes} of {total_bytes}, {eta} left"),
        None => (ProgressBar::new_spinner(), "{spinner} reading {bytes}, {elapsed}"),
    };
    match ProgressStyle::with_template(template) {
        Ok(style) => bar.with_style(style),
        Err(_) => bar,
    }
}
