//! The values in a cell: none, one or several.

use std::ops::Range;

/// What people and programs write for "there is none".
const MISSING: &[&str] = &[
    "na",
    "n/a",
    "n.a",
    "n. a",
    "#n/a",
    "<na>",
    "nan",
    "null",
    "(null)",
    "\\n",
    "none",
    "nil",
    "undefined",
    "unknown",
    "missing",
    "empty",
    "(empty)",
    "blank",
    "(blank)",
    "no",
    "not available",
    "not applicable",
    "not assigned",
    "no isbn",
    "no issn",
    "tba",
    "tbc",
    "tbd",
    "pending",
    "n/d",
    "n.d",
    "nd",
    "s/n",
    "s/d",
    "s.n",
    "sin isbn",
    "sem isbn",
    "no tiene",
    "sans isbn",
    "aucun",
    "néant",
    "#n/d",
    "#nv",
    "k.a",
    "k. a",
    "keine",
    "ohne",
    "ohne isbn",
    "keine isbn",
    "geen",
    "n.v.t",
    "nvt",
    "brak",
    "saknas",
    "ingen",
    "puuttuu",
    "yok",
    "нет",
    "无",
    "無",
    "なし",
    "없음",
    "=\"\"",
    "\"\"",
    "''",
    "[]",
];

/// The shortest identifier that is told apart from its neighbours, an ISSN.
const SHORTEST: usize = 8;

/// Whether a cell is empty, or holds `NA` or its like.
pub fn is_missing(text: &str) -> bool {
    if let [b'0'..=b'9', ..] = text.as_bytes() {
        return false;
    }
    let is_filler =
        |c: char| c.is_whitespace() || is_dash(c) || is_invisible(c) || ".?_".contains(c);
    let text = text.trim_matches(is_filler);
    text.is_empty() || (text.len() < 20 && MISSING.contains(&text.to_lowercase().as_str()))
}

/// Where each identifier lies in a cell, with its own label and qualifier.
///
/// A cell that is not plainly several identifiers is one, so that it is judged as a whole.
pub fn identifiers_in(text: &str) -> impl Iterator<Item = Range<usize>> + use<> {
    let several = if text.len() > 2 * SHORTEST { split(text) } else { Vec::new() };
    let whole = (several.is_empty() && !is_missing(text)).then(|| trimmed(text, 0..text.len()));
    whole.into_iter().chain(several)
}

fn is_dash(c: char) -> bool {
    matches!(c, '-' | '\u{ad}' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{ff0d}')
}

fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{feff}')
}

fn is_list_mark(c: char) -> bool {
    matches!(c, ';' | '|' | '\n' | '\r' | '\t' | ',' | '/' | '&' | '；' | '，' | '、' | '،' | '\\')
}

fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let rest = text[range.clone()].trim_start();
    let start = range.end - rest.len();
    start..start + rest.trim_end().len()
}

/// Empty unless there are at least two.
fn split(text: &str) -> Vec<Range<usize>> {
    let has_break = |byte: u8| !(byte.is_ascii_alphanumeric() || b"-.+".contains(&byte));
    if !text.bytes().any(has_break) {
        return Vec::new();
    }
    let numbers = numbers(text);
    let mut pieces = Vec::new();
    let mut start = 0;
    for pair in numbers.windows(2) {
        if let Some(cut) = cut(text, start, pair[0].end..pair[1].start) {
            pieces.push(tidy(text, start..cut));
            start = cut;
        }
    }
    if !pieces.is_empty() {
        pieces.push(tidy(text, start..text.len()));
    }
    pieces
}

/// The runs of digits long enough to be identifiers. Spaces join the parts of one.
fn numbers(text: &str) -> Vec<Range<usize>> {
    let mut numbers: Vec<(Range<usize>, usize)> = Vec::new();
    for (group, digits) in groups(text) {
        if let Some((open, count)) = numbers.last_mut() {
            let full = if text[open.clone()].starts_with("97") { 13 } else { 10 };
            let mut gap = text[open.end..group.start].chars();
            if *count + digits <= full && gap.all(|c| c == ' ' || c == '\u{a0}' || is_dash(c)) {
                (open.end, *count) = (group.end, *count + digits);
                continue;
            }
        }
        numbers.push((group, digits));
    }
    let is_identifier = |(range, count): &(Range<usize>, usize)| {
        // In a qualifier, eight digits are a span of years or a date.
        let parts: Vec<_> = text[range.clone()].split(is_dash).collect();
        let is_year = |part: &&str| matches!(part.parse(), Ok(1900..=2099_u32));
        let is_date = parts.iter().all(is_year) || (parts.len() == 3 && is_year(&parts[0]));
        // With a space in them, they are half an ISNI.
        *count > SHORTEST || (*count == SHORTEST && !is_date && !text[range.clone()].contains(' '))
    };
    numbers.into_iter().filter(is_identifier).map(|(range, _)| range).collect()
}

/// Runs of digits and dashes with any final X, and how many digits each has.
fn groups(text: &str) -> Vec<(Range<usize>, usize)> {
    let mut groups: Vec<(Range<usize>, usize)> = Vec::new();
    let mut open = false;
    for (at, c) in text.char_indices() {
        let end = at + c.len_utf8();
        match groups.last_mut() {
            Some((group, digits)) if open && (c.is_numeric() || matches!(c, 'X' | 'x')) => {
                (group.end, *digits, open) = (end, *digits + 1, c.is_numeric());
            }
            _ if c.is_numeric() => {
                groups.push((at..end, 1));
                open = true;
            }
            _ => open &= is_dash(c) || is_invisible(c),
        }
    }
    groups
}

/// Where in the `gap` between two numbers the second one's text begins.
fn cut(text: &str, piece_start: usize, gap: Range<usize>) -> Option<usize> {
    let piece = text[piece_start..gap.start].trim_start_matches(|c: char| !c.is_alphanumeric());
    let between = &text[gap.clone()];
    let is_link = piece.starts_with("10.") || piece.contains("/10.") || piece.contains("://");
    let next_link = between.find("http").or_else(|| between.find("10."));
    let (mut depth, mut mark, mut closed) = (0_usize, None, None);
    for (at, c) in between[..next_link.unwrap_or(between.len())].char_indices() {
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' => (depth, closed) = (depth.saturating_sub(1), Some(at + 1)),
            '/' | '&' | ',' if is_link && !between.contains(' ') => {}
            c if depth == 0 && is_list_mark(c) => mark = Some(at),
            _ => {}
        }
    }
    let space = || {
        let lower = between.to_ascii_lowercase();
        let label = ["isbn", "issn", "ismn"].iter().filter_map(|label| lower.find(label)).min();
        let word_before = |end: usize| between[..end].rfind(char::is_whitespace);
        match label.or(next_link) {
            Some(label) => word_before(label),
            // Words follow their numbers if the first number has none before it.
            None if piece.starts_with(char::is_numeric) && depth == 0 => word_before(between.len()),
            None => between.find(char::is_whitespace),
        }
    };
    mark.or(closed.filter(|_| !is_link)).or_else(space).map(|at| gap.start + at)
}

/// A piece without the punctuation of the list around it.
fn tidy(text: &str, range: Range<usize>) -> Range<usize> {
    let is_edge = |c: char| c.is_whitespace() || is_list_mark(c) || "'\"{}".contains(c);
    let mut rest = text[range.clone()].trim_start_matches(is_edge);
    let mut start = range.end - rest.len();
    rest = rest.trim_end_matches(is_edge);
    for (open, close) in [('[', ']'), ('(', ')')] {
        if rest.starts_with(open) && !rest.contains(close) {
            let inside = rest[1..].trim_start_matches(is_edge);
            (start, rest) = (start + rest.len() - inside.len(), inside);
        } else if rest.ends_with(close) && !rest.contains(open) {
            rest = rest[..rest.len() - 1].trim_end_matches(is_edge);
        }
    }
    for word in [" and", " or"] {
        rest = rest.strip_suffix(word).unwrap_or(rest);
    }
    start..start + rest.len()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn values(text: &str) -> Vec<&str> {
        identifiers_in(text).map(|range| &text[range]).collect()
    }

    #[test]
    fn a_list_is_split_however_it_is_joined() {
        for (first, second) in [
            ("9780571089895", "057108989X"),
            ("978 0 571 08989 5", "0 571 08989 5"),
            ("978‐0‐571‐08989‐5 (hbk., v. 1)", "978-0-571-08989-5 (pbk)"),
            ("ISBN 9780571089895", "e-ISBN 9780571089895"),
            ("9780571089895 pbk", "9780571089895 hbk"),
            ("Print: 0257-6775", "Online: 1670-620X"),
        ] {
            for joint in [" ", ";", " ; ", ", ", "/", "|", "\n"] {
                assert_eq!(
                    values(&format!("{first}{joint}{second}")),
                    [first, second],
                    "{joint:?}"
                );
            }
        }
        assert_eq!(values("['0571089895', '0571089896']"), ["0571089895", "0571089896"]);
        assert_eq!(values("0571089895 and 0571089896"), ["0571089895", "0571089896"]);
    }

    #[test]
    fn one_identifier_is_left_whole() {
        for text in [
            "978-0-571-08989-5 90000",
            "978 0 571 08989 5 (v. 2, 1990-1995)",
            "9,780571089895E+12",
            "9,780,571,089,895",
            "https://doi.org/10.1000/12345678/87654321",
            "0000 0001 2146 438X",
            "0000-0000-D07A-0090-Q-0000-0000-X",
        ] {
            assert_eq!(values(&format!(" {text} ")), [text]);
        }
    }

    #[test]
    fn na_and_its_like_hold_nothing() {
        for text in ["", " ", "NA", "n/a", "N.A.", "NULL", "—", "?", "=\"\"", "\u{a0}", "#N/A"] {
            assert_eq!(values(text), [""; 0], "{text}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn pieces_are_in_order_and_lose_no_digit(text in "([0-9]{4,9}|[ ;(‐)\\[\\]/X'é、]|isbn|10\\.){0,14}") {
            let pieces: Vec<_> = identifiers_in(&text).collect();
            prop_assert!(pieces.windows(2).all(|pair| pair[0].end <= pair[1].start));
            let digits = |text: &str| text.chars().filter(char::is_ascii_digit).count();
            prop_assert_eq!(digits(&values(&text).concat()), digits(&text));
        }
    }
}
