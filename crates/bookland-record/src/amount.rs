//! Decimal numbers that compare exactly.

use std::fmt;
use std::str::FromStr;

use crate::ParseError;

const PLACES: usize = 6;
const ONE: u64 = 1_000_000;

/// A quantity that is not negative, kept to six decimal places.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Amount(u64);

impl Amount {
    /// The nearest floating-point number.
    pub(crate) fn to_f64(self) -> f64 {
        self.0 as f64 / ONE as f64
    }

    /// Whether it is nothing, which feeds write for "not known".
    pub fn is_zero(self) -> bool {
        self.0 == 0
    }
}

impl From<u32> for Amount {
    fn from(whole: u32) -> Self {
        Self(u64::from(whole) * ONE)
    }
}

/// Reads digits with a decimal point or comma.
impl FromStr for Amount {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let number = text.trim();
        let (whole, fraction) = number.split_once(['.', ',']).unwrap_or((number, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        if digits().next().is_none() || !digits().all(|byte| byte.is_ascii_digit()) {
            return Err(ParseError::new(text, "is not a number; write one such as 198 or 7.75"));
        }
        let fraction = fraction.bytes().chain(std::iter::repeat(b'0')).take(PLACES);
        whole
            .bytes()
            .chain(fraction)
            .try_fold(0u64, |sum, digit| sum.checked_mul(10)?.checked_add(u64::from(digit - b'0')))
            .map(Self)
            .ok_or_else(|| ParseError::new(text, "is too large a number"))
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (whole, fraction) = (self.0 / ONE, self.0 % ONE);
        if fraction == 0 {
            return write!(f, "{whole}");
        }
        write!(f, "{whole}.{}", format!("{fraction:0PLACES$}").trim_end_matches('0'))
    }
}

serde_as_text!(Amount, str::parse);
bookland_id::text_schema!(Amount, "A decimal number, such as 7.75.");
