//! Identifiers in text that is not read, found quickly so that none is passed over in silence.

/// A label stands no further from its number than this, as in `ISBN-13 (pbk.): `.
const LONGEST_GAP: usize = 16;
/// The shortest mention is `ISSN` and eight digits.
const SHORTEST: usize = 12;
const BLOCK: usize = 32;

/// Calls `each` with the place of everything that looks like an identifier, right or wrong: thirteen
/// digits from 978 or 979, nine or ten after the label ISBN, and eight after ISSN.
#[inline]
pub(crate) fn find(text: &[u8], mut each: impl FnMut(usize)) {
    let Some(last_start) = text.len().checked_sub(SHORTEST) else { return };
    for start in (0..=last_start).step_by(BLOCK) {
        // The last block overlaps the one before it, so that it too is of the size that is quick.
        let block = text[start.min(text.len().saturating_sub(BLOCK + 3))..].first_chunk();
        if block.is_none_or(has_opening) {
            let places = start..=last_start.min(start + BLOCK - 1);
            let openings =
                places.filter(|&at| opens(text[at], text[at + 1], text[at + 2], text[at + 3]));
            openings.filter_map(|at| number_at(text, at)).for_each(&mut each);
        }
    }
}

/// With no branch, so that the compiler tests many places at once.
#[inline]
fn has_opening(block: &[u8; BLOCK + 3]) -> bool {
    (0..BLOCK)
        .fold(false, |any, at| any | opens(block[at], block[at + 1], block[at + 2], block[at + 3]))
}

/// 978, 979, or a label such as ISBN in either case.
#[inline(always)]
fn opens(a: u8, b: u8, c: u8, d: u8) -> bool {
    (a == b'9') & (b == b'7') & (c | 1 == b'9')
        | (a | 0x20 == b'i') & (b | 0x20 == b's') & (d | 0x20 == b'n')
}

/// The place of the number that opens here, or that the label here leads to.
#[cold]
fn number_at(text: &[u8], at: usize) -> Option<usize> {
    let is_thirteen = |at: usize| text[at..].starts_with(b"97") && may_end_after(&text[at..], 13);
    let lengths = match text[at + 2] {
        b'b' | b'B' => 9..=10,
        b's' | b'S' => 8..=8,
        _ => {
            let is_inside =
                matches!(text[..at], [.., b'0'..=b'9'] | [.., b'0'..=b'9', b'.' | b'-']);
            return (!is_inside && is_thirteen(at)).then_some(at);
        }
    };
    let is_short = |at: usize| {
        let starts = text[at].is_ascii_digit() && !text[at - 1].is_ascii_digit();
        starts && lengths.clone().any(|count| may_end_after(&text[at..], count))
    };
    let mut gap = at + 4..text.len().min(at + 4 + LONGEST_GAP);
    // An ISBN-13 is found by its own opening.
    gap.find(|&at| is_thirteen(at) || is_short(at)).filter(|&at| !is_thirteen(at))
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
            ("A note that is longer than a block or two, and ends in 9780306406157", 1),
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
