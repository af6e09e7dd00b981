//! Values that are no number as they stand, and what each may have been.

use std::ops::Range;

use bookland_id::{Block, Number, Ranges, Scheme};

use super::figures::{self, Chain, UNKNOWN, intact, is_bookland, value};
use super::scan::{Expect, Scanner};
use super::tails::in_block;
use super::{Clue, MOST_READINGS, slips};

/// A spreadsheet shows six digits of a long number, and may save the rest as zeros.
const ZEROS_OF_ROUNDING: usize = 6;

fn final_zeros(symbols: &[u8]) -> usize {
    symbols.iter().rev().take_while(|symbol| **symbol == b'0').count()
}

/// Whether so many zeros end it that it may be rounded even if its check holds.
pub(super) fn ends_as_if_rounded(symbols: &[u8]) -> bool {
    final_zeros(symbols) >= ZEROS_OF_ROUNDING
}

/// The clues for any number whose twelve digits lie from `low` to `high`.
fn any_between(low: u64, high: u64) -> impl Iterator<Item = Clue> {
    const KINDS: [(Scheme, u64, u64); 3] = [
        (Scheme::Isbn, 978_000_000_000, 978_999_999_999),
        (Scheme::Ismn, 979_000_000_000, 979_099_999_999),
        (Scheme::Isbn, 979_100_000_000, 979_999_999_999),
    ];
    KINDS.into_iter().filter_map(move |(scheme, first, last)| {
        let run = Block::from_bodies(scheme, low.max(first), high.min(last))?;
        Some(match run.size() <= MOST_READINGS as u64 {
            true => Clue::Unsure(run.iter().collect()),
            false => Clue::Vague(run),
        })
    })
}

/// The clues for a number of thirteen digits, or of ten or fewer, rounded to a multiple of `unit`.
fn rounded(number: u64, unit: u64) -> impl Iterator<Item = Clue> {
    let lead = if number < 10_u64.pow(10) { 978_000_000_000 } else { 0 };
    any_between(lead + (number - unit / 2) / 10, lead + (number + unit / 2) / 10)
}

/// Finds what a spreadsheet wrote as `9.78057E+12`.
pub(super) fn find_rounded(scanner: &mut Scanner<'_>) {
    let text = scanner.text.as_bytes();
    for mark in memchr::memchr2_iter(b'E', b'e', text) {
        let Some((span, digits, length)) = scientific(text, mark) else { continue };
        let is_ten = (8..=10).contains(&length) && scanner.expect_at(span.start) == Expect::Book;
        let lost = length.checked_sub(digits.len()).filter(|_| length == 13 || is_ten);
        let (Some(lost), Some(shown)) = (lost, value(&digits).filter(|it| *it > 0)) else {
            continue;
        };
        let unit = 10_u64.pow(lost as u32);
        // With every digit there, it is read as any other number is.
        if unit > 1 || is_ten {
            rounded(shown * unit, unit).for_each(|clue| scanner.take(clue, span.clone()));
        }
    }
}

/// The place, the digits and the full length of a number whose exponent starts at `mark`.
fn scientific(text: &[u8], mark: usize) -> Option<(Range<usize>, Vec<u8>, usize)> {
    let is_digit = |byte: &&u8| byte.is_ascii_digit();
    let fraction = mark - text[..mark].iter().rev().take(13).take_while(is_digit).count();
    let (start, digits) = match text[..fraction] {
        _ if fraction == mark => return None,
        [.., whole @ b'1'..=b'9', b'.' | b','] => {
            (fraction - 2, [&[whole], &text[fraction..mark]].concat())
        }
        _ => (fraction, text[fraction..mark].to_vec()),
    };
    let power = mark + 1 + usize::from(text.get(mark + 1) == Some(&b'+'));
    let end = power + text[power..].iter().take(3).take_while(is_digit).count();
    let whole = if start == fraction { digits.len() } else { 1 };
    // Without a point or a sign, an E among digits is a slip or hexadecimal.
    let is_marked = start < fraction || power > mark + 1;
    let length = whole + value(&text[power..end])? as usize;
    (is_marked && end > power).then_some((start..end, digits, length))
}

/// Searches what is left of the scanner's text once its whole numbers are blanked.
pub(super) fn find_rest(scanner: &mut Scanner<'_>, mut text: Vec<u8>) {
    figures::with_digits_for_letters(&mut text);
    let (mut chain, mut at) = (Chain::default(), 0);
    while let Some(end) = chain.read(&text, at, |byte| byte.is_ascii_digit() || *byte == UNKNOWN) {
        let mut start = 0;
        while start < chain.groups.len() && !chain.is_date() {
            let value = Value::at(scanner, &chain, start, &text);
            let found = value.long().or_else(|| value.partial()).or_else(|| value.short());
            let (clues, groups) = found.unwrap_or((Vec::new(), start..value.word_end(1)));
            clues.into_iter().for_each(|clue| scanner.tell(clue, chain.span(groups.clone())));
            start = groups.end;
        }
        at = end;
    }
}

/// A place in a chain at which a number may start.
struct Value<'a> {
    chain: &'a Chain,
    start: usize,
    text: &'a [u8],
    expect: Expect,
    ranges: Ranges<'a>,
}

/// Clues, and the groups that gave them.
type Found = Option<(Vec<Clue>, Range<usize>)>;

fn unsure(mut readings: Vec<Number>, ranges: Ranges<'_>) -> Vec<Clue> {
    readings.retain(|it| it.scheme() == Scheme::Issn || ranges.registrant(*it).is_some());
    readings.sort_unstable();
    readings.dedup();
    Vec::from_iter((!readings.is_empty()).then_some(Clue::Unsure(readings)))
}

impl<'a> Value<'a> {
    fn at<'s: 'a>(scanner: &Scanner<'s>, chain: &'a Chain, start: usize, text: &'a [u8]) -> Self {
        let expect = scanner.expect_at(chain.groups[start].span.start);
        Self { chain, start, text, expect, ranges: scanner.around.ranges }
    }

    /// Where the groups end that hyphens tie to the first `count`, short of another number's start.
    fn word_end(&self, count: usize) -> usize {
        let is_tied = |index: &usize| {
            self.chain.gap_before(*index, self.text) == Some(b"-")
                && !is_bookland(self.chain.group(*index))
                && self.chain.group(*index).len() < 9
        };
        self.start + count + (self.start + count..).take_while(is_tied).count()
    }

    /// The groups that have one of these lengths, of which the first is the likeliest.
    fn taking<const N: usize>(&self, lengths: [usize; N]) -> Option<Range<usize>> {
        let ways = lengths.map(|length| self.chain.taking(self.start, length));
        // A fraction of nought is what a program for sums adds.
        let is_whole = |groups: &&Range<usize>| {
            let rest = self.chain.of(groups.end..self.chain.groups.len());
            let is_fraction = self.chain.gap_before(groups.end, self.text) == Some(b".");
            rest.is_empty() || groups.len() == 1 && is_fraction && matches!(rest, b"0" | b"00")
        };
        let ways = || ways.iter().flatten();
        let whole = ways().filter(is_whole).min_by_key(|groups| groups.end);
        whole.or_else(|| ways().find(|it| self.word_end(it.len()) == it.end)).cloned()
    }

    /// About thirteen digits.
    fn long(&self) -> Found {
        let groups = self.taking([13, 12, 14]).or_else(|| self.chain.taking(self.start, 13))?;
        let symbols = self.chain.of(groups.clone());
        if !is_bookland(symbols) && self.expect == Expect::Other {
            return None;
        }
        let mut clues = unsure(slips::readings(symbols, 13), self.ranges);
        let zeros = final_zeros(symbols) as u32;
        if let Some(number) = value(symbols).filter(|it| *it >= 9_775_000_000_000)
            && (groups.len(), symbols.len()) == (1, 13)
            && zeros > 0
        {
            clues.extend(rounded(number, 10_u64.pow(zeros)));
        }
        (!clues.is_empty()).then_some((clues, groups))
    }

    /// A prefix, a number that was cut short or ran on, or one whose item lacks its zeros.
    fn partial(&self) -> Found {
        let groups = self.start..self.word_end(1);
        let symbols = self.chain.of(groups.clone());
        let prefix = self.chain.prefix(self.start, self.ranges);
        if let Some((block, end)) = prefix.filter(|_| self.expect != Expect::Other) {
            if self.word_end(end - self.start) == end && self.is_written_as_prefix(end) {
                return Some((vec![Clue::Prefix(block)], self.start..end));
            }
            let (item, check) = (self.chain.group(end), self.chain.group(end + 1));
            if let Some((number, true)) = in_block(block, item, check) {
                let mut clues = self.short().map(|(clues, _)| clues).unwrap_or_default();
                clues.push(Clue::Unsure(vec![number]));
                return Some((clues, self.start..end + 2));
            }
        }
        let is_meant = self.expect == Expect::Book || symbols.len() > 10 && groups.len() > 2;
        if !is_bookland(symbols) || !is_meant || symbols.len() < 8 {
            return None;
        }
        let known = &symbols[..symbols.len().min(12)];
        let size = 10_u64.pow(12 - known.len() as u32);
        let low = value(known)? * size;
        let mut clues = self.short().map(|(clues, _)| clues).unwrap_or_default();
        clues.extend(any_between(low, low + size - 1));
        Some((clues, groups))
    }

    /// Two small numbers, as in "1-12", are a prefix from before 2007 only under a label.
    fn is_written_as_prefix(&self, end: usize) -> bool {
        let symbols = self.chain.of(self.start..end);
        let is_hyphenated = self.chain.gap_before(end - 1, self.text) == Some(b"-");
        is_bookland(symbols) && symbols.len() > 5
            || is_hyphenated && (self.expect == Expect::Book || symbols.len() >= 5)
    }

    /// About ten digits, or about eight for a serial.
    fn short(&self) -> Found {
        if self.expect == Expect::Serial {
            let groups = self.taking([8, 7, 9])?;
            let readings = slips::readings(self.chain.of(groups.clone()), 8);
            return Some((unsure(readings, self.ranges), groups));
        }
        let groups = self.taking([10, 9, 11, 8, 7]).filter(|_| self.expect != Expect::Other)?;
        let symbols = self.chain.of(groups.clone());
        let has_its_shape = groups.len() == 4 && self.chain.group(groups.end - 1).len() == 1;
        let padded = [&b"000"[..10_usize.saturating_sub(symbols.len())], symbols].concat();
        let was_spelt_with_letters = || {
            let span = self.chain.span(groups.clone());
            symbols.len() == 10 && intact(symbols).is_some() && span.len() <= 13
        };
        let mut readings = Vec::new();
        if symbols.len() >= 9 && (self.expect == Expect::Book || has_its_shape) {
            readings.extend(slips::readings(symbols, 10));
            if symbols.len() == 9 && intact(&padded).is_none() {
                readings.extend(slips::readings(&padded, 10));
            }
        } else if self.expect == Expect::Book
            || groups.len() == 1 && symbols.len() == 9
            || was_spelt_with_letters()
        {
            readings.extend(intact(&padded));
        }
        Some((unsure(readings, self.ranges), groups)).filter(|(clues, _)| !clues.is_empty())
    }
}
