//! Identifiers in text that is not read, found quickly so that none is passed over in silence.

use std::sync::LazyLock;

use memchr::memmem::Finder;

/// A label stands no further from its number than this, as in `ISBN-13 (pbk.): `.
const LONGEST_GAP: usize = 16;
/// The shortest mention is `ISSN` and eight digits.
const SHORTEST: usize = 12;

static BOOKLAND: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new("97"));
static LABELS: LazyLock<[Finder<'_>; 4]> =
    LazyLock::new(|| ["ISBN", "isbn", "ISSN", "issn"].map(Finder::new));

/// Calls `each` with the place of everything that looks like an identifier, right or wrong: thirteen
/// digits from 978 or 979, nine or ten after the label ISBN, and eight after ISSN.
#[inline]
pub(crate) fn find(text: &[u8], mut each: impl FnMut(usize)) {
    if text.len() < SHORTEST {
        return;
    }
    for at in BOOKLAND.find_iter(text) {
        let is_inside = matches!(text[..at], [.., b'0'..=b'9'] | [.., b'0'..=b'9', b'.' | b'-']);
        if matches!(text.get(at + 2), Some(b'8' | b'9'))
            && !is_inside
            && may_end_after(&text[at..], 13)
        {
            each(at);
        }
    }
    for at in LABELS.iter().flat_map(|label| label.find_iter(text)) {
        let lengths = if text[at + 2].eq_ignore_ascii_case(&b'b') { 9..=10 } else { 8..=8 };
        let mut gap = at + 4..text.len().min(at + 4 + LONGEST_GAP);
        let starts_number = |&at: &usize| {
            let is_short = || lengths.clone().any(|count| may_end_after(&text[at..], count));
            text[at].is_ascii_digit() && !text[at - 1].is_ascii_digit() && is_short()
        };
        let first = gap.find(|&at| {
            text[at..].starts_with(b"97") && may_end_after(&text[at..], 13) || starts_number(&at)
        });
        first.filter(|&at| !may_end_after(&text[at..], 13)).map(&mut each);
    }
}

/// Whether the text starts with a number of so many characters, with single hyphens or spaces in it.
fn may_end_after(text: &[u8], count: usize) -> bool {
    let (mut at, mut spaces) = (0, 0);
    for left in (0..count).rev() {
        if at > 0 && matches!(text.get(at), Some(b'-' | b' ')) {
            spaces += usize::from(text[at] == b' ');
            at += 1;
        }
        match text.get(at) {
            Some(b'0'..=b'9') => at += 1,
            Some(b'X' | b'x') if left == 0 => at += 1,
            _ => return false,
        }
    }
    spaces <= 4 && !matches!(text[at..], [b'0'..=b'9', ..])
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_identifier_is_found_once_and_other_numbers_are_not() {
        for (text, count) in [
            ("https://x.example/9780306406157.jpg", 1),
            ("Replaces ISBN 0-306-40615-2 and ISBN-13: 978 0 571 08989 5", 2),
            ("isbn=9780306406158; ISSN 0028-0836", 2),
            ("ISBN-10: 080442957X", 1),
            ("0.9780306406157 and 19780306406157 and 97803064061570", 0),
            ("No ISBN yet; 1978-1979, tel. 0306406152", 0),
        ] {
            let mut found = 0;
            super::find(text.as_bytes(), |_| found += 1);
            assert_eq!(found, count, "{text}");
        }
    }
}
