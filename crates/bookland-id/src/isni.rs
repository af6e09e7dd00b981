//! The International Standard Name Identifier, and ORCID within it.

use crate::check::{digit_or_x, pow10};
use crate::scan::Squeezed;
use crate::{Formatted, Kind, ParseError};

/// An ISNI. An ORCID iD is an ISNI from a reserved block.
///
/// ```
/// let isni: bookland_id::Isni = "0000-0002-1694-233X".parse()?;
/// assert_eq!(isni.spaced(), "0000 0002 1694 233X");
/// assert_eq!(isni.url(), "https://orcid.org/0000-0002-1694-233X");
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Isni(u64);

compact_traits!(Isni);
text_schema!(Isni);

impl Isni {
    /// Reads sixteen characters, with at most one hyphen or space between any two.
    ///
    /// ```
    /// # use bookland_id::Isni;
    /// assert!(Isni::parse("0000-0002-1694-233X").is_ok());
    /// ```
    pub const fn parse(text: &str) -> Result<Self, ParseError> {
        let text = attempt!(Squeezed::exactly(Kind::Isni, 16, text));
        let isni = Self(attempt!(text.decimal(0, 15)));
        attempt!(text.ends_with_check(isni.check_character() as u8));
        Ok(isni)
    }

    /// The check character by ISO 7064 MOD 11-2: a digit or `X`.
    ///
    /// ```
    /// # use bookland_id::Isni;
    /// let isni = Isni::parse("0000 0001 2146 438X")?;
    /// assert_eq!(isni.check_character(), 'X');
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn check_character(self) -> char {
        let (mut total, mut place) = (0, 15);
        while place > 0 {
            place -= 1;
            total = (total + self.0 / pow10(place) % 10) * 2 % 11;
        }
        digit_or_x(((12 - total) % 11) as u8) as char
    }

    /// Whether it lies in a block reserved for ORCID.
    ///
    /// ```
    /// # use bookland_id::Isni;
    /// assert!(Isni::parse("0000-0002-1694-233X")?.is_orcid());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn is_orcid(self) -> bool {
        matches!(self.0, 15_000_000..=35_000_000 | 900_000_000_000..=900_100_000_000)
    }

    /// The sixteen characters.
    ///
    /// ```
    /// # use bookland_id::Isni;
    /// let isni = Isni::parse("0000 0001 2146 438X")?;
    /// assert_eq!(isni.compact(), "000000012146438X");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn compact(self) -> Formatted {
        Formatted::EMPTY.decimal(self.0, 15).byte(self.check_character() as u8)
    }

    /// Four groups with spaces, as an ISNI is shown.
    ///
    /// ```
    /// # use bookland_id::Isni;
    /// let isni = Isni::parse("0000 0001 2146 438X")?;
    /// assert_eq!(isni.spaced(), "0000 0001 2146 438X");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn spaced(self) -> Formatted {
        self.compact().separated(b' ', &[4, 8, 12])
    }

    /// Four groups with hyphens, as an ORCID iD is shown.
    ///
    /// ```
    /// # use bookland_id::Isni;
    /// let isni = Isni::parse("0000 0001 2146 438X")?;
    /// assert_eq!(isni.hyphenated(), "0000-0001-2146-438X");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hyphenated(self) -> Formatted {
        self.compact().separated(b'-', &[4, 8, 12])
    }

    /// The address of its record, at ORCID or at ISNI.
    ///
    /// ```
    /// # use bookland_id::Isni;
    /// let isni = Isni::parse("0000 0001 2146 438X")?;
    /// assert_eq!(isni.url(), "https://isni.org/isni/000000012146438X");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn url(self) -> Formatted {
        if self.is_orcid() {
            Formatted::EMPTY.text("https://orcid.org/").text(&self.hyphenated())
        } else {
            Formatted::EMPTY.text("https://isni.org/isni/").text(&self.compact())
        }
    }
}
