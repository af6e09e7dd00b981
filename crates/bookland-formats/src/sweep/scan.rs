//! The numbers in one piece of text. Those that are whole come first, and what is left is then
//! searched for [damaged](super::damaged) ones.

use std::borrow::Cow;
use std::ops::Range;

use bookland_id::ranges::GroupPrefix;
use bookland_id::{Block, Number, Ranges};

use super::figures::{self, Chain, intact, is_bookland};
use super::{Clue, damaged, prefixes};

/// Fewer digits are not even a prefix from before 2007.
const FEWEST_DIGITS: usize = 3;
/// How many numbers between FIRST and LAST one text can name. Any more are gaps below LAST.
const MOST_BETWEEN: u64 = 1000;
/// How far before a number its label may start.
const LABEL_REACH: usize = 40;

/// What a heading, a tag or a label says that a value is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Expect {
    /// An ISBN or an ISMN.
    Book,
    /// An ISSN.
    Serial,
    /// A registrant's prefix, which may lack its group, or else a book's number.
    Prefix,
    #[default]
    Unknown,
    /// Another kind of number, such as a telephone's.
    Other,
}

/// Takes a clue and the text that gave it.
pub(super) type Report<'a> = &'a mut dyn FnMut(Clue, &str);

/// What is known beyond one text.
#[derive(Clone, Copy)]
pub(super) struct Around<'a> {
    pub ranges: Ranges<'a>,
    /// The groups that a bare registrant code may be in.
    pub groups: &'a [GroupPrefix],
    /// The last number that the file gave, or the first of the last prefix.
    pub recent: Option<Number>,
}

pub(super) struct Scanner<'a> {
    pub text: &'a str,
    pub around: Around<'a>,
    expect: Expect,
    report: Report<'a>,
    /// The parts that are accounted for.
    taken: Vec<Range<usize>>,
    /// The last number that was named, and where its text ends.
    pub previous: Option<(Number, usize)>,
    between: u64,
}

/// The letter O may stand for any of a number's zeros.
fn has_figures(text: &[u8]) -> bool {
    let digits = text.iter().filter(|byte| byte.is_ascii_digit()).count();
    digits >= FEWEST_DIGITS || digits > 0 && text.contains(&b'O')
}

/// Prose without the stretches that are too far from any digit to be a part of a number, or its label.
fn near_digits(text: &str) -> Cow<'_, str> {
    const AFTER: usize = 16;
    if text.len() < 4 * LABEL_REACH {
        return text.into();
    }
    let (mut near, mut rest) = (String::new(), text);
    while !rest.is_empty() {
        let digit = rest.bytes().position(|byte| byte.is_ascii_digit());
        let (words, from_digit) = rest.split_at(digit.unwrap_or(rest.len()));
        if words.len() > 2 * LABEL_REACH {
            let label = words.floor_char_boundary(words.len() - LABEL_REACH);
            near.extend([&words[..words.floor_char_boundary(AFTER)], "|", &words[label..]]);
        } else {
            near += words;
        }
        let digits;
        (digits, rest) =
            from_digit.split_at(from_digit.bytes().take_while(u8::is_ascii_digit).count());
        near += digits;
    }
    near.into()
}

/// Whether this stands between the FIRST and the LAST of a run.
pub(super) fn joins_a_run(joint: &str) -> bool {
    const JOINTS: [&str; 14] = [
        "-", "--", "..", "...", "…", "~", "to", "through", "thru", "bis", "à", "al", "till", "tot",
    ];
    JOINTS.iter().any(|it| it.eq_ignore_ascii_case(joint))
}

pub(super) fn scan(text: &str, expect: Expect, around: Around<'_>, report: Report<'_>) {
    // Most values with many digits are nothing but a sound number, or a date.
    let bytes = text.as_bytes();
    let is_plain = bytes.len() == 13 && is_bookland(bytes) && bytes.iter().all(u8::is_ascii_digit);
    if is_plain
        && !damaged::ends_as_if_rounded(bytes)
        && let Some(number) = intact(bytes)
    {
        return report(Clue::Named(number), text);
    }
    if expect == Expect::Unknown && figures::is_compact_date(bytes) {
        return;
    }
    let has_codes = expect == Expect::Prefix;
    let expect = if has_codes { Expect::Book } else { expect };
    if expect != Expect::Book
        && !has_figures(text.as_bytes())
        && (text.is_ascii() || !text.contains(char::is_numeric))
    {
        return;
    }
    let text = figures::plain(text);
    let text = near_digits(&text);
    let (taken, previous, between) = (Vec::new(), None, 0);
    let mut scanner = Scanner { text: &text, around, expect, report, taken, previous, between };
    damaged::find_rounded(&mut scanner);
    let (mut chain, mut at, mut rest) = (Chain::default(), 0, scanner.untaken());
    while let Some(end) = chain.read(&rest, at, u8::is_ascii_digit) {
        scanner.find_intact(&chain);
        at = end;
    }
    scanner.blank_taken(&mut rest);
    // Only an agency has prefixes to give.
    if !around.groups.is_empty() && expect != Expect::Other {
        scanner.find_prefixes(&rest, has_codes);
        scanner.blank_taken(&mut rest);
    }
    if expect != Expect::Other {
        scanner.find_tails(&rest);
    }
    if has_figures(&rest) {
        damaged::find_rest(&mut scanner, rest);
    }
}

impl Scanner<'_> {
    pub fn tell(&mut self, clue: Clue, span: Range<usize>) {
        (self.report)(clue, self.text.get(span).unwrap_or_default());
    }

    /// Tells of a part that needs no further look.
    pub fn take(&mut self, clue: Clue, span: Range<usize>) {
        self.taken.push(span.clone());
        self.tell(clue, span);
    }

    fn untaken(&mut self) -> Vec<u8> {
        let mut bytes = self.text.as_bytes().to_vec();
        self.blank_taken(&mut bytes);
        bytes
    }

    fn blank_taken(&mut self, bytes: &mut [u8]) {
        self.taken.drain(..).for_each(|span| bytes[span].fill(b'|'));
    }

    /// What the nearest label before `at` says, or else the heading.
    pub fn expect_at(&self, at: usize) -> Expect {
        let before = &self.text.as_bytes()[at.saturating_sub(LABEL_REACH)..at];
        let mut digits = 0;
        for (index, byte) in before.iter().enumerate().rev() {
            digits += usize::from(byte.is_ascii_digit());
            let is = |label: &[u8]| {
                before
                    .get(index..index + label.len())
                    .is_some_and(|it| it.eq_ignore_ascii_case(label))
            };
            match digits {
                // The label is another number's. Two digits may be those of "ISBN-10".
                3.. => break,
                _ if is(b"sbn") || is(b"ismn") => return Expect::Book,
                _ if is(b"issn") => return Expect::Serial,
                _ => {}
            }
        }
        self.expect
    }

    fn find_intact(&mut self, chain: &Chain) {
        let mut start = 0;
        while start < chain.groups.len() {
            let found = self
                .thirteen(chain, start)
                .or_else(|| self.within_group(chain, start))
                .or_else(|| self.ten(chain, start))
                .or_else(|| self.eight(chain, start))
                .or_else(|| self.shortened_last(chain, start));
            start = found.unwrap_or(start + 1);
        }
    }

    fn name(&mut self, number: Number, span: Range<usize>) {
        let run = self.run_start(span.start).and_then(|first| Block::new(first, number));
        let prefix = self.around.ranges.registrant(number).map(|it| it.block());
        let is_part = |run: &Block| prefix.is_none_or(|all| all != *run && all.covers(*run));
        if let Some(run) = run.filter(is_part).filter(|it| self.between + it.size() <= MOST_BETWEEN)
        {
            self.between += run.size();
            for inner in run.iter().skip(1).take_while(|inner| *inner < number) {
                self.tell(Clue::Named(inner), span.clone());
            }
        }
        let first_prefix = run.and_then(|run| self.around.ranges.registrant(run.first()));
        if let Some((first, last)) = first_prefix.map(|it| it.block()).zip(prefix)
            && let Some(all) = prefixes::run(first, last).filter(|_| first != last)
        {
            self.tell(Clue::Prefix(all), span.clone());
        }
        self.previous = Some((number, span.end));
        self.take(Clue::Named(number), span);
    }

    /// The number before `at`, if what lies between makes it the FIRST of a run.
    fn run_start(&self, at: usize) -> Option<Number> {
        let (first, end) = self.previous?;
        joins_a_run(self.text.get(end..at)?.trim()).then_some(first)
    }

    fn thirteen(&mut self, chain: &Chain, start: usize) -> Option<usize> {
        let groups = chain.taking(start, 13)?;
        let number = intact(chain.of(groups.clone()))?;
        let gap = |index| chain.gap_before(index, self.text.as_bytes());
        // With a digit doubled, the first thirteen of 978-0-571-000002-9 pass one time in ten.
        let check_may_follow = groups.len() > 1
            && chain.group(groups.end).len() == 1
            && gap(groups.end) == gap(groups.end - 1)
            && !self.has_its_elements(number, chain, groups.clone(), 0);
        let may_be_rounded = groups.len() == 1 && damaged::ends_as_if_rounded(chain.group(start));
        match check_may_follow || may_be_rounded {
            true => self.tell(Clue::Unsure(vec![number]), chain.span(groups.clone())),
            false => self.name(number, chain.span(groups.clone())),
        }
        Some(groups.end)
    }

    /// Whether the groups are just the number's elements, without the first `omitted`.
    fn has_its_elements(
        &self,
        number: Number,
        chain: &Chain,
        groups: Range<usize>,
        omitted: usize,
    ) -> bool {
        let hyphenated = number.hyphenated_with(self.around.ranges);
        chain.lengths(groups).eq(hyphenated.split('-').skip(omitted).map(str::len))
    }

    /// A number with an add-on, as a GTIN-14, or run together with others.
    fn within_group(&mut self, chain: &Chain, index: usize) -> Option<usize> {
        let symbols = Some(chain.group(index)).filter(|symbols| symbols.len() > 13)?;
        let (span, is_list) = (chain.span(index..index + 1), symbols.len().is_multiple_of(13));
        for (at, window) in symbols.windows(13).enumerate().filter(|(_, it)| is_bookland(it)) {
            let Some(number) = intact(window) else { continue };
            let is_plain = match (&symbols[..at], symbols.len() - at - 13) {
                (b"", 2 | 5) | (b"0" | b"010", 0) => true,
                _ => is_list && at.is_multiple_of(13),
            };
            match is_plain {
                true => self.take(Clue::Named(number), span.clone()),
                false => self.tell(Clue::Unsure(vec![number]), span.clone()),
            }
        }
        Some(index + 1)
    }

    /// One in eleven of all ten-digit numbers passes the check, so it takes more to be sure.
    fn ten(&mut self, chain: &Chain, start: usize) -> Option<usize> {
        let groups = chain.taking(start, 10)?;
        let follows_prefix = start > 0 && matches!(chain.group(start - 1), b"978" | b"979");
        let number = intact(chain.of(groups.clone())).filter(|_| !follows_prefix)?;
        let (span, is_all) = (chain.span(groups.clone()), groups.len() == chain.groups.len());
        let stands_apart = groups.len() == 1 || is_all && !chain.is_date();
        // An ISBN-13 that was cut to ten starts as a Nigerian ISBN-10 does.
        let may_be_cut = is_bookland(chain.of(groups.clone()));
        match self.expect_at(span.start) {
            _ if self.has_its_elements(number, chain, groups.clone(), 1) => self.name(number, span),
            Expect::Book if stands_apart && !may_be_cut => self.name(number, span),
            Expect::Book => self.tell(Clue::Unsure(vec![number]), span),
            Expect::Other => return None,
            _ if stands_apart => self.tell(Clue::Unsure(vec![number]), span),
            _ => return None,
        }
        Some(groups.end)
    }

    fn eight(&mut self, chain: &Chain, start: usize) -> Option<usize> {
        let groups = chain.taking(start, 8)?;
        let is_halved = chain.lengths(groups.clone()).eq([4, 4]);
        let is_all = groups.len() == chain.groups.len();
        if !is_halved && groups.len() > 1 {
            return None;
        }
        let (number, span) = (intact(chain.of(groups.clone()))?, chain.span(groups.clone()));
        let is_year = |index| matches!(figures::value(chain.group(index)), Some(1800..=2099));
        let is_period = is_year(start) && is_year(start + 1) || chain.is_date();
        match self.expect_at(span.start) {
            Expect::Serial => self.name(number, span),
            Expect::Other => return None,
            _ if (is_all || is_halved) && !is_period => {
                self.tell(Clue::Unsure(vec![number]), span);
                return None;
            }
            _ => return None,
        }
        Some(groups.end)
    }

    /// A LAST of which only the end is written, as in `978-0-571-00002-9 to 00005-0`.
    fn shortened_last(&mut self, chain: &Chain, start: usize) -> Option<usize> {
        let first = self.run_start(chain.groups[start].span.start)?;
        let groups = start..chain.groups.len().min(start + 2);
        let (whole, tail) = (first.compact(), chain.of(groups.clone()));
        let kept = whole.len().checked_sub(tail.len()).filter(|_| tail.len() > 1)?;
        let last = intact(&[&whole.as_bytes()[..kept], tail].concat())?;
        let run =
            Block::new(first, last).filter(|run| run.size() <= super::MOST_READINGS as u64)?;
        self.take(Clue::Unsure(run.iter().skip(1).collect()), chain.span(groups.clone()));
        Some(groups.end)
    }
}
