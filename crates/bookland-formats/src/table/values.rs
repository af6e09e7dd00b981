//! The values in a cell: none, one or several.

use std::ops::Range;

use bookland_id::{Diagnoser, Finding};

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

/// Stands for a formula whose result the workbook lacks, as when a script has written it.
pub(super) const NO_RESULT: &str = "#NOT-CALCULATED!";

/// Whether a cell shows what a spreadsheet puts in the place of a formula's result.
pub(crate) fn is_failed_formula(text: &str) -> bool {
    const ERRORS: &str = "#REF! #VALUE! #NAME? #DIV/0! #NUM! #NULL! #SPILL! #CALC! #ERROR! #N/A \
                          #BEZUG! #WERT! #NV #VALEUR! #NOM? #¡REF! #¡VALOR! #¿NOMBRE? #N/D";
    text.starts_with('#') && (text == NO_RESULT || ERRORS.split(' ').any(|error| error == text))
}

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

/// What each value in a cell is, and where its text lies. A missing value gives nothing, and
/// neither does the zero that a numeric field has for one.
#[inline]
pub fn findings_in<'a>(
    cell: &'a str,
    diagnoser: Diagnoser<'a>,
) -> impl Iterator<Item = (Range<usize>, Finding<'a>)> {
    let is_tight = matches!(cell.as_bytes(), [b'0'..=b'9', .., b'0'..=b'9']);
    let values = match if is_tight { cell } else { cell.trim() } {
        "0" | "0.0" | "0,0" | "0.00" | "0,00" | "-1" => &cell[..0],
        _ if is_missing(cell) => &cell[..0],
        values => values,
    };
    let padding = values.as_ptr().addr() - cell.as_ptr().addr();
    diagnoser.split(values).map(move |finding| {
        let start = padding + finding.offset();
        (start..start + finding.text().len(), finding)
    })
}

/// Whether bare digits could as well be an ISSN without its hyphen as an ISBN-10 that lost two
/// zeros: every ISSN passes as one. They have been given out up to the 3000s.
pub fn may_be_issn(text: &str) -> bool {
    matches!(text.as_bytes(), [b'1'..=b'3', _, _, _, _, _, _, _])
}

/// Whether a word labels a row of sums. It is in lower case and without accents.
pub fn is_total(word: &str) -> bool {
    const TOTALS: &str = "total totals subtotal sum summe gesamt totale totaal totalt summa \
                          yhteensa samtals kokku";
    TOTALS.split(' ').any(|total| total == word)
}

fn is_dash(c: char) -> bool {
    matches!(c, '-' | '\u{ad}' | '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{ff0d}')
}

fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{feff}')
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn values(text: &str) -> Vec<&str> {
        findings_in(text, Diagnoser::default()).map(|(range, _)| &text[range]).collect()
    }

    #[test]
    fn a_list_is_split_however_it_is_joined() {
        for (first, second) in [
            ("9780571089895", "057108989X"),
            ("978 0 571 08989 5", "0 571 08989 5"),
            ("978‐0‐571‐08989‐5 (hbk., v. 1)", "978-0-571-08989-5 (pbk)"),
            ("ISBN 9780571089895", "e-ISBN 9780571089895"),
            ("9780571089895 pbk", "9780571089895 hbk"),
            ("0257-6775", "1670 620X"),
        ] {
            for joint in [" ", ";", " ; ", ", ", "/", "|", "\n"] {
                assert_eq!(values(&format!("{first}{joint}{second}")), [first, second]);
            }
        }
        for list in ["['0571089895', '0306406152']", "0571089895 and 0306406152"] {
            let found = findings_in(list, Diagnoser::default());
            assert_eq!(found.filter_map(|(_, finding)| finding.isbn()).count(), 2, "{list}");
        }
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
            let pieces: Vec<_> = findings_in(&text, Diagnoser::default()).map(|(range, _)| range).collect();
            prop_assert!(pieces.windows(2).all(|pair| pair[0].end <= pair[1].start));
            let digits = |text: &str| text.chars().filter(char::is_ascii_digit).count();
            prop_assert_eq!(digits(&values(&text).concat()), digits(&text));
        }
    }
}
