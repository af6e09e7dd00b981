//! Whether a key names a field, or is itself data.

use std::borrow::Cow;

use super::syntax::{members, unquoted, value_length};
use crate::table::Heading;

/// The heading for keys that are data.
pub(super) const KEY_COLUMN: &str = "(key)";
/// Stands in a path for any such key.
pub(super) const ANY_KEY: &str = "*";

fn digits(text: &str) -> usize {
    text.bytes().filter(u8::is_ascii_digit).count()
}

/// Whether it has as many digits as an ISBN may.
pub(super) fn is_long_number(text: &str) -> bool {
    digits(text) >= 9
        || matches!(text.as_bytes(), [_, _, _, _, b'-', _, _, _, _]) && digits(text) >= 7
}

/// As in `500001` and `OL7353M`.
pub(super) fn has_serial_number(key: &str) -> bool {
    digits(key) >= 4
}

/// A serial number, or a position such as `0`.
pub(super) fn is_number(key: &str) -> bool {
    has_serial_number(key) || (!key.is_empty() && digits(key) == key.len())
}

pub(super) fn is_marc_tag(key: &str) -> bool {
    key.len() == 3 && digits(key) == 3
}

pub(super) fn names_identifier(key: &str) -> bool {
    Heading::new(key).label().is_some()
}

pub(super) fn names_title(key: &str) -> bool {
    const TITLES: [&str; 6] = ["title", "titel", "titre", "titulo", "titolo", "tytul"];
    Heading::new(key).words().any(|word| TITLES.contains(&word))
}

/// The identifier that a short object at the start of `text` says it holds, as Google Books'
/// `{"type": "ISBN_10", "identifier": …}` does.
pub(super) fn stated_type(text: &str) -> Option<Cow<'_, str>> {
    const LONGEST: usize = 300;
    let start = text.starts_with('{').then(|| &text[..text.floor_char_boundary(LONGEST)])?;
    let is_type = |key: &str| ["type", "scheme"].iter().any(|it| key.eq_ignore_ascii_case(it));
    let (_, name) = members(&start[..value_length(start)?]).find(|(key, _)| is_type(key))?;
    Some(unquoted(name)).filter(|text| name.starts_with('"') && names_identifier(text))
}

/// Whether a key holds the value that [`stated_type`] speaks of.
pub(super) fn names_typed_value(key: &str) -> bool {
    ["identifier", "value"].iter().any(|it| key.eq_ignore_ascii_case(it))
}
