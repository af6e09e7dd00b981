//! The two small values that range data is made of.

use core::fmt;
use core::ops::RangeInclusive;

use crate::check::pow10;
use crate::scan::Squeezed;
use crate::{Block, Formatted, Kind, ParseError, Reason, Scheme};

/// `978` or `979`, alone or with a group element: `978-0`, `979-10`.
///
/// ```
/// let prefix: bookland_id::ranges::GroupPrefix = "978-9979".parse()?;
/// assert_eq!(prefix.block().unwrap().size(), 100_000);
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GroupPrefix {
    first_body: u64,
    group_len: u8,
}

compact_traits!(GroupPrefix);
text_schema!(GroupPrefix, "Such as 978-951; or 978 or 979 itself.");

impl GroupPrefix {
    /// Reads 978 or 979 and up to five more digits.
    ///
    /// ```
    /// # use bookland_id::ranges;
    /// assert_eq!(ranges::GroupPrefix::parse("97910")?.to_string(), "979-10");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        let read = || {
            let digits = Squeezed::new(Kind::Isbn, text.as_bytes()).ok()?;
            let group_len = digits.len.checked_sub(3).filter(|len| *len <= 5)?;
            let first_body = digits.decimal(0, digits.len).ok()? * pow10(9 - group_len);
            matches!(first_body / pow10(9), 978 | 979).then(|| Self::of(first_body, group_len))
        };
        read().ok_or(ParseError::general(Reason::Group))
    }

    pub(crate) const fn of(body: u64, group_len: usize) -> Self {
        let size = pow10(9 - group_len);
        Self { first_body: body / size * size, group_len: group_len as u8 }
    }

    /// How many digits the group element has; 0 for a bare 978 or 979.
    ///
    /// ```
    /// # use bookland_id::ranges;
    /// let prefix = ranges::GroupPrefix::parse("978-951")?;
    /// assert_eq!(prefix.group_len(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn group_len(self) -> usize {
        self.group_len as usize
    }

    fn compact(self) -> Formatted {
        let digits = self.first_body / pow10(9 - self.group_len());
        Formatted::EMPTY.decimal(digits, 3 + self.group_len()).separated(b'-', &[3])
    }

    /// All the ISBNs that start with it. `None` for 979 and 979-0, which hold the ISMNs.
    ///
    /// ```
    /// # use bookland_id::ranges;
    /// let prefix = ranges::GroupPrefix::parse("978-951")?;
    /// assert_eq!(prefix.block().unwrap().size(), 1_000_000);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn block(self) -> Option<Block> {
        self.block_of(Rule::WHOLE)
    }

    /// The ISBNs that a rule of this group governs.
    ///
    /// ```
    /// # use bookland_id::ranges;
    /// let prefix = ranges::GroupPrefix::parse("978-951")?;
    /// let rule = ranges::Rule::new(2_000_000, 2_279_999, 3).unwrap();
    /// assert_eq!(prefix.block_of(rule).unwrap().size(), 28_000);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn block_of(self, rule: Rule) -> Option<Block> {
        let bodies = self.bodies(rule);
        Block::from_bodies(Scheme::Isbn, *bodies.start(), *bodies.end())
    }

    /// A rule's bounds have seven digits whatever follows the group: they are cut or padded.
    pub(crate) fn bodies(self, rule: Rule) -> RangeInclusive<u64> {
        let scaled = |bound: u32| (u64::from(bound) * 100).div_ceil(pow10(self.group_len()));
        self.first_body + scaled(rule.first)..=self.first_body + scaled(rule.last + 1) - 1
    }
}

/// "Where the next seven digits lie between these bounds, the next element has this length."
///
/// ```
/// let rule = bookland_id::ranges::Rule::new(2_000_000, 2_279_999, 3).unwrap();
/// assert_eq!(rule.to_string(), "2000000-2279999");
/// assert_eq!(rule.elements().unwrap(), "200-227");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule {
    first: u32,
    last: u32,
    length: u8,
}

impl Rule {
    pub(crate) const WHOLE: Self = Self { first: 0, last: 9_999_999, length: 0 };

    /// `None` unless the bounds are in order and of seven digits at most, and the length is at
    /// most 7. Length 0 means that the range is not assigned.
    ///
    /// ```
    /// # use bookland_id::ranges;
    /// assert_eq!(ranges::Rule::new(5_000_000, 4_999_999, 2), None);
    /// ```
    pub const fn new(first: u32, last: u32, length: u8) -> Option<Self> {
        let sound = first <= last && last <= Self::WHOLE.last && length <= 7;
        if sound { Some(Self { first, last, length }) } else { None }
    }

    /// The lower bound.
    ///
    /// ```
    /// # use bookland_id::ranges;
    /// let rule = ranges::Rule::new(2_000_000, 2_279_999, 3).unwrap();
    /// assert_eq!(rule.first(), 2_000_000);
    /// ```
    pub const fn first(self) -> u32 {
        self.first
    }

    /// The upper bound, which is included.
    ///
    /// ```
    /// # use bookland_id::ranges;
    /// let rule = ranges::Rule::new(2_000_000, 2_279_999, 3).unwrap();
    /// assert_eq!(rule.last(), 2_279_999);
    /// ```
    pub const fn last(self) -> u32 {
        self.last
    }

    /// How many digits the element has; 0 if the range is not assigned.
    ///
    /// ```
    /// # use bookland_id::ranges;
    /// let rule = ranges::Rule::new(2_000_000, 2_279_999, 3).unwrap();
    /// assert_eq!(rule.length(), 3);
    /// ```
    pub const fn length(self) -> u8 {
        self.length
    }

    /// The first and last element that the rule allows; `None` if the range is not assigned.
    ///
    /// ```
    /// # use bookland_id::ranges;
    /// let rule = ranges::Rule::new(2_000_000, 2_279_999, 3).unwrap();
    /// assert_eq!(rule.elements().unwrap(), "200-227");
    /// ```
    pub fn elements(self) -> Option<Formatted> {
        let len = usize::from(self.length);
        let cut = |bound: u32| u64::from(bound) / pow10(7 - len);
        let first = Formatted::EMPTY.decimal(cut(self.first), len);
        (len > 0).then(|| first.byte(b'-').decimal(cut(self.last), len))
    }
}

/// The bounds, as the agency writes them.
impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first = Formatted::EMPTY.decimal(self.first.into(), 7);
        f.pad(&first.byte(b'-').decimal(self.last.into(), 7))
    }
}
