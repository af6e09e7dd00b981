//! The International Standard Recording Code.

use crate::check::pow10;
use crate::scan::Squeezed;
use crate::{Formatted, Kind, ParseError, Reason};

/// An ISRC. It has no check character, and its first two letters need not be a country's.
///
/// ```
/// let isrc: bookland_id::Isrc = "usrc17607839".parse()?;
/// assert_eq!(isrc.hyphenated(), "US-RC1-76-07839");
/// assert_eq!((isrc.year(), isrc.designation()), (76, 7839));
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Isrc {
    prefix: u32,
    digits: u32,
}

compact_traits!(Isrc);

impl Isrc {
    /// Reads twelve characters, with at most one hyphen or space between any two.
    ///
    /// ```
    /// # use bookland_id::Isrc;
    /// assert!(Isrc::parse("US-RC1-76-07839").is_ok());
    /// ```
    pub const fn parse(text: &str) -> Result<Self, ParseError> {
        let text = attempt!(Squeezed::exactly(Kind::Isrc, 12, text));
        if text.at(0).is_ascii_digit() || text.at(1).is_ascii_digit() {
            return Err(text.error(Reason::Character));
        }
        let (prefix, digits) = (attempt!(text.number(0, 5, 36)), attempt!(text.decimal(5, 12)));
        Ok(Self { prefix: prefix as u32, digits: digits as u32 })
    }

    /// The five characters that name the registrant.
    ///
    /// ```
    /// # use bookland_id::Isrc;
    /// let isrc = Isrc::parse("USRC17607839")?;
    /// assert_eq!(isrc.prefix(), "USRC1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn prefix(self) -> Formatted {
        Formatted::EMPTY.number::<36>(self.prefix as u64, 5)
    }

    /// The last two digits of the year in which the code was given.
    ///
    /// ```
    /// # use bookland_id::Isrc;
    /// let isrc = Isrc::parse("USRC17607839")?;
    /// assert_eq!(isrc.year(), 76);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn year(self) -> u8 {
        (self.digits as u64 / pow10(5)) as u8
    }

    /// The recording's number within that year.
    ///
    /// ```
    /// # use bookland_id::Isrc;
    /// let isrc = Isrc::parse("USRC17607839")?;
    /// assert_eq!(isrc.designation(), 7839);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn designation(self) -> u32 {
        self.digits % 100_000
    }

    /// The twelve characters.
    ///
    /// ```
    /// # use bookland_id::Isrc;
    /// let isrc = Isrc::parse("USRC17607839")?;
    /// assert_eq!(isrc.compact(), "USRC17607839");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn compact(self) -> Formatted {
        self.prefix().decimal(self.digits as u64, 7)
    }

    /// Four parts with hyphens.
    ///
    /// ```
    /// # use bookland_id::Isrc;
    /// let isrc = Isrc::parse("USRC17607839")?;
    /// assert_eq!(isrc.hyphenated(), "US-RC1-76-07839");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hyphenated(self) -> Formatted {
        self.compact().separated(b'-', &[2, 5, 7])
    }
}
