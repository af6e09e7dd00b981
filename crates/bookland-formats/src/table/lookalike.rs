//! Text that has separators and identifiers, but is no table.

use crate::input::{Format, Input};
use crate::{Error, Remedy, Result};

/// Besides comments, a few lines of credits may stand above the first entry.
const SEARCHED_LINES: usize = 12;
const SEARCHED_BYTES: usize = 16 << 10;

/// Fails for such a text. Read as rows, it would give its keys as values and miss its identifiers.
pub fn refuse_lookalike(input: &Input) -> Result<()> {
    if input.format() != Format::Text {
        return Ok(());
    }
    let start = start_of(input);
    let lines = start.lines();
    let lines =
        lines.filter(|line| !line.is_empty() && !line.starts_with('%')).take(SEARCHED_LINES);
    // A table may quote a template in one of its cells.
    let mut unquoted = lines.clone().take_while(|line| !line.contains(['"', '\t']));
    if unquoted.any(|line| line.starts_with("{{")) {
        return Err(Error::unsupported("it is wikitext, not a table").with_remedy(Remedy::Find));
    }
    if is_line_marc(lines) {
        return Err(Error::unsupported(
            "it is MARC in line form, not a table; export it as ISO 2709 or MARCXML",
        ));
    }
    Ok(())
}

fn start_of(input: &Input) -> String {
    let head = input.head();
    let narrow = input.encoding().narrow(&head[..head.len().min(SEARCHED_BYTES)]);
    input.encoding().decode(&narrow).trim_start_matches('\u{feff}').to_owned()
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
