//! A publisher's prefix.

use core::fmt;

use crate::check::pow10;
use crate::{Block, Formatted, Number, Numbers};

/// The prefix, group and registrant elements that all of a publisher's block share.
///
/// ```
/// use bookland_id::{Ranges, isbn};
/// let faber = Ranges::BUNDLED.registrant(isbn!("9780571089895").into()).unwrap();
/// assert_eq!(faber.to_string(), "978-0-571");
/// assert_eq!(faber.size(), 100_000);
/// assert!(faber.contains(isbn!("9780571242320").into()));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Registrant {
    block: Block,
    group_end: u8,
    len: u8,
}

impl Registrant {
    pub(crate) fn around(number: Number, group: usize, registrant: usize) -> Self {
        let size = pow10(9 - group - registrant);
        let first = number.body() / size * size;
        let block = Block::from_bodies(number.scheme(), first, first + size - 1);
        let group_end = 3 + group as u8;
        Self { block: block.unwrap_or(number.into()), group_end, len: group_end + registrant as u8 }
    }

    /// All of its numbers.
    ///
    /// ```
    /// # use bookland_id::Ismn;
    /// let prefix = Ismn::parse("979-0-2306-7118-7")?.registrant();
    /// assert_eq!(prefix.block(), "979-0-2306".parse()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn block(self) -> Block {
        self.block
    }

    /// How many numbers it has.
    ///
    /// ```
    /// # use bookland_id::Ismn;
    /// let prefix = Ismn::parse("979-0-2306-7118-7")?.registrant();
    /// assert_eq!(prefix.size(), 10_000);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn size(self) -> u64 {
        self.block.size()
    }

    /// Whether the number starts with this prefix.
    ///
    /// ```
    /// # use bookland_id::Ismn;
    /// let prefix = Ismn::parse("979-0-2306-7118-7")?.registrant();
    /// assert!(!prefix.contains("0306406152".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn contains(self, number: Number) -> bool {
        self.block.contains(number)
    }

    /// Its numbers, lowest first.
    ///
    /// ```
    /// # use bookland_id::Ismn;
    /// let prefix = Ismn::parse("979-0-2306-7118-7")?.registrant();
    /// assert_eq!(prefix.iter().nth(7118).unwrap().hyphenated(), "979-0-2306-7118-7");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn iter(self) -> Numbers {
        self.block.iter()
    }
}

impl fmt::Display for Registrant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = Formatted::EMPTY.text(&self.block.first().compact()[..self.len.into()]);
        f.pad(&digits.separated(b'-', &[3, self.group_end.into()]))
    }
}

impl IntoIterator for Registrant {
    type Item = Number;
    type IntoIter = Numbers;

    fn into_iter(self) -> Numbers {
        self.iter()
    }
}

impl From<Registrant> for Block {
    fn from(registrant: Registrant) -> Self {
        registrant.block
    }
}
