//! Which byte separates the cells of a text.

use std::collections::BTreeMap;

use super::row::Shape;
use super::split::Window;

/// Stands for no separator: a plain list.
pub(super) const NONE: u8 = b'\n';

/// A separator as a user names it.
pub fn parse_separator(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        &[byte] if !byte.is_ascii_alphanumeric() && !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("give one punctuation mark, such as ';', or the word tab"),
    }
}

/// In the order that settles a tie: the less a byte is used in prose, the earlier it comes.
const USUAL: [u8; 4] = [b'\t', b';', b'|', b','];
/// These count only if a heading row and every row under it agree.
const UNUSUAL: [u8; 7] = [0x1f, 0x01, b'^', b'~', b'#', b':', b' '];
const SAMPLE_ROWS: usize = 200;

/// The separator that Excel's opening line `sep=;` names.
pub(super) fn declared(head: &[u8]) -> Option<u8> {
    match head.strip_prefix(b"\"").unwrap_or(head) {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, b'\r' | b'\n' | b'"', ..] => {
            Some(*separator).filter(|byte| byte.is_ascii() && !b"\r\n\"".contains(byte))
        }
        _ => None,
    }
}

pub(super) fn detect(head: &[u8], last: bool) -> u8 {
    let trial = |separator| (separator, Trial::run(Window { bytes: head, separator, last }));
    let usual = USUAL.into_iter().rev().map(trial).filter(|(_, trial)| trial.is_plausible());
    let best = usual.max_by_key(|(_, trial)| trial.score());
    if let Some((separator, trial)) = &best
        && trial.header_splits
    {
        return *separator;
    }
    let unusual = UNUSUAL.into_iter().map(trial).find(|(_, trial)| trial.is_certain());
    unusual.or(best).map_or(NONE, |(separator, _)| separator)
}

/// What one candidate makes of the first rows.
#[derive(Default)]
struct Trial {
    rows: usize,
    /// How many rows have each width above one.
    widths: BTreeMap<usize, usize>,
    /// Rows with a cell that begins or ends in a quote without being quoted.
    torn: usize,
    /// Some cell is too short, or has too few digits, to be an ISBN.
    has_other_cells: bool,
    /// The first row splits, and holds no long number.
    header_splits: bool,
}

impl Trial {
    fn run(mut window: Window<'_>) -> Self {
        let (mut trial, mut fields) = (Self::default(), Vec::new());
        while trial.rows < SAMPLE_ROWS && !window.bytes.is_empty() {
            let Ok(length) = window.split(usize::MAX, &mut fields) else { break };
            let row;
            (row, window.bytes) = window.bytes.split_at(length);
            if row.trim_ascii().is_empty() {
                continue;
            }
            let splits = fields.len() > 1 && !is_one_number(row.trim_ascii());
            if trial.rows == 0 {
                let is_number = |run: &[u8]| run.iter().all(|b| b.is_ascii_digit() || *b == b'-');
                let digits = row.iter().filter(|byte| byte.is_ascii_digit()).count();
                let holds_number = row.windows(7).any(is_number) || digits * 2 > row.len();
                trial.header_splits = splits && !holds_number;
            }
            trial.rows += 1;
            trial.has_other_cells |= fields.iter().any(|field| {
                row[field.start..field.end].iter().filter(|byte| byte.is_ascii_digit()).count() < 7
            });
            if splits {
                *trial.widths.entry(fields.len()).or_default() += 1;
            }
            let mut bare = fields.iter().filter(|field| field.shape == Shape::Bare);
            trial.torn += usize::from(bare.any(|field| {
                matches!(row[field.start..field.end], [b'"', ..] | [.., b',' | b';', b'"', b'"'])
            }));
        }
        trial
    }

    fn split_rows(&self) -> usize {
        self.widths.values().sum()
    }

    fn even_rows(&self) -> usize {
        self.widths.values().copied().max().unwrap_or(0)
    }

    fn is_plausible(&self) -> bool {
        // Nothing but numbers, on one line or on uneven lines, is a list.
        let is_list = !self.has_other_cells && (self.rows == 1 || self.even_rows() < self.rows);
        self.header_splits
            || (!is_list && self.split_rows() > 0 && self.split_rows() * 4 >= self.rows)
    }

    fn is_certain(&self) -> bool {
        self.header_splits && self.rows > 1 && self.even_rows() == self.rows
    }

    /// In thousandths of the rows, since candidates disagree on how many rows there are.
    fn score(&self) -> usize {
        (self.split_rows() * 2 + self.even_rows()).saturating_sub(self.torn) * 1000 / self.rows
    }
}

/// `9,78044E+12`, `9780571089895,00` and `9,780,571,089,895` are each one cell.
fn is_one_number(row: &[u8]) -> bool {
    let digits = |part: &[u8]| !part.is_empty() && part.iter().all(u8::is_ascii_digit);
    let parts: Vec<_> = row.split(|&byte| byte == b',').collect();
    match parts[..] {
        [[b'1'..=b'9'], [fraction @ .., b'e' | b'E', b'+', _, _]] => digits(fraction),
        [whole, b"00"] => digits(whole),
        [first, ref groups @ ..] => {
            let is_group = |group: &&[u8]| group.len() == 3 && digits(group);
            first.len() <= 3 && digits(first) && groups.len() > 1 && groups.iter().all(is_group)
        }
        [] => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_separator_that_makes_even_rows_wins() {
        for (text, separator) in [
            ("author;isbn\nDoe, J;1\nRoe, R;2\n", b';'),
            ("Doe, J;9780571089895\nRoe, R;9780571089895\n", b';'),
            ("isbn,subjects\n1,a;b\n2,c;d\n", b','),
            ("\"isbn\",\"by\"\n\"1;2\",\"a;b\"\n", b','),
            ("Stock, by shelf\n\na\tb\n1\t2\t3\n4\t5\n", b'\t'),
            ("9780571089895,0571089895,0571089896\n", NONE),
            ("title^isbn\nA, B^1\nC^2\n", b'^'),
            ("ISBN\n9,78044E+12\n9,780,571,089,895\n", NONE),
            ("ISBN: 978-0-571-08989-5\nISBN: 978-0-571-08989-5\n", NONE),
            ("ISBN 978 0 571 08989 5\nISBN 978 0 571 08989 5\n", NONE),
        ] {
            assert_eq!(detect(text.as_bytes(), true), separator, "{text}");
        }
    }
}
