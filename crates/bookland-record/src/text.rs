//! Text made comparable.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Text for searching and comparing: lower case, no accents, and one space between words.
///
/// ```
/// assert_eq!(bookland_record::fold("  Þórður’s CAFÉ—Straße "), "thordurs cafe strasse");
/// ```
pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    if text.is_ascii() {
        text.chars().for_each(|c| push_folded(&mut folded, c.to_ascii_lowercase()));
    } else {
        // Only the accents of Latin, Greek and Cyrillic go: other scripts spell with their marks.
        let bare = text.chars().filter(|c| !matches!(c, '´' | '™' | '®'));
        let bare =
            bare.nfkd().filter(|c| !matches!(c, '\u{300}'..='\u{36f}' | '\u{fe00}'..='\u{fe2f}'));
        bare.nfc().flat_map(char::to_lowercase).for_each(|c| push_folded(&mut folded, c));
    }
    if folded.ends_with(' ') {
        folded.pop();
    }
    folded
}

fn push_folded(folded: &mut String, c: char) {
    match c {
        'a'..='z' | '0'..='9' => folded.push(c),
        '\'' | '’' | 'ʼ' | 'ʻ' | '`' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{feff}' => {}
        'ß' => folded.push_str("ss"),
        'æ' => folded.push_str("ae"),
        'œ' => folded.push_str("oe"),
        'þ' => folded.push_str("th"),
        'ð' | 'đ' => folded.push('d'),
        'ø' => folded.push('o'),
        'ł' => folded.push('l'),
        'ı' => folded.push('i'),
        'ς' => folded.push('σ'),
        _ if !c.is_ascii() && (c.is_alphanumeric() || is_combining_mark(c)) => folded.push(c),
        _ if folded.is_empty() || folded.ends_with(' ') => {}
        _ => folded.push(' '),
    }
}

/// [`fold`] without the spaces, so that "e-book", "E book" and "ebook" are one word.
pub(crate) fn squeeze(text: &str) -> String {
    let mut key = fold(text);
    key.retain(|c| c != ' ');
    key
}

/// Text as a record keeps it: composed, on one line, with single spaces and no control characters.
///
/// ```
/// assert_eq!(bookland_record::tidy(" Seven\n  Brothers\u{0}"), "Seven Brothers");
/// assert_eq!(bookland_record::tidy("\u{1b}[1;31mSeven\u{1b}(B\u{1b}[m"), "Seven");
/// ```
pub fn tidy(text: &str) -> String {
    if is_plain(text) {
        return text.to_owned();
    }
    let text = without_terminal_codes(text);
    let mut tidied = String::with_capacity(text.len());
    for c in text.chars().filter(|&c| c.is_whitespace() || !is_unprintable(c)).nfc() {
        if !c.is_whitespace() {
            tidied.push(c);
        } else if !tidied.is_empty() && !tidied.ends_with(' ') {
            tidied.push(' ');
        }
    }
    if tidied.ends_with(' ') {
        tidied.pop();
    }
    tidied
}

/// Text that was copied from a terminal has codes for colours and links, each after an escape.
fn without_terminal_codes(text: &str) -> Cow<'_, str> {
    let Some((first, rest)) = text.split_once('\u{1b}') else { return text.into() };
    fn after_code(piece: &str) -> Option<&str> {
        match piece.split_at_checked(1)? {
            ("[", rest) => rest
                .trim_start_matches(|c| matches!(c, '0'..='?'))
                .strip_prefix(|c: char| c.is_ascii_alphabetic()),
            ("]", rest) if rest.starts_with("8;") => rest.split('\u{7}').nth(1).or(Some("")),
            ("(", rest) => rest.strip_prefix('B'),
            ("\\", rest) => Some(rest),
            _ => None,
        }
    }
    let pieces = rest.split('\u{1b}').map(|piece| after_code(piece).unwrap_or(piece));
    [first].into_iter().chain(pieces).collect()
}

/// Whether `text` is ASCII that [`tidy`] would leave alone.
pub(crate) fn is_plain(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' '..=b'~'))
        && !text.starts_with(' ')
        && !text.ends_with(' ')
        && !text.contains("  ")
}

/// Characters that XML or MARC cannot carry, and the stray byte-order mark.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}
