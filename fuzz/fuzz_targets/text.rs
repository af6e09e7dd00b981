//! Running text: plain, or marked up as HTML or XML.

#![no_main]

use bookland_formats::input::Format;
use bookland_fuzz::{document, faults};

libfuzzer_sys::fuzz_target!(|data: &[u8]| faults::record(data, exercise));

fn exercise(file: &[u8]) {
    document::exercise(file, |format| format != Format::Pdf);
}
