//! The International Standard Music Number.

use crate::check::{gs1, pow10};
use crate::scan::Squeezed;
use crate::{Formatted, Kind, ParseError, Parts, Reason, Registrant};

const FIRST_BODY: u64 = 979_000_000_000;

/// An ISMN. The form with `M`, used before 2008, equals the one with 979-0.
///
/// ```
/// let ismn: bookland_id::Ismn = "M-2306-7118-7".parse()?;
/// assert_eq!(ismn.hyphenated(), "979-0-2306-7118-7");
/// assert_eq!(ismn.registrant().size(), 10_000);
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ismn(u32);

compact_traits!(Ismn);

impl Ismn {
    /// Reads either form, with at most one hyphen or space between any two characters.
    ///
    /// ```
    /// # use bookland_id::Ismn;
    /// assert_eq!(Ismn::parse("M-2306-7118-7")?, Ismn::parse("9790230671187")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn parse(text: &str) -> Result<Self, ParseError> {
        let text = attempt!(Squeezed::new(Kind::Ismn, text.as_bytes()));
        let body = match (text.len, text.at(0)) {
            (10, b'M') => attempt!(text.gs1_body(FIRST_BODY * 10, 1)),
            (13, _) => attempt!(text.gs1_body(0, 0)),
            _ => return Err(text.error(Reason::Length)),
        };
        match Self::from_body(body) {
            Some(ismn) => Ok(ismn),
            None => Err(text.error(Reason::Prefix)),
        }
    }

    /// The ISMN whose first twelve digits are `body`, if they start 9790.
    ///
    /// ```
    /// # use bookland_id::Ismn;
    /// assert_eq!(Ismn::from_body(979_023_067_118).unwrap().compact(), "9790230671187");
    /// ```
    pub const fn from_body(body: u64) -> Option<Self> {
        if body / pow10(8) == 9790 { Some(Self((body - FIRST_BODY) as u32)) } else { None }
    }

    /// The first twelve digits.
    ///
    /// ```
    /// # use bookland_id::Ismn;
    /// let score = Ismn::parse("9790230671187")?;
    /// assert_eq!(score.body(), 979_023_067_118);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn body(self) -> u64 {
        FIRST_BODY + self.0 as u64
    }

    /// The last digit, which both forms share.
    ///
    /// ```
    /// # use bookland_id::Ismn;
    /// let score = Ismn::parse("9790230671187")?;
    /// assert_eq!(score.check_digit(), 7);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn check_digit(self) -> u8 {
        gs1(self.body())
    }

    /// The thirteen digits.
    ///
    /// ```
    /// # use bookland_id::Ismn;
    /// let score = Ismn::parse("9790230671187")?;
    /// assert_eq!(score.compact(), "9790230671187");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn compact(self) -> Formatted {
        Formatted::EMPTY.decimal(self.body(), 12).byte(b'0' + self.check_digit())
    }

    /// The standard fixes these lengths, so no range data is needed.
    pub(crate) const fn registrant_len(self) -> usize {
        match self.0 / 10_000_000 {
            0 => 3,
            1..=3 => 4,
            4..=6 => 5,
            7..=8 => 6,
            _ => 7,
        }
    }

    /// The five parts with hyphens.
    ///
    /// ```
    /// # use bookland_id::Ismn;
    /// let score = Ismn::parse("9790230671187")?;
    /// assert_eq!(score.hyphenated(), "979-0-2306-7118-7");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hyphenated(self) -> Formatted {
        self.compact().separated(b'-', &[3, 4, 4 + self.registrant_len(), 12])
    }

    /// The form used before 2008, with hyphens: `M-2306-7118-7`.
    ///
    /// ```
    /// # use bookland_id::Ismn;
    /// let score = Ismn::parse("9790230671187")?;
    /// assert_eq!(score.ismn10(), "M-2306-7118-7");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn ismn10(self) -> Formatted {
        Formatted::EMPTY.byte(b'M').text(&self.hyphenated()[5..])
    }

    /// The parts.
    ///
    /// ```
    /// # use bookland_id::Ismn;
    /// let score = Ismn::parse("9790230671187")?;
    /// assert_eq!(score.parts().registrant(), "2306");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parts(self) -> Parts {
        Parts::new(self.compact(), 1, self.registrant_len())
    }

    /// The publisher's prefix that this number comes from.
    ///
    /// ```
    /// # use bookland_id::Ismn;
    /// let score = Ismn::parse("9790230671187")?;
    /// assert_eq!(score.registrant().to_string(), "979-0-2306");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn registrant(self) -> Registrant {
        Registrant::around(self.into(), 1, self.registrant_len())
    }
}
