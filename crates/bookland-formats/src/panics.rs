//! Running libraries that panic where they should fail.
#![allow(unexpected_cfgs, reason = "cargo-fuzz sets `fuzzing`")]

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// `None` if `run` panics. The caller says what that means, so the panic is not printed.
pub(crate) fn caught<T>(run: impl FnOnce() -> T) -> Option<T> {
    static QUIET: Once = Once::new();
    QUIET.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            // A fuzzer wants to know of every panic in our own code.
            if !IS_CATCHING.get() || cfg!(fuzzing) {
                print(panic);
            }
        }));
    });
    let was_catching = IS_CATCHING.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(run));
    IS_CATCHING.set(was_catching);
    result.ok()
}
