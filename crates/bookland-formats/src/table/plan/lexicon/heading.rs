//! A heading's words, and the identifier that they name.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::Cue;

/// A longer cell is a sentence.
const LONGEST_HEADING: usize = 120;

/// The identifier that a heading names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is the standard's own name")]
pub enum Label {
    Isbn,
    Issn,
    Ismn,
    Gtin,
    Doi,
    Isni,
    Isan,
    Isrc,
    Iswc,
    Istc,
    Asin,
    /// More than one of them, as in `ISBN/ISSN`.
    Several,
}

/// These are recognised inside a word too, as in `eISBN`, `ISBNnummer` and `国际标准书号`.
const INSIDE_WORDS: &[(Label, &[&str])] = &[
    (
        Label::Isbn,
        &["isbn", "исбн", "书号", "書號", "ردمك", "شابک", "شابك", "מסתב", "표준도서번호"],
    ),
    (Label::Issn, &["issn", "иссн", "刊号", "刊號", "ردمد", "شاپا"]),
    (Label::Ismn, &["ismn"]),
    (Label::Gtin, &["gtin", "eancode", "eannummer", "codeean", "gencod"]),
];

const WHOLE_WORDS: &[(Label, &[&str])] = &[
    (Label::Isbn, &["sbn", "ibsn"]),
    (Label::Gtin, &["ean", "eans", "upc"]),
    (Label::Doi, &["doi", "dois"]),
    (Label::Isni, &["isni", "orcid"]),
    (Label::Isan, &["isan"]),
    (Label::Isrc, &["isrc"]),
    (Label::Iswc, &["iswc"]),
    (Label::Istc, &["istc"]),
    (Label::Asin, &["asin"]),
];

/// A heading as lower-case words without accents: `PrintISBN_13` is `print isbn 13`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Heading {
    words: Vec<String>,
}

impl Heading {
    /// Splits a heading into its words.
    pub fn new(text: &str) -> Self {
        let mut words: Vec<String> = Vec::new();
        if text.chars().nth(LONGEST_HEADING).is_some() {
            return Self { words };
        }
        let mut previous = ' ';
        for c in text.nfkd().filter(|&c| !is_combining_mark(c)) {
            if c.is_alphanumeric() {
                let continues = previous.is_alphanumeric()
                    && previous.is_numeric() == c.is_numeric()
                    && !(previous.is_lowercase() && c.is_uppercase());
                match words.last_mut() {
                    Some(word) if continues => word.extend(c.to_lowercase()),
                    _ => words.push(c.to_lowercase().collect()),
                }
            }
            previous = c;
        }
        // `I.S.B.N.` and `מסת"ב` are one word each.
        let is_initial = |word: &String| word.chars().count() == 1;
        if (words.len() > 2 && words.iter().all(is_initial)) || words.concat() == "מסתב" {
            words = vec![words.concat()];
        }
        Self { words }
    }

    /// The words, in order.
    pub fn words(&self) -> impl Iterator<Item = &str> + Clone {
        self.words.iter().map(String::as_str)
    }

    pub(crate) fn has(&self, cue: Cue) -> bool {
        self.words().any(|word| cue.includes(word))
    }

    /// Whether it is for publishers' prefixes.
    pub(crate) fn is_of_prefixes(&self) -> bool {
        let says = |words: &[&str]| self.words().any(|word| words.contains(&word));
        let is_of_codes = says(&["code", "codes"]) && says(&["registrant", "publisher"]);
        (says(&["prefix", "prefixes"]) || is_of_codes)
            && !says(&["size", "status"])
            && !self.has(Cue::OtherSystem)
    }

    /// Whether it is for the first number of a run, as `ISBN from` is.
    pub fn is_of_starts(&self) -> bool {
        self.label().is_some() && self.has(Cue::Start)
    }

    /// Whether it says that its numbers were used, where `Last ISBN` may only end a block.
    pub fn says_used(&self) -> bool {
        self.has(Cue::Used)
    }

    /// The identifier that it names. A value with its label, such as `ISBN 978…`, names none.
    pub fn label(&self) -> Option<Label> {
        let words: Vec<_> = self.words().collect();
        match words[..] {
            ["020"] | ["020", "a"] | ["marc", "020", ..] => return Some(Label::Isbn),
            ["022"] | ["022", "a"] | ["marc", "022", ..] => return Some(Label::Issn),
            ["fields", "020", "subfields", "a"] => return Some(Label::Isbn),
            ["fields", "022", "subfields", "a"] => return Some(Label::Issn),
            _ => {}
        }
        if words.iter().flat_map(|word| word.chars()).filter(|c| c.is_numeric()).count() > 6 {
            return None;
        }
        let inside = INSIDE_WORDS.iter().filter(|(_, names)| {
            let holds = |word: &str, name: &str| {
                if word.is_ascii() {
                    word.contains(name)
                } else {
                    word.contains(&name.nfkd().collect::<String>())
                        && !Cue::OtherSystem
                            .words()
                            .any(|other| !other.is_ascii() && word.contains(other))
                }
            };
            names.iter().any(|name| words.iter().any(|word| holds(word, name)))
        });
        let whole = WHOLE_WORDS.iter().filter(|(_, names)| names.iter().any(|n| words.contains(n)));
        let mut labels = inside.chain(whole).map(|(label, _)| *label);
        let first = labels.next()?;
        Some(if labels.all(|label| label == first) { first } else { Label::Several })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_name_identifiers_in_any_spelling() {
        let label = |text| Heading::new(text).label();
        for text in
            ["eISBN", "I.S.B.N.", "ＩＳＢＮコード", "Código ISBN-13", "020$a", "书号", "מסת\"ב"]
        {
            assert_eq!(label(text), Some(Label::Isbn), "{text}");
        }
        assert_eq!(label("EAN13"), Some(Label::Gtin));
        assert_eq!(label("ISBN/ISSN"), Some(Label::Several));
        for text in ["Korean title", "ISBN 0-571-08989-5", "Purchasing", "Lisbon", "索书号"] {
            assert_eq!(label(text), None, "{text}");
        }
    }
}
