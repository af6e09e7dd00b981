//! Text that has separators and identifiers, but is no table.

use crate::input::{Format, Input};
use crate::{Error, Result};

/// Besides comments, a few lines of credits may stand above the first entry.
const SEARCHED_LINES: usize = 12;
const SEARCHED_BYTES: usize = 16 << 10;
const EXPORT: &str = "export it as ISO 2709 or MARCXML";

/// Fails for such a text. Read as rows, it would give its keys as values and miss its identifiers.
pub fn refuse_lookalike(input: &Input) -> Result<()> {
    if input.format() != Format::Text {
        return Ok(());
    }
    let head = input.head();
    let start = input.encoding().decode(&head[..head.len().min(SEARCHED_BYTES)]);
    let lines = start.trim_start_matches('\u{feff}').lines();
    let lines =
        lines.filter(|line| !line.is_empty() && !line.starts_with('%')).take(SEARCHED_LINES);
    // A table may quote an entry in one of its cells.
    let mut unquoted = lines.clone().take_while(|line| !line.contains(['"', '\t']));
    let marc = || is_line_marc(lines).then_some(("MARC in line form", EXPORT));
    match unquoted.find_map(recognise).or_else(marc) {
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
        Some(("Aleph's sequential MARC", EXPORT))
    } else {
        None
    }
}

/// A field to a line, as catalogues display a record and `yaz-marcdump` prints it.
fn is_line_marc<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> bool {
    let mut tags = lines.clone().filter_map(tag_of_subfields);
    let has_two_fields = tags.next().is_some_and(|first| tags.any(|tag| tag != first));
    has_two_fields || lines.take(2).any(is_leader)
}

fn is_leader(line: &str) -> bool {
    let is_label = |(label, _): &(&str, &str)| {
        ["LDR", "LEADER", "000"].iter().any(|known| label.eq_ignore_ascii_case(known))
    };
    let labelled = line.split_once([' ', '\t']).filter(is_label);
    let leader = labelled.map_or(line, |(_, leader)| leader).trim();
    leader.len() == 24 && leader.get(10..12) == Some("22") && leader.ends_with("4500")
}

/// The tag of a line such as `020 ## $a0306406152`.
fn tag_of_subfields(line: &str) -> Option<&str> {
    let (tag, rest) = line.split_at_checked(3)?;
    let (indicators, subfield) = rest.split_once(['$', '|', 'ǂ', '‡'])?;
    let is_field = tag.bytes().all(|byte| byte.is_ascii_digit())
        && indicators.starts_with([' ', '\t'])
        && (2..=6).contains(&indicators.len())
        && indicators.bytes().all(|byte| byte.is_ascii_digit() || b" \t#_\\".contains(&byte))
        && subfield.starts_with(|code: char| code.is_ascii_lowercase());
    is_field.then_some(tag)
}
