//! Finding the identifier among labels, qualifiers and punctuation, and the next one after it.

use core::ops::Range;

use super::digits::{self, Hints};
use super::label::{self, Label};
use super::reading::{Evidence, Reading};
use super::unicode::{INVISIBLE, digit_like, fold, is_blank, is_wordy};
use super::{Diagnoser, NoteCode, codes, links};
use crate::{Doi, Kind, uri};

/// How far a value may run before or after its identifier. More than this is prose.
const FARTHEST: usize = 400;

pub(super) struct Located<'a> {
    pub reading: Reading<'a>,
    pub start: usize,
    pub label: Option<(Label, Range<usize>)>,
    /// Whether what comes before it is for machines, as in a web address, and so no qualifier.
    pub after_syntax: bool,
}

/// The places at which a word, a number or an element string starts.
fn starts(text: &str, from: usize) -> impl Iterator<Item = usize> {
    let mut previous = ' ';
    text[from..].char_indices().take_while(|(at, _)| *at < FARTHEST).filter_map(
        move |(at, written)| {
            let (one, before) = (fold(written), previous);
            previous = if one == INVISIBLE { previous } else { one };
            let joined = if one.is_ascii() {
                before.is_ascii_alphanumeric()
            } else {
                before.is_alphanumeric()
            };
            (one.is_alphanumeric() && !joined || matches!(written, '(' | ']')).then_some(from + at)
        },
    )
}

impl Diagnoser<'_> {
    /// Reads whatever starts exactly here.
    fn read_at<'a>(&self, text: &'a str, label: Option<Label>) -> Option<Reading<'a>> {
        let kind = label.map(|label| label.kind).or(self.expected);
        let is_sbn = label.is_some_and(|label| label.is_sbn);
        let first = fold(text.chars().next()?).to_ascii_uppercase();
        let linked = links::read(text, kind);
        if linked.is_some() || !first.is_ascii_alphanumeric() {
            return linked;
        }
        let may_be_digits = first.is_ascii_digit() || digit_like(first as u8).is_some();
        let hints = Hints { kind, is_sbn, in_table: self.in_table };
        let numeric = may_be_digits.then(|| digits::read(text, hints)).flatten();
        let is_settled =
            |found: &Reading<'_>| found.number().is_some() && found.evidence == Evidence::Strong;
        if numeric.as_ref().is_some_and(is_settled) {
            return numeric;
        }
        codes::read(text, kind)
            .or(numeric.filter(|found| {
                found.id.is_some()
                    && (label.is_none() || found.kind == kind || found.number().is_some())
            }))
            .or_else(|| codes::read_faulty(text, kind?))
            .or(numeric)
    }

    /// The first thing in the text that is, or is meant to be, an identifier.
    pub(super) fn locate<'a>(&self, text: &'a str) -> Option<Located<'a>> {
        let (mut label, mut fallback) = (None::<(Label, Range<usize>)>, None::<Located<'a>>);
        let (mut unknown_words, mut names_a_form, mut scanned) = (false, false, false);
        let mut offers_choice = false;
        let padding = text.len() - text.trim_start_matches(is_blank).len();
        let mut next = padding;
        while let Some(start) =
            starts(text, next).next().filter(|start| *start < padding + FARTHEST)
        {
            let rest = &text[start..];
            if fallback.is_some() && text[next..start].contains([';', '|', '\n', ',']) {
                break;
            }
            if let Some(len) = symbology(rest) {
                (next, scanned) = (start + len, true);
                continue;
            }
            if let Some((found, len)) = Label::read(rest)
                && !Doi::is_meant(links::word(rest))
                && !is_address(rest)
            {
                let joined = label.filter(|(_, span)| is_or(&text[span.end..start]));
                offers_choice = joined.is_some();
                next = start + len;
                label = Some((found, joined.map_or(start, |(_, span)| span.start)..next));
                continue;
            }
            // After `12/` or `#`, a short number is no ISBN that a spreadsheet stripped.
            let is_bare = || text[..start].chars().all(|one| is_blank(one) || is_wrapping(one));
            let may_repair = !offers_choice && (label.is_some() || is_bare());
            let reader = self.in_table(self.in_table && may_repair);
            if offers_choice && let Some((chosen, span)) = &mut label {
                *chosen = reader.fitting_label(&text[span.clone()], rest).unwrap_or(*chosen);
            }
            let Some(mut reading) = reader.read_at(rest, label.as_ref().map(|(label, _)| *label))
            else {
                if is_address(rest) {
                    return self.locate_in_address(text, start);
                }
                names_a_form |= label::is_product_form(rest);
                unknown_words |= rest.starts_with(is_wordy);
                next = start + word_len(rest);
                continue;
            };
            let vouched = label.is_some()
                || names_a_form
                || reading.kind.is_some() && reading.kind == self.expected;
            if unknown_words && !vouched && reading.evidence < Evidence::Strong {
                reading = Reading::invalid(None, NoteCode::Unrecognised)
                    .taking(reading.len)
                    .with(reading.evidence);
            }
            let located = Located { reading, start, label: label.clone(), after_syntax: scanned };
            if reading.evidence > Evidence::Slight {
                return Some(located);
            }
            next = start + reading.reach.max(word_len(rest));
            if fallback.as_ref().is_none_or(|earlier| earlier.reading.len < reading.len) {
                fallback = Some(located);
            }
        }
        fallback
    }

    /// The one of several labels, as in `ISBN/ISSN`, under which the value is sound.
    fn fitting_label(&self, labels: &str, value: &str) -> Option<Label> {
        let mut offered = starts(labels, 0).filter_map(|at| Some(Label::read(&labels[at..])?.0));
        offered.find(|&label| {
            self.read_at(value, Some(label))
                .is_some_and(|found| found.id.is_some() && found.kind == Some(label.kind))
        })
    }

    /// A shop's or a catalogue's address: a number after a label, or one that is unmistakable.
    fn locate_in_address<'a>(&self, text: &'a str, from: usize) -> Option<Located<'a>> {
        let end = from + links::word(&text[from..]).len();
        let mut label = None;
        for start in starts(&text[..end], from) {
            let segment = text[start..end].split(['/', '?', '&', '#']).next().unwrap_or_default();
            if let Some((found, _)) = Label::read(segment) {
                label = Some(found);
            } else if matches!(segment, "dp" | "product") {
                label = Some(Label { kind: Kind::Asin, is_sbn: false });
            } else if let Some(reading) =
                links::read(&text[start..end], None).or_else(|| self.read_at(segment, label))
                && (reading.evidence == Evidence::Strong
                    || label.is_some() && reading.evidence == Evidence::Fair)
            {
                let reading = Reading { reach: end - start, addon: None, ..reading };
                return Some(Located { reading, start, label: None, after_syntax: true });
            }
        }
        None
    }

    /// Where the value that ends no earlier than `from` stops and the next starts, if one follows.
    pub(super) fn next_value(
        &self,
        text: &str,
        from: usize,
        first: Option<Kind>,
    ) -> Option<Range<usize>> {
        let like_first = Diagnoser {
            expected: first.filter(|kind| *kind == Kind::Issn).or(self.expected),
            ..*self
        };
        // Digits that run on are the rest of an overlong number, not the start of another.
        let is_digit = |one| fold(one).is_ascii_digit();
        let runs_on = text[..from].ends_with(is_digit) && text[from..].starts_with(is_digit);
        let (mut depth, mut seen, mut skip_to) = (0usize, from, from + usize::from(runs_on));
        let (mut separator, mut label) = (None, None::<(Label, usize)>);
        for start in starts(text, from) {
            let joins_labels = label.is_some() && text.get(skip_to..start).is_some_and(is_or);
            for (at, one) in text[seen..start].char_indices() {
                let place = Some(seen + at..seen + at + one.len_utf8());
                match if one == '\n' { ';' } else { fold(one) } {
                    '(' | '[' => depth += 1,
                    ')' | ']' => depth = depth.saturating_sub(1),
                    '/' if joins_labels => {}
                    ';' | '|' | ',' | '/' | '&' if depth == 0 => (separator, label) = (place, None),
                    _ => {}
                }
            }
            seen = start;
            let rest = &text[start..];
            if depth > 0 || start < skip_to {
                continue;
            }
            if let Some((found, len)) = Label::read(rest) {
                label = Some((found, label.map_or(start, |(_, first)| first)));
                skip_to = start + len;
            }
            let after = text[start.max(skip_to)..].trim_start_matches(|one| !is_wordy(one));
            let reading = like_first
                .read_at(if start < skip_to { after } else { rest }, label.map(|(label, _)| label));
            let is_value = |found: &Reading<'_>| {
                // A span of years has the shape of an ISSN, and one in eleven has its check digit.
                let is_years = found.kind == Some(Kind::Issn)
                    && first != found.kind
                    && label.is_none()
                    && separator.is_none();
                let is_short = found.len >= 7
                    && separator.is_some()
                    && rest.bytes().take(found.len).all(|byte| byte.is_ascii_digit());
                (found.evidence > Evidence::Slight || is_short) && !is_years
            };
            match reading {
                Some(found) if is_value(&found) => {
                    let own_start = label.map_or(start, |(_, start)| start);
                    return Some(separator.unwrap_or(own_start..own_start));
                }
                Some(found) if start >= skip_to => skip_to = start + found.reach,
                _ => {}
            }
        }
        None
    }
}

/// Whether the text between two labels leaves open which of them applies.
fn is_or(between: &str) -> bool {
    let word = between.trim_matches(is_blank);
    word == "/" || word.eq_ignore_ascii_case("or")
}

/// What exports put before a value of any kind: quotes, brackets and separators.
fn is_wrapping(one: char) -> bool {
    "=\"'`([{;,|".contains(fold(one))
}

fn is_address(text: &str) -> bool {
    let host = links::word(text).split_once('/').map_or("", |(host, _)| host);
    uri::strip_scheme(text).is_some()
        || text.starts_with("www.")
        || host.ends_with(".org")
        || host.ends_with(".com")
}

/// The three characters by which a scanner names an EAN or UPC symbol.
fn symbology(text: &str) -> Option<usize> {
    matches!(text.as_bytes(), [b']', b'E', b'0'..=b'4', ..]).then_some(3)
}

/// The bytes of the first word, or of the first character if that is no letter or digit.
fn word_len(text: &str) -> usize {
    let mut chars = text.char_indices();
    let first = chars.next().map_or(' ', |(_, first)| fold(first));
    let same_word = |one: char| {
        first.is_alphanumeric() && one.is_alphanumeric() && one.is_ascii() == first.is_ascii()
    };
    chars.find(|(_, one)| !same_word(fold(*one))).map_or(text.len(), |(at, _)| at)
}

/// What the text beside an identifier says about it, without brackets and stray punctuation.
pub(super) fn qualifier(beside: &str) -> Option<&str> {
    let is_stray = |one| is_blank(one) || ":;,/|=\"'-_*#<>{}".contains(fold(one));
    let text = beside.trim_start_matches(|one| is_stray(one) || ".)]".contains(fold(one)));
    let text = text.trim_end_matches(|one| is_stray(one) || "([".contains(fold(one)));
    let inner = match text.strip_prefix(|one| matches!(fold(one), '(' | '[')) {
        Some(inside) => bracketed(inside).unwrap_or(text),
        // In a catalogue record, a colon leads to the price.
        None if beside.trim_start().starts_with(':')
            && text.contains(|one: char| one.is_ascii_digit()) =>
        {
            ""
        }
        None if text.contains(['(', '[']) => text,
        None => text.trim_end_matches([')', ']']),
    };
    let inner = inner.trim_matches(is_blank);
    inner.contains(|one| is_wordy(one) && one != '0').then_some(inner)
}

/// The text up to the bracket that closes; `None` if a second pair of brackets follows.
fn bracketed(inside: &str) -> Option<&str> {
    let mut depth = 1;
    for (at, one) in inside.char_indices() {
        depth += match fold(one) {
            '(' | '[' => 1,
            ')' | ']' => -1,
            _ => 0,
        };
        if depth == 0 {
            let after = inside[at + one.len_utf8()..].trim_start();
            return (!after.starts_with(['(', '['])).then_some(&inside[..at]);
        }
    }
    Some(inside)
}
