//! The International Standard Text Code.

use crate::scan::Squeezed;
use crate::{Formatted, Kind, ParseError, Reason};

/// An ISTC. The standard was withdrawn in 2021, but the codes remain in catalogues.
///
/// ```
/// let istc: bookland_id::Istc = "0a9 2002 12b4a105 7".parse()?;
/// assert_eq!(istc.hyphenated(), "0A9-2002-12B4A105-7");
/// assert_eq!((istc.agency(), istc.year(), istc.work()), (0x0A9, 2002, 0x12B4_A105));
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Istc(u64);

compact_traits!(Istc);

impl Istc {
    /// Reads sixteen hexadecimal digits, with at most one hyphen or space between any two.
    ///
    /// ```
    /// # use bookland_id::Istc;
    /// assert!(Istc::parse("0a9200212b4a1057").is_ok());
    /// ```
    pub const fn parse(text: &str) -> Result<Self, ParseError> {
        let text = attempt!(Squeezed::exactly(Kind::Istc, 16, text));
        attempt!(text.decimal(3, 7));
        let value = attempt!(text.number(0, 16, 16));
        let (mut sum, mut place) = (0, 0);
        while place < 15 {
            sum += (value >> (60 - 4 * place) & 0xF) * [11, 9, 3, 1][place % 4];
            place += 1;
        }
        if sum % 16 == value % 16 { Ok(Self(value)) } else { Err(text.error(Reason::CheckDigit)) }
    }

    /// The registration agency.
    ///
    /// ```
    /// # use bookland_id::Istc;
    /// let istc = Istc::parse("0A9-2002-12B4A105-7")?;
    /// assert_eq!(istc.agency(), 0x0A9);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn agency(self) -> u16 {
        (self.0 >> 52) as u16
    }

    /// The year of registration.
    ///
    /// ```
    /// # use bookland_id::Istc;
    /// let istc = Istc::parse("0A9-2002-12B4A105-7")?;
    /// assert_eq!(istc.year(), 2002);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn year(self) -> u16 {
        crate::isbn::packed::to_decimal(self.0 >> 36 & 0xFFFF) as u16
    }

    /// The work's number within that year.
    ///
    /// ```
    /// # use bookland_id::Istc;
    /// let istc = Istc::parse("0A9-2002-12B4A105-7")?;
    /// assert_eq!(istc.work(), 0x12B4_A105);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn work(self) -> u32 {
        (self.0 >> 4) as u32
    }

    /// The sixteen digits.
    ///
    /// ```
    /// # use bookland_id::Istc;
    /// let istc = Istc::parse("0A9-2002-12B4A105-7")?;
    /// assert_eq!(istc.compact(), "0A9200212B4A1057");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn compact(self) -> Formatted {
        Formatted::EMPTY.number::<16>(self.0, 16)
    }

    /// Four parts with hyphens.
    ///
    /// ```
    /// # use bookland_id::Istc;
    /// let istc = Istc::parse("0A9-2002-12B4A105-7")?;
    /// assert_eq!(istc.hyphenated(), "0A9-2002-12B4A105-7");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hyphenated(self) -> Formatted {
        self.compact().separated(b'-', &[3, 7, 15])
    }
}
