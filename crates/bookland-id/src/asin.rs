//! Amazon's item number, which often stands where an ISBN should.

use crate::scan::Squeezed;
use crate::{Formatted, Kind, ParseError, Reason};

/// An ASIN that is not an ISBN-10. It has no check character, so only its shape is known.
///
/// ```
/// let asin: bookland_id::Asin = "b0034oq5gm".parse()?;
/// assert_eq!(asin.to_string(), "B0034OQ5GM");
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Asin(u64);

compact_traits!(Asin);

impl Asin {
    /// Reads `B0` and eight letters or digits.
    ///
    /// ```
    /// # use bookland_id::Asin;
    /// assert!(Asin::parse("B0034OQ5GM").is_ok());
    /// assert!(Asin::parse("0306406152").is_err());
    /// ```
    pub const fn parse(text: &str) -> Result<Self, ParseError> {
        let text = attempt!(Squeezed::exactly(Kind::Asin, 10, text));
        match (text.at(0), text.at(1)) {
            (b'B', b'0') => Ok(Self(attempt!(text.number(0, 10, 36)))),
            _ => Err(text.error(Reason::Prefix)),
        }
    }

    /// The ten characters.
    ///
    /// ```
    /// # use bookland_id::Asin;
    /// assert_eq!(Asin::parse("b0034oq5gm")?.compact(), "B0034OQ5GM");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn compact(self) -> Formatted {
        Formatted::EMPTY.number::<36>(self.0, 10)
    }
}
