//! The words that say what a number is, and what may stand between the word and the number.

use bookland_formats::text::SOFT_BREAK;
use bookland_id::Kind;

/// What the text before a number says of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Label {
    /// It is this kind, so a bad one is worth reporting.
    Names(Kind),
    /// It has the nine characters that came before the ISBN.
    Sbn,
    /// A catalogue's one heading for both kinds, `ISBN/ISSN`.
    IsbnOrIssn,
    /// It is this kind if it is a good one: the next in a list, or part of a shop's address.
    Hints(Kind),
}

/// Words that may follow a label without ending it.
const FILLERS: &str = "no nr num number numbers numéro número nummer code is was are of the this \
    book for l e print printed online electronic web ebook pdf epub paperback hardback hardcover \
    softcover pbk hbk hb pb cloth paper set edition version value text textbf texttt textsc";

const LONGEST_GAP: usize = 120;

/// The label that starts `text`, if it is one, and the length of its first word either way.
pub(super) fn at_start(text: &str) -> (Option<Label>, usize) {
    let may_be_spelled = !text.starts_with(|c: char| c.is_ascii() && c != 'I');
    for spelled in ["ИСБН", "ＩＳＢＮ", "I.S.B.N", "ردمك", "شابک", "מסת\"ב"] {
        if may_be_spelled && text.starts_with(spelled) {
            return (Some(Label::Names(Kind::Isbn)), spelled.len());
        }
    }
    for (spelled, kind) in [
        ("International Standard Book Number", Kind::Isbn),
        ("International Standard Serial Number", Kind::Issn),
        ("International Standard Music Number", Kind::Ismn),
    ] {
        // With `(ISBN)` after it, that is the label.
        if may_be_spelled && text.strip_prefix(spelled).is_some_and(|rest| !rest.starts_with(" (I"))
        {
            return (Some(Label::Names(kind)), spelled.len());
        }
    }
    let (label, length) = first_word(text);
    let joined = |other| {
        let rest = text[length..].trim_start_matches(' ');
        let rest = rest.strip_prefix('/').or_else(|| rest.strip_prefix("or "))?;
        let rest = rest.trim_start_matches(' ');
        let (next, word) = first_word(rest);
        (next == Some(Label::Names(other))).then(|| text.len() - rest.len() + word)
    };
    let both = match label {
        Some(Label::Names(Kind::Isbn)) => joined(Kind::Issn),
        Some(Label::Names(Kind::Issn)) => joined(Kind::Isbn),
        _ => None,
    };
    both.map_or((label, length), |length| (Some(Label::IsbnOrIssn), length))
}

fn first_word(text: &str) -> (Option<Label>, usize) {
    let length = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    (named(&text[..length], &text[length..]), length)
}

fn named(word: &str, after: &str) -> Option<Label> {
    let is = |name: &str| word.eq_ignore_ascii_case(name);
    let ends = |name: &str| {
        let stem = word.strip_suffix('s').unwrap_or(word);
        stem.len() >= name.len() && stem[stem.len() - name.len()..].eq_ignore_ascii_case(name)
    };
    Some(Label::Names(match word.len() {
        2 if is("dp") && after.starts_with('/') => return Some(Label::Hints(Kind::Isbn)),
        2 if word == "SN" => ris_kind(after.strip_prefix("  - ")?)?,
        3 if is("sbn") => return Some(Label::Sbn),
        3 if is("ean") || is("upc") => Kind::Gtin,
        ..4 => return None,
        _ if ends("isbn") => Kind::Isbn,
        _ if ends("issn") || is("issnl") => Kind::Issn,
        _ if ends("ismn") => Kind::Ismn,
        11 if is("booksources") => return Some(Label::Hints(Kind::Isbn)),
        5 if is("orcid") => Kind::Isni,
        4 if is("gtin") => Kind::Gtin,
        4 => [Kind::Isni, Kind::Isan, Kind::Isrc, Kind::Iswc, Kind::Istc, Kind::Isli, Kind::Asin]
            .into_iter()
            .find(|kind| is(kind.as_str()))?,
        _ => return None,
    }))
}

/// RIS has one tag for the ISBN, the ISSN, and a report's or a patent's number.
fn ris_kind(value: &str) -> Option<Kind> {
    let number = value.bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'X' | b'x' | b'-'));
    match number.filter(|byte| *byte != b'-').count() {
        8 => Some(Kind::Issn),
        10 | 13 => Some(Kind::Isbn),
        _ => None,
    }
}

/// What stands between a label and its number.
pub(super) struct Gap<'a> {
    pub(super) length: usize,
    /// As in `ISBN (PDF) 978…`, with its brackets.
    pub(super) qualifier: Option<&'a str>,
    /// Nothing but punctuation and known words, with one line end at most.
    pub(super) is_tight: bool,
}

/// Passes from the end of a label to where its number would start.
pub(super) fn gap(text: &str, starts_number: impl Fn(&str) -> bool) -> Option<Gap<'_>> {
    let mut gap = Gap { length: 0, qualifier: None, is_tight: true };
    let (mut line_ends, mut other_words, mut seen) = (0, 0, 0);
    while seen < LONGEST_GAP {
        let rest = &text[gap.length..];
        let first = rest.chars().next()?;
        let step = if let Some(length) = length_mark(rest).filter(|_| gap.length < 4) {
            length
        } else if starts_number(rest) {
            return Some(gap);
        } else if let Some(qualifier) = bracketed(rest) {
            let inner = &qualifier[1..qualifier.len() - 1];
            gap.qualifier = Some(qualifier).filter(|_| !matches!(inner, "10" | "13" | "s"));
            qualifier.len()
        } else if first.is_alphabetic() {
            let word = rest.split(|c: char| !c.is_alphabetic()).next()?;
            if !FILLERS.split(' ').any(|filler| filler == word.to_lowercase()) {
                (gap.is_tight, other_words) = (false, other_words + 1);
            }
            // An empty `|isbn=` must not reach on to the next field's value.
            let is_field = !gap.is_tight && rest[word.len()..].trim_start().starts_with('=');
            if other_words > 3 || is_field || at_start(rest).0.is_some() {
                return None;
            }
            word.len()
        } else {
            line_ends += usize::from(matches!(first, '\n' | SOFT_BREAK));
            // Markup may put many line ends between a heading and its cell.
            gap.is_tight &= line_ends <= 1 || text[..gap.length].contains('\t');
            first.len_utf8()
        };
        gap.length += step;
        seen += if first.is_whitespace() { 1 } else { 4 };
    }
    None
}

/// The `13` of `ISBN-13:`, or the `2` of `isbn2=`.
fn length_mark(text: &str) -> Option<usize> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let after = &text[digits..];
    let is_key = after.trim_start_matches([' ', '"', '\'']).starts_with([':', '=']);
    let is_mark = match &text[..digits] {
        "10" | "13" | "14" | "12" => !after.starts_with(['-', '.']) || after.starts_with("-97"),
        _ => is_key && (1..=2).contains(&digits),
    };
    is_mark.then_some(digits)
}

/// A short remark in brackets at the start of `text`, if it holds no identifier of its own.
pub(super) fn bracketed(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('(')?;
    let (close, _) = inside.char_indices().take(60).find(|(_, c)| "()\n\t".contains(*c))?;
    let remark = &inside[..close];
    let is_remark = inside[close..].starts_with(')')
        && !remark.is_empty()
        && remark.chars().filter(|c| c.is_numeric()).count() < 7
        && !remark.to_ascii_uppercase().contains("ISBN");
    is_remark.then(|| &text[..close + 2])
}
