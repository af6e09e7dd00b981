//! Text that has separators and identifiers, but is no table.

use bookland_formats::input::{Format, Input};
use bookland_formats::{Error, Result};

/// Besides comments, a few lines of credits may stand above the first entry.
const SEARCHED_LINES: usize = 12;
const SEARCHED_BYTES: usize = 16 << 10;

/// Read as rows, such a file would give findings for its keys and miss its identifiers.
pub(super) fn refuse(input: &Input) -> Result<()> {
    if input.format() != Format::Text {
        return Ok(());
    }
    let head = input.head();
    let start = input.encoding().decode(&head[..head.len().min(SEARCHED_BYTES)]);
    let lines = start.trim_start_matches('\u{feff}').lines();
    let lines =
        lines.filter(|line| !line.is_empty() && !line.starts_with('%')).take(SEARCHED_LINES);
    // A table may quote an entry in one of its cells.
    match lines.take_while(|line| !line.contains(['"', '\t'])).find_map(recognise) {
        Some((what, advice)) => {
            Err(Error::unsupported(format_args!("it is {what}, not a table; {advice}")))
        }
        None => Ok(()),
    }
}

fn recognise(line: &str) -> Option<(&'static str, &'static str)> {
    const FIND: &str = "`bookland find` reads its identifiers";
    let entry_type = line.strip_prefix('@').and_then(|entry| entry.split_once('{'));
    let after_record_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
    if entry_type.is_some_and(|(name, _)| name.bytes().all(|byte| byte.is_ascii_alphabetic())) {
        Some(("BibTeX", FIND))
    } else if line.starts_with("{{") {
        Some(("wikitext", FIND))
    } else if line.starts_with("TY  - ") {
        Some(("RIS", FIND))
    } else if [" FMT   L ", " LDR   L "].iter().any(|tag| after_record_number.starts_with(tag)) {
        Some(("Aleph's sequential MARC", "export it as ISO 2709 or MARCXML"))
    } else {
        None
    }
}
