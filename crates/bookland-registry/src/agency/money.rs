//! The amount of a fee.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// An amount and its currency, written as `25 EUR` or `12.50 USD`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Money {
    hundredths: u64,
    currency: String,
}

impl Money {
    pub fn is_zero(&self) -> bool {
        self.hundredths == 0
    }

    fn read(text: &str) -> Option<Self> {
        let is_letter = |c: char| c.is_ascii_alphabetic();
        let amount = text.trim().trim_matches(is_letter).trim();
        let (before, after) = text.trim().split_once(amount)?;
        let currency = [before.trim(), after.trim()].into_iter().find(|it| it.len() == 3)?;
        let (whole, fraction) = amount.split_once(['.', ',']).unwrap_or((amount, ""));
        // Three places might be a thousand, or might not.
        let plain = fraction.len() <= 2 && !whole.is_empty() && !whole.starts_with('+');
        let hundredths = format!("{whole}{fraction:0<2}").parse().ok().filter(|_| plain)?;
        (before.is_empty() || after.is_empty())
            .then(|| Self { hundredths, currency: currency.to_ascii_uppercase() })
    }
}

impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.hundredths / 100, self.hundredths % 100) {
            (whole, 0) => write!(f, "{whole} {}", self.currency),
            (whole, fraction) => write!(f, "{whole}.{fraction:02} {}", self.currency),
        }
    }
}

impl FromStr for Money {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::read(text).ok_or_else(|| {
            format!("{text:?} is not an amount with its currency, such as 25 EUR or 12.50 USD")
        })
    }
}

crate::text::text_in_json!(Money, "Such as `25 EUR`.");

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_are_read_as_people_write_them() {
        for (text, read) in [("25EUR", "25 EUR"), ("usd 12,5", "12.50 USD"), ("0 ISK", "0 ISK")] {
            assert_eq!(text.parse::<Money>().unwrap().to_string(), read);
        }
        for bad in ["25", "EUR", "1,000 USD", "-5 EUR", "5 euro", "USD 5 EUR", "5 €", ""] {
            assert!(bad.parse::<Money>().is_err(), "{bad}");
        }
    }
}
