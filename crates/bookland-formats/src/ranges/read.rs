//! Reading and checking a range message.

use std::io::{self, Read};

use bookland_id::ranges::RangeMessage;

use crate::input::{Format, Input};
use crate::limits::{MIB, RECORD_BYTES};
use crate::{Error, Result};

const AGAIN: &str = "download RangeMessage.xml from the International ISBN Agency again";
const CHARACTERS_QUOTED: usize = 80;

/// Reads a whole message, and refuses one that is cut off or whose rules are not sound.
pub fn read(input: Input) -> Result<RangeMessage> {
    let name = input.name().to_owned();
    if !matches!(input.format(), Format::RangeMessage | Format::Xml) {
        return Err(not_range_data(&input).in_file(name));
    }
    read_xml(input).map_err(|error| error.in_file(name))
}

/// A failed download often leaves the server's apology in the file's place.
fn not_range_data(input: &Input) -> Error {
    let head = String::from_utf8_lossy(input.head());
    let line = head.trim().lines().next().unwrap_or_default();
    let quoted: String = line.chars().take(CHARACTERS_QUOTED).collect();
    let found = match input.format() {
        _ if head.trim().is_empty() => "it is empty".to_owned(),
        Format::Text => format!("it is text that starts {quoted:?}"),
        other => format!("it is {}", other.described()),
    };
    Error::unsupported(format_args!("this is not range data: {found}; {AGAIN}"))
}

fn read_xml(input: Input) -> Result<RangeMessage> {
    let text = io::read_to_string(input.into_text().decoded().take(RECORD_BYTES as u64))?;
    if text.len() == RECORD_BYTES {
        return Err(Error::limit(format_args!(
            "it is longer than {} MiB, which is the limit; {AGAIN}",
            RECORD_BYTES / MIB
        )));
    }
    RangeMessage::from_xml(&text)
        .map_err(|cause| Error::malformed(format_args!("{cause}; {AGAIN}")))
}
