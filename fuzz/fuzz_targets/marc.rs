//! MARC in each syntax, and the other exports that are read record by record.

#![no_main]

use bookland_formats::input::Format;
use bookland_fuzz::{catalogue, faults};

libfuzzer_sys::fuzz_target!(|data: &[u8]| faults::record(data, exercise));

fn exercise(file: &[u8]) {
    catalogue::exercise(file, |format| {
        bookland_formats::cited::reads(format) && format != Format::Onix
    });
}
