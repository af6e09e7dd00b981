//! The punctuation and the abbreviations that cataloguers put around values.

use bookland_record::{
    Amount, Edition, Form, Measure, MeasureKind, MeasureUnit, PartialDate, fold, tidy,
};

use crate::xml::resolve_entities;

/// What encloses words that do not count in sorting. XML gives MARC's control codes for this as
/// references, which read as the windows-1252 characters in their place.
const UNSORTED: [[&str; 2]; 4] = [["<<", ">>"], ["˜", "œ"], ["ˆ", "‰"], ["¬", "¬"]];

fn without_sorting_marks(text: &str) -> String {
    UNSORTED.iter().fold(text.to_owned(), |text, [open, close]| {
        let (mut kept, mut rest) = (String::new(), &*text);
        while let Some((before, inside)) = rest.split_once(open)
            && let Some((words, after)) = inside.split_once(close)
        {
            kept.extend([before, words]);
            rest = after;
        }
        kept + rest
    })
}

/// A value without the marks that lead to the next subfield, or that hide an article from sorting.
pub(super) fn bare(text: &str) -> String {
    let text = tidy(&without_sorting_marks(text));
    let text = text.trim_end_matches([' ', '/', ':', ';', '=', ',']);
    // Brackets mark what the cataloguer supplied, and may open and close in different subfields.
    let inner = text.strip_prefix('[').unwrap_or(text);
    let inner = inner.strip_suffix(']').unwrap_or(inner);
    (if inner.contains(['[', ']']) { text } else { inner }).to_owned()
}

/// As [`bare`], and without a closing full stop, unless that ends an initial or an abbreviation.
pub(super) fn unstopped(text: &str) -> String {
    const ABBREVIATIONS: &[&str] = &[
        "Co", "Corp", "Inc", "Ltd", "Bros", "Dept", "Pub", "Jr", "Sr", "ed", "rev", "etc", "Aufl",
    ];
    // Conversions through XML leave entities behind, and older records end an area with a dash.
    let text = bare(resolve_entities(text).trim_end().trim_end_matches(" --"));
    let Some(rest) = text.strip_suffix('.') else { return text };
    let word = rest.rsplit([' ', '.', '-']).next().unwrap_or(rest);
    let is_initial = word.chars().count() == 1 && word.chars().all(char::is_uppercase);
    if word.is_empty() || is_initial || ABBREVIATIONS.contains(&word) { text } else { bare(rest) }
}

/// Whether the value stands for a place or a publisher that the cataloguer could not find.
pub(super) fn is_unknown(text: &str) -> bool {
    let folded = fold(text);
    matches!(&*folded, "" | "s l" | "s n" | "n p") || folded.ends_with("not identified")
}

pub(super) fn phrases(qualifier: &str) -> impl Iterator<Item = &str> {
    qualifier.split(['(', ')', '[', ']', ':', ';', ',']).map(str::trim).filter(|it| !it.is_empty())
}

/// The `2` of `v. 2`.
pub(super) fn volume(phrase: &str) -> Option<&str> {
    const WORDS: &[&str] =
        &["v", "vol", "volume", "bd", "band", "t", "tome", "tomo", "pt", "part", "osa", "del"];
    let (word, number) = phrase.split_at(phrase.find(|c: char| !c.is_alphabetic())?);
    let number = number.trim_matches([' ', '.']);
    let is_number = number.starts_with(|c: char| c.is_ascii_digit())
        || !number.is_empty() && number.chars().all(|c| "IVXL".contains(c));
    (is_number && WORDS.contains(&&*word.to_lowercase())).then_some(number)
}

pub(super) fn form(phrase: &str) -> Option<Form> {
    match &*fold(phrase) {
        "alk paper" | "acid free paper" => None,
        "lib bdg" | "lib binding" | "hard cover" | "rel" | "enc" => Some(Form::HARDBACK),
        "br" | "kart" | "brosch" | "pa" | "pap" => Some(Form::PAPERBACK),
        "electronic bk" | "e isbn" => "ebook".parse().ok(),
        // Two letters are a country or an abbreviation here, and not an ONIX code.
        short if short.len() <= 2 && !matches!(short, "hb" | "hc" | "pb" | "cd") => None,
        _ => phrase.parse().ok(),
    }
}

fn numbers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty())
}

/// The first year in a statement such as `c1998` or `[2003?]`.
pub(super) fn year(text: &str) -> Option<PartialDate> {
    let years = numbers(text).filter(|digits| digits.len() == 4);
    years.filter_map(|digits| PartialDate::parse_iso(digits).ok()).find(|date| date.year() < 2200)
}

/// The longest run of pages in `xii, 245 p.` What stands outside brackets, as in
/// `1 online resource (245 p.)`, counts other things.
pub(super) fn pages(extent: &str) -> Option<u32> {
    extent.split(['(', ')']).find_map(|part| {
        let mut longest = 0;
        for word in fold(part).split(' ') {
            let unit = word.trim_start_matches(|c: char| c.is_ascii_digit());
            let count = word[..word.len() - unit.len()].parse().unwrap_or(0);
            match unit {
                "" => longest = longest.max(count),
                "p" | "pp" | "page" | "pages" | "s" | "seiten" | "sivua" | "bls" => {
                    return Some(longest.max(count)).filter(|pages| *pages > 0);
                }
                _ => {}
            }
        }
        None
    })
}

/// The height in `24 cm` or `24 x 30 cm`.
pub(super) fn height(dimensions: &str) -> Option<Measure> {
    let (figures, _) = dimensions.split_once("cm")?;
    let value: Amount = figures.split(['x', '×']).next()?.parse().ok()?;
    let measure = Measure { kind: MeasureKind::HEIGHT, value, unit: MeasureUnit::CENTIMETRES };
    (!value.is_zero()).then_some(measure)
}

pub(super) fn edition(statement: &str) -> Edition {
    let number = crate::catalogue::edition::number_in(statement);
    let says_more = number.is_none_or(|number| statement != edition_in_words(number));
    let statement = if says_more { statement.to_owned() } else { String::new() };
    Edition { number, statement, ..Edition::default() }
}

pub(super) fn edition_in_words(number: u32) -> String {
    let ending = match (number % 100, number % 10) {
        (11..=13, _) | (_, 0 | 4..) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
    };
    format!("{number}{ending} edition")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn closing_punctuation_goes_but_initials_keep_their_stop() {
        assert_eq!(unstopped("Seven brothers /"), "Seven brothers");
        assert_eq!(unstopped("[Helsinki] :"), "Helsinki");
        assert_eq!(unstopped("Kivi, Aleksis."), "Kivi, Aleksis");
        assert_eq!(unstopped("Eliot, T. S.,"), "Eliot, T. S.");
        assert_eq!(unstopped("World&apos;s classics. --"), "World's classics");
        assert_eq!(unstopped("And then..."), "And then...");
        assert_eq!(unstopped("Poems [sic] and prose."), "Poems [sic] and prose");
    }

    #[test]
    fn sorting_marks_go_only_in_pairs() {
        assert_eq!(bare("<<The>> lakes, ¬von¬ ˆL'‰œuvre"), "The lakes, von L'œuvre");
        assert_eq!(bare("Un cœur à 5 ‰ >> ¬p"), "Un cœur à 5 ‰ >> ¬p");
    }

    #[test]
    fn figures_are_found_in_statements() {
        assert_eq!(pages("xii, 245 p., [16] p. of plates :"), Some(245));
        assert_eq!(pages("2 v."), None);
        assert_eq!(pages("[4],245p"), Some(245));
        assert_eq!(pages("1 online resource (xii, 245 pages)"), Some(245));
        assert_eq!(pages("1 online resource (pages cm)"), None);
        assert_eq!(edition("2nd rev. ed.").number, Some(2));
        assert_eq!(edition("Third edition").number, Some(3));
        assert_eq!(edition("50th anniversary ed.").number, None);
        assert_eq!(volume("v. 2"), Some("2"));
        assert_eq!(volume("v2"), Some("2"));
        assert_eq!(volume("vol set"), None);
    }
}
