//! The trade's words, explained beside any answer that uses them.

use serde::Serialize;

/// A word and what it means.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Term {
    /// The word.
    pub term: &'static str,
    /// What it means, as a sentence.
    pub meaning: &'static str,
}

#[rustfmt::skip]
const TERMS: &[(&str, &str)] = &[
    ("ISSN", "The International Standard Serial Number names a journal or anything else that has no planned end."),
    ("ISSN-L", "The linking ISSN is the one that stands for a serial in all its media."),
    ("ISMN", "The International Standard Music Number names an edition of notated music."),
    ("GTIN", "The Global Trade Item Number is the number under the barcode on ordinary goods."),
    ("GS1", "GS1 is the body behind retail barcodes. Its office in your country issues the numbers for goods."),
    ("ISRC", "The International Standard Recording Code names a recording of sound, whatever carries it."),
    ("ISAN", "The International Standard Audiovisual Number names a film or a programme, whatever carries it."),
    ("ISWC", "The International Standard Musical Work Code names a composition."),
    ("ISTC", "The International Standard Text Code names a text, apart from any edition of it."),
    ("DOI", "A Digital Object Identifier is a lasting link to something on the web."),
    ("DRM", "Digital rights management is software that limits what can be done with an e-book."),
    ("EAN-13", "EAN-13 is the kind of barcode that shops' tills read."),
    ("ONIX", "ONIX is the file format in which the book trade sends descriptions of books."),
    ("block", "A block is the run of numbers that an agency gives to one publisher."),
    ("imprint", "An imprint is a brand name under which a publisher issues books."),
    ("metadata", "Metadata is the description of a book: its title, author, form, date and so on."),
    ("serial", "A serial is a publication that keeps coming out, with no planned end."),
    ("supply chain", "The supply chain is the wholesalers, shops and libraries between a publisher and its readers."),
    ("usage constraints", "Usage constraints are limits on printing, copying, lending or reading aloud."),
    ("facsimile", "A facsimile is an exact copy of the pages of an earlier edition."),
    ("copyright page", "The copyright page is the back of the title page."),
];

pub(super) fn terms_in(texts: &[&str]) -> Vec<Term> {
    let is_used = |term: &str| {
        texts.iter().any(|text| {
            let mut places = text.match_indices(term);
            places.any(|(at, _)| !text[..at].ends_with(char::is_alphanumeric))
        })
    };
    let used = TERMS.iter().filter(|(term, _)| is_used(term));
    used.map(|&(term, meaning)| Term { term, meaning }).collect()
}
