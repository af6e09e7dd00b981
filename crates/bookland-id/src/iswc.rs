//! The International Standard Musical Work Code.

use crate::check::pow10;
use crate::scan::Squeezed;
use crate::{Formatted, Kind, ParseError, Reason};

/// An ISWC.
///
/// ```
/// let iswc: bookland_id::Iswc = "T0345246801".parse()?;
/// assert_eq!(iswc.hyphenated(), "T-034.524.680-1");
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Iswc(u32);

compact_traits!(Iswc);

impl Iswc {
    /// Reads `T` and ten digits, with at most one hyphen, space or full stop between any two.
    ///
    /// ```
    /// # use bookland_id::Iswc;
    /// assert!(Iswc::parse("T-034.524.680-1").is_ok());
    /// ```
    pub const fn parse(text: &str) -> Result<Self, ParseError> {
        let text = attempt!(Squeezed::exactly(Kind::Iswc, 11, text));
        if text.at(0) != b'T' {
            return Err(text.error(Reason::Prefix));
        }
        let iswc = Self(attempt!(text.decimal(1, 10)) as u32);
        attempt!(text.ends_with_check(b'0' + iswc.check_digit()));
        Ok(iswc)
    }

    /// The nine digits that number the work.
    ///
    /// ```
    /// # use bookland_id::Iswc;
    /// let iswc = Iswc::parse("T0345246801")?;
    /// assert_eq!(iswc.work(), 34_524_680);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn work(self) -> u32 {
        self.0
    }

    /// The last digit. The weights are 1 to 9, so some single errors pass it.
    ///
    /// ```
    /// # use bookland_id::Iswc;
    /// let iswc = Iswc::parse("T0345246801")?;
    /// assert_eq!(iswc.check_digit(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn check_digit(self) -> u8 {
        let (mut sum, mut weight) = (1, 1);
        while weight <= 9 {
            sum += weight as u64 * (self.0 as u64 / pow10(9 - weight) % 10);
            weight += 1;
        }
        ((10 - sum % 10) % 10) as u8
    }

    /// The eleven characters.
    ///
    /// ```
    /// # use bookland_id::Iswc;
    /// let iswc = Iswc::parse("T0345246801")?;
    /// assert_eq!(iswc.compact(), "T0345246801");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn compact(self) -> Formatted {
        Formatted::EMPTY.byte(b'T').decimal(self.0 as u64, 9).byte(b'0' + self.check_digit())
    }

    /// The form for people, with hyphens and full stops.
    ///
    /// ```
    /// # use bookland_id::Iswc;
    /// let iswc = Iswc::parse("T0345246801")?;
    /// assert_eq!(iswc.hyphenated(), "T-034.524.680-1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hyphenated(self) -> Formatted {
        self.compact().separated(b'-', &[1, 10]).separated(b'.', &[5, 8])
    }
}
