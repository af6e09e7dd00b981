//! The small symbol to the right of the main one.

use std::fmt::{self, Write};
use std::str::FromStr;

use crate::error::Error;

/// Two or five digits: an issue, a price or a publisher's own code.
///
/// ```
/// let addon: bookland_barcode::Addon = "06".parse()?;
/// assert_eq!(addon.to_string(), "06");
/// # Ok::<(), bookland_barcode::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Addon(Digits);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Digits {
    Two([u8; 2]),
    Five([u8; 5]),
}

impl Addon {
    /// 90000, which says that no price is encoded.
    pub(crate) const NO_PRICE: Self = Self(Digits::Five([9, 0, 0, 0, 0]));

    pub(crate) fn two(value: u8) -> Self {
        Self(Digits::Two([value / 10 % 10, value % 10]))
    }

    pub(crate) fn five(value: u32) -> Self {
        Self(Digits::Five([10_000, 1000, 100, 10, 1].map(|place| (value / place % 10) as u8)))
    }

    pub(crate) fn from_digits(digits: &[u8]) -> Option<Self> {
        match *digits {
            _ if digits.iter().any(|&digit| digit > 9) => None,
            [a, b] => Some(Self(Digits::Two([a, b]))),
            _ => digits.try_into().ok().map(Digits::Five).map(Self),
        }
    }

    pub(crate) fn digits(&self) -> &[u8] {
        match &self.0 {
            Digits::Two(digits) => digits,
            Digits::Five(digits) => digits,
        }
    }
}

impl FromStr for Addon {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let digits: Vec<u8> = text.trim().bytes().map(|byte| byte.wrapping_sub(b'0')).collect();
        Self::from_digits(&digits).ok_or_else(|| Error::Addon { text: text.to_owned() })
    }
}

impl fmt::Display for Addon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.digits().iter().try_for_each(|digit| f.write_char(char::from(b'0' + digit)))
    }
}
