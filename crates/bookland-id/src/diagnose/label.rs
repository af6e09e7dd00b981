//! The word before an identifier that says what it is.

use super::run::{Alphabet, Run};
use super::unicode::{INVISIBLE, fold, is_wordy};
use crate::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Label {
    pub kind: Kind,
    /// Nine characters are then a whole number.
    pub is_sbn: bool,
}

/// A longer word stands before any that it starts with.
const WORDS: &[(&str, Kind)] = &[
    ("ISBN-A", Kind::Isbn),
    ("ISBN(S)", Kind::Isbn),
    ("ISBNS", Kind::Isbn),
    ("ISBN", Kind::Isbn),
    ("EISBN", Kind::Isbn),
    ("E-ISBN", Kind::Isbn),
    ("PISBN", Kind::Isbn),
    ("P-ISBN", Kind::Isbn),
    ("IBSN", Kind::Isbn),
    ("SBN", Kind::Isbn),
    ("ИСБН", Kind::Isbn),
    ("شابک", Kind::Isbn),
    ("ردمك", Kind::Isbn),
    ("书号", Kind::Isbn),
    ("書號", Kind::Isbn),
    ("ISSN-L", Kind::Issn),
    ("ISSNL", Kind::Issn),
    ("ISSN", Kind::Issn),
    ("EISSN", Kind::Issn),
    ("E-ISSN", Kind::Issn),
    ("PISSN", Kind::Issn),
    ("P-ISSN", Kind::Issn),
    ("ISMN", Kind::Ismn),
    ("EAN", Kind::Gtin),
    ("GTIN", Kind::Gtin),
    ("UPC-A", Kind::Gtin),
    ("UPC", Kind::Gtin),
    ("DOI", Kind::Doi),
    ("ISAN", Kind::Isan),
    ("ISLI", Kind::Isli),
    ("ISNI", Kind::Isni),
    ("ORCID-ID", Kind::Isni),
    ("ORCID", Kind::Isni),
    ("ISRC", Kind::Isrc),
    ("ISTC", Kind::Istc),
    ("ISWC", Kind::Iswc),
    ("SGTIN", Kind::Sgtin),
    ("ASIN", Kind::Asin),
];

/// Words for a product form, which make it likely that the digits after them are its number.
const FORMS: &[&str] = &[
    "CLOTH",
    "E-BOOK",
    "EBOOK",
    "EPUB",
    "HARDBACK",
    "HARDCOVER",
    "HBK",
    "HB",
    "HC",
    "ONLINE",
    "PAPERBACK",
    "PAPER",
    "PBK",
    "PB",
    "PDF",
    "PRINT",
    "SET",
    "VOL",
    "V",
];

impl Label {
    /// The label that the text starts with, and its length in bytes.
    pub fn read(text: &str) -> Option<(Self, usize)> {
        let urn = crate::uri::strip_prefix(text, "urn:").map_or(0, |_| "urn:".len());
        let first = fold(text[urn..].chars().next()?).to_ascii_uppercase();
        let (word, kind, mut len) = WORDS
            .iter()
            .filter(|(word, _)| word.starts_with(first))
            .find_map(|(word, kind)| Some((*word, *kind, urn + word_len(&text[urn..], word)?)))?;
        if matches!(kind, Kind::Isbn | Kind::Ismn | Kind::Gtin) {
            len += stated_length(&text[len..]).unwrap_or(0);
        }
        len += number_word(&text[len..]).unwrap_or(0);
        Some((Self { kind, is_sbn: word == "SBN" }, len))
    }
}

pub(super) fn is_product_form(text: &str) -> bool {
    FORMS.iter().any(|word| word_len(text, word).is_some())
}

/// Whether the text has a word or a sign, such as `OCLC` or `€`, that is neither a label nor a
/// product form, and so may say that some of its digits are another sort of number.
pub(super) fn has_other_words(mut text: &str) -> bool {
    while let Some(start) = text.find(|one| fold(one).is_alphabetic() || "$€£¥%".contains(one))
    {
        let word = &text[start..];
        let mut letters = word.char_indices().map(|(at, one)| (at, fold(one)));
        // A check character, an exponent or the M of an ISMN.
        let lone_letter = match (letters.next(), letters.next().unwrap_or((word.len(), ' '))) {
            (Some((_, first)), (end, next)) if first.is_ascii_alphabetic() => {
                (!next.is_alphabetic()).then_some(end)
            }
            _ => None,
        };
        let known = Label::read(word)
            .map(|(_, len)| len)
            .or(lone_letter)
            .or_else(|| FORMS.iter().chain(&["AND", "OR"]).find_map(|known| word_len(word, known)));
        let Some(len) = known else { return true };
        text = &word[len..];
    }
    false
}

/// Whether a mark stands for the rest of a number, as in `030640615?` or `030640615…`.
pub(super) fn has_mark_of_omission(text: &str) -> bool {
    let is_mark = |rest: &str| {
        rest.starts_with(['?', '*', '_', '#', '…']) || rest.starts_with("..") || rest == "-"
    };
    let after_digits = text.bytes().enumerate().filter(|(_, byte)| byte.is_ascii_digit());
    after_digits.map(|(at, _)| &text[at + 1..]).any(is_mark)
}

/// The bytes that `word` takes at the start of the text: in any case or width, perhaps with full
/// stops as in `I.S.B.N.`, and with a space for its hyphen.
fn word_len(text: &str, word: &str) -> Option<usize> {
    let mut chars = text.char_indices().filter(|(_, one)| !matches!(fold(*one), INVISIBLE | '.'));
    let mut end = 0;
    for wanted in word.chars() {
        let (at, written) = chars.next()?;
        let found = fold(written).to_uppercase().next()?;
        if found != wanted && (wanted, found) != ('-', ' ') {
            return None;
        }
        end = at + written.len_utf8();
    }
    let mut rest = text[end..].chars().map(fold);
    let runs_on = match (rest.next(), rest.next()) {
        (Some('M' | 'm'), Some('-' | '0'..='9')) => word != "ISMN",
        // The A of "ISBN A306…" and the L of "ISSN l234…" belong to the number.
        (Some('0'..='9'), _) => word.ends_with("-A") || word.ends_with('L'),
        (next, _) => next.is_some_and(|next| next.is_ascii_alphabetic()),
    };
    (!runs_on).then_some(end)
}

/// The 13 of `ISBN-13:` or `ISBN 13 978…`, but not of `ISBN 1300000007`.
fn stated_length(text: &str) -> Option<usize> {
    let start = text.find(|one| !matches!(fold(one), '-' | ' ' | '_' | '(' | INVISIBLE))?;
    let mut stated = [("13", 13), ("10", 10), ("14", 14), ("12", 12), ("8", 8)].into_iter();
    let (end, digits) = stated.find_map(|(word, digits)| {
        let mut chars = text[start..].chars();
        let same = word.chars().all(|wanted| chars.next().map(fold) == Some(wanted));
        same.then(|| (text.len() - chars.as_str().len(), digits))
    })?;
    let rest = &text[end..];
    let run = Run::scan(rest, Alphabet::Digits);
    let is_label = match rest.chars().next().map(fold) {
        None => true,
        Some('0'..='9') => run.len == digits && !text[..start].contains(' '),
        Some(' ' | '-' | '.' | '_') => {
            run.len == 0 || run.len == digits || run.len >= 9 && digits > 8
        }
        Some(next) => !next.is_alphanumeric(),
    };
    is_label.then_some(end)
}

/// The "no." of `ISBN no. 978…`.
fn number_word(text: &str) -> Option<usize> {
    let start = text.find(is_wordy).filter(|start| *start <= 2)?;
    let words = ["NUMBER", "NUMMER", "NO", "NR", "Nº", "N°"];
    let len = words.iter().find_map(|word| word_len(&text[start..], word))?;
    // An ISRC from Norway starts with NO.
    (!text[start + len..].starts_with(|next: char| next == '-' || next.is_ascii_digit()))
        .then_some(start + len)
}
