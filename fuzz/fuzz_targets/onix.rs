//! ONIX of every release, with reference names or short tags.

#![no_main]

use bookland_formats::input::Format;
use bookland_fuzz::{catalogue, faults};

libfuzzer_sys::fuzz_target!(|data: &[u8]| faults::record(data, exercise));

fn exercise(file: &[u8]) {
    catalogue::exercise(file, |format| format == Format::Onix);
}
