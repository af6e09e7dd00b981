//! GS1 element strings and Digital Links: a GTIN, and perhaps a serial.

use super::{Sgtin, error};
use crate::{Gtin, Kind, ParseError, Reason, uri};

/// Ends a field of variable length, as a scanner sends it.
const SEPARATOR: char = '\u{1D}';

type Item = Result<(Gtin, Option<Sgtin>), ParseError>;

pub(crate) fn read(text: &str) -> Item {
    if let Some(address) = uri::strip_scheme(text) {
        return read_link(address);
    }
    let symbologies = ["]C1", "]d2", "]Q3", "]e0"];
    let text = symbologies.iter().find_map(|name| text.strip_prefix(name)).unwrap_or(text);
    if let Some(rest) = text.strip_prefix("(01)") {
        let (gtin, rest) = rest.split_at(rest.find('(').unwrap_or(rest.len()));
        let serial = rest.split_once("(21)").map(|(_, serial)| until_next_bracket(serial).trim());
        return item(gtin.trim(), serial, false);
    }
    let rest =
        text.trim_start_matches(SEPARATOR).strip_prefix("01").ok_or(error(Reason::Syntax))?;
    let (gtin, rest) = rest.split_at_checked(14).ok_or(error(Reason::Length))?;
    item(gtin, raw_serial(rest)?, false)
}

fn item(gtin: &str, serial: Option<&str>, escaped: bool) -> Item {
    let kind = if serial.is_some() { Kind::Sgtin } else { Kind::Gtin };
    let gtin = Gtin::parse(gtin).map_err(|error| ParseError::new(kind, error.reason()))?;
    let sgtin = serial.map(|serial| Sgtin::from_bytes(gtin, uri::bytes(serial, escaped)));
    Ok((gtin, sgtin.transpose()?))
}

/// A serial may hold brackets, so only brackets around two to four digits start a field.
fn starts_field(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('(') else { return false };
    let digits = inside.bytes().take_while(u8::is_ascii_digit).count();
    let value = inside[digits..].strip_prefix(')');
    (2..=4).contains(&digits) && value.is_some_and(|value| !value.is_empty())
}

fn until_next_bracket(text: &str) -> &str {
    let next = text.match_indices('(').find(|(at, _)| *at > 0 && starts_field(&text[*at..]));
    next.map_or(text, |(at, _)| &text[..at])
}

/// A line up to where a sound element string with brackets ends, if a qualifier or another value
/// follows it.
pub(crate) fn without_sequel(line: &str) -> &str {
    /// More places to end than any label has fields and gaps.
    const TRIED: usize = 40;
    let Some((_, fields)) = line.split_once("(01)").filter(|(lead, _)| lead.len() <= 3) else {
        return line;
    };
    let ends_at = |at: &usize| {
        let (own, rest) = fields.split_at(*at);
        let next = rest.trim_start();
        let goes_on = starts_field(next) && !next.starts_with("(01)")
            || own.trim_end().ends_with(')')
            || next.starts_with(|one: char| one.is_ascii_digit())
                && own.bytes().filter(u8::is_ascii_digit).count() < 14;
        // Only the GTIN cannot hold punctuation.
        let is_gap = !own.contains('(')
            || rest.starts_with([' ', '|'])
            || rest.strip_prefix([';', ',']).is_some_and(|it| it.starts_with(' '))
            || rest.trim_start_matches([';', ',']).starts_with("(01)");
        is_gap && !goes_on && read(&line[..line.len() - rest.len()]).is_ok()
    };
    let places = fields.match_indices([' ', '|', ';', ',', '/', '(', '[']).map(|(at, _)| at);
    places.take(TRIED).find(ends_at).map_or(line, |at| &line[..line.len() - fields.len() + at])
}

fn raw_serial(mut rest: &str) -> Result<Option<&str>, ParseError> {
    loop {
        rest = rest.trim_start_matches(SEPARATOR);
        let to_separator = rest.find(SEPARATOR).unwrap_or(rest.len());
        let field_len = match rest.as_bytes() {
            [] => return Ok(None),
            [b'2', b'1', ..] => return Ok(Some(&rest[2..to_separator])),
            // Dates, and the variant.
            [b'1', b'1'..=b'7', ..] => 8,
            [b'2', b'0', ..] => 4,
            // Batch, consumer variant, and the maker's further numbers.
            [b'1', b'0', ..] | [b'2', b'2' | b'4', ..] => to_separator,
            _ => return Err(error(Reason::Syntax)),
        };
        rest = rest.get(field_len..).ok_or(error(Reason::Length))?;
    }
}

/// The path from the GTIN on, if the address is shaped as a Digital Link.
pub(crate) fn link_path(address: &str) -> Option<&str> {
    let path = address.split(['?', '#']).next().unwrap_or(address);
    path.match_indices("/01/").map(|(at, key)| &path[at + key.len()..]).find(|rest| {
        let gtin = rest.split('/').next().unwrap_or(rest);
        matches!(gtin.len(), 8 | 12..=14) && gtin.bytes().all(|byte| byte.is_ascii_digit())
    })
}

fn read_link(address: &str) -> Item {
    let mut segments = link_path(address).ok_or(error(Reason::Syntax))?.split('/');
    let gtin = segments.next().unwrap_or_default();
    let mut pairs = core::iter::from_fn(|| Some((segments.next()?, segments.next()?)));
    item(gtin, pairs.find(|(key, _)| *key == "21").map(|(_, serial)| serial), true)
}
