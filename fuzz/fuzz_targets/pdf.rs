//! The text of a PDF.

#![no_main]

use bookland_formats::input::Format;
use bookland_fuzz::{document, faults};

libfuzzer_sys::fuzz_target!(|data: &[u8]| faults::record(data, exercise));

fn exercise(file: &[u8]) {
    document::exercise(file, |format| format == Format::Pdf);
}
