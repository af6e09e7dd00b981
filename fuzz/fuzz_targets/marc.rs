//! MARC as ISO 2709, XML and mnemonic text.

#![no_main]

use bookland_formats::input::Format;
use bookland_fuzz::{catalogue, faults};

libfuzzer_sys::fuzz_target!(|data: &[u8]| faults::record(data, exercise));

fn exercise(file: &[u8]) {
    catalogue::exercise(file, |format| {
        matches!(format, Format::Iso2709 | Format::MarcXml | Format::Mrk)
    });
}
