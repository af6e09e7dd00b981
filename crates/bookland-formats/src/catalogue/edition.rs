//! The number in an edition statement.

use bookland_record::fold;

const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

/// The 2 of `2nd revised edition`. "1998 edition" and "10th anniversary edition" count no editions.
pub(super) fn number_in(statement: &str) -> Option<u32> {
    let number = |word: &str| {
        let figures = word.trim_end_matches(char::is_alphabetic).parse().ok();
        let in_words =
            || (1..).zip(ORDINALS).find_map(|(number, it)| (it == word).then_some(number));
        figures.filter(|number| (1..1000).contains(number)).or_else(in_words)
    };
    let folded = fold(statement);
    folded.split(' ').take(2).find_map(number).filter(|_| !folded.contains("anniv"))
}
