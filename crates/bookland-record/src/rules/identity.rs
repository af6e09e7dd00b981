//! Telling whether two records are about the same thing.

use bookland_id::Issn;

use super::compare::are_known_apart;
use crate::{Product, Record, Title, fold};

/// Words that catalogues drop from the start of a title, or move to its end.
const ARTICLES: [&str; 14] =
    ["the", "a", "an", "der", "die", "das", "le", "la", "les", "el", "los", "las", "il", "het"];

/// From here on a character is a syllable or a word, so one more or less is no slip.
const FIRST_EAST_ASIAN: char = '\u{2e80}';

/// Folded text that still tells "C", "C++" and "C#" apart, and "!" from "?".
pub(super) fn title_key(text: &str) -> String {
    let key = match text.contains(['+', '#', '&']) {
        true => fold(&text.replace('+', " plus ").replace('#', " sharp ").replace('&', " and ")),
        false => fold(text),
    };
    if key.is_empty() { text.trim().to_owned() } else { key }
}

/// The same for "E-mail in the U.S.A." and "Email in the USA", but not for "1.1" and "11".
pub(super) fn spelling_key(text: &str) -> String {
    let mut key = String::new();
    for word in title_key(text).split(' ') {
        if key.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
            key.push(' ');
        }
        key.push_str(word);
    }
    key
}

/// The same for "Kivi, Aleksis" and "Aleksis Kivi", and for "J. K." and "JK".
pub(super) fn name_key(name: &str) -> String {
    let folded = fold(name);
    let parts: Vec<_> = folded.split(' ').collect();
    let is_initial = |word: &str| word.chars().count() == 1 && word.starts_with(char::is_lowercase);
    let mut words: Vec<_> =
        parts.chunk_by(|a, b| is_initial(a) && is_initial(b)).map(<[_]>::concat).collect();
    words.sort_unstable();
    words.join(" ")
}

/// The word by which a search finds the volumes of a series. It starts as no real word does.
pub fn series_word(issn: Issn) -> String {
    format!("0series{issn}")
}

fn stated_apart(one: &str, other: &str) -> bool {
    !one.is_empty() && !other.is_empty() && title_key(one) != title_key(other)
}

fn without_article(title: &str) -> String {
    let title = match title.rsplit_once(", ") {
        Some((rest, last)) if ARTICLES.contains(&fold(last).as_str()) => rest,
        _ => title,
    };
    let key = title_key(title);
    match key.split_once(' ') {
        Some((first, rest)) if ARTICLES.contains(&first) => rest.to_owned(),
        _ => key,
    }
}

impl Title {
    /// The main title, folded and without its article: a key to sort by, and to look up the
    /// candidates for [`Record::is_same_product`].
    pub fn match_key(&self) -> String {
        without_article(&self.title)
    }
}

impl Record {
    /// The folded words that a search should find it by: titles, names, series and publishers,
    /// and the [`series_word`] of each of its series.
    pub fn search_text(&self) -> String {
        let title = &self.title;
        let texts = [&title.title, &title.subtitle, &title.volume]
            .into_iter()
            .chain(title.contributors.iter().map(|contributor| &contributor.name))
            .chain(title.series.iter().map(|series| &series.title))
            .chain([&title.imprint.name, &title.publisher.name]);
        let mut all = String::new();
        texts.for_each(|text| all.extend([text, " "]));
        title
            .series
            .iter()
            .filter_map(|it| it.issn)
            .for_each(|it| all.extend([&series_word(it), " "]));
        fold(&all)
    }

    /// Whether nothing that both records state calls for a second number. Their own numbers are
    /// not looked at, and a record with no title is like no other.
    pub fn is_same_product(&self, other: &Self) -> bool {
        // The products come first, since a title may be long and is seldom what differs.
        if stated_apart(&self.product.description, &other.product.description)
            || are_known_apart(self, other, Product::FIELDS)
        {
            return false;
        }
        let (own, theirs, key) = (&self.title, &other.title, self.title.match_key());
        let has_other_number = || {
            own.series.iter().zip(&theirs.series).any(|(a, b)| stated_apart(&a.number, &b.number))
        };
        !key.is_empty()
            && (own == theirs
                || key == theirs.match_key()
                    && !has_other_number()
                    && !are_known_apart(self, other, Title::FIELDS))
    }

    /// Whether the two are clearly different books, so that one number on both is a conflict and
    /// not an update. A mended typing slip, an added subtitle or a missing title is not that.
    pub fn is_different_book(&self, other: &Self) -> bool {
        let (one, other) = (&self.title, &other.title);
        if one.title.is_empty() || other.title.is_empty() {
            return false;
        }
        !titles_agree(one, other)
            || stated_apart(&one.volume, &other.volume)
            || share_no_name(one, other)
    }
}

fn titles_agree(one: &Title, other: &Title) -> bool {
    // A subtitle or a series line is often typed into the title.
    let readings = |title: &Title| {
        let head = title.title.split([':', '(', '[']).next().unwrap_or_default();
        let head = head.split(" - ").flat_map(|it| it.split(" – ")).next().unwrap_or_default();
        [title.match_key(), without_article(&title.full_title()), without_article(head)]
    };
    let ([main, full, head], [other_main, other_full, other_head]) =
        (readings(one), readings(other));
    let pairs =
        [(&main, &other_main), (&full, &other_full), (&head, &other_main), (&main, &other_head)];
    pairs.iter().any(|(a, b)| is_slip_of(a, b) && !has_other_letter(a, b))
}

/// One letter for another too often makes a real word: "Microeconomics" and "Macroeconomics".
fn has_other_letter(one: &str, other: &str) -> bool {
    let mut pairs = one.split(' ').zip(other.split(' '));
    pairs.any(|(a, b)| strsim::hamming(a, b) == Ok(1))
}

/// Whether two keys are the same but for spacing or a slip or two inside long words. "Book 1" and
/// "Book 2", "Part II" and "Part III", or "Cats" and "Bats" are not.
fn is_slip_of(one: &str, other: &str) -> bool {
    if one.chars().filter(|&c| c != ' ').eq(other.chars().filter(|&c| c != ' ')) {
        return true;
    }
    let (words, other_words): (Vec<_>, Vec<_>) =
        (one.split(' ').collect(), other.split(' ').collect());
    let differing: Vec<_> = words.iter().zip(&other_words).filter(|(a, b)| a != b).collect();
    let is_slip = |a: &str, b: &str| {
        let is_word = |word: &str| {
            !word.chars().any(|c| c.is_numeric() || c >= FIRST_EAST_ASIAN)
                && !word.chars().all(|c| "ivxl".contains(c))
        };
        let length = a.chars().count().max(b.chars().count());
        is_word(a) && is_word(b) && (5..=40).contains(&length) && strsim::osa_distance(a, b) == 1
    };
    words.len() == other_words.len()
        && differing.len() <= 2
        && differing.iter().all(|(a, b)| is_slip(a, b))
}

/// Whether both name their authors, and no author's surname is found among the other's contributors.
fn share_no_name(one: &Title, other: &Title) -> bool {
    let is_named_in = |title: &Title, within: &Title| {
        let names = fold(
            &within.contributors.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(" "),
        );
        title.authors().any(|author| {
            let filed =
                if author.inverted_name.is_empty() { &author.name } else { &author.inverted_name };
            let family = fold(filed.split(',').next().unwrap_or_default());
            let surname = family.rsplit(' ').next().unwrap_or_default();
            names.split(' ').any(|word| is_slip_of(word, surname))
        })
    };
    let has_author =
        |title: &Title| title.contributors.iter().any(|it| it.role == crate::Role::AUTHOR);
    has_author(one) && has_author(other) && !is_named_in(one, other) && !is_named_in(other, one)
}
