//! Where JSON values start and end, in a text that may be cut off or damaged.
//!
//! `serde_json` judges each record. It cannot stop inside a document, go on after a fault, or say
//! where a value lies, and streaming and patching need those.

use std::borrow::Cow;

use serde::de::IgnoredAny;

/// What may stand between values. A missing or spare comma hides nothing.
pub(crate) fn is_gap(byte: u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b',' | b':' | 0 | 0x1a | 0x1e)
}

pub(super) fn past_gap(text: &str) -> &str {
    &text[text.bytes().take_while(|&byte| is_gap(byte)).count()..]
}

/// Opens and closes JSON that was pasted as Markdown.
pub(super) const FENCE: &str = "```";

/// What follows the comment lines, or the fence, that a text opens with.
pub(crate) fn past_preamble(mut text: &[u8]) -> &[u8] {
    loop {
        let start = text.trim_ascii_start();
        if !start.starts_with(b"//") && !start.starts_with(FENCE.as_bytes()) {
            return text;
        }
        text = memchr::memchr(b'\n', start).map_or(&[], |end| &start[end + 1..]);
    }
}

/// The length of the value that `text` starts with, if it ends there.
pub(crate) fn value_length(text: &str) -> Option<usize> {
    length_of(text.as_bytes())
}

/// As [`value_length`], for text in any encoding.
pub(crate) fn length_of(bytes: &[u8]) -> Option<usize> {
    match bytes.first()? {
        b'"' => string_end(bytes, 0),
        b'{' | b'[' => {
            let (mut at, mut depth) = (0, 0_usize);
            loop {
                match bytes.get(at)? {
                    b'"' => at = string_end(bytes, at)? - 1,
                    b'{' | b'[' => depth += 1,
                    b'}' | b']' if depth == 1 => return Some(at + 1),
                    b'}' | b']' => depth -= 1,
                    _ => {}
                }
                at += 1;
            }
        }
        _ => {
            let ends = |byte: &u8| is_gap(*byte) || b"\"{}[]".contains(byte);
            bytes[1..].iter().position(ends).map(|length| length + 1)
        }
    }
}

/// A string that has lost its closing quote ends with its line.
fn string_end(bytes: &[u8], open: usize) -> Option<usize> {
    let mut at = open + 1;
    loop {
        at += memchr::memchr3(b'"', b'\\', b'\n', bytes.get(at..)?)?;
        match bytes[at] {
            b'\\' => at += 2,
            _ => return Some(at + 1),
        }
    }
}

/// Splits off the first value, or as much as there is of it.
pub(super) fn split_value(text: &str) -> (&str, &str) {
    text.split_at(value_length(text).unwrap_or(text.len()))
}

/// The values inside an array, or the keys and values by turns inside an object.
pub(crate) fn items(container: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = container.get(1..).unwrap_or_default();
    std::iter::from_fn(move || {
        let next = Some(past_gap(rest)).filter(|it| !it.is_empty() && !it.starts_with(['}', ']']));
        let item;
        (item, rest) = split_value(next?);
        Some(item)
    })
}

/// The keys of an object, each with its value.
pub(crate) fn members(object: &str) -> impl Iterator<Item = (Cow<'_, str>, &str)> + Clone {
    let mut items = items(object);
    std::iter::from_fn(move || Some((unquoted(items.next()?), items.next()?)))
}

/// What stands between a string's quotes.
pub(crate) fn inside(string: &str) -> &str {
    let open = string.strip_prefix('"').unwrap_or(string);
    open.strip_suffix('"').unwrap_or(open)
}

/// The text of a string.
pub(crate) fn unquoted(string: &str) -> Cow<'_, str> {
    match inside(string) {
        plain if !plain.contains('\\') => plain.into(),
        escaped => characters(escaped).map(|(_, character)| character).collect(),
    }
}

/// The characters of what is [`inside`] a string, each with the place where it is written.
pub(super) fn characters(escaped: &str) -> impl Iterator<Item = (usize, char)> {
    let unit =
        |at: usize| u16::from_str_radix(escaped.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let mut at = 0;
    std::iter::from_fn(move || {
        let mut rest = escaped[at..].chars();
        let (character, length) = match (rest.next()?, rest.next()) {
            ('\\', Some('u')) if let Some(first) = unit(at) => {
                match char::decode_utf16([first].into_iter().chain(unit(at + 6))).next()? {
                    Ok(character) => (character, 6 * character.len_utf16()),
                    Err(_) => (char::REPLACEMENT_CHARACTER, 6),
                }
            }
            ('\\', Some('n')) => ('\n', 2),
            ('\\', Some('r')) => ('\r', 2),
            ('\\', Some('t')) => ('\t', 2),
            ('\\', Some('b')) => ('\x08', 2),
            ('\\', Some('f')) => ('\x0c', 2),
            ('\\', Some(other)) => (other, 1 + other.len_utf8()),
            (plain, _) => (plain, plain.len_utf8()),
        };
        at += length;
        Some((at - length, character))
    })
}

/// Why a text is not one JSON value.
pub(crate) fn fault(text: &str) -> Option<String> {
    let cause = serde_json::from_str::<IgnoredAny>(text).err()?.to_string();
    let cause = cause.replace("at line 1 column", "at character").replace("at line", "at its line");
    Some(format!("it is not JSON ({cause}); mend or remove it"))
}

/// Whether a text opens as an object with a key does, or as an array of those.
pub(in crate::table) fn opens_as_records(text: &str) -> bool {
    let text = text.trim_ascii_start();
    let object = text.strip_prefix('[').unwrap_or(text).trim_ascii_start();
    object.strip_prefix('{').is_some_and(|inside| inside.trim_ascii_start().starts_with('"'))
}
