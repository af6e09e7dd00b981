//! Text that has separators and identifiers, but is no table.

use crate::input::{Format, Input};
use crate::{Error, Remedy, Result};

/// Besides comments, a few lines of credits may stand above the first entry.
const SEARCHED_LINES: usize = 12;
const SEARCHED_PICA_LINES: usize = 40;
const SEARCHED_BYTES: usize = 16 << 10;

/// Fails for such a text. Read as rows, it would give its keys as values and miss its identifiers.
pub fn refuse_lookalike(input: &Input) -> Result<()> {
    if input.format() != Format::Text {
        return Ok(());
    }
    refuse_pica(input)?;
    let start = start_of(input);
    let lines = start.lines();
    let lines =
        lines.filter(|line| !line.is_empty() && !line.starts_with('%')).take(SEARCHED_LINES);
    // A table may quote an entry in one of its cells.
    let mut unquoted = lines.clone().take_while(|line| !line.contains(['"', '\t']));
    let marc = || is_line_marc(lines).then(|| for_export("MARC in line form"));
    unquoted.find_map(recognise).or_else(marc).map_or(Ok(()), Err)
}

fn for_export(what: &str) -> Error {
    Error::unsupported(format_args!("it is {what}, not a table; export it as ISO 2709 or MARCXML"))
}

fn for_find(what: &str) -> Error {
    Error::unsupported(format_args!("it is {what}, not a table")).with_remedy(Remedy::Find)
}

/// Fails for PICA. Its record numbers pass as ISBN-10s, and a subfield's code may be a digit that
/// runs into its value, so no column of it may ever be rewritten.
pub(super) fn refuse_pica(input: &Input) -> Result<()> {
    let start = start_of(input);
    let lines = start.split(['\n', '\r', '\x1d', '\x1e']).filter(|line| !line.trim().is_empty());
    let lines: Vec<_> = lines.take(SEARCHED_PICA_LINES).collect();
    let tags: Vec<_> = lines.iter().filter_map(|line| pica_tag(line)).collect();
    let is_download = lines.iter().any(|it| it.starts_with("SET: ") && it.contains(" PPN: "));
    let has_two_fields = tags.iter().any(|tag| *tag != tags[0]);
    if is_download
        || tags.len() * 2 > lines.len()
        || (has_two_fields && tags.len() * 4 > lines.len())
    {
        return Err(for_export("PICA"));
    }
    Ok(())
}

fn start_of(input: &Input) -> String {
    let head = input.head();
    let narrow = input.encoding().narrow(&head[..head.len().min(SEARCHED_BYTES)]);
    input.encoding().decode(&narrow).trim_start_matches('\u{feff}').to_owned()
}

/// The tag of a field such as `004A $0978…` or `036E/01 ƒaSeries`, plain or normalised.
fn pica_tag(field: &str) -> Option<&str> {
    let (tag, subfields) = field.split_once(' ')?;
    let (name, occurrence) = tag.split_once('/').unwrap_or((tag, "00"));
    let is_tag = matches!(name.as_bytes(), [b'0'..=b'2', b'0'..=b'9', b'0'..=b'9', b'@'..=b'Z'])
        && (2..=3).contains(&occurrence.len())
        && occurrence.bytes().all(|byte| byte.is_ascii_digit());
    let code = subfields.trim_start_matches(' ').strip_prefix(['$', 'ƒ', 'Ÿ', '\x1f', '\u{9f}'])?;
    (is_tag && code.starts_with(|code: char| code.is_ascii_alphanumeric())).then_some(name)
}

fn recognise(line: &str) -> Option<Error> {
    let entry_type = line.strip_prefix('@').and_then(|entry| entry.split_once('{'));
    let after_record_number = line.trim_start_matches(|c: char| c.is_ascii_digit());
    if entry_type.is_some_and(|(name, _)| name.bytes().all(|byte| byte.is_ascii_alphabetic())) {
        Some(for_find("BibTeX"))
    } else if line.starts_with("{{") {
        Some(for_find("wikitext"))
    } else if line.starts_with("TY  - ") {
        Some(for_find("RIS"))
    } else if [" FMT   L ", " LDR   L "].iter().any(|tag| after_record_number.starts_with(tag)) {
        Some(for_export("Aleph's sequential MARC"))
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
