//! The International Standard Link Identifier.

use crate::scan::Squeezed;
use crate::{Formatted, Kind, ParseError, Reason};

const SERVICE_DIGITS: usize = 6;
const HALF: usize = 18;

/// An ISLI: a service code of six digits, a link code of up to 29, and a check digit.
///
/// **Provisional.** The check rule comes from one application's behaviour, not from the text of
/// ISO 17316. [`parse`](Self::parse) insists on it, but diagnosis calls a failure `suspect` and
/// keeps the digits as written; [`check_holds`](Self::check_holds) tells the two apart.
///
/// ```
/// let isli: bookland_id::Isli = "116063-4520086293791473426443001-9".parse()?;
/// assert_eq!(isli.service(), "116063");
/// # Ok::<(), bookland_id::ParseError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Isli {
    len: u8,
    halves: [u64; 2],
}

compact_traits!(Isli);

impl Isli {
    /// Reads 8 to 36 digits, with at most one hyphen or space between any two.
    ///
    /// ```
    /// # use bookland_id::Isli;
    /// assert!(Isli::parse("116063-4520086293791473426443001-8").is_err());
    /// ```
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        let checked = Some(Self::parse_unchecked(text)?).filter(|isli| isli.check_holds());
        checked.ok_or(ParseError::new(Kind::Isli, Reason::CheckDigit))
    }

    pub(crate) fn parse_unchecked(text: &str) -> Result<Self, ParseError> {
        let text = Squeezed::new(Kind::Isli, text.as_bytes())?;
        if !(SERVICE_DIGITS + 2..=2 * HALF).contains(&text.len) {
            return Err(text.error(Reason::Length));
        }
        let middle = text.len.min(HALF);
        let halves = [text.decimal(0, middle)?, text.decimal(middle, text.len)?];
        Ok(Self { len: text.len as u8, halves })
    }

    /// Whether the last digit follows from the others by the provisional rule.
    ///
    /// ```
    /// # use bookland_id::Isli;
    /// let isli = Isli::parse("116063-4520086293791473426443001-9")?;
    /// assert!(isli.check_holds());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check_holds(self) -> bool {
        // As Luhn's rule, except that the digit next to the check is not doubled.
        let weighted = |(place, byte): (usize, u8)| {
            let digit = u32::from(byte - b'0');
            if place > 0 && place % 2 == 0 { digit * 2 % 10 + digit / 5 } else { digit }
        };
        self.compact().bytes().rev().enumerate().map(weighted).sum::<u32>().is_multiple_of(10)
    }

    /// The service code.
    ///
    /// ```
    /// # use bookland_id::Isli;
    /// let isli = Isli::parse("116063-4520086293791473426443001-9")?;
    /// assert_eq!(isli.service(), "116063");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn service(self) -> Formatted {
        Formatted::EMPTY.text(&self.compact()[..SERVICE_DIGITS])
    }

    /// The link code.
    ///
    /// ```
    /// # use bookland_id::Isli;
    /// let isli = Isli::parse("116063-4520086293791473426443001-9")?;
    /// assert_eq!(isli.link(), "4520086293791473426443001");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn link(self) -> Formatted {
        Formatted::EMPTY.text(&self.compact()[SERVICE_DIGITS..usize::from(self.len) - 1])
    }

    /// All the digits.
    ///
    /// ```
    /// # use bookland_id::Isli;
    /// let isli = Isli::parse("116063-4520086293791473426443001-9")?;
    /// assert_eq!(isli.compact(), "11606345200862937914734264430019");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn compact(self) -> Formatted {
        let (len, [first, second]) = (usize::from(self.len), self.halves);
        Formatted::EMPTY.decimal(first, len.min(HALF)).decimal(second, len.saturating_sub(HALF))
    }

    /// The three fields with hyphens.
    ///
    /// ```
    /// # use bookland_id::Isli;
    /// let isli = Isli::parse("116063-4520086293791473426443001-9")?;
    /// assert_eq!(isli.hyphenated(), "116063-4520086293791473426443001-9");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hyphenated(self) -> Formatted {
        self.compact().separated(b'-', &[SERVICE_DIGITS, usize::from(self.len) - 1])
    }
}
