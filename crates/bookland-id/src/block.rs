//! A run of consecutive numbers.

use core::fmt;
use core::ops::Range;

use crate::check::pow10;
use crate::diagnose::unicode::{INVISIBLE, fold};
use crate::scan::Squeezed;
use crate::{Formatted, Kind, Number, ParseError, Ranges, Reason, Scheme};

const NOT_A_BLOCK: ParseError = ParseError::general(Reason::Block);
const LONGEST_TEXT: usize = 80;

/// Consecutive numbers of one scheme; never empty.
///
/// ```
/// use bookland_id::{Block, Ranges, isbn};
/// let block: Block = "978-0-571".parse()?;
/// assert_eq!(block.size(), 100_000);
/// assert!(block.contains(isbn!("978-0-571-08989-5").into()));
/// assert_eq!(block.to_string(), "9780571000005..9780571999996");
/// assert_eq!(block.hyphenated_with(Ranges::BUNDLED), "978-0-571");
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Block {
    first: Number,
    last: Number,
}

compact_traits!(Block);
text_schema!(Block, "A prefix, `FIRST..LAST` or one number.");

impl Block {
    /// From `first` to `last`, both included. `None` if they are in the wrong order, of different
    /// schemes, or on both sides of the ISMN's 979-0.
    ///
    /// ```
    /// # use bookland_id::Block;
    /// let (first, last) = ("9789295055001".parse()?, "9789295055094".parse()?);
    /// assert_eq!(Block::new(first, last).map(Block::size), Some(10));
    /// assert_eq!(Block::new(last, first), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(first: Number, last: Number) -> Option<Self> {
        let one_prefix = first.body() / pow10(9) == last.body() / pow10(9);
        (first.scheme() == last.scheme() && first <= last && one_prefix)
            .then_some(Self { first, last })
    }

    /// Reads a prefix (`978-0-571`, `979-0-2306`, `M-2306`), one whole number, or `FIRST..LAST`
    /// where each end is either. After a hyphenated prefix, LAST may be its last element alone, as
    /// in `978-951-8900..9499`. Any dashes or digits will do, and a label may come first.
    /// The range data plays no part.
    ///
    /// ```
    /// # use bookland_id::Block;
    /// assert_eq!(Block::parse("978-0-571..978-0-572")?.size(), 200_000);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        let mut buffer = [0; LONGEST_TEXT];
        let text = as_ascii(text.trim(), &mut buffer).ok_or(NOT_A_BLOCK)?;
        let Some((first, last)) = text.split_once("..") else { return Self::parse_end(text) };
        let (start, mut buffer) = (Self::parse_end(first)?, [0; LONGEST_TEXT]);
        let spelt_out = spelt_out(first, last, &mut buffer).filter(|_| start.size() > 1);
        Self::new(start.first, Self::parse_end(spelt_out.unwrap_or(last))?.last)
            .ok_or(ParseError::general(Reason::Ends))
    }

    fn parse_end(text: &str) -> Result<Self, ParseError> {
        let text = without_label(text.trim()).trim_end_matches('-');
        let digits = Squeezed::new(Kind::Isbn, text.as_bytes()).map_err(|_| NOT_A_BLOCK)?;
        let parts = text.split(['-', ' ']).count();
        let is_issn = digits.len == 8 && parts == 2 && text.find(['-', ' ']) == Some(4);
        let (lead, from, len) = match digits.at(0) {
            b'M' => (9790, 1, digits.len + 3),
            _ if !is_issn && matches!(digits.decimal(0, 3), Ok(978 | 979)) => (0, 0, digits.len),
            _ if matches!(digits.len, 8 | 10 | 13) => return Number::parse(text).map(Self::from),
            _ => return Err(NOT_A_BLOCK),
        };
        // Nigeria's and Indonesia's ISBN-10s start with 978 and 979, and have four parts.
        if len > 12 || len == 10 && from == 0 && parts == 4 && Number::parse(text).is_ok() {
            return Number::parse(text).map(Self::from);
        }
        let written = digits.decimal(from, digits.len).map_err(|_| NOT_A_BLOCK)?;
        let first = (lead * pow10(digits.len - from) + written) * pow10(12 - len);
        let scheme = if first / pow10(8) == 9790 { Scheme::Ismn } else { Scheme::Isbn };
        Self::from_bodies(scheme, first, first + pow10(12 - len) - 1).ok_or(NOT_A_BLOCK)
    }

    /// As [`new`](Self::new), from the digits before the checks.
    ///
    /// ```
    /// # use bookland_id::{Block, Scheme};
    /// assert_eq!(Block::from_bodies(Scheme::Issn, 317_840, 317_849).map(Block::size), Some(10));
    /// ```
    pub fn from_bodies(scheme: Scheme, first: u64, last: u64) -> Option<Self> {
        Self::new(Number::from_body(scheme, first)?, Number::from_body(scheme, last)?)
    }

    /// The scheme of all its numbers.
    ///
    /// ```
    /// # use bookland_id::{Block, Scheme};
    /// assert_eq!(Block::parse("979-0-2306")?.scheme(), Scheme::Ismn);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn scheme(self) -> Scheme {
        self.first.scheme()
    }

    /// The lowest number.
    ///
    /// ```
    /// # use bookland_id::Block;
    /// let block = Block::parse("978-92-95055")?;
    /// assert_eq!(block.first().hyphenated(), "978-92-95055-00-1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn first(self) -> Number {
        self.first
    }

    /// The highest number.
    ///
    /// ```
    /// # use bookland_id::Block;
    /// let block = Block::parse("978-92-95055")?;
    /// assert_eq!(block.last().hyphenated(), "978-92-95055-99-5");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn last(self) -> Number {
        self.last
    }

    /// How many numbers it holds.
    ///
    /// ```
    /// # use bookland_id::Block;
    /// let block = Block::parse("978-92-95055")?;
    /// assert_eq!(block.size(), 100);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn size(self) -> u64 {
        self.last.body() - self.first.body() + 1
    }

    /// Whether the number is one of them.
    ///
    /// ```
    /// # use bookland_id::Block;
    /// let block = Block::parse("978-92-95055")?;
    /// assert!(block.contains("978-92-95055-12-4".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn contains(self, number: Number) -> bool {
        self.first <= number && number <= self.last
    }

    /// Whether every number of `other` is one of them.
    ///
    /// ```
    /// # use bookland_id::Block;
    /// let block = Block::parse("978-92-95055")?;
    /// assert!(Block::parse("978-92")?.covers(block));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn covers(self, other: Self) -> bool {
        self.contains(other.first) && self.contains(other.last)
    }

    /// Whether the two share a number.
    ///
    /// ```
    /// # use bookland_id::Block;
    /// let block = Block::parse("978-92-95055")?;
    /// assert!(!block.overlaps("978-92-95056".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn overlaps(self, other: Self) -> bool {
        self.first <= other.last && other.first <= self.last
    }

    /// The numbers, lowest first.
    ///
    /// ```
    /// # use bookland_id::Block;
    /// let block = Block::parse("978-92-95055")?;
    /// assert_eq!(block.iter().count(), 100);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn iter(self) -> Numbers {
        Numbers { scheme: self.scheme(), bodies: self.first.body()..self.last.body() + 1 }
    }

    /// `FIRST..LAST` without separators, or the only number.
    ///
    /// ```
    /// # use bookland_id::Block;
    /// let block = Block::parse("978-92-95055")?;
    /// assert_eq!(block.compact(), "9789295055001..9789295055995");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn compact(self) -> Formatted {
        // Without its hyphen, such an ISSN would read back as an ISBN prefix.
        let end = |number: Number| match (number.scheme(), number.body() / 10_000) {
            (Scheme::Issn, 978 | 979) => number.hyphenated(),
            _ => number.compact(),
        };
        span(end(self.first), end(self.last))
    }

    /// The shortest form for people, by the bundled range data.
    ///
    /// ```
    /// # use bookland_id::Block;
    /// assert_eq!(Block::parse("9780571")?.hyphenated(), "978-0-571");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hyphenated(self) -> Formatted {
        self.hyphenated_with(Ranges::BUNDLED)
    }

    /// The shortest form for people: a prefix, a span of prefixes, a span of numbers or one number.
    /// [`parse`](Self::parse) reads each back.
    ///
    /// ```
    /// # use bookland_id::{Block, Ranges};
    /// let block = Block::parse("978-92-95055")?;
    /// assert_eq!(block.hyphenated_with(Ranges::BUNDLED), "978-92-95055");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hyphenated_with(self, ranges: Ranges<'_>) -> Formatted {
        let size = self.size();
        let whole_prefix = (3..12).find(|len| pow10(12 - len) == size);
        let as_prefix = whole_prefix.and_then(|len| prefix(self.first, Some(len), 0, ranges));
        let as_prefixes = || {
            Some(span(prefix(self.first, None, 0, ranges)?, prefix(self.last, None, 1, ranges)?))
        };
        as_prefix.or_else(as_prefixes).unwrap_or_else(|| {
            span(self.first.hyphenated_with(ranges), self.last.hyphenated_with(ranges))
        })
    }
}

/// The text with ASCII in the place of what a word processor or another script made of it.
fn as_ascii<'a>(text: &str, buffer: &'a mut [u8]) -> Option<&'a str> {
    let mut len = 0;
    for one in text.chars().map(fold).filter(|one| *one != INVISIBLE) {
        *buffer.get_mut(len)? = u8::try_from(one).ok().filter(u8::is_ascii)?;
        len += 1;
    }
    core::str::from_utf8(&buffer[..len]).ok()
}

/// The prefix `first` with `last` as its last element, if `last` is only an element.
fn spelt_out<'a>(first: &str, last: &str, buffer: &'a mut [u8]) -> Option<&'a str> {
    let ((stem, element), last) =
        (first.trim_end_matches(['-', ' ']).rsplit_once('-')?, last.trim());
    let may_be_whole = matches!(last.get(..3), Some("978" | "979")) && last.len() != element.len();
    if may_be_whole || !(1..=7).contains(&last.len()) || !last.bytes().all(|it| it.is_ascii_digit())
    {
        return None;
    }
    let text = buffer.get_mut(..stem.len() + 1 + last.len())?;
    text.iter_mut()
        .zip(stem.bytes().chain(*b"-").chain(last.bytes()))
        .for_each(|(to, it)| *to = it);
    core::str::from_utf8(text).ok()
}

fn without_label(text: &str) -> &str {
    let is_label = |word: &str| Scheme::ALL.iter().any(|it| word.eq_ignore_ascii_case(it.label()));
    match text.split_at_checked(4) {
        Some((word, rest)) if is_label(word) => rest.trim_start_matches([':', ' ']),
        _ => text,
    }
}

/// The first `len` digits of a number, or those up to the end of its registrant element, if a
/// prefix that long starts `offset` numbers after it.
fn prefix(
    number: Number,
    len: Option<usize>,
    offset: u64,
    ranges: Ranges<'_>,
) -> Option<Formatted> {
    let (group, registrant) = number.lengths(ranges);
    let longest = if registrant == 0 { 11 } else { 3 + group + registrant };
    let len = len.or((registrant > 0).then_some(longest))?;
    let aligned = (number.body() + offset).is_multiple_of(pow10(12 - len));
    (number.scheme() != Scheme::Issn && aligned && len <= longest)
        .then(|| Formatted::EMPTY.text(&number.compact()[..len]).separated(b'-', &[3, 3 + group]))
}

fn span(first: Formatted, last: Formatted) -> Formatted {
    if first == last { first } else { first.text("..").text(&last) }
}

impl From<Number> for Block {
    fn from(number: Number) -> Self {
        Self { first: number, last: number }
    }
}

impl IntoIterator for Block {
    type Item = Number;
    type IntoIter = Numbers;

    fn into_iter(self) -> Numbers {
        self.iter()
    }
}

/// The numbers of a [`Block`], in order.
///
/// ```
/// let block: bookland_id::Block = "978-92-95055".parse()?;
/// assert_eq!(block.iter().nth(12).unwrap().hyphenated(), "978-92-95055-12-4");
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone)]
pub struct Numbers {
    scheme: Scheme,
    bodies: Range<u64>,
}

impl fmt::Debug for Numbers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Numbers({} {:?})", self.scheme, self.bodies)
    }
}

impl Iterator for Numbers {
    type Item = Number;

    fn next(&mut self) -> Option<Number> {
        Number::from_body(self.scheme, self.bodies.next()?)
    }

    fn nth(&mut self, skipped: usize) -> Option<Number> {
        Number::from_body(self.scheme, self.bodies.nth(skipped)?)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.bodies.size_hint()
    }
}

impl DoubleEndedIterator for Numbers {
    fn next_back(&mut self) -> Option<Number> {
        Number::from_body(self.scheme, self.bodies.next_back()?)
    }
}
