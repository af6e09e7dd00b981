//! Reading DOIs, EPC URIs, element strings and Digital Links.

use super::NoteCode;
use super::codes::code_for;
use super::reading::{Evidence, Reading};
use super::unicode::{INVISIBLE, fold, is_blank};
use crate::sgtin::elements;
use crate::{Doi, Gtin, Kind, ParseError, Sgtin, uri};

pub(super) fn read(text: &str, wanted: Option<Kind>) -> Option<Reading<'_>> {
    let may_be_one = match text.as_bytes() {
        [b'0', b'1', ..] | [b'1', b'0', b'.', ..] | [b'(', b'0', ..] | [b']', ..] => true,
        [first, ..] => b"dhiuw".contains(&first.to_ascii_lowercase()),
        [] => false,
    };
    if !may_be_one {
        return None;
    }
    let word = word(text);
    let reading = if Doi::is_meant(word) || wanted == Some(Kind::Doi) && word.starts_with("10.") {
        doi(trim_closing(until_next_doi(word)))
    } else if uri::strip_prefix(word, "urn:epc:").is_some() {
        let word = word.trim_end_matches(['"', '>']);
        Sgtin::parse(word).map_or_else(fault, Reading::valid).taking(word.len())
    } else if uri::strip_scheme(word).and_then(elements::link_path).is_some() {
        item(trim_closing(word))
    } else if ["(01)", "]C1", "]d2", "]Q3", "]e0"].iter().any(|start| text.starts_with(start)) {
        let line = text[..text.floor_char_boundary(LONGEST)].lines().next().unwrap_or(text);
        item(elements::without_sequel(line).trim_end_matches(is_blank))
    } else {
        raw_elements(word, wanted)?
    };
    let is_cut = reading.len + char::MAX_LEN_UTF8 >= LONGEST;
    let whole = if is_cut {
        Reading::invalid(reading.kind, NoteCode::Length).taking(text.len())
    } else {
        reading
    };
    Some(whole.with(Evidence::Strong))
}

/// No link or DOI in use comes near this many bytes.
const LONGEST: usize = 2048;

/// The text up to a space, or to the bar that stands between the values of a cell.
pub(super) fn word(text: &str) -> &str {
    let text = &text[..text.floor_char_boundary(LONGEST)];
    text.split(|one| fold(one) == ' ' || one == '|').next().unwrap_or(text)
}

/// A DOI may hold commas and semicolons, so they end it only if another DOI follows.
fn until_next_doi(word: &str) -> &str {
    let next = word.match_indices([',', ';']).find(|(at, _)| Doi::is_meant(&word[at + 1..]));
    next.map_or(word, |(at, _)| &word[..at])
}

/// Takes off the punctuation of the sentence around it, but no bracket that it opened itself.
fn trim_closing(mut word: &str) -> &str {
    while let Some(last) = word.chars().next_back() {
        let unopened = |open: char| word.matches(open).count() < word.matches(last).count();
        let is_outside = match fold(last) {
            '.' | ',' | ';' | ':' | '"' | '\'' | INVISIBLE => true,
            ')' => unopened('('),
            ']' => unopened('['),
            '}' => unopened('{'),
            '>' => unopened('<'),
            _ => false,
        };
        if !is_outside {
            break;
        }
        word = &word[..word.len() - last.len_utf8()];
    }
    word
}

fn fault(error: ParseError) -> Reading<'static> {
    Reading::invalid(error.kind(), code_for(error.reason()))
}

fn doi(word: &str) -> Reading<'_> {
    let reading = Doi::parse(word).map_or_else(
        |_| Reading::invalid(Some(Kind::Doi), NoteCode::Syntax),
        |doi| match doi.isbn_a_digits().map(|digits| Gtin::parse(&digits)) {
            Some(Ok(gtin)) => Reading::barcode(gtin),
            Some(Err(_)) => Reading::invalid(Some(Kind::Isbn), NoteCode::CheckDigit),
            None => Reading::valid(doi),
        },
    );
    reading.taking(word.len())
}

fn item(text: &str) -> Reading<'static> {
    let found =
        |(gtin, sgtin): (Gtin, Option<Sgtin>)| sgtin.map_or(Reading::barcode(gtin), Reading::valid);
    elements::read(text).map_or_else(fault, found).taking(text.len())
}

/// Digits that start 01 may be anything, so only a whole and sound element string counts.
fn raw_elements(word: &str, wanted: Option<Kind>) -> Option<Reading<'static>> {
    let (gtin, sgtin) = elements::read(word).ok()?;
    let telling = gtin.number().is_some() || matches!(wanted, Some(Kind::Gtin | Kind::Sgtin));
    (telling || sgtin.is_some() && wanted != Some(Kind::Isbn)).then(|| item(word))
}
