//! Text as chains of digit groups, whatever its script and separators.

use std::borrow::Cow;
use std::ops::Range;

use bookland_id::{Block, Number, Ranges};

use crate::xml::resolve_entities;

/// What may stand between two groups of one number.
const SEPARATORS: &[u8] = b" -._/,'+\t\r\n";
const LONGEST_SEPARATOR: usize = 3;

/// The text with ASCII for the digits, dashes and spaces of other scripts, links and markup.
pub(super) fn plain(text: &str) -> Cow<'_, str> {
    if text.is_ascii() && memchr::memchr2(b'%', b'&', text.as_bytes()).is_none() {
        return text.into();
    }
    let text = resolve_entities(text);
    let mut pieces = text.split('%');
    let mut decoded = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let code = piece.get(..2).and_then(|code| u8::from_str_radix(code, 16).ok());
        match code.filter(|code| *code == b' ' || code.is_ascii_punctuation()) {
            Some(code) => decoded.extend([char::from(code).encode_utf8(&mut [0]), &piece[2..]]),
            None => decoded.extend(["%", piece]),
        }
    }
    decoded.chars().filter_map(bookland_id::plain_character).collect::<String>().into()
}

/// Digits that stand together, perhaps with an X at their end.
#[derive(Clone, Debug)]
pub(super) struct Group {
    /// In the text.
    pub span: Range<usize>,
    /// In the chain's symbols.
    pub symbols: Range<usize>,
}

/// Groups with only separators between them.
#[derive(Default)]
pub(super) struct Chain {
    pub symbols: Vec<u8>,
    pub groups: Vec<Group>,
}

impl Chain {
    /// Becomes the next chain at or after `from`, and gives where it ends. The caller says what
    /// counts as a digit.
    pub fn read(
        &mut self,
        text: &[u8],
        from: usize,
        is_digit: impl Fn(&u8) -> bool,
    ) -> Option<usize> {
        self.symbols.clear();
        self.groups.clear();
        let mut at = from + text.get(from..)?.iter().position(&is_digit)?;
        if let Some(letter) = old_ismn_letter(text, at) {
            self.push(letter..letter + 1, b"9790");
        }
        loop {
            let mut end = at + text[at..].iter().take_while(|byte| is_digit(byte)).count();
            let has_x = matches!(text.get(end), Some(b'X' | b'x'));
            end += usize::from(has_x);
            self.push(at..end, &text[at..end]);
            let gap = text[end..].iter().take_while(|byte| SEPARATORS.contains(byte)).count();
            let goes_on = match &text[end + gap..] {
                [b'X' | b'x', after, ..] => !after.is_ascii_alphanumeric(),
                [next, ..] => is_digit(next) || matches!(next, b'X' | b'x'),
                [] => false,
            };
            if has_x || !goes_on || gap > LONGEST_SEPARATOR {
                return Some(end);
            }
            at = end + gap;
        }
    }

    pub fn push(&mut self, span: Range<usize>, symbols: &[u8]) {
        let start = self.symbols.len();
        self.symbols.extend(symbols.iter().map(u8::to_ascii_uppercase));
        self.groups.push(Group { span, symbols: start..self.symbols.len() });
    }

    /// The symbols of some groups.
    pub fn of(&self, groups: Range<usize>) -> &[u8] {
        let groups = &self.groups[groups];
        match groups.first().zip(groups.last()) {
            Some((first, last)) => &self.symbols[first.symbols.start..last.symbols.end],
            None => &[],
        }
    }

    pub fn group(&self, index: usize) -> &[u8] {
        self.groups.get(index).map_or(&[], |group| &self.symbols[group.symbols.clone()])
    }

    pub fn span(&self, groups: Range<usize>) -> Range<usize> {
        self.groups[groups.start].span.start..self.groups[groups.end - 1].span.end
    }

    /// The groups from `start` that have just `length` symbols.
    pub fn taking(&self, start: usize, length: usize) -> Option<Range<usize>> {
        let end = self.groups.get(start)?.symbols.start + length;
        let reached = self.groups[start..].iter().position(|group| group.symbols.end >= end)?;
        (self.groups[start + reached].symbols.end == end).then_some(start..start + reached + 1)
    }

    /// What stands before a group that is not the first.
    pub fn gap_before<'t>(&self, index: usize, text: &'t [u8]) -> Option<&'t [u8]> {
        let (before, group) = (self.groups.get(index.checked_sub(1)?)?, self.groups.get(index)?);
        text.get(before.span.end..group.span.start)
    }

    pub fn lengths(&self, groups: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
        self.groups[groups].iter().map(|group| group.symbols.len())
    }

    /// Whether it starts with a day, a month and a year, in either order.
    pub fn is_date(&self) -> bool {
        is_compact_date(self.group(0)) || is_date(self.group(0), self.group(1), self.group(2))
    }

    /// The registrant whose prefix the groups from `start` spell, and the group after them.
    /// A prefix from before 2007 has no 978.
    pub fn prefix(&self, start: usize, ranges: Ranges<'_>) -> Option<(Block, usize)> {
        let ends = start + 1..=self.groups.len().min(start + 3);
        let spelt = |lead: &[u8], end: usize| {
            let digits = [lead, self.of(start..end)].concat();
            let size = 10_u64.pow(12_usize.checked_sub(digits.len())?.try_into().ok()?);
            let block = ranges.registrant(super::book_number(value(&digits)? * size)?)?.block();
            (block.size() == size).then_some((block, end))
        };
        let modern = ends.clone().find_map(|end| spelt(b"", end));
        let starts_with_group = |(block, _): &(Block, usize)| {
            let group = block.first().hyphenated_with(ranges).split('-').nth(1).map(str::len);
            group == Some(self.group(start).len())
        };
        modern.or_else(|| spelt(b"978", ends.clone().nth(1)?).filter(starts_with_group))
    }
}

fn is_date(first: &[u8], second: &[u8], third: &[u8]) -> bool {
    let is_year = |year: &[u8]| matches!((year.len(), value(year)), (4, Some(1800..=2099)));
    let is_part = |part: &[u8]| part.len() <= 2 && matches!(value(part), Some(1..=31));
    is_part(second) && (is_year(first) && is_part(third) || is_part(first) && is_year(third))
}

pub(super) fn is_compact_date(text: &[u8]) -> bool {
    text.len() == 8 && is_date(&text[..4], &text[4..6], &text[6..])
}

/// The place of the M that an ISMN started with before 2008.
fn old_ismn_letter(text: &[u8], digits: usize) -> Option<usize> {
    let before = text[..digits].strip_suffix(b"-").or(text[..digits].strip_suffix(b" "));
    match before.unwrap_or(&text[..digits]) {
        [.., letter, b'M'] if letter.is_ascii_alphanumeric() && *letter != b'N' => None,
        [rest @ .., b'M'] => Some(rest.len()),
        _ => None,
    }
}

pub(super) fn value(digits: &[u8]) -> Option<u64> {
    digits.iter().try_fold(0_u64, |value, digit| {
        value.checked_mul(10)?.checked_add(char::from(*digit).to_digit(10)?.into())
    })
}

/// The number that these symbols are as they stand.
pub(super) fn intact(symbols: &[u8]) -> Option<Number> {
    let text = str::from_utf8(symbols).ok()?;
    match symbols {
        [b'9', b'7', b'7', ..] if symbols.len() == 13 => {
            bookland_id::Gtin::parse(text).ok()?.number()
        }
        _ => Number::parse(text).ok(),
    }
}

pub(super) fn is_bookland(symbols: &[u8]) -> bool {
    matches!(symbols, [b'9', b'7', b'8' | b'9', ..])
}

/// Puts a digit where a letter was typed or scanned for one, and [`UNKNOWN`] for any other lone
/// sign among digits.
pub(super) fn with_digits_for_letters(text: &mut [u8]) {
    let round = |letter: u8| match letter {
        b'O' | b'o' => Some(b'0'),
        b'I' | b'l' => Some(b'1'),
        _ => None,
    };
    let is_figure = |byte: &u8| byte.is_ascii_digit() || round(*byte).is_some();
    let mut at = 0;
    while let Some(skipped) = text[at..].iter().position(is_figure) {
        at += skipped;
        let length = text[at..].iter().take_while(|byte| is_figure(byte)).count();
        let (before, after) = (&text[..at], &text[at + length..]);
        let is_beside = |near: Option<&u8>, far: Option<&u8>| {
            near.is_some_and(|it| b"- ".contains(it)) && far.is_some_and(u8::is_ascii_digit)
        };
        let is_in_word =
            [before.last(), after.first()].iter().flatten().any(|it| it.is_ascii_alphabetic());
        let is_among_digits = text[at..at + length].iter().any(u8::is_ascii_digit)
            || !is_in_word
                && (is_beside(before.last(), before.iter().nth_back(1))
                    || is_beside(after.first(), after.get(1)));
        if is_among_digits {
            text[at..at + length].iter_mut().for_each(|it| *it = round(*it).unwrap_or(*it));
        }
        at += length;
    }
    for at in 1..text.len().saturating_sub(1) {
        let is_among_digits = match [text[at - 1], text[at + 1]] {
            [b'0'..=b'9', b'0'..=b'9'] => true,
            [b'0'..=b'9' | b'-', b'0'..=b'9' | b'-'] => !matches!(text[at], b'X' | b'x' | b'M'),
            _ => false,
        };
        if is_among_digits && (text[at].is_ascii_alphabetic() || matches!(text[at], b'?' | b'*')) {
            text[at] = match text[at].to_ascii_uppercase() {
                b'S' => b'5',
                b'B' => b'8',
                b'Z' => b'2',
                _ => UNKNOWN,
            };
        }
    }
}

/// A digit that could be any.
pub(super) const UNKNOWN: u8 = 0x1A;
