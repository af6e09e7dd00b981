//! Whether a key names a field, or is itself data.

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
