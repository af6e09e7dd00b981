//! Entities and the characters that XML does not allow.

use std::borrow::Cow;

use encoding_rs::WINDOWS_1252;
use html_escape::NAMED_ENTITIES;

const LONGEST_ENTITY: usize = 34;

/// Replaces numeric references and HTML's named entities. Any other `&` stays as it is.
pub(crate) fn resolve_entities(text: &str) -> Cow<'_, str> {
    let Some((first, rest)) = text.split_once('&') else { return text.into() };
    let mut out = String::with_capacity(text.len());
    out.push_str(first);
    for piece in rest.split('&') {
        let end = piece.bytes().take(LONGEST_ENTITY).position(|byte| byte == b';');
        match end.filter(|&end| push_entity(&piece[..end], &mut out).is_some()) {
            Some(end) => out.push_str(&piece[end + 1..]),
            None => out.extend(["&", piece]),
        }
    }
    out.into()
}

fn push_entity(name: &str, out: &mut String) -> Option<()> {
    let Some(number) = name.strip_prefix('#') else {
        let found = NAMED_ENTITIES.binary_search_by(|(known, _)| known.cmp(&name.as_bytes()));
        out.push_str(NAMED_ENTITIES[found.ok()?].1);
        return Some(());
    };
    let point = match number.strip_prefix(['x', 'X']) {
        Some(hex) => u32::from_str_radix(hex, 16).ok()?,
        None => number.parse().ok()?,
    };
    match point {
        // Nobody means these control codes: they are Windows's quotation marks and dashes.
        0x80..0xA0 => out.push_str(&WINDOWS_1252.decode_without_bom_handling(&[point as u8]).0),
        _ => out.push(char::from_u32(point)?),
    }
    Some(())
}

fn is_forbidden(character: char) -> bool {
    matches!(character, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')
}

/// Drops control characters and makes every line end a line feed.
pub(super) fn without_controls(text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.bytes().any(|byte| byte < b' ' && byte != b'\n' && byte != b'\t') {
        return text;
    }
    let lines = text.replace("\r\n", "\n").replace(['\r', '\x0B', '\x0C'], "\n");
    lines.replace(is_forbidden, "").into()
}

/// Makes text safe inside an element or a double-quoted attribute.
pub(crate) fn escape(text: &str) -> Cow<'_, str> {
    if !text.contains(|c| matches!(c, '&' | '<' | '>' | '"' | '\r') || is_forbidden(c)) {
        return text.into();
    }
    let mut out = String::with_capacity(text.len() + 16);
    for character in text.chars().filter(|c| !is_forbidden(*c)) {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            '\r' => out.push_str("&#13;"),
            other => out.push(other),
        }
    }
    out.into()
}

/// Escaped text that reads the same in every encoding.
pub(crate) fn escape_as_ascii(text: &str) -> Vec<u8> {
    let written = |c: char| if c.is_ascii() { c.into() } else { format!("&#{};", u32::from(c)) };
    escape(text).chars().map(written).collect::<String>().into_bytes()
}
