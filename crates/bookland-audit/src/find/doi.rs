//! Where a DOI starts and ends.

use super::spotter::Spotted;
use super::wrapped::Unwrapped;

/// A DOI needs no label: `10.`, a registrant and a slash are found in nothing else.
pub(super) fn doi(text: &str, at: usize) -> Option<Spotted> {
    let whole = Unwrapped::of(&text[at..text.floor_char_boundary(at + super::REACH)])?;
    let rest = whole.text.as_str();
    let registrant = rest.strip_prefix("10.")?;
    let slash = registrant.find(|c: char| !c.is_ascii_digit() && c != '.')?;
    let is_isbn_a = registrant.starts_with("978.") || registrant.starts_with("979.");
    let digits = registrant.bytes().take_while(u8::is_ascii_digit).count();
    let touches = text[..at].ends_with(|c: char| c.is_ascii_alphanumeric() || "+-".contains(c));
    if touches || !registrant[slash..].starts_with('/') || !(is_isbn_a || (4..=6).contains(&digits))
    {
        return None;
    }
    let suffix = 3 + slash + 1;
    // Brackets belong to a DOI only in pairs, and angle brackets only to one with a SICI's colon.
    let mut depth = 0;
    let ends = |&(offset, c): &(usize, char)| match c {
        '(' | '[' => (depth += 1, false).1,
        '<' if rest[..suffix + offset].contains(':')
            && !rest[suffix + offset..].starts_with("</") =>
        {
            (depth += 1, false).1
        }
        ')' | ']' | '>' => (depth -= 1, depth < 0).1,
        _ => !c.is_ascii_graphic() || "<\"'{}|?&,`".contains(c),
    };
    let end =
        rest[suffix..].char_indices().find(ends).map_or(rest.len(), |(offset, _)| suffix + offset);
    let written = rest[..end].trim_end_matches(['.', ';', ':', '(', '[', '*', '/', '\\']);
    // `10.1234/5.678` is a division.
    let is_sum = written.get(suffix..)?.parse::<f64>().is_ok()
        && !text[text.floor_char_boundary(at.saturating_sub(super::LOOK_BACK))..at]
            .to_ascii_lowercase()
            .contains("doi");
    (written.len() > suffix && (is_isbn_a || !is_sum)).then(|| Spotted {
        span: at..at + whole.written_length(written.len()),
        clean: written.replace('\\', ""),
        expected: None,
        is_cut: whole.is_cut && end == rest.len(),
    })
}
