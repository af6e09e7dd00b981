//! What DOIs, URNs and links have in common.

use core::fmt::{self, Write};

pub(crate) fn strip_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// What follows `http://` or `https://`.
pub(crate) fn strip_scheme(text: &str) -> Option<&str> {
    strip_prefix(text, "https://").or_else(|| strip_prefix(text, "http://"))
}

/// The bytes of a text, with percent escapes undone if `escaped`. A stray `%` stands for itself.
pub(crate) fn bytes(text: &str, escaped: bool) -> impl Iterator<Item = u8> + Clone {
    let mut rest = text.as_bytes();
    core::iter::from_fn(move || {
        let hex = |digit: &u8| char::from(*digit).to_digit(16).map(|value| value as u8);
        if let [b'%', high, low, after @ ..] = rest
            && let (true, Some(high), Some(low)) = (escaped, hex(high), hex(low))
        {
            rest = after;
            return Some(high << 4 | low);
        }
        rest.split_off_first().copied()
    })
}

/// The characters that the bytes spell, with `None` for each that is not UTF-8.
pub(crate) fn chars(mut bytes: impl Iterator<Item = u8>) -> impl Iterator<Item = Option<char>> {
    core::iter::from_fn(move || {
        let mut encoded = [bytes.next()?, 0, 0, 0];
        let len = (encoded[0].leading_ones() as usize).clamp(1, 4);
        encoded[1..len].fill_with(|| bytes.next().unwrap_or(0));
        Some(core::str::from_utf8(&encoded[..len]).ok().and_then(|text| text.chars().next()))
    })
}

pub(crate) fn write_escaped(
    f: &mut fmt::Formatter<'_>,
    bytes: impl Iterator<Item = u8>,
    mut needs_escape: impl FnMut(u8) -> bool,
) -> fmt::Result {
    for byte in bytes {
        if needs_escape(byte) || !byte.is_ascii_graphic() {
            write!(f, "%{byte:02X}")?;
        } else {
            f.write_char(byte.into())?;
        }
    }
    Ok(())
}
