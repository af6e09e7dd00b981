//! The readers and writers, as their callers use them.

#![allow(clippy::unwrap_used)]

mod cited;
mod exchange;
mod marc_catalogue;
mod marc_records;
mod onix_records;
mod running_text;
mod spreadsheet_export;
mod spreadsheet_import;
mod sweep;
mod tables;

use bookland_formats::input::Input;

fn input(bytes: impl AsRef<[u8]>) -> Input {
    Input::from_bytes("sample", bytes.as_ref().to_vec()).unwrap()
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_be_bytes).collect()
}
