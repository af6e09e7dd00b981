//! Going on after a panic, so that one run finds every distinct fault.
//!
//! With `BOOKLAND_FUZZ_FAULTS` naming a folder, each line that panics leaves there the shortest
//! input that reached it, and its message. Without it, the first panic ends the run.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex};
use std::{env, fs, panic};

/// The place and message of the latest panic.
static LATEST: Mutex<(String, String)> = Mutex::new((String::new(), String::new()));

/// Bookland catches the panics of the libraries that it calls, and that would hide its own.
static BOOKLAND_PANICKED: AtomicBool = AtomicBool::new(false);

static FOLDER: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    let folder = env::var_os("BOOKLAND_FUZZ_FAULTS")?;
    // This replaces libFuzzer's hook, which aborts.
    panic::set_hook(Box::new(|info| {
        let is_ours = info.location().is_some_and(|at| at.file().contains("bookland-"));
        if BOOKLAND_PANICKED.fetch_or(is_ours, Ordering::Relaxed) {
            return;
        }
        let place = info.location().map_or_else(String::new, |at| {
            let mut parts: Vec<_> = at.file().rsplit(['/', '\\']).take(3).collect();
            parts.reverse();
            format!("{}-{}", parts.join("-"), at.line())
        });
        *LATEST.lock().expect("nothing panics under the lock") = (place, info.to_string());
    }));
    Some(folder.into())
});

/// Runs one input through a target.
pub fn record(data: &[u8], target: fn(&[u8])) {
    let Some(folder) = &*FOLDER else { return target(data) };
    BOOKLAND_PANICKED.store(false, Ordering::Relaxed);
    if panic::catch_unwind(|| target(data)).is_ok() && !BOOKLAND_PANICKED.load(Ordering::Relaxed) {
        return;
    }
    let (place, message) = LATEST.lock().expect("nothing panics under the lock").clone();
    let input = folder.join(format!("{place}.input"));
    if !fs::metadata(&input).is_ok_and(|kept| kept.len() <= data.len() as u64) {
        let saved = fs::write(&input, data).and(fs::write(input.with_extension("txt"), message));
        saved.expect("the folder for faults can be written");
    }
}
