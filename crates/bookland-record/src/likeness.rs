//! Whether two catalogues that write titles and names in their own ways mean the same book.
//!
//! Many pairs are neither plainly different nor surely the same, so each question has its own test.

use crate::fold;

/// Articles and the like, which catalogues drop or move.
const SMALL_WORDS: &str = "a an the and of or in on to for der die das ein eine und le la les l un \
                           une et de du d el los las y il lo i e het een en";
/// What stands in a list of names and is no name.
const BESIDE_NAMES: &str =
    "and und von van der den del ed eds editor editors by with jr dr phd et al";

/// A script without spaces has each pair of characters for a word.
fn words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    for word in fold(&text.replace(['\'', '’'], "' ")).split(' ').filter(|it| !it.is_empty()) {
        let characters: Vec<_> = word.chars().collect();
        match characters.len() > 1 && characters.iter().any(|it| *it >= '\u{2e80}') {
            true => words.extend(characters.windows(2).map(String::from_iter)),
            false => words.push(word.to_owned()),
        }
    }
    let is_small = |word: &String| word == "s" || SMALL_WORDS.split(' ').any(|small| small == word);
    if !words.iter().all(is_small) {
        words.retain(|word| !is_small(word));
    }
    words
}

fn main_title(title: &str) -> &str {
    let ends = [":", "(", "[", "：", " / ", " = ", " - ", " – ", " — "];
    let end = ends.iter().filter_map(|it| title.find(it)).filter(|at| *at > 0).min();
    &title[..end.unwrap_or(title.len())]
}

/// The same, but for one slip in a long word.
fn is_same_word(a: &str, b: &str) -> bool {
    let is_long = |word: &str| word.chars().count() >= 6 && !word.contains(char::is_numeric);
    a == b || (is_long(a) && is_long(b) && strsim::osa_distance(a, b) <= 1)
}

fn shared(some: &[String], others: &[String]) -> usize {
    some.iter().filter(|word| others.iter().any(|other| is_same_word(word, other))).count()
}

fn shortened(text: &str) -> &str {
    const LONGEST: usize = 400;
    &text[..text.floor_char_boundary(LONGEST)]
}

/// Whether no subtitle, series, cut or slip explains the difference. Titles in two scripts, and
/// one that is blank, say nothing.
///
/// ```
/// use bookland_record::likeness::titles_differ;
/// assert!(!titles_differ("Hobbit, The", "The Hobbit: or, There and Back Again"));
/// assert!(titles_differ("The Hobbit", "The Silmarillion"));
/// ```
pub fn titles_differ(a: &str, b: &str) -> bool {
    let (a, b) = (shortened(a), shortened(b));
    let is_latin = |text: &str| {
        text.chars()
            .filter(|it| it.is_alphabetic())
            .all(|it| it < '\u{370}' || ('\u{1e00}'..'\u{1f00}').contains(&it))
    };
    if a == b || is_latin(a) != is_latin(b) {
        return false;
    }
    let (all_a, all_b) = (words(a), words(b));
    let is_within = |title: &str, others: &[String]| {
        let main = words(main_title(title));
        shared(&main, others) == main.len() || others.concat().starts_with(&main.concat())
    };
    !is_within(a, &all_b)
        && !is_within(b, &all_a)
        && shared(&all_a, &all_b) * 2 <= all_a.len().min(all_b.len())
}

/// Whether they are one title, though one may lack its subtitle.
pub fn titles_agree(a: &str, b: &str) -> bool {
    let (a, b) = (shortened(a), shortened(b));
    let is_same = |a: &str, b: &str| {
        let (a, b) = (words(a), words(b));
        !a.is_empty() && a.len() == b.len() && a.iter().zip(&b).all(|(a, b)| is_same_word(a, b))
    };
    let unbracketed = |title| str::split(title, '(').next().unwrap_or(title);
    let (a, b) = (unbracketed(a), unbracketed(b));
    is_same(a, b) || is_same(main_title(a), b) || is_same(a, main_title(b))
}

/// Whether two lists of names, in any order and form, have a surname in common.
pub fn names_agree(a: &str, b: &str) -> bool {
    let surnames = |names: &str| -> Vec<String> {
        let each = names.split([';', ',', '&', '/', '；']).flat_map(|it| it.split(" and "));
        let is_name = |word: &String| {
            word.chars().count() > 1 && !BESIDE_NAMES.split(' ').any(|it| it == word)
        };
        // After a comma, a word that stands alone may be a given name.
        let is_given = |name: &str| {
            names.split(';').any(|it| {
                it.split_once(',').is_some_and(|(_, rest)| rest == name)
                    && !name.trim().contains(' ')
            })
        };
        let last = |name: &str| words(name).into_iter().rfind(is_name);
        each.filter(|name| !is_given(name)).filter_map(last).collect()
    };
    let (a, b) = (shortened(a), shortened(b));
    shared(&surnames(a), &words(b)) > 0 || shared(&surnames(b), &words(a)) > 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_difference_is_one() {
        for (a, b) in [
            ("The Hunger Games (The Hunger Games, #1)", "HUNGER GAMES : special edition"),
            ("Dune (Dune Chronicles #1)", "Dune: a novel"),
            ("Orbital Mechanics for Engin", "Orbital mechanics for engineering students"),
            ("Les Misérables", "Miserables, Les"),
            ("Organisation theory", "Organization Theory"),
            ("Война и мир", "Voina i mir"),
            ("银行业的未来与人工智能", "银行业的未来"),
            ("", "Tides"),
        ] {
            assert!(!titles_differ(a, b) && !titles_differ(b, a), "{a}");
        }
        for (a, b) in [
            ("Harry Potter and the Goblet of Fire", "Harry Potter and the Chamber of Secrets"),
            ("The History of Rome", "The Art of War"),
            ("It", "Emma"),
            ("银行业的未来", "吾輩は猫である"),
        ] {
            assert!(titles_differ(a, b) && titles_differ(b, a), "{a}");
        }
    }

    #[test]
    fn agreement_takes_the_whole_title_and_a_surname() {
        assert!(titles_agree("The salt road (Tides, #2)", "Salt Road: a novel"));
        assert!(!titles_agree("Tides 2", "Tides 3") && !titles_agree("Tides", "Tides of War"));
        assert!(!titles_agree("Tides: ebb", "Tides: flood") && !titles_agree("", ""));
        assert!(names_agree("Example, Ann", "Ann B. Example Ph.D. Some University"));
        assert!(names_agree("Bo Sample, A. Example", "Example, Ann; Other, Cy"));
        assert!(!names_agree("Example, Ann", "Ann Sample") && !names_agree("", "Ann Sample"));
    }
}
