//! The ten-character form.

use crate::{Formatted, Isbn, Kind, ParseError, Ranges, Reason, check};

/// An ISBN that starts 978, shown in the form used until 2007.
///
/// ```
/// let ten = bookland_id::isbn!("9780804429573").isbn10().unwrap();
/// assert_eq!(ten.to_string(), "080442957X");
/// assert_eq!(ten.hyphenated(), "0-8044-2957-X");
/// assert_eq!(ten.sbn().unwrap(), "80442957X");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Isbn10(pub(super) Isbn);

compact_traits!(Isbn10);

impl Isbn10 {
    /// Reads either form of an ISBN that has both.
    ///
    /// ```
    /// # use bookland_id::Isbn10;
    /// assert_eq!(Isbn10::parse("080442957X")?, Isbn10::parse("9780804429573")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn parse(text: &str) -> Result<Self, ParseError> {
        match attempt!(Isbn::parse(text)).isbn10() {
            Some(ten) => Ok(ten),
            None => Err(ParseError::new(Kind::Isbn, Reason::Prefix)),
        }
    }

    /// The check character: a digit or `X`.
    ///
    /// ```
    /// # use bookland_id::Isbn10;
    /// let ten = Isbn10::parse("9780804429573")?;
    /// assert_eq!(ten.check_character(), 'X');
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn check_character(self) -> char {
        check::mod11(self.0.body() % 1_000_000_000) as char
    }

    /// The ten characters.
    ///
    /// ```
    /// # use bookland_id::Isbn10;
    /// let ten = Isbn10::parse("9780804429573")?;
    /// assert_eq!(ten.compact(), "080442957X");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn compact(self) -> Formatted {
        Formatted::EMPTY.decimal(self.0.body(), 9).byte(self.check_character() as u8)
    }

    /// The four parts with hyphens, by the bundled range data.
    ///
    /// ```
    /// # use bookland_id::Isbn10;
    /// let ten = Isbn10::parse("9780804429573")?;
    /// assert_eq!(ten.hyphenated(), "0-8044-2957-X");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hyphenated(self) -> Formatted {
        self.hyphenated_with(Ranges::BUNDLED)
    }

    /// The four parts with hyphens, or ten bare characters in a range that is not assigned.
    ///
    /// ```
    /// # use bookland_id::{Isbn10, Ranges};
    /// let ten = Isbn10::parse("9780804429573")?;
    /// assert_eq!(ten.hyphenated_with(Ranges::BUNDLED), "0-8044-2957-X");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hyphenated_with(self, ranges: Ranges<'_>) -> Formatted {
        match ranges.lengths(self.0.packed_body()) {
            (_, 0) => self.compact(),
            (group, registrant) => self.compact().separated(b'-', &[group, group + registrant, 9]),
        }
    }

    /// The nine characters of the Standard Book Number, which only group 0 has.
    ///
    /// ```
    /// # use bookland_id::Isbn10;
    /// let ten = Isbn10::parse("9780804429573")?;
    /// assert_eq!(ten.sbn().unwrap(), "80442957X");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sbn(self) -> Option<Formatted> {
        self.compact().strip_prefix('0').map(|nine| Formatted::EMPTY.text(nine))
    }
}

impl From<Isbn10> for Isbn {
    fn from(ten: Isbn10) -> Self {
        ten.0
    }
}
