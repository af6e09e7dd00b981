//! The range data that the whole program uses.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{PoisonError, RwLock};

use bookland_id::Ranges;
use bookland_id::ranges::RangeMessage;

use crate::Refusal;

static RANGES: RwLock<Ranges<'static>> = RwLock::new(Ranges::BUNDLED);
/// Taking the lock costs as much as checking an ISBN.
static WAS_CHANGED: AtomicBool = AtomicBool::new(false);

#[inline]
pub fn ranges() -> Ranges<'static> {
    if !WAS_CHANGED.load(Ordering::Relaxed) {
        return Ranges::BUNDLED;
    }
    *RANGES.read().unwrap_or_else(PoisonError::into_inner)
}

/// Uses this data from now on, or else the bundled, and gives its day. Findings borrow from the
/// table, so one that is replaced stays in memory.
pub fn use_ranges(message: Option<RangeMessage>) -> Result<&'static str, Refusal> {
    let table = message.map(|it| it.compile()).transpose().map_err(Refusal::new)?;
    let ranges = table.map_or(Ranges::BUNDLED, |it| it.leak());
    *RANGES.write().unwrap_or_else(PoisonError::into_inner) = ranges;
    WAS_CHANGED.store(true, Ordering::Relaxed);
    Ok(ranges.day())
}
